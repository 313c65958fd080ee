"""An Erlang server that speeds up above a threshold, with balking and a single vacation."""

from queuebook.models.two_rate_balking.model import TwoRateBalking, TwoRateBalkingResult

__all__ = ["TwoRateBalking", "TwoRateBalkingResult"]
