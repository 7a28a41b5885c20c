"""Opening, saving, and the question before work is discarded."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from solver import formats
from solver.errors import InputError
from solver.model import Problem
from xflowgui.document.commands import Contents
from xflowgui.document.document import Document, prepare
from xflowgui.document.jobs import Job
from xflowgui.examples import DEFAULT_EXAMPLE

_Button = QMessageBox.StandardButton


class Files(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.openers: list[Callable[[Path], bool]] = []
        """Asked first, for files that are not problems. True means that it took the file."""
        self._started = False

    def choose(self) -> None:
        folder = self._own_path.parent if self._own_path else Path.cwd()
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(folder))
        if name:
            self.open(Path(name))

    def open(self, path: Path, load: Callable[[], Problem] | None = None) -> None:
        """In the background. Until it succeeds, the open document stays as it is."""
        if any(opener(path) for opener in self.openers) or not self.may_discard():
            return

        def work(job: Job) -> Contents:
            job.report("reading")
            problem = load() if load else formats.load(path)
            job.report("solving and laying out")
            return prepare(problem, job.poll)

        step = self._document.history.index()
        self._document.jobs.start(
            "open",
            f"Opening {path.name}",
            work,
            lambda contents: self._opened(contents, path, step),
            failed=lambda error: self._not_opened(path, error),
            cancelled=self._fall_back,
        )

    def save(self) -> bool:
        path = self._own_path
        return self._write(path) if path and _is_ours(path) else self.save_as()

    def save_as(self) -> bool:
        path = self._document.path or Path("untitled")
        suggestion = (self._own_path or Path.cwd() / path.name).with_suffix(".json")
        name, _ = QFileDialog.getSaveFileName(
            self._window, "Save as", str(suggestion), "XFlow files (*.json)"
        )
        return bool(name) and self._write(Path(name if Path(name).suffix else f"{name}.json"))

    def may_discard(self) -> bool:
        """True if there is no unsaved work, or the user saves it or lets it go."""
        if not self._document.modified:
            return True
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        choice = QMessageBox.question(self._window, "XFlow", "Save your changes first?", buttons)
        return self.save() if choice == _Button.Save else choice == _Button.Discard

    def complain(self, title: str, message: str) -> None:
        box = QMessageBox(QMessageBox.Icon.Warning, title, message, _Button.Ok, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    @property
    def _own_path(self) -> Path | None:
        """A shipped example is never written over."""
        path = self._document.path
        return path if path and path.resolve().parent != DEFAULT_EXAMPLE.parent else None

    def _opened(self, contents: Contents, path: Path, step: int) -> None:
        edited_meanwhile = self._document.history.index() != step
        if edited_meanwhile and not self.may_discard():
            return
        self._started = True
        self._document.open(contents, path)
        if contents.problem.notes:
            self._document.noted.emit("\n".join(contents.problem.notes))

    def _not_opened(self, path: Path, error: InputError) -> None:
        self.complain(f"Cannot open {path.name}", str(error))
        if path != DEFAULT_EXAMPLE:
            self._fall_back()

    def _fall_back(self) -> None:
        if not self._started:
            self.open(DEFAULT_EXAMPLE)

    def _write(self, path: Path) -> bool:
        try:
            warnings = formats.save(self._document.snapshot(), path)
        except InputError as error:
            self.complain(f"Cannot save {path.name}", str(error))
            return False
        self._document.mark_saved(path)
        if warnings:
            self._document.noted.emit("\n".join(warnings))
        return True


def _is_ours(path: Path) -> bool:
    """Whether Save may write over it: an imported file would lose whatever was not read."""
    try:
        with path.open("rb") as file:
            return b'"xflow"' in file.read(400)
    except OSError:
        return path.suffix == ".json"
