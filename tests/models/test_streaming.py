import math
from itertools import pairwise

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import gammainc
from scipy.stats import poisson
from support import assert_refused

from queuebook.models import Streaming

BASE = {"request_rate": 1, "content_length": 100}


def gauss(edges):
    nodes, weights = np.polynomial.legendre.leggauss(16)
    panels = list(pairwise(edges))
    return (
        np.concatenate([a + (b - a) * (1 + nodes) / 2 for a, b in panels]),
        np.concatenate([(b - a) * weights / 2 for a, b in panels]),
    )


@pytest.mark.parametrize(("length", "limit"), [(7, 2), (6, 1), (5, 3), (4, 4)])
def test_agrees_with_the_integral_over_the_ages_of_two_multicasts(length, limit):
    def unicasts(age):
        return np.maximum(np.minimum(age, limit) - age / 2, 0)

    n, j, pmf = np.arange(12), np.arange(1, 9)[:, None], np.zeros(12)
    whole = [*range(9), 14, 24, 40]  # Every kink is at a whole age.
    for u, weight in zip(*gauss(whole), strict=True):
        v, weights = gauss([u + limit, *(a for a in [*whole, 80] if a > u + limit)])
        weights *= weight * np.exp(u + limit - v - max(u - limit, 0)) / (1 + limit)
        at_least = [v > 0, v < length, *gammainc(j, np.maximum(length - v - j * limit, 0))]
        for k, chance in enumerate(-np.diff(at_least, axis=0), int(u < length)):
            pmf += poisson.pmf(n[:, None] - k, unicasts(u) + unicasts(v)) @ (weights * chance)
    model = Streaming(request_rate=1, content_length=length, merge_limit=limit, pmf_terms=12)
    assert_allclose(model.solve().streams_pmf, pmf, rtol=1e-9)


@pytest.mark.parametrize("load", [1e-12, 0.3, 10, 800, 1e9])
def test_variance_with_the_longest_limit(load):
    result = Streaming(request_rate=load, content_length=1, merge_limit=1).solve()
    with mpmath.workdps(50):
        r = mpmath.mpf(load)
        top = 2 * r**3 + 3 * r**2 + 4 * r + 2 - 2 * (1 + r) * mpmath.exp(-r)
    assert_allclose(result.streams_variance, float(top / (4 * (1 + r) ** 2)), rtol=1e-11)


@pytest.mark.parametrize("limit", [0, 1e-14])
def test_without_merging_both_far_tails_are_poisson(limit):
    result = Streaming(**BASE, merge_limit=limit, link_capacity=500, pmf_terms=500).solve()
    assert_allclose(result.streams_pmf, poisson.pmf(np.arange(500), 100), rtol=1e-9)
    assert_allclose(result.overflow_probability, poisson.sf(500, 100), rtol=1e-9)


@pytest.mark.parametrize("limit", [0.2, 30, 200, 400])
def test_the_link_is_silent_only_long_after_the_latest_multicast(limit):
    result = Streaming(request_rate=1, content_length=400, merge_limit=limit).solve()
    # Past age 400 only the latest multicast's own unicasts can run.
    silent = math.exp(-400 + limit) if limit <= 200 else 2 * math.exp(-200) - math.exp(-400)
    assert_allclose(result.streams_pmf[0], silent / (1 + limit), rtol=1e-11)


@given(st.floats(1e-3, 200), st.floats(0, 1), st.integers(0, 60))
def test_mass_moments_optimum_and_time_unit(load, share, capacity):
    model = Streaming(
        request_rate=1,
        content_length=load,
        merge_limit=share * load,
        link_capacity=capacity,
        pmf_terms=450,
    )
    result, n = model.solve(), np.arange(450)
    pmf, mean = result.streams_pmf, result.mean_download_rate
    assert_allclose([pmf.sum(), pmf @ n], [1, mean], rtol=1e-11)
    assert_allclose(pmf @ (n - mean) ** 2, result.streams_variance, rtol=1e-11)
    assert_allclose(pmf[capacity + 1 :].sum(), result.overflow_probability, 1e-10, atol=1e-290)
    assert result.lower_bound_download_rate < result.optimal_download_rate <= mean * (1 + 1e-14)
    faster = model.replace(
        request_rate=1e6, content_length=load / 1e6, merge_limit=share * load / 1e6
    )
    assert faster.solve().streams_variance == pytest.approx(result.streams_variance)


@pytest.mark.parametrize(("load", "limit"), [(5000, None), (3000, 900.5), (4000, 1990)])
def test_large_services_keep_their_mass_and_mean(load, limit):
    result = Streaming(
        request_rate=1, content_length=load, merge_limit=limit, pmf_terms=1500
    ).solve()
    pmf = result.streams_pmf
    assert_allclose([pmf.sum(), pmf @ np.arange(1500)], [1, result.mean_download_rate], rtol=1e-12)


def test_past_the_limit_the_means_remain():
    result = Streaming(request_rate=1e12, content_length=100, link_capacity=5).solve()
    assert result.optimal_download_rate == pytest.approx(math.sqrt(2e14))
    assert set(result.omitted) == {"streams_variance", "streams_pmf", "overflow_probability"}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"request_rate": 0}, "request_rate"),
        ({"request_rate": 1e300}, "request_rate"),
        ({"content_length": math.inf}, "content_length"),
        ({"merge_limit": 101}, "merge_limit"),
        ({"merge_limit": -1}, "merge_limit"),
        ({"link_capacity": 2.5}, "link_capacity"),
    ],
)
def test_bad_input_is_refused_by_name(change, field):
    assert_refused(Streaming, BASE | change, field)
