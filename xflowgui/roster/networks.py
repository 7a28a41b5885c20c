"""The network tab: a group's flow network, or the part of it that is worth reading."""

from collections import Counter

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QWidget

from solver.encoding.roster_layout import NONE
from solver.encoding.roster_network import group_network
from solver.model.network import Arc
from xflowgui.canvas.canvas import Canvas
from xflowgui.canvas.view import Tools
from xflowgui.roster.board import Board
from xflowgui.roster.sheet import Sheet
from xflowgui.widgets import column, label, row

_EXPLANATION, _EVERY = -2, NONE


class Networks(QWidget):
    """It draws only while it is seen, and opens on what was being looked at in the grid."""

    def __init__(self, board: Board, tools: Tools) -> None:
        super().__init__()
        self._board = board
        self.canvas = Canvas(board.inquiry, tools)
        self.group, self.part, self.period = (self._list(n) for n in ("Group", "Show", "Period"))
        strip = QFrame()
        strip.setProperty("role", "notice")
        captions = label("Group", "muted", wrap=False), label("Show", "muted", wrap=False)
        parts = captions[0], self.group, captions[1], self.part, self.period
        row(strip, *parts, margins=(14, 5, 14, 5), spacing=8).addStretch()
        column(self, strip, self.canvas).setStretchFactor(self.canvas, 1)
        self.setFocusProxy(self.canvas)
        self.group.activated.connect(self._on_group)
        self.part.activated.connect(self._draw)
        self.period.activated.connect(self._draw)
        board.document.reset.connect(self._open)
        board.inquiry.answered.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._open()

    def _list(self, name: str) -> QComboBox:
        box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.setAccessibleName(name)
        box.setMaximumWidth(220)
        return box

    def _explained_groups(self) -> list[int]:
        """Those that the explanation touches, the most touched first."""
        counts = Counter(place.group for place in self._board.emphasis.lit)
        return [group for group, _ in counts.most_common()]

    def _open(self) -> None:
        sheet, selected, explained = (
            self._board.sheet,
            self._board.selected,
            self._explained_groups(),
        )
        if sheet is None or not self.isVisible():
            return
        self.group.clear()
        self.group.addItems([group.id for group in sheet.roster.groups])
        self.group.setCurrentIndex(explained[0] if explained else selected.group if selected else 0)
        self.period.clear()
        self.period.addItem(f"every {sheet.roster.period_name}", _EVERY)
        for period in range(sheet.roster.periods):
            self.period.addItem(f"{sheet.roster.period_name} {period + 1}", period)
        self.period.setCurrentIndex(1 + max(0, selected.period if selected else 0))
        self._on_group()

    def _on_group(self) -> None:
        if sheet := self._board.sheet:
            group, selected = self.group.currentIndex(), self._board.selected
            options = sheet.layout.groups[group]
            self.part.clear()
            self.part.addItem("the explanation", _EXPLANATION)
            self.part.addItem("every option", _EVERY)
            for option in options:
                self.part.addItem(sheet.options[option], option)
            chosen = selected.option if selected and selected.option in options else options[0]
            explained = group in self._explained_groups()
            self.part.setCurrentIndex(0 if explained else self.part.findData(chosen))
            self._draw()

    def _follow(self) -> None:
        """The explanation may have gone over to another group."""
        explained = self._explained_groups()
        following = self.isVisible() and self.part.currentData() == _EXPLANATION
        if following and explained and self.group.currentIndex() not in explained:
            self.group.setCurrentIndex(explained[0])
            self._on_group()

    def _draw(self) -> None:
        sheet, explaining = self._board.sheet, self.part.currentData() == _EXPLANATION
        if sheet is None:
            return
        self.period.setEnabled(not explaining)
        drawn = group_network(sheet.roster, self.group.currentText())
        self.canvas.draw(
            drawn.network,
            lambda arc: (explaining and arc.id not in drawn.fixed) or self._keeps(sheet, arc),
        )
        if self.canvas.focused != explaining:
            self.canvas.set_focused(explaining)

    def _keeps(self, sheet: Sheet, arc: Arc) -> bool:
        place = sheet.place(arc.id)
        assert place
        pairs = (self.part.currentData(), place.option), (self.period.currentData(), place.period)
        return place.option != NONE and all(NONE in pair or pair[0] == pair[1] for pair in pairs)
