"""The focus view, and networks too large to draw in detail."""

import pytest

from solver.model import Network
from solver.model.network import Arc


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
    assert len(first) == 8
    assert len(wide.scene.arcs) == 24
    wide.trigger("next-page")
    assert len(wide.lit() - first) == 8
    assert "9–16 of the 120 arcs" in wide.window.canvas.pager.text.text()


def test_numbers_follow_a_drag_at_once_and_the_explanation_when_it_rests(wide):
    bound = min(wide.lit())
    wide.drag_bound(bound, 8)
    assert wide.window.banner.text() == "Flow can be 0 to 247"
    wide.settle()
    assert wide.window.inquiry.answer.explanation.value == 247
    assert bound not in wide.window.inquiry.highlight.lit
    assert wide.half(bound).stated.text == "10"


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
    wide.document.selection.select("in5.upper")
    assert wide.state.is_exact("in5.upper")
    wide.qtbot.waitUntil(lambda: all(wide.half(f"{v}.upper").exact for v in wide.scene.labels))


def test_a_canvas_draws_part_of_a_network(gui):
    gui.open("figure-1.json")
    gui.window.canvas.draw(gui.document.problem, lambda arc: arc.tail == "1")
    assert set(gui.scene.arcs) == {"x12", "x16"}
    gui.drag_bound("x12.upper", -1)
    assert gui.state.bounds("value") == (1, 9)
