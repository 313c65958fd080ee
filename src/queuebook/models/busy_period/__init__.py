"""Busy periods and other first-passage times of the M/M/1/K queue."""

from queuebook.models.busy_period.model import BusyPeriod, BusyPeriodResult

__all__ = ["BusyPeriod", "BusyPeriodResult"]
