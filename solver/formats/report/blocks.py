"""What a report is made of. Every string is plain text, which each writer must keep as text."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from typing import Literal

from solver.model.numbers import EXACT, Limit, places, pretty
from solver.pacing import paced
from solver.text import counted

Cell = str | Limit | None
Role = Literal["good", "bad", "open", "warning", "plain", "note"]
"""The first three are for a verdict: a plan, none, or not known."""


@dataclass(frozen=True)
class Text:
    text: str
    role: Role = "plain"


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] = ()
    caption: str = ""
    most: int = 400
    """A page shows no more rows than this. A workbook has them all."""
    changes: Collection[int] = ()
    """The columns whose numbers are rises and falls, and so have a sign."""

    @property
    def shown(self) -> Sequence[Sequence[Cell]]:
        """The rows of a page. Above a total, the rest become one, so that the sum still adds up."""
        first, rest = self.rows[: self.most], self.rows[self.most :]
        if not (self.total and rest):
            return first

        def together(column: int, total: Cell) -> Cell:
            if isinstance(total, str | None):
                return total and f"{len(rest):,} more, together"
            cells = (row[column] for row in paced(rest))
            amounts = [cell for cell in cells if isinstance(cell, int | Decimal)]
            return reduce(EXACT.add, paced(amounts)) if amounts else None

        return [*first, [together(*each) for each in enumerate(self.total)]]

    @property
    def left_out(self) -> str:
        """What a page says of the rows that it does not show."""
        more = len(self.rows) - self.most
        return f"Written as a workbook, this report has {counted(more, 'more row')}." * (more > 0)

    def is_numeric(self, column: int) -> bool:
        return any(not isinstance(row[column], str | None) for row in paced(self.rows))

    def places(self, column: int) -> int:
        """How many decimal places make a column's numbers line up."""
        cells = (row[column] for row in paced((*self.rows, self.total)) if row)
        return min(4, max((places(c) for c in cells if not isinstance(c, str)), default=0))

    def texts(self, rows: Sequence[Sequence[Cell]]) -> list[list[str]]:
        """Some of its rows, as they are printed."""
        least = [self.places(column) for column in range(len(self.columns))]
        signed = [column in self.changes for column in range(len(self.columns))]
        return [list(map(cell_text, row, least, signed)) for row in rows]

    def without_empty_columns(self) -> "Table":
        kept = [
            column
            for column in range(len(self.columns))
            if any(row[column] not in (None, "") for row in self.rows)
        ]
        rows = [[row[column] for column in kept] for row in self.rows]
        total = [self.total[column] for column in kept] if self.total else ()
        changes = [place for place, column in enumerate(kept) if column in self.changes]
        return Table([self.columns[c] for c in kept], rows, total, self.caption, self.most, changes)


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    """In points of a screen, like `height`. The image may have more pixels."""
    height: int
    description: str


Block = Text | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    sheet: str = ""
    """The name of its own sheet in a workbook. Without one it goes on the first."""


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: Sequence[Section]
    """The first holds the verdict."""

    def with_pictures(self, pictures: Sequence[Block]) -> "Report":
        first, *rest = self.sections
        first = Section(first.title, [*first.blocks, *pictures], first.sheet)
        return Report(self.title, self.subtitle, [first, *rest])


def cell_text(cell: Cell, least_places: int = 0, signed: bool = False) -> str:
    if isinstance(cell, str | None):
        return cell or ""
    if isinstance(cell, float):
        return pretty(cell)
    zeros = least_places - places(cell)
    digits = pretty(cell) + "." * (zeros > 0 and not places(cell)) + "0" * zeros
    return "+" * (signed and cell > 0) + digits.replace("-", "−")
