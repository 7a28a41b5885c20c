"""One search on an open session, with a horizon for its unlimited variables.

An unlimited range cannot be exhausted. The search assumes a limit for it, and if it fails because
of that assumption, tries a far higher one. A conflict that needs no assumption is a true one.
"""

import random
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from solver.bounds import upper
from solver.encoding.words import in_order
from solver.engine.branching import Brancher
from solver.engine.constraint import Constraint
from solver.engine.facts import Reason, Rule, roots
from solver.explain.from_facts import explain_conflict
from solver.explanation import Explanation
from solver.model.numbers import Number
from solver.search.learn import Learn
from solver.search.observer import HORIZON, ONLY_NEW, TARGET, Observer, Retreat
from solver.search.result import Stats
from solver.search.strategy import Effort, Setting, Strategy
from solver.session import Session
from solver.unlimited import INF

SEARCH = Rule("search")
WIDENINGS = (1, 2**8, 2**32, 2**128)
"""The horizons, as multiples of the sum of the problem's numbers."""
PATIENCE = 500
"""Conflicts to spend within each horizon but the first."""
STEPWISE = 100
"""Conflicts after which a small network gets a survey too."""
ENDLESS = 1000
"""Solutions to list where there may be no end of them."""


@dataclass
class Run:
    """After `close` the session is as it was before."""

    session: Session
    strategy: type[Strategy] = Learn
    many: bool = False
    seed: int = 0
    hint: Mapping[str, Number] | None = None
    stats: Stats = field(default_factory=Stats)
    observer: Observer = field(default_factory=Observer)
    brancher: Brancher | None = None
    """In place of the usual one for the kind of problem."""
    targets: Sequence[tuple[int, int]] = ()
    """Bounds and limits that a solution must meet as well."""
    goal: int | None = None
    """The bound that a survey tries to reach."""
    effort: Effort = "search"

    def __post_init__(self) -> None:
        self.failed_at_once = self.session.engine.conflict is not None
        self.exhausted = self.failed_at_once  # it is proven that there is no further solution
        self.core: Reason | None = None  # the premises that prove it, if the engine explains
        self.unlimited: list[int] = []  # the variables that need a horizon
        self._start = self.session.engine.clock
        self.guide: Brancher | None = None  # the brancher in use, once the search has begun
        self._running: Strategy | None = None
        self._implied: Sequence[Constraint] = ()

    def solutions(self) -> Iterator[list[int]]:
        """The value of each engine variable, for each solution once."""
        if self.failed_at_once:
            self.stats.conflicts += 1
            return
        brancher, engine = self.brancher or self._usual_brancher(), self.session.engine
        self.unlimited = [v for v in brancher.branches_on if engine.limit[upper(v)] is INF]
        self._implied, self.guide = brancher.implied(), brancher
        for widening in WIDENINGS:
            search = self._begin(brancher, widening, "widen")
            found = yield from self._distinct(search, brancher)
            if not found and search.proof is None and brancher.puts_off_survey:
                search = self._begin(brancher, widening, "survey")
                found = yield from self._distinct(search, brancher)
            self._conclude(search.proof)
            has_given_up = self.effort != "search" and search.proof is None
            if found or self.exhausted or has_given_up or not self.unlimited:
                return

    def _usual_brancher(self) -> Brancher:
        session, rng = self.session, random.Random(self.seed)
        return session.encoding.brancher(session.model, rng, self.hint or {}, self.many)

    def _begin(self, brancher: Brancher, widening: int, how: Retreat) -> Strategy:
        engine, hidden = self.session.engine, self.session.encoding.not_branched_on
        if self._running:
            self.observer.retreating(how)
            self.close()
        horizon = widening * self._magnitude(brancher) if self.unlimited else 0
        for variable in self.unlimited:
            engine.post(upper(variable), horizon, HORIZON)
        for bound, limit in self.targets:
            engine.post(bound, limit, TARGET)
        for constraint in self._implied:
            engine.add(constraint)
        setting = Setting(engine, brancher, hidden, self.seed, self.stats, self.observer)
        search = self._running = self.strategy(setting)
        if brancher.puts_off_survey and self.stats.conflicts >= STEPWISE:
            brancher.puts_off_survey, brancher.surveys = False, True
        if brancher.puts_off_survey:
            search.patience = STEPWISE - self.stats.conflicts
        elif widening > 1:
            search.patience = PATIENCE
        return search

    def _magnitude(self, brancher: Brancher) -> int:
        finite = (abs(limit) for limit in self.session.engine.limit if limit is not INF)
        return 8 + brancher.magnitude() + sum(finite)

    def _distinct(self, search: Strategy, brancher: Brancher) -> Generator[list[int], None, int]:
        count, seen = 0, set()
        for _ in search.solutions(self.many, self.effort, self.goal):
            values = brancher.values()
            if search.repeats:
                if tuple(values) in seen:
                    continue
                seen.add(tuple(values))
            count += 1
            search.fruitless = 0
            self.stats.solutions += 1
            self.observer.solved(values)
            yield values
            if not self.many or (self.unlimited and count == ENDLESS):
                break
        return count

    def _conclude(self, proof: Reason | None) -> None:
        if proof is None:
            return
        if not self.session.engine.explains:
            self.exhausted = not self.unlimited
            return
        premises = in_order(f for f in roots(proof.used) if f.premise != ONLY_NEW)
        if all(fact.premise != HORIZON for fact in premises):
            self.exhausted, self.core = True, Reason(SEARCH, premises)

    def conflict(self) -> Explanation | None:
        """Why there is no solution, if the run found none and has proven that."""
        if self.failed_at_once:
            return self.session.conflict
        return explain_conflict(self.session.encoding, self.core) if self.core else None

    def close(self) -> None:
        engine = self.session.engine
        if self._running:
            self._running.close()
            for constraint in self._implied:
                engine.remove(constraint)
            self._running = None
            engine.undo_to(self._start)
            engine.conflict = None
