"""Solvers, simulators and a reproducible audit of 21 queueing models."""

from typing import TYPE_CHECKING

from queuebook._lazy import exports
from queuebook._version import __version__
from queuebook.errors import ConvergenceError, ModelError, ModelWarning, UnstableError

if TYPE_CHECKING:
    from queuebook._api import simulate, solve

__all__ = [
    "ConvergenceError",
    "ModelError",
    "ModelWarning",
    "UnstableError",
    "__version__",
    "simulate",
    "solve",
]
__getattr__ = exports(__name__, {"simulate": "_api", "solve": "_api"})
