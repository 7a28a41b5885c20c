"""Shows the pages before they are printed.

Qt's own preview paints every page at once on the window's thread, and prints there too.
"""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QWidget

from solver.errors import InputError
from solver.formats.atomic import write_bytes
from xflowgui.document.jobs import Jobs, writing
from xflowgui.features.export.image_file import IMAGE_FORMATS
from xflowgui.kit.dialogs import ask_path, message_box, ok_and_cancel
from xflowgui.kit.page_view import PageView
from xflowgui.kit.printing import PaintPage, Printout, paint_pages, pdf_bytes, printable, set_paper
from xflowgui.kit.widgets import column, label, row

_JOB = "lay out pages"
_Size = QPageSize.PageSizeId
_PAPERS = _Size.A4, _Size.A3, _Size.Letter, _Size.Legal, _Size.Tabloid


class PrintPreview(QDialog):
    """It is accepted once the pages are printed. Without a printer, a PDF file stands in."""

    printed = Signal(str)
    """Says where the pages went."""

    def __init__(self, parent: QWidget, jobs: Jobs, printout: Printout, suggestion: Path) -> None:
        from PySide6.QtPrintSupport import QPrinter  # it looks for printers

        super().__init__(parent)
        self._jobs, self._printout, self._suggestion = jobs, printout, suggestion
        self._printer = printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self._has_printer, self._is_printing = bool(printer.printerName()), False
        printer.setDocName(printout.title)
        self.setWindowTitle("Print")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.pages, self.status = PageView(), label(role="muted", wrap=False)
        self.pages.turned.connect(self._show_number)
        self._papers = self._list_papers()
        self._setting = f"print/{'wide' if printout.landscape else 'tall'}"  # each has its paper
        self._choices = self._make_choices()
        verb = "&Print…" if self._has_printer else "&Save as PDF…"
        self._buttons, self.go = ok_and_cancel(verb, self._print, self.reject)
        note = label("" if self._has_printer else "No printer was found.", "muted", wrap=False)
        parts = self._choices, self.status, note, self._buttons
        row(bar := QWidget(), *parts, margins=(12, 8, 12, 10), spacing=14).setStretch(1, 1)
        column(self, self.pages, bar)
        self.resize(parent.size() * 0.9)
        self._lay_out()

    def done(self, result: int) -> None:
        """It stays while it prints, so that `accepted` is still about the open problem."""
        if not self._is_printing:
            self._jobs.drop(_JOB)
            super().done(result)

    def _list_papers(self) -> list[QPageSize]:
        """The usual one comes first."""
        from PySide6.QtPrintSupport import QPrinterInfo

        info = QPrinterInfo(self._printer)
        usual = self._printout.layout().pageSize() if info.isNull() else info.defaultPageSize()
        papers = info.supportedPageSizes() or map(QPageSize, _PAPERS)
        return [usual, *(paper for paper in papers if not paper.isEquivalentTo(usual))]

    def _make_choices(self) -> QWidget:
        self.paper, self.sideways = QComboBox(), QCheckBox("&Landscape")
        self.paper.setAccessibleName("Paper")
        self.paper.addItems([paper.name() for paper in self._papers])
        settings = QSettings()
        self.paper.setCurrentText(str(settings.value(f"{self._setting}/paper", "")))
        self.paper.currentIndexChanged.connect(self._lay_out)
        is_sideways = settings.value(f"{self._setting}/landscape", self._printout.landscape, bool)
        self.sideways.setChecked(bool(is_sideways))
        self.sideways.toggled.connect(self._lay_out)
        self.whole = QCheckBox("Show a &whole page")
        self.whole.toggled.connect(self.pages.show_whole)
        self.whole.setChecked(self._printout.landscape)
        row(choices := QWidget(), self.paper, self.sideways, self.whole, spacing=14)
        return choices

    def _lay_out(self) -> None:
        ways = QPageLayout.Orientation
        way = ways.Landscape if self.sideways.isChecked() else ways.Portrait
        set_paper(self._printer, self._papers[self.paper.currentIndex()], way)
        layout, printout = self._printer.pageLayout(), self._printout

        def done(pages: Sequence[PaintPage]) -> None:
            self.pages.show_pages(pages, layout)

        size = printable(layout).size()
        self._jobs.start(
            _JOB, "Laying out the pages", lambda _: printout.paginate(size), done, can_cancel=False
        )
        self._show_number()

    def _show_number(self) -> None:
        if self._is_printing:
            self.status.setText("Printing…" if self._has_printer else "Saving…")
        elif self._jobs.has(_JOB):
            self.status.setText("Laying out the pages…")
        else:
            self.status.setText(f"Page {self.pages.number} of {self.pages.count}")

    def _print(self) -> None:
        if (work := self._to_printer() if self._has_printer else self._to_file()) is None:
            return

        def done(news: str) -> None:
            self._set_printing(False)
            QSettings().setValue(f"{self._setting}/paper", self.paper.currentText())
            QSettings().setValue(f"{self._setting}/landscape", self.sideways.isChecked())
            self.printed.emit(news)
            self.accept()

        def failed(error: InputError) -> None:
            self._set_printing(False)
            title = "Cannot print" if self._has_printer else "Cannot save"
            message_box(self, title, str(error)).open()

        self._set_printing(True)
        key = writing(self._suggestion)
        self._jobs.start(key, "Printing", lambda _: work(), done, failed, can_cancel=False)

    def _to_printer(self) -> Callable[[], str] | None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo

        printer, shown = self._printer, self._papers[self.paper.currentIndex()]
        if not QPrintDialog(printer, self).exec():
            return None
        # On Linux that dialog goes back to the printer's default paper and its least margins.
        paper, way = printer.pageLayout().pageSize(), printer.pageLayout().orientation()
        is_reset = sys.platform == "linux" and paper == QPrinterInfo(printer).defaultPageSize()
        set_paper(printer, shown if is_reset else paper, way)
        chosen = slice(max(0, printer.fromPage() - 1), printer.toPage() or None)

        def send() -> str:
            paint_pages(self._printout, printer, chosen)
            return f"Sent to {printer.outputFileName() or printer.printerName()}"

        return send

    def _to_file(self) -> Callable[[], str] | None:
        path = ask_path(self, "Save as PDF", self._suggestion, {".pdf": IMAGE_FORMATS[".pdf"]})
        if path is None:
            return None
        layout = self._printer.pageLayout()

        def save() -> str:
            write_bytes(path, pdf_bytes(self._printout, layout))
            return f"Saved {path}"

        return save

    def _set_printing(self, is_printing: bool) -> None:
        self._is_printing = is_printing
        for part in (self._choices, self._buttons):
            part.setEnabled(not is_printing)
        self._show_number()
