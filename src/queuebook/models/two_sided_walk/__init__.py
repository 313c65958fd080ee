"""A random walk on the half plane, whose steps change across a seam and along the floor."""

from queuebook.models.two_sided_walk.model import TwoSidedWalk, TwoSidedWalkResult

__all__ = ["TwoSidedWalk", "TwoSidedWalkResult"]
