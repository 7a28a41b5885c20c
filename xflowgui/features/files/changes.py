"""Asks before a save destroys what the window does not hold, such as someone else's changes."""

import hashlib
from pathlib import Path
from typing import Literal

from PySide6.QtWidgets import QMessageBox, QWidget

from xflowgui.kit.dialogs import message_box

Loss = Literal["changes", "keys"]

_Role = QMessageBox.ButtonRole
_LOSSES: dict[Loss, tuple[str, str]] = {
    "changes": ("File changed on disk", "has changed on disk since you opened or saved it"),
    "keys": ("File has unknown keys", "has keys that XFlow does not know"),
}


def fingerprint(path: Path) -> str:
    """Of the content, since clocks are coarse and backups touch files. Empty if there is none."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
    except OSError:
        return ""


def has_changed(path: Path, seen: str) -> bool:
    """A file that is gone holds no work to lose."""
    return fingerprint(path) not in ("", seen)


def ask(parent: QWidget, path: Path, loss: Loss) -> Literal["save as", "overwrite", "cancel"]:
    title, cause = _LOSSES[loss]
    advice = f"Overwriting it loses those {loss}. Saving under another name keeps both."
    box = message_box(parent, title, f"“{path.name}” {cause}.\n\n{advice}")
    elsewhere = box.addButton("Save as…", _Role.AcceptRole)
    overwrite = box.addButton("Overwrite", _Role.DestructiveRole)
    box.setEscapeButton(box.addButton("Cancel", _Role.RejectRole))
    box.setDefaultButton(elsewhere)
    pressed: list[object] = []
    box.buttonClicked.connect(pressed.append)  # the box is deleted by the time that `exec` returns
    box.exec()
    return "save as" if elsewhere in pressed else "overwrite" if overwrite in pressed else "cancel"
