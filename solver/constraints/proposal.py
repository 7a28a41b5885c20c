"""Asks OR-Tools to propose a flow that keeps the rules. Whoever takes one must check it.

The linear solver gives the best flow in fractions. If that is not whole, SCIP looks for a whole
one near it: the arcs that would be dearest to move stay where they are.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.bounds import lower, upper
from solver.constraints.program import LARGEST, Model, Program
from solver.errors import Poll, never
from solver.flow import aside
from solver.pacing import paced

FREED = 2000
"""How many of the arcs that lie at a bound SCIP may move."""
_SCIP = "limits/totalnodes = 300\nmisc/catchctrlc = FALSE\n"
"""A limit on nodes and not on time, so that the same problem gives the same run."""
_NOISE = 1e-6


class Aim(NamedTuple):
    """What a proposal makes greatest."""

    gains: Mapping[int, int] = {}
    """For a unit on each arc."""
    losses: Sequence[int] = ()
    """The first rows may be missed, each at such a loss for a unit."""


class Proposal(NamedTuple):
    flows: list[int] | None
    ceiling: int
    """It seems that not even a flow in fractions gains a unit more."""
    multiples: list[float]
    """Of each row, in the sum that would show that."""


def proposed_flow(program: Program, aim: Aim, poll: Poll) -> Proposal | None:
    """None if there seems to be no best flow, even in fractions, or a number is too large."""
    if any(abs(number) > LARGEST for number in paced((*aim.gains.values(), *aim.losses))):
        return None
    return aside.call(_propose, (program, aim), program.size, poll, takes_poll=True)


def _propose(program: Program, aim: Aim, poll: Poll = never) -> Proposal | None:
    relaxed = _aimed(Model(program, "GLOP", poll), aim)
    if not relaxed.solve():
        return None
    ceiling = math.floor(relaxed.solver.Objective().Value() + _NOISE)
    multiples = [-row.dual_value() for row in paced(relaxed.rows)]
    flows = [flow.solution_value() for flow in paced(relaxed.flows)]
    if any(abs(flow - round(flow)) > _NOISE for flow in flows):
        whole = _aimed(Model(_near(program, relaxed), "SCIP", poll), aim)
        whole.solver.SetSolverSpecificParametersAsString(_SCIP)
        if not whole.solve(must_be_best=False):
            return Proposal(None, ceiling, multiples)
        flows = [flow.solution_value() for flow in paced(whole.flows)]
    return Proposal(list(map(round, flows)), ceiling, multiples)


def _aimed(model: Model, aim: Aim) -> Model:
    objective = model.solver.Objective()
    objective.SetMaximization()
    for arc, gain in paced(aim.gains.items()):
        objective.SetCoefficient(model.flows[arc], gain)
    for row, loss in paced(zip(model.rows, aim.losses, strict=False)):
        row.SetCoefficient(missed := model.solver.NumVar(0, math.inf, ""), 1)
        objective.SetCoefficient(missed, -loss)
    return model


def _near(program: Program, relaxed: Model) -> Program:
    resting = [
        (abs(flow.reduced_cost()), arc)
        for arc, flow in enumerate(paced(relaxed.flows))
        if flow.basis_status() != relaxed.solver.BASIC and flow.lb() < flow.ub()
    ]
    limits = list(program.limits)
    for _, arc in sorted(resting)[FREED:]:
        flow = round(relaxed.flows[arc].solution_value())
        limits[lower(arc)], limits[upper(arc)] = -flow, flow
    return program._replace(limits=limits)
