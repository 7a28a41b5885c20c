import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStyleOptionHeader

from solver.network.model import Arc, Network, Node
from tests.support.gui import LEFT
from xflowgui.features.draw.arc_model import KEYS
from xflowgui.features.draw.arc_table import ArcTable

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def table(gui):
    gui.open("pipes.csv").key(Qt.Key.Key_T, CTRL)
    gui.settle()
    return gui.window.findChild(ArcTable)


def cells(table, key):
    model = table.model
    return [model.index(row, KEYS.index(key)).data() for row in range(model.rowCount())]


def click(table, row, key):
    rect = table.view.visualRect(table.model.index(row, KEYS.index(key)))
    QTest.mouseClick(table.view.viewport(), LEFT, pos=rect.center())


def type_in(gui, table, row, key, text):
    click(table, row, key)
    gui.key(Qt.Key.Key_F2)
    gui.key(Qt.Key.Key_Backspace)
    gui.enter(text)
    for _ in range(2):  # Qt queues the commit, and the table queues the edit
        QApplication.processEvents()


def test_the_model_keeps_qts_rules(table, qtmodeltester):
    qtmodeltester.check(table.model)


def test_it_sorts_by_a_click_and_filters(gui, table):
    header = table.view.horizontalHeader()
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(KEYS.index("upper")) + 30)
    QTest.mouseClick(header.viewport(), LEFT, pos=at)
    assert cells(table, "upper") == ["4", "5", "9", "9", "12"]
    header.initStyleOptionForIndex(title := QStyleOptionHeader(), KEYS.index("upper"))
    assert (title.text, title.sortIndicator.value) == ("Most ↑", 0)
    QTest.keyClicks(table.filter, "SUD")
    assert cells(table, "tail") == ["Tank", "Süd"]
    QTest.keyClicks(table.filter, " -> t")
    assert cells(table, "head") == ["Town"] and table.count.text() == "1 of 5 arcs"


def test_it_edits_in_step_with_the_canvas(gui, table):
    gui.drag_bound("Tank->Nord.upper", 2)
    assert cells(table, "upper")[1] == "7"
    assert (table.view.currentIndex().row(), table.view.currentIndex().column()) == (1, 3)
    type_in(gui, table, 2, "upper", "")
    assert gui.half("Tank->Süd.upper").stated.text == "∞"
    type_in(gui, table, 2, "lower", "-1")
    assert "cannot be negative" in gui.window.notice.text.text()
    type_in(gui, table, 2, "head", "=1+1")
    type_in(gui, table, 2, "id", "<b>spare")
    assert gui.document.snapshot().arcs[2] == ("<b>spare", "Tank", "=1+1", 0, math.inf)
    assert gui.document.selection.variable == "<b>spare"
    gui.key(Qt.Key.Key_Delete)
    assert len(gui.scene.arcs) == 4
    for _ in range(4):
        gui.key(Qt.Key.Key_Z, CTRL)
    assert cells(table, "upper") == ["12", "7", "4", "9", "9"]


def test_a_letter_starts_typing_and_runs_no_action(gui, table):
    click(table, 0, "id")
    gui.key("a")
    gui.enter("queduct")
    gui.qtbot.waitUntil(lambda: "aqueduct" in gui.scene.arcs)
    assert len(gui.scene.nodes) == 5


def test_a_pasted_column_fills_the_bounds_downward(gui, table):
    click(table, 3, "upper")
    QApplication.clipboard().setText("1\n2\n3\n")
    gui.key(Qt.Key.Key_V, CTRL)
    assert "3 numbers into the last 2 rows" in gui.window.notice.text.text()
    QApplication.clipboard().setText("1 000\r\n2,5\r\n")
    gui.key(Qt.Key.Key_V, CTRL)
    assert cells(table, "upper") == ["12", "5", "4", "1,000", "2.5"]


def test_copied_rows_are_safe_in_a_spreadsheet_and_paste_back(gui, table):
    arcs = Arc("s->m", "s", "m", 0, 41), Arc("@pipe", "m", "t", 1)
    gui.open(Network(source="s", sink="t", arcs=arcs, nodes=(Node("m", "=1+1"),)))
    click(table, 0, "tail")
    gui.key(Qt.Key.Key_A, CTRL)
    gui.key(Qt.Key.Key_C, CTRL)
    text = QApplication.clipboard().text()
    assert "'=1+1" in text and "'@pipe" in text
    QApplication.clipboard().setText(text.replace("41", "42"))
    gui.key(Qt.Key.Key_V, CTRL)
    assert gui.document.snapshot().arcs == (arcs[0]._replace(upper=42), arcs[1])
