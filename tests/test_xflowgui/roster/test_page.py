import openpyxl
from PySide6.QtTest import QTest

from tests.support.gui import LEFT
from tests.support.roster_gui import WARD, Planner


def test_the_solution_can_be_hidden_to_see_what_is_possible(gui):
    ward = Planner(gui, WARD)
    fixed = ward.shown()
    QTest.mouseClick(ward.page.solve, LEFT)
    gui.settle()
    assert len(ward.shown()) == 6 * 14
    QTest.mouseClick(ward.page.switch, LEFT)
    assert ward.shown() == fixed


def test_a_workbook_holds_the_solution_with_names_as_text(gui, monkeypatch, tmp_path):
    ward = Planner(gui, WARD)
    ward.type_into(ward.table("Teams and quotas"), 0, 0, "=1+1")
    ward.solve()
    ward.export(monkeypatch, tmp_path / "ward", "Excel workbook (*.xlsx)")
    name, _, *days = openpyxl.load_workbook(tmp_path / "ward.xlsx").active[2]
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert [day.value for day in days] == [ward.shown()["=1+1", d, "shift"] for d in range(1, 15)]


def test_a_solution_that_is_out_of_date_is_not_exported(gui, monkeypatch, tmp_path):
    ward = Planner(gui, WARD)
    ward.solve()
    ward.pick("cell:Alder:9:off", "Rule out night")
    ward.export(monkeypatch, tmp_path / "ward.csv")
    assert not list(tmp_path.iterdir())
    assert "Solve first" in gui.window.notice.text.text()
