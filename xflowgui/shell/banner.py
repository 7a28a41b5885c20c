"""The verdict at a glance: the range of the flow, or the conflict and its size."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel

from solver.explanation import Explanation
from solver.model.names import VALUE, bound_id
from xflowgui.document.checked import is_undecided
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.kinds import WARD
from xflowgui.document.plan_answers import main_bound
from xflowgui.document.selection import Given, Why
from xflowgui.kit.style import set_role

_SLACK, _PADDING = 6, 18
_HEIGHT = 26
"""Qt drops the round ends of anything lower."""
_BEHIND = "Still working on your changes…"
_FLOW_TIP = "Click to see why it can be no better"


class Banner(QLabel):
    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignCenter)
        self._inquiry, self._document = inquiry, inquiry.document
        self.setProperty("role", "fine")
        self.setFixedSize(0, 0)  # until it has something to say
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._document.changed.connect(self._refresh)
        self._document.solution.changed.connect(self._refresh)
        inquiry.answered.connect(self._refresh)
        inquiry.outdated.connect(self._refresh)
        self._document.lag_changed.connect(self._refresh)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (why := self._refutation) is not None:
            self._document.selection.ask(Given(why))
        elif self._document.kind.has_flow:
            selection, main = self._document.selection, main_bound(self._document.state)
            again = selection.question == Why(main) == Why(bound_id(VALUE, "upper"))
            selection.why(bound_id(VALUE, "lower") if again else main)

    @property
    def _refutation(self) -> Explanation | None:
        return self._document.solution.refutation if self._document.editable else None

    def _refresh(self) -> None:
        if self._document.is_behind:
            set_role(self, "unsure")
            self._say(_BEHIND)
            return
        inquiry, state = self._inquiry, self._document.state
        conflict = self._refutation or state.conflict
        answer = inquiry.answer
        # The same conflict as in the Why panel, so that the two never give different amounts.
        if (
            answer.is_conflict
            and not inquiry.stale
            and (conflict or isinstance(inquiry.question, Given))
        ):
            conflict = answer.explanation
        is_broken = self._document.kind is WARD and self._document.solution.is_broken
        calm = "unsure" if is_undecided(state) else "fine"
        set_role(self, calm if conflict is None and not is_broken else "conflict")
        document, kind = self._document, self._document.kind
        about_flow = conflict is None and kind.has_flow and document.editable
        self.setToolTip(_FLOW_TIP if about_flow else "Click to see why" if conflict else "")
        if document.display is not None:
            self._say(document.display.caption())
        elif conflict is None:
            planned = kind.plan_verdict(document.problem, state)
            self._say(planned or kind.verdict(state, document.solution))
        else:
            self._say(f"⚠ {kind.failure(document.problem, state, conflict)}")

    def _say(self, text: str) -> None:
        """A fixed size with some slack, so that a new digit does not lay out the window again."""
        self.setText(text)
        self.ensurePolished()
        metrics = self.fontMetrics()  # the size hint is never below the fixed size
        width = metrics.horizontalAdvance(text) + 2 * _PADDING
        if not 0 <= self.maximumWidth() - width <= 2 * _SLACK:
            self.setFixedSize(width + _SLACK, max(_HEIGHT, metrics.height() + 10))
