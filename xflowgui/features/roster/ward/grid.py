"""A ward's grid: scrolling, selecting with the pointer and the keys, and typing into it."""

from collections.abc import Callable
from functools import partial
from itertools import product

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QToolTip, QWidget

from solver.roster.model import Roster
from xflowgui.features.roster.keyed import KeyedArea
from xflowgui.features.roster.ranges import parse_range, range_text
from xflowgui.features.roster.ward import changes, words
from xflowgui.features.roster.ward.frame import TOP, Frame
from xflowgui.features.roster.ward.menus import Menus
from xflowgui.features.roster.ward.month import Month, Spots
from xflowgui.features.roster.ward.painting import Marks, MonthPainter
from xflowgui.features.roster.ward.runs import Runs
from xflowgui.features.roster.ward.ward import Ward
from xflowgui.kit.colors import current
from xflowgui.kit.prompt import Prompt
from xflowgui.kit.text import tooltip

_Key, _Held = Qt.Key, Qt.KeyboardModifier
_FAR = 10**6
_STEPS = {
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_PageUp: (0, -7),
    _Key.Key_PageDown: (0, 7),
    _Key.Key_Home: (0, -_FAR),
    _Key.Key_End: (0, _FAR),
}


class MonthGrid(KeyedArea):
    def __init__(self, ward: Ward, runs: Runs, menus: Menus) -> None:
        super().__init__()
        self._ward, self._runs, self._menus = ward, runs, menus
        self._anchor = 0, 1
        self._kept: Spots = frozenset()
        """What was selected before Ctrl added a range to it."""
        self._whole = ""
        """Set while a drag that began on the "days" or the "names" lasts."""
        self._dragging = False
        self._lit: Spots = frozenset()
        self._moved: Spots = frozenset()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Roster")
        self.setCornerWidget(QWidget())
        runs.changed.connect(self._on_changed)
        ward.marked.connect(self._refresh)
        ward.selected.connect(self._follow)
        ward.document.opened.connect(lambda: self._scroll(QPoint()))

    def frame(self, month: Month) -> Frame:
        scroll = QPoint(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        return Frame(month, self.viewport().size(), month.rows, self._ward.periods, scroll)

    @property
    def marks(self) -> Marks:
        ward, conflict = self._ward, self._runs.questions.reply is None
        return Marks(ward.selection, ward.cursor, self._moved, self._lit, conflict, ward.pointed)

    def select_next_moved(self) -> None:
        if moved := sorted((row, period) for row, period in self._moved if period is not None):
            here = self._ward.cursor or (-1, 0)
            self._move_to(next((spot for spot in moved if spot > here), moved[0]))

    def type_need(self, text: str = "") -> None:
        """Set the cover of the selected cells under the grid."""
        ward, month = self._ward, self._ward.month
        rows, days = ward.duty_rows, ward.days
        if month is None or not rows or not days:
            return
        chosen = {month.duty(r): tuple(d for d in days if (r, d) in ward.selection) for r in rows}

        def edit(typed: str, roster: Roster) -> Roster:
            for duty, when in chosen.items():
                roster = (
                    changes.with_need(roster, duty, when, parse_range(typed)) if when else roster
                )
            return roster

        prompt = Prompt(
            self,
            self.frame(month).rect(rows[-1], days[-1]).center(),
            f"{words.title(month, ward.selection)}. Such as 3, 2-3 or 2+",
            text or range_text(month.need(rows[0], days[0])),
            lambda typed: ward.change(partial(edit, typed), "set the cover"),
        )
        if text:
            prompt.field.end(False)
        ward.document.about_to_reset.connect(prompt.deleteLater)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(current().canvas))
            if month := self._ward.month:
                MonthPainter(painter, self.frame(month), current(), self.marks).paint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    # Pointer

    def mousePressEvent(self, event: QMouseEvent) -> None:
        ward, point = self._ward, event.position().toPoint()
        if ward.month is None or event.button() != Qt.MouseButton.LeftButton:
            return
        frame = self.frame(ward.month)
        self._dragging = point.y() <= frame.bottom and point.x() <= frame.body.right()
        if not self._dragging:
            ward.select(())
            return
        self._whole = "days" * (point.y() < TOP) + "names" * (point.x() < frame.left)
        if not event.modifiers() & _Held.ShiftModifier or ward.cursor is None:
            self._anchor = frame.nearest(point)
            self._kept = (
                ward.selection if event.modifiers() & _Held.ControlModifier else frozenset()
            )
        self._extend(frame.nearest(point))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging and (month := self._ward.month):
            self._extend(self.frame(month).nearest(event.position().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragging, self._whole = False, ""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._edit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        ward = self._ward
        if ward.month and event.reason() != QContextMenuEvent.Reason.Keyboard:
            spot = self.frame(ward.month).nearest(event.pos())
            if spot not in ward.selection:
                self._move_to(spot)
        self._show_menu()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            text = self._tip(self._ward.month, event.pos()) if self._ward.month else ""
            QToolTip.showText(event.globalPos(), text and tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def _tip(self, month: Month, point: QPoint) -> str:
        frame = self.frame(month)
        row, period = frame.nearest(point)
        for index, column in enumerate(frame.columns):
            if frame.total_rect(index).left() <= point.x() <= frame.total_rect(index).right():
                return words.describe_total(month, row if point.y() >= TOP else None, column)
        if not TOP <= point.y() <= frame.bottom or point.x() > frame.body.right():
            return ""
        return words.describe(month, (row, period if point.x() >= frame.left else None))

    def _edit(self) -> None:
        if self._ward.cells(past=True):
            self._show_menu()
        else:
            self.type_need()

    def _show_menu(self) -> None:
        if self._ward.month and (cursor := self._ward.cursor):
            corner = self.frame(self._ward.month).rect(*cursor).bottomLeft()
            self._menus.context(self).popup(self.viewport().mapToGlobal(corner))

    # Selecting

    def _move_to(self, spot: tuple[int, int]) -> None:
        self._anchor, self._kept = spot, frozenset()
        self._extend(spot)

    def _extend(self, spot: tuple[int, int]) -> None:
        ward, month = self._ward, self._ward.month
        assert month is not None
        rows, days = (
            range(min(ends), max(ends) + 1) for ends in zip(self._anchor, spot, strict=True)
        )
        if "days" in self._whole:
            rows, spot = range(len(month.people)), (0, spot[1])
        if "names" in self._whole:
            days, spot = range(1, month.roster.periods + 1), (spot[0], 1)
        chosen = self._kept.union(product(rows, days))
        shown = ward.periods
        chosen = frozenset((r, p) for r, p in chosen if r in month.rows and p in shown)
        if (chosen, spot) != (ward.selection, ward.cursor):
            ward.select(chosen, spot)

    def _select_all(self) -> None:
        if month := self._ward.month:
            everyone = product(range(len(month.people)), range(1, month.roster.periods + 1))
            self._ward.select(everyone, (0, 1))

    # Keys

    def _key_action(self, event: QKeyEvent) -> Callable[[], object] | None:
        ward, month, key = self._ward, self._ward.month, event.key()
        if month is None or not self.hasFocus():
            return None
        if event.matches(QKeySequence.StandardKey.SelectAll):
            return self._select_all
        if event.matches(QKeySequence.StandardKey.Paste):
            return partial(self._menus.run, "read-grid")
        if event.modifiers() & (_Held.ControlModifier | _Held.AltModifier):
            return None
        if key in _STEPS:
            return partial(self._step, month, *_STEPS[_Key(key)], event.modifiers())
        if key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_F2):
            return self._edit
        if not ward.cells(past=True):
            is_number = event.text().isdecimal() and ward.duty_rows
            return partial(self.type_need, event.text()) if is_number else None
        if key in (_Key.Key_Delete, _Key.Key_Backspace):
            return ward.clear
        option = self._typed_option(month, event.text().casefold())
        return partial(ward.set_option, option) if option else None

    def _step(self, month: Month, down: int, right: int, held: Qt.KeyboardModifier) -> None:
        ward = self._ward
        if ward.cursor is None:
            self._move_to((0, 1))
            return
        first = 1 if right == -_FAR else ward.periods[0]
        row = max(0, min(ward.cursor[0] + down, month.rows[-1]))
        spot = row, max(first, min(ward.cursor[1] + right, month.roster.periods))
        (self._extend if held & _Held.ShiftModifier else self._move_to)(spot)

    def _typed_option(self, month: Month, letter: str) -> str | None:
        """A letter that begins several shifts goes round them. Leave has its own key."""
        cursor = self._ward.cursor
        person = month.person(cursor[0]) if cursor else None
        if not letter.strip() or cursor is None or person is None:
            return None
        fitting = [
            option.id
            for option in month.roster.groups[person.group].options
            if option.kind != "leave"
            and (option.id.casefold().startswith(letter) or (letter, option.kind) == ("-", "off"))
        ]
        now = month.taken.get(cursor, "")
        later = fitting[fitting.index(now) + 1 :] if now in fitting else []
        return next(iter(later + fitting), None)

    # Following the ward

    def _on_changed(self) -> None:
        month, runs = self._ward.month, self._runs
        if month is not None:
            moves = self._ward.changed_cells(runs.result.moves if runs.result else ()).moves
            self._moved = month.spots_moved(moves)
            blamed = month.lights(runs.refusal.why.premises if runs.refusal else ())
            self._lit = runs.questions.reply.spots if runs.questions.reply else blamed
        self._refresh()

    def _refresh(self) -> None:
        if month := self._ward.month:
            frame = self.frame(month)
            for bar, whole, seen, step in (
                (
                    self.horizontalScrollBar(),
                    frame.content.width(),
                    frame.body.width(),
                    frame.width,
                ),
                (
                    self.verticalScrollBar(),
                    frame.content.height(),
                    frame.body.height(),
                    frame.height,
                ),
            ):
                bar.setRange(0, whole - seen)
                bar.setPageStep(seen)
                bar.setSingleStep(step)
            cursor = self._ward.cursor
            self.setAccessibleDescription(words.describe(month, cursor) if cursor else "")
        self.viewport().update()

    def _follow(self) -> None:
        self._refresh()
        if self._ward.month and (cursor := self._ward.cursor):
            frame = self.frame(self._ward.month)
            to = frame.scroll_to(*cursor)
            x = frame.scroll.x() if "names" in self._whole else to.x()
            self._scroll(QPoint(x, frame.scroll.y() if "days" in self._whole else to.y()))

    def _scroll(self, to: QPoint) -> None:
        self.horizontalScrollBar().setValue(to.x())
        self.verticalScrollBar().setValue(to.y())
