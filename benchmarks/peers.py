"""Our public calls, validation included, against the peers on the same problems.

Each error is relative, from a reference that neither side computes. A wrong answer of ours stops
the run.
"""

import random
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import simpy
from line_solver.api.polling import polling_qsys_gated
from line_solver.api.qsys import qsys_mapg1k
from most_queue.random.map_ph import MAPParams, PHParams
from most_queue.theory.matrix.map_ph1 import MapPh1Calc
from most_queue.theory.matrix.qbd import logarithmic_reduction_g

import queuebook
from benchmarks import references
from benchmarks.measuring import against, cpu_seconds, duration, print_table
from queuebook.markov import solve_qbd

Row = tuple[str, ...]


def _row(
    problem: str, times: list[float], goal: float, errors: list[float], allowed: float = 1e-9
) -> Row:
    if not errors[0] <= allowed:
        raise SystemExit(f"{problem}: our error is {errors[0]:.2g}, above {allowed:g}")
    ratio = against(times[1] / times[0], goal)
    return problem, *map(duration, times), ratio, *(f"{error:.0e}" for error in errors)


def _error(value: Any, true: Any) -> float:
    return float(np.abs(np.subtract(value, true)).max() / np.abs(true).max())


def _solver(model: str, **parameters: Any) -> Any:
    return partial(queuebook.solve, {"model": model, "parameters": parameters})


def finite_buffer() -> Row:
    """The loss of a bursty queue with 1,000 places."""
    generator, rates = np.array([[-1.0, 1], [2, -2]]), np.array([0.5, 3])
    d0, d1 = generator - np.diag(rates), np.diag(rates)
    ours = _solver(
        "map-g-1-k",
        arrivals={"kind": "mmpp", "generator": generator, "rates": rates},
        service={"kind": "gamma", "shape": 2, "mean": 0.6},
        waiting_room=999,
    )
    theirs = partial(qsys_mapg1k, d0, d1, {"type": "gamma", "alpha": 2, "theta": 0.3}, 1000)
    true = references.erlang_2_loss(d0, d1, mean=0.6, places=1000)
    errors = [_error(x, true) for x in (ours().loss_probability, theirs()["lossProbability"])]
    times = cpu_seconds(ours, theirs, rounds=3)
    return _row("MMPP(2)/gamma/1/1000 loss; line-solver", times, 100, errors)


def phase_type_queue() -> Row:
    """The mean wait and 100 probabilities of MAP(10)/PH(10)/1 at load 0.9."""
    draws = np.random.default_rng(1)
    d0, d1, moves = draws.random((3, 10, 10))
    initial, exits = draws.dirichlet(np.ones(10)), draws.random(10)
    d0 -= np.diag((d0 + d1).sum(axis=1))
    moves -= np.diag(moves.sum(axis=1) + exits)
    rate = references.stationary(d0 + d1) @ d1.sum(axis=1)
    moves *= rate * (initial @ np.linalg.solve(-moves, np.ones(10))) / 0.9
    ours = _solver(
        "map-g-1",
        arrivals={"kind": "map", "d0": d0, "d1": d1},
        service={"kind": "phase-type", "initial": initial, "generator": moves},
        pmf_terms=100,
    )

    def theirs() -> tuple[Any, float]:
        queue = MapPh1Calc()
        queue.set_sources(MAPParams(d0, d1))
        queue.set_servers(PHParams(initial, moves))
        return queue.get_p()[:100], queue.get_w(1)[0]

    true = references.phase_type_queue(d0, d1, initial, moves, levels=400)
    wait = true[1:] @ np.arange(len(true) - 1) / rate
    answers = [(ours().number_in_system_pmf, ours().mean_waiting_time), theirs()]
    errors = [max(_error(pmf, true[:100]), _error(mean, wait)) for pmf, mean in answers]
    return _row("MAP(10)/PH(10)/1; most-queue", cpu_seconds(ours, theirs), 3, errors)


def polling() -> Row:
    """The mean waits of 40 unequal gated stations at load 0.8."""
    rates, services, switches = np.random.default_rng(2).uniform(0.5, 1.5, (3, 40))
    rates *= 0.8 / (rates @ services)
    ours = _solver(
        "polling",
        arrival_rates=rates,
        service=[{"kind": "exponential", "mean": mean} for mean in services],
        switchover=[{"kind": "exponential", "mean": mean} for mean in switches],
        routing="cyclic",
        discipline="gated",
    )
    processes = [
        [(np.array([[-rate]]), np.array([[rate]])) for rate in each]
        for each in (rates, 1 / services, 1 / switches)
    ]
    theirs = partial(polling_qsys_gated, *processes)
    true = references.gated_waiting_work(rates, services, switches)
    waits = (ours().mean_waiting_times, np.ravel(theirs()))
    errors = [_error(rates * services @ wait, true) for wait in waits]
    return _row("gated polling, 40 stations; line-solver", cpu_seconds(ours, theirs), 30, errors)


def _blocks(order: int, load: float, coupling: float = 1) -> tuple[Any, Any, Any]:
    """Dense QBD blocks. `coupling` scales the rates between two halves of the phases."""
    half = np.arange(order) < order // 2
    scale = np.where(half[:, None] == half, 1, coupling)
    up, local, down = np.random.default_rng(order).random((3, order, order)) * scale
    for _ in range(20):  # The phases' weights move a little with the scale of `up`.
        total = up + local + down
        weights = references.stationary(total - np.diag(total.sum(axis=1)))
        up = up * load * (weights @ down).sum() / (weights @ up).sum()
    return up, local - np.diag((up + local + down).sum(axis=1)), down


def _qbd(order: int, load: float, coupling: float = 1) -> Row:
    up, local, down = blocks = _blocks(order, load, coupling)

    def theirs() -> tuple[Any, Any]:
        g = logarithmic_reduction_g(*blocks)
        return g, up @ np.linalg.inv(-local - up @ g)

    def defect(g: Any, r: Any) -> float:
        residuals = (down + (local + up @ g) @ g, up + r @ (local + r @ down))
        return max(np.abs(residuals).max() / np.abs(local).max(), np.abs(g.sum(axis=1) - 1).max())

    ours = partial(solve_qbd, *blocks)
    errors = [defect(ours().g, ours().r), defect(*theirs())]
    name = f"QBD, order {order}, load {load}{', slowly mixing' * (coupling < 1)}; most-queue"
    return _row(name, cpu_seconds(ours, theirs), 2, errors)


def qbd_floor(load: float, order: int = 256) -> Row:
    """Our QBD solver against the bare LAPACK calls of as many steps of cyclic reduction."""
    up, local, down = blocks = _blocks(order, load)
    steps, wide, tall = solve_qbd(*blocks).steps, np.hstack([up, down]), np.vstack([up, down])

    def floor() -> None:
        for _ in range(steps):
            tall @ np.linalg.solve(local, wide)
        np.linalg.solve(local, down) @ np.linalg.solve(local, up)

    ours, bare = cpu_seconds(partial(solve_qbd, *blocks), floor)
    ratio = against(ours / bare, 1.3, at_most=True)
    return f"order {order}, load {load}", str(steps), duration(ours), duration(bare), ratio


def _simpy_mean_wait(customers: int) -> float:
    clock, draws, waits = simpy.Environment(), random.Random(0), []
    server = simpy.Resource(clock)

    def customer() -> Iterator[Any]:
        arrived = clock.now
        with server.request() as turn:
            yield turn
            waits.append(clock.now - arrived)
            yield clock.timeout(draws.expovariate(1))

    def source() -> Iterator[Any]:
        for _ in range(customers):
            yield clock.timeout(draws.expovariate(0.8))
            clock.process(customer())

    clock.process(source())
    clock.run()
    return sum(waits) / customers


def simulation() -> Row:
    """The time for a million customers of M/M/1 at load 0.8, whose mean wait is 4."""
    parameters = {
        "arrivals": {"kind": "poisson", "rate": 0.8},
        "service": {"kind": "exponential", "mean": 1},
    }
    lengths = 20_000_000, 100_000
    model = {"model": "map-g-1", "parameters": parameters}
    ours = partial(queuebook.simulate, model, length=lengths[0])
    theirs = partial(_simpy_mean_wait, lengths[1])
    errors = [_error(wait, 4) for wait in (ours().measures["mean_waiting_time"], theirs())]
    times = cpu_seconds(ours, theirs, rounds=3)
    times = [1e6 * time / length for time, length in zip(times, lengths, strict=True)]
    return _row("M/M/1 simulation, a million customers; SimPy", times, 200, errors, allowed=0.02)


def comparisons() -> Iterator[Row]:
    """Every problem."""
    yield finite_buffer()
    yield phase_type_queue()
    yield polling()
    for order in (8, 64, 256):
        yield _qbd(order, 0.9)
        yield _qbd(order, 0.999)
    yield _qbd(64, 0.9, coupling=1e-4)
    yield simulation()


if __name__ == "__main__":
    header = ("problem; peer", "ours", "peer", "times faster (goal)", "our error", "peer's error")
    print_table(header, comparisons())
    header = ("QBD", "steps", "ours", "bare LAPACK", "ratio (goal)")
    print_table(header, map(qbd_floor, (0.9, 0.999)))
