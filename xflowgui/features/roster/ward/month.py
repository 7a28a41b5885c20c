"""What a ward's grid holds: who takes what, the cover, the totals and what is broken. No Qt."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from solver.model.common import ANY, Range
from solver.model.names import bound_id, is_bound, split_bound
from solver.pacing import cached_property
from solver.roster.layout import Layout, Place
from solver.roster.model import Binding, Roster, load_id
from solver.roster.rules import WORK, Count, Cover, Fair, RosterRule, Wish
from solver.roster.rules.phrases import any_of
from solver.roster.solution import Move, Totals, totals
from solver.roster.wording.clauses import Clauses
from solver.tasks.roster.costs import Assessment, Broken, assess
from solver.text import headed, joined

Spot = tuple[int, int | None]
"""A row of the grid and a period. With no period, it is the row's name."""
Spots = frozenset[Spot]


class Person(NamedTuple):
    """A row: each team has one for each group."""

    team: str
    group: int


class Duty(NamedTuple):
    """A row under the people: how many of `who` take these options."""

    options: tuple[str, ...]
    who: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        what = any_of(self.options)
        return f"{joined(self.who, word='or')}: {what}" if self.who else what


class Request(NamedTuple):
    """A wish for one cell, or a firm request."""

    options: frozenset[str]
    wanted: bool
    text: str


class Total(NamedTuple):
    """A column to the right of the days."""

    kind: Literal["hours", "weekends", "option"]
    title: str
    option: str = ""


class Month:
    def __init__(self, roster: Roster) -> None:
        self.roster, self.words, self.calendar = roster, Clauses(roster), roster.calendar
        self.options = {option.id: option for option in roster.options}
        groups = range(len(roster.groups))
        self.people = [Person(team, group) for team in roster.teams for group in groups]
        self._row = {person: row for row, person in enumerate(self.people)}
        self._main_group = roster.groups.index(roster.shifts)
        self._bindings = [b for b in roster.bindings.values() if b.premise not in roster.retracted]
        covers = (Duty(r.options, r.who) for r in roster.rules if isinstance(r, Cover))
        worked = (Duty((option.id,)) for option in roster.options if option.kind == "work")
        self.duties = list(dict.fromkeys([*worked, *covers]))
        self._duty_row = {duty: row for row, duty in enumerate(self.duties, len(self.people))}
        self.rows = range(len(self.people) + len(self.duties))
        entries = (*roster.history, *roster.leave, *roster.locks, *roster.solution)
        self.taken = {self.spot(*entry): entry.option for entry in entries}
        self.locked = frozenset(self.spot(*entry) for entry in roster.locks)
        self.by_days = roster.period_name == "day"

    def spot(self, team: str, period: int | None, option: str | None = None) -> Spot:
        return self._row[
            Person(team, self.roster.group_of.get(option or "", self._main_group))
        ], period

    def spots_moved(self, moves: Iterable[Move]) -> Spots:
        return frozenset(self.spot(move.team, move.period, move.now) for move in moves)

    def person(self, row: int) -> Person | None:
        return self.people[row] if row < len(self.people) else None

    def duty(self, row: int) -> Duty:
        return self.duties[row - len(self.people)]

    @cached_property
    def codes(self) -> dict[str, str]:
        """For narrow cells: the shortest start of a name that no earlier option has."""
        codes: dict[str, str] = {}
        for option in sorted(self.roster.options, key=lambda option: option.kind != "work"):
            name = "".join(option.id.split())
            usual = {"off": ["–"], "leave": ["Lv"] * (name.lower() == "leave")}.get(option.kind, [])
            starts = (name[:length].capitalize() for length in range(1, len(name) + 1))
            free = (code for code in (*usual, *starts) if code not in codes.values())
            codes[option.id] = next(free, option.id)
        return codes

    # What is broken

    @cached_property
    def assessment(self) -> Assessment | None:
        """None until most cells are filled: an empty roster breaks everything, to no purpose."""
        cells = len(self.people) * self.roster.periods
        return assess(self.roster) if 2 * len(self.roster.solution) > cells else None

    @property
    def is_legal(self) -> bool:
        return self.assessment is not None and self.assessment.review.is_legal

    @cached_property
    def faults(self) -> dict[Spot, list[Broken]]:
        """The hard ones first."""
        found = defaultdict(list)
        for broken in (*self.assessment.hard, *self.assessment.soft) if self.assessment else ():
            for spot in self.spots_of(broken):
                found[spot].append(broken)
        return dict(found)

    def spots_of(self, broken: Broken) -> Spots:
        """A total over the whole roster is marked on the name, and not on every cell."""
        binding = self.roster.bindings.get(broken.premise)
        if broken.team is None:
            return self.lights([broken.premise])
        option = next(iter(broken.options), None)
        is_total = _is_total(binding.rule) if binding else broken.heading == "quota"
        periods = (None,) if is_total else broken.periods
        return frozenset(self.spot(broken.team, period, option) for period in periods)

    def lights(self, premises: Iterable[str]) -> Spots:
        """Where the grid shows what these premises speak of."""
        return frozenset(spot for premise in premises for spot in self._lights(premise))

    def _lights(self, premise: str) -> Iterator[Spot]:
        roster = self.roster
        if (binding := roster.bindings.get(premise)) is not None:
            rule = binding.rule
            if isinstance(rule, Cover):
                yield self._duty_row[Duty(rule.options, rule.who)], int(rule.when[0])
            elif binding.team is not None:
                is_dated = isinstance(rule, Wish) and rule.when
                for period in self.calendar.chosen(rule.when) if is_dated else (None,):
                    yield self.spot(roster.teams[binding.team], period, rule.option_names[0])
            return
        decided = (each.variable for each in roster.decisions if each.id == premise)
        variable = split_bound(premise)[0] if is_bound(premise) else next(decided, "")
        if (place := self._places.get(variable)) is not None:
            option = roster.options[place.option].id
            period = None if place.kind == "quota" else place.period + 1
            if place.kind != "load":
                yield self.spot(roster.teams[place.team], period, option)
            elif Duty((option,)) in self._duty_row:
                yield self._duty_row[Duty((option,))], period

    @cached_property
    def _places(self) -> dict[str, Place]:
        layout = Layout(self.roster)
        places = {name: layout.place(number) for number, name in enumerate(layout.ids())}
        return {name: place for name, place in places.items() if place.option >= 0}

    # Wishes

    @cached_property
    def requests(self) -> dict[Spot, list[Request]]:
        found, frame = defaultdict(list), self.roster.frame()
        for binding in self._bindings:
            if isinstance(rule := binding.rule, Wish) and rule.when:
                text = headed(self.words.bindings([binding]))
                for spot in self._lights(binding.premise):
                    found[spot].append(Request(frame.options(rule.options), rule.wanted, text))
        for premise, variable, wanted in self._firm_requests():
            if (place := self._places.get(variable)) and place.kind == "cell":
                option = self.roster.options[place.option].id
                text = f"{'Must' if wanted else 'Cannot'} take {option}"
                for spot in self._lights(premise) if premise not in self.roster.retracted else ():
                    found[spot].append(Request(frozenset([option]), wanted, text))
        return dict(found)

    def _firm_requests(self) -> Iterator[tuple[str, str, bool]]:
        for variable, (lower, upper) in self.roster.bounds.items():
            if lower or not upper:
                yield bound_id(variable, "lower" if lower else "upper"), variable, bool(lower)
        for decision in self.roster.decisions:
            if decision.lower or decision.upper == 0:
                yield decision.id, decision.variable, bool(decision.lower)

    # Cover

    def need(self, row: int, period: int) -> Range:
        duty, limits = self.duty(row), [ANY, *self._needs.get((row, period), ())]
        if not duty.who and len(duty.options) == 1 and (one := self.options.get(duty.options[0])):
            load, retracted = load_id(one.id, period), self.roster.retracted
            lower, upper = self.roster.bounds.get(load, one.load)
            limits += [(lower, math.inf)] * (bound_id(load, "lower") not in retracted)
            limits += [(0, upper)] * (bound_id(load, "upper") not in retracted)
        return max(lower for lower, _ in limits), min(upper for _, upper in limits)

    @cached_property
    def _needs(self) -> dict[Spot, list[Range]]:
        found = defaultdict(list)
        for binding in self._bindings:
            for spot in self._lights(binding.premise) if isinstance(binding.rule, Cover) else ():
                found[spot].append(as_range(binding.rule))
        return dict(found)

    @cached_property
    def staffed(self) -> Counter[Spot]:
        roster, counts = self.roster, Counter[Spot]()
        for duty, row in self._duty_row.items():
            options = roster.frame().options(duty.options)
            teams = {roster.teams[index] for index in roster.members(duty.who)}
            counts.update((row, p) for t, p, o in roster.solution if o in options and t in teams)
        return counts

    # Totals

    @cached_property
    def columns(self) -> list[Total]:
        """The most wanted first."""
        options = self.roster.options
        return [
            *[Total("hours", "hours")] * any(option.minutes for option in options),
            *[Total("weekends", "w/e")] * (self.by_days and self.roster.is_ward),
            *(Total("option", self.codes[o.id], o.id) for o in options if o.kind == "work"),
        ]

    @cached_property
    def _totals(self) -> dict[str, Totals]:
        return totals(self.roster, self.roster.solution)

    def total(self, row: int, column: Total) -> str:
        person = self.people[row]
        if not self.roster.solution or self.spot(person.team, None, column.option)[0] != row:
            return ""
        own = self._totals[person.team]
        if column.kind == "hours":
            return f"{round(own.minutes / 60, 1):g}"
        return str(own.weekends if column.kind == "weekends" else own.options.get(column.option, 0))

    def total_faults(self, row: int, column: Total) -> list[Broken]:
        def counts(binding: Binding | None) -> bool:
            if binding is None or not isinstance(rule := binding.rule, Count | Fair):
                return False
            if column.kind == "option":
                return rule.unit == "periods" and rule.options == (column.option,)
            if column.kind == "hours":
                return rule.unit == "minutes"
            return rule.unit == "weeks" and rule.options == (WORK,)

        named = self.faults.get((row, None), ())
        return [broken for broken in named if counts(self.roster.bindings.get(broken.premise))]

    # Words

    def day(self, period: int) -> str:
        label = self.calendar.label(period)
        return label if self.roster.start else f"{self.roster.period_name} {label}"

    def name(self, row: int) -> str:
        person = self.person(row)
        return person.team if person else self.duty(row).label


def as_range(rule: RosterRule) -> Range:
    least, most = rule.limits
    return least, math.inf if most is None else most


def _is_total(rule: RosterRule) -> bool:
    return isinstance(rule, Fair) or (isinstance(rule, Count) and rule.per == "roster")
