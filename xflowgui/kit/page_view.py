"""Sheets of paper under each other. Only those in sight are painted."""

from collections.abc import Sequence

from PySide6.QtCore import QMarginsF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QPageLayout,
    QPainter,
    QPalette,
    QResizeEvent,
    QTransform,
)
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsScene,
    QGraphicsView,
    QStyleOptionGraphicsItem,
    QWidget,
)

from xflowgui.kit.printing import PaintPage, printable, whole_sheet

_GAP = 16
_WIDEST = 1.2
"""The zoom beyond which a wider window makes a page no easier to read."""


class _Sheet(QGraphicsItem):
    def __init__(self, page: PaintPage, layout: QPageLayout) -> None:
        super().__init__()
        self._page, self._rect, self._corner = (
            page,
            whole_sheet(layout),
            printable(layout).topLeft(),
        )
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.fillRect(self._rect, QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(self._corner)
        self._page(painter)


class PageView(QGraphicsView):
    turned = Signal()
    """`number` or `count` may have changed."""

    def __init__(self) -> None:
        super().__init__()
        self.count, self._slot, self._is_whole = 0, QRectF(0, 0, 1, 1), False
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName("Pages")
        self.setBackgroundBrush(self.palette().brush(QPalette.ColorRole.Mid))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().valueChanged.connect(self.turned)

    @property
    def number(self) -> int:
        """Of the page in the middle of the view."""
        middle = self.mapToScene(self.viewport().rect().center()).y() - self._slot.top()
        return min(self.count, 1 + int(middle // self._slot.height()))

    def show_pages(self, pages: Sequence[PaintPage], layout: QPageLayout) -> None:
        self.scene().clear()
        self.count, self._slot = len(pages), whole_sheet(layout) + QMarginsF(*[_GAP / 2] * 4)
        for place, page in enumerate(pages):
            self.scene().addItem(sheet := _Sheet(page, layout))
            sheet.setY(place * self._slot.height())
        self.setSceneRect(self._slot.adjusted(0, 0, 0, (self.count - 1) * self._slot.height()))
        self._fit(1)

    def show_whole(self, is_whole: bool) -> None:
        """A whole page at a time, or else as large as its width allows."""
        self._is_whole = is_whole
        self._fit(self.number)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self._fit(1 if event.key() == Qt.Key.Key_Home else self.count)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit(self.number if event.oldSize().isValid() else 1)

    def _fit(self, number: int) -> None:
        room, slot = self.viewport().size(), self._slot
        most = room.height() / slot.height() if self._is_whole else _WIDEST
        zoom = min(room.width() / slot.width(), most)
        self.setTransform(QTransform.fromScale(zoom, zoom))
        top = slot.top() + (number - 1) * slot.height()
        self.verticalScrollBar().setValue(round(top * zoom))
        self.turned.emit()
