"""The Geom/G/1 queue with pure decrement service and multiple adaptive vacations."""

from queuebook.models.decrement_vacation.model import DecrementVacation, DecrementVacationResult

__all__ = ["DecrementVacation", "DecrementVacationResult"]
