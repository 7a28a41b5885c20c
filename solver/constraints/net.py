"""A flow network whose arcs are engine variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.bounds import lower, upper
from solver.flow.graph import Graph
from solver.flow.links import Link
from solver.pacing import cached_property


@dataclass(frozen=True, eq=False)
class Net:
    """Edge `e` of the graph is bound `offset + e`. The last arc carries the flow value back."""

    name: str
    graph: Graph
    nodes: Sequence[str]
    offset: int = 0
    fixed_value: bool = False
    """The background fixes the value, so that one feasible flow is all there is to keep."""
    links: Sequence[Link] = ()
    """Only a net whose offset is 0 may have any."""

    @cached_property
    def shuts(self) -> Mapping[int, int]:
        """For the lower bound of each direction of a link, the upper bound of the other.

        Once the first is above 0, the second is 0.
        """
        ways = (way for link in self.links for way in (link[:2], link[1::-1]))
        return {lower(there): upper(back) for there, back in ways}

    @cached_property
    def shut_by(self) -> Mapping[int, int]:
        return {other: bound for bound, other in self.shuts.items()}

    @cached_property
    def looped(self) -> frozenset[int]:
        """The throughputs that a round trip on a link would count towards."""
        return frozenset(arc for link in self.links for arc in link.through)

    @property
    def bounds(self) -> range:
        return range(self.offset, self.offset + len(self.graph.head))

    def to_bounds(self, edges: Sequence[int]) -> Sequence[int]:
        return [self.offset + edge for edge in edges] if self.offset else edges
