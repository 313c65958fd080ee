"""The time until a Markov chain is absorbed, by uniformization. Every term is nonnegative."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from queuebook._arrays import Array
from queuebook.errors import ConvergenceError, ModelError
from queuebook.markov.gth import square_rates
from queuebook.markov.poisson import poisson_log_pmf, poisson_pmf, poisson_range

_MOST_WORK = 3e10  # Multiply-adds in sparse products: about a minute.
_STEP_OVERHEAD = 6000  # The interpreter's cost of one step, in the same unit.
_DENSE_SPEEDUP = 15  # How much faster a multiply-add is within a dense matrix product.
_LARGEST_DENSE = 3000
_SERIES_TERMS = 30  # For a step that holds one tick on average: the rest weighs 1e-33.


@dataclass(frozen=True)
class AbsorptionTime:
    """The law of a time T at given points. Each array has one value a point."""

    cdf: Array
    """P(T <= t)."""
    tail: Array
    """P(T > t), summed directly."""
    pdf: Array
    """The density, as a limit from the right."""


def absorption_time(
    initial: ArrayLike, rates: Any, exits: ArrayLike, times: ArrayLike, *, relative: bool = True
) -> AbsorptionTime:
    """The law of the time at which a chain started from `initial` (n,) leaves its n states.

    `rates` (n, n), dense or SciPy sparse, holds the moves between the states; its diagonal is not
    read. `exits` (n,) holds the rates of absorption. If `initial` sums to less than 1, so do `cdf`
    and `tail`: add any atom at zero yourself. Tiny values keep their relative accuracy, unless
    `relative` is false, which is cheaper and leaves an absolute error near 1e-16.

    >>> absorption_time([1], [[0]], [2], [0.5]).tail.round(6)
    array([0.367879])
    """
    start, leaving, points = (np.asarray(x, dtype=float) for x in (initial, exits, times))
    moves = _without_diagonal(rates)
    size = moves.shape[0]
    for name, vector, shape in (("initial", start, (size,)), ("exits", leaving, (size,))):
        if vector.shape != shape or not (vector >= 0).all():
            raise ModelError(name, f"must be {size} nonnegative numbers")
    if points.ndim != 1 or not ((points >= 0) & (points < np.inf)).all():
        raise ModelError("times", "must be a list of finite times >= 0")
    outflow = np.asarray(moves.sum(axis=1)).ravel() + leaving
    rate = float(outflow.max()) or 1.0
    onward, stay = moves.T / rate, (rate - outflow) / rate
    cost = moves.size + 3 * size + _STEP_OVERHEAD

    # Squaring pays once the steps cost more than its products. It needs many ticks per state,
    # or its short series would miss the paths that cross the whole chain.
    products = _SERIES_TERMS + math.log2(1 + rate * points.max(initial=0))
    break_even = max(products * size**3 / _DENSE_SPEEDUP / cost, 2 * size + 500)
    far = (rate * points > break_even) & (size <= _LARGEST_DENSE)
    values = np.empty((3, len(points)))
    if not far.all():
        near = absorption_by_steps(
            start, lambda x: onward @ x + stay * x, leaving, rate, points[~far], cost, relative
        )
        values[:, ~far] = near.cdf, near.tail, near.pdf
    if far.any():
        step = np.eye(size + 1)
        dense = onward.T if isinstance(onward, np.ndarray) else onward.T.toarray()
        step[:size] = np.column_stack([dense + np.diag(stay), leaving / rate])
        states = _by_squaring(np.append(start, 0), step, rate * points[far])
        values[:, far] = states[:, size], states[:, :size].sum(axis=1), states[:, :size] @ leaving
    return AbsorptionTime(*values)


def absorption_by_steps(
    initial: Array,
    step: Callable[[Array], Array],
    exits: Array,
    rate: float,
    times: Array,
    cost: float,
    relative: bool = True,
) -> AbsorptionTime:
    """`absorption_time` for a chain given as an operator, whose states may have any array shape.

    `step` advances the unabsorbed mass by one tick of a Poisson clock of the given `rate`, at a
    `cost` in multiply-adds.
    """
    log_tolerance = -700.0 if relative else -40.0
    negligible = math.exp(log_tolerance) * initial.sum()
    state, masses, flows = initial, [], []
    for count in range(poisson_range(rate * times.max(initial=0), log_tolerance).stop):
        masses.append(state.sum())
        flows.append(np.vdot(state, exits))
        if masses[-1] <= negligible:
            break
        if count * cost > _MOST_WORK:
            raise ConvergenceError("times", f"times past {count / rate:.3g} are out of reach")
        state = step(state)
    absorbed = np.concatenate([[0], np.cumsum(flows)]) / rate
    by_ticks = np.array([absorbed, [*masses, 0], [*flows, 0]])
    values = np.empty((3, len(times)))
    for index, time in enumerate(times):
        window = poisson_range(rate * time, log_tolerance)
        if window.start >= len(masses):
            values[:, index] = by_ticks[:, -1]
        else:
            ticks = np.arange(window.start, window.stop)
            weights = np.exp(poisson_log_pmf(ticks, rate * time))
            values[:, index] = by_ticks[:, np.minimum(ticks, len(masses))] @ weights
    return AbsorptionTime(*values)


def _by_squaring(initial: Array, step: Array, ticks: Array) -> Array:
    """The state (len(ticks), n) after each mean number of `ticks` of the stochastic matrix `step`.

    All times share one ladder of squares. Rows are rescaled to sum 1 on every rung: the rounding
    of a diagonal near 1 would otherwise swamp the slow rates.
    """
    whole, fraction = np.divmod(ticks, 1.0)
    states = np.zeros((len(ticks), len(step)))
    ladder = np.zeros(step.shape)
    power = np.eye(len(step))
    for count, weight in enumerate(poisson_pmf(1.0, _SERIES_TERMS)):
        states += np.outer(np.exp(poisson_log_pmf(count, fraction)), initial @ power)
        ladder += weight * power
        power = power @ step
    while whole.any():
        ladder[ladder < 1e-305] = 0  # Subnormal numbers are slow.
        ladder /= ladder.sum(axis=1, keepdims=True)
        whole, odd = np.divmod(whole, 2.0)
        states[odd > 0] = states[odd > 0] @ ladder
        ladder = ladder @ ladder
    return states


def _without_diagonal(rates: Any) -> Any:
    if not hasattr(rates, "tocoo"):
        return square_rates(rates, "rates")
    moves = rates.tocoo().astype(float)
    moves.data[moves.row == moves.col] = 0
    if moves.shape[0] != moves.shape[1] or not (moves.data >= 0).all():
        raise ModelError("rates", "must be square, and nonnegative off the diagonal")
    return moves.tocsc()
