"""Minimal reasons why a network's flows cost more than some amount: sums of prices over premises.

As with cuts, a bound is explained as the conflict that its negation would cause.
"""

from collections.abc import Iterator
from typing import NamedTuple

from solver.bounds import is_upper, upper, variable_of
from solver.constraints.cost import price_reason
from solver.constraints.flow import FlowWatcher
from solver.encoding.table import VariableTable
from solver.engine.facts import Fact, Reason
from solver.explain.cuts import Supposed, Supposing
from solver.flow.priced import PriceSum
from solver.flow.shrink_prices import shrink_prices
from solver.pacing import paced_sort


class Costs(NamedTuple):
    """A network with costs, over its premises alone."""

    plain: FlowWatcher
    table: VariableTable
    cost: int

    @property
    def budget(self) -> Fact | None:
        return self.plain.engine.posted_top(upper(self.cost))

    def over_budget(self) -> Reason | None:
        """Why even the cheapest flow breaks the budget, if it does. Quick, not minimal."""
        if self.budget is None or self.plain.flows.crossed:
            return None
        cheapest = self.plain.priced(self.table.arc_costs).cheapest()
        if cheapest is None or not cheapest.bounded or cheapest.total <= self.budget.limit:
            return None
        return price_reason(self.plain, PriceSum.of(cheapest), self.cost)

    def minimal_reasons(self, budget: int, supposed: Supposed | None = None) -> Iterator[Reason]:
        """Why every flow costs more than `budget`, if flows fit and that is so."""
        view, found = Supposing(self.plain, supposed, frozenset()), []
        priced = self.plain.priced(self.table.arc_costs)
        start = None if view.flows.crossed else priced.cheapest("supposed", view.changes)
        if start is None or not start.bounded or start.total <= budget:
            return
        start = start.copy()
        open_edges = start.open_edges()  # a price's route must not use a limit that was left out
        facts = paced_sort(view.facts_on(start.binding()[0]), self._tried_first)
        for order in (facts, facts[::-1]):
            cheapest, candidates = start.copy(), view.candidates(order)
            poll = view.engine.poll
            needed = set(shrink_prices(cheapest, view.background, candidates, budget, poll))
            if needed not in found:
                found.append(needed)
                terms = PriceSum.of(cheapest)._replace(open_edges=open_edges)
                used: list[Fact | None] = [None] * len(view.facts)
                for edge in terms.edges:
                    used[edge] = view.tightest(edge, needed)
                yield price_reason(self.plain, terms, self.cost, used, view.shut)

    def _tried_first(self, fact: Fact) -> bool:
        """Without a supply's minimum and a demand's maximum, prices read as delivered prices."""
        kind = self.table.about(variable_of(fact.bound)).kind
        return kind != ("demand" if is_upper(fact.bound) else "supply")
