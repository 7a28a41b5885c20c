"""Gives items to the part of a large network that is in sight, a few at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF

from solver.model.names import split_bound
from solver.network.model import Arc
from xflowgui.canvas.scene import NetworkScene
from xflowgui.kit.steps import Steps

_AT_A_TIME = 30


def close_up(scene: NetworkScene, rect: QRectF | None) -> Steps[None]:
    """With None, no part has items. The scene is whole after each step, so it may end at any."""
    assert scene.overview is not None
    selected = split_bound(bound)[0] if (bound := scene.pointing.selected) else ""
    nodes, arcs = ([], []) if rect is None else scene.overview.near(rect, selected)
    scene.keep_near(nodes, arcs)
    for batch in _batches([arc for arc in arcs if arc.id not in scene.placed]):
        scene.add([end for arc in batch for end in (arc.tail, arc.head)], batch)
        yield
    if not scene.is_finished:
        scene.add(nodes, ())
        yield
        scene.finish()


def _batches(arcs: Sequence[Arc]) -> Iterator[list[Arc]]:
    """Arcs between the same two nodes stay together, since they are routed side by side."""
    bundles, batch = defaultdict(list), list[Arc]()
    for arc in arcs:
        bundles[frozenset((arc.tail, arc.head))].append(arc)
    for bundle in bundles.values():
        if len(batch := batch + bundle) >= _AT_A_TIME:
            yield batch
            batch = []
    if batch:
        yield batch
