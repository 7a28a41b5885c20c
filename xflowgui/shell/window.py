"""The frame of the main window. Features never see it: they fill it through `Shell`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import (
    QDockWidget,
    QMainWindow,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from xflowgui.document.inquiry import Inquiry
from xflowgui.kit.fonts import scaled
from xflowgui.kit.style import follow_system
from xflowgui.kit.widgets import column, label, title_bar
from xflowgui.shell.banner import Banner
from xflowgui.shell.sidebar import Sidebar
from xflowgui.shell.status import Notice, Progress

_SIDES = 192, 326
"""The widths of the left and right columns."""
_WIDEST = 122
"""Percent. Beyond this, a large font would leave the picture too little room."""
_MOST_LEFT = 21
"""Percent of the window. Long names widen the left column so far."""
_ENLARGED = 44
"""Percent. An enlarged panel's share of the width that it has with the page."""


class Window(QMainWindow):
    closed = Signal()
    dropped = Signal(object)
    """The paths of the files."""

    def __init__(self, inquiry: Inquiry, may_close: Callable[[], bool]) -> None:
        super().__init__()
        self._may_close = may_close
        self.setAcceptDrops(True)
        self.banner, self.notice, self.sidebar = Banner(inquiry), Notice(), Sidebar()
        self.pages, centre = QStackedWidget(), QWidget()
        self.pages.addWidget(QWidget())  # until the first file has been read
        self.pages.currentChanged.connect(self._size_pages)
        self._strips = column(centre, self.notice, self.pages)
        self._strips.setStretchFactor(self.pages, 1)
        self.middle = QMainWindow()
        self.middle.setCentralWidget(centre)
        self.right = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._heights: list[int] = []
        self._usual_sizes: dict[QSplitter, list[int]] = {}
        """While a part of the right column is enlarged."""
        self._widened = 0, 0  # the left column's own width, and the one that it was given
        self._put_away: list[QWidget] = []
        self._has_sides = True
        self.columns = QSplitter(handleWidth=1, childrenCollapsible=False)
        self.setCentralWidget(self.columns)
        self.docks: list[QDockWidget] = []
        self.hint, self.progress = label(role="muted", wrap=False), Progress(inquiry.document.jobs)
        self.hint.setContentsMargins(10, 3, 0, 3)
        self.hint.setMinimumWidth(1)
        # Or the bar would grow with each job, and the whole window be laid out again.
        self.progress.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.hint, 1)
        self.statusBar().addPermanentWidget(self.progress)
        self.resize(1366, 768)
        follow_system()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def add_page(self, page: QWidget) -> None:
        self.pages.addWidget(page)
        self._size_pages()

    def add_strip(self, widget: QWidget, below: bool) -> None:
        self._strips.insertWidget(-1 if below else self._strips.indexOf(self.pages), widget)

    def add_right(self, widget: QWidget, height: int) -> None:
        self.right.addWidget(widget)
        self._heights.append(height)
        widget.installEventFilter(self)

    def add_dock(self, title: str, widget: QWidget) -> QDockWidget:
        dock = QDockWidget(title)
        dock.setObjectName(title)
        dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        dock.setTitleBarWidget(title_bar(title, dock.close))
        dock.setWidget(widget)
        self.middle.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, dock)
        if self.docks:
            self.middle.tabifyDockWidget(self.docks[-1], dock)
        self.docks.append(dock)
        dock.hide()
        return dock

    def assemble(self) -> None:
        """Join the columns once they are filled, so that Tab goes through them in order."""
        for index, widget in enumerate((self.sidebar, self.middle, self.right)):
            self.columns.addWidget(widget)
            self.columns.setStretchFactor(index, int(widget is self.middle))
        left, right = (min(scaled(side), side * _WIDEST // 100) for side in _SIDES)
        self.columns.setSizes([left, self.width() - left - right, right])
        self.right.setSizes(self._heights)

    def widen_left(self, wanted: int) -> None:
        """In place of the last such wish. A width that the user has chosen since then stays."""
        left, middle, right = self.columns.sizes()
        if left:
            own = self._widened[0] if left == self._widened[1] else left
            given = max(own, min(wanted, self.width() * _MOST_LEFT // 100))
            self._widened = own, given
            if given != left:
                self.columns.setSizes([given, middle + left - given, right])

    def enlarge(self, widget: QWidget | None) -> None:
        while self._usual_sizes:
            QSplitter.setSizes(*self._usual_sizes.popitem())
        if widget is not None:
            self._usual_sizes = {each: each.sizes() for each in (self.columns, self.right)}
            left, middle, right = self.columns.sizes()
            wide = max(right, (middle + right) * _ENLARGED // 100)
            self.columns.setSizes([left, middle + right - wide, wide])
            parts, height = map(self.right.widget, range(self.right.count())), self.right.height()
            self.right.setSizes([height if part is widget else height // 4 for part in parts])

    def _size_pages(self) -> None:
        """Only the page on show asks for room: a wide one would squeeze the others' columns."""
        for each in filter(None, map(self.pages.widget, range(self.pages.count()))):
            shown = each is self.pages.currentWidget()
            policy = QSizePolicy.Policy.Preferred if shown else QSizePolicy.Policy.Ignored
            each.setSizePolicy(policy, policy)

    def show_sides(self, shown: bool) -> None:
        """Put the left and right columns away, or bring back those that were put away."""
        self._has_sides = shown
        if not shown:
            self._put_away += [side for side in (self.sidebar, self.right) if not side.isHidden()]
        for side in self._put_away:
            side.setVisible(shown)
        if shown:
            self._put_away = []

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The right column gives up its room while all its panels are hidden."""
        switched = event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent)
        if switched and self.right.parent() is self.columns:
            panels = map(self.right.widget, range(self.right.count()))
            is_empty = all(panel.isHidden() for panel in panels if panel)
            if self._has_sides:
                self.right.setHidden(is_empty)
            else:
                others = [side for side in self._put_away if side is not self.right]
                self._put_away = others + [self.right] * (not is_empty)
        return False

    def focusNextPrevChild(self, next: bool) -> bool:
        """Qt parks the panels behind a tab out of sight. Tab must not stop there."""
        passed: list[QWidget | None] = []
        while super().focusNextPrevChild(next):
            if (stop := self.focusWidget()) in passed or not self._is_parked(stop):
                return True
            passed.append(stop)
        return False

    def _is_parked(self, widget: QWidget | None) -> bool:
        while widget is not None and widget.parentWidget() is not self.middle:
            widget = widget.parentWidget()
        return widget is not None and not widget.geometry().intersects(self.middle.rect())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ThemeChange:
            self._follow_system()
        super().changeEvent(event)

    def _follow_system(self) -> None:
        # Later, since Qt sets its own palette after it has told of the change.
        QTimer.singleShot(0, self, follow_system)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event):
            event.acceptProposedAction()
            # Later, or a question would hold up the program that the file came from.
            QTimer.singleShot(0, self, partial(self.dropped.emit, paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_close())
        if event.isAccepted():
            self.closed.emit()


def _dropped_files(event: QDropEvent) -> list[Path]:
    urls = event.mimeData().urls()
    return [Path(url.toLocalFile()) for url in urls if url.isLocalFile()]
