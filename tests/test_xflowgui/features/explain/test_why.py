"""Explanations, why not, other reasons, repairs, exact ranges and sensitivity."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QEnterEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver.explanation import Explanation, Line, Wording
from solver.network.model import Arc, Network
from solver.tasks.repair import Repair, Repairs
from tests.support.gui import LEFT, on_chart, texts
from xflowgui.document.commands import Restate
from xflowgui.document.selection import Given
from xflowgui.features.sensitivity.panel import SensitivityPanel


def hover(widget):
    QApplication.sendEvent(widget, QEnterEvent(QPointF(), QPointF(), QPointF()))


def test_the_minimal_explanation_comes_first_and_the_derivation_opens_lazily(gui):
    why = gui.open("dead-end.json").why
    assert [row.row.premises for row in why.lines.widgets] == [("at.upper",)]
    opener = why.derivation.widgets[0]
    assert opener.below is None
    QTest.mouseClick(opener.expander, LEFT)
    root = opener.below.widgets[0]
    QTest.mouseClick(root.expander, LEFT)
    assert texts(root.below) == [s.text for s in gui.state.derivation("value.upper").children()]


def test_hover_links_panel_and_canvas_and_a_row_retracts(gui):
    rows = {r.row.premises[0]: r for r in gui.open("figure-1.json").why.lines.widgets}
    hover(rows["x16.upper"])
    assert gui.half("x16.upper").hovered
    gui.move(gui.at("x12.upper"))
    assert [p for p, row in rows.items() if row.head.property("role")] == ["x12.upper"]
    QTest.mouseClick(rows["x12.upper"].retract, LEFT)
    assert gui.state.bounds("value") == (1, 12)


def test_grouped_lines_open_into_their_details(gui):
    premises = ("x12.upper", "x16.upper")
    group = Line("Both", 10, premises, tuple(Line(f"<b>{p}", 5, (p,)) for p in premises))
    given = Explanation(
        "value.upper", 10, [*premises], True, list, lambda: Wording("H", "", (group,))
    )
    gui.open("figure-1.json").document.selection.ask(Given(given))
    row = gui.why.lines.widgets[0]
    QTest.mouseClick(row.expander, LEFT)
    assert texts(row.below) == ["<b>x12.upper", "<b>x16.upper"]
    assert row.below.widgets[0].text.textFormat() == Qt.TextFormat.PlainText


def test_exact_ranges_are_marked_and_the_switch_shows_the_weaker_level(gui):
    gui.open("loose-conservation.json").show_limits()
    assert (gui.half("out.upper").held.text, gui.half("out.upper").exact) == ("4", True)
    gui.click("out.upper", held=True)
    assert gui.lit() == {"in.upper"}
    gui.trigger("exact")
    assert (gui.state.bounds("out")[1], gui.half("out.upper").exact) == (8, False)
    assert gui.shell.inquiry.answer.explanation.value == 8
    gui.trigger("exact")
    assert gui.half("out.upper").held.text == "4"


def test_dragging_past_the_range_asks_why_not_and_changes_nothing(gui):
    bar = gui.open("figure-1.json").shell.canvas.range.bar
    QTest.mousePress(bar, LEFT, pos=QPoint(round(bar.x_of(6)), 28))
    assert not gui.shell.inquiry.answer.is_conflict
    QTest.mouseMove(bar, end := QPoint(round(bar.x_of(12)), 28))
    QTest.mouseRelease(bar, LEFT, pos=end)
    assert gui.lit() == {"x12.upper", "x16.upper"}
    assert gui.shell.inquiry.answer.explanation.value == 2
    assert gui.state.conflict is None
    assert not gui.document.modified


def test_the_range_bar_restates_a_bound(gui):
    bar = gui.open("figure-1.json").shell.canvas.range.bar
    gui.click("x12.upper")
    QTest.mousePress(bar, LEFT, pos=QPoint(round(bar.x_of(5)), 28))
    QTest.mouseMove(bar, end := QPoint(round(bar.x_of(2)), 28))
    QTest.mouseRelease(bar, LEFT, pos=end)
    assert (gui.state.stated("x12"), gui.document.history.count()) == ((0, 2), 1)


def test_tied_cuts_can_be_stepped_through(gui):
    arcs = Arc("a", "s", "m", 0, 3), Arc("b", "m", "t", 0, 3)
    why = gui.open(Network(source="s", sink="t", arcs=arcs)).why
    assert (gui.lit(), why.counter.text()) == ({"a.upper"}, "Reason 1 of 2")
    QTest.mouseClick(why.next, LEFT)
    assert gui.lit() == {"b.upper"}
    gui.trigger("next-reason")
    gui.trigger("sink-cut")
    assert (gui.lit(), gui.scene.region.nodes) == ({"b.upper"}, {"s", "m"})


def test_a_repair_previews_on_hover_and_applies_as_one_step(gui):
    card = gui.open("short-demand.min").repairs.cards[0]
    hover(card)
    assert gui.half("2->4.upper").stated[:2] == ("6→8", "preview")
    assert gui.state.conflict is not None
    QApplication.sendEvent(card, QEvent(QEvent.Type.Leave))
    assert gui.half("2->4.upper").stated.text == "6"
    QTest.mouseClick(card.apply, LEFT)
    assert (gui.state.conflict, gui.document.history.count()) == (None, 1)
    assert gui.repairs.isHidden()


def test_a_locked_premise_is_left_alone(gui):
    why = gui.open("crossed.json").why
    first, second = why.lines.widgets
    QTest.mouseClick(first.lock, LEFT)
    gui.settle()
    assert [tuple(card.repair.changes) for card in gui.repairs.cards] == [second.row.premises]
    QTest.mouseClick(second.lock, LEFT)
    gui.settle()
    assert not gui.repairs.cards
    assert "No change" in gui.repairs.status.text()


def test_a_goal_is_reached_by_its_repair(gui):
    gui.open("figure-1.json").key(Qt.Key.Key_G)
    gui.enter("14")
    gui.settle()
    card = gui.repairs.cards[0]
    assert card.repair.total == 5
    QTest.mouseClick(card.apply, LEFT)
    assert gui.state.bounds("value") == (1, 14)


def test_the_plot_shows_the_breakpoint_and_a_click_sets_the_bound(gui):
    gui.open("figure-1.json").click("x12.upper")
    gui.trigger("sensitivity")
    gui.settle()
    panel = gui.window.findChild(SensitivityPanel)
    assert panel.result.maximum == [(0, 5), (7, 12)]
    QTest.mouseClick(panel.plot, LEFT, pos=on_chart(panel.plot, 7, 6))
    assert gui.state.bounds("value") == (1, 12)


def test_a_least_change_beyond_the_shortfall_is_accounted_for(gui):
    gui.open("figure-1.json").document.do(Restate({"x12.lower": 6}))
    gui.document.do(Restate({"x16.lower": 6}))
    gui.settle()
    section, short = gui.repairs, gui.shell.inquiry.answer.explanation.value
    assert section.cards[0].repair.total > short
    assert section.status.text().startswith(f"A change of {short} mends the sum above, but")


def test_a_search_shows_its_first_repair_while_it_looks_for_a_smaller(gui, monkeypatch):
    def slow(problem, keep, goal, poll, seconds, rules):
        while seconds is None:
            poll()
            time.sleep(0.005)
        return Repairs("repaired", [Repair({"value.lower": 0}, 7, False, ("Lower it",))])

    monkeypatch.setattr("xflowgui.features.repair.section.repairs", slow)
    gui.open("shared-pipe.json").document.do(Restate({"value.lower": 999}))
    section = gui.repairs
    gui.qtbot.waitUntil(lambda: section.note.text() == "Looking for a smaller change…")
    gui.document.jobs.cancel()
    assert len(section.cards) == 1
    assert section.retry.isVisible()


def test_escape_gives_the_keys_back_to_the_network_after_a_why_not(gui):
    gui.open("figure-1.json").trigger("goal")
    gui.enter("14")
    gui.key(Qt.Key.Key_Escape)
    gui.key(Qt.Key.Key_L)
    assert gui.shell.inquiry.answer.explanation.claim == "value.lower"


def test_a_line_break_in_a_name_does_not_break_a_sentence(gui):
    arcs = (Arc("a", "Old\nTank", "t", 0, 5),)
    why = gui.open(Network(source="Old\nTank", sink="t", arcs=arcs)).why
    for words in (why.headline, why.because, why.lines.widgets[0].text):
        assert "Old Tank" in words.text()


def test_the_shortest_reason_is_found_in_the_background_and_said_to_be_proven(gui):
    arcs = [Arc(f"wide{n}", "s", "m", 0, 1) for n in range(4)]
    arcs += [Arc(f"narrow{n}", "m", "t", 0, 2) for n in range(2)]
    gui.open(Network(source="s", sink="t", arcs=tuple(arcs)))
    if len(gui.lit()) == 2:
        gui.trigger("next-reason")
    assert len(gui.lit()) == 4
    gui.why.shortest.click()
    assert gui.why.quality.text() == "Looking for the shortest reason…"
    gui.settle()
    assert gui.lit() == {"narrow0.upper", "narrow1.upper"}
    assert gui.why.quality.text().endswith("it is proven that no reason has fewer.")
    assert not gui.shell.commands["shortest-reason"].isEnabled()

    gui.trigger("next-reason")
    gui.trigger("shortest-reason")
    gui.document.do(Restate({"wide0.upper": 0}))
    gui.settle()
    assert gui.shell.inquiry.answer.explanation.value == 3
    assert "proven" not in gui.why.quality.text()


def test_a_long_sum_can_be_read_to_its_end_and_back_with_few_rows_at_a_time(gui):
    arcs = tuple(Arc(f"p{n}", "s", "t", 0, n + 1) for n in range(100))
    lines, seen = gui.open(Network(source="s", sink="t", arcs=arcs)).why.lines, {}

    def read():
        assert len(lines.widgets) <= 64
        seen.update(dict.fromkeys(widget.row.premises for widget in lines.widgets))
        return lines.widgets[-1].row.premises == ("p99.upper",)

    gui.qtbot.waitUntil(lambda: read() or bool(lines.show_more()))
    assert list(seen) == [(f"p{n}.upper",) for n in range(100)]
    for _ in range(2):
        lines._earlier.click()
    assert lines.widgets[0].row.premises == ("p0.upper",)


def test_a_row_that_is_used_again_points_at_its_new_premise(gui):
    first = gui.open("figure-1.json").why.lines.widgets[0]
    hover(first)
    before = gui.document.selection.hovered
    gui.document.do(Restate({min(before): 50}))
    gui.settle()
    hover(first)
    assert gui.document.selection.hovered == set(first.row.premises) != before
