"""How a kind of problem tells a search what to try next."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from solver.engine.constraint import Constraint
from solver.engine.facts import Reason


class Brancher(ABC):
    branches_on: Sequence[int] = ()
    """Variables that may be unlimited, and that a search must therefore give a horizon."""

    surveys = False
    """Whether `survey` is worth a run of its own."""
    puts_off_survey = False
    """Whether it would be, once the search has proved slow."""
    ceiling: int | None = None
    """After `survey`, a guess at the most that its goal can reach."""

    def survey(self, goal: int | None) -> Reason | None:
        """Before the first choice. It may find a conflict, or a solution for `choose` to give."""
        return None

    @abstractmethod
    def choose(self) -> tuple[int, int] | None:
        """A bound and a tighter limit that leaves its variable a value; None at a solution.

        The engine is propagated. Any facts may have gone since the last call.
        """

    @abstractmethod
    def values(self) -> list[int]:
        """The value of each engine variable, once `choose` has given None."""

    @abstractmethod
    def failed(self, conflict: Reason) -> None:
        """Hears of each conflict, before the search takes anything back."""

    @abstractmethod
    def restarted(self) -> None: ...

    def implied(self) -> Sequence[Constraint]:
        """Constraints that follow from the problem, and are of use only to a search."""
        return ()

    def magnitude(self) -> int:
        """The size of the numbers in the rules, which the first horizon must exceed."""
        return 0
