"""What an M/M/1/K router does during a random time, accurately in every entry."""

import math

import numpy as np

from queuebook._arrays import Array
from queuebook.errors import ConvergenceError
from queuebook.inputs.continuous import ContinuousDistribution
from queuebook.markov.poisson import poisson_range

_STRIDE = 32
_TOLERANCE = 1e-13
_FLOOR = 1e-305  # Subnormal numbers, just below this, are slow.
_MOST_WORK = 3e11  # Terms times matrix entries: about a minute.


class Router:
    """The queue length under background traffic alone, uniformized to a walk with matrix P."""

    def __init__(self, arrival_rate: float, service_rate: float, capacity: int) -> None:
        self._rate = arrival_rate + service_rate
        up, down = arrival_rate / self._rate, service_rate / self._rate
        self._present = n = np.arange(capacity + 1)
        weights = (up / down) ** n if up < down else (down / up) ** n[::-1]
        self._equilibrium = weights / weights.sum()

        # P is reversible, so |P^j[i, k] - equilibrium[k]| <= load^((k - i) / 2) exp(-decay j).
        self._log_load = math.log(max(up, _FLOOR) / max(down, _FLOOR))
        self._decay = math.log(math.cosh(self._log_load / 2) / math.cos(math.pi / len(n)))
        depth = capacity * abs(self._log_load) + math.log(len(n) / _TOLERANCE)
        self._mixing_steps = math.ceil(depth / self._decay)

        self._band = np.flatnonzero(np.abs(n[:, None] - n) < _STRIDE)
        self._powers = np.empty((_STRIDE, len(self._band)))
        higher, lower, power = np.minimum(n + 1, capacity), np.maximum(n - 1, 0), np.eye(len(n))
        for row in self._powers:
            row[:] = power.take(self._band)
            power = up * power[higher] + down * power[lower]
        self._leap = power

    def transitions(self, time: ContinuousDistribution) -> Array:
        """P(k packets at the end of `time` | i at its start), shape (K + 1, K + 1).

        The steps left out of the series are taken to reach equilibrium. The series is lengthened
        until the error of that is negligible against each entry.
        """
        usual = poisson_range(self._rate * time.mean, -40).stop + 2 * len(self._present)
        terms = first = self._affordable(usual)
        ticks = time.ticks(self._rate, terms)
        head = self._polynomial(ticks.pmf)
        while not self._suffices(terms, ticks.tail[-1], head):
            terms = self._affordable(2 * terms)
            ticks = time.ticks(self._rate, terms)
        if terms > first:
            head = self._polynomial(ticks.pmf)
        matrix = head + ticks.tail[-1] * self._equilibrium
        return matrix / matrix.sum(axis=1, keepdims=True)

    def _affordable(self, terms: int) -> int:
        terms = min(terms, self._mixing_steps)
        if terms * len(self._present) ** 2 > _MOST_WORK:
            raise ConvergenceError(
                "capacity", "is too large for so long a spacing at a background load so near 1"
            )
        return terms

    def _suffices(self, terms: int, rest: float, head: Array) -> bool:
        if terms == self._mixing_steps or rest < _FLOOR:
            return True
        rise = self._present - self._present[:, None]
        distance = np.minimum(rise * self._log_load / 2 - self._decay * terms, 0)
        return bool((math.log(rest) + distance <= np.log(_TOLERANCE * head + _FLOOR)).all())

    def _polynomial(self, weights: Array) -> Array:
        """The sum of weights[j] P^j, by Horner's rule in P^stride (Paterson and Stockmeyer)."""
        weights = np.trim_zeros(np.where(weights < _FLOOR, 0, weights), "b")
        total = np.zeros(self._leap.shape)
        for start in reversed(range(0, len(weights), _STRIDE)):
            part = weights[start : start + _STRIDE]
            total = _banded_product(self._leap, total)
            total.ravel()[self._band] += part @ self._powers[: len(part)]
            total[total < _FLOOR] = 0
        return total


def _banded_product(banded: Array, dense: Array) -> Array:
    """The product, given that `banded` reaches no further than the stride from its diagonal."""
    product = np.empty(dense.shape)
    for start in range(0, len(dense), _STRIDE):
        rows = slice(start, start + _STRIDE)
        reach = slice(max(start - _STRIDE, 0), start + 2 * _STRIDE)
        np.matmul(banded[rows, reach], dense[reach], out=product[rows])
    return product
