"""A roster: loads, quotas and 0/1 cells, tied together by flows or by occurrence constraints."""

import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product

from solver.bounds import lower, upper
from solver.constraints.occurrence import Occurrence
from solver.constraints.one_of import OneOf
from solver.constraints.roster_cost import CostAtLeast
from solver.encoding.base import Built, Encoding, RuleName
from solver.engine.constraint import Constraint
from solver.engine.facts import Fact
from solver.model.common import Decision, Range, checked_bound
from solver.model.numbers import Number
from solver.pacing import cached_property
from solver.roster import edits
from solver.roster.branching import RosterBrancher
from solver.roster.model import Roster
from solver.roster.propagators import Propagators
from solver.roster.table import RosterTable
from solver.roster.wording.words import RosterWords


class RosterEncoding(RosterTable, Encoding):
    """The flow model: a network for each group, and one option per team, group and period."""

    problem: Roster

    def __init__(self, problem: Roster) -> None:
        super().__init__(problem)
        self.nets = [self.layout.net(group) for group in self._flow_groups()]
        self.rules = list(self.bindings)
        self._propagators = Propagators(self.layout)

    def _flow_groups(self) -> range:
        return range(len(self.problem.groups))

    @cached_property
    def words(self) -> RosterWords:
        return RosterWords(self.for_words())

    def stated(self) -> list[int]:
        limits = self._defaults()
        for name, pair in self.problem.bounds.items():
            variable = self.index[name]
            limits[lower(variable) : upper(variable) + 1] = self._limits(pair)
        return limits

    def _defaults(self) -> list[int]:
        limits, layout = list(self.base), self.layout
        for index, option in enumerate(layout.options):
            counts = (layout.loads(index), option.load), (layout.quotas(index), option.quota)
            for span, pair in counts:
                limits[lower(span.start) : lower(span.stop)] = self._limits(pair) * len(span)
            for cell in layout.cells(index) if option.kind == "leave" else ():
                limits[upper(cell)] = 1
        for entry in self.problem.leave | self.problem.locks:
            limits[lower(layout.cell(entry))] = -1
        return limits

    def _limits(self, pair: Range) -> list[int]:
        return [self.limit(side, number) for side, number in enumerate(pair)]

    def background(self) -> Iterator[Constraint]:
        layout = self.layout
        for group in range(len(layout.groups)):
            for team, period in product(range(layout.teams), range(layout.periods)):
                yield OneOf(layout.choices(group, team, period))
        if self.cost is not None:
            yield CostAtLeast(self.cost, list(self.penalties.values()))

    def rule_constraints(self, rule: str, premise: Fact) -> Iterable[Constraint]:
        return self._propagators.of(self.bindings[rule], premise, self.penalties.get(rule))

    def rule_variables(self, rule: str) -> Iterable[int]:
        binding, layout, roster = self.bindings[rule], self.layout, self.problem
        options = sorted(
            map(layout.option_index.__getitem__, roster.frame().options(binding.rule.option_names))
        )
        periods = roster.calendar.chosen(binding.rule.when)
        rows = (layout.row(option, team) for option in options for team in binding.teams)
        return [row[period - 1] for row in rows for period in periods]

    def rule_name(self, rule: str) -> RuleName:
        _, stated, team, _ = self.bindings[rule]
        owner = self.words.clauses.when(stated.when) if team is None else self.problem.teams[team]
        return RuleName(stated.id, owner)

    def is_rule_limit(self, name: str) -> bool:
        return edits.is_rule_setting(self.problem, name)

    def with_rule_limit(self, problem: Roster, name: str, number: object) -> Roster:
        return edits.set_rule_limit(problem, name, checked_bound(number, name, unlimited=True))

    def brancher(
        self, built: Built, rng: random.Random, hint: Mapping[str, Number], many: bool
    ) -> RosterBrancher:
        return RosterBrancher(self, built.engine, rng, hint)

    def edited(
        self,
        ranges: Mapping[int, Range],
        decisions: tuple[Decision, ...],
        retracted: frozenset[str],
    ) -> Roster:
        bounds, defaults = dict(self.problem.bounds), self._defaults()
        for variable, pair in sorted(ranges.items()):
            bounds[self.variables[variable]] = pair
            if self._limits(pair) == defaults[lower(variable) : upper(variable) + 1]:
                del bounds[self.variables[variable]]
        return replace(self.problem, bounds=bounds, decisions=decisions, retracted=retracted)


class OccurrenceEncoding(RosterEncoding):
    """The paper's comparison: the same variables, but each load and quota counts on its own."""

    def _flow_groups(self) -> range:
        return range(0)

    def background(self) -> Iterator[Constraint]:
        yield from super().background()
        layout = self.layout
        for option in range(len(layout.options)):
            for period, load in enumerate(layout.loads(option)):
                yield Occurrence(load, layout.column(option, period))
            for team, quota in enumerate(layout.quotas(option)):
                yield Occurrence(quota, layout.row(option, team))
