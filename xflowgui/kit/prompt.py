"""A small field that pops up where a number or a name is wanted."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from solver.errors import InputError
from xflowgui.kit.entry import holds_entries
from xflowgui.kit.fonts import scaled
from xflowgui.kit.widgets import column, label, set_text

_PASSING = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


def is_left(event: QEvent) -> bool:
    """Whether a field loses the focus for good: not to its own menu, or to another program."""
    return isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING


class Prompt(QFrame):
    """Enter calls `accept`, which keeps it open by raising `InputError`. Escape closes it."""

    def __init__(
        self, parent: QWidget, at: QPoint, caption: str, text: str, accept: Callable[[str], object]
    ) -> None:
        super().__init__(parent)
        self._parent, self._at, self._accept = parent, at, accept
        self.setProperty("role", "popup")
        holds_entries(self)
        self.setFixedWidth(scaled(220))
        self.field, self.error = QLineEdit(text), label(role="error")
        self.field.setAccessibleName(caption)
        column(
            self, label(caption, "note"), self.field, self.error, margins=(9, 7, 9, 9), spacing=5
        )
        self.field.installEventFilter(self)
        self.field.returnPressed.connect(self._submit)
        self.field.selectAll()
        self._show_error("")
        self.show()
        self.field.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            event.accept()  # as a ShortcutOverride, this keeps Escape from the window's actions
            if event.type() == QEvent.Type.KeyPress:
                self._finish()
            return True
        if is_left(event):
            self.hide()
            self.deleteLater()
        return False

    def _submit(self) -> None:
        try:
            self._accept(self.field.text())
        except InputError as error:
            self._show_error(str(error))
        else:
            self._finish()

    def _finish(self) -> None:
        if not self.isHidden():  # or the next prompt has the focus
            self._parent.setFocus()
        self.hide()
        self.deleteLater()

    def _show_error(self, message: str) -> None:
        set_text(self.error, message)
        self.resize(self.width(), self.heightForWidth(self.width()))
        room = self._parent.size() - self.size()
        x, y = self._at.x() - self.width() // 2, self._at.y() + 10
        self.move(max(0, min(x, room.width())), max(0, min(y, room.height())))
