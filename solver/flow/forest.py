"""A forest of the arcs that have room both ways. Flow moves along those at no reduced cost.

In a least-cost flow such arcs join most of the used nodes into one tree, as in the network simplex
method. A search that knows the trees can stop on reaching its goal's, without exploring it.
"""

from array import array
from collections.abc import Iterable

from solver.flow.residual import Residual
from solver.pacing import give_way

NONE = -1


class Forest:
    """An arc with room both ways may be missing from it, which costs only time."""

    def __init__(self, flow: Residual) -> None:
        self.flow = flow
        self.up = array("q", [NONE]) * len(flow.graph.out)  # the edge from each node to its parent

    def grow(self) -> None:
        """Start afresh, with every tree as large and as shallow as it can be."""
        graph, room = self.flow.graph, self.flow.room
        head, up, seen = graph.head, array("q", [NONE]) * len(graph.out), bytearray(len(graph.out))
        for root in (head[2 * arc] for arc, back in enumerate(room[::2]) if back):
            todo = [] if seen[root] else [root]
            seen[root] = 1
            for node in todo:
                give_way()
                for edge in graph.out[node]:
                    if room[edge] and room[edge ^ 1] and not seen[other := head[edge]]:
                        seen[other], up[other] = 1, edge ^ 1
                        todo.append(other)
        self.up = up

    def update(self, edges: Iterable[int]) -> None:
        """After the room of these edges has changed."""
        head, room, up, free = self.flow.graph.head, self.flow.room, self.up, []
        for edge in edges:
            start, end = head[edge ^ 1], head[edge]
            if room[edge] and room[edge ^ 1]:
                if up[start] != edge and up[end] != edge ^ 1:
                    free.append(edge)
            elif up[start] == edge:
                up[start] = NONE
            elif up[end] == edge ^ 1:
                up[end] = NONE
        steps = 0
        for edge in free:
            if (steps := steps + self._link(edge)) > len(room):  # many links in a deep tree
                self.grow()
                return

    def _link(self, edge: int) -> int:
        """Hang the shallower end's tree from the other end, unless they are one tree.

        Gives the number of edges that it had to walk.
        """
        head, up = self.flow.graph.head, self.up
        ways = self._way_up(head[edge ^ 1]), self._way_up(head[edge])
        if self._top(head[edge ^ 1], ways[0]) != self._top(head[edge], ways[1]):
            edge, way = (edge, ways[0]) if len(ways[0]) <= len(ways[1]) else (edge ^ 1, ways[1])
            for step in way:
                up[head[step]] = step ^ 1
            up[head[edge ^ 1]] = edge
        return len(ways[0]) + len(ways[1])

    def _way_up(self, node: int) -> list[int]:
        head, up, way = self.flow.graph.head, self.up, []
        while (edge := up[node]) != NONE:
            way.append(edge)
            node = head[edge]
        return way

    def _top(self, node: int, way: list[int]) -> int:
        return self.flow.graph.head[way[-1]] if way else node

    def root(self, node: int, known: dict[int, int]) -> int:
        """`known` remembers roots, for as long as the forest stays as it is."""
        head, up, below = self.flow.graph.head, self.up, []
        while node not in known and (edge := up[node]) != NONE:
            below.append(node)
            node = head[edge]
        root = known.get(node, node)
        for node in below:
            known[node] = root
        return root

    def path(self, start: int, end: int) -> list[int]:
        """Between two nodes of one tree."""
        rising, falling = self._way_up(start), self._way_up(end)
        while rising and falling and rising[-1] == falling[-1]:
            del rising[-1], falling[-1]
        return rising + [edge ^ 1 for edge in reversed(falling)]
