import numpy as np
import pytest

from queuebook import ModelError, UnstableError
from queuebook.markov.gth import stationary
from queuebook.markov.mg1 import g_matrix, solve_finite_mg1, solve_mg1


def random_blocks(seed, load, order=3, coupling=1.0):
    """Steps of -1 to 3 levels, with mean `load` - 1."""
    generator = np.random.default_rng(seed)
    phases = coupling * generator.random((order, order)) / order
    phases += np.diag(1 - phases.sum(axis=1))
    rises = generator.random((4, order))
    rises *= load / (np.arange(1, 5) @ rises @ stationary(phases))
    return np.vstack([1 - rises.sum(axis=0), rises])[:, :, None] * phases


def truncated(blocks_of, top):
    m = blocks_of(0).shape[1]
    matrix = np.zeros((top + 1, m, top + 1, m))
    for level in range(top + 1):
        for k, block in enumerate(blocks_of(level)):
            matrix[level, :, min(max(level - 1, 0) + k, top)] += block
    return stationary(matrix.reshape((top + 1) * m, -1)).reshape(-1, m)


def stacks(blocks, top):
    padded = np.concatenate([blocks, np.zeros((top + 1, *blocks.shape[1:]))])
    return padded, np.cumsum(padded[::-1], axis=0)[::-1]


@pytest.mark.parametrize("load", [1e-6, 0.5, 0.999, 1 - 1e-9])
@pytest.mark.parametrize("coupling", [1, 1e-3, 1e-8])
@pytest.mark.parametrize("order", [1, 2, 8])
def test_g_is_the_stochastic_solution(load, coupling, order):
    blocks = random_blocks(order, load, order, coupling)
    g = g_matrix(blocks)
    image = sum(block @ np.linalg.matrix_power(g, k) for k, block in enumerate(blocks))
    assert image == pytest.approx(g, rel=1e-12, abs=0)
    assert g.min() >= 0
    assert g.sum(axis=1) == pytest.approx(1, rel=1e-14)


def test_levels_and_mean_agree_with_a_long_truncation():
    blocks, boundary = random_blocks(1, 0.5), random_blocks(2, 0.9)[[1, 0, 2, 4, 3]]
    exact = truncated(lambda level: blocks if level else boundary, 130)
    solution = solve_mg1(blocks, boundary, terms=60)
    assert solution.levels == pytest.approx(exact[:60], rel=1e-11, abs=0)
    assert solution.mean_level == pytest.approx(np.arange(131) @ exact.sum(axis=1), rel=1e-12)
    assert solve_mg1(blocks, boundary, terms=1).levels == pytest.approx(exact[:1])


@pytest.mark.parametrize("load", [0.01, 1, 1.3])
@pytest.mark.parametrize("top", [0, 1, 2, 90])
def test_finite_chain_agrees_with_dense_elimination(load, top):
    def blocks_of(level):
        return random_blocks(min(level, 3), load)

    levels = solve_finite_mg1(lambda level: stacks(blocks_of(level), top), top, alike_from=3)
    assert levels == pytest.approx(truncated(blocks_of, top), rel=1e-11, abs=0)


def test_bad_blocks_are_refused():
    with pytest.raises(UnstableError):
        g_matrix(random_blocks(0, 1.01))
    with pytest.raises(ModelError, match="stochastic"):
        g_matrix(0.9 * random_blocks(0, 0.5))
    with pytest.raises(ModelError, match="square"):
        g_matrix([[1.0]])
    with pytest.raises(ModelError, match="boundary"):
        solve_mg1(random_blocks(0, 0.5), [[[1.0]]])
