"""Gives items to the part of a large network that is in sight, a few at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import dist

from PySide6.QtCore import QRectF

from solver.model.names import split_bound
from solver.network.model import Arc
from xflowgui.canvas.scene import NetworkScene
from xflowgui.kit.steps import Steps

_AT_A_TIME, _LONG, _MOST_WEIGHT = 30, 600, 10
_MOST_SIDE_BY_SIDE = 12


def close_up(scene: NetworkScene, rect: QRectF | None) -> Steps[None]:
    """With None, no part has items. The scene is whole after each step, so it may end at any."""
    assert scene.overview is not None
    selected = split_bound(bound)[0] if (bound := scene.pointing.selected) else ""
    nodes, arcs = ([], []) if rect is None else scene.overview.near(rect, selected)
    bundles = _bundles(arcs)
    scene.keep_near(nodes, [arc for bundle in bundles for arc in bundle])
    placed = scene.placing.placed
    unplaced = [each for each in bundles if any(a.id not in placed for a in each)]
    for batch in _batches(unplaced, scene):
        scene.add([end for arc in batch for end in (arc.tail, arc.head)], batch)
        yield
    if not scene.is_finished:
        scene.add(nodes, ())
        yield
        scene.finish()


def _bundles(arcs: Iterable[Arc]) -> list[list[Arc]]:
    """The first arcs between each two nodes. They are routed together, side by side."""
    bundles = defaultdict(list)
    for arc in arcs:
        bundles[frozenset((arc.tail, arc.head))].append(arc)
    return [bundle[:_MOST_SIDE_BY_SIDE] for bundle in bundles.values()]


def _batches(bundles: Iterable[list[Arc]], scene: NetworkScene) -> Iterator[list[Arc]]:
    """A long arc passes many nodes and labels, so it counts as several."""
    batch, weight = list[Arc](), 0.0
    for bundle in bundles:
        length = dist(scene.positions[bundle[0].tail], scene.positions[bundle[0].head])
        batch += bundle
        if (weight := weight + len(bundle) * min(1 + length / _LONG, _MOST_WEIGHT)) >= _AT_A_TIME:
            yield batch
            batch, weight = [], 0
    if batch:
        yield batch
