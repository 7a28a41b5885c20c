"""Edits take their turn, in order, behind a slow edit or a worker that has the session."""

import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from solver.errors import InputError
from xflowgui.document.jobs import Jobs
from xflowgui.document.loan import Loan
from xflowgui.kit.entry import RETRY_MS, is_mid_entry
from xflowgui.kit.steps import TURN_SECONDS

SLOW_EDIT = "slow edit"
"""The key of the job that all later edits wait for."""
_BRIEF_SECONDS = 0.015
"""An edit waits so long for the worker. After that, the window goes on without it."""


class Turn(NamedTuple):
    run: Callable[[], bool | None]
    """It gives False if it is refused."""
    needs_session: bool = True
    is_passing: bool = False
    """A step of a drag, which the next one makes needless."""
    ends_slow_edit: bool = False
    """It resets the views, and so would take a half-typed entry from the user."""


class Turns(QObject):
    lag_changed = Signal()
    """`is_behind` has changed. It comes between turns, when no edit is half made."""

    def __init__(self, parent: QObject, jobs: Jobs, loan: Loan) -> None:
        super().__init__(parent)
        self._jobs, self._loan = jobs, loan
        self.is_travelling = False
        """Whether the last slow edit was an undo or a redo."""
        self._waiting: deque[Turn] = deque()
        self._is_serving = self._was_behind = False
        self._has_backlog = False  # those that wait have waited for a slow edit
        self._retry = QTimer(self, singleShot=True, interval=RETRY_MS)
        self._retry.timeout.connect(self._on_tick)
        jobs.ticked.connect(self._on_tick)

    @property
    def are_under_way(self) -> bool:
        return bool(self._waiting) or self._is_held

    @property
    def is_behind(self) -> bool:
        return self._is_held or (self._has_backlog and bool(self._waiting))

    @property
    def _is_held(self) -> bool:
        return self._jobs.has(SLOW_EDIT)

    def take(self, turn: Turn) -> bool:
        """False if it has been refused already. What a turn asks for is part of that turn."""
        if self._is_serving and not self._is_held:
            return turn.run() is not False
        if turn.is_passing:
            self.drop_passing()
        self._waiting.append(turn)
        return self._serve(_BRIEF_SECONDS if len(self._waiting) == 1 else 0, turn)

    def end_slow_edit(self, run: Callable[[], None], needs_session: bool) -> None:
        """Before those that have waited for it."""
        if self._is_serving:  # it was quick after all
            run()
        else:
            self._has_backlog = True
            self._waiting.appendleft(Turn(run, needs_session, ends_slow_edit=True))
            self._serve(_BRIEF_SECONDS)

    def _on_tick(self) -> None:
        self._serve()
        if self.are_under_way:  # the ticks end with the last job
            self._retry.start()
        self._tell_lag()

    def _tell_lag(self) -> None:
        if self._was_behind != self.is_behind:
            self._was_behind = self.is_behind
            self.lag_changed.emit()

    def _serve(self, seconds: float = 0, new: Turn | None = None) -> bool:
        """Run the turns that can run within that time. False if the last was refused."""
        if self._is_serving or not self._waiting:
            return True
        self._is_serving, outcome, deadline = True, None, time.monotonic() + TURN_SECONDS
        try:
            while self._waiting and not self._must_wait(self._waiting[0]):
                if self._waiting[0].needs_session and not self._loan.recall(seconds):
                    return True
                outcome = self._run(turn := self._waiting.popleft(), turn is new)
                if self._waiting and self._jobs.are_heavy and time.monotonic() > deadline:
                    return True  # a long queue at one go would stall the window
            self._has_backlog &= bool(self._waiting)
            self._loan.resume()
        finally:
            self._is_serving = False
            self._tell_lag()
        return outcome is not False

    def _must_wait(self, turn: Turn) -> bool:
        return self._is_held or (turn.ends_slow_edit and is_mid_entry())

    def _run(self, turn: Turn, is_new: bool) -> bool | None:
        """Only the caller of a new turn is still there to hear why it is refused."""
        try:
            return turn.run()
        except InputError as error:
            if is_new:
                raise
            self._jobs.refused.emit(str(error))
            return None

    def drop_passing(self) -> None:
        if self._waiting and self._waiting[-1].is_passing:
            self._waiting.pop()

    def stop_slow_edit(self) -> bool:
        """For Undo. False unless that is the latest edit, and no undo or redo itself."""
        if is_latest := self._is_held and not (self._waiting or self.is_travelling):
            self._jobs.drop(SLOW_EDIT)
        return is_latest

    def clear(self) -> None:
        self._waiting.clear()
        self._jobs.drop(SLOW_EDIT)
