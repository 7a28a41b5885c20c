"""How far one arc's flow can move: a maximum flow between its ends in the residual graph."""

from solver.errors import Poll
from solver.flow.graph import Cut
from solver.flow.residual import Residual
from solver.flow.routing import route
from solver.unlimited import INF


def stretch(flow: Residual, edge: int, goal: int, poll: Poll) -> Cut | None:
    """Raise the signed flow on `edge` toward `goal`, keeping `flow` conserved.

    None if it gets there. Otherwise the cut that stops it, which holds `edge ^ 1`.
    """
    room, start, end = flow.room, flow.graph.head[edge], flow.graph.head[edge ^ 1]
    wanted = goal - flow.signed(edge)
    if start == end and wanted is not INF:
        flow.push((edge,), wanted)
    if not wanted or start == end:
        return None
    own = room[edge], room[edge ^ 1]
    room[edge] = room[edge ^ 1] = 0
    try:
        if wanted is INF and end in flow.reach([start], outward=True, width=INF):
            return None
        stuck = route(flow, {start: wanted}, {end: wanted}, poll)
    finally:
        room[edge], room[edge ^ 1] = own
        flow.push((edge,), flow.excess.get(end, 0))
    return None if stuck is None else flow.graph.cut(*stuck)


def components(flow: Residual) -> list[int]:
    """A label for each node's strongly connected component of the residual graph (Kosaraju)."""
    head, out, room = flow.graph.head, flow.graph.out, flow.room
    label = [-1] * len(out)
    for root in reversed(_finishing_order(flow)):
        if label[root] < 0:
            label[root] = root
            todo = [root]
            for node in todo:
                for edge in out[node]:
                    if label[other := head[edge]] < 0 and room[edge ^ 1]:
                        label[other] = root
                        todo.append(other)
    return label


def _finishing_order(flow: Residual) -> list[int]:
    head, out, room = flow.graph.head, flow.graph.out, flow.room
    seen = bytearray(len(out))
    order = []
    for root in range(len(out)):
        stack = [] if seen[root] else [(root, iter(out[root]))]
        seen[root] = 1
        while stack:
            for edge in stack[-1][1]:
                if not seen[other := head[edge]] and room[edge]:
                    seen[other] = 1
                    stack.append((other, iter(out[other])))
                    break
            else:
                order.append(stack.pop()[0])
    return order
