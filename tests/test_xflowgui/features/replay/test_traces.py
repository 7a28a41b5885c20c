import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from solver import formats
from solver.tasks.solve import solve as solve_directly
from solver.trace import read_trace
from tests.support.dialogs import save_to
from tests.support.gui import LEFT
from tests.support.searching import HEATING, panels_of, replay, shown, solve
from xflowgui.document.commands import Decide, MoveNodes, Restate, Switch
from xflowgui.features.rules.edits import remove_rule


@pytest.fixture
def trace(tmp_path):
    solve_directly(formats.load(HEATING), search="mac-dbt", trace=tmp_path / "run.jsonl")
    return tmp_path / "run.jsonl"


def open_over_unsaved_work(gui, path):
    gui.open("shared-pipe.json").document.do(Decide("sa", 2))
    gui.files.open(path)
    return gui.document.snapshot()


def test_a_trace_opens_over_unsaved_work_and_gives_it_back(gui, trace):
    work = open_over_unsaved_work(gui, trace)
    gui.settle()
    assert "North->Pool" in gui.scene.labels
    assert not gui.shell.commands["solve"].isEnabled()
    gui.trigger("back-to-editing")
    assert "sa" in gui.scene.labels
    assert (gui.document.snapshot(), gui.document.modified) == (work, True)


def test_continuing_from_a_file_asks_about_unsaved_work(gui, trace, monkeypatch):
    open_over_unsaved_work(gui, trace)
    gui.settle()
    gui.trigger("next-decision")
    for answer, decided in (("Cancel", "sa"), ("Discard", "North->Pool")):
        button = QMessageBox.StandardButton[answer]
        monkeypatch.setattr(QMessageBox, "question", lambda *args, button=button: button)
        gui.trigger("continue")
        gui.settle()
        assert [each.variable for each in gui.document.snapshot().decisions] == [decided]
    assert (gui.document.path, gui.document.modified) == (None, True)


def test_with_nothing_open_the_traces_problem_is_left(gui, trace):
    gui.open(trace).trigger("back-to-editing")
    assert gui.document.problem.title.startswith("District heating")
    assert gui.document.path is None


def test_a_cut_off_trace_opens_with_a_note(gui, trace):
    trace.write_bytes(trace.read_bytes()[:-900])
    gui.open(trace)
    assert "cut off" in gui.window.notice.text.text()
    assert gui.window.notice.isVisible()
    assert gui.state.steps > 0


def test_a_damaged_or_cancelled_trace_changes_nothing(gui, trace):
    open_over_unsaved_work(gui, trace)
    gui.document.jobs.cancel()
    gui.settle()
    assert gui.document.editable
    trace.write_text(trace.read_text().replace('["decide"', '["decide"]]', 1))
    gui.files.open(trace)
    gui.settle()
    assert "damaged" in shown(gui, QMessageBox).text()
    assert gui.document.editable


def test_the_trace_is_saved_and_exported(gui, tmp_path, monkeypatch):
    result = solve(gui.open(HEATING))
    save_to(monkeypatch, tmp_path / "run")
    for action in ("save-trace", "cp-profiler"):
        gui.trigger(action)
        gui.settle()
    saved = read_trace(tmp_path / "run.jsonl")
    assert saved.stats.decisions == result.stats.decisions
    with closing(sqlite3.connect(tmp_path / "run.db")) as database:
        assert database.execute("SELECT count(*) FROM Nodes").fetchone() == (len(saved.tree),)


def test_continuing_is_one_undo_step(gui):
    player = replay(gui)
    gui.trigger("next-decision")
    gui.trigger("next-decision")
    texts = [choice.premise.text for choice in player.choices]
    gui.trigger("continue")
    assert [gui.state.premise(p).text for p in gui.state.premise_ids("decision")] == texts
    gui.trigger("undo")
    assert not gui.document.modified


@pytest.mark.parametrize(
    "edit",
    [
        lambda document: document.do(Restate({"Plant->South.upper": 4})),
        lambda document: document.do(Decide("North->Pool", 2)),
        lambda document: document.do(Switch(("South->Flats.lower",), on=False)),
        lambda document: remove_rule(document, "north pump at full load"),
    ],
)
def test_the_last_edit_is_replayed_from_before_to_after(gui, edit):
    def ranges():
        state = document.session if document.editable else gui.state  # as propagated
        return {name: state.bounds(name) for name in state.variables}

    document = gui.open(HEATING).document
    before = ranges()
    edit(document)
    after = ranges()
    document.do(MoveNodes({"Pool": (480.0, 210.0)}))
    gui.trigger("replay-edit")
    gui.settle()
    assert ranges() == before != after
    panels_of(gui).player.seek(gui.state.steps)
    assert ranges() == after
    gui.trigger("back-to-editing")
    gui.trigger("undo")
    gui.trigger("undo")
    assert ranges() == before


def test_a_change_of_structure_has_no_steps(gui):
    document = gui.open(HEATING).document
    document.replace(replace(document.snapshot(), rules=()), "simplify")
    gui.trigger("replay-edit")
    assert "no steps" in gui.window.notice.text.text()


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # older Qt has only this constructor
def test_a_dropped_trace_is_replayed(gui, trace):
    gui.open("shared-pipe.json")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(trace)])
    for kind in (QDragEnterEvent, QDropEvent):
        keys = Qt.KeyboardModifier.NoModifier
        event = kind(QPoint(600, 300), Qt.DropAction.CopyAction, data, LEFT, keys)
        QApplication.sendEvent(gui.window.windowHandle(), event)
    gui.qtbot.waitUntil(lambda: panels_of(gui).player.recording is not None)
    assert gui.state.file_name == "run.jsonl"


def test_continuing_from_a_file_asks_about_an_edit_made_meanwhile(gui, trace, monkeypatch):
    gui.open("figure-1.json").open(trace).trigger("continue")
    gui.trigger("back-to-editing")
    gui.document.do(Restate({"x12.upper": 3}))
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Cancel)
    gui.settle()
    assert gui.state.stated("x12")[1] == 3
