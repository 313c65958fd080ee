"""The search for the best routing of whole connections."""

import math
from collections.abc import Sequence
from functools import cache, partial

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
_MOST_ROUNDS = 20
_FEW_ROUTINGS = 1e14  # Up to here a proof is usually a matter of seconds.
_THOROUGH_NODES = 20_000
_QUICK_NODES = 50
_NARROW_COLUMNS = 32  # A quick search among more begins with a few of them.
_WIDE_COLUMNS = 300
_MARGIN = 1e-6  # The best plan stays well inside a round's program, so HiGHS returns a solution.


def optimise(problem: Problem, nodes: int | None) -> tuple[Plan, float] | None:
    """The best plan found and how much better one can be; `None` if there is provably none."""
    start = _start(problem, nodes)
    if start is None:
        return None
    best, bound = _improve(*start, nodes)
    return best, bound - best.value if bound - best.value > TOLERANCE else 0.0


def is_feasible(problem: Problem, nodes: int | None) -> bool:
    """Whether there is any plan."""
    return _start(problem, nodes) is not None


def _start(problem: Problem, nodes: int | None) -> tuple[Relaxation, Plan] | None:
    relaxation = relax(problem, _columns(problem, problem.costs, _FIRST_PATHS)[0])
    if relaxation is None:
        return None
    plan = _rounded(relaxation) or _any_plan(relaxation, nodes or _THOROUGH_NODES)
    return None if plan is None else (relaxation, plan)


def _rounded(relaxation: Relaxation) -> Plan | None:
    """Try to route the relaxed bandwidths in whole connections."""
    problem, columns, wanted = relaxation.problem, relaxation.columns, relaxation.bandwidths
    plan = problem.first_fit(columns, wanted)
    if plan is not None and plan.value >= relaxation.bound - TOLERANCE:
        return plan
    other = _plan(problem, columns, least_congested(problem, columns, wanted, _QUICK_NODES))
    return max(filter(None, (plan, other)), key=_value, default=None)


def _any_plan(relaxation: Relaxation, nodes: int) -> Plan | None:
    """Route the least bandwidths; a class without a minimum must still get something."""
    problem = relaxation.problem
    cheap, complete = _columns(problem, problem.costs, _MOST_PATHS)
    columns = list(dict.fromkeys(cheap + relaxation.columns))
    least = np.maximum(problem.low, 1e-6 * relaxation.bandwidths)
    outcome = least_congested(problem, columns, least, nodes, must_fit=True)
    plan = _plan(problem, columns, outcome)
    if plan is None and not (complete and outcome.finished):
        raise ConvergenceError(
            "max_nodes",
            "the search found neither a routing of the minimum bandwidths nor a proof of none",
        )
    return plan


def _improve(relaxation: Relaxation, best: Plan, nodes: int | None) -> tuple[Plan, float]:
    """Look for better plans until there is none or the nodes run out; also return a bound.

    Each round knows the logarithm exactly at the plans of all earlier rounds. So once the best
    routing of a round is a known one, no other can be better (Duran and Grossmann).
    """
    bound, known, may_narrow = relaxation.bound, [best], nodes is None
    for _ in range(_MOST_ROUNDS):
        if bound - best.value <= TOLERANCE:
            break
        columns, complete = _candidates(relaxation, best, _MOST_PATHS)
        quick = nodes is None and _routings(relaxation.problem, columns) > _FEW_ROUTINGS
        narrow = quick and len(columns) > (_NARROW_COLUMNS if may_narrow else _WIDE_COLUMNS)
        if narrow and not may_narrow:
            break
        if narrow:
            columns, complete = _candidates(relaxation, best, 2)
        limit = nodes or (_QUICK_NODES if quick else _THOROUGH_NODES)
        outcome = best_above(relaxation, columns, best.value - _MARGIN, known, limit)
        plan = _plan(relaxation.problem, columns, outcome)
        if plan is None:
            break
        repeated = any(_same(plan, other) for other in known)
        known.append(plan)
        best = max(best, plan, key=_value)
        settled = outcome.finished and (repeated or outcome.bound - best.value <= TOLERANCE)
        if complete:
            bound = min(bound, best.value if settled else outcome.bound)
        if not outcome.finished or (settled and not narrow):
            break
        may_narrow &= not settled
    return best, bound


def _candidates(relaxation: Relaxation, best: Plan, most: int) -> tuple[list[Column], bool]:
    """Columns that a better plan may use, up to `most` a class, and whether those are all."""
    problem, gap = relaxation.problem, relaxation.bound - best.value
    # A connection on a dearer path than this would alone cost more than the gap.
    dearest = relaxation.unit_prices + gap / relaxation.box(gap)[0]
    columns, complete = _columns(problem, problem.link_prices(relaxation.prices), most, dearest)
    return list(dict.fromkeys([*columns, *best.counts])), complete


def _routings(problem: Problem, columns: Sequence[Column]) -> int:
    """In how many ways the connections can be spread over the columns."""
    bars = problem.membership(columns).sum(axis=1).astype(int) - 1
    return math.prod(map(math.comb, problem.connections.astype(int) + bars, bars))


def _columns(
    problem: Problem, prices: Sequence[float], most: int, dearest: Array | None = None
) -> tuple[list[Column], bool]:
    """The `most` cheapest paths of each class up to its `dearest` price, and if those are all."""
    columns, complete = [], True
    search = cache(partial(problem.network.paths, prices))
    for i, delay in enumerate(problem.max_delays):
        paths, every = search(delay, most, math.inf if dearest is None else dearest[i])
        columns += [(i, path) for path in paths or [problem.network.cheapest(prices, delay)[1]]]
        complete &= every
    return columns, complete


def _plan(problem: Problem, columns: Sequence[Column], outcome: Outcome) -> Plan | None:
    return None if outcome.values is None else problem.plan(columns, outcome.values["counts"])


def _value(plan: Plan) -> float:
    return plan.value


def _same(first: Plan, second: Plan) -> bool:
    return np.allclose(first.bandwidths, second.bandwidths, rtol=1e-9, atol=0)
