"""The search for the best routing of whole connections."""

import math
from collections.abc import Sequence

import numpy as np

from queuebook._arrays import Array
from queuebook.errors import ConvergenceError
from queuebook.models.qos_routing.highs import Outcome
from queuebook.models.qos_routing.problem import Column, Plan, Problem
from queuebook.models.qos_routing.programs import best_above, least_congested
from queuebook.models.qos_routing.relaxation import Relaxation, relax

TOLERANCE = 1e-8
"""A plan this close to the bound is optimal. Values are weighted means of log bandwidths."""

_FIRST_PATHS = 20
_MOST_PATHS = 300
_QUICK_NODES = 30
_MOST_ROUNDS = 20


def optimise(problem: Problem, nodes: int, improve: bool = True) -> tuple[Plan, float] | None:
    """The best plan found and how much better one can be; `None` if there is provably none."""
    start = _columns(problem, problem.costs, _FIRST_PATHS)[0]
    relaxation = relax(problem, start)
    best = relaxation and _first_plan(relaxation, nodes)
    if relaxation is None or best is None:
        return None
    best, bound = _improve(relaxation, best, nodes) if improve else (best, relaxation.bound)
    return best, bound - best.value if bound - best.value > TOLERANCE else 0.0


def _first_plan(relaxation: Relaxation, nodes: int) -> Plan | None:
    """Try to route the relaxed bandwidths, and failing that the least ones."""
    problem, columns, wanted = relaxation.problem, relaxation.columns, relaxation.bandwidths
    plan = problem.first_fit(columns, wanted)
    if plan is None or plan.value < relaxation.bound - TOLERANCE:
        outcome = least_congested(problem, columns, wanted, _QUICK_NODES)
        plan = _better(plan, _plan(problem, columns, outcome))
    if plan is not None:
        return plan
    cheap, complete = _columns(problem, problem.costs, _MOST_PATHS)
    columns = list(dict.fromkeys(cheap + columns))
    least = np.maximum(problem.low, 1e-6 * wanted)
    outcome = least_congested(problem, columns, least, nodes, must_fit=True)
    plan = _plan(problem, columns, outcome)
    if plan is None and not (complete and outcome.finished):
        raise ConvergenceError(
            "max_nodes",
            "the search found neither a routing of the minimum bandwidths nor a proof of none",
        )
    return plan


def _improve(relaxation: Relaxation, best: Plan, nodes: int) -> tuple[Plan, float]:
    """Look for better plans until there is none or the nodes run out; also return a bound.

    Each round knows the logarithm exactly at the plans of all earlier rounds. So once the best
    routing of a round is a known one, no other can be better (Duran and Grossmann).
    """
    problem, bound, known = relaxation.problem, relaxation.bound, [best]
    for _ in range(_MOST_ROUNDS):
        gap = relaxation.bound - best.value
        if bound - best.value <= TOLERANCE:
            break
        # A connection on a dearer path than this would alone cost more than the gap.
        dearest = relaxation.unit_prices + gap / relaxation.box(gap)[0]
        prices = problem.link_prices(relaxation.prices)
        columns, complete = _columns(problem, prices, _MOST_PATHS, dearest)
        if not complete:
            columns = list(dict.fromkeys(columns + relaxation.columns))
        outcome = best_above(relaxation, columns, best.value + TOLERANCE / 2, known, nodes)
        plan = _plan(problem, columns, outcome)
        fresh = plan is not None and not any(_same(plan, other) for other in known)
        if plan is not None and fresh:
            known.append(plan)
            best = max(best, plan, key=lambda candidate: candidate.value)
        if complete:
            settled = outcome.finished and plan is not None and not fresh
            bound = min(bound, best.value if settled else max(outcome.bound, best.value))
        if not (outcome.finished and fresh):
            break
    return best, bound


def _columns(
    problem: Problem, prices: Sequence[float], most: int, dearest: Array | None = None
) -> tuple[list[Column], bool]:
    """The `most` cheapest paths of each class up to its `dearest` price, and whether that is all."""
    columns, complete = [], True
    for i, delay in enumerate(problem.max_delays):
        limit = math.inf if dearest is None else dearest[i]
        paths, every = problem.network.paths(prices, delay, most, limit)
        columns += [(i, path) for path in paths or [problem.network.cheapest(prices, delay)[1]]]
        complete &= every
    return columns, complete


def _plan(problem: Problem, columns: Sequence[Column], outcome: Outcome) -> Plan | None:
    return None if outcome.values is None else problem.plan(columns, outcome.values["counts"])


def _better(first: Plan | None, second: Plan | None) -> Plan | None:
    return max(first, second, key=lambda plan: -math.inf if plan is None else plan.value)


def _same(first: Plan, second: Plan) -> bool:
    return np.allclose(first.bandwidths, second.bandwidths, rtol=1e-9, atol=0)
