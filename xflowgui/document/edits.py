"""From "this number, a bit more" to a command: shared by pointer and keyboard."""

import math
from decimal import Decimal, localcontext
from functools import partial
from typing import NamedTuple

from solver.model.common import Range
from solver.model.names import (
    SIDES,
    VALUE,
    bound_id,
    is_bound,
    priced_variable,
    split_bound,
    unit_cost_id,
)
from solver.model.numbers import EXACT, Limit, Number, Scale, exact, places
from solver.session import Session
from solver.state import State
from xflowgui.document.answer import decisions_by_bound
from xflowgui.document.bounds import bound_value
from xflowgui.document.commands import Restate
from xflowgui.document.document import Document
from xflowgui.document.selection import Role, Why, WhyCost, WhyFlow


class Handle(NamedTuple):
    """A premise or a unit cost, and the number from which an edit of it starts."""

    premise: str
    start: Limit
    both: bool = False
    """Whether the variable's other bound goes along, as for a demand that is exact."""

    @property
    def is_cost(self) -> bool:
        return priced_variable(self.premise) is not None

    def restate(self, state: State, number: Limit) -> Restate:
        return restate(state, self.premise, number, both=self.both)

    def step(self, session: Session) -> Number:
        """The least change. A cost moves in its own last place."""
        is_budget = is_bound(self.premise) and split_bound(self.premise)[0] == session.cost_id
        if self.is_cost or is_budget:
            return Scale(places(self.start)).number(1)
        return session.step


def handle(state: State, bound: str, *, held: bool = False, role: Role = "bound") -> Handle:
    """The stated bound, or with `held` what holds: a decision, or a derived number to restate."""
    variable = split_bound(bound)[0]
    if role == "cost":
        return Handle(unit_cost_id(variable), state.unit_cost(variable))
    decisions = decisions_by_bound(state).get(bound)
    if held and decisions and state.origin(bound) != "derived":
        return Handle(decisions[0].id, decisions[0].value or 0)
    stated = state.premise(bound).value
    both = role == "both" and len(set(state.stated(variable))) == 1
    return Handle(bound, bound_value(state, bound) if held or stated is None else stated, both)


def finite_start(state: State, bound: str, start: Limit) -> Number:
    """An unlimited bound is picked up at the largest number that matters to its variable."""
    variable = split_bound(bound)[0]
    lower, upper = state.bounds(variable)
    for number in (start, upper):
        if not isinstance(number, float):
            return number
    return max(lower, state.flow(variable) or 0, 10)


def stride(size: Number, step: Number) -> Number:
    """A round amount, between a hundredth and a tenth of `size`, and at least `step`."""
    digits = Decimal(size).adjusted() - Decimal(step).adjusted() if size else 0
    return shifted(0, step, 10 ** max(0, digits - 1))


def shifted(start: Number, unit: Number, count: int) -> Number:
    """`start + count * unit`, exactly, and never negative."""
    with localcontext(EXACT):
        number = exact(max(0, start + count * unit))
    assert not isinstance(number, float)
    return number


def moved(handle: Handle, start: Number, unit: Number, count: int) -> Number:
    """As `shifted`, but a cost that is negative already may be any number."""
    if not (handle.is_cost and start < 0):
        return shifted(start, unit, count)
    with localcontext(EXACT):
        return start + count * unit


def restate(state: State, premise: str, number: Limit, *, both: bool = False) -> Restate:
    if (priced := priced_variable(premise)) is not None:
        return Restate({premise: number}, f"change the cost of {state.name(priced)}")
    variable = split_bound(state.premise(premise).bounds[0])[0]
    names = [bound_id(variable, side) for side in SIDES] if both else [premise]
    return Restate(dict.fromkeys(names, number), f"change {state.name(variable)}")


def restate_range(variable: str, both: Range, cost: Number | None, text: str) -> Restate:
    """Both bounds of a variable, and its unit cost unless that is None."""
    least, most = both
    numbers = {bound_id(variable, "lower"): least, bound_id(variable, "upper"): most}
    numbers |= {} if cost is None else {unit_cost_id(variable): cost}
    return Restate(numbers, text)


def nudge(document: Document, bound: str, steps: int) -> None:
    role = document.selection.role if bound == document.selection.bound else "bound"
    document.in_turn(partial(_nudge, document, bound, role, steps))


def _nudge(document: Document, bound: str, role: Role, steps: int) -> None:
    state = document.state
    if split_bound(bound)[0] not in state.variables:  # an earlier edit has taken it away
        return
    grip = handle(state, bound, role=role)
    if grip.start == math.inf and steps > 0:
        return
    number = moved(grip, finite_start(state, bound, grip.start), grip.step(document.session), steps)
    if number != grip.start:
        document.do(grip.restate(state, number))


def ask_why(document: Document, bound: str, role: Role) -> None:
    """Select a number of a label, and ask why it is what it is."""
    state, selection, variable = document.state, document.selection, split_bound(bound)[0]
    selection.select(bound, role=role)
    if role == "cost":
        selection.ask(WhyCost(variable))
    elif role != "flow":
        selection.ask(Why(bound))
    elif variable == state.cost_id:
        selection.ask(Why(bound_id(variable, "lower")))
    elif variable == VALUE:
        at_most = state.flow(VALUE) == state.bounds(VALUE)[1]
        selection.ask(Why(bound) if at_most else WhyFlow(VALUE))
    else:
        selection.ask(WhyFlow(variable))
