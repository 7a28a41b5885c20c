"""What enters a node leaves it (the paper's 4.1). Bounds consistent at that node."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from solver import collector
from solver.bounds import lower, opposite, variable_of
from solver.constraints.net import Net
from solver.constraints.sums import Sum
from solver.engine.constraint import EVERYTHING, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Reason, Row, Rule
from solver.flow.graph import Cut, Graph
from solver.pacing import give_way, paced
from solver.unlimited import INF

_RULE = Rule("conservation")
_MOST_FREED_AT_ONCE = 2000
"""Nodes."""


class Conservation(Sum):
    def __init__(self, net: Net, node: int) -> None:
        super().__init__(net.to_bounds(net.graph.out[node]), _RULE)
        self.net, self.node = net, node
        here = {variable_of(bound) for bound in self.bounds} if net.links else ()
        self._others = {
            bound: net.shuts[bound]
            for variable in here
            if (bound := lower(variable)) in net.shuts
            and net.graph.head[bound] == net.graph.head[net.shuts[bound]]
            and net.graph.head[opposite(bound)] == net.graph.head[opposite(net.shuts[bound])]
        }
        """For a link's direction, the other one's upper bound, where no split node parts them."""

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        super().propagate(engine, changed)
        while self._others and any(self._net_flow(engine, outward) for outward in (True, False)):
            super().propagate(engine, changed)

    def _net_flow(self, engine: Engine, outward: bool) -> bool:
        """A direction that carries anything has the link to itself. True if that tightens one."""
        bounds, limit = self.bounds if outward else self.opposites, engine.limit
        unlimited = sum(limit[bound] is INF for bound in bounds)
        total = sum(limit[bound] for bound in bounds if limit[bound] is not INF)
        for bound in filter(self._others.__contains__, bounds):
            other = self._others[bound]
            if unlimited == (limit[other] is INF):
                rest = total - limit[bound] - (0 if unlimited else limit[other])
                if (most := max(0, rest)) < limit[opposite(bound)]:
                    row = Row([each for each in bounds if each != other], one_way=True)
                    engine.deduce(opposite(bound), most, self._because(engine, row, outward))
                    return True
        return False

    def because(self, engine: Engine, row: Row) -> Reason:
        return self._because(engine, row, outward=row.bounds is self.bounds)

    def _because(self, engine: Engine, row: Row, outward: bool) -> Reason:
        rule = Rule(_RULE.kind, self.net.nodes[self.node], self.net.name)
        cut = Cut((), (self.node,), outward)
        return engine.because(rule, row.bounds, None, row, cut)


class Sweeps(Constraint):
    """Conservation at every node, visited in sweeps down the network and back up.

    A bound travels the length of a chain in one sweep. In the order of a queue it would move one
    node a pass, and each node would be tightened once for every node beyond it.
    """

    idempotent = True

    def __init__(self, net: Net) -> None:
        super().__init__()
        self.net, order = net, _downstream(net.graph)
        self._nodes = [Conservation(net, node) for node in paced(order)]
        place = [0] * len(order)
        for index, node in enumerate(order):
            place[node] = index
        self._place = [place[node] for node in net.graph.head]  # of each edge's head
        self._due: set[int] = set()  # kept through a conflict or an interruption

    @collector.unless_exiting
    def __del__(self) -> None:
        if len(nodes := vars(self).get("_nodes", ())) > _MOST_FREED_AT_ONCE:
            collector.let_go(nodes)

    def variables(self) -> Iterable[int]:
        return range(variable_of(self.net.bounds.start), variable_of(self.net.bounds.stop))

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        due, place, offset, heard = self._due, self._place, self.net.offset, self.pending
        if EVERYTHING in changed:
            due.update(range(len(self._nodes)))
        else:
            due.update(
                place[edge] for bound in changed for edge in (bound - offset, (bound - offset) ^ 1)
            )
        sign, runs = 1, 0
        while due:
            ahead = sorted(sign * index for index in due)
            while ahead:
                here, known = sign * heappop(ahead), len(heard)
                self._nodes[here].propagate(engine, changed)
                for bound in heard[known:]:
                    for other in (place[bound - offset], place[(bound - offset) ^ 1]):
                        if other not in due:
                            due.add(other)
                            if sign * other > sign * here:
                                heappush(ahead, sign * other)
                due.remove(here)
                if not (runs := runs + 1) & 255:
                    engine.poll()
            sign = -sign


def _downstream(graph: Graph) -> list[int]:
    """The nodes, each before those that its arcs lead to, except round a cycle."""
    head, out, last = graph.head, graph.out, len(graph.head) - 1
    seen, order = bytearray(len(out)), []
    for root in (head[last], *range(len(out))):
        stack = [] if seen[root] else [(root, iter(out[root]))]
        seen[root] = 1
        while stack:
            for edge in stack[-1][1]:
                if edge & 1 and not seen[other := head[edge]]:
                    seen[other] = 1
                    stack.append((other, iter(out[other])))
                    break
            else:
                order.append(stack.pop()[0])
                give_way()
    return order[::-1]


def conservation(net: Net) -> Sequence[Constraint]:
    """A roster's net is five levels deep, so its nodes can take their turn with its rules."""
    if not net.fixed_value:
        return [Sweeps(net)]
    return [Conservation(net, node) for node, edges in enumerate(net.graph.out) if edges]
