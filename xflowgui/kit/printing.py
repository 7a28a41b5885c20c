"""Pages for a printer, its preview, a PDF file or a picture.

A `Paginate` gets the size that is printable, in pixels at 96 to the inch, and gives one function
for each page. That paints from (0, 0), in the same units on every device.
Both may run on a worker.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPaintEngine,
    QPainter,
    QPdfWriter,
)

from solver.errors import InputError
from solver.pacing import give_way

PaintPage = Callable[[QPainter], None]
Paginate = Callable[[QSizeF], Sequence[PaintPage]]

_DPI = 96
_PDF_DPI = 600
_MARGIN = 34
"""Points, which is 12 mm."""
_BAND, _OVERLAP = 256, 16
"""Rows of a picture's pixels. Both are whole blocks of a JPEG image."""


class Printout(NamedTuple):
    title: str
    paginate: Paginate
    landscape: bool = False

    def layout(self) -> QPageLayout:
        """On the paper that is usual in the user's country."""
        letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        in_america = letter and QLocale().territory() == QLocale.Country.UnitedStates
        sizes, ways = QPageSize.PageSizeId, QPageLayout.Orientation
        return QPageLayout(
            QPageSize(sizes.Letter if in_america else sizes.A4),
            ways.Landscape if self.landscape else ways.Portrait,
            QMarginsF(*[_MARGIN] * 4),
        )


def set_paper(device: QPagedPaintDevice, paper: QPageSize, way: QPageLayout.Orientation) -> None:
    """Part by part: a printer that needs wider margins refuses a whole layout without a word."""
    device.setPageSize(paper)
    device.setPageOrientation(way)
    (layout := device.pageLayout()).setUnits(unit := QPageLayout.Unit.Point)
    least = layout.minimumMargins()
    margin = max(_MARGIN, least.left(), least.top(), least.right(), least.bottom())
    device.setPageMargins(QMarginsF(*[margin] * 4), unit)


def whole_sheet(layout: QPageLayout) -> QRectF:
    return _in_pixels(layout.fullRect(QPageLayout.Unit.Point))


def printable(layout: QPageLayout) -> QRectF:
    return _in_pixels(layout.paintRect(QPageLayout.Unit.Point))


def _in_pixels(points: QRectF) -> QRectF:
    return QRectF(points.topLeft() * _DPI / 72, points.size() * _DPI / 72)


def pdf_bytes(printout: Printout, layout: QPageLayout | None = None) -> bytes:
    """In memory, since Qt's writer would not report a full disk. Text stays text."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setCreator("XFlow")
    pdf.setTitle(printout.title)
    pdf.setResolution(_PDF_DPI)
    pdf.setPageLayout(layout or printout.layout())
    paint_pages(printout, pdf)
    return bytes(buffer.data().data())


def paint_pages(printout: Printout, device: QPagedPaintDevice, chosen: slice = slice(None)) -> None:
    scale = device.logicalDpiX() / _DPI
    pages = printout.paginate(printable(device.pageLayout()).size())[chosen]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("the printer, or the file to print to, cannot be written to")
    with painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for number, page in enumerate(pages):
            give_way()
            if number:
                device.newPage()
            painter.save()
            painter.scale(scale, scale)
            page(painter)
            painter.restore()


def draw_picture(image: QImage, place: QRectF, painter: QPainter) -> None:
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    if painter.paintEngine().type() == QPaintEngine.Type.Raster:
        # A painter shrinks an image by skipping pixels, which loses thin lines.
        width = round(painter.deviceTransform().mapRect(place).width())
        smoothly = Qt.TransformationMode.SmoothTransformation
        painter.drawImage(place, image.scaledToWidth(min(width, image.width()), smoothly))
        return
    # A PDF's writer keeps Python's lock for a whole image. Without overlap, bands show seams.
    scale = place.height() / image.height()
    for top in range(0, image.height(), _BAND):
        give_way()
        rows = min(_BAND + _OVERLAP, image.height() - top)
        band = QRectF(place.left(), place.top() + top * scale, place.width(), rows * scale)
        painter.drawImage(band, image.copy(0, top, image.width(), rows))
