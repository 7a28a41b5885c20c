"""Pages for a printer, its preview, a PDF file or a picture.

A `Paginate` gets the size that is printable, in pixels at 96 to the inch, and gives one function
for each page. That paints from (0, 0), in the same units on every device.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QSizeF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QDialog, QToolBar, QToolButton, QWidget

from solver.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

PaintPage = Callable[[QPainter], None]
Paginate = Callable[[QSizeF], Sequence[PaintPage]]

_DPI = 96
_PDF_DPI = 600
_MARGIN_MM = 12


class Printout(NamedTuple):
    title: str
    paginate: Paginate
    landscape: bool = False

    def layout(self, paper: QPageSize | None = None) -> QPageLayout:
        """By default on the paper that is usual in the user's country."""
        letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        in_america = letter and QLocale().territory() == QLocale.Country.UnitedStates
        sizes, ways = QPageSize.PageSizeId, QPageLayout.Orientation
        return QPageLayout(
            paper or QPageSize(sizes.Letter if in_america else sizes.A4),
            ways.Landscape if self.landscape else ways.Portrait,
            QMarginsF(*[_MARGIN_MM] * 4),
            QPageLayout.Unit.Millimeter,
        )

    def ready_for(self, paper: QSizeF) -> "Printout":
        """With its pages for that paper laid out now, which a worker may do."""
        pages, paginate = self.paginate(paper), self.paginate
        return self._replace(paginate=lambda size: pages if size == paper else paginate(size))


def paper_of(device: QPagedPaintDevice) -> QSizeF:
    return QSizeF(device.width(), device.height()) * _DPI / device.logicalDpiX()


def pdf_bytes(printout: Printout) -> bytes:
    """In memory, since Qt's writer would not report a full disk. Text stays text."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setCreator("XFlow")
    pdf.setTitle(printout.title)
    pdf.setResolution(_PDF_DPI)
    pdf.setPageLayout(printout.layout())
    paint_pages(printout, pdf)
    return bytes(buffer.data().data())


def paint_pages(printout: Printout, device: QPagedPaintDevice, chosen: slice = slice(None)) -> None:
    scale = device.logicalDpiX() / _DPI
    pages = printout.paginate(paper_of(device))[chosen]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("the printer, or the file to print to, cannot be written to")
    with painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for number, page in enumerate(pages):
            if number:
                device.newPage()
            painter.save()
            painter.scale(scale, scale)
            page(painter)
            painter.restore()


def printer_for(printout: Printout, suggestion: Path) -> "QPrinter":
    """`suggestion` names the PDF file that stands in where there is no printer."""
    from PySide6.QtPrintSupport import QPrinter  # it looks for printers

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(printout.title)
    if not printer.printerName():
        printer.setOutputFileName(str(suggestion))
    own_paper = printer.pageLayout().pageSize() if printer.printerName() else None
    printer.setPageLayout(printout.layout(own_paper))
    return printer


def preview(
    parent: QWidget, printout: Printout, printer: "QPrinter", failed: Callable[[str], object]
) -> QDialog:
    """Show the pages, with buttons to choose the paper and to print. Printing accepts it."""
    from PySide6.QtPrintSupport import QPrintPreviewDialog

    def paint() -> None:
        chosen = slice(max(0, printer.fromPage() - 1), printer.toPage() or None)
        try:
            paint_pages(printout, printer, chosen)
        except InputError as error:
            failed(str(error))

    dialog = QPrintPreviewDialog(printer, parent)
    dialog.setWindowTitle("Print")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for bar in dialog.findChildren(QToolBar):  # the last two icons are page set-up and print
        for button in map(bar.widgetForAction, bar.actions()[-2:]):
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    dialog.paintRequested.connect(paint)
    dialog.resize(parent.size() * 0.9)
    dialog.open()
    return dialog
