"""An option is taken at least once in any so many periods in a row. Arc consistent."""

from collections.abc import Iterator

from solver.constraints.sliding import Sliding, clause
from solver.engine.facts import Fact, Row


class EveryConstraint(Sliding):
    def __init__(self, cells: range, periods: int, premise: Fact) -> None:
        super().__init__("every", [cells], periods, premise)
        self.cells = cells

    def clauses(self, start: int) -> Iterator[Row]:
        if start + self.span <= self.periods:
            yield clause(taken=self.cells[start : start + self.span])
