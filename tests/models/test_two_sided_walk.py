import math
from dataclasses import astuple

import numpy as np
import pytest
from support import assert_refused, brute_force

from queuebook import ModelError
from queuebook.markov.levels import stationary_levels
from queuebook.models import TwoSidedWalk
from queuebook.models.two_sided_walk import chain
from queuebook.models.two_sided_walk.decay import Geometry
from queuebook.models.two_sided_walk.walk import SIDES


def cross(left, right, down, up):
    stay = 20 - left - right - down - up
    return np.array([[0, left, 0], [down, stay, up], [0, right, 0]]) / 20


BASE = {
    "interior_negative": cross(2, 6, 5, 1),
    "interior_positive": cross(5, 2, 8, 1),
    "seam": cross(9, 1, 2, 5),
    "floor_negative": cross(2, 5, 0, 5),
    "floor_positive": cross(9, 1, 0, 1),
    "origin": cross(5, 5, 0, 5),
}


def random_walks(count, slowest):
    """Stable walks with sparse kernels, and no marginal decay rate above `slowest`."""
    generator = np.random.default_rng(1)
    while count:
        kernels = generator.random((6, 3, 3)) ** 3 * (generator.random((6, 3, 3)) < 0.8)
        kernels[3:, :, 0] = 0
        kernels[[0, 3], 2] *= 3
        kernels[[1, 4], 0] *= 3
        kernels[:3, :, 0] *= 3
        kernels /= kernels.sum(axis=(1, 2), keepdims=True)
        try:
            model = TwoSidedWalk(**dict(zip(BASE, kernels, strict=True)))
        except ModelError:
            continue
        if max(astuple(Geometry(model.walk).decay_rates()[1])) < slowest:
            count -= 1
            yield model


def kernel_at(model, level, height):
    if level == 0:
        return model.seam if height else model.origin
    side = "negative" if level < 0 else "positive"
    return getattr(model, f"{'interior' if height else 'floor'}_{side}")


def rules(model, most):
    def moves(state):
        level, height = state
        for across, row in enumerate(kernel_at(model, *state), -1):
            for upward, chance in enumerate(row, -1):
                yield (max(-most, min(level + across, most)), min(height + upward, most)), chance

    return moves


def tiny_probabilities(model, most):
    """P[height, level + most] on a box, eliminated without subtraction."""
    moves, size = rules(model, most), 2 * most + 1
    blocks = np.zeros((3, 3, size, size))  # On the floor, above it, and at the top.
    for row, height in enumerate((0, 1, most)):
        for level in range(-most, most + 1):
            for (to_level, to_height), chance in moves((level, height)):
                if chance:
                    blocks[row, to_height - height + 1, level + most, to_level + most] += chance
    down, local, up = blocks[[0, *[1] * (most - 1), 2]].swapaxes(0, 1)
    return np.array(stationary_levels(up[:-1], local, down[1:]))


@pytest.mark.parametrize("model", list(random_walks(4, 0.5)))
def test_means_agree_with_the_chain_built_from_the_rules(model):
    law, result = brute_force((0, 0), rules(model, 40)), model.solve()
    means = np.array(list(law.values())) @ np.array(list(law))
    assert [result.mean_level, result.mean_height] == pytest.approx(means, rel=1e-9)
    assert result.origin_probability == pytest.approx(law[0, 0], rel=1e-10)


def assert_slopes(result, law):
    tails = {
        "negative_decay": law[0, 80::-1],
        "positive_decay": law[0, 80:],
        "height_decay": law[:, 80],
        "marginal_negative_decay": law.sum(axis=0)[80::-1],
        "marginal_positive_decay": law.sum(axis=0)[80:],
        "marginal_height_decay": law.sum(axis=1),
    }
    for name, tail in tails.items():
        # A factor n^(-3/2) lowers this slope by 3.7%.
        slope = (tail[50] / tail[30]) ** (1 / 20) if tail[30] else 0
        assert 0.96 * getattr(result, name) <= slope <= 1.02 * getattr(result, name), name


@pytest.mark.parametrize("model", list(random_walks(6, 0.8)))
def test_decay_rates_are_the_slopes_of_the_tails(model):
    assert_slopes(model.solve(), tiny_probabilities(model, 80))


def test_iterating_upward_from_one_reaches_the_same_optimum():
    for model in random_walks(20, 1):
        geometry, w, before = Geometry(model.walk), 1.0, math.nan
        while w != before:
            zs = {side: geometry.widest(side, w) for side in SIDES}
            w, before = geometry.highest(zs), w
        assert geometry.optimum() == (pytest.approx(zs, rel=1e-12), pytest.approx(w, rel=1e-12))


def test_both_strips_agree():
    walk = TwoSidedWalk(**BASE).walk
    upright, lying = chain._upright(walk, 70, 70, 8), chain._lying(walk, 80, 8)
    assert np.hstack(astuple(upright)) == pytest.approx(np.hstack(astuple(lying)), rel=1e-11)


@pytest.mark.parametrize(
    ("level_load", "height_load"), [(0.9999, 0.5), (0.3, 0.9999), (1e-8, 1e-8)]
)
def test_independent_coordinates_have_geometric_laws(level_load, height_load):
    def kernel(left, right, down):
        return cross(left, right, down, 4 * height_load)

    out = 4 * level_load
    steps = ((out, 4, 4), (4, out / 2, 4), (out, out / 2, 4))
    kernels = [kernel(a, b, down * above) for above in (1, 0) for a, b, down in steps]
    result = TwoSidedWalk(**dict(zip(BASE, kernels, strict=True))).solve()
    left, right = level_load / (1 - level_load), level_load / (2 - level_load)
    mean_level = (right * (1 + right) - left * (1 + left)) / (1 + left + right)
    rates = [result.negative_decay, result.marginal_positive_decay, result.height_decay]
    assert rates == pytest.approx([level_load, level_load / 2, height_load], rel=1e-13, abs=0)
    assert result.mean_level == pytest.approx(mean_level, rel=1e-10, abs=0)
    assert result.mean_height == pytest.approx(height_load / (1 - height_load), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "changes",
    [
        {"seam": cross(0, 4, 5, 2)},
        {"seam": cross(0, 0, 5, 2)},
        {"seam": cross(0, 4, 5, 2), "origin": cross(0, 5, 0, 5)},
        {"floor_positive": cross(9, 1, 0, 0)},
        {"floor_positive": cross(9, 6, 0, 0)},
        {"origin": cross(0, 0, 0, 0)},
        {"origin": cross(5, 0, 0, 0), "floor_negative": cross(2, 5, 0, 0)},
    ],
)
def test_a_walk_whose_regions_do_not_all_feed_each_other(changes):
    model = TwoSidedWalk(**BASE | changes)
    law, result = brute_force((0, 0), rules(model, 60)), model.solve()
    assert result.origin_probability == pytest.approx(law[0, 0])
    assert_slopes(result, tiny_probabilities(model, 80))


def network(first_load, second_load, onward, back):
    """Jackson's two queues as the level and the height. Each passes a share on to the other."""

    def kernel(first_busy, second_busy):
        first, second = first_busy / first_load, second_busy / second_load
        rates = [
            [0, first * (1 - onward), first * onward],
            [second * (1 - back), 0, 1 - onward],
            [second * back, 1 - back, 0],
        ]
        steps = np.array(rates) / 8
        steps[1, 1] = 1 - steps.sum()
        return steps

    regions = {"interior_positive": (1, 1), "seam": (0, 1), "floor_positive": (1, 0)}
    kernels = {name: kernel(*busy) for name, busy in regions.items()}
    return TwoSidedWalk(**BASE | kernels | {"origin": kernel(0, 0)})


@pytest.mark.parametrize("routing", [(1, 0), (0.6, 0.7)])
@pytest.mark.parametrize("loads", [(0.5, 0.7), (0.97, 0.98), (0.999, 0.99), (0.9999, 0.9999)])
def test_a_jackson_network_has_its_product_form(loads, routing):
    result, loads = network(*loads, *routing).solve(), np.array(loads)
    rates = [result.negative_decay, result.positive_decay, result.height_decay]
    assert rates == pytest.approx([0, *loads], rel=1e-13, abs=0)
    assert [result.mean_level, result.mean_height] == pytest.approx(loads / (1 - loads), rel=1e-9)
    assert result.origin_probability == pytest.approx((1 - loads).prod(), rel=1e-9, abs=0)


def test_means_out_of_reach_are_left_out():
    result = network(0.99999, 0.99, 1, 0).solve()
    assert result.positive_decay == pytest.approx(0.99999, rel=1e-13)
    assert result.mean_level is None
    assert "both directions" in result.omitted["mean_level"]


def test_diagonal_steps_alone_are_refused():
    inward = np.array([[1, 0, 1], [0, 0, 0], [5, 0, 1]]) / 8
    floor = np.array([[0, 0, 1], [0, 0, 0], [0, 0, 3]]) / 4
    kernels = (inward, inward[::-1], inward, floor, floor[::-1], floor)
    assert_refused(TwoSidedWalk, dict(zip(BASE, kernels, strict=True)), "not unique")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"interior_positive": cross(2, 2, 3, 3)}, ["interior_positive", "unstable"]),
        ({"floor_negative": cross(9, 1, 0, 1)}, ["floor_negative", "unstable"]),
        ({"seam": cross(1, 1, 1, 9)}, ["seam", "unstable"]),
        ({"interior_negative": cross(0, 6, 5, 1)}, ["interior_negative", "left"]),
        ({"origin": cross(1, 1, 1, 1)}, ["origin", "first column"]),
        ({"seam": 2 * cross(1, 1, 1, 1) / 3}, ["seam", "sum to 1"]),
        ({"seam": [[0.5, 0.5], [0, 0]]}, ["seam", "3 entries"]),
    ],
)
def test_refuses_bad_input(changes, words):
    assert_refused(TwoSidedWalk, BASE | changes, *words)
