"""Whether the user is typing in a field that a reset of the views would close."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

_HOLDS = "holds entries"


def holds_entries(widget: QWidget) -> None:
    """While the focus is within it, background work keeps its outcome back."""
    widget.setProperty(_HOLDS, True)


def is_mid_entry() -> bool:
    widget = QApplication.focusWidget()
    while widget is not None and not widget.property(_HOLDS):
        widget = widget.parentWidget()
    return widget is not None


def after_each_entry(slot: Callable[[], object]) -> None:
    """And at other moves of the focus. `slot` is a method of a `QObject`, and ends with it."""
    if isinstance(app := QApplication.instance(), QApplication):
        app.focusChanged.connect(slot, Qt.ConnectionType.QueuedConnection)
