"""What two problems state differently. Retracted premises count as not stated."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.engine.engine import Engine
from solver.model.common import Range
from solver.model.names import SIDES, bound_id, unit_cost_id
from solver.model.numbers import Limit, pretty
from solver.network.flat import lifted
from solver.network.restating import in_force
from solver.pacing import cached_property
from solver.problems import Network, Problem, Roster, encode
from solver.roster.wording.clauses import Clauses
from solver.session.ledger import Ledger
from solver.text import ARROW, headed

Value = Limit | str
ABSENT = "none"


class Change(NamedTuple):
    id: str
    """Of the premise, the unit cost or the variable, where it has one."""
    what: str
    before: Value
    after: Value


class _Fact(NamedTuple):
    value: Value
    what: Callable[[], str]
    """Worded only if it differs."""
    part_of: str = ""
    """The id of a fact that says it all, if that one is added or removed."""


def changes(before: Problem, after: Problem) -> list[Change]:
    old, new = (dict(_Facts(problem)) for problem in (before, after))
    found = []
    for name, fact in (old | new).items():
        was, now = (each[name].value if name in each else ABSENT for each in (old, new))
        is_told = (fact.part_of and not (fact.part_of in old and fact.part_of in new)) or (
            isinstance(fact.value, _Whole) and name in old and name in new
        )
        if was != now and not is_told:
            found.append(Change(name, fact.what(), was, now))
    return found


class _Whole(str):
    """Sums up a variable for when it is added or removed. Otherwise its parts speak for it."""


def _span(limits: Range) -> str:
    least, most = map(pretty, limits)
    if limits[1] == math.inf:
        return f"at least {least}" if limits[0] else "any amount"
    return (
        f"exactly {most}"
        if least == most
        else f"{least} to {most}"
        if limits[0]
        else f"up to {most}"
    )


def _said(value: Value, what: str) -> _Fact:
    return _Fact(value, lambda: what)


class _Facts:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def _ledger(self) -> Ledger:
        """For its words only, so nothing is posted."""
        encoding = encode(self._problem)
        return Ledger(encoding, Engine(encoding.base))

    def _name(self, variable: str) -> str:
        encoding = self._ledger.encoding
        return encoding.words.name(encoding.index[variable])

    def __iter__(self) -> Iterator[tuple[str, _Fact]]:
        problem = self._problem
        if isinstance(problem, Network):
            yield from self._of_network(lifted(problem))
        else:
            yield from self._of_roster(problem)
        for decision in problem.decisions:
            if decision.id not in problem.retracted:
                text = self._ledger.describe(decision.id).text
                yield decision.id, _said(text, f"Decision {decision.number}")

    def _about(self, value: Value, what: str, variable: str, part_of: str = "") -> _Fact:
        return _Fact(value, lambda: f"{what} of {self._name(variable)}", part_of)

    def _bounds(self, variable: str, limits: Range, whole: str) -> Iterator[tuple[str, _Fact]]:
        for side, what, number in zip(SIDES, ("Minimum", "Maximum"), limits, strict=True):
            yield bound_id(variable, side), self._about(number, what, variable, whole)

    def _variable(self, name: str, limits: Range, cost: Limit) -> Iterator[tuple[str, _Fact]]:
        text = _span(limits) + f", at {pretty(cost)} a unit" * bool(cost)
        yield name, _Fact(_Whole(text), lambda: headed(self._name(name)))
        yield from self._bounds(name, limits, name)
        yield unit_cost_id(name), self._about(cost, "Unit cost", name, name)

    def _of_network(self, stated: Network) -> Iterator[tuple[str, _Fact]]:
        network = in_force(stated)
        yield "source", _said(network.source or ABSENT, "The source")
        yield "sink", _said(network.sink or ABSENT, "The sink")
        for arc in network.arcs:
            yield from self._variable(arc.id, (arc.lower, arc.upper), arc.cost)
            ends = f"{arc.tail}{ARROW}{arc.head}" + ", as a link's way back" * bool(arc.back_of)
            yield f"{arc.id}.ends", self._about(ends, "The ends", arc.id, arc.id)
        for name, site in network.sites.items():
            yield from self._variable(name, site.quantity[:2], site.quantity.cost)
        yield from self._bounds("value", network.value, "")
        if network.budget != math.inf:
            yield bound_id(stated.cost_id or "", "upper"), _said(network.budget, "The budget")
        for rule in network.rules:
            yield rule.premise, _said(self._ledger.describe(rule.premise).text, f"Rule “{rule.id}”")

    def _of_roster(self, roster: Roster) -> Iterator[tuple[str, _Fact]]:
        words, day = Clauses(roster), roster.calendar.label
        yield "periods", _said(roster.periods, f"Number of {roster.period_name}s")
        yield "start", _said(str(roster.start or ABSENT), "The first day")
        for team in roster.teams:
            yield f"team:{team}", _said("on the roster", team)
        for name, teams in roster.team_sets.items():
            yield f"set:{name}", _said(", ".join(teams), f"Members of {name}")
        for group in roster.groups:
            for option in group.options:
                each = f"{_span(option.load)} each {roster.period_name}"
                text = f"{each}; {_span(option.quota)} for each {roster.team_name}"
                text += f"; {option.minutes} minutes" * bool(option.minutes)
                text += f"; {option.kind}" * (option.kind != "work")
                text += f"; in {group.id}" * (len(roster.groups) > 1)
                yield f"option:{option.id}", _said(text, option.id)
        for name, limits in roster.bounds.items():
            yield name, self._about(_span(limits), "Own limits", name)
        for rule in roster.rules:
            text = words.rule(rule, roster.members(rule.who))
            if rule.weight is not None:
                text += f" (weight {rule.weight:,})"
            yield f"rule:{rule.id}", _said(text, f"Rule “{rule.id}”")
        for premise, (least, most) in roster.exceptions.items():
            text = _span((least, math.inf if most is None else most))
            yield premise, _said(text, f"Exception to {premise.removeprefix('rule:')}")
        for premise in sorted(roster.retracted - {each.id for each in roster.decisions}):
            text = headed(self._ledger.describe(premise).text)
            yield f"retracted:{premise}", _said("switched off", text)
        for kind, entries in (
            ("leave", roster.leave),
            ("lock", roster.locks),
            ("history", roster.history),
        ):
            for team, period, taken in sorted(entries):
                what = f"{kind.capitalize()} of {team}, {day(period)}"
                yield f"{kind}:{team}:{period}:{taken}", _said(taken, what)
