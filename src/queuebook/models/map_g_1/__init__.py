"""One server with unlimited room, Markovian arrivals and general service."""

from queuebook.models.map_g_1.model import MapG1, MapG1Result

__all__ = ["MapG1", "MapG1Result"]
