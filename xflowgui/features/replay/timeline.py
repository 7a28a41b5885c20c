"""Depth and conflicts over a whole trace."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QWidget

from solver.trace import Trace
from xflowgui.kit.colors import current, translucent
from xflowgui.kit.fonts import panel_font, scaled

_SIDE, _FOOT, _KEY = 7, 4, 17
_DIAMOND = QPolygonF([QPointF(-4, 0), QPointF(0, 4), QPointF(4, 0), QPointF(0, -4)])
BUCKETS = 600
Series = NDArray[np.int64]


def thinned(steps: Series, values: Series, last: int) -> tuple[Series, Series]:
    """At most `BUCKETS` points and one for the end, each the peak of its stretch."""
    final = values[-1]
    if len(steps) > BUCKETS:
        starts = np.unique(steps * BUCKETS // (last + 1), return_index=True)[1]
        steps, values = steps[starts], np.maximum.reduceat(values, starts)
    return np.append(steps, last), np.append(values, final)


def _stairs(steps: Series, values: Series, last: int) -> QPolygonF:
    """Across in steps, and up from 0 to 1."""
    x, y = thinned(steps, values, last)
    across, up = x.repeat(2)[1:], y.repeat(2)[:-1] / max(1, y.max())
    return QPolygonF(list(map(QPointF, across.tolist(), up.tolist())))


class Timeline(QWidget):
    def __init__(self, seek: Callable[[int], None]) -> None:
        super().__init__()
        self._seek, self._step, self._last = seek, 0, 1
        self._depth, self._conflicts = QPolygonF(), QPolygonF()
        self._solutions: list[int] = []
        self._keys = "", "", ""
        self.setFixedHeight(scaled(58))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Timeline")
        self.setToolTip("The whole search, from left to right. Click or drag to go to a step.")

    def show_trace(self, trace: Trace) -> None:
        steps, depth, conflicts = (np.asarray(series, np.int64) for series in trace.timeline)
        solutions = np.asarray(trace.landmarks["solution"], np.int64)
        self._last = last = max(1, trace.steps)
        self._depth = _stairs(steps, depth, last)
        self._depth.append([QPointF(last, 0), QPointF(steps[0], 0)])
        self._conflicts = _stairs(steps, conflicts, last)
        apart = np.unique(solutions * BUCKETS // (last + 1), return_index=True)[1]
        self._solutions = solutions[apart].tolist()
        self._keys = (
            f"■ choices standing (up to {depth.max():,})",
            f"— conflicts so far ({conflicts[-1]:,} in all)",
            f"◆ solutions ({len(solutions):,})",
        )
        self.setAccessibleDescription(", ".join(key[2:] for key in self._keys))
        self.update()

    def show_step(self, step: int) -> None:
        self._step = step
        self.update()

    def x_of(self, step: int) -> float:
        return self._to_pixels.map(QPointF(step, 0)).x()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, to_pixels, foot = current(), self._to_pixels, self.height() - _FOOT
        with QPainter(self) as painter:
            painter.setPen(QColor(colors.line))
            painter.drawLine(_SIDE, foot, self.width() - _SIDE, foot)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(translucent(colors.decision, 0.3))
            painter.drawPolygon(to_pixels.map(self._depth))
            painter.setBrush(QColor(colors.derived))
            for step in self._solutions:
                painter.drawPolygon(_DIAMOND.translated(to_pixels.map(QPointF(step, 0.1))))
            painter.setPen(QPen(QColor(colors.conflict), 1.6))
            painter.drawPolyline(to_pixels.map(self._conflicts))
            self._paint_keys(painter, (colors.decision, colors.conflict, colors.derived))
            painter.setPen(QPen(QColor(colors.accent), 2))
            x = round(self.x_of(self._step))
            painter.drawLine(x, scaled(_KEY), x, self.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._seek(round((event.position().x() - _SIDE) / self._to_pixels.m11()))

    mouseMoveEvent = mouseDoubleClickEvent = mousePressEvent

    @property
    def _to_pixels(self) -> QTransform:
        width, foot = max(1, self.width() - 2 * _SIDE), self.height() - _FOOT
        return QTransform(width / self._last, 0, 0, scaled(_KEY) - foot, _SIDE, foot)

    def _paint_keys(self, painter: QPainter, hues: tuple[str, str, str]) -> None:
        painter.setFont(panel_font(11))
        left = _SIDE
        for text, hue in zip(self._keys, hues, strict=True):
            painter.setPen(QColor(hue))
            painter.drawText(left, painter.fontMetrics().ascent(), text)
            left += painter.fontMetrics().horizontalAdvance(text) + 16
