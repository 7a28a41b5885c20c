"""A flow with rules as a model for OR-Tools' solvers. They work in floats, so they only propose."""

import math
from collections.abc import Sequence
from threading import Thread
from typing import Any, NamedTuple

from solver.bounds import lower, signed, upper, variable_of
from solver.engine.facts import Row
from solver.errors import Poll
from solver.flow.graph import Graph
from solver.pacing import paced
from solver.unlimited import INF

LARGEST = 10**15
"""Beyond this a float no longer tells one unit from the next."""


class Program(NamedTuple):
    """Plain data, which a child process can take."""

    out: Sequence[Sequence[int]]
    """The edges that leave each node."""
    limits: Sequence[float]
    rows: Sequence[Row]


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
        """Whether it has a solution. It runs on a thread, so that a poll can end it."""
        solver, statuses = self.solver, list[int]()
        worker = Thread(target=lambda: statuses.append(solver.Solve(self._options)))
        worker.start()
        try:
            while worker.is_alive():
                self._poll()
                worker.join(0.02)
        finally:
            while worker.is_alive():
                solver.InterruptSolve()
                worker.join(0.02)
        return statuses[0] in (solver.OPTIMAL, *[solver.FEASIBLE] * (not must_be_best))
