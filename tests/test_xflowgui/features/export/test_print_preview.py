import re
import sys
import threading

import pytest
from PySide6.QtCore import QMarginsF, QRect, QRectF, QSettings, Qt
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPicture
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo

from tests.support.dialogs import save_to, shown_box
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.kit.printing import Printout, draw_picture, set_paper


@pytest.fixture
def painted():
    """Each page's number, and whether the window's thread painted it."""
    return []


@pytest.fixture
def preview(gui, monkeypatch, tmp_path, painted):
    def paint(number):
        return lambda _: painted.append(
            (number, threading.current_thread() is threading.main_thread())
        )

    def paginate(size):
        return [paint(n) for n in range(1, 31 if size.width() < size.height() else 41)]

    def show(printer=""):
        monkeypatch.setattr(QPrinter, "printerName", lambda _: printer)
        pages = Printout("Plan", paginate)
        dialog = PrintPreview(gui.window, gui.document.jobs, pages, tmp_path / "plan.pdf")
        dialog.open()
        gui.qtbot.waitUntil(lambda: bool(painted))
        return dialog

    yield show
    QSettings().remove("print")


def boxes(path):
    return re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", path.read_bytes())


def test_only_the_pages_in_sight_are_painted(gui, preview, painted):
    dialog = preview()
    assert dialog.status.text() == "Page 1 of 30" and {n for n, _ in painted} <= {1, 2}
    (bar := dialog.pages.verticalScrollBar()).setValue(bar.maximum())
    gui.qtbot.waitUntil(lambda: (30, True) in painted)
    dialog.whole.click()
    assert dialog.status.text() == "Page 30 of 30" and len(painted) < 6
    for key, number in ((Qt.Key.Key_Home, 1), (Qt.Key.Key_End, 30)):
        gui.qtbot.keyClick(dialog.pages, key)
        assert dialog.pages.number == number
    dialog.reject()


def test_without_a_printer_a_worker_saves_on_the_chosen_paper(
    gui, preview, painted, monkeypatch, tmp_path
):
    dialog = preview()
    dialog.paper.setCurrentText("A3")
    dialog.sideways.click()
    gui.settle()
    assert dialog.status.text() == "Page 1 of 40"
    save_to(monkeypatch, tmp_path / "nowhere" / "plan.pdf")
    dialog.go.click()
    dialog.reject()  # not while it is at work
    gui.settle()
    assert dialog.isVisible() and "nowhere" in shown_box(dialog).text()
    shown_box(dialog).accept()
    save_to(monkeypatch, None)
    with gui.qtbot.waitSignal(dialog.printed) as said:
        dialog.go.click()
    assert said.args == [f"Saved {tmp_path / 'plan.pdf'}"]
    assert boxes(tmp_path / "plan.pdf") == [(b"1191", b"842")] * 40
    assert (40, False) in painted and (40, True) not in painted
    again = preview()
    assert again.paper.currentText() == "A3" and again.sideways.isChecked()
    again.reject()


@pytest.mark.skipif(sys.platform != "linux", reason="only there the dialog resets the paper")
@pytest.mark.parametrize(("left", "width"), [("Letter", b"842"), ("A5", b"420")])
def test_a_printer_gets_the_chosen_pages_and_paper(
    gui, preview, painted, monkeypatch, tmp_path, left, width
):
    def choose(asking):
        asking.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        asking.printer().setFromTo(7, 9)
        asking.printer().setPageSize(QPageSize(QPageSize.PageSizeId[left]))
        return answers.pop(0)

    dialog, answers = preview("Office"), [0, 1]
    monkeypatch.setattr(QPrintDialog, "exec", choose)
    monkeypatch.setattr(QPrinterInfo, "defaultPageSize", lambda _: QPageSize(QPageSize.Letter))
    dialog.paper.setCurrentText("A3")
    gui.settle()
    dialog.go.click()
    assert not gui.document.jobs.running
    with gui.qtbot.waitSignal(dialog.accepted):
        dialog.go.click()
    assert [n for n, is_main in painted if not is_main] == [7, 8, 9]
    assert [box[0] for box in boxes(tmp_path / "printed.pdf")] == [width] * 3


def test_a_printer_that_needs_wide_margins_still_turns_the_page(qapp, monkeypatch):
    printer, least, ways = QPrinter(), QMarginsF(18, 36, 18, 40), QPageLayout.Orientation
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    a4, a3 = QPageSize(QPageSize.PageSizeId.A4), QPageSize(QPageSize.PageSizeId.A3)
    printer.setPageLayout(QPageLayout(a4, ways.Portrait, least, QPageLayout.Unit.Point, least))
    monkeypatch.setattr(QPrinter, "setPageLayout", lambda *_: False)  # as a real one does
    monkeypatch.setattr(QPageLayout, "minimumMargins", lambda _: least)
    set_paper(printer, a3, ways.Landscape)
    assert printer.pageLayout().paintRectPoints() == QRect(40, 40, 1191 - 80, 842 - 80)


def test_a_small_picture_keeps_its_thin_lines(qapp):
    large, small = (QImage(side, side, QImage.Format.Format_RGB32) for side in (600, 100))
    large.fill("white")
    with QPainter(large) as painter:
        painter.drawLine(0, 300, 600, 300)
    with QPainter(small) as painter:
        draw_picture(large, QRectF(0, 0, 100, 100), painter)
    assert small.pixelColor(50, 50).lightness() < 230 < small.pixelColor(50, 20).lightness()


def test_the_bands_of_a_printed_picture_fill_its_place(qapp):
    tall, page = (QImage(10, rows, QImage.Format.Format_RGB32) for rows in (1000, 120))
    tall.fill("black")
    page.fill("white")
    with QPainter(tall) as painter:
        painter.fillRect(0, 700, 10, 300, "red")
    with QPainter(recorded := QPicture()) as painter:  # like a PDF file, it is no raster
        draw_picture(tall, QRectF(0, 10, 10, 100), painter)
    with QPainter(page) as painter:
        recorded.play(painter)
    column = [page.pixelColor(5, y).name() for y in range(120)]
    assert column == ["#ffffff"] * 10 + ["#000000"] * 70 + ["#ff0000"] * 30 + ["#ffffff"] * 10
