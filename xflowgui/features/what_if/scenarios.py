"""The baseline and the other scenarios of the open problem, and how the present one differs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple, cast

from PySide6.QtCore import QObject, Signal

from solver.errors import InputError, Poll
from solver.formats.report.blocks import Table
from solver.model.common import Scenario
from solver.model.numbers import Number
from solver.problems import Problem
from solver.state import Changes, Plan
from solver.tasks.compare.comparison import (
    BASELINE,
    Comparison,
    compared,
    difference,
    scenario_table,
)
from solver.tasks.compare.standing import Standing, standing
from xflowgui.document.commands import SetScenarios
from xflowgui.document.display import Mode
from xflowgui.document.document import Document
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.jobs import Job
from xflowgui.document.kinds import as_network, with_solution

NOW = "Now"
_JOB, _MARKING = "scenarios", "mark the changes"
_Kept = tuple[Scenario, ...]


class Overview(NamedTuple):
    table: Table
    """The present problem, and then each scenario."""
    change: Comparison | None
    """From the baseline, if there is one."""


def as_shown(document: Document) -> Callable[[], Problem]:
    """The problem with the plan on show as its saved one, so that ties do not move it.

    The slow part is left for a worker.
    """
    snapshot = document.snapper()
    plan = document.state.plan() if document.mode is not Mode.REPLAY else None
    solved = None if document.solution.stale else document.solution.values

    def shown() -> Problem:
        if (network := as_network(problem := snapshot())) is None:
            return replace(problem, scenarios=())
        flows = plan.flows() if plan else solved or network.solution
        return network.regrouped(scenarios=(), solution=flows)

    return shown


def baseline_of(document: Document) -> Scenario | None:
    return next((each for each in document.scenarios if each.is_baseline), None)


def _rises(before: Mapping[str, Number], plan: Plan, _: Poll) -> dict[str, Number]:
    flows = plan.flows()
    moved = (name for name, flow in flows.items() if flow != before.get(name, 0))
    rises = {name: difference(before.get(name, 0), flows[name]) for name in moved}
    return {name: rise for name, rise in rises.items() if rise}


class Scenarios(QObject):
    changed = Signal()

    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(inquiry)
        document = inquiry.document
        self._inquiry, self._document = inquiry, document
        self.overview: Overview | None = None
        self.stale = True
        self._wanted: set[object] = set()  # by the views that are on show
        self._started = False
        self._original: Problem | None = None
        self._standings: list[tuple[object, Standing]] = []  # by a scenario's very problem
        document.changed.connect(self._on_changed)
        document.edited.connect(self._outdate)
        document.solution.changed.connect(self._outdate)
        document.scenarios_changed.connect(self._on_kept)
        document.opened.connect(self._on_opened)
        document.reset.connect(self._on_changed)
        document.reset.connect(self._mark)
        document.rested.connect(self._on_rested)
        document.refined.connect(self._on_refined)
        document.status_changed.connect(self._update)

    # Edits. Each is one undo step.

    def pin(self) -> None:
        self._copy_shown(self._pin)

    @property
    def can_pin_original(self) -> bool:
        document = self._document
        is_edited = self._original is not None and document.history.last_edit is not None
        return is_edited and not document.shows_other_problem

    def pin_original(self) -> None:
        """People edit first, and only then wonder what it changed."""
        assert self._original is not None
        self._copy(partial(replace, self._original, scenarios=()), self._pin)

    def _copy_shown(self, keep: Callable[[Problem], None]) -> None:
        document = self._document
        document.in_turn(lambda: self._copy(as_shown(document), keep), needs_session=False)

    def _copy(self, make: Callable[[], Problem], keep: Callable[[Problem], None]) -> None:
        self._document.offload_edit(
            "Copying the problem", "keep a scenario", lambda _: make(), keep, needs_session=False
        )

    def _pin(self, problem: Problem) -> None:
        def edit(kept: _Kept) -> list[Scenario]:
            others = (replace(each, is_baseline=False) for each in kept if each.name != BASELINE)
            return [Scenario(BASELINE, problem, is_baseline=True), *others]

        self._keep(edit, "pin a baseline")

    def add(self, name: str) -> None:
        name = self._checked(name)

        def keep(problem: Problem) -> None:
            new = Scenario(name, problem)
            self._keep(lambda kept: [*(s for s in kept if s.name != name), new], "save a scenario")

        self._copy_shown(keep)

    def rename(self, old: Scenario, name: str) -> None:
        if name.strip() != old.name:
            new = replace(old, name=self._checked(name))
            self._keep(lambda kept: [new if s is old else s for s in kept], "rename a scenario")

    def remove(self, old: Scenario) -> None:
        self._keep(lambda kept: [s for s in kept if s is not old], "delete a scenario")

    def compare_with(self, chosen: Scenario | None) -> None:
        self._keep(
            lambda kept: [replace(s, is_baseline=s is chosen) for s in kept], "change the baseline"
        )

    def go_to(self, chosen: Scenario) -> None:
        self._document.show_own()
        problem = cast(Problem, chosen.problem)
        if (network := as_network(problem)) is not None:
            problem = network.regrouped(solution={})  # the window always shows its own plan
        self._document.replace(problem, f"go to “{chosen.name}”")

    def _checked(self, name: str) -> str:
        if not (name := " ".join(name.split())):
            raise InputError("A scenario needs a name.")
        if name in (NOW, *(each.name for each in self._document.scenarios)):
            raise InputError("That name is taken.")
        return name

    def _keep(self, edit: Callable[[_Kept], list[Scenario]], text: str) -> None:
        document = self._document

        def keep() -> None:
            document.do(SetScenarios(tuple(edit(document.scenarios)), text))

        document.show_own()
        document.in_turn(keep, needs_session=False)

    # What rose and fell, on the canvas

    def _on_changed(self) -> None:
        """On a large network that is too slow for each step of a drag."""
        if self._document.large:
            self._document.jobs.drop(_MARKING)
            self._inquiry.show_backdrop({})
        else:
            self._mark()

    def _on_refined(self, changes: Changes) -> None:
        """A worker's plan may come after the rest."""
        if changes.everything and self._document.resting:
            self._mark()

    def _on_rested(self) -> None:
        self._mark()
        self._update()

    def _mark(self) -> None:
        document, before = self._document, self._baseline_flows()
        plan = document.state.plan() if before and document.mode is not Mode.REPLAY else None
        if plan is None:
            document.jobs.drop(_MARKING)
            self._inquiry.show_backdrop({})
        else:
            work = partial(_rises, before, plan)
            document.offload(_MARKING, "Comparing", work, self._inquiry.show_backdrop)

    def _baseline_flows(self) -> Mapping[str, Number]:
        baseline = baseline_of(self._document)
        if baseline is None or (network := as_network(cast(Problem, baseline.problem))) is None:
            return {}
        known = self._standing(baseline)
        return network.solution or (known.flows if known else {})

    # The comparison, in the background

    def want(self, view: object, wanted: bool) -> None:
        (self._wanted.add if wanted else self._wanted.discard)(view)
        self._update()

    def _standing(self, scenario: Scenario) -> Standing | None:
        return next((s for problem, s in self._standings if problem is scenario.problem), None)

    def _on_opened(self) -> None:
        self._original = with_solution(self._document.problem, self._document.filled)
        self._on_kept()

    def _on_kept(self) -> None:
        self.overview = None
        self._on_changed()
        self._outdate()
        self._mark()

    def _outdate(self) -> None:
        self._document.jobs.drop(_JOB)
        was_current, self.stale, self._started = not self.stale, True, False
        if was_current or self.overview is None:
            self.changed.emit()
        if self._document.resting:
            self._update()

    def _update(self) -> None:
        document, baseline = self._document, baseline_of(self._document)
        is_due = self._wanted or (baseline and document.network and not self._baseline_flows())
        if self._started or not is_due or not document.scenarios:
            return
        if not document.resting or document.dragging:
            return
        self._started, problem, scenarios = True, as_shown(document), document.scenarios
        known = list(map(self._standing, scenarios))

        def work(job: Job) -> tuple[list[Standing], Overview]:
            standings = [
                found or standing(cast(Problem, each.problem), poll=job.poll)
                for each, found in zip(scenarios, known, strict=True)
            ]
            before = standings[scenarios.index(baseline)] if baseline else None
            now = standing(problem(), before, poll=job.poll)
            named = [(NOW, now), *zip((each.name for each in scenarios), standings, strict=True)]
            return standings, Overview(
                scenario_table(named, before), compared(before, now) if before else None
            )

        def done(found: tuple[list[Standing], Overview]) -> None:
            self._standings = list(zip((each.problem for each in scenarios), found[0], strict=True))
            self.overview, self.stale = found[1], False
            self._mark()
            self.changed.emit()

        document.jobs.start(_JOB, "Comparing scenarios", work, done)
