"""A linear rule as a form: a name, weighted arcs, and the least and most of their sum."""

from collections.abc import Callable
from itertools import count, islice

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QScrollArea, QWidget

from solver.errors import InputError
from solver.model.linear import LinearRule
from solver.model.numbers import Number, parse_number, plain
from solver.text import counted
from xflowgui.document.document import Document
from xflowgui.features.rules.choices import Choices
from xflowgui.features.rules.edits import put_rule, remove_rule, rules_of
from xflowgui.kit.entry import holds_entries
from xflowgui.kit.fonts import scaled
from xflowgui.kit.form import Form
from xflowgui.kit.widgets import button, column, icon_button, label, row

_TERM_HEIGHT, _TERMS_IN_SIGHT = 34, 7
_MOST_LISTED = 500
"""The rest are found by typing."""
_ROWS_AT_ONCE = 10
"""Each term takes a row of widgets, and a rule may name every arc."""
_STEPPING = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown
_ADVICE = (
    "Arcs that share a capacity: weights of 1, and a most.\n"
    "Two equal flows: weights of 1 and −1, with least and most both 0."
)


class _ArcBox(QComboBox):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """An arrow key must not swap a half-typed name for an unrelated arc."""
        is_typed = self.currentText() not in ("", self.itemText(self.currentIndex()))
        if is_typed and event.key() in _STEPPING and (completer := self.completer()):
            completer.complete()
        else:
            super().keyPressEvent(event)


class Term(QWidget):
    def __init__(
        self, names: QStringListModel, suggested: QStringListModel, remove: Callable[["Term"], None]
    ) -> None:
        super().__init__()
        self.setFixedHeight(scaled(_TERM_HEIGHT))
        self.weight = QLineEdit("1", alignment=Qt.AlignmentFlag.AlignRight)
        self.weight.setFixedWidth(scaled(56))
        self.weight.setAccessibleName("Weight")
        self.weight.setToolTip("How many times the arc counts, such as 2, 0.5 or -1")
        self.arc = _ArcBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.arc.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.arc.setModel(names)
        self.arc.setAccessibleName("Arc")
        self.arc.setCompleter(QCompleter(suggested, self))
        if (completer := self.arc.completer()) and (field := self.arc.lineEdit()):
            completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
            if popup := completer.popup():
                popup.setStyleSheet("border: 1px solid palette(placeholder-text)")
            field.setPlaceholderText("Choose an arc, or type part of its name")
        self.drop = icon_button("close", "Take this arc out", lambda: remove(self))
        parts = self.weight, label("×", wrap=False), self.arc, self.drop
        row(self, *parts, spacing=7).setStretchFactor(self.arc, 1)


class RuleDialog(Form):
    def __init__(
        self, parent: QWidget, document: Document, choices: Choices, name: str | None
    ) -> None:
        """For the rule of that name, or for a new one that starts with the selected arc."""
        words = ("Add a rule", "Add") if name is None else ("Edit the rule", "Apply")
        super().__init__(parent, *words, lambda: put_rule(document, self._rule(), self._old))
        self._document = document
        self._others = {rule.id: rule for rule in rules_of(document).rules}
        self._old = None if name is None else self._others.pop(name)
        rule, self._choices = self._old or self._draft(choices), choices
        self._listed = list(islice(choices.names, _MOST_LISTED))
        self._folded = dict(rule.terms)  # the terms that have no row yet
        self._model = QStringListModel([choices.names[each] for each in self._listed], self)
        self._suggested = QStringListModel(self)
        self.terms: list[Term] = []
        self._arrange()
        self._fill(rule)
        holds_entries(self)
        document.about_to_reset.connect(self.reject)

    def add_term(self, variable: str | None = None, weight: Number = 1) -> None:
        if variable and variable not in self._listed:
            self._model.insertRow(last := len(self._listed))
            self._model.setData(self._model.index(last), self._choices.names[variable])
            self._listed.append(variable)
        term = Term(self._model, self._suggested, self._remove_term)
        if typed := term.arc.lineEdit():
            typed.textEdited.connect(self._suggest)
        term.weight.setText(plain(weight))
        term.arc.setCurrentIndex(self._listed.index(variable) if variable else -1)
        before: QWidget = self.terms[-1].drop if self.terms else self.name
        self.terms.append(term)
        self._rows.addWidget(term)
        for field in (term.weight, term.arc, term.drop):
            self.setTabOrder(before, field)
            before = field
        self._fit_terms()
        term.arc.setFocus()

    def _arrange(self) -> None:
        self.name = QLineEdit()
        self.least, self.most = (QLineEdit(placeholderText="no limit") for _ in range(2))
        self._scroll, terms = QScrollArea(widgetResizable=True), QWidget()
        self._rows = column(terms)
        self._scroll.setWidget(terms)
        bar = self._scroll.verticalScrollBar()
        bar.rangeChanged.connect(lambda _, most: bar.setValue(most))
        self.fields.addRow("&Name", self.name)
        self.fields.addRow("The sum of", self._scroll)
        self.unfold = button("", self._show_more, "link")
        self.fields.addRow("", self.unfold)
        self.fields.addRow("", button("Add an arc", self.add_term, "link"))
        self.fields.addRow("is at &least", self.least)
        self.fields.addRow("and at &most", self.most)
        self.fields.addRow(label(_ADVICE, "note"))
        if self._old is not None:
            self.buttons.insertWidget(0, button("Remove the rule", self._remove))

    def _draft(self, choices: Choices) -> LinearRule:
        name = next(name for n in count(1) if (name := f"rule {n}") not in self._others)
        selected = self._document.selection.variable
        return LinearRule(name, {selected: 1} if selected and selected in choices.names else {})

    def _fill(self, rule: LinearRule) -> None:
        self.name.setText(rule.id)
        for field, side in ((self.least, rule.lower), (self.most, rule.upper)):
            field.setText("" if side is None else plain(side))
        self._show_more()
        while len(self.terms) < (1 if self._old else 2):
            self.add_term()
        self.name.setFocus()
        self.name.selectAll()

    def _show_more(self) -> None:
        rows = _ROWS_AT_ONCE // 3 if self._document.heavy else _ROWS_AT_ONCE
        for variable in list(islice(self._folded, rows)):
            self.add_term(variable, self._folded.pop(variable))
        self.unfold.setText(f"and {counted(len(self._folded), 'more arc')}…")
        self.fields.setRowVisible(self.unfold, bool(self._folded))

    def _remove_term(self, term: Term) -> None:
        self.terms.remove(term)
        term.hide()
        term.deleteLater()
        self._fit_terms()

    def _fit_terms(self) -> None:
        self._scroll.setFixedHeight(scaled(_TERM_HEIGHT) * min(len(self.terms), _TERMS_IN_SIGHT))

    def _remove(self) -> None:
        assert self._old is not None
        remove_rule(self._document, self._old.id)
        self.reject()

    def _rule(self) -> LinearRule:
        name = self.name.text().strip()
        if not name:
            raise InputError("Give the rule a name.")
        if name in self._others:
            raise InputError(f"There is already a rule called “{name}”.")
        terms, lower, upper = self._terms(), _side(self.least), _side(self.most)
        if lower is None and upper is None:
            raise InputError("Give the sum a least, a most, or both.")
        if lower is not None and upper is not None and lower > upper:
            raise InputError(f"The least, {plain(lower)}, is above the most, {plain(upper)}.")
        return LinearRule(name, terms, lower, upper)

    def _terms(self) -> dict[str, Number]:
        terms: dict[str, Number] = {}
        for term in self.terms:
            if text := term.arc.currentText():
                variable, weight = self._variable(term.arc), parse_number(term.weight.text())
                if isinstance(weight, float) or not weight:
                    raise InputError(f"The weight of {text} must be a number other than 0.")
                if variable in terms or variable in self._folded:
                    raise InputError(f"{text} is there twice. Give it a weight instead.")
                terms[variable] = weight
        if not (terms or self._folded):
            raise InputError("Choose at least one arc.")
        return terms | self._folded

    def _variable(self, box: QComboBox) -> str:
        text, chosen = box.currentText(), box.currentIndex()
        if chosen >= 0 and box.itemText(chosen) == text:  # spares a search
            return self._listed[chosen]
        return self._choices.called(text)

    def _suggest(self, text: str) -> None:
        fitting = self._choices.fitting(text, _MOST_LISTED)
        self._suggested.setStringList([self._choices.names[each] for each in fitting])


def _side(field: QLineEdit) -> Number | None:
    number = parse_number(field.text()) if field.text().strip() else None
    if isinstance(number, float):
        raise InputError("Leave a side empty to give it no limit.")
    return number
