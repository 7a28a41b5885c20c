"""A seeded walk over all that the window can do.

An exception or a Qt warning fails any test, and the `gui` fixture fails on a leaked worker. This
adds that the views must agree with the solver, and the solver with a fresh one.
"""

import os
import random
import shutil
from collections import Counter
from itertools import count
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QFileDialog,
    QMenu,
    QMessageBox,
)

from solver.check.roster import review
from solver.model.names import SIDES
from solver.session import Session
from solver.tasks.verdict import verdict
from tests.support.gui import LEFT
from tests.support.paths import CASES
from tests.support.ward_gui import Manager, small_ward
from xflowgui.document.bounds import bound_value
from xflowgui.document.checked import Checked
from xflowgui.document.display import Mode
from xflowgui.document.kinds import WARD
from xflowgui.document.selection import Given, Why
from xflowgui.examples import examples
from xflowgui.features.what_if.panel import WhatIfPanel
from xflowgui.features.what_if.ranking import Ranking
from xflowgui.features.what_if.scenario_panel import ScenarioPanel
from xflowgui.features.what_if.scenarios import baseline_of
from xflowgui.kit.prompt import Prompt
from xflowgui.kit.text import compact, readable

FILES = [
    *(example.path for example in examples()),
    *(CASES / name for name in ("odd-split.json", "decimals.json", "unlimited.json", "pipes.csv")),
    *(CASES / name for name in ("two-plants.json", "budget.json", "two-way.json")),
]
SEEDS = range(int(os.environ.get("XFLOW_WALKS", "3")))
STEPS = 50
TYPED = ("0", "1", "3", "2.5", "inf", "<b>&", "", "-2", "up to 9 at 1.5", "2 to 6")
ON_PLANS = ("limits", "unit-cost", "budget", "two-way", "why-flow", "supply", "demand", "through")
ON_SEARCHES = ("compare", "compare-horizons", "tree", "about")
OF_A_REPLAY = ("seek", "just before", "minimal explanation")
FAVOURED = ("undo", "redo", "solve", "replay", "step", "next-conflict", "back-to-editing")


class Walker:
    def __init__(self, gui, rng, files):
        self.gui, self.rng, self.window, self.document = gui, rng, gui.window, gui.document
        self.files, self.done = files, []

    def step(self):
        moves = (self.act, self.act, self.favoured, self.drag, self.click, self.edit, self.rare)
        self.rng.choice((*moves, self.plan))()
        QApplication.processEvents()
        self.answer_prompts()

    def act(self, among=None):
        commands = self.gui.shell.commands
        names = [n for n in among or commands.table if commands[n].isEnabled() and n != "quit"]
        if names:
            self.done.append(name := self.rng.choice(names))
            commands[name].trigger()

    def favoured(self):
        self.act(FAVOURED if self.rng.random() < 0.8 else ON_SEARCHES)

    def plan(self):
        """Select a node or any number of a label, and do what a planner would."""
        if (canvas := self.gui.shell.visible_canvas) and (bound := self.some_bound()):
            if self.rng.random() < 0.3:
                self.document.selection.select(nodes=[self.rng.choice(sorted(canvas.scene.nodes))])
            else:
                role = self.rng.choice(("flow", "cost", "turn"))
                self.done.append(f"drag the {role} of {bound}")
                start = self.gui.at(bound, role=role)
                self.gui.drag(start, start - QPoint(0, self.rng.choice((0, -30, 20))))
            self.act((*ON_PLANS, "site-table", "sensitivity", "shortest-reason"))

    def some_bound(self):
        canvas = self.gui.shell.visible_canvas
        names = sorted(canvas.scene.labels) if canvas else []
        return f"{self.rng.choice(names)}.{self.rng.choice(SIDES)}" if names else None

    def drag(self):
        if bound := self.some_bound():
            self.done.append(f"drag {bound}")
            self.gui.drag_bound(bound, self.rng.choice((-3, -1, 1, 4)))

    def click(self):
        """Anywhere in the window, on whatever is there."""
        at = QPoint(self.rng.randrange(self.window.width()), self.rng.randrange(80, 700))
        if widget := self.window.childAt(at):
            self.done.append(f"click {type(widget).__name__} {at.toTuple()}")
            QTest.mouseClick(widget, LEFT, pos=widget.mapFrom(self.window, at))

    def edit(self):
        bound = f"{self.rng.choice(self.gui.state.variables)}.{self.rng.choice(SIDES)}"
        self.done.append(f"ask {bound}")
        self.document.selection.why(bound)
        self.act(("decide-lower", "decide-upper", "retract", "require", "rule-out"))

    def rare(self):
        self.done.append(what := self.rng.choice(("open", "cancel", "repair", "repair", "visit")))
        cards = self.gui.repairs.cards
        if what == "open":
            self.gui.files.open(self.rng.choice(self.files))
        elif what == "cancel":
            self.document.jobs.cancel()
        elif what == "visit" and (canvas := self.gui.shell.visible_canvas) and canvas.scene.nodes:
            canvas.visit(self.rng.choice(sorted(canvas.scene.nodes)))
        elif cards and cards[0].isVisible():
            cards[0].apply.click()

    def answer_prompts(self):
        for prompt in self.window.findChildren(Prompt):
            if prompt.isVisible():
                prompt.field.setText(self.rng.choice(TYPED))
                QTest.keyClick(prompt.field, Qt.Key.Key_Return)
                QTest.keyClick(prompt.field, Qt.Key.Key_Escape)
        for dialog in self.window.findChildren(QDialog):
            if dialog.isVisible():
                QTest.keyClick(dialog, Qt.Key.Key_Return)
                dialog.reject()
        while popup := QApplication.activePopupWidget():
            popup.close()


class Analyst(Walker):
    def favoured(self):
        scenarios = ("pin", "pin-original", "unpin", "save-scenario")
        self.act((*scenarios, "weakest", "worth", "glow", "undo", "redo"))

    def click(self):
        """Point at a row of a ranking or of the changes and click it, or use a scenario."""
        panel, table = map(self.gui.shell.service, (WhatIfPanel, ScenarioPanel))
        self.gui.qtbot.wait(30)
        for view in (panel.weakest, panel.worth, panel.changes.rows):
            if view.isVisible() and view.rows:
                index = view.model().index(self.rng.randrange(len(view.rows)), 0)
                view.scrollTo(index)
                self.done.append(f"click the row {index.data()}")
                QTest.mouseMove(view.viewport(), view.visualRect(index).center())
                QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).center())
        if table.isVisible() and self.rng.random() < 0.5:
            table.table.selectRow(self.rng.randrange(3))
            self.done.append(link := self.rng.choice(sorted(table.links)))
            table.links[link].click()

    def rare(self):
        self.rng.choice((self.click, self.click, super().rare))()


def assert_what_if_agrees(gui):
    """Neither a ranking nor a mark of change may be that of another problem."""
    session, found = gui.document.session, gui.shell.service(Ranking).current
    if found and session.is_plain and found.status != "unknown":
        assert (found.status == "conflict") == (session.conflict is not None)
        if found.of == "cost":
            assert found.cost == session.bounds(session.cost_id)[0]
        if found.of == "value":
            assert found.value == session.bounds("value")[1]
    lights, baseline = gui.shell.inquiry.lights, baseline_of(gui.document)
    if lights.since_baseline and baseline.problem.solution:
        for name, rise in lights.changes.items():
            assert baseline.problem.solution.get(name, 0) + rise == gui.state.plan().flow(name)


class WardWalker(Walker):
    def favoured(self):
        self.act(("undo", "redo", "solve", "improve", "stop", "leave", "lock", "lock-past"))

    def drag(self):
        ward, rng = Manager(self.gui), self.rng
        if ward.grid.isVisible():
            first, last = (ward.month.name(rng.choice(ward.month.rows)) for _ in range(2))
            day = rng.choice(ward.ward.periods)
            self.done.append(f"select {first} {last} {day}")
            ward.select(first, day, rng.choice([day, 1]), rng.choice([first, last]))

    def edit(self):
        """Any entry of the grid's menu, or any button of the side panel."""
        self.drag()
        ward = Manager(self.gui)
        menus = [menu := ward.page.menus.context(ward.grid), *menu.findChildren(QMenu)]
        entries = [a for each in menus for a in each.actions() if a.text() and a.isEnabled()]
        buttons = [b for b in ward.panel.findChildren(QAbstractButton) if b.isVisible()]
        if ward.grid.isVisible():
            chosen = self.rng.choice(entries + buttons)
            self.done.append(chosen.text())
            chosen.trigger() if chosen in entries else chosen.click()
        menu.deleteLater()

    def rare(self):
        self.document.jobs.cancel()
        if not Manager(self.gui).grid.isVisible():
            self.gui.open(small_ward())


def assert_ward_agrees(gui):
    ward = Manager(gui)
    roster, result = ward.roster, ward.runs.result
    assert ward.month.roster == roster
    assert ward.month.is_legal == review(roster).is_legal
    assert not (ward.month.is_legal and ward.runs.refusal)
    assert result is None or result.bound <= result.cost == review(roster).cost
    assert ward.runs.run or not gui.document.dragging


def assert_views_agree(gui):
    document, state = gui.document, gui.state
    fresh = Session(document.session.problem)
    if document.session.is_plain:
        assert (fresh.conflict is None) == (document.session.conflict is None)
        assert fresh.bounds("value") == document.session.bounds("value")
        if fresh.cost_id:
            assert fresh.bounds(fresh.cost_id)[0] == document.session.bounds(fresh.cost_id)[0]
    elif isinstance(state, Checked) and state.plan() and state.is_exact("value.upper"):
        assert state.bounds("value")[1] == verdict(fresh.problem).ends["value.upper"].proven
    assert not gui.shell.visible_canvas or gui.scene.state is state
    for name in gui.shell.visible_canvas.scene.labels if gui.shell.visible_canvas else ():
        look = gui.scene.labels[name].look
        written = readable if name == state.cost_id else compact
        flow = written(state.plan().flow(name)) if look.flow and state.plan() else "…"
        assert look.flow is None or look.flow.stated.text == flow, name
        assert look.cost is None or look.cost.stated.text == compact(state.unit_cost(name)), name
        for bound in (f"{name}.{side}" for side in SIDES):
            stated, held = gui.half(bound)[:2]
            assert stated.kind == "preview" or stated.text == compact(state.premise(bound).value)
            if held and held.kind == "derived":
                assert held.text == compact(bound_value(state, bound)), bound
            assert held or look.flow or state.origin(bound) != "derived", bound
    why, question = gui.shell.inquiry.answer.explanation, gui.shell.inquiry.question
    if document.kind is WARD:
        assert_ward_agrees(gui)
    elif gui.shell.inquiry.supposes:
        assert not gui.shell.inquiry.answer.is_conflict
    elif state.conflict is not None:
        is_before_dead_end = document.mode is Mode.REPLAY and isinstance(question, Given)
        assert why.claim == "conflict" or is_before_dead_end
    elif isinstance(question, Why) and document.mode is not Mode.SOLUTION:
        assert (why.claim, why.value) == (question.bound, bound_value(state, question.bound))
    if why and document.editable:
        assert not any(state.premise(premise).retracted for premise in why.premises)
    assert_what_if_agrees(gui)
    enabled = (action for _, action in gui.shell.commands.table.values() if action.isEnabled())
    keys = Counter(key.toString() for action in enabled for key in action.shortcuts())
    assert max(keys.values()) == 1, "Qt ignores a key that two actions share"


@pytest.fixture
def files(tmp_path):
    """Copies, since the walk also saves."""
    return [Path(shutil.copy(path, tmp_path)) for path in FILES]


@pytest.fixture(autouse=True)
def _answered_dialogs(monkeypatch, tmp_path, files):
    names = (tmp_path / f"file{number}" for number in count())
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(next(names)), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(files[0]), ""))
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Discard)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_walk(gui, files, seed):
    rng = random.Random(seed)
    first = files[(seed // 2 if seed % 2 == 0 else -(seed // 2) - 1) % len(files)]
    walk(gui, Walker(gui.open(first), rng, files), rng)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_a_random_walk_in_a_ward(gui, files, seed):
    rng = random.Random(seed)
    walk(gui, WardWalker(gui.open(small_ward()), rng, files), rng)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_an_analysts_random_walk(gui, files, seed):
    rng = random.Random(seed)
    walk(gui, Analyst(gui.open(files[-1 - (seed + 2) % 7]), rng, files), rng)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_a_random_walk_with_the_session_on_loan(gui, files, seed, monkeypatch):
    """As in a huge network, and with no edit's answer in time for the next action."""
    monkeypatch.setattr("xflowgui.document.loan.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.inquiry._MOST_LIT_AT_ONCE", 0)
    monkeypatch.setattr("xflowgui.features.replay.recording.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.loan._BRIEF_SECONDS", 0)
    monkeypatch.setattr("xflowgui.document.turns._BRIEF_SECONDS", 0)
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    rng, kind = random.Random(seed), Analyst if seed % 3 == 2 else Walker
    walk(gui, kind(gui.open(files[-1 - seed % len(files)]), rng, files), rng)


def walk(gui, walker, rng):
    try:
        for _ in range(STEPS):
            walker.step()
            if rng.random() < 0.5:
                gui.qtbot.wait(40)
            gui.qtbot.waitUntil(lambda: gui.document.resting)
            if gui.document.loan.state is not None:
                if rng.random() < 0.5:
                    continue
                gui.finish_edits()
                gui.document.loan.finish()
            while not gui.document.editable and any(map(gui.document.jobs.has, OF_A_REPLAY)):
                gui.qtbot.wait(5)
            assert_views_agree(gui)
    finally:
        print(*walker.done, sep="\n")
    walker.act(("solve", "compare"))  # the fixture closes the window during this job


def test_the_check_notices_a_view_that_lags(gui):
    gui.open("figure-1.json").document.session.set_bound("x12.upper", 3)
    with pytest.raises(AssertionError):
        assert_views_agree(gui)
