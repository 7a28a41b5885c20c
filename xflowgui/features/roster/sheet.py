"""What a roster's grid holds, read from a state and a solution. No Qt."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from solver.model.common import Range
from solver.model.names import SIDES, Side, bound_id, split_bound
from solver.model.numbers import Number
from solver.pacing import cached_property
from solver.roster.layout import NONE, Layout, Place
from solver.roster.model import Roster, cell_id, load_id, quota_id
from solver.roster.wording.clauses import Clauses
from solver.state import Changes, Premise, State
from xflowgui.document.answer import decisions_by_bound

Status = Literal["possible", "required", "must", "ruled out", "cannot"]
"""Requests give "required" and "ruled out"; what follows from the rest, "must" and "cannot"."""
TAKEN: tuple[Status, ...] = ("required", "must")
BARRED: tuple[Status, ...] = ("ruled out", "cannot")
REQUESTED: tuple[Status, ...] = ("required", "ruled out")
Values = Mapping[str, Number]


class Cell(NamedTuple):
    """One team, period and group. Options are indices across all groups."""

    options: range
    statuses: tuple[Status, ...]
    shown: int | None
    """The option that is fixed, or else the solution's."""
    stale: bool
    """Whether `shown` comes from a solution that is out of date."""
    moved_from: int | None
    known: bool
    """False in a conflict, where nothing is known about what is possible."""

    def status(self, option: int) -> Status:
        return self.statuses[option - self.options.start]

    @property
    def fixed(self) -> bool:
        return self.shown is not None and self.status(self.shown) in TAKEN


def spot(place: Place) -> Place:
    """Where the grid draws a variable: a group's options share one cell."""
    return place._replace(option=NONE) if place.kind == "cell" else place


class Sheet:
    """Cells are read when first looked at, and again after a change to them."""

    def __init__(self, roster: Roster, state: State, recorded: bool) -> None:
        """A `recorded` state keeps its deductions in a conflict."""
        self.roster, self.state, self._recorded = roster, state, recorded
        self.layout, self.names = Layout(roster), Clauses(roster)
        self.options = [option.id for option in roster.options]
        self.values: Values = {}
        self.stale = False
        self._previous: Values = {}
        self._cells: dict[Place, Cell] = {}
        self._decisions = decisions_by_bound(state)

    def update(self, changes: Changes) -> None:
        self._decisions = decisions_by_bound(self.state)
        many = changes.everything or len(changes.variables) > len(self._cells)
        if many or self.state.conflict is not None:
            self._cells.clear()
            return
        for place in filter(None, map(self.place, changes.variables)):
            self._cells.pop(spot(place), None)

    def show_solution(self, values: Values, previous: Values, stale: bool) -> None:
        self.values, self.stale = values, stale
        self._previous = {} if stale else previous
        self._cells.clear()

    # Places and ids

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.layout.ids())}

    def place(self, variable: str | None) -> Place | None:
        number = self._numbers.get(variable or "")
        return None if number is None else self.layout.place(number)

    def places(self, bounds: Iterable[str]) -> set[Place]:
        return set(filter(None, (self.place(split_bound(bound)[0]) for bound in bounds)))

    def variable(self, place: Place) -> str:
        option, teams = self.options[place.option], self.roster.teams
        if place.kind == "load":
            return load_id(option, place.period + 1)
        if place.kind == "quota":
            return quota_id(option, teams[place.team])
        return cell_id(teams[place.team], place.period + 1, option)

    def choices(self, place: Place) -> list[Place]:
        """Each option of a cell; a load or a quota is its own only choice."""
        options = self.layout.groups[place.group] if place.kind == "cell" else [place.option]
        return [place._replace(option=option) for option in options]

    def bounds(self, place: Place) -> list[str]:
        return [
            bound_id(self.variable(each), side) for each in self.choices(place) for side in SIDES
        ]

    def load(self, option: int, period: int) -> Place:
        return Place("load", self.layout.group_of[option], option, period=period)

    def quota(self, option: int, team: int) -> Place:
        return Place("quota", self.layout.group_of[option], option, team=team)

    # Contents

    def cell(self, place: Place) -> Cell:
        key = spot(place)
        if key not in self._cells:
            self._cells[key] = self._read(key)
        return self._cells[key]

    def requests(self, place: Place, side: Side) -> list[Premise]:
        """The premises in force that require (`lower`) or rule out (`upper`) a cell's option."""
        return self._requests(self.variable(place), side)

    def question(self, place: Place) -> str:
        """The bound to ask about: why must, why can't, or the side of a count that limits it."""
        variable = self.variable(place)
        if place.kind == "cell":
            cell = self.cell(place)
            lower = cell.shown == place.option and cell.status(place.option) not in BARRED
            lower |= cell.status(place.option) in TAKEN
        else:
            lower = place.kind == "load" and self.state.stated(variable)[0] > 0
            lower |= self.state.origin(bound_id(variable, "upper")) == "background"
        return bound_id(variable, "lower" if lower else "upper")

    def most_relevant(self, place: Place) -> Place:
        """The option of a cell that there is most to say about, `place`'s own if in doubt."""
        if place.kind != "cell":
            return place
        cell = self.cell(place)
        barred = [option for option in cell.options if cell.status(option) in BARRED]
        option = cell.shown
        if option is None:
            option = next(o for o in (place.option, *barred, *cell.options) if o in cell.options)
        return place._replace(option=option)

    def usual(self, place: Place) -> Range:
        """What a load or a quota is unless it has bounds of its own."""
        option = self.layout.options[place.option]
        return option.load if place.kind == "load" else option.quota

    def moved(self) -> list[Place]:
        """The cells that differ from the solution before, by team and period."""
        left = (name for name, was in self._previous.items() if was and self.values.get(name) == 0)
        cells = (spot(p) for p in map(self.place, left) if p and p.kind == "cell")
        return sorted(cells, key=lambda cell: (cell.team, cell.period, cell.group))

    def _read(self, place: Place) -> Cell:
        options = self.layout.groups[place.group]
        team, period = self.roster.teams[place.team], place.period + 1
        ids = {option: cell_id(team, period, self.options[option]) for option in options}
        statuses = tuple(map(self._status, ids.values()))
        fixed = next((o for o, s in zip(options, statuses, strict=True) if s in TAKEN), None)
        now, before = (
            next((option for option, name in ids.items() if values.get(name)), None)
            for values in (self.values, self._previous)
        )
        shown, stale = (now, self.stale) if fixed is None else (fixed, False)
        moved_from = before if now not in (None, before) else None
        known = self._recorded or self.state.conflict is None
        return Cell(options, statuses, shown, stale, moved_from, known)

    def _status(self, variable: str) -> Status:
        lower, upper = self.state.bounds(variable)
        if lower == upper or self.state.conflict is not None:
            if self._requests(variable, "lower"):
                return "required"
            if self._requests(variable, "upper"):
                return "ruled out"
        return "must" if lower else "possible" if upper else "cannot"

    def _requests(self, variable: str, side: Side) -> list[Premise]:
        bound, is_upper = bound_id(variable, side), side == "upper"
        found = [d for d in self._decisions.get(bound, ()) if (d.value == 0) == is_upper]
        if (self.state.stated(variable)[is_upper] == 0) == is_upper:
            found.append(self.state.premise(bound))
        return found
