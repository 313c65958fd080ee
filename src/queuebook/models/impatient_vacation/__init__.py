"""Servers that go on vacation together, and customers who balk and renege."""

from queuebook.models.impatient_vacation.model import ImpatientVacation, ImpatientVacationResult

__all__ = ["ImpatientVacation", "ImpatientVacationResult"]
