import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFrame

from solver import load
from tests.support.dialogs import press_in_next_dialog
from tests.support.gui import LEFT
from tests.support.random_networks import random_network
from tests.support.workers import make_huge
from xflowgui.document.commands import Decide, MoveNodes, Switch
from xflowgui.features.draw.finder import Finder
from xflowgui.features.sensitivity.panel import SensitivityPanel
from xflowgui.kit.prompt import Prompt

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def ends(gui):
    return [(arc.tail, arc.head) for arc in gui.document.problem.arcs]


def spot(gui, x, y):
    return gui.view.mapFromScene(QPointF(x, y))


def first_steps(gui):
    return next(f for f in gui.view.findChildren(QFrame) if f.accessibleName() == "First steps")


def test_drawn_from_nothing_saved_and_reopened_by_pointer_alone(gui, tmp_path, monkeypatch):
    monkeypatch.setattr("xflowgui.features.files.files.recent_files", list)
    monkeypatch.chdir(tmp_path)
    gui.open("figure-1.json").menu("File", "New network")
    assert first_steps(gui).isVisible()
    gui.double_click(spot(gui, 300, -100))
    gui.connect("Source", "A")
    gui.connect("A", "Sink")
    gui.connect("Source", spot(gui, 300, 120))
    gui.connect("B", "Sink")
    assert not first_steps(gui).isVisible()
    gui.drag_bound("A->Sink.upper", -3)
    gui.drag_bound("Source->B.lower", 2)
    assert gui.state.bounds("value") == (2, 17)
    drawn = gui.document.snapshot()

    press_in_next_dialog("Save")
    gui.click_button("Save")
    assert load(tmp_path / "untitled.xflow") == drawn
    gui.menu("File", "New network")
    assert ends(gui) == []
    gui.menu("File", "Open recent", "untitled.xflow")
    gui.settle()
    assert gui.document.snapshot() == drawn
    assert gui.state.bounds("value") == (2, 17)


def test_dragging_a_node_moves_it_and_only_its_handle_connects(gui):
    before = ends(gui.open("pipes.csv"))
    start = gui.at_node("Nord")
    gui.drag(start, start - QPoint(0, 40))
    assert gui.at_node("Nord").y() == pytest.approx(start.y() - 40, abs=2)
    gui.connect("Nord", "Nord")
    assert ends(gui) == before
    gui.connect("Nord", "Süd")
    assert ends(gui) == [*before, ("Nord", "Süd")]


def test_a_rename_keeps_decisions_and_is_one_undo_step(gui):
    gui.open("pipes.csv").document.do(Decide("Tank->Nord.upper", 3))
    gui.document.do(Switch(("Tank->Süd.upper",), on=False))
    before = gui.document.snapshot()
    gui.double_click(gui.at_node("Tank"))
    gui.enter("Town")
    assert "Another node" in gui.window.findChild(Prompt).error.text()
    gui.key(Qt.Key.Key_A, CTRL)
    gui.enter("<b>&")
    assert gui.state.bounds("<b>&->Nord") == (2, 3)
    assert gui.state.premise("<b>&->Süd.upper").retracted
    assert gui.document.positions["<b>&"] == next(n[2:] for n in before.nodes if n.id == "Tank")
    gui.trigger("undo")
    assert gui.document.snapshot() == before


def test_a_rubber_band_selects_and_delete_spares_the_terminals(gui):
    gui.open("pipes.csv").document.do(Decide("Well->Tank.upper", 7))
    start, end = QPoint(gui.at_node("Nord").x() - 45, 2), gui.view.viewport().rect().bottomRight()
    QTest.mousePress(gui.view.viewport(), LEFT, SHIFT, start)
    gui.move(end)
    gui.release(end)
    assert gui.document.selection.nodes == {"Nord", "Süd", "Town"}
    gui.key(Qt.Key.Key_Delete)
    assert ends(gui) == [("Well", "Tank")]
    assert gui.state.premise("decision:1").value == 7
    assert (
        "2 nodes, 4 arcs. The source and the sink stay" in gui.window.statusBar().currentMessage()
    )
    gui.key(Qt.Key.Key_Delete)
    assert "needs a sink" in gui.window.notice.text.text()


def test_the_menus_of_a_node_and_an_arc(gui):
    gui.open("pipes.csv").right_click(gui.at_node("Nord"), "Set its demand")
    gui.enter("2.5")
    assert gui.document.state.stated("demand:Nord") == (2.5, 2.5)
    gui.right_click(gui.at_node("Tank"), "Make it the source")
    assert gui.document.problem.source == "Tank"
    gui.right_click(gui.at("Well->Tank.upper"), "Reverse")
    gui.right_click(gui.at("Tank->Well.upper"), "Rename the arc")
    gui.enter("overflow")
    assert gui.document.problem.arcs[0] == ("overflow", "Tank", "Well", 0, 12)
    gui.right_click(gui.at("overflow.upper"), "Delete")
    assert ("Tank", "Well") not in ends(gui)


def test_drawing_by_keyboard(gui):
    gui.open("pipes.csv").key(Qt.Key.Key_A)
    gui.enter("Pond")
    gui.key(Qt.Key.Key_A, SHIFT)
    gui.enter("Town")
    gui.key(Qt.Key.Key_F2)
    gui.enter("3")
    assert gui.document.snapshot().arcs[-1] == ("Pond->Town", "Pond", "Town", 0, 3)
    gui.key(Qt.Key.Key_F, CTRL)
    gui.enter("sud")
    gui.key(Qt.Key.Key_F2)
    gui.enter("South")
    assert ("Tank", "South") in ends(gui)


def test_a_paste_in_a_new_network_settles_the_terminals(gui):
    gui.trigger("new")
    QApplication.clipboard().setText("a\tb\tmany")
    gui.key(Qt.Key.Key_V, CTRL)
    assert "Cannot paste" in gui.window.notice.text.text() and not gui.document.modified
    QApplication.clipboard().setText("a\tb\t4\nb\tc\t2,5\n")
    gui.key(Qt.Key.Key_V, CTRL)
    assert gui.document.positions.keys() == {"a", "b", "c"}
    assert gui.state.bounds("value") == (0, 2.5)
    assert "The source is 'a'" in gui.window.notice.text.text()


def test_laying_out_again_untangles_and_can_be_undone(gui):
    gui.open("pipes.csv").document.do(MoveNodes({"Well": (900, 900)}))
    gui.key(Qt.Key.Key_L, CTRL)
    gui.settle()
    assert min(gui.document.positions, key=gui.document.positions.get) == "Well"
    gui.trigger("undo")
    assert gui.document.positions["Well"] == (900, 900)


@pytest.mark.parametrize("focused", [True, False])
def test_find_shows_a_node_and_an_arc_of_a_large_network(gui, focused):
    gui.open(random_network(random.Random(1), nodes=300, arcs=900))
    gui.shell.canvas.set_focused(focused)
    gui.key(Qt.Key.Key_F, CTRL)
    gui.enter("N150")
    gui.qtbot.waitUntil(lambda: "n150" in gui.scene.nodes)
    assert gui.document.selection.nodes == {"n150"}
    assert gui.view.viewport().rect().contains(gui.at_node("n150"))
    gui.key(Qt.Key.Key_F, CTRL)
    gui.enter("a77")
    assert gui.document.selection.variable == "a77"
    assert gui.view.viewport().rect().contains(gui.at("a77.upper"))
    assert gui.shell.canvas.focused == focused
    gui.key(Qt.Key.Key_F, CTRL)
    gui.enter("nowhere")
    assert gui.window.findChild(Finder).note.text() == "Nothing has that name."


def test_a_heavy_network_asks_for_a_new_arcs_numbers_first(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    gui.open("pipes.csv").connect("Nord", spot(gui, 100, 260))
    gui.enter("Depot")
    gui.enter("2 to 60 at 9")
    gui.document.do(Decide("Well->Tank.upper", 7))
    gui.settle()
    assert ends(gui)[-1] == ("Nord", "Depot") and gui.state.premise("decision:1").value == 7
    assert (gui.state.stated("Nord->Depot"), gui.state.unit_cost("Nord->Depot")) == ((2, 60), 9)
    assert gui.document.history.index() == 2


def test_a_roster_cannot_be_drawn_on(gui):
    gui.open("table-1-15.json")
    entries = gui.shell.commands.menu("Draw").actions()
    assert not [entry.text() for entry in entries if entry.isEnabled() and entry.text()]


def test_neither_the_first_steps_nor_a_panel_hide_a_new_node(gui):
    gui.open("figure-1.json").menu("File", "New network")
    gui.double_click(QPoint(gui.view.width() // 2, gui.view.height() - 50))
    assert first_steps(gui).isVisible()
    gui.double_click(first_steps(gui).geometry().center())
    assert not first_steps(gui).isVisible() and "to connect" in gui.window.hint.text()
    gui.connect("A", "B")
    gui.settle()
    gui.trigger("sensitivity")
    assert gui.window.findChild(SensitivityPanel).caption.text().startswith("Plotting against")
    gui.settle()
    assert all(gui.view.in_sight.contains(*at) for at in gui.scene.positions.values())


def test_a_huge_networks_new_node_is_named_first_and_then_shown(gui, monkeypatch):
    make_huge(monkeypatch)
    gui.open("pipes.csv").shell.canvas.set_focused(True)
    gui.trigger("add-node")
    gui.enter("Tank")
    assert "Another node" in gui.window.findChild(Prompt).error.text()
    gui.enter(" 14")
    gui.settle()
    assert gui.scene.nodes.keys() == gui.document.selection.nodes == {"Tank 14"}
