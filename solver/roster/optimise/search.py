"""The search for the cheapest roster. It can be stopped at any time, and keeps what it has.

1. Each team takes its cheapest legal row against the others. With soft cover that is a roster.
2. Column generation prices the cover, which gives the bound.
3. Dives through the LP, over the whole roster and over parts of the best one, find better rosters.
   CP-SAT tries the cells that the LP uses, and on a small roster the whole model, for a proof.

What has too many states for the rows goes to CP-SAT alone. Each step is limited by work and not
by time, so a seed gives the same rosters in the same order on any machine.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from typing import Literal

import numpy as np

from solver.errors import Poll
from solver.pacing import cached_property
from solver.roster.model import Entries, Entry
from solver.roster.optimise.by_rows import RowSearch
from solver.roster.optimise.demands import Demands
from solver.roster.optimise.levels import Levels, levels_near, pinned
from solver.roster.optimise.neighbourhoods import Neighbourhood
from solver.roster.optimise.sat import Outcome, SatModel
from solver.roster.optimise.sums import TooLarge

Judge = Callable[[Entries], int | None]
"""The cost of a roster; None if it is not legal."""
Prover = Literal["prices", "CP-SAT"]

CAREFUL, BRISK, HASTY = 0.04, 0.1, 0.2
"""The pace of a dive through a whole roster, through a part, and in a large roster."""
FIRST_EFFORT = 0.15
SMALL, HUGE = 400, 2500
"""In teams times periods. CP-SAT may prove a small roster best; a huge one's LP takes minutes."""


class Search:
    def __init__(
        self,
        demands: Demands,
        judge: Judge,
        poll: Poll,
        seed: int = 0,
        report: Callable[[], object] = lambda: None,
    ) -> None:
        """`report` is called whenever the best roster or the bound has improved."""
        self.demands, self.judge, self.poll, self.report = demands, judge, poll, report
        self.seed, self.rng = seed, np.random.default_rng(abs(seed))
        self.shape = len(demands.roster.teams), demands.roster.periods
        self.best: Entries | None = None
        self.cost = math.inf
        self.bound: float = 0
        """Infinite once it is proven that there is no roster."""
        self.proven_by: Prover = "prices"
        self.rows: RowSearch | None = None
        self._pinned: dict[Levels, RowSearch] = {}
        self._parts, self._sat_parts = (
            [Neighbourhood(self.shape, by_teams, self.rng) for by_teams in (True, False)]
            for _ in range(2)
        )
        self._effort = 0.5  # for CP-SAT's next try at the whole model

    @property
    def is_done(self) -> bool:
        return self.bound >= self.cost

    @cached_property
    def sat(self) -> SatModel:
        return SatModel(self.demands, self.poll)

    def offer(self, entries: Entries, at_least: float = 0) -> None:
        """Keep the roster if the judge finds it legal and better."""
        if at_least >= self.cost or (cost := self.judge(entries)) is None:
            return
        if cost < max(self.bound, at_least):
            raise RuntimeError(f"a roster costs {cost}, which is less than was computed")
        if cost < self.cost:
            self.best, self.cost = entries, cost
            self.report()

    def _raise_bound(self, bound: float, by: Prover) -> None:
        if bound > self.cost:
            raise RuntimeError(f"the bound of {bound} is above a roster that costs {self.cost}")
        if bound > self.bound:
            self.bound, self.proven_by = bound, by
            self.report()

    # The stages

    def start(self, near: Entries = frozenset()) -> None:
        """A first roster, which keeps the legal rows of `near`. Raises `NoRow` for a clash."""
        if near:
            self.offer(near)
        with suppress(TooLarge):
            if not self.is_done:
                rows = RowSearch(self.demands, self.poll, self.seed, self.offer)
                rows.fill(near)
                self.rows = rows
        if self.rows and self.best is None:
            self.rows.meet_hard_needs()

    def relax(self) -> None:
        """The bound by prices."""
        if (rows := self.rows) is None or self.is_done:
            return
        rows.sweep(rows.best)
        # On a large roster the bound takes long, and better rosters should not wait for it.
        periods, pause = self._parts[1], 1 if math.prod(self.shape) > HUGE else 25
        for _ in range(periods.draws_a_pass if rows.is_large else 0):
            self._dive_in(rows, periods)
        for rounds, bound in enumerate(rows.relax(), 1):
            self._raise_bound(bound, "prices")
            if self.is_done:
                return
            if rows.is_large and rounds % pause == 0:
                self._dive_in(rows, periods)

    def improve(self, until_legal: bool = False) -> None:
        """Until the best roster is proven best, or the poll interrupts."""
        for _ in range(2):  # breaking a hard need may have been priced too low
            if self.rows and self.rows.misses_hard_need and self.demands.heaviest > 0:
                self.rows.stiffen()
                self.relax()
        steps = self._steps()
        while not self.is_done and not (until_legal and self.best):
            next(steps)

    def _steps(self) -> Iterator[None]:
        cells = math.prod(self.shape)
        for turn in count():
            rows, was = self._rows_for(turn), self.cost
            if rows and rows.root and rows.cost > rows.root.bound:
                yield from self._by_rows(rows, turn)
            if self.best and not (rows and self.rows and self.rows.needs.is_everything):
                for part in self._sat_parts:
                    self._sat_in(part)
                    yield
            if self.best is None or rows is None or (self.cost == was and cells <= SMALL):
                self._sat_whole()
            self.poll()
            yield

    # By rows

    def _rows_for(self, turn: int) -> RowSearch | None:
        """The search by rows, brought up to date. With fair shares, one at fixed levels."""
        if (rows := self.rows) is None:
            return None
        near = self.best or rows.entries
        if levels := levels_near(self.demands, near, (0, 0, 1, 0, -1)[turn % 5]):
            with suppress(TooLarge):
                rows = self._pinned[levels] = self._pinned.get(levels) or self._pin(levels, near)
        if self.best:
            rows.adopt(self.best)
        return rows

    def _pin(self, levels: Levels, near: Entries) -> RowSearch:
        rows = RowSearch(
            pinned(self.demands, levels),
            self.poll,
            self.seed,
            lambda entries, _: self.offer(entries),
        )
        rows.fill(near)
        for _ in rows.relax():
            self.poll()
        return rows

    def _by_rows(self, rows: RowSearch, turn: int) -> Iterator[None]:
        teams, periods = self._parts
        if turn == 0 or not rows.is_large:
            rows.dive(HASTY if rows.is_large else CAREFUL)
            yield
        for part in (periods, teams, periods, periods, teams, periods):
            self._dive_in(rows, part)
            yield
        rows.dive(BRISK, rows.disputed())
        yield
        if not rows.is_large and turn % 2 == 0:
            self._solve(0.5, barred=rows.unused())
            yield

    def _dive_in(self, rows: RowSearch, part: Neighbourhood) -> None:
        was = rows.cost
        finished = rows.dive(HASTY if rows.is_large else BRISK, part.draw())
        if rows.cost == was:
            part.failed(too_small=finished)

    # By CP-SAT

    def any_by_sat(self) -> None:
        """A short try without the soft rules, since the prices take seconds to give a roster."""
        if self.best:
            return
        sat = self.sat if self.demands.on_cost else SatModel(self.demands.hard(), self.poll)
        near = self.rows.entries if self.rows else None
        effort = FIRST_EFFORT * min(1, math.prod(self.shape) / SMALL)  # all spent if there is none
        for seed, hint in enumerate((near, None, None), self.seed):
            if self.best is None:
                sat.solve(effort, hint=hint, seed=seed, locally=True, found=self._offer_from_sat)
        if self.best and self.rows:
            self.rows.adopt(self.best)

    def _sat_whole(self) -> None:
        self._raise_bound(self._solve(self._effort).bound, "CP-SAT")
        self._effort *= 1.5 if self.best else 3

    def _sat_in(self, part: Neighbourhood) -> None:
        assert self.best
        free, was, best = part.draw(), self.cost, self.best
        teams = {team: index for index, team in enumerate(self.demands.roster.teams)}
        fixed = (e for e in self.sat.cells if not free[teams[e.team], e.period - 1])
        outcome = self._solve(0.3, barred=[entry for entry in fixed if entry not in best])
        if self.cost == was:
            part.failed(too_small=outcome.bound >= was)

    def _solve(self, effort: float, barred: list[Entry] | None = None) -> Outcome:
        return self.sat.solve(
            effort,
            objective=self.sat.cost if self.demands.heaviest else None,
            hint=self.best,
            barred=barred or (),
            seed=int(self.rng.integers(2**31)),
            found=self._offer_from_sat,
        )

    def _offer_from_sat(self, entries: Entries) -> None:
        if self.judge(entries) is None:
            raise RuntimeError("the checker rejects a roster that CP-SAT found")
        self.offer(entries)
