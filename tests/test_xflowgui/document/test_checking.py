"""A network with rules: the window says "checking" until a search has found what is true."""

from dataclasses import replace
from functools import partial
from threading import Event

import pytest
from PySide6.QtCore import QPoint

from solver import load
from solver.model.linear import LinearRule
from solver.tasks.verdict import verdict
from tests.support.gui import STRIDE, texts
from tests.support.paths import CASES, ROOT
from xflowgui.document.checked import Checked
from xflowgui.document.commands import Restate, Switch
from xflowgui.document.preparing import prepare
from xflowgui.document.selection import WhyFlow, WhyNot
from xflowgui.features.rules.edits import put_rule, remove_rule

HEATING = ROOT / "assets" / "examples" / "district-heating.json"


@pytest.fixture
def gate(monkeypatch):
    """While it is clear, a search that has ended keeps its answer back."""
    gate = Event()
    gate.set()

    def held(problem, poll, *rest):
        found = verdict(problem, poll, rest[0])
        while not gate.wait(0.005):
            poll()
        return found

    monkeypatch.setattr("xflowgui.document.checking.verdict", held)
    return gate


def banner(gui):
    return gui.window.banner.text(), gui.window.banner.property("role")


def test_the_headline_the_reason_and_the_plan_are_the_true_ones(gui):
    gui.open(HEATING)
    assert gui.document.session.bounds("value")[1] > 19  # all that propagation knows
    assert banner(gui) == ("Flow can be 10 to 19", "fine")
    assert gui.why.headline.text().startswith("At most 19 can flow")
    assert gui.scene.labels["value"].look.flow.stated.text == "19"
    assert not gui.shell.inquiry.highlight.region  # the narrowest cut is not what limits it
    flow = gui.scene.plan.flow
    for rule in gui.document.problem.rules:
        total = sum(weight * flow(name) for name, weight in rule.terms.items())
        assert (rule.lower or total) <= total <= (rule.upper or total)

    gui.document.selection.ask(WhyNot("value", 20))
    gui.settle()
    assert gui.why.remark.text().endswith("Not as things stand.")
    gui.repairs.cards[0].apply.click()
    gui.settle()
    assert gui.state.bounds("value")[1] >= 20


def test_a_conflict_that_only_a_search_finds_lights_up_and_is_repaired(gui, gate):
    gui.open(HEATING)
    gate.clear()
    gui.document.do(Restate({"value.lower": 20}))
    assert gui.document.session.conflict is None
    assert banner(gui) == ("Checking the plan…", "unsure")
    assert {label.look.flow.stated.text for label in gui.scene.labels.values()} == {"…"}
    gate.set()
    gui.settle()
    assert banner(gui) == ("⚠ No plan fits the rules", "conflict")
    assert "value.lower" in gui.lit()
    assert gui.shell.inquiry.answer.explanation.wording.total is not None
    assert gui.repairs.cards[0].repair.total == 1
    gui.document.undo()
    gui.settle()
    assert banner(gui) == ("Flow can be 10 to 19", "fine")


def test_a_verdict_is_never_shown_for_a_later_problem(gui, gate):
    gui.open(HEATING)
    gate.clear()
    gui.document.do(Restate({"value.lower": 20}))
    gui.document.undo()
    seen = set()
    gui.shell.inquiry.answered.connect(lambda: seen.add(banner(gui)[1]))
    gate.set()
    gui.settle()
    assert seen - {"unsure"} == {"fine"}

    gate.clear()
    gui.document.redo()
    gui.document.open(prepare(load(CASES / "figure-1.json")))
    gate.set()
    gui.settle()
    assert seen == {"fine", "unsure"}
    assert gui.state is gui.document.session


def test_a_drag_stays_on_checking_and_the_drop_is_checked(gui):
    gui.open(HEATING)
    seen = set()
    bound = next(b for b in gui.shell.inquiry.answer.explanation.premises if b.endswith(".upper"))
    gui.press(start := gui.at(bound))
    for step in range(1, 4):
        gui.move(end := start + QPoint(0, STRIDE * step))
        seen.add((*banner(gui), bool(gui.document.jobs.running)))
    assert seen == {("Checking the plan…", "unsure", False)}
    gui.release(end)
    gui.settle()
    assert gui.state.bounds("value")[1] < 19
    assert gui.state.is_exact("value.upper")


def test_the_first_rule_and_the_last_change_what_the_picture_reads(gui):
    gui.open("figure-1.json")
    most = gui.state.bounds("value")[1]
    put_rule(gui.document, LinearRule("odd", {"value": 2}, None, 2 * most - 1))
    gui.settle()
    assert gui.scene.plan.value == most - 1
    remove_rule(gui.document, "odd")
    assert gui.scene.plan.value == most


def test_a_search_that_is_cut_short_says_what_is_reached_and_what_is_proven(gui, gate):
    session, news = prepare(problem := load(HEATING)).session, []
    verdict(problem, progress=news.append)
    early = next(found for found in news if found.ends)
    assert not early.plan_is_best
    words = (
        f"A flow of {early.plan.value} fits; at most {early.ends['value.upper'].proven} is proven"
    )
    assert Checked(session, early).doubt() == words
    assert Checked(session, early).plan().goal == "any"
    assert not Checked(session, news[-1]).doubt()

    gate.clear()
    gui.document.open(prepare(problem))
    gui.document.jobs.cancel()
    assert banner(gui) == ("It is not known whether a plan fits", "unsure")


def test_rules_that_clash_are_named_at_once_and_a_repair_moves_a_limit(gui):
    problem = load(CASES / "rules-clash.json")
    gui.document.open(prepare(problem))
    assert sorted(gui.shell.inquiry.answer.explanation.premises) == ["rule:high", "rule:low"]

    network = load(CASES / "figure-1.json")
    rules = LinearRule("low", {"x12": 1}, None, 3), LinearRule("high", {"x12": 1}, 4, None)
    gui.open(replace(network, rules=rules))
    card = gui.repairs.cards[0]
    assert "of rule “" in texts(card.lines)[0]
    assert card.lines.widgets[0].row.premises[0] in ("rule:low", "rule:high")
    card.apply.click()
    gui.settle()
    assert banner(gui)[1] == "fine"
    gui.document.undo()
    assert gui.document.session.problem.rules == rules


def test_the_picture_keeps_its_plan_through_the_first_rule_and_the_last(gui):
    gui.open("two-plants.json")
    rule = LinearRule("slack", {"North->Ash": 1, "North->Birch": 1}, None, 999)
    tick = (partial(gui.document.do, Switch(("rule:slack",), on=on)) for on in (False, True, False))
    for edit in (partial(put_rule, gui.document, rule), *tick):
        edit()
        gui.settle()
        assert gui.scene.state is gui.state and gui.scene.plan.cost == 250
        assert gui.shell.canvas.switch.caption.text() == "The cheapest plan"


def test_why_this_much_tells_what_one_more_would_come_to(gui):
    network = load(CASES / "two-plants.json")
    gui.open(replace(network, rules=(LinearRule("dock", {"North->Ash": 1}, None, 30),)))
    gui.document.selection.ask(WhyFlow("North->Ash"))
    gui.settle()
    answer = gui.shell.inquiry.answer
    assert answer.remark == "North → Ash: 30 in this plan. And 31? Not as things stand."
    assert answer.explanation.premises == ["rule:dock"]
