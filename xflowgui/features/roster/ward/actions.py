"""A ward's page and its actions."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from xflowgui.document.kinds import WARD
from xflowgui.features.export.actions import ExportMenu
from xflowgui.features.roster import issuing
from xflowgui.features.roster.board import Board
from xflowgui.features.roster.ward import changes, words
from xflowgui.features.roster.ward.dialogs import CoverDialog, GridDialog, NamesDialog, open_new
from xflowgui.features.roster.ward.page import WardPage
from xflowgui.shell.actions import Action
from xflowgui.shell.page import Guide, Page
from xflowgui.shell.shell import Shell

_FOR_THE_ENGINE = ("solve-options", "compare", "replay-edit")
"""The replayable searches are far too slow for a ward."""


def install(shell: Shell, board: Board) -> list[str]:
    """Gives the ids of the actions that only a ward has."""
    commands = shell.commands
    page = WardPage(board, lambda action: commands[action].trigger())
    overrides: dict[str, Callable[[], object] | None] = {
        **dict.fromkeys(_FOR_THE_ENGINE),
        "solve": partial(_on_grid, page, page.runs.solve),
        "back": partial(_back, page),
        "export-image": partial(issuing.export_picture, shell),
        "copy-explanation": partial(_copy, shell, page),
    }
    guide = Guide(words.INTRO, {"Using it": words.POINTER, "Reading it": words.MARKS})
    shell.add_page(
        WARD, Page(page, lambda: page.hint, guide, ("View", "Explain", "What if"), overrides, True)
    )
    shell.service(ExportMenu).entries[WARD] = issuing.EXPORTS
    groups = [_tabs(page), _solving(page), _planning(shell, page), _cells(page)]
    for group in groups:
        commands.add("Roster", group)
    shell.provide(page.ward)
    page.ward.refused.connect(shell.say)
    page.ward.said.connect(shell.say)
    page.runs.said.connect(shell.say)
    for signal in (page.runs.changed, page.ward.selected):
        signal.connect(commands.refresh)
    page.tabs.stack.currentChanged.connect(shell.refresh_hint)
    return [action.id for group in groups for action in group]


def _when(page: WardPage, test: Callable[[], object] = lambda: True) -> Callable[[], bool]:
    return lambda: page.ward.month is not None and bool(test())


def _on_grid(page: WardPage, run: Callable[[], object]) -> None:
    page.tabs.turn_to(page.overview)
    run()


def _back(page: WardPage) -> None:
    if page.runs.questions.reply is not None:
        page.runs.questions.close()
    else:
        page.ward.select(())


def _copy(shell: Shell, page: WardPage) -> None:
    QGuiApplication.clipboard().setText(page.panel.as_text())
    shell.say("Copied the explanation.")


def _tabs(page: WardPage) -> list[Action]:
    def tab(name: str, text: str, key: str, widget: QWidget) -> Action:
        return Action(name, text, partial(page.tabs.turn_to, widget), (key,), enabled=_when(page))

    ward = page.ward
    return [
        tab("ward-grid", "&Roster", "Ctrl+1", page.overview),
        tab("ward-people", "&People", "Ctrl+2", page.staff),
        tab("ward-rules", "R&ules", "Ctrl+3", page.rules),
        tab("ward-shifts", "Shifts and &dates", "Ctrl+4", page.setup),
        Action(
            "week-before",
            "Show the week &before",
            lambda: ward.show_week_before(not ward.shows_week_before),
            tip="What was worked just before the start, which the rules look back at",
            enabled=_when(page),
            checked=lambda: ward.shows_week_before,
        ),
    ]


def _solving(page: WardPage) -> list[Action]:
    ward, runs = page.ward, page.runs
    return [
        Action(
            "improve",
            "&Improve",
            runs.improve,
            ("Ctrl+F5",),
            "Look for a cheaper roster; any cell that is not locked may move",
            enabled=_when(page, lambda: runs.can_improve),
        ),
        Action("stop", "&Stop", runs.stop, ("Ctrl+.",), enabled=_when(page, lambda: runs.run)),
        Action(
            "ward-next-moved",
            "Next cell that &moved",
            page.grid.select_next_moved,
            ("Ctrl+J",),
            enabled=_when(page, lambda: page.grid.marks.moved),
        ),
        Action(
            "afresh",
            "&Empty the roster",
            ward.start_afresh,
            tip="Keep the rules, leave, wishes and locks, so that Solve starts afresh",
            enabled=_when(page, lambda: ward.document.filled),
        ),
    ]


def _planning(shell: Shell, page: WardPage) -> list[Action]:
    ward = page.ward

    def form(kind: Callable[..., CoverDialog | GridDialog | NamesDialog]) -> Callable[[], None]:
        return lambda: kind(shell.window, ward).open()

    def following() -> None:
        if ward.month is not None:
            open_new(shell, changes.following(ward.month.roster))

    return [
        Action("cover", "Set the &cover…", form(CoverDialog), enabled=_when(page)),
        Action("ward-rule", "&Add a rule…", page.rules.add_rule, enabled=_when(page)),
        Action("paste-names", "Paste &names…", form(NamesDialog), enabled=_when(page)),
        Action(
            "read-grid",
            "Paste or open a &grid…",
            form(GridDialog),
            tip="Names by dates, as requests or as a roster to check",
            enabled=_when(page),
        ),
        Action(
            "following",
            "Start the &following roster",
            following,
            tip="The same people and standing rules, looking back at this roster's last week",
            enabled=_when(page, lambda: ward.month and ward.month.roster.start),
        ),
    ]


def _cells(page: WardPage) -> list[Action]:
    ward = page.ward

    def switch_leave() -> None:
        on_leave = {entry[:2] for entry in ward.month.roster.leave} if ward.month else set()
        (ward.withdraw_leave if on_leave.issuperset(ward.cells()) else ward.grant_leave)()

    def switch_lock() -> None:
        month = ward.month
        is_locked = month is not None and not month.locked.isdisjoint(ward.selection)
        (ward.unlock if is_locked else ward.lock)()

    selected = _when(page, ward.cells)
    return [
        Action("leave", "Grant or withdraw &leave", switch_leave, ("Ctrl+L",), enabled=selected),
        Action("lock", "Loc&k or unlock", switch_lock, ("Ctrl+K",), enabled=selected),
        Action(
            "lock-past",
            "Lock everything up to &here",
            lambda: ward.lock_until(ward.days[-1]),
            ("Ctrl+Shift+K",),
            enabled=_when(page, lambda: ward.days and ward.document.filled),
        ),
    ]
