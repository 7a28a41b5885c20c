"""Races between the user and the workers. Here small networks take the paths of huge ones."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from solver import load
from solver.formats import save
from solver.session import Session
from tests.support.searching import HEATING, replay, solve, solving_of
from tests.support.workers import deaf_worker, held, make_huge
from xflowgui.document.answering import Answering
from xflowgui.document.commands import MoveNodes, Restate
from xflowgui.document.display import Mode
from xflowgui.document.selection import Given
from xflowgui.features.solve.solving import Request


def test_moving_a_node_never_ends_a_search(gui, monkeypatch):
    with monkeypatch.context() as patch:
        make_huge(patch)
        solve(gui.open("figure-1.json"))
    document = gui.open(HEATING).document
    gate = held(monkeypatch, Request, "run")
    gui.trigger("solve")
    document.do(MoveNodes({next(iter(document.positions)): (0, 0)}))
    gate.set()
    gui.settle()
    assert (solving_of(gui).running, document.mode) == (False, Mode.SOLUTION)


def test_the_window_never_waits_for_a_second_search(gui, monkeypatch):
    make_huge(monkeypatch)
    solve(gui.open("figure-1.json"))
    gate = held(monkeypatch, Request, "run", seconds=1)
    gui.trigger("solve")
    gui.document.loan.state.explain("value.upper")
    is_running = solving_of(gui).running
    gate.set()
    gui.settle()
    assert is_running


def test_a_refused_edit_does_not_lose_the_solution_that_is_about_to_show(gui, monkeypatch):
    make_huge(monkeypatch)
    document = gui.open("figure-1.json").document
    with deaf_worker(document):
        gui.trigger("solve")
        document.jobs.wait("solve")
        document.do(Restate({"x12.upper": -2}))
    gui.settle()
    assert not document.modified
    assert document.mode is Mode.SOLUTION


def test_a_look_back_from_a_dead_end_is_never_shown_at_another_step(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.replay.recording.HUGE", 0)
    player = replay(gui, search="mac-dbt")
    player.jump("conflict", 1)
    gui.settle()
    assert player.recording.at_dead_end
    bound = "value.upper"
    player.seek(0)
    gui.document.selection.why(bound)  # before the seek has arrived
    gui.settle()
    assert player.recording.step == 0
    why, right = gui.shell.inquiry.answer.explanation, player.recording.explain(bound)
    assert why.text == right.text
    assert not isinstance(gui.document.selection.question, Given)


def test_a_copy_that_waits_in_a_replay_is_never_of_another_step(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.replay.recording.HUGE", 0)
    player = replay(gui, search="mac-dbt")
    dead_end, clipboard = player.landmark("conflict", 1), QGuiApplication.clipboard()
    clipboard.setText("mine")
    gate = held(monkeypatch, Answering, "run_to_the_end")
    player.seek(dead_end)
    gui.document.jobs.wait("seek")
    wanted = player.recording.conflict.wording.headline
    gui.trigger("copy-explanation")
    player.seek(0)
    gui.document.jobs.wait("seek")
    gate.set()
    gui.settle()
    assert clipboard.text() == "mine" or wanted in clipboard.text()


def test_a_waiting_save_never_holds_a_drag_that_is_then_abandoned(gui, monkeypatch, tmp_path):
    make_huge(monkeypatch)
    save(gui.open("figure-1.json").document.snapshot(), path := tmp_path / "mine.json")
    document = gui.open(path).document
    with deaf_worker(document):
        document.do(Restate({"x12.upper": 3}))
        gui.files.save()
        document.attempt(Restate({"x16.upper": 1}))
    gui.qtbot.waitUntil(lambda: document.dragging)
    gui.qtbot.wait(100)
    document.abandon()
    gui.settle()
    saved = Session(load(path))
    assert saved.stated("x12")[1] == 3
    assert saved.stated("x16") == document.session.stated("x16") and not document.modified


def test_an_image_that_is_being_exported_outlives_the_window(gui, monkeypatch, tmp_path):
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    path = tmp_path / "picture.png"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    gui.open("figure-1.json").trigger("export-image")
    assert gui.window.close()
    assert path.exists()


def test_a_refused_edit_does_not_leave_a_replay_without_its_answer(gui, monkeypatch):
    make_huge(monkeypatch)
    monkeypatch.setattr("xflowgui.features.replay.recording.HUGE", 0)
    replay(gui)
    gui.document.selection.why("value.lower")
    gui.document.do(Restate({"value.upper": 3}))  # as a slow edit does that ends in a replay
    gui.settle()
    assert not gui.shell.inquiry.stale


def test_moving_a_node_never_ends_the_look_for_the_shortest(gui, monkeypatch):
    with monkeypatch.context() as patch:
        make_huge(patch)
        gui.open("figure-1.json")
    document, inquiry = gui.open("figure-1.json").document, gui.shell.inquiry
    inquiry.find_shortest()
    assert inquiry.seeks_shortest
    document.do(MoveNodes({next(iter(document.positions)): (0, 0)}))
    gui.settle()
    assert not inquiry.seeks_shortest


def test_a_save_in_a_drag_that_is_taken_back_leaves_unsaved_work(gui, tmp_path):
    save(gui.open("figure-1.json").document.snapshot(), path := tmp_path / "mine.json")
    document = gui.open(path).document
    document.attempt(Restate({"x16.upper": 1}))
    gui.files.save()
    document.abandon()
    assert document.modified


def test_a_file_that_arrives_behind_save_as_is_not_saved_in_the_others_place(
    gui, monkeypatch, tmp_path
):
    def ask(*_):
        gui.settle()
        return str(tmp_path / "mine.xflow"), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", ask)
    gui.open("figure-1.json").files.open(HEATING)
    assert not gui.files.save_as() and not list(tmp_path.iterdir())
