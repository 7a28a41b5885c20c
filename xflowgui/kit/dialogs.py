"""The usual dialogs. Every message is plain text."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QWidget

from xflowgui.kit.style import set_role

_Button = QMessageBox.StandardButton
_UNNOTICED_MS = 300


def message_box(
    parent: QWidget, title: str, message: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> QMessageBox:
    box = QMessageBox(icon, title, message, _Button.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def wait_until(parent: QWidget, words: str, is_over: Callable[[], bool]) -> bool:
    """The window goes on drawing. A long wait says why, and gives False if it is cancelled."""
    if is_over():
        return True
    loop, looking = QEventLoop(), QTimer(interval=10)
    box = message_box(parent, "XFlow", words, QMessageBox.Icon.NoIcon)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    box.setStandardButtons(_Button.Cancel)

    def look() -> None:
        if is_over():
            loop.quit()
            box.reject()

    looking.timeout.connect(look)
    looking.start()
    QTimer.singleShot(_UNNOTICED_MS, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not is_over():
        box.exec()
    looking.stop()
    box.deleteLater()
    return is_over()


def ok_and_cancel(
    verb: str, accept: Callable[[], object], reject: Callable[[], object]
) -> tuple[QDialogButtonBox, QPushButton]:
    """In the platform's order. Also gives the main button, which says `verb`."""
    standard = QDialogButtonBox.StandardButton
    box = QDialogButtonBox(standard.Ok | standard.Cancel)
    box.accepted.connect(accept)
    box.rejected.connect(reject)
    box.button(standard.Cancel).setAutoDefault(False)
    ok = box.button(standard.Ok)
    ok.setText(verb)
    set_role(ok, "primary")
    return box, ok


def ask_path(
    parent: QWidget, title: str, suggestion: Path, kinds: Mapping[str, str]
) -> Path | None:
    """Where to write. `kinds` names the suffixes; a name with none of them gets the chosen one."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    first = next((text for text, end in filters.items() if end == suggestion.suffix), "")
    name, chosen = QFileDialog.getSaveFileName(
        parent, title, str(suggestion), ";;".join(filters), first
    )
    if not name:
        return None
    path, suffix = Path(name), filters.get(chosen, suggestion.suffix)
    if path.suffix.lower() not in kinds:
        path = Path(name + suffix)
    elif path.suffix == suggestion.suffix:  # not every dialog changes the name with the kind
        path = path.with_suffix(suffix)
    return path if path == Path(name) or not path.exists() or _may_replace(parent, path) else None


def _may_replace(parent: QWidget, path: Path) -> bool:
    box = message_box(parent, "XFlow", f"{path.name} already exists. Replace it?")
    box.setStandardButtons(_Button.Yes | _Button.No)
    box.setDefaultButton(_Button.No)
    return box.exec() == _Button.Yes
