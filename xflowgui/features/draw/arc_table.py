"""The panel with every arc in a row, which edits in step with the canvas."""

import re
from collections.abc import Callable
from itertools import compress

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from solver.errors import InputError
from solver.formats.spelling import decimal_mark, respelled, tidy
from solver.formats.tables import delimited
from solver.model.common import checked_bound, checked_cost
from solver.model.names import SIDES, Side, bound_id, split_bound
from solver.model.numbers import Limit
from solver.network.model import Arc
from solver.pacing import paced
from solver.state import State
from solver.text import counted
from xflowgui.document.commands import Restate
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.reading_aside import read_or_tell
from xflowgui.document.selection import Role
from xflowgui.features.draw.arc_model import KEYS, ArcModel
from xflowgui.features.draw.editor import Editor
from xflowgui.features.draw.sheet import is_typing, sheet
from xflowgui.kit.widgets import button, column, label, row

_Standard = QKeySequence.StandardKey
_ONE_COLUMN = re.compile(r"(?:[^\S\t]|[-+\d.,'’e∞]|inf)+", re.IGNORECASE)
_ROLES: dict[str, Role] = {"cost": "cost", "flow": "flow"}
_STATED = (*SIDES, "cost")


class ArcTable(QFrame):
    """The table of arcs with its filter. It holds no rows while it is hidden."""

    def __init__(self, inquiry: Inquiry, editor: Editor) -> None:
        super().__init__()
        self._inquiry, self._document, self._editor = inquiry, inquiry.document, editor
        self._scrolled = self._column = 0
        self._cell = -1, -1  # the current one, before a change of structure
        self.setProperty("role", "panel")
        self.model = ArcModel(inquiry)
        self.view = sheet(self.model, "Arcs", self._document.noted.emit)
        self.view.installEventFilter(self)
        self.filter = QLineEdit(placeholderText="Filter: a name, or from -> to")
        self.filter.setAccessibleName("Filter the arcs")
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(230)
        self.count = label(role="muted", wrap=False)
        column(self, self._bar(), self.view, margins=(10, 0, 4, 0))
        self._connect(inquiry)

    def selected(self) -> list[Arc]:
        """The selected arcs, read from the ranges, since asking for each row is slow."""
        arcs, is_chosen = self.model.arcs, bytearray(len(self.model.arcs))
        for part in self.view.selectionModel().selection().toList():
            is_chosen[part.top() : part.bottom() + 1] = b"\1" * part.height()
        return list(compress(arcs, is_chosen))

    def copy(self) -> None:
        """The selected rows, or all; pasting them back restates the same arcs."""
        if (lookup := self.model.lookup) is None:
            return
        if self.model.is_loading:
            self._document.noted.emit("The rows are still being listed, so nothing was copied.")
            return
        names, arcs = lookup.names, self.selected() or self.model.arcs

        def read(state: State) -> str:
            heads = ("from", "to", "lower", "upper", "id", "cost")[: 6 if state.cost_id else 5]
            rows = (
                (names[a.tail], names[a.head], *state.stated(a.id), a.id, state.unit_cost(a.id))
                for a in paced(arcs)
            )
            return delimited.write([heads, *(each[: len(heads)] for each in rows)], "\t")

        def put(text: str) -> None:
            QGuiApplication.clipboard().setText(text.removeprefix("\ufeff"))
            self.count.setText(f"Copied {counted(len(arcs), 'row')}")

        read_or_tell(self._inquiry, "copy", "copy the rows", read, put)

    def paste(self) -> None:
        """One column of numbers fills bounds or costs from the current cell down; rows are arcs."""
        text, at = QGuiApplication.clipboard().text(), self.view.currentIndex()
        if at.isValid() and KEYS[at.column()] in _STATED and _ONE_COLUMN.fullmatch(text):
            self._edit(self._fill_down, at.row(), KEYS[at.column()], text)
        else:
            self._edit(self._editor.paste, text)

    def delete(self) -> None:
        if arcs := self.selected():
            self._edit(self._editor.delete, (), [arc.id for arc in arcs])

    def showEvent(self, event: QShowEvent) -> None:
        self._load()

    def hideEvent(self, event: QHideEvent) -> None:
        self._unload()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Keys that mean something in a table are kept from the window's actions."""
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        run = self._command(event)
        if event.type() == QEvent.Type.KeyPress:
            if run is not None:
                run()
            return run is not None
        if run or is_typing(event) or event.matches(_Standard.SelectAll):
            event.accept()
            return True
        return False

    def _command(self, event: QKeyEvent) -> Callable[[], None] | None:
        keys = {
            _Standard.Copy: self.copy,
            _Standard.Paste: self.paste,
            _Standard.Delete: self.delete,
        }
        return next((run for key, run in keys.items() if event.matches(key)), None)

    def _bar(self) -> QWidget:
        bar = QWidget()
        links = [
            button(text, run, "link")
            for text, run in (("Copy", self.copy), ("Paste", self.paste), ("Delete", self.delete))
        ]
        tips = "Copy the selected rows", "Paste rows of from, to, least and most", "Delete the rows"
        for link, tip in zip(links, tips, strict=True):
            link.setToolTip(tip)
        layout = row(bar, self.filter, self.count, *links, margins=(2, 2, 8, 6), spacing=12)
        layout.setStretchFactor(self.count, 1)
        return bar

    def _connect(self, inquiry: Inquiry) -> None:
        document = self._document
        document.about_to_reset.connect(self._unload)
        document.reset.connect(self._load)
        document.selection.changed.connect(self._follow)
        for signal in (document.changed, document.refined, inquiry.answered):
            signal.connect(self._repaint)
        self.filter.textChanged.connect(self.model.filter)
        self.model.loaded.connect(self._on_loaded)
        self.model.modelReset.connect(self._on_rows)
        # Queued, since a change of structure resets the model under the cell's editor.
        self.model.typed.connect(self._on_typed, Qt.ConnectionType.QueuedConnection)
        self.view.selectionModel().currentChanged.connect(self._lead)

    def _repaint(self) -> None:
        self.view.viewport().update()

    def _load(self) -> None:
        if self.isVisible() and (network := self._document.network) is not None:
            self.model.load(network)

    def _on_loaded(self) -> None:
        self.view.doItemsLayout()
        if self.view.hasFocus():  # its arc may have another id now, and so be selected no more
            self.view.go_to(*self._cell)
        self.view.verticalScrollBar().setValue(self._scrolled)
        self._follow()

    def _unload(self) -> None:
        if self.model.lookup is not None:
            if not self.model.is_loading:
                self._scrolled = self.view.verticalScrollBar().value()
                self._cell = (now := self.view.currentIndex()).row(), now.column()
            self.model.load(None)

    def _on_rows(self) -> None:
        shown, lookup = len(self.model.arcs), self.model.lookup
        total = len(lookup.network.arcs) if lookup else 0
        text = f"{shown:,} of " * (shown != total) + counted(total, "arc")
        self.count.setText(f"Listing {counted(total, 'arc')}…" if self.model.is_loading else text)

    def _lead(self, index: QModelIndex) -> None:
        if index.isValid() and not self.view.is_following:
            self._column, arc = index.column(), self.model.arcs[index.row()]
            side: Side = "lower" if KEYS[index.column()] == "lower" else "upper"
            role = _ROLES.get(KEYS[index.column()], "bound")
            self._document.selection.select(bound_id(arc.id, side), role=role)

    def _follow(self) -> None:
        """The canvas's selection. A cell in the same row stays, unless it is the other bound."""
        bound, now = self._document.selection.bound, self.view.currentIndex()
        arc, side = split_bound(bound) if bound else (None, "")
        here = self.view.selectionModel().isSelected(now) and self.model.arcs[now.row()].id == arc
        role = self._document.selection.role
        side = role if role in _ROLES else side
        if here and KEYS[now.column()] not in {*SIDES, *_ROLES} - {side}:
            return
        place = self.model.row_of(arc) if arc else None
        typing = self.view.hasFocus() and KEYS[self._column] not in (*SIDES, *_ROLES)
        if place is not None:
            self.view.go_to(place, self._column if typing else KEYS.index(side))
        elif self.view.hasFocus():  # without a current cell, typing would go on in the first
            self.view.clearSelection()
        else:
            self.view.selectionModel().clear()

    def _on_typed(self, arc: str, key: str, text: str) -> None:
        if key in _STATED:
            self._edit(self._restate, key, {arc: text})
        elif key == "id":
            self._edit(self._editor.rename_arc, arc, text)
        else:
            self._edit(self._editor.move_end, arc, key, text)

    def _edit(self, edit: Callable[..., object], *arguments: object) -> None:
        if self._editor.able:
            self._editor.guarded(edit, *arguments)
        else:
            self._document.noted.emit("This is a recorded state, so it cannot be edited.")

    def _fill_down(self, first: int, key: str, text: str) -> None:
        """`2,5` and `1 000` mean what they do in a file."""
        cells, arcs = [tidy(line) for line in text.splitlines()], self.model.arcs[first:]
        if len(cells) > len(arcs):
            rows = counted(len(arcs), "row")
            raise InputError(f"Cannot paste {len(cells):,} numbers into the last {rows}.")
        mark = decimal_mark(cells)
        numbers = [cell and respelled(cell, mark, point_is_usual=False) for cell in cells]
        self._restate(key, {arc.id: n for arc, n in zip(arcs, numbers, strict=False)})

    def _restate(self, key: str, texts: dict[str, str]) -> None:
        numbers = {f"{arc}.{key}": _number(key, text.strip()) for arc, text in texts.items()}
        self._document.do(Restate(numbers, "change a cost" if key == "cost" else "change a bound"))


def _number(key: str, text: str) -> Limit:
    """An empty text lifts a bound, and costs nothing."""
    if key == "cost":
        return checked_cost(text or "0", "The unit cost")
    upper = key == "upper"
    return checked_bound(text or ("inf" if upper else "0"), "The bound", unlimited=upper)
