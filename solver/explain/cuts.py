"""Minimal reasons within one network: violated cuts over premises, shrunk with the kept flow.

A bound is explained as the conflict that its negation would cause. Minimal here means that the
network alone has a flow once any one premise is left out; rules are not looked at.
"""

from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from solver.bounds import both, variable_of
from solver.constraints.flow import FlowWatcher
from solver.engine.facts import CROSSED, Fact, Reason
from solver.flow.flows import Flows
from solver.flow.graph import Cut
from solver.flow.residual import Residual
from solver.flow.routing import mend
from solver.flow.shrink import shrink
from solver.pacing import paced

EFFORT = 400_000
"""Edges to look at, in all, in a row of fruitless tries for one more reason."""


class Supposed(NamedTuple):
    """A limit that is taken as background."""

    bound: int
    limit: int


def violated_cuts(flow: Residual, size: Callable[[Cut], int]) -> list[Cut]:
    """For a flow that is mended as far as it goes: the least cut on each side, givers' first."""
    graph, cuts = flow.graph, []
    for starts, outward in zip(flow.imbalance(), (True, False), strict=True):
        nodes = flow.reach(starts, outward)
        pieces = graph.pieces(nodes) if len(starts) > 1 else [nodes]
        cuts.append(min((graph.cut(piece, outward) for piece in pieces), key=size))
    return cuts


def _awkwardness(flows: Flows, cut: Cut) -> tuple[int, int]:
    """Which side to name: one with neither terminal, else the source's; then the smaller."""
    return 2 * (flows.sink in cut.region) + (flows.source in cut.region), len(cut.region)


def plain_conflict(plain: FlowWatcher) -> Reason | None:
    """Why the network has no flow within its premises, if it has none. Quick, not minimal."""
    flows, facts = plain.flows, plain.facts
    if flows.crossed:
        edge = min(flows.crossed)
        return Reason(CROSSED, tuple(filter(None, facts[edge : edge + 2])))
    if not plain.net.fixed_value:
        cut = flows.violated_cut()
        if cut is None:
            return None
        if cut.edges[-1] >= flows.value:
            return plain.reason("cut", cut)
    flow, stuck = flows.support()
    if stuck is None:
        return None
    return _simplest(plain, violated_cuts(flow, partial(_size, plain.facts)))


def worst_conflict(plain: FlowWatcher) -> Reason | None:
    """The cut that fails by the most. Its nodes may lie in several separate places."""
    if plain.flows.crossed:
        return None
    flow, stuck = plain.flows.support()
    if stuck is None:
        return None
    sides = zip(flow.imbalance(), (True, False), strict=True)
    return _simplest(plain, [flow.graph.cut(flow.reach(ends, out), out) for ends, out in sides])


def _size(facts: Sequence[Fact | None], cut: Cut) -> int:
    return sum(facts[edge] is not None for edge in cut.edges)


def _simplest(plain: FlowWatcher, cuts: Iterable[Cut]) -> Reason:
    cut = min(cuts, key=lambda cut: (_size(plain.facts, cut), _awkwardness(plain.flows, cut)))
    return plain.reason("cut", cut)


def minimal_reasons(plain: FlowWatcher, supposed: Supposed | None = None) -> Iterator[Reason]:
    """Distinct minimal conflicts, a short one first. The session must not change meanwhile.

    Each further one is sought by leaving out a premise of those found (Reiter's hitting sets).
    """
    found: set[frozenset[str | None]] = set()
    todo: deque[frozenset[str | None]] = deque([frozenset()])
    queued = set(todo)
    patience = left = max(4, min(200, EFFORT // len(plain.net.bounds)))
    while todo and left:
        without = todo.popleft()
        left -= 1
        reasons = _CutSearch(plain, supposed, without).reasons()
        for reason in reasons:
            if (premises := frozenset(fact.premise for fact in reason.used)) not in found:
                found.add(premises)
                left = patience
                yield reason
        for fact in reasons[0].used[:patience] if reasons else ():
            if (more := without | {fact.premise}) not in queued:
                queued.add(more)
                todo.append(more)


class Supposing:
    """A net's premises, with some left out and one limit supposed."""

    def __init__(
        self, plain: FlowWatcher, supposed: Supposed | None, without: frozenset[str | None]
    ) -> None:
        self.plain, self.flows, self.engine = plain, plain.flows, plain.engine
        self.offset, bounds = plain.net.offset, plain.net.bounds
        self.background = list(self.engine.base[bounds.start : bounds.stop])
        self.facts = list(plain.facts)
        self.changes: dict[int, int] = {}  # the limits that differ from the session's
        if without:
            self._leave_out(without)
        self.supposed = None if supposed is None else supposed.bound - self.offset
        if supposed is not None:
            self._suppose(supposed.bound - self.offset, supposed.limit)
        self.shut = plain.net.shuts.get(supposed.bound) if supposed and supposed.limit < 0 else None
        """The other direction of a link, which the supposed flow closes."""
        if self.shut is not None:
            self._suppose(self.shut, 0)

    def _leave_out(self, without: frozenset[str | None]) -> None:
        for edge, fact in enumerate(self.facts):
            if fact and fact.premise in without:
                base = self.background[edge]
                posted = self.engine.posted[fact.bound]
                rest = (f for f in posted if f.premise not in without and f.limit < base)
                fact = self.facts[edge] = min(rest, key=lambda f: f.limit, default=None)
                self.changes[edge] = fact.limit if fact else base

    def _suppose(self, edge: int, limit: int) -> None:
        self.background[edge] = min(self.background[edge], limit)
        if limit <= self._limit(edge):
            self.changes[edge], self.facts[edge] = limit, None

    def _limit(self, edge: int) -> int:
        return self.changes.get(edge, self.flows.limit[edge])

    def facts_on(self, edges: Sequence[int]) -> list[Fact]:
        return list(filter(None, map(self.facts.__getitem__, edges)))

    def limits_of(self, fact: Fact) -> list[tuple[int, int]]:
        """All that its premise says: of both sides if it is exact, and of both ways of a link."""
        bounds = [*both(variable_of(fact.bound))]
        if (other := self.plain.net.shuts.get(bounds[0])) is not None:
            bounds += both(variable_of(other))
        facts = (f for bound in bounds for f in self.engine.posted[bound])
        return [(f.bound - self.offset, f.limit) for f in facts if f.premise == fact.premise]

    def candidates(self, facts: Iterable[Fact]) -> dict[str | None, list[tuple[int, int]]]:
        return {fact.premise: self.limits_of(fact) for fact in paced(facts)}

    def tightest(self, edge: int, premises: Container[str | None]) -> Fact | None:
        """The fact that limits an edge when only these premises hold."""
        posted, base = self.engine.posted[edge + self.offset], self.background[edge]
        facts = (f for f in posted if f.premise in premises and f.limit < base)
        return min(facts, key=lambda fact: fact.limit, default=None)


class _CutSearch(Supposing):
    """One search for minimal conflicts."""

    def reasons(self) -> list[Reason]:
        suspects = sorted({*self.flows.crossed, *(edge & ~1 for edge in self.changes)})
        for edge in suspects:
            if self._limit(edge + 1) < -self._limit(edge):
                return [self._crossed(edge, suspects)]
        flow = self._kept_flow()
        if mend(flow, self.engine.poll) is None:
            return []
        cuts = violated_cuts(flow, lambda cut: len(self.facts_on(cut.edges)))
        cuts.sort(key=lambda cut: _awkwardness(self.flows, cut))
        cuts += self._at_one_node(flow) if self.supposed is None else []
        distinct: dict[frozenset[Fact], Cut] = {}
        for cut in cuts:
            distinct.setdefault(frozenset(self.facts_on(cut.edges)), cut)
        reasons = (self._shrunk(flow, cut) for cut in distinct.values())
        return sorted(reasons, key=lambda reason: len(reason.used))

    def _at_one_node(self, flow: Residual) -> list[Cut]:
        """The simplest node that cannot balance by itself, if any.

        Mending finds the most violated cut, which may be far larger.
        """
        graph, limit = flow.graph, flow.limit
        cuts = [
            graph.cut((node,), outward)
            for outward in (True, False)
            for node, edges in enumerate(paced(graph.out))
            if sum([limit[edge ^ (not outward)] for edge in edges]) < 0
        ]
        return sorted(cuts, key=lambda cut: len(self.facts_on(cut.edges)))[:1]

    def _about_value(self) -> bool:
        return self.supposed is not None and self.supposed >= self.flows.value

    def _kept_flow(self) -> Residual:
        flows = self.flows
        if flows.crossed:  # the session has no flow to start from
            limits = [self._limit(edge) for edge in range(len(flows.limit))]
            return Residual.empty(flows.graph, limits)
        if self._about_value() and not self.plain.net.fixed_value:
            flow = flows.closed(most=self.supposed == flows.value)
        else:
            flow = flows.support()[0].copy()
        flow.set_limits(self.changes.items())
        return flow

    def _shrunk(self, kept: Residual, cut: Cut) -> Reason:
        candidates = self.candidates(self.facts_on(sorted(cut.edges)))
        short = -sum(map(self._limit, cut.edges))
        needed, flow = shrink(kept, self.background, candidates, short, self.engine.poll)
        if len(needed) == len(candidates):
            return self.plain.reason("cut", cut, self.facts_on(sorted(cut.edges)), self.shut)
        return self._certified(flow, set(needed))

    def _certified(self, flow: Residual, needed: Container[str | None]) -> Reason:
        """Any cut that `needed` violates uses all of it, as that is minimal."""
        cuts = violated_cuts(flow, lambda cut: len(cut.region))
        cut = min(cuts, key=lambda cut: _awkwardness(self.flows, cut))
        used = filter(None, (self.tightest(edge, needed) for edge in sorted(cut.edges)))
        return self.plain.reason("cut", cut, used, self.shut)

    def _crossed(self, edge: int, suspects: list[int]) -> Reason:
        """Both bounds of an arc, unless one of them, or what is supposed, fails by itself."""
        pair = self.facts_on((edge, edge + 1))
        for alone in ([], *([fact] for fact in pair)):
            limit = self.background[:]
            for e, value in self.limits_of(alone[0]) if alone else ():
                limit[e] = min(limit[e], value)
            if any(limit[e + 1] < -limit[e] for e in suspects):
                return Reason(CROSSED, alone)
            flow = Residual.empty(self.flows.graph, limit)
            if mend(flow, self.engine.poll):
                return self._certified(flow, {fact.premise for fact in alone})
        return Reason(CROSSED, pair)
