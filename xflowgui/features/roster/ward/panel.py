"""Beside a ward's grid: what to do next, how the roster stands, why none fits, or an answer."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QFrame, QLabel, QWidget

from solver.explanation import Wording
from solver.roster.rules import Cover, Wish
from solver.text import counted, headed, noun
from xflowgui.features.roster.ward import changes, items, words
from xflowgui.features.roster.ward.lines import Lines
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.questions import Reply
from xflowgui.features.roster.ward.refusal import Refusal
from xflowgui.features.roster.ward.runs import Runs
from xflowgui.features.roster.ward.ward import Ward
from xflowgui.kit.scroller import Scroller
from xflowgui.kit.style import set_role
from xflowgui.kit.text import one_line
from xflowgui.kit.widgets import button, column, label, row, set_text

if TYPE_CHECKING:
    from solver.tasks.roster.loosening import Loosening

Trigger = Callable[[str], object]


def _stack(parent: QWidget, *parts: QWidget, spacing: int = 8) -> None:
    layout = column(parent, *parts, spacing=spacing)
    for part in parts:
        if isinstance(part, QAbstractButton):
            layout.setAlignment(part, Qt.AlignmentFlag.AlignLeft)


def _heading(text: str) -> QLabel:
    heading = label(text, "heading")
    heading.setContentsMargins(0, 10, 0, 0)
    return heading


class Steps(QWidget):
    """Before there is a roster: what has been said so far, and where to say more."""

    def __init__(self, ward: Ward, run: Trigger) -> None:
        super().__init__()
        self._ward, self._run = ward, run
        self.headline, self.note = label(role="headline"), label(role="muted")
        parts: list[QWidget] = [self.headline, self.note]
        self._states: list[QLabel] = []
        self.links: dict[str, QAbstractButton] = {}
        for title, text, action in (
            ("1  COVER", "Say how many each shift needs…", "cover"),
            ("2  CONTRACTS", "Add people, hours and skills", "ward-people"),
            ("3  RULES", "Add a rule…", "ward-rule"),
            ("4  LEAVE AND WISHES", "Paste or open a grid of requests…", "read-grid"),
        ):
            self._states.append(label())
            self.links[action] = button(text, partial(self._take, action), "link")
            parts += [_heading(title), self._states[-1], self.links[action]]
        _stack(self, *parts, spacing=4)

    def _take(self, action: str) -> None:
        """A step is about the whole roster, and not about the cells that were last selected."""
        self._ward.select(())
        self._run(action)

    def show_month(self, month: Month, note: str, running: bool) -> None:
        roster = month.roster
        self.headline.setText("Looking for a roster…" if running else "Not solved yet")
        set_text(self.note, note or "Go through these steps, and then press Solve.")
        rows, days = month.rows[len(month.people) :], range(1, roster.periods + 1)
        needed = sum(month.need(r, day)[0] for r in rows if not month.duty(r).who for day in days)
        hours = sum(bool(changes.contracts(roster, team)) for team in roster.teams)
        rules = sum(not isinstance(rule, Cover | Wish) for rule in roster.rules)
        wishes = sum(isinstance(rule, Wish) for rule in roster.rules)
        leave = counted(len(roster.leave), roster.period_name)
        people = f"{len(roster.teams):,} {noun(len(roster.teams), roster.team_name)}"
        texts = (
            f"{counted(int(needed), 'place')} to fill."
            if needed
            else "No shift needs anybody yet.",
            f"{people}; {hours or 'none'} with agreed hours.",
            f"{counted(rules, 'rule')} on hours, rest and fairness." if rules else "None yet.",
            f"{leave} of leave and {counted(wishes, 'wish')}. Select cells to add more.",
        )
        for state, text in zip(self._states, texts, strict=True):
            state.setText(text)


class Standing(QWidget):
    """A filled roster: what it breaks, what it costs and what has moved."""

    def __init__(self, ward: Ward, runs: Runs, run: Trigger) -> None:
        super().__init__()
        self._ward, self._runs, self._by_team = ward, runs, False
        self.headline, self.note = label(role="headline"), label(role="muted")
        self.hard, self.soft, self.moves = (Lines(ward, runs, page=6) for _ in range(3))
        self.mend = button("Mend it, moving fewest cells", partial(run, "solve"), "primary")
        self._hint = label(
            "Mending may move a cell that you set by hand. Lock it to keep it.", "note"
        )
        self.cost, self.moved = label(), label()
        self.grouping = button("", self._regroup, "link")
        self.short = button("Why is the cover short?", runs.questions.why_short, "link")
        self.recount = button("Count from this roster instead", ward.count_from_here, "link")
        self.recount.setToolTip("Clears the marks, here and on paper. No shift changes.")
        self._cost_title, self._moved_title = _heading("COST"), _heading("CHANGES")
        cost = self._cost_title, self.cost, self.soft, self.short, self.grouping
        moved = self._moved_title, self.moved, self.moves, self.recount
        _stack(self, self.headline, self.note, self.hard, self.mend, self._hint, *moved, *cost)

    def show_month(self, month: Month) -> None:
        found, runs = month.assessment, self._runs
        assert found is not None
        set_role(self.headline, "alarm" if found.hard else "headline")
        self.headline.setText(
            "It keeps every hard rule." if month.is_legal else found.hard_wording().headline
        )
        aim = "one that moves fewer cells" if runs.is_mended else "a better one"
        searching = f"Looking for {aim}. Stop keeps the best so far."
        set_text(
            self.note, (searching if month.is_legal else "Mending…") if runs.run else runs.note
        )
        self.hard.show_items(items.of_faults(month, found.hard))
        for part in (self.mend, self._hint):
            part.setVisible(not month.is_legal and runs.run is None)
        self._show_moves(month)
        cost, standing = found.review.cost, runs.standing
        unproven = f"It costs {cost:,}{'; a cheaper one may exist' * month.is_legal}."
        text = standing.cost_text if standing else unproven
        set_text(
            self.cost,
            (text if cost else "Every wish and soft rule is met.") * month.roster.has_cost,
        )
        self._cost_title.setVisible(month.roster.has_cost)
        lines = items.of_cost(month, found.soft, self._by_team)
        self.soft.show_items(lines, opened=len(lines) == 1)
        self.grouping.setText(f"List by {'rule' if self._by_team else month.roster.team_name}")
        self.grouping.setVisible(bool(lines))
        rows, days = month.rows[len(month.people) :], range(1, month.roster.periods + 1)
        is_short = any(month.staffed[r, day] < month.need(r, day)[0] for r in rows for day in days)
        self.short.setVisible(is_short and month.is_legal)

    def _show_moves(self, month: Month) -> None:
        result = self._runs.result
        moves, source = self._ward.changed_cells(result.moves if result else ())
        text = words.changes_text(moves, source)
        if result and result.moves and self._runs.is_mended:
            text += f" In the last mend, {result.moves_text}"
        set_text(self.moved, text * bool(moves))
        self.recount.setVisible(bool(moves) and month.is_legal and self._runs.run is None)
        self._moved_title.setVisible(bool(moves))
        self.moves.show_items(items.of_moves(month, moves))

    def _regroup(self) -> None:
        self._by_team = not self._by_team
        self._runs.changed.emit()


class RepairCard(QFrame):
    def __init__(
        self, ward: Ward, runs: Runs, month: Month, repair: "Loosening", first: bool
    ) -> None:
        super().__init__()
        self.repair = repair
        self.setProperty("role", "card")
        best = items.repair_title(month, repair)
        title, head = label(best if first else "Or", "strong"), QWidget()
        self.apply = button(
            "Apply and solve", partial(runs.apply, repair), "primary" if first else ""
        )
        row(head, title, self.apply, margins=(3, 0, 0, 0)).setStretchFactor(title, 1)
        self.lines = Lines(ward, runs, page=4)
        column(self, head, self.lines, margins=(7, 7, 7, 3), spacing=1)
        self.lines.show_items(items.of_repair(month, repair.changes, repair.lines))


class Refused(QWidget):
    """Why no roster fits, and what to change."""

    def __init__(self, ward: Ward, runs: Runs) -> None:
        super().__init__()
        self._ward, self._runs = ward, runs
        self.headline, self.because = label(role="alarm"), label(role="muted")
        self.lines, self.status, self._cards = Lines(ward, runs), label(role="muted"), QWidget()
        self.retry = button("Look for repairs", runs.find_repairs, "link")
        self.cards: list[RepairCard] = []
        self._layout = column(self._cards, spacing=7)
        self._limits_title, self.limits = _heading("WHY NO MORE"), Lines(ward, runs, page=3)
        reasons = self.because, self.lines, self._limits_title, self.limits
        repairs = _heading("WHAT TO CHANGE"), self.status, self.retry, self._cards
        _stack(self, self.headline, *reasons, *repairs)

    def show_refusal(self, month: Month, refusal: Refusal) -> None:
        wording = refusal.why.wording
        set_text(self.headline, headed(one_line(wording.headline)))
        set_text(self.because, "" if wording.total else one_line(wording.because))
        self.lines.show_items(items.of_wording(month, wording))
        self.limits.show_items(items.of_wording(month, Wording("", lines=refusal.limits)))
        self._limits_title.setVisible(bool(refusal.limits))
        waiting = not refusal.is_final and not self._runs.note
        set_text(self.status, "Looking for the plainest reason…" if waiting else refusal.status)
        self.retry.setVisible(refusal.can_retry or not (refusal.is_final or waiting))
        if [card.repair for card in self.cards] != refusal.repairs:
            while self.cards:
                self.cards[-1].hide()
                self.cards.pop().deleteLater()
            for repair in refusal.repairs:
                self.cards.append(RepairCard(self._ward, self._runs, month, repair, not self.cards))
                self._layout.addWidget(self.cards[-1])


class Answer(QWidget):
    def __init__(self, ward: Ward, runs: Runs) -> None:
        super().__init__()
        self.question, self.headline, self.because = (
            label(role="headline"),
            label(role="strong"),
            label(),
        )
        self.lines = Lines(ward, runs)
        self.accept = button("Use that roster", runs.questions.accept, "primary")
        self.back = button("Back (Esc)", runs.questions.close, "link")
        _stack(self, self.question, self.headline, self.because, self.lines, self.accept, self.back)

    def show_reply(self, month: Month, reply: Reply) -> None:
        wording = reply.wording
        set_text(self.question, one_line(reply.question))
        set_text(self.headline, one_line(wording.headline) if wording else "Working it out…")
        set_text(self.because, one_line(wording.because) if wording else "")
        self.lines.show_items(items.of_wording(month, wording) if wording else [])
        self.accept.setVisible(bool(reply.entries))


class Panel(Scroller):
    def __init__(self, ward: Ward, runs: Runs, run: Trigger) -> None:
        super().__init__()
        self._ward, self._runs = ward, runs
        self.setMinimumWidth(250)
        self.steps, self.standing = Steps(ward, run), Standing(ward, runs, run)
        self.refused, self.answer = Refused(ward, runs), Answer(ward, runs)
        self._parts = self.steps, self.standing, self.refused, self.answer
        column(self.body, *self._parts, margins=(16, 14, 4, 12)).addStretch()
        self._shown: QWidget | None = None
        runs.changed.connect(self._refresh)

    def as_text(self) -> str:
        """What it says, for the clipboard."""
        month, runs = self._ward.month, self._runs
        if runs.questions.reply is not None:
            return f"{runs.questions.reply.question}\n{runs.questions.reply.wording or ''}"
        if runs.refusal is not None:
            return runs.refusal.why.text
        if month is None or (found := month.assessment) is None:
            return "Not solved yet."
        faults = (words.fault_text(broken) for broken in found.soft)
        return "\n".join([str(found.hard_wording()), self.standing.cost.text(), *faults]).strip()

    def _refresh(self) -> None:
        month, runs = self._ward.month, self._runs
        if month is None:
            return
        shown: QWidget
        if runs.questions.reply is not None:
            (shown := self.answer).show_reply(month, runs.questions.reply)
        elif runs.refusal is not None:
            (shown := self.refused).show_refusal(month, runs.refusal)
        elif month.assessment is not None:
            (shown := self.standing).show_month(month)
        else:
            (shown := self.steps).show_month(month, runs.note, runs.run is not None)
        if shown is not self._shown:
            self._shown = shown
            for part in self._parts:
                part.setVisible(part is shown)
            self.verticalScrollBar().setValue(0)
