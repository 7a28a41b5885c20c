"""A network's variables: one for each arc and each quantity of a node, the value and the cost."""

from collections.abc import Collection

from solver import collector
from solver.bounds import upper
from solver.constraints import rule_sum
from solver.constraints.net import Net
from solver.encoding.table import VariableTable
from solver.engine.facts import Reason
from solver.explanation import CutProof, PriceProof
from solver.model.common import Decision
from solver.model.linear import LinearRule
from solver.model.names import bound_id
from solver.model.numbers import Scale, places
from solver.model.variables import Kind, Variable
from solver.network.flat import lifted
from solver.network.lowering import Lowering
from solver.network.model import Arc, Network, Quantity
from solver.unlimited import INF

_MOST_FREED_AT_ONCE = 10_000


class NetworkTable(VariableTable):
    value: int

    def __init__(self, problem: Network) -> None:
        self.problem = problem = lifted(problem)
        self.lowering = lowering = Lowering(problem)
        self.scale = Scale(max(problem.decimals, places_needed(problem)))
        self.variables = variables = [arc.id for arc in lowering.arcs]
        self.value = len(lowering.arcs) - 1
        self.base = base = [0, INF] * len(variables)
        self.nets = [Net("", lowering.graph, lowering.nodes, links=lowering.links)]
        self.linear = {rule.premise: rule for rule in problem.rules}
        self.cost_scale = self.scale
        if problem.cost_id:
            self.cost = len(variables)
            variables.append(problem.cost_id)
            base += [INF, INF]  # a cost may be negative
            self.price_scale = Scale(self._price_places())
            self.cost_scale = Scale(self.scale.places + self.price_scale.places)
            self.arc_costs = [self.price_scale.units(arc.cost) for arc in lowering.arcs]

    @collector.unless_exiting
    def __del__(self) -> None:
        if len(vars(self).get("variables", ())) > _MOST_FREED_AT_ONCE:
            collector.let_go(*vars(self).values())

    def _price_places(self) -> int:
        """Enough for every unit cost, and for every limit on the total."""
        problem = self.problem
        limits = [d.upper for d in problem.decisions if d.variable == problem.cost_id]
        of_limits = max(map(places, (problem.budget, *limits))) - self.scale.places
        of_units = max(map(places, {arc.cost for arc in self.lowering.arcs}))
        return max(of_limits, of_units, problem.cost_decimals or 0)

    def scale_of(self, variable: int) -> Scale:
        return self.cost_scale if variable == self.cost else self.scale

    def kind(self, variable: int) -> Kind:
        return "cost" if variable == self.cost else self.lowering.meaning(variable)[0]

    def about(self, variable: int) -> Variable:
        name = self.variables[variable]
        if variable == self.cost:
            return Variable(name, "cost", "", self.cost_scale)
        return Variable(name, *self.lowering.meaning(variable), self.scale)

    def cut_proof(self, net: Net, nodes: Collection[int]) -> CutProof:
        return self.lowering.cut(nodes)

    def price_proof(self, reason: Reason) -> PriceProof:
        """Shifted so that the source stands at 0. They then read as delivered prices."""
        assert reason.prices and reason.row
        lowering, prices, multiples = self.lowering, reason.prices.of_nodes, None
        scale = self.price_scale
        if reason.rule.kind == rule_sum.KIND:
            scale, multiples = Scale(), self.multiples(reason)
        origin = prices[lowering.graph.head[-1]]
        entries, exits = {}, {}
        for node, price in enumerate(prices):
            if node in lowering.entry_of:
                exits[lowering.user_node(node)] = scale.number(price - origin)
            elif node not in lowering.added or price != origin:
                entries[lowering.nodes[node]] = scale.number(price - origin)
        return PriceProof(entries, exits, multiples)

    def multiples(self, reason: Reason) -> dict[str, int]:
        """Of each rule's limit and of the cost, as the user writes them, in a sum with rules."""
        assert reason.prices and reason.row
        found = {
            bound_id(rule, "lower" if n > 0 else "upper"): abs(n) * 10 ** self.linear[rule].places
            for rule, n in reason.prices.of_rules
        }
        if self.cost is not None and (weight := reason.row.terms().get(upper(self.cost))):
            found[self.variables[self.cost]] = weight * 10**self.price_scale.places
        return found


def places_needed(problem: Network) -> int:
    """The decimal places of the finest flow that `problem` names."""
    items: list[Arc | Quantity | LinearRule | Decision] = [*problem.arcs, *problem.rules]
    items += [decision for decision in problem.decisions if decision.variable != problem.cost_id]
    items += [site.quantity for site in problem.sites.values()]
    numbers = {*problem.value, *(item.lower for item in items), *(item.upper for item in items)}
    return max(map(places, numbers))
