"""Draws a `Sensitivity`: the most and the least flow against one bound."""

import math
from typing import TYPE_CHECKING

from solver.model.numbers import Number
from solver.tasks.sensitivity import Sensitivity
from xflowgui.features.sensitivity.setting import HUGE, add_key, real
from xflowgui.kit.charts import Sheet, add_axes
from xflowgui.kit.colors import Colors
from xflowgui.kit.text import compact

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ANY_STEP = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10]


def flow_corners(result: Sensitivity) -> dict[Number, str]:
    return {x: "" for x, _ in (*result.maximum, *result.minimum)}


def draw_flow(result: Sensitivity, name: str, step: Number, figure: "Figure", sheet: Sheet) -> None:
    axes, colors = add_axes(figure, sheet), sheet.colors
    xs = [x for x in map(real, (*flow_corners(result), result.current)) if x < HUGE]
    right = max(xs, default=0) * 1.3 + 2 * float(step)
    low, high = map(real, result.feasible or (math.inf, math.inf))
    start, end = (0, min(low, right)) if low > 0 else (high, right)
    if start < end:
        axes.axvspan(start, end, color=colors.conflict, alpha=0.16, hatch="//", label="conflict")
    for most in (True, False):
        _draw_curve(axes, colors, result, right if high == math.inf else None, most)
    if (now := real(result.current)) < HUGE:
        words = f"now {compact(result.current)}"
        axes.axvline(now, color=colors.ink, linewidth=1, linestyle=":", label=words)
    axes.set_xlim(0, right)
    axes.set_ylim(0, max(axes.get_ylim()[1], float(step)) * 1.2)
    axes.set_xlabel(name, parse_math=False)
    axes.set_ylabel("total flow")
    axes.locator_params("x", nbins=10, steps=_ANY_STEP, integer=step == 1)
    axes.locator_params("y", nbins=4, steps=_ANY_STEP, integer=step == 1)
    add_key(axes, colors)


def _draw_curve(
    axes: "Axes", colors: Colors, result: Sensitivity, right: float | None, most: bool
) -> None:
    """It goes on to `right`, unless a conflict ends it at its last breakpoint."""
    points, slope = result.maximum if most else result.minimum, result.slope_after[not most]
    color, words = (colors.accent, "most") if most else (colors.derived, "least")
    drawn = [(x, y) for x, y in points if max(real(x), real(y)) < HUGE]
    if not drawn:
        if points:
            axes.plot([], [], color=color, label=f"{words}: off the scale")
        return
    xs, ys = [real(x) for x, _ in drawn], [real(y) for _, y in drawn]
    axes.plot(xs, ys, "o", color=color, markersize=4, clip_on=False)
    for (x, y), (_, after) in zip(drawn, [*drawn[1:], drawn[-1]], strict=True):
        # Outside the band between the curves, and on the side that the line leaves free.
        above = most or y == 0
        before = x > 0 and after != y and (after > y) == above
        axes.annotate(
            f"{compact(y)} at {compact(x)}",
            (real(x), real(y)),
            xytext=(-4 if before else 4, 4 if above else -11),
            horizontalalignment="right" if before else "left",
            textcoords="offset points",
            color=color,
            fontsize=8,
        )
    if right is not None:
        xs, ys = [*xs, right], [*ys, ys[-1] + slope * (right - xs[-1])]
    axes.plot(xs, ys, "-" if most else "--", color=color, linewidth=1.8, label=words)
