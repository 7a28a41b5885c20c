"""How the least cost depends on one bound, one unit cost or the total flow.

It is piecewise linear with whole breakpoints: convex in a bound or in the flow, and concave in a
unit cost. Each solve gives a point and a tangent there. Where two tangents meet is tried next, so
there are about two solves for each breakpoint, and each is a mend of the one before.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from solver.bounds import both, is_upper, lower, opposite, upper, variable_of
from solver.errors import InputError, Poll, never
from solver.flow.cheapest import Cheapest
from solver.model.names import VALUE, bound_id, priced_variable
from solver.model.numbers import Limit, Number, Scale
from solver.problems import Network, Problem
from solver.session import Session
from solver.tasks.sensitivity import flows_alone
from solver.unlimited import INF

SECONDS, FEWEST_POINTS = 5.0, 12
"""A long network can have a breakpoint for each arc. After so long and so many, it stays rough."""


@dataclass(frozen=True)
class CostCurve:
    subject: str
    """A bound, `VARIABLE.cost`, or `value`."""
    current: Limit | None
    """The subject as it stands; None for the value where there is no plan."""
    points: list[tuple[Number, Number]]
    """(setting, least cost) at the start, at every breakpoint, and at the end if there is one.

    Empty if no setting has a least cost.
    """
    slope_before: Number | None = None
    """Before the first point, if the settings go on there."""
    slope_after: Number | None = None
    held: Number | None = None
    """The least total flow that was asked for, where the cheapest plan is to do nothing."""
    ignores_rules: bool = False
    """The problem has rules, a budget or the like, and the curve is that without."""
    is_rough: bool = False
    """It bends too often. The points lie on it, but it is not straight between them."""


class _Point(NamedTuple):
    setting: int
    cost: int
    slope: int
    is_rough: bool = False
    """Whether the curve may bend between this point and the next."""


_Solve = Callable[[int], _Point | None]


class _Span(NamedTuple):
    """Where a side has no end, its point lies past every breakpoint."""

    points: list[_Point]
    open_start: bool = False
    open_end: bool = False


def cost_curve(problem: Problem, subject: str, poll: Poll = never) -> CostCurve:
    if not isinstance(problem, Network) or problem.cost_id is None:
        raise InputError("only a network with costs has a cost to plot")
    session, ignores = flows_alone(problem, poll)
    table, plan = session.encoding, session.plan()
    held = None
    if subject != VALUE and plan and plan.goal == "flow":
        # As the plan on show delivers under the real budget.
        shown = Session.polled(problem, poll).plan() if ignores else plan
        held = (shown if shown and shown.goal == "flow" else plan).value
        session.decide(bound_id(VALUE, "lower"), held)
    current: Limit | None
    if subject == VALUE:
        current, scale, span = plan.value if plan else None, table.scale, _by_value(session)
    elif (variable := priced_variable(subject)) is not None:
        current, scale = session.unit_cost(variable), table.price_scale
        span = _by_unit_cost(session, table.variable(variable))
    else:
        current, scale = session.premise(subject).value, table.scale
        span = _by_bound(session, subject)
    curve = CostCurve(subject, current, [], held=held, ignores_rules=ignores)
    return _finished(curve, span, scale, table.scale_of(table.cost or 0))


def _finished(curve: CostCurve, span: _Span, settings: Scale, costs: Scale) -> CostCurve:
    points, slopes = span.points, Scale(costs.places - settings.places)
    if not points:
        return curve
    before = slopes.number(points[0].slope) if span.open_start else None
    after = slopes.number(points[-1].slope) if span.open_end else None
    kept = points[span.open_start : len(points) - span.open_end]
    if not kept:  # a straight line: show where it crosses the present setting, or else 0
        at = 0 if isinstance(curve.current, float) else settings.units(curve.current or 0)
        at = at if span.open_start else points[0].setting
        kept = [_Point(at, points[0].cost + (at - points[0].setting) * points[0].slope, 0)]
    is_rough = any(point.is_rough for point in points)
    shown = [(settings.number(point.setting), costs.number(point.cost)) for point in kept]
    return replace(curve, points=shown, slope_before=before, slope_after=after, is_rough=is_rough)


def _cheapest(session: Session, changed: dict[int, int]) -> Cheapest | None:
    assert session.model.costs
    found = session.model.costs.priced.cheapest("curve", changed)
    return found if found and found.bounded else None


def _past_every_bend(session: Session) -> int:
    limits = session.model.flow_constraints[0].flows.limit
    return 2 * sum(abs(limit) for limit in limits if limit is not INF) + 2


def _by_value(session: Session) -> _Span:
    assert session.encoding.value is not None
    least, most = both(session.encoding.value)
    with session.batch():
        for bound in (least, most):
            for fact in session.engine.posted[bound]:
                session.retract(str(fact.premise))
    if session.engine.conflict:
        return _Span([])

    def solve(value: int) -> _Point | None:
        found = _cheapest(session, {least: -value, most: value})
        return _Point(value, found.total, found.reduced(most)) if found else None

    top = session.engine.limit[most]
    end = min(top, _past_every_bend(session))
    return _Span(_breakpoints(solve, -session.engine.limit[least], end), open_end=top is INF)


def _by_bound(session: Session, name: str) -> _Span:
    bound = session.encoding.bound(name)
    if variable_of(bound) == session.encoding.cost:
        raise InputError("plot the cost against the total flow to see what a budget allows")
    session.set_bound(name, math.inf if is_upper(bound) else 0)
    if session.engine.conflict:
        return _Span([])
    session.refine(session.encoding.variables[variable_of(bound)])
    others = session.model.flow_constraints[0].flows.limit[bound]
    shut, reach = session.encoding.shuts.get(bound), session.engine.limit[opposite(bound)]

    def solve(setting: int) -> _Point | None:
        limit = setting if is_upper(bound) else -setting
        changed = {bound: min(limit, others)} | ({shut: 0} if shut is not None and setting else {})
        if (found := _cheapest(session, changed)) is None:
            return None
        slope = min(0, found.reduced(bound)) if limit <= others else 0
        return _Point(setting, found.total, slope if is_upper(bound) else -slope)

    far = _past_every_bend(session)
    if is_upper(bound):
        return _Span(_breakpoints(solve, -reach, far), open_end=True)
    if shut is None or not reach:
        return _Span(_breakpoints(solve, 0, min(reach, far)), open_end=reach is INF)
    # Any minimum above 0 shuts a link's other direction, so the curve starts with a jump.
    points = [*filter(None, [solve(0)]), *_breakpoints(solve, 1, min(reach, far))]
    return _Span(_without_straight_points(points), open_end=reach is INF)


def _by_unit_cost(session: Session, variable: int) -> _Span:
    table, costs = session.encoding, session.model.costs
    assert costs
    if table.about(variable).kind in ("value", "cost"):
        raise InputError(f"{table.variables[variable]} is a total, so it has no unit cost")
    if session.engine.conflict:
        return _Span([])

    def solve(cost: int) -> _Point | None:
        costs.priced.set_cost(variable, cost)
        found = _cheapest(session, {})
        return _Point(cost, found.total, found.flow.signed(upper(variable))) if found else None

    far = sum(map(abs, table.arc_costs)) + 2
    other = table.shuts.get(lower(variable))
    start = -far if other is None else -table.arc_costs[variable_of(other)]
    is_open = other is None and solve(start) is not None
    end = far
    while not is_open and start < end:  # below some cost, a cycle through it earns without limit
        middle = (start + end) // 2
        start, end = (start, middle) if solve(middle) else (middle + 1, end)
    return _Span(_breakpoints(solve, start, far), is_open, open_end=True)


def _breakpoints(solve: _Solve, start: int, end: int) -> list[_Point]:
    first, last = solve(start), solve(end)
    if first is None or last is None:
        return []
    found = {point.setting: point for point in (first, last)}
    unsure: list[tuple[int, _Point, _Point]] = []  # a heap, with the widest stretch on top

    def consider(a: _Point, b: _Point) -> None:
        run, rise = b.setting - a.setting, b.cost - a.cost
        if run > 1 and rise not in (a.slope * run, b.slope * run):
            heappush(unsure, (-run, a, b))

    consider(first, last)
    deadline = time.monotonic() + SECONDS
    while unsure and (len(found) < FEWEST_POINTS or time.monotonic() < deadline):
        _, a, b = heappop(unsure)
        run, rise = b.setting - a.setting, b.cost - a.cost
        meeting = (rise - b.slope * run) // (a.slope - b.slope)
        between = solve(a.setting + max(1, min(meeting, run - 1)))
        assert between
        found[between.setting] = between
        consider(a, between)
        consider(between, b)
    rough = {a.setting for _, a, _ in unsure}
    points = [point._replace(is_rough=point.setting in rough) for point in sorted(found.values())]
    return _without_straight_points(points)


def _without_straight_points(points: list[_Point]) -> list[_Point]:
    kept = points[:1]
    for b, c in pairwise(points[1:]):
        a = kept[-1]
        if b.is_rough or (b.cost - a.cost) * (c.setting - b.setting) != (c.cost - b.cost) * (
            b.setting - a.setting
        ):
            kept.append(b)
    return kept + points[1:][-1:]
