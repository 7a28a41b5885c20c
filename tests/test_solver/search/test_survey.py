"""What OR-Tools proposes for a network with rules, against HiGHS."""

import math
import os
import threading
from dataclasses import replace
from fractions import Fraction
from operator import mul
from unittest.mock import Mock

import pytest

from benchmarks.growth import capped_transport
from solver import load
from solver.constraints import proposal
from solver.errors import Interrupted, never
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network
from solver.session import Session
from solver.tasks.repair import repairs
from solver.tasks.solve import STRATEGIES, solve
from solver.tasks.trials import Trials
from solver.tasks.verdict import verdict
from solver.trace import Replay, check_trace, read_trace
from tests.support.costed import Program, forces, network_where
from tests.support.paths import CASES, ROOT

HEATING = ROOT / "assets" / "examples" / "district-heating.json"
SEEDS = range(int(os.environ.get("XFLOW_SEEDS", 8)))
FAULTS = ("honest", "flows", "fewer rules", "multiples", "ceiling", "silent")


def survey_small_networks(monkeypatch, after=None):
    """As large ones are, or `after` that many conflicts."""
    if after is None:
        monkeypatch.setattr("solver.network.survey.FROM_ARCS", 0)
        monkeypatch.setattr("solver.network.survey.FROM_TERMS", 0)
    else:
        monkeypatch.setattr("solver.search.run.STEPWISE", after)


@pytest.fixture
def everywhere(monkeypatch):
    survey_small_networks(monkeypatch)


def spoil(monkeypatch, fault, rng):
    def proposed(program, aim, poll):
        if fault == "fewer rules":
            kept = len(aim.losses)
            free = (row._replace(least=-(10**6)) for row in program.rows[kept:])
            program = program._replace(rows=[*program.rows[:kept], *free])
        if fault == "flows" and rng.random() < 0.5:
            program = program._replace(limits=[limit + 1 for limit in program.limits])
        if fault == "silent" or (found := proposal.proposed_flow(program, aim, poll)) is None:
            return None
        if fault == "flows" and found.flows and rng.random() < 0.5:
            found.flows[rng.randrange(len(found.flows))] += rng.choice([-1, 1])
        if fault == "multiples":
            times = [rng.choice([3, 3, 3, 3, 4, -1]) for _ in found.multiples]
            return found._replace(multiples=list(map(mul, times, found.multiples)))
        return found._replace(ceiling=found.ceiling + rng.randint(-9, 9) * (fault == "ceiling"))

    monkeypatch.setattr("solver.network.survey.proposed_flow", proposed)


def is_bounded(session):
    ends = (end for name in session.variables for end in session.bounds(name))
    return not session.conflict and session.cost_id and all(abs(end) < 300 for end in ends)


def least_cost(network):
    flows = Program(network).cheapest()
    return sum(Fraction(arc.cost) * flows[arc.id] for arc in network.arcs)


def rules_bind(session):
    if not is_bounded(session):
        return False
    plan = Session(replace(session.problem, rules=())).plan()
    return plan and not Program(session.problem).allows(plan.flows())


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_plan_and_its_trace_hold_whatever_is_proposed(seed, monkeypatch, tmp_path):
    survey_small_networks(monkeypatch, after=1 if seed % 4 == 3 else None)
    rng, session = network_where(seed, rules_bind, rules=1 + seed % 3)
    network, program = session.problem, Program(session.problem)
    best = {"cost": program.end("cost", "lower"), "flow": program.end("value", "upper")}
    for fault in FAULTS:
        spoil(monkeypatch, fault, rng)
        for goal, truth in best.items():
            search, trace = rng.choice(sorted(STRATEGIES)), tmp_path / "search.jsonl"
            result = solve(network, search=search, best=goal, trace=trace, time_limit=20)
            assert check_trace(trace).status == "verified"
            if truth is None:
                assert result.status == "conflict"
                continue
            assert program.allows(result.solutions[0])
            assert result.objective.value == result.objective.bound == truth
            if fault == "honest" and (why := result.no_better):
                assert forces(network, why.premises, why.claim, why.value)
    spoil(monkeypatch, "honest", rng)
    for bound, end in verdict(network).ends.items():
        assert end.reached == end.proven == program.end(*bound.split("."))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_proposed_repair_fits_and_its_floor_is_true(seed, everywhere, monkeypatch):
    def is_broken(session):
        return not Program(session.problem).feasible

    rng, session = network_where(seed, is_broken, rules=1 + seed % 2, budget=0.5)
    network = session.problem
    keep = [f"rule:{rule.id}" for rule in network.rules]
    if not Program(network, only=keep).feasible:
        assert repairs(network, time_limit=20).status == "conflict"
        return
    least = Program(network).least_change(keep)
    for fault in FAULTS:
        spoil(monkeypatch, fault, rng)
        trials = Trials(Session(network), (), never)
        moves, floor = trials.proposed(list(trials.movable), 20)
        assert trials.sizes.number(floor) <= least
        if moves is not None:
            table, mended = trials.session.encoding, Session(network)
            mended.apply({f.premise: table.finite(f.bound, limit) for f, limit in moves.items()})
            assert Program(mended.problem).feasible
    spoil(monkeypatch, "honest", rng)
    first = repairs(network, time_limit=20).repairs[0]
    assert first.total == least if first.proven else first.total >= least


def test_a_rule_over_every_lane_needs_few_choices_and_its_trace_is_verified(tmp_path):
    network, trace = capped_transport(300), tmp_path / "search.jsonl"
    result, program = solve(network, trace=trace, time_limit=20), Program(network)
    least = least_cost(network)
    assert result.objective.value == result.objective.bound == least
    assert program.allows(result.solutions[0]) and result.stats.decisions < 20
    assert check_trace(trace).status == "verified"
    replay = Replay(read_trace(trace))
    for step in range(0, replay.steps, 7):
        replay.seek(step)
        assert replay.narration().text and replay.explain("p0m0.upper").text
    assert least > Session(replace(network, rules=())).bounds("cost")[0]


@pytest.mark.parametrize("digits", [0, 7, 13, 400])
def test_numbers_of_any_size_give_the_exact_answer_in_silence(digits, everywhere, capfd):
    big = 10**digits
    arcs = Arc("a", "s", "t", 0, 9, cost=big), Arc("b", "s", "t", 0, 9, cost=3 * big + 1)
    rule = LinearRule("r", {"a": 3, "b": 1}, None, 14)
    network = Network(source="s", sink="t", arcs=arcs, value=(9, 9), rules=(rule,))
    assert solve(network).objective.value == 2 * big + 7 * (3 * big + 1)
    rule = LinearRule("r", {"a": 3 * big, "b": big}, None, 8 * big)
    assert repairs(replace(network, rules=(rule,))).repairs[0].total == 1
    assert capfd.readouterr() == ("", "")


def test_a_small_network_is_still_searched_step_by_step():
    assert solve(load(HEATING)).stats.decisions > 2


@pytest.mark.parametrize("search", sorted(STRATEGIES))
def test_a_small_network_that_proves_slow_starts_again_with_a_survey(search, monkeypatch, tmp_path):
    survey_small_networks(monkeypatch, after=5)
    network, trace = capped_transport(12), tmp_path / "search.jsonl"
    result = solve(network, search=search, trace=trace, time_limit=20)
    assert result.objective.value == result.objective.bound == least_cost(network)
    assert 5 <= result.stats.conflicts < 15 and check_trace(trace).status == "verified"
    replay, told = Replay(read_trace(trace)), []
    for step in range(replay.steps):
        replay.seek(step)
        told.append(replay.narration().text)
    assert sum("start again, with a look at all rules" in text for text in told) == 1


def test_a_repair_with_large_numbers_is_proven_least():
    network = replace(load(CASES / "shared-pipe.json"), value=(10**6, math.inf))
    found = repairs(network, rules=True)
    assert (found.repairs[0].total, found.repairs[0].proven, found.note) == (10**6 - 5, True, "")


def test_a_rules_own_limit_is_tried_before_the_many_bounds(monkeypatch):
    network = capped_transport(120)
    network = replace(network, rules=(replace(network.rules[0], upper=100),))
    alone = Trials.alone

    def only_once(*arguments):
        monkeypatch.setattr(Trials, "alone", Mock(side_effect=Interrupted))
        return alone(*arguments)

    monkeypatch.setattr(Trials, "alone", only_once)
    found = repairs(network, rules=True)
    assert ["rule:emissions.upper"] in [list(each.changes) for each in found.repairs] and found.note


@pytest.mark.parametrize("is_put_off", [False, True])
def test_a_trial_keeps_to_its_total(is_put_off, monkeypatch):
    survey_small_networks(monkeypatch, after=0 if is_put_off else None)
    network = replace(load(CASES / "shared-pipe.json"), value=(9, math.inf))
    trials = Trials(Session(network), (), never)
    least = trials.sizes.total(trials.proposed(everything := list(trials.movable), 20)[0])
    assert trials.sizes.total(trials.among(everything, least, 20)) == least
    assert trials.among(everything, least - 1, 20) is None


def test_a_proposal_is_no_repair_where_none_is_needed(monkeypatch):
    def needless(trials, premises, seconds):
        fact = trials.movable[premises[0]][0]
        return {fact: fact.limit + 1}, 0

    monkeypatch.setattr(Trials, "proposed", needless)
    monkeypatch.setattr(Trials, "least", lambda *_: ())
    assert repairs(load(HEATING)).status == "consistent"


def test_a_poll_ends_the_linear_solver():
    network, before = capped_transport(3000), threading.active_count()

    def poll():
        if threading.active_count() > before:
            raise Interrupted

    result = solve(network, poll=poll)
    assert (result.status, result.note, threading.active_count()) == (
        "unknown",
        "Cancelled.",
        before,
    )
