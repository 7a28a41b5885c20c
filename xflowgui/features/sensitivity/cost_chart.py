"""Draws a `CostCurve`: the least cost against one number."""

from typing import TYPE_CHECKING

from solver.model.numbers import Number
from solver.tasks.cost_curve import CostCurve
from xflowgui.features.sensitivity.setting import HUGE, add_key, real
from xflowgui.kit.charts import Sheet, add_axes
from xflowgui.kit.colors import Colors
from xflowgui.kit.text import compact, readable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_APART = 0.14
"""Breakpoints that are closer than this share of the width get a dot, and words when pointed at."""


def cost_corners(curve: CostCurve) -> dict[Number, str]:
    return {point[0]: _words(point) for point in _points(curve)}


def draw_cost(curve: CostCurve, name: str, step: Number, figure: "Figure", sheet: Sheet) -> None:
    """For a curve that has `cost_corners`."""
    axes, colors, (left, right) = add_axes(figure, sheet), sheet.colors, _span(curve, step)
    _draw_line(axes, colors, curve, left, right)
    _draw_points(axes, colors.accent, _points(curve), right - left)
    if curve.current is not None and abs(now := real(curve.current)) < HUGE:
        words = f"now {compact(curve.current)}"
        axes.axvline(now, color=colors.ink, linewidth=1, linestyle=":", label=words)
    axes.margins(y=0.3)
    axes.set_xlim(left, right)
    axes.set_xlabel(name, parse_math=False)
    axes.set_ylabel("least cost")
    axes.locator_params("x", nbins=10, steps=[1, 2, 5, 10], integer=step == 1)
    axes.locator_params("y", nbins=4)
    axes.yaxis.set_major_formatter(lambda y, _: f"{y:,.12g}")
    add_key(axes, colors)


def _points(curve: CostCurve) -> list[tuple[Number, Number]]:
    return [(x, y) for x, y in curve.points if max(abs(real(x)), abs(real(y))) < HUGE]


def _span(curve: CostCurve, step: Number) -> tuple[float, float]:
    xs = [real(x) for x, _ in _points(curve)]
    xs += [x for x in [real(curve.current or 0)] if abs(x) < HUGE]
    margin = 0.15 * (max(xs) - min(xs) or abs(xs[0])) + 2 * float(step)
    left, may_be_negative = min(xs) - margin, curve.slope_before is not None or min(xs) < 0
    return left if may_be_negative else max(0, left), max(xs) + margin


def _draw_line(axes: "Axes", colors: Colors, curve: CostCurve, left: float, right: float) -> None:
    line, words = [(real(x), real(y)) for x, y in _points(curve)], "no plan"
    for edge, slope, (x, y) in (
        (left, curve.slope_before, line[0]),
        (right, curve.slope_after, line[-1]),
    ):
        if slope is not None:
            line = sorted([*line, (edge, y + real(slope) * (edge - x))])
        elif edge != x:
            axes.axvspan(edge, x, color=colors.conflict, alpha=0.16, hatch="//", label=words)
            words = ""
    axes.plot(*zip(*line, strict=True), color=colors.accent, linewidth=1.8)


def _draw_points(
    axes: "Axes", color: str, points: list[tuple[Number, Number]], width: float
) -> None:
    xs, ys = ([real(point[axis]) for point in points] for axis in (0, 1))
    axes.plot(xs, ys, "o", color=color, markersize=4, clip_on=False)
    rising, last = ys[-1] > ys[0], {True: -HUGE, False: -HUGE}
    for point, x, y in zip(points, xs, ys, strict=True):
        # Above the line if there is room, or else below it; on the side that it leaves free.
        above = next((side for side in last if x - last[side] >= _APART * width), None)
        if above is not None:
            last[above], before = x, rising == above and x > xs[0]
            axes.annotate(
                _words(point),
                (x, y),
                xytext=(-4 if before else 4, 5 if above else -12),
                horizontalalignment="right" if before else "left",
                textcoords="offset points",
                color=color,
                fontsize=8,
            )


def _words(point: tuple[Number, Number]) -> str:
    return f"{readable(point[1])} at {compact(point[0])}"
