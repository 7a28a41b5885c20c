import re
from collections import Counter

import openpyxl
import pytest
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage, QPainter

from solver.roster import planning
from tests.support.dialogs import save_to
from tests.support.ward_gui import MONDAY, Manager, small_ward
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.painting import MonthPainter, option_fill
from xflowgui.features.roster.ward.printout import printout
from xflowgui.kit.colors import LIGHT
from xflowgui.kit.printing import pdf_bytes

A4 = QSizeF(1031, 703)


@pytest.mark.parametrize(
    ("people", "days", "count"), [(12, 28, 1), (22, 31, 1), (60, 28, 3), (30, 84, 6)]
)
def test_every_cell_is_on_one_ordinary_page(qapp, monkeypatch, people, days, count):
    month = Month(planning.blank_ward((f"Nurse {n}" for n in range(people)), MONDAY, days))
    seen = Counter()

    def record(self, rect, spot):
        assert self.painter.clipBoundingRect().contains(rect.toRectF())
        seen[spot] += 1

    monkeypatch.setattr(MonthPainter, "_cell", record)
    image = QImage(A4.toSize(), QImage.Format.Format_RGB32)
    for page in printout(month).paginate(A4):
        with QPainter(image) as painter:
            page(painter)
    assert seen == Counter((row, day) for row in range(people) for day in range(1, days + 1))
    monkeypatch.undo()
    pdf = pdf_bytes(printout(month))
    assert len(re.findall(rb"/Type /Page\b", pdf)) == count
    assert re.search(rb"/MediaBox \[0 0 (842|792)", pdf)


@pytest.mark.parametrize(("people", "is_enlarged"), [(12, True), (35, False)])
def test_larger_paper_enlarges_a_roster_or_saves_sheets(qapp, monkeypatch, people, is_enlarged):
    month, zooms = Month(planning.blank_ward((f"N{n}" for n in range(people)), MONDAY, 28)), set()
    monkeypatch.setattr(
        MonthPainter, "_cell", lambda it, *_: zooms.add(it.painter.transform().m11())
    )
    (page,) = printout(month).paginate(a3 := QSizeF(1497, 1031))
    image = QImage(a3.toSize(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        page(painter)
    assert [round(zoom, 2) for zoom in zooms] == [1.45 if is_enlarged else 1]


def test_a_picture_and_a_workbook_have_the_colours_and_a_draft_says_so(gui, monkeypatch, tmp_path):
    ward = Manager(gui, small_ward())
    ward.select("Ben", 1)
    gui.key(Qt.Key.Key_N)
    night = option_fill(ward.month, "night", LIGHT)
    save_to(monkeypatch, tmp_path / "ward.png")
    gui.trigger("export-image")
    image = QImage(str(tmp_path / "ward.png"))
    grid = ((x, y) for x in range(0, image.width(), 8) for y in range(0, image.height() // 2, 8))
    assert night.rgb() in {image.pixel(x, y) for x, y in grid}
    save_to(monkeypatch, tmp_path / "ward.xlsx")
    gui.trigger("export-roster")
    sheet = openpyxl.load_workbook(tmp_path / "ward.xlsx").active
    assert sheet["A1"].value == "Ward 1. Draft: breaks hard rules in 1 place"
    assert sheet["B4"].fill.fgColor.rgb[2:] == night.name()[1:].upper()
