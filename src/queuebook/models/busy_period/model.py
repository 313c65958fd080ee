"""Parameters and measures of an interval of the M/M/1/K queue."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from queuebook._fields import Choice, Positive, Times, Whole
from queuebook.errors import ModelError
from queuebook.models._base import Model

_MOST_CUSTOMERS = 1_000_000


class BusyPeriod(Model):
    """The duration T of one interval of an M/M/1/K queue, at any load."""

    arrival_rate: Positive
    """Poisson rate of arrivals."""
    service_rate: Positive
    """One over the mean service time."""
    capacity: Annotated[int | float, Whole(1, _MOST_CUSTOMERS, infinite=True)]
    """Most customers present, K, the one in service included; `inf` for a busy period only."""
    initial_customers: Annotated[int, Whole(0, _MOST_CUSTOMERS)] = 1
    """Customers present at the start, i."""
    interval: Annotated[str, Choice("busy-period", "time-to-capacity", "regeneration-cycle")] = (
        "busy-period"
    )
    """`busy-period` lasts until the system is empty (1 <= i <= K), `time-to-capacity` until it
    holds K (0 <= i < K), and `regeneration-cycle` from one entry into state i to the next
    (0 <= i <= K). A blocked arrival is no entry."""
    times: Times | None = None
    """Points at which to give `duration_pdf`, `duration_cdf` and `duration_tail`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if math.isinf(self.capacity) and self.interval != "busy-period":
            raise ModelError("capacity", f"must be finite when interval is '{self.interval}'")
        least = 1 if self.interval == "busy-period" else 0
        most = min(self.capacity - (self.interval == "time-to-capacity"), _MOST_CUSTOMERS)
        if not least <= self.initial_customers <= most:
            reason = f"must be from {least} to {most:,} for this capacity and interval"
            raise ModelError("initial_customers", f"{reason}, not {self.initial_customers:,}")
        return self
