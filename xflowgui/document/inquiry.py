"""Keeps the answer to the selected question up to date while the problem changes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from solver.explanation import CONFLICT, Explanation, Step
from solver.model.numbers import Number
from solver.search.smallest import smallest
from solver.session import Session
from solver.state import Changes
from xflowgui.document.answer import Answer, Highlight, highlight
from xflowgui.document.answering import Answering, Effort, subject_of
from xflowgui.document.answering_aside import Aside
from xflowgui.document.checked import doubt, is_checking
from xflowgui.document.document import Document
from xflowgui.document.jobs import Job
from xflowgui.document.lent import in_words
from xflowgui.document.selection import Given, Question, Why, WhyFlow, WhyNot
from xflowgui.document.supposing import Supposing

_JOB = "minimal explanation"
_MOST_EXPLAINED_LIVE = 1500
"""Up to this many variables, a minimal explanation by cuts is quick enough within a drag."""
_MOST_LIT_AT_ONCE = 5000
_BRIEF_SECONDS = 0.015
_LOOKAHEAD = 4
"""On a small problem this many reasons are found ahead, so that the panel can count them."""


class Inquiry(QObject):
    answered = Signal()
    """`answer` and `highlight` are new."""
    relit = Signal()
    """`lights` is new, while the answer stays."""
    outdated = Signal()
    """On a large problem, `answer` lags behind the last edit or question."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.answer = Answer()
        self.highlight = Highlight()
        self.glimpse: Highlight | None = None
        """A preview that the canvas shows in the answer's place."""
        self._backdrop: Mapping[str, Number] = {}
        self._is_quiet = False
        self.stale = False
        self._provisional = False  # the explanation is the solver's own, until the edits rest
        self.nearest_sink = False
        self.reasons: list[Explanation] = []
        """The distinct reasons found so far; `answer` holds the one at `reason`."""
        self.reason = 0
        self._more_reasons: Iterator[Explanation] | None = None
        self.seeks_shortest = False
        self._due: list[Callable[[], object]] = []
        self._derived: Step | None = None  # if a worker made the answer
        self._aside = Aside(document, _JOB, self._on_cancelled)
        self._is_held = False
        self._waiting: Explanation | None = None  # a shorter explanation, until the hold ends
        self._supposing = Supposing(document, self._give)
        document.reset.connect(self._on_reset)
        document.loan.planned.connect(self._on_planned)
        document.changed.connect(self._on_changed)
        document.refined.connect(self._on_refined)
        document.rested.connect(self._on_rested)
        document.history.indexChanged.connect(self._on_dropped)
        document.selection.asked.connect(self._refresh)

    @property
    def question(self) -> Question | None:
        """What is being answered: the user's question, or else why the plan is no better."""
        document = self.document
        return document.selection.question or document.kind.main_question(document.state)

    @property
    def subject(self) -> str:
        return subject_of(self.document.state, self.question)

    @property
    def supposes(self) -> bool:
        """Whether the answer is about a changed network."""
        question = self.document.selection.question
        return isinstance(question, Given) and question.changes is not None

    @property
    def lights(self) -> Highlight:
        """What the canvas shows."""
        if self.glimpse is not None:
            return self.glimpse
        is_unasked = self.document.selection.question is None and not self.answer.is_conflict
        is_shared = self._is_quiet or self._backdrop
        lights = Highlight() if is_shared and is_unasked else self.highlight
        if self._backdrop and self.answer.changes is None:
            return replace(lights, changes=self._backdrop, since_baseline=True)
        return lights

    def keep_quiet(self, quiet: bool) -> None:
        """While something else colours the canvas, the answer to no question lights nothing."""
        if quiet != self._is_quiet:
            self._is_quiet = quiet
            self.relit.emit()

    def show_glimpse(self, glimpse: Highlight | None) -> None:
        if glimpse != self.glimpse:
            self.glimpse = glimpse
            self.relit.emit()

    def show_backdrop(self, changes: Mapping[str, Number]) -> None:
        """How each flow differs from a baseline. An answer that tells a rerouting hides it."""
        if changes != self._backdrop:
            self._backdrop = changes
            self.relit.emit()

    @property
    def may_have_more_reasons(self) -> bool:
        return self._more_reasons is not None

    @property
    def can_be_shortest(self) -> bool:
        """Whether the answer is a proof from premises alone, of which a shorter may exist."""
        answer, why, document = self.answer, self.answer.explanation, self.document
        if why is None or why.smallest or len(why.premises) < 2 or not document.editable:
            return False
        is_settled = not (self.stale or self.seeks_shortest or is_checking(document.state))
        return is_settled and answer.goal is None and answer.changes is None

    def find_shortest(self) -> None:
        """Look in the background for the reason with the fewest premises."""
        if not self.can_be_shortest:
            return
        problem, why = self.document.session.problem_later(), self.answer.explanation
        assert why is not None

        def end(*_: object) -> None:
            self.seeks_shortest = False
            self.answered.emit()

        def done(found: Explanation) -> None:
            others = (each for each in self.reasons if {*each.premises} != {*found.premises})
            self.reasons, self.reason, self.seeks_shortest = [found, *others], 0, False
            self._give(replace(self.answer, explanation=found))

        def work(job: Job) -> Explanation:
            return in_words(smallest(problem(), why, job.poll), job.poll)

        self.seeks_shortest, self._provisional, self._waiting = True, False, None
        self.document.jobs.start(_JOB, "Looking for the shortest reason", work, done, end, end)
        self.answered.emit()

    def hold(self, held: bool) -> None:
        """While held, a shorter explanation waits, so that what stands under it does not move."""
        self._is_held = held
        if not held and self._waiting is not None:
            why, self._waiting = self._waiting, None
            self._shortened(why)

    def derivation(self) -> Step:
        """How the solver found an answer that is `derivable`."""
        if isinstance(question := self.question, Given) and question.derivation is not None:
            return question.derivation()
        return self._derived or self.document.state.derivation(self.subject)

    def step_reason(self, step: int) -> None:
        """Show the next or the previous reason. After the last comes the first."""
        if self.stale or not self.reasons:
            return
        count = self.reason + step + (1 if self.document.large else _LOOKAHEAD)
        known, more = self.reasons, self._more_reasons

        def work(_: Session) -> tuple[list[Explanation], Iterator[Explanation] | None]:
            reasons, rest = _with_more(known, more, count)
            return list(map(in_words, reasons)), rest

        def done(found: tuple[list[Explanation], Iterator[Explanation] | None]) -> None:
            self.reasons, self._more_reasons = found
            self.reason = (self.reason + step) % len(self.reasons)
            self._give(replace(self.answer, explanation=self.reasons[self.reason]))

        if not self._is_lent:
            done(_with_more(known, more, count))
        elif not self.document.jobs.has(_JOB):
            # Cancel ends the iterator, and then no further reason would seem to exist.
            self.document.loan.run(_JOB, "Looking for another reason", work, done, self._refresh)

    def when_current(self, then: Callable[[], object]) -> None:
        """Once `answer` is that of the present problem and question, unless the user cancels."""
        if self.document.selection.unanswered:
            self._refresh()
        asked = self.document.showing, self.document.selection.question

        def if_still_asked() -> None:
            if asked == (self.document.showing, self.document.selection.question):
                then()
            else:
                self.document.noted.emit("Nothing was copied or exported: the answer has changed.")

        if self.is_aside and self.stale:
            self._due.append(if_still_asked)
        else:
            if self.stale:
                self._refresh()
            then()

    def choose_cut(self, nearest_sink: bool) -> None:
        """Shade the other of two tied cuts, and show the reason that goes with it."""
        self.nearest_sink = nearest_sink
        self._refresh()

    def _on_reset(self) -> None:
        if self.is_aside:  # the last answer may name what this problem lacks
            self._give(Answer(), Highlight() if self._is_long(Answer()) else None)
        self._refresh(may_wait=False)  # a new problem is work enough for one turn

    def _on_planned(self) -> None:
        if not self.stale:
            self.answered.emit()

    def _on_changed(self) -> None:
        if isinstance(self.document.selection.question, Given):
            self.document.selection.ask(None)
        elif (
            self._explains_live or self.is_aside or not isinstance(self.question, WhyNot | WhyFlow)
        ):
            self._refresh(provisional=self.document.large or self.needs_search)
        elif not self.stale:
            self._drop()
            self.stale = True
            self.outdated.emit()

    def _on_refined(self, changes: Changes) -> None:
        question = self.question
        if changes.everything or (
            isinstance(question, Why) and question.bound in changes.tightened
        ):
            self._refresh(may_wait=False)  # a verdict is work enough for one turn

    def _on_rested(self) -> None:
        if self.is_aside:
            if self._is_lent and self._provisional and not (self.stale or self.document.dragging):
                self._borrow("full")
        elif self.stale or self._provisional:
            if self._explains_live or not self.document.dragging:
                self._refresh()
        elif not self.document.large and self._more_reasons is not None:
            self._find_reasons(self.reason + _LOOKAHEAD)
            self.answered.emit()

    def _on_dropped(self) -> None:
        if self.document.resting and (self.stale or self._provisional):
            self._on_rested()

    def _drop(self) -> None:
        self.document.jobs.drop(_JOB)
        self._supposing.drop()
        self.seeks_shortest, self._waiting = False, None

    def _refresh(self, provisional: bool = False, may_wait: bool = True) -> None:
        self._drop()
        self.document.jobs.let_go(self.reasons or None, self._more_reasons)
        self.reasons, self.reason, self._more_reasons = [], 0, None
        self._provisional, self.document.selection.unanswered = provisional, False
        if not self.document.kind.has_inquiry:
            self._take(Answering(self.document.state, None, None, "", "hurried"))
        elif not self.is_aside or isinstance(self.question, Given):
            self._take(self._answering("provisional" if provisional else "hurried").run())
        else:
            self.stale = True
            if not self._is_lent:
                self._provisional = False
                self._aside.from_a_fork(self._answering("provisional"), self._take)
            elif self.document.loan.is_settled:  # else `refined` is yet to come
                self._borrow("provisional")
                if may_wait:
                    self.document.jobs.wait_briefly(_JOB, _BRIEF_SECONDS)
            if self.stale:
                self.outdated.emit()

    def _answering(self, effort: Effort) -> Answering:
        document = self.document
        state, session = document.state, document.session if document.editable else None
        is_main = document.selection.question is None and document.editable
        lead = document.kind.plan_verdict(document.problem, state) if is_main else doubt(state)
        return Answering(state, session, self.question, lead, effort, self.nearest_sink)

    def _borrow(self, effort: Effort) -> None:
        """The explanation on show stays if the user cancels its shortening."""

        def done(found: Answering) -> None:
            self._provisional = found.is_provisional
            self._take(found)
            self._on_dropped()

        self._provisional = False
        self._aside.borrow(self._answering(effort), done)

    def _on_cancelled(self) -> None:
        if self.stale:
            self.stale, self._due = False, []
            self.document.selection.unanswered = True
            self._give(Answer(remark="Cancelled. Ask again for an answer."), Highlight())

    def _take(self, found: Answering) -> None:
        self.document.jobs.let_go(self._derived)
        self.stale, self._derived = False, found.derived
        if found.others is not None and found.answer.explanation is not None:
            self.reasons = [*found.passed_over, found.answer.explanation]
            self.reason, self._more_reasons = len(found.passed_over), found.others
        if (unfinished := found.unfinished) is not None:
            self._shorten(lambda job: in_words(unfinished.finish(job.poll)))
        if found.open is None:
            self._give(found.answer, found.lights)
        else:
            self._supposing.start(found.open)
        self._serve_the_due()

    def _serve_the_due(self) -> None:
        while self._due and not self.stale:
            self._due.pop(0)()

    @property
    def _is_lent(self) -> bool:
        return self.document.editable and self.document.loan.state is not None

    @property
    def is_aside(self) -> bool:
        """Whether the answers come from a worker."""
        display = self.document.display
        return self._is_lent or (display is not None and display.fork is not None)

    def _give(self, answer: Answer, lights: Highlight | None = None) -> None:
        """The narrowest cut is that of the network as it is, so no supposition shows it."""
        state = self.document.state
        if lights is None and self._is_lent and self._is_long(answer):
            self._light_on_loan(answer)
            return
        self.document.jobs.let_go(self.answer, self.highlight)
        self.answer = answer
        self.highlight = lights or highlight(
            state, answer, self.nearest_sink, shows_cut=not self.supposes
        )
        self.answered.emit()

    def _is_long(self, answer: Answer) -> bool:
        """With the cut, which is lit beside any answer."""
        state = self.document.state
        cut = None if state.conflict else state.min_cut()
        return answer.size + (len(cut.bounds) if cut else 0) > _MOST_LIT_AT_ONCE

    def _light_on_loan(self, answer: Answer) -> None:
        def done(lights: Highlight) -> None:
            self.stale = False
            self._give(answer, lights)
            self._serve_the_due()

        self.stale = True
        self._aside.light(answer, self.nearest_sink, not self.supposes, done)
        self.outdated.emit()

    @property
    def needs_search(self) -> bool:
        return self.document.kind.needs_search(self.document.state)

    @property
    def _explains_live(self) -> bool:
        return len(self.document.state.variables) <= _MOST_EXPLAINED_LIVE

    def _shorten(self, work: Callable[[Job], Explanation]) -> None:
        self.document.jobs.start(_JOB, "Shortening the explanation", work, self._shortened)

    def _shortened(self, why: Explanation) -> None:
        shown = self.answer.explanation
        if self._is_held:
            self._waiting = why
        elif shown is not None and (why.claim == CONFLICT or why.value == shown.value):
            if not self.needs_search:
                self.reasons, self._more_reasons = [why], self.document.session.reasons(why.claim)
            self._give(replace(self.answer, explanation=why))

    def _find_reasons(self, count: int) -> None:
        self.reasons, self._more_reasons = _with_more(self.reasons, self._more_reasons, count)


def _with_more(
    known: list[Explanation], more: Iterator[Explanation] | None, count: int
) -> tuple[list[Explanation], Iterator[Explanation] | None]:
    """Up to `count` distinct reasons, and what may still follow them."""
    reasons = list(known)
    while more is not None and len(reasons) < count:
        if (found := next(more, None)) is None:
            more = None
        elif all(set(found.premises) != set(each.premises) for each in reasons):
            reasons.append(found)
    return reasons, more
