"""Repairs: changes of bounds after which a problem has a solution."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Literal

from solver.errors import Interrupted, Poll, never
from solver.explain.flow_repair import Moves, least_repair, single_repairs, total
from solver.model import Problem
from solver.model.common import Decision, checked_number
from solver.model.names import split_bound
from solver.model.numbers import Number, pretty
from solver.search.limits import within
from solver.session import Session

GOAL = "goal:0"
DETOURS = 3
"""How many bounds of the least repair to do without, one at a time, for alternatives."""


@dataclass(frozen=True)
class Repair:
    changes: dict[str, Number]
    """The new number of each bound or decision."""
    total: Number
    proven: bool
    """No repair with a smaller total exists."""
    lines: tuple[str, ...]
    """Each change in the user's words."""


@dataclass(frozen=True)
class Repairs:
    status: Literal["consistent", "repaired", "conflict", "unknown"]
    repairs: list[Repair] = field(default_factory=list)
    """By rising total."""


def repairs(
    problem: Problem,
    keep: Collection[str] = (),
    goal: tuple[str, Number] | None = None,
    poll: Poll = never,
    time_limit: float | None = None,
) -> Repairs:
    """The least repair that leaves `keep` alone, then alternatives.

    With a `goal` such as `("value.lower", 14)`, what must change for that to be possible.
    If `poll` interrupts, what was found by then is returned.
    """
    found: list[Moves] = []
    try:
        session = _opened(problem, keep, goal, within(time_limit, poll))
        found.extend(_flow_repairs(session, {*keep, GOAL}))
    except Interrupted:
        if not found:
            return Repairs("unknown")
    if not found or not found[0]:
        return Repairs("consistent" if found else "conflict")
    distinct = {frozenset(moves.items()): moves for moves in found}.values()
    ranked = sorted(distinct, key=lambda moves: (total(moves), len(moves)))
    least = total(ranked[0])
    return Repairs("repaired", [_worded(session, m, total(m) == least) for m in ranked])


def _opened(
    problem: Problem, keep: Collection[str], goal: tuple[str, Number] | None, poll: Poll
) -> Session:
    session = Session(problem, poll=poll)
    session.engine.poll = poll
    for premise in keep:
        session.premise(premise)  # a mistyped name must not leave a bound unlocked
    if goal:
        (variable, side), number = split_bound(goal[0]), checked_number(goal[1], "the goal")
        session.add_decision(Decision(GOAL, variable, **{side: number}))
    return session


def _flow_repairs(session: Session, keep: set[str]) -> Iterator[Moves]:
    """The least repair first; it is empty if nothing needs to change."""
    least = least_repair(session, keep)
    if least is None:
        return
    yield least
    yield from single_repairs(session, keep)
    for fact in sorted(least, key=lambda fact: fact.limit - least[fact])[:DETOURS]:
        if detour := least_repair(session, {*keep, fact.premise}):
            yield detour


def _worded(session: Session, moves: Moves, proven: bool) -> Repair:
    encoding, changes, lines = session.encoding, {}, []
    for fact, limit in moves.items():
        assert fact.premise
        old, new = (encoding.finite(fact.bound, x) for x in (fact.limit, limit))
        changes[fact.premise] = new
        side = "maximum" if fact.bound & 1 else "minimum"
        what = side if fact.premise == encoding.bound_id(fact.bound) else "decision"
        lines.append(
            f"{'Raise' if new > old else 'Lower'} the {what} "
            f"{'on' if what == 'decision' else 'of'} {encoding.words.name(fact.bound >> 1)} "
            f"from {pretty(old)} to {pretty(new)}"
        )
    return Repair(changes, encoding.scale.number(total(moves)), proven, tuple(lines))
