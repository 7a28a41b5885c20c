"""A head start for large least-cost flows from OR-Tools, with prices by label correcting.

Nothing here is trusted. The flow is clipped to its limits, its excess is added up again, and every
edge whose reduced cost is still negative is reported, for `Cheapest` to mend.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import Poll, never
from solver.flow import aside
from solver.flow.residual import Residual
from solver.pacing import paced
from solver.unlimited import INF

Array = NDArray[np.int64]

SAFE = 2**60
"""No product or sum may pass this, since OR-Tools and numpy work in 64 bits."""
ROUNDS = 120
"""Passes over all edges at once. A longer chain of prices is followed node by node."""


class Start(NamedTuple):
    room: list[int]
    excess: dict[int, int]
    price: list[int]
    negative: list[int]
    """The edges that have room and a negative reduced cost."""


def solve(flow: Residual, cost: Sequence[int], cap: int, poll: Poll = never) -> Start | None:
    """A flow for the limits of `flow`, with `cap` for unlimited. None if that cannot be had."""
    nodes, arcs = len(flow.graph.out), len(cost) // 2
    dearest = max(cost) + 1
    if cap * arcs >= SAFE or dearest * (nodes + 1) >= SAFE // 8:
        return None
    head, costs = _array(flow.graph.head), _array(cost)
    unlimited = np.array([limit is INF for limit in flow.limit[1::2]])
    lowers = -_array(flow.limit[::2])
    widths = _array([cap if limit is INF else limit for limit in flow.limit[1::2]]) - lowers
    # Each unit costs a trifle more, too little to change the order, so nothing goes round for free.
    has_room = dearest * (nodes + 1) ** 2 < SAFE // 8 and (costs[1::2] <= 0).any()
    tilted = costs[1::2] * (nodes + 1) + 1 if has_room else costs[1::2]
    problem = head, widths, tilted, _excess(head, lowers, nodes)
    if (flows := aside.call(_least_cost_flow, problem, aside.HARDER * arcs, poll)) is None:
        return None
    room = np.empty(2 * arcs, dtype=np.int64)
    room[::2] = np.clip(flows, 0, widths)
    room[1::2] = widths - room[::2]
    tail = head.reshape(-1, 2)[:, ::-1].ravel()
    live = np.flatnonzero(room)
    price = _prices(tail[live], head[live], costs[live], nodes)
    has_space = room > 0
    has_space[1::2] |= unlimited
    negative = np.flatnonzero(has_space & (costs + price[tail] - price[head] < 0))
    excess = _excess(head, lowers + room[::2], nodes)
    rooms = room.tolist()
    for arc in np.flatnonzero(unlimited).tolist():
        rooms[2 * arc + 1] = INF
    left = {node: int(excess[node]) for node in np.flatnonzero(excess).tolist()}
    return Start(rooms, left, price.tolist(), negative.tolist())


def _array(numbers: Sequence[int]) -> Array:
    return np.fromiter(paced(numbers), np.int64, len(numbers))


def _least_cost_flow(head: Array, widths: Array, costs: Array, supplies: Array) -> Array | None:
    # A window leaves this import to its child.
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    tails, heads = head[::2].astype(np.int32), head[1::2].astype(np.int32)
    numbers = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, widths, costs)
    solver.set_nodes_supplies(np.arange(len(supplies), dtype=np.int32), supplies)
    return np.asarray(solver.flows(numbers)) if solver.solve() == solver.OPTIMAL else None


def _excess(head: Array, flows: Array, nodes: int) -> Array:
    excess = np.zeros(nodes, dtype=np.int64)
    np.add.at(excess, head[1::2], flows)
    np.subtract.at(excess, head[::2], flows)
    return excess


def _prices(tail: Array, head: Array, cost: Array, nodes: int) -> Array:
    """Each node's distance from an origin that is 0 away from all (Bellman and Ford)."""
    price = np.zeros(nodes, dtype=np.int64)
    for _ in range(ROUNDS):
        reached = price[tail] + cost
        better = np.flatnonzero(reached < price[head])
        if not better.size:
            return price
        np.minimum.at(price, head[better], reached[better])
    return np.array(_finish(price.tolist(), tail.tolist(), head.tolist(), cost.tolist()))


def _finish(price: list[int], tails: list[int], heads: list[int], costs: list[int]) -> list[int]:
    """Label correcting. It gives up in the end, as a flow that is not cheapest has no prices."""
    out: list[list[tuple[int, int]]] = [[] for _ in price]
    for tail, head, cost in zip(tails, heads, costs, strict=True):
        out[tail].append((head, cost))
    queue, queued = deque(range(len(price))), bytearray([1]) * len(price)
    parent = list(range(len(price)))
    for _ in range(200 * len(price)):
        if not queue:
            break
        node = queue.popleft()
        queued[node] = 0
        if queued[parent[node]]:  # the parent is about to lower this label again
            continue
        for head, cost in out[node]:
            if (reached := price[node] + cost) < price[head]:
                price[head], parent[head] = reached, node
                if not queued[head]:
                    queued[head] = 1
                    queue.append(head)
    return price
