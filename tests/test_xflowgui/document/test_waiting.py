"""What the user does while earlier work is under way. Here every network counts as huge."""

import threading
from decimal import Decimal

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox

from solver import load
from solver.formats import save
from solver.model.linear import LinearRule
from solver.session import Session
from tests.support.dialogs import save_to
from tests.support.paths import CASES
from tests.support.workers import deaf_worker
from xflowgui.document.commands import MoveNodes, Restate, Shelved
from xflowgui.document.edits import nudge
from xflowgui.document.lent import settled
from xflowgui.document.preparing import prepare, prepare_variant
from xflowgui.features.rules.edits import put_rule, remove_rule
from xflowgui.features.what_if.changes import ChangesPage
from xflowgui.features.what_if.scenarios import Scenarios
from xflowgui.geometry.layout import with_positions

FINER = Decimal("3.5")


@pytest.fixture
def document(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.document.loan.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    return gui.open("figure-1.json").document


def test_a_cancelled_question_can_be_asked_again(gui, document):
    with deaf_worker(document):
        document.selection.why("x45.upper")
        document.jobs.cancel()
    assert "Ask again" in gui.shell.inquiry.answer.remark
    document.selection.why("x45.upper")
    gui.settle()
    assert gui.shell.inquiry.answer.explanation.claim == "x45.upper"


def test_a_waiting_edit_does_not_run_beside_a_worker_that_has_just_begun(gui, document):
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
    with deaf_worker(document):
        assert document.session.stated("x12")[1] != 3
    gui.qtbot.waitUntil(lambda: document.session.stated("x12")[1] == 3)


def test_waiting_key_presses_add_up(gui, document):
    before = document.session.stated("x12")[1]
    with deaf_worker(document):
        for _ in range(3):
            nudge(document, "x12.upper", 1)
    gui.finish_edits()
    assert document.session.stated("x12")[1] == before + 3


@pytest.mark.parametrize("number", [3, FINER])
def test_a_save_holds_the_edit_that_came_before_it(gui, document, tmp_path, number):
    save(document.snapshot(), path := tmp_path / "mine.json")
    gui.open(path)
    with deaf_worker(document):
        document.do(Restate({"x12.upper": number}))
    gui.files.save()
    gui.settle()
    assert Session(load(path)).stated("x12")[1] == number


def test_undo_takes_back_the_edit_that_is_under_way_and_no_other(gui, document):
    before = document.session.stated("x12")
    document.do(Restate({"x16.upper": 2}))
    document.do(Restate({"x12.upper": FINER}))
    document.undo()
    gui.finish_edits()
    assert (document.session.stated("x12"), document.session.stated("x16")[1]) == (before, 2)


def test_scenarios_that_are_under_way_are_all_kept(gui, document):
    scenarios = gui.shell.inquiry.findChild(Scenarios)
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
        scenarios.add("One")
        scenarios.add("Two")
        gui.qtbot.waitUntil(lambda: not document.jobs.running)
    gui.finish_edits()
    assert {each.name for each in document.scenarios} == {"One", "Two"}


def test_closing_asks_about_a_scenario_that_is_under_way(gui, document, monkeypatch):
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Cancel)
    gui.shell.inquiry.findChild(Scenarios).add("One")
    assert not gui.files.may_discard()


def test_an_opening_file_asks_about_an_edit_that_is_under_way(gui, document, monkeypatch):
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Cancel)
    gui.files.open(CASES / "budget.json")
    document.do(Restate({"x12.upper": FINER}))
    document.jobs.wait("open")
    assert document.path.name == "figure-1.json"


def test_a_copy_that_waits_is_never_of_the_next_file(gui, document):
    QGuiApplication.clipboard().setText("mine")
    with deaf_worker(document):
        document.selection.why("x45.upper")
        gui.trigger("copy-explanation")
        document.open(prepare(load(CASES / "budget.json")))
    gui.settle()
    assert QGuiApplication.clipboard().text() == "mine"


def test_a_plan_that_comes_late_is_compared_with_the_baseline(gui, document, monkeypatch):
    gui.trigger("pin")
    gui.settle()
    gui.window.findChild(ChangesPage).hide()  # its table would ask for the comparison too
    gate = threading.Event()
    monkeypatch.setattr("xflowgui.document.loan.settled", lambda s: gate.wait(30) and settled(s))
    with gui.qtbot.waitSignal(document.rested):
        document.do(Restate({"x12.upper": 1}))
    gate.set()
    gui.settle()
    assert gui.shell.inquiry.lights.changes["x12"] < 0


def test_a_waiting_edit_never_reaches_the_next_file(gui, document):
    before = document.session.stated("x12")
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
        document.open(prepare(load(CASES / "figure-1.json")))
    gui.finish_edits()
    assert document.session.stated("x12") == before


def test_far_steps_to_redo_are_shelved_too(gui, document):
    for number in (FINER, Decimal("3.25")):
        document.do(Restate({"x12.upper": number}))
        gui.finish_edits()
    for _ in range(2):
        document.undo()
        gui.finish_edits()
    steps = map(document.history.replacement, range(2))
    assert [isinstance(step.other, Shelved) for step in steps] == [False, True]


def test_a_waiting_move_of_a_node_that_is_gone_by_then_is_refused(gui, document):
    gui.trigger("add-node")
    gui.enter("Depot")
    gui.finish_edits()
    with deaf_worker(document):
        document.undo()
        document.do(MoveNodes({document.shape.nodes[-1].id: (0, 0)}))
    with gui.qtbot.waitSignal(document.noted):
        gui.finish_edits()
    assert document.history.index() == 0


def test_a_variant_keeps_its_own_positions():
    network = load(CASES / "figure-1.json")
    own = prepare(network).positions
    elsewhere = {node: (x + 50, y) for node, (x, y) in own.items()}
    assert prepare_variant(with_positions(network, own), elsewhere).positions == own


def test_waiting_changes_of_rules_can_be_undone(gui, document):
    for name in "ab":
        put_rule(document, LinearRule(name, {"x12": 1}, 0, 9))
    gui.finish_edits()
    with deaf_worker(document):
        for name in "ba":
            remove_rule(document, name)
    document.undo()
    gui.finish_edits()
    assert [rule.id for rule in document.snapshot().rules] == ["a"]


def test_a_save_does_not_wait_on_the_windows_thread(gui, document, tmp_path):
    save(document.snapshot(), path := tmp_path / "mine.json")
    gui.open(path)
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
        gui.trigger("save")
        assert Session(load(path)).stated("x12")[1] != 3
    assert gui.files.may_discard()
    assert Session(load(path)).stated("x12")[1] == 3


def test_a_long_wait_to_close_says_why_and_can_be_cancelled(gui, document, monkeypatch):
    monkeypatch.setattr("xflowgui.kit.dialogs._UNNOTICED_MS", 0)
    said = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: said.append(box.text()))
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
        assert not gui.files.may_discard()
    assert said == ["Finishing your last change or save…"]
    gui.finish_edits()


def test_a_copy_after_cancel_is_of_the_answer(gui, document):
    with deaf_worker(document):
        document.selection.why("x45.upper")
        document.jobs.cancel()
    gui.trigger("copy-explanation")
    gui.settle()
    assert gui.state.explain("x45.upper").wording.headline in QGuiApplication.clipboard().text()


def test_a_picture_is_never_of_two_states(gui, document, monkeypatch, tmp_path):
    save_to(monkeypatch, path := tmp_path / "mine.png")
    gui.trigger("export-image")
    with gui.qtbot.waitSignal(document.noted) as noted:
        document.do(Restate({"x12.upper": 3}))
    gui.settle()
    assert "changed meanwhile" in noted.args[0] and not path.exists()
    gui.trigger("export-image")
    gui.settle()
    assert path.exists()
