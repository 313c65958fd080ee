import numpy as np
import pytest
from support import assert_refused, laws

from queuebook.models import FiniteFromInfinite, MapG1

MMPP = {"kind": "mmpp", "generator": [[-1, 1], [2, -2]], "rates": [0.5, 3]}
ERLANG = {"kind": "map", "d0": [[-1, 1], [0, -1]], "d1": [[0, 0], [1, 0]]}
every_kind = pytest.mark.parametrize("kind", laws())


@every_kind
@pytest.mark.parametrize(("load", "capacity"), [(0.5, 1), (1e-3, 25), (0.999, 300)])
def test_proportionality_is_exact_for_poisson_in_disguise(kind, load, capacity):
    arrivals = {"kind": "map", "d0": [[-3, 2], [0.5, -1.5]], "d1": [[0.2, 0.8], [1, 0]]}
    model = FiniteFromInfinite(arrivals=arrivals, service=laws(load)[kind], capacity=capacity)
    result = model.solve()
    assert result.proportional_loss_probability == pytest.approx(result.loss_probability, 1e-9, 0)
    exact = result.number_in_system_pmf
    assert result.proportional_number_in_system_pmf == pytest.approx(exact, rel=1e-8, abs=0)


@every_kind
@pytest.mark.parametrize("speed", [1, 1e-5])
@pytest.mark.parametrize("capacity", [1, 4])
def test_large_tails_are_the_complements_of_the_heads(kind, speed, capacity):
    arrivals = MMPP | {"generator": speed * np.array(MMPP["generator"])}
    system = {"arrivals": arrivals, "service": laws(0.6)[kind]}
    result = FiniteFromInfinite(**system, capacity=capacity).solve()
    head = MapG1(**system, pmf_terms=capacity).solve()
    over_time, at_arrivals = 1 - head.number_in_system_pmf.sum(), 1 - head.arrival_pmf.sum()
    assert result.infinite_tail_probability == pytest.approx(over_time, rel=1e-9)
    assert result.infinite_arrival_tail_probability == pytest.approx(at_arrivals, rel=1e-9)
    assert result.printed_number_in_system_pmf.sum() == pytest.approx(1)


def test_tiny_tails_are_the_sums_of_their_terms():
    system = {"arrivals": ERLANG, "service": {"kind": "deterministic", "value": 1}}
    result = FiniteFromInfinite(**system, capacity=70).solve()
    terms = MapG1(**system, pmf_terms=100).solve()
    assert result.loss_probability < 1e-70
    tails = [terms.number_in_system_pmf[70:].sum(), terms.arrival_pmf[70:].sum()]
    found = [result.infinite_tail_probability, result.infinite_arrival_tail_probability]
    assert found == pytest.approx(tails, rel=1e-11, abs=0)


def test_bad_input_is_refused_by_name():
    base = {"arrivals": MMPP, "service": laws(0.5)["uniform"], "capacity": 3}
    assert_refused(FiniteFromInfinite, base | {"service": laws(1)["uniform"]}, "unstable")
    assert_refused(FiniteFromInfinite, base | {"capacity": 0}, "capacity")
