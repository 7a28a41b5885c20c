"""The premises of an open problem, and the facts and constraints that stand for them."""

from collections.abc import Callable, Iterator
from itertools import compress, count, islice
from operator import lt
from typing import Literal, cast

from solver.bounds import both, variable_of
from solver.encoding.base import Encoding
from solver.engine.constraint import Constraint
from solver.engine.engine import Engine
from solver.engine.facts import NO_BOUND, Fact, Label
from solver.errors import InputError
from solver.model.amount import Amount
from solver.model.common import Decision, Range
from solver.model.names import is_bound
from solver.pacing import paced
from solver.problems import Problem
from solver.state import Premise

MOST_NAMED = 1000
"""Pointing out more variables of a rule would tell nothing, and slow every look at it."""


class Ledger:
    """Changing a premise is always `take_down`, then the change, then `put_up`."""

    def __init__(self, encoding: Encoding, engine: Engine) -> None:
        self.encoding, self.engine = encoding, engine
        self.stated = encoding.stated()  # also of the bounds that are retracted
        self.restated: set[int] = set()  # variables
        self.decisions = {decision.id: decision for decision in encoding.problem.decisions}
        self.retracted = set(filter(self._exists, paced(encoding.problem.retracted)))
        self._facts: dict[str, list[Fact]] = {}  # of the decisions and rules in force
        self._constraints: dict[str, list[Constraint]] = {}

    def post_all(self) -> None:
        engine, bound_id = self.engine, self.encoding.bound_id
        for bound, (limit, base) in enumerate(zip(paced(self.stated), engine.base, strict=True)):
            if limit < base and (premise := bound_id(bound)) not in self.retracted:
                self._post(bound, limit, premise)
        for premise in (*self.encoding.rules, *self.decisions):
            self.put_up(premise)

    def put_up(self, premise: str) -> None:
        if premise in self.retracted:
            return
        engine, kind = self.engine, self.kind(premise)
        if kind == "decision":
            decision = self.decisions[premise]
            label = decision_label(decision)
            self._facts[premise] = [
                f for limit in self._limits(decision) for f in self._post(*limit, label)
            ]
        elif kind == "rule":
            fact = engine.post(NO_BOUND, 0, premise)
            self._facts[premise] = [fact]
            self._constraints[premise] = list(self.encoding.rule_constraints(premise, fact))
            for constraint in self._constraints[premise]:
                engine.add(constraint)
        elif self.is_stated(bound := self.encoding.bound(premise)):
            self._post(bound, self.stated[bound], premise)

    def _post(self, bound: int, limit: int, premise: str) -> list[Fact]:
        """A minimum on one direction of a link also shuts the other."""
        facts = [self.engine.post(bound, limit, premise)]
        if limit < 0 and (other := self.encoding.shuts.get(bound)) is not None:
            facts.append(self.engine.post(other, 0, Label(premise, "implied")))
        return facts

    def take_down(self, premise: str) -> None:
        for constraint in self._constraints.pop(premise, ()):
            self.engine.remove(constraint)
        self.engine.withdraw(self.facts(premise))
        self._facts.pop(premise, None)

    # Reading

    def kind(self, premise: str) -> Literal["bound", "decision", "rule"]:
        if premise in self.decisions:
            return "decision"
        if premise in self.encoding.rule_set:
            return "rule"
        if is_bound(premise):
            self.encoding.bound(premise)
            return "bound"
        raise InputError(
            f"there is no premise {premise!r}: name a bound (ARC.lower, ARC.upper), "
            "a rule (rule:ID) or a decision (decision:N)"
        )

    def _exists(self, premise: str) -> bool:
        try:
            return self.kind(premise) != "bound" or self.is_stated(self.encoding.bound(premise))
        except InputError:
            return False

    def is_stated(self, bound: int) -> bool:
        """Whether the stated bound says more than the background."""
        return self.stated[bound] < self.engine.base[bound]

    @property
    def has_rules(self) -> bool:
        """Whether any rule is in force."""
        return bool(self._constraints)

    @property
    def rule_constraints(self) -> list[Constraint]:
        return [each for rule in self.encoding.rules for each in self._constraints.get(rule, ())]

    def facts(self, premise: str) -> list[Fact]:
        if self.kind(premise) != "bound":
            return self._facts.get(premise, [])
        bound = self.encoding.bound(premise)
        posted = self.engine.posted[bound]
        if (other := self.encoding.shuts.get(bound)) is not None:
            posted += self.engine.posted[other]
        return [fact for fact in posted if fact.premise == premise]

    def in_force(self, variable: int) -> Range:
        """The stated bounds, less those that are retracted."""
        base, bound_id = self.engine.base, self.encoding.bound_id
        limits = {
            b: base[b]
            if self.retracted and bound_id(b) in self.retracted
            else min(self.stated[b], base[b])
            for b in both(variable)
        }
        return self.encoding.to_range(variable, limits)

    def ids(self, kind: Literal["bound", "decision", "rule"]) -> Iterator[str]:
        if kind == "bound":
            stated = compress(count(), map(lt, self.stated, self.engine.base))
            return map(self.encoding.bound_id, stated)
        return iter(list(self.decisions if kind == "decision" else self.encoding.rules))

    def describe(self, premise: str) -> Premise:
        encoding, kind, retracted = self.encoding, self.kind(premise), premise in self.retracted
        if kind == "rule":
            variables = list(islice(encoding.rule_variables(premise), MOST_NAMED + 1))
            bounds = (bound for variable in variables for bound in both(variable))
            names = tuple(map(encoding.bound_id, bounds)) if len(variables) <= MOST_NAMED else ()
            text = encoding.words.rule(premise)
            return Premise(
                premise, kind, text, names, None, retracted, *encoding.rule_name(premise)
            )
        if kind == "decision":
            limits = self._limits(self.decisions[premise])
        else:
            limits = [(bound := encoding.bound(premise), self.stated[bound])]
        value, text = encoding.number(*limits[0]), encoding.words.clause(*limits[0])
        if len(limits) == 2:
            text = encoding.words.says(variable_of(limits[0][0]), Amount("exactly", value))
        names = tuple(encoding.bound_id(bound) for bound, _ in limits)
        name = decision_label(self.decisions[premise]).words if kind == "decision" else ""
        return Premise(premise, kind, text, names, value, retracted, name)

    def problem(self) -> Problem:
        return self.problem_later()()

    def problem_later(self) -> Callable[[], Problem]:
        encoding = self.encoding  # an edit replaces it, and never changes it
        restated = {v: encoding.to_range(v, self.stated) for v in self.restated}
        decisions, retracted = tuple(self.decisions.values()), frozenset(self.retracted)
        return lambda: cast(Problem, encoding.edited(restated, decisions, retracted))

    def _limits(self, decision: Decision) -> list[tuple[int, int]]:
        bounds = both(self.encoding.variable(decision.variable))
        sides = zip(bounds, (decision.lower, decision.upper), strict=True)
        return [(b, self.encoding.limit(b, number)) for b, number in sides if number is not None]


def decision_label(decision: Decision) -> Label:
    return Label(decision.id, "decision", decision.number)
