"""The least-cost flows that one network keeps: its own, and those under a few changed limits."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.bounds import opposite, upper
from solver.flow.cheapest import Cheapest
from solver.flow.flows import Flows
from solver.flow.residual import Residual
from solver.unlimited import INF

OWN = "own"


class PriceSum(NamedTuple):
    """No flow costs less than minus the sum of weight times limit, over these edges."""

    edges: list[int]
    weights: list[int]
    prices: Sequence[int]
    open_edges: bytes
    """Whether each edge had room in the flow that the prices came with."""

    @classmethod
    def of(cls, cheapest: Cheapest) -> "PriceSum":
        return cls(*cheapest.binding(), cheapest.price[:], cheapest.open_edges())

    def with_terms(self, weights: Mapping[int, int]) -> "PriceSum":
        """With terms that are left out while they add nothing: lower limits of 0."""
        known = weights.keys() & self.edges
        new = {edge: weight for edge, weight in weights.items() if edge not in known}
        return self._replace(edges=[*self.edges, *new], weights=[*self.weights, *new.values()])


@dataclass
class _Kept:
    cheapest: Cheapest
    stale: set[int]
    """The edges whose limits may differ from the network's."""
    changed: Mapping[int, int] = field(default_factory=dict)


class Priced:
    """Nothing may be asked of it while an arc of `flows` is crossed."""

    def __init__(self, flows: Flows, costs: Sequence[int]) -> None:
        self.flows, self.costs = flows, list(costs)
        self._kept: dict[Hashable, _Kept] = {}

    def set_cost(self, arc: int, cost: int) -> None:
        self.costs[arc] = cost
        for kept in self._kept.values():
            kept.cheapest.set_cost(arc, cost)
            kept.stale.add(upper(arc))

    def cheapest(self, key: Hashable = OWN, changed: Mapping[int, int] = {}) -> Cheapest | None:
        """The flow kept under `key`, mended for these limits. None if no flow fits them."""
        flows = self.flows
        for edge, limit in changed.items():
            if limit < -changed.get(opposite(edge), flows.limit[opposite(edge)]):
                return None
        if key not in self._kept:
            own = None if key == OWN else self.cheapest()
            start = own.copy() if own and own.bounded else self._empty()
            self._kept[key] = _Kept(start, flows.follow())
        kept = self._kept[key]
        if not kept.cheapest.bounded and (kept.stale or changed != kept.changed):
            kept.cheapest = self._empty()  # or what was sent round the cycle might stay there
        if edges := sorted(kept.stale | kept.changed.keys() | changed.keys()):
            kept.cheapest.set_limits((e, changed.get(e, flows.limit[e])) for e in edges)
        kept.stale.clear()
        kept.changed = changed
        return kept.cheapest if kept.cheapest.mend(flows.poll) else None

    def _empty(self) -> Cheapest:
        return Cheapest(Residual.empty(self.flows.graph, self.flows.limit), self.costs)

    def within(self, budget: int, key: Hashable = OWN, changed: Mapping[int, int] = {}) -> Cheapest:
        """As `cheapest`, where a flow fits. With no least cost, one that meets the budget."""
        while True:
            cheapest = self.cheapest(key, changed)
            assert cheapest
            if cheapest.bounded or cheapest.total <= budget:
                return cheapest
            cheapest.headroom += cheapest.total - budget
            cheapest.set_limits(())

    def furthest(
        self, key: Hashable, edge: int, top: int, budget: int, shut: int | None = None
    ) -> tuple[int, PriceSum | None]:
        """The greatest signed flow on `edge` within the budget, and why, if that is below `top`.

        Some flow must reach `top`, and some flow must meet the budget. The least cost is convex in
        this flow, so each tangent gives an upper limit, and Newton's method ends at the exact one.
        `shut` is the upper edge of a link's other direction, which any flow here closes.
        """
        own, why = self.cheapest(), None
        assert own
        back, limits = opposite(edge), self.flows.limit
        least = -limits[back] if shut is None else max(1, -limits[back])
        is_kept = key in self._kept and back in self._kept[key].changed
        trial = -self._kept[key].changed[back] if is_kept else own.flow.signed(edge)
        step = 1
        while top >= least:
            trial = max(least, min(trial, top))
            found = self.cheapest(key, {back: -trial} | ({} if shut is None else {shut: 0}))
            assert found
            slope = -found.reduced(back) if found.bounded else 0
            is_over = found.bounded and found.total > budget
            if slope > 0 and (reach := trial + (budget - found.total) // slope) < top:
                top, why = reach, PriceSum.of(found).with_terms({back: slope})
            elif is_over:  # with the other direction shut, the budget fails wherever this is
                return 0, PriceSum.of(found)
            if trial == top or (top is INF and trial > own.size):
                return top, why
            trial = top if slope > 0 else max(trial, found.flow.signed(edge)) + step
            step *= 8
        return max(top, 0), why
