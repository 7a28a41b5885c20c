"""The nearest flow against all flows of a small graph, and on a long main."""

import random
from itertools import product

import pytest

from benchmarks.growth import main_with_taps, retapped
from solver.errors import never
from solver.flow import compiled_cheapest
from solver.flow.graph import Graph
from solver.flow.nearest import nearest
from solver.flow.residual import Residual
from solver.tasks.compare.comparison import compare
from solver.tasks.compare.standing import standing


def is_conserved(ends, flows):
    net = [0] * 4
    for (tail, head), amount in zip(ends, flows, strict=True):
        net[tail] -= amount
        net[head] += amount
    return not any(net)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("compiled_from", [0, 2000])
def test_no_flow_is_nearer(seed, compiled_from, monkeypatch):
    monkeypatch.setattr("solver.flow.cheapest.COMPILED_FROM", compiled_from)
    rng = random.Random(seed)
    ends = [(i, (i + 1) % 4) for i in range(4)] + [rng.sample(range(4), 2) for _ in range(2)]
    ranges = [range(least := rng.randint(0, 1), least + rng.randint(1, 5)) for _ in ends]
    wanted = [rng.randint(0, 5) for _ in ends]

    def distance(flows):
        return sum(abs(a - b) for a, b in zip(flows, wanted, strict=True))

    fitting = [flows for flows in product(*ranges) if is_conserved(ends, flows)]
    limits = [limit for each in ranges for limit in (-each[0], each[-1])]
    found = nearest(Graph.of(4, ends), limits, wanted, never)
    if fitting:
        assert tuple(found.flows()) in fitting
        assert distance(found.flows()) == min(map(distance, fitting))
    else:
        assert found is None


def test_ways_to_go_short_do_not_hide_that_a_main_is_long(monkeypatch):
    monkeypatch.setattr(compiled_cheapest, "solve", None)  # it is quadratic on such a shape
    assert standing(main_with_taps(2000)).value == 3000


def test_a_large_comparison_has_the_edited_networks_own_flow():
    found = compare(main := main_with_taps(2000), retapped(main))
    assert (found.before.value, found.after.value) == (3000, 2998)


def test_an_edit_far_along_a_main_is_not_reached_one_arc_a_round(monkeypatch):
    rounds, set_limits = [], Residual.set_limits
    monkeypatch.setattr(Residual, "set_limits", lambda *a: rounds.append(1) or set_limits(*a))
    found = compare(main := main_with_taps(600), retapped(main))
    assert (found.rise("value"), len(found.moved)) == (-2, 301)
    assert len(rounds) < 50
