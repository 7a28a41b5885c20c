"""Every fact and reason of a trace, by number, in flat arrays; and as objects on request."""

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from weakref import WeakValueDictionary

from solver.engine.facts import NO_BOUND, Fact, Label, Prices, Reason, Row, Rule
from solver.search.observer import ONLY_NEW
from solver.trace.history import NONE


class Nodes(NamedTuple):
    """A recorded cut."""

    members: Sequence[int]
    outward: bool

    def nodes(self) -> list[int]:
        return list(self.members)


class Inference(NamedTuple):
    """What reasons have in common when they apply one rule in one place."""

    rule: Rule
    row: Row | None
    cut: Nodes | None
    prices: Prices | None = None


class Archive:
    def __init__(self) -> None:
        self.bound = array("i")
        self.limit: list[int] = []
        self.reason = array("i")  # NONE for a premise or a choice
        self.names: dict[int, str] = {}  # of the premises and choices
        self.inferences: list[Inference] = []
        self._inference = array("i")  # of each reason
        self._used = array("i")
        self._starts = array("q", [0])  # where each reason's facts begin in `_used`

    @property
    def reasons(self) -> int:
        return len(self._inference)

    def add_fact(self, bound: int, limit: int, reason: int) -> None:
        self.bound.append(bound)
        self.limit.append(limit)
        self.reason.append(reason)

    def add_reason(self, inference: int, used: Iterable[int]) -> None:
        self._inference.append(inference)
        self._used.extend(used)
        self._starts.append(len(self._used))

    def inference(self, reason: int) -> Inference:
        return self.inferences[self._inference[reason]]

    def used(self, reason: int) -> Sequence[int]:
        return self._used[self._starts[reason] : self._starts[reason + 1]]

    def uses(self, fact: int) -> list[int]:
        """As `Fact.uses`."""
        if self.reason[fact] == NONE:
            return []
        bound, opposite = self.bound, self.bound[fact] ^ 1
        return [used for used in self.used(self.reason[fact]) if bound[used] != opposite]

    def behind(self, facts: Iterable[int]) -> set[int]:
        """`facts`, and all that they rest on."""
        seen = set(facts)
        todo = list(seen)
        for fact in todo:
            fresh = [used for used in self.uses(fact) if used not in seen]
            seen.update(fresh)
            todo += fresh
        return seen

    def label(self, choice: int) -> Label:
        name = self.names[choice]
        assert isinstance(name, Label)
        return name

    def is_lemma(self, fact: int) -> bool:
        return self.bound[fact] == NO_BOUND and self.reason[fact] != NONE


class Objects:
    """The engine's own kind of facts, made as far back as someone looks, each once.

    The words of a problem know nothing of the search. So a lemma gives way to the facts that prove
    it, and `ONLY_NEW` is left out, for the replay to mention itself.
    """

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self._facts = WeakValueDictionary[int, Fact]()  # their reasons point back here

    def fact(self, number: int) -> Fact:
        if (fact := self._facts.get(number)) is None:
            archive = self.archive
            reason = None if archive.reason[number] == NONE else self.reason(archive.reason[number])
            bound, limit, name = (
                archive.bound[number],
                archive.limit[number],
                archive.names.get(number),
            )
            fact = self._facts[number] = _RecordedFact(bound, limit, reason, name, number)
        return fact

    def reason(self, number: int) -> Reason:
        return _LazyReason(self, number)

    def used(self, reason: int) -> list[Fact]:
        archive = self.archive
        todo = list(dict.fromkeys(archive.used(reason)))
        seen, facts = set(todo), []
        for number in todo:
            if archive.is_lemma(number):
                fresh = [used for used in archive.uses(number) if used not in seen]
                seen.update(fresh)
                todo += fresh
            elif archive.names.get(number) != ONLY_NEW:
                facts.append(self.fact(number))
        return facts


class _RecordedFact(Fact):
    __slots__ = ("__weakref__",)


class _LazyReason(Reason):
    __slots__ = ("_number", "_objects")

    def __init__(self, objects: Objects, number: int) -> None:
        self.rule, self.row, self.cut, self.prices = objects.archive.inference(number)
        self._objects, self._number = objects, number

    def __getattr__(self, name: str) -> Sequence[Fact]:
        """Called only while the slot is empty."""
        if name != "used":
            raise AttributeError(name)
        self.used = self._objects.used(self._number)
        return self.used
