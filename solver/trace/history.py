"""Which fact stood behind each bound at any time, kept as differences and checkpoints.

Checkpoints are spaced in proportion to their size, so memory grows with the number of differences
alone, and a seek costs no more in a long history than in a short one.
"""

from array import array
from bisect import bisect_right
from itertools import compress, count
from operator import ne

NONE = -1
"""In place of a fact, a bound's background."""
LEAST_SPACING = 256
"""Differences between two checkpoints."""


class History:
    def __init__(self, bounds: int) -> None:
        self.top = array("i", [NONE]) * bounds  # after the last difference
        self._bound, self._old, self._new = array("i"), array("i"), array("i")
        self._ends = array("i", [0])  # how many differences the first n events make
        self._spacing = max(LEAST_SPACING, bounds // 8)
        self._places, self._checkpoints = [0], [self.top[:]]

    def change(self, bound: int, fact: int) -> None:
        if fact != self.top[bound]:
            self._bound.append(bound)
            self._old.append(self.top[bound])
            self._new.append(fact)
            self.top[bound] = fact

    def end_event(self) -> None:
        place = len(self._bound)
        self._ends.append(place)
        if place - self._places[-1] >= self._spacing:
            self._places.append(place)
            self._checkpoints.append(self.top[:])

    def at_first(self) -> "array[int]":
        return self._checkpoints[0][:]

    def move(self, top: "array[int]", events: int, to: int) -> dict[int, int]:
        """Bring `top` from after `events` events to after `to`; give the facts it replaced."""
        here, there = self._ends[events], self._ends[to]
        if abs(there - here) > self._spacing:
            return self._jump(top, there)
        low, high = sorted((here, there))
        before = {bound: top[bound] for bound in self._bound[low:high]}
        if here < there:
            self._redo(top, low, high)
        else:
            for place in reversed(range(low, high)):
                top[self._bound[place]] = self._old[place]
        return {bound: fact for bound, fact in before.items() if top[bound] != fact}

    def _jump(self, top: "array[int]", there: int) -> dict[int, int]:
        before, nearest = top[:], bisect_right(self._places, there) - 1
        top[:] = self._checkpoints[nearest]
        self._redo(top, self._places[nearest], there)
        return {bound: before[bound] for bound in compress(count(), map(ne, before, top))}

    def _redo(self, top: "array[int]", low: int, high: int) -> None:
        for bound, fact in zip(self._bound[low:high], self._new[low:high], strict=True):
            top[bound] = fact
