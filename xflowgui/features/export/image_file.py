"""Writes a scene as PNG, SVG or PDF. Text in the last two stays text."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsScene

from solver.errors import InputError
from solver.formats.atomic import write_bytes
from xflowgui.kit.steps import Steps, at_once

IMAGE_FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF document"}

_PNG_SCALE = 2
_BAND_PIXELS = 2_000_000
_LONGEST_SIDE = 8000
"""Pixels of a PNG, and points of a page."""
_NOT_XML = re.compile(rb"[\0-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in IMAGE_FORMATS:
        raise InputError(f"cannot write {path}: a picture's name ends in .png, .svg or .pdf")


def write_image(scene: QGraphicsScene, path: Path) -> None:
    """Write the scene atomically, in the format that the suffix names."""
    at_once(drawing(scene, path))()


def drawing(scene: QGraphicsScene, path: Path) -> Steps[Callable[[], None]]:
    """The part of `write_image` that needs Qt's own thread. It gives the rest."""
    check_suffix(path)
    suffix = path.suffix.lower()
    encoded = (yield from _png(scene)) if suffix == ".png" else _VECTORS[suffix](scene)
    return lambda: write_bytes(path, encoded())


def _in_memory(write: Callable[[QBuffer], object]) -> bytes:
    """Qt's writers would not report a full disk."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def _size(scene: QGraphicsScene, scale: float) -> QSizeF:
    size = scene.sceneRect().size()
    return size * min(scale, _LONGEST_SIDE / max(size.width(), size.height()))


def _paint(scene: QGraphicsScene, device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        scene.render(painter, QRectF(0, 0, device.width(), device.height()), scene.sceneRect())


def _png(scene: QGraphicsScene) -> Steps[Callable[[], bytes]]:
    """In bands from the top, since merely to fill the largest image would stall a window."""
    image = QImage(_size(scene, _PNG_SCALE).toSize(), QImage.Format.Format_RGB32)
    whole, width, height = scene.sceneRect(), image.width(), image.height()
    scale, rows = min(width / whole.width(), height / whole.height()), _BAND_PIXELS // width
    for top in range(0, height, rows):
        band = QRectF(0, top, width, min(rows, height - top))
        source = QRectF(whole.topLeft() + band.topLeft() / scale, band.size() / scale)
        with QPainter(image) as painter:
            painter.fillRect(band, "white")
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scene.render(painter, band, source)
        yield
    return partial(_in_memory, lambda buffer: image.save(buffer, "PNG"))  # type: ignore[call-overload]


def _svg(scene: QGraphicsScene, buffer: QBuffer) -> None:
    svg, size = QSvgGenerator(), _size(scene, 1).toSize()
    svg.setOutputDevice(buffer)
    svg.setResolution(96)
    svg.setSize(size)
    svg.setViewBox(QRectF(0, 0, size.width(), size.height()))
    svg.setTitle("XFlow")
    svg.setDescription("A network with its cut, explanation and legend")
    _paint(scene, svg)


def _pdf(scene: QGraphicsScene, buffer: QBuffer) -> None:
    pdf, exact = QPdfWriter(buffer), QPageSize.SizeMatchPolicy.ExactMatch
    pdf.setCreator("XFlow")
    pdf.setResolution(96)
    pdf.setPageSize(QPageSize(_size(scene, 72 / 96), QPageSize.Unit.Point, "", exact))
    pdf.setPageMargins(QMarginsF())
    _paint(scene, pdf)


def _portable(svg: bytes) -> bytes:
    """With a font for readers that lack ours, and without the characters that XML forbids."""
    with_fallback = re.sub(rb'( font-family="[^"<>]*)"', rb'\1, sans-serif"', svg)
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}".encode(), with_fallback)


_VECTORS: dict[str, Callable[[QGraphicsScene], Callable[[], bytes]]] = {
    ".svg": lambda scene: partial(_portable, _in_memory(partial(_svg, scene))),
    ".pdf": lambda scene: partial(bytes, _in_memory(partial(_pdf, scene))),
}
