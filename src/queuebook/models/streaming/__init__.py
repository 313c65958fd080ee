"""On-demand streaming in which late requests join a multicast and catch up by unicast."""

from queuebook.models.streaming.model import Streaming, StreamingResult

__all__ = ["Streaming", "StreamingResult"]
