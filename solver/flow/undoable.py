"""A least-cost flow that goes back to a marked state, at the cost of only the arcs that changed."""

from collections.abc import Sequence

from solver.flow.cheapest import Cheapest
from solver.flow.residual import Residual


class Undoable(Cheapest):
    """Between `mark` and `rewind`, limits may change but costs may not."""

    def __init__(self, flow: Residual, costs: Sequence[int], last_resorts: int = 0) -> None:
        self._dirty: set[int] = set()
        super().__init__(flow, costs, last_resorts)
        self._marked: Cheapest | None = None

    def move_to(self, flows: Sequence[int]) -> None:
        """Take another flow that is just as cheap, so that the prices still hold."""
        flow = self.flow
        flow.room[::2] = [limit + x for limit, x in zip(flow.limit[::2], flows, strict=True)]
        flow.room[1::2] = [limit - x for limit, x in zip(flow.limit[1::2], flows, strict=True)]
        self._rescan()
        self._forest.grow()

    def mark(self) -> None:
        self._catch_up()
        self._dirty, self._marked = set(), None  # or the copy would keep the last mark
        self._marked = self.copy()

    def changed_arcs(self) -> set[int]:
        """Every arc whose flow or limits may differ from the mark's."""
        self._catch_up()
        return {edge >> 1 for edge in self._dirty}

    def rewind(self) -> None:
        flow, marked = self.flow, self._marked
        assert marked is not None
        for arc in self.changed_arcs():
            edges = slice(2 * arc, 2 * arc + 2)
            flow.room[edges], flow.limit[edges] = marked.flow.room[edges], marked.flow.limit[edges]
            flow.touched.add(2 * arc)
        self._catch_up()
        self._dirty.clear()
        self._suspects.clear()
        flow.excess.clear()
        self.price, self._forest.up = marked.price[:], marked._forest.up[:]
        self.total, self.size, self.capped = marked.total, marked.size, set(marked.capped)

    def _catch_up(self) -> None:
        self._dirty |= self.flow.touched
        super()._catch_up()

    def _rescan(self) -> None:
        self._dirty.update(range(0, len(self.cost), 2))
        super()._rescan()
