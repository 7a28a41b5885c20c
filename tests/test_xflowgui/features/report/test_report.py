import csv
import re
import shutil
import subprocess
from dataclasses import replace
from decimal import Decimal
from html.parser import HTMLParser

import pytest
from openpyxl import load_workbook
from PySide6.QtGui import QGuiApplication

from solver import formats
from solver.formats.report.blocks import Report, Section, Table, Text
from solver.tasks.impact.study import impact
from solver.tasks.report.content import content
from solver.tasks.report.parts import Origin
from tests.support.paths import CASES, ROOT
from xflowgui.cli import main
from xflowgui.document.commands import Restate
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.features.report.making import write

LANES = CASES / "plans" / "sites-and-lanes.xlsx"
REPAIR = "through:North DC.upper=340"
pytestmark = pytest.mark.usefixtures("qapp")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.words, self.tags, self.links = [], set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.words.append(data)


def words(path):
    if path.suffix == ".html":
        found = Page(path).words
    elif path.suffix == ".xlsx":
        cells = (cell for sheet in load_workbook(path) for row in sheet.values for cell in row)
        found = [str(cell) for cell in cells if cell is not None]
    else:
        if not shutil.which("pdftotext"):
            pytest.skip("reading a PDF file takes pdftotext")
        found = [subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")]
    return re.sub(r"(?<=\d),(?=\d)", "", " ".join(" ".join(found).split()))


def report(path, *arguments):
    return main(["report", *map(str, arguments), "-o", str(path)]), words(path)


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".xlsx"])
def test_before_and_after_the_repair(tmp_path, suffix):
    status, text = report(tmp_path / f"before{suffix}", LANES)
    assert status == 3
    for part in (
        "Glasgow and Edinburgh are 40 short.",
        "North DC can handle at most 300",
        "North DC from 300 to 340 40 850 7410",
        "Glasgow Receives 160 200 200 40 short",
        "Most worth changing",
        "Read 'Cost per pallet' as the unit cost.",
    ):
        assert part in text
    status, text = report(tmp_path / f"after{suffix}", LANES, "--set", REPAIR, "--baseline", LANES)
    assert status == 0 and "--supply" not in text
    for part in (
        "All demand is met, at a cost of 7410.",
        "No plan costs less than 7410.",
        "North DC → Glasgow 200 200 short at Glasgow",
        "Cardiff Plant",
        "Derby Plant → Birmingham from 100 6.75 50 units",
        "Maximum of the throughput of North DC 300 340",
        "What Glasgow receives 160 200",
    ):
        assert part in text


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".xlsx"])
def test_names_stay_text(tmp_path, suffix):
    source, path = tmp_path / "in.json", tmp_path / f"out{suffix}"
    text = (CASES / "two-plants.json").read_text()
    source.write_text(text.replace("North", "=1+1").replace("Ash", "<i>&lt;"))
    assert "=1+1 <i>&lt; 50" in report(path, source)[1]
    if suffix == ".html":
        page = Page(path)
        assert "i" not in page.tags and [link[:14] for link in page.links] == ["data:image/png"]
    if suffix == ".xlsx":
        book = load_workbook(path)
        assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
        assert len(book["Summary"]._images) == 1


@pytest.mark.parametrize(
    ("name", "status", "says"),
    [
        ("figure-1.json", 0, "At most 10 can flow from 1 to"),
        ("unlimited.json", 0, "Nothing limits the flow."),
        ("shared-pipe.json", 0, "Weakest links"),
        ("odd-split.json", 3, "What would mend it"),
        ("crossed.json", 3, "Why nothing fits"),
        ("huge.json", 0, "1180591620720411303424"),
        ("tables/products.csv", 0, "Warning:"),
        ("table-1-15.json", 0, "This roster keeps every rule."),
        ("table-1-16.json", 3, "What would mend it"),
    ],
)
def test_every_kind_of_problem_has_a_report(tmp_path, name, status, says):
    found, text = report(tmp_path / "out.html", CASES / name)
    assert found == status and says in text


def test_a_rosters_workbook_has_its_grid(tmp_path):
    report(tmp_path / "out.xlsx", ROOT / "assets" / "examples" / "ward-fortnight.json")
    assert load_workbook(tmp_path / "out.xlsx").sheetnames[:2] == ["Summary", "Roster"]


def test_it_never_writes_over_the_problem(tmp_path, capsys):
    own = shutil.copy(LANES, tmp_path)
    assert main(["report", own, "-o", own]) == main(["report", own, "-o", f"{own}.doc"]) == 2
    assert "overwrite" in capsys.readouterr().err and formats.load(own)


def test_a_long_table_loses_no_row_and_repeats_its_header(tmp_path):
    rows = [(f"row{number}x", number) for number in range(450)]
    sections = [Section("Long", [Text("word " * 400), Table(["Heading", "N"], rows)])]
    long, path = Report("Title", "", sections), tmp_path / "long.pdf"
    now = content(formats.load(CASES / "figure-1.json"), Origin("", "")).standing
    write(long, now, path)
    text = words(path)
    assert all(f"row{number}x {number}" in text for number in range(400))
    assert "50 more rows" in text and text.count("word") == 400
    assert text.count("Heading") == text.count("Page ") > 5


@pytest.mark.parametrize("suffix", [".pdf", ".html"])
def test_a_sum_that_is_cut_short_still_adds_up(tmp_path, suffix):
    rows = [("A", 1, 7), ("B", 2, Decimal("0.5")), ("C", 3, None), ("D", 4, Decimal("-2.25"))]
    table = Table(["What", "N", "Cost"], rows, ("In all", None, Decimal("5.25")), most=1)
    now = content(formats.load(CASES / "figure-1.json"), Origin("", "")).standing
    write(Report("Title", "", [Section("Sum", [table])]), now, path := tmp_path / f"a{suffix}")
    text = (
        words(path) if suffix == ".pdf" else re.sub(r"(<[^>]*>|\s)+", " ", path.read_text("utf-8"))
    )
    assert "A 1 7.00 3 more, together −1.75 In all 5.25" in text


@pytest.fixture
def saves_as(monkeypatch, tmp_path):
    def choose(name):
        monkeypatch.setattr("xflowgui.features.report.actions.ask_path", lambda *_: tmp_path / name)
        return tmp_path / name

    return choose


def test_the_window_reports_the_change_and_prints_the_same_pages(gui, saves_as):
    gui.open(formats.load(LANES)).trigger("pin")
    gui.document.do(Restate({"through:North DC.upper": 340}))
    path = saves_as("report.pdf")
    gui.trigger("report")
    gui.settle()
    text = words(path)
    assert "Now a plan fits, where 40 was missing." in text and "Max throughput" in text
    gui.trigger("print")
    gui.settle()
    dialog = gui.window.findChild(PrintPreview)
    assert dialog.pages.count == text.count("Page ")
    dialog.reject()


def test_the_plan_on_show_is_exported_and_copied(gui, saves_as):
    gui.open("two-plants.json").document.do(Restate({"North->Ash.upper": 20}))
    path = saves_as("plan.csv")
    gui.trigger("export-plan")
    gui.trigger("copy-plan")
    gui.settle()
    with path.open() as file:
        rows = list(csv.reader(file))
    assert rows == [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
    assert rows[1] == ["North->Ash", "arc", "North", "Ash", "20", "0", "20", "2", "40"]


def test_a_ranking_that_was_cut_short_claims_no_worst(monkeypatch):
    def texts():
        found = content(formats.load(CASES / "two-plants.json"), Origin("", "", [], []))
        return [getattr(block, "text", "") for block in found.report.sections[0].blocks]

    whole = texts()
    monkeypatch.setattr(
        "solver.tasks.report.content.impact",
        lambda *a, **k: replace(impact(*a, **k), complete=False),
    )
    changed = [text for text in texts() if text not in whole]
    assert len(changed) == 2 and all("of those that were tried in time" in t for t in changed)


def test_the_windows_report_gives_its_rankings_a_time(gui, saves_as, monkeypatch, tmp_path):
    monkeypatch.setattr("xflowgui.features.report.actions._TO_RANK", 0)
    saves_as("report.html")
    gui.open("two-plants.json").trigger("report")
    gui.settle()
    assert "in time" in words(tmp_path / "report.html")
