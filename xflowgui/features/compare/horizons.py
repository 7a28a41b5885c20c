"""A window that runs a roster over horizons and seeds in the background, and charts the effort."""

import time
from itertools import product
from pathlib import Path

from PySide6.QtGui import QAction, QHideEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QMenu,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QWidget,
)

from solver import collector
from solver.formats import load
from solver.formats.atomic import write_bytes
from solver.problems import MODELS, Roster
from solver.tasks.experiment import USUAL, Configuration, Experiment, Point
from solver.tasks.paper_claims import findings
from solver.tasks.solve import STRATEGIES
from solver.text import counted
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job, writing
from xflowgui.document.kinds import ROSTER, as_roster
from xflowgui.examples import asset
from xflowgui.features.compare.claims import Claims
from xflowgui.features.compare.curves import BRANCHINGS, MEASURES, line_name
from xflowgui.features.compare.numbers import as_csv
from xflowgui.features.compare.plot import CurvePlot
from xflowgui.features.files.files import Files
from xflowgui.kit.dialogs import ask_path
from xflowgui.kit.fonts import scaled
from xflowgui.kit.style import set_role
from xflowgui.kit.text import tooltip
from xflowgui.kit.widgets import column, label, menu_button, row

_PAPERS_ROSTER = asset("examples") / "table-1.json"
_JOB = "experiment"
_REDRAW_SECONDS = 0.8
"""Drawing the chart takes longer than most runs."""
_PICTURES = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF"}
_NUMBERS = {".csv": "CSV table"}
_ORDER_TIP = (
    "The paper does not give its branching. The first two fill the cells in a plain order, which "
    "shows what propagation alone is worth. XFlow's branching is what Solve uses."
)
_OTHER_SETTINGS = "⚠ This chart is of other settings. Press Run."
_Role = QDialogButtonBox.ButtonRole


class HorizonsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, files: Files) -> None:
        super().__init__(parent)
        self._document, self._files = document, files
        self.experiment: Experiment | None = None
        self.points: list[Point] = []
        self._found: list[Point] = []
        """The worker appends to it; `points` is the part that has been drawn."""
        self._drawn = 0.0
        self._job: Job | None = None
        self.setWindowTitle("Compare over horizons, as in the paper's Figure 2(b)")
        self.plot, self.claims = CurvePlot(document.jobs), Claims(findings([], ""))
        self._said = ""
        self.status, self.progress = label(role="muted"), QProgressBar(textVisible=False)
        self.progress.setFixedWidth(120)
        settings, buttons, foot = self._settings(), self._buttons(), QWidget()
        row(foot, self.status, self.progress, buttons, spacing=12).setStretchFactor(self.status, 1)
        parts = settings, self.plot, self.claims, foot
        layout = column(self, *parts, margins=(16, 12, 16, 12), spacing=10)
        layout.setStretchFactor(self.plot, 1)
        self.resize(min(scaled(1020), parent.width() - 60), min(680, parent.height() - 50))
        document.jobs.progressed.connect(self._follow)
        document.edited.connect(self._outdate)
        document.opened.connect(self.hide)

    def start(self) -> None:
        """Show it. A roster that has not been charted yet is run at once."""
        self.show()
        self.raise_()
        self.activateWindow()
        roster = _roster_of(self._document)
        if self.experiment is None or roster != self.experiment.roster:
            self.longest.setValue(roster.periods + 1)
            self.run()

    def run(self) -> None:
        experiment = self._as_set(_roster_of(self._document))
        roster, chosen = experiment.roster, experiment.configurations
        if not chosen:
            self._end("Tick at least one line.")
            return
        self.experiment = experiment
        found = self._found = []

        def finish(_: None) -> None:
            self.claims.show_findings(findings(found, roster.period_name))
            self._end(_summary(found))

        def work(job: Job) -> None:
            for point in experiment.points(job.poll):
                found.append(point)
                done = point.periods - 1 + (chosen.index(point.configuration) + 1) / len(chosen)
                where = f"{roster.period_name} {point.periods} of {experiment.longest}"
                job.report(where, done / experiment.longest)

        self._job = self._document.jobs.start(
            _JOB,
            "Comparing",
            work,
            finish,
            failed=lambda error: self._end(str(error)),
            cancelled=self.cancel,
        )
        self._draw()
        self.claims.show_findings(None)
        self._show_state("Starting…")

    def cancel(self) -> None:
        self._end("Cancelled. The chart shows the runs so far.")

    def hideEvent(self, event: QHideEvent) -> None:
        if self._job is not None and not event.spontaneous():
            self.cancel()

    def _as_set(self, roster: Roster) -> Experiment:
        chosen = [each for each, action in self.lines.items() if action.isChecked()]
        limits = self.longest.value(), self.seeds.value(), self.time_limit.value()
        return Experiment(roster, *limits, self.order.currentData(), chosen)

    def _settings(self) -> QWidget:
        self.longest = QSpinBox(minimum=1, maximum=999)
        self.seeds = QSpinBox(minimum=1, maximum=99, value=3)
        self.time_limit = QDoubleSpinBox(minimum=0.01, maximum=600, value=1, suffix=" s")
        self.order, self.measure, menu = QComboBox(), QComboBox(), QMenu(self)
        self.order.setToolTip(tooltip(_ORDER_TIP))
        for order, name in BRANCHINGS.items():
            self.order.addItem(name, order)
        for field, name in MEASURES.items():
            self.measure.addItem(name.capitalize(), field)
        self.measure.currentIndexChanged.connect(self._draw)
        self.lines: dict[Configuration, QAction] = {}
        for each in map(Configuration._make, product(MODELS, STRATEGIES)):
            self.lines[each] = QAction(line_name(each), menu, checkable=True, checked=each in USUAL)
            self.lines[each].toggled.connect(self._compare_settings)
            menu.addAction(self.lines[each])
        for box in (self.longest, self.seeds, self.time_limit):
            box.valueChanged.connect(self._compare_settings)
        self.order.currentIndexChanged.connect(self._compare_settings)
        lines = menu_button(QPushButton("Models and strategies", autoDefault=False), menu)
        fields: dict[str, QWidget] = {
            "Longest &horizon": self.longest,
            "S&eeds": self.seeds,
            "&Time for a run": self.time_limit,
            "&Branching": self.order,
            "&Lines": lines,
            "Sho&w": self.measure,
        }
        grid = QGridLayout(settings := QWidget())
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(3)
        for place, (caption, widget) in enumerate(fields.items()):
            heading = label(caption, "note", wrap=False)
            heading.setBuddy(widget)
            grid.addWidget(heading, 0, place)
            grid.addWidget(widget, 1, place)
        grid.setColumnStretch(len(fields), 1)
        return settings

    def _buttons(self) -> QDialogButtonBox:
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        box.rejected.connect(self.reject)
        self.save = box.addButton("&Save the chart…", _Role.ActionRole)
        self.save.clicked.connect(lambda: self._save("Save the chart", _PICTURES))
        self.save_numbers = box.addButton("Save the n&umbers…", _Role.ActionRole)
        self.save_numbers.clicked.connect(lambda: self._save("Save the numbers", _NUMBERS))
        self.go = box.addButton("&Run", _Role.ActionRole)
        set_role(self.go, "primary")
        self.go.setDefault(True)
        self.go.clicked.connect(lambda: self.cancel() if self._job else self.run())
        return box

    def _follow(self) -> None:
        if (job := self._job) is None or len(self._found) == len(self.points):
            return
        self.progress.setValue(round(100 * (job.fraction or 0)))
        self._said = f"Running: {job.detail}"
        self.status.setText(self._said)
        if time.monotonic() > self._drawn + _REDRAW_SECONDS:
            collector.collect_finished()
            self._draw()

    def _end(self, words: str) -> None:
        self._document.jobs.drop(_JOB)
        self._job = None
        self._draw()
        self._show_state(words)

    def _show_state(self, words: str) -> None:
        running = self._job is not None
        self._said = words
        self._compare_settings()
        self.progress.setValue(0)
        self.progress.setVisible(running)
        self.go.setText("Ca&ncel" if running else "&Run")
        for each in (self.save, self.save_numbers):
            each.setEnabled(not running and bool(self.points))

    def _compare_settings(self) -> None:
        """Fade a chart, and what is read from it, while the settings above it are not its own."""
        drawn, now = self.experiment, self.experiment and self._as_set(self.experiment.roster)
        differs = drawn != now
        self.plot.fade(differs)
        self.claims.setEnabled(not differs)
        warns = differs and self._job is None and now and now.configurations
        self.status.setText(_OTHER_SETTINGS if warns else self._said)
        set_role(self.status, "strong" if warns else "muted")

    def _draw(self) -> None:
        self.points, self._drawn = list(self._found), time.monotonic()
        self.plot.show_points(self.experiment, self.points, self.measure.currentData())

    def _outdate(self) -> None:
        if not can_run(self._document):
            self.hide()
        if self.experiment and _roster_of(self._document) != self.experiment.roster:
            self.experiment, self._found = None, []
            self.claims.show_findings(None)
            self._end("The roster has changed since the last run.")

    def _save(self, title: str, kinds: dict[str, str]) -> None:
        suggestion = self._files.suggestion(next(iter(kinds)))
        suggestion = suggestion.with_stem(f"{suggestion.stem}-horizons")
        if (path := ask_path(self, title, suggestion, kinds)) is not None:
            self._write(path)

    def _write(self, path: Path) -> None:
        assert self.experiment is not None
        suffix = path.suffix.lower()
        content = (
            as_csv(self.experiment, self.points).encode
            if suffix in _NUMBERS
            else self.plot.file_later(suffix.removeprefix("."))
        )
        self._document.jobs.start(
            writing(path),
            f"Writing {path.name}",
            lambda _: write_bytes(path, content()),
            lambda _: self.status.setText(f"Saved {path.name}"),
            lambda error: self.status.setText(str(error)),
            can_cancel=False,
        )


def can_run(document: Document) -> bool:
    return document.kind is ROSTER and not document.shows_other_problem


def _roster_of(document: Document) -> Roster:
    """The paper's own, unless a roster of loads and quotas is open."""
    roster = as_roster(document.session.problem if can_run(document) else load(_PAPERS_ROSTER))
    assert roster is not None
    return roster


def _summary(points: list[Point]) -> str:
    runs, undecided = sum(len(p.trials) for p in points), sum(p.undecided for p in points)
    cut = f", of which {undecided:,} ended undecided" if undecided else ""
    return f"{counted(runs, 'run')}{cut}. Point at the chart for numbers."
