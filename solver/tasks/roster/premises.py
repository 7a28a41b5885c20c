"""Explanations and lines for premises that were found without the engine."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from solver.bounds import both
from solver.engine.facts import NO_BOUND, Fact, Reason
from solver.explain.from_facts import explain_conflict
from solver.explanation import Explanation, Line
from solver.pacing import cached_property
from solver.roster.encoding import RosterEncoding
from solver.roster.model import Roster
from solver.roster.wording.parts import without_amounts
from solver.search.run import SEARCH
from solver.session.ledger import decision_label

_Item = TypeVar("_Item")


class Premises:
    def __init__(self, roster: Roster) -> None:
        self.encoding = RosterEncoding(roster)
        self._decisions = {decision.id: decision for decision in roster.decisions}

    @cached_property
    def _stated(self) -> list[int]:
        return self.encoding.stated()

    def facts(self, premises: Iterable[str]) -> list[Fact]:
        return [fact for premise in dict.fromkeys(premises) for fact in self._facts(premise)]

    def _facts(self, premise: str) -> list[Fact]:
        encoding = self.encoding
        if premise in encoding.rule_set:
            return [Fact(NO_BOUND, 0, None, premise, 0)]
        if (decision := self._decisions.get(premise)) is None:
            return [Fact(bound := encoding.bound(premise), self._stated[bound], None, premise, 0)]
        bounds, label = both(encoding.variable(decision.variable)), decision_label(decision)
        sides = zip(bounds, (decision.lower, decision.upper), strict=True)
        return [Fact(b, encoding.limit(b, n), None, label, 0) for b, n in sides if n is not None]

    def lines(self, premises: Iterable[str]) -> tuple[Line, ...]:
        """Premises that say the same of several periods or teams share a line."""
        parts = self.encoding.words.parts.of_facts(self.facts(premises))
        return tuple(without_amounts(part.line) for part in parts)

    def conflict(self, premises: Iterable[str], minimal: bool = False) -> Explanation:
        return explain_conflict(self.encoding, Reason(SEARCH, self.facts(premises)), minimal)


def needed(items: Sequence[_Item], suffice: Callable[[list[_Item]], bool]) -> list[_Item]:
    """Items that suffice, none of which can be left out (QuickXplain). All of them must suffice."""

    def split(given: list[_Item], rest: list[_Item], is_new: bool) -> list[_Item]:
        if is_new and suffice(given):
            return []
        if len(rest) <= 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        late = split(given + first, second, True)
        return split(given + late, first, bool(late)) + late

    return split([], list(items), True)
