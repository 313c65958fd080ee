"""A stream whose blocks carry redundant packets and are split over several routes."""

from queuebook.models.fec_streaming.model import FecStreaming, FecStreamingResult
from queuebook.models.fec_streaming.route import Route

__all__ = ["FecStreaming", "FecStreamingResult", "Route"]
