"""Branching on a network. A flow that fits the bounds is always at hand, and guides it.

With costs that is the cheapest such flow. If it obeys every rule it is a solution, however many
arcs are still open. Otherwise a variable of a broken rule is pushed the way that mends the rule.
"""

import random
from collections import Counter
from collections.abc import Mapping

from solver.bounds import bound_of, lower, opposite, signed, upper, variable_of, width
from solver.constraints.divisibility import Divisibility
from solver.constraints.linear import Linear
from solver.constraints.rule_sum import Relaxation
from solver.encoding.base import Built
from solver.encoding.table import VariableTable
from solver.engine.branching import Brancher
from solver.engine.constraint import Constraint
from solver.engine.facts import Reason, Row
from solver.engine.halving import WIDE, half_with
from solver.flow.links import Link
from solver.flow.residual import Residual
from solver.model.numbers import Number
from solver.network.survey import is_quick_to_survey, is_worth_a_survey, survey


class NetworkBrancher(Brancher):
    """The variables in `branches_on` must have finite ranges."""

    def __init__(
        self,
        table: VariableTable,
        built: Built,
        rng: random.Random,
        hint: Mapping[str, Number],
        many: bool,
    ) -> None:
        self._table, self._built, self._engine, self._rng = table, built, built.engine, rng
        self._rules = [each for each in built.rule_constraints if isinstance(each, Linear)]
        self._rows = [(rule.rule.subject, row) for rule in self._rules for row in rule.rows]
        self._many = many
        self._failures: Counter[str] = Counter()
        self._tries: Counter[int] = Counter()
        self._next = 0  # where to look first for an open variable
        in_rules = sorted({variable_of(bound) for _, row in self._rows for bound in row.bounds})
        self.branches_on = range(len(table.nets[0].bounds) // 2) if many else in_rules
        self._links = [link for link in table.nets[0].links if link.through]
        self.surveys = not many and is_worth_a_survey(table, [row for _, row in self._rows])
        may_survey = not many and bool(self._rows) and is_quick_to_survey(table)
        self.puts_off_survey = may_survey and not self.surveys
        self._surveyed: list[int] | None = None
        if hint and not table.arc_costs:
            self._move_to(hint)

    def _flow(self) -> Residual:
        return self._built.guide()

    def _move_to(self, hint: Mapping[str, Number]) -> None:
        """Put each arc as near its old value as it can go. The next look mends the flow."""
        flow, table = self._flow(), self._table
        for variable, name in enumerate(table.variables):
            if name in hint:
                rise = table.scale.units(hint[name]) - flow.signed(upper(variable))
                edge = bound_of(variable, rise > 0)
                flow.push((edge,), min(abs(rise), flow.room[edge]))

    def survey(self, goal: int | None) -> Reason | None:
        sums = self._built.rule_sum() if self.surveys else None
        if sums is None or (goal is None and not self._broken(self._flow())):
            return None
        self._surveyed, self.ceiling, conflict = survey(self._table, sums, goal)
        return conflict

    def values(self) -> list[int]:
        if self._surveyed:
            return self._surveyed
        flows, table = self._flow().flows(), self._table
        return flows if table.cost is None else [*flows, table.total_cost(flows)]

    def choose(self) -> tuple[int, int] | None:
        if self._surveyed:
            return None
        flow = self._flow()
        if link := self._round_trip():
            return upper(link.forward if self._engine.limit[lower(link.back)] else link.back), 0
        if broken := self._broken(flow):
            return self._mend(flow, *broken)
        return self._halve_any(flow) if self._many else None

    def _broken(self, flow: Residual) -> tuple[Row, int] | None:
        """The first row that the flow misses, and by how much."""
        for _, row in self._rows:
            short = row.least - sum(w * flow.signed(b) for b, w in row.terms().items())
            if short > 0:
                return row, short
        return None

    def _round_trip(self) -> Link | None:
        """A link that the flow uses both ways, for the sake of a throughput's minimum or cost."""
        if not self._links:
            return None
        flow = self._flow()
        return next((link for link in self._links if link.goes_both_ways(flow)), None)

    def _mend(self, flow: Residual, row: Row, short: int) -> tuple[int, int]:
        limit = self._engine.limit
        movable = [(b, w) for b, w in row.terms().items() if flow.signed(b) < limit[b]]
        bound, weight = self._rng.choice(movable)
        if width(limit, variable_of(bound)) > WIDE:
            # Settle the few-valued variables first: they decide which remainders are possible.
            for narrow in (v for v in map(variable_of, row.bounds) if 0 < width(limit, v) <= WIDE):
                return half_with(limit, narrow, flow.signed(upper(narrow)))
        target = min(limit[bound], flow.signed(bound) - (-short // weight))
        self._tries[variable_of(bound)] += 1
        # A jump to the target is quick when it works, but jumps alone can go a unit at a time.
        if self._tries[variable_of(bound)] % 2:
            return opposite(bound), -target
        return half_with(limit, variable_of(bound), signed(bound, target))

    def _halve_any(self, flow: Residual) -> tuple[int, int] | None:
        limit, count = self._engine.limit, len(self.branches_on)
        for turn in range(self._next, self._next + count):
            variable = turn % count
            if width(limit, variable):
                self._next = variable
                return half_with(limit, variable, flow.signed(upper(variable)))
        return None

    def failed(self, conflict: Reason) -> None:
        """Rules that fail often are mended first."""
        reasons = [conflict, *(fact.reason for fact in conflict.used if fact.reason)]
        self._failures.update(r.rule.subject for r in reasons if r.rule.kind == "linear")
        self._rows.sort(key=lambda each: -self._failures[each[0]])

    def restarted(self) -> None:
        self._tries.clear()

    def implied(self) -> list[Constraint]:
        sums = self._built.rule_sum()
        return [*self._remainders(), *([Relaxation(sums)] if sums else ())]

    def _remainders(self) -> list[Divisibility]:
        """For the equations that have a weight above 1 and a wide range."""
        limit = self._engine.limit
        return [
            Divisibility(rule.rows[0], rule.premise)
            for rule in self._rules
            if len(rule.rows) == 2 and rule.rows[0].least == -rule.rows[1].least
            if max(rule.rows[0].weights or [1]) > 1
            and any(width(limit, variable_of(bound)) > WIDE for bound in rule.rows[0].bounds)
        ]

    def magnitude(self) -> int:
        return sum(abs(row.least) for _, row in self._rows)
