"""From a conflict to a nogood: the first unique implication point, then minimisation.

A decision's level is its place among those that stand, from 1; a deduction has the level of the
last decision before it. Facts of level 0 stay out of the nogood and are kept as its support, which
is how the last conflict leads back to the user's premises.
"""

from bisect import bisect_right
from collections.abc import Container, Sequence
from heapq import heapify, heappop, heappush

from solver.engine.facts import Fact
from solver.search.strategy import age

MAX_DEPTH = 12
"""How far back to look for a proof that a fact of the nogood follows from the others."""


class Analysis:
    """`facts` must hold in the engine; `starts` has the time of each decision."""

    def __init__(self, facts: Sequence[Fact], starts: Sequence[int], wide: Container[int]) -> None:
        self._starts, self._wide = starts, wide
        self.seen = set(facts)
        self.involved = list(facts)  # as `seen`, in an order that is the same in every run
        self.support: list[Fact] = []
        self.nogood: list[Fact] = []  # latest first; empty if no decision is to blame
        self._needed: set[Fact] = set()  # known not to follow from the nogood
        self._implied: set[Fact] = set()  # known to
        self._levels: set[int] = set()
        if found := self._resolve():
            self.nogood = [found[0], *self._minimised(*found)]

    def level(self, fact: Fact) -> int:
        return bisect_right(self._starts, fact.time)

    def _resolve(self) -> tuple[Fact, list[Fact]] | None:
        """Replace the latest fact by its reason until it is alone on its level."""
        seen, involved, starts = self.seen, self.involved, self._starts
        first = starts[0]
        heap = [(-fact.time, fact) for fact in involved if fact.time >= first]
        heapify(heap)
        while heap:
            fact = heappop(heap)[1]
            alone = not heap or -heap[0][0] < starts[self.level(fact) - 1]
            # To deny a deduced limit on a wide range may gain one unit; a decision gains half.
            if fact.reason is None or (alone and fact.bound >> 1 not in self._wide):
                self.support = [each for each in involved if each.time < first]
                return fact, [each for _, each in heap]
            opposite = fact.bound ^ 1
            for used in fact.reason.used:
                if used not in seen and used.bound != opposite:
                    seen.add(used)
                    involved.append(used)
                    if used.time >= first:
                        heappush(heap, (-used.time, used))
        return None

    def _minimised(self, point: Fact, earlier: list[Fact]) -> list[Fact]:
        earlier.sort(key=age)
        self._implied = {*earlier, *self.support}
        self._levels = set(map(self.level, earlier))
        kept = {fact.bound: fact for fact in earlier if not self._follows(fact, MAX_DEPTH)}
        kept.pop(point.bound, None)  # of two limits on one bound, the later says it all
        return sorted(kept.values(), key=age, reverse=True)

    def _follows(self, fact: Fact, depth: int) -> bool:
        """Whether the reasons of `fact` lead back to the nogood and to level 0 alone."""
        if fact.reason is None or not depth:
            return False
        implied, first, opposite = self._implied, self._starts[0], fact.bound ^ 1
        given = []
        for used in fact.reason.used:
            if used in implied or used.bound == opposite:
                continue
            if used.time < first:
                given.append(used)
            elif used in self._needed:
                return False
            elif self.level(used) in self._levels and self._follows(used, depth - 1):
                implied.add(used)
            else:
                self._needed.add(used)
                return False
        self.support += [used for used in given if used not in implied]
        implied.update(given)
        return True
