"""The nodes as a table: what each may supply, take and pass on, and what it does in the plan."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from solver.model.names import SIDES, bound_id
from solver.model.numbers import Limit, pretty
from solver.model.variables import SiteKind
from solver.network.model import Network
from solver.state import State
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.lookup import folded, natural
from xflowgui.document.quantities import quantity_text, stated_quantity
from xflowgui.features.draw.arc_model import Column
from xflowgui.features.draw.sheet_model import SheetModel, Source
from xflowgui.geometry.graph import Graph
from xflowgui.kit.colors import current
from xflowgui.kit.models import Index
from xflowgui.kit.text import one_line

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_HOW = "Type 200, up to 400, at least 50 or 50 to 80; add “at 2” for a unit cost"
COLUMNS = (
    Column("name", "Site", "The node's name"),
    Column("supply", "Supply", _HOW),
    Column("supply", "Supplied", "In the plan"),
    Column("demand", "Demand", _HOW),
    Column("demand", "Delivered", "In the plan"),
    Column("through", "Throughput", _HOW),
    Column("through", "Handled", "In the plan"),
)
_NOTHING = Graph({}, (), "", "")
KINDS: dict[int, SiteKind] = {1: "supply", 3: "demand", 5: "through"}
"""The columns that can be typed in. Each has its amount in the plan to its right."""


class SiteModel(SheetModel):
    typed = Signal(str, str, str)
    """A node, a kind of quantity, and the text for it."""

    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(inquiry)
        self._graph = _NOTHING

    @property
    def nodes(self) -> list[str]:
        return self.rows

    def load(self, network: Network | None) -> None:
        graph = self._graph = (self._document.graph or Graph.of(network)) if network else _NOTHING
        source = Source([*graph.names], partial(_key, graph), partial(_matching, graph))
        self._load(source if network else None)

    def variable(self, node: str, column: int) -> str | None:
        return _variable(self._graph, node, column)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.column() in KINDS and self._document.editable
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag(0))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        answers: dict[int, object] = {}
        if orientation == Qt.Orientation.Horizontal:
            _, title, tip = COLUMNS[section]
            aligned = _aligned(section)
            answers = {
                _Role.DisplayRole: title,
                _Role.ToolTipRole: tip,
                _Role.TextAlignmentRole: aligned,
            }
        return answers.get(role)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        node, column = self.nodes[index.row()], index.column()
        variable, lights = self.variable(node, column), self._inquiry.highlight
        match role:
            case _Role.DisplayRole | _Role.EditRole:
                return self._text(node, column)
            case _Role.TextAlignmentRole:
                return _aligned(column)
            case _Role.ForegroundRole if variable and column not in KINDS:
                return QColor(current().conflict if self._missed(variable) else current().derived)
            case _Role.BackgroundRole if variable and column in KINDS:
                if any(bound_id(variable, side) in lights.premises for side in SIDES):
                    return QColor(
                        current().conflict_soft if lights.conflict else current().lit_soft
                    )
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if index.column() not in KINDS or not self._is_news(index, value):
            return False
        self.typed.emit(self.nodes[index.row()], KINDS[index.column()], str(value))
        return True

    def _text(self, node: str, column: int) -> str:
        state, variable = self._document.state, self.variable(node, column)
        if variable is None:
            return "" if column else one_line(self._graph.names[node])
        if column in KINDS:
            return quantity_text(stated_quantity(state, variable), KINDS[column])
        plan = state.plan()
        return "" if plan is None else pretty(plan.flow(variable)) + self._missed(variable)

    def _missed(self, variable: str) -> str:
        plan = self._document.state.plan()
        for amounts, words in ((plan.short, "short"), (plan.surplus, "left")) if plan else ():
            if variable in amounts:
                return f", {pretty(amounts[variable])} {words}"
        return ""


def _variable(graph: Graph, node: str, column: int) -> str | None:
    sites = graph.sites_at.get(node, ())
    return next((name for name in sites if graph.sites[name].kind == COLUMNS[column].key), None)


def _matching(graph: Graph, query: str, nodes: list[str]) -> list[str]:
    wanted = folded(query)
    return [node for node in nodes if wanted in folded(graph.names[node])]


def _key(graph: Graph, state: State, column: int) -> Callable[[str], Any]:
    plan = state.plan()

    def amount(node: str) -> Limit:
        if (variable := _variable(graph, node, column)) is None:
            return -1
        if column in KINDS:
            return state.stated(variable)[1]
        return -1 if plan is None else plan.flow(variable)

    return amount if column else lambda node: natural(graph.names[node])


def _aligned(column: int) -> Qt.AlignmentFlag:
    across = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
    return across | Qt.AlignmentFlag.AlignVCenter
