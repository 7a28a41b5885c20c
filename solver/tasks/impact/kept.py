"""Cases of a network without rules, each mended from one kept flow and then undone.

One least-cost flow ranks all three aims. Beside each arc with a minimum runs a *relief* arc the
other way, whose flow is what is missing; a unit of it is dearer than any cycle. Where the goal is
the greatest flow, a unit of value earns more than any cycle of real costs.

A budget is met by bisection on one arc, in whose flow the least cost is convex: the value, or a
*hub* arc through which all relief is free of charge.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from operator import mul

from solver.bounds import lower, upper
from solver.errors import Poll
from solver.flow.graph import Graph
from solver.flow.links import cancel_round_trips
from solver.flow.nearest import nearest
from solver.flow.residual import Residual
from solver.flow.undoable import Undoable
from solver.tasks.impact.cases import Case, Goal, Limits, Outcome, last_true
from solver.unlimited import INF


class Kept:
    def __init__(
        self, limits: Limits, goal: Goal, poll: Poll, near: Sequence[int] = (), priced: bool = True
    ) -> None:
        """Of equally good flows, it keeps the nearest to `near`. Unless `priced`, all is free."""
        self.limits, self.goal, self._poll = limits, goal, poll
        table = limits.table
        self._costs = list((priced and table.arc_costs) or [0] * limits.arcs)
        self._has_budget = priced and limits.budget({}) is not INF
        self._links = {arc: link for link in table.lowering.links for arc in link[:2]}
        self._relief: dict[int, range] = {}
        self._owner: list[int] = list(range(limits.arcs))  # for a relief arc, the arc beside it
        self._hub: int | None = None
        self.cheapest = self._build()
        self._bound_links = [arc for arc in limits.other_way if arc in self._relief]
        self.flows = [0] * limits.arcs
        self._spent = 0  # the cost of `flows`
        self.base = Outcome(0, {}, 0, 0)
        self.base, self.is_exact = self._solve({})
        """Unless `is_exact`, `base` is a plan that may not be the best."""
        if self.cheapest.bounded:
            self._settle(near)
        if self.base.short is not INF:
            self.base = self._read({})._replace(spare=self.base.spare, moved={})
        self.flows = [self._net(arc) for arc in range(limits.arcs)]
        self._spent = sum(map(mul, self._costs, self.flows))
        self.cheapest.mark()

    def _build(self) -> Undoable:
        limits, graph, costs = self.limits, self.limits.table.lowering.graph, self._costs[:]
        ends, nodes = list(zip(graph.head[::2], graph.head[1::2], strict=True)), len(graph.out)
        dearer = 1 + min(sum(map(abs, costs)), nodes * max(map(abs, costs)))
        costs[-1] -= dearer * (self.goal == "flow")
        counts = {a: n for a in range(limits.arcs) if (n := len(limits.minimums(a, {})))}
        heads = {ends[arc][1] for arc in counts}
        has_hub = self._has_budget and len(heads) == 1 and max(counts.values()) == 1
        for arc, count in counts.items():
            self._relief[arc] = range(len(ends), len(ends) + count)
            self._owner += [arc] * count
            ends += [(nodes if has_hub else ends[arc][1], ends[arc][0])] * count
            costs += [3 * dearer * (rank + 1) - costs[arc] for rank in range(count)]
        edges = [0] * (2 * len(ends))
        for edge, limit in self._edge_limits(range(limits.arcs), {}):
            edges[edge] = limit
        if has_hub:  # a way to the hub on which relief is charged, and one on which it is not
            self._hub = len(ends) + 1
            ends += [(min(heads), nodes)] * 2
            costs += [0, -3 * dearer]
            edges += [0, INF, 0, 0]
        empty = Residual.empty(Graph.of(nodes + has_hub, ends), edges)
        return Undoable(empty, costs, last_resorts=len(ends) - limits.arcs)

    def _edge_limits(self, arcs: Iterable[int], case: Case) -> Iterable[tuple[int, int]]:
        """Below the second greatest minimum, a unit misses two of them, and so on."""
        for arc in arcs:
            most = self.limits.maximum(arc, case)
            yield upper(arc), most
            if reliefs := self._relief.get(arc):
                levels = [min(least, most) for least in self.limits.minimums(arc, case)]
                levels += [0] * (len(reliefs) + 1)
                yield lower(arc), -levels[0]
                yield from ((upper(r), levels[n] - levels[n + 1]) for n, r in enumerate(reliefs))

    def _settle(self, near: Sequence[int]) -> None:
        """Only arcs of no reduced cost may differ between equally good flows."""
        cheapest = self.cheapest
        flow = cheapest.flow
        if near:
            hard = [
                flow.signed(edge) if cheapest.reduced(edge) else limit
                for edge, limit in enumerate(flow.limit)
            ]
            if self._hub is not None:  # free relief could be wasted
                hard[-2:] = flow.signed(lower(self._hub)), flow.signed(upper(self._hub))
            wanted = [max(x, -flow.limit[lower(arc)]) for arc, x in enumerate(near)]
            wanted += [wanted[arc] - near[arc] for arc in self._owner[len(near) :]]
            flow = nearest(flow.graph, hard, wanted, self._poll) or flow
        cancel_round_trips(flow, self.limits.table.lowering.links, self._costs)
        cheapest.move_to(flow.flows())

    def outcome(self, case: Case) -> Outcome | None:
        """None where only a search can tell."""
        try:
            found, is_exact = self._solve(case)
        finally:
            self.cheapest.rewind()
        return found if is_exact else None

    def cost_of(self, value: int, case: Case) -> int | None:
        """The least cost of that much flow, whatever the budget; None if it does not fit."""
        try:
            self._apply(case)
            return self._cost_of(value, case)
        finally:
            self.cheapest.rewind()

    @property
    def is_concave(self) -> bool:
        """Whether it settles every loosening, so that each further unit gains no more."""
        is_hard = self.base.short and self._has_budget and self._hub is None
        return self.is_exact and not is_hard and self.base.short is not INF

    def may_gain(self, bound: int) -> bool:
        """False only where loosening the bound surely gains nothing."""
        arc = bound >> 1
        if arc >= self.limits.arcs or arc in self.base.missed or bound in self.limits.table.shuts:
            return True
        if self._has_budget and (self.goal == "flow" or self.base.short):
            return arc == self.limits.table.value or not self.cheapest.flow.room[bound]
        return self.cheapest.reduced(bound) < 0

    def _apply(self, case: Case) -> None:
        arcs = {way for b in case if b < 2 * self.limits.arcs for way in self.limits.ways(b >> 1)}
        hub = [] if self._hub is None else [(upper(self._hub), 0)]
        self.cheapest.set_limits([*self._edge_limits(arcs, case), *hub])

    def _solve(self, case: Case) -> tuple[Outcome, bool]:
        self._apply(case)
        budget = self.limits.budget(case) if self._has_budget else INF
        if budget is not INF and self.goal == "flow":
            return self._most_within(budget, case), True
        found = self._mended(case)
        # A link whose minimum falls to 0 may run the other way, which no one flow can weigh up.
        is_exact = not (
            found.short and any(self.limits.minimums(arc, case) for arc in self._bound_links)
        )
        if found.cost is None or found.cost <= budget:
            return found, is_exact
        if self._hub is None or not is_exact:
            return found, False
        return self._least_short_within(budget, case), True

    def _mended(self, case: Case, *limits: tuple[int, int]) -> Outcome:
        if limits:
            self.cheapest.set_limits(limits)
        fits = self.cheapest.mend(self._poll)
        assert fits, "with all minimums missed, the empty flow fits"
        return self._read(case)

    def _cost_of(self, value: int, case: Case) -> int | None:
        arc = self.limits.table.value
        found = self._mended(case, (upper(arc), min(value, self.limits.maximum(arc, case))))
        return found.cost if found.value == value else None

    def _most_within(self, budget: int, case: Case) -> Outcome:
        """The goal is the greatest flow only where there are no minimums, and none costs 0."""

        @cache
        def cost(value: int) -> int | None:
            return self._cost_of(value, case)

        def fits(value: int) -> bool:
            return (total := cost(value)) is not None and total <= budget

        far = self.cheapest.size + budget + 1
        most = last_true(fits, 0, far, self.base.value or 0)
        beyond = cost(most + 1)
        found = self._mended(case, (upper(self.limits.table.value), most))
        spent = found.cost or 0
        return found._replace(spare=Fraction(budget - spent, beyond - spent)) if beyond else found

    def _least_short_within(self, budget: int, case: Case) -> Outcome:
        assert self._hub is not None
        edge, signed = upper(self._hub), self.cheapest.flow.signed
        start = sum(signed(upper(reliefs[0])) for reliefs in self._relief.values())
        most = sum(self.cheapest.flow.limit[upper(r[0])] for r in self._relief.values())

        @cache
        def cost(free: int) -> int:
            return self._mended(case, (edge, free)).cost or 0

        if cost(most) > budget:
            return Outcome(INF, {})
        too_few = last_true(lambda free: cost(free) > budget, start, most, start)
        dearer, found = cost(too_few), self._mended(case, (edge, too_few + 1))
        spent = found.cost or 0
        return found._replace(spare=Fraction(budget - spent, dearer - spent))

    def _net(self, arc: int) -> int:
        signed = self.cheapest.flow.signed
        return signed(upper(arc)) - sum(signed(upper(r)) for r in self._relief.get(arc, ()))

    def _read(self, case: Case) -> Outcome:
        """From the arcs that changed alone."""
        owner, limits = self._owner, self.limits
        arcs = {owner[arc] for arc in self.cheapest.changed_arcs() if arc < len(owner)}
        arcs.update(bound >> 1 for bound in case if bound < 2 * limits.arcs)
        flows = {arc: self._net(arc) for arc in arcs}
        for link in {self._links[arc] for arc in arcs & self._links.keys()}:
            if amount := min(map(self._net, link[:2])):
                flows |= {arc: flows.get(arc, self.flows[arc]) - amount for arc in link.round_trip}
        missed = {arc: amount for arc, amount in self.base.missed.items() if arc not in flows}
        for arc in flows.keys() & self._relief.keys():
            if amount := sum(max(0, least - flows[arc]) for least in limits.minimums(arc, case)):
                missed[arc] = amount
        moved = {arc: x - self.flows[arc] for arc, x in flows.items() if x != self.flows[arc]}
        if not self.cheapest.bounded:
            return Outcome(sum(missed.values()), missed)
        value = self.flows[-1] + moved.get(limits.table.value, 0)
        added = sum(map(mul, map(self._costs.__getitem__, moved), moved.values()))
        return Outcome(sum(missed.values()), missed, value, self._spent + added, moved)
