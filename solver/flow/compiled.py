"""A head start for large flows from SciPy's compiled maximum flow.

SciPy works in 32 bits and is silently wrong beyond them. So it only ever sees rooms that are
rounded down and capped to fit, and any flow within those is a true flow here. The project's own
algorithm always runs afterwards: it adds whatever is missing and finds the cut.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from solver.errors import Poll
from solver.flow.dinic import spend
from solver.flow.residual import Residual
from solver.unlimited import INF

BITS = 29
"""An edge's room and its reverse's must still fit in 31 bits when added."""

Array = NDArray[np.int64]


def route(flow: Residual, give: dict[int, int], take: dict[int, int], poll: Poll) -> None:
    """Move most or all of what `routing.route` would, coarse units first."""
    finite = (x for x in (*flow.room, *give.values(), *take.values()) if x is not INF)
    shift = max(0, sum(finite).bit_length() - BITS)
    while give and take:
        poll()
        _pass(flow, give, take, shift)
        if not shift:
            return
        shift = max(0, shift - BITS // 2)


def _pass(flow: Residual, give: dict[int, int], take: dict[int, int], shift: int) -> None:
    edges, size, cap = len(flow.room), len(flow.graph.out) + 2, 1 << BITS
    source, sink = size - 2, size - 1
    head = np.array(flow.graph.head, dtype=np.int64)
    tails = np.concatenate((head.reshape(-1, 2)[:, ::-1].ravel(), [source] * len(give), list(take)))
    heads = np.concatenate((head, list(give), [sink] * len(take)))
    amounts = (*flow.room, *give.values(), *take.values())
    top = cap << shift
    rooms = np.array([x >> shift if x < top else cap for x in amounts], dtype=np.int64)
    rooms[tails == heads] = 0
    moved = _maximum_flow(tails, heads, rooms, size)

    used = np.flatnonzero(moved[:edges])
    room = flow.room
    for edge, units in zip(used.tolist(), moved[used].tolist(), strict=True):
        room[edge] -= units << shift
        room[edge ^ 1] += units << shift
    flow.touched.update(used.tolist())
    ends = [(give, node, -1) for node in give] + [(take, node, 1) for node in take]
    for (left, node, sign), units in zip(ends, moved[edges:].tolist(), strict=True):
        spend(left, node, units << shift)
        flow.book(node, sign * (units << shift))


def _maximum_flow(tails: Array, heads: Array, rooms: Array, size: int) -> Array:
    """The flow on each edge, from node `size - 2` to node `size - 1`."""
    # SciPy takes one capacity for a pair of nodes: parallel edges are added up, then share out.
    order = np.argsort(tails * size + heads, kind="stable")
    tails, heads, rooms = tails[order], heads[order], rooms[order]
    opens = np.concatenate(([True], (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1])))
    first, pair = np.flatnonzero(opens), np.cumsum(opens) - 1
    total = np.minimum(np.add.reduceat(rooms, first), 1 << BITS).astype(np.int32)
    ends = (tails[first].astype(np.int32), heads[first].astype(np.int32))
    result = maximum_flow(csr_array((total, ends), shape=(size, size)), size - 2, size - 1)
    between = np.asarray(result.flow[ends]).ravel()
    before = np.cumsum(rooms) - rooms
    moved = np.empty_like(rooms)
    moved[order] = np.clip(between[pair] - (before - before[first][pair]), 0, rooms)
    return moved
