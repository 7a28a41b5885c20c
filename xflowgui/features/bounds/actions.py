"""Undo and redo; typing, retracting and deciding on the selected bound."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from solver.model.common import checked_bound, checked_cost, checked_number, checked_signed
from solver.model.names import VALUE, Side, bound_id, split_bound, unit_cost_id
from solver.model.numbers import Limit, plain
from solver.text import headed
from xflowgui.canvas.scene import Hit
from xflowgui.canvas.view import NetworkView
from xflowgui.document import edits
from xflowgui.document.answer import says_nothing
from xflowgui.document.bounds import RELATION, bound_value
from xflowgui.document.commands import Decide, Switch
from xflowgui.document.quantities import parse_range, split_cost
from xflowgui.document.selection import WhyNot
from xflowgui.features.bounds.sections import PremiseSections
from xflowgui.kit.icons import icon
from xflowgui.kit.prompt import Prompt
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

_DECISIONS: tuple[tuple[Side | None, str, str], ...] = (
    ("lower", "at &least", ">"),
    ("upper", "at &most", "<"),
    (None, "e&xactly", "="),
)


def install(shell: Shell) -> None:
    document = shell.document
    PremiseSections(shell)
    shell.commands.add("Edit", _history(shell))
    selected = shell.when_editable(lambda: shell.document.selection.bound and shell.visible_canvas)
    shell.commands.add(
        "Edit",
        [
            Action(
                "type",
                "&Type a number…",
                partial(type_number, shell),
                ("F2", "T"),
                enabled=selected,
            ),
            Action(
                "lower-bound",
                "Set its l&ower bound…",
                partial(_type_lower_bound, shell),
                enabled=shell.when_editable(partial(_has_unit_cost, shell)),
            ),
            Action(
                "unit-cost",
                "Set its unit &cost…",
                partial(type_cost, shell),
                ("$",),
                enabled=shell.when_editable(partial(_has_unit_cost, shell)),
            ),
            Action(
                "budget",
                "Set a &budget…",
                partial(_type_budget, shell),
                enabled=shell.when_editable(lambda: shell.has_network() and document.state.cost_id),
            ),
            Action(
                "retract",
                "Retract or re&store",
                partial(_switch, shell),
                ("R",),
                "Switch the selected bound off, or on again",
                enabled=shell.when_editable(partial(_is_premise, shell)),
            ),
        ],
    )
    shell.commands.add(
        "Edit",
        [
            Action(
                f"decide-{side or 'exactly'}",
                f"Decide {words}…",
                partial(decide, shell, side),
                (key,),
                enabled=selected,
            )
            for side, words, key in _DECISIONS
        ],
    )
    shell.tools.double_clicks.append(partial(_on_double_click, shell))
    shell.tools.typed.append(lambda digit: type_number(shell, first=digit))
    shell.tools.menus.append(partial(_fill_menu, shell))


def type_number(shell: Shell, held: bool = False, first: str = "") -> None:
    """Ask for the selected number. `first` is what has been typed of it already."""
    document, bound, role = (
        shell.document,
        shell.document.selection.bound,
        shell.document.selection.role,
    )
    if bound is None or not document.editable:
        return
    if role == "flow":
        _ask_what_if(shell, bound, first)
    elif role == "cost":
        type_cost(shell, first)
    else:
        _type_bound(shell, bound, edits.handle(document.state, bound, held=held, role=role), first)


def _type_bound(shell: Shell, bound: str, handle: edits.Handle, first: str) -> None:
    document, (variable, side) = shell.document, split_bound(bound)
    is_stated = handle.premise == bound and not handle.both
    liftable = side == "upper" and is_stated

    def accept(text: str) -> None:
        amount, cost = split_cost(text) if shell.has_network() else (text.strip(), None)
        amount = amount or ("inf" if liftable else "0" if is_stated else "")
        if is_stated and variable != document.state.cost_id and (both := parse_range(amount)):
            deed = f"change {document.state.name(variable)}"
            document.do(edits.restate_range(variable, both, cost, deed))
            return
        check = checked_signed if variable == document.state.cost_id else checked_bound
        number = check(amount, "The bound", unlimited=liftable)
        before, command = (
            document.state.premise(handle.premise),
            handle.restate(document.state, number),
        )
        if cost is not None:
            command.numbers = {**command.numbers, unit_cost_id(variable): cost}
        if number != before.value or before.retracted or cost is not None:
            document.do(command)

    words = "exactly" if handle.both else RELATION[side] + " (empty for no limit)" * liftable
    _prompt(shell, bound, words, handle.start, accept, first)


def type_cost(shell: Shell, first: str = "") -> None:
    document, bound = shell.document, shell.document.selection.bound
    if bound is None:
        return
    handle = edits.handle(document.state, bound, role="cost")

    def accept(text: str) -> None:
        if (cost := checked_cost(text.strip() or "0", "The unit cost")) != handle.start:
            document.do(handle.restate(document.state, cost))

    _prompt(shell, bound, "cost of each unit", handle.start, accept, first)


def _type_lower_bound(shell: Shell) -> None:
    if (variable := shell.document.selection.variable) is not None:
        shell.document.selection.select(bound_id(variable, "lower"))
        type_number(shell)


def _type_budget(shell: Shell) -> None:
    if (cost := shell.document.state.cost_id) is not None:
        shell.document.selection.select(bound_id(cost, "upper"))
        type_number(shell)


def _ask_what_if(shell: Shell, bound: str, first: str) -> None:
    document, variable = shell.document, split_bound(bound)[0]

    def accept(text: str) -> None:
        document.selection.ask(WhyNot(variable, checked_number(text, "The amount")))

    _prompt(shell, bound, "what if it were", document.state.flow(variable) or 0, accept, first)


def decide(shell: Shell, side: Side | None) -> None:
    """`side` is None for "exactly"."""
    document, variable = shell.document, shell.document.selection.variable
    if variable is None:
        return
    bound = bound_id(variable, side or "lower")
    flow = None if side else document.state.flow(variable)
    _prompt(
        shell,
        bound,
        f"decide on {RELATION[side] if side else 'exactly'}",
        bound_value(document.state, bound) if flow is None else flow,
        lambda text: document.do(
            Decide(bound if side else variable, checked_number(text, "The decision"))
        ),
    )


def _prompt(
    shell: Shell,
    bound: str,
    words: str,
    start: Limit,
    accept: Callable[[str], object],
    first: str = "",
) -> None:
    canvas, name = shell.visible_canvas, shell.document.state.name(split_bound(bound)[0])
    parent = canvas or shell.window
    at = canvas.anchor(bound, shell.document.selection.role) if canvas else parent.rect().center()
    text = first or ("" if isinstance(start, float) else plain(start))
    prompt = Prompt(parent, at, f"{headed(name)}: {words}", text, accept)
    if first:
        prompt.field.end(False)
    shell.document.about_to_reset.connect(prompt.deleteLater)


def _history(shell: Shell) -> list[Action]:
    document, history, can = shell.document, shell.document.history, shell.when_editable
    undo = "Undo", icon("undo"), "Undo", can(lambda: document.is_behind or history.canUndo())
    redo = "Redo", icon("redo"), "Redo", can(lambda: document.is_behind or history.canRedo())
    return [
        Action("undo", "&Undo", document.undo, ("Ctrl+Z",), *undo, subject=history.undoText),
        Action(
            "redo",
            "&Redo",
            document.redo,
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            *redo,
            subject=history.redoText,
        ),
    ]


def _has_unit_cost(shell: Shell) -> bool:
    variable, totals = shell.document.selection.variable, (VALUE, shell.document.state.cost_id)
    return shell.has_network() and variable is not None and variable not in totals


def _is_premise(shell: Shell) -> bool:
    bound = shell.document.selection.bound
    if shell.document.selection.role in ("flow", "cost"):
        return False
    return bound is not None and not says_nothing(shell.document.state.premise(bound))


def _switch(shell: Shell) -> None:
    if (bound := shell.document.selection.bound) is not None:
        shell.document.do(Switch((bound,), on=shell.document.state.premise(bound).retracted))


def _on_double_click(shell: Shell, view: NetworkView, hit: Hit) -> bool:
    if hit.part is None or hit.part.role == "turn" or not shell.document.editable:
        return False
    shell.document.selection.select(hit.part.bound, role=hit.part.role)
    type_number(shell, hit.part.held)
    return True


def _fill_menu(shell: Shell, view: NetworkView, hit: Hit, menu: QMenu) -> None:
    selection = shell.document.selection
    if hit.variable is None:
        return
    if hit.part is not None and hit.part.role != "turn":
        selection.select(hit.part.bound, role=hit.part.role)
    elif hit.variable != selection.variable:
        selection.select(bound_id(hit.variable, "upper"))
    decisions = "decide-lower", "decide-upper", "decide-exactly"
    changes = (
        "type",
        "lower-bound",
        "budget" if hit.variable == shell.document.state.cost_id else "unit-cost",
        "retract",
    )
    for group in (decisions, changes, ("why", "why-flow", "rests-on", "why-not", "sensitivity")):
        menu.addActions([shell.commands[action] for action in group])
        menu.addSeparator()
