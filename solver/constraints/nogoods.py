"""Learnt nogoods: sets of limits that cannot all hold. Unit propagation by two watched limits.

The watches are only right under chronological backtracking, not after a retraction.
"""

from collections import defaultdict
from collections.abc import Iterable

from solver.engine.constraint import FIRST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Failure, Reason, Rule

NOGOOD = Rule("nogood")


class Nogood:
    __slots__ = ("last_used", "lemma", "levels", "limits")

    def __init__(self, limits: list[tuple[int, int]], lemma: Fact, levels: int) -> None:
        self.limits = limits  # (bound, limit), one a bound; the first two are watched
        self.lemma = lemma  # stands for the nogood in reasons, and rests on what proves it
        self.levels = levels  # how many decision levels it joined; fewer is better
        self.last_used = 0  # the engine's time

    def covers(self, other: "Nogood") -> bool:
        """Whether it rules out all that `other` does."""
        theirs = dict(other.limits)
        return all(bound in theirs and theirs[bound] <= limit for bound, limit in self.limits)

    def assert_first(self, engine: Engine) -> None:
        """All limits but the first hold, so the first must not."""
        (bound, limit), *others = self.limits
        self.last_used = engine.clock
        used = [self.lemma]
        for other, needed in others:
            used.append(_earliest(engine, other, needed))
        if engine.limit[bound] <= limit:
            raise Failure(Reason(NOGOOD, (*used, _earliest(engine, bound, limit))))
        engine.deduce(bound ^ 1, -limit - 1, Reason(NOGOOD, used))


def _earliest(engine: Engine, bound: int, needed: int) -> Fact:
    """The oldest fact that is tight enough, since it makes for a longer backjump."""
    fact = engine.top[bound]
    assert fact
    while (below := fact.below) and below.limit <= needed:
        fact = below
    return fact


class Nogoods(Constraint):
    priority = FIRST

    def __init__(self, variables: int) -> None:
        super().__init__()
        self._variables = range(variables)
        self._watching: dict[int, list[Nogood]] = defaultdict(list)

    def variables(self) -> Iterable[int]:
        return self._variables

    def watch(self, nogood: Nogood) -> None:
        if len(nogood.limits) > 1:
            for bound, _ in nogood.limits[:2]:
                self._watching[bound].append(nogood)

    def forget(self, nogoods: set[Nogood]) -> None:
        for bound in {bound for nogood in nogoods for bound, _ in nogood.limits[:2]}:
            self._watching[bound] = [n for n in self._watching[bound] if n not in nogoods]

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        for bound in filter(self._watching.get, changed):
            self._visit(engine, bound)

    def _visit(self, engine: Engine, bound: int) -> None:
        limit, watching = engine.limit, self._watching
        todo, now = iter(watching[bound]), limit[bound]
        stay = watching[bound] = []
        try:
            for nogood in todo:
                limits = nogood.limits
                other, mine = limits[0], limits[1]
                if other[0] == bound:
                    limits[0], limits[1] = other, mine = mine, other
                if now > mine[1] or limit[other[0] ^ 1] < -other[1]:
                    stay.append(nogood)  # not reached yet, or the other watch can never be
                    continue
                for index in range(2, len(limits)):
                    fresh = limits[index]
                    if limit[fresh[0]] > fresh[1]:
                        limits[1], limits[index] = fresh, mine
                        watching[fresh[0]].append(nogood)
                        break
                else:
                    stay.append(nogood)
                    nogood.assert_first(engine)
        finally:
            stay += todo
