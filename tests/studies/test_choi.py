import numpy as np
import pytest
from scipy.integrate import quad
from support import laws

from queuebook.models import MapG1
from queuebook.studies.choi import printed

MODEL = MapG1(
    arrivals={"kind": "mmpp", "generator": [[-1, 1], [2, -2]], "rates": [0.5, 3]},
    service={"kind": "deterministic", "value": 0.6},
    transform_points=[[0.5, 1]],
)


@pytest.mark.parametrize("kind", laws())
def test_theorem_and_corollary_hold(kind):
    model = MODEL.replace(service=laws(0.25)[kind])
    result = model.solve()
    *_, generator = printed.generator_iterates(model)
    idle = printed.idle_vector(model, generator)
    assert idle == pytest.approx(result.idle_vector, rel=1e-11)
    theorem = printed.double_transform(model, idle, 0.5, 1)
    assert theorem == pytest.approx(result.double_transform[0], rel=1e-11)
    corollary = printed.number_in_system_pmf(model, idle)
    assert corollary == pytest.approx(result.number_in_system_pmf, abs=1e-12)


def test_the_printed_recursion_slows_down_near_load_one():
    heavy = MODEL.replace(service={"kind": "deterministic", "value": 0.72})
    moderate, slow = (len(list(printed.generator_iterates(model))) for model in (MODEL, heavy))
    assert slow > 4 * moderate > 400


def test_the_generator_needs_c_on_its_diagonal():
    c, d = MODEL.arrivals.blocks
    assert (d + d).sum(axis=1) == pytest.approx([1, 6])
    assert (c + d).sum(axis=1) == pytest.approx([0, 0])


def test_lemma_1_differentiates_the_function():
    # In M/M/1 at load 1/2 the remaining service has density exp(-x)/2 and transform 1/(2 + 2s).
    arrivals, service = {"kind": "poisson", "rate": 0.5}, {"kind": "exponential", "rate": 1}
    result = MapG1(arrivals=arrivals, service=service, transform_points=[[1, 1]]).solve()
    left = (result.double_transform.sum() - result.idle_vector.sum()) * 1 - 0.5
    corrected = quad(lambda x: -np.exp(-x) / 2 * np.exp(-x), 0, np.inf)[0]
    as_printed = quad(lambda x: -np.exp(-x) / (2 * (1 + x) ** 2), 0, np.inf)[0]
    assert [left, corrected] == pytest.approx([-0.25, -0.25])
    assert as_printed == pytest.approx(-0.20183, abs=1e-5)


def test_first_line_of_the_closing_formula_should_divide():
    model = MODEL.replace(arrivals={"kind": "poisson", "rate": 4 / 3})
    first, second = (printed.poisson_busy_transform(model, 0.5, 1, line) for line in (1, 2))
    assert [first, second] == pytest.approx([0.03171, 0.28536], abs=1e-5)
    assert second == pytest.approx(model.solve().double_transform.sum() - 0.2, rel=1e-12)
