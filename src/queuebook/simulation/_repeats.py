"""Experiments that are repeated from the same start until the run's length is used up."""

import math

from queuebook.simulation._system import Totals

SUMS = "events repeats repeat_events"
"""What such a loop counts: all events, the experiments that ended, and the events of those."""
_FEWEST = 100


def repeats(seen: Totals) -> float:
    """The experiments that ended, or NaN if they cannot stand for all that might be made.

    That is so when they are few, or when one that the run could not finish took much of it: the
    others would then be the short ones only.
    """
    fair = seen.repeats >= _FEWEST and seen.repeat_events >= 0.98 * seen.events
    return seen.repeats if fair else math.nan


def fewest_repeats(*experiments: Totals) -> float:
    """The `trials` of a plan: the fewest repeats of any experiment that gives an estimate."""
    return min((count for count in map(repeats, experiments) if count > 0), default=1)
