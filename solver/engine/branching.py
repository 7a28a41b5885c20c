"""How a kind of problem tells a search what to try next."""

from typing import Protocol

from solver.engine.facts import Reason


class Brancher(Protocol):
    def choose(self) -> tuple[int, int] | None:
        """A bound and a tighter limit that leaves its variable a value; None if all are fixed.

        The engine is propagated. Any facts may have gone since the last call.
        """

    def failed(self, conflict: Reason) -> None:
        """Hears of each conflict, before the search takes anything back."""

    def restarted(self) -> None: ...
