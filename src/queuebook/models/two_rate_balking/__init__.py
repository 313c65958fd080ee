"""The two-rate-balking model."""

from queuebook.models.two_rate_balking.model import TwoRateBalking

__all__ = ["TwoRateBalking"]
