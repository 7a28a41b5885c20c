"""The verdict at a glance: the range of the flow, or the conflict and its size."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel

from solver.model import Network
from solver.model.names import VALUE
from xflowgui.document.document import Document
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.selection import Given, Why
from xflowgui.text import readable
from xflowgui.theme.style import set_role


class Banner(QLabel):
    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._inquiry, self._document = inquiry, inquiry.document
        self.setProperty("role", "fine")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Click to see why no more can flow, and again to see why no less")
        self._document.changed.connect(self._refresh)
        inquiry.answered.connect(self._refresh)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if isinstance(self._document.problem, Network):
            asked = self._document.selection.question == Why(f"{VALUE}.upper")
            self._document.selection.why(f"{VALUE}.{'lower' if asked else 'upper'}")

    def _refresh(self) -> None:
        inquiry, conflict = self._inquiry, self._document.state.conflict
        answer = inquiry.answer
        # The same conflict as in the Why panel, so that the two never give different amounts.
        if (
            answer.is_conflict
            and not inquiry.stale
            and (conflict or isinstance(inquiry.question, Given))
        ):
            conflict = answer.explanation
        set_role(self, "fine" if conflict is None else "conflict")
        if conflict is None:
            self.setText(_possible(self._document))
        elif conflict.value is None:
            self.setText("⚠ Conflict: no solution")
        else:
            self.setText(f"⚠ Conflict: short by {readable(conflict.value)}")


def _possible(document: Document) -> str:
    if not isinstance(document.problem, Network):
        return "No conflict found"
    lower, upper = document.state.bounds(VALUE)
    if lower == upper:
        return f"Flow is exactly {readable(lower)}"
    certain = next(document.state.premise_ids("rule"), None) is None
    return f"Flow {'can be' if certain else 'is within'} {readable(lower)} to {readable(upper)}"
