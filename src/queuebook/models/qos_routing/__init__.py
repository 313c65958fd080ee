"""Bandwidths and paths for classes of connections, under a budget and link capacities."""

from queuebook.models.qos_routing.model import QosRouting, QosRoutingResult
from queuebook.models.qos_routing.network import Link
from queuebook.models.qos_routing.online import OnlineRouting
from queuebook.models.qos_routing.problem import ServiceClass

__all__ = ["Link", "OnlineRouting", "QosRouting", "QosRoutingResult", "ServiceClass"]
