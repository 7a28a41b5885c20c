"""Exactly one of some 0/1 cells is taken. Arc consistent."""

from collections.abc import Iterable

from solver.constraints.sums import enforce
from solver.engine.constraint import FIRST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Row, Rule

_RULE = Rule("one of")


class OneOf(Constraint):
    priority = FIRST
    idempotent = True

    def __init__(self, cells: range) -> None:
        super().__init__()
        self.cells = cells

    def variables(self) -> Iterable[int]:
        return self.cells

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        start, stop, step = 2 * self.cells.start, 2 * self.cells.stop, 2 * self.cells.step
        taken = -sum(engine.limit[start:stop:step])
        possible = sum(engine.limit[start + 1 : stop : step])
        if taken and possible > 1:
            row = Row(range(start, stop, step), -1)
        elif not taken and possible <= 1:
            row = Row(range(start + 1, stop, step), 1)
        else:
            return
        enforce(engine, row, lambda row: engine.because(_RULE, row.bounds, None, row))
