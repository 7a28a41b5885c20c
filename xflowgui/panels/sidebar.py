"""The left panel: decisions, rules and stated bounds, and whatever sections features add."""

from PySide6.QtWidgets import QFrame, QWidget

from xflowgui.document.document import Document
from xflowgui.panels.premises import FilteredList, ShortList
from xflowgui.widgets import column, label


class Sidebar(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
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
        self.add_section(
            "Decisions", self.decisions, "Limits that you try out on top of the problem"
        )
        self._rules = self.add_section("Rules", self.rules, "Conditions that tie amounts together")
        self.rules.list.premises.modelReset.connect(self._show_rules)
        self._show_rules()

    def add_section(self, title: str, widget: QWidget, tip: str = "") -> QWidget:
        """Above the stated bounds. Hide the result to hide the section with its title."""
        section = _section(title, widget, tip)
        self._layout.insertWidget(self._layout.count() - 1, section)
        return section

    def _show_rules(self) -> None:
        self._rules.setVisible(self.rules.list.premises.total > 0)


def _section(title: str, widget: QWidget, tip: str) -> QWidget:
    heading, section = label(title.upper(), "heading"), QWidget()
    heading.setContentsMargins(13, 12, 0, 6)
    heading.setToolTip(tip)
    column(section, heading, widget)
    return section
