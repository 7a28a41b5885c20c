"""Rows of named values, from a table or a graph: which column has which role, and its numbers."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from solver.errors import InputError
from solver.formats.columns import consequence
from solver.formats.options import SHOWN_ROWS, Excerpt, Options
from solver.formats.spelling import Mark, decimal_mark, is_numeric, is_text, respelled
from solver.model.notes import Caveat, Guess
from solver.model.numbers import Limit, exact, plain
from solver.pacing import cached_property
from solver.text import joined, listed

_Value = TypeVar("_Value")
_CURRENCY = re.compile(r"[€$£¥]|\b(?:EUR|USD|GBP|CHF)\b")
_SAMPLE = 5_000
_NO_LIMIT = frozenset({"no limit", "unbounded", "unconstrained", "uncapped"})
NOTHING = frozenset({"-", "–", "—", "--", "n/a", "N/A"})
"""What people put in a cell that is meant to be empty."""

MEANINGS = {
    "from": "from",
    "to": "to",
    "id": "id",
    "lower": "minimum",
    "upper": "capacity",
    "cost": "unit cost",
    "two-way": "two-way (yes or no)",
    "back": "reverse capacity",
    "back-lower": "reverse minimum",
    "back-cost": "reverse cost",
    "back-of": "reverse of (id)",
    "node": "site",
    "supply": "supply",
    "demand": "demand",
    "through": "throughput limit",
    "site-cost": "site's unit cost",
    "amount": "supply or demand",
    "supply-lower": "least supply",
    "supply-cost": "supply cost",
    "demand-lower": "least demand",
    "demand-upper": "greatest demand",
    "demand-cost": "demand cost",
    "through-lower": "least throughput",
    "through-cost": "handling cost",
}
"""Each role, for people."""


class ErrorCell(str):
    """A spreadsheet's error, such as `#N/A`. It matters only where it is used."""

    def refusal(self) -> InputError:
        return InputError(f"it holds the error {self}; correct its formula")


class Uncalculated(ErrorCell):
    def refusal(self) -> InputError:
        return NeverCalculated(
            "it has a formula without a saved result; open the workbook in a spreadsheet program,"
            " recalculate it and save it"
        )


class NeverCalculated(InputError):
    """Refused in any column that has a role: the numbers exist, and are only not stored."""


def name_of(value: object) -> str:
    """A cell or attribute as a name: the number 5.0 is `5`."""
    if isinstance(value, float) and math.isfinite(value):
        return plain(exact(value))
    if not is_text(name := str(value)):
        raise InputError(f"the name {name[:60]!r} holds half a character")
    return name


@dataclass(frozen=True)
class Records:
    rows: Sequence[Mapping[str, object]]
    """By column or attribute; empty cells are left out."""
    names: Sequence[str]
    noun: str
    """What `names` are, such as "column" or "attribute"."""
    place: Callable[[int, str], str]
    """Where a row's value is, for a message."""
    point_is_usual: bool = True
    """Whether `1.250` is a decimal, failing other evidence."""
    title: str = ""
    sheet: str = ""
    """Of a workbook."""

    def cells(self, name: str) -> list[object]:
        return [row.get(name) for row in self.rows]

    def has_numbers(self, name: str) -> bool:
        return any(is_numeric(bare(row[name])) for row in self.rows[:_SAMPLE] if name in row)

    def each(self, name: str, read: Callable[[object], _Value]) -> list[_Value | None]:
        """`read` of each filled cell. An error names the cell."""
        values: list[_Value | None] = []
        try:
            for cell in self.cells(name):
                if isinstance(cell, ErrorCell):
                    raise cell.refusal()
                values.append(None if cell is None else read(cell))
        except InputError as error:
            raise type(error)(f"{self.place(len(values), name)}: {error}") from None
        return values

    def excerpt(self, roles: Mapping[str, str], choices: Sequence[str]) -> Excerpt:
        rows = [[str(row.get(n, "")) for n in self.names] for row in self.rows[:SHOWN_ROWS]]
        return Excerpt(self.title, self.names, rows, roles, choices)


def bare(cell: object) -> object:
    """Without the sign of a currency."""
    return _CURRENCY.sub("", cell).strip() if type(cell) is str and not cell.isdigit() else cell


class Roles:
    """Gives the columns their roles, and says what was guessed and what is left over."""

    def __init__(
        self,
        records: Records,
        options: Options,
        choices: Sequence[str],
        seeming: Callable[[str], str | None],
        is_usual: Callable[[str], bool],
        roles: dict[str, str] | None = None,
    ) -> None:
        """`roles` are those that are settled, of a table whose excerpt is already listed."""
        self.records, self.options = records, options
        self.roles = {} if roles is None else roles
        """By the column's name."""
        if roles is None:
            options.excerpts.append(records.excerpt(self.roles, choices))
        self.free = [n for n in options.free(records.names, choices) if n not in self.roles]
        self.seeming = {name: seeming(name) for name in self.free}
        self._is_usual = is_usual
        self._guessed: list[str] = []
        self._failures: dict[str, InputError] = {}
        self.strict: Collection[str] = ()
        """Columns in which a bad cell is refused, whatever role they get."""
        self.first_evidence: Sequence[str] = ()
        """The columns that share a decimal mark before any other is asked."""

    def name(self, role: str) -> str | None:
        return next((name for name, its in self.roles.items() if its == role), None)

    def asked(self, role: str) -> str | None:
        return self.options.column(role, self.records.names)

    def candidates(self, role: str) -> list[str]:
        """The usual names first."""
        if asked := self.asked(role):
            return [asked]
        found = [n for n, its in self.seeming.items() if its == role and n not in self.roles]
        return sorted(found, key=lambda name: not self._is_usual(name))

    def take(
        self, role: str, read: Callable[[str], list[_Value | None]], strict: Collection[str] = ()
    ) -> list[_Value | None]:
        """The values of the first candidate that `read` accepts; all None if there is none.

        A bad cell is refused in a column that is asked for or `strict`. Any other column is set
        aside with a warning.
        """
        for name in self.candidates(role):
            is_asked = name == self.asked(role)
            is_sure = is_asked or name in strict or name in self.strict
            self.roles[name] = role
            try:
                values = read(name)
            except InputError as error:
                if is_sure or isinstance(error, NeverCalculated):
                    raise
                self._failures[name] = error
            else:
                if is_sure or any(value is not None for value in values):
                    self._guessed += [] if is_asked or self._is_usual(name) else [name]
                    return values
            del self.roles[name]
        return [None] * len(self.records.rows)

    def numbers(
        self,
        role: str,
        check: Callable[[Limit], _Value],
        strict: Collection[str] = (),
        empty: Collection[str] = NOTHING,
    ) -> list[_Value | None]:
        def read(name: str) -> list[_Value | None]:
            mark, usual = self._mark(name), self.records.point_is_usual

            @lru_cache(maxsize=10_000)
            def known(cell: str) -> _Value | None:
                return number(cell)

            def number(cell: object) -> _Value | None:
                if isinstance(cell, str):
                    if cell in empty:
                        return None
                    if cell.casefold() in _NO_LIMIT:
                        return check(math.inf)
                    cell = respelled(str(bare(cell)), mark, point_is_usual=usual)
                return check(exact(cell))

            return self.records.each(name, lambda c: known(c) if type(c) is str else number(c))

        return self.take(role, read, strict)

    def _mark(self, name: str) -> Mark | None:
        own = self.first_evidence if name in self.first_evidence else [name]
        return self._proven(own) or self._common_mark

    @cached_property
    def _common_mark(self) -> Mark | None:
        asked = filter(None, map(self.asked, self.options.columns))
        return self._proven([*(name for name, role in self.seeming.items() if role), *asked])

    def _proven(self, names: Sequence[str]) -> Mark | None:
        texts = {cell for name in names for cell in self.records.cells(name) if type(cell) is str}
        return decimal_mark(map(bare, texts))

    def unused(self, quiet: Collection[str] = ()) -> list[str]:
        """The columns that hold something and have no role."""
        names = (n for n in self.records.names if n not in self.roles and n not in quiet)
        return [name for name in names if any(name in row for row in self.records.rows)]

    def notes(self, quiet: Collection[str] = ()) -> list[str]:
        notes: list[str] = []
        noun, others = self.records.noun, []
        where = f" of the sheet {self.records.sheet!r}" if self.records.sheet else ""
        if self._guessed:
            read = [f"{name[:60]!r} as the {MEANINGS[self.roles[name]]}" for name in self._guessed]
            notes.append(Guess(f"Read {joined(read)}."))
        for name in self.unused(quiet):
            start = f"The answer ignores the {noun} {name[:60]!r}{where}"
            if name in self._failures and self._was_meant(name):
                notes.append(
                    Caveat(f"{start}, which cannot be read: {self._failures[name]}.", name)
                )
            elif effect := consequence(name, self.records.cells(name)):
                notes.append(
                    Caveat(f"{start}: {effect}. It may be wrong for the real problem.", name)
                )
            else:
                others.append(name)
        if others:
            notes.append(f"{noun.capitalize()}s{where} that are not used: {listed(others, 30)}.")
        return notes

    def _was_meant(self, name: str) -> bool:
        """Unlike `Cost centre`, which only has the word in its name."""
        cells = (str(cell) for cell in self.records.cells(name) if cell is not None)
        is_flag = self.seeming.get(name) == "two-way"
        return is_flag or self._is_usual(name) or any(re.match(r"\W*\d|#", c) for c in cells)
