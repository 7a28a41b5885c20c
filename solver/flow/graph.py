"""The shape of a network, and cuts through it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress

from solver.pacing import give_way, paced


@dataclass(frozen=True)
class Graph:
    head: list[int]
    """The node that each edge enters; its tail is `head[edge ^ 1]`."""
    out: list[list[int]]
    """The edges that leave each node. Self-loops are left out: they cross no cut."""
    _hops: dict[int, list[int]] = field(default_factory=dict)
    _downhill: dict[int, list[tuple[int, ...]]] = field(default_factory=dict)

    @classmethod
    def of(cls, nodes: int, arcs: Iterable[tuple[int, int]]) -> "Graph":
        head = [end for arc in paced(arcs) for end in arc]
        out: list[list[int]] = [[] for _ in range(nodes)]
        for edge in paced(range(0, len(head), 2)):
            start, end = head[edge], head[edge + 1]
            if start != end:
                out[start].append(edge + 1)
                out[end].append(edge)
        return cls(head, out)

    def without_last_arc(self) -> "Graph":
        """The same edge numbers, but no path can use the last arc."""
        out = list(self.out)
        for node in self.head[-2:]:
            out[node] = [edge for edge in out[node] if edge < len(self.head) - 2]
        return Graph(self.head, out)

    def cut(self, nodes: Collection[int], outward: bool) -> "Cut":
        head, out, flip = self.head, self.out, not outward
        edges = [e ^ flip for node in nodes for e in out[node] if head[e] not in nodes]
        return Cut(edges, nodes, outward)

    def hops_from(self, start: int) -> list[int]:
        """Each node's distance from `start`, whichever way the arcs point."""
        if start in self._hops:
            return self._hops[start]
        head, out, far = self.head, self.out, len(self.out)
        hops = self._hops[start] = [far] * far
        hops[start] = 0
        order = [start]
        for count, node in enumerate(order, 1):
            if not count & 1023:
                give_way()
            step = hops[node] + 1
            for edge in out[node]:
                if hops[other := head[edge]] == far:
                    hops[other] = step
                    order.append(other)
        return hops

    def downhill(self, end: int) -> list[tuple[int, ...]]:
        """Each node's edges to nodes that are fewer hops from `end`."""
        if end not in self._downhill:
            head, hops = self.head, self.hops_from(end)
            self._downhill[end] = [
                tuple([edge for edge in edges if hops[head[edge]] < far])
                for edges, far in zip(paced(self.out), hops, strict=True)
            ]
        return self._downhill[end]

    def pieces(self, nodes: Collection[int]) -> list[set[int]]:
        """`nodes`, split into the parts that no arc joins."""
        left = set(nodes)
        pieces = []
        for start in sorted(nodes):
            if start in left:
                left.remove(start)
                piece = [start]
                for node in piece:
                    joined = left.intersection(map(self.head.__getitem__, self.out[node]))
                    left -= joined
                    piece += joined
                pieces.append(set(piece))
        return pieces


@dataclass(frozen=True, slots=True)
class Cut:
    """A node set with the edges that leave it, or, if not `outward`, that enter it.

    What enters a node set leaves it, so no flow fits if those edges' limits sum to less than zero.
    """

    edges: Sequence[int]
    region: bytes | Collection[int]
    """The nodes, or a byte for each node of the graph, which is cheap to copy on every edit."""
    outward: bool

    def nodes(self) -> list[int]:
        if isinstance(self.region, bytes):
            return list(compress(range(len(self.region)), self.region))
        return sorted(self.region)
