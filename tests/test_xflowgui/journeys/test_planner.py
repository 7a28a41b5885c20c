"""A planner extends Table 1, is refused, raises a quota, grants a day off, and exports."""

import csv
from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support.roster_gui import Planner


def test_the_planners_journey(gui, monkeypatch, tmp_path):
    planner = Planner(gui, "table-1-15.json")
    page = planner.page

    planner.turn_to("Set-up")
    planner.retype(page.setup.periods, "16")
    planner.turn_to("Roster")
    assert page.verdict.isVisible()
    assert "32 in all" in page.verdict.because.text()
    assert "30 in all" in page.verdict.because.text()

    for team in "AB":
        planner.double_click(f"quota:evening:{team}")
        planner.retype(QApplication.focusWidget(), "<=6")
    assert not page.verdict.isVisible()
    gui.key(Qt.Key.Key_F5)
    gui.settle()
    first = planner.shown()
    assert page.export.isVisible()
    evenings = Counter(team for (team, _, _), option in first.items() if option == "evening")
    assert evenings == {"A": 6, "B": 6, "C": 5, "D": 5, "E": 5, "F": 5}

    wish = "sat" if first["C", 4, "day off"] != "sat" else "fri"
    planner.pick("cell:C:4:mon", f"Require {wish}")
    assert "out of date" in page.status.text()
    assert planner.cell("cell:A:1:mon").stale

    planner.solve()
    second = planner.shown()
    moved = {key for key in first if first[key] != second[key]}
    marked = {
        (team, week, group)
        for (team, week, group), option in second.items()
        if planner.cell(f"cell:{team}:{week}:{option}").moved_from is not None
    }
    assert second["C", 4, "day off"] == wish
    assert marked == moved
    assert 2 <= len(moved) < len(first) / 4
    assert page.status.text() == f"Solved again: {len(moved)} cells moved"

    planner.export(monkeypatch, tmp_path / "roster")
    with (tmp_path / "roster.csv").open(encoding="utf-8-sig", newline="") as file:
        _, *rows = csv.reader(file)
    assert second == {
        (team, week, group): option
        for team, group, *options in rows
        for week, option in enumerate(options, 1)
    }
