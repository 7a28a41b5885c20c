"""What a kind of problem must be able to say, and what all kinds say alike."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from solver.bounds import is_upper, variable_of
from solver.encoding.table import VariableTable
from solver.engine.facts import NO_BOUND, Fact, Label, Reason, Region, roots
from solver.explanation import Line, Wording
from solver.model.amount import Amount, Relation
from solver.pacing import paced_sort
from solver.text import LISTED

Table = TypeVar("Table", bound=VariableTable)

_HOW = {
    "crossed": "the two bounds of one variable",
    "combination": "adding up rules and conservation",
    "divisibility": "the remainders that an equation allows",
    "two way": "a link runs one way at a time",
    "prices": "adding up costs",
    "weighted rules": "adding up rules and bounds",
    "refutation": "the opposite choice failed",
    "nogood": "learnt from an earlier conflict",
    "search": "search: every other case fails",
}


class Words(ABC, Generic[Table]):
    def __init__(self, table: Table) -> None:
        self.table = table

    @abstractmethod
    def name(self, variable: int) -> str: ...

    @abstractmethod
    def says(self, variable: int, amount: Amount) -> str:
        """A clause that the variable is `amount`."""

    @abstractmethod
    def rule(self, premise: str) -> str:
        """What a rule premise says."""

    @abstractmethod
    def bound(self, bound: int, limit: int, fact: Fact | None) -> Wording:
        """Why `limit` holds: by `fact`, which may prove more, or else by the background."""

    @abstractmethod
    def conflict(self, reason: Reason) -> Wording: ...

    def earning_cycle(self, edges: Sequence[int]) -> Wording:
        """Why there is no least cost."""
        return Wording("There is no least cost.")

    def how(self, reason: Reason) -> str:
        """The reasoning behind a deduction, in a few words."""
        return _HOW.get(reason.rule.kind, reason.rule.kind)

    def amount(self, bound: int, limit: int) -> Amount:
        relation: Relation = "at most" if is_upper(bound) else "at least"
        return Amount(relation, self.table.number(bound, limit))

    def clause(self, bound: int, limit: int) -> str:
        return self.says(variable_of(bound), self.amount(bound, limit))

    def brief(self, bound: int, limit: int) -> str:
        """`clause` in as few characters as can be, for a label."""
        return self.clause(bound, limit)

    def name_parts(self, variable: int) -> tuple[str, ...]:
        return (self.name(variable),)

    def fact(self, fact: Fact) -> str:
        """What `fact` says; for a decision, also which one it is."""
        if fact.bound == NO_BOUND:
            return self.rule(fact.premise or "")
        clause = self.clause(fact.bound, fact.limit)
        if fact.origin == "implied":
            return f"{clause}, as the link has to run the other way"
        if isinstance(fact.premise, Label):
            return f"{clause} ({fact.premise.words})"
        return f"{clause} (supposed)" if fact.origin == "supposed" else clause

    def line(self, fact: Fact) -> Line:
        """A premise; or a deduction that opens into the premises behind it."""
        if fact.reason is None:
            return Line(self.fact(fact), premises=(str(fact.premise),) if fact.premise else ())
        details = self.premise_lines([fact])
        premises = tuple(dict.fromkeys(p for line in details for p in line.premises))
        return Line(f"{self.fact(fact)} (derived)", premises=premises, details=details)

    def premise_lines(self, facts: Iterable[Fact]) -> tuple[Line, ...]:
        return tuple(map(self.line, in_order(roots(facts))))


def in_order(facts: Iterable[Fact]) -> list[Fact]:
    """In the order of the file, rules last."""
    return paced_sort(facts, lambda fact: (fact.bound == NO_BOUND, fact.bound, fact.time))


def premise_ids(facts: Sequence[Fact]) -> list[str]:
    if any(fact.reason for fact in facts):
        facts = in_order(roots(facts))
    premises = dict.fromkeys(fact.premise for fact in facts if fact.premise)
    return [str(premise) for premise in premises]


def cut_side(cut: Region, count: int, outward: bool | None = None) -> tuple[list[int], bool]:
    """One side of a cut through `count` nodes, and whether the sum limits what leaves it.

    By default the cut's own side, unless only the other has few enough nodes to name.
    """
    nodes = cut.nodes()
    if outward is None:
        outward = cut.outward != (len(nodes) > LISTED >= count - len(nodes))
    return nodes if outward == cut.outward else sorted(set(range(count)) - set(nodes)), outward
