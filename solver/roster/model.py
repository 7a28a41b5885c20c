"""A staff roster as plain, immutable data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count
from typing import Literal, NamedTuple

from solver.errors import InputError
from solver.model.common import (
    ANY,
    BaseProblem,
    Range,
    checked_range,
    checked_signed,
    require_unique,
)
from solver.model.numbers import places
from solver.pacing import cached_property
from solver.roster.calendar import Calendar
from solver.roster.rules import KINDS, LEAVE, PAID, REST, WORK, RosterRule
from solver.roster.rules.base import LARGEST, Limits
from solver.roster.rules.frame import Frame

MAX_CELLS = 1_000_000
"""Teams times periods times options."""
MAX_HISTORY = 366
COST = "cost"

OptionKind = Literal["work", "off", "leave"]
OPTION_KINDS: tuple[OptionKind, ...] = ("work", "off", "leave")
ENTRY_FIELDS = ("history", "leave", "locks", "solution")


@dataclass(frozen=True)
class Option:
    id: str
    load: Range = ANY
    """Teams that take it in each period."""
    quota: Range = ANY
    """Periods in which each team takes it."""
    minutes: int = 0
    kind: OptionKind = "work"
    """Leave is taken only where the roster's `leave` grants it."""


@dataclass(frozen=True)
class Group:
    """Each team takes one of these options in each period."""

    id: str
    options: tuple[Option, ...]


class Entry(NamedTuple):
    """A team takes an option in a period."""

    team: str
    period: int
    option: str


Entries = frozenset[Entry]


class Binding(NamedTuple):
    """A rule for one team, or for one period: a premise."""

    premise: str
    rule: RosterRule
    """With the limits that hold here, and if it is for one period, only that one."""
    team: int | None
    """An index; None if it counts all of `everyone` together."""
    everyone: tuple[int, ...]
    """All the teams that the rule names."""

    @property
    def teams(self) -> tuple[int, ...]:
        return self.everyone if self.team is None else (self.team,)


def load_id(option: str, period: int) -> str:
    return f"load:{option}:{period}"


def quota_id(option: str, team: str) -> str:
    return f"quota:{option}:{team}"


def cell_id(team: str, period: int, option: str) -> str:
    return f"cell:{team}:{period}:{option}"


def rule_id(rule: str, team: str | int) -> str:
    """A rule that holds for each period has the period in place of the team."""
    return f"rule:{rule}:{team}"


@dataclass(frozen=True, kw_only=True)
class Roster(BaseProblem):
    """Checked when made. Periods count from 1."""

    teams: tuple[str, ...]
    periods: int
    groups: tuple[Group, ...]
    period_name: str = "period"
    bounds: Mapping[str, Range] = field(default_factory=dict)
    """Stated bounds that replace a variable's default."""
    rules: tuple[RosterRule, ...] = ()
    team_name: str = "team"
    start: date | None = None
    team_sets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Skills and contracts, which rules may name in place of teams."""
    exceptions: Mapping[str, Limits] = field(default_factory=dict)
    """By premise, the limits that replace a rule's own for one team or period."""
    history: Entries = frozenset()
    """The periods before the start, which count back from 0."""
    leave: Entries = frozenset()
    locks: Entries = frozenset()
    solution: Entries = frozenset()
    """The saved roster. It binds nothing, and may be incomplete or break rules."""

    def __post_init__(self) -> None:
        self._check_shape()
        object.__setattr__(self, "groups", tuple(map(_checked_group, self.groups)))
        self._check_names()
        for rule in self.rules:
            self._check_rule(rule)
        self._check_exceptions()
        for name in ENTRY_FIELDS:
            self._check_entries(name)
        self._check_variables()
        bounds = {name: _checked_bounds(name, limits) for name, limits in self.bounds.items()}
        object.__setattr__(self, "bounds", bounds)

    @property
    def options(self) -> list[Option]:
        return [option for group in self.groups for option in group.options]

    @cached_property
    def group_of(self) -> Mapping[str, int]:
        return {o.id: index for index, group in enumerate(self.groups) for o in group.options}

    @property
    def shifts(self) -> Group:
        """The group that tells work from rest: the first that has a day off or leave."""
        resting = (g for g in self.groups if any(option.kind != "work" for option in g.options))
        return next(resting, self.groups[0])

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.periods, self.start)

    @property
    def has_cost(self) -> bool:
        return any(rule.is_soft for rule in self.rules)

    @property
    def is_extended(self) -> bool:
        """Whether it has more than loads, quotas, requests and the rules of file version 1."""
        return bool(self.solution) or self.is_ward

    @cached_property
    def is_ward(self) -> bool:
        """Whether it is extended by more than a saved roster."""
        ids = self.group_of.keys()
        return (
            any((self.start, self.team_sets, self.exceptions, self.history, self.leave, self.locks))
            or self.team_name != "team"
            or any(option.minutes or option.kind != "work" for option in self.options)
            or any(rule.version > 1 or rule.who or rule.when or rule.is_soft for rule in self.rules)
            or any(name not in ids for rule in self.rules for name in rule.option_names)
        )

    @cached_property
    def required(self) -> frozenset[str]:
        """The cells that leave and locks require."""
        return frozenset(cell_id(*entry) for entry in self.leave | self.locks)

    def defaults(self) -> Iterator[tuple[str, Range]]:
        """Every variable, with the bounds that it has unless `bounds` replaces them."""
        periods, required = range(1, self.periods + 1), self.required
        for option in self.options:
            yield from ((load_id(option.id, period), option.load) for period in periods)
            for team in self.teams:
                yield quota_id(option.id, team), option.quota
                cells = (cell_id(team, period, option.id) for period in periods)
                yield from ((cell, (1, 1) if cell in required else (0, 1)) for cell in cells)
        if self.has_cost:
            yield COST, ANY

    # What the rules see

    def frame(self, team: int | None = None) -> Frame:
        """For a team, it reaches back over the periods in a row that `history` gives."""
        if team is None or not self.history:
            return self._frame
        known = {entry.period for entry in self.history if entry.team == self.teams[team]}
        return self._frame._replace(first=next(p for p in count(0, -1) if p not in known) + 1)

    @cached_property
    def _frame(self) -> Frame:
        shifts = self.shifts.options
        sets = {
            WORK: frozenset(option.id for option in shifts if option.kind == "work"),
            REST: frozenset(option.id for option in shifts if option.kind != "work"),
            PAID: frozenset(option.id for option in shifts if option.minutes),
            LEAVE: frozenset(option.id for option in shifts if option.kind == "leave"),
            **{option.id: frozenset([option.id]) for option in self.options},
        }
        return Frame(self.calendar, sets, {option.id: option.minutes for option in self.options})

    def members(self, who: tuple[str, ...]) -> tuple[int, ...]:
        """The indices of these teams and sets of teams; of all teams if there are no names."""
        names = {team for name in who for team in self.team_sets.get(name, (name,))}
        return tuple(index for index, team in enumerate(self.teams) if not who or team in names)

    @cached_property
    def bindings(self) -> Mapping[str, Binding]:
        """By premise, retracted ones included."""
        return {each.premise: each for rule in self.rules for each in self._bindings(rule)}

    def _bindings(self, rule: RosterRule) -> Iterator[Binding]:
        everyone = self.members(rule.who)
        for at in self.calendar.chosen(rule.when) if rule.by_period else everyone:
            premise = rule_id(rule.id, at if rule.by_period else self.teams[at])
            here = replace(rule, when=(at,)) if rule.by_period else rule
            if premise in self.exceptions:
                here = here.with_limits(self.exceptions[premise])
            yield Binding(premise, here, None if rule.by_period else at, everyone)

    # Checks

    def _check_shape(self) -> None:
        if not self.teams or self.periods < 1 or not self.groups:
            raise InputError("a roster needs at least one team, one period and one group")
        for group in self.groups:
            if not group.options:
                raise InputError(f"the group {group.id!r} has no options")
        cells = len(self.teams) * self.periods * len(self.options)
        if cells > MAX_CELLS:
            raise InputError(
                f"teams × periods × options is {cells:,}; a roster may have at most {MAX_CELLS:,}"
            )
        if self.start and not 1900 <= self.start.year <= 6000:
            raise InputError(f"the roster starts in the year {self.start.year}; is that a slip?")

    def _check_names(self) -> None:
        require_unique(self.teams, "team")
        require_unique((group.id for group in self.groups), "group id")
        require_unique((option.id for option in self.options), "option id")
        require_unique((rule.id for rule in self.rules), "rule id")
        require_unique((decision.id for decision in self.decisions), "decision id")
        for name, members in self.team_sets.items():
            if name in self.teams:
                raise InputError(f"{name!r} is both a {self.team_name} and a set of them")
            for stranger in sorted(set(members) - set(self.teams)):
                raise InputError(f"the set {name!r} has {stranger!r}, who is not in the roster")

    def _check_rule(self, rule: RosterRule) -> None:
        if type(rule) not in KINDS.values():
            raise InputError(f"{type(rule).__name__} is no kind of roster rule")
        rule.check_blanks(self.periods)
        rule.check()
        frame = self.frame()
        for name in rule.option_names:
            if name not in frame.sets:
                raise InputError(f"rule {rule.id!r} names {name!r}, which is not an option")
        for names in rule.option_sets:
            if len({self.group_of[option] for option in frame.options(names)}) > 1:
                raise rule.error(f"the options {', '.join(names)} must all be of one group")
        for name in rule.who:
            if name not in self.teams and name not in self.team_sets:
                raise InputError(f"rule {rule.id!r} names {name!r}, who is not in the roster")

    def _check_exceptions(self) -> None:
        for premise in self.exceptions:
            if premise not in self.bindings or not any(self.bindings[premise].rule.limit_fields):
                raise InputError(f"{premise!r} is no rule of this roster that has limits")
            self._check_rule(self.bindings[premise].rule)

    def _check_entries(self, what: str) -> None:
        entries: Entries = getattr(self, what)
        teams, kinds = set(self.teams), {option.id: option.kind for option in self.options}
        periods = range(1 - MAX_HISTORY, 1) if what == "history" else range(1, self.periods + 1)
        seen: set[tuple[str, int, int]] = set()
        for team, period, option in entries:
            if team not in teams or option not in kinds:
                stranger = option if team in teams else team
                raise InputError(f"{what}: the roster has no {stranger!r}")
            if period not in periods:
                raise InputError(f"{what}: {period} is not from {periods[0]} to {periods[-1]}")
            if what == "leave" and kinds[option] != "leave":
                raise InputError(f"leave: {option!r} is not marked as a kind of leave")
            if (place := (team, period, self.group_of[option])) in seen:
                raise InputError(f"{what}: {team} has two options of one group in period {period}")
            seen.add(place)

    def _check_variables(self) -> None:
        if any(":" in name for name in (*self.teams, *(option.id for option in self.options))):
            # A colon in a name can make two variables, or two rules, spell the same id.
            require_unique((name for name, _ in self.defaults()), "variable id")
            bindings = (binding for rule in self.rules for binding in self._bindings(rule))
            require_unique((binding.premise for binding in bindings), "rule id")
        named = [*self.bounds, *(decision.variable for decision in self.decisions)]
        known = {name for name, _ in self.defaults()} if named else set()
        for name in named:
            if name not in known:
                raise InputError(f"{name!r} is not a load, quota or cell of this roster")
        for decision in self.decisions:
            limits = decision.lower or 0, decision.upper or 0
            _checked_bounds(decision.variable, limits, decision.id)


def _checked_group(group: Group) -> Group:
    return replace(group, options=tuple(map(_checked_option, group.options)))


def _checked_option(option: Option) -> Option:
    if option.kind not in OPTION_KINDS:
        raise InputError(f"the kind of {option.id} is {option.kind!r}, not work, off or leave")
    if type(option.minutes) is not int or not 0 <= option.minutes <= LARGEST:
        raise InputError(f"the minutes of {option.id} must be a whole number from 0 to {LARGEST:,}")
    return replace(
        option,
        load=_checked_count(option.load, f"the load of {option.id}"),
        quota=_checked_count(option.quota, f"the quota of {option.id}"),
    )


def _checked_bounds(variable: str, limits: Range, what: str = "") -> Range:
    if variable != COST:
        return _checked_count(limits, what or variable)
    budget = checked_signed(limits[1], "the budget", unlimited=True)
    if limits[0] or places(budget):
        raise InputError(f"{what or variable}: the cost takes only an upper bound, a whole number")
    return 0, budget


def _checked_count(limits: Range, what: str) -> Range:
    exact = checked_range(*limits, what)
    if any(map(places, exact)):
        raise InputError(f"{what} counts teams or periods, so it must be a whole number")
    return exact
