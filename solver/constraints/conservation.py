"""What enters a node leaves it (the paper's 4.1). Bounds consistent at that node."""

from solver.constraints.net import Net
from solver.constraints.sums import Sum
from solver.engine.engine import Engine
from solver.engine.facts import Reason, Row, Rule
from solver.flow.graph import Cut

_RULE = Rule("conservation")


class Conservation(Sum):
    def __init__(self, net: Net, node: int) -> None:
        super().__init__(net.to_bounds(net.graph.out[node]), _RULE)
        self.net, self.node = net, node

    def because(self, engine: Engine, row: Row) -> Reason:
        rule = Rule(_RULE.kind, self.net.nodes[self.node], self.net.name)
        cut = Cut((), (self.node,), outward=row.bounds is self.bounds)
        return engine.because(rule, row.bounds, None, row, cut)


def conservation(net: Net) -> list[Conservation]:
    return [Conservation(net, node) for node, edges in enumerate(net.graph.out) if edges]
