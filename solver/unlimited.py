"""The limit of an unlimited bound, inside the engine and the flow algorithms."""

from typing import Self, cast


class _Unlimited(float):
    """Infinity that absorbs integers of any size; a plain float overflows past 10**308."""

    __slots__ = ()

    def _absorb(self, _other: object) -> Self:
        return self

    __add__ = __radd__ = __sub__ = __mul__ = __rmul__ = __floordiv__ = _absorb


INF = cast(int, _Unlimited("inf"))
"""Only ever added to, reduced by a finite amount or scaled up, so `is INF` is a valid test."""
