"""A flow network whose arcs are engine variables."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.flow.graph import Graph


@dataclass(frozen=True, eq=False)
class Net:
    """Edge `e` of the graph is bound `offset + e`. The last arc carries the flow value back."""

    name: str
    graph: Graph
    nodes: Sequence[str]
    offset: int = 0
    fixed_value: bool = False
    """The background fixes the value, so that one feasible flow is all there is to keep."""

    @property
    def bounds(self) -> range:
        return range(self.offset, self.offset + len(self.graph.head))

    def to_bounds(self, edges: Sequence[int]) -> Sequence[int]:
        return [self.offset + edge for edge in edges] if self.offset else edges
