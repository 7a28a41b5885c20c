"""The plan on the picture. The right answers are those of tests/cases/README.md, or by hand."""

from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from solver.formats import load
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network, Node, Quantity
from tests.support.gui import LEFT, STRIDE
from tests.support.paths import CASES
from xflowgui.document.commands import Restate
from xflowgui.features.draw.arc_model import KEYS
from xflowgui.features.draw.arc_table import ArcTable
from xflowgui.features.draw.site_table import SiteTable
from xflowgui.features.repair.surplus import SurplusOffer
from xflowgui.features.sensitivity.panel import SensitivityPanel
from xflowgui.shell.banner import Banner

PLANTS = "two-plants.json"


def banner(gui):
    return gui.window.findChild(Banner).text()


def drag(gui, bound, role, steps):
    start = gui.at(bound, role=role)
    gui.drag(start, start - QPoint(0, STRIDE * steps))
    gui.scene.point_at(None)
    gui.document.selection.select()


def test_the_plan_is_on_show_with_no_added_node(gui):
    gui.open(PLANTS)
    assert banner(gui) == "All demand is met, for 250"
    assert gui.why.headline.text() == "No plan costs less than 250."
    assert set(gui.scene.nodes) == {"North", "South", "Ash", "Birch"}
    assert gui.words("North->Ash") == "50 / ∞ at 2"
    assert gui.words("supply:North") == "supply 60 / 60"
    assert gui.words("demand:Birch") == "demand 40 of 40"
    assert gui.words("cost") == "total cost 250"
    assert gui.lit() == {"demand:Ash.lower", "demand:Birch.lower", "supply:North.upper"}
    assert gui.scene.labels["supply:North"].look.flow.stated.kind == "full"
    assert gui.scene.labels["supply:South"].look.flow.stated.kind == "flow"
    widths = [
        gui.scene.arcs[a].pen().widthF() for a in ("South->Ash", "North->Birch", "South->Birch")
    ]
    assert widths == sorted(set(widths))
    assert not gui.scene.region.nodes


def test_without_costs_the_greatest_flow_fills_the_shaded_cut(gui):
    gui.open("figure-1.json")
    assert gui.words("value") == "total flow 10"
    assert gui.scene.region.nodes == {"1"}
    assert {gui.scene.labels[arc].look.flow.stated.kind for arc in ("x12", "x16")} == {"full"}
    gui.key(Qt.Key.Key_V)
    assert gui.scene.labels["x12"].look.flow is None
    assert gui.shell.canvas.switch.tabs.currentIndex() == 1


def test_the_plan_reroutes_while_a_cost_is_dragged(gui):
    gui.open(PLANTS)
    start = gui.at("South->Ash.upper", role="cost")
    gui.press(start)
    gui.move(start + QPoint(0, STRIDE * 5))
    assert gui.document.dragging
    assert gui.words("South->Ash").startswith("50 / ∞ at 1")
    assert (gui.words("North->Ash"), banner(gui)) == ("0 / ∞ at 2", "All demand is met, for 170")
    gui.release(start + QPoint(0, STRIDE * 5))
    gui.trigger("undo")
    assert (gui.words("North->Ash"), gui.words("cost")) == ("50 / ∞ at 2", "total cost 250")


def test_an_exact_demand_is_one_number(gui):
    drag(gui.open(PLANTS), "demand:Ash.lower", "both", 5)
    assert gui.state.stated("demand:Ash") == (55, 55)
    assert banner(gui) == "All demand is met, for 265"
    QTest.mouseClick(gui.view.viewport(), LEFT, pos=gui.at("demand:Ash.lower"))
    gui.key("3")
    gui.enter("0")
    assert gui.state.stated("demand:Ash") == (30, 30)


def test_a_flow_says_why_and_dragging_it_only_asks(gui):
    gui.open(PLANTS)
    QTest.mouseClick(gui.view.viewport(), LEFT, pos=gui.at("South->Ash.upper", role="flow"))
    assert gui.why.headline.text() == "South → Ash is unused: one unit there would add 3."
    assert gui.words("North->Ash") == "50 / ∞ at 2 −1"
    drag(gui, "South->Ash.upper", "flow", 5)
    assert gui.why.headline.text() == "5 on South → Ash would add 15."
    assert gui.words("North->Birch") == "10 / ∞ at 3 +5"
    assert not gui.document.modified


def test_a_cost_says_what_it_comes_to(gui):
    gui.open(PLANTS)
    QTest.mouseClick(gui.view.viewport(), LEFT, pos=gui.at("South->Birch.upper", role="cost"))
    assert [row.row.amount.split()[-1] for row in gui.why.lines.widgets] == ["120", "130"]
    gui.key(Qt.Key.Key_Up)
    assert gui.state.unit_cost("South->Birch") == 5


def test_a_shortage_shows_the_closest_plan(gui):
    gui.open(PLANTS).document.do(Restate({"supply:South.upper": 0}))
    assert banner(gui) == "⚠ Ash and Birch are 30 short"
    assert gui.words("demand:Birch") == "demand 10 of 40 30 short"
    assert gui.shell.canvas.switch.caption.text().endswith("The closest delivers 60, for 130.")
    assert not gui.why.findChild(SurplusOffer).isVisible()


def test_the_banner_adds_up_shortages_that_have_different_reasons(gui):
    nodes = [Node("P", supply=Quantity(0, 99)), *(Node(n, demand=Quantity(9, 9)) for n in "AB")]
    gui.open(Network(nodes=tuple(nodes), arcs=(Arc("a", "P", "A", 0, 7), Arc("b", "P", "B", 0, 4))))
    assert "7 short" in banner(gui)


def test_a_surplus_is_not_called_short_and_has_its_own_repair(gui):
    gui.open("unbalanced.min")
    assert banner(gui) == "⚠ Node 1 has 2 too much"
    assert gui.words("supply:1") == "supply 3 of 5 2 left over"
    offer = gui.why.findChild(SurplusOffer)
    QTest.mouseClick(offer.apply, LEFT)
    assert (banner(gui), gui.state.stated("supply:1")) == ("All demand is met", (0, 5))
    assert not offer.isVisible()


def test_a_budget_is_a_number_on_the_picture(gui):
    gui.open("budget.json")
    assert (banner(gui), gui.words("cost")) == (
        "At most 21 can be delivered, for 97",
        "total cost 97 / 100",
    )
    gui.open(PLANTS).trigger("budget")
    gui.enter("200")
    assert banner(gui) == "⚠ No plan fits the budget"


def test_the_total_cost_comes_with_the_first_cost_and_goes_with_the_last(gui):
    gui.open("figure-1.json").document.selection.select("x12.upper")
    gui.trigger("unit-cost")
    gui.enter("2.5")
    assert gui.state.unit_cost("x12") == Decimal("2.5") and "cost" in gui.scene.labels
    gui.document.selection.why("cost.lower")
    gui.trigger("undo")
    gui.trigger("redo")
    gui.document.selection.why("x16.upper")
    gui.document.selection.select("cost.upper")
    gui.trigger("undo")
    assert "cost" not in gui.scene.labels and gui.document.selection.bound is None
    assert banner(gui) == "Flow can be 1 to 10"


def test_a_link_is_one_line_that_faces_its_flow(gui):
    gui.open("two-way.json")
    there, back = (gui.scene.labels[way] for way in ("West->East", "West->East:back"))
    assert "West->East:back" not in gui.scene.arcs
    assert gui.scene.arcs["West->East"].stroke.backward
    assert (there.isVisible(), back.isVisible()) == (False, True)
    QTest.mouseClick(gui.view.viewport(), LEFT, pos=gui.at("West->East:back.upper", role="turn"))
    assert (there.isVisible(), back.isVisible()) == (True, False)
    assert gui.words("West->East").startswith("0 / 9 to East ⇄")
    assert gui.scene.arcs["West->East"].stroke.backward


def test_a_minimum_of_nothing_shows_only_when_pointed_at(gui):
    gui.open("parallel.json").show_limits().settle()
    closed, upper = gui.words("wide"), gui.at("wide.upper")
    gui.scene.point_at(None)
    gui.move(upper)
    assert gui.words("wide") == f"0 {closed}" and gui.at("wide.upper") == upper
    assert gui.scene.labels["wide"].look.share > gui.scene.labels["narrow"].look.share


def test_the_smaller_side_of_the_cut_is_shaded(gui):
    arcs = tuple(Arc(f"a{i}", f"n{i}", f"n{i + 1}", 0, 20 - i) for i in range(12))
    gui.open(Network(source="n0", sink="n12", arcs=arcs))
    assert gui.scene.region.nodes == {"n12"}


def test_the_tables_edit_sites_and_costs(gui):
    gui.open(PLANTS).trigger("site-table")
    model = gui.window.findChild(SiteTable).model
    assert [model.index(0, c).data() for c in range(4)] == ["North", "up to 60", "60", ""]
    model.setData(model.index(0, 1), "up to 90 at 0.5")
    gui.qtbot.waitUntil(lambda: banner(gui) == "All demand is met, for 265")
    assert [model.index(row, 2).data() for row in (0, 1)] == ["90", "0"]
    gui.trigger("arc-table")
    model = gui.window.findChild(ArcTable).model
    model.setData(model.index(3, KEYS.index("cost")), "1")
    gui.qtbot.waitUntil(lambda: model.index(3, KEYS.index("flow")).data() == "40")


@pytest.mark.parametrize(
    ("bound", "role", "points"),
    [
        ("supply:North.upper", "bound", [(0, 460), (50, 260), (90, 220)]),
        ("South->Ash.upper", "cost", [(3, 250)]),
        ("value.upper", "flow", [(90, 250)]),
    ],
)
def test_sensitivity_plots_the_cost(gui, bound, role, points):
    gui.open(PLANTS).document.selection.select(bound, role=role)
    gui.trigger("sensitivity")
    panel = gui.settle() or gui.window.findChild(SensitivityPanel)
    assert panel.result.points[-len(points) :] == points
    dots = next(line for line in panel.plot.figure.axes[0].lines if line.get_marker() == "o")
    assert list(map(tuple, dots.get_xydata())) == panel.result.points


def test_with_rules_solve_shows_the_best_plan_and_why_no_better(gui):
    rule = LinearRule("shared truck", {"North->Ash": Decimal("0.5")}, None, 20)
    gui.open(replace(load(CASES / PLANTS), rules=(rule,)))
    assert banner(gui) == "All demand is met, for 280"
    gui.trigger("solve")
    gui.settle()
    assert banner(gui) == "Solved: a flow of 90, for 280"
    assert gui.words("South->Ash") == "10 / ∞ at 6"
    assert gui.why.headline.text() == "No plan costs less than 280."
    assert "rule:shared truck" in gui.shell.inquiry.highlight.premises


def test_the_focus_view_of_a_site_has_its_own_arcs(gui):
    arcs = tuple(Arc(f"a{i}", f"p{i}", "Town", 0, 2, cost=i + 1) for i in range(250))
    plants = (Node(f"p{i}", supply=Quantity(0, 5)) for i in range(250))
    gui.open(Network(nodes=(Node("Town", demand=Quantity(5, 5)), *plants), arcs=arcs))
    assert {"a0", "a1", "a2", "demand:Town"} <= gui.scene.labels.keys()
    assert gui.scene.graph.caption("Town") == f"+{250 - len(gui.scene.arcs)} more"
    gui.shell.canvas.set_focused(False)
    assert len(gui.scene.overview.carrying) == 3


def test_costs_go_to_a_spreadsheet_and_come_back_changed(gui):
    gui.open(PLANTS).trigger("arc-table")
    table, clipboard = gui.window.findChild(ArcTable), QGuiApplication.clipboard()
    table.copy()
    clipboard.setText(clipboard.text().replace("South->Ash\t6", "South->Ash\t1"))
    table.paste()
    assert banner(gui) == "All demand is met, for 170"
