"""One option is never taken in the period after another. Arc consistent."""

from collections.abc import Iterator

from solver.constraints.sliding import Sliding, clause
from solver.engine.facts import Fact, Row


class ForbidConstraint(Sliding):
    def __init__(self, first: range, then: range, premise: Fact) -> None:
        super().__init__("forbid", [first, then], 2, premise)
        self.first, self.then = first, then

    def clauses(self, start: int) -> Iterator[Row]:
        if start + 1 < self.periods:
            yield clause(not_taken=(self.first[start], self.then[start + 1]))
