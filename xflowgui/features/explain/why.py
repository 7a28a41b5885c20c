"""The answer in words: a sentence, its arithmetic, the repairs, and the solver's derivation."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from solver.explanation import Explanation, Line, Step
from solver.model.numbers import EXACT
from solver.state import Premise
from solver.tasks.shortage import shortage
from solver.text import counted, headed
from xflowgui.document.answer import Answer, says_nothing
from xflowgui.document.commands import Switch
from xflowgui.document.document import Document
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.plan_answers import whole_shortage
from xflowgui.document.selection import WhyNot
from xflowgui.features.explain.rows import Lazy, RowContent, RowList
from xflowgui.kit.fonts import scaled
from xflowgui.kit.scroller import Scroller
from xflowgui.kit.steps import in_turns
from xflowgui.kit.style import set_role
from xflowgui.kit.text import one_line, readable
from xflowgui.kit.widgets import button, column, icon_button, label, row, set_text


def line_row(line: Line, lockable: bool, first: Line | None = None) -> RowContent:
    amount = ""
    if line.amount is not None:
        sign = "−" if line.amount < 0 else "" if line is first else "+"
        size = readable(EXACT.abs(line.amount))
        amount = f"{sign}\N{NO-BREAK SPACE}{size}".strip()
    details = Lazy(line.details, partial(line_row, lockable=lockable))
    return RowContent(
        line.text,
        amount,
        premises=line.premises,
        children=(lambda: details) if line.details else None,
        retractable=bool(line.premises),
        lockable=lockable and bool(line.premises),
    )


def total_row(total: Line | None) -> RowContent | None:
    if total is None:
        return None
    amount = "" if total.amount is None else f"=\N{NO-BREAK SPACE}{readable(total.amount)}"
    return RowContent(total.text, amount.replace("-", "−"), total=True)


def step_row(step: Step) -> RowContent:
    return RowContent(
        step.text,
        note=step.how,
        premises=(step.premise,) if step.premise else (),
        bound=step.bound,
        children=(lambda: Lazy(step.children(), step_row)) if step.has_children else None,
    )


def dependent_row(document: Document, bound: str) -> RowContent:
    return RowContent(document.kind.consequence(document.state, bound), bound=bound)


def _premise_status(document: Document, premise: Premise, dependents: int) -> str:
    if premise.retracted:
        return "This is retracted."
    words = document.kind.words
    if premise.kind != "decision":
        source = words.stated
    elif not premise.by_search:
        source = words.decided
    else:
        source = "The search chose this."
    return source if dependents else f"{source} {words.nothing_follows}"


class WhyPanel(Scroller):
    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__()
        self._inquiry, self._document = inquiry, inquiry.document
        self.setMinimumWidth(250)
        self.remark, self.headline = label(role="strong"), label(role="headline")
        self.because, self.quality = label(role="muted"), label(role="note")
        self.lines, self.dependents, self.derivation = (RowList(self._document) for _ in range(3))
        self.switch = button("", self._switch_premise)
        self.dependents_title = label(role="heading")

        words = self.remark, self.headline, self.because, self.lines, self.quality
        reverse = self.switch, self.dependents_title, self.dependents
        parts = self._header(), *words, *reverse, self.derivation
        self._layout = layout = column(self.body, *parts, margins=(16, 10, 4, 12), spacing=9)
        layout.setAlignment(self.switch, Qt.AlignmentFlag.AlignLeft)
        layout.addStretch()
        self.body.hide()
        inquiry.answered.connect(self._refresh)
        inquiry.outdated.connect(self._show_age)
        self._document.rested.connect(self._stock)
        self._document.lag_changed.connect(self._show_age)

    def add_section(self, widget: QWidget) -> None:
        """A slot under the explanation and above its derivation. The widget hides itself."""
        self._layout.insertWidget(self._layout.indexOf(self.derivation), widget)

    def _header(self) -> QWidget:
        step = self._inquiry.step_reason
        self.title, self.counter = label("WHY", "heading"), label(role="note", wrap=False)
        self.previous = icon_button("left", "Previous reason (Shift+O)", lambda: step(-1))
        self.next = icon_button("right", "Another reason (O)", lambda: step(1))
        self.shortest = icon_button(
            "shortest", "Shortest reason (Shift+Y)", self._inquiry.find_shortest
        )
        self.back = icon_button(
            "close", "Back to the main question (Esc)", self._document.selection.clear
        )
        header = QWidget()
        header.setFixedHeight(scaled(22))
        buttons = self.previous, self.next, self.shortest, self.back
        layout = row(header, self.title, self.counter, *buttons, spacing=2)
        layout.setStretchFactor(self.title, 1)
        return header

    def _stock(self) -> None:
        if self._inquiry.is_aside:
            in_turns(self.lines.stocking(), self)

    def _show_age(self) -> None:
        is_old = self._inquiry.stale or self._document.is_behind
        self.title.setText("WHY · UPDATING…" if is_old else self._heading)
        self.body.setEnabled(not is_old)

    @property
    def _heading(self) -> str:
        inquiry, answer = self._inquiry, self._inquiry.answer
        noun = self._document.kind.words.premise.upper()
        asking = "WHAT IF" if inquiry.supposes or isinstance(inquiry.question, WhyNot) else "WHY"
        return "WHY NOT" if answer.goal else noun if answer.premise else asking

    def _refresh(self) -> None:
        answer = self._inquiry.answer
        self.body.show()
        self._show_age()
        self._show_header(answer)
        set_text(self.remark, headed(one_line(answer.remark or self._whole(answer))))
        self._show_explanation(None if answer.premise else answer.explanation, answer)
        self._show_premise(answer)
        derivation = RowContent("How the solver found it", children=self._derivation)
        self.derivation.set_rows([derivation] if answer.derivable else [])

    def _whole(self, answer: Answer) -> str:
        """So that the panel does not seem to contradict the verdict above it."""
        why = answer.explanation
        return whole_shortage(self._document.state, why) if why and self._tells_the_conflict else ""

    @property
    def _tells_the_conflict(self) -> bool:
        inquiry = self._inquiry
        is_own = not (inquiry.supposes or inquiry.stale or isinstance(inquiry.question, WhyNot))
        return bool(is_own and inquiry.answer.is_conflict and self._document.state.conflict)

    def _is_all_that_is_short(self, why: Explanation) -> bool:
        return self._tells_the_conflict and 0 < shortage(self._document.state, why) == why.value

    def _show_header(self, answer: Answer) -> None:
        inquiry = self._inquiry
        count, more = len(inquiry.reasons), inquiry.may_have_more_reasons
        reasoned = not answer.premise and answer.explanation and answer.explanation.premises
        several = bool(reasoned) and (count > 1 or (more and self._document.large))
        total = "" if count == 1 else f" of {count}{'+' if more else ''}"
        set_text(self.counter, f"Reason {inquiry.reason + 1}{total}" if several else "")
        self.previous.setVisible(several)
        self.next.setVisible(several)
        may_differ = several or bool(answer.explanation and not answer.explanation.minimal)
        self.shortest.setVisible(may_differ and inquiry.can_be_shortest)
        selection = self._document.selection
        self.back.setVisible(selection.question is not None and not selection.following)

    def _show_explanation(self, why: Explanation | None, answer: Answer) -> None:
        set_role(self.headline, "alarm" if answer.is_conflict else "headline")
        wording = why.wording if why else None
        set_text(self.headline, headed(one_line(wording.headline)) if wording else "")
        set_text(self.because, self._advice(why) or one_line(wording.because if wording else ""))
        lines = wording.lines if wording else ()
        make = partial(line_row, lockable=answer.is_conflict, first=lines[0] if lines else None)
        self.lines.set_rows(Lazy(lines, make), total_row(wording.total) if wording else None)
        self.lines.setVisible(bool(lines))
        set_text(self.quality, self._quality(why) if why else "")

    def _quality(self, why: Explanation) -> str:
        if self._inquiry.seeks_shortest:
            return "Looking for the shortest reason…"
        if why.smallest is not None:
            unproven = "the shortest reason found in the time allowed, but not proven so"
            verdict = "it is proven that no reason has fewer" if why.smallest else unproven
        elif not why.minimal and self._is_all_that_is_short(why):
            verdict = "they account for the whole shortage"
        elif len(why.premises) > 1:
            verdict = "none can be left out" if why.minimal else "some may not be needed"
        else:
            return ""
        return f"{counted(len(why.premises), self._document.kind.words.premise)}; {verdict}."

    def _advice(self, why: Explanation | None) -> str:
        document = self._document
        return document.kind.advice(document.state, why) if why and document.editable else ""

    def _show_premise(self, answer: Answer) -> None:
        state, count = self._document.state, len(answer.dependents)
        self.dependents.set_rows(Lazy(answer.dependents, partial(dependent_row, self._document)))
        self.dependents.setVisible(count > 0)
        set_text(self.dependents_title, f"WHAT RESTS ON IT ({count:,})" if count else "")
        self.switch.setVisible(answer.premise is not None and self._document.editable)
        if answer.premise is not None:
            premise = state.premise(answer.premise)
            set_text(self.headline, f"{headed(one_line(premise.text))}.")
            set_text(self.because, _premise_status(self._document, premise, count))
            if says_nothing(premise):
                set_text(self.because, "That is no limit at all, so nothing rests on it.")
                self.switch.hide()
            self.switch.setText("Restore" if premise.retracted else "Retract")

    def _derivation(self) -> list[RowContent]:
        return [step_row(self._inquiry.derivation())]

    def _switch_premise(self) -> None:
        if (premise := self._inquiry.answer.premise) is not None:
            self._document.do(Switch((premise,), self._document.state.premise(premise).retracted))
