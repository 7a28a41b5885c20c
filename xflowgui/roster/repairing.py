"""A repair as a planner would put it: requests are dropped, loads and quotas move."""

from solver.explain.repair import Repair
from solver.model.names import split_bound
from solver.model.numbers import Number
from solver.state import Premise, State
from xflowgui.document.commands import Command, InTurn, Restate
from xflowgui.roster.requests import retraction


def lines(state: State, repair: Repair) -> tuple[str, ...]:
    return tuple(_line(state, state.premise(name), new) for name, new in repair.changes.items())


def command(state: State, repair: Repair) -> Command:
    changes = repair.changes
    dropped = [
        state.premise(name) for name in changes if _drops(state.premise(name), changes[name])
    ]
    moved = {name: changes[name] for name in changes.keys() - {premise.id for premise in dropped}}
    return InTurn([Restate(moved), retraction(dropped)], "apply a repair")


def _drops(premise: Premise, new: Number) -> bool:
    """Whether it is a request that would then say nothing."""
    (bound, *others), empty = premise.bounds, premise.bounds[0].endswith(".upper")
    return bound.startswith("cell:") and not others and new == empty


def _line(state: State, premise: Premise, new: Number) -> str:
    if _drops(premise, new):
        return f"Drop the request that {premise.text}"
    variable, side = split_bound(premise.bounds[0])
    kind = variable.partition(":")[0] if premise.kind == "bound" else "request"
    limit = "" if len(premise.bounds) > 1 else "maximum " if side == "upper" else "minimum "
    verb = "Raise" if new > (premise.value or 0) else "Lower"
    return f"{verb} the {limit}{kind} of {state.name(variable)} from {premise.value} to {new}"
