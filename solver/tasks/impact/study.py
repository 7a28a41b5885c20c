"""Closes each part of a network in turn, and loosens each bound, and ranks what comes of it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from solver.bounds import variable_of
from solver.errors import InputError, Interrupted, Poll, never
from solver.model.numbers import Limit, Number, Scale, pretty
from solver.pacing import cached_property
from solver.problems import Network, Problem
from solver.session import Session
from solver.tasks.impact.cases import Case, Goal, Limits, Outcome
from solver.tasks.impact.gains import Gains
from solver.tasks.impact.kept import Kept
from solver.tasks.impact.results import Impact, Marginal, Measure, Outage, Together
from solver.tasks.impact.searched import Searched
from solver.tasks.impact.words import Words, gain_text, harm_text
from solver.tasks.trials import Undecided
from solver.time_limits import within
from solver.unlimited import INF

SEARCH_SECONDS = 30.0
"""Without a time limit, how long all the searches may take together."""

Flows = Mapping[str, Number]
Progress = Callable[["Study", int, int], None]
"""Gets the study, how many cases are done, and how many there are."""


def impact(
    problem: Problem,
    *,
    near: Flows | None = None,
    time_limit: float | None = None,
    poll: Poll = never,
    progress: Progress | None = None,
) -> Impact:
    """Of equally good plans it starts from the nearest to `near`. An interruption ends it early."""
    if not isinstance(problem, Network):
        raise InputError("only a network has arcs to close, and this is a roster")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit is {time_limit}, but must be 0 or more seconds")
    poll = within(time_limit, poll)
    try:
        study = Study(Session.polled(problem, poll), near, poll, time_limit or SEARCH_SECONDS)
    except Interrupted:
        return Impact("unknown", "cost" if problem.cost_id else "value")
    with suppress(Interrupted):
        for done, total in study.steps():
            if progress:
                progress(study, done, total)
    return study.so_far()


class Study:
    def __init__(
        self,
        session: Session,
        near: Flows | None = None,
        poll: Poll = never,
        seconds: float = SEARCH_SECONDS,
    ) -> None:
        network, self.session = session.problem, session
        assert isinstance(network, Network)
        self.limits = limits = Limits(session)
        self._table, self._words, self._poll = limits.table, Words(limits.table), poll
        self.goal = goal_of(session)
        near = near or network.solution
        self._searched = Searched(network, limits, self.goal, seconds, poll, near)
        self._kept = None
        if session.is_plain:
            self._kept = Kept(limits, self.goal, poll, self._units(near) or _shown(session, limits))
        kept = self._kept if self._kept and self._kept.is_exact else None
        self.base = kept.base if kept else self._searched.outcome({})
        self.flows = kept.flows if kept and kept.base.short is not INF else self._searched.flows
        """The plan, or the best partial one; empty if there is none."""
        self._outages: list[tuple[tuple[Limit, ...], Outage]] = []
        self._marginals: list[Marginal] = []
        self._together: Together | None = None
        self._undecided: list[str] = []
        self._is_done = False

    def _units(self, flows: Flows) -> list[int]:
        names = self._table.variables[: self.limits.arcs] if flows else ()
        return [self._table.scale.units(flows.get(name, 0)) for name in names]

    @property
    def of(self) -> Measure:
        if self.base and self.base.short:
            return "short"
        return "cost" if self.goal == "cost" else "value"

    @cached_property
    def _plan(self) -> Flows:
        is_finite = self.flows and self.base and self.base.value is not None
        return self._table.plan("any", self.flows).flows() if is_finite else {}

    def so_far(self) -> Impact:
        if (base := self.base) is None:
            return Impact("unknown", self.of)
        return Impact(
            "conflict" if base.short else "solved",
            self.of,
            *self._numbers(base),
            outages=[outage for _, outage in sorted(self._outages, key=lambda pair: pair[0])],
            marginals=sorted(self._marginals, key=_worth, reverse=True),
            together=self._together,
            undecided=list(self._undecided),
            complete=self._is_done and not self._undecided,
            plan=self._plan,
        )

    def steps(self) -> Iterator[tuple[int, int]]:
        """Does the work a case at a time, and yields how many are done and how many there are."""
        if self.base is None:
            return
        kept = self._kept if self._kept and self._kept.is_concave else None
        gains = Gains(self.limits, self.base, self.of, self._outcome, kept)
        arcs, bounds = self.closable(), self._loosenable()
        likely = [bound for bound in bounds if not kept or kept.may_gain(bound)]
        total, table = len(arcs) + len(likely), self._table
        for done, arc in enumerate(arcs, 1):
            try:
                self.close(arc)
            except Undecided:
                self._undecided.append(table.variables[arc])
            yield done, total
        unsettled = len(self._undecided)
        for done, bound in enumerate(likely, len(arcs) + 1):
            try:
                self._loosen(gains, bound)
            except Undecided:
                self._undecided.append(table.bound_id(bound))
            yield done, total
        if bounds and not self._marginals and len(self._undecided) == unsettled:
            try:
                self._combine(gains, bounds)
            except Undecided:
                return
        self._is_done = True

    def _outcome(self, case: Case) -> Outcome:
        self._poll()
        kept = self._kept.outcome(case) if self._kept else None
        if kept and self._kept and not self._kept.is_exact:  # it moved from no plan on show
            kept = kept._replace(moved={})
        if (found := kept or self._searched.outcome(case)) is None:
            raise Undecided
        return found

    # Outages

    def closable(self) -> list[int]:
        """Those that carry something or ought to, the busiest first."""
        limits, lowering = self.limits, self._table.lowering

        def matters(arc: int) -> bool:
            return not self.flows or any(
                self.flows[way] or limits.minimums(way, {}) for way in limits.ways(arc)
            )

        arcs = [
            arc
            for arc in range(limits.arcs)
            if matters(arc)
            and self._table.kind(arc) in ("arc", "supply", "through")
            and lowering.arcs[arc].back_of is None
        ]
        return sorted(arcs, key=self._carried, reverse=True)

    def _carried(self, arc: int) -> int:
        return sum(self.flows[way] for way in self.limits.ways(arc)) if self.flows else 0

    def close(self, arc: int) -> Outcome:
        assert self.base
        found = self._outcome(self.limits.closing(arc))
        if (rank := self._rank(found)) != (before := self._rank(self.base)):
            at = next(at for at in range(3) if rank[at] != before[at])
            measure: Measure = ("short", "value", "cost")[at]
            is_endless = isinstance(rank[at], float) or isinstance(before[at], float)
            scale = self._table.cost_scale if measure == "cost" else self._table.scale
            harm: Limit = math.inf if rank[at] > before[at] else -math.inf
            if not is_endless:
                harm = scale.number(int(rank[at] - before[at]))
            outage = self._outage(arc, found, measure, harm)
            self._outages.append(((*(-part for part in rank), arc), outage))
        return found

    def _rank(self, found: Outcome) -> tuple[int | float, ...]:
        """Greater is worse. Under ties in cost the value is not settled, so it does not count."""
        if found.short:
            return math.inf if found.short is INF else found.short, 0, 0
        if self.goal == "cost":
            return 0, 0, -math.inf if found.cost is None else found.cost
        return 0, -math.inf if found.value is None else -found.value, found.cost or 0

    def _outage(self, arc: int, found: Outcome, measure: Measure, harm: Limit) -> Outage:
        assert self.base
        table, (short, value, cost) = self._table, self._numbers(found)
        if found.short is INF:
            effect = "no plan fits, even with no minimums"
        elif measure != "short":
            effect = harm_text(measure, harm, value if measure == "value" else cost)
        else:
            effect = self._words.shortfall(found.missed) or "nothing is missing any more"
        if measure == "short" and found.short and self.base.short and not isinstance(harm, float):
            effect += f" ({pretty(harm).lstrip('-')} {'more' if harm > 0 else 'less'} than now)"
        return Outage(
            table.variables[arc],
            short,
            value,
            cost,
            self._words.closed(arc, arc in self.limits.other_way),
            effect,
            table.scale.number(self._carried(arc)) if self.flows else None,
            measure,
            harm,
            self._moved(found),
        )

    def _numbers(self, found: Outcome) -> tuple[Limit, Limit | None, Limit | None]:
        table = self._table
        if found.short:
            return math.inf if found.short is INF else table.scale.number(found.short), None, None
        value = math.inf if found.value is None else table.scale.number(found.value)
        cost = -math.inf if found.cost is None else table.cost_scale.number(found.cost)
        return 0, value, None if table.cost is None else cost

    def _moved(self, found: Outcome) -> dict[str, Number]:
        names, number = self._table.variables, self._table.scale.number
        return {names[arc]: number(rise) for arc, rise in sorted(found.moved.items())}

    # Gains

    def _loosenable(self) -> list[int]:
        assert self.base
        if self.base.short is INF or (not self.base.short and self.base.value is None):
            return []
        return list(filter(self.limits.can_loosen, range(len(self.limits.stated))))

    def _loosen(self, gains: Gains, bound: int) -> None:
        if stretch := gains.stretch(bound):
            table = self._table
            gain = (table.price_scale if self.of == "cost" else Scale()).number(stretch.gain)
            self._marginals.append(
                Marginal(
                    table.bound_id(bound),
                    gain,
                    None if stretch.steps is INF else table.scale.number(stretch.steps),
                    stretch.at_least,
                    self._words.loosen(bound, self.limits.stated[bound]),
                    gain_text(self.of, gain),
                    self._moved(stretch.first),
                    self._words.limited(variable_of(bound)),
                )
            )

    def _combine(self, gains: Gains, bounds: Sequence[int]) -> None:
        if found := gains.together(bounds, self._poll):
            (case, is_smallest), table, stated = found, self._table, self.limits.stated
            scale = table.cost_scale if self.of == "cost" else table.scale
            gain = scale.number(gains.gain(after := self._outcome(case)))
            changes = sorted(case.items(), key=lambda change: variable_of(change[0]))
            self._together = Together(
                {table.bound_id(bound): table.number(bound, limit) for bound, limit in changes},
                gain,
                is_smallest,
                tuple(self._words.loosen(bound, stated[bound], to) for bound, to in changes),
                gain_text(self.of, gain),
                self._moved(after),
            )


def goal_of(session: Session) -> Goal:
    """That of the plan on show. It stays the same in every case, so that they can be compared."""
    assert session.planner
    if session.engine.conflict:
        return "cost" if session.cost_id else "flow"
    return "cost" if session.planner.usual_goal == "cost" else "flow"


def _shown(session: Session, limits: Limits) -> list[int]:
    plan, table = session.plan(), limits.table
    names = table.variables[: limits.arcs]
    return [table.scale.units(plan.flow(name)) for name in names] if plan else []


def _worth(marginal: Marginal) -> tuple[Number, Limit]:
    return marginal.gain, math.inf if marginal.units is None else marginal.units
