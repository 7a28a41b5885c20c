"""The focus view, and networks too large to draw in detail."""

from itertools import combinations
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF

from solver.network.model import Arc
from solver.problems import Network
from solver.session import Session
from tests.support.gui import STRIDE
from xflowgui.canvas.close_up import close_up
from xflowgui.document.commands import Restate


@pytest.fixture
def wide(gui):
    """120 routes, each narrowest on its middle arc."""
    arcs = []
    for i in range(120):
        arcs += [Arc(f"in{i}", "s", f"a{i}", 0, 9), Arc(f"mid{i}", f"a{i}", f"b{i}", 0, 2)]
        arcs.append(Arc(f"out{i}", f"b{i}", "t", 0, 9))
    return gui.open(Network(source="s", sink="t", arcs=tuple(arcs)))


def test_a_large_network_opens_on_a_page_of_its_explanation(wide):
    first = wide.lit()
    assert len(first) == 4
    assert len(wide.scene.arcs) == 12
    wide.trigger("next-page")
    assert len(wide.lit() - first) == 4
    assert "5–8 of the 120 arcs" in wide.shell.canvas.pager.text.text()


def test_the_cut_and_the_explanation_follow_a_drag_and_turn_minimal_when_it_rests(wide):
    bound = min(wide.lit())
    wide.press(start := wide.at(bound))
    wide.move(end := start - QPoint(0, 8 * STRIDE))
    assert wide.window.banner.text() == "Flow can be 0 to 247"
    assert wide.why.headline.text().startswith("At most 247 ")
    assert bound not in wide.lit() | wide.shell.inquiry.highlight.cut
    assert wide.half(bound).stated.text == "10"
    wide.release(end)
    wide.settle()
    assert wide.shell.inquiry.answer.explanation.minimal


def test_in_a_crowd_no_label_covers_another_and_the_selected_one_shows(wide):
    wide.trigger("focus")
    wide.view.look_at(QPointF(*wide.scene.positions[wide.document.problem.source]), 0.9)
    wide.qtbot.waitUntil(lambda: bool(wide.scene.labels))
    wide.settle()
    hidden = next(name for name, label in wide.scene.labels.items() if not label.isVisible())
    shown = [
        each.mapRectToScene(each.body) for each in wide.scene.labels.values() if each.isVisible()
    ]
    assert not any(one.intersects(other) for one, other in combinations(shown, 2))
    wide.document.selection.select(f"{hidden}.upper")
    assert wide.scene.labels[hidden].isVisible()
    assert wide.view.in_sight.contains(wide.scene.labels[hidden].pos())


def test_the_whole_network_has_items_only_near_the_eye(wide):
    wide.trigger("focus")
    assert not wide.scene.arcs
    wide.view.grab()
    wide.document.selection.select("mid77.upper")
    assert "mid77" in wide.scene.arcs
    assert len(wide.scene.arcs) < 120
    wide.drag_bound("mid77.upper", -1)
    assert wide.state.bounds("value") == (0, 239)


def test_the_selected_arc_is_exact_at_once_and_the_rest_later(wide):
    wide.show_limits().document.selection.select("in5.upper")
    assert wide.state.is_exact("in5.upper")
    wide.qtbot.waitUntil(lambda: all(wide.half(f"{v}.upper").exact for v in wide.scene.labels))


def test_a_canvas_draws_part_of_a_network(gui):
    gui.open("figure-1.json")
    gui.shell.canvas.draw(gui.document.problem, lambda arc: arc.tail == "1")
    assert set(gui.scene.arcs) == {"x12", "x16"}
    gui.drag_bound("x12.upper", -1)
    assert gui.state.bounds("value") == (1, 9)


def test_from_afar_names_and_premises_grow_without_covering_each_other(gui):
    gui.open("figure-1.json").view.zoom_by(0.1)
    grown = [*gui.scene.nodes.values(), gui.scene.labels["x12"], gui.scene.labels["x16"]]
    assert sum(item.scale() > 1 for item in grown) > len(grown) / 2
    rects = [node.mapRectToScene(node.path().boundingRect()) for node in grown[:-2]]
    rects += [label.mapRectToScene(label.body) for label in grown[-2:]]
    assert not any(one.intersects(other) for one, other in combinations(rects, 2))
    gui.trigger("fit")
    assert {item.scale() for item in grown} == {1}


def test_the_camera_stays_through_a_new_scene_and_a_resize(gui):
    gui.open("figure-1.json").view.pan(QPointF(20, 0))
    before = gui.view.in_sight.center()
    for _ in range(10):
        gui.document.replace(gui.document.snapshot(), "nothing")
    gui.window.notice.tell("This takes some of the canvas's height.")
    gui.settle()
    assert (gui.view.in_sight.center() - before).manhattanLength() < 3


def test_a_huge_networks_conflict_is_made_minimal_by_a_worker(wide, monkeypatch):
    monkeypatch.setattr("solver.search.minimise.HUGE", 100)
    inquiry, jobs, meanwhile = wide.shell.inquiry, wide.document.jobs, []
    inquiry.answered.connect(lambda: meanwhile.extend(job.title for job in jobs.running))
    wide.document.do(Restate({"in3.lower": 5, "in4.lower": 5}))
    wide.settle()
    assert "Shortening the explanation" in meanwhile
    assert inquiry.answer.explanation.minimal
    first = wide.lit()
    wide.trigger("next-reason")
    both = {"in3.lower", "mid3.upper"}, {"in4.lower", "mid4.upper"}
    assert first in both and wide.lit() in both and wide.lit() != first


def test_that_worker_can_be_cancelled_while_it_shrinks(wide, monkeypatch):
    monkeypatch.setattr("solver.search.minimise.HUGE", 100)
    works = []
    monkeypatch.setattr(wide.shell.inquiry, "_shorten", works.append)
    wide.document.do(Restate({"in3.lower": 5}))
    wide.settle()
    opening, whole = [], []
    Session(wide.document.session.problem, poll=lambda: opening.append(1))
    works[-1](SimpleNamespace(poll=lambda: whole.append(1)))
    assert len(whole) > len(opening)


def test_a_close_look_comes_in_steps_and_a_pan_keeps_what_stays_in_sight(wide):
    wide.trigger("focus")
    scene, (x, y) = wide.scene, wide.scene.positions["a60"]

    def look(rect):
        counts = [len(scene.arcs) for _ in close_up(scene, rect)]
        near = {node for node, at in scene.positions.items() if rect.contains(*at)}
        arcs = {arc.id for arc in wide.document.problem.arcs if near & {arc.tail, arc.head}}
        assert set(scene.arcs) == set(scene.labels) - {"value"} == arcs
        assert all(len(item.curve) for item in scene.arcs.values())
        return counts

    rect = QRectF(x - 20, y - 1500, 40, 3000)
    counts = look(rect)
    assert counts[0] == 3 < 30 < counts[-1]
    kept = scene.labels["mid60"]
    place = kept.pos()
    look(rect.translated(0, 600))
    assert scene.labels["mid60"] is kept and kept.pos() == place
    assert not any(close_up(scene, None)) and not scene.arcs and not scene.labels


def test_the_overview_ends_with_the_last_answers_marks(wide, monkeypatch):
    monkeypatch.setattr("xflowgui.kit.steps.TURN_SECONDS", 0)
    monkeypatch.setattr("xflowgui.canvas.overview._AT_A_TIME", 30)
    wide.trigger("focus")
    wide.document.selection.why("in5.upper")
    wide.qtbot.wait(300)
    arcs, overview = wide.scene.graph.arcs, wide.scene.overview
    lit = {bound.rpartition(".")[0] for bound in wide.shell.inquiry.highlight.lit}
    assert {arcs[line].id for line in overview._lit} == lit == {"mid5"}
