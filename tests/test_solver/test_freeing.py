"""A window keeps the garbage collector away from big problems, so they must free themselves."""

import gc
import subprocess
import sys
import weakref
from copy import deepcopy
from dataclasses import replace
from functools import reduce
from itertools import cycle, islice, pairwise

import pytest

from benchmarks.growth import main_with_taps
from solver import Solver, collector, load
from solver.engine.facts import Fact
from solver.session import Session
from solver.tasks.compare.comparison import compare
from solver.tasks.impact.study import impact
from solver.tasks.repair import repairs
from solver.tasks.solve import STRATEGIES, solve
from solver.tasks.verdict import verdict
from solver.trace import Replay, read_trace
from tests.support.circles import left_in_circles
from tests.support.paths import CASES, ROOT


def facts():
    return sum(type(each) is Fact for each in gc.get_objects())


@pytest.mark.parametrize("at_once", [0, 10_000])
def test_a_session_is_freed_without_the_collector(at_once, monkeypatch):
    monkeypatch.setattr("solver.engine.engine._MOST_FREED_AT_ONCE", at_once)
    with collector.paused():
        before, session = facts(), Session(load(CASES / "two-plants.json")).warm_up()
        for number in range(41, 60):
            session.set_bound("supply:North.upper", number)
        engine = weakref.ref(session.engine)
        del session
        assert engine() is None
        assert (facts() > before) == (at_once == 0)
        collector.do_chores()
        assert facts() == before


def replayed(problem, path, search):
    solve(problem, search=search, trace=path)
    replay = Replay(read_trace(path))
    for step in range(0, replay.steps + 1, 1 + replay.steps // 20):
        replay.seek(step)
        assert replay.explain(f"{replay.variables[0]}.upper").text and replay.narration()


@pytest.mark.parametrize("name", ["shared-pipe", "rules-clash", "budget", "two-way"])
def test_no_task_leaves_a_network_to_the_collector(name, tmp_path):
    def work():
        network = load(CASES / f"{name}.json")
        asked = replace(network, value=(10**6, 10**6))
        for problem in (network, asked):
            assert Solver(problem).explain("value.upper", minimal=True).text
            assert all(why.text for why in solve(problem, minimal=True).explanations)
            verdict(problem), impact(problem), repairs(problem, rules=True, time_limit=0.1)
        compare(network, asked)
        for search in STRATEGIES:
            replayed(network, tmp_path / "search.jsonl", search)

    assert left_in_circles(work) == {}


def test_nor_a_roster():
    def work():
        assert solve(load(CASES / "table-1-16.json"), minimal=True).explanations[0].text

    assert left_in_circles(work) == {}


def edited_main(edits):
    session = Session(main_with_taps(600))
    for number in islice(cycle((4, 5, 6)), edits):
        session.apply({"t299.upper": number, "t299.lower": number - 2})
        assert session.explain("m1.upper").text
    return session


@pytest.mark.parametrize("at_once", [0, 10_000])
def test_a_long_drag_does_not_keep_its_earlier_states(at_once, monkeypatch):
    monkeypatch.setattr("solver.engine.engine._MOST_FREED_AT_ONCE", at_once)
    gc.collect()
    before, session = facts(), edited_main(40)
    assert session.bounds("value") == (301, 901)
    assert facts() - before < 3 * sum(fact.alive for fact in session.engine.trail)


def test_no_step_of_freeing_a_long_main_takes_a_whole_chain_of_deductions(monkeypatch):
    monkeypatch.setattr("solver.engine.engine._MOST_FREED_AT_ONCE", 0)
    monkeypatch.setattr("solver.engine.dependents._BATCH", 20)
    with collector.paused():
        collector.do_chores()
        steps = len(edited_main(5).engine.trail) // 20
        sizes = [sys.getallocatedblocks() for _ in collector._chores.popleft()]
    drops = [before - after for before, after in pairwise(sizes[-steps:])]
    assert sum(drops) > 10_000 and max(drops) < 1200


def test_a_deep_copy_outlives_its_original():
    first = Solver(load(CASES / "figure-1.json"))
    second = deepcopy(first)
    del first
    second.set_bound("x12.upper", 1)
    assert second.bounds("value") == (1, 6)


def test_a_large_thing_is_freed_piece_by_piece_and_what_is_shared_stays_whole():
    class Part:
        pass

    shared, alive = [Part() for _ in range(1000)], weakref.WeakSet()
    whole = Part()
    whole.inner = {"own": [Part() for _ in range(3000)], "shared": shared}
    alive.update(whole.inner["own"])
    with collector.paused():
        collector.let_go(whole)
        del whole
        counts = [len(alive)] + [len(alive) for _ in collector._chores.pop()]
    assert (counts[0], counts[-1], len(shared)) == (3000, 0, 1000)
    assert max(before - after for before, after in pairwise(counts)) <= 300


@pytest.mark.parametrize(
    "make",
    [
        lambda: [{f"arc {number}": 0 for number in range(5000)}],
        lambda: reduce(lambda rest, _: [rest, object()], range(3000), []),
    ],
    ids=["table of names", "chain"],
)
def test_no_step_of_letting_go_frees_much(make):
    with collector.paused():
        collector.let_go(make())
        sizes = [sys.getallocatedblocks()]
        sizes += [sys.getallocatedblocks() for _ in collector._chores.pop()]
    drops = [before - after for before, after in pairwise(sizes)]
    assert sum(drops) > 2500 and max(drops) < 400


def test_a_huge_session_that_outlasts_the_program_goes_in_silence():
    program = """
import os
from benchmarks.inputs import layered
from solver import collector
from solver.session import Session
collector.hold()
collector.let_go(Session(layered(11_000)))
os.kept = collector
"""
    ended = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True
    )
    assert (ended.returncode, ended.stderr) == (0, "")
