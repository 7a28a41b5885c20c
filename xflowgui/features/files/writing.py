"""Writes the document's own file: a huge one in the background, after the edits under way."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal

from solver import formats
from solver.errors import InputError
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.features.files import changes
from xflowgui.features.files.recent import remember

_JOB = "save"
_MOST_SAVED_AT_ONCE = 8000
"""With more variables, writing would stall the window."""


class Writing(QObject):
    said = Signal(str)
    failed = Signal(str, str)
    """A title and a message."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.seen = ""
        """The fingerprint of the open file, as it was read or last saved."""
        self._due: deque[Callable[[], bool]] = deque()
        document.jobs.ticked.connect(self._go_on)
        document.status_changed.connect(self._go_on, Qt.ConnectionType.QueuedConnection)
        document.opened.connect(self._due.clear)

    @property
    def is_idle(self) -> bool:
        """Whether every edit has been made, and every save."""
        return not (self._due or self._must_wait)

    def in_turn(self, save: Callable[[], bool]) -> bool:
        """`save`, once the earlier edits and saves are over. True if that is not yet."""
        if not self._must_wait:
            return save()
        if save not in self._due:
            self._due.append(save)
        self.said.emit("Saving in a moment…")
        return True

    def write(self, path: Path) -> bool:
        """True if it is saved, or on its way."""
        document = self._document
        snapshot, revision = document.snapper(), document.revision

        def work(_: Job | None) -> str | InputError:
            try:
                formats.save(snapshot(), path)
            except InputError as error:
                return error
            return changes.fingerprint(path)

        def done(seen: str | InputError) -> bool:
            if isinstance(seen, InputError):
                self.failed.emit(f"Cannot save {path.name}", str(seen))
                return False
            self.seen, is_current = seen, document.revision == revision
            document.mark_saved(path, is_current=is_current)
            remember(path)
            self.said.emit(f"Saved {path}" + ", without your latest changes" * (not is_current))
            return True

        if len(document.session.variables) <= _MOST_SAVED_AT_ONCE:
            return done(work(None))
        document.jobs.start(_JOB, f"Saving {path.name}", work, done, can_cancel=False)
        return True

    def finish(self) -> None:
        """Wait for a write, whose outcome belongs to the document that is open now."""
        self._document.jobs.wait(_JOB)

    @property
    def _must_wait(self) -> bool:
        return self._document.has_edits_under_way or self._document.jobs.has(_JOB)

    def _go_on(self) -> None:
        is_mid_gesture = self._document.dragging and self._document.network is not None
        while self._due and not (self._must_wait or is_mid_gesture):
            self._due.popleft()()
