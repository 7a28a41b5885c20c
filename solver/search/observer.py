"""What a search tells beyond the facts that come and go."""

from collections.abc import Sequence
from typing import Literal

from solver.engine.facts import Label, Reason
from solver.search.result import Result
from solver.session import Session

Retreat = Literal["backtrack", "repair", "backjump", "restart", "widen", "edit", "target", "survey"]

ONLY_NEW = "search:new"
"""The search's own premise, when it lists solutions, that none may come twice."""
TARGET = Label("search:target", "target")
"""The search's own premise that only a plan this good is of interest."""
HORIZON = "search:horizon"
"""The search's own premise that an unlimited variable stays below some number."""


class Observer:
    """Does nothing; a trace's recorder does more."""

    def opened(self, session: Session) -> None:
        """The session is built and propagated, and the search is about to start."""

    def ended(self, result: Result) -> None:
        """The search is over, or was interrupted."""

    def retreating(self, how: Retreat) -> None:
        """The facts that are dropped next go for this cause."""

    def failed(self, conflict: Reason) -> None:
        """The present facts cannot all hold."""

    def stands(self, goal: int, reached: int, proven: int | Literal["endless"] | None) -> None:
        """The best solution so far reaches that much of a bound, and none goes beyond `proven`."""

    def solved(self, values: Sequence[int]) -> None:
        """The value of each engine variable."""
