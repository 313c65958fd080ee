import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse

from queuebook import ModelError
from queuebook.markov.levels import first_passage, stationary_levels

SIZES = [2, 5, 1, 12, 3]
PARTS = [slice(*ends) for ends in pairwise(np.cumsum([0, *SIZES]))]


def random_chain(form=np.asarray):
    """A generator with levels of unequal sizes, and its blocks."""
    level = np.repeat(range(len(SIZES)), SIZES)
    rates = np.random.default_rng(1).random((len(level),) * 2) * (abs(level - level[:, None]) <= 1)
    rates -= np.diag(rates.sum(axis=1))
    return rates, (
        [form(rates[low, high]) for low, high in pairwise(PARTS)],
        [form(rates[part, part]) for part in PARTS],
        [form(rates[high, low]) for low, high in pairwise(PARTS)],
    )


def walk(ups, downs):
    return [[[x]] for x in ups], [[[0]]] * (len(ups) + 1), [[[x]] for x in downs]


@pytest.mark.parametrize("form", [np.ndarray.tolist, sparse.coo_array, sparse.csr_matrix])
def test_agrees_with_the_whole_matrix(form):
    rates, blocks = random_chain(form)
    law = np.concatenate(stationary_levels(*blocks))
    assert law @ rates == pytest.approx(0, abs=1e-15)
    assert law.sum() == pytest.approx(1)

    exits, rewards = np.random.default_rng(2).random((2, len(rates), 3))
    times = np.linalg.inv(np.diag(exits.sum(axis=1)) - rates)
    by_level = [form(exits[part]) for part in PARTS]
    result = first_passage(*blocks, by_level, rewards=[rewards[part] for part in PARTS])
    assert np.vstack(result.probabilities) == pytest.approx(times @ exits, rel=1e-12)
    assert np.concatenate(result.mean_times) == pytest.approx(times.sum(axis=1), rel=1e-12)
    assert np.vstack(result.mean_rewards) == pytest.approx(times @ rewards, rel=1e-12)
    low = first_passage(*blocks, by_level, highest_start=1)
    assert np.vstack(low.probabilities) == pytest.approx((times @ exits)[:7], rel=1e-12)


@pytest.mark.parametrize("load", [1, 2000])
def test_erlangs_loss_system_in_light_traffic_and_deep_overload(load):
    weights = [Fraction(load**n, math.factorial(n)) for n in range(401)]
    total = sum(weights)
    law = np.concatenate(stationary_levels(*walk([load] * 400, range(1, 401))))
    assert law == pytest.approx([float(x / total) for x in weights], rel=1e-12, abs=1e-300)


def test_levels_that_are_never_reached_get_nothing():
    law = stationary_levels(*walk([1, 0, 5], [1, 1, 1]))
    assert np.concatenate(law).tolist() == [0.5, 0.5, 0, 0]


def test_gamblers_ruin_against_long_odds():
    exits = np.zeros((200, 1, 2))
    exits[0, 0, 0], exits[-1, 0, 1] = 10, 1
    result = first_passage(*walk([1] * 199, [10] * 199), exits)
    wins = np.array([(10**k - 1) / (10**201 - 1) for k in range(1, 201)])
    assert np.vstack(result.probabilities)[:, 1] == pytest.approx(wins, rel=1e-12, abs=0)
    duration = (np.arange(1, 201) - 201 * wins) / 9
    assert np.concatenate(result.mean_times) == pytest.approx(duration, rel=1e-12)


def test_a_passage_that_takes_1e99():
    exits = np.eye(100)[0, :, None, None]
    result = first_passage(*walk([10] * 99, [1] * 99), exits)
    assert result.mean_times[0] == pytest.approx([(10**100 - 1) / 9], rel=1e-13)
    assert np.vstack(result.probabilities) == pytest.approx(1, rel=1e-13)


def test_probabilities_give_numbers_of_steps():
    result = first_passage([], [[[0.5, 0.25], [0, 0.9]]], [], [[[0.25], [0.1]]])
    assert result.mean_times[0] == pytest.approx([2 + 10 / 2, 10])


GOOD = {"up": [[[1]]], "local": [[[-1]], [[0]]], "down": [[[1]]], "exits": [[[1]], [[0]]]}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"local": []}, "local"),
        ({"local": [[[0, 1]], [[0]]]}, "local[0]"),
        ({"local": [[[0]], [[-1, -1], [1, -1]]]}, "local[1]"),
        ({"up": []}, "up"),
        ({"up": [[[1, 1]]]}, "up[0]"),
        ({"up": [1]}, "up[0]"),
        ({"up": [[[-1]]]}, "up[0]"),
        ({"down": [[[math.nan]]]}, "down[0]"),
        ({"down": [[["fast"]]]}, "down[0]"),
        ({"exits": [[[1]]]}, "exits"),
        ({"exits": [[[1]], [[1, 1]]]}, "exits[1]"),
        ({"exits": [[[0]], [[0]]]}, "exits"),
        ({"rewards": [[[1]], [[math.inf]]]}, "rewards[1]"),
        ({"highest_start": 2}, "highest_start"),
    ],
)
def test_bad_input_is_refused_by_name(change, field):
    with pytest.raises(ModelError) as caught:
        first_passage(**GOOD | change)
    assert caught.value.field == field


def test_a_stationary_law_needs_a_way_down_and_one_closed_class():
    with pytest.raises(ModelError, match="down: some state of level 1"):
        stationary_levels(*walk([1], [0]))
    with pytest.raises(ModelError, match="local: the chain has more than one"):
        stationary_levels([], [np.eye(2)], [])
