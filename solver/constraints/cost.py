"""The total cost of a network's flow: its least is exact, and a budget limits the flows.

It reads the same limits as the flow constraint, and runs once those leave a flow. Every deduction
is one sum: with prices on the nodes, the cost is the total of reduced cost times flow, so

    cost + sum(weight * signed flow of each binding edge) >= 0.

Solved for the cost, that is the least cost. Solved for a flow, it is what the budget leaves for it.
"""

from collections.abc import Collection, Iterable, Sequence

from solver.bounds import both, lower, opposite, upper, variable_of
from solver.constraints.flow import FlowConstraint, FlowWatcher
from solver.constraints.shortcut import COMBINATION
from solver.engine.constraint import LAST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Failure, Prices, Reason, Row, Rule
from solver.flow.cheapest import Cheapest
from solver.flow.priced import Priced, PriceSum
from solver.pacing import paced
from solver.unlimited import INF

KIND = "prices"
_MOST_APART = 30
"""More deductions than this share one sum. One each is clearer, but takes quadratic time."""


def price_reason(
    watcher: FlowWatcher,
    found: PriceSum,
    cost: int,
    facts: Sequence[Fact | None] | None = None,
    shut: int | None = None,
) -> Reason:
    """The reason that prices give, over the watcher's facts unless `facts` has others by edge.

    `shut` is an edge that the claim itself closes, so that it is no term of the sum.
    """
    engine, rule = watcher.engine, Rule(KIND, network=watcher.net.name)
    if not engine.explains:
        return Reason(rule)
    edges, weights = found.edges, found.weights
    if shut in edges:
        at = edges.index(shut)
        edges, weights = edges[:at] + edges[at + 1 :], weights[:at] + weights[at + 1 :]
    used = [*map((watcher.facts if facts is None else facts).__getitem__, edges)]
    used.append(engine.top[upper(cost)])
    row = Row([*edges, upper(cost)], 0, [*weights, 1], one_way=len(edges) < len(found.edges))
    return Reason(
        rule, tuple(filter(None, used)), row, None, Prices(found.prices, found.open_edges)
    )


class CostConstraint(Constraint):
    priority = LAST
    idempotent = remembers = True

    def __init__(self, flow: FlowConstraint, costs: Sequence[int], cost: int) -> None:
        super().__init__()
        self.flow, self.cost, self._costs = flow, cost, costs
        self.ruled: Collection[int] = set()
        """The variables that rules name. With any, the budget limits only those, loosely."""
        self._made: list[Fact] = []  # they rest on the unit costs, which are no facts
        self._most_made = 64  # before the dead among them are forgotten

    def variables(self) -> Iterable[int]:
        return [*self.flow.variables(), self.cost]

    @property
    def priced(self) -> Priced:
        return self.flow.priced(self._costs)

    def recost(self, engine: Engine, costs: Sequence[int] = ()) -> None:
        """Withdraw all that has been deduced, and start again: with these unit costs, if given."""
        made, self._made, self._costs = self._made, [], costs or self._costs
        if self.ruled:  # a combination of rules may have added a sum of prices
            made += (f for f in engine.trail if f.reason and f.reason.rule is COMBINATION)
        engine.withdraw(dict.fromkeys(made))
        engine.wake(self)

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        cheapest, budget = self.priced.cheapest(), engine.limit[upper(self.cost)]
        assert cheapest, "the flow constraint goes first"
        if cheapest.bounded:
            cheapest.anchor(self.flow.flows.source, self.flow.flows.sink)
        if cheapest.bounded and cheapest.total > budget:
            raise Failure(self.reason(PriceSum.of(cheapest)))
        if cheapest.bounded and -cheapest.total < engine.limit[lower(self.cost)]:
            self._deduce(
                engine, lower(self.cost), -cheapest.total, self.reason(PriceSum.of(cheapest))
            )
        if budget is INF:
            return
        if not self.ruled:
            for edge in both(variable_of(self.flow.flows.value)):
                self.refine(engine, edge, key=edge)
        elif cheapest.bounded:
            self._by_reduced_costs(engine, cheapest, budget)

    def reason(self, found: PriceSum, shut: int | None = None) -> Reason:
        return price_reason(self.flow, found, self.cost, shut=shut)

    def refine(self, engine: Engine, edge: int, key: object = "any arc") -> None:
        """Make a bound exact under the budget. Some flow must reach it as it stands."""
        shut, budget = self.flow.net.shuts.get(opposite(edge)), engine.limit[upper(self.cost)]
        limit, why = self.priced.furthest(key, edge, engine.limit[edge], budget, shut)
        if why:
            reason = self.reason(why, shut)
            if opposite(edge) not in why.edges:  # it is shutting the other way that costs too much
                reason = Reason(reason.rule, reason.used)
            self._deduce(engine, edge, limit, reason)

    def _by_reduced_costs(self, engine: Engine, cheapest: Cheapest, budget: int) -> None:
        """Each unit away from a binding limit adds its weight, out of what is left to spend."""
        left, tighter = budget - cheapest.total, dict[int, int]()
        for edge in (edge for variable in paced(self.ruled) for edge in both(variable)):
            if (weight := cheapest.reduced(edge)) > 0:
                limit = cheapest.flow.signed(edge) + left // weight
                if limit < engine.limit[edge]:
                    tighter[edge] = limit
        if not tighter:
            return
        found = PriceSum.of(cheapest)
        for edges in [list(tighter)] if len(tighter) > _MOST_APART else [[e] for e in tighter]:
            reason = self.reason(
                found.with_terms({opposite(e): cheapest.reduced(e) for e in edges})
            )
            for edge in paced(edges):
                self._deduce(engine, edge, tighter[edge], reason)

    def _deduce(self, engine: Engine, bound: int, limit: int, reason: Reason) -> None:
        engine.deduce(bound, limit, reason)
        if len(self._made) >= self._most_made:
            self._made = [fact for fact in self._made if fact.alive]
            self._most_made = 2 * len(self._made) + 64
        self._made += filter(None, [engine.derived[bound]])
