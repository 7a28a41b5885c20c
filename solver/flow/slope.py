"""Best-first searches that head *downhill*: to nodes that are fewer arcs from a terminal.

While an edge with room leads downhill, a search takes it and looks at no other. It comes back to
the nodes that it passed only if it gets stuck. So most of a path costs one look a node, and a
search that finds no goal has still seen all that it can reach.
"""

from collections.abc import Container
from heapq import heappop, heappush

from solver.flow.graph import Cut
from solver.flow.residual import Residual
from solver.flow.routing import way_back, way_to
from solver.pacing import give_way

STEPS_A_NODE = 4
"""About this many steps downhill take as long as *opening* a node, to look at all its edges."""


class Slope:
    def __init__(self, flow: Residual, terminal: int, sides: bytearray) -> None:
        """`sides` says for each node which side of a cut it is on, and may change."""
        self._flow, self._sides = flow, sides
        self._down, hops = flow.graph.downhill(terminal), flow.graph.hops_from(terminal)
        bits = len(hops).bit_length()
        # A rank is a heap key: the distance, then the node itself in the low bits.
        self._rank = [far << bits | node for node, far in enumerate(hops)]
        self._low_bits = (1 << bits) - 1

    def search(
        self, origin: int, outward: bool, goals: Container[int], barred: int | None, patience: int
    ) -> tuple[list[int] | Cut | None, int]:
        """A path from `origin` to a goal, or from a goal to it; and the work that it took.

        It keeps off the side that is `barred`. With no path it gives the nodes that it saw, and
        the edges that leave them. Once it has opened `patience` nodes it gives up, with None.
        """
        head, out, room = self._flow.graph.head, self._flow.graph.out, self._flow.room
        down, rank, low_bits, sides = self._down, self._rank, self._low_bits, self._sides
        node, via, opened, flip = origin, {origin: -1}, 0, 0 if outward else 1
        heap: list[int] = []
        passed: list[int] = []  # each is lower than the one before, so it needs no heap
        blocked: list[int] = []
        here = lowest = rank[origin]
        while node not in goals:
            for edge in down[node] if here <= lowest else ():
                other = head[edge]
                if room[edge ^ flip] and sides[other] != barred and other not in via:
                    passed.append(here)
                    via[other], node, here = edge, other, rank[other]
                    lowest = here | low_bits
                    break
            else:
                if opened >= patience:
                    return None, opened
                if not (opened := opened + 1) & 1023:
                    give_way()
                for edge in out[node]:
                    if (other := head[edge]) not in via:
                        if room[edge ^ flip] and sides[other] != barred:
                            via[other] = edge
                            heappush(heap, rank[other])
                        else:
                            blocked.append(edge)
                if heap and not (passed and passed[-1] < heap[0]):
                    here = heappop(heap)
                elif passed:
                    here = passed.pop()
                else:
                    return Cut([e for e in blocked if head[e] not in via], via, True), opened
                node = here & low_bits
        path = (way_to if outward else way_back)(head, via, node)
        return path, 1 + opened + len(path) // STEPS_A_NODE
