"""Has workers answer the questions about a huge problem, one at a time."""

from collections.abc import Callable
from dataclasses import replace
from threading import Lock

from solver.session import Session
from solver.state import State
from xflowgui.document.answer import Answer, Highlight, highlight
from xflowgui.document.answering import Answering
from xflowgui.document.checked import Checked
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.document.lent import whole

_FINDING = "Finding the answer"


class Aside:
    def __init__(self, document: Document, key: str, cancelled: Callable[[], None]) -> None:
        self._document, self._key, self._cancelled = document, key, cancelled
        self._one_at_a_time = Lock()

    def borrow(self, answering: Answering, done: Callable[[Answering], None]) -> None:
        """From the lent session, once that has settled."""
        lent, state = self._document.loan.state, self._unlent()
        assert lent is not None
        cuts = lent.cuts

        def work(session: Session) -> Answering:
            if answering.nearest_sink and True not in cuts:
                cuts[True] = whole(session.min_cut(nearest_sink=True))
            return replace(answering, state=state).run_to_the_end(session.engine.poll)

        title = "Shortening the explanation" if answering.effort == "full" else _FINDING
        self._document.loan.run(self._key, title, work, done, self._cancelled)

    def from_a_fork(self, answering: Answering, done: Callable[[Answering], None]) -> None:
        """From a copy of the state on show."""
        display = self._document.display
        assert display is not None and display.fork is not None
        forked = replace(answering, state=display.fork())

        def work(job: Job) -> Answering:
            with self._one_at_a_time:  # during play, most are dropped while they wait here
                job.poll()
                return forked.run_to_the_end(job.poll)

        self._document.jobs.start(self._key, _FINDING, work, done, None, self._cancelled)

    def light(
        self, answer: Answer, nearest_sink: bool, shows_cut: bool, done: Callable[[Highlight], None]
    ) -> None:
        """For a long answer about the lent session that came another way."""
        state = self._unlent()

        def work(_: Session) -> Highlight:
            lights = highlight(state, answer, nearest_sink, shows_cut=shows_cut)
            lights.in_question()
            return lights

        self._document.loan.run(self._key, _FINDING, work, done, self._cancelled)

    def _unlent(self) -> State:
        """The state on show, but reading the session itself."""
        shown, session = self._document.state, self._document.session
        return shown.over(session) if isinstance(shown, Checked) else session
