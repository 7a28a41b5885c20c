"""Keeps a copy of unsaved work, and offers it back after a crash.

Each running window holds a lock beside its copy. A copy whose lock can be taken has lost its
window, and taking the lock keeps a second starting window from offering it too.
"""

import os
import threading
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer
from PySide6.QtWidgets import QMessageBox

from solver import formats
from solver.errors import InputError, Poll
from solver.formats import native
from solver.formats.atomic import write_text
from solver.problems import Problem
from xflowgui.document.commands import Contents
from xflowgui.document.preparing import prepare
from xflowgui.features.files.files import Files
from xflowgui.kit.dialogs import message_box
from xflowgui.shell.shell import Shell

_DELAY_MS = 1000
_LARGE_DELAY_MS = 5000
_JOB = "recovery copy"
_Role = QMessageBox.ButtonRole


def recovery_folder() -> Path:
    place = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(QStandardPaths.writableLocation(place), "recovery")


class Copy:
    """A problem in XFlow's JSON, the path and the fingerprint of its file, and the lock."""

    def __init__(self, path: Path) -> None:
        self.path, self._origin = path, path.with_suffix(".origin")
        self._seen = path.with_suffix(".seen")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale when its process is gone, never by age
        self._writing = threading.Lock()

    @property
    def origin(self) -> Path | None:
        with suppress(OSError):
            if name := self._origin.read_bytes():
                return Path(os.fsdecode(name))
        return None

    @property
    def seen(self) -> str:
        with suppress(OSError, ValueError):
            return self._seen.read_text("ascii")
        return ""

    def claim(self) -> bool:
        with suppress(OSError):  # without the folder, the lock fails
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def write(self, problem: Problem, origin: Path | None, seen: str, poll: Poll) -> None:
        """It polls under the lock, so a cancelled write never follows `discard`."""
        text = native.pieces(problem)
        with self._writing:
            poll()
            write_text(self.path, text)
            with suppress(OSError):
                self._seen.write_text(seen, "ascii")
                self._origin.write_bytes(os.fsencode(origin.absolute()) if origin else b"")

    def discard(self) -> None:
        with self._writing, suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._origin.unlink(missing_ok=True)
            self._seen.unlink(missing_ok=True)
        self.release()

    def release(self) -> None:
        self._lock.unlock()


class Recovery(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.window)
        self._shell, self._document, self._files = shell, shell.document, shell.service(Files)
        self._copy = Copy(recovery_folder() / f"{uuid.uuid4().hex}.json")
        self._warned = False
        self._due = QTimer(self, singleShot=True)
        self._due.timeout.connect(self.keep)
        self._document.history.indexChanged.connect(self._on_changed)
        self._document.history.cleanChanged.connect(self._on_changed)
        shell.closed.connect(self._discard)

    def keep(self) -> None:
        """Write the copy now, in the background."""
        document, copy = self._document, self._copy
        if document.dragging:
            self._due.start()
        elif document.modified and not copy.claim():
            self._warn(InputError(f"cannot write in {copy.path.parent}"))
        elif document.modified:
            snapshot, origin, seen = document.snapper(), document.path, self._files.seen
            document.jobs.start(
                _JOB,
                "Keeping a recovery copy",
                lambda job: copy.write(snapshot(), origin, seen, job.poll),
                lambda _: None,
                self._warn,
                self._due.start,
            )

    def offer(self) -> None:
        """Offer the newest abandoned copy, and the next if the user discards it."""
        for path in sorted(recovery_folder().glob("*.json"), key=_written, reverse=True):
            copy = Copy(path)
            if copy.claim() and path.exists():
                self._ask(copy)
                return

    def _ask(self, copy: Copy) -> None:
        what = f"“{copy.origin.name}”" if copy.origin else "a new document"
        when = datetime.fromtimestamp(_written(copy.path)).strftime("%Y-%m-%d at %H:%M")
        text = f"XFlow ended before your changes to {what} were saved.\nIt kept them on {when}."
        box = message_box(
            self._shell.window, "Recover unsaved work", text, QMessageBox.Icon.Question
        )
        recover = box.addButton("Recover", _Role.AcceptRole)
        discard = box.addButton("Discard", _Role.DestructiveRole)
        box.setEscapeButton(box.addButton("Not now", _Role.RejectRole))
        box.setDefaultButton(recover)

        def answer() -> None:
            if box.clickedButton() is recover:
                self._recover(copy)
            elif box.clickedButton() is discard:
                copy.discard()
                self.offer()
            else:
                copy.release()

        box.finished.connect(answer)
        box.open()

    def _recover(self, copy: Copy) -> None:
        def done(contents: Contents) -> None:
            if not self._files.may_discard():
                copy.release()
                return
            self._files.show(contents, copy.origin, copy.seen)
            self._discard()
            self._copy = copy
            self._document.history.resetClean()
            self._shell.say("Recovered. The work is not saved yet.")

        def failed(error: InputError) -> None:
            copy.release()
            self._files.complain("Cannot recover the work", str(error))

        self._document.jobs.start(
            "recover",
            "Recovering",
            lambda job: prepare(formats.load(copy.path), job.poll),
            done,
            failed,
            copy.release,
        )

    def _on_changed(self) -> None:
        if not self._document.modified:
            self._discard()
        elif not self._due.isActive():
            self._due.start(_LARGE_DELAY_MS if self._document.large else _DELAY_MS)

    def _discard(self) -> None:
        self._due.stop()
        self._document.jobs.drop(_JOB)
        self._copy.discard()

    def _warn(self, error: InputError) -> None:
        if not self._warned:
            self._warned = True
            self._document.noted.emit(f"No recovery copy is being kept, so save often: {error}")


def _written(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:  # another window has just discarded it
        return 0
