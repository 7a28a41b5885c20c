"""A worker sorts, filters, copies and searches. Here every network counts as huge."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support.workers import held, make_huge
from xflowgui.document.commands import Restate
from xflowgui.document.lookup import Lookup
from xflowgui.features.draw import arc_model
from xflowgui.features.draw.arc_model import KEYS
from xflowgui.features.draw.arc_table import ArcTable
from xflowgui.features.draw.finder import Finder
from xflowgui.features.draw.site_table import SiteTable

UPPER, DOWN = KEYS.index("upper"), Qt.SortOrder.DescendingOrder


@pytest.fixture
def table(gui, monkeypatch):
    make_huge(monkeypatch)
    gui.open("pipes.csv").trigger("arc-table")
    gui.settle()
    return gui.window.findChild(ArcTable)


def uppers(table):
    return [int(table.model.index(row, UPPER).data()) for row in range(table.model.rowCount())]


def test_a_filter_overtakes_a_sort_and_both_outlast_a_change_of_structure(gui, table, monkeypatch):
    gate, before = held(monkeypatch, arc_model, "natural"), uppers(table)
    table.view.sortByColumn(KEYS.index("tail"), DOWN)
    table.view.sortByColumn(UPPER, DOWN)
    table.filter.setText("tank")
    assert uppers(table) == before
    gate.set()
    gui.settle()
    assert uppers(table) == [12, 5, 4] and table.count.text() == "3 of 5 arcs"
    gui.document.selection.select("Tank->Nord.upper")
    gui.trigger("reverse")
    gui.settle()
    assert uppers(table) == [12, 5, 4] and table.view.currentIndex().row() == 1


def test_a_sort_that_an_edit_disturbs_is_made_again(gui, table, monkeypatch):
    begun, edited, usual = threading.Event(), threading.Event(), arc_model.paced_sort

    def disturbed(*arguments):
        if not begun.is_set():
            begun.set()
            edited.wait(30)
            raise RuntimeError("dictionary changed size during iteration")
        return usual(*arguments)

    monkeypatch.setattr("xflowgui.features.draw.sheet_model.paced_sort", disturbed)
    table.view.horizontalHeader().setSortIndicator(UPPER, DOWN)
    begun.wait(30)
    gui.document.do(Restate({"Tank->Nord.upper": 50}))
    gui.finish_edits()
    edited.set()
    gui.settle()
    assert uppers(table) == [50, 12, 9, 9, 4]


def test_a_table_that_is_being_listed_says_so_and_copies_nothing(gui, table):
    QApplication.clipboard().setText("mine")
    table.filter.setText("tank")
    table.hide(), table.show()
    assert table.count.text() == "Listing 5 arcs…"
    table.copy()
    gui.settle()
    assert QApplication.clipboard().text() == "mine" and table.count.text() == "3 of 5 arcs"


def test_rows_are_copied_as_they_stood_or_not_at_all(gui, table):
    table.copy()
    gui.settle()
    copied = QApplication.clipboard().text()
    assert "Tank\tNord\t2\t5" in copied and table.count.text() == "Copied 5 rows"
    table.copy()
    gui.document.do(Restate({"Tank->Nord.upper": 50}))
    gui.settle()
    assert QApplication.clipboard().text() == copied
    assert "Could not copy the rows" in gui.window.notice.text.text()


def test_sites_are_sorted_by_what_they_state(gui, monkeypatch):
    make_huge(monkeypatch)
    gui.open("two-plants.json").trigger("site-table")
    table = gui.window.findChild(SiteTable)
    table.view.sortByColumn(1, DOWN)
    table.filter.setText("TH")
    gui.settle()
    assert table.model.nodes == ["South", "North"]


def test_letters_typed_during_a_search_start_only_one_more(gui, table, monkeypatch):
    asked, gate, finder = [], threading.Event(), gui.window.findChild(Finder)

    def arcs(_, query, among):
        asked.append(query)
        gate.wait(5)
        return []

    monkeypatch.setattr(Lookup, "arcs", arcs)
    gui.trigger("find")
    finder.field.setText("t")
    gui.qtbot.waitUntil(lambda: asked == ["t"])
    for text in ("to", "tow", "town"):
        finder.field.setText(text)
        gui.qtbot.wait(30)
    gate.set()
    gui.settle()
    assert asked == ["t", "town"]


def test_enter_takes_the_match_of_all_that_was_typed(gui, table, monkeypatch):
    finder = gui.window.findChild(Finder)
    gui.trigger("find")
    finder.field.setText("t")
    gui.settle()
    assert finder.matches.item(0).text() == "Tank"
    gate = held(monkeypatch, Lookup, "arcs")
    finder.field.setText("town")
    finder.field.returnPressed.emit()
    assert not gui.document.selection.nodes
    gate.set()
    gui.settle()
    assert gui.document.selection.nodes == {"Town"} and finder.isHidden()
