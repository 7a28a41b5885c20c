from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage, QPainter

from solver.roster import edits, planning
from solver.roster.model import Entry
from solver.roster.rules import Wish
from solver.roster.solution import Move
from tests.support.dialogs import save_to
from tests.support.ward_gui import MONDAY, Manager, said, small_ward
from xflowgui.features.roster.ward import printout
from xflowgui.features.roster.ward.editions import Changes, Editions, Issue
from xflowgui.features.roster.ward.month import Month

NOON = datetime(2027, 1, 5, 12)


def exported(gui, monkeypatch, path):
    """The heading, and the list of changes."""
    written = []
    monkeypatch.setattr(printout, "write", lambda painter, rect, text, *_: written.append(text))
    save_to(monkeypatch, path)
    gui.trigger("export-pdf")
    return " ".join(written)


def test_changes_count_from_the_roster_that_was_handed_out(gui, monkeypatch, tmp_path):
    wish = Wish("w", ("off",), who=("Cy",), when=(4,), weight=3)
    ward = Manager(gui, edits.add_rule(small_ward(), wish))
    standing, issued = ward.panel.standing, ward.roster.solution

    def check():
        changed = {(ward.row(team), day) for team, day, _ in ward.roster.solution - issued}
        assert ward.grid.marks.moved == changed != set()
        assert standing.moved.text().startswith(f"{len(changed)} cell")
        assert "from the roster issued on" in standing.moved.text()
        names = [ward.month.name(row) for row in sorted({row for row, _ in changed})]
        assert [text.split(":")[0] for text in said(standing.moves)] == names

    first = exported(gui, monkeypatch, tmp_path / "first.pdf")
    assert "Issued" in first and "differ" not in first
    ward.select("Ana", 2)
    gui.trigger("leave")
    assert "Draft" in exported(gui, monkeypatch, tmp_path / "draft.pdf")
    for action in ("solve", "improve", "undo", "redo"):
        gui.trigger(action)
        gui.settle()
        check()
    gui.trigger("afresh")
    ward.solve()
    assert ward.ward.editions.changes(ward.roster) is None
    gui.trigger("undo")
    gui.trigger("undo")
    check()

    amended = exported(gui, monkeypatch, tmp_path / "second.pdf")
    assert "Amended" in amended and "Ana Tue 5 Jan: leave instead of early." in amended
    assert not ward.grid.marks.moved and not standing.moved.isVisible()
    assert exported(gui, monkeypatch, tmp_path / "copy.pdf") == amended


def test_printing_hands_the_roster_out_and_a_preview_does_not(gui):
    ward = Manager(gui, small_ward())
    ward.select("Di", 1)
    gui.key(Qt.Key.Key_E)
    for close, marked in (("reject", 1), ("accept", 0)):
        gui.trigger("print")
        getattr(ward.dialog, close)()
        assert len(ward.grid.marks.moved) == marked


def test_changes_follow_a_new_name_and_show_a_newcomers_shifts():
    old = small_ward()
    editions = Editions(Month(old))
    new = planning.set_cells(old, [("Ana", 1)], "off")
    new = replace(
        new,
        teams=("Anna", *new.teams[1:]),
        solution=frozenset(e._replace(team="Anna") if e.team == "Ana" else e for e in new.solution),
    )
    editions.follow(Month(old), Month(new))
    new = planning.set_cells(edits.add_teams(new, ["Eve"]), [("Eve", 1)], "early")
    assert editions.changes(planning.set_cells(new, [("Eve", 2)], "off")).moves == [
        Move("Anna", 1, "early", "off"),
        Move("Eve", 1, "nothing", "early"),
    ]


def test_a_roster_that_nobody_has_seen_is_counted_from_but_prints_unmarked():
    editions, old = Editions(), small_ward()
    new = planning.set_cells(old, [("Ana", 1)], "off")
    editions.follow(Month(old), Month(new))
    assert editions.changes(new).moves == [Move("Ana", 1, "early", "off")]
    assert editions.issue(new, NOON) == Issue(NOON)


def test_a_long_list_of_changes_is_whole_and_their_cells_are_framed_in_black(qapp, monkeypatch):
    roster = planning.blank_ward((f"Nurse {n}" for n in range(12)), MONDAY, 28)
    cells = [(team, day) for team in roster.teams for day in range(1, 29)]
    month = Month(planning.set_solution(roster, (Entry(*cell, "early") for cell in cells)))
    moves, paper, written = [Move(*cell, "off", "early") for cell in cells], QSizeF(1031, 703), []

    def record(painter, rect, text, *style):
        assert painter.transform().mapRect(rect).bottom() <= paper.height()
        written.append(text)

    def black(moves):
        issue = Issue(NOON, Changes(moves, "the last"))
        for page in reversed(printout.printout(month, issue).paginate(paper)):
            image = QImage(paper.toSize(), QImage.Format.Format_Grayscale8)
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                page(painter)
        return sum(map(bytes(image.constBits()).count, range(60)))

    monkeypatch.setattr(printout, "write", record)
    assert black(moves) - black([]) > 100 * len(moves)
    assert " ".join(written).count("early instead of off") == len(moves)
