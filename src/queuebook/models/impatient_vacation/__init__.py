"""The impatient-vacation model."""

from queuebook.models.impatient_vacation.model import ImpatientVacation

__all__ = ["ImpatientVacation"]
