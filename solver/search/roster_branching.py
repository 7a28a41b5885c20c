"""What to try next in a roster, for every strategy and both models.

A roster is filled as a planner would fill it. First come the loads that must be met, period by
period, those of the options under rules before the others; each goes to the team that needs the
option most, or else has had it least. Then every cell that is still open gets an option by the
same measure. An old solution's cells go before all of that.
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from solver.encoding.roster import RosterEncoding
from solver.engine.facts import Reason
from solver.model.roster import Every, rule_options

if TYPE_CHECKING:
    from solver.session import Session


class Slot(NamedTuple):
    """Cells of which one more should be taken, while any is open."""

    cells: range
    load: int | None = None
    """If set, only while this variable's lower bound asks for more."""


class RosterBrancher:
    def __init__(
        self, session: Session, rng: random.Random, hint: Mapping[str, int] | None = None
    ) -> None:
        encoding = session.encoding
        assert isinstance(encoding, RosterEncoding)
        self.layout, self.limit, self.rng = encoding.layout, session.engine.limit, rng
        self._kept = _kept(encoding, hint) if hint else []
        self._counts: dict[int, tuple[int, slice, slice]] = {}
        for option, team in product(range(len(self.layout.options)), range(self.layout.teams)):
            row = self.layout.row(option, team)
            count = (2 * self.layout.quotas(option)[team], *_sides(row))
            self._counts.update(dict.fromkeys(row, count))
        self._slots = self._ordered()
        self._next = 0  # the slots before it were full when last seen

    def choose(self) -> tuple[int, int] | None:
        cell = self._scan()
        if cell is None:
            self._next = 0
            cell = self._scan()
        return None if cell is None else (2 * cell, -1)

    def failed(self, conflict: Reason) -> None:
        self._next = 0

    def restarted(self) -> None:
        self._slots, self._next = self._ordered(), 0

    def _ordered(self) -> list[Slot]:
        layout = self.layout
        options = list(range(len(layout.options)))
        self.rng.shuffle(options)
        options.sort(key=self._rank)
        loads = [
            Slot(layout.column(option, period), load)
            for option in options
            for period, load in enumerate(layout.loads(option))
        ]
        places = product(range(len(layout.groups)), range(layout.periods), range(layout.teams))
        rest = [Slot(layout.choices(group, team, period)) for group, period, team in places]
        return self._kept + loads + rest

    def _rank(self, option: int) -> tuple[bool, bool]:
        name = self.layout.options[option].id
        rules = [rule for rule in self.layout.roster.rules if name in rule_options(rule)]
        return not any(isinstance(rule, Every) for rule in rules), not rules

    def _scan(self) -> int | None:
        limit, slots = self.limit, self._slots
        for index in range(self._next, len(slots)):
            cells, load = slots[index]
            lowers, uppers = _sides(cells)
            taken = -sum(limit[lowers])
            if taken < sum(limit[uppers]) and (load is None or taken < -limit[2 * load]):
                self._next = index
                return min((c for c in cells if limit[2 * c] + limit[2 * c + 1]), key=self._cost)
        return None

    def _cost(self, cell: int) -> tuple[float, int, float]:
        quota, lowers, uppers = self._counts[cell]
        limit = self.limit
        taken = -sum(limit[lowers])
        owed = -limit[quota] - taken
        urgency = owed / (sum(limit[uppers]) - taken) if owed else 0
        return -urgency, taken, self.rng.random()


def _sides(cells: range) -> tuple[slice, slice]:
    """Where the cells' lower and upper limits are."""
    start, stop, step = 2 * cells.start, 2 * cells.stop, 2 * cells.step
    return slice(start, stop, step), slice(start + 1, stop, step)


def _kept(encoding: RosterEncoding, hint: Mapping[str, int]) -> list[Slot]:
    layout, names = encoding.layout, encoding.variables
    return [
        Slot(range(cell, cell + 1))
        for period, option in product(range(layout.periods), range(len(layout.options)))
        for cell in layout.column(option, period)
        if hint.get(names[cell])
    ]
