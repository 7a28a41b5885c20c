"""The best plan where none fits: as little as possible is missing, and then it costs the least.

Beside each arc whose minimum may be missed runs an arc the other way, as wide as that minimum and
dearer than any route. What goes round the two is what is missing.
"""

from collections.abc import Sequence

from solver.bounds import both, lower, upper
from solver.flow.cheapest import Cheapest
from solver.flow.flows import Flows
from solver.flow.graph import Graph
from solver.flow.links import Link, net_flows
from solver.flow.residual import Residual


class Partial:
    """Nothing may be asked of it while an arc of `flows` is crossed."""

    def __init__(self, flows: Flows, costs: Sequence[int], soft: Sequence[int]) -> None:
        """`soft` are the arcs whose minimum may be missed."""
        self._flows, self._stale = flows, flows.follow()
        head, count = flows.graph.head, len(flows.limit) // 2
        self._relief = {arc: count + place for place, arc in enumerate(soft)}
        ends = [*zip(head[::2], head[1::2], strict=True)]
        ends += [(head[upper(arc)], head[lower(arc)]) for arc in soft]
        limits = [*flows.limit, *(x for arc in soft for x in (0, -flows.limit[lower(arc)]))]
        self._costs = list(costs or [0] * count)
        self._penalty = 0
        start = Residual.empty(Graph.of(len(flows.graph.out), ends), limits)
        self._cheapest = Cheapest(start, [*self._costs, *[0] * len(soft)], len(soft))
        self._set_penalty()

    def set_cost(self, arc: int, cost: int) -> None:
        self._costs[arc] = cost
        self._cheapest.set_cost(arc, cost)
        self._set_penalty()

    def _set_penalty(self) -> None:
        """A missing unit takes back its arc's own cost, and pays more than any cycle could save."""
        if self._penalty <= (least := sum(map(abs, self._costs))):
            self._penalty = 2 * least + 1
        for arc, relief in self._relief.items():
            if (cost := self._penalty - self._costs[arc]) != self._cheapest.cost[upper(relief)]:
                self._cheapest.set_cost(relief, cost)

    def flows(self, links: Sequence[Link]) -> list[int] | None:
        """The flow on each arc. None if other minimums cannot be met, or none is cheapest."""
        limit, cheapest = self._flows.limit, self._cheapest
        arcs = sorted({edge // 2 for edge in self._stale})
        changes = [(edge, limit[edge]) for arc in arcs for edge in both(arc)]
        changes += [(upper(self._relief[a]), -limit[lower(a)]) for a in arcs if a in self._relief]
        cheapest.set_limits(changes)
        self._stale.clear()
        if not cheapest.mend(self._flows.poll) or not cheapest.bounded:
            return None
        flows = net_flows(cheapest.flow, links)
        for arc, relief in self._relief.items():
            flows[arc] -= flows[relief]
        return flows[: len(self._costs)]
