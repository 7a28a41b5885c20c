"""Lists of sentences that open into more: premises, groups, derivation steps and dependents."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QEnterEvent, QFont, QFontMetrics, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from solver.explanation import Deferred
from xflowgui.document.answer import stated_by
from xflowgui.document.commands import Switch
from xflowgui.document.document import Document
from xflowgui.kit.icons import icon
from xflowgui.kit.steps import Steps, in_turns
from xflowgui.kit.style import set_role
from xflowgui.kit.text import one_line
from xflowgui.kit.widgets import button, column, icon_button, label, row, set_text

T = TypeVar("T")

_PAGE, _MORE, _MOST = 16, 24, 64
"""Rows at first, with each click, and at a time. Hundreds would slow every change of the window."""
_AT_A_TIME = 4
_MOST_LOOKED_UP = 300
"""A larger group is marked only for a pointed bound that is itself one of its premises."""
_DEEPEST_INDENT = 6
_ZEROS = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class RowContent:
    text: str
    amount: str = ""
    note: str = ""
    premises: Sequence[str] = ()
    bound: str | None = None
    """What a click asks about."""
    children: "Callable[[], Rows] | None" = None
    retractable: bool = False
    lockable: bool = False
    total: bool = False


@dataclass(frozen=True)
class Lazy(Generic[T]):
    """Rows made one at a time, since only a page of them is ever shown."""

    items: Sequence[T]
    make: Callable[[T], RowContent]

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, index: int) -> RowContent:
        return self.make(self.items[index])


Rows = Sequence[RowContent] | Lazy[Any]


class RowList(QWidget):
    """A page of rows. Widgets are reused, so a drag only changes texts and open rows stay open."""

    def __init__(self, document: Document, depth: int = 0, page: int = _PAGE) -> None:
        super().__init__()
        self._document, self._depth = document, depth
        self._rows: Rows = ()
        self._total: RowContent | None = None
        self._limit = self._page = page
        self._first = 0
        self._pool: list[RowWidget] = []
        self._earlier = button("", lambda: self._move_to(max(0, self._first - _MORE)), "link")
        self._more = button("", self.show_more, "link")
        self._sum: RowWidget | None = None
        indent = 12 if 0 < depth <= _DEEPEST_INDENT else 0
        self._earlier.hide()
        self._layout = column(self, self._earlier, self._more, margins=(indent, 0, 0, 0))

    @property
    def widgets(self) -> list["RowWidget"]:
        return self._pool[: min(self._limit, len(self._rows))]

    def set_rows(self, rows: Rows, total: RowContent | None = None) -> None:
        is_other = self._first > 0 and len(rows) and rows[0].premises != self._rows[0].premises
        if is_other or len(rows) != len(self._rows):
            self._first, self._limit = 0, self._page
        self._rows, self._total = rows, total
        shown = [rows[i] for i in range(len(rows))[self._first :][: self._limit]]
        # With every digit as wide as a zero, one new number does not move all the other rows.
        amounts = {each.amount.translate(_ZEROS) for each in (*shown, total) if each}
        bold = self.font()
        bold.setWeight(QFont.Weight.DemiBold)
        widest = max(map(QFontMetrics(bold).horizontalAdvance, amounts), default=0)
        indents = widest > 0 and any(each.children for each in shown)  # a sum stays one column
        while len(self._pool) < len(shown):
            self._add_widget()
        if total is not None and self._sum is None:
            self._sum = RowWidget(self._document, self._depth)
            self._layout.addWidget(self._sum)
        self._layout.setEnabled(False)  # or each part that shows would lay out all rows again
        for i, widget in enumerate(self._pool):
            widget.set_row(shown[i] if i < len(shown) else None, widest, indents)
        if self._sum is not None:
            self._sum.set_row(total, widest, indents)
        self._layout.setEnabled(True)
        left = len(rows) - self._first - len(shown)
        self._earlier.setText(f"Show earlier ones ({self._first:,})")
        self._earlier.setVisible(self._first > 0)
        self._more.setText(f"Show more ({left:,} left)")
        self._more.setVisible(left > 0)

    def stocking(self) -> Steps[None]:
        """Make a page of widgets ahead. With the first long answer they would stall the window."""
        while len(self._pool) < self._page:
            yield
            self._add_widget()

    def _add_widget(self) -> None:
        self._pool.append(widget := RowWidget(self._document, self._depth))
        widget.hide()
        self._layout.insertWidget(len(self._pool), widget)

    def show_more(self) -> None:
        def steps() -> Steps[None]:
            for _ in range(_MORE // _AT_A_TIME):
                end = min(len(self._rows), self._first + self._limit + _AT_A_TIME)
                self._limit = max(self._page, min(end, _MOST))
                self._move_to(max(0, end - self._limit))
                yield

        in_turns(steps(), self)

    def _move_to(self, first: int) -> None:
        if first != self._first:
            for widget in self._pool:
                widget.shut()
        self._first = first
        self.set_rows(self._rows, self._total)


class RowWidget(QWidget):
    def __init__(self, document: Document, depth: int) -> None:
        super().__init__()
        self._document, self._depth = document, depth
        self.row = RowContent("")
        self.below: RowList | None = None
        self._open = False
        self._showing: tuple[RowContent | None, int, bool, bool] | None = None
        self._known_bounds: frozenset[str] | None = None
        self.expander = icon_button("right", "Open or close", self.toggle)
        # The amounts of details are no terms of the sum above them, and must not look so.
        self.amount = label(role="muted" if depth else "strong")
        self.text, self.note = label(), label(role="note")
        self.amount.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.lock = icon_button("unlocked", "Lock: no repair may change this", self._switch_lock)
        self.lock.setCheckable(True)
        self.retract = icon_button("close", "Retract: see what holds without it", self._retract)
        self.head, words = QFrame(), QWidget()
        column(words, self.text, self.note, margins=(0, 3, 0, 3))
        parts = self.expander, self.amount, words, self.lock, self.retract
        layout = row(self.head, *parts, margins=(3, 2, 1, 2), spacing=3)
        layout.setStretchFactor(words, 1)
        for part in parts:
            layout.setAlignment(part, Qt.AlignmentFlag.AlignTop)
        self._layout = column(self, self.head)
        document.about_to_reset.connect(self._forget)
        document.selection.pointed.connect(self._mark)
        document.selection.locks_changed.connect(self._show_lock)

    def set_row(self, row: RowContent | None, amount_width: int, indents: bool) -> None:
        wanted = row, amount_width, indents, self._document.editable
        if wanted == self._showing and not self._open:  # most rows, in most steps of a drag
            return
        self._showing, self.row = wanted, row or RowContent("")
        self._known_bounds = None
        if row is not None:
            editable = self._document.editable
            line_text = self._document.kind.line_text
            set_text(self.text, row.text if row.total else line_text(one_line(row.text)))
            set_text(self.note, row.note)
            self.amount.setText(row.amount)
            self.amount.setVisible(amount_width > 0)
            self.amount.setFixedWidth(amount_width + 9)
            self.amount.setContentsMargins(0, 3, 6, 0)
            policy = self.expander.sizePolicy()
            policy.setRetainSizeWhenHidden(indents)
            self.expander.setSizePolicy(policy)
            self.expander.setVisible(row.children is not None)
            self.lock.setVisible(row.lockable and editable)
            self.retract.setVisible(row.retractable and editable)
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus if row.bound else Qt.FocusPolicy.NoFocus)
            self._show_lock()
            self._mark()
        self._show_children()
        self.setVisible(row is not None)

    def toggle(self) -> None:
        self._open = not self._open
        self.expander.setIcon(icon("down" if self._open else "right"))
        self._show_children()

    def shut(self) -> None:
        if self._open:
            self.toggle()

    def enterEvent(self, event: QEnterEvent) -> None:
        self._document.selection.point(self._bounds, self._document.selection.preview)

    def leaveEvent(self, event: QEvent) -> None:
        self._document.selection.point((), self._document.selection.preview)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._document.selection.point(self._bounds)
        elif event.type() == QEvent.Type.FocusOut:
            self._document.selection.point()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._activate()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Space):
            self._activate()
        else:
            super().keyPressEvent(event)

    @property
    def _bounds(self) -> frozenset[str]:
        if self._known_bounds is None:
            own = filter(None, [self.row.bound])
            self._known_bounds = stated_by(self._document.state, self.row.premises).union(own)
        return self._known_bounds

    def _forget(self) -> None:
        self._showing = None

    def _activate(self) -> None:
        if self.row.children is not None:
            self.toggle()
        elif self.row.bound is not None and not self.row.premises:
            self._document.selection.why(self.row.bound)
        elif len(self._bounds) == 1:
            self._document.selection.select(min(self._bounds))

    def _show_children(self) -> None:
        children = self.row.children if self._open else None
        if children is not None and self.below is None:
            self.below = RowList(self._document, self._depth + 1)
            self._layout.addWidget(self.below)
        if self.below is not None:
            self.below.set_rows(children() if children else ())
            self.below.setVisible(children is not None)

    def _mark(self) -> None:
        pointed, premises = self._document.selection.hovered, self.row.premises
        if hovered := bool(pointed) and not isinstance(premises, Deferred):
            bounds = premises if len(premises) > _MOST_LOOKED_UP else self._bounds
            hovered = not pointed.isdisjoint(bounds)
        set_role(self.head, "total" if self.row.total else "hovered" if hovered else "")

    def _show_lock(self) -> None:
        premises, every = self.row.premises, self._document.selection.locked
        locked = bool(premises and every) and all(premise in every for premise in premises)
        self.lock.setChecked(locked)
        self.lock.setIcon(icon("locked" if locked else "unlocked"))

    def _switch_lock(self) -> None:
        selection, premises = self._document.selection, frozenset(self.row.premises)
        selection.lock(
            selection.locked | premises if self.lock.isChecked() else selection.locked - premises
        )

    def _retract(self) -> None:
        self._document.do(Switch(tuple(self.row.premises), on=False))
