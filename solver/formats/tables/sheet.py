"""Rows of cells, whether they came as text, a workbook or a paste."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from solver.formats.columns import simplified, words
from solver.formats.spelling import is_numeric
from solver.pacing import cached_property
from solver.text import joined

HEADER_ROWS = 100
"""How far down a header is looked for."""
_TOTALS = frozenset({"total", "totals", "sum", "grandtotal", "subtotal"})


class Row(NamedTuple):
    number: int
    cells: Sequence[object]
    """An empty cell is `""`."""

    @property
    def filled(self) -> list[object]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def has_numbers(self) -> bool:
        return any(map(is_numeric, self.cells))

    def at(self, column: int) -> object:
        return self.cells[column] if column < len(self.cells) else ""

    def only(self, columns: range, keep: bool = True) -> "Row":
        """With the other cells emptied; without `keep`, with these."""
        cells = [c if (i in columns) == keep else "" for i, c in enumerate(self.cells)]
        return Row(self.number, cells)


@dataclass(eq=False)
class Sheet:
    """Blank rows are left out. The rows below `top` are read only if they are asked for."""

    source: Iterable[Row]
    title: str = ""
    """Empty for a text file."""
    point_is_usual: bool = False
    is_text: bool = False
    """Then a separator inside a name or a number may have shifted the cells."""
    is_hidden: bool = False
    notes: list[str] = field(default_factory=list)
    """For the user, if the sheet is used."""

    @cached_property
    def _filled(self) -> Iterator[Row]:
        return (row for row in self.source if any(cell != "" for cell in row.cells))

    @cached_property
    def top(self) -> list[Row]:
        return list(islice(self._filled, HEADER_ROWS))

    @cached_property
    def rows(self) -> list[Row]:
        return [*self.top, *self._filled]

    def part(self, rows: Iterable[Row]) -> "Sheet":
        return replace(self, source=rows)

    def place(self, row: int, column: int, name: str = "") -> str:
        where = f"sheet {self.title!r}: " if self.title else ""
        what = f" (row {row}, {name!r})" if name else ""
        return f"{where}cell {column_letters(column)}{row}{what}"

    def row_place(self, row: int) -> str:
        return f"sheet {self.title!r}: row {row}" if self.title else f"row {row}"


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def says_total(cell: object) -> bool:
    text = str(cell)
    return simplified(text) in _TOTALS or not {"total", "totals"}.isdisjoint(words(text))


def about_rows(numbers: Sequence[int], what: str) -> list[str]:
    rows = joined([str(number) for number in numbers[:8]], len(numbers) - 8)
    return [f"Rows {what}: {rows}."] if numbers else []
