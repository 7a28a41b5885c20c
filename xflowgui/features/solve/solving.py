"""Runs a search in the background, and shows what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QObject, Signal

from solver.errors import InputError, never
from solver.problems import Problem
from solver.search.result import Result, Stats
from solver.session import Session
from solver.tasks.solve import solve
from solver.text import counted
from xflowgui.document.display import Display, Mode
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.document.kinds import as_network, kind_of
from xflowgui.document.kinds.kind import Kind
from xflowgui.document.lent import Lent, in_words, settled, whole
from xflowgui.document.selection import Given
from xflowgui.document.solution import Values
from xflowgui.features.solve.options import Options
from xflowgui.features.solve.scratch import Scratch
from xflowgui.features.solve.solved import Solved

_JOB = "solve"


@dataclass(frozen=True)
class Request:
    """Everything that determines a search, so that it can be repeated."""

    problem: Callable[[], Problem]
    kind: Kind
    options: Options
    hint: Values | None = None
    trace: Path | None = None

    def run(self, job: Job, minimal: bool = True) -> Result:
        options = self.options
        return solve(
            self.problem(),
            search=options.search,
            model=options.model if self.kind.has_models else "flow",
            best=options.best if options.best != "flow" or self.kind.has_flow else None,
            all_solutions=options.all_solutions,
            minimal=minimal,
            time_limit=options.time_limit,
            seed=options.seed,
            trace=self.trace,
            hint=self.hint,
            poll=job.poll,
            progress=lambda stats: job.report(_progress(stats)),
        )


def effort(stats: Stats) -> str:
    return f"{counted(stats.decisions, 'choice')}, {counted(stats.conflicts, 'conflict')}"


def _progress(stats: Stats) -> str:
    return effort(stats) + (f", {counted(stats.solutions, 'solution')}" if stats.solutions else "")


class Solving(QObject):
    started = Signal()
    changed = Signal()

    def __init__(self, document: Document, scratch: Scratch) -> None:
        super().__init__(document)
        self._document, self._scratch = document, scratch
        self.options = Options()
        self.request: Request | None = None
        """The latest solve. It can be replayed even after an edit."""
        self.result: Result | None = None
        """Its outcome, for as long as that is true of the document."""
        self.place = 0
        """Which of the solutions is on show."""
        self.running = False
        self._is_presenting = False
        document.jobs.ticked.connect(self._present_again)
        document.edited.connect(self._on_edited)
        document.opened.connect(self._on_opened)

    def solve(self, options: Options | None = None) -> None:
        document, self.options = self._document, options or self.options

        def start() -> None:
            document.commit()
            document.show_own()
            self._start(self.repeatable(), self._show)

        document.in_turn(start, needs_session=False)

    def repeatable(self) -> Request:
        """The search that Solve would run now, which after a solve is that same one."""
        problem, kind = self._document.session.problem_later(), kind_of(self._document.shape)
        return Request(problem, kind, self.options, self._hint())

    def record(self, then: Callable[[Path], None]) -> None:
        """Give `then` the latest solve's trace, searching again if that was not recorded."""
        request = self.request
        if request is not None and request.trace is not None:
            then(request.trace)
        elif request is not None:
            again = replace(request, options=replace(request.options, record=True))
            self._start(again, lambda: self.record(then), outcome=False)

    def show_solution(self, place: int) -> None:
        """Show the solution at `place`. After the last comes the first."""
        assert self.result is not None
        self.place = place % len(self.result.solutions)
        self._present(self.result, same_solve=True)

    def _hint(self) -> Values | None:
        solution, known = self._document.solution, set(self._document.session.variables)
        if solution.values is None:
            return None
        if not solution.stale and (last := self.request) is not None:
            # Its own answer would leave a search nothing to do, and so nothing to replay.
            return last.hint if last.options == self.options else None
        return {name: number for name, number in solution.values.items() if name in known}

    def _start(self, request: Request, then: Callable[[], None], outcome: bool = True) -> None:
        jobs = self._document.jobs
        try:
            trace = self._scratch.fresh("solve") if request.options.record else None
        except InputError as error:
            self._fail(error)
            return

        def done(result: Result) -> None:
            self.request, self.running = replace(request, trace=trace), False
            if outcome:
                self.result, self.place = result, 0
            then()
            self.changed.emit()

        def work(job: Job) -> Result:
            result = replace(request, trace=trace).run(job)
            for why in result.explanations[:1]:
                in_words(why)
            return result

        self.request, self.running, self._is_presenting = replace(request, trace=None), True, False
        self.result = None if outcome else self.result
        title = f"Solving with {request.options.search}"
        job: Job = jobs.start(_JOB, title, work, done, self._fail, lambda: self._collect(job, done))
        self.started.emit()
        self.changed.emit()

    def _collect(self, job: Job, done: Callable[[Result], None]) -> None:
        """A cancelled search still hands over its solutions and its trace so far."""
        again = partial(self._collect, job, done)
        self._document.jobs.start(
            _JOB, "Stopping", lambda _: _outcome(job), done, self._fail, again
        )

    def _show(self) -> None:
        document, result = self._document, self.result
        assert result is not None
        if result.solutions:
            self._present(result, same_solve=False)
        elif result.explanations:
            document.show_own()
            document.solution.refute(result.explanations[0])
            document.selection.select()
            document.selection.ask(Given(result.explanations[0]))

    def _present(self, result: Result, same_solve: bool) -> None:
        document, values = self._document, result.solutions[self.place]
        document.solution.set(values, same_solve=same_solve)
        if (network := as_network(document.session.problem)) is None:
            self.changed.emit()
            return

        lent = document.loan.state is not None

        def show(solved: Solved) -> None:
            self._is_presenting = False
            graph = None if document.mode is Mode.REPLAY else document.graph
            fork = (lambda: solved) if lent else None  # it never changes
            display = Display(
                Mode.SOLUTION, solved, network, solved.caption, graph=graph, fork=fork
            )
            document.show(display, keeps_selection=document.mode is Mode.SOLUTION)
            self.changed.emit()

        title = "Showing the solution"
        if not lent:
            work = partial(Solved, document.session, network, values, result)
            document.offload(_JOB, title, lambda _: work(), show)
            return

        def with_session(session: Session) -> Solved:
            own = Lent(session, never)  # with both cuts at hand, it has nothing to wait for
            own.found = settled(session)
            own.cuts[True] = whole(session.min_cut(nearest_sink=True))
            return Solved(cast(Session, own), network, values, result)

        def cancelled() -> None:
            self._is_presenting = False

        self._is_presenting = True
        document.loan.run(_JOB, title, with_session, show, cancelled)

    def _present_again(self) -> None:
        """An edit takes the session back from any worker, even if it is then refused."""
        document = self._document
        if self._is_presenting and not (document.jobs.has(_JOB) or document.has_edits_under_way):
            self._is_presenting = False
            if self.result is not None:
                self._present(self.result, same_solve=True)

    def _fail(self, error: InputError) -> None:
        self._stop()
        self._document.noted.emit(str(error))

    def _on_edited(self) -> None:
        if self.running:
            self._document.noted.emit("The problem changed, so the search was stopped.")
        if self.running or self.result is not None:
            self._stop()

    def _on_opened(self) -> None:
        self.request = None
        self._stop()

    def _stop(self) -> None:
        self._document.jobs.drop(_JOB)
        self.result, self.running = None, False
        self.changed.emit()


def _outcome(job: Job) -> Result:
    job.thread.join()
    if job.error is not None:
        raise job.error
    result: Result = job.result
    return result
