"""A network as the solver takes it: its stated limits, its rules, and the way back from edits."""

import random
from collections.abc import Iterable, Mapping
from copy import copy
from typing import Self

from solver.bounds import lower, upper, variable_of
from solver.constraints.linear import Linear
from solver.constraints.two_way import TwoWay
from solver.encoding.base import Built, Encoding, RuleName
from solver.engine.constraint import Constraint
from solver.engine.facts import Fact
from solver.model.common import Decision, Range
from solver.model.linear import LinearRule
from solver.model.numbers import Number, Scale
from solver.network.branching import NetworkBrancher
from solver.network.model import Network, check_link_costs
from solver.network.restating import restated
from solver.network.table import NetworkTable, places_needed
from solver.network.wording.words import NetworkWords
from solver.pacing import cached_property, paced
from solver.unlimited import INF


class NetworkEncoding(NetworkTable, Encoding):
    problem: Network
    flows_decide = True

    def __init__(self, problem: Network) -> None:
        super().__init__(problem)
        self.rules = list(self.linear)
        self._recosted: Mapping[str, Number] = {}

    @cached_property
    def words(self) -> NetworkWords:
        return NetworkWords(self.for_words())

    def brancher(
        self, built: Built, rng: random.Random, hint: Mapping[str, Number], many: bool
    ) -> NetworkBrancher:
        return NetworkBrancher(self, built, rng, hint, many)

    def linear_rule(self, premise: str) -> LinearRule | None:
        return self.linear.get(premise)

    def with_rule(self, premise: str, rule: LinearRule | None) -> Self:
        twin = self._twin()
        twin.linear = {name: kept for name, kept in {**self.linear, premise: rule}.items() if kept}
        twin.rules = list(twin.linear)
        return twin

    def with_unit_cost(self, variable: int, cost: Number) -> Self:
        name, twin = self.variables[variable], self._twin()
        if (other := self.shuts.get(lower(variable))) is not None:
            check_link_costs(name, cost, self.unit_cost(variable_of(other)))
        twin.arc_costs = costs = list(self.arc_costs)
        costs[variable] = self.price_scale.units(cost)
        twin._recosted = {**self._recosted, name: cost}
        return twin

    def _twin(self) -> Self:
        twin = copy(self)
        for cached in ("words", "rule_set"):
            vars(twin).pop(cached, None)
        return twin

    def with_price_places(self, problem: Network, places: int) -> Network:
        return problem.regrouped(cost_decimals=places)

    def is_outgrown(self, problem: Network) -> bool:
        return problem.cost_id != self.problem.cost_id

    def background(self) -> Iterable[Constraint]:
        return [TwoWay(self.nets[0], link) for link in self.lowering.links]

    def rule_name(self, rule: str) -> RuleName:
        return RuleName(self.linear[rule].id)

    @property
    def stated_places(self) -> int:
        return self.problem.decimals

    def places_needed(self, problem: Network) -> int:
        return places_needed(problem)

    def with_places(self, problem: Network, places: int) -> Network:
        return problem.regrouped(decimals=places)

    def stated(self) -> list[int]:
        numbers = [number for arc in self.lowering.arcs for number in (arc.lower, arc.upper)]
        whole = not self.scale.places
        limits = [
            (number if bound & 1 else -number)
            if whole and type(number) is int
            else self.limit(bound, number)
            for bound, number in enumerate(paced(numbers))
        ]
        if self.cost is not None:
            limits += [INF, self.limit(upper(self.cost), self.problem.budget)]
        return limits

    def rule_constraints(self, rule: str, premise: Fact) -> Iterable[Constraint]:
        linear = self.linear[rule]
        weights, sides = Scale(linear.places), Scale(self.scale.places + linear.places)
        terms = {self.index[name]: weights.units(w) for name, w in paced(linear.terms.items())}
        least, most = (None if s is None else sides.units(s) for s in (linear.lower, linear.upper))
        return [Linear(terms, least, most, premise)]

    def rule_variables(self, rule: str) -> Iterable[int]:
        return map(self.index.__getitem__, self.linear[rule].terms)

    def edited(
        self,
        ranges: Mapping[int, Range],
        decisions: tuple[Decision, ...],
        retracted: frozenset[str],
    ) -> Network:
        return restated(
            self.problem,
            {self.variables[variable]: limits for variable, limits in ranges.items()},
            self._recosted,
            cost_decimals=None,
            rules=tuple(self.linear.values()),
            decisions=decisions,
            retracted=retracted,
        )
