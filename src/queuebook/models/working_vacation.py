"""A server that works at another rate through one vacation, then closes down and must set up."""

from typing import Annotated, Self

from pydantic import model_validator

from queuebook._fields import NonNegative, Number, Positive, Times, Whole
from queuebook.errors import require_stable
from queuebook.models._base import Model


class WorkingVacation(Model):
    """M/M/1 queue with a single working vacation and setup times, first come, first served.

    A vacation starts whenever regular service empties the system, and service goes on through it
    at its own rate. If the vacation ends with customers present, regular service resumes at once.
    Otherwise the server closes down, and the next arrival starts a setup.
    """

    arrival_rate: Positive
    """Poisson rate of arrivals, below `service_rate`."""
    service_rate: Positive
    """Rate of regular service."""
    vacation_service_rate: NonNegative
    """Rate of service during the vacation. It may exceed `service_rate`."""
    vacation_rate: Positive
    """One over the mean vacation."""
    setup_rate: Annotated[float, Number(above=0, infinite=True)]
    """One over the mean setup time; `inf` for no setup."""
    pmf_terms: Annotated[int, Whole(1, 10_000_000)] = 20
    """Length of `number_in_system_pmf`."""
    times: Times | None = None
    """Points at which to give `sojourn_time_cdf` and `sojourn_time_pdf`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_stable(self.arrival_rate / self.service_rate, "arrival_rate")
        return self
