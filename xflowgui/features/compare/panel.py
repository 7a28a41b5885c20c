"""Runs each strategy on the open problem, one after another, and plots what it took."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QFrame, QWidget

from solver.errors import InputError
from solver.search.result import Result
from solver.tasks.solve import STRATEGIES
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.features.compare.horizons import can_run
from xflowgui.features.compare.plot import ComparePlot
from xflowgui.features.solve.scratch import Scratch
from xflowgui.features.solve.solving import Request, Solving
from xflowgui.kit.fonts import scaled
from xflowgui.kit.widgets import button, column, label, row

_JOB = "compare"
_CANCELLED = "Cancelled before every strategy had run."
MOST_SECONDS = 10.0
"""For each strategy, so that one that is lost does not hold up the rest."""


class ComparePanel(QFrame):
    chosen = Signal(object)
    """The path of the trace of the run that the user wants to replay."""

    def __init__(
        self,
        document: Document,
        solving: Solving,
        scratch: Scratch,
        over_horizons: Callable[[], None],
    ) -> None:
        super().__init__()
        self._document, self._solving, self._scratch = document, solving, scratch
        self.results: dict[str, Result] = {}
        self._runs: dict[str, Request] = {}
        self.plot = ComparePlot(document.jobs, self.replay)
        self.setProperty("role", "panel")
        self.caption, head = label(role="note"), QWidget()
        again = button("Run again", self.run, "link")
        self.horizons = button("Over horizons…", over_horizons, "link")
        row(head, self.caption, self.horizons, again, spacing=12).setStretchFactor(self.caption, 1)
        column(self, head, self.plot, margins=(12, 0, 12, 2)).setStretchFactor(self.plot, 1)
        document.edited.connect(self._outdate)
        document.opened.connect(self._outdate)

    def sizeHint(self) -> QSize:
        return QSize(600, scaled(165))

    def run(self) -> None:
        request = self._solving.repeatable()
        options = request.options
        limit = (
            MOST_SECONDS if options.time_limit is None else min(options.time_limit, MOST_SECONDS)
        )
        self.results = {}
        self._next(replace(request, options=replace(options, time_limit=limit)))

    def stop(self) -> None:
        self._document.jobs.drop(_JOB)

    def replay(self, name: str) -> None:
        """A run that was not recorded is run again."""
        run = self._runs[name]
        if run.trace is not None:
            self.chosen.emit(run.trace)
        elif path := self._fresh(name):
            again = replace(run, options=replace(run.options, record=True), trace=path)
            work, title = partial(again.run, minimal=False), f"Recording {name}"
            self._document.jobs.start(_JOB, title, work, lambda _: self.chosen.emit(path))

    def _fresh(self, name: str) -> Path | None:
        try:
            return self._scratch.fresh(f"compare-{name}")
        except InputError as error:
            self._show(str(error))
            return None

    def _next(self, request: Request) -> None:
        name = next((name for name in STRATEGIES if name not in self.results), None)
        self._show(_conditions(request))
        if name is None:
            return
        trace = None  # as in Solve: a recorded search keeps reasons, which can change its course
        if request.options.record and not (trace := self._fresh(name)):
            return
        one = self._runs[name] = replace(
            request, options=replace(request.options, search=name), trace=trace
        )

        def work(job: Job) -> Result:
            self.plot.let_it_finish(job.poll)
            return one.run(job, minimal=False)

        def done(result: Result) -> None:
            self.results[name] = replace(result, solutions=[], explanations=[], no_better=None)
            self._document.jobs.let_go(result)
            self._next(request)

        self._document.jobs.start(
            _JOB,
            f"Comparing: {name}",
            work,
            done,
            failed=lambda error: self._show(str(error)),
            cancelled=lambda: self._show(_CANCELLED),
        )

    def _outdate(self) -> None:
        self.stop()
        if self.results or self.isVisible():
            self.results = {}
            self._show("The problem has changed since the last comparison.")

    def _show(self, caption: str) -> None:
        self.caption.setText(caption)
        self.horizons.setVisible(can_run(self._document))
        self.plot.show_results(self.results)


def _conditions(request: Request) -> str:
    options = request.options
    model = f" in the {options.model} model" if request.kind.has_models else ""
    goal = "all solutions" if options.all_solutions else "one solution"
    near = " near the previous one" if request.hint else ""
    return (
        f"Each strategy looks for {goal}{near}{model}, with seed {options.seed}, "
        f"for at most {options.time_limit:g} s. Click a bar to replay it."
    )
