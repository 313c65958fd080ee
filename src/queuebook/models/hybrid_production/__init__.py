"""A make-to-stock station that also feeds a make-to-order station."""

from queuebook.models.hybrid_production.model import HybridProduction, HybridProductionResult

__all__ = ["HybridProduction", "HybridProductionResult"]
