import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import expm_multiply, spsolve
from support import ROOT, assert_refused, explore

from queuebook.models import P2pExtinction

EXAMPLE = yaml.safe_load((ROOT / "examples/p2p-extinction.yaml").read_text())
BASE = {
    "view": "catastrophes",
    "segment_sizes": [2, 0.7],
    "upload_rate": 1,
    "download_rate": 1.8,
    "departure_rate": 2,
}
VIEWS = ["optimistic", "catastrophes"]


def from_the_rules(model, target):
    """The chances of the three endings and of `target` peers, the mean time, and its cdf."""
    (z1, z2), u, v = model.segment_sizes, model.upload_rate, model.download_rate

    def outcome(a, b, c):
        if a + b + c in (0, target):
            return 3 if a + b + c else 0
        if model.view == "catastrophes" and c == 0 and a * b == 0:
            return 1 if a else 2
        return None

    def moves(state):
        a, b, c = state
        if outcome(*state) is None:
            yield (a + 1, b, c), min(u * (a / (b + 1) + c / (a + b + 1)), v) / z1
            yield (a, b + 1, c), min(u * (b / (a + 1) + c / (a + b + 1)), v) / z2
            yield (a - 1, b, c + 1), a and min(u * (b + c) / a, v) / z2
            yield (a, b - 1, c + 1), b and min(u * (a + c) / b, v) / z1
            for k, gone in enumerate(np.eye(3, dtype=int)):
                yield tuple((state - gone).tolist()), state[k] * model.departure_rate

    states, generator = explore(model.initial_peers, moves)
    kinds = np.array([[outcome(*state) == k for k in range(4)] for state in states], dtype=float)
    alive = np.flatnonzero(kinds.sum(axis=1) == 0)
    stay = spsolve(-generator[alive][:, alive].T.tocsc(), np.eye(1, len(alive))[0])
    start = np.eye(1, len(states))[0]
    cdf = [expm_multiply(generator.T * t, start) @ kinds.sum(axis=1) for t in model.times or ()]
    return stay @ generator[alive] @ kinds, stay.sum(), cdf


def test_example():
    result = P2pExtinction(**EXAMPLE["parameters"]).solve()
    for name, value in EXAMPLE["expect"].items():
        assert getattr(result, name) == pytest.approx(value, rel=1e-10)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("start", [(0, 0, 1), (2, 1, 0), (0, 1, 3)])
def test_agrees_with_the_chain_built_from_the_rules(view, start):
    model = P2pExtinction(**BASE | {"view": view}, initial_peers=start, target_size=5)
    early, *_ = from_the_rules(model, 5)
    model = model.replace(times=[0, 0.3, 2])
    result, (endings, mean, cdf) = model.solve(), from_the_rules(model, 19)
    assert result.early_ending_probabilities == pytest.approx(early[:3], rel=1e-12, abs=0)
    assert result.takeoff_probability == pytest.approx(early[3], rel=1e-12)
    assert result.ending_pmf == pytest.approx(endings[:3], rel=1e-9, abs=0)
    assert result.mean_time_to_extinction == pytest.approx(mean, rel=1e-9)
    assert result.extinction_time_cdf == pytest.approx(cdf, rel=1e-9)


@pytest.mark.parametrize("departure_rate", [1e-60, 1e-4, 1e9])
def test_holders_of_one_segment_are_a_birth_and_death_chain(departure_rate):
    change = {"view": "optimistic", "departure_rate": departure_rate}
    result = P2pExtinction(**BASE | change, initial_peers=[1, 0, 0], target_size=16).solve()
    peers = np.arange(1, 16)
    with np.errstate(under="ignore"):
        odds = np.cumprod(peers * departure_rate / (np.minimum(peers, 1.8) / 2)).sum()
    assert result.takeoff_probability == pytest.approx(1 / (1 + odds), rel=1e-12, abs=0)
    assert result.early_extinction_probability == pytest.approx(odds / (1 + odds), rel=1e-12, abs=0)


def test_a_swarm_that_outgrows_the_ceiling_keeps_its_early_measures():
    model = P2pExtinction(**BASE | {"departure_rate": 1e-3}, target_size=8, times=[0.01])
    result = model.solve()
    assert set(result.omitted) == {"ending_pmf", "mean_time_to_extinction"}
    assert result.extinction_probability == 1
    assert result.extinction_time_cdf == pytest.approx(from_the_rules(model, 9)[2], rel=1e-9, abs=0)
    assert result.takeoff_probability == pytest.approx(from_the_rules(model, 8)[0][3])
    assert "extinction_time_cdf" in model.replace(times=[1e4]).solve().omitted


def test_a_long_reduction_gives_the_whole_life():
    model = P2pExtinction(**BASE | {"departure_rate": 10}, reduction_steps=20, truncation_level=15)
    result = model.solve()
    assert result.truncated_ending_probabilities == pytest.approx(result.ending_pmf, rel=1e-9)


def test_a_time_far_beyond_the_life():
    assert P2pExtinction(**BASE, times=[1e12]).solve().extinction_time_cdf == pytest.approx([1])


@settings(max_examples=10)
@given(st.sampled_from(VIEWS), st.floats(2, 100), st.integers(2, 9), st.sampled_from([1e-6, 1e6]))
def test_mass_symmetry_and_time_unit(view, departure_rate, target, unit):
    model = P2pExtinction(
        **BASE | {"view": view, "departure_rate": departure_rate}, target_size=target
    )
    result = model.solve()
    assert result.ending_pmf.sum() == pytest.approx(1, rel=1e-13)
    assert result.early_extinction_probability + result.takeoff_probability == pytest.approx(1)
    names = ("upload_rate", "download_rate", "departure_rate")
    faster = {name: unit * getattr(model, name) for name in names}
    other = model.replace(**faster, segment_sizes=model.segment_sizes[::-1]).solve()
    assert other.ending_pmf[[0, 2, 1]] == pytest.approx(result.ending_pmf, rel=1e-11, abs=0)
    assert unit * other.mean_time_to_extinction == pytest.approx(result.mean_time_to_extinction)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"view": "pessimistic"}, "view"),
        ({"segment_sizes": [1]}, "segment_sizes"),
        ({"departure_rate": 0}, "departure_rate"),
        ({"initial_peers": [3, 0, 0]}, "initial_peers"),
        ({"initial_peers": [0, 0, 0], "view": "optimistic"}, "initial_peers"),
        ({"initial_peers": [40, 40, 40]}, "initial_peers"),
        ({"initial_peers": [1, 1, 1], "target_size": 3}, "target_size"),
        ({"target_size": 1000}, "target_size"),
        ({"reduction_steps": 3}, "truncation_level"),
        ({"truncation_level": 5}, "reduction_steps"),
        ({"reduction_steps": 1, "truncation_level": 5, "initial_peers": [0, 0, 2]}, "reduction"),
    ],
)
def test_bad_input_is_refused_by_name(change, field):
    assert_refused(P2pExtinction, BASE | change, field)
