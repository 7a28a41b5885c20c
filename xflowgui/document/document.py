"""The open problem. Commands go in; signals tell the views what differs."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from solver.errors import InputError, Poll, never
from solver.model.names import VALUE
from solver.problems import Problem
from solver.state import Changes
from xflowgui.document.commands import (
    HEAVY,
    Command,
    Contents,
    Drag,
    MoveNodes,
    Replace,
    SetScenarios,
    Shelved,
    first_gone,
    starts_afresh,
)
from xflowgui.document.display import Display
from xflowgui.document.history import Change, History
from xflowgui.document.kinds import as_network
from xflowgui.document.preparing import prepare_edited, prepare_variant
from xflowgui.document.reading import Reading
from xflowgui.document.turns import SLOW_EDIT, Turn, Turns
from xflowgui.geometry.layout import node_ids, place, with_positions

T = TypeVar("T")

_MOST_AWAITED = 50_000
"""With more variables, an edit has no time to wait for its plan. A drag would flicker without."""


class Document(Reading):
    lag_changed = Signal()
    """`is_behind` has changed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History(self, self._run)
        self._turns = Turns(self, self.jobs, self.loan)
        self._turns.lag_changed.connect(self.lag_changed)
        self._rest.timeout.connect(self.rested)
        self._rest.timeout.connect(self._resume_checking)
        self._checking.learnt.connect(self._on_learnt)
        self.loan.learnt.connect(self._resume_checking)
        self.loan.learnt.connect(self._on_learnt)
        self.loan.planned.connect(lambda: self.refined.emit(Changes()))
        self.jobs.refused.connect(self.noted)
        self.history.indexChanged.connect(self.status_changed)
        self.history.cleanChanged.connect(self.status_changed)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def open(self, contents: Contents, path: Path | None = None) -> None:
        self.solution.clear()
        self.jobs.let_go(self.display, self._contents, self.history.commands())
        self.selection.locked = frozenset()
        self._contents, self.display, self._trial, self.path = contents, None, None, path
        self.revision += 1
        self.jobs.are_heavy |= self.heavy  # until the views have let go of the last problem
        self._turns.clear()
        self.loan.recall(0)  # the worker has the last session, so it may take its time
        self.loan.restart(self.session)
        self._checking.restart(self.loan.state or self.session, may_wait=not self.large)
        self._notify(variant=False)
        self.history.clear()
        self.jobs.are_heavy = self.heavy
        self.opened.emit()

    def mark_saved(self, path: Path, *, is_current: bool = True) -> None:
        """If what was saved is not current, no step of the history counts as saved."""
        self.path = path
        if is_current and not self.dragging:  # a drag may yet be taken back
            self.history.setClean()
        else:
            self.history.resetClean()
        self.status_changed.emit()

    def do(self, command: Command, then: Callable[[], object] = never) -> bool:
        """One undo step, and `then`. A refused command changes nothing, and is `noted`.

        In a heavy network, all that may happen later.
        """
        do = partial(self._do, command, then, is_late=self.is_behind)
        return self._turns.take(Turn(do, _needs_session(command)))

    def in_turn(self, edit: Callable[[], None], *, needs_session: bool = True) -> None:
        """For an edit that starts from what the earlier ones leave, such as "one more"."""
        self._turns.take(Turn(edit, needs_session))

    def _do(self, command: Command, then: Callable[[], object], *, is_late: bool) -> bool:
        self.commit()
        if is_late and (gone := first_gone(command, self.session)):
            self.noted.emit(
                f"Could not {command.text}: an earlier edit renamed or deleted “{gone}”."
            )
            return False
        if self.editable and self.heavy and starts_afresh(command, self.session):
            problem, known = self.session.problem_later(), dict(self.positions)
            self.rebuild(
                command.text, lambda poll: (prepare_edited(problem(), known, command, poll), then)
            )
            return True
        done = self._attempt(command, dragging=False)
        self.commit()
        if done:
            then()
        return done

    def rebuild(
        self,
        text: str,
        work: Callable[[Poll], tuple[Contents | None, Callable[[], object]]],
        *,
        slow: bool = False,
    ) -> None:
        """One undo step to the contents that `work` gives, if any. It also gives what follows."""

        def done(made: tuple[Contents | None, Callable[[], object]]) -> None:
            if made[0] is None:
                made[1]()
            else:
                self.do(Replace(made[0], text), made[1])

        self.offload_edit("Solving the changed network", text, work, done, slow=slow)

    def offload_edit(
        self,
        title: str,
        deed: str,
        work: Callable[[Poll], T],
        done: Callable[[T], None],
        *,
        slow: bool = False,
        needs_session: bool = True,
    ) -> None:
        """As `offload`, in turn, where `done` edits. Later edits and saves wait for it."""

        def end(made: T) -> None:
            self._turns.end_slow_edit(partial(done, made), needs_session)

        def tell() -> None:
            self.noted.emit(f"Cancelled, so this was not done: {deed}.")

        def start() -> None:
            self._commit()
            self._turns.is_travelling = False
            self.offload(SLOW_EDIT, title, work, end, slow=slow, cancelled=tell)

        self.in_turn(start, needs_session=False)

    @property
    def has_edits_under_way(self) -> bool:
        return self._turns.are_under_way

    @property
    def is_behind(self) -> bool:
        """Whether what is shown lacks a slow edit, or one that has waited for that."""
        return self._turns.is_behind

    def attempt(self, command: Command) -> bool:
        """One step of a drag. Until `commit`, every attempt must set the same things."""
        step = partial(self._attempt, command, dragging=True)
        return self._turns.take(Turn(step, _needs_session(command), is_passing=True))

    def commit(self) -> None:
        """Make the last attempt an undo step."""
        self._turns.take(Turn(self._commit, needs_session=False))

    def abandon(self) -> None:
        """Take the last attempt back."""
        self._turns.drop_passing()
        self._turns.take(Turn(self._abandon, self.dragging))

    def undo(self) -> None:
        if not self._turns.stop_slow_edit():
            self._turns.take(Turn(self._undo))

    def redo(self) -> None:
        self._turns.take(Turn(self._redo))

    def _attempt(self, command: Command, *, dragging: bool) -> bool:
        if not self.editable:
            self.noted.emit("This is a search's state, not your problem. Go back to editing first.")
            return False
        try:
            self._run(command, partial(self._try, command), dragging=dragging)
        except InputError as error:
            self.noted.emit(str(error))
            return False
        return True

    def _commit(self) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            self.jobs.let_go(self.history.commands(self.history.index()))
            self.history.add(trial)
            self._resume_checking()

    def _abandon(self) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            self._run(trial.last, trial.revert)
            self.status_changed.emit()

    def _undo(self) -> None:
        if self.dragging:
            self._abandon()
        elif self.editable:
            self._travel(-1, self.history.undo)

    def _redo(self) -> None:
        if self.editable and not self.dragging:
            self._travel(0, self.history.redo)

    def replace(self, problem: Problem, text: str) -> None:
        """An undoable change of structure. Nodes without coordinates stay, or get a free spot."""
        self.commit()
        known, network = dict(self._contents.positions), as_network(problem)
        self.rebuild(
            text,
            lambda poll: (prepare_variant(problem, known, poll), never),
            slow=network is not None and len(network.arcs) > HEAVY,
        )

    def show(self, display: Display, *, keeps_selection: bool = False) -> None:
        """Show another state, read-only, until `show_own`. Tell its steps with `publish`.

        A worker may still have the session, so the state reads it only through `loan.state`.
        """
        self._abandon()
        own = self._contents.positions
        variant = display.positions is None and own.keys() == node_ids(display.problem)
        self._shown_positions = display.positions or (own if variant else place(display.problem))
        self.jobs.let_go(self.display)
        self.display, self.jobs.are_heavy = display, self.heavy or display.fork is not None
        self._notify(variant, keeps_selection)

    def show_own(self) -> None:
        if self.display is not None:
            self.jobs.let_go(self.display)
            self.jobs.are_heavy = self.heavy
            variant, self.display = self.positions is self._contents.positions, None
            self._notify(variant)

    def forget_exact(self) -> None:
        def forget() -> None:
            self.loan.recall()
            with self.session.deferring() if self.loan.state else nullcontext():
                self.session.forget_exact()
            self.loan.restart(self.session)
            self.publish(Changes(everything=True))

        self._turns.take(Turn(forget))

    def publish(self, changes: Changes) -> None:
        if changes.everything or changes.variables or changes.premises:
            self.showing += 1
            self._rest.start()
            self.changed.emit(changes)

    def close(self) -> None:
        self._rest.stop()
        self._checking.stop()
        self._turns.clear()
        self.loan.recall()
        self.jobs.close()
        self.closed.emit()
        self.history.blockSignals(True)  # it would signal while being destroyed

    def _travel(self, offset: int, go: Callable[[], None]) -> None:
        """Undo or redo, once the network on the other side of that step is solved again."""
        step = self.history.replacement(self.history.index() + offset)
        if step is None or not isinstance(shelved := step.other, Shelved):
            go()
            return

        def work(poll: Poll) -> Contents:
            problem = with_positions(shelved.problem(), shelved.positions)
            return prepare_variant(problem, {}, poll)

        def done(contents: Contents) -> None:
            if self.editable:
                step.other = contents
                go()

        deed = f"{'undo' if offset else 'redo'} “{step.text}”"
        self.offload_edit("Solving that network again", deed, work, done, slow=True)
        self._turns.is_travelling = True

    def _try(self, command: Command, contents: Contents) -> None:
        session, first = contents.session, self._trial.first if self._trial else command
        command.apply(contents)
        self._trial = Drag(first, command, incremental=contents.session is session)

    def _run(self, command: Command, change: Change, dragging: bool = False) -> None:
        session, cost_id, scenarios = self.session, self.session.cost_id, self.scenarios
        self.revision += 1
        self.jobs.clear_the_way()
        is_lent = self.loan.state is not None
        stays_lent = is_lent and not _needs_session(command)
        if not stays_lent:
            self.loan.recall()
        try:
            with session.deferring() if is_lent and not stays_lent else nullcontext():
                change(self._contents)
        finally:
            moved, self._contents.moved = self._contents.moved, set()
            take = self.session.take_edits if is_lent else self.session.take_changes
            changes = Changes() if stays_lent else take()
            restated = changes.premises or changes.costs or changes.everything
            if not stays_lent:
                may_wait = dragging or len(session.variables) <= _MOST_AWAITED
                self.loan.restart(self.session, may_wait=may_wait and self.session is session)
                changes.everything |= is_lent or self.loan.state is not None
            if self.session is not session or restated:
                self._check_again(changes, dragging)
            if self.session is not session:
                self.jobs.are_heavy = self.heavy
                self.selection.locked = frozenset()  # the new structure may lack those premises
                self._notify(variant=True)
            else:
                if session.cost_id != cost_id:  # the total cost goes with the last unit cost
                    self.selection.keep(session, self.positions.keys())
                if moved:
                    self.moved.emit(moved)
                self.publish(changes)
            # Last, so that whoever hears of it finds the views and the selection up to date.
            if self.session is not session or restated:
                self.solution.outdate()
                self.edited.emit()
            if self.scenarios is not scenarios:
                self.scenarios_changed.emit()

    def _check_again(self, changes: Changes, dragging: bool) -> None:
        """It adds to `changes` what the last verdict and the next may differ in."""
        before = self._checking.state
        was_refuted = before is not None and before.found.conflict is not None
        self._checking.restart(
            self.loan.state or self.session,
            dragging=dragging or self.heavy,
            may_wait=not self.large,
        )
        if (now := self._checking.state) or before:
            changes.variables.update(filter(None, (VALUE, self.session.cost_id)))
            changes.everything |= was_refuted != bool(now and now.found.conflict)

    def _resume_checking(self) -> None:
        if not self.dragging and (self.resting or not self.heavy):
            self._checking.resume()

    def _on_learnt(self) -> None:
        if self.editable:
            self.refined.emit(Changes(everything=True))

    def _notify(self, variant: bool, keeps_selection: bool = True) -> None:
        if self.loan.state is None:
            self.session.take_changes()
        self.showing += 1
        self._rest.start()
        self.selection.keep(
            self.state if variant and keeps_selection else None, self.positions.keys()
        )
        self.about_to_reset.emit()
        self.reset.emit(variant)
        self.status_changed.emit()


def _needs_session(command: Command) -> bool:
    return not isinstance(command, MoveNodes | SetScenarios)
