"""The left panel: decisions, rules and stated bounds, and whatever sections features add."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from solver.model import Network
from xflowgui.document.document import Document
from xflowgui.panels.premises import FilteredList, ShortList
from xflowgui.widgets import button, column, label


class Sidebar(QFrame):
    new_rule_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("role", "panel")
        self.setMinimumWidth(170)
        self._layout = column(self, margins=(0, 2, 0, 0))
        hint = "None yet. Right-click to try one out."
        self.decisions = ShortList(document, "decision", hint)
        self.rules = ShortList(document, "rule", "")
        self.bounds = FilteredList(document, "bound")
        self._layout.addWidget(
            _section("Stated bounds", self.bounds, "The problem's own limits"), 1
        )
        self._decisions = self.add_section(
            "Decisions", self.decisions, "Limits that you try out on top of the problem"
        )
        self.new_rule = button("Add a rule…", self.new_rule_asked.emit, "link")
        self._adding, rules = QWidget(), QWidget()
        column(self._adding, self.new_rule, margins=(10, 0, 0, 0))
        column(rules, self.rules, self._adding)
        self._rules = self.add_section("Rules", rules, "Conditions that tie amounts together")
        self.rules.list.premises.modelReset.connect(self._show_sections)
        self.decisions.list.premises.modelReset.connect(self._show_sections)
        self._show_sections()

    def add_section(self, title: str, widget: QWidget, tip: str = "") -> QWidget:
        """Above the stated bounds. Hide the result to hide the section with its title."""
        section = _section(title, widget, tip)
        self._layout.insertWidget(self._layout.count() - 1, section)
        return section

    def _show_sections(self) -> None:
        editable = self._document.editable
        can_add = editable and isinstance(self._document.problem, Network)
        self._adding.setVisible(can_add)
        self._rules.setVisible(can_add or self.rules.list.premises.total > 0)
        self._decisions.setVisible(editable or self.decisions.list.premises.total > 0)


def _section(title: str, widget: QWidget, tip: str) -> QWidget:
    heading, section = label(title.upper(), "heading"), QWidget()
    heading.setContentsMargins(13, 12, 0, 6)
    heading.setToolTip(tip)
    column(section, heading, widget)
    return section
