"""A user who never waits for a slow edit loses nothing. Here every network counts as huge."""

import random
from decimal import Decimal
from functools import partial

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver import load
from solver.formats import save
from solver.model.linear import LinearRule
from solver.session import Session
from tests.support.dialogs import save_to
from tests.support.searching import shown
from tests.support.workers import make_huge
from xflowgui.document.commands import Decide, Restate
from xflowgui.document.preparing import prepare
from xflowgui.document.structure import Edited, restructure
from xflowgui.features.draw.arc_model import KEYS
from xflowgui.features.draw.arc_table import ArcTable
from xflowgui.features.draw.editor import Editor
from xflowgui.features.explain.why import WhyPanel
from xflowgui.features.rules.actions import RuleSection
from xflowgui.features.rules.dialog import RuleDialog
from xflowgui.features.rules.edits import put_rule, remove_rule
from xflowgui.features.what_if.scenarios import Scenarios

FINER = Decimal("3.5")


@pytest.fixture
def document(gui, monkeypatch):
    make_huge(monkeypatch)
    return gui.open("figure-1.json").document


@pytest.fixture
def editor(gui):
    return Editor(gui.shell)


@pytest.fixture
def table(gui, document):
    gui.trigger("arc-table")
    gui.settle()
    return gui.window.findChild(ArcTable)


def wait_for_workers(gui):
    gui.qtbot.waitUntil(lambda: not gui.document.jobs.running)


def some_edits(rng, document, editor):
    """Each changes something, so that each is one undo step."""
    for turn in range(1, 8):
        arc = rng.choice(["x12", "x24", "x35"])
        yield rng.choice(
            [
                partial(document.do, Restate({f"{arc}.upper": 20 + turn})),
                partial(document.do, Restate({f"{arc}.upper": 30 + Decimal(turn) / 8})),
                partial(document.do, Restate({f"{arc}.cost": turn})),
                partial(document.do, Decide(f"{arc}.upper", 40 + turn)),
                partial(put_rule, document, LinearRule(f"r{turn}", {arc: 1}, None, 50)),
                partial(editor.reverse, arc),
                partial(editor.move_end, arc, rng.choice(["tail", "head"]), f"n{turn}"),
                document.undo,
            ]
        )


@pytest.mark.parametrize("seed", range(3))
def test_haste_ends_where_patience_does(gui, document, editor, seed):
    ends = []
    for pause in (gui.finish_edits, lambda: None):
        gui.open("figure-1.json")
        for edit in some_edits(random.Random(seed), document, editor):
            edit()
            pause()
        gui.finish_edits()
        ends.append((document.snapshot(), document.history.index()))
    assert ends[0] == ends[1] and document.history.index()


def test_each_undo_and_redo_counts_and_a_save_waits_for_them(gui, document, editor, tmp_path):
    save(first := document.snapshot(), path := tmp_path / "mine.json")
    gui.open(path)
    for arc in ("x12", "x24", "x35"):
        editor.reverse(arc)
    gui.finish_edits()
    last = document.snapshot()
    for go, end in ((document.undo, first), (document.redo, last)):
        go(), go()
        gui.finish_edits()
        go()
        gui.files.save()
        gui.settle()
        assert load(path) == end
    document.undo(), document.undo(), document.undo()
    gui.finish_edits()
    assert document.snapshot() == first


@pytest.mark.parametrize("later", ["bound", "reverse", "two-way", "delete", "connect"])
def test_an_edit_of_what_is_gone_by_its_turn_is_refused_aloud(gui, document, editor, later):
    arc = next(arc for arc in document.shape.arcs if arc.id == "x24")
    editor.delete([arc.tail])
    {
        "bound": lambda: document.do(Restate({"x24.upper": 3})),
        "reverse": lambda: editor.reverse("x24"),
        "two-way": lambda: editor.switch_two_way("x24"),
        "delete": lambda: editor.delete(arcs=["x24"]),
        "connect": lambda: (editor.connect(arc.tail, arc.head), gui.enter("5")),
    }[later]()
    with gui.qtbot.waitSignal(document.noted):
        gui.finish_edits()
    assert document.history.index() == 1 and arc.tail not in document.shape.node_names


def test_undo_takes_back_the_edit_behind_a_slow_one(gui, document):
    before = document.session.stated("x16")
    document.do(Restate({"x12.upper": FINER}))
    document.do(Restate({"x16.upper": 2}))
    for action in ("undo", "redo", "undo"):
        gui.trigger(action)
    gui.finish_edits()
    assert (document.session.stated("x12")[1], document.session.stated("x16")) == (FINER, before)


def test_the_window_gets_a_turn_between_edits_that_have_waited(gui, document, monkeypatch):
    monkeypatch.setattr("xflowgui.document.turns.TURN_SECONDS", 0)
    document.do(Restate({"x12.upper": FINER}))
    document.do(Restate({"x16.upper": 2}))
    seen = set()
    document.history.indexChanged.connect(
        lambda: QTimer.singleShot(
            0, lambda: seen.add((document.history.index(), document.is_behind))
        )
    )
    gui.settle()
    assert {(1, True), (2, False)} <= seen and "Still" not in gui.window.banner.text()


def test_a_slow_edit_never_reaches_the_next_file(gui, document):
    before = document.snapshot()
    document.do(Restate({"x12.upper": FINER}))
    document.open(prepare(before))
    gui.settle()
    assert document.snapshot() == before


def test_a_small_networks_edit_behind_a_slow_one_is_refused_aloud(gui, editor):
    document = gui.open("figure-1.json").document
    restructure(document, Edited, "paste arcs", gui.shell.say, slow=True)
    editor.reverse("nowhere")
    with gui.qtbot.waitSignal(document.noted) as noted:
        gui.finish_edits()
    assert "no arc “nowhere”" in noted.args[0]


def test_a_drag_that_a_slow_edit_cuts_short_leaves_no_trace(gui, document, editor):
    before = document.session.stated("x12")
    editor.reverse("x24")
    document.attempt(Restate({"x12.upper": 1}))
    document.about_to_reset.connect(document.abandon)  # as the canvas does for a gesture
    gui.settle()
    assert document.session.stated("x12") == before and not document.dragging


def test_solve_is_of_the_edits_before_it(gui, document):
    document.do(Restate({"value.upper": FINER}))
    gui.trigger("solve")
    gui.settle()
    assert not document.editable and gui.state.stated("value")[1] == FINER


def test_a_scenario_and_an_export_are_of_the_edits_before_them(
    gui, document, monkeypatch, tmp_path
):
    save_to(monkeypatch, path := tmp_path / "out.csv")
    document.do(Restate({"x12.upper": FINER}))
    gui.shell.inquiry.findChild(Scenarios).add("One")
    gui.trigger("export")
    gui.settle()
    for problem in (document.scenarios[0].problem, load(path)):
        assert Session(problem).stated("x12")[1] == FINER


def test_a_slow_edit_waits_for_a_number_that_is_being_typed(gui, document):
    document.do(Restate({"x12.upper": FINER}))
    document.selection.select("x16.upper")
    gui.trigger("type")
    wait_for_workers(gui)
    gui.enter("20")
    gui.settle()
    assert [document.session.stated(arc)[1] for arc in ("x12", "x16")] == [FINER, 20]


def test_a_slow_edit_waits_for_the_rule_form(gui, document):
    gui.trigger("add-rule")
    gui.qtbot.waitUntil(lambda: QApplication.activeModalWidget() is not None)
    dialog = shown(gui, RuleDialog)
    dialog.activateWindow()
    gui.qtbot.waitUntil(dialog.name.hasFocus)
    document.do(Restate({"x12.upper": FINER}))
    wait_for_workers(gui)
    assert dialog.isVisible()
    dialog.reject()
    gui.settle()
    assert document.session.stated("x12")[1] == FINER


def test_the_rule_form_comes_after_a_slow_edit(gui, document):
    document.do(Restate({"x12.upper": FINER}))
    gui.trigger("add-rule")
    gui.qtbot.waitUntil(lambda: QApplication.activeModalWidget() is not None)
    shown(gui, RuleDialog).reject()
    assert document.session.stated("x12")[1] == FINER


def test_no_form_opens_for_a_rule_that_a_waiting_edit_removes(gui, document):
    put_rule(document, LinearRule("r", {"x12": 1}, None, 9))
    gui.settle()
    document.do(Restate({"x12.upper": FINER}))
    remove_rule(document, "r")
    gui.window.findChild(RuleSection).edit("r")
    gui.settle()
    assert "deleted the rule “r”" in gui.window.notice.text.text()


@pytest.mark.parametrize("work", ["edit", "sort"])
def test_background_work_waits_for_a_cell_that_is_being_typed_in(gui, document, table, work):
    upper = KEYS.index("upper")
    if work == "edit":
        document.do(Restate({"x12.upper": FINER}))
    else:
        table.view.sortByColumn(KEYS.index("id"), Qt.SortOrder.DescendingOrder)
    table.view.setFocus()
    table.view.setCurrentIndex(table.model.index(1, upper))
    arc = table.model.arcs[1].id
    QTest.keyClicks(table.view, "2")
    wait_for_workers(gui)
    gui.enter("0")
    for _ in range(2):  # Qt queues the commit, and the table queues the edit
        QApplication.processEvents()
    gui.settle()
    assert document.session.stated(arc)[1] == 20
    assert (document.session.stated("x12")[1] == FINER) == (work == "edit")
    gui.qtbot.waitUntil(lambda: (table.model.arcs[1].id == arc) == (work == "edit"))


def type_down(gui, table, numbers):
    for number in numbers:
        QTest.keyClicks(table.view, number[0])
        gui.enter(number[1:])
        for _ in range(2):  # Qt queues the commit, and the table queues the edit
            QApplication.processEvents()
        gui.key(Qt.Key.Key_Down)


@pytest.mark.parametrize("slow", ["rename", "reconnect"])
def test_typing_goes_on_in_the_next_cell_after_a_slow_edit(gui, document, editor, table, slow):
    gui.open("pipes.csv")
    table.view.setFocus()
    table.view.setCurrentIndex(table.model.index(1, KEYS.index("cost")))
    if slow == "rename":
        editor.ask_name("Tank")
        gui.enter("Hull")
        table.view.setFocus()
    else:
        editor.move_end("Well->Tank", "head", "Nord")
    type_down(gui, table, ["71"])
    wait_for_workers(gui)
    assert gui.window.banner.text() == "Still working on your changes…"
    why = gui.shell.service(WhyPanel)
    assert (why.title.text(), why.body.isEnabled()) == ("WHY · UPDATING…", False)
    gui.settle()
    assert (why.title.text(), why.body.isEnabled()) == ("WHY", True)
    type_down(gui, table, ["72", "73"])
    gui.settle()
    costs = [arc.cost for arc in document.snapshot().arcs]
    assert costs == [0, 71 * (slow == "reconnect"), 72, 73, 0]
    assert ("deleted “Tank->Nord”" in gui.window.notice.text.text()) == (slow == "rename")


@pytest.mark.parametrize("is_retyped", [True, False])
def test_a_cell_that_shows_its_old_number_can_be_given_it_again(gui, document, table, is_retyped):
    table.view.setFocus()
    table.view.setCurrentIndex(cell := table.model.index(1, KEYS.index("upper")))
    arc, old = table.model.arcs[1].id, cell.data()
    document.do(Restate({f"{arc}.upper": FINER}))
    if is_retyped:
        type_down(gui, table, [old])
    else:
        table.view.edit(cell)
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    gui.settle()
    assert str(document.session.stated(arc)[1]) == (old if is_retyped else "3.5")


def test_a_number_begun_in_a_table_without_rows_is_dropped_whole(gui, document, table):
    table.filter.setText("x")
    table.hide(), table.show(), table.view.setFocus()
    QTest.keyClicks(table.view, "8")
    wait_for_workers(gui)
    table.view.setCurrentIndex(table.model.index(0, KEYS.index("upper")))
    QTest.keyClicks(table.view, "4")
    assert table.view.hasFocus() and "not entered" in gui.window.notice.text.text()


def test_the_notes_of_waiting_edits_add_up_and_a_cancel_is_one(gui, document, editor):
    editor.reverse("x12")
    document.do(Restate({"x99.upper": 3}))
    document.jobs.cancel()
    gui.settle()
    first, second = gui.window.notice.text.text().splitlines()
    assert "not done: reverse an arc" in first and "x99" in second
    document.noted.emit("Later")
    assert gui.window.notice.text.text() == "Later"


def test_a_sites_new_numbers_need_no_new_session(gui, document, editor):
    session = gui.open("two-plants.json").document.session
    name, site = next(iter(document.shape.sites.items()))
    editor.set_quantity(site.node, site.kind, "5 to 70 at 4")
    gui.settle()
    assert document.session is session
    assert (session.stated(name), session.unit_cost(name)) == ((5, 70), 4)


def test_a_report_that_an_edit_has_overtaken_says_so(gui, document, monkeypatch, tmp_path):
    save_to(monkeypatch, tmp_path / "report.html")
    for is_overtaken in (False, True):
        gui.trigger("report")
        if is_overtaken:
            document.do(Restate({"x12.upper": 3}))
        gui.settle()
        assert ("without the changes since" in gui.window.notice.text.text()) == is_overtaken
