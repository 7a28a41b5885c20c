"""One sum of rules, bounds and the budget that cannot hold, where there is one.

Take a multiple of each rule, and of the budget. Together they say that a certain weighted total of
the flows is small, and the least that it can be is a least-cost flow, with its prices. OR-Tools'
linear solver proposes the multiples; the sum is then made here, exactly, and kept only if it fails.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from solver.bounds import bound_of, is_upper, opposite, signed, upper, variable_of
from solver.constraints.flow import FlowWatcher
from solver.constraints.linear import Linear
from solver.constraints.multiples import proposed_multiples
from solver.constraints.program import program_of
from solver.engine.constraint import FIRST, LAST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Failure, Prices, Reason, Row, Rule
from solver.errors import Poll
from solver.flow.cheapest import Cheapest
from solver.flow.graph import Graph
from solver.flow.residual import Residual
from solver.pacing import paced
from solver.unlimited import INF

KIND = "weighted rules"
FIRST_TRY = 200
"""Rounds of a search before the linear solver repays the time of its import."""


class Side(NamedTuple):
    """One limit of a rule."""

    rule: Linear
    row: Row

    @property
    def sign(self) -> int:
        return 1 if self.row is self.rule.at_least else -1


def sides_of(rules: Iterable[Constraint]) -> list[Side]:
    return [Side(rule, row) for rule in rules if isinstance(rule, Linear) for row in rule.rows]


def budget_row(costs: Sequence[int], budget: int) -> Row:
    costed = [(arc, cost) for arc, cost in enumerate(costs) if cost]
    edges = [bound_of(arc, cost < 0) for arc, cost in costed]
    return Row(edges, -budget, [abs(cost) for _, cost in costed])


def least_missed(
    graph: Graph, limits: Sequence[int], rows: Sequence[Row], multiples: Sequence[int], poll: Poll
) -> tuple[int, Cheapest]:
    """By how much at least a flow misses that sum of rows, or 0; and the flow that shows it."""
    costs, needed = [0] * (len(limits) // 2), 0
    for row, multiple in paced(zip(rows, multiples, strict=True)):
        needed += row.least * multiple
        for bound, weight in row.terms().items():
            costs[variable_of(bound)] -= signed(bound, multiple * weight)
    cheapest = Cheapest(Residual.empty(graph, limits), costs)
    is_known = cheapest.mend(poll) and cheapest.bounded
    return max(0, cheapest.total + needed) if is_known else 0, cheapest


class RuleSum:
    def __init__(
        self, watcher: FlowWatcher, sides: Sequence[Side], costs: Sequence[int], cost: int | None
    ) -> None:
        self.watcher, self.sides, self.costs, self.cost = watcher, sides, costs, cost

    def failing(self, supposed: Fact | None = None, seconds: float | None = 2) -> Reason | None:
        """Over the watcher's limits, and one more if `supposed`. They must leave a flow."""
        engine, flows = self.watcher.engine, self.watcher.flows
        limits, facts = flows.limit[:], self.watcher.facts[:]
        budget = None if self.cost is None else engine.posted_top(upper(self.cost))
        if supposed and variable_of(supposed.bound) == self.cost:
            budget = supposed if is_upper(supposed.bound) else budget
        elif supposed and supposed.limit < limits[supposed.bound]:
            limits[supposed.bound], facts[supposed.bound] = supposed.limit, supposed
        if any(limits[edge] < -limits[opposite(edge)] for edge in range(0, len(limits), 2)):
            return None
        rows = [side.row for side in self.sides]
        if budget:
            rows.append(budget_row(self.costs, budget.limit))
        program = program_of(flows.graph, limits, rows)
        proposal = proposed_multiples(program, seconds, engine.poll) if program else None
        for multiples in _whole(proposal) if proposal else ():
            if reason := self._exactly(rows, multiples, limits, facts, budget):
                return reason
        return None

    def narrow(self, multiples: Sequence[int], of_budget: int) -> None:
        """Deduce what a sum implies that only just holds: dear arcs cannot move far."""
        engine, flows, facts = self.watcher.engine, self.watcher.flows, self.watcher.facts
        rows, every = [side.row for side in self.sides], list(multiples)
        budget = engine.posted_top(upper(self.cost)) if of_budget and self.cost else None
        if budget:
            rows.append(budget_row(self.costs, budget.limit))
            every.append(of_budget)
        _, cheapest = least_missed(flows.graph, flows.limit[:], rows, every, engine.poll)
        gains = ((edge, -cheapest.reduced(edge)) for edge in paced(range(len(flows.limit))))
        terms = {edge: gain for edge, gain in gains if gain > 0}
        used = [*filter(None, (facts[edge] for edge in terms))]
        limits = {edge: flows.limit[edge] for edge in terms}
        if budget:
            terms[budget.bound], limits[budget.bound] = of_budget, budget.limit
            used.append(budget)
        if any(limit is INF for limit in limits.values()):
            return
        taken = [(side, n) for side, n in zip(self.sides, multiples, strict=True) if n]
        # With no network named, the flows heed what is deduced.
        reason = _reason(taken, list(terms), list(terms.values()), used, cheapest.price, None)
        assert reason.row
        slack = sum(weight * limits[edge] for edge, weight in terms.items()) - reason.row.least
        if slack < 0:
            raise Failure(reason)
        for edge, weight in paced(terms.items()):
            engine.deduce(opposite(edge), slack // weight - limits[edge], reason)

    def _exactly(
        self,
        rows: Sequence[Row],
        multiples: Sequence[int],
        limits: Sequence[int],
        facts: Sequence[Fact | None],
        budget: Fact | None,
    ) -> Reason | None:
        graph, poll = self.watcher.flows.graph, self.watcher.engine.poll
        missed, cheapest = least_missed(graph, limits, rows, multiples, poll)
        if missed <= 0:
            return None
        edges, weights = cheapest.binding()
        used = [facts[edge] for edge in edges]
        if budget and multiples[-1]:
            edges, weights, used = (
                [*edges, budget.bound],
                [*weights, multiples[-1]],
                [*used, budget],
            )
        taken = [(side, n) for side, n in zip(self.sides, multiples, strict=False) if n]
        return _reason(
            taken, edges, weights, filter(None, used), cheapest.price, self.watcher.net.name
        )


def _reason(
    taken: Sequence[tuple[Side, int]],
    edges: list[int],
    weights: list[int],
    used: Iterable[Fact],
    prices: Sequence[int],
    network: str | None,
) -> Reason:
    premises = dict.fromkeys(side.rule.premise for side, _ in taken)
    row = Row(edges, sum(side.row.least * multiple for side, multiple in taken), weights)
    of_rules = tuple((side.rule.rule.subject, side.sign * multiple) for side, multiple in taken)
    return Reason(
        Rule(KIND, network=network), (*premises, *used), row, None, Prices(prices, b"", of_rules)
    )


def _whole(multiples: Sequence[float]) -> Iterator[list[int]]:
    """Whole numbers in nearly the same ratios, the simplest first."""
    largest = max(multiples)
    for finest in (12, 1000, 10**7) if largest > 0 else ():
        ratios = [
            Fraction(max(0.0, each) / largest).limit_denominator(finest) for each in multiples
        ]
        common = lcm(*(ratio.denominator for ratio in ratios))
        yield [int(ratio * common) for ratio in ratios]


class Relaxation(Constraint):
    """In a search, fails as soon as a sum does. It tries less often while that finds nothing."""

    priority = LAST

    def __init__(self, sums: RuleSum) -> None:
        super().__init__()
        self._sums, self._wait, self._pause = sums, FIRST_TRY, 1

    def variables(self) -> Iterable[int]:
        return {variable_of(bound) for side in self._sums.sides for bound in side.row.bounds}

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        self._wait -= 1
        if self._wait > 0:
            return
        reason = self._sums.failing()
        self._wait = self._pause = 1 if reason else min(2 * self._pause, FIRST_TRY)
        if reason:
            raise Failure(reason)


class Contradiction(Constraint):
    """Two rules limit the same total, from opposite sides, and leave nothing between them."""

    priority = FIRST

    def __init__(self, reason: Reason) -> None:
        super().__init__()
        self.reason = reason

    @classmethod
    def among(cls, sides: Sequence[Side], watcher: FlowWatcher) -> "Contradiction | None":
        tightest: dict[frozenset[tuple[int, int]], tuple[Fraction, Side, int]] = {}
        rules = Counter({side.rule: len(side.row.bounds) for side in sides}.values())  # by length
        for side in (s for s in sides if s.row.bounds and rules[len(s.row.bounds)] > 1):
            terms = side.row.terms()
            divisor = gcd(*terms.values())
            least = Fraction(side.row.least, divisor)
            against = frozenset((opposite(b), weight // divisor) for b, weight in terms.items())
            if (
                (other := tightest.get(against))
                and least + other[0] > 0
                and other[1].rule is not side.rule
            ):
                common = gcd(divisor, other[2])
                taken = [(other[1], divisor // common), (side, other[2] // common)]
                prices = [0] * len(watcher.net.nodes)
                return cls(_reason(taken, [], [], (), prices, watcher.net.name))
            total = frozenset((bound, weight // divisor) for bound, weight in terms.items())
            if total not in tightest or least > tightest[total][0]:
                tightest[total] = least, side, divisor
        return None

    def variables(self) -> Iterable[int]:
        return ()

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        raise Failure(self.reason)
