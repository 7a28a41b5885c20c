"""The smooth outline around a set of nodes: the zero line of a field that is positive near them."""

from collections.abc import Sequence

import numpy as np
from contourpy import contour_generator

from xflowgui.geometry.graph import Array
from xflowgui.geometry.routing import Box, Points, gap

_REACH = 27.0
_MARGIN = 7.0
_CELLS = 110


def outline(inside: Sequence[Box], outside: Sequence[Box], joins: Sequence[Points]) -> list[Array]:
    """Rings, to be filled odd-even, that hold each box of `inside` and none of `outside`.

    `joins` are the curves between inside nodes, which the region follows.
    """
    if not inside:
        return []
    members, strangers = np.array(inside), np.array(outside).reshape(-1, 4)
    trail = np.concatenate([members[:, 0] + 1j * members[:, 1], *joins])
    pad = members[:, 2:].max() / 2 + 3 * _REACH
    step = max(6.0, (max(np.ptp(trail.real), np.ptp(trail.imag)) + 2 * pad) / _CELLS)
    xs = np.arange(trail.real.min() - pad - step, trail.real.max() + pad + 2 * step, step)
    ys = np.arange(trail.imag.min() - pad - step, trail.imag.max() + pad + 2 * step, step)
    grid = xs + 1j * ys[:, None]

    to_member = gap(grid, members).min(axis=2)
    to_stranger = gap(grid, strangers).min(axis=2, initial=1e9)
    to_inside = to_member
    for curve in joins:
        to_inside = np.minimum(to_inside, _distance_to(grid, curve[::8]))
    field = np.minimum(_REACH - to_inside, (to_stranger - to_inside) / 2 - 4)
    field = _blurred(np.maximum(field, -_REACH), round(22 / step)) + 7
    # Whatever the smoothing did, every node ends on its own side.
    margin = max(_MARGIN, step)
    field = np.minimum(np.maximum(field, margin - to_member), to_stranger - _MARGIN)
    rings = [np.asarray(ring) for ring in contour_generator(xs, ys, field).lines(0)]
    return [ring for ring in rings if _area(ring) > 0 or _may_hold(ring, strangers)]


def _distance_to(grid: Points, corners: Points) -> Array:
    offsets, steps = grid[..., None] - corners[:-1], np.diff(corners)
    along = np.clip((offsets / (steps + 1e-9)).real, 0, 1)
    return np.asarray(abs(offsets - along * steps).min(axis=2))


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
