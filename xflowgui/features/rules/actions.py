"""The left panel's list of rules, and the ways to add, edit and remove a network's rule."""

from functools import partial

from PySide6.QtWidgets import QWidget

from xflowgui.features.bounds.premises import ShortList
from xflowgui.features.rules.choices import Choices
from xflowgui.features.rules.dialog import RuleDialog
from xflowgui.features.rules.edits import remove_rule, rules_of
from xflowgui.kit.steps import Later
from xflowgui.kit.widgets import button, column
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

_JOB = "rule form"
_TIP = "Tie arcs together: a shared capacity, equal flows, or any weighted sum"


def install(shell: Shell) -> None:
    section, can_add = RuleSection(shell), shell.when_editable(shell.has_network)
    add = Action("add-rule", "A&dd a rule…", section.edit, (), _TIP, enabled=can_add)
    shell.commands.add("Edit", [add])
    shell.tools.menus.append(
        lambda view, hit, menu: menu.addActions(
            [shell.commands["add-rule"]] if hit.variable and can_add() else []
        )
    )


class RuleSection(QWidget):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.rules = ShortList(shell.document, "rule")
        self.new_rule, self._adding = button("Add a rule…", self.edit, "link"), QWidget()
        self.new_rule.setToolTip(_TIP)
        column(self._adding, self.new_rule, margins=(10, 0, 0, 0))
        column(self, self.rules, self._adding)
        self._section = shell.add_section("Rules", self, "Conditions that tie amounts together")
        self.rules.list.edit_asked.connect(self.edit)
        self.rules.list.removal_asked.connect(partial(remove_rule, shell.document))
        self.rules.list.premises.modelReset.connect(self._refresh)
        for signal in (shell.document.edited, shell.document.about_to_reset):
            signal.connect(partial(shell.document.jobs.drop, _JOB))
        self._refresh()

    def edit(self, name: str | None = None) -> None:
        """Open the form for the rule of that name, or for a new one, after earlier edits."""
        self._shell.document.in_turn(partial(self._open_form, name), needs_session=False)

    def _open_form(self, name: str | None) -> None:
        document, state = self._shell.document, self._shell.document.state
        if name is not None and all(rule.id != name for rule in rules_of(document).rules):
            document.noted.emit(f"An earlier edit renamed or deleted the rule “{name}”.")
            return

        def show(choices: Choices) -> None:
            dialog = RuleDialog(self._shell.window, document, choices, name)
            if document.heavy:  # to build it and to show it are a turn each
                Later(dialog).do(dialog.open)
            else:
                dialog.open()

        document.offload(_JOB, "Listing the arcs", lambda _: Choices(state), show)

    def _refresh(self) -> None:
        can_add = self._shell.document.editable and self._shell.has_network()
        self._adding.setVisible(can_add)
        self._section.setVisible(can_add or self.rules.list.premises.total > 0)
