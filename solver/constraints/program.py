"""A flow with rules as a model for OR-Tools' solvers. They work in floats, so they only propose."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from solver.bounds import lower, signed, upper, variable_of
from solver.engine.facts import Row
from solver.errors import Poll
from solver.flow import aside
from solver.flow.graph import Graph
from solver.pacing import paced
from solver.time_limits import watched
from solver.unlimited import INF

LARGEST = 10**15
"""Beyond this a float no longer tells one unit from the next."""


class Program(NamedTuple):
    """Plain data, which a child process can take."""

    out: Sequence[Sequence[int]]
    """The edges that leave each node."""
    limits: Sequence[float]
    rows: Sequence[Row]

    @property
    def size(self) -> int:
        """As `aside.call` counts it."""
        return aside.HARDER * len(self.limits) // 2


def program_of(graph: Graph, limits: Sequence[int], rows: Sequence[Row]) -> Program | None:
    """None if a number is too large."""
    numbers = [*limits, *(n for row in rows for n in (row.least, *(row.weights or ())))]
    if any(abs(number) > LARGEST for number in paced(numbers) if number is not INF):
        return None
    return Program(graph.out, list(map(float, paced(limits))), rows)


class Model:
    """With a constraint for each node, and one in `rows` for each row."""

    def __init__(self, program: Program, backend: str, poll: Poll) -> None:
        from ortools.linear_solver import pywraplp  # slow to load

        self.solver, self._poll = pywraplp.Solver.CreateSolver(backend), poll
        self._options = pywraplp.MPSolverParameters()
        self._options.SetDoubleParam(self._options.RELATIVE_MIP_GAP, 0)
        limits, is_whole = program.limits, backend != "GLOP"
        self.flows = [
            self.solver.Var(-limits[lower(arc)], limits[upper(arc)], is_whole, "")
            for arc in paced(range(len(limits) // 2))
        ]
        for edges in program.out:
            poll()
            balance = self.solver.Constraint(0, 0)
            for edge in edges:
                balance.SetCoefficient(self.flows[variable_of(edge)], signed(edge, 1))
        self.rows = list(map(self._add, program.rows))

    def _add(self, row: Row) -> Any:
        constraint = self.solver.Constraint(row.least, math.inf)
        for bound, weight in paced(row.terms().items()):
            constraint.SetCoefficient(self.flows[variable_of(bound)], signed(bound, weight))
        return constraint

    def solve(self, *, must_be_best: bool = True) -> bool:
        """Whether it has a solution."""
        solver = self.solver
        status = watched(lambda: solver.Solve(self._options), solver.InterruptSolve, self._poll)
        return bool(status == solver.OPTIMAL or (status == solver.FEASIBLE and not must_be_best))
