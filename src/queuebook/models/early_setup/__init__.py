"""A BMAP/G/1 queue with vacations, an early setup and two thresholds."""

from queuebook.models.early_setup.model import EarlySetup, EarlySetupResult

__all__ = ["EarlySetup", "EarlySetupResult"]
