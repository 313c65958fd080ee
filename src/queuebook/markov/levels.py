"""Finite chains that move at most one level at a time: level-dependent QBDs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from queuebook._arrays import Array
from queuebook.errors import ModelError
from queuebook.markov.gth import occupation_times, stationary


def stationary_levels(
    up: Sequence[ArrayLike], local: Sequence[ArrayLike], down: Sequence[ArrayLike]
) -> list[Array]:
    """The stationary distribution of a block-tridiagonal chain, as one vector a level.

    With levels 0..N of any sizes, `local[n]` holds the rates within level n (its diagonal is not
    read), `up[n]` those from n to n + 1, and `down[n]` those from n + 1 to n. Every state above
    level 0 must lead down eventually. The elimination is subtraction-free.

    >>> stationary_levels(up=[[[1]]], local=[[[0]], [[0]]], down=[[[3]]])
    [array([0.75]), array([0.25])]
    """
    ups, locals_, downs = (
        [np.asarray(block, dtype=float) for block in blocks] for blocks in (up, local, down)
    )
    _check_shapes(ups, locals_, downs)
    growth = []
    censored = locals_[-1]
    for n in reversed(range(len(ups))):
        growth.append(ups[n] @ occupation_times(censored, downs[n].sum(axis=1)))
        censored = locals_[n] + growth[-1] @ downs[n]
    return propagate_levels(stationary(censored), growth[::-1])


def propagate_levels(first: Array, growth: Sequence[Array]) -> list[Array]:
    """The vectors x[0] = `first` and x[n + 1] = x[n] @ growth[n], scaled to total mass 1.

    Each level carries its own power of two, so the weights neither overflow nor lose digits.
    """
    vectors, exponents = [first], [0]
    for matrix in growth:
        vector = vectors[-1] @ matrix
        exponent = int(np.frexp(vector.max())[1])
        vectors.append(np.ldexp(vector, -exponent))
        exponents.append(exponents[-1] + exponent)
    top = max(exponents)
    levels = [np.ldexp(v, e - top) for v, e in zip(vectors, exponents, strict=True)]
    total = sum(level.sum() for level in levels)
    return [level / total for level in levels]


def _check_shapes(up: list[Array], local: list[Array], down: list[Array]) -> None:
    for name, blocks in (("up", up), ("down", down)):
        if len(blocks) != len(local) - 1:
            raise ModelError(name, "must have one block fewer than local")
        for n, block in enumerate(blocks):
            shape = (len(local[n]), len(local[n + 1]))[:: 1 if name == "up" else -1]
            if block.shape != shape or not block.min() >= 0:
                raise ModelError(f"{name}[{n}]", f"must be nonnegative and of shape {shape}")
