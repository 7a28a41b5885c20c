"""Lends a huge network's session to workers, one at a time, so that the window never waits on it.

An edit changes only the premises on the window's thread. Propagation, the plan and every answer
follow on a worker, and the next edit interrupts them. Meanwhile views read a `Lent`.
"""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from solver.errors import never
from solver.search.minimise import HUGE
from solver.session import Session
from solver.state import Plan
from xflowgui.document.jobs import Job, Jobs
from xflowgui.document.lent import Lent, Settled, settled

T = TypeVar("T")

_SETTLE, _CLOSEST = "settle", "closest plan"
_BRIEF_SECONDS = 0.02
"""An edit waits so long, so that a quick one never flashes "checking"."""


class Loan(QObject):
    learnt = Signal()
    """`state` has caught up with the last edit."""
    planned = Signal()
    """In a conflict, `state` has its closest plan."""

    def __init__(self, parent: QObject, jobs: Jobs) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self.state: Lent | None = None
        """None where the session stays on the window's thread."""
        self._last: Job | None = None
        self._lent: dict[str, Job] = {}  # in the order in which they run
        self._wants_closest = self._is_cut_short = False
        jobs.ticked.connect(self._fill_a_gap)

    @property
    def is_settled(self) -> bool:
        return self.state is None or not self.state.checking

    def restart(self, session: Session, *, may_wait: bool = False) -> None:
        """After `recall` and an edit, and before any view hears of that."""
        if not (session.planner and len(session.variables) > HUGE):
            if (left := self.state) is not None:
                self.state = None
                if left.own is session:
                    session.engine.propagate()
            return
        if self.state is None or self.state.own is not session:
            self.state = Lent(session, self.finish)
        self.state.found = None
        self._settle()
        if may_wait:
            self.blockSignals(True)  # the edit itself is about to be told
            try:
                self._jobs.wait_briefly(_SETTLE, _BRIEF_SECONDS)
            finally:
                self.blockSignals(False)

    def run(
        self,
        key: str,
        title: str,
        work: Callable[[Session], T],
        done: Callable[[T], None],
        cancelled: Callable[[], None] | None = None,
    ) -> None:
        """Have `work` read the session on a worker, after the work that was asked for earlier."""
        assert self.state is not None
        session, before = self.state.own, self._last

        def borrow(job: Job) -> T:
            nonlocal before
            if before is not None:
                before.thread.join()
                before = None  # or a chain of all jobs would stay in memory
            job.poll()
            session.engine.poll = job.poll
            try:
                return work(session)
            finally:
                session.engine.poll = never

        self._jobs.drop(_CLOSEST)
        self._lent.pop(key, None)
        can_cancel = key != _SETTLE  # nothing can be shown without it
        self._last = self._lent[key] = self._jobs.start(
            key, title, borrow, done, None, cancelled, can_cancel=can_cancel
        )

    def recall(self, seconds: float | None = None) -> bool:
        """Interrupt all work. True once the window's thread may edit the session."""
        self._is_cut_short |= self._wants_closest or bool(self._keys)
        self._wants_closest = False
        for key in self._keys:
            self._jobs.drop(key)
        if self._last is not None:
            self._last.join(seconds)
            if not self._last.thread.is_alive():
                self._last = None
        return self._last is None

    def resume(self) -> None:
        """After a `recall` that no edit has followed."""
        if self._is_cut_short and self.state is not None:
            self._settle()

    def finish(self) -> None:
        """Wait for all work but the closest plan, so that the window's thread may read it all."""
        self.resume()
        self._jobs.drop(_CLOSEST)
        while key := next((k for k in self._keys if k != _CLOSEST), None):
            self._jobs.wait(key)
        self._jobs.drop(_CLOSEST)
        if self._last is not None:
            self._last.join()

    @property
    def _keys(self) -> list[str]:
        """Of its jobs that are still wanted. Work that has no loan may use such a key later."""
        return [key for key, job in self._lent.items() if job in self._jobs.running]

    def _settle(self) -> None:
        self._is_cut_short = False
        self.run(_SETTLE, "Working out the plan", settled, self._on_settled)

    def _on_settled(self, found: Settled) -> None:
        assert self.state is not None
        self.state.found, self._wants_closest = found, found.conflict is not None
        self.learnt.emit()

    def _fill_a_gap(self) -> None:
        """The closest plan can take many seconds, so it gives way to all other work."""
        if not self._wants_closest or self._keys:
            return

        def done(plan: Plan | None) -> None:
            assert self.state is not None and self.state.found is not None
            self.state.found, self._wants_closest = self.state.found._replace(plan=plan), False
            self.planned.emit()

        self.run(_CLOSEST, "Finding the closest plan", Session.plan, done, lambda: done(None))
