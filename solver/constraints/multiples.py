"""Asks OR-Tools' linear solver to propose multiples of rows that no flow can satisfy."""

import math

from solver.constraints.program import Model, Program
from solver.errors import Poll, never
from solver.flow import aside


def proposed_multiples(program: Program, seconds: float | None, poll: Poll) -> list[float] | None:
    """The duals of the least amount by which every row may have to be missed; None if that is 0."""
    return aside.call(_duals, (program, seconds), program.size, poll, takes_poll=True)


def _duals(program: Program, seconds: float | None, poll: Poll = never) -> list[float] | None:
    model = Model(program, "GLOP", poll)
    if seconds is not None:
        model.solver.SetTimeLimit(round(1000 * seconds))
    missed = model.solver.NumVar(0, math.inf, "")
    for row in model.rows:
        row.SetCoefficient(missed, 1)
    model.solver.Minimize(missed)
    if not model.solve() or missed.solution_value() < 1e-9:
        return None
    return [row.dual_value() for row in model.rows]
