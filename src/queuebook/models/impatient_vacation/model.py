"""Parameters and measures of the queue with impatient customers."""

from typing import Annotated, Self

from pydantic import model_validator

from queuebook._fields import (
    ByDepth,
    ListOf,
    NonNegative,
    Positive,
    Probability,
    Times,
    Vector,
    Whole,
)
from queuebook.errors import ModelError
from queuebook.models._base import Model

_MOST_CUSTOMERS = 5_000_000


class ImpatientVacation(Model):
    """M/M/c/N queue with balking, reneging and synchronous vacations, first come, first served.

    All servers leave when a completion empties the system, and repeat the vacation while it is
    empty. Everybody who is not in service may renege, during a vacation too.
    """

    arrival_rate: Positive
    """Poisson rate of arrivals, before balking."""
    service_rate: Positive
    """Rate of one server."""
    servers: Annotated[int, Whole(1, _MOST_CUSTOMERS)]
    """Number of servers, c."""
    capacity: Annotated[int, Whole(1, _MOST_CUSTOMERS)]
    """Most customers present, N, those in service included."""
    impatience_rate: NonNegative
    """Rate at which each waiting customer reneges."""
    vacation_rate: Positive
    """One over the mean vacation."""
    join_probability: Annotated[
        float | Vector, ByDepth(Probability, ListOf(Probability, _MOST_CUSTOMERS))
    ]
    """Chance of joining for an arrival who finds no free server at work: one number, or one for
    each of 0..capacity - 1 present. The first must be positive."""
    times: Times | None = None
    """Points at which to give `waiting_time_cdf` and `conditional_waiting_time_cdf`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.capacity < self.servers:
            raise ModelError("capacity", f"must be at least the {self.servers} servers")
        joining = self.join_probability
        if isinstance(joining, tuple) and len(joining) != self.capacity:
            reason = f"must have {self.capacity:,} entries, one for each of 0..capacity - 1 present"
            raise ModelError("join_probability", f"{reason}, not {len(joining):,}")
        if (joining[0] if isinstance(joining, tuple) else joining) == 0:
            raise ModelError("join_probability", "must be positive for an empty system")
        return self
