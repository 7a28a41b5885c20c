"""Least-cost flows on networks too large for a program, against networkx's network simplex."""

import random

import networkx as nx
import pytest
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from benchmarks.growth import main_with_one_price, short_main, short_ring, star, two_way_ring
from solver.errors import never
from solver.flow import cheapest as module
from solver.flow import compiled_cheapest, phases, wide_search
from solver.flow.cheapest import Cheapest
from solver.flow.forest import Forest
from solver.flow.graph import Graph
from solver.flow.residual import Residual
from solver.session import Session
from solver.unlimited import INF


def least_cost(ends, limits, costs):
    graph, paid = nx.MultiDiGraph(), 0
    graph.add_nodes_from((end for arc in ends for end in arc), demand=0)
    for (tail, head), low, high, cost in zip(ends, limits[::2], limits[1::2], costs, strict=True):
        graph.add_edge(tail, head, weight=cost, **({} if high is INF else {"capacity": high + low}))
        graph.nodes[tail]["demand"] -= low
        graph.nodes[head]["demand"] += low
        paid -= low * cost
    try:
        return paid + nx.network_simplex(graph)[0]
    except nx.NetworkXUnfeasible:
        return None


def assert_proven(cheapest):
    flow, (edges, weights) = cheapest.flow, cheapest.binding()
    assert not flow.excess and min(flow.room) >= 0
    assert all(cheapest.reduced(edge) >= 0 for edge, room in enumerate(flow.room) if room)
    assert cheapest.total == -sum(w * flow.limit[e] for e, w in zip(edges, weights, strict=True))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("start", ["own", "compiled", "chains", "phases", "wrong", "huge"])
def test_the_least_cost_after_every_edit(start, seed, monkeypatch):
    monkeypatch.setattr(module, "COMPILED_FROM", 10**9 if start == "own" else 0)
    monkeypatch.setattr(module, "NARROW", seed % 4)
    if start == "chains":
        monkeypatch.setattr(wide_search, "MOST_ROUNDS", 3)
        monkeypatch.setattr(compiled_cheapest, "ROUNDS", 1)
    if start == "phases":
        monkeypatch.setattr(phases, "is_long", lambda *_: True)
    if start == "wrong":  # whatever the library gives is checked
        monkeypatch.setattr(SimpleMinCostFlow, "flows", lambda _, arcs: arcs % 7)
    rng, nodes, size = random.Random(seed), 25, 10**19 if start == "huge" else 1
    ends = [(node, (node + 1) % nodes) for node in range(nodes)]
    limits, costs = [0, INF] * nodes, [40] * nodes
    for _ in range(90):
        ends.append(tuple(rng.sample(range(nodes), 2)))
        low = rng.choice([0, 0, 0, 3])
        limits += [-low * size, (low + rng.randint(0, 9)) * size]
        costs.append(rng.randint(-6, 20))
    cheapest = Cheapest(Residual.empty(Graph.of(nodes, ends), limits), costs)
    for _ in range(8):
        assert cheapest.mend(never) and cheapest.bounded
        assert cheapest.total == least_cost(ends, limits, costs)
        assert_proven(cheapest)
        arc = rng.randrange(nodes, len(ends))
        limits[2 * arc + 1] = rng.randint(0, 12) * size - limits[2 * arc]
        cheapest.set_limits([(2 * arc + 1, limits[2 * arc + 1])])
        arc = rng.randrange(nodes, len(ends))
        costs[arc] = rng.randint(-6, 20)
        cheapest.set_cost(arc, costs[arc])


@pytest.mark.parametrize("short", [True, False])
def test_a_few_searches_tell_whether_a_star_has_a_closest_plan(searches, short):
    session = Session(star(3000))
    if not short:  # now only the total, which may be missed, stands in the way
        session.apply({"in0.upper": 9, "value.lower": 5000})
    plan = session.plan()
    assert plan is None if short else plan.short == {"value": 5000 - 2007}
    assert len(searches) < 20


@pytest.fixture
def searches(monkeypatch):
    """Each search for one path. Small networks start as large ones do."""
    made = []
    for name in ("cheapest_path", "cheapest_by_trees"):
        search = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, f=search, **k: made.append(1) or f(*a, **k))
    monkeypatch.setattr(module, "COMPILED_FROM", 0)
    return made


def test_the_closest_plan_of_a_long_network_takes_few_searches(searches):
    main = Session(short_main(1200)).plan()
    assert (main.value, main.cost) == (1800, 3 * sum(range(2, 602)))
    ring = Session(short_ring(1200)).plan()  # the nearest 150 on each side are served
    assert (ring.value, ring.cost) == (300, 2 * sum(range(1, 151)))
    assert len(searches) < 20


def test_a_minimal_least_cost_along_a_ring_takes_few_searches(searches):
    why = Session(two_way_ring(603)).explain("cost.lower", minimal=True)
    assert (why.minimal, why.value, len(why.premises)) == (True, 2 * sum(range(1, 101)), 200)
    assert len(searches) < 20


def test_many_arcs_that_come_free_at_once_do_not_each_walk_a_deep_tree(monkeypatch):
    walked, way_up = [], Forest._way_up
    monkeypatch.setattr(Forest, "_way_up", lambda *a: walked.extend(way := way_up(*a)) or way)
    why = Session(main_with_one_price(2000)).explain("cost.lower", minimal=True)
    assert (why.minimal, why.value, len(why.premises)) == (True, 7 * 500, 500)
    assert len(walked) < 50_000


@pytest.mark.parametrize("seed", range(20))
def test_phases_that_spread_a_hubs_imbalance_end_at_the_least_cost(seed, monkeypatch):
    monkeypatch.setattr(module, "COMPILED_FROM", 0)
    monkeypatch.setattr(phases, "is_long", lambda *_: True)
    rng, hub = random.Random(seed), 30
    ends = [(node, node + 1) for node in range(hub - 1)] + [(node, hub) for node in range(hub)]
    limits = [x for tail, head in ends for x in (0, 60 if head < hub else rng.randint(1, 4))]
    ends, limits = [*ends, (hub, 0)], [*limits, -rng.randint(20, 45), INF]
    ends = [pair[:: (-1) ** seed] for pair in ends]
    costs = [rng.randint(0, 5) for _ in ends]
    cheapest = Cheapest(Residual.empty(Graph.of(hub + 1, ends), limits), costs)
    assert cheapest.mend(never) and cheapest.total == least_cost(ends, limits, costs)
    assert_proven(cheapest)
