"""Works out the answer to one question. No Qt, so a worker that has the session may do it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Literal, NamedTuple

from solver.errors import InputError, Poll
from solver.explanation import CONFLICT, Explanation, Step
from solver.model.names import VALUE, bound_id
from solver.model.numbers import EXACT, Number, exact, pretty
from solver.search.minimise import Minimising
from solver.session import Session
from solver.state import State
from solver.tasks.rerouting import can_reroute, what_if
from solver.tasks.shortage import in_full
from solver.tasks.supposing import Finding
from solver.text import headed
from xflowgui.document.answer import Answer, Highlight, highlight
from xflowgui.document.checked import Checked, doubt, is_checking
from xflowgui.document.lent import in_words
from xflowgui.document.plan_answers import about_cost, about_flow, main_bound, rerouted
from xflowgui.document.selection import Given, Question, RestsOn, Why, WhyCost, WhyFlow, WhyNot

Effort = Literal["provisional", "hurried", "full"]
"""The solver's own explanation; a minimal one where that is quick; or one by cuts at any price."""
_YES, _NO = "That is possible.", "Not as things stand."


class Open(NamedTuple):
    """A "why not" that only a search can answer."""

    variable: str
    number: Number
    words: str
    goal: str
    is_reached: bool
    """Whether the verdict's search has met a plan with that amount."""

    def meanwhile(self) -> Answer:
        return Answer(remark=f"{self.words} {_YES if self.is_reached else 'Checking…'}")

    def answer(self, found: Finding) -> Answer:
        if found.refusal is not None:
            return Answer(found.refusal, f"{self.words} {_NO}", goal=(self.goal, self.number))
        if found.rerouting is not None:
            return rerouted(self.variable, found.rerouting, f"{self.words} {_YES}")
        if found.plan is not None or self.is_reached:
            return Answer(remark=f"{self.words} {_YES}")
        return Answer(remark=f"{self.words} That is not known. {found.doubt}")


@dataclass
class Answering:
    state: State
    session: Session | None
    """None if the state is read-only."""
    question: Question | None
    lead: str
    """The words that lead up to a "why"."""
    effort: Effort
    nearest_sink: bool = False
    """Whether the shaded cut is that one. The reason for the greatest flow goes with it."""
    answer: Answer = field(default_factory=Answer)
    is_provisional: bool = False
    others: Iterator[Explanation] | None = None
    """Further reasons."""
    passed_over: list[Explanation] = field(default_factory=list)
    """The reasons that come before the answer's."""
    unfinished: Minimising | None = None
    """The search that may still shorten the answer."""
    derived: Step | None = None
    lights: Highlight | None = None
    """Like `derived`, the answer's own, from `run_to_the_end`."""
    open: Open | None = None
    """Set where the answer only says that it is being checked."""

    def run(self) -> "Answering":
        self.answer = self._answer()
        if self.nearest_sink:
            self._follow_the_cut()
        return self

    def run_to_the_end(self, poll: Poll) -> "Answering":
        """As `run`, with all made now that the window would make on first use."""
        if (why := self.run().answer.explanation) is not None:
            in_words(why, poll)
        if self.answer.derivable:
            self.derived = self.state.derivation(subject_of(self.state, self.question))
        self.lights = highlight(self.state, self.answer, self.nearest_sink)
        self.lights.in_question()
        return self

    def _follow_the_cut(self) -> None:
        first = self.answer.explanation
        if self.others is None or first is None or first.claim != bound_id(VALUE, "upper"):
            return
        cut = self.state.min_cut(nearest_sink=True)
        if cut is None or {*first.premises} <= cut.bounds:
            return
        second = next((why for why in self.others if {*why.premises} != {*first.premises}), None)
        if second is not None and {*second.premises} <= cut.bounds:
            self.passed_over, self.answer = [first], replace(self.answer, explanation=second)
        elif second is not None:
            self.others = chain([second], self.others)

    def _answer(self) -> Answer:
        state = self.state
        match self.question:
            case Given(explanation, derivation, changes):
                return Answer(explanation, derivable=derivation is not None, changes=changes)
            case _ if state.conflict is not None:
                return Answer(self._explain(CONFLICT), derivable=True)
            case Why(bound):
                return replace(self._why(bound), remark=as_sentence(self.lead))
            case WhyFlow(variable):
                return self._why_flow(variable)
            case WhyCost(variable):
                return about_cost(state, variable)
            case WhyNot() as question:
                return self._why_not(question)
            case RestsOn(premise):
                return self._rests_on(premise)
        return Answer(remark="Click a cell to see why it must, or cannot, take an option.")

    def _why(self, bound: str) -> Answer:
        if self.state.origin(bound) in ("stated", "decision"):
            why = self.state.explain(bound)
            if len(why.premises) == 1:
                return replace(self._rests_on(why.premises[0]), explanation=why)
        why = self._explain(bound)
        return Answer(why, derivable=bool(why.premises))

    def _rests_on(self, premise: str) -> Answer:
        state = self.state
        try:
            own = state.premise(premise)
        except InputError:
            return Answer(remark="That premise has been removed.")
        dependents = state.rests_on(premise)
        if own.kind != "rule":
            dependents = [bound for bound in dependents if bound not in own.bounds]
        return Answer(premise=premise, dependents=dependents)

    def _why_flow(self, variable: str) -> Answer:
        """With rules, the reason is what one more unit would come to; on a full arc, one less."""
        state, session = self.state, self.session
        is_searched = isinstance(state, Checked) and variable != state.cost_id
        if session and is_searched and (flow := state.flow(variable)) is not None:
            step = session.step
            is_full = flow >= state.stated(variable)[1] and flow >= step
            lead = f"{headed(state.name(variable))}: {pretty(flow)} in this plan."
            other = exact(EXACT.add(flow, -step if is_full else step))
            assert not isinstance(other, float)
            return self._why_not(WhyNot(variable, other), f"{lead} And {pretty(other)}?")
        found = about_flow(session, state, variable)
        return found or Answer(remark=as_sentence(doubt(state) or "No plan is known"))

    def _why_not(self, question: WhyNot, words: str = "") -> Answer:
        state, variable, number = self.state, question.variable, question.number
        if (session := self.session) is None:
            return Answer(remark="“Why not?” needs an editable problem.")
        words = words or f"{state.name(variable)} at {pretty(number)}?"
        try:
            why = session.why_not(variable, number)
            if isinstance(state, Checked):
                why = state.against(variable, number) or why
            if why is None and can_reroute(session, variable):
                return rerouted(variable, what_if(session, variable, number), f"{words} {_YES}")
        except InputError as error:
            return Answer(remark=str(error))
        lower, upper = state.bounds(variable)
        too_high = number > upper or (number >= lower and number > (state.flow(variable) or 0))
        goal = bound_id(variable, "lower" if too_high else "upper")
        if why is not None:
            return Answer(why, f"{words} {_NO}", goal=(goal, number))
        if session.decides(variable):
            return Answer(remark=f"{words} {_YES}")
        if variable == state.cost_id:  # nobody wants a cost to be met exactly
            words = f"{state.name(variable)} within {pretty(number)}?"
            goal = bound_id(variable, "upper")
        is_reached = isinstance(state, Checked) and state.reaches(variable, number)
        self.open = Open(variable, number, words, goal, is_reached)
        return self.open.meanwhile()

    def _explain(self, subject: str) -> Explanation:
        """The shortest explanation at hand; of a shortage, the one that tells all of it."""
        state, session = self.state, self.session
        if isinstance(state, Checked) and (why := state.reason(subject)):
            if not state.is_by_search(subject):
                self.others = (each for each in state.own.reasons(subject) if each.minimal)
            return why
        self.is_provisional = self.effort == "provisional"
        if self.is_provisional or (is_checking(state) and subject == main_bound(state)):
            return state.explain(subject)
        if session is None:
            return state.explain(subject, minimal=True)
        minimising = Minimising(session, subject, hurry=self.effort == "hurried")
        part = minimising.at_hand
        if not isinstance(state, Checked) and (whole := in_full(session, part)) is not part:
            self.others = chain([part], minimising.others)
            return whole
        if minimising.done:
            self.others = minimising.others
        else:
            self.unfinished = minimising
        return part


def subject_of(state: State, question: Question | None) -> str:
    """What the state is asked to explain: a bound, or the conflict."""
    return question.bound if state.conflict is None and isinstance(question, Why) else CONFLICT


def as_sentence(words: str) -> str:
    return words if words.endswith("…") else words and f"{words}."
