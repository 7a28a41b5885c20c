"""Branch and bound: ever better solutions, each from a search that must meet a target.

A target is a bound on the objective, which propagates and explains like any other. Two kinds take
turns: just better than the best so far, whose failure proves that one best; and half-way to the
proven bound, which keeps the rounds to about the number of digits in the gap.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from solver.bounds import opposite, signed, variable_of
from solver.engine.facts import Fact, Reason
from solver.search.observer import TARGET
from solver.search.run import SEARCH, Run
from solver.search.strategy import Effort
from solver.unlimited import INF

LEAPS = 24
"""With no bound in sight, how many ever longer leaps to try before giving up."""


class Standing(NamedTuple):
    """How far one goal has come. A goal is a bound: its signed variable is to be greatest."""

    values: list[int]
    reached: int
    proven: int
    """No solution reaches more."""
    proof: Fact | None = None
    """Set where a search proved that, over the user's premises alone."""


class BranchAndBound:
    def __init__(self, first: Run) -> None:
        """`first` has found a solution, and has not been closed."""
        self._run = first
        self._held: list[tuple[int, int]] = []

    def improve(self, goal: int, values: list[int], proven: int) -> Iterator[Standing]:
        """Each better standing. Later goals are pursued without giving up anything of this one."""
        now = Standing(values, signed(goal, values[variable_of(goal)]), proven)
        yield now
        if self._run.guide and self._run.guide.surveys:
            now = yield from self._survey(goal, now)
        for turn in count():
            if now.reached >= now.proven or (now.proven is INF and turn > 2 * LEAPS):
                break
            target = self._target(now, turn)
            before, now = now, self._try(goal, now, target, "search")
            if now is before and target == now.reached + 1:
                break
            yield now
        self._held.append((opposite(goal), -now.reached))

    def _survey(self, goal: int, now: Standing) -> Generator[Standing, None, Standing]:
        """Before any choice: the flows' own best, a proposed plan, and a sum that limits them."""
        if now.reached < now.proven and now.proven is not INF:
            yield (now := self._try(goal, now, now.proven, "glance"))
        if now.reached >= now.proven:
            return now
        yield (now := self._try(goal, now, now.reached + 1, "survey"))
        if self._run.guide and (ceiling := self._run.guide.ceiling) is not None:
            # Rounding can hide a sum that only just fails.
            for target in (ceiling + 1, ceiling + 2 + abs(ceiling) // 10**5):
                if now.reached < target <= now.proven:
                    yield (now := self._try(goal, now, target, "survey"))
        return now

    def _try(self, goal: int, now: Standing, target: int, effort: Effort) -> Standing:
        """`now` itself, if the run settles nothing."""
        self._run.observer.retreating("target")
        self._run.close()
        targets = [*self._held, (opposite(goal), -target)]
        run = self._run = replace(self._run, targets=targets, goal=goal, effort=effort)
        if found := next(run.solutions(), None):
            return now._replace(values=found, reached=signed(goal, found[variable_of(goal)]))
        if run.exhausted:
            return now._replace(proven=target - 1, proof=self._proof(run, goal, target - 1))
        return now

    def release(self) -> None:
        """Pursue the next goal for its own sake."""
        self._held.clear()

    def _target(self, now: Standing, turn: int) -> int:
        if self._run.session.is_plain and now.proven is not INF and not self._held:
            return now.proven  # without rules the bound is exact
        if not turn % 2:
            return now.reached + 1
        if now.proven is INF:
            return now.reached + int(8**turn)
        return (now.reached + now.proven + 1) // 2

    def _proof(self, run: Run, goal: int, limit: int) -> Fact | None:
        if run.core is None or self._held:
            return None
        premises = [fact for fact in run.core.used if fact.premise is not TARGET]
        return Fact(goal, limit, Reason(SEARCH, premises), None, 0)
