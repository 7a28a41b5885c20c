"""Exact arc ranges, found a bound at a time so that a window can spread the work."""

from collections.abc import Iterator, Sequence

from solver.constraints.flow import FlowConstraint
from solver.engine.engine import Engine
from solver.flow.ranges import components, stretch
from solver.flow.residual import Residual

KIND = "exact"


class Exactness:
    """Exact for each net taken alone. The engine must be propagated and free of conflict."""

    def __init__(self, engine: Engine, constraints: Sequence[FlowConstraint]) -> None:
        self.engine, self.constraints = engine, constraints
        self.known: set[int] = set()  # bounds that some flow is known to reach
        self._work: Iterator[None] | None = None

    def reset(self) -> None:
        """After an edit. What was deduced is still true, but may no longer be the last word."""
        self.known.clear()
        self._work = None

    def forget(self) -> None:
        self.reset()
        trail = self.engine.trail
        self.engine.withdraw(f for f in trail if f.reason and f.reason.rule.kind == KIND)

    def refine(self, bound: int) -> None:
        for constraint in self.constraints:
            if bound in constraint.net.bounds and bound not in self.known:
                self._refine(constraint, bound)

    def step(self) -> bool:
        """Do a little more; False when nothing is left."""
        work, self._work = self._work or self._all(), None  # an exception spends a generator
        more = next(work, True) is None
        self._work = work
        return more

    def _all(self) -> Iterator[None]:
        for constraint in self.constraints:
            flow, stuck = constraint.flows.support()
            if stuck is None:
                self._by_components(flow, constraint.net.offset)
            for bound in constraint.net.bounds:
                if bound not in self.known:
                    self._refine(constraint, bound)
                    yield

    def _by_components(self, flow: Residual, offset: int) -> None:
        """An arc at one end of its range can move by a unit if its ends share a component.

        That settles at once every arc that can be 0 or 1 and is free to be either.
        """
        label, head, limit = components(flow), flow.graph.head, self.engine.limit
        for edge, end in enumerate(head):
            gap = limit[offset + edge] - flow.signed(edge)
            if not gap or (
                gap == 1 and not flow.room[edge ^ 1] and label[end] == label[head[edge ^ 1]]
            ):
                self.known.add(offset + edge)

    def _refine(self, constraint: FlowConstraint, bound: int) -> None:
        engine, offset = self.engine, constraint.net.offset
        flow, stuck = constraint.flows.support()
        if stuck:
            return
        flow.touched.clear()
        edge = bound - offset
        if cut := stretch(flow, edge, engine.limit[bound], engine.poll):
            engine.deduce(bound, flow.signed(edge), constraint.reason(KIND, cut))
        self.known.add(bound)
        for edge in flow.touched:  # the flow that reached this bound may be at others too
            if flow.signed(edge) == engine.limit[offset + edge]:
                self.known.add(offset + edge)
