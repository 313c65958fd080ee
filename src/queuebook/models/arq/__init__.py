"""A slotted link with batch arrivals, a setup and automatic repeat request."""

from queuebook.models.arq.model import Arq, ArqResult

__all__ = ["Arq", "ArqResult"]
