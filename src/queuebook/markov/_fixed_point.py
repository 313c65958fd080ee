"""Fixed points of maps between stochastic matrices, with Anderson's acceleration."""

from collections import deque
from collections.abc import Callable

import numpy as np

from queuebook._arrays import Array
from queuebook.errors import ConvergenceError
from queuebook.markov._series import stochastic

_MOST_STEPS = 5000
_CONVERGED, _NOISE = 3e-15, 1e-12  # Relative changes of an entry in one step.
_PATIENCE = 12
_NEGLIGIBLE = 1e-30
_BRISK = 0.25  # While a step shrinks the change by this factor, extrapolation would not pay.
_DEEPEST = 20


def stochastic_fixed_point(update: Callable[[Array], Array], start: Array, field: str) -> Array:
    """The stochastic X with `update`(X) = X, entry by entry. Failure is blamed on `field`.

    A small step proves little when convergence is slow, so the iteration goes on until the step
    is down to rounding.
    """
    depth = min(start.size - len(start), _DEEPEST)
    history: deque[tuple[Array, Array]] = deque(maxlen=depth + 1)
    current, best, least, stalled, brisk = start, start, np.inf, 0, True
    for count in range(_MOST_STEPS):
        image = stochastic(update(current))
        residual, scale = image - current, image + _NEGLIGIBLE
        change = np.abs(residual / scale).max()
        brisk = brisk and (count < 3 or change < _BRISK * least)
        best, least, stalled = (image, change, 0) if change < least else (best, least, stalled + 1)
        if least < _CONVERGED or (least < _NOISE and stalled > _PATIENCE):
            return best
        if stalled and stalled % (2 * _PATIENCE) == 0:
            history.clear()
        history.append((image, residual))
        current = image if brisk or len(history) == 1 else _extrapolated(history, scale)
    raise ConvergenceError(field, f"the matrix G did not converge in {_MOST_STEPS} steps")


def _extrapolated(history: deque[tuple[Array, Array]], scale: Array) -> Array:
    """The mix of past images with the least residual, held back so that it stays positive."""
    images, residuals = (np.array(part) for part in zip(*history, strict=True))
    relative = (residuals / scale).reshape(len(images), -1)
    changes = np.diff(relative, axis=0)
    norms = np.linalg.norm(changes, axis=1) + _NEGLIGIBLE
    mix = np.linalg.lstsq(changes.T / norms, relative[-1], rcond=1e-10)[0] / norms
    jump = -(mix @ np.diff(images, axis=0).reshape(len(mix), -1)).reshape(scale.shape)
    deepest = (-jump / scale).max()
    return stochastic(np.maximum(images[-1] + jump * (0.9 / max(deepest, 0.9)), 0))
