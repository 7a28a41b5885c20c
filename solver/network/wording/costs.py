"""Sums of prices, as sentences with their arithmetic."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.bounds import is_upper, opposite, upper, variable_of
from solver.engine.facts import Fact, Prices, Reason
from solver.explanation import Deferred, Line, Wording
from solver.flow.routing import way_to
from solver.network.wording.names import Names
from solver.pacing import paced_sort
from solver.text import counted

MANY = 24
"""A sum with more terms is told as a few groups, each of which opens into its own."""

# By kind, and by whether the bound is an upper one.
_GROUPS = {
    ("demand", False): "{} at their delivered prices",
    ("demand", True): "{} that can take no more, and what that saves",
    ("supply", False): "{} that must be used, and what that adds",
    ("supply", True): "{} used up, and what they save",
    ("through", False): "{} at their minimum, and what that adds",
    ("through", True): "{} at their limit, and what they save",
    ("arc", False): "{} at their minimum, and what that adds",
    ("arc", True): "{} that are full, and what they save",
}
_AT_MOST = "One more unit of a limit may save less than is shown, where other limits bind too."
_STATED = {("demand", False): "needs", ("supply", True): "can supply only"}
_NOUNS = {"demand": "demand", "supply": "supply", "through": "throughput", "arc": "arc"}


class _Term(NamedTuple):
    fact: Fact
    weight: int
    units: int
    """What it adds to the sum as that is shown."""


class CostWords:
    def __init__(self, names: Names, line: Callable[[Fact], Line]) -> None:
        self.names, self.table, self._line = names, names.table, line

    def least_cost(self, limit: int, fact: Fact) -> Wording:
        assert fact.reason
        headline = f"No plan costs less than {self.names.money(-limit)}."
        lines, total = self._sum(fact.reason, fact.uses(), -1)
        if not lines:
            return Wording(headline, "Nothing has to flow, and no route earns anything.")
        also = f", so also at least {self.names.money(-limit)}" if fact.limit < limit else ""
        because = self._caveat("", fact.uses())
        return Wording(headline, because, lines, self._total(f"at least{also}", total))

    def over_budget(self, reason: Reason) -> Wording:
        budget = next(f for f in reason.used if variable_of(f.bound) == self.table.cost)
        lines, over = self._sum(reason, reason.used, -1)
        money = self.names.money
        what = "The budget" if budget.origin == "stated" else "The limit on the cost"
        because = self._caveat(
            f"No plan costs less than {money(over + budget.limit)}.", reason.used
        )
        headline = f"{what} of {money(budget.limit)} is {money(over)} too low."
        return Wording(headline, because, lines, self._total("too dear", over))

    def within_budget(self, headline: str, limit: int, fact: Fact) -> Wording:
        """A bound on a flow, from what the budget leaves for it."""
        assert fact.reason and fact.reason.row
        names, bound = self.names, fact.bound
        weight = fact.reason.row.terms()[opposite(bound)]
        lines, total = self._sum(fact.reason, fact.uses(), 1 if is_upper(bound) else -1)
        if is_upper(bound):
            because = (
                f"Each further unit costs {names.price(weight)}, and the budget pays for no more."
            )
        else:
            because = (
                f"Each unit saves {names.price(weight)}, and the budget is not met with fewer."
            )
        side, reached = (
            ("at most", total // weight) if is_upper(bound) else ("at least", -(-total // weight))
        )
        rounded = f" and rounded {'down' if is_upper(bound) else 'up'}" if total % weight else ""
        outcome = f"divided by {names.price(weight)}{rounded}: {side} {names.flow(reached)}"
        if reached != abs(limit):
            outcome += (
                ", so nothing" if reached < 0 else f", so also {side} {names.flow(abs(limit))}"
            )
        because = self._caveat(because, fact.uses())
        return Wording(headline, because, lines, self._total(outcome, total))

    def earning_cycle(self, edges: Sequence[int]) -> Wording:
        total = sum(map(self._cost, edges))
        earns = self.names.price(-total)
        because = f"Each unit sent round this cycle earns {earns}, and nothing limits it."
        result = Line("for each unit", self.table.price_scale.number(total))
        return Wording("There is no least cost.", because, self._moves(edges), result)

    def _caveat(self, because: str, used: Sequence[Fact]) -> str:
        """Under ties, a limit's price is more than one more unit of it would save."""
        saves = any(is_upper(f.bound) and variable_of(f.bound) != self.table.cost for f in used)
        return f"{because} {_AT_MOST}".lstrip() if saves else because

    def _total(self, text: str, units: int) -> Line:
        return Line(text, self.table.cost_scale.number(units))

    def _sum(self, reason: Reason, used: Sequence[Fact], sign: int) -> tuple[tuple[Line, ...], int]:
        """A line for each fact, or group of facts, and their total. What adds comes first."""
        assert reason.row
        weights, prices = reason.row.terms(), reason.prices
        terms = [_Term(f, w, sign * w * f.limit) for f in used for w in [weights[f.bound]]]
        terms = paced_sort(terms, lambda term: (term.units < 0, term.fact.bound))
        total = sum(term.units for term in terms)
        if len(terms) <= MANY:
            return tuple(self._term(term, prices) for term in terms), total
        groups: dict[tuple[str, bool], list[_Term]] = {}
        for term in terms:
            bound = term.fact.bound
            groups.setdefault((self.table.kind(variable_of(bound)), is_upper(bound)), []).append(
                term
            )
        return tuple(self._group(key, group, prices) for key, group in groups.items()), total

    def _group(self, key: tuple[str, bool], terms: list[_Term], prices: Prices | None) -> Line:
        if len(terms) == 1 or key not in _GROUPS:
            return self._term(terms[0], prices)
        facts = [term.fact for term in terms]
        if any(fact.reason for fact in facts):
            premises = tuple(dict.fromkeys(p for fact in facts for p in self._line(fact).premises))
        else:
            premises = tuple([str(fact.premise) for fact in facts if fact.premise])
        return Line(
            _GROUPS[key].format(counted(len(terms), _NOUNS[key[0]])),
            self.table.cost_scale.number(sum(term.units for term in terms)),
            premises,
            Deferred(lambda: [self._term(term, prices) for term in terms]),
        )

    def _term(self, term: _Term, prices: Prices | None) -> Line:
        fact, weight, units = term
        line = replace(self._line(fact), amount=self.table.cost_scale.number(units))
        kind, price = self.table.kind(variable_of(fact.bound)), self.names.price(weight)
        if kind == "cost":
            return (
                replace(line, text=f"the budget is {self.names.money(fact.limit)}")
                if fact.origin == "stated"
                else line
            )
        if is_upper(fact.bound):
            worth = (
                f"and each of those saves {price}" if fact.limit else f"and each would save {price}"
            )
        elif kind in ("demand", "value"):
            worth = f"at a delivered price of {price}"
        else:
            worth = f"and each of those adds {price}"
        verb = _STATED.get((kind, is_upper(fact.bound))) if fact.origin == "stated" else None
        if verb and fact.limit:
            owner = self.names.nodes([self.table.about(variable_of(fact.bound)).owner])
            line = replace(line, text=f"{owner} {verb} {self.names.flow(abs(fact.limit))}")
        line = replace(line, text=f"{line.text}, {worth}")
        if fact.reason or not (prices and prices.open_edges):
            return line
        return replace(line, details=Deferred(partial(self._route, fact.bound, prices)))

    # A price opens into the route that one more unit would take

    def _route(self, bound: int, prices: Prices) -> tuple[Line, ...]:
        """The moves that go with one more unit on the arc, or else with one less."""
        for first in (upper(variable_of(bound)), opposite(upper(variable_of(bound)))):
            if (path := self._free_path(first, prices)) is not None:
                edges = (
                    [*path, first]
                    if self.table.kind(variable_of(first)) == "demand"
                    else [first, *path]
                )
                return self._moves(edges, always=first)
        return (Line("No one route has this price: it is shared with other limits that bind."),)

    def _free_path(self, edge: int, prices: Prices) -> list[int] | None:
        """Edges with room and no reduced cost, from the head of `edge` back to its tail."""
        graph, price, is_open = self.table.lowering.graph, prices.of_nodes, prices.open_edges
        head, goal = graph.head, graph.head[opposite(edge)]
        via = {head[edge]: -1}
        todo = list(via)
        for node in todo:
            if node == goal:
                return way_to(head, via, node)
            for step in graph.out[node]:
                is_free = is_open[step] and self._cost(step) + price[node] == price[head[step]]
                if is_free and head[step] not in via and step != opposite(edge):
                    via[head[step]] = step
                    todo.append(head[step])
        return None

    def _cost(self, edge: int) -> int:
        cost = self.table.arc_costs[variable_of(edge)]
        return cost if is_upper(edge) else -cost

    def _moves(self, edges: Sequence[int], always: int = -1) -> tuple[Line, ...]:
        """The value's arc only closes the cycle, and a free throughput says nothing new."""
        silent = ("value", "through")
        return tuple(
            Line(self.names.move(edge), self.table.price_scale.number(self._cost(edge)))
            for edge in edges
            if self._cost(edge)
            or edge == always
            or self.table.kind(variable_of(edge)) not in silent
        )
