"""Servers without a waiting room: M/G/K/K and GI/M/K/K."""

from queuebook.models.loss_system.model import LossSystem, LossSystemResult

__all__ = ["LossSystem", "LossSystemResult"]
