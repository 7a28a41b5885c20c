"""Each way of routing ends with a certificate: a flow, and a cut that it fills."""

import random

import pytest

from solver.errors import never
from solver.flow import compiled, routing
from solver.flow.graph import Graph
from solver.flow.residual import Residual
from solver.unlimited import INF


def random_flow(seed, top):
    rng = random.Random(seed)
    arcs = [(rng.randrange(30), rng.randrange(30)) for _ in range(150)]
    caps = [INF if tail > 1 and rng.random() < 0.1 else rng.randrange(top) for tail, _ in arcs]
    return Residual.empty(Graph.of(30, arcs), [x for cap in caps for x in (0, cap)]), arcs


def assert_conserved(flow, arcs):
    balance = dict.fromkeys(range(30), 0)
    for arc, (tail, head) in enumerate(arcs):
        amount = flow.signed(2 * arc + 1)
        assert 0 <= amount <= flow.limit[2 * arc + 1]
        balance[tail] -= amount
        balance[head] += amount
    assert {node: x for node, x in balance.items() if x} == flow.excess
    assert set(flow.excess) <= {0, 1}


@pytest.mark.parametrize("top", [10, 2**31 + 5, 2**70, 10**400], ids=["small", "32", "70", "vast"])
@pytest.mark.parametrize("route", [routing.route, routing.route_in_bulk])
@pytest.mark.parametrize("compiled_from", [0, 10**9])
def test_the_flow_fills_the_cut(top, route, compiled_from, monkeypatch):
    monkeypatch.setattr(routing, "COMPILED_FROM", compiled_from)
    for seed in range(4):
        flow, arcs = random_flow(seed, top)
        stuck = route(flow, {0: INF}, {1: INF}, never)
        assert_conserved(flow, arcs)
        capacity = sum(flow.limit[edge] for edge in flow.graph.cut(*stuck).edges)
        assert capacity == flow.excess.get(1, 0) > 0


@pytest.mark.parametrize("top", [10, 2**31 + 5, 2**70])
def test_the_compiled_routine_alone_is_exact_beyond_32_bits(top):
    for seed in range(6):
        flow, arcs = random_flow(seed, top)
        compiled.route(flow, {0: INF}, {1: INF}, never)
        assert_conserved(flow, arcs)
        assert 1 not in flow.reach([0], outward=True)
