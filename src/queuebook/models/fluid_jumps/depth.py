"""The content's distribution below a ceiling, less its exponential modes, by Fourier series.

The transform in the depth is summed along a vertical line by the trapezoid rule. Fixed jumps leave
kinks all along the way, which defeat the usual accelerations of such sums. A smooth filter is used
instead, the sharpest kinks are taken out exactly, and the terms are doubled as long as needed.
"""

import math
from collections.abc import Iterator

import numpy as np

from queuebook._arrays import Array
from queuebook.models.fluid_jumps.modes import Modes
from queuebook.models.fluid_jumps.system import System

_PERIODS = 4  # The period, in buffer sizes.
_DAMPING = 32  # Over one period: aliasing is exp(-32), and rounding grows by exp(32 / 4).
_MOST_TERMS = 2**20
_MOST_ENTRIES = 25_000_000


def profiles(system: System, buffer: float, work: float) -> Iterator[Array]:
    """Ever better sums for the first two integrals of `System.response` over depths to `buffer`.

    Each has shape (2, m, n), and holds a term from the modes that `mode_weights` takes back.
    They end when the next would take more than `work`, in the unit of `System.cost`.
    """
    entries = len(system.filling) * len(system.net_rates)
    most = min(_MOST_TERMS, _MOST_ENTRIES / entries, work / system.cost)
    count, done, blocks = _fewest_terms(system), 0, []
    while not _resolves_ripples(system, buffer, count):
        count *= 2
    while count <= most:
        for terms in system.batches(np.arange(done, count)):
            s = _points(terms, buffer)
            blocks.append((terms, _smoothed_response(system, s)))
        sums = sum(np.tensordot(_weights(k, count, buffer), x, axes=1).real for k, x in blocks)
        yield sums + _kinks(system, buffer)
        done, count = count, 2 * count


def mode_weights(system: System, modes: Modes, buffer: float) -> Array:
    """What the modes add to `profiles`, times exp(-A `buffer`), shape (2, m, m)."""
    x = modes.points * buffer
    first, second = _damped_integrals(x)
    moment = np.where(np.abs(x) < 1, first - second, (first - np.exp(-x)) / x)
    exact = np.array([buffer * modes.function(first), buffer**2 * modes.function(moment)])

    # The resolvent comes from (A + 1 / buffer)^-1, which is modest however large the roots are.
    count, shift = _fewest_terms(system), 1 / buffer
    shifted, terms = modes.function(1 / (modes.points + shift)), np.arange(count)
    pencils = (_points(terms, buffer) + shift)[:, None, None] * shifted - np.eye(len(shifted))
    summed = np.tensordot(_weights(terms, count, buffer), np.linalg.inv(pencils), axes=1).real
    return exact - modes.decay(buffer) @ shifted @ summed


def _fewest_terms(system: System) -> int:
    return max(256, 16 * len(system.filling))


def _points(terms: Array, buffer: float) -> Array:
    """Midpoints, which keep clear of the real roots."""
    return (_DAMPING + 2j * math.pi * (terms + 0.5)) / (_PERIODS * buffer)


def _weights(terms: Array, count: int, buffer: float) -> Array:
    """(2, len(terms)) the weights of a sum of `count` terms, for the first and second integral."""
    s = _points(terms, buffer)
    turn = np.exp(2j * math.pi * (terms % _PERIODS + 0.5) / _PERIODS)
    size = np.exp(_DAMPING / _PERIODS - 36 * ((terms + 0.5) / count) ** 12)
    return 2 / (_PERIODS * buffer) * turn * size / np.array([s, s * s])


def _resolves_ripples(system: System, buffer: float, count: int) -> bool:
    """Whether ripples too fine for `count` terms die out on the way down to the floor.

    Nearly lattice jumps leave such ripples, and two sums that both miss them would agree. A state
    that is left at rate c blurs one of frequency w at the rate |c + iwr| - c.
    """
    rates = system.inside.total_rates
    sweep = math.pi * count / (_PERIODS * buffer) * np.abs(system.net_rates)
    blurring = system.shares @ (sweep**2 / (np.hypot(rates, sweep) + rates))
    return bool(blurring * buffer >= 25 * system.mean_fall)


def _fixed_jumps(system: System) -> Iterator[tuple[int, int, float, float, tuple[Array, Array]]]:
    """Row, column, height, damping and atoms of each jump from the ceiling that has atoms.

    Such a jump makes the density step by the height. The damping keeps the step's integral modest.
    """
    for law, places in system.ceiling.jumps.items():
        if atoms := law.atoms():
            for row, column in zip(*places, strict=True):
                speed = system.net_rates[column]
                height = -system.ceiling.jump_rates[row, column] / speed
                yield row, column, height, system.inside.total_rates[column] / abs(speed), atoms


def _smoothed_response(system: System, s: Array) -> Array:
    response = system.response(s)
    for row, column, height, damping, (sizes, chances) in _fixed_jumps(system):
        parts = np.array_split(s, 1 + len(s) * len(sizes) // 1_000_000)
        transform = np.concatenate([np.exp(-np.outer(x, sizes)) @ chances for x in parts])
        response[:, row, column] -= height * transform / (s + damping)
    return response


def _kinks(system: System, buffer: float) -> Array:
    """The two integrals of what `_smoothed_response` takes out."""
    kinks = np.zeros((2, len(system.filling), len(system.net_rates)))
    for row, column, height, damping, (sizes, chances) in _fixed_jumps(system):
        left = np.maximum(buffer - sizes, 0)
        first, second = _damped_integrals(damping * left)
        kinks[:, row, column] = height * np.array([left * first, left**2 * second]) @ chances
    return kinks


def _damped_integrals(x: Array) -> tuple[Array, Array]:
    """The means of exp(-xu) and of (1 - u) exp(-xu) over 0 < u < 1."""
    small = np.abs(x) < 1
    near, far = np.where(small, x, 0), np.where(small, 1, x)
    series = np.polyval([1 / math.factorial(k) for k in range(20, 1, -1)], -near)
    first = np.where(small, 1 - near * series, -np.expm1(-far) / far)
    return first, np.where(small, series, (1 - first) / far)
