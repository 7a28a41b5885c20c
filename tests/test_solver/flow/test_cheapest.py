"""Least-cost flows on networks too large for a program, against networkx's network simplex."""

import random

import networkx as nx
import pytest

from benchmarks.growth import star
from solver.errors import never
from solver.flow import cheapest as module
from solver.flow import compiled_cheapest, phases, wide_search
from solver.flow.cheapest import Cheapest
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
        monkeypatch.setattr(phases, "is_long", lambda _: True)
    if start == "wrong":  # whatever the library gives is checked
        monkeypatch.setattr(compiled_cheapest.SimpleMinCostFlow, "flows", lambda _, arcs: arcs % 7)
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
def test_a_few_searches_tell_whether_a_star_has_a_closest_plan(monkeypatch, short):
    searches, search = [], module.cheapest_path
    monkeypatch.setattr(module, "cheapest_path", lambda *a: searches.append(1) or search(*a))
    session = Session(star(3000))
    if not short:  # now only the total, which may be missed, stands in the way
        session.apply({"in0.upper": 9, "value.lower": 5000})
    plan = session.plan()
    assert plan is None if short else plan.short == {"value": 5000 - 2007}
    assert len(searches) < 20
