"""What a user does to a huge network, for the stalls benchmark."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar
from unittest.mock import patch

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication, QDialog

from solver.model.linear import LinearRule
from solver.model.names import VALUE, split_bound
from xflowgui.document.commands import Decide, Restate, Switch
from xflowgui.document.selection import WhyFlow, WhyNot
from xflowgui.features.draw.arc_table import ArcTable
from xflowgui.features.draw.finder import Finder
from xflowgui.features.draw.site_table import SiteTable
from xflowgui.features.explain.why import WhyPanel
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.features.files.files import Files
from xflowgui.features.files.recovery import Recovery
from xflowgui.features.replay.player import Player
from xflowgui.features.rules.actions import RuleSection
from xflowgui.features.rules.edits import put_rule, rules_of
from xflowgui.kit.prompt import Prompt
from xflowgui.shell.shell import Shell

T = TypeVar("T", bound=QObject)
Run = Callable[[], object]

_PATIENCE = 4


class Step(NamedTuple):
    run: Run = lambda: None
    seconds: float = math.inf
    """After so long the next step comes, whatever is still being worked out."""


def actions(shell: Shell, path: Path) -> Iterator[tuple[str, Step]]:
    """Each with the title of its row. It is chosen once the one before it is over."""
    yield "Open", Step(partial(shell.service(Files).open, path))
    user = _User(shell)
    for title, steps in {
        "Edit, retract or decide, and undo": user.edit,
        "20 edits, each interrupting the last": user.edit_in_haste,
        "Why, another reason, the shortest": user.ask_why,
        "Why not": user.ask_why_not,
        "Cause a conflict, and undo": user.cause_a_conflict,
        "A first decimal or cost, and undo": user.change_units,
        "Add, rename, reverse or delete, and undo": user.restructure,
        "Add, open or retract a rule, and undo": user.add_a_rule,
        "Other changes of an arc or a node, and undo": user.redraw,
        "Whole network, close up, laid out again": user.look_around,
        "Find by name, walk on, turn the page": user.walk,
        "Sort, filter and copy the tables": user.use_the_tables,
        "Panels and the colour scheme": user.change_the_window,
        "Sensitivity, Compare and What if": user.study,
        "Solve, replay, and continue from there": user.search,
        "Copy or export data or a picture": user.export,
        "Write or print a report": user.report,
        "Save, also behind a queue of edits": user.save,
    }.items():
        yield from ((title, step) for step in steps())


def _hasty(*runs: Run) -> Iterator[Step]:
    return (Step(run, _PATIENCE) for run in runs)


class _User:
    def __init__(self, shell: Shell) -> None:
        self.shell, self.document = shell, shell.document
        self.selection, graph, state = (
            shell.document.selection,
            shell.document.graph,
            shell.document.state,
        )
        assert graph is not None
        lit = map(split_bound, sorted(shell.inquiry.highlight.lit))
        self.arc = next(name for name, side in lit if side == "upper" and name in graph.by_id)
        self.bound, (self.least, self.most) = f"{self.arc}.upper", state.stated(self.arc)
        self.beyond = state.bounds(VALUE)[1] + 5
        self.on_arc = partial(self.selection.select, self.bound)
        self.on_node = partial(self.selection.select, nodes=[graph.ends(self.arc)[0]])
        self.recovery = Recovery(shell)

    def edit(self) -> Iterator[Step]:
        bound, least = self.bound, self.least
        for edit in (Restate({bound: least}), Switch((bound,), on=False), Decide(bound, least)):
            yield from self._undone(self.on_arc, partial(self.document.do, edit))

    def edit_in_haste(self) -> Iterator[Step]:
        for more in range(1, 21):
            yield Step(partial(self.document.do, Restate({self.bound: self.most + more})), 0.15)
        yield Step()

    def ask_why(self) -> Iterator[Step]:
        why = self.shell.service(WhyPanel)
        yield from _hasty(partial(self.selection.ask, WhyFlow(self.arc)), self.selection.clear)
        yield from self._commands("sink-cut", "sink-cut", "minimum", "maximum", "back")
        yield from _hasty(self.on_arc, self._command("rests-on"), self.selection.clear)
        for row in why.derivation.widgets:
            yield from _hasty(row.toggle, row.toggle)
        yield from _hasty(*[why.lines.show_more] * 3, self.shell.commands["next-reason"].trigger)
        yield Step(self.shell.commands["shortest-reason"].trigger)

    def ask_why_not(self) -> Iterator[Step]:
        questions = WhyNot(self.arc, self.least), WhyNot(VALUE, self.beyond)
        yield from _hasty(
            *(partial(self.selection.ask, q) for q in questions), self.selection.clear
        )

    def cause_a_conflict(self) -> Iterator[Step]:
        edit = Restate({"value.lower": self.beyond})
        yield from self._undone(self.on_arc, partial(self.document.do, edit))

    def change_units(self) -> Iterator[Step]:
        cost = "7" if self.document.state.cost_id is None else "7.5"
        for typed in (self._command("type", f"{self.most}.5"), self._command("unit-cost", cost)):
            yield from self._undone(self.on_arc, typed)

    def restructure(self) -> Iterator[Step]:
        yield from self._undone(self.selection.clear, self._command("add-node", "New depot"))
        yield from self._undone(self.on_node, self._command("rename-node", "Depot"))
        yield from self._undone(self.on_arc, self._command("reverse"))
        yield from self._undone(self.on_node, self._command("delete"))

    def redraw(self) -> Iterator[Step]:
        yield from self._undone(self.on_arc, self._command("two-way"))
        yield from self._undone(self.on_node, self._command("connect", "New shop", "30"))
        yield from self._undone(self.on_node, self._command("through", str(10 * self.beyond)))

    def add_a_rule(self) -> Iterator[Step]:
        yield from self._open_and_close(self._command("add-rule"))
        rule = LinearRule("x", {self.arc: 2}, None, self.most)
        yield from self._undone(self.on_arc, partial(put_rule, self.document, rule))
        section = self._child(RuleSection)
        for old in rules_of(self.document).rules:
            yield from self._open_and_close(partial(section.edit, old.id))
            off = Switch((old.premise,), on=False)
            yield from self._undone(self.on_arc, partial(self.document.do, off))

    def look_around(self) -> Iterator[Step]:
        yield from _hasty(self.selection.clear, self._command("focus"), self.on_arc)
        yield from _hasty(partial(self.shell.canvas.view.pan, QPointF(300, 200)))
        more = Restate({self.bound: self.most + 30})
        yield from self._undone(self.on_arc, partial(self.document.do, more))
        yield from self._undone(self._command("fit"), self._command("lay-out"))
        yield from self._commands("zoom-in", "limits", "limits", "select-all", "focus")
        yield Step(self.selection.clear)

    def walk(self) -> Iterator[Step]:
        field = self._child(Finder).field
        yield from _hasty(self._command("find"), partial(field.setText, "1"))
        yield from _hasty(partial(field.setText, self.arc), field.returnPressed.emit, self.on_arc)
        yield from self._commands("to-tail", "next-page", "go-back", "next-bound", "next-page")
        yield Step(self.selection.clear)

    def use_the_tables(self) -> Iterator[Step]:
        arcs, sites = self._child(ArcTable), self._child(SiteTable)
        for name, table in (("site-table", sites), ("arc-table", arcs)):
            yield Step(self._command(name))
            for column in range(table.model.columnCount()):
                yield Step(partial(table.view.sortByColumn, column, Qt.SortOrder.DescendingOrder))
            yield from map(Step, (partial(table.filter.setText, "1"), table.filter.clear))
        yield from map(Step, (arcs.view.selectAll, arcs.copy, arcs.view.clearSelection))
        QApplication.clipboard().clear()
        yield from self._undone(self.on_arc, self._command("reverse"))
        yield Step(self.shell.hide_panels)

    def change_the_window(self) -> Iterator[Step]:
        yield from self._commands("arc-table", "dark", "arc-table", "dark", "premises", "premises")
        yield from _hasty(self._command("help"), self._close_dialogs)

    def study(self) -> Iterator[Step]:
        yield Step(self.on_arc)
        yield Step(self._command("sensitivity"), 15)
        yield from self._commands("sensitivity", "compare")
        yield from _hasty(self.document.jobs.cancel, self._command("what-if"))
        yield from self._undone(self.selection.clear, self._command("pin"))
        yield from self._commands("scenarios", "worth", "glow", "glow")
        yield from _hasty(
            self.shell.hide_panels, self._command("what-if"), self.document.jobs.cancel
        )

    def search(self) -> Iterator[Step]:
        player = self._child(Player)
        yield Step(self._command("solve"))
        yield from _hasty(self.on_arc, self.document.show_own)
        yield Step(self._command("replay"))
        assert player.recording is not None
        steps = player.recording.steps
        yield from _hasty(*(partial(player.seek, step) for step in (1, steps, steps // 2)))
        yield from map(Step, (self._command("save-trace"), self._command("cp-profiler")))
        yield Step(self._command("play"), 2)
        yield from self._undone(player.pause, self._command("continue"))
        yield Step(partial(self.document.do, Restate({self.bound: self.least + 1})), _PATIENCE)
        yield Step(self._command("replay-edit"))
        yield from _hasty(
            partial(player.step, 1), partial(player.step, 10**9), self.document.show_own
        )
        yield Step(self.document.undo)

    def export(self) -> Iterator[Step]:
        yield Step(self.selection.clear)
        yield from self._commands("copy-plan", "export", "copy-explanation", "export-image")
        yield Step(self._command("export-plan"))
        QApplication.clipboard().clear()

    def report(self) -> Iterator[Step]:
        yield Step(self._command("report"))
        with patch.object(QPrinter, "printerName", lambda _: ""):  # so that no paper is used
            yield Step(self._command("print"))
        preview = self._child(PrintPreview)
        bar = preview.pages.verticalScrollBar()
        to_the_middle = partial(bar.setValue, bar.maximum() // 2)
        yield from map(Step, (preview.whole.click, to_the_middle, preview.sideways.click))
        yield Step(preview.go.click)

    def save(self) -> Iterator[Step]:
        yield Step(self.recovery.keep)
        yield Step(self._command("add-node", "New depot"), 0.1)
        for more in range(41, 51):
            yield Step(partial(self.document.do, Restate({self.bound: self.most + more})), 0.05)
        yield Step(self._command("save"))

    def _child(self, kind: type[T]) -> T:
        found = self.shell.window.findChild(kind)
        assert found is not None
        return found

    def _command(self, name: str, *typed: str) -> Run:
        def run() -> None:
            assert self.shell.commands[name].isEnabled(), name
            self.shell.commands[name].trigger()
            for text in typed:
                prompt = next(p for p in self.shell.window.findChildren(Prompt) if p.isVisible())
                prompt.field.setText(text)
                prompt.field.returnPressed.emit()

        return run

    def _commands(self, *names: str) -> Iterator[Step]:
        return _hasty(*map(self._command, names))

    def _undone(self, first: Run, edit: Run) -> Iterator[Step]:
        document = self.document
        yield Step(first, 0.5)
        before = document.history.index()
        yield Step(edit, 0.5)
        while document.history.index() == before:
            assert document.jobs.running or document.has_edits_under_way
            yield Step(seconds=0.5)
        yield Step(seconds=_PATIENCE)
        yield Step(document.undo, _PATIENCE)

    def _open_and_close(self, ask: Run) -> Iterator[Step]:
        """A form that came late and stayed open would keep every slow edit back."""
        yield Step(ask, 0.5)
        while QApplication.activeModalWidget() is None:
            yield Step(seconds=0.5)
        yield from _hasty(lambda: None, self._close_dialogs)

    def _close_dialogs(self) -> None:
        for dialog in self.shell.window.findChildren(QDialog):
            dialog.reject()
