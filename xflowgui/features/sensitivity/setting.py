"""A plot on which a click means a setting of the number along its foot."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from solver.model.numbers import Number, negated
from xflowgui.document import edits
from xflowgui.document.jobs import Jobs
from xflowgui.kit.charts import Chart
from xflowgui.kit.colors import Colors
from xflowgui.shell.plot import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HUGE = 1e300
"""A number beyond this is off every scale."""
_SNAP = 0.012
"""A click within this share of the width from a breakpoint means exactly that point."""


class SettingPlot(Plot):
    def __init__(self, jobs: Jobs, choose: Callable[[Number], None]) -> None:
        super().__init__(jobs)
        self._choose = choose
        self._corners: Mapping[Number, str] = {}
        self._step: Number = 1

    def show_curve(self, chart: Chart | None, corners: Mapping[Number, str], step: Number) -> None:
        """`corners` are the settings at the breakpoints, each with its tooltip."""
        self._corners, self._step = corners, step
        self.show_chart(chart)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        setting = self._setting(event)
        self.setToolTip("" if setting is None else self._corners.get(setting, ""))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left and (setting := self._setting(event)) is not None:
            self._choose(setting)

    def _setting(self, event: QMouseEvent) -> Number | None:
        at, figure = self.data_at(event.position(), inside=True), self.figure
        if at is None or figure is None:
            return None
        left, right = figure.axes[0].get_xlim()
        return clicked_setting(at[0], right - left, list(self._corners), self._step)


def clicked_setting(x: float, width: float, corners: list[Number], step: Number) -> Number:
    """The nearest breakpoint if it is close, or else a round number."""
    nearest = min(corners, key=lambda corner: abs(real(corner) - x), default=None)
    if nearest is not None and abs(real(nearest) - x) < _SNAP * width:
        return nearest
    unit = edits.stride(Decimal(width), step)
    size = edits.shifted(0, unit, round(abs(x) / float(unit)))
    return negated(size) if x < 0 else size


def real(number: Number | float) -> float:
    return float(Decimal(number))  # unlike float(), this gives infinity past 1e308


def add_key(axes: "Axes", colors: Colors) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            frameon=False,
            fontsize=8,
            labelcolor=colors.ink,
            loc="upper left",
            bbox_to_anchor=(1, 1),
        )
