"""Parameters and measures of the two-rate queue."""

from typing import Annotated, Self

from pydantic import model_validator

from queuebook._fields import Positive, Probability, Real, Whole
from queuebook._record import Record
from queuebook.errors import require_stable
from queuebook.models._base import Model

_Level = Annotated[int, Whole(1, 1_000_000)]


class Costs(Record):
    """What the system costs. A negative cost is a reward."""

    waiting: Real = 0.0
    """Per waiting customer and unit time."""
    busy: Real = 0.0
    """Per unit time serving."""
    vacation: Real = 0.0
    """Per unit time on vacation."""
    balking: Real = 0.0
    """Per customer who balks."""
    idle: Real = 0.0
    """Per unit time idle after the vacation."""
    fast: Real = 0.0
    """Per unit time at the fast rate, on top of `busy`."""


class TwoRateBalking(Model):
    """M/E_k/1 queue with balking, two service rates and a single vacation.

    The rate of a stage follows the number in system at every instant, in the middle of a service
    too. One vacation starts each time the system empties.
    """

    arrival_rate: Positive
    """Poisson rate of arrivals, before balking."""
    join_probability: Probability
    """Chance that an arrival joins when others are present. One who finds nobody always joins."""
    phases: Annotated[int, Whole(1, 1000)]
    """Exponential stages in a service, k."""
    slow_phase_rate: Positive
    """Rate of one stage while at most `threshold` customers are present."""
    fast_phase_rate: Positive
    """Rate of one stage above `threshold`. It need not exceed `slow_phase_rate`."""
    vacation_rate: Positive
    """One over the mean vacation."""
    threshold: _Level
    """Largest number in system that is served at the slow rate, r."""
    costs: Costs | None = None
    """Costs of `waiting`, `busy`, `vacation`, `balking`, `idle` and `fast`; 0 where not given."""
    max_threshold: _Level = 30
    """Upper end of the search for `optimal_threshold`."""
    pmf_terms: _Level = 20
    """Length of `number_in_system_pmf`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        load = self.phases * self.join_probability * self.arrival_rate / self.fast_phase_rate
        require_stable(load, "arrival_rate", "load at the fast rate")
        return self
