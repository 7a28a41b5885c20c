"""After each edit of a network with rules, searches in the background for what is true of it."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from solver.session import Session
from solver.tasks.verdict import TIME_LIMIT, Verdict, verdict
from xflowgui.document.checked import Checked, is_checking
from xflowgui.document.jobs import Job, Jobs
from xflowgui.document.lent import Lent, in_words

_JOB = "verdict"
_BRIEF_SECONDS = 0.07
"""An edit waits so long for its verdict, so that a quick one never flashes "checking"."""
_PAUSE_MS = 450
"""In a drag, the search waits for so long a pause. Sooner, it would flicker."""
_NEWS_MS = 700


class Checking(QObject):
    learnt = Signal()
    """`state` says more than it did."""

    def __init__(self, parent: QObject, jobs: Jobs) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self.state: Checked | None = None
        """None where the session needs no search."""
        self._is_due, self._was_brief = False, True
        self._latest = [Verdict()]
        """The worker's last word. Each search has its own list, so a late one is never read."""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.resume)
        self._news = QTimer(self, interval=_NEWS_MS)
        self._news.timeout.connect(self._tell_news)

    def restart(
        self, session: Session | Lent, *, dragging: bool = False, may_wait: bool = True
    ) -> None:
        """Forget the last verdict. Call it before any view hears of the edit."""
        self.stop()
        if self.state is not None:
            self.state.forget()
        if session.planner is None or session.is_plain:
            self.state = None
            return
        if self.state is None or self.state.own is not session:
            self.state, self._was_brief = Checked(session), True
        self._is_due = True
        if dragging:
            self._pause.start()
            return
        self.resume()
        if may_wait and self._was_brief:
            self.blockSignals(True)  # the edit itself is about to be told
            try:
                self._jobs.wait(_JOB, _BRIEF_SECONDS)
            finally:
                self.blockSignals(False)

    def resume(self) -> None:
        """Start the search that is due. A conflict that the session finds needs none."""
        if not self._is_due or (state := self.state) is None:
            return
        if is_checking(state.own) or state.own.conflict is not None:
            return
        self._is_due, problem, began = False, state.own.problem_later(), time.monotonic()
        latest = self._latest = [Verdict()]

        def hear(found: Verdict) -> Verdict:
            if found.conflict is not None:
                in_words(found.conflict)
            latest[0] = found
            return found

        def work(job: Job) -> Verdict:
            edited = problem()
            job.poll()
            return hear(verdict(edited, job.poll, TIME_LIMIT, hear))

        def done(found: Verdict) -> None:
            self._was_brief = time.monotonic() - began < 3 * _BRIEF_SECONDS
            self._learn(found, is_final=True)

        def cut_short(*_: object) -> None:
            done(latest[0])

        self._jobs.start(_JOB, "Checking the plan", work, done, cut_short, cut_short)
        self._news.start()

    def stop(self) -> None:
        self._jobs.drop(_JOB)
        self._pause.stop()
        self._news.stop()
        self._is_due = False

    def _tell_news(self) -> None:
        """A conflict waits for its shortest form, which is at most a second away."""
        found = self._latest[0]
        if self.state is not None and found is not self.state.found and found.status == "solved":
            self._learn(found, is_final=False)

    def _learn(self, found: Verdict, *, is_final: bool) -> None:
        assert self.state is not None
        if is_final:
            self._news.stop()
        self.state.learn(found, is_final=is_final)
        self.learnt.emit()
