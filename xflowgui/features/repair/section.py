"""What to change: the repairs of a conflict, or of a value that cannot be reached."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QWidget

from solver.explanation import Line
from solver.model.names import GOAL, split_bound
from solver.model.numbers import Number, pretty
from solver.tasks.repair import Repair, Repairs, repairs
from solver.text import counted, headed
from xflowgui.document.document import Document
from xflowgui.document.inquiry import Inquiry
from xflowgui.features.explain.rows import Lazy, RowContent, RowList
from xflowgui.kit.widgets import button, column, label, row, set_text

_JOB = "repairs"
_PAGE = 4
_LINES = 5
_BRIEF_SECONDS = 2.0
_VERDICTS = {
    "unknown": "No repair was found in the time allowed.",
    "consistent": "Nothing has to change.",
}


def _row(line: Line) -> RowContent:
    return RowContent(line.text, premises=line.premises, lockable=True)


def _title(repair: Repair, first: bool) -> str:
    best = "Least change" if repair.proven else "Best found"
    alone = "This alone" if len(repair.changes) == 1 else "Alternative"
    return f"{best if first else alone}: {pretty(repair.total)} in all"


class RepairCard(QFrame):
    """One repair. Pointing at it, or focusing it, previews its changes on the canvas."""

    def __init__(self, document: Document, repair: Repair, first: bool) -> None:
        super().__init__()
        self._document, self.repair = document, repair
        lines = document.kind.repair_lines(document.problem, document.state, repair)
        self._command = document.kind.repair_command(document.problem, document.state, repair)
        self._preview = document.kind.repair_preview(document.problem, repair)
        self.setProperty("role", "card")
        self.title = title = label(_title(repair, first), "strong")
        self.apply = button("Apply", self._apply, "primary" if first else "")
        self.apply.installEventFilter(self)
        self.installEventFilter(self)
        head, self.lines = QWidget(), RowList(document, page=_LINES)
        row(head, title, self.apply, margins=(3, 0, 0, 0)).setStretchFactor(title, 1)
        self.lines.set_rows(Lazy(lines, _row))
        column(self, head, self.lines, margins=(7, 7, 7, 3), spacing=1)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        starts = QEvent.Type.Enter if watched is self else QEvent.Type.FocusIn
        ends = QEvent.Type.Leave if watched is self else QEvent.Type.FocusOut
        if event.type() in (starts, ends):
            self._document.selection.point((), self._preview if event.type() == starts else {})
        return False

    def _apply(self) -> None:
        self._document.do(self._command)


class RepairsSection(QWidget):
    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__()
        self._inquiry, self._document = inquiry, inquiry.document
        self.cards: list[RepairCard] = []
        self._found: list[Repair] = []
        self._asked: object = None
        """What the cards, or the running job, are an answer to."""
        self._offered: Repairs | None = None
        """A newer list, which waits because the pointer was on this one."""
        self.status, self.note = label(role="muted"), label(role="note")
        """Above the cards and below them. Only the note changes while they are on show."""
        self.clash = RowList(self._document)
        self.newer = button("Show the newer list", self._show_offered, "link")
        self.unlock = button("", lambda: self._document.selection.lock(frozenset()), "link")
        self.retry = button("Look for repairs", self._search, "link")
        self._more = button("", self._show_more, "link")
        title = label("WHAT TO CHANGE", "heading")
        parts = (
            title,
            self.status,
            self.clash,
            self._more,
            self.note,
            self.newer,
            self.retry,
            self.unlock,
        )
        self._layout = column(self, *parts, margins=(0, 8, 0, 0), spacing=7)
        self._layout.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._document.about_to_reset.connect(self._forget)
        self._document.changed.connect(self._forget)
        self._document.selection.locks_changed.connect(self._forget)
        self._document.selection.locks_changed.connect(self._update)
        self._document.rested.connect(self._update)
        self._document.status_changed.connect(self._update)
        inquiry.answered.connect(self._update)
        self.hide()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave, QEvent.Type.Hide):
            self._inquiry.hold(event.type() == QEvent.Type.Enter and bool(self.cards))
        return super().event(event)

    def _forget(self) -> None:
        if self._asked is not None:
            self._asked = None
            self._document.jobs.drop(_JOB)
            self._show([], "Looking for repairs…")

    def _update(self) -> None:
        answer, document = self._inquiry.answer, self._document
        wanted = answer.is_conflict and document.editable and not self._asks_to_spend_more()
        self.setVisible(wanted)
        if not wanted:
            self._forget()
        elif not document.resting or self._inquiry.stale or (document.dragging and document.large):
            self._show([], "Looking for repairs…")
        elif self._asked != (answer.goal,):
            self._search()

    def _asks_to_spend_more(self) -> bool:
        """A cost above the budget is refused, but it is no goal."""
        goal = self._inquiry.answer.goal
        return goal is not None and split_bound(goal[0]) == (self._document.state.cost_id, "lower")

    def _goal(self) -> tuple[str, Number] | None:
        """Rules can leave gaps in a range, so with them the goal is the exact amount."""
        if (goal := self._inquiry.answer.goal) is None:
            return None
        session, variable = self._document.session, split_bound(goal[0])[0]
        may_have_gaps = variable != session.cost_id and not session.decides(variable)
        return (variable, goal[1]) if may_have_gaps and session.encoding.is_bare(variable) else goal

    def _search(self) -> None:
        """Where it takes a search, a brief one comes first, so that there is something to read."""
        self._asked = (self._inquiry.answer.goal,)
        self._show([], "Looking for repairs…")
        self._start(_BRIEF_SECONDS if self._inquiry.needs_search else None)

    def _start(self, seconds: float | None) -> None:
        problem, goal = self._document.session.problem_later(), self._goal()
        keep = self._document.selection.locked
        self._document.jobs.start(
            _JOB,
            "Looking for repairs",
            lambda job: repairs(problem(), keep, goal, job.poll, seconds, rules=True),
            self._on_found if seconds is None else self._on_first_found,
            failed=lambda error: self._show([], str(error)),
            cancelled=self._offer_retry,
        )

    def _offer_retry(self) -> None:
        set_text(self.note if self.cards else self.status, "")
        self.retry.show()

    def _on_first_found(self, found: Repairs) -> None:
        if found.repairs and (found.note or not found.repairs[0].proven):
            self._show(found.repairs, "")
            wanted = "more repairs" if found.repairs[0].proven else "a smaller change"
            set_text(self.note, f"Looking for {wanted}…")
        elif found.status != "unknown":
            self._on_found(found)
            return
        self._start(None)

    def _on_found(self, found: Repairs) -> None:
        """A card never moves or changes under the pointer."""
        best = found.repairs or self._found
        shown = [card.repair.changes for card in self.cards]
        if shown and shown == [repair.changes for repair in best[: len(shown)]]:
            self._found = best
            self.cards[0].title.setText(_title(best[0], first=True))
            self._show_more(_PAGE)
        elif shown and self.underMouse():
            self._offered = found
            self.newer.show()
        elif best:
            self._show(best, self._caveat(best[0]))
        else:
            self._show_none(found)
        set_text(self.note, found.note)

    def _show_offered(self) -> None:
        if (found := self._offered) is not None:
            self._show([], "")
            self._on_found(found)

    def _show_none(self, found: Repairs) -> None:
        verdicts = _VERDICTS | {"conflict": self._document.kind.words.no_repair}
        state = self._document.state
        kept = [name for why in found.explanations[:1] for name in why.premises if name != GOAL]
        named = " These may not move, and still clash:" if kept else ""
        self._show([], verdicts[found.status] + named)
        self.clash.set_rows(
            Lazy(kept, lambda name: _row(Line(headed(state.premise(name).text), premises=(name,))))
        )
        self.clash.setVisible(bool(kept))

    def _caveat(self, least: Repair) -> str:
        """Why the least change can be more than the shortfall that stands above it."""
        why = self._inquiry.answer.explanation
        if why is None or why.value is None or least.total <= why.value:
            return ""
        if self._inquiry.needs_search or self._document.selection.locked or not least.proven:
            return ""
        return f"A change of {pretty(why.value)} mends the sum above, but leaves another conflict."

    def _show(self, found: list[Repair], status: str) -> None:
        if self.cards:
            self._document.selection.point()
        while self.cards:
            card = self.cards.pop()
            card.hide()
            card.deleteLater()
        self._found, locked = found, self._document.selection.locked
        set_text(self.status, status)
        self._offered = None
        self.clash.set_rows([])
        for widget in (self.retry, self.note, self.newer, self.clash):
            widget.hide()
        self.unlock.setText(f"Unlock {counted(len(locked), self._document.kind.words.premise)}")
        self.unlock.setVisible(bool(locked))
        self._show_more()

    def _show_more(self, count: int = 0) -> None:
        for repair in self._found[len(self.cards) : count or len(self.cards) + _PAGE]:
            self.cards.append(RepairCard(self._document, repair, first=not self.cards))
            self._layout.insertWidget(self._layout.indexOf(self._more), self.cards[-1])
        self._more.setText(f"Show more ({len(self._found) - len(self.cards):,} left)")
        self._more.setVisible(len(self.cards) < len(self._found))
