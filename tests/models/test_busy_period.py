import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import assert_refused

from queuebook.models import BusyPeriod
from queuebook.models.busy_period import finite

CURVES = ("duration_pdf", "duration_cdf", "duration_tail")


def solve(load, capacity, start=1, interval="busy-period", times=None, unit=1):
    return BusyPeriod(
        arrival_rate=load * unit,
        service_rate=unit,
        capacity=capacity,
        initial_customers=start,
        interval=interval,
        times=times,
    ).solve()


def in_high_precision(load, capacity, start, interval, times):
    end = {"busy-period": 0, "time-to-capacity": capacity, "regeneration-cycle": start}[interval]
    states = [n for n in range(capacity + 1) if n != end or n == start]
    generator, symmetric = mpmath.zeros(len(states)), mpmath.zeros(len(states))
    for row, n in enumerate(states):
        for target, rate in ((n + 1, load), (n - 1, 1)):
            if 0 <= target <= capacity:
                generator[row, row] -= rate
                if target != end:
                    generator[row, states.index(target)] = rate
    for i, j in np.ndindex(len(states), len(states)):
        symmetric[i, j] = mpmath.sqrt(generator[i, j] * generator[j, i])
    row, ones, stays = states.index(start), mpmath.ones(len(states), 1), (-generator) ** -1
    mean, second = (stays * ones)[row], 2 * (stays * stays * ones)[row]
    later = [mpmath.expm(generator * t) * ones for t in times]
    return {
        "mean_duration": mean,
        "duration_second_moment": second,
        "duration_variance": second - mean**2,
        "slowest_decay_rate": min(mpmath.eigsy(symmetric, eigvals_only=True)),
        "duration_pdf": [-(generator * tail)[row] for tail in later],
        "duration_cdf": [1 - tail[row] for tail in later],
        "duration_tail": [tail[row] for tail in later],
    }


@pytest.mark.parametrize("load", [1e-6, 0.64, 1, 1 + 1e-7, 1.5625, 300])
@pytest.mark.parametrize(
    ("capacity", "start", "interval"),
    [
        (1, 1, "busy-period"),
        (4, 3, "busy-period"),
        (4, 0, "time-to-capacity"),
        (1, 0, "regeneration-cycle"),
        (4, 1, "regeneration-cycle"),
        (3, 3, "regeneration-cycle"),
    ],
)
def test_agrees_with_the_generator_in_high_precision(load, capacity, start, interval):
    times = [0, 1e-3, 25]
    measures = solve(load, capacity, start, interval, times).measures
    with mpmath.workdps(70):
        for name, value in in_high_precision(load, capacity, start, interval, times).items():
            assert_allclose(measures[name], np.array(value, float), rtol=1e-11, err_msg=name)


def test_a_long_overloaded_busy_period_is_nearly_exponential():
    rate = 2.0**-61
    result = solve(2, 60, 60, times=[1 / rate, 100 / rate])
    assert result.slowest_decay_rate == pytest.approx(rate, rel=1e-12, abs=0)
    assert_allclose(result.duration_tail, np.exp([-1, -100]), rtol=1e-10)


def test_load_one_with_a_large_capacity():
    k = 5000
    result = solve(1, k)
    assert result.duration_second_moment == pytest.approx(k * (2 * k + 1) * (k + 1) / 3, rel=1e-13)
    exact = 4 * math.sin(math.pi / (4 * k + 2)) ** 2
    assert result.slowest_decay_rate == pytest.approx(exact, rel=1e-13, abs=0)


@pytest.mark.parametrize("interval", ["busy-period", "regeneration-cycle"])
def test_values_beyond_double_precision_are_omitted_and_not_called_infinite(interval):
    result = solve(2, 700, interval=interval)
    assert result.mean_duration > 1e209
    assert set(result.omitted) == {"duration_second_moment", "duration_variance"}
    result = solve(2, 5000, interval=interval, times=[1])
    assert set(result.measures) == set(CURVES) and len(result.omitted) == 4


@pytest.mark.parametrize(
    ("load", "start", "times"),
    [
        (0.5, 1, [0, 1e-20, 1, 52, 54, 3000]),
        (1, 3, [0, 1e-5, 24, 26, 500]),
        (1 + 1e-9, 1, [300]),
        (3, 40, [0.1, 20, 200]),
        (0.1, 50, [1, 30, 55, 600]),
        (0.01, 2000, [1000, 2020, 3500]),
        (1e-30, 45, [1, 45, 400]),
    ],
)
def test_unlimited_capacity_agrees_with_a_room_that_never_fills(load, start, times, monkeypatch):
    monkeypatch.setattr(finite, "_LARGEST_QUICK", math.inf)  # Keep to uniformization.
    unlimited, limited = (solve(load, k, start, times=times).measures for k in ("inf", 10_000))
    for name in (*CURVES, "mean_duration", "duration_variance") if load < 1 else CURVES:
        assert_allclose(unlimited[name], limited[name], rtol=1e-10, err_msg=name)


def test_a_large_overloaded_room_at_late_times():
    result = solve(2, 5000, 3, times=[1e12, 1e100])
    assert_allclose(result.duration_cdf, 1 / 8, rtol=1e-12)
    filling = solve(0.5, 5000, 4997, "time-to-capacity", times=[1e12])
    assert_allclose(filling.duration_tail, 7 / 8, rtol=1e-12)


@pytest.mark.parametrize("interval", ["busy-period", "time-to-capacity", "regeneration-cycle"])
def test_a_time_that_no_interval_outlasts_needs_no_steps(interval):
    result = solve(1, 10_000, 5, interval, times=[1e308, 0])
    assert [result.measures[name].tolist() for name in CURVES] == [[0, 0], [1, 0], [0, 1]]


def test_unlimited_capacity_at_astronomical_times():
    times = np.array([1e18, 1e200])
    critical = solve(1, "inf", 3, times=times)
    assert_allclose(critical.duration_tail, 3 / np.sqrt(np.pi * times), rtol=1e-12)
    overloaded = solve(2, "inf", 100, times=times)
    assert_allclose(overloaded.duration_cdf, 2.0**-100, rtol=1e-12)
    for result in (critical, overloaded):
        assert result.to_dict()["measures"]["duration_variance"] == "inf"
        assert result.slowest_decay_rate is None


@given(st.floats(0.05, 20), st.sampled_from([7, "inf"]), st.sampled_from([1e-6, 1e6]))
def test_mass_is_one_and_the_time_unit_does_not_matter(load, capacity, unit):
    result = solve(load, capacity, 2, times=[3])
    scaled = solve(load, capacity, 2, times=[3 / unit], unit=unit)
    assert result.duration_cdf + result.duration_tail == pytest.approx(1, rel=1e-12)
    assert_allclose(scaled.duration_pdf / unit, result.duration_pdf, rtol=1e-11)


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"capacity": 0}, "capacity"),
        ({"arrival_rate": 1e-200}, "arrival_rate"),
        ({"capacity": "inf", "interval": "time-to-capacity"}, "capacity"),
        ({"initial_customers": 0}, "initial_customers"),
        ({"initial_customers": 7}, "initial_customers"),
        ({"initial_customers": 6, "interval": "time-to-capacity"}, "initial_customers"),
        ({"interval": "cycle"}, "interval"),
        ({"capacity": 10_000, "times": [1e8]}, "times"),
        ({"capacity": "inf", "times": [1e300]}, "times"),
    ],
)
def test_bad_input_is_named(change, word):
    assert_refused(BusyPeriod, {"arrival_rate": 1, "service_rate": 1, "capacity": 6} | change, word)
