"""A report as a formatted workbook. Numbers stay numbers, and text stays text."""

import io
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from solver.errors import never
from solver.flow import aside
from solver.formats.atomic import StrPath, atomic_write
from solver.formats.report.blocks import Block, Cell, Picture, Report, Table, Text, cell_text
from solver.formats.report.page import BAND, INK, MUTED, RULE, TONES
from solver.formats.tables.workbook import fill, saved
from solver.model.numbers import places

Sheets = Iterable[tuple[str, Sequence[tuple[str, Sequence[Block]]]]]

_WIDEST, _PAGE = 80, 110
"""In characters: a column, and all of a sheet that has text."""
_LINE, _ROW_PIXELS = 15, 20
"""The height of a row, in points and on a screen."""


def write(report: Report, path: StrPath, more: Callable[[Any], None] | None = None) -> None:
    """`more` may add sheets to the openpyxl workbook."""
    first = "Summary"
    sheets: dict[str, list[tuple[str, Sequence[Block]]]] = {
        first: [(report.title, [Text(report.subtitle, "note")])]
    }
    for section in report.sections:
        sheets.setdefault(section.sheet or first, []).append((section.title, section.blocks))
    write_sheets(sheets.items(), path, more)


def write_sheets(sheets: Sheets, path: StrPath, more: Callable[[Any], None] | None = None) -> None:
    """Each sheet has a name and its parts, and each part a heading, which may be empty."""
    sheets = list(sheets)
    blocks = (block for _, parts in sheets for _, blocks in parts for block in blocks)
    rows = 0 if more else sum(len(block.rows) for block in blocks if isinstance(block, Table))
    with atomic_write(path) as draft:
        draft.write_bytes(aside.call(_content, (sheets, more), aside.HARDER * rows, never))


def _content(sheets: Sheets, more: Callable[[Any], None] | None) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, parts in sheets:
        sheet = _Sheet(book.create_sheet(name), [b for _, blocks in parts for b in blocks])
        for heading, blocks in parts:
            sheet.add(heading, blocks)
    if more:
        more(book)
    return saved(book)


class _Sheet:
    def __init__(self, sheet: Any, blocks: Sequence[Block]) -> None:
        from openpyxl.utils import get_column_letter

        self.sheet, self.row = sheet, 0
        tables = [block for block in blocks if isinstance(block, Table)]
        self.is_list = len(tables) == 1
        self.widths = _widths(tables)
        if len(tables) < len(blocks) and sum(self.widths) < _PAGE:
            self.widths.append(_PAGE - sum(self.widths))
        for column, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        sheet.oddFooter.center.text = "&A, page &P of &N"

    def add(self, heading: str, blocks: Sequence[Block]) -> None:
        if heading:
            self.row += bool(self.row)
            self._line(heading, 14, bold=True)
        for block in blocks:
            if isinstance(block, Table):
                self._table(block)
            elif isinstance(block, Picture):
                self._picture(block)
            else:
                is_verdict = block.role in ("good", "bad", "open")
                colour = TONES.get(block.role, MUTED if block.role == "note" else INK)
                self._line(block.text, 14 if is_verdict else 11, is_verdict, colour)

    def _line(self, text: str, size: int, bold: bool = False, colour: str = INK) -> None:
        from openpyxl.styles import Alignment, Font

        self.row += 1
        cell = self.sheet.cell(self.row, 1)
        fill(cell, text)
        cell.font = Font("Calibri", size, bold=bold, color=colour[1:])
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        if len(self.widths) > 1:
            self.sheet.merge_cells(None, self.row, 1, self.row, len(self.widths))
        lines = _lines(text, sum(self.widths) * 11 / size)
        self.sheet.row_dimensions[self.row].height = lines * _LINE * size / 11 + 3

    def _table(self, table: Table) -> None:
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        self.row += bool(self.row)
        if table.caption:
            self._line(table.caption, 11, bold=True)
        top, columns = self.row + 1, range(len(table.columns))
        sides = [
            Alignment("right" if table.is_numeric(c) else "left", "top", wrap_text=True, indent=1)
            for c in columns
        ]
        least = list(map(table.places, columns))
        bold, ruled = Font("Calibri", 11, bold=True), Border(bottom=Side("thin", RULE[1:]))
        if any(table.columns):
            for cell in self._row(table.columns, sides, least):
                cell.font, cell.fill = bold, PatternFill("solid", fgColor=BAND[1:])
        for cells in table.rows:
            for column, cell in enumerate(self._row(cells, sides, least)):
                cell.border = ruled
                if column in table.changes and cell.data_type == "n":
                    cell.number_format = f"+{cell.number_format};-{cell.number_format}"
        if self.is_list and len(table.rows) > 20:
            corner = self.sheet.cell(self.row, len(columns)).coordinate
            self.sheet.auto_filter.ref = f"A{top}:{corner}"
            self.sheet.freeze_panes, self.sheet.print_title_rows = f"A{top + 1}", f"{top}:{top}"
        for cell in self._row(table.total, sides, least) if table.total else ():
            cell.font = bold

    def _row(self, values: Sequence[Cell], sides: Sequence[Any], least: Sequence[int]) -> list[Any]:
        self.row += 1
        cells = [self.sheet.cell(self.row, column) for column in range(1, len(values) + 1)]
        for cell, value, side, digits in zip(cells, values, sides, least, strict=True):
            if value not in (None, ""):
                fill(cell, cell_text(value) if isinstance(value, float | None) else value)
            if not isinstance(value, str | float | None):
                cell.number_format = f"#,##0.{'0' * min(max(digits, places(value)), 15)}".rstrip(
                    "."
                )
            cell.alignment = side
        texts = zip(map(cell_text, values), self.widths, strict=False)
        if (lines := max(_lines(text, width - 2) for text, width in texts)) > 1:
            self.sheet.row_dimensions[self.row].height = lines * _LINE
        return cells

    def _picture(self, picture: Picture) -> None:
        from openpyxl.drawing.image import Image

        image = Image(io.BytesIO(picture.png))
        image.width, image.height = picture.width, picture.height
        self.sheet.add_image(image, f"A{self.row + 2}")
        for _ in range(math.ceil(picture.height / _ROW_PIXELS) + 1):
            self.row += 1
            self.sheet.row_dimensions[self.row].height = _LINE


def _widths(tables: Sequence[Table]) -> list[int]:
    widths: dict[int, int] = {}
    for table in tables:
        for row in (table.columns, *table.rows, table.total):
            for column, cell in enumerate(row):
                widths[column] = max(widths.get(column, 9), min(len(cell_text(cell)) + 5, _WIDEST))
    return list(widths.values())


def _lines(text: str, width: float) -> int:
    """A spreadsheet does not grow a merged row by itself."""
    return sum(max(1, math.ceil(len(line) / width)) for line in text.split("\n"))
