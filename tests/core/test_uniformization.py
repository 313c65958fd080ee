import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.special import gammainc, gammaincc

from queuebook.errors import ConvergenceError, ModelError
from queuebook.markov.poisson import poisson_log_pmf, poisson_pmf, poisson_range
from queuebook.markov.uniformization import absorption_by_steps, absorption_time, require_reach


@pytest.mark.parametrize("mean", [1e-200, 1e-3, 1, 19.5, 700, 1e6, 1e12])
def test_poisson_probabilities_are_accurate_in_both_tails(mean):
    counts = [0, 1, 19, 20, 21, *(max(0, int(mean + z * mean**0.5)) for z in (-30, -1, 0, 2, 30))]
    with mpmath.workdps(50):
        exact = [float(k * mpmath.log(mean) - mean - mpmath.loggamma(k + 1)) for k in counts]
    assert_allclose(poisson_log_pmf(counts, mean), exact, rtol=2e-14 * (1 + mean**0.5 / 100))


def test_poisson_of_mean_zero_is_zero():
    assert poisson_pmf(0, 3).tolist() == [1, 0, 0]


@pytest.mark.parametrize("mean", [0.01, 3, 500, 1e5])
@pytest.mark.parametrize("depth", [5, 40, 600])
def test_poisson_range_leaves_out_no_more_than_it_says(mean, depth):
    counts = poisson_range(mean, -depth)
    assert gammainc(counts.stop, mean) < math.exp(-depth)
    assert counts.start == 0 or gammaincc(counts.start, mean) < math.exp(-depth)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("spread", [0, 3, 9])
def test_agrees_with_the_matrix_exponential_however_stiff(form, spread):
    random = np.random.default_rng(spread)
    scales = np.logspace(0, -spread, 4)
    rates = random.random((4, 4)) * scales[:, None] * (1 - np.eye(4))
    exits, initial = random.random(4) * scales, random.dirichlet(np.ones(4))
    times = [0, 1e-9, 0.7, 30, 10.0**spread, 200 * 10.0**spread]
    law = absorption_time(initial, form(rates - 7 * np.eye(4)), exits, times)
    with mpmath.workdps(60):
        generator = mpmath.matrix(rates.tolist())
        for i in range(4):
            generator[i, i] = -mpmath.fsum([*rates[i], exits[i]])
        for index, time in enumerate(times):
            state = mpmath.matrix([initial.tolist()]) * mpmath.expm(generator * time)
            exact = [mpmath.fsum(initial) - sum(state), sum(state), mpmath.fdot(state, exits)]
            found = [law.cdf[index], law.tail[index], law.pdf[index]]
            assert_allclose(found, [float(x) for x in exact], rtol=1e-11)


def test_erlang_keeps_its_relative_accuracy_at_both_ends():
    size, times = 100, np.array([0.5, 20, 100, 400, 900])
    exits = np.eye(size)[-1]
    law = absorption_time(np.eye(size)[0], sparse.eye_array(size, k=1), exits, times)
    assert law.cdf[0] < 1e-180 and law.tail[-1] < 1e-250
    assert_allclose(law.cdf, gammainc(size, times), rtol=1e-11)
    assert_allclose(law.tail, gammaincc(size, times), rtol=1e-11)


def test_mass_that_is_missing_or_trapped_is_never_absorbed():
    law = absorption_time([0.5, 0], [[0, 3], [0, 0]], [1, 0], [50, 1e300])
    assert_allclose([law.cdf, law.tail], [[0.125] * 2, [0.375] * 2], rtol=1e-13)


def test_astronomical_times_and_no_times():
    law = absorption_time([1], [[0]], [2], [1e300])
    assert (law.cdf[0], law.tail[0], law.pdf[0]) == (pytest.approx(1), 0, 0)
    assert absorption_time([1], [[0]], [2], []).cdf.shape == (0,)


def test_an_operator_may_have_states_of_any_shape():
    initial, exits = np.full((2, 2), 0.25), np.array([[1.0, 2], [3, 4]])
    times = np.array([0.1, 2])
    law = absorption_by_steps(initial, lambda x: x * (1 - exits / 4), exits, 4, times, 4, False)
    assert_allclose(law.tail, np.exp(-np.outer(times, exits)).mean(axis=1), rtol=1e-13)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"initial": [1]}, "initial"),
        ({"exits": [1, -1]}, "exits"),
        ({"rates": [[0, -1], [0, 0]]}, "rates"),
        ({"rates": sparse.csr_array([[0, -1.0], [0, 0]])}, "rates"),
        ({"times": [-1]}, "times"),
        ({"times": [math.inf]}, "times"),
        ({"times": [1e308]}, "times"),
    ],
)
def test_bad_input_is_named(change, field):
    arguments = {"initial": [1, 0], "rates": [[0, 9], [0, 0]], "exits": [1, 1], "times": [1]}
    with pytest.raises(ModelError, match=f"^{field}"):
        absorption_time(**(arguments | change))


def test_only_a_large_chain_at_a_late_time_is_out_of_reach():
    require_reach(100, 200, 1, 1e30)
    require_reach(100_000, 200_000, 1, 1000)
    with pytest.raises(ConvergenceError, match="times"):
        require_reach(100_000, 200_000, 1, 1e9)
