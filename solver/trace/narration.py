"""Each step of a trace as one line, in the user's words."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.bounds import variable_of
from solver.engine.facts import NO_BOUND, Reason
from solver.model.numbers import pretty
from solver.search.observer import ONLY_NEW
from solver.text import counted, listing
from solver.trace.archive import Objects
from solver.trace.premises import Premises
from solver.trace.trace import Kind, Retraction, Trace

ONLY_NEW_TEXT = "no solution may come twice (the search's own rule)"
LONGEST_CAUSE = 140
"""Characters. A longer account of a conflict is left to its explanation."""
_PURPOSES = {"assumption": ", to keep the search finite", "target": ", to look for a better plan"}


class Narration(NamedTuple):
    kind: Kind
    text: str
    bounds: tuple[str, ...] = ()
    """The bounds that it concerns."""


def narrate(trace: Trace, premises: Premises, step: int) -> Narration:
    kind, subject = trace.event(step)
    # What is withdrawn is told in the words that it had.
    narrator = _Narrator(trace, premises, step - (kind == "retract"))
    if not step:
        return Narration("start", narrator.start())
    if kind == "solution":
        return Narration(kind, narrator.solution(subject))
    if kind == "conflict":
        return Narration(
            kind, narrator.conflict(subject), narrator.ids(trace.archive.used(subject))
        )
    if kind == "retract":
        gone = trace.retractions[subject]
        text = narrator.retraction(gone, trace.tree.choices(step))
        return Narration(kind, text, narrator.ids(gone.premises))
    return Narration(kind, narrator.fact(kind, subject), narrator.ids([subject]))


class _Narrator:
    def __init__(self, trace: Trace, premises: Premises, step: int) -> None:
        self.trace, self.archive, self.objects = trace, trace.archive, Objects(trace.archive)
        self.encoding = premises.at(step).encoding
        self.words = self.encoding.words

    def ids(self, facts: Sequence[int]) -> tuple[str, ...]:
        bounds = dict.fromkeys(self.archive.bound[fact] for fact in facts)
        shown = (b for b in bounds if b != NO_BOUND and self.encoding.is_shown(b))
        return tuple(map(self.encoding.bound_id, shown))

    def start(self) -> str:
        return "Before the edit." if self.trace.edited else "The premises, before any deduction."

    def fact(self, kind: Kind, number: int) -> str:
        fact = self.objects.fact(number)
        if fact.premise == ONLY_NEW:
            return f"From here on, {ONLY_NEW_TEXT}."
        if kind == "premise":
            return f"Now in force: {self.words.fact(fact)}."
        clause = self.words.clause(fact.bound, fact.limit)
        if fact.reason is None:
            name = self._name(number).capitalize()
            return f"{name}{_PURPOSES.get(fact.origin, '')}: {clause}."
        if kind == "refute" and fact.reason.rule.kind == "nogood":
            return f"Learnt from that conflict: {clause}."
        return f"So {clause}: {self.words.how(fact.reason)}."

    def solution(self, index: int) -> str:
        if self.encoding.value is None:
            return f"Solution {index + 1:,}: a full roster that obeys every rule."
        value = pretty(self.encoding.scale.number(self.trace.solutions[index][self.encoding.value]))
        cost = self.encoding.plan("any", self.trace.solutions[index]).cost
        price = "" if cost is None else f", for {pretty(cost)}"
        return f"Solution {index + 1:,}: a flow of {value} that obeys every rule{price}."

    def conflict(self, number: int) -> str:
        reason = self.objects.reason(number)
        if reason.rule.kind == "search":
            return "There is no solution: every case has failed."
        wording = self.words.conflict(reason)
        said = wording.in_short
        if reason.row and not reason.cut and self.encoding.flows_decide:
            said = f"{wording.headline} {said}"
        if not 0 < len(said) <= LONGEST_CAUSE:
            said = f"{self._in_brief(reason)}."
        blamed = sorted(
            filter(self.trace.is_choice, self.archive.behind(self.archive.used(number)))
        )
        return f"Conflict. {said}" + (f" It rests on {self._names(blamed)}." if blamed else "")

    def _in_brief(self, reason: Reason) -> str:
        if reason.rule.kind == "crossed":
            return f"Nothing is left for {self.words.name(variable_of(reason.used[0].bound))}"
        return f"It fails here: {self.words.how(reason)}"

    def retraction(self, gone: Retraction, standing: Sequence[int]) -> str:
        choices = list(filter(self.trace.is_choice, gone.premises))
        along = f", with {counted(len(gone.deductions), 'deduction')}" if gone.deductions else ""
        if gone.how == "target":
            return "Start again, with another target."
        if gone.how == "survey":
            return "One arc at a time is slow here: start again, with a look at all rules at once."
        if not gone.premises:
            return f"Withdrawn: {counted(len(gone.deductions), 'deduction')} from the old costs."
        if not choices:
            return f"Withdrawn{along}: {self._premises(gone.premises)}."
        if gone.how == "restart":
            return f"Restart: drop {counted(len(choices), 'choice')}, and keep what was learnt."
        if gone.how == "widen":
            return "No solution lies within the assumed limits: try again with far higher ones."
        what = self._names(choices)
        if len(choices) == 1:
            fact = self.objects.fact(choices[0])
            what += f" ({self.words.clause(fact.bound, fact.limit)})"
        if gone.how != "repair":
            return f"{'Jump back' if gone.how == 'backjump' else 'Backtrack'}: undo {what}{along}."
        later = [fact for fact in standing if fact > choices[0]]
        keep = f" Keep the later {self._names(later)}." if later else ""
        return f"Repair: withdraw {what}{along}.{keep}"

    def _premises(self, facts: Sequence[int]) -> str:
        theirs = (fact for fact in map(self.objects.fact, facts) if fact.premise != ONLY_NEW)
        return listing(list(map(self.words.fact, theirs))) or ONLY_NEW_TEXT

    def _name(self, choice: int) -> str:
        return self.archive.label(choice).words

    def _names(self, choices: Sequence[int]) -> str:
        labels = list(map(self.archive.label, choices))
        if len(labels) > 1 and all(label.source == "choice" for label in labels):
            return f"choices {listing([str(label.number) for label in labels])}"
        return listing([label.words for label in labels])
