"""A report on pages, the same for a printer, its preview and a PDF file.

The report is cut into strips, such as a line of text or a row of a table, and no strip is split.
Qt's own paging of a text document cannot keep a heading with what it heads.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QImageReader,
    QPainter,
    QPen,
    QTextLayout,
    QTextOption,
)

from solver.formats.report.blocks import Block, Picture, Report, Table, Text
from solver.formats.report.page import BAND, INK, MUTED, RULE, TONES
from solver.pacing import give_way, paced
from xflowgui.kit.colors import font
from xflowgui.kit.printing import PaintPage, Printout, draw_picture
from xflowgui.kit.text import one_line

_FOOT, _PAD, _ROW_PAD = 28, 7, 3
_WHOLE = 16
"""A table with no more rows than this is not split."""
_TALLEST = 0.68
"""A picture's share of a page, so that it fits under the verdict in landscape too."""
_MOST_LINES = 14
"""Of one cell, so that any row fits on a page."""
_MIDDLE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
_LEFT, _RIGHT = _MIDDLE | Qt.AlignmentFlag.AlignLeft, _MIDDLE | Qt.AlignmentFlag.AlignRight

_Line = tuple[QRectF, int, str]


class _Strip(NamedTuple):
    height: float
    paint: PaintPage
    gap: float = 0
    """Above it, except at the top of a page."""
    sticks: bool = False
    """Whether the next strip belongs on the same page."""
    header: "_Strip | None" = None
    """Goes above it at the top of a page."""


def printout(report: Report) -> Printout:
    return Printout(report.title, partial(_pages, report))


def _font(pixels: int, *, bold: bool = False) -> QFont:
    """Without ligatures, or a search of the file for "Cardiff" would find nothing."""
    face = font(pixels, bold=bold)
    face.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return face


def _pages(report: Report, paper: QSizeF) -> list[PaintPage]:
    room = QSizeF(paper.width(), paper.height() - _FOOT)
    pages = _filled(list(_strips(report, room)), room.height())

    def paint(number: int, painter: QPainter) -> None:
        for top, strip in pages[number]:
            painter.save()
            painter.translate(0, top)
            strip.paint(painter)
            painter.restore()
        foot, sides = QRectF(0, room.height(), room.width(), _FOOT), Qt.AlignmentFlag
        title = QFontMetricsF(_font(11)).elidedText(
            one_line(report.title), Qt.TextElideMode.ElideRight, room.width() - 120
        )
        painter.setFont(_font(11))
        painter.setPen(QColor(MUTED))
        painter.drawText(foot, sides.AlignBottom | sides.AlignLeft, title)
        count = f"Page {number + 1} of {len(pages)}"
        painter.drawText(foot, sides.AlignBottom | sides.AlignRight, count)

    return [partial(paint, number) for number in range(len(pages))]


def _filled(strips: Sequence[_Strip], height: float) -> list[list[tuple[float, _Strip]]]:
    """Each page's strips, with their tops."""
    needed = [0.0] * len(strips)  # by each, with those that it sticks to
    for at, strip in reversed(list(enumerate(strips))):
        after = needed[at + 1] if strip.sticks and at + 1 < len(strips) else 0
        needed[at] = strip.gap + strip.height + after
    pages: list[list[tuple[float, _Strip]]] = [[]]
    top, is_held = 0.0, False
    for strip, run in zip(strips, needed, strict=True):
        wanted = strip.gap + strip.height if is_held or run > height else run
        if pages[-1] and top + wanted > height:
            pages.append([(0, strip.header)] if strip.header else [])
            top = strip.header.height if strip.header else 0
        elif pages[-1]:
            top += strip.gap
        pages[-1].append((top, strip))
        top, is_held = top + strip.height, strip.sticks and (is_held or run <= height)
    return pages


def _strips(report: Report, room: QSizeF) -> Iterator[_Strip]:
    width = room.width()
    yield from _paragraph(report.title, width, _font(24, bold=True))
    yield from _block(Text(report.subtitle, "note"), room, False)
    for section in report.sections:
        if section.title:
            yield from _paragraph(section.title, width, _font(17, bold=True), gap=24, sticks=True)
        tables = (at for at, block in enumerate(section.blocks) if isinstance(block, Table))
        first_table = next(tables, 0)
        for place, block in enumerate(section.blocks):
            yield from _block(block, room, sticks=place < first_table)


def _block(block: Block, room: QSizeF, sticks: bool) -> Iterator[_Strip]:
    if isinstance(block, Table):
        yield from _table(block, room.width())
    elif isinstance(block, Picture):
        size = QSizeF(block.width, block.height)
        most = QSizeF(room.width(), _TALLEST * room.height())
        size = size.scaled(size.boundedTo(most), Qt.AspectRatioMode.KeepAspectRatio)
        place = QRectF(QPointF((room.width() - size.width()) / 2, 0), size)
        yield _Strip(size.height(), partial(draw_picture, _decoded(block.png), place), gap=10)
    elif block.role in ("good", "bad", "open"):
        yield from _paragraph(block.text, room.width(), _font(20, bold=True), TONES[block.role], 18)
    else:
        is_note = block.role == "note"
        colour = TONES.get(block.role, MUTED if is_note else INK)
        yield from _paragraph(
            block.text, room.width(), _font(11 if is_note else 13), colour, 5, sticks
        )


def _decoded(png: bytes) -> QImage:
    """Unlike `QImage.fromData`, a reader lets other threads run meanwhile."""
    buffer = QBuffer()
    buffer.setData(png)
    return QImageReader(buffer).read()


def _wrapped(text: str, width: float, face: QFont) -> list[str]:
    option, lines = QTextOption(), []
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setUseDesignMetrics(True)
    for part in map(one_line, text.split("\n")):
        layout, units = QTextLayout(part, face), part.encode("utf-16-le", "replace")
        layout.setTextOption(option)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = line.textStart(), line.textStart() + line.textLength()
            lines.append(units[2 * start : 2 * end].decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
    return lines


def _leading(face: QFont) -> float:
    return 1.3 * face.pixelSize()


def _write(lines: Sequence[_Line], face: QFont, colour: str, painter: QPainter) -> None:
    painter.setFont(face)
    painter.setPen(QColor(colour))
    for line in lines:
        painter.drawText(*line)


def _paragraph(
    text: str, width: float, face: QFont, colour: str = INK, gap: float = 0, sticks: bool = False
) -> Iterator[_Strip]:
    lines, box = _wrapped(text, width, face), QRectF(0, 0, width, _leading(face))
    for place, line in enumerate(lines):
        paint = partial(_write, [(box, _LEFT, line)], face, colour)
        yield _Strip(box.height(), paint, gap * (not place), sticks or place < len(lines) - 1)


def _table(table: Table, width: float) -> Iterator[_Strip]:
    if table.caption:
        yield from _paragraph(table.caption, width, _font(13, bold=True), gap=12, sticks=True)
    rows, total = table.texts(table.shown), table.texts([table.total] * bool(table.total))
    numeric = list(map(table.is_numeric, range(len(table.columns))))
    row = partial(_row, _widths([table.columns, *total], rows, width), numeric)
    header = row(table.columns, True, BAND) if any(table.columns) else None
    strips = [row(cells, False, "") for cells in rows] + [row(cells, True, "") for cells in total]
    if header:
        yield header._replace(gap=6, sticks=True)
    for place, strip in enumerate(strips):
        left = len(strips) - 1 - place
        sticks = left > 0 and (len(strips) <= _WHOLE or place < 3 or left < 3)
        yield strip._replace(gap=6 * (not header and not place), sticks=sticks, header=header)
    if table.left_out:
        yield from _paragraph(table.left_out, width, _font(11), MUTED, 5)


def _widths(
    bold: Sequence[Sequence[str]], rows: Sequence[Sequence[str]], width: float
) -> list[float]:
    """Each column gets what it needs; where that is too much, the widest share what is left."""
    wanted = [0.0] * len(bold[0])
    for face, some in ((_font(12, bold=True), bold), (_font(12), rows)):
        advance = QFontMetricsF(face).horizontalAdvance
        for cells in paced(some):
            needs = (max(map(advance, cell.split("\n"))) + 2 * _PAD + 2 for cell in cells)
            wanted = list(map(max, wanted, needs))
    left = width
    for done, column in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        wanted[column] = min(wanted[column], left / (len(wanted) - done))
        left -= wanted[column]
    return [each + left * each / (width - left) for each in wanted]


def _row(
    widths: Sequence[float], numeric: Sequence[bool], cells: Sequence[str], bold: bool, fill: str
) -> _Strip:
    give_way()
    face, left = _font(12, bold=bold), 0.0
    texts: list[_Line] = []
    height = leading = _leading(face)
    for text, width, right in zip(cells, widths, numeric, strict=True):
        lines = _wrapped(text, width - 2 * _PAD, face)
        lines[_MOST_LINES - 1 :] = ["…"] if lines[_MOST_LINES:] else lines[_MOST_LINES - 1 :]
        for place, line in enumerate(lines):
            box = QRectF(left + _PAD, _ROW_PAD + place * leading, width - 2 * _PAD, leading)
            texts += [(box, _RIGHT if right else _LEFT, line)] * bool(line)
        left, height = left + width, max(height, len(lines) * leading)
    whole = QRectF(0, 0, left, height + 2 * _ROW_PAD)

    def paint(painter: QPainter) -> None:
        if fill:
            painter.fillRect(whole, QColor(fill))
        painter.setPen(QPen(QColor(RULE), 0.7))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        _write(texts, face, INK, painter)

    return _Strip(whole.height(), paint)
