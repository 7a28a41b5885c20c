"""Repairs that take a search: for networks with rules, and for rosters.

A *trial* lifts some premises, allows them a total overstep, and searches. A solution is a repair
and its confirmation in one. A conflict names the premises that are still in the way, and they are
lifted too; once it names none that may move, no repair within that total exists.
"""

import random
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

from solver.bounds import opposite, signed, variable_of
from solver.constraints.overstep import Overstep
from solver.constraints.rule_sum import sides_of
from solver.engine.facts import NO_BOUND, Fact
from solver.errors import Poll
from solver.network.branching import NetworkBrancher
from solver.network.survey import is_quick_to_survey, is_worth_a_survey, least_overstep
from solver.search.run import Run
from solver.session import Session
from solver.tasks.moves import Moves, Sizes
from solver.time_limits import TimeUp, within

OVERSTEP = "overstep:0"


class Undecided(Exception):
    """A trial ran out of its time, or could not exhaust an unlimited range."""


class Trials:
    def __init__(self, session: Session, keep: Container[str | None], poll: Poll) -> None:
        self.session, self.poll, self.sizes = session, poll, Sizes(session)
        self.movable: dict[str, list[Fact]] = {}
        for fact in session.engine.trail:
            is_own = fact.alive and fact.bound != NO_BOUND and fact.origin != "implied"
            if is_own and fact.premise and fact.premise not in keep:
                self.movable.setdefault(fact.premise, []).append(fact)
        self.blamed: dict[str, None] = {}  # the movable premises that some conflict has named

    def blame(self, premises: Iterable[str]) -> None:
        self.blamed.update((premise, None) for premise in premises if premise in self.movable)

    def is_hopeless(self) -> bool:
        """Whether propagation or one sum shows that what may not move has no solution."""
        if self.session.model.rule_sum() is None:
            return False
        with self._lifted(list(self.movable), [], None):
            return bool(self.session.engine.conflict or self.session.explainer.sum_of_rules())

    def proposed(self, premises: Collection[str], seconds: float) -> tuple[Moves | None, int]:
        """A repair of a network that moves only `premises`, if OR-Tools has one; and a floor."""
        table, engine = self.session.encoding, self.session.engine
        rows = [side.row for side in sides_of(self.session.model.rule_constraints)]
        is_small = is_quick_to_survey(table)
        if not (table.flows_decide and (is_small or is_worth_a_survey(table, rows))):
            return None, 0
        soft = self._facts(premises)
        counted = [(fact.bound, fact.limit, self.sizes.weight(fact.bound)) for fact in soft]
        with self._lifted(premises, soft, None), suppress(Undecided), self._within(seconds):
            if not engine.conflict:
                values, floor = least_overstep(table, engine, rows, counted)
                return None if values is None else _moves(soft, values), floor
        return None, 0

    def least(self, best: Moves, floor: int, seconds: float) -> Iterator[tuple[Moves, bool]]:
        """Ever smaller repairs than `best`, each with whether it is proven least.

        No repair is smaller than `floor`. `seconds` limits each trial.
        """
        proven = untried = floor
        while untried < self.sizes.total(best):
            budget = (untried + self.sizes.total(best) - 1) // 2
            try:
                found = self.any(budget, seconds)
            except Undecided:
                untried = budget + 1
                continue
            if found is None:
                proven = untried = budget + 1
            else:
                best = found
            yield best, self.sizes.total(best) <= proven

    def any(self, budget: int | None, seconds: float | None) -> Moves | None:
        """A repair within `budget`; None if there is none."""
        while True:
            known = len(self.blamed)
            found = self.among(list(self.blamed), budget, seconds)
            if found is not None or len(self.blamed) == known:
                return found

    def alone(self, premise: str, floor: int, seconds: float) -> Moves | None:
        """The least move of one premise that leaves a solution. None is less than `floor`."""
        best, least = self.proposed([premise], seconds)
        floor = max(floor, least)
        if not best:
            if best := self.among([premise], floor, seconds):
                return best
            best, floor = self.among([premise], None, seconds), floor + 1
        while best and floor < self.sizes.total(best):
            budget = (floor + self.sizes.total(best) - 1) // 2
            found = self.among([premise], budget, seconds)
            best, floor = found or best, floor if found else budget + 1
        return best

    def among(
        self, premises: Collection[str], budget: int | None, seconds: float | None
    ) -> Moves | None:
        """One trial: a repair that moves only `premises`; None if there is none."""
        soft = self._facts(premises)
        with self._lifted(premises, soft, budget) as run:
            with self._within(seconds):
                values = next(run.solutions(), None)
            conflict = run.conflict()
        if values is not None:
            return _moves(soft, values)
        if conflict is None:
            raise Undecided
        self.blame(conflict.premises)
        return None

    def _facts(self, premises: Iterable[str]) -> list[Fact]:
        return [fact for premise in premises for fact in self.movable[premise]]

    @contextmanager
    def _within(self, seconds: float | None) -> Iterator[None]:
        self.session.engine.poll = within(seconds, self.poll)
        try:
            yield
        except TimeUp:
            self.poll()  # the caller's limit ends all trials, not just this one
            raise Undecided from None
        finally:
            self.session.engine.poll = self.poll

    @contextmanager
    def _lifted(
        self, premises: Collection[str], soft: list[Fact], total: int | None
    ) -> Iterator[Run]:
        session, engine, budget = self.session, self.session.engine, None
        with session.batch():
            for premise in premises:
                session.retract(premise)
            if total is not None:
                premise_fact = engine.post(NO_BOUND, 0, OVERSTEP)
                engine.add(budget := Overstep(soft, total, premise_fact, self.sizes.weight))
        run = Run(session)
        if budget and session.encoding.flows_decide and not engine.conflict:
            run.brancher = _OverstepBrancher(session, budget)
        try:
            yield run
        finally:
            run.close()
            with session.batch():
                if budget:
                    engine.remove(budget)
                    engine.withdraw([budget.premise])
                for premise in premises:
                    session.restore(premise)


def _moves(soft: Iterable[Fact], values: Sequence[int]) -> Moves:
    reached = ((fact, signed(fact.bound, values[variable_of(fact.bound)])) for fact in soft)
    return {fact: limit for fact, limit in reached if limit > fact.limit}


class _OverstepBrancher(NetworkBrancher):
    """Goes on past a flow that obeys the rules, until one is within the budget too."""

    def __init__(self, session: Session, budget: Overstep) -> None:
        super().__init__(session.encoding, session.model, random.Random(0), {}, many=False)
        self._budget = budget
        self.surveys = self.puts_off_survey = False  # a survey knows nothing of the budget

    def choose(self) -> tuple[int, int] | None:
        values, budget, limit = self.values(), self._budget, self._engine.limit
        reached = {bound: signed(bound, values[variable_of(bound)]) for bound in budget.soft}
        if sum(map(budget.cost, reached, reached.values())) <= budget.total or self._round_trip():
            return super().choose()
        # Propagation has found the least cost affordable, so some overstep can still shrink.
        for bound, (tightest, *_) in budget.soft.items():
            least = tightest if limit[opposite(bound)] >= -tightest else -limit[opposite(bound)]
            if reached[bound] > least:
                return bound, (least + reached[bound]) // 2
        raise AssertionError("the budget was not propagated")
