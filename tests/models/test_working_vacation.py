import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.sparse.linalg import expm_multiply
from support import assert_refused, brute_force, explore

from queuebook.models import WorkingVacation

NAMES = ("arrival_rate", "service_rate", "vacation_service_rate", "vacation_rate", "setup_rate")
BASE = dict(zip(NAMES, (0.3, 0.5, 0.25, 0.5, 0.8), strict=True))
SHARES = [f"{name}_probability" for name in ("vacation", "closed_down", "setup", "busy")]


def solve(rates, **extra):
    return WorkingVacation(**dict(zip(NAMES, rates, strict=True)), **extra).solve()


def rules(lam, mu, slow, theta, alpha, room=80):
    def moves(state):
        n, phase = state
        yield (n + 1, phase), lam * (n < room)
        if phase == "vacation":
            yield (n - 1, phase), slow * (n > 0)
            yield (n, "busy" if n else "off"), theta
        elif phase == "off":
            yield (n, "busy"), alpha * (n > 0)
        else:
            yield (n - 1, "busy" if n > 1 else "vacation"), mu

    return moves


@pytest.mark.parametrize(
    "rates",
    [
        (0.3, 0.5, 0.25, 0.5, 0.8),
        (1, 2, 0, 1, 1),  # All three geometric ratios are 1/2.
        (1, 2, 2, 0.7, 3),
        (1, 3, 9, 0.2, 2),
    ],
)
def test_agrees_with_the_chain_and_a_tagged_customer(rates):
    times = [0, 0.4, 3]
    result, law = solve(rates, times=times), brute_force((0, "vacation"), rules(*rates))
    pmf = np.bincount([n for n, _ in law], list(law.values()))
    assert_allclose(result.number_in_system_pmf, pmf[:20], rtol=1e-9)
    assert result.mean_number_in_system == pytest.approx(pmf @ np.arange(len(pmf)), rel=1e-10)
    shares = dict.fromkeys(("vacation", "closed_down", "off", "busy"), 0)
    for (n, phase), mass in law.items():
        shares["closed_down" if (n, phase) == (0, "off") else phase] += mass
    assert_allclose([result.measures[name] for name in SHARES], list(shares.values()), rtol=1e-10)

    def tagged(state):
        if state == "arrival":
            yield from (((n + 1, phase), mass) for (n, phase), mass in law.items())
        elif state[0] > 0:
            yield from rules(0, *rates[1:])(state)

    states, generator = explore("arrival", tagged)
    found, generator = generator[[0], 1:].toarray()[0], generator[1:, 1:].T
    gone = np.array([n == 0 for n, _ in states[1:]])
    later = np.array([expm_multiply(generator * t, found) for t in times])
    assert_allclose(result.sojourn_time_cdf, later @ gone, rtol=1e-9)
    assert_allclose(result.sojourn_time_pdf, gone @ (generator @ later.T), rtol=1e-9)


@pytest.mark.parametrize(
    "rates",
    [
        (1 - 1e-9, 1, 0.5, 0.3, 2),
        (1e-12, 1, 0.5, 0.3, 2),
        (0.5, 1, 1e-13, 0.3, 2),
        (0.5, 1, 0.2, 1e-12, 2),
        (0.5, 1, 0.5, 1e-14, 1e-7),
        (0.5, 1, 1e9, 1e-9, 1e9),
    ],
)
def test_extreme_rates_against_the_rate_matrix_in_high_precision(rates):
    result = solve(rates, pmf_terms=26)
    with mpmath.workdps(80):
        lam, mu, slow, theta, alpha = map(mpmath.mpf, rates)
        s = lam + theta + slow
        r = (s - mpmath.sqrt(s * s - 4 * lam * slow)) / (2 * slow)
        resumed, rho = theta / (mu * (1 - r)), lam / mu
        rate = mpmath.matrix([[r, 0, r * resumed], [0, lam / (lam + alpha), rho], [0, 0, rho]])
        first = mpmath.matrix([[r, theta / (lam + alpha), resumed]])
        sums = (mpmath.eye(3) - rate) ** -1
        total = 1 + theta / lam + sum(first * sums)
        exact = [sum(first * sums**2), sum(first * rate**24), (first * sums)[2]]
    found = [result.mean_number_in_system, result.number_in_system_pmf[25], result.busy_probability]
    assert_allclose(found, [float(x / total) for x in exact], rtol=1e-12)


def test_no_setup_and_one_service_rate_is_the_plain_queue():
    times = np.array([0, 1e-12, 1, 600])
    result = solve((1, 2, 2, 0.3, "inf"), times=times, pmf_terms=1000)
    assert result.setup_probability == 0
    assert_allclose(result.number_in_system_pmf, 0.5 ** np.arange(1, 1001), rtol=1e-12)
    assert_allclose(result.sojourn_time_pdf, np.exp(-times), rtol=1e-11)
    assert_allclose(result.sojourn_time_cdf, -np.expm1(-times), rtol=1e-11)


def test_heavy_traffic_sojourn_is_nearly_exponential():
    result = solve((1 - 1e-9, 1, 0.5, 0.3, 1e6), times=[1e9], pmf_terms=1)
    assert result.sojourn_time_cdf[0] == pytest.approx(1 - 1 / math.e, rel=1e-6)


@given(st.floats(0.01, 0.99), *[st.floats(0.01, 100)] * 3, st.sampled_from([1e-6, 1e6]))
def test_shares_sum_to_one_and_the_time_unit_does_not_matter(load, slow, theta, alpha, unit):
    rates = np.array([load, 1, slow, theta, alpha])
    result, scaled = solve(rates, times=[2]), solve(rates * unit, times=[2 / unit])
    assert sum(result.measures[name] for name in SHARES) == pytest.approx(1, rel=1e-13)
    assert_allclose(scaled.number_in_system_pmf, result.number_in_system_pmf, rtol=1e-11)
    assert_allclose(scaled.sojourn_time_cdf, result.sojourn_time_cdf, rtol=1e-11)


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"arrival_rate": 0.5}, "unstable"),
        ({"vacation_service_rate": -1}, "vacation_service_rate"),
        ({"vacation_rate": 0}, "vacation_rate"),
        ({"setup_rate": 0}, "setup_rate"),
        ({"setup_rate": 1e-320}, "setup_rate"),
        ({"vacation_service_rate": 1e308}, "vacation_service_rate"),
        ({"pmf_terms": 10**9}, "pmf_terms"),
        ({"times": [-1]}, "times"),
    ],
)
def test_bad_input_is_named(change, word):
    assert_refused(WorkingVacation, BASE | change, word)
