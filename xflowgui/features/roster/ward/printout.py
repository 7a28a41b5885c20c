"""A roster to hand out, in the light colours: its grid and totals, on pages or as a picture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import QGraphicsScene

from solver.text import counted
from xflowgui.features.export.picture import Painted
from xflowgui.features.roster.tiles import write
from xflowgui.features.roster.ward import frame
from xflowgui.features.roster.ward.editions import Issue, time_text
from xflowgui.features.roster.ward.items import of_moves
from xflowgui.features.roster.ward.key import key_height, paint_key
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.painting import Marks, MonthPainter
from xflowgui.features.roster.ward.words import changes_text
from xflowgui.kit.colors import LIGHT, font
from xflowgui.kit.printing import PaintPage, Printout
from xflowgui.kit.text import one_line

_HEAD, _MARGIN, _LINE = 46, 20, 15
_PICTURE_CELL = QSize(40, 28)
_A4 = 703, 1032
"""What is printable of it."""
_WORTH_ENLARGING = 1.1


class _Line(NamedTuple):
    """Of the list of changes."""

    head: str
    text: str


def printout(month: Month, issue: Issue | None = None) -> Printout:
    return Printout(month.roster.title or "Roster", partial(_pages, month, issue), landscape=True)


def picture(month: Month, issue: Issue | None = None) -> QGraphicsScene:
    periods = range(1, month.roster.periods + 1)
    width = _beside(month) + _PICTURE_CELL.width() * len(periods)
    lines = _change_lines(month, issue, width)
    height = _around(month, issue, width) + _height(month, month.rows, _PICTURE_CELL.height())
    height += _LINE * len(lines)
    page = _Page(month, issue, QSize(width, height), month.rows, periods, lines)
    scene = QGraphicsScene()
    room = QRectF(0, 0, width, height)
    scene.addItem(Painted(room, page.paint))
    scene.setSceneRect(room.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
    return scene


def warning(month: Month) -> str:
    """What stands on a roster that is not fit to issue."""
    found = month.assessment
    if found is None:
        return "Draft: not solved"
    if found.hard:
        return f"Draft: breaks hard rules in {counted(len(found.hard), 'place')}"
    return "" if month.is_legal else f"Draft: {counted(len(found.review.empty), 'cell')} empty"


def _pages(month: Month, issue: Issue | None, paper: QSizeF) -> list[PaintPage]:
    """On large paper all is enlarged, unless that would take more sheets."""
    pages, sides = _shared_out(month, issue, paper), sorted((paper.width(), paper.height()))
    zoom = min(side / usual for side, usual in zip(sides, _A4, strict=True))
    large = _shared_out(month, issue, paper / zoom) if zoom >= _WORTH_ENLARGING else []
    if not 0 < len(large) <= len(pages):
        return pages

    def enlarged(page: PaintPage, painter: QPainter) -> None:
        painter.scale(zoom, zoom)
        page(painter)

    return [partial(enlarged, page) for page in large]


def _shared_out(month: Month, issue: Issue | None, paper: QSizeF) -> list[PaintPage]:
    """Whole weeks across and whole people down, shared out evenly."""
    size, count = paper.toSize(), month.roster.periods
    most = max(1, (size.width() - _beside(month)) // frame.NARROWEST)
    across = _share(count, most, 7 if month.by_days else 1)
    spans = [range(first, min(first + across, count + 1)) for first in range(1, count + 1, across)]
    room = size.height() - _around(month, issue, size.width())
    page = partial(_Page, month, issue, size)
    pages = [page(rows, span) for span in spans for rows in _row_ranges(month, room)]
    lines = _change_lines(month, issue, size.width())
    if len(pages) == 1 and _height(month, month.rows, frame.LOWEST) + _LINE * len(lines) <= room:
        pages[0].lines = lines
    else:
        step = max(1, (size.height() - _HEAD) // _LINE)
        for first in range(0, len(lines), step):
            pages.append(page(range(0), range(1, count + 1), lines[first : first + step]))
    for number, each in enumerate(pages if len(pages) > 1 else (), 1):
        each.number = f"Page {number} of {len(pages)}"
    return [each.paint for each in pages]


def _change_lines(month: Month, issue: Issue | None, width: int) -> list[_Line]:
    """Each person's changes, broken into lines between one change and the next."""
    if issue is None or not issue.changes.moves:
        return []
    lines = [_Line("", ""), _Line(changes_text(*issue.changes), "")]
    metrics, room = QFontMetrics(font(11)), width - frame.names_width(month) - 2 * frame.GAP
    for person in of_moves(month, issue.changes.moves):
        row, _ = next(iter(person.spots))
        first, *others = (one_line(f"{change.text}.") for change in person.children)
        lines.append(_Line(one_line(month.name(row)), first))
        for text in others:
            if metrics.horizontalAdvance(longer := f"{lines[-1].text}   {text}") <= room:
                lines[-1] = lines[-1]._replace(text=longer)
            else:
                lines.append(_Line("", text))
    return lines


def _marks(issue: Issue | None) -> list[str]:
    return ["changed"] if issue and issue.changes.moves else []


def _row_ranges(month: Month, room: int) -> list[range]:
    if _height(month, month.rows, frame.LOWEST) <= room:
        return [month.rows]
    most = max(1, (room - frame.GAP) // frame.DUTY_HEIGHT)
    step = _share(len(month.rows), most, len(month.roster.groups))
    return [month.rows[first : first + step] for first in month.rows[::step]]


def _share(count: int, most: int, unit: int) -> int:
    """How many go on each page: at most `most`, and if possible a multiple of `unit`."""
    if count <= most:
        return count
    unit = unit if unit <= most else 1
    units = math.ceil(count / unit)
    return unit * math.ceil(units / math.ceil(units / (most // unit)))


def _beside(month: Month) -> int:
    return frame.names_width(month) + frame.totals_width(month.columns[:12])


def _around(month: Month, issue: Issue | None, width: int) -> int:
    return (
        _HEAD + frame.TOP + 2 + frame.GAP + key_height(month, width - 2 * frame.GAP, _marks(issue))
    )


def _height(month: Month, rows: range, each: int) -> int:
    people = len(month.people)
    return each * people + frame.GAP + frame.DUTY_HEIGHT * (len(rows) - people)


@dataclass
class _Page:
    month: Month
    issue: Issue | None
    size: QSize
    rows: range
    """Empty on a page that only lists changes."""
    periods: range
    lines: Sequence[_Line] = ()
    number: str = ""

    def paint(self, painter: QPainter) -> None:
        month, width = self.month, self.size.width()
        left, right = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
        top, second = QRect(14, 0, width - 22, 24), QRect(14, 24, width - 22, 18)
        title = one_line(month.roster.title or "Roster")
        draft = warning(month)
        write(
            painter,
            top.adjusted(0, 0, -300 * bool(draft), 0),
            title,
            LIGHT.ink,
            font(19, bold=True),
            left,
        )
        write(painter, top, draft, LIGHT.conflict, font(13, bold=True), right)
        write(painter, second, self._dates(), LIGHT.muted, font(12), left)
        stamp = ". ".join(filter(None, (self._stamp(), self.number)))
        write(painter, second, stamp, LIGHT.ink, font(12), right)
        painter.save()
        painter.translate(0, _HEAD)
        self._list(painter, self._grid(painter) if self.rows else 0)
        painter.restore()

    def _grid(self, painter: QPainter) -> int:
        """Gives where it ends."""
        month, width, marks = self.month, self.size.width(), _marks(self.issue)
        key = key_height(month, width - 2 * frame.GAP, marks)
        height = self.size.height() - _HEAD - frame.GAP - key - _LINE * len(self.lines)
        grid = frame.Frame(month, QSize(width, height), self.rows, self.periods)
        moved = month.spots_moved(self.issue.changes.moves if self.issue else ())
        MonthPainter(painter, grid, LIGHT, Marks(moved=moved, working=False)).paint()
        below = QRect(frame.GAP + 5, grid.bottom + frame.GAP, width - 2 * frame.GAP, key)
        paint_key(painter, below, month, LIGHT, marks)
        return below.bottom()

    def _list(self, painter: QPainter, top: int) -> None:
        left, indent = Qt.AlignmentFlag.AlignLeft, frame.names_width(self.month)
        for index, (head, text) in enumerate(self.lines):
            whole = QRect(14, top + index * _LINE, self.size.width() - 22, _LINE)
            name = QRect(whole.topLeft(), QSize(indent - 18, _LINE)) if text else whole
            write(painter, name, head, LIGHT.ink, font(11, bold=True), left)
            write(painter, whole.adjusted(indent - 14, 0, 0, 0), text, LIGHT.ink, font(11), left)

    def _stamp(self) -> str:
        if self.issue is None:
            return ""
        verb = "Amended" if self.issue.changes.moves else "Issued"
        return f"{verb if self.month.is_legal else 'Printed'} {time_text(self.issue.when)}"

    def _dates(self) -> str:
        month, last = self.month, self.periods[-1]
        end = month.calendar.date_of(last)
        text = f"{month.day(self.periods[0])} to {month.day(last)}{f' {end.year}' if end else ''}"
        is_whole = len(self.periods) == month.roster.periods
        return text if is_whole else f"{text}. The totals are for the whole roster."
