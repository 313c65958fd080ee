import mpmath
import numpy as np
import pytest

from queuebook import ModelError
from queuebook.markov.gth import stationary
from queuebook.markov.qbd import solve_qbd


def generator_blocks(up, local, down):
    up, local, down = (np.array(block, dtype=float) for block in (up, local, down))
    np.fill_diagonal(local, 0)
    return up, local - np.diag((up + local + down).sum(axis=1)), down


def random_blocks(order, load, coupling=1.0, switching=1.0):
    """Dense blocks whose two halves are joined by `coupling`, with `up` scaled to the load."""
    half = np.arange(order) < order // 2
    blocks = np.random.default_rng(order).random((3, order, order))
    up, local, down = blocks * np.where(half[:, None] == half, 1, coupling)
    for _ in range(40):
        phases = stationary(up + switching * local + down)
        up *= load * (phases @ down).sum() / (phases @ up).sum()
    return generator_blocks(up, switching * local, down)


def precise(up, local, down):
    """G and R by logarithmic reduction in 80 digits."""
    with mpmath.workdps(80):
        up, local, down = (mpmath.matrix(block.tolist()) for block in (up, local, down))
        for i in range(up.rows):
            local[i, i] = 0
            local[i, i] = -sum((up + local + down)[i, :])
        rise, fall = -(local**-1) * up, -(local**-1) * down
        g, reach = fall, rise
        for step in range(110):
            stay = (mpmath.eye(up.rows) - rise * fall - fall * rise) ** -1
            rise, fall = stay * rise * rise, stay * fall * fall
            g, reach = g + reach * fall, reach * rise
            if mpmath.norm(reach * fall, 1) < 1e-60 and step > 3:
                break
        r = -up * (local + up * g) ** -1
        return np.array(g.tolist(), dtype=float), np.array(r.tolist(), dtype=float)


@pytest.mark.parametrize("entrywise", [False, True])
@pytest.mark.parametrize("load", [1e-6, 0.9, 1 - 1e-9, 1, 1 + 1e-9, 3])
@pytest.mark.parametrize(("coupling", "switching"), [(1, 1), (1e-5, 1), (1e-13, 1), (1, 1e10)])
def test_agrees_with_high_precision(load, coupling, switching, entrywise):
    blocks = random_blocks(3, load, coupling, switching)
    solution = solve_qbd(*blocks, entrywise=entrywise)
    for found, true in zip((solution.g, solution.r), precise(*blocks), strict=True):
        assert found == pytest.approx(true, rel=1e-13, abs=0 if entrywise else 1e-11 * true.max())


@pytest.mark.parametrize("load", [0.9, 0.999, 1, 1.5])
def test_large_blocks_solve_the_equations_in_few_steps(load):
    up, local, down = random_blocks(40, load)
    solution = solve_qbd(up, local, down)
    g, r = solution.g, solution.r
    assert np.abs(down + local @ g + up @ g @ g).max() < 1e-13
    assert np.abs(up + r @ local + r @ r @ down).max() < 1e-13
    assert solution.steps <= 4
    phases = stationary(up + local + down)
    assert solution.drift == pytest.approx((phases @ (up - down)).sum(), abs=1e-12)


def test_probabilities_and_rates_in_any_unit_agree():
    up, local, down = random_blocks(5, 0.8)
    rates = solve_qbd(1e9 * up, 1e9 * local, 1e9 * down)
    slots = solve_qbd(up / 20, np.eye(5) + local / 20, down / 20)
    assert slots.g == pytest.approx(rates.g, rel=1e-12)
    assert slots.r == pytest.approx(rates.r, rel=1e-12)
    assert slots.occupation == pytest.approx(2e10 * rates.occupation, rel=1e-12)


@pytest.mark.parametrize("entrywise", [False, True])
@pytest.mark.parametrize(
    "moves",
    [
        ([[0, 1], [1, 0]], [[0, 0], [0, 0]], [[0, 1], [1, 0]]),  # Periodic and null recurrent.
        ([[5, 0], [0, 1]], [[0, 1], [0, 0]], [[1, 0], [0, 2]]),  # A transient phase.
        ([[1, 0], [0, 2]], [[0, 1], [0, 0]], [[5, 0], [0, 1]]),
        ([[0, 0], [0, 0]], [[0, 1], [1, 0]], [[1, 0], [0, 2]]),  # Never up.
        ([[1, 0], [0, 2]], [[0, 1], [1, 0]], [[0, 0], [0, 0]]),  # Never down.
        ([[0, 1, 0], [0, 0, 1], [0, 0, 0]], np.zeros((3, 3)), [[0, 0, 0], [0, 0, 0], [1, 0, 4]]),
    ],
)
def test_sparse_blocks(moves, entrywise):
    blocks = generator_blocks(*moves)
    solution = solve_qbd(*blocks, entrywise=entrywise)
    g, r = precise(*blocks)
    assert solution.g == pytest.approx(g, abs=1e-13)
    assert solution.r == pytest.approx(r, abs=1e-13)


def test_leaves_its_arguments_alone():
    blocks = random_blocks(4, 0.5)
    solve_qbd(*blocks)
    assert np.array_equal(blocks, random_blocks(4, 0.5))


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        (([1], [[-3]], [[2]]), "up: must be a square"),
        (([[1], [1, 2]], [[-3]], [[2]]), "up: must be a square"),
        (([[1]], [[-3]], [[2j]]), "down: must be a dense matrix of real"),
        (([[1]], [[-3]], np.eye(2)), "down: has shape"),
        (([[-1]], [[-1]], [[2]]), "up: must be finite and nonnegative"),
        (([[1]], [[-3]], [[np.nan]]), "down: must be finite"),
        (([[1]], [[np.nan]], [[2]]), "local: row 0"),
        (([[1]], [[-4]], [[2]]), "local: row 0 .* sums to -1"),
        (([[0]], [[1]], [[0]]), "local: traps"),
        ((np.zeros((2, 2)), [[0, 1], [1, 0]], np.zeros((2, 2))), "local: traps"),
        (([[0, 1], [0, 0]], -np.eye(2), [[0, 0], [1, 0]]), "local: traps"),
        ((np.eye(2), -3 * np.eye(2), 2 * np.eye(2)), "several closed classes"),
    ],
)
def test_refuses_bad_blocks(blocks, message):
    with pytest.raises(ModelError, match=message):
        solve_qbd(*blocks)


@pytest.mark.parametrize("groups", [2, 5, 12])
@pytest.mark.parametrize("load", [0.5, 0.999, 1.3])
def test_slowly_mixing_groups_agree_with_the_positive_reduction(groups, load):
    group = np.arange(60) % groups
    scale = np.where(group[:, None] == group, 1, 1e-5)
    up, local, down = np.random.default_rng(groups).random((3, 60, 60)) * scale
    blocks = generator_blocks(up * load * down.sum() / up.sum(), local, down)
    quick, careful = solve_qbd(*blocks), solve_qbd(*blocks, entrywise=True)
    assert np.abs(quick.g - careful.g).max() < 1e-12
    assert np.abs(quick.r - careful.r).max() < 1e-12
    assert quick.steps <= 6 or groups == 12
