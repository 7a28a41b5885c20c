"""What a page of the focus view shows, against the network and its plan."""

import random

import pytest

from solver import load
from solver.network.model import Arc
from solver.problems import Network
from solver.session import Session
from tests.support.paths import CASES
from tests.support.workers import make_huge
from xflowgui.canvas.focus import AtNode, neighbourhood
from xflowgui.canvas.neighbours import ranked
from xflowgui.document.preparing import prepare
from xflowgui.geometry.graph import Graph


@pytest.fixture(params=range(4))
def tangle(request):
    """With loops, parallel arcs and two-way links."""
    rng, arcs = random.Random(request.param), []
    for i in range(150):
        tail, head = (f"n{rng.randrange(9)}" for _ in range(2))
        arcs.append(Arc(f"a{i}", tail, head, 0, rng.randint(1, 999)))
        if tail != head and i % 3 == 0:
            arcs.append(Arc(f"b{i}", head, tail, 0, rng.randint(1, 999), back_of=f"a{i}"))
    network = Network(source="n0", sink="n1", arcs=tuple(arcs))
    return network, Graph.of(network), Session(network).plan()


def test_the_pages_of_a_node_hold_each_of_its_arcs_once(tangle):
    network, graph, plan = tangle
    for node in graph.names:
        focus = AtNode(graph, ranked(graph, plan, node), node)
        shown = [(n, arc.id) for n in range(focus.pages) for arc in focus.part(n, None).arcs]
        own = [a.id for a in network.arcs if node in (a.tail, a.head) and not a.back_of]
        assert sorted(arc for _, arc in shown) == sorted(own)
        assert all(focus.page_of(arc) == page for page, arc in shown)


def test_no_arc_that_is_left_out_brings_more_than_one_that_shows(tangle):
    network, graph, plan = tangle
    for focal in [arc for arc in graph.arcs if arc.tail != arc.head][:20]:
        part = neighbourhood(graph, lambda node: ranked(graph, plan, node), [focal.id])
        entering = [a for a in network.arcs if a.head == focal.tail and a.back_of != focal.id]
        flows = sorted((plan.flow(a.id) for a in entering), reverse=True)
        shown = sorted((plan.flow(a.id) for a in entering if part.has(a.id)), reverse=True)
        assert shown[:8] == flows[:8]
        lines = [a for a in network.arcs if focal.tail in (a.tail, a.head) and not a.back_of]
        assert part.left_out[focal.tail] == sum(not part.has(a.id) for a in lines)


def test_a_huge_networks_picture_holds_still_until_the_next_is_built(gui, monkeypatch):
    make_huge(monkeypatch)
    canvas = gui.open("pipes.csv").shell.canvas
    old = canvas.scene
    canvas.visit("Tank")
    canvas.visit("Town")
    assert canvas.view.network is old and not canvas.updatesEnabled()
    gui.qtbot.waitUntil(lambda: canvas.view.network is not old)
    assert set(canvas.view.network.nodes) == {"Nord", "Süd", "Town"} and canvas.updatesEnabled()
    canvas.visit("Well")
    assert set(canvas.scene.nodes) == {"Well", "Tank"}, "whoever asks gets the one that is due"
    roster, late = prepare(load(CASES / "table-1-15.json")), []
    canvas.visit("Town")
    canvas.when_drawn(lambda: late.append("about the last problem"))
    gui.document.open(roster)
    assert not canvas.scene.nodes and canvas.updatesEnabled() and late == []
