"""A swarm of peers that shares a file of two segments until the file is lost."""

from queuebook.models.p2p_extinction.model import P2pExtinction, P2pExtinctionResult

__all__ = ["P2pExtinction", "P2pExtinctionResult"]
