from dataclasses import replace
from itertools import combinations

import pytest

from solver import Solver, load
from tests.support.files import is_feasible
from xflowgui.examples import DEFAULT_EXAMPLE, asset, examples


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.path.stem)
def test_each_example_loads_cleanly_under_its_title(example):
    problem = load(example.path)
    assert (problem.title, problem.notes) == (example.title, ())


def test_the_default_comes_first_and_a_short_drag_moves_its_cut():
    assert examples()[0].path == DEFAULT_EXAMPLE
    solver = Solver(load(DEFAULT_EXAMPLE))
    before = solver.min_cut()
    solver.set_bound("Ridge->Tower.upper", 8)
    assert (before.capacity, solver.min_cut().capacity) == (18, 20)
    assert solver.min_cut().source_side != before.source_side


def test_the_gas_grid_fails_only_as_a_group_of_three():
    grid = load(asset("examples/gas-cold-snap.json"))
    inner = [node.id for node in grid.nodes if node.id not in (grid.source, grid.sink)]
    groups = [set(group) for size in range(1, 6) for group in combinations(inner, size)]

    def slack(group):
        entering = sum(a.upper for a in grid.arcs if a.head in group and a.tail not in group)
        return entering - sum(a.lower for a in grid.arcs if a.tail in group and a.head not in group)

    assert [(g, slack(g)) for g in groups if slack(g) < 0] == [({"Carlow", "Dale", "Elm"}, -2)]
    assert not is_feasible(grid)
    wider = tuple(a._replace(upper=6) if a.id == "Brook->Elm" else a for a in grid.arcs)
    assert is_feasible(replace(grid, arcs=wider))
