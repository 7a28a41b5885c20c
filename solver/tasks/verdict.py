"""What is true of a network with rules, where propagation alone gives only outer bounds."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from solver.bounds import both, lower
from solver.engine.facts import PROVEN_EXACT, Fact, Reason
from solver.errors import InputError, Poll, never
from solver.explain.from_facts import explain_bound
from solver.explanation import Explanation, Wording
from solver.model.numbers import Limit
from solver.problems import Problem
from solver.search.best import BranchAndBound, Standing
from solver.search.minimise import minimised
from solver.search.run import Run
from solver.session import Session
from solver.state import Goal, Plan
from solver.tasks.endless import is_endless
from solver.time_limits import TimeUp, within
from solver.unlimited import INF

TIME_LIMIT = 10.0
SHORTENING = 1.0
"""Seconds to spend on leaving premises out of each explanation."""
_ENDLESS = "A search has found a change that keeps every bound and rule, however often it is made."


@dataclass(frozen=True)
class End:
    """One end of the range of the value, or the least cost."""

    reached: Limit
    """By some plan."""
    proven: Limit
    """No plan goes beyond it."""
    why: Explanation
    """Of `proven`."""

    @property
    def exact(self) -> bool:
        return self.reached == self.proven


@dataclass(frozen=True)
class Verdict:
    status: Literal["solved", "conflict", "unknown"] = "unknown"
    conflict: Explanation | None = None
    ends: dict[str, End] = field(default_factory=dict)
    """By bound: `value.upper`, `value.lower` and `cost.lower`, as far as the time allowed."""
    plan: Plan | None = None
    """The best found: the cheapest, unless that is to do nothing, and then the greatest."""
    plan_is_best: bool = False


def verdict(
    problem: Problem,
    poll: Poll = never,
    time_limit: float = TIME_LIMIT,
    progress: Callable[[Verdict], object] = lambda _: None,
) -> Verdict:
    """Safe in a worker. `progress` hears of each gain, and the time limit returns the last."""
    search = _Search(problem, within(time_limit, poll), progress)
    with suppress(TimeUp):
        search.run()
        search.shorten(poll)
    return search.found


class _Search:
    def __init__(self, problem: Problem, poll: Poll, progress: Callable[[Verdict], object]) -> None:
        self.problem, self.poll, self.progress, self.found = problem, poll, progress, Verdict()

    def _tell(self, **fields: object) -> None:
        self.found = replace(self.found, **fields)  # type: ignore[arg-type]
        self.progress(self.found)

    def run(self) -> None:
        session = self.session = Session.polled(self.problem, self.poll)
        table, planner = session.encoding, session.planner
        if planner is None or table.value is None:
            raise InputError("only a network has a flow value")
        least, most = both(table.value)
        cost = [] if table.cost is None else [lower(table.cost)]
        by_cost = bool(cost) and not session.conflict and not planner.nothing_is_cheapest
        goals = [*cost, most, least] if by_cost else [most, least, *cost]
        outer = {
            goal: (session.engine.limit[goal], session.explain(table.bound_id(goal)))
            for goal in goals
        }
        first = Run(session)
        if (values := next(first.solutions(), None)) is None:
            first.close()
            conflict = session.conflict or session.explainer.sum_of_rules() or first.conflict()
            self._tell(status="conflict" if conflict else "unknown", conflict=conflict)
            return
        self._tell(status="solved", plan=table.plan("any", values))
        search = BranchAndBound(first)
        for goal in goals:
            if outer[goal][0] is INF and is_endless(session, goal, values):
                self._endless(goal, outer[goal][1], values if goal == goals[0] else None)
                continue
            search.release()
            for standing in search.improve(goal, values, outer[goal][0]):
                self._record(goal, standing, outer[goal][1])
                if goal == goals[0]:
                    self._plan("cost" if by_cost else "flow", standing, by_cost or not cost)
            # A later solution may use a link the other way, and so have more room.
            if standing.proven is INF and is_endless(session, goal, standing.values):
                self._endless(goal, outer[goal][1], values if goal == goals[0] else None)
            if goal == goals[0] == most and cost and standing.reached == standing.proven:
                for cheaper in search.improve(cost[0], standing.values, outer[cost[0]][0]):
                    self._plan("flow", cheaper, True)

    def _endless(self, goal: int, outer: Explanation, instead: list[int] | None) -> None:
        """If it was the plan's goal there is no best plan, and `instead` is as good as any."""
        table = self.session.encoding
        what = "limit to the flow" if table.is_value(goal) else "least cost"
        wording = Wording(f"There is no {what}.", _ENDLESS)
        unlimited = table.number(goal, INF)
        end = End(unlimited, unlimited, replace(outer, _wording=lambda: wording))
        self._tell(ends={**self.found.ends, table.bound_id(goal): end})
        if instead is not None:
            self._tell(plan=table.plan("any", instead), plan_is_best=True)

    def _plan(self, goal: Goal, standing: Standing, is_last_goal: bool) -> None:
        is_best = is_last_goal and standing.reached == standing.proven
        self._tell(plan=self.session.encoding.plan(goal, standing.values), plan_is_best=is_best)

    def _record(self, goal: int, standing: Standing, outer: Explanation) -> None:
        table, why = self.session.encoding, outer
        if standing.proof:
            why = explain_bound(table, goal, standing.proven, standing.proof)
        end = End(table.number(goal, standing.reached), table.number(goal, standing.proven), why)
        self._tell(ends={**self.found.ends, table.bound_id(goal): end})

    def shorten(self, poll: Poll) -> None:
        if self.found.conflict:
            self._tell(conflict=minimised(self.problem, self.found.conflict, poll, SHORTENING))
        for name, end in self.found.ends.items():
            if not isinstance(end.proven, float):
                why = minimised(self.problem, end.why, poll, SHORTENING)
                why = (
                    self._as_exact(why) if end.exact and why.proof is None and why.premises else why
                )
                self._tell(ends={**self.found.ends, name: replace(end, why=why)})

    def _as_exact(self, why: Explanation) -> Explanation:
        """Without the doubt that the premises might force more: a plan reaches the bound."""
        table, ledger = self.session.encoding, self.session.ledger
        bound = table.bound(why.claim)
        assert why.value is not None
        limit, facts = (
            table.limit(bound, why.value),
            [f for p in why.premises for f in ledger.facts(p)],
        )
        if len(facts) == 1 and facts[0].bound == bound:
            return why
        fact = Fact(bound, limit, Reason(PROVEN_EXACT, facts), None, 0)
        return explain_bound(table, bound, limit, fact, why.minimal)
