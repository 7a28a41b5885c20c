from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from benchmarks.growth import capped_transport
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network, Node
from solver.session import Session
from tests.support.gui import LEFT
from tests.support.searching import HEATING, shown
from tests.support.workers import make_huge
from xflowgui.document.commands import Restate, Switch
from xflowgui.features.rules.actions import RuleSection
from xflowgui.features.rules.choices import Choices
from xflowgui.features.rules.dialog import RuleDialog


def rules(gui):
    return gui.document.snapshot().rules


def fill(dialog, name, terms, least="", most=""):
    dialog.name.setText(name)
    for term, (weight, arc) in zip(dialog.terms, terms, strict=False):
        term.weight.setText(weight)
        term.arc.setEditText(arc)
    dialog.least.setText(least)
    dialog.most.setText(most)
    dialog.ok.click()


def row_point(gui, row):
    view = gui.window.findChild(RuleSection).rules.list
    return view.viewport(), QPoint(80, view.visualRect(view.model().index(row)).center().y())


def test_names_are_found_as_by_find_and_an_arrow_key_keeps_what_is_typed(gui):
    arcs = Arc("", "Łódź 6", "Nîmes 303"), Arc("", "Nîmes 303", "Tromsø")
    arcs = tuple(arc._replace(id=f"{arc.tail}->{arc.head}") for arc in arcs)
    gui.open(Network(source="Łódź 6", sink="Tromsø", arcs=arcs)).trigger("add-rule")
    dialog = shown(gui, RuleDialog)
    QTest.keyClicks(box := dialog.terms[0].arc, "moon")
    QTest.keyClick(box, Qt.Key.Key_Down)
    assert box.currentText() == "moon"
    fill(dialog, "r", [("1", "lodz -> 303"), ("2", "tromso")], most="3")
    assert rules(gui)[0].terms == {arcs[0].id: 1, arcs[1].id: 2}


def test_arcs_that_share_a_name_are_told_apart():
    nodes = Node("s"), Node("a", "Depot"), Node("b", "Depot"), Node("t")
    arcs = tuple(Arc(f"{x}->{y}", x, y) for x, y in ("sa", "sb", "at"))
    choices = Choices(Session(Network(source="s", sink="t", arcs=arcs, nodes=nodes)))
    assert [choices.called(choices.names[arc.id]) for arc in arcs] == [arc.id for arc in arcs]


def test_a_rule_is_added_by_arc_names_lights_its_arcs_and_is_undone(gui):
    gui.open(HEATING)
    before = rules(gui)
    gui.window.findChild(RuleSection).new_rule.click()
    terms = [("1", "plant -> north"), ("-0.5", "Flats → Ret")]
    fill(shown(gui, RuleDialog), "<b>&", terms, "-1", "12.5")
    weights = {"Plant->North": 1, "Flats->Return": Decimal("-0.5")}
    rule = LinearRule("<b>&", weights, -1, Decimal("12.5"))
    assert rules(gui) == (*before, rule)
    assert {v for v, item in gui.scene.labels.items() if item.look.tone == "lit"} == set(rule.terms)
    gui.trigger("undo")
    assert rules(gui) == before
    gui.trigger("redo")
    assert rules(gui)[-1] == rule


@pytest.mark.parametrize(
    ("name", "terms", "sides", "message"),
    [
        (" ", [("1", "Plant → North")], ("", "3"), "a name"),
        ("north pump at full load", [("1", "Plant → North")], ("", "3"), "already"),
        ("r", [], ("", "3"), "at least one arc"),
        ("r", [("1", "Plant")], ("", "3"), "More than one arc"),
        ("r", [("1", "Moon")], ("", "3"), "No arc"),
        ("r", [("0", "Plant → North")], ("", "3"), "other than 0"),
        ("r", [("1", "Plant → North")] * 2, ("", "3"), "twice"),
        ("r", [("1", "Plant → North")], ("", ""), "a least, a most"),
        ("r", [("1", "Plant → North")], ("4", "3"), "above"),
        ("r", [("1", "Plant → North")], ("x", ""), "not a number"),
    ],
)
def test_a_bad_rule_is_refused_with_its_cause(gui, name, terms, sides, message):
    gui.open(HEATING).trigger("add-rule")
    dialog = shown(gui, RuleDialog)
    fill(dialog, name, terms, *sides)
    assert dialog.isVisible()
    assert message in dialog.error.text()
    assert not gui.document.modified


def test_renaming_and_removing_keep_the_order_and_what_is_retracted(gui):
    gui.open(HEATING)
    gui.document.do(Switch(tuple(f"rule:{rule.id}" for rule in rules(gui)[1:3]), on=False))
    before = gui.document.snapshot()
    viewport, point = row_point(gui, 0)
    QTest.mouseDClick(viewport, LEFT, pos=point)
    fill(shown(gui, RuleDialog), "trench", [], most="6")
    assert rules(gui) == (LinearRule("trench", before.rules[0].terms, None, 6), *before.rules[1:])
    assert gui.document.snapshot().retracted == before.retracted
    viewport, point = row_point(gui, 1)
    QTest.mouseClick(viewport, LEFT, pos=point)
    QTest.keyClick(gui.window.findChild(RuleSection).rules.list, Qt.Key.Key_Delete)
    assert rules(gui)[1:] == before.rules[2:]
    gui.trigger("undo")
    gui.trigger("undo")
    assert gui.document.snapshot() == before


def test_a_rule_over_every_lane_is_edited_whole_without_a_row_for_each(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.rules.dialog._MOST_LISTED", 12)
    gui.open(capped_transport(48))
    (before,) = rules(gui)
    assert "rule:emissions" in gui.shell.inquiry.highlight.premises
    assert len(gui.shell.inquiry.highlight.lit) < len(before.terms), "it does not light every lane"
    gui.window.findChild(RuleSection).edit("emissions")
    dialog = shown(gui, RuleDialog)
    dialog.unfold.click()
    assert (len(dialog.terms), dialog.unfold.text()) == (20, "and 28 more arcs…")
    dialog.add_term(list(before.terms)[-1])
    dialog.ok.click()
    assert "there twice" in dialog.error.text()
    dialog.terms[-1].drop.click()
    dialog.most.setText("9999")
    dialog.ok.click()
    (after,) = rules(gui)
    assert (list(after.terms.items()), after.upper) == (list(before.terms.items()), 9999)


@pytest.mark.parametrize(
    "edit", [Switch(("rule:emissions",), on=False), Restate({"rule:emissions.upper": 9999})]
)
def test_a_huge_rule_is_posted_on_a_worker(gui, monkeypatch, edit):
    make_huge(monkeypatch)
    monkeypatch.setattr("xflowgui.document.commands._HUGE_RULE", 5)
    monkeypatch.setattr("solver.network.survey.FROM_ARCS", 0)  # as a huge network is searched
    monkeypatch.setattr("solver.network.survey.FROM_TERMS", 0)
    session = gui.open(capped_transport(12)).document.session
    before = gui.state.plan().cost
    gui.document.do(edit)
    gui.settle()
    assert gui.document.session is not session and gui.state.plan().cost < before
    gui.trigger("undo")
    gui.settle()
    assert gui.state.plan().cost == before
