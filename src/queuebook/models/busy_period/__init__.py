"""The busy-period model."""

from queuebook.models.busy_period.model import BusyPeriod

__all__ = ["BusyPeriod"]
