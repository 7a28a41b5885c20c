"""Long calls in a child process: the same answers, and an end at any moment."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from openpyxl import load_workbook

from benchmarks.inputs import distribution
from solver import load, save
from solver.errors import Interrupted, never
from solver.flow import aside
from solver.formats import plan_table
from solver.search.smallest import smallest
from solver.session import Session
from solver.tasks.solve import solve
from solver.time_limits import within
from tests.support.paths import CASES


@pytest.fixture
def on_worker(monkeypatch):
    monkeypatch.setattr(aside, "is_wanted", True)
    monkeypatch.setattr(aside, "FROM_ARCS", 0)
    with ThreadPoolExecutor(1) as pool:
        yield lambda *call: pool.submit(*call).result()


def test_a_child_answers_and_a_poll_or_its_death_loses_nothing(on_worker):
    assert aside.call(os.getpid, (), 1, never) == os.getpid()
    child = on_worker(aside.call, os.getpid, (), 1, never)
    assert child != os.getpid()
    assert on_worker(aside.call, os.getpid, (), 1, never) == child
    with pytest.raises(Interrupted):
        on_worker(aside.call, time.sleep, (600,), 1, within(0.05, never))
    with pytest.raises(ZeroDivisionError):  # it ends the child, and is raised again here
        on_worker(aside.call, divmod, (1, 0), 1, never)


def test_a_long_request_is_made_in_pieces_and_arrives_whole(on_worker, monkeypatch):
    pauses, numbers = [], list(range(200_000))
    monkeypatch.setattr(aside, "give_way", lambda: pauses.append(1))
    assert on_worker(aside._in_child, aside._Request((sum, (numbers,))), never) == [sum(numbers)]
    assert len(pauses) > 10


def test_the_plan_is_the_same(on_worker):
    network = distribution(4000)
    assert on_worker(lambda: Session(network).plan().flows()) == Session(network).plan().flows()
    assert not aside._idle.empty()


@pytest.mark.parametrize("name", ["figure-1.json", "odd-split.json"])
def test_the_shortest_reason_is_the_same(on_worker, monkeypatch, name):
    problem = load(CASES / name)
    why = solve(problem, best="flow", minimal=False)
    why = why.no_better or why.explanations[0]
    here = smallest(problem, why)
    monkeypatch.setattr("solver.search.fewest._fewest", None)  # only the child still has it
    there = on_worker(smallest, problem, why)
    assert (there.premises, there.smallest) == (here.premises, True)


def test_a_workbook_is_the_same(on_worker, tmp_path, monkeypatch):
    def cells(path):
        return [[(c.value, c.number_format) for c in row] for s in load_workbook(path) for row in s]

    network = load(CASES / "two-plants.json")
    flows = Session(network).plan().flows()
    for write in (partial(save, network), partial(plan_table.write, network, flows)):
        write(here := tmp_path / "here.xlsx")
        with monkeypatch.context() as patch:
            patch.setattr("openpyxl.Workbook", None)  # so that only the child can make one
            on_worker(write, there := tmp_path / "there.xlsx")
        assert cells(there) == cells(here) and len(cells(here)) > 4
