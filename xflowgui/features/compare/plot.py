"""The charts of the strategies' effort."""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip

from solver.search.result import Result
from solver.tasks.experiment import Experiment, Point
from solver.tasks.solve import STRATEGIES
from xflowgui.document.jobs import Jobs
from xflowgui.features.compare.curves import MEASURES, chart_title, draw_curves
from xflowgui.features.compare.numbers import VERDICTS, at_horizon
from xflowgui.kit.charts import Sheet, add_axes
from xflowgui.kit.colors import current, translucent
from xflowgui.shell.plot import Plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BARS = (("decisions", "{:,}"), ("conflicts", "{:,}"), ("seconds", "{:.3f}"))


class ComparePlot(Plot):
    def __init__(self, jobs: Jobs, replay: Callable[[str], None]) -> None:
        """`replay` gets the strategy whose name or bar was clicked."""
        super().__init__(jobs)
        self._results: Mapping[str, Result] = {}
        self._replay = replay

    def show_results(self, results: Mapping[str, Result]) -> None:
        if self._results and not results:
            self.show_chart(None)  # those bars may be of another problem
        self._results = dict(results)
        self.show_chart(partial(_draw_bars, self._results))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        name, shape = self._strategy_at(event), Qt.CursorShape
        self.setCursor(shape.PointingHandCursor if name else shape.ArrowCursor)
        self.setToolTip(f"Click to replay {name}" if name else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (name := self._strategy_at(event)):
            self._replay(name)

    def _strategy_at(self, event: QMouseEvent) -> str | None:
        at = self.data_at(event.position())
        name = dict(enumerate(STRATEGIES)).get(round(at[1])) if at else None
        return name if name in self._results else None


class CurvePlot(Plot):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._shown: tuple[Experiment, Sequence[Point], str] | None = None
        self.setAccessibleName("Effort against horizon")
        self.faded = False

    def show_points(
        self, experiment: Experiment | None, found: Sequence[Point], measure: str
    ) -> None:
        self._shown = (experiment, found, measure) if experiment and found else None
        self.show_chart(partial(_draw_points, *self._shown) if self._shown else None)

    def fade(self, faded: bool) -> None:
        """On screen only: a saved picture states its own settings."""
        self.faded = faded
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.faded:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), translucent(current().panel, 0.6))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        text = ""
        if self._shown and (at := self.data_at(event.position())):
            experiment, found, measure = self._shown
            text = at_horizon(experiment, found, round(at[0]), measure)
        unbroken = f"<p style='white-space: pre'>{html.escape(text)}</p>"
        QToolTip.showText(event.globalPosition().toPoint(), text and unbroken, self)


def _draw_bars(results: Mapping[str, Result], figure: "Figure", sheet: Sheet) -> None:
    """A strategy that did not finish is grey: its bars are only what it had used by then."""
    colors, points = sheet.colors, sheet.points
    places = [list(STRATEGIES).index(name) for name in results]
    hues = [colors.accent if result.complete else colors.arc for result in results.values()]
    for place, (measure, form) in enumerate(_BARS, 1):
        axes = add_axes(figure, sheet, place, len(_BARS))
        values = [getattr(result.stats, measure) for result in results.values()]
        bars = axes.barh(places, values, height=0.6, color=hues)
        numbers, title = list(map(form.format, values)), MEASURES[measure].capitalize()
        axes.bar_label(bars, numbers, padding=3, size=points(8), c=colors.ink)
        axes.set_title(title, size=points(8.5), color=colors.muted, loc="left", pad=3)
        axes.set(xlim=(0, 1.35 * max(values, default=0) or 1), xticks=[], yticks=[])
        axes.set_ylim(len(STRATEGIES) - 0.5, -0.5)
        axes.grid(visible=False)
        axes.spines["bottom"].set_visible(False)
    names = [_name(name, results.get(name)) for name in STRATEGIES]
    figure.axes[0].set_yticks(range(len(names)), names, color=colors.ink, size=points(8.5))


def _draw_points(
    experiment: Experiment, found: Sequence[Point], measure: str, figure: "Figure", sheet: Sheet
) -> None:
    figure.set_layout_engine("constrained", w_pad=0.14, h_pad=0.1)
    axes, colors, size = add_axes(figure, sheet), sheet.colors, sheet.points(9)
    draw_curves(axes, experiment, found, measure, colors, size)
    axes.set_title(chart_title(experiment), c=colors.ink, size=size, parse_math=False)


def _name(strategy: str, result: Result | None) -> str:
    if result is None:
        return strategy
    unfinished = result.status == "solved" and not result.complete
    return f"{strategy} ({'unfinished' if unfinished else VERDICTS[result.status]})"
