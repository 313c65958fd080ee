"""A fluid buffer with downward jumps, whose background chain changes at both boundaries."""

from queuebook.models.fluid_jumps.model import FluidJumps, FluidJumpsResult

__all__ = ["FluidJumps", "FluidJumpsResult"]
