"""A least-cost circulation and its prices, kept up to date under edits.

The invariant is that no edge with room has a negative reduced cost. An edit can break it only on
the arc that it touches; filling that edge restores it, and leaves excess at the arc's two ends.
The excess then moves along cheapest paths (successive shortest paths), which keeps the invariant.

For any prices, no flow costs less than the sum of reduced cost times limit over the edges whose
reduced cost is negative. Here all of those are full, so the sum is the flow's own cost.

An unlimited edge is filled to a cap above all finite limits together. If it still has a negative
reduced cost once the excess is gone, it lies on a cycle that earns without limit.
"""

from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from copy import copy
from itertools import compress
from operator import mul
from typing import TYPE_CHECKING, NamedTuple

from solver.errors import Poll
from solver.flow import phases, routing
from solver.flow.forest import Forest
from solver.flow.links import Link, cancel_round_trips
from solver.flow.residual import Residual
from solver.flow.routing import way_to
from solver.flow.shortest import Route, cheapest_by_trees, cheapest_path
from solver.pacing import paced
from solver.unlimited import INF

if TYPE_CHECKING:
    from solver.flow.adjacency import Adjacency, Array

COMPILED_FROM = 2000
"""From this many arcs, the compiled routine repays the time of its import."""
FEW_NODES = 4
SPREADS = 12
NARROW = 8
"""A search that opens more nodes than this is done with arrays."""
SMALL = 2**50
"""Arrays hold only prices below this, so that no run of paths can overflow them."""
LONG_MEND = 30_000
"""In a small network, the work after which a mend gives way to a fresh start."""
MANY_PATHS = 500
"""After this many, paths are the shortest in arcs too, which bounds how many more it takes."""


class Gain(NamedTuple):
    """What more room on one full edge would be worth."""

    each: int
    units: int
    """For at least this many units, if `each` is above 0."""


class Cheapest:
    def __init__(self, flow: Residual, costs: Sequence[int], last_resorts: int = 0) -> None:
        """`flow` is any start, and becomes this object's own. `costs` are by arc.

        The last `last_resorts` arcs are dearer than any route over the others.
        """
        self._usual = 2 * (len(costs) - last_resorts)
        self.flow = flow
        self.cost = [0] * len(flow.room)  # by edge
        self.cost[1::2], self.cost[::2] = costs, [-cost for cost in costs]
        self.price = [0] * len(flow.graph.out)
        self.total = sum(map(mul, costs, flow.flows()))
        self.capped: set[int] = set()  # unlimited edges that are held at the cap
        self.size = sum(map(abs, [limit for limit in flow.limit if limit is not INF]))
        self.headroom = 1  # by how much the cap exceeds `size`
        self._suspects = {edge for edge, cost in enumerate(paced(self.cost)) if cost < 0}
        self._full: set[int] = set()  # every edge with no room and a limit other than 0
        self._open = bytearray(len(self.cost))  # whether each edge has room
        self._forest = Forest(flow)
        self._adjacency: Adjacency | None = None
        self._cost_array: Array | None = None  # `cost` again; never changed, as copies share it
        self._is_new = True
        self._rescan()

    def copy(self) -> "Cheapest":
        twin = copy(self)
        twin.flow, twin.cost, twin.price = self.flow.copy(), self.cost[:], self.price[:]
        twin.flow.touched = set(self.flow.touched)
        twin.capped, twin._suspects = set(self.capped), set(self._suspects)
        twin._full, twin._open = set(self._full), self._open[:]
        twin._forest = Forest(twin.flow)
        twin._forest.up = self._forest.up[:]
        return twin

    def reduced(self, edge: int) -> int:
        head = self.flow.graph.head
        return self.cost[edge] + self.price[head[edge ^ 1]] - self.price[head[edge]]

    def limit(self, edge: int) -> int:
        return INF if edge in self.capped else self.flow.limit[edge]

    @property
    def bounded(self) -> bool:
        """After `mend`: whether there is a least cost."""
        return not self.capped

    # Edits. Each needs a `mend` afterwards.

    def set_limits(self, changes: Iterable[tuple[int, int]]) -> None:
        """No arc's limits may cross once all are set."""
        self._uncap()
        changes = [
            (edge, limit) for edge, limit in paced(changes) if limit != self.flow.limit[edge]
        ]
        for edge, limit in changes:
            old = self.flow.limit[edge]
            self.size += (0 if limit is INF else abs(limit)) - (0 if old is INF else abs(old))
        self._move_limits(changes)

    def set_cost(self, arc: int, cost: int) -> None:
        edge = 2 * arc + 1
        self.total += (cost - self.cost[edge]) * self.flow.signed(edge)
        self.cost[edge], self.cost[edge ^ 1] = cost, -cost
        self._suspects.update((edge, edge ^ 1))
        if self._cost_array is not None and abs(cost) * len(self.price) < SMALL:
            self._cost_array = self._cost_array.copy()
            self._cost_array[edge], self._cost_array[edge ^ 1] = cost, -cost
        else:
            self._cost_array = None

    def cancel_round_trips(self, links: Iterable[Link], costs: Sequence[int]) -> None:
        """Those that cost nothing. It needs no `mend`, but the forest must hear of it."""
        self._forest.update(cancel_round_trips(self.flow, links, costs))

    def _move_limits(self, changes: Sequence[tuple[int, int]]) -> None:
        flow = self.flow
        before = {edge | 1: flow.signed(edge | 1) for edge, _ in paced(changes)}
        flow.set_limits(changes)
        for edge, was in paced(before.items()):
            self.total += self.cost[edge] * (flow.signed(edge) - was)
            self._suspects.update((edge, edge ^ 1))

    def _uncap(self) -> None:
        if self.capped:
            self._move_limits([(edge, INF) for edge in self.capped])
            self.capped.clear()

    # Mending

    def mend(self, poll: Poll) -> bool:
        """Make the flow conserved and cheapest; False if no flow fits the limits."""
        arcs = len(self.cost) // 2
        patience = LONG_MEND if arcs < COMPILED_FROM else 0 if self._is_new else arcs
        self._is_new = False
        self._fill_suspects()
        flow = self.flow
        while flow.excess:
            poll()
            if patience <= 0:
                patience, self._is_new = INF, True  # an interruption leaves the start still to do
                self._start_afresh(poll)
                self._is_new = False
                # Path by path, it would take as many searches as nodes to learn that nothing fits.
                if len(flow.excess) > FEW_NODES and routing.mend(flow.copy(), poll) is not None:
                    return False
                continue
            give, take = flow.imbalance()
            for start in give:
                work = self._shed(start, take, poll)
                if work is None:
                    return False
                if (patience := patience - work) <= 0:
                    break
        loose = [edge for edge in self.capped if self.reduced(edge) >= 0]
        self.capped.difference_update(loose)
        flow.set_limits((edge, INF) for edge in loose)
        return True

    def _fill_suspects(self) -> None:
        flow, cap = self.flow, self.size + self.headroom
        for edge in paced(sorted(self._suspects)):
            if flow.room[edge] and self.reduced(edge) < 0:
                if flow.room[edge] is INF:
                    self.capped.add(edge)
                    flow.set_limits([(edge, max(cap, flow.signed(edge)))])
                self._push((edge,), flow.room[edge])
        self._forest.update(self._suspects)
        self._suspects.clear()

    def _shed(self, start: int, take: dict[int, int], poll: Poll) -> int | None:
        """Clear one node's excess. Gives the work that took, or None if it cannot be done."""
        flow, work = self.flow, 0
        with closing(self._routes(start, take)) as routes:
            while (left := flow.excess.get(start, 0)) > 0 and work < len(self.cost):
                poll()
                route = next(routes)
                if route.path is None:
                    return None
                end = flow.graph.head[route.path[-1]]
                rooms = map(flow.room.__getitem__, route.path)
                self._push(route.path, min(left, -flow.excess[end], *rooms))
                self._forest.update(route.path)
                if end not in flow.excess:
                    del take[end]
                edges = sum(len(flow.graph.out[flow.graph.head[edge]]) for edge in route.path)
                work += route.work + len(take) // 8 + len(route.path) // 4 + edges // 24
        return work

    def _routes(self, start: int, take: Collection[int]) -> Generator[Route, None, None]:
        """Cheapest paths, one after each push, each by the search that suits it."""
        paths, patience = 0, NARROW if len(self.cost) >= 2 * COMPILED_FROM else INF
        while True:
            paths += 1
            if len(take) > 1 or paths > MANY_PATHS:
                yield cheapest_path(self.flow, self.cost, self.price, start, take)
            elif route := cheapest_by_trees(
                self._forest, self.cost, self.price, start, min(take), patience=patience
            ):
                yield route
            else:
                yield from self._wide_routes(start, min(take))
                patience = INF

    def _wide_routes(self, start: int, end: int) -> Iterator[Route]:
        import numpy as np

        from solver.flow import adjacency, wide_search

        if self._cost_array is None:
            if max(self.cost) * len(self.price) >= SMALL:
                return
            self._cost_array = np.fromiter(paced(self.cost), np.int64)
            self._adjacency = self._adjacency or adjacency.Adjacency(self.flow.graph)
        if not -SMALL < min(self.price) <= max(self.price) < SMALL:
            return
        assert self._adjacency
        search = wide_search.WideSearch(
            self._adjacency, self._forest, self._cost_array, self._open, self.price
        )
        try:
            for _ in range(MANY_PATHS):
                self._catch_up()
                if (route := search.cheapest_path(start, end)) is None:
                    return
                yield route
        finally:
            self.price = search.price.tolist()

    def _push(self, path: Sequence[int], amount: int) -> None:
        self.flow.push(path, amount)
        self.total += amount * sum(map(self.cost.__getitem__, path))

    def _by_phases(self, empty: Residual, poll: Poll) -> None:
        """From an empty flow, for as long as each phase clears several nodes."""
        flow, before = self.flow, INF
        flow.room, flow.excess, self.price = empty.room, empty.excess, [0] * len(self.price)
        self._suspects = {edge for edge, cost in enumerate(self.cost) if cost < 0}
        self._forest = Forest(flow)
        self._fill_suspects()
        try:
            for _ in range(SPREADS):
                while flow.excess and len(flow.excess) + FEW_NODES <= before:
                    poll()
                    before = len(flow.excess)
                    phases.phase(flow, self.cost, self.price, poll)
                hubs = sorted(flow.excess, key=lambda node: -len(flow.graph.out[node]))[:2]
                if sum(phases.spread(flow, self.cost, self.price, hub) for hub in hubs) < FEW_NODES:
                    break
                before = INF
        finally:
            self._recount()

    def _recount(self) -> None:
        """After the flow has been replaced."""
        self.total = sum(map(mul, self.cost[1::2], self.flow.flows()))
        self._rescan()
        self._forest.grow()

    def _start_afresh(self, poll: Poll) -> None:
        """When much has to move. Whatever the start leaves wrong is mended afterwards."""
        self._uncap()
        flow = self.flow
        empty = Residual.empty(flow.graph, flow.limit)
        if any(phases.is_long(each, self._usual) for each in (flow, empty)):
            self._by_phases(empty, poll)
            return
        from solver.flow import compiled_cheapest

        if found := compiled_cheapest.solve(flow, self.cost, self.size + self.headroom, poll):
            flow.room, flow.excess, self.price = found.room, found.excess, found.price
            self._suspects = set(found.negative)
            self._recount()
        self._fill_suspects()

    def anchor(self, source: int, sink: int) -> None:
        """Move both terminals' prices, as far as they are free, to that of the cheapest supply.

        Where every supply and demand is exact, nothing else ties the prices to the terminals.
        """
        graph, room, ends = self.flow.graph, self.flow.room, (source, sink)
        rise, fall, wanted = INF, INF, INF
        for edge in (e for end in ends for e in graph.out[end] if graph.head[e] not in ends):
            reduced = self.reduced(edge)
            fall = min(fall, reduced) if room[edge] else fall
            rise = min(rise, -reduced) if room[edge ^ 1] else rise
            if not rise and not fall:
                return
            if edge & 1 and graph.head[edge ^ 1] == source:
                wanted = min(wanted, -reduced)
        for end in ends if wanted is not INF else ():
            self.price[end] += max(-fall, min(wanted, rise))

    # Reading, after `mend`

    def binding(self) -> tuple[list[int], list[int]]:
        """The edges whose limits make up the least cost, in order, and the weight of each.

        One whose limit is 0 adds nothing, and is listed only if it is an upper limit.
        """
        self._catch_up()
        head, cost, price = self.flow.graph.head, self.cost, self.price
        edges = sorted(self._full)
        weights = [price[head[edge]] - price[head[edge ^ 1]] - cost[edge] for edge in edges]
        binds = list(map((0).__lt__, weights))
        return list(compress(edges, binds)), list(compress(weights, binds))

    def open_edges(self) -> bytes:
        """Whether each edge has room."""
        self._catch_up()
        return bytes(self._open)

    def _rescan(self) -> None:
        room, limit = self.flow.room, self.flow.limit
        self._open = bytearray(map(bool, room))
        self._full = {e for e, left in enumerate(paced(room)) if not left and (e & 1 or limit[e])}
        self.flow.touched.clear()

    def _catch_up(self) -> None:
        room, limit = self.flow.room, self.flow.limit
        for touched in paced(self.flow.touched):
            for edge in (touched, touched ^ 1):
                self._open[edge] = bool(room[edge])
                if not room[edge] and (edge & 1 or limit[edge]):
                    self._full.add(edge)
                else:
                    self._full.discard(edge)
        self.flow.touched.clear()

    def gain(self, edge: int) -> Gain:
        """The true gain of more room on `edge`. Under ties its reduced cost overstates that."""
        head, weight = self.flow.graph.head, -self.reduced(edge)
        if weight <= 0:
            return Gain(0, 0)
        if head[edge] == head[edge ^ 1]:
            return Gain(weight, INF)
        start, end = head[edge], head[edge ^ 1]
        route = cheapest_by_trees(self._forest, self.cost, self.price, start, end, weight)
        if route is None or route.path is None:
            return Gain(0, 0)
        return Gain(weight - route.length, min(self.flow.room[each] for each in route.path))

    def closes_a_tree(self, edge: int, roots: dict[int, int]) -> bool:
        """Whether one tree holds both its ends. One more unit then gains all its reduced cost.

        Unlike `gain`, it need not walk the tree each time. `roots` is its memo, until an edit.
        """
        head, root = self.flow.graph.head, self._forest.root
        return root(head[edge], roots) == root(head[edge ^ 1], roots)

    def earning_cycle(self) -> list[int]:
        """Where there is no least cost: unlimited edges in a cycle that costs less than 0."""
        flow, first = self.flow, min(self.capped)
        head, via = flow.graph.head, {flow.graph.head[first]: -1}
        todo = list(via)
        for node in todo:
            for edge in flow.graph.out[node]:
                # An edge that carries more than it must has no positive reduced cost.
                if self.limit(edge) is INF and flow.room[edge ^ 1] and head[edge] not in via:
                    via[head[edge]] = edge
                    todo.append(head[edge])
        return [first, *way_to(head, via, head[first ^ 1])]
