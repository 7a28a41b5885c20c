"""The conserved flow that differs least, in total, from a wanted one."""

from collections.abc import Sequence

from solver.errors import Poll
from solver.flow.cheapest import Cheapest
from solver.flow.graph import Graph
from solver.flow.residual import Residual
from solver.pacing import paced


def nearest(
    graph: Graph, limits: Sequence[int], wanted: Sequence[int], poll: Poll
) -> Residual | None:
    """`limits` are by edge, and must not cross. None if they leave no flow.

    Each edge with room becomes an arc of cost 1, which corrects the wanted flow in its direction.
    """
    flow, head = Residual.empty(graph, limits), graph.head
    for arc, amount in enumerate(paced(wanted)):
        more = min(amount, limits[2 * arc + 1]) - flow.signed(2 * arc + 1)
        if more > 0:
            flow.push((2 * arc + 1,), more)
    if not flow.excess:
        return flow
    edges = [edge for edge, room in enumerate(paced(flow.room)) if room]
    ends = [(head[edge ^ 1], head[edge]) for edge in paced(edges)]
    rooms = [x for edge in paced(edges) for x in (0, flow.room[edge])]
    # The excess comes on arcs from one more node, as a mend that starts afresh reads only limits.
    hub = len(graph.out)
    for node, excess in paced(flow.excess.items()):
        ends.append((hub, node) if excess > 0 else (node, hub))
        rooms += -abs(excess), abs(excess)
    costs = [1] * len(edges) + [0] * len(flow.excess)
    corrections = Cheapest(Residual.empty(Graph.of(hub + 1, ends), rooms), costs)
    if not corrections.mend(poll):
        return None
    for edge, amount in zip(edges, paced(corrections.flow.flows()), strict=False):
        if amount:
            flow.push((edge,), amount)
    assert not flow.excess
    return flow
