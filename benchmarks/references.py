"""True values for the benchmark problems, by routes that share no code with either side."""

from typing import Any

import mpmath
import numpy as np


def stationary(generator: Any) -> Any:
    """The stationary vector of a well-conditioned generator."""
    return np.linalg.solve(generator.T + 1, np.ones(len(generator)))


def _level_blocks(d0: Any, d1: Any, initial: Any, moves: Any) -> tuple[Any, ...]:
    """MAP/PH/1 as a QBD. An idle server holds the phase in which its next service will start."""
    arrival, service = np.eye(len(d0)), np.eye(len(moves))
    idle = np.kron(d0, service)
    down = np.kron(arrival, np.outer(-moves.sum(axis=1), initial))
    return np.kron(d1, service), idle, idle + np.kron(arrival, moves), down


def _levels(up: Any, idle: Any, local: Any, down: Any, top: int, invert: Any) -> list[Any]:
    """Unnormalised level vectors of a chain that loses arrivals at level `top`."""
    growth, censored = [], local + up
    for level in range(top, 0, -1):
        growth.append(up @ invert(-censored))
        censored = (local if level > 1 else idle) + growth[-1] @ down
    vectors = [invert(censored + 1).sum(axis=0)]
    for matrix in reversed(growth):
        vectors.append(vectors[-1] @ matrix)
    return vectors


def phase_type_queue(d0: Any, d1: Any, initial: Any, moves: Any, levels: int) -> Any:
    """The law of the number in MAP/PH/1, cut off at so many `levels`."""
    vectors = _levels(*_level_blocks(d0, d1, initial, moves), levels, np.linalg.inv)
    return np.sum(vectors, axis=1) / np.sum(vectors)


def erlang_2_loss(d0: Any, d1: Any, mean: float, places: int) -> float:
    """The loss probability of MAP/E2/1 with so many `places`, in 120 digits."""
    with mpmath.workdps(120):
        exact = np.vectorize(mpmath.mpf, otypes=[object])
        moves = exact(np.array([[-2.0, 2], [0, -2]])) / mean
        up, *rest = _level_blocks(exact(d0), exact(d1), np.array([1, 0]), moves)
        vectors = _levels(up, *rest, places, lambda a: np.array((mpmath.matrix(a) ** -1).tolist()))
        return float((vectors[-1] @ up).sum() / (sum(vectors) @ up).sum())


def gated_waiting_work(rates: Any, services: Any, switches: Any) -> float:
    """Sum of load times mean wait under exponential times, by the pseudo-conservation law."""
    loads, walk = rates * services, switches.sum()
    load, second_moment = loads.sum(), walk**2 + switches @ switches
    return float(
        load * (rates @ services**2) / (1 - load)
        + load * second_moment / (2 * walk)
        + walk * (load**2 + loads @ loads) / (2 * (1 - load))
    )
