"""A long pass of the collector holds the window for seconds, so no action may make one due."""

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QApplication, QDialog

from solver import collector
from tests.support.circles import LARGE, left_in_circles
from tests.support.dialogs import save_to
from tests.support.searching import replay
from tests.support.workers import make_huge
from xflowgui.document.commands import Restate
from xflowgui.features.rules.choices import Choices
from xflowgui.shell.breaks import Breaks


def test_what_the_window_drops_is_freed_at_once(gui, monkeypatch, tmp_path):
    make_huge(monkeypatch)
    monkeypatch.setattr("xflowgui.kit.steps.TURN_SECONDS", 0)
    monkeypatch.setattr("solver.collector.collect_young", lambda *_, **__: None)
    save_to(monkeypatch, tmp_path / "a.html")

    def work():
        player = replay(gui, "shared-pipe.json")
        player.seek(player.recording.steps // 2)
        for action in ("back-to-editing", "add-node", "what-if", "report", "add-rule"):
            gui.trigger(action)
            if action == "add-node":
                gui.enter("Depot")
            gui.settle()
        for dialog in gui.window.findChildren(QDialog):
            dialog.reject()
        gui.document.do(Restate({"value.lower": 999}))
        gui.settle()
        gui.open("figure-1.json")
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    assert left_in_circles(work, (*LARGE, Choices)) == {}
    assert (tmp_path / "a.html").exists()


@pytest.mark.parametrize(
    ("is_heavy", "has_grown", "passes"), [(False, False, 1), (True, False, 0), (True, True, 1)]
)
def test_leaving_the_window_starts_a_long_pass_only_for_a_gain(
    gui, monkeypatch, is_heavy, has_grown, passes
):
    made = []
    monkeypatch.setattr(collector, "thaw", lambda: made.append(1))
    monkeypatch.setattr(collector, "has_grown", lambda: has_grown)
    Breaks(app := QApplication.instance(), gui.document)
    gui.document.jobs.are_heavy = is_heavy
    app.applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
    app.applicationStateChanged.emit(Qt.ApplicationState.ApplicationInactive)
    assert len(made) == passes
