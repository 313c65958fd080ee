import numpy as np
import pytest

from queuebook.markov.graded import Grid, solve_graded


def tandem(first_load, second_load):
    """The first queue is the phase, and the second the level."""

    def kernels(phases, level):
        rates = np.zeros((len(phases), 3, 3))
        rates[:, 2, 1] = 1
        rates[:, 0, 2] = (phases > 0) / first_load
        rates[:, 1, 0] = level / second_load
        return rates

    return kernels


def means(law):
    return np.array([(law.base + law.above) @ law.grid.points, law.mean_level])


def test_a_short_range_is_kept_as_it_is():
    grid = Grid(range(-2, 3), [0], 10)
    assert grid.points.tolist() == [-2, -1, 0, 1, 2]
    expected = 2 * np.eye(5, k=-1) + 3 * np.eye(5, k=1) + np.diag([2, 0, 0, 0, 3])
    assert grid.lump(np.tile([2.0, 0, 3], (5, 1))) == pytest.approx(expected)


def test_a_long_range_has_few_points_and_keeps_the_states_at_its_breaks():
    grid = Grid(range(-50_000, 50_000), [-20_000, 0], 10)
    assert len(grid.points) < 700
    assert {*range(-20_005, -19_995), *range(-5, 5)} <= set(grid.points)
    assert grid.lump(np.tile([2.0, 1, 3], (100_000, 1))).sum(axis=1) == pytest.approx(6, rel=1e-12)


@pytest.mark.parametrize("loads", [(0.97, 0.5), (0.99, 0.999), (0.999, 0.97), (0.9995, 0.9999)])
def test_a_tandem_has_its_product_form(loads):
    first, second = loads = np.array(loads)
    law = solve_graded(range(int(36 / (1 - first))), [0], tandem(*loads), means, 1 - loads.max())
    assert means(law) == pytest.approx(loads / (1 - loads), rel=1e-10)
    found = law.grid.spread(np.array([law.base, law.first, law.first @ law.ratio]), 7, 100)
    exact = (1 - loads).prod() * np.outer(second ** np.arange(3), first ** np.arange(7, 101))
    assert found == pytest.approx(exact, rel=1e-8, abs=0)


def test_a_law_that_is_not_smooth_is_not_returned():
    def kernels(phases, level):
        # The rates change far from the only break that is declared.
        return tandem(0.99, 0.9)(phases, level) * np.where(phases < 150, 1, 3)[:, None, None]

    assert solve_graded(range(3600), [0], kernels, means, 0.01) is None


def test_a_range_too_long_to_hold_is_not_solved():
    assert solve_graded(range(10**9), [0], tandem(0.5, 0.5), means, 0.5) is None
