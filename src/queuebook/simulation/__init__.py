"""Event simulators, written from each system's rules. They share no code with the solvers.

A module named after a model has a compiled event loop and a function `plan`, which says what to
run and how its totals give the measures. The modules with a leading underscore serve them all.
"""

from queuebook.simulation._estimate import Estimate
from queuebook.simulation._run import can_simulate, default_length, simulate_model

__all__ = ["Estimate", "can_simulate", "default_length", "simulate_model"]
