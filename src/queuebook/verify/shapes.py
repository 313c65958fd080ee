"""Words that sources use about curves, as predicates."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

_ROUNDING = 1e-12


def rises(values: ArrayLike) -> bool:
    """Whether the values end above their start and never fall, rounding aside."""
    y = np.asarray(values, dtype=float)
    return bool(y[-1] > y[0] and (y[1:] >= y[:-1] - _ROUNDING * np.abs(y[:-1])).all())


def falls(values: ArrayLike) -> bool:
    """Whether the values end below their start and never rise, rounding aside."""
    return rises(np.asarray(values, dtype=float)[::-1])


def rises_then_falls(values: ArrayLike) -> bool:
    """Whether the values have one peak, away from both ends."""
    y = np.asarray(values, dtype=float)
    peak = int(y.argmax())
    return rises(y[: peak + 1]) and falls(y[peak:])


def falls_then_rises(values: ArrayLike) -> bool:
    """Whether the values have one trough, away from both ends."""
    return rises_then_falls(-np.asarray(values, dtype=float))


def ends(values: ArrayLike) -> str:
    """The first and last value, as evidence: `0.123 to 0.691`."""
    y = np.asarray(values, dtype=float)
    return f"{y[0]:.5g} to {y[-1]:.5g}"


def listed(values: Iterable[float], form: str = "g") -> str:
    """All the values in this format, as evidence: `1, 2.5, 4`."""
    return ", ".join(format(value, form) for value in values)
