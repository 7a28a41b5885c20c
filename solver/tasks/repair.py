"""Repairs: changes of bounds after which a problem has a solution."""

import time
from collections.abc import Collection, Container, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, cast

from solver.bounds import is_upper, variable_of
from solver.errors import Interrupted, Poll, never
from solver.explanation import Explanation
from solver.model.common import Decision, checked_cost, checked_number
from solver.model.names import GOAL, SIDES, is_bound, split_bound
from solver.model.numbers import Number, pretty
from solver.problems import Network, Problem, Roster
from solver.roster.edits import premises_named
from solver.session import Session
from solver.tasks.flow_repair import least_repair
from solver.tasks.moves import Moves, Sizes
from solver.tasks.repair_finding import Findings, by_flows, by_search, cut_short, under_budget
from solver.tasks.rule_limits import Slack, with_slacks
from solver.tasks.rule_repairs import RuleRepairs
from solver.tasks.solve import solve
from solver.tasks.trials import Undecided
from solver.time_limits import TimeUp, within
from solver.unlimited import INF

BUDGET_SECONDS = 4.0
"""Without a time limit, how long to search for a smaller repair under a budget."""
SEARCH_SECONDS = 20.0
"""Without a time limit, how long to look for a repair by search, and again for a smaller one."""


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
    explanations: list[Explanation] = field(default_factory=list)
    """If no repair is possible, the premises that may not move and still clash."""
    note: str = ""
    """Why the list may lack a repair that it would otherwise have, as a sentence."""


def repairs(
    problem: Problem,
    keep: Collection[str] = (),
    goal: tuple[str, Number] | None = None,
    poll: Poll = never,
    time_limit: float | None = None,
    rules: bool = False,
) -> Repairs:
    """The least repair that leaves `keep` alone, then alternatives. Each has a solution.

    With a `goal` such as `("value.lower", 14)`, what must change for that to be possible. A
    variable in place of the bound means "exactly".
    On an interruption or the time limit, what was found by then is returned. With `rules`, a rule's
    limits may move too.
    """
    if isinstance(problem, Roster) and problem.is_extended:
        return _of_ward(problem, keep, goal, poll, time_limit, rules)
    if isinstance(problem, Roster) and rules:
        return _with_roster_rules(problem, keep, goal, poll, time_limit)
    slacks: dict[str, Slack] = {}
    stated = problem
    if rules and isinstance(problem, Network):
        problem, slacks = with_slacks(problem, keep)
    findings, limited = Findings(), within(time_limit, poll)
    try:
        session = _opened(problem, keep, goal, limited)
        _find(session, {*keep, GOAL}, findings, limited, time_limit, slacks)
    except Undecided:
        findings.note = "The search gave up, so a repair may be missing."
    except Interrupted as cause:
        findings.note = cut_short(cause)
    if not findings.found and findings.impossible:
        clash = _clash(stated, keep, goal, slacks.values(), poll, time_limit or SEARCH_SECONDS)
        return Repairs("conflict", explanations=clash)
    if not findings.found:
        return Repairs("unknown", note=findings.note)
    if not all(findings.found):
        return Repairs("consistent")
    sizes = Sizes(session)
    listed = (_worded(session, m, findings.floor, sizes) for m in _ranked(findings.found, sizes))
    return Repairs("repaired", [_in_rules(each, slacks) for each in listed], note=findings.note)


def _find(
    session: Session,
    keep: set[str],
    findings: Findings,
    poll: Poll,
    time_limit: float | None,
    slacks: Container[str],
) -> None:
    if not session.is_plain:
        by_search(session, keep, findings, poll, time_limit or SEARCH_SECONDS, slacks)
    elif session.model.budget is INF:
        by_flows(session, keep, findings)
    else:
        under_budget(session, keep, findings, poll, time_limit or BUDGET_SECONDS)


def _in_rules(repair: Repair, slacks: Mapping[str, Slack]) -> Repair:
    """With each slack's bound told as its rule's limit."""
    changes, lines, proven = {}, [], repair.proven
    for (premise, number), line in zip(repair.changes.items(), repair.lines, strict=True):
        if slack := slacks.get(premise):
            premise, (number, line) = slack.limit, slack.moved(number)
        changes[premise] = number
        lines.append(line)
    # A slack moves in whole steps of flow, and a rule with decimal weights might need less.
    proven = proven and not any(slack.rule.places for slack in slacks.values())
    return Repair(changes, repair.total, proven, tuple(lines))


def _clash(
    problem: Problem,
    keep: Collection[str],
    goal: tuple[str, Number] | None,
    slacks: Iterable[Slack],
    poll: Poll,
    seconds: float,
) -> list[Explanation]:
    """Why the premises that may not move leave no solution, with no more of them than it takes."""
    with suppress(Interrupted):
        session = _opened(problem, (), goal, poll)
        with session.batch():
            for premise in (*session.premise_ids("bound"), *session.premise_ids("decision")):
                if premise not in keep and premise != GOAL:
                    session.retract(premise)
            for slack in slacks:
                rule = session.encoding.linear_rule(slack.rule.premise)
                assert rule
                session.set_rule(replace(rule, **{slack.side: None}))  # type: ignore[arg-type]
        return solve(
            session.problem, best="none", minimal=True, time_limit=seconds, poll=poll
        ).explanations
    return []


def _with_roster_rules(
    roster: Roster,
    keep: Collection[str],
    goal: tuple[str, Number] | None,
    poll: Poll,
    time_limit: float | None,
) -> Repairs:
    """The repairs of single rules, and those of bounds. Only if there are neither, mixed ones."""
    kept = {premise for name in keep for premise in premises_named(roster, name) or [name]}
    if roster.bindings.keys() <= kept | roster.retracted:
        return repairs(roster, kept, goal, poll, time_limit)
    seconds, began = SEARCH_SECONDS if time_limit is None else time_limit, time.perf_counter()

    def left() -> float | None:
        return time_limit and max(0.0, time_limit - (time.perf_counter() - began))

    found, floor, note = [], 0, ""
    try:
        session = _opened(roster, kept, goal, within(time_limit, poll))
        # No rule takes part in the nets, so what they need is a floor for every repair.
        floor = Sizes(session).total(least_repair(session, {*kept, GOAL}) or {})
        if not floor:
            limited = within(seconds / 2, poll)
            search = RuleRepairs(cast(Roster, session.problem), kept, limited, seconds / 6)
            for changes, total, lines in search:
                floor = int(search.is_needed)
                found.append(Repair(changes, total, total <= floor, lines))
            note = "" if search.is_complete else cut_short(TimeUp())
    except Interrupted as cause:
        note = cut_short(cause)
    plain = repairs(roster, kept, goal, poll, left())
    if plain.status == "consistent":
        return plain
    found[:0] = (replace(r, proven=r.proven and r.total <= max(floor, 1)) for r in plain.repairs)
    if found:
        return Repairs("repaired", sorted(found, key=lambda r: r.total), note=note or plain.note)
    if plain.status == "conflict":
        return _of_ward(roster, keep, goal, poll, left(), rules=True)
    return plain


def _of_ward(
    roster: Roster,
    keep: Collection[str],
    goal: tuple[str, Number] | None,
    poll: Poll,
    time_limit: float | None,
    rules: bool,
) -> Repairs:
    from solver.tasks.roster.loosening import loosenings  # numpy is slow to import

    if goal:
        roster, keep = cast(Roster, _opened(roster, (), goal, never).problem), [*keep, GOAL]
    found = loosenings(roster, keep, rules, time_limit=time_limit, poll=poll)
    listed = [Repair(r.changes, r.total, r.proven, r.lines) for r in found.repairs]
    return Repairs(
        found.status, listed, found.explanations, cut_short(TimeUp()) * found.is_cut_short
    )


def _ranked(found: list[Moves], sizes: Sizes) -> list[Moves]:
    """By rising total, without those that only add to the changes of a smaller one."""
    kept: dict[frozenset[str | None], Moves] = {}
    several: list[frozenset[str | None]] = []
    for moves in sorted(found, key=sizes.rank):
        premises = frozenset(fact.premise for fact in moves)
        if not any(frozenset([p]) in kept for p in premises) and not any(
            map(premises.issuperset, several)
        ):
            kept[premises] = moves
            several += [premises] * (len(premises) > 1)
    return list(kept.values())


def _opened(
    problem: Problem, keep: Collection[str], goal: tuple[str, Number] | None, poll: Poll
) -> Session:
    session = Session.polled(problem, poll)
    for premise in keep:
        if not (is_bound(premise) and session.encoding.linear_rule(split_bound(premise)[0])):
            session.premise(premise)  # a mistyped name must not leave a bound unlocked
    if goal:
        target, number = goal
        variable, side = (target, None) if session.encoding.is_bare(target) else split_bound(target)
        number = (checked_cost if variable == session.cost_id else checked_number)(
            number, "the goal"
        )
        sides = dict.fromkeys([side] if side else SIDES, number)
        session.add_decision(Decision(GOAL, variable, **sides))
    return session


def _worded(session: Session, moves: Moves, floor: int, sizes: Sizes) -> Repair:
    encoding, changes, lines = session.encoding, {}, []
    for fact, limit in moves.items():
        assert fact.premise
        old, new = (encoding.finite(fact.bound, x) for x in (fact.limit, limit))
        changes[str(fact.premise)] = new
        side = "maximum" if is_upper(fact.bound) else "minimum"
        what = side if fact.origin == "stated" else "decision"
        name = encoding.words.name(variable_of(fact.bound))
        subject = f"{what} {'on' if what == 'decision' else 'of'} {name}"
        if variable_of(fact.bound) == encoding.cost and what != "decision":
            subject = "budget"
        lines.append(
            f"{'Raise' if new > old else 'Lower'} the {subject} from {pretty(old)} to {pretty(new)}"
        )
    units = sizes.total(moves)
    return Repair(changes, sizes.number(units), units <= floor, tuple(lines))
