"""Flows that are too much work for Python, from OR-Tools' compiled maximum flow.

It works in 64 bits. So it only ever sees rooms that are rounded down and capped to fit, and any
flow within those is a true flow here. Its answer is used only if it is within them and conserved.
The project's own algorithm always runs afterwards: it adds whatever is missing and checks the cut.
"""

from collections.abc import Iterable
from itertools import chain
from operator import le

import numpy as np
from numpy.typing import NDArray

from solver.errors import Poll, never
from solver.flow import aside
from solver.flow.dinic import spend
from solver.flow.residual import Residual
from solver.pacing import paced
from solver.unlimited import INF

BITS = 40
"""No room has more, so that the rooms of all the edges at a node add up within 64 bits."""

Array = NDArray[np.int64]


def route(flow: Residual, give: dict[int, int], take: dict[int, int], poll: Poll) -> None:
    """Move most or all of what `routing.route` would, coarse units first."""
    finite = (x for x in paced(chain(flow.room, give.values(), take.values())) if x is not INF)
    shift = max(0, sum(finite).bit_length() - BITS)
    while give and take:
        poll()
        flow.touched.update(Compiled(flow, shift).route(give, take))
        if not shift:
            return
        shift = max(0, shift - BITS // 2)


class Compiled:
    """A flow's rooms as an array, in units of 2 ** `shift`. It can be kept between edits."""

    def __init__(self, flow: Residual, shift: int = 0) -> None:
        self.flow, self._shift = flow, shift
        self.stale: set[int] = set()
        """Its owner adds each edge whose room anything else has changed."""
        self._head = np.fromiter(paced(flow.graph.head), dtype=np.int32)
        self._tail = self._head.reshape(-1, 2)[:, ::-1].ravel()
        self._room = self._units(flow.room)
        self._counts = np.zeros(len(flow.room), dtype=np.bool_)  # a graph may leave an arc out
        self._counts[np.fromiter(paced(chain.from_iterable(flow.graph.out)), np.intp)] = True
        self._source_side: list[int] = []

    def _units(self, amounts: Iterable[int]) -> Array:
        shift, cap = self._shift, 1 << BITS
        top = cap << shift
        return np.array([x >> shift if x < top else cap for x in paced(amounts)], dtype=np.int64)

    def route(self, give: dict[int, int], take: dict[int, int]) -> list[int]:
        """Move what it can, reducing `give` and `take`. It returns the edges that it used."""
        flow, room, shift = self.flow, self.flow.room, self._shift
        if self.stale:
            stale = np.fromiter(self.stale, dtype=np.int64, count=len(self.stale))
            stale = np.concatenate((stale, stale ^ 1))
            self._room[stale] = self._units(map(room.__getitem__, stale.tolist()))
            self.stale.clear()
        used, moved, at_ends = self._maximum_flow(give, take)
        edges: list[int] = used.tolist()
        amounts = moved.tolist()
        if shift:
            amounts = [units << shift for units in amounts]
        if not all(map(le, amounts, map(room.__getitem__, edges))):
            return []
        for edge, amount in zip(edges, amounts, strict=True):
            room[edge] -= amount
            room[edge ^ 1] += amount
        self._room[used] -= moved
        self._room[used ^ 1] += moved
        ends = [(give, node, -1) for node in give] + [(take, node, 1) for node in take]
        for (left, node, sign), units in zip(ends, at_ends.tolist(), strict=True):
            spend(left, node, units << shift)
            flow.book(node, sign * (units << shift))
        return edges

    def _maximum_flow(
        self, give: dict[int, int], take: dict[int, int]
    ) -> tuple[Array, Array, Array]:
        """Edges, what each carries, and what each giver and taker does; nothing on any doubt."""
        source, live = len(self.flow.graph.out), (self._room > 0).nonzero()[0]
        tail = np.array([*[source] * len(give), *take], dtype=np.int32)
        head = np.array([*give, *[source + 1] * len(take)], dtype=np.int32)
        rooms = self._units([*give.values(), *take.values()])
        tail = np.concatenate((self._tail.take(live), tail))
        head = np.concatenate((self._head.take(live), head))
        rooms = np.concatenate((self._room.take(live), rooms))
        # It floods the graph with all that is given, so it starts from the side that is limited.
        step = -1 if INF in give.values() and INF not in take.values() else 1
        problem = (*(tail, head)[::step], rooms, *(source, source + 1)[::step])
        # Its callers are half-way through a step, so it cannot be interrupted.
        moved, self._source_side = aside.call(_solve, problem, len(live), never)
        used, excess = (moved > 0).nonzero()[0], np.zeros(source + 2, dtype=np.int64)
        amounts = moved.take(used)
        np.add.at(excess, head.take(used), amounts)
        np.subtract.at(excess, tail.take(used), amounts)
        if np.count_nonzero(excess[:source]):
            used, moved = used[:0], np.zeros_like(rooms)
        used = used[used < len(live)]
        return live[used], moved[used], moved[len(live) :]

    def reached(self, start: int) -> tuple[bytes, list[int]]:
        """After a route from `start`: a byte for each node, set if reached; and the edges out."""
        inside = np.zeros(len(self.flow.graph.out) + 2, dtype=np.bool_)
        inside[[start, *self._source_side]] = True
        enters = inside.take(self._head)
        across = 2 * (enters[::2] != enters[1::2]).nonzero()[0]
        leaving = across + enters.take(across)
        return inside[:-2].tobytes(), leaving[self._counts.take(leaving)].tolist()


def _solve(
    tail: Array, head: Array, rooms: Array, source: int, sink: int
) -> tuple[Array, list[int]]:
    """Each edge's flow from `source` to `sink`, and the cut's source side."""
    from ortools.graph.python.max_flow import SimpleMaxFlow  # a window leaves this to its child

    solver = SimpleMaxFlow()
    numbers = solver.add_arcs_with_capacity(tail, head, rooms)
    if solver.solve(source, sink) != solver.OPTIMAL:
        return np.zeros_like(rooms), []
    moved = np.minimum(np.maximum(solver.flows(numbers), 0), rooms)
    return moved, solver.get_source_side_min_cut()
