"""The integer programs, whose variables `counts` hold the connections on each column."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queuebook._arrays import Array
from queuebook.models.qos_routing.highs import Outcome, Program
from queuebook.models.qos_routing.problem import Column, Plan, Problem
from queuebook.models.qos_routing.relaxation import Relaxation

_SCALE = 1e3  # HiGHS has absolute tolerances of 1e-6, so rows are stated in thousandths.
_TANGENTS = 24


def least_congested(
    problem: Problem,
    columns: Sequence[Column],
    bandwidths: Array,
    nodes: int,
    must_fit: bool = False,
) -> Outcome:
    """The routing of fixed bandwidths that overloads its busiest resource least."""
    members = problem.membership(columns)
    loads = problem.usage(columns) * (bandwidths @ members)
    loads = loads[loads.any(axis=1)]
    program = Program()
    program.variables("counts", problem.connections @ members, whole=True)
    program.variables("overload", [0 if must_fit else np.inf])
    program.require(problem.connections, problem.connections, counts=members)
    program.require(at_most=_SCALE, counts=_SCALE * loads, overload=-np.ones((len(loads), 1)))
    return program.maximise(nodes, overload=-np.ones(1))


def best_above(
    relaxation: Relaxation, columns: Sequence[Column], floor: float, known: list[Plan], nodes: int
) -> Outcome:
    """The best plan worth at least `floor`, with the logarithm replaced by its tangents.

    A class's bandwidth is low + rise x (high - low), with `rise` in [0, 1]. The variables
    `raised` stand for the products rise x count, which `_tie_products` makes exact.
    """
    problem, gap = relaxation.problem, relaxation.bound - floor
    low, high = relaxation.box(gap)
    members, usage = problem.membership(columns), problem.usage(columns)
    connections = problem.connections
    surcharge = relaxation.prices @ usage - relaxation.unit_prices @ members
    shares = np.maximum(usage.max(axis=0), surcharge / gap) * (low @ members)
    most = np.minimum(np.floor((1 + 1e-9) / shares), connections @ members)
    peaks = np.column_stack([usage[:, own > 0].max(axis=1) for own in members])
    usage = np.unique(usage[peaks @ (connections * high) > 1], axis=0)

    program = Program()
    program.variables("counts", most, whole=True)
    program.variables("raised", most)
    program.variables("rise", np.ones(len(low)))
    program.require(connections, connections, counts=members)
    program.require(0, 0, raised=members, rise=-np.diag(connections))
    at_low, per_rise = (_SCALE * usage * (x @ members) for x in (low, high - low))
    program.require(at_most=_SCALE, counts=at_low, raised=per_rise)
    _tie_products(program, _groups(usage, members, high > low), members, most, connections)
    _add_tangents(program, low, high, [plan.bandwidths for plan in known])
    base = problem.weights @ np.log(low)
    program.require(at_least=_SCALE * (floor - base), gain=problem.weights[None])
    outcome = program.maximise(nodes, gain=problem.weights)
    return replace(outcome, bound=base + outcome.bound / _SCALE)


def _groups(usage: Array, members: Array, varying: Array) -> Array:
    """Sets of one class's columns that use a resource alike, as rows of 0 and 1.

    Only their total counts matter. Single columns serve instead where they are fewer.
    """
    groups = [np.zeros((0, members.shape[1]))]
    for own in members[varying]:
        alike = [row == share for row in usage * own for share in np.unique(row[row > 0])]
        sets = np.unique(np.reshape(alike, (-1, len(own))), axis=0)
        sets = sets[sets.sum(axis=1) < own.sum()]
        singles = np.equal.outer(np.flatnonzero(own), np.arange(len(own)))
        groups.append(sets if len(sets) < len(singles) else singles)
    return np.vstack(groups)


def _tie_products(
    program: Program, groups: Array, members: Array, most: Array, connections: Array
) -> None:
    """Make `raised` at least rise x count in each group, through the count's binary digits."""
    from scipy import sparse

    owner = members.argmax(axis=0)[groups.argmax(axis=1)]
    lengths = np.frexp(np.minimum(groups @ most, connections[owner]))[1]
    group, power = np.nonzero(np.arange(lengths.max(initial=0)) < lengths[:, None])
    size = len(group)
    values = sparse.coo_array((2.0**power, (group, np.arange(size))), shape=(len(groups), size))
    rises, each = np.eye(len(members))[owner[group]], sparse.eye_array(size)
    program.variables("digits", np.ones(size), whole=True)
    program.variables("raised_digits", np.ones(size))
    program.require(0, 0, counts=groups, digits=-values)
    program.require(0, 0, raised=groups, raised_digits=-values)
    program.require(at_least=-1, raised_digits=each, digits=-each, rise=-rises)
    program.require(at_most=0, raised_digits=each, digits=-each)
    program.require(at_most=0, raised_digits=each, rise=-rises)


def _add_tangents(program: Program, low: Array, high: Array, exact: list[Array]) -> None:
    """Bound each class's `gain`, log(bandwidth / low), by tangents; also at the `exact` points."""
    points = np.vstack([np.geomspace(low, high, _TANGENTS), *exact])
    points = np.clip(points, np.maximum(low, 1e-6 * high), high)
    classes = np.tile(np.eye(len(low)), (len(points), 1))
    slopes, heights = (high - low) / points, np.log(points / low) + low / points - 1
    program.variables("gain", _SCALE * np.log(high / low))
    program.require(
        at_most=_SCALE * heights.ravel(),
        gain=classes,
        rise=-_SCALE * classes * slopes.reshape(-1, 1),
    )
