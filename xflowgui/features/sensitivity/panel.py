"""How far changing one number helps: the cost, or the most and least flow, plotted against it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QWidget

from solver.errors import InputError
from solver.model.names import VALUE, is_bound, priced_variable, split_bound, unit_cost_id
from solver.model.numbers import Number, Scale, places
from solver.problems import Problem
from solver.tasks.cost_curve import CostCurve, cost_curve
from solver.tasks.sensitivity import Sensitivity, sensitivity
from solver.text import headed
from xflowgui.document import edits
from xflowgui.document.bounds import RELATION
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.jobs import Job
from xflowgui.document.selection import WhyNot
from xflowgui.features.sensitivity.cost_chart import cost_corners, draw_cost
from xflowgui.features.sensitivity.flow_chart import draw_flow, flow_corners
from xflowgui.features.sensitivity.setting import SettingPlot
from xflowgui.kit.text import readable
from xflowgui.kit.widgets import column, label, row

_JOB = "sensitivity"


class SensitivityPanel(QFrame):
    """The plot with its caption. It computes only while visible."""

    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__()
        self._inquiry, self._document = inquiry, inquiry.document
        self.result: Sensitivity | CostCurve | None = None
        self._plotted: Callable[[], Problem] | None = None  # what `result` is of
        self.plot = SettingPlot(self._document.jobs, self._choose)
        self.caption, self.measure, head = label(role="note"), QComboBox(), QWidget()
        self.measure.addItems(["Cost", "Total flow"])
        self.measure.setAccessibleName("What to plot")
        self.measure.hide()
        self.measure.currentIndexChanged.connect(self._request)
        row(head, self.measure, self.caption, spacing=10).setStretchFactor(self.caption, 1)
        self.setProperty("role", "panel")
        self.setMinimumHeight(180)
        column(self, head, self.plot, margins=(12, 0, 12, 2)).setStretchFactor(self.plot, 1)
        self._document.about_to_reset.connect(self._clear)
        self._document.rested.connect(self._request)
        self._document.selection.changed.connect(self._request)

    def sizeHint(self) -> QSize:
        return QSize(600, 190)

    def showEvent(self, event: QShowEvent) -> None:
        self._request()

    def _subject(self, of_cost: bool) -> str | None:
        """The selected number; without one, the last that was plotted, or a likely one."""
        selection, state = self._document.selection, self._document.state
        if selection.variable not in (None, VALUE, state.cost_id):
            priced = of_cost and selection.role == "cost"
            return unit_cost_id(selection.variable or "") if priced else selection.bound
        if of_cost:
            is_kept = isinstance(self.result, CostCurve) and selection.variable is None
            return _subject_of(self.result) if is_kept else VALUE
        if isinstance(self.result, Sensitivity):
            return self.result.bound
        why = self._inquiry.answer.explanation
        bounds = filter(is_bound, why.premises if why else ())
        return next((bound for bound in bounds if split_bound(bound)[0] != state.cost_id), None)

    def _request(self) -> None:
        document = self._document
        if not self.isVisible() or not document.resting:
            return
        has_costs = document.kind.has_flow and document.state.cost_id is not None
        self.measure.setVisible(has_costs)
        of_cost = has_costs and self.measure.currentIndex() == 0
        subject = self._subject(of_cost)
        if subject is None or not document.editable or not document.kind.has_flow:
            self._clear()
            return
        problem, shown = document.session.problem_later(), self.result
        is_same = _subject_of(shown) == subject and isinstance(shown, CostCurve) == of_cost
        if is_same and self._plotted is problem:
            document.jobs.drop(_JOB)
            return
        if shown is None:
            self.caption.setText(f"Plotting against “{self._name(subject)}”…")

        def work(job: Job) -> Sensitivity | CostCurve:
            if not of_cost:
                return sensitivity(problem(), subject, job.poll)
            return cost_curve(problem(), subject, job.poll)

        def done(result: Sensitivity | CostCurve) -> None:
            self._plotted = problem
            self._show(result)

        document.jobs.start(_JOB, "Plotting", work, done, failed=self._clear)

    def _clear(self, error: InputError | None = None) -> None:
        self._document.jobs.drop(_JOB)
        self.result = None
        self.caption.setText(str(error or "Select a number of a network to plot against."))
        self.plot.show_chart(None)

    def _show(self, result: Sensitivity | CostCurve) -> None:
        if (_subject_of(result), type(result)) != (_subject_of(self.result), type(self.result)):
            self.plot.show_chart(None)  # the last picture would stand under the wrong caption
        self.result = result
        if isinstance(result, CostCurve):
            self._show_cost(result)
        else:
            self._show_flow(result)

    def _name(self, subject: str) -> str:
        state = self._document.state
        if subject == VALUE:
            return "Total flow"
        if (priced := priced_variable(subject)) is not None:
            return f"{headed(state.name(priced))}, unit cost"
        variable, side = split_bound(subject)
        return f"{headed(state.name(variable))}, {RELATION[side]}"

    def _show_flow(self, result: Sensitivity) -> None:
        name, advice = self._name(result.bound), "Click the plot to set the bound."
        if result.feasible is None:
            advice = "No setting of this bound alone ends the conflict."
        rules = " The rules are left out." if result.ignores_rules else ""
        self.caption.setText(f"Total flow against “{name} …”. {advice}{rules}")
        step = self._document.session.step
        self.plot.show_curve(partial(draw_flow, result, name, step), flow_corners(result), step)

    def _show_cost(self, curve: CostCurve) -> None:
        name, step = self._name(curve.subject), self._document.session.step
        advice = "Click to ask about another." if curve.subject == VALUE else "Click to set it."
        words = [f"The least cost against “{name}”.", advice]
        if not curve.points:
            words[1] = "No setting of this alone gives a least cost."
        if curve.held is not None:
            words.append(f"Each plan delivers at least {readable(curve.held)}, as now.")
        if curve.is_rough:
            words.append("It bends too often to show each bend: only the dots are exact.")
        if curve.ignores_rules:
            words.append("Rules and the budget are left out.")
        self.caption.setText(" ".join(words))
        if priced_variable(curve.subject) is not None:
            numbers = (curve.current or 0, *(x for x, _ in curve.points))
            step = Scale(max(map(places, numbers))).number(1)
        corners, chart = cost_corners(curve), partial(draw_cost, curve, name, step)
        self.plot.show_curve(chart if corners else None, corners, step)

    def _choose(self, number: Number) -> None:
        document, subject = self._document, _subject_of(self.result)
        if subject == VALUE:
            document.selection.ask(WhyNot(VALUE, number))
        elif self.result is not None and subject is not None and number != self.result.current:
            document.do(edits.restate(document.state, subject, number))


def _subject_of(result: Sensitivity | CostCurve | None) -> str | None:
    if result is None:
        return None
    return result.bound if isinstance(result, Sensitivity) else result.subject
