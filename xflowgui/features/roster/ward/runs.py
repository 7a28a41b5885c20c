"""A ward's work in the background, and what is known from it.

A run fills the grid as it goes, like a drag, and becomes one undo step when it ends. What a run
proves is kept with the problem that it is true of, and is never shown for another.
The solver's modules are imported in the workers, since they take a second to load.
"""

from collections import deque
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from solver.explanation import Line
from solver.problems import Problem
from solver.roster.model import Roster
from solver.text import counted
from xflowgui.document.commands import Fill
from xflowgui.document.jobs import Job
from xflowgui.features.roster.ward import changes
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.questions import Questions
from xflowgui.features.roster.ward.refusal import (
    REPAIRS,
    Refusal,
    find_repairs,
    limits_behind,
    shortened,
)
from xflowgui.features.roster.ward.ward import Ward

if TYPE_CHECKING:
    from solver.tasks.roster.loosening import Loosening
    from solver.tasks.roster.result import RosterResult

_RUN = "ward"
_REMEMBERED = 20


@dataclass
class Run:
    verb: str
    """As the undo step is named."""
    problem: Problem
    latest: "RosterResult | None" = None
    """Set by the worker."""
    shown: "RosterResult | None" = None
    is_filling: bool = False
    limits: tuple[Line, ...] = ()
    """Set by the worker, for its refusal."""


class Runs(QObject):
    changed = Signal()
    said = Signal(str)
    """Passing feedback."""

    def __init__(self, ward: Ward) -> None:
        super().__init__(ward)
        self._ward, self._document, self._jobs = ward, ward.document, ward.document.jobs
        self.seconds: float | None = None
        """For each piece of work; None leaves it to the solver."""
        self.run: Run | None = None
        self.refusal: Refusal | None = None
        self.questions = Questions(ward, lambda: self.seconds)
        self.note = ""
        """Why the latest run gave no roster and no refusal."""
        self._problem: Problem | None = None
        self._results: deque[Run] = deque(maxlen=_REMEMBERED)
        ward.changed.connect(self._on_changed)
        self.questions.asked.connect(self.stop)
        self.questions.changed.connect(self._announce)
        self._document.status_changed.connect(self._on_status)
        self._document.rested.connect(self._on_rested)
        self._jobs.progressed.connect(self._show_progress)

    # What is known of the roster on show

    @property
    def result(self) -> "RosterResult | None":
        """Of the run that gave just this roster."""
        return self._origin.shown if self._origin else None

    @property
    def is_mended(self) -> bool:
        """Whether that run aimed at the fewest moves."""
        return self._origin is not None and self._origin.verb == "mend"

    @property
    def _origin(self) -> Run | None:
        filled = self._document.filled
        return next((r for r in self._known() if r.shown and r.shown.entries == filled), None)

    @property
    def standing(self) -> "RosterResult | None":
        """The cost of a legal roster, with the best bound that any run has proved."""
        month, results = self._ward.month, (run.shown for run in self._known() if run.shown)
        best = max(results, key=lambda result: result.bound, default=None)
        if best is None or month is None or month.assessment is None or not month.is_legal:
            return None
        return replace(best, cost=month.assessment.review.cost)

    @property
    def can_improve(self) -> bool:
        month, standing = self._ward.month, self.standing
        costs = month and month.is_legal and month.assessment and month.assessment.review.cost
        return bool(costs) and self.run is None and not (standing and standing.optimal)

    def _known(self) -> list[Run]:
        return [run for run in reversed(self._results) if run.problem is self._problem]

    # Solving

    def solve(self) -> None:
        """Fill an empty roster, or mend one with the fewest moves."""
        month = self._ward.month
        if month is None or self.run is not None:
            return
        if month.is_legal:
            more = " Improve looks for a cheaper roster." * self.can_improve
            self.said.emit(f"The roster keeps every hard rule, so no cell has to move.{more}")
        else:
            self._start("mend" if month.roster.solution else "solve", month.roster)

    def improve(self) -> None:
        if self._ward.month and self.can_improve:
            self._start("improve", self._ward.month.roster)

    def stop(self) -> None:
        """The best roster so far stays."""
        if (run := self.run) is not None:
            self._jobs.drop(_RUN)
            self._show_progress()
            self._end("" if run.shown else "Stopped before a roster was found.")

    def _start(self, verb: str, roster: Roster) -> None:
        self.questions.close()
        self._jobs.drop(REPAIRS)
        self.run = run = Run(verb, self._document.session.problem)
        self.note, seconds = "", self.seconds

        def work(job: Job) -> "RosterResult":
            from solver.tasks.roster.solving import mend, optimise

            def progress(result: "RosterResult") -> None:
                run.latest = result

            method = mend if verb == "mend" else optimise
            result = method(roster, time_limit=seconds, poll=job.poll, progress=progress)
            run.limits = limits_behind(roster, result)
            return shortened(roster, result, job)

        title = {"solve": "Solving", "mend": "Mending", "improve": "Improving"}[verb]
        self._jobs.start(_RUN, title, work, self._done, lambda e: self._end(str(e)), self.stop)
        self._announce()

    def _show_progress(self) -> None:
        run = self.run
        if run is None or (latest := run.latest) is None or latest is run.shown:
            return
        if run.shown is None:
            self._results.append(run)
        run.shown = latest
        if latest.entries != self._document.filled:
            run.is_filling = self._document.attempt(Fill(latest.entries, run.verb))
            self._ward.refresh()
        self._announce()

    def _done(self, result: "RosterResult") -> None:
        assert self.run is not None
        if result.status == "solved":
            self.run.latest = result
            self._show_progress()
        elif result.explanation is not None:
            self.refusal = Refusal(result.explanation, limits=self.run.limits)
            self.find_repairs(brief=True)
        undecided = "No roster was found in time, and nothing proves that there is none."
        self._end(undecided if result.status == "unknown" else "")

    def _end(self, note: str) -> None:
        run, self.run, self.note = self.run, None, note
        if run is not None and run.is_filling:
            self._document.commit()
        self._announce()

    # Repairs

    def find_repairs(self, brief: bool = False) -> None:
        if (refusal := self.refusal) is not None and (month := self._ward.month) is not None:
            find_repairs(self._jobs, refusal, month.roster, self.seconds, self._announce, brief)

    def apply(self, repair: "Loosening") -> None:
        from solver.tasks.roster.loosening import loosened

        self._ward.attempt(
            lambda r: changes.repaired(loosened(r, repair.changes)), "apply a repair"
        )
        self.solve()

    # Following the document

    def _on_changed(self) -> None:
        problem = self._document.session.problem if self._ward.month else None
        self.questions.forget()
        if problem is not self._problem:
            self._problem, self.refusal, self.note = problem, None, ""
            self._jobs.drop(REPAIRS)
            self._abort()
            if problem is not None and (conflict := self._document.session.conflict) is not None:
                self.refusal = Refusal(conflict, is_final=False)
        elif (run := self.run) and not (run.shown and run.shown.entries == self._document.filled):
            self._abort()
        self._announce()

    def _on_status(self) -> None:
        """Another edit, or an undo, has ended the run's step."""
        if self.run is not None and self.run.is_filling and not self._document.dragging:
            self._abort()
            self._announce()

    def _abort(self) -> None:
        if self.run is not None:
            self._jobs.drop(_RUN)
            self.run = None

    def _on_rested(self) -> None:
        if self._ward.month and self.refusal and not self.refusal.is_final and not self.note:
            self.solve()

    def _announce(self) -> None:
        if month := self._ward.month:
            why = self.refusal.why if self.refusal else None
            is_broken = self.run is None and bool(month.assessment and month.assessment.hard)
            self._document.solution.summarise(self._summary(month), why, is_broken)
        self.changed.emit()

    def _summary(self, month: Month) -> str:
        found = month.assessment
        if self.run is not None:
            if self.run.verb == "mend":
                return "Mending…"
            return (
                f"Improving on cost {found.review.cost:,}…"
                if found and month.is_legal
                else "Solving…"
            )
        if found is None:
            return "Not solved yet"
        if found.hard:
            return f"⚠ Breaks rules in {counted(len(found.hard), 'place')}"
        if not month.is_legal:
            return f"{counted(len(found.review.empty), 'cell')} to fill"
        return f"Solved, cost {found.review.cost:,}" if month.roster.has_cost else "Solved"
