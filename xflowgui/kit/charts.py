"""Matplotlib figures in the window's colours. They need no window, so a worker may draw them."""

from collections.abc import Callable
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QImage

from xflowgui.kit.colors import Colors

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DPI, _SAVED_DPI = 100, 200


class Sheet(NamedTuple):
    """What a chart is drawn on. Sizes are in the window's pixels."""

    colors: Colors
    width: int
    height: int
    pixel_ratio: float
    text_scale: float

    def points(self, size: float) -> float:
        """A size of text, grown with the system's font."""
        return size * self.text_scale


Chart = Callable[["Figure", Sheet], None]
"""Draws from data that nothing changes. It gives users' names with `parse_math=False`."""


def add_axes(figure: "Figure", sheet: Sheet, place: int = 1, of: int = 1) -> "Axes":
    colors, axes = sheet.colors, figure.add_subplot(1, of, place)
    axes.set_facecolor(colors.panel)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(colors.line)
    axes.tick_params(colors=colors.muted, labelsize=sheet.points(8), length=0)
    axes.grid(color=colors.line, linewidth=0.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set(color=colors.muted, fontsize=sheet.points(8.5))
    return axes


def rendered(chart: Chart, sheet: Sheet) -> tuple["Figure", QImage]:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure = _figure(chart, sheet)
    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    image = QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(sheet.pixel_ratio)
    return figure, image


def as_file(chart: Chart, sheet: Sheet, kind: str) -> bytes:
    """The content of a "png", "svg" or "pdf" file."""
    file = BytesIO()
    _figure(chart, sheet).savefig(file, format=kind, dpi=_SAVED_DPI)
    return file.getvalue()


def _figure(chart: Chart, sheet: Sheet) -> "Figure":
    from matplotlib.figure import Figure  # it takes most of a second to load

    inches, dpi = (sheet.width / _DPI, sheet.height / _DPI), _DPI * sheet.pixel_ratio
    figure = Figure(inches, dpi, facecolor=sheet.colors.panel, layout="constrained")
    chart(figure, sheet)
    return figure
