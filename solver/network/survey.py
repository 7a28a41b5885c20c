"""A look at all of a network's rules at once, before a search's first choice.

Mending a rule an arc at a time takes a choice for each arc, and never weighs one arc against
another. So where rules name many arcs, OR-Tools proposes a whole flow, and it is checked here.
"""

from collections.abc import Sequence
from typing import NamedTuple

from solver.bounds import both, opposite, signed, upper, variable_of
from solver.constraints.program import program_of
from solver.constraints.proposal import Aim, Proposal, proposed_flow
from solver.constraints.rule_sum import RuleSum, budget_row, least_missed
from solver.encoding.table import VariableTable
from solver.engine.engine import Engine
from solver.engine.facts import Failure, Reason, Row
from solver.flow.links import without_round_trips
from solver.pacing import paced
from solver.unlimited import INF

FROM_TERMS, FROM_ARCS = 8, 40
"""With fewer of either, the search is often quick by itself, and its steps are worth watching."""
_SMALL = 2000
"""Variables. With more, a search mends a few small rules sooner than a linear solver."""
_PARTS = 720_720 * 25
"""Multiples are rounded to one part in so many, which keeps simple fractions exact."""

Values = list[int] | None
"""A solution within the engine's bounds, if one was found."""


class Survey(NamedTuple):
    values: Values = None
    ceiling: int | None = None
    """A guess at the most that the goal can reach."""
    conflict: Reason | None = None


def is_quick_to_survey(table: VariableTable) -> bool:
    return len(table.variables) <= _SMALL


def is_worth_a_survey(table: VariableTable, rows: Sequence[Row]) -> bool:
    """A linear program's time grows with the network, and the search's with the rules."""
    arcs, terms = len(table.nets[0].bounds) // 2, sum(len(row.bounds) for row in rows)
    return arcs >= FROM_ARCS and terms >= FROM_TERMS and 10 * terms**2 >= arcs


def survey(table: VariableTable, sums: RuleSum, goal: int | None) -> Survey:
    """Without a goal it aims at the least cost. If it finds no solution, it narrows the bounds."""
    engine, rows = sums.watcher.engine, [side.row for side in sums.sides]
    if is_by_cost := goal is None or variable_of(goal) == table.cost:
        gains = {arc: -cost for arc, cost in enumerate(table.arc_costs) if cost}
    else:
        assert goal is not None
        gains = {variable_of(goal): signed(goal, 1)}
    proposal = _proposal(table, engine, _with_budget(table, engine, rows), Aim(gains))
    if proposal is None:
        return Survey(conflict=sums.failing(seconds=None))
    if (values := _checked(table, engine, rows, proposal)) or goal is None:
        return Survey(values, proposal.ceiling)
    multiples = _in_parts(proposal.multiples)
    try:
        sums.narrow(multiples[: len(rows)], sum(multiples[len(rows) :]) + _PARTS * is_by_cost)
    except Failure as failure:
        return Survey(None, proposal.ceiling, failure.reason)
    return Survey(None, proposal.ceiling, engine.propagate())


def least_overstep(
    table: VariableTable, engine: Engine, rows: Sequence[Row], soft: Sequence[tuple[int, int, int]]
) -> tuple[Values, int]:
    """With a proven floor for the total overstep of any solution.

    Each of `soft` is a bound, a limit on it, and what a unit beyond that counts.
    """
    missable = [_row_of(table, bound, limit) for bound, limit, _ in paced(soft)]
    every, losses = [*missable, *_with_budget(table, engine, rows)], [n for _, _, n in soft]
    if (proposal := _proposal(table, engine, every, Aim(losses=losses))) is None:
        return None, 0
    # Rules are never missed, and no soft limit counts more here than it does in the total.
    multiples = _in_parts(proposal.multiples)
    multiples[: len(soft)] = [min(m, n * _PARTS) for m, n in zip(multiples, losses, strict=False)]
    net = table.nets[0]
    missed, _ = least_missed(net.graph, _limits(table, engine), every, multiples, engine.poll)
    return _checked(table, engine, rows, proposal), -(-missed // _PARTS)


def _in_parts(multiples: Sequence[float]) -> list[int]:
    return [max(0, round(each * _PARTS)) for each in multiples]


def _row_of(table: VariableTable, bound: int, limit: int) -> Row:
    is_budget = variable_of(bound) == table.cost
    return budget_row(table.arc_costs, limit) if is_budget else Row([opposite(bound)], -limit)


def _with_budget(table: VariableTable, engine: Engine, rows: Sequence[Row]) -> Sequence[Row]:
    if table.cost is None or (budget := engine.limit[upper(table.cost)]) is INF:
        return rows
    return [*rows, budget_row(table.arc_costs, budget)]


def _limits(table: VariableTable, engine: Engine) -> list[int]:
    return engine.limit[: len(table.nets[0].bounds)]


def _proposal(
    table: VariableTable, engine: Engine, rows: Sequence[Row], aim: Aim
) -> Proposal | None:
    program = program_of(table.nets[0].graph, _limits(table, engine), rows)
    return proposed_flow(program, aim, engine.poll) if program else None


def _checked(
    table: VariableTable, engine: Engine, rows: Sequence[Row], proposal: Proposal | None
) -> Values:
    if proposal is None or (flows := proposal.flows) is None:
        return None
    net = table.nets[0]
    flows = without_round_trips(flows, net.links)
    values = flows if table.cost is None else [*flows, table.total_cost(flows)]
    reached = [signed(b, value) for v, value in enumerate(paced(values)) for b in both(v)]
    is_solution = (
        all(number <= limit for number, limit in paced(zip(reached, engine.limit, strict=True)))
        and not any(sum(reached[edge] for edge in out) for out in paced(net.graph.out))
        and all(sum(w * reached[b] for b, w in row.terms().items()) >= row.least for row in rows)
    )
    return values if is_solution else None
