"""A ward manager builds a month for 12 nurses, is refused, prints, and amends it a week later."""

import re

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from solver import load
from solver.check.roster import review
from solver.roster.solution import totals
from tests.support.dialogs import save_to
from tests.support.ward_gui import Manager, said

NAMES = [
    "Ana",
    "Ben",
    "Chloe",
    "Dev",
    "Elif",
    "Femi",
    "Greta",
    "Hugo",
    "Ines",
    "Jon",
    "Kira",
    "Luis",
]


def build(gui, ward):
    gui.trigger("new-roster")
    ward.dialog.title.setText("Ward 7")
    ward.dialog.start.selectAll()
    QTest.keyClicks(ward.dialog.start, "4 Jan 2027")
    ward.dialog.names.setPlainText("\n".join(NAMES))
    ward.confirm()
    ward.click(ward.panel.steps.links["cover"])
    for field, text in zip(ward.dialog.needs.values(), "322", strict=True):
        QTest.keyClicks(field, text)
    ward.confirm()
    ward.agree_hours("96", "160", dict.fromkeys(NAMES[10:], "64-96"))
    ward.select("Chloe", 8, 12)
    ward.click(ward.page.bar.leave)
    ward.select("Ana", 5)
    ward.pick("Wish", "Would like off")
    QGuiApplication.clipboard().setText("\t15 Jan\t16 Jan\t17 Jan\nBen\t\toff\toff\nJon\tno night")
    gui.key(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    ward.confirm()


def paid_hours(ward, name):
    return 8 * sum(ward.taken(name, day) != "off" for day in range(1, 29))


def test_the_ward_managers_journey(gui, monkeypatch, tmp_path):
    ward = Manager(gui, "figure-1.json")
    build(gui, ward)
    assert len(ward.roster.leave) == 5
    assert len(ward.month.requests) == 4
    frame = ward.grid.frame(ward.month)
    assert frame.content == frame.body.size(), "the month fits the screen"

    # Seven a day is too many for twelve who work every other weekend. She is told so in one sum.
    ward.runs.seconds = 25
    gui.trigger("solve")
    gui.qtbot.waitUntil(ward.panel.refused.isVisible, timeout=30_000)
    need, give, short = ward.panel.refused.lines.rows
    assert (need.item.amount, give.item.amount[-2:], short.item.amount[-1]) == ("56", "48", "8")
    assert {day for _, day in ward.grid.marks.lit if day} == {6, 7, 13, 14, 20, 21, 27, 28}
    assert said(ward.panel.refused.limits) == [
        "rule “weekends”: the 12 nurses each work on at most 2 weekends"
    ]
    give.toggle()
    give.below.rows[0].toggle()
    assert "at most 2 weekends" in said(give.below.rows[0].below)[0]
    gui.trigger("cover")
    ward.dialog.when.choose(("sat", "sun"))
    for field, text in zip(ward.dialog.needs.values(), "211", strict=True):
        QTest.keyClicks(field, text)
    ward.confirm()

    # The first legal roster shows while the search goes on, and Stop keeps it.
    gui.trigger("solve")
    gui.qtbot.waitUntil(lambda: ward.month.is_legal, timeout=30_000)
    ward.runs.stop()
    issued = ward.roster
    assert review(issued).is_legal
    assert all(own.weekends <= 2 for own in totals(issued, issued.solution).values())
    assert all(64 <= paid_hours(ward, name) <= 96 for name in NAMES[10:])

    # Chloe's leave is no day off, and the answer says what stands in the way.
    ward.select("Chloe", 9)
    ward.pick("Why did Chloe not get Tue 12 Jan off?")
    gui.settle()
    assert ward.panel.answer.headline.text() == "The hard rules forbid it."
    assert any("leave" in text for text in said(ward.panel.answer.lines))
    ward.click(ward.panel.answer.back)

    gui.trigger("print")
    gui.settle()
    assert ward.dialog.pages.count == 1
    ward.dialog.reject()
    gui.window.activateWindow()
    save_to(monkeypatch, tmp_path / "ward.pdf")
    gui.trigger("export-pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "ward.pdf").read_bytes())) == 1
    save_to(monkeypatch, tmp_path / "ward.xlsx")
    gui.trigger("export-roster")
    name, *cells = openpyxl.load_workbook(tmp_path / "ward.xlsx").active[5][:29]
    assert [cell.value for cell in cells] == [ward.taken(name.value, day) for day in range(1, 29)]
    save_to(monkeypatch, tmp_path / "saved.json")
    gui.trigger("save")
    path = gui.document.path
    assert load(path).solution == issued.solution

    # A week later one nurse is off sick. The past is locked, and few cells move.
    gui.open("figure-1.json").open(path)
    assert ward.roster.solution == issued.solution
    ward.select(None, 7)
    ward.pick("Lock", "Lock everything up to Sun 10 Jan")
    sick, day = next(
        (team, day)
        for day in (17, 18, 24, 25)
        for team in NAMES
        if ward.taken(team, day) == "night" and ward.month.staffed[ward.row("night"), day] == 2
    )
    ward.select(sick, day)
    gui.trigger("leave")
    assert any("night has 1 nurse" in text for text in said(ward.panel.standing.hard))
    gui.trigger("solve")
    gui.qtbot.waitUntil(lambda: getattr(ward.runs.result, "fewest_moves", False), timeout=30_000)
    ward.runs.stop()
    moved = ward.roster.solution - issued.solution
    assert review(ward.roster).is_legal
    assert 2 <= len(moved) <= 10
    assert min(entry.period for entry in moved) > 7
    assert re.fullmatch(
        rf"{len(moved)} cells differ from the roster as it was opened. "
        rf"In the last mend, {len(moved) - 1} cells? moved, the fewest possible.",
        ward.panel.standing.moved.text(),
    )
