import pytest
from matplotlib.image import imread
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from solver import load
from solver.formats import NETWORK_FORMATS
from tests.support.dialogs import save_to, shown_box
from tests.support.paths import CASES
from tests.support.workers import make_huge
from xflowgui.document.commands import Decide


def test_every_format_is_written_and_what_it_lacks_is_said(gui, tmp_path, monkeypatch):
    gui.open("pipes.csv").document.do(Decide("value.upper", 5))
    for suffix in NETWORK_FORMATS:
        gui.window.notice.hide()
        save_to(monkeypatch, tmp_path / "out", kind=f"*{suffix})")
        gui.trigger("export")
        gui.settle()
        notice, path = gui.window.notice, tmp_path / f"out{suffix}"
        lossy = notice.isVisible() and "the decisions" in notice.text.text()
        assert lossy == (suffix not in (".xflow", ".json", ".mzn")), suffix
        assert "solve satisfy" in path.read_text() if suffix == ".mzn" else load(path).arcs
    assert gui.document.modified and gui.document.path.name == "pipes.csv"


def test_the_imported_file_is_never_the_suggestion(gui, tmp_path, monkeypatch):
    suggested = save_to(monkeypatch, tmp_path / "out.csv")
    gui.open("pipes.csv").trigger("export")
    gui.settle()
    assert suggested[0].endswith("pipes-xflow.csv")


@pytest.mark.parametrize("action", ["export", "export-image"])
def test_a_failed_export_says_why(gui, tmp_path, monkeypatch, action):
    save_to(monkeypatch, tmp_path / "missing" / "out")
    gui.open("pipes.csv").trigger(action)
    gui.settle()
    assert "folder does not exist" in shown_box(gui.window).text()


def test_an_explanation_is_copied_as_text(gui):
    gui.open("pipes.csv").key(Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == gui.state.explain("value.upper", minimal=True).text
    gui.click("Tank->Nord.upper")
    gui.trigger("copy-explanation")
    text = QApplication.clipboard().text()
    assert text.startswith("Tank → Nord carries at most 5.") and "Nord → Town: at most 5" in text


def test_a_rosters_picture_shows_the_conflict_on_screen(gui, tmp_path, monkeypatch):
    save_to(monkeypatch, tmp_path / "why.svg")
    gui.files.open(CASES / "table-1-16.json")
    gui.qtbot.waitUntil(lambda: gui.state.conflict is not None)
    gui.trigger("export-image")
    assert "No roster fits" in (tmp_path / "why.svg").read_text("utf-8")


def test_a_solutions_picture_shows_its_amounts(gui, tmp_path, monkeypatch):
    save_to(monkeypatch, tmp_path / "solved.svg")
    gui.open("shared-pipe.json").trigger("solve")
    gui.settle()
    gui.trigger("export-image")
    svg = (tmp_path / "solved.svg").read_text("utf-8")
    assert svg.count(">/ ") == len(gui.document.problem.arcs)
    assert "flow / most" in svg


def test_a_picture_painted_in_bands_has_no_seams(gui, tmp_path, monkeypatch):
    make_huge(monkeypatch)
    gui.open("two-plants.json")
    images = []
    for pixels in (10**9, 70_000):
        monkeypatch.setattr("xflowgui.features.export.image_file._BAND_PIXELS", pixels)
        save_to(monkeypatch, path := tmp_path / f"{pixels}.png")
        gui.trigger("export-image")
        gui.settle()
        images.append(imread(path))
    whole, banded = images
    assert whole.std() > 0.05 and (abs(whole - banded) > 0.1).mean() < 0.0005


@pytest.mark.parametrize("is_changed", [False, True])
def test_a_picture_follows_the_view(gui, tmp_path, monkeypatch, is_changed):
    save_to(monkeypatch, path := tmp_path / "view.svg")
    canvas = gui.open("pipes.csv").shell.canvas
    canvas.show_plan(not is_changed)
    canvas.set_focused(is_changed)
    gui.trigger("export-image")
    gui.settle()
    svg = path.read_text("utf-8")
    assert ("flow / most" not in svg) == ("Shown:" in svg) == is_changed
