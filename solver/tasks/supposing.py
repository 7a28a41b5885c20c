"""Whether a variable can have one exact amount, where only a search can tell.

The amount becomes one more decision. A refusal is that problem's conflict. A "yes" is its best
plan, brought as near the present plan as it can come, and then verified by the checker.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from solver.bounds import lower, signed, upper, variable_of
from solver.check.plan import faults
from solver.constraints.rule_sum import sides_of
from solver.errors import InputError, Poll, never
from solver.explanation import Deferred, Explanation, Line
from solver.flow.cheapest import Cheapest
from solver.flow.residual import Residual
from solver.model.common import Decision
from solver.model.names import SUPPOSED
from solver.model.numbers import Number
from solver.network.model import Network
from solver.network.table import NetworkTable
from solver.problems import Problem
from solver.search.best import BranchAndBound
from solver.search.minimise import minimised
from solver.search.run import Run
from solver.session import Session
from solver.state import Plan
from solver.tasks.best import goal_bounds
from solver.tasks.differences import Differences, Rerouting, whole_steps
from solver.tasks.solve import why_undecided
from solver.tasks.verdict import SHORTENING, TIME_LIMIT
from solver.time_limits import TimeUp, within
from solver.unlimited import INF

IMPROVING = 2.0
"""Seconds to spend on a better plan, once there is one."""


@dataclass(frozen=True)
class Finding:
    """One of `refusal`, `plan` and `doubt` is set."""

    refusal: Explanation | None = None
    plan: Plan | None = None
    rerouting: Rerouting | None = None
    """The way from the present plan to `plan`, if there is a present one."""
    doubt: str = ""
    """Why neither is known, as a sentence."""


def suppose(
    problem: Problem,
    variable: str,
    number: Number,
    present: Plan | None = None,
    poll: Poll = never,
    time_limit: float | None = None,
) -> Finding:
    """Safe in a worker. For the total cost, the amount is a budget."""
    if not isinstance(problem, Network):
        raise InputError("only a network has amounts to ask about")
    limited = within(TIME_LIMIT if time_limit is None else time_limit, poll)
    try:
        return _Search(problem, variable, number, limited).run(present, poll)
    except TimeUp:
        return Finding(doubt="The time limit cut the search short.")


class _Search:
    def __init__(self, network: Network, variable: str, number: Number, limited: Poll) -> None:
        self.session = session = Session.polled(network, limited)
        is_cost = variable == session.cost_id
        if not is_cost:
            whole_steps(self.table, number)
        session.add_decision(Decision(SUPPOSED, variable, None if is_cost else number, number))
        self.variable, self.number = self.table.variable(variable), number

    @property
    def table(self) -> NetworkTable:
        assert isinstance(self.session.encoding, NetworkTable)
        return self.session.encoding

    def run(self, present: Plan | None, poll: Poll) -> Finding:
        session, table = self.session, self.table
        problem, goal = session.problem, present.goal if present else "any"
        goals = goal_bounds(session, goal) if goal == "cost" or goal == "flow" else []
        outer = {bound: session.engine.limit[bound] for bound in goals}
        first = Run(session, hint=present.flows() if present else None)
        if (values := next(first.solutions(), None)) is None:
            return self._refused(first, poll)
        after, is_best = self._best(first, values, outer)
        after, way = after[: table.value + 1], None
        if present is not None:
            before = [table.scale.units(present.flow(v)) for v in table.variables[: len(after)]]
            after = self._nearest(before, after, goal == "flow", poll)
            differences = Differences(table, self.variable, goal, before)
            way = differences.answer(self.number, differences.told(after))
            if way.changes and not is_best:
                because = "That is one way. It is not proven to be the best."
                way = replace(way, wording=replace(way.wording, because=because))
        plan = table.plan(goal if is_best else "any", after)
        assert isinstance(problem, Network)
        if fault := next(faults(problem, plan.flows()), None):
            raise AssertionError(f"the search's plan is no solution: {fault}")
        return Finding(plan=plan, rerouting=way)

    def _refused(self, run: Run, poll: Poll) -> Finding:
        run.close()
        if (why := run.conflict()) is None:
            return Finding(doubt=why_undecided(run))
        if why.proof is None:
            with suppress(TimeUp):
                why = self.session.explainer.sum_of_rules() or why
        return Finding(_as_supposed(minimised(self.session.problem, why, poll, SHORTENING)))

    def _best(self, first: Run, values: list[int], outer: dict[int, int]) -> tuple[list[int], bool]:
        """The best solution found, and whether it is proven so. `outer` limits each goal."""
        engine, search = self.session.engine, BranchAndBound(first)
        engine.poll = within(IMPROVING, engine.poll)
        try:
            for bound, limit in outer.items():
                for standing in search.improve(bound, values, limit):
                    if standing.proven is not INF:  # else its leaps may be to no end
                        values = standing.values
                if standing.reached < standing.proven:
                    return values, False
        except TimeUp:
            return values, False
        return values, bool(outer)

    def _nearest(
        self, before: Sequence[int], after: Sequence[int], keeps_value: bool, poll: Poll
    ) -> list[int]:
        """`after`, less the changes that it can do without and be no worse.

        Each flow stays between its two amounts, so bounds hold by themselves. The flows of a rule
        or a link that this would break are held at `after`.
        """
        table, arcs = self.table, range(len(after))
        rows = [side.row for side in sides_of(self.session.model.rule_constraints)]
        held = {self.variable, *[table.value] * keeps_value}
        ways = [(new > old) - (new < old) for old, new in zip(before, after, strict=True)]
        weight = 1 + sum(map(abs, ways))  # a unit of cost outweighs any cycle of changes
        costs = [ways[v] + (weight * table.arc_costs[v] if table.arc_costs else 0) for v in arcs]
        while True:
            limits = [0] * (2 * len(after))
            for v in arcs:
                least, most = sorted((after[v] if v in held else before[v], after[v]))
                limits[lower(v)], limits[upper(v)] = -least, most
            nearest = Cheapest(Residual.empty(table.lowering.graph, limits), costs)
            nearest.mend(poll)
            flows, broken = nearest.flow.flows(), set[int]()
            for row in rows:
                terms = row.terms().items()
                if sum(w * signed(b, flows[variable_of(b)]) for b, w in terms) < row.least:
                    broken.update(map(variable_of, row.bounds))
            for link in table.lowering.links:
                if flows[link.forward] and flows[link.back]:
                    broken.update((link.forward, link.back))
            if broken <= held:
                return flows
            held |= broken


def _as_supposed(why: Explanation) -> Explanation:
    """The amount is part of the question, and no premise that the user could retract."""

    def own(premises: Sequence[str]) -> list[str]:
        return [premise for premise in premises if premise != SUPPOSED]

    def line(old: Line) -> Line:
        if isinstance(old.premises, Deferred):
            later = Deferred(lambda: list(map(line, old.details)))
            return replace(old, premises=Deferred(lambda: own(old.premises)), details=later)
        details = tuple(map(line, old.details))
        return replace(old, premises=tuple(own(old.premises)), details=details)

    wording = replace(why.wording, lines=tuple(map(line, why.wording.lines)))
    return replace(why, premises=own(why.premises), _wording=lambda: wording)
