"""From the modes to the measures. Each is computed twice, and kept only if the two agree."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from queuebook._arrays import Array
from queuebook.errors import ConvergenceError
from queuebook.markov.gth import stationary
from queuebook.models.fluid_jumps.depth import mode_weights, profiles
from queuebook.models.fluid_jumps.modes import Modes, estimates
from queuebook.models.fluid_jumps.system import System

_LIMITS = (
    "decay_rate",
    "prefactor",
    "full_input_prefactor",
    "unbounded_empty_probability",
    "unbounded_mean_content",
)
_FINITE = (
    "loss_rate",
    "full_input_rate",
    "loss_probability",
    "full_probability",
    "empty_probability",
    "mean_content",
)
_AIM = 1e-9
_WORST = 1e-7


def measures(
    system: System, buffers: Sequence[float] | None
) -> tuple[dict[str, Any], dict[str, str]]:
    """The measures by name, and the reasons for any that are left out."""
    with np.errstate(all="ignore"):  # A contour that misses a root gives nonsense, and is dropped.
        pair = _two_contours(system)
        other, values = (_limits(system, modes) for modes in pair)
        names, errors = list(_LIMITS), list(_gap(values, other))
        columns: list[Any] = list(values)
        if buffers is not None:
            table = np.reshape([_finite(system, pair, b) for b in buffers], (-1, 2, len(_FINITE)))
            names += _FINITE
            columns += list(table[:, 0].T)
            errors += list(table[:, 1].max(axis=0, initial=0))
    kept = {name: x for name, x, e in zip(names, columns, errors, strict=True) if e <= _WORST}
    reason = f"cannot be had to a relative error of {_WORST:g} for these parameters"
    return kept, {name: reason for name in names if name not in kept}


def _two_contours(system: System) -> tuple[Modes, Modes]:
    """The first two estimates with the same product of roots, which shows that none is missed."""
    for pair in pairwise(estimates(system)):
        if abs(np.trace(pair[0].logarithm - pair[1].logarithm)) <= _AIM:
            break
    return pair


def _gap(values: Array, other: Array) -> Array:
    """The relative differences, where numbers that underflow count as equal."""
    return np.abs(values - other) / np.maximum(values, 1e-290)


def _limits(system: System, modes: Modes) -> Array:
    """The measures that need no buffer size, in the order of `_LIMITS`."""
    integral = modes.function(1 / modes.points)
    mass = integral @ modes.shape
    empty, start = _balance(system, mass @ system.inside.generator, mass.sum(axis=1))
    rate, projector = modes.slowest
    full = start @ projector @ modes.inverse_gain
    overflow, offered = (full @ x[system.filling] for x in (system.net_rates, system.input_rates))
    return np.array([rate, overflow, offered, empty.sum(), start @ integral @ mass.sum(axis=1)])


def _finite(system: System, pair: tuple[Modes, Modes], buffer: float) -> tuple[Array, Array]:
    """The measures at one buffer size, in the order of `_FINITE`, and their relative errors."""
    other, best = (_Buffer(system, modes, buffer) for modes in pair)
    profile = np.zeros((2, *best.modes.shape.shape))
    values, error = best.measures(profile), np.zeros(len(_FINITE))
    if np.abs(best.decay).max() > 1e-40:  # Otherwise the floor sees only the modes.
        values = error = np.full(len(_FINITE), np.inf)
        for profile in profiles(system, buffer):
            previous, values = values, best.measures(profile)
            error = _gap(values, previous)
            if error.max() <= _AIM:
                break
    return values, np.maximum(error, _gap(values, other.measures(profile)))


class _Buffer:
    """A finite buffer. Its unknown is f = p `gain` exp(A b), where p is the mass at the ceiling.

    Then every exponential that is formed decays, and a tiny p keeps its relative accuracy.
    """

    def __init__(self, system: System, modes: Modes, size: float) -> None:
        self.system, self.modes, self.size = system, modes, size
        self.decay = modes.decay(size)
        self.of_modes = mode_weights(system, modes, size) @ modes.shape

    def measures(self, profile: Array) -> Array:
        system = self.system
        full = self.decay @ self.modes.inverse_gain
        inside, moment = full @ profile + self.of_modes
        flows = inside @ system.inside.generator + full @ system.ceiling.generator
        empty, start = _balance(system, flows, inside.sum(axis=1) + full.sum(axis=1))
        full = start @ full
        loss = full @ system.net_rates[system.filling]
        offered = full @ system.input_rates[system.filling]
        arriving = offered + start @ inside @ system.input_rates
        arriving += empty @ system.input_rates[system.draining]
        content = self.size * full.sum() + start @ moment.sum(axis=1)
        return np.array([loss, offered, loss / arriving, full.sum(), empty.sum(), content])


def _balance(system: System, flows: Array, masses: Array) -> tuple[Array, Array]:
    """The probabilities at 0, and the multiples f of m solutions, that balance every state.

    Solution i has the mass `masses[i]` above 0, and brings the net flow `flows[i]` into each state.
    """
    filling, draining, floor = system.filling, system.draining, system.floor.generator
    if not np.isfinite(flows).all():
        raise ConvergenceError("phase_rates", "the rates are too far apart for double precision")
    if not len(draining):
        matrix = np.column_stack([flows[:, 1:], masses])
        return np.zeros(0), np.linalg.inv(matrix)[-1]
    starts = -np.linalg.solve(flows[:, filling].T, floor[:, filling].T).T
    censored = floor[:, draining] + starts @ flows[:, draining]
    empty = stationary(np.maximum(censored, 0))
    total = 1 + empty @ starts @ masses
    return empty / total, empty @ starts / total
