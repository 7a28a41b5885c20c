"""What a session needs to know of a kind of problem."""

import random
from abc import abstractmethod
from collections.abc import Container, Iterable, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple, Protocol, Self

from solver.constraints.rule_sum import RuleSum
from solver.encoding.table import VariableTable
from solver.encoding.words import Words
from solver.engine.branching import Brancher
from solver.engine.constraint import Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact
from solver.errors import InputError
from solver.flow.residual import Residual
from solver.model.common import BaseProblem, Decision, Range
from solver.model.linear import LinearRule
from solver.model.numbers import Number
from solver.pacing import cached_property

NO_UNIT_COSTS = "only a network has unit costs"


class RuleName(NamedTuple):
    name: str
    """The user's own."""
    owner: str = ""
    """Whom it binds, in a roster."""


class Built(Protocol):
    """An encoding in an engine, as a brancher sees it."""

    @property
    def engine(self) -> Engine: ...

    def rule_sum(self) -> RuleSum | None: ...

    def guide(self) -> Residual:
        """A flow within the present limits of the first net: the cheapest, if it has costs."""

    @property
    def rule_constraints(self) -> Iterable[Constraint]:
        """Of the rules that are in force."""


class Encoding(VariableTable):
    """The table of variables, with the constraints, the words and the branching that go with it."""

    problem: BaseProblem
    rules: Sequence[str]
    """The ids of the rule premises."""
    flows_decide: bool = False
    """Without rules, any flow of the one net is a solution."""

    @property
    def not_branched_on(self) -> Container[int]:
        """A network's cost follows from its flows, and nothing could enforce a least one."""
        return {self.cost} if self.arc_costs and self.cost is not None else self.hidden

    def warm_up(self) -> None:
        """Make now the indexes that the first question would otherwise wait for."""
        _ = self.index, self.shown and self.words.name(self.variable(self.shown[0]))

    @cached_property
    def rule_set(self) -> frozenset[str]:
        return frozenset(self.rules)

    @property
    @abstractmethod
    def words(self) -> Words[Any]: ...

    def for_words(self) -> Self:
        """A shallow copy. If words and their encoding kept each other, neither would be freed."""
        twin = copy(self)
        twin.index = self.index
        return twin

    @abstractmethod
    def stated(self) -> list[int]:
        """The stated limit on each bound; one no tighter than `base` is no premise."""

    def background(self) -> Iterable[Constraint]:
        """The constraints, beside those of `nets`, that are never withdrawn."""
        return ()

    @abstractmethod
    def rule_constraints(self, rule: str, premise: Fact) -> Iterable[Constraint]: ...

    @abstractmethod
    def rule_variables(self, rule: str) -> Iterable[int]: ...

    @abstractmethod
    def rule_name(self, rule: str) -> RuleName: ...

    @abstractmethod
    def brancher(
        self, built: Built, rng: random.Random, hint: Mapping[str, Number], many: bool
    ) -> Brancher:
        """`hint` is a solution to stay near; with `many`, every solution is wanted."""

    @abstractmethod
    def edited(
        self,
        ranges: Mapping[int, Range],
        decisions: tuple[Decision, ...],
        retracted: frozenset[str],
    ) -> BaseProblem:
        """The problem with these variables' stated bounds, decisions and retractions."""

    # Only some kinds of problem have linear rules or decimals

    def linear_rule(self, premise: str) -> LinearRule | None:
        return None

    def with_rule(self, premise: str, rule: LinearRule | None) -> Self:
        """The encoding with that rule added, replaced or, for None, removed."""
        raise InputError("linear rules belong to networks, not to rosters")

    @property
    def stated_places(self) -> int:
        """The decimal places that the problem asks for, whatever its numbers need."""
        return 0

    def places_needed(self, problem: Any) -> int:
        """The decimal places of the finest flow that an edited `problem` names."""
        return 0

    def with_unit_cost(self, variable: int, cost: Number) -> Self:
        """The encoding with another unit cost, which must fit `price_scale`."""
        raise InputError(NO_UNIT_COSTS)

    def with_price_places(self, problem: Any, places: int) -> BaseProblem:
        """An edited `problem`, with costs, and room for that many decimal places in one."""
        raise InputError(NO_UNIT_COSTS)

    def is_rule_limit(self, name: str) -> bool:
        """Whether `with_rule_limit` takes it."""
        return False

    def with_rule_limit(self, problem: Any, name: str, number: object) -> BaseProblem:
        """An edited `problem`, with that limit of a roster's rule moved."""
        raise InputError(f"there is no limit {name!r}")

    def is_outgrown(self, problem: Any) -> bool:
        """Whether an edited `problem` has lost one of the variables."""
        return False

    def with_places(self, problem: Any, places: int) -> BaseProblem:
        """An edited `problem`, counted in at least that many decimal places."""
        raise InputError("it counts teams or periods, so it must be whole")
