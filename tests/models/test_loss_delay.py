import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson
from scipy.stats import gamma
from support import assert_refused, brute_force

from queuebook.models import LossDelay

RATES = {
    "loss_arrival_rate": 1.5,
    "delay_arrival_rate": 2.5,
    "loss_service_rate": 2,
    "delay_service_rate": 0.7,
}
BASE = {"servers": 3, "capacity": 7, **RATES}


@pytest.mark.parametrize(
    ("extra", "joining"),
    [
        ({}, lambda q: 1),
        ({"balking": "room", "balking_exponent": 2}, lambda q: (1 - q / 4) ** 2),
        ({"balking": "power", "balking_exponent": 2}, lambda q: (q + 1) ** -2),
        ({"balking": "exponential", "balking_exponent": 2}, lambda q: math.exp(-2 * q)),
        ({"loss_population": 2, "delay_population": 3}, lambda q: 1),
    ],
)
def test_agrees_with_the_chain_built_from_the_rules(extra, joining):
    def sources(name, calls):
        return extra[name] - calls if name in extra else 1

    def moves(state):
        j, k = state
        yield (j + 1, k), 1.5 * sources("loss_population", j) * (j + k < 3)
        joins = joining(max(j + k - 3, 0)) * (j + k < 7)
        yield (j, k + 1), 2.5 * sources("delay_population", k) * joins
        yield (j - 1, k), 2 * j
        yield (j, k - 1), 0.7 * min(k, 3 - j)

    law = brute_force((0, 0), moves)
    for j, row in enumerate(LossDelay(**BASE, **extra).solve().state_probabilities):
        assert row == pytest.approx([law.get((j, k), 0) for k in range(8 - j)], rel=1e-10, abs=0)


@pytest.mark.parametrize("rate", [20, 5000])
def test_tiny_probabilities_and_deep_overload_match_m_m_m_k(rate):
    result = LossDelay(
        servers=40,
        capacity=200,
        loss_arrival_rate=1e-30,
        delay_arrival_rate=rate,
        loss_service_rate=1,
        delay_service_rate=1,
        times=[0.1, 4],
    ).solve()
    weights = [mpmath.mpf(1)]
    for n in range(1, 201):
        weights.append(weights[-1] * rate / min(n, 40))
    pmf = np.array([float(weight / sum(weights)) for weight in weights])
    assert result.number_in_system_pmf == pytest.approx(pmf, rel=1e-11, abs=1e-300)
    served = [pmf[:40].sum() + pmf[40:-1] @ gamma.cdf(40 * t, np.arange(1, 161)) for t in (0.1, 4)]
    assert result.waiting_time_cdf == pytest.approx(served / pmf[:-1].sum(), rel=1e-9, abs=0)


def test_waiting_time_cdf_integrates_to_the_mean():
    times = np.linspace(0, 25, 1001)
    result = LossDelay(**BASE, times=times).solve()
    assert simpson(1 - result.waiting_time_cdf, x=times) == pytest.approx(result.mean_waiting_time)


def test_without_a_waiting_room_both_classes_see_erlangs_formula():
    result = LossDelay(
        **BASE | {"capacity": 3}, balking="room", balking_exponent=1, times=[0]
    ).solve()
    terms = [(1.5 / 2 + 2.5 / 0.7) ** n / math.factorial(n) for n in range(4)]
    assert result.loss_blocking_probability == pytest.approx(terms[-1] / sum(terms))
    assert result.delay_blocking_probability == pytest.approx(terms[-1] / sum(terms))
    assert result.waiting_time_cdf == pytest.approx([1])


@given(st.integers(1, 6), st.integers(0, 6), st.lists(st.floats(0.01, 100), min_size=4, max_size=4))
def test_mass_flow_balance_and_time_unit(servers, room, rates):
    model = LossDelay(
        servers=servers, capacity=servers + room, **dict(zip(RATES, rates, strict=True))
    )
    result = model.solve()
    assert result.number_in_system_pmf.sum() == pytest.approx(1)
    assert result.loss_throughput == pytest.approx(rates[2] * result.mean_loss_calls)
    sojourn = result.mean_waiting_time + 1 / rates[3]
    assert result.mean_delay_calls == pytest.approx(result.delay_throughput * sojourn)
    faster = model.replace(**{name: 1e6 * getattr(model, name) for name in RATES}).solve()
    assert faster.number_in_system_pmf == pytest.approx(
        result.number_in_system_pmf, rel=1e-11, abs=0
    )


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"capacity": 2}, "capacity"),
        ({"capacity": 10**12}, "capacity"),
        ({"servers": 1000, "capacity": 5000}, "capacity"),
        ({"balking": "room"}, "balking_exponent"),
        ({"loss_service_rate": -1}, "loss_service_rate"),
        ({"delay_arrival_rate": math.nan}, "delay_arrival_rate"),
    ],
)
def test_bad_input_is_refused_by_name(change, field):
    assert_refused(LossDelay, BASE | change, field)
