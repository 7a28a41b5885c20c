"""Whether the user is typing in a field that a reset of the views would close."""

from PySide6.QtWidgets import QApplication, QWidget

RETRY_MS = 50
"""How often work that an entry keeps back looks again."""
_HOLDS = "holds entries"


def holds_entries(widget: QWidget, holds: bool = True) -> None:
    """While the focus is within it, background work keeps its outcome back."""
    widget.setProperty(_HOLDS, holds)


def is_mid_entry() -> bool:
    widget = QApplication.focusWidget()
    while widget is not None and not widget.property(_HOLDS):
        widget = widget.parentWidget()
    return widget is not None
