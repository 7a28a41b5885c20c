"""From a problem to its solutions, or to the premises that rule them out."""

import math
import os
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace

from solver.engine.facts import Reason
from solver.errors import InputError, Interrupted, Poll, never
from solver.explain.from_facts import explain_conflict
from solver.explanation import CONFLICT, Explanation
from solver.model.numbers import Number
from solver.problems import Problem, Roster
from solver.roster.model import cell_id
from solver.roster.solution import entries_of
from solver.search.backtrack import Backtrack
from solver.search.decision_repair import DecisionRepair
from solver.search.dynamic import DynamicBacktracking
from solver.search.learn import Learn
from solver.search.minimise import Minimising, minimised
from solver.search.observer import ONLY_NEW, Observer
from solver.search.result import Result, Stats
from solver.search.run import SEARCH, Run
from solver.search.strategy import Strategy
from solver.session import Session
from solver.tasks.best import best_goal, named, read_best, search_best
from solver.time_limits import TimeUp, within
from solver.trace.recorder import recording

STRATEGIES: Mapping[str, type[Strategy]] = {
    "learn": Learn,
    "mac-dbt": DynamicBacktracking,
    "backtrack": Backtrack,
    "decision-repair": DecisionRepair,
}
BEST = ("cost", "flow", "none")
PROGRESS_SECONDS = 0.1


def solve(
    problem: Problem,
    *,
    search: str = "learn",
    model: str = "flow",
    best: str | None = None,
    improve: bool = False,
    all_solutions: bool = False,
    minimal: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    trace: str | os.PathLike[str] | None = None,
    hint: Mapping[str, Number] | None = None,
    poll: Poll = never,
    progress: Callable[[Stats], None] | None = None,
) -> Result:
    """Search for a solution, near `hint` if given. An interruption ends it without an error.

    `best` is one of `BEST`; by default, whichever suits the problem. A roster that has more than
    loads, quotas and plain rules goes to its optimiser, unless a search of the engine is asked for.
    """
    if best is not None and best not in BEST:
        raise InputError(f"there is no best {best!r}: choose from {', '.join(BEST)}")
    if search not in STRATEGIES:
        raise InputError(f"there is no search {search!r}: choose from {', '.join(STRATEGIES)}")
    if time_limit is not None and (math.isnan(time_limit) or time_limit < 0):
        raise InputError(f"the time limit is {time_limit}, but must be 0 or more seconds")
    if isinstance(problem, Roster) and problem.is_extended:
        is_usual = (search, model, trace, all_solutions) == ("learn", "flow", None, False)
        if is_usual and best != "flow":
            from solver.tasks.roster.answer import solve_roster  # numpy is slow to import

            return solve_roster(
                replace(problem, solution=entries_of(problem, hint)) if hint else problem,
                best=best,
                improve=improve,
                minimal=minimal,
                time_limit=time_limit,
                seed=seed,
                poll=poll,
                progress=progress,
            )
        hint = hint or {cell_id(*entry): 1 for entry in problem.solution}
    result, strategy = Result(), STRATEGIES[search]
    clock = _Clock(within(time_limit, poll), progress, result.stats)
    job = _Job(problem, model, clock, result)
    with _observing(trace, problem, search=search, model=model, seed=seed) as observer:
        try:
            session = job.open(explains=strategy.explains or trace is not None)
            observer.opened(session)
            run = Run(session, strategy, all_solutions, seed, hint, result.stats, observer)
            goal = None if all_solutions else best_goal(session, best)
            if goal is None:
                job.search(run)
            elif session.is_plain and trace is None:
                read_best(session, goal, result)
            elif not search_best(run, goal, result):
                job.conclude(run)
        except Interrupted as cause:
            result.note = "The time limit ran out." if isinstance(cause, TimeUp) else "Cancelled."
        result.stats.seconds = result.stats.seconds or clock.seconds()
        observer.ended(result)
    if minimal and result.explanations:
        left = None if time_limit is None else max(0.0, time_limit - clock.seconds())
        with suppress(Interrupted):
            if job.in_conflict:
                result.explanations = [Minimising(job.in_conflict, CONFLICT).at_hand]
            result.explanations = [minimised(problem, result.explanations[0], poll, left, model)]
    return result


def _observing(
    trace: str | os.PathLike[str] | None, problem: Problem, **header: object
) -> AbstractContextManager[Observer]:
    return nullcontext(Observer()) if trace is None else recording(trace, problem, **header)


@dataclass
class _Clock:
    """A session keeps its poll, so this must not keep the session."""

    limit: Poll
    progress: Callable[[Stats], None] | None
    stats: Stats
    began: float = field(default_factory=time.perf_counter)
    reported: float = 0.0

    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def poll(self) -> None:
        self.limit()
        if self.progress and (now := self.seconds()) >= self.reported + PROGRESS_SECONDS:
            self.reported = now
            self.progress(replace(self.stats, seconds=now))


@dataclass
class _Job:
    problem: Problem
    model: str
    clock: _Clock
    result: Result
    in_conflict: Session | None = None
    """The session, if it failed with no search."""

    def open(self, explains: bool) -> Session:
        poll = self.clock.poll
        session = Session.polled(self.problem, poll, model=self.model, explains=explains)
        self.in_conflict = session if session.engine.conflict else None
        return session

    def search(self, run: Run) -> None:
        result, session = self.result, run.session
        for values in run.solutions():
            result.solutions.append(named(session, values))
            result.status = "solved"
        self.conclude(run)

    def conclude(self, run: Run) -> None:
        result = self.result
        result.stats.seconds = self.clock.seconds()
        if result.solutions:
            result.complete = run.exhausted or not run.many
        elif why := self._conflict(run):
            result.status, result.complete, result.explanations = "conflict", True, [why]
        if not result.complete:
            result.note = why_undecided(run)

    def _conflict(self, run: Run) -> Explanation | None:
        if not run.session.engine.explains:
            return self._explained_afterwards(run)
        if run.core:
            run.observer.failed(run.core)
        return self._as_sum(run)

    def _as_sum(self, run: Run) -> Explanation | None:
        """A conflict that rests on rules is told as one sum, where there is one."""
        why, session = run.conflict(), run.session
        if (why and why.proof) or session.model.rule_sum() is None:
            return why
        with suppress(Interrupted):
            return self.open(explains=True).explainer.sum_of_rules() or why
        return why

    def _explained_afterwards(self, blind: Run) -> Explanation | None:
        """A search that kept no reasons has found nothing. One that learns tells why."""
        try:
            run = Run(self.open(explains=True), seed=blind.seed)
            next(run.solutions(), None)
        except Interrupted:
            if not blind.exhausted:
                raise
            premises = [fact for fact in blind.session.engine.trail if fact.premise]
            everything = [fact for fact in premises if fact.premise != ONLY_NEW]
            return explain_conflict(blind.session.encoding, Reason(SEARCH, everything))
        return self._as_sum(run)


def why_undecided(run: Run) -> str:
    if not run.unlimited:
        return f"The search gave up after {run.strategy.patience:,} conflicts in a row."
    name = run.session.encoding.words.name(run.unlimited[0])
    return f"There is no upper bound on {name}, so the search could not try every value."
