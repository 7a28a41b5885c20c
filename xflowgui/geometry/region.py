"""The smooth outline around a set of nodes: the zero line of a field that is positive near them."""

from collections.abc import Sequence

import numpy as np
import numpy.ma  # or contourpy would load it in the middle of a picture
from contourpy import contour_generator

from xflowgui.geometry.graph import Array
from xflowgui.geometry.routing import Box, Points, gap

_REACH = 27.0
_MARGIN = 7.0
_CELLS = 110


def outline(
    inside: Sequence[Box], outside: Sequence[Box], joins: Sequence[Points], *, coarse: bool = False
) -> list[Array]:
    """Rings, to be filled odd-even, that hold each box of `inside` and none of `outside`.

    `joins` are the curves between inside nodes, which the region follows.
    """
    if not inside:
        return []
    members, outsiders = np.array(inside), np.array(outside).reshape(-1, 4)
    trail = np.concatenate([members[:, 0] + 1j * members[:, 1], *joins])
    pad = members[:, 2:].max() / 2 + 3 * _REACH
    step = max(
        13.0 if coarse else 6.0, (max(np.ptp(trail.real), np.ptp(trail.imag)) + 2 * pad) / _CELLS
    )
    xs = np.arange(trail.real.min() - pad - step, trail.real.max() + pad + 2 * step, step)
    ys = np.arange(trail.imag.min() - pad - step, trail.imag.max() + pad + 2 * step, step)
    margin = max(_MARGIN, step)
    grid = _Grid(xs, ys, far=2 * _REACH + max(8, margin))

    to_member, to_outsider = grid.to_boxes(members), grid.to_boxes(outsiders)
    to_inside = np.minimum(to_member, grid.to_curves(joins))
    field = np.minimum(_REACH - to_inside, (to_outsider - to_inside) / 2 - 4)
    field = _blurred(np.maximum(field, -_REACH), round(22 / step)) + 7
    # Whatever the smoothing did, every node ends on its own side.
    field = np.minimum(np.maximum(field, margin - to_member), to_outsider - _MARGIN)
    rings = [np.asarray(ring) for ring in contour_generator(xs, ys, field).lines(0)]
    return [ring for ring in rings if _area(ring) > 0 or _may_hold(ring, outsiders)]


class _Grid:
    """Distances up to `far`. Greater ones change no outline, so a shape visits only near cells."""

    def __init__(self, xs: Array, ys: Array, far: float) -> None:
        self._axes, self._far, self._points = (ys, xs), far, xs + 1j * ys[:, None]

    def to_boxes(self, boxes: Array) -> Array:
        nearest = np.full(self._points.shape, self._far)
        for box in boxes:
            near = self._near(complex(*box[:2]) + complex(*box[2:]) * np.array([-0.5, 0.5]))
            nearest[near] = np.minimum(nearest[near], gap(self._points[near], box[None])[..., 0])
        return nearest

    def to_curves(self, curves: Sequence[Points]) -> Array:
        nearest = np.full(self._points.shape, self._far)
        for curve in curves:
            near = self._near(curve)
            nearest[near] = np.minimum(nearest[near], _distance_to(self._points[near], curve[::8]))
        return nearest

    def _near(self, shape: Points) -> tuple[slice, ...]:
        return tuple(
            slice(*axis.searchsorted([along.min() - self._far, along.max() + self._far]))
            for axis, along in zip(self._axes, (shape.imag, shape.real), strict=True)
        )


def _distance_to(grid: Points, corners: Points) -> Array:
    offsets, steps = grid - corners[:-1, None, None], np.diff(corners)[:, None, None]
    along = np.clip((offsets * (1 / (steps + 1e-9))).real, 0, 1)
    return np.asarray(abs(offsets - along * steps).min(axis=0))


def _blurred(field: Array, radius: int) -> Array:
    weights = np.exp(-0.5 * np.linspace(-2, 2, 4 * radius + 1) ** 2)
    weights /= weights.sum()
    for _ in range(2):
        padded = np.pad(field, ((0, 0), (2 * radius, 2 * radius)), mode="edge")
        field = (np.lib.stride_tricks.sliding_window_view(padded, len(weights), 1) @ weights).T
    return field


def _area(ring: Array) -> float:
    """Negative for a hole."""
    return float(np.sum(ring[:-1, 0] * ring[1:, 1] - ring[1:, 0] * ring[:-1, 1]))


def _may_hold(ring: Array, boxes: Array) -> bool:
    centres = boxes[:, :2]
    return bool(((centres > ring.min(axis=0)) & (centres < ring.max(axis=0))).all(axis=1).any())
