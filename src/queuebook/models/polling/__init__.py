"""One server that moves among stations by a Markov chain."""

from queuebook.models.polling.model import Polling, PollingResult

__all__ = ["Polling", "PollingResult"]
