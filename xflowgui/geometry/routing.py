"""Bends arcs around nodes and apart from each other, then slides labels along them to free spots.

Points are complex numbers here, x + yj.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.network.model import Arc
from xflowgui.geometry.graph import Array, Point

Points = NDArray[np.complex128]

_STEPS = np.linspace(0, 1, 41)
_BENDS = np.array([0, *(side * bend for bend in range(14, 190, 14) for side in (-1, 1))])
_CONTROLS = np.array([0, 0.27, 0.73, 1])
_SLIGHT_BENDS = 11
_LANE = 36.0
"""The distance between parallel arcs at their middles."""
_CLEARANCE = 16.0
_IN_SIGHT = 460.0
"""How far from its visible end an arc that leaves the view may carry its label."""


class Box(NamedTuple):
    """A rectangle, given by its centre and size."""

    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> complex:
        return complex(self.x, self.y)


@dataclass
class Route:
    controls: Points
    """The four points of a cubic curve from centre to centre."""
    label: complex = 0j

    @property
    def straight(self) -> bool:
        start, first, _, end = self.controls.tolist()
        return bool(abs(first - start) + abs(end - first) - abs(end - start) < 1e-6)

    def at(self, steps: Array = _STEPS) -> Points:
        return _curve(self.controls, steps)

    def finely(self) -> Points:
        """With fine steps near the ends, where the curve meets the nodes, however long it is."""
        length = float(abs(np.diff(self.at())).sum())
        near = np.linspace(0, min(0.5, 160 / max(length, 1)), 120)
        return self.at(
            np.concatenate([near, np.linspace(near[-1], 1 - near[-1], 64), 1 - near[::-1]])
        )


def route(
    boxes: Mapping[str, Box],
    arcs: Sequence[Arc],
    label_sizes: Mapping[str, Point],
    obstacles: Sequence[Box] = (),
    in_sight: frozenset[str] | None = None,
    *,
    labels: Sequence[Box] = (),
    crowded: bool = False,
    quick: bool = False,
) -> dict[str, Route]:
    """`in_sight` is for a close look at a crowd: arcs go straight, labelled near those nodes.

    Where it is `crowded`, wide bends would tangle, and labels get no spots. Placed the `quick`
    way, labels keep off nodes and each other, but do not look for other lines. `labels` are
    those of other arcs, which stay where they are.
    """
    seen = (box for node, box in boxes.items() if in_sight is None or node in in_sight)
    blocks = np.array([*seen, *obstacles]).reshape(-1, 4)
    index = {node: i for i, node in enumerate(boxes)}
    bundles = defaultdict(list)
    for arc in arcs:
        bundles[min(arc.tail, arc.head), max(arc.tail, arc.head)].append(arc)
    routes: dict[str, Route] = {}
    lone = [
        bundle[0]
        for (first, second), bundle in bundles.items()
        if first != second and not bundle[1:]
    ]
    if in_sight is None and lone:
        ends = np.array([(index[arc.tail], index[arc.head]) for arc in lone])
        routes = {
            arc.id: line for arc, line in zip(lone, _straight(ends, blocks), strict=True) if line
        }
    for (first, second), bundle in bundles.items():
        if bundle[0].id in routes:
            continue
        if first == second:
            routes |= {arc.id: _loop(boxes[first], i) for i, arc in enumerate(bundle)}
        else:
            own = [index[first], index[second]]
            others = np.delete(blocks, own, axis=0) if in_sight is None else blocks[:0]
            start, end = boxes[first].centre, boxes[second].centre
            if crowded and len(bundle) == 1:
                controls = _through_crowd(start, end, others)
                routes[bundle[0].id] = Route(controls[:: 1 if bundle[0].tail == first else -1])
            else:
                routes |= _bundle(bundle, first, start, end, others)
    if arcs and not crowded:
        spots = np.array([routes[arc.id].at(_span(arc, boxes, in_sight)) for arc in arcs])
        sizes = np.array([label_sizes[arc.id] for arc in arcs])
        fixed = _fan_costs(arcs, spots, sizes, blocks) if quick else _costs(spots, sizes, blocks)
        for arc, spot in zip(arcs, _label_spots(spots, sizes, fixed, labels), strict=True):
            routes[arc.id].label = complex(spot)
    return routes


def collisions(
    boxes: Mapping[str, Box], routes: Mapping[str, Route], label_sizes: Mapping[str, Point]
) -> int:
    """How many pairs of nodes and labels overlap."""
    labels = [(r.label.real, r.label.imag, *label_sizes[arc]) for arc, r in routes.items()]
    blocks = np.array([*boxes.values(), *labels])
    depth = overlap(blocks[:, 0] + 1j * blocks[:, 1], blocks[:, 2:].T[:, :, None], blocks)
    return int((depth > 0).sum() - len(blocks)) // 2


def gap(points: Points, blocks: Array) -> Array:
    """The distance from each point to each box (the last axis); 0 inside."""
    across = np.maximum(0, abs(points.real[..., None] - blocks[:, 0]) - blocks[:, 2] / 2)
    down = np.maximum(0, abs(points.imag[..., None] - blocks[:, 1]) - blocks[:, 3] / 2)
    distance: Array = np.sqrt(across * across + down * down)
    return distance


def _curve(controls: Points, steps: Array) -> Points:
    return np.asarray(controls @ (_USUAL_WEIGHTS if steps is _STEPS else _weights(steps)))


def _weights(steps: Array) -> Points:
    rest = 1 - steps
    return np.array([rest**3, 3 * rest**2 * steps, 3 * rest * steps**2, steps**3], complex)


_USUAL_WEIGHTS = _weights(_STEPS)


def _bent(start: complex, end: complex, bends: Array) -> Points:
    """Control points for each of `bends`, the distance of the middle from the straight line."""
    chord = end - start or 1
    line = start + chord * _CONTROLS
    controls: Points = line + bends[..., None] * (1j * chord / abs(chord)) * [0, 4 / 3, 4 / 3, 0]
    return controls


def _straight(ends: NDArray[np.intp], blocks: Array) -> list[Route | None]:
    """For each pair of blocks the line between them, unless that comes near a third."""
    centres, each = blocks[:, 0] + 1j * blocks[:, 1], np.arange(len(ends))
    starts, chords = centres[ends[:, :1]], centres[ends[:, 1:]] - centres[ends[:, :1]]
    chords[chords == 0] = 1
    controls, offsets = starts + chords * _CONTROLS, (centres - starts) / chords
    aside = abs(offsets - offsets.real.clip(0, 1)) * abs(chords)
    is_near = aside < np.hypot(*blocks[:, 2:].T) / 2 + _CLEARANCE
    is_near[each, ends[:, 0]] = is_near[each, ends[:, 1]] = False
    lines, near = np.nonzero(is_near)
    points, boxes = _curve(controls[lines], _STEPS[2:-2]), blocks[near, :, None]
    across = np.maximum(0, abs(points.real - boxes[:, 0]) - boxes[:, 2] / 2)
    down = np.maximum(0, abs(points.imag - boxes[:, 1]) - boxes[:, 3] / 2)
    grazing = set(lines[(np.hypot(across, down) < _CLEARANCE).any(axis=1)].tolist())
    return [None if line in grazing else Route(controls[line]) for line in range(len(ends))]


def _bundle(
    arcs: list[Arc], first: str, start: complex, end: complex, others: Array
) -> dict[str, Route]:
    """The arcs between two nodes, side by side, bent no more than it takes to miss `others`."""
    lanes = (np.arange(len(arcs)) - (len(arcs) - 1) / 2) * _LANE

    def grazing(bends: Array) -> Array:
        points = _curve(_bent(start, end, bends[:, None] + lanes[[0, -1]]), _STEPS[2:-2])
        depth = np.maximum(0, _CLEARANCE - gap(points, others).min(axis=(1, 2)))
        total: Array = (depth**2).sum(axis=1)
        return total

    bend = 0.0
    others = others[_may_graze(start, end, others, _BENDS.max())]
    if len(others) and grazing(_BENDS[:1])[0] > 0:
        bend = _BENDS[np.argmin(grazing(_BENDS) + abs(_BENDS) * 0.8)]
    ordered = sorted(arcs, key=lambda arc: arc.tail == first)
    return {
        arc.id: Route(controls if arc.tail == first else controls[::-1])
        for arc, controls in zip(ordered, _bent(start, end, bend + lanes), strict=True)
    }


def _through_crowd(start: complex, end: complex, others: Array) -> Points:
    """Straight, unless a slight bend, or an S from one column to the next, misses the nodes."""
    choices = _bent(start, end, _BENDS[:_SLIGHT_BENDS])
    others = others[_may_graze(start, end, others, _BENDS[_SLIGHT_BENDS])]
    if not len(others) or gap(_curve(choices[0], _STEPS), others).min() > _CLEARANCE / 2:
        return np.asarray(choices[0])
    level = (end - start).real * np.array([[0, 0.5, -0.5, 0], [0, 0.8, -0.8, 0]])
    choices = np.vstack([choices, np.array([start, start, end, end]) + level])
    depth = np.maximum(0, _CLEARANCE / 2 - gap(_curve(choices, _STEPS), others).min(axis=1))
    grazed = (depth**2).sum(axis=1)
    best = np.argmin(grazed + 0.4 * np.append(abs(_BENDS[:_SLIGHT_BENDS]), (20, 30)))
    # A curve that still runs under nodes is harder to follow than a straight line that does.
    return np.asarray(choices[best if grazed[best] < min(grazed[0], _CLEARANCE**2 / 4) else 0])


def _may_graze(start: complex, end: complex, blocks: Array, bend: float) -> NDArray[np.bool_]:
    """A quick test that leaves out the boxes that no bend could reach."""
    centres = blocks[:, 0] + 1j * blocks[:, 1]
    detour = abs(centres - start) + abs(centres - end) - abs(end - start)
    return np.asarray(detour < abs(bend) + blocks[:, 2])


def _loop(box: Box, number: int) -> Route:
    reach = box.height / 2 + 66 + 54 * number
    return Route(box.centre + reach * np.array([0, -0.8 - 1j, 0.8 - 1j, 0]))


def _span(arc: Arc, boxes: Mapping[str, Box], in_sight: frozenset[str] | None) -> Array:
    if in_sight is None or (arc.tail in in_sight) == (arc.head in in_sight):
        return _STEPS
    length = abs(boxes[arc.head].centre - boxes[arc.tail].centre)
    steps = _STEPS * _IN_SIGHT / max(_IN_SIGHT, length)
    return steps if arc.tail in in_sight else 1 - steps


def overlap(centres: Points, size: Array, blocks: Array) -> Array:
    """How deep a box of `size` at each centre cuts into each block."""
    across = (size[0] + blocks[:, 2]) / 2 - abs(centres.real[:, None] - blocks[:, 0])
    down = (size[1] + blocks[:, 3]) / 2 - abs(centres.imag[:, None] - blocks[:, 1])
    depth: Array = np.maximum(0, np.minimum(across, down))
    return depth


def _label_spots(curves: Points, sizes: Array, fixed: Array, others: Sequence[Box]) -> Points:
    """One point of each curve: clear of other labels, and with the least `fixed` cost."""
    choices = curves[:, 5:-5]
    best = choices[np.arange(len(curves)), fixed.argmin(axis=1)]
    labels = np.vstack([np.column_stack([best.real, best.imag, sizes]), *others])
    meets = overlap(best, sizes.T[:, :, None] + 4, labels) > 0
    if meets.sum() == len(curves):  # each only itself
        return np.asarray(best)
    labels[: len(curves), :2] = np.inf
    shortest_first = np.argsort(abs(curves[:, -1] - curves[:, 0]))
    for _ in range(3):
        before = labels.copy()
        for i in shortest_first:
            labels[i, :2] = np.inf
            depth = overlap(choices[i], sizes[i] + 4, labels)
            spot = choices[i, np.argmin(fixed[i] + (40 * (depth > 0) + 6 * depth).sum(axis=1))]
            labels[i, :2] = spot.real, spot.imag
        if (before == labels).all():
            break
    return np.asarray(labels[:, 0] + 1j * labels[:, 1])[: len(curves)]


def _costs(curves: Points, sizes: Array, blocks: Array) -> Array:
    """Of each spot on each curve: for covering nodes or other curves, and for being off centre."""
    return np.array(
        [_fixed_cost(i, c[5:-5], curves, sizes[i], blocks) for i, c in enumerate(curves)]
    )


def _fan_costs(arcs: Sequence[Arc], curves: Points, sizes: Array, blocks: Array) -> Array:
    """The same for fans of arcs, which are furthest apart towards their quieter ends."""
    degree = Counter(end for arc in arcs for end in (arc.tail, arc.head))
    lean = np.sign([degree[arc.tail] - degree[arc.head] for arc in arcs])
    choices = curves[:, 5:-5]
    each = np.repeat(sizes, choices.shape[1], axis=0).T[:, :, None]
    depth = overlap(choices.ravel(), each + 26, blocks)
    on_nodes = (2 * depth + 40 * np.maximum(0, depth - 13)).sum(axis=1).reshape(choices.shape)
    return np.asarray(on_nodes + abs(np.linspace(-4, 4, choices.shape[1]) - 1.3 * lean[:, None]))


def _fixed_cost(own: int, choices: Points, curves: Points, size: Array, blocks: Array) -> Array:
    # The margin around nodes leaves arrowheads in sight.
    on_nodes = 2 * overlap(choices, size + 26, blocks) + 40 * overlap(choices, size, blocks)
    points = np.delete(curves, own, axis=0)[:, :: 1 + len(curves) // 80].ravel()
    middle = choices[len(choices) // 2]
    points = points[abs(points - middle) < abs(choices - middle).max() + size[0]]
    offset = choices[:, None] - points
    on_curves = (abs(offset.real) < size[0] / 2 + 3) & (abs(offset.imag) < size[1] / 2 + 3)
    off_centre = abs(np.linspace(-4, 4, len(choices)))
    cost: Array = on_nodes.sum(axis=1) + 4 * np.sqrt(on_curves.sum(axis=1)) + off_centre
    return cost
