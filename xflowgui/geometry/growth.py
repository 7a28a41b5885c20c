"""How much shapes may grow, so that they stay legible from afar without covering each other."""

from collections.abc import Sequence

import numpy as np

from xflowgui.geometry.routing import Box

_CLEARANCE = 1.08


def growth(boxes: Sequence[Box], wanted: float) -> list[float]:
    """For each box a factor from 1 to `wanted`, about its centre."""
    if wanted <= 1 or not boxes:
        return [1.0] * len(boxes)
    centres, sizes = np.hsplit(np.array(boxes), 2)
    apart = abs(centres[:, None] - centres) / ((sizes[:, None] + sizes) / 2)
    touching = apart.max(axis=2) / _CLEARANCE  # two boxes that both grow by this would meet
    np.fill_diagonal(touching, wanted)
    return list(map(float, touching.min(axis=1).clip(1, wanted)))
