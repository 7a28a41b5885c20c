"""Where replays come from and where they go: files, the last edit, and a new document."""

import shutil
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from pathlib import Path

from solver.errors import InputError, Poll, never
from solver.formats import is_trace
from solver.formats.atomic import atomic_write
from solver.problems import Problem
from solver.session import Session
from solver.trace import Trace, export_cp_profiler, read_trace, record_edit
from xflowgui.document.commands import Command, Contents
from xflowgui.document.jobs import Job, writing
from xflowgui.document.kinds import as_network
from xflowgui.document.preparing import prepare, prepare_variant
from xflowgui.features.files.files import Files
from xflowgui.features.replay.player import Player
from xflowgui.features.replay.recording import Recording
from xflowgui.features.solve.scratch import Scratch
from xflowgui.features.solve.solving import Solving
from xflowgui.geometry.layout import node_ids, place, with_positions
from xflowgui.kit.dialogs import ask_path
from xflowgui.shell.shell import Shell

_JOB = "replay"


class Traces:
    def __init__(self, shell: Shell, solving: Solving, player: Player, scratch: Scratch) -> None:
        self._shell, self._document, self._files = shell, shell.document, shell.service(Files)
        self._solving, self._player, self._scratch = solving, player, scratch
        for signal in (self._document.opened, self._document.edited):
            signal.connect(lambda: self._document.jobs.drop(_JOB))
        solving.started.connect(lambda: self._document.jobs.drop(_JOB))

    # Into a replay

    def replay_solve(self) -> None:
        self._solving.record(self.replay_own)

    def replay_edit(self) -> None:
        document, edit = self._document, self._document.history.last_edit
        if edit is None or not edit.incremental:
            document.noted.emit(
                "That edit changed the structure, so the solver started afresh: there are no "
                "steps to show. Try it after changing a bound, a decision or a rule."
            )
            return
        after, exact, own = document.session.problem_later(), document.session.exact, deepcopy(edit)

        try:
            path = self._scratch.fresh("edit")
        except InputError as error:
            document.noted.emit(str(error))
            return

        def work(job: Job) -> Recording:
            return Recording(_record(after(), own, exact, path, job), path)

        document.jobs.start(_JOB, "Recording the edit", work, self._player.start)

    def open(self, path: Path) -> bool:
        """Replay `path` if it is a trace. The open document and its unsaved work stay."""
        if not is_trace(path):
            return False
        blank = self._is_blank()

        def work(job: Job) -> tuple[Recording, Contents | None]:
            trace = _read(path, job)
            contents = prepare(trace.problem, job.poll) if blank else None
            positions = dict(contents.positions) if contents else place(trace.problem, job.poll)
            return Recording(trace, path, positions), contents

        def failed(error: InputError) -> None:
            self._files.complain(f"Cannot open {path.name}", str(error))
            self._files.fall_back()

        title = f"Opening {path.name}"
        self._document.jobs.start("open", title, work, self._opened, failed, self._files.fall_back)
        return True

    def _opened(self, loaded: tuple[Recording, Contents | None]) -> None:
        recording, contents = loaded
        recording.file_name = recording.path.name
        if contents is not None and self._is_blank():
            self._document.open(contents)
        self._start(recording)

    def replay_own(self, path: Path) -> None:
        """Replay a trace of the open document."""
        own = self._document.shape

        def work(job: Job) -> Recording:
            trace = _read(path, job)
            same = node_ids(trace.problem) == node_ids(own)
            return Recording(trace, path, None if same else place(trace.problem, job.poll))

        self._document.jobs.start(_JOB, "Opening the replay", work, self._start)

    def _start(self, recording: Recording) -> None:
        self._player.start(recording)
        if recording.trace.notes:
            self._document.noted.emit("\n".join(recording.trace.notes))

    def _is_blank(self) -> bool:
        document, network = self._document, as_network(self._document.shape)
        empty = network is not None and not network.arcs
        return empty and document.path is None and not document.history.count()

    # Out of it

    def continue_here(self) -> None:
        """An undo step of the document that was solved; a new document for any other trace."""
        document, recording = self._document, self._player.recording
        assert recording is not None
        at = recording.fork()
        if not document.shows_other_problem:
            document.show_own()
            known = dict(document.positions)

            def work(poll: Poll) -> tuple[Contents, Callable[[], None]]:
                # Without coordinates, the nodes stay where the user has put them since.
                return prepare_variant(with_positions(at.continued(), {}), known, poll), never

            document.rebuild("continue from a step", work)
        elif self._files.may_discard():
            adopt = partial(self._adopt, document.revision)
            document.jobs.start(
                "open", "Continuing", lambda j: prepare(at.continued(), j.poll), adopt
            )

    def save(self) -> None:
        """The trace on show, or else the latest solve's."""
        if (target := self._ask("Save the trace", "XFlow traces", ".jsonl")) is None:
            return

        def copy(source: Path) -> None:
            self._write(target, lambda job: _copy(source, target))

        if self._player.recording is not None:
            copy(self._player.recording.path)
        else:
            self._solving.record(copy)

    def export(self) -> None:
        if (target := self._ask("Export to CP-Profiler", "CP-Profiler files", ".db")) is None:
            return

        def write(trace: Callable[[Job], Trace]) -> None:
            self._write(target, lambda job: export_cp_profiler(trace(job), target, job.poll))

        if (recording := self._player.recording) is not None:
            write(lambda job: recording.trace)
        else:
            self._solving.record(lambda path: write(lambda job: _read(path, job)))

    def _adopt(self, revision: int, contents: Contents) -> None:
        if self._files.may_still_discard(revision):
            self._files.show(contents, None, quietly=True)
            self._document.history.resetClean()

    def _ask(self, title: str, kind: str, suffix: str) -> Path | None:
        self._player.pause()
        suggestion = self._files.suggestion(suffix)
        return ask_path(self._shell.window, title, suggestion, {suffix: kind})

    def _write(self, target: Path, work: Callable[[Job], None]) -> None:
        self._document.jobs.start(
            writing(target),
            f"Writing {target.name}",
            work,
            lambda _: self._shell.say(f"Wrote {target}"),
            lambda error: self._files.complain(f"Cannot write {target.name}", str(error)),
        )


def _read(path: Path, job: Job) -> Trace:
    return read_trace(path, poll=job.poll, progress=lambda share: job.report("reading", share))


def _copy(source: Path, target: Path) -> None:
    with atomic_write(target) as draft:
        shutil.copyfile(source, draft)


def _record(after: Problem, edit: Command, exact: bool, path: Path, job: Job) -> Trace:
    """Record an edit by undoing it on a copy and applying it again."""
    copy = Contents(Session(after, poll=job.poll), after, {})
    edit.revert(copy)
    before = copy.session.problem

    def again(session: Session) -> None:
        edit.apply(Contents(session, before, {}))

    return record_edit(before, again, exact=exact, path=path, poll=job.poll)
