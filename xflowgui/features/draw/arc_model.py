"""The arcs as a table. It sorts and filters by itself, and reads only the cells in sight."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import attrgetter, indexOf
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from solver.model.names import SIDES
from solver.model.numbers import Limit, plain, pretty
from solver.network.model import Arc
from solver.pacing import paced_sort
from solver.problems import Network
from solver.state import State
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.lookup import Lookup, natural, own_name
from xflowgui.features.draw.sheet_model import SheetModel, Source
from xflowgui.kit.colors import current
from xflowgui.kit.models import Index
from xflowgui.kit.text import tooltip

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_READABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READABLE | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Column(NamedTuple):
    key: str
    title: str
    tip: str


COLUMNS = (
    Column("tail", "From", "Type another node's name to reconnect the arc"),
    Column("head", "To", "Type another node's name to reconnect the arc"),
    Column("lower", "Least", "The stated lower bound"),
    Column("upper", "Most", "The stated upper bound; empty for no limit"),
    Column("cost", "Unit cost", "What each unit costs; empty for nothing"),
    Column("flow", "In the plan", "What the plan puts on it"),
    Column("range", "Can carry", "The range that follows from the whole network"),
    Column("id", "Name", "An arc needs no name of its own"),
)
KEYS = [column.key for column in COLUMNS]
_NUMERIC = ("lower", "upper", "range")
_RESULTS = ("flow", "range")
_ALIGNED = dict.fromkeys((*SIDES, "cost", "flow"), _RIGHT) | {"range": Qt.AlignmentFlag.AlignCenter}


class ArcModel(SheetModel):
    typed = Signal(str, str, str)
    """An arc, a column's key, and the text for it."""

    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(inquiry)
        self.lookup: Lookup | None = None

    @property
    def arcs(self) -> list[Arc]:
        return self.rows

    def load(self, network: Network | None) -> None:
        lookup = self.lookup = Lookup(network) if network else None
        self._load(
            Source([*lookup.network.arcs], partial(_key, lookup), lookup.arcs) if lookup else None
        )

    def row_of(self, arc: str | None) -> int | None:
        with suppress(ValueError):
            return indexOf(map(attrgetter("id"), self.arcs), arc)
        return None

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        fixed = KEYS[index.column()] in _RESULTS or not self._document.editable
        return _READABLE if fixed else _EDITABLE

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        key, title, tip = COLUMNS[section]
        answers: dict[int, object] = {
            _Role.DisplayRole: title,
            _Role.ToolTipRole: tip,
            _Role.TextAlignmentRole: _ALIGNED.get(key, _LEFT),
        }
        return answers.get(role)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        arc, key = self.arcs[index.row()], KEYS[index.column()]
        match role:
            case _Role.DisplayRole:
                return " ".join(self._text(arc, key, _shown).split())
            case _Role.EditRole:
                return self._text(arc, key, lambda n: "" if n == math.inf else plain(n))
            case _Role.ToolTipRole if len(text := self._text(arc, key, _shown)) > 14:
                return tooltip(text)
            case _Role.TextAlignmentRole:
                return _ALIGNED.get(key, _LEFT)
            case _Role.ForegroundRole if key in _RESULTS:
                return QColor(current().derived)
            case _Role.BackgroundRole if f"{arc.id}.{key}" in self._inquiry.highlight.premises:
                conflict = self._inquiry.highlight.conflict
                return QColor(current().conflict_soft if conflict else current().lit_soft)
            case _Role.FontRole if key in _NUMERIC:
                return self._font(arc, key)
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if not index.isValid() or not self._is_news(index, value):
            return False
        self.typed.emit(self.arcs[index.row()].id, KEYS[index.column()], str(value))
        return True

    def _text(self, arc: Arc, key: str, write: Callable[[Limit], str]) -> str:
        state = self._document.state
        if key == "range":
            return " to ".join(dict.fromkeys(map(write, state.bounds(arc.id))))
        if key == "cost":
            return write(cost) if (cost := state.unit_cost(arc.id)) else ""
        if key == "flow":
            return "" if (plan := state.plan()) is None else write(plan.flow(arc.id))
        if key in _NUMERIC:
            return write(state.premise(f"{arc.id}.{key}").value or 0)
        assert self.lookup is not None
        return own_name(arc) if key == "id" else self.lookup.names[getattr(arc, key)]

    def _font(self, arc: Arc, key: str) -> QFont:
        """As on the canvas; the view fills in what is not set here."""
        font, bound = QFont(), f"{arc.id}.{key}"
        font.setItalic(key == "range")
        font.setBold(bound in self._inquiry.highlight.premises)
        font.setStrikeOut(key != "range" and self._document.state.premise(bound).retracted)
        return font


def _key(lookup: Lookup, state: State, column: int) -> Callable[[Arc], Any]:
    key = KEYS[column]
    if key == "range":
        return lambda arc: state.bounds(arc.id)[::-1]
    if key == "cost":
        return lambda arc: state.unit_cost(arc.id)
    if key == "flow":
        plan = state.plan()
        return lambda arc: plan.flow(arc.id) if plan else 0
    if key in _NUMERIC:
        return lambda arc: state.stated(arc.id)[key == "upper"]
    if key == "id":
        return lambda arc: natural(name) if (name := own_name(arc)) else []
    nodes = paced_sort(lookup.names, lambda node: natural(lookup.names[node]))
    rank = {node: place for place, node in enumerate(nodes)}
    return lambda arc: rank[getattr(arc, key)]


def _shown(number: Limit) -> str:
    return "∞" if number == math.inf else pretty(number)
