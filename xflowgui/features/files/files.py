"""Opening, saving, and the question before work is discarded."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, count
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from solver import formats
from solver.errors import InputError
from solver.formats.writing import NATIVE_FORMATS
from solver.model.notes import Unkept
from solver.problems import Problem
from xflowgui.document.commands import Contents
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.document.kinds import as_network
from xflowgui.document.preparing import prepare
from xflowgui.examples import DEFAULT_EXAMPLE, is_example
from xflowgui.features.files import changes, importing
from xflowgui.features.files.import_dialog import ImportDialog
from xflowgui.features.files.importing import Attempt, Load
from xflowgui.features.files.notes import by_weight
from xflowgui.features.files.recent import recent_files, remember
from xflowgui.features.files.writing import Writing
from xflowgui.kit.dialogs import ask_path, message_box, wait_until

_Button = QMessageBox.StandardButton
_JOB = "open"
_LONGEST_STEM = 50


class Files(QObject):
    said = Signal(str)
    """Passing feedback."""
    notes_changed = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._parent, self._document = parent, document
        self.openers: list[Callable[[Path], bool]] = []
        """Asked first, for files that are not problems. True means that it took the file."""
        self.notes: tuple[str, ...] = ()
        """What the reader of the open file assumed or left out."""
        self._writing, self._started = Writing(document), False
        self._first_seen = ""  # the fingerprint of the file that `notes` are about
        self._shown = 0  # how many files so far; one can arrive behind a dialog
        self._writing.said.connect(self.said)
        self._writing.failed.connect(self.complain)
        document.reset.connect(self._on_reset)

    @property
    def seen(self) -> str:
        return self._writing.seen

    def choose(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in formats.READ_SUFFIXES)
        kinds = f"Networks, rosters and traces ({patterns});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._parent, "Open", str(self._folder), kinds)
        if name:
            self.open(Path(name))

    def open_together(self, paths: Sequence[Path]) -> None:
        """One file, or the lanes and the sites in either order."""
        if len(paths) == 1:
            self.open(paths[0])
            return

        def done(found: tuple[Path, Path]) -> None:
            self.open(found[0], Load.of(found[0], nodes=found[1]))

        def failed(error: InputError) -> None:
            self.complain("Cannot open these files", str(error))

        self._document.jobs.start(
            "pair", "Looking at the files", lambda _: importing.together(paths), done, failed
        )

    def open(self, path: Path, load: Load | None = None) -> None:
        """Read a file in the background. Until that succeeds, the open document stays as it is."""
        if any(opener(path) for opener in self.openers):
            remember(path)
            return
        if not self.may_discard():
            return
        reader, revision, seen = load or Load.of(path), self._document.revision, ""

        def work(job: Job) -> Contents | Attempt:
            nonlocal seen
            job.report("reading")
            seen = changes.fingerprint(path)  # first, so that a change while reading is noticed
            found = importing.attempt(reader)
            if found.needs_asking:
                return found
            if found.problem is None:
                raise found.error or InputError()
            job.report("solving and laying out")
            return prepare(found.problem, job.poll)

        def show(contents: Contents, has_seen_notes: bool = False) -> None:
            if self.may_still_discard(revision):
                self.show(contents, path, seen, quietly=has_seen_notes)

        def done(found: Contents | Attempt) -> None:
            if not isinstance(found, Attempt):
                show(found)
                return
            dialog = ImportDialog(self._parent, path.name, found, self._document.jobs)
            dialog.chosen.connect(partial(show, has_seen_notes=True))
            dialog.rejected.connect(self.fall_back)
            dialog.open()

        failed = partial(self._not_opened, path)
        self._document.jobs.start(_JOB, f"Opening {path.name}", work, done, failed, self.fall_back)

    def start(self, problem: Problem) -> bool:
        """Open a problem that has no file yet."""
        if agreed := self.may_discard():
            self.show(prepare(problem), None)
        return agreed

    def show(
        self, contents: Contents, path: Path | None, seen: str = "", *, quietly: bool = False
    ) -> None:
        """Replace the open document, and any file that is being read, without asking."""
        self._document.jobs.drop(_JOB)
        self._writing.finish()
        self._writing.seen = self._first_seen = seen
        self._shown += 1
        self._document.open(contents, path)
        if own := self._own_path:
            remember(own)
        if not quietly:
            self.show_notes()

    def show_notes(self) -> None:
        if self.notes:
            self._document.noted.emit("\n".join(by_weight(self.notes)))

    def fall_back(self) -> None:
        """Open the default example if nothing is open yet."""
        if not self._started:
            self.open(DEFAULT_EXAMPLE)

    def save(self) -> bool:
        """True if it is saved, or for a huge network, on its way."""
        return self._writing.in_turn(self._save)

    def _save(self) -> bool:
        path = self._own_path
        return self._write(path) if path and formats.is_own_file(path) else self.save_as()

    def save_as(self) -> bool:
        """Ask for a name and save as XFlow's JSON, the one format that holds everything."""
        own = self._own_path
        suggestion = own if own and formats.is_own_file(own) else self.suggestion(".xflow")
        return self._save_elsewhere(suggestion)

    def _save_elsewhere(self, suggestion: Path) -> bool:
        shown, path = self._shown, ask_path(self._parent, "Save as", suggestion, NATIVE_FORMATS)
        if path is not None and shown != self._shown:
            self.complain(f"Cannot save {path.name}", "Another file was opened meanwhile.")
            return False
        return path is not None and self._writing.in_turn(partial(self._write, path))

    def suggestion(self, suffix: str) -> Path:
        """A name for a file made from the document: never that of the file that it came from."""
        document = self._document
        words = re.findall(r"\w+", document.problem.title[:_LONGEST_STEM].lower())
        stem = document.path.stem if document.path else "-".join(words) or "untitled"
        path = self._folder / f"{stem}{suffix}"
        return path.with_stem(f"{stem}-xflow") if path == self._own_path else path

    def may_discard(self) -> bool:
        """True if there is no unsaved work, or the user saves it or lets it go."""
        self._document.commit()  # such as the roster of a search that is still going on
        if not self._catch_up():
            return False
        if not self._document.modified:
            return True
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        what = "network" if as_network(self._document.shape) else "roster"
        question = f"Save your changes to the {what} that is open now?"
        choice = QMessageBox.question(self._parent, "XFlow", question, buttons)
        if choice == _Button.Save and self.save():
            return self._catch_up() and not self._document.modified
        return choice == _Button.Discard

    def may_close(self) -> bool:
        """As `may_discard`, once every export and report is written."""
        jobs, words = self._document.jobs, "Finishing the file that is being written…"
        return wait_until(self._parent, words, lambda: not jobs.are_writing) and self.may_discard()

    def may_still_discard(self, revision: int) -> bool:
        """After `may_discard` at that revision. It asks again only about later work."""
        return self._catch_up() and (self._document.revision == revision or self.may_discard())

    def _catch_up(self) -> bool:
        """False if the user would rather not wait."""
        words = "Finishing your last change or save…"
        return wait_until(self._parent, words, lambda: self._writing.is_idle)

    def complain(self, title: str, message: str) -> None:
        message_box(self._parent, title, message).open()

    @property
    def _own_path(self) -> Path | None:
        """The document's path; None for a shipped example, which is never overwritten."""
        path = self._document.path
        return path.absolute() if path and not is_example(path) else None

    @property
    def _folder(self) -> Path:
        known = [self._own_path] if self._own_path else recent_files()
        return next((path.parent for path in known if path.parent.is_dir()), Path.cwd())

    def _on_reset(self, variant: bool) -> None:
        self._started = True
        if not variant:
            self.notes = self._document.problem.notes
            self.notes_changed.emit()

    def _not_opened(self, path: Path, error: InputError) -> None:
        self.complain(f"Cannot open {path.name}", str(error))
        if path != DEFAULT_EXAMPLE:
            self.fall_back()

    def _write(self, path: Path) -> bool:
        own = self._own_path
        if own and own.resolve() == path.resolve() and (loss := self._loss(path)):
            shown, answer = self._shown, changes.ask(self._parent, path, loss)
            if shown != self._shown:
                return False
            if answer != "overwrite":
                return answer == "save as" and self._save_elsewhere(self._unused_name())
        return self._writing.write(path)

    def _loss(self, path: Path) -> changes.Loss | None:
        """What a save over the open file would destroy."""
        if changes.has_changed(path, self.seen):
            return "changes"
        is_as_read = self.seen == self._first_seen and path.is_file()
        return "keys" if is_as_read and any(isinstance(n, Unkept) for n in self.notes) else None

    def _unused_name(self) -> Path:
        """An earlier rescue, perhaps another window's, may have the usual name."""
        usual = self.suggestion(".xflow")
        others = (usual.with_stem(f"{usual.stem}-{number}") for number in count(2))
        return next(path for path in chain([usual], others) if not path.exists())
