"""A team's rule as clauses that slide along the periods. Each clause is kept arc consistent.

A clause is a `Row` over 0/1 cells. Whichever way a cell's bound moved, only the clauses that hold
that cell can have anything new to say, so there is no state to repair after a retraction.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence

from solver.constraints.sums import enforce
from solver.engine.constraint import EVERYTHING, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Reason, Row, Rule


class Sliding(Constraint):
    def __init__(self, kind: str, rows: Sequence[range], span: int, premise: Fact) -> None:
        """`rows` hold cells by period; no clause reaches over more than `span` periods."""
        super().__init__()
        self.rule, self.premise = Rule(kind, premise.premise or ""), premise
        self.span, self.periods = span, len(rows[0])
        self._period = {cell: period for row in rows for period, cell in enumerate(row)}

    @abstractmethod
    def clauses(self, start: int) -> Iterable[Row]:
        """The clauses whose first period is `start`."""

    def variables(self) -> Iterable[int]:
        return self._period

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        def because(row: Row) -> Reason:
            return engine.because(self.rule, row.bounds, self.premise, row)

        limit = engine.limit.__getitem__
        for start in self._starts(changed):
            for row in self.clauses(start):
                if sum(map(limit, row.bounds)) <= row.least:
                    enforce(engine, row, because)

    def _starts(self, changed: list[int]) -> Iterable[int]:
        if EVERYTHING in changed:
            return range(self.periods)
        starts: set[int] = set()
        for bound in changed:
            period = self._period[bound >> 1]
            starts.update(range(max(0, period - self.span + 1), period + 1))
        return sorted(starts)


def clause(taken: Sequence[int] = (), not_taken: Sequence[int] = ()) -> Row:
    """One of the cells `taken` is 1, or one of `not_taken` is 0."""
    bounds = [2 * cell + 1 for cell in taken] + [2 * cell for cell in not_taken]
    return Row(bounds, 1 - len(not_taken))
