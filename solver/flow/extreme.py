"""A maximum flow and its minimum cut, kept up to date under edits.

The cut is the one nearest to `start`, and an edit touches only a few of its edges and suspects.
Each of those is one search that steers by the distance to a terminal. It either walks more or less
straight there, or runs dry in just the region that changes sides. So an edit costs about the
length of the network plus the size of the change, not the size of the network. If the searches get
long, the flow is finished in bulk and the cut is marked afresh: in a large network by a *leap* to
compiled code, which then takes less time than many paths would.
"""

from collections.abc import Container
from typing import TYPE_CHECKING

from solver.errors import Poll, never
from solver.flow import dinic
from solver.flow.graph import Cut
from solver.flow.residual import Residual
from solver.flow.routing import FEW, Stuck, route, route_in_bulk
from solver.flow.slope import Slope
from solver.flow.source_side import OUTSIDE, SourceSide
from solver.pacing import cached_property
from solver.unlimited import INF

if TYPE_CHECKING:
    from solver.flow.compiled import Compiled
    from solver.flow.layered import Layered

LEAP_FROM = 2000
"""With fewer arcs, compiled code would save next to nothing."""
EDGES_A_NODE = 100
"""Before a leap, searches may open one node for this many edges."""
BUDGETS_A_LEAP = 3
"""A leap takes at least about this many times as long as that."""
IMPORT = 50_000
"""The import of compiled code takes about as long as opening this many nodes."""


class Extreme:
    def __init__(self, flow: Residual, start: int, end: int, enough: int = INF) -> None:
        self.flow = flow  # conserved but at `start` and `end`, whose excess is the value
        self.start, self.end = start, end
        self.enough = enough  # more than this need not be sent
        self.bounded = False  # whether the last update ended at a cut
        self._side = SourceSide(flow, start)
        self._cut: Cut | None = None
        self._compiled: Compiled | Layered | None = None
        self._budget = 0  # nodes that searches may still open; none in the first update
        self._opened = 0  # by all searches so far

    @property
    def sent(self) -> int:
        return self.flow.excess.get(self.end, 0)

    def update(self, poll: Poll) -> Stuck | None:
        """Mend the flow and make it maximal; or say why no flow of any value fits."""
        self._cut = None
        stuck = self.balance(poll)
        if stuck is None:
            self.bounded = self._maximise(poll)
        if self._opened > IMPORT:
            self._compile()
        if self._compiled:  # a few straight paths are always worth trying
            self._budget = max(len(self.flow.room) // EDGES_A_NODE, 3 * self._length)
        else:
            self._budget = 4 * len(self.flow.graph.out) + 200
        return stuck

    def cut(self) -> Cut:
        """The minimum cut nearest to `start`. Only valid if `bounded`."""
        if self._cut is None:
            self._clear_suspects()
            self._cut = self._side.cut()
        return self._cut

    def far_cut(self) -> Cut:
        """The minimum cut nearest to `end`."""
        return self.flow.graph.cut(self.flow.reach([self.end], outward=False), outward=False)

    # Conservation

    def balance(self, poll: Poll) -> Stuck | None:
        """Clear the excess of every inner node. The terminals give and take freely."""
        self._side.note_changed(self.flow.touched)
        give, take = self._imbalance()
        stuck = None
        if give or take:
            self._side.expect_flow(take)
            if len(give) + len(take) <= FEW:
                stuck = self._shed(give, take, outward=True) or self._shed(take, give, False)
        if (give or take) and not stuck:
            stuck = self._balance_in_bulk(poll)
        self._clear_touched()
        return stuck

    def _imbalance(self) -> tuple[dict[int, int], dict[int, int]]:
        """That of the inner nodes."""
        give, take = self.flow.imbalance()
        for terminal in (self.start, self.end):
            give.pop(terminal, None)
            take.pop(terminal, None)
        return give, take

    def _shed(self, mine: dict[int, int], others: dict[int, int], outward: bool) -> Stuck | None:
        """Clear `mine` against `others` and the terminals, while the budget lasts.

        A node briefly tries its own side first, since a path across the cut opens it.
        """
        if not mine:
            return None
        goals = {**others, self.start: INF, self.end: INF}
        give, take = (mine, goals) if outward else (goals, mine)
        for node in list(mine):
            side = self._side.inside[node]
            for toward, barred in ((side, 1 - side), (1 - side, None)):
                while node in mine and (budget := self._budget) > 0:
                    patience = self._patience if barred is None else self._length + 4
                    found = self._search(toward, node, outward, goals, barred, patience)
                    if isinstance(found, Cut) and barred is None:
                        return Stuck(found.region, outward)
                    if not isinstance(found, list):
                        break
                    sent = dinic.deliver(self.flow, found, give, take)
                    self._look_ahead(budget - self._budget, sent, mine.get(node, 0))
        others.clear()
        others.update((n, x) for n, x in goals.items() if x is not INF)
        return None

    def _balance_in_bulk(self, poll: Poll) -> Stuck | None:
        flow, free = self.flow, {self.start: INF, self.end: INF}
        give, take = self._imbalance()
        # In one leap, excess goes back to `start`, and what is lacking comes back from `end`.
        self._leap(give | {self.end: sum(take.values())}, take | {self.start: sum(give.values())})
        give, take = self._imbalance()
        if route(flow, give, take | free, poll):
            return Stuck(flow.reach(give, outward=True), outward=True)
        give, take = self._imbalance()
        if route(flow, free, take, poll):
            return Stuck(flow.reach(take, outward=False), outward=False)
        return None

    # Maximality

    def _maximise(self, poll: Poll) -> bool:
        """One pass is enough: neither a path nor a change of sides opens another edge."""
        room, boundary = self.flow.room, self._side.boundary
        for edge in self._side.open_edges() if self.sent < self.enough else ():
            if edge in boundary and not self._augment(edge):
                return False
            if self.sent >= self.enough:
                break
            if room[edge] and edge in boundary:  # the budget has run out
                return self._maximise_in_bulk(poll)
        return self.sent < self.enough

    def _augment(self, edge: int) -> bool:
        """Send flow through an edge of the boundary, until it is full or no longer on it.

        False if there is no limit. The half of a path that still has room is used again.
        """
        flow, head, room = self.flow, self.flow.graph.head, self.flow.room.__getitem__
        side, tail, wanted = self._side, head[edge ^ 1], min(room(edge), self.enough - self.sent)
        before = onward = None
        while wanted and (budget := self._budget) > 0:
            if onward is None and (onward := self._way(head[edge], (self.end,))) is None:
                break
            if before is None and (before := self._way(tail, (self.start,))) is None:
                break
            path = [*before, edge, *onward]
            if (amount := min(wanted, *map(room, path))) is INF:
                return False
            flow.push(path, amount)
            wanted -= amount
            if not all(map(room, onward)):
                onward = None
            if all(map(room, before)):
                side.suspects.discard(tail)
            else:  # it reaches all of the path before it
                side.suspects.add(tail)
                before = None
            # An edge with no limit is likely to take about what the others of the cut carry.
            left = self.sent // len(side.boundary) if wanted is INF else wanted
            self._look_ahead(budget - self._budget, amount, left)
        self._clear_touched()
        return True

    def _maximise_in_bulk(self, poll: Poll) -> bool:
        flow, side, wanted = self.flow, self._side, self.enough - self.sent
        if wanted is INF and self.end in flow.reach([self.start], outward=True, width=INF):
            side.mark({self.start})
            return False
        side.expect_flow(())  # in case of an interruption
        if wanted > 0 and self._finish_compiled(wanted):
            return True
        wanted = self.enough - self.sent
        give, take = ({end: wanted} if wanted > 0 else {} for end in (self.start, self.end))
        stuck = route_in_bulk(flow, give, take, poll)
        side.mark(stuck.nodes if stuck else {self.start})
        self._clear_touched()
        return stuck is not None

    def _clear_suspects(self) -> None:
        head, side, reached = self.flow.graph.head, self._side, {self.start}
        for node in side.in_doubt(reached):
            if path := self._way(node, reached):
                reached.update(map(head.__getitem__, path))
            elif side.inside[node]:
                self._maximise_in_bulk(never)

    # Compiled code

    def warm_up(self) -> None:
        """Do now what the first edits would."""
        _ = self._slopes
        self._compile()

    def _compile(self) -> None:
        if self._compiled is None and len(self.flow.room) >= 2 * LEAP_FROM:
            from solver.flow.compiled import Compiled
            from solver.flow.layered import Layered

            kind = Layered if Layered.suits(self.flow, self.start) else Compiled
            self._compiled = kind(self.flow)

    def _clear_touched(self) -> None:
        if self._compiled:
            self._compiled.stale |= self.flow.touched
        self.flow.touched.clear()

    def _look_ahead(self, work: int, sent: int, left: int) -> None:
        """Leap at once if, with paths like the last, what is left would take longer than that."""
        if self._compiled and work * left > BUDGETS_A_LEAP * self._budget * sent:
            self._budget = 0

    def _leap(self, give: dict[int, int], take: dict[int, int]) -> None:
        if self._compiled:
            self._clear_touched()
            self._compiled.route(give, take)

    def _finish_compiled(self, wanted: int) -> bool:
        """Whether that ended at a cut. It is quick because it is offered little more than fits."""
        if self._compiled is None:
            return False
        room = self.flow.room.__getitem__
        offer = min(wanted, sum(map(room, self._side.boundary)) + 1)
        self._leap({self.start: offer}, {self.end: INF})
        inside, boundary = self._compiled.reached(self.start)
        if inside[self.end] or any(map(room, boundary)) or self.sent >= self.enough:
            return False
        self._side.adopt(inside, boundary)
        self._clear_touched()
        return True

    # Searches

    def _way(self, node: int, goals: Container[int]) -> list[int] | None:
        """A path on the node's own side: inside from a goal to it, outside from it to a goal.

        If there is none, the nodes that were seen change sides. If the search loses its way,
        that ends the budget.
        """
        side = self._side.inside[node]
        patience = self._patience if self._compiled else len(self._side.inside)
        found = self._search(side, node, side == OUTSIDE, goals, 1 - side, patience)
        if isinstance(found, Cut):
            self._side.move(found, 1 - side)
            return None
        if found is None:
            self._budget = 0
        return found

    def _search(
        self,
        side: int,
        origin: int,
        outward: bool,
        goals: Container[int],
        barred: int | None,
        patience: int,
    ) -> list[int] | Cut | None:
        """A search towards the terminal of `side`, which the budget pays for."""
        found, work = self._slopes[side].search(origin, outward, goals, barred, patience)
        self._budget -= work
        self._opened += work
        return found

    @property
    def _patience(self) -> int:
        """The nodes that a search may open: more, and it is clearly not walking straight."""
        return min(self._budget, 8 * self._length + 32)

    @cached_property
    def _length(self) -> int:
        return self.flow.graph.hops_from(self.start)[self.end]

    @cached_property
    def _slopes(self) -> list[Slope]:
        """For each side, the slope to its terminal."""
        return [Slope(self.flow, end, self._side.inside) for end in (self.end, self.start)]
