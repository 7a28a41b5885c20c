"""Lines that open into more. Pointing at one marks its cells in the grid."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from solver.text import capitalised
from xflowgui.features.roster.ward.items import Item
from xflowgui.features.roster.ward.runs import Runs
from xflowgui.features.roster.ward.ward import Ward
from xflowgui.kit.icons import icon
from xflowgui.kit.style import set_role
from xflowgui.kit.text import one_line, wrappable
from xflowgui.kit.widgets import button, column, icon_button, label, row

_PAGE = 14


class Lines(QWidget):
    def __init__(self, ward: Ward, runs: Runs, page: int = _PAGE, indent: int = 0) -> None:
        super().__init__()
        self._ward, self._runs, self._page = ward, runs, page
        self.items: Sequence[Item] = ()
        self.rows: list[LineRow] = []
        self._more = button("", self._show_more, "link")
        self._layout = column(self, self._more, margins=(indent, 0, 0, 0))
        self.hide()

    def show_items(self, items: Sequence[Item], opened: bool = False) -> None:
        """The same items stay as they are, open or closed."""
        if items != self.items:
            self.items = items
            while self.rows:
                self.rows[-1].hide()
                self.rows.pop().deleteLater()
            self._show_more()
            for each in self.rows if opened else ():
                each.toggle()
        self.setVisible(bool(items))

    def _show_more(self) -> None:
        width = max((self.fontMetrics().horizontalAdvance(i.amount) for i in self.items), default=0)
        end = 3 * len(self.rows) or self._page
        end += len(self.items) == end + 1  # one more takes no more room than the link
        for item in self.items[len(self.rows) : end]:
            self.rows.append(LineRow(self._ward, self._runs, item, width))
            self._layout.insertWidget(len(self.rows) - 1, self.rows[-1])
        self._more.setText(f"Show more ({len(self.items) - len(self.rows):,} left)")
        self._more.setVisible(len(self.rows) < len(self.items))


class LineRow(QWidget):
    def __init__(self, ward: Ward, runs: Runs, item: Item, amount_width: int) -> None:
        super().__init__()
        self._ward, self.item = ward, item
        self.below, self._head, words = Lines(ward, runs, indent=14), _Head(self), QWidget()
        self.expander = icon_button("right", "Open or close", self.toggle)
        amount = label(item.amount, "strong", wrap=False)
        amount.setAlignment(Qt.AlignmentFlag.AlignRight)
        amount.setFixedWidth(amount_width and amount_width * 11 // 10 + 4)
        text = one_line(item.text)
        said = column(
            words, label(wrappable(text if item.is_total else text and capitalised(text)))
        )
        self.ask = (
            button("Why not?", partial(runs.questions.why_not, *item.question), "link")
            if item.question
            else None
        )
        if self.ask is not None:
            said.addWidget(self.ask, 0, Qt.AlignmentFlag.AlignLeft)
        layout = row(self._head, amount, words, self.expander, margins=(3, 4, 1, 4), spacing=7)
        layout.setStretchFactor(words, 1)
        for part in (amount, words, self.expander):
            layout.setAlignment(part, Qt.AlignmentFlag.AlignTop)
        self.expander.setVisible(bool(item.children))
        self._head.setProperty("role", "total" if item.is_total else "")
        if item.children:
            self._head.setCursor(Qt.CursorShape.PointingHandCursor)
        column(self, self._head, self.below)

    def toggle(self) -> None:
        opening = self.below.isHidden()
        self.expander.setIcon(icon("down" if opening else "right"))
        self.below.show_items(self.item.children if opening else ())

    def point(self, pointed: bool) -> None:
        if self.item.spots or self.item.children:
            set_role(self._head, "hovered" if pointed else "")
            self._ward.point(self.item.spots if pointed else frozenset())

    def activate(self) -> None:
        cells = sorted((row, period) for row, period in self.item.spots if period is not None)
        if self.item.children:
            self.toggle()
        elif cells:
            self._ward.select(cells, cells[0])


class _Head(QFrame):
    def __init__(self, line: LineRow) -> None:
        super().__init__(line)
        self._line = line

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave):
            self._line.point(event.type() == QEvent.Type.Enter)
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._line.activate()
