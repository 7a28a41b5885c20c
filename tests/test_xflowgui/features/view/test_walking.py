import re

import pytest
from PySide6.QtCore import QPointF, Qt

from solver.network.model import Arc, Node, Quantity
from solver.problems import Network


@pytest.fixture
def hub(gui):
    """70 routes. Ten of them also feed a hub, which has a loop and a two-way link."""
    arcs = [Arc("loop", "hub", "hub", 0, 1), Arc("there", "hub", "b0", 0, 1)]
    arcs += [
        Arc("back", "b0", "hub", 0, 1),
        *(Arc(f"h{i}", f"a{i}", "hub", 0, 1) for i in range(10)),
    ]
    for i in range(70):
        arcs += [Arc(f"in{i}", "s", f"a{i}", 0, 2), Arc(f"mid{i}", f"a{i}", f"b{i}", 0, 9)]
        arcs.append(Arc(f"out{i}", f"b{i}", "t", 0, 9))
    gui.open(Network(source="s", sink="t", arcs=tuple(arcs))).trigger("find")
    gui.enter("hub")
    return gui


def said(gui):
    return gui.shell.canvas.pager.text.text()


def test_the_pages_of_a_found_node_hold_all_its_arcs_and_no_others(hub):
    assert said(hub).startswith("At hub: 12 arcs in, 2 out; page 1 of 2.")
    seen = set(hub.scene.arcs)
    hub.trigger("next-page")
    assert seen | set(hub.scene.arcs) == {"loop", "there", "back", *(f"h{i}" for i in range(10))}


def test_arcs_and_sites_in_question_are_counted_by_pages(gui):
    arcs = [Arc(f"x{i}", f"p{i}", "t", 0, 1 + 8 * (i % 2)) for i in range(70)]
    plants = [Node(f"p{i}", supply=Quantity(0, 5)) for i in range(70)]
    gui.open(Network(sink="t", arcs=tuple(arcs), nodes=tuple(plants)))
    gui.shell.canvas.set_focused(True)
    assert re.match(r"Page 1 of \d+: 35 arcs and 35 sites in question", said(gui))


def test_walking_on_by_pointer_and_by_key_and_back_again(hub):
    hub.double_click(hub.at_node("b0"))
    assert set(hub.scene.arcs) == {"there", "back", "mid0", "out0"}
    hub.click("mid0.upper")
    hub.key(Qt.Key.Key_BracketLeft)
    assert set(hub.scene.arcs) == {"in0", "mid0", "h0"}
    for node in ("b0", "hub"):
        hub.key(Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
        assert said(hub).startswith(f"At {node}:")
    hub.key(Qt.Key.Key_Escape)
    assert "of the 70 arcs in question" in said(hub)
    assert not hub.document.modified


def test_an_edit_keeps_the_place_and_deleting_the_node_leaves_it(hub):
    hub.drag_bound("there.lower", 3)
    hub.settle()
    assert hub.state.conflict is not None
    assert said(hub).startswith("At hub:")
    hub.document.selection.select(nodes=["hub"])
    hub.trigger("delete")
    hub.settle()
    assert "of the 70 arcs in question" in said(hub)


def test_a_selected_arc_is_shown_but_not_counted_as_in_question(hub):
    hub.document.selection.select("out33.upper")
    hub.settle()
    assert "out33" in hub.scene.labels
    assert "of the 70 arcs in question" in said(hub)


def test_a_walk_that_began_in_the_whole_network_ends_there(gui):
    gui.open("figure-1.json").document.selection.select(nodes=["6"])
    gui.key(Qt.Key.Key_Return)
    assert all("6" in name for name in gui.scene.arcs)
    gui.key(Qt.Key.Key_Escape)
    assert len(gui.scene.arcs) == len(gui.document.problem.arcs)


def test_a_hubs_busiest_arc_shows_though_it_is_listed_last_and_more_opens_the_rest(
    gui, monkeypatch
):
    monkeypatch.setattr("xflowgui.canvas.neighbours.HUB", 50)
    arcs = [Arc(f"in{i}", "s", "hub", 0, 0) for i in range(210)]
    arcs += [Arc("busy", "s", "hub", 0, 9), Arc("out", "hub", "t", 0, 5)]
    gui.open(Network(source="s", sink="t", arcs=tuple(arcs)))
    assert "busy" in gui.scene.arcs
    node = gui.scene.nodes["hub"]
    gui.press(more := gui.view.mapFromScene(node.mapToScene(QPointF(0, -10))))
    gui.release(more)
    assert said(gui).startswith("At hub: 211 arcs in, 1 out; page 1 of 27.")
