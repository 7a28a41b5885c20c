"""The loop that all strategies share: decide, propagate, and recover from a conflict."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from solver.engine.branching import Brancher
from solver.engine.engine import Engine
from solver.engine.facts import NO_BOUND, Fact, Failure, Reason, Rule, roots
from solver.search.observer import ONLY_NEW, Observer
from solver.search.result import Stats

REFUTATION = Rule("refutation")
FOUND = Rule("found")
"""The mock conflict that sends a search on from a solution."""

Effort = Literal["glance", "survey", "search"]
"""The first two give up where they would have to choose, and a glance makes no survey."""


@dataclass
class Setting:
    """What a strategy works with."""

    engine: Engine
    brancher: Brancher
    hidden: Container[int]
    seed: int
    stats: Stats
    observer: Observer


class Strategy(ABC):
    """Good for one run. Every fact that the engine holds at the start is taken as given."""

    explains = True
    """It needs the engine to keep reasons."""
    patience: int | None = None
    """It gives up after this many conflicts in a row."""
    repeats = False
    """It may come upon a solution again."""

    def __init__(self, setting: Setting) -> None:
        self.engine, self.brancher = setting.engine, setting.brancher
        self.stats, self.observer = setting.stats, setting.observer
        self.decisions: list[Fact] = []  # those that stand, oldest first
        self.proof: Reason | None = None  # a conflict of given facts, once all cases have failed
        self.fruitless = 0  # dead ends since its user last cleared this
        self._given = 0  # the time of the last given fact

    def solutions(self, many: bool, effort: Effort, goal: int | None) -> Iterator[None]:
        """Pauses whenever the engine stands at a solution. A survey aims at `goal`."""
        engine = self.engine
        only_new = (engine.post(NO_BOUND, 0, ONLY_NEW),) if many else ()
        conflict = engine.propagate() or (
            None if effort == "glance" else self.brancher.survey(goal)
        )
        self._given = engine.clock
        if effort != "search" and not conflict and self.brancher.choose():
            return
        while self.patience is None or self.fruitless < self.patience:
            engine.poll()
            if conflict:
                self.stats.conflicts += 1
                self.observer.failed(conflict)
            elif not self.advance():
                yield
                decisions, given = self.blame(filter(None, engine.top))
                conflict = Reason(FOUND, (*only_new, *given, *decisions))
            if conflict:
                self.fruitless += 1
                if not self.recover(conflict):
                    self.proof = conflict
                    return
            conflict = self._settle()

    def _settle(self) -> Reason | None:
        try:
            self.refute()
        except Failure as failure:
            return failure.reason
        return self.engine.propagate()

    def advance(self) -> bool:
        """Narrow a variable; False at a solution."""
        choice = self.brancher.choose()
        if choice:
            self.decide(*choice)
        return choice is not None

    def decide(self, bound: int, limit: int) -> None:
        self.stats.decisions += 1
        self.decisions.append(self.engine.post(bound, limit, None))

    @abstractmethod
    def recover(self, conflict: Reason) -> bool:
        """Take decisions back; False if none is to blame."""

    @abstractmethod
    def refute(self) -> None:
        """Deduce what the last conflicts have shown, if that is still to do."""

    def close(self) -> None:  # noqa: B027
        """Take the strategy's own constraints out of the engine."""

    def blame(self, facts: Iterable[Fact]) -> tuple[list[Fact], list[Fact]]:
        """The decisions behind `facts`, oldest first and one a bound; and the given facts."""

        def is_given(fact: Fact) -> bool:
            return fact.time <= self._given and self.holds(fact)

        decisions, given = list[Fact](), list[Fact]()
        for fact in roots(facts, is_given):
            (given if is_given(fact) else decisions).append(fact)
        tightest = {fact.bound: fact for fact in sorted(decisions, key=age)}
        return sorted(tightest.values(), key=age), given

    def holds(self, fact: Fact) -> bool:
        """False for the deduction that would have emptied a variable, and so was never made."""
        return fact.bound == NO_BOUND or self.engine.limit[fact.bound] <= fact.limit


def age(fact: Fact) -> int:
    return fact.time
