"""Each run of an option has a length within limits; at either end it may be shorter.

Each limit is propagated by its own clauses. That is weaker than arc consistency on the whole
rule, but every deduction rests on a few neighbouring cells, which a person can follow.
"""

from collections.abc import Iterator

from solver.constraints.sliding import Sliding, clause
from solver.engine.facts import Fact, Row


class StretchConstraint(Sliding):
    def __init__(self, cells: range, shortest: int, longest: int | None, premise: Fact) -> None:
        self.cells, self.shortest = cells, shortest
        self.longest = None if longest is None or longest >= len(cells) else longest
        super().__init__("stretch", [cells], max(shortest, self.longest or 0) + 1, premise)

    def clauses(self, start: int) -> Iterator[Row]:
        cells = self.cells
        if self.longest is not None and start + self.longest < self.periods:
            yield clause(not_taken=cells[start : start + self.longest + 1])
        # A run that begins just after `start` goes on for `shortest` periods, or to the end.
        for later in cells[start + 2 : start + self.shortest + 1]:
            yield clause(taken=(cells[start], later), not_taken=(cells[start + 1],))
