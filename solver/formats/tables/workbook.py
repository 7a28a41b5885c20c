"""Excel's .xlsx workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from solver.errors import InputError, foreign_errors, never
from solver.flow import aside
from solver.formats.limits import check_bytes, check_count
from solver.formats.losses import xml_text
from solver.formats.records import ErrorCell, Uncalculated
from solver.formats.tables.cells import DIGITS, MAX_ROWS, Merged, sheet_of, shown
from solver.formats.tables.delimited import Cell
from solver.formats.tables.sheet import Sheet
from solver.model.numbers import plain

_UNREADABLE = "not a readable .xlsx workbook"
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_RESULT = re.compile(rb"(?:</f>|<f [^>]*/>)\s*<v>(?!0?</v>)")
_RECALCULATES = re.compile(rb'fullCalcOnLoad="(1|true)"')
_ESCAPE = re.compile("_x00([01][0-9A-Fa-f])_")


def sheets(data: bytes) -> list[Sheet]:
    with foreign_errors(_UNREADABLE), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        members = archive.namelist()
        if "[Content_Types].xml" not in members:
            raise InputError("this is an archive but no workbook; save it as .xlsx or CSV")
        book, saved = _open(data, values=False), _open(data, values=True)
        sources = [archive.read(sheet._worksheet_path) for sheet in book.worksheets]
        # A program that writes formulas without working them out asks Excel to, and stores 0.
        settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in members else b""
        is_blank = bool(_RECALCULATES.search(settings)) and not any(map(_RESULT.search, sources))
        return [
            sheet_of(
                _rows(sheet, saved[sheet.title], is_blank),
                sheet.title,
                list(_merged(source)),
                is_hidden=sheet.sheet_state != "visible",
            )
            for sheet, source in zip(book.worksheets, sources, strict=True)
        ]


def _open(data: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state a wrong size
    return book


def _merged(source: bytes) -> Iterator[Merged]:
    from openpyxl.utils import range_boundaries

    for span in _MERGED.findall(source):
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(span.decode()))
        yield Merged(range(top, bottom + 1), range(left - 1, right))


def _rows(sheet: Any, saved: Any, is_blank: bool) -> Iterator[list[object]]:
    """`saved` has the formulas' results. It is parsed only as far as there are formulas."""
    rows, results = enumerate(sheet.iter_rows(), 1), enumerate(saved.iter_rows(), 1)
    while True:
        with foreign_errors(_UNREADABLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            batch = []
            for number, cells in islice(rows, 200):
                check_count(number, MAX_ROWS, "rows")
                values = cells
                if any(cell.data_type == "f" for cell in cells):
                    values = next(row for at, row in results if at == number)
                batch.append([_value(*pair, is_blank) for pair in zip(cells, values, strict=True)])
        if not batch:
            return
        yield from batch


def _value(cell: Any, saved: Any, is_blank: bool) -> object:
    value = saved.value
    if cell.data_type == "f" and saved.data_type == "n" and (value is None or is_blank):
        return Uncalculated("(formula)")
    if saved.data_type == "e":
        return ErrorCell(value)
    if isinstance(value, str) and "_x" in value:
        value = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
    return shown(value)


def write(rows: Iterable[Sequence[Cell]], path: Path) -> None:
    rows = list(rows)
    path.write_bytes(aside.call(_content, (rows,), aside.HARDER * len(rows), never))


def _content(rows: Iterable[Sequence[Cell]]) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.worksheets[0]
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if value is not None:
                fill(sheet.cell(number, column), value)
    sheet.freeze_panes = "A2"
    return saved(book)


def saved(book: Any) -> bytes:
    book.save(content := io.BytesIO())
    return content.getvalue()


def fill(cell: Any, value: str | int | Decimal | float) -> None:
    if not isinstance(value, str | float) and len(plain(value).replace(".", "")) <= DIGITS:
        cell.value = value
        return
    cell.value = xml_text(value) if isinstance(value, str) else plain(value)
    cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
    cell.quotePrefix = True  # and so would Excel, once the cell is edited
