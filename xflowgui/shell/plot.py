"""A chart on screen. A worker draws it, since matplotlib would hold the window for many frames."""

import time
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QEvent, QPointF
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from solver import pacing
from solver.errors import Poll
from xflowgui.document.jobs import Job, Jobs
from xflowgui.kit.charts import Chart, Sheet, as_file, rendered
from xflowgui.kit.colors import LIGHT, Colors, current
from xflowgui.kit.fonts import scaled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RESTYLED = (QEvent.Type.StyleChange, QEvent.Type.DevicePixelRatioChange)


class _Drawn(NamedTuple):
    chart: Chart
    sheet: Sheet
    figure: "Figure"
    image: QImage


class Plot(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs, self._key = jobs, f"chart {id(self)}"
        self._chart: Chart | None = None
        self._drawn: _Drawn | None = None
        self._job: Job | None = None
        self.setMinimumHeight(130)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)

    @property
    def figure(self) -> "Figure | None":
        """None while the picture is still that of an earlier chart."""
        drawn = self._drawn
        return drawn.figure if drawn and drawn.chart is self._chart else None

    def show_chart(self, chart: Chart | None) -> None:
        """The last picture stays until this one is drawn. None takes it away at once."""
        self._chart = chart
        if chart is None:
            self._jobs.drop(self._key)
            self._drawn = None
            self.update()
        self._draw()

    def data_at(self, point: QPointF, inside: bool = False) -> tuple[float, float] | None:
        """In the units of the first axes. With `inside`, only for a point within them."""
        if (figure := self.figure) is None:
            return None
        across, up = point.x() / self.width(), 1 - point.y() / self.height()
        axes, pixel = figure.axes[0], figure.transFigure.transform((across, up))
        x, y = axes.transData.inverted().transform(pixel)
        return None if inside and not axes.bbox.contains(*pixel) else (float(x), float(y))

    def let_it_finish(self, poll: Poll) -> None:
        """For a worker that is timed, and so must not share the interpreter with the drawing."""
        while (job := self._job) and not (job.cancelled or job.error):
            poll()
            time.sleep(0.005)

    def file_later(self, kind: str) -> Callable[[], bytes]:
        """For a worker to call. It is light in either scheme, as other exports are."""
        assert self._chart is not None
        return partial(as_file, self._chart, self._sheet(LIGHT), kind)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(current().panel))
            if self._drawn is not None:
                painter.drawImage(self.rect(), self._drawn.image)

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._draw()

    def event(self, event: QEvent) -> bool:
        if event.type() in _RESTYLED and self.isVisible():
            self._draw()
        return super().event(event)

    def _sheet(self, colors: Colors) -> Sheet:
        size = max(1, self.width()), max(1, self.height())
        return Sheet(colors, *size, self.devicePixelRatioF(), scaled(100) / 100)

    def _draw(self) -> None:
        """One at a time. When it ends, the latest chart and size follow."""
        chart, sheet, jobs = self._chart, self._sheet(current()), self._jobs
        is_current = self._drawn is not None and self._drawn[:2] == (chart, sheet)
        if chart is None or is_current or jobs.has(self._key) or not self.isVisible():
            return

        def work(_: Job) -> _Drawn:
            with pacing.throughout() if jobs.are_heavy else nullcontext():
                return _Drawn(chart, sheet, *rendered(chart, sheet))

        self._job = jobs.start(self._key, "Drawing the chart", work, self._take, can_cancel=False)

    def _take(self, drawn: _Drawn) -> None:
        self._drawn = drawn
        self.update()
        self._draw()
        if not self._jobs.has(self._key):
            self._job = None
