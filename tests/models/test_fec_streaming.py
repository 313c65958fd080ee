import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom
from support import assert_refused, laws

from queuebook.inputs.continuous import Exponential
from queuebook.markov.gth import occupation_times
from queuebook.models import FecStreaming
from queuebook.models.fec_streaming import Route
from queuebook.models.fec_streaming.router import Router


def route(background=5000, capacity=10, service=1e4, **fields):
    return {"background_rate": background, "service_rate": service, "capacity": capacity, **fields}


def generator(arrival, service, capacity):
    rates = arrival * np.eye(capacity + 1, k=1) + service * np.eye(capacity + 1, k=-1)
    return rates - np.diag(rates.sum(axis=1))


def exact_pmf(between, packets):
    """The losses by following (packets found, packets lost so far), in mpmath."""
    size = between.rows
    moves = mpmath.matrix([between.tolist()[min(n + 1, size - 1)] for n in range(size)])
    balance = (moves - mpmath.eye(size)).T
    balance[0, :] = mpmath.ones(1, size)
    by_lost = [mpmath.lu_solve(balance, mpmath.eye(size)[:, 0]).T]
    for _ in range(packets):
        after = [mpmath.zeros(1, size) for _ in range(len(by_lost) + 1)]
        for lost, found in enumerate(by_lost):
            after[lost] += found[0, : size - 1] * moves[: size - 1, :]
            after[lost + 1] += found[0, size - 1] * moves[size - 1, :]
        by_lost = after
    return np.array([float(sum(found)) for found in by_lost])


@pytest.mark.parametrize(("arrival", "gap"), [(0.5, 2), (2**-20, 9), (0, 12), (1, 0.01), (40, 1)])
def test_every_probability_agrees_with_high_precision(arrival, gap):
    spacing = {"kind": "deterministic", "value": gap}
    model = FecStreaming(data_packets=7, routes=[route(arrival, 8, 1, interarrival=spacing)])
    with mpmath.workdps(260):
        expected = exact_pmf(mpmath.expm(mpmath.matrix(generator(arrival, 1, 8)) * gap), 7)
    assert model.solve().lost_packets_pmf == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("kind", laws())
@pytest.mark.parametrize("mean", [3, 300])
def test_transitions_agree_with_the_spectral_form_for_every_kind(kind, mean):
    law = Route(**route(interarrival=laws(mean)[kind])).interarrival
    values, vectors = np.linalg.eig(generator(0.9, 1, 40))
    expected = vectors * law.transform(np.abs(values)) @ np.linalg.inv(vectors)
    assert Router(0.9, 1, 40).transitions(law) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("background", "stream", "capacity"),
    [(0.1, 0.05, 300), (0.75, 0.25, 90), (1, 1e-5, 40), (9, 4, 300)],
)
def test_a_poisson_stream_finds_the_mm1k_distribution(background, stream, capacity):
    spacing = {"kind": "exponential", "rate": stream}
    model = FecStreaming(
        data_packets=3, routes=[route(background, capacity, 1, interarrival=spacing)]
    )
    weights = [mpmath.mpf(background + stream) ** n for n in range(capacity + 1)]
    expected = np.array(weights, dtype=object) / sum(weights)
    found = model.solve().route_arrival_pmfs[0]
    assert found == pytest.approx(expected.astype(float), rel=1e-10, abs=1e-290)


@pytest.mark.parametrize(("arrival", "mean"), [(1, 40), (0.9, 3000), (0.5, 200), (1.3, 1e5)])
def test_long_series_agree_with_a_subtraction_free_inverse(arrival, mean):
    expected = occupation_times(generator(arrival, 1, 150), np.full(151, 1 / mean)) / mean
    found = Router(arrival, 1, 150).transitions(Exponential(mean=mean))
    assert found == pytest.approx(expected, rel=1e-10, abs=0)


def test_one_place_without_background_loses_packets_independently():
    model = FecStreaming(data_packets=30, frame_rate=1, routes=[route(0, 1, 570)])
    expected = binom.pmf(np.arange(31), 30, math.exp(-19))
    assert model.solve().lost_packets_pmf == pytest.approx(expected, rel=1e-11, abs=0)


def test_unequal_routes_convolve():
    routes = [route(7000, 5), route(9000, 12, interarrival=laws()["gamma"])]
    both = FecStreaming(
        data_packets=8, redundant_packets=2, frame_rate=30, routes=routes, packets_per_route=[3, 7]
    ).solve()
    alone = [
        FecStreaming(data_packets=n, frame_rate=30, routes=[r]).solve().lost_packets_pmf
        for n, r in zip((3, 7), routes, strict=True)
    ]
    assert both.block_loss_probability == pytest.approx(np.convolve(*alone)[3:].sum(), rel=1e-12)


@given(st.floats(0, 3), st.integers(1, 40), st.integers(3, 25), st.sampled_from([1e-6, 1e6]))
def test_mass_mean_and_time_unit(load, capacity, packets, unit):
    def solve(scale):
        routes = [route(load * scale, capacity, scale), route(scale / 2, 3, scale)]
        return FecStreaming(data_packets=packets, frame_rate=0.05 * scale, routes=routes).solve()

    pmf = solve(1).lost_packets_pmf
    assert pmf.sum() == pytest.approx(1, rel=1e-12)
    assert pmf @ np.arange(packets + 1) == pytest.approx(solve(1).mean_lost_packets, rel=1e-11)
    assert solve(unit).lost_packets_pmf == pytest.approx(pmf, rel=1e-9, abs=1e-290)


@pytest.mark.parametrize("frame_rate", [30, None])
def test_minimum_redundancy_is_the_first_that_meets_the_target(frame_rate):
    routes = [route(8000, k, interarrival=laws(0.002)["uniform"]) for k in (6, 9, 6)]
    model = FecStreaming(data_packets=34, frame_rate=frame_rate, routes=routes)
    losses = [model.replace(redundant_packets=n).solve().block_loss_probability for n in range(15)]
    least = next(n for n, loss in enumerate(losses) if loss < 1e-3)
    asked = model.replace(target_block_loss=1e-3, redundant_packets=1, packets_per_route=[1, 1, 33])
    assert asked.solve().minimum_redundant_packets == least
    assert asked.replace(max_redundant_packets=least).solve().minimum_redundancy == least / 34
    short = asked.replace(max_redundant_packets=least - 1).solve().to_dict()["measures"]
    assert short["minimum_redundant_packets"] == short["minimum_redundancy"] == "inf"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"data_packets": 1}, "data_packets"),
        ({"routes": []}, "routes"),
        ({"routes": [route(capacity=0)]}, "routes[0].capacity"),
        ({"routes": [route(background=-1)]}, "routes[0].background_rate"),
        ({"routes": [route(n, 2000) for n in range(20)]}, "routes"),
        ({"frame_rate": None}, "routes[0].interarrival"),
        ({"packets_per_route": [34]}, "packets_per_route"),
        ({"packets_per_route": [17, 16]}, "packets_per_route"),
        ({"target_block_loss": 1}, "target_block_loss"),
        ({"target_block_loss": 0.1, "routes": [route(capacity=2000)]}, "max_redundant_packets"),
    ],
)
def test_bad_input(changes, field):
    valid = {"data_packets": 34, "frame_rate": 30, "routes": [route(), route()]}
    assert_refused(FecStreaming, valid | changes, f"{field}: ")
