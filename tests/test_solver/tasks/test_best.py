"""Best plans, repairs, reroutings and curves of networks with costs, against an integer program."""

import math
import os
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from benchmarks.growth import priced_main
from solver.errors import Interrupted
from solver.formats import load
from solver.network.restating import restated
from solver.session import Session
from solver.tasks.cost_curve import cost_curve
from solver.tasks.repair import repairs
from solver.tasks.rerouting import can_reroute, what_if, why_this_flow
from solver.tasks.sensitivity import sensitivity
from solver.tasks.solve import STRATEGIES, solve
from solver.trace import Replay, read_trace, record_edit
from tests.support.costed import Program, forces, network_where
from tests.support.paths import CASES

SEEDS = range(int(os.environ.get("XFLOW_SEEDS", 9)))


def is_priced(session):
    return not session.conflict and session.cost_id and session.bounds("cost")[0] != -math.inf


def is_finite(session):
    return is_priced(session) and session.bounds("value")[1] != math.inf


@pytest.mark.parametrize("seed", SEEDS)
def test_every_search_finds_the_best_plan(seed, tmp_path):
    _, session = network_where(seed, is_finite, rules=seed % 3)
    network, program = session.problem, Program(session.problem)
    least, most = program.end("cost", "lower"), program.end("value", "upper")
    at_most = most is not None and Program(network, extra=[("value", most, most)])
    best = {"cost": (least, least), "flow": (most, at_most and at_most.end("cost", "lower"))}
    for search in STRATEGIES:
        for goal, (objective, cost) in best.items():
            trace = tmp_path / "search.jsonl" if seed % 2 else None
            result = solve(network, search=search, best=goal, trace=trace, time_limit=20)
            if objective is None:
                assert result.status == "conflict" or not result.complete
                continue
            (solution,) = result.solutions
            assert program.allows(solution)
            if not result.complete:  # a search cannot exhaust a range that has no end
                assert any(session.bounds(name)[1] == math.inf for name, _ in network.ranges())
                ends = sorted([result.objective.value, result.objective.bound])
                assert ends[0] <= objective <= ends[1] and result.note
                continue
            assert (result.objective.value, result.objective.bound) == (objective, objective)
            assert result.objective.optimal and solution["cost"] == cost
            if why := result.no_better:
                assert why.text and forces(network, why.premises, why.claim, objective)
            if trace:
                replay = Replay(read_trace(trace))
                plans = []
                for step in range(replay.steps + 1):
                    replay.seek(step)
                    assert replay.narration().text and replay.explain("cost.lower").text
                    plans += [replay.plan().flows()] if replay.plan() else []
                assert plans[-1] == solution


def test_a_search_that_is_stopped_gives_its_best_beside_a_true_bound():
    def is_hard(session):
        return is_finite(session) and solve(session.problem, best="cost").stats.solutions > 1

    network = network_where(1, is_hard, rules=2)[1].problem
    least, stopped = Program(network).end("cost", "lower"), 0
    for polls in range(1, 60):
        left = iter(range(polls))

        def poll(left=left):
            if next(left, None) is None:
                raise Interrupted

        result = solve(network, best="cost", poll=poll)
        if result.solutions and not result.complete:
            stopped += 1
            assert result.objective.bound <= least <= result.objective.value
            assert result.objective.value == result.solutions[0]["cost"] and result.note
            assert result.objective.optimal == (result.objective.bound == result.objective.value)
    assert stopped


@pytest.mark.parametrize("seed", SEEDS)
def test_listing_solutions_never_goes_there_and_back(seed):
    def is_small(session):
        ranges = [session.bounds(name) for name in session.variables if name != session.cost_id]
        return session.problem.backs and sum(high - low for low, high in ranges) < 30

    network = network_where(seed, is_small, links=0.4, through=0.4)[1].problem
    program, lists = Program(network), []
    for search in ("learn", "mac-dbt", "backtrack"):
        found = solve(network, search=search, all_solutions=True).solutions
        assert all(map(program.allows, found)) and bool(found) == program.feasible
        lists.append(sorted(tuple(solution.values()) for solution in found))
    assert lists[0] == lists[1] == lists[2] == sorted(set(lists[0]))


def changed(network, changes):
    session = Session(network)
    session.apply(changes)
    return session.problem


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("shape", [{"budget": 1, "links": 0.1}, {"costs": False, "links": 0.6}])
def test_a_repair_has_a_plan_and_the_least_is_least(seed, shape):
    def is_wanted(session):
        why = session.conflict
        return why and ("cost.upper" in why.premises or "budget" not in shape)

    _, session = network_where(seed, is_wanted, **shape)
    network, keep = session.problem, ["cost.upper"] * (seed % 2 and "budget" in shape)
    result = repairs(network, keep, time_limit=20)
    if result.status == "conflict":
        assert not Program(network, only=keep).feasible
        return
    for repair in result.repairs[:4]:
        assert Program(changed(network, repair.changes)).feasible and repair.lines
        moves = [abs(new - session.premise(p).value) for p, new in repair.changes.items()]
        assert repair.total == sum(moves) and set(keep).isdisjoint(repair.changes)
    assert result.repairs[0].proven
    assert result.repairs[0].total == Program(network).least_change(keep)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_partial_plan_misses_the_least_and_then_costs_the_least(seed):
    def has_one(session):
        return session.conflict and session.plan()

    rng, session = network_where(seed, has_one, budget=0, through=0.1)
    for _ in range(3):
        network, plan = session.problem, session.plan()
        if plan and plan.goal == "partial":
            soft = [n for n in session.variables if session.about(n).kind not in ("arc", "through")]
            hard = {f"{n}.{s}" for n in session.variables for s in ("lower", "upper")}
            hard -= {f"{name}.lower" for name in soft}
            missing = sum([*plan.short.values(), *plan.surplus.values()])
            assert Program(network, only=hard).allows(plan.flows())
            assert missing == Program(network).least_change(hard) > 0
            assert plan.cost in (None, Program(network).least_change(hard, then_cost=missing))
        arc = rng.choice(network.arcs)
        session.set_bound(f"{arc.id}.upper", arc.lower + rng.randint(0, 9))
        if session.cost_id and not network.backs:
            session.set_bound(f"{arc.id}.cost", rng.randint(1, 30))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_rerouting_is_the_best_plan_with_that_amount(seed):
    def is_wanted(session):
        return not session.conflict and session.is_plain and can_reroute(session, "value")

    rng, session = network_where(seed, is_wanted, costs=bool(seed % 4), budget=0)
    network, plan = session.problem, session.plan()
    for variable in rng.sample([v for v in session.variables if can_reroute(session, v)], 3):
        assert why_this_flow(session, variable).wording.headline
        amount = max(0, plan.flow(variable) + rng.choice([-2, -1, 1, 3]))
        found = what_if(session, variable, amount)
        program = Program(network, extra=[(variable, amount, amount)])
        assert program.feasible == (found.added_cost is not None) == (found.impossible is None)
        if found.impossible:
            continue
        flows = {name: now + found.changes.get(name, 0) for name, now in plan.flows().items()}
        flows |= {"cost": plan.cost + found.added_cost} if session.cost_id else {}
        assert program.allows(flows)
        if plan.goal == "flow":
            assert flows["value"] == program.end("value", "upper")
            program.rows.append(({"value": 1}, flows["value"], math.inf))
        if session.cost_id:
            assert flows["cost"] == program.end("cost", "lower")
            assert sum(line.amount for line in found.wording.lines) == found.added_cost
    assert session.plan().flows() == plan.flows() == Session(network).plan().flows()


def on_curve(points, before, after, setting):
    points = [(Fraction(x), Fraction(y)) for x, y in points]
    for (a, low), (b, high) in pairwise(points):
        if a <= setting <= b:
            return low + (high - low) * (setting - a) / (b - a)
    (x, y), slope = (points[0], before) if setting <= points[0][0] else (points[-1], after)
    return y if setting == x else None if slope is None else y + Fraction(slope) * (setting - x)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cost_curve_has_every_breakpoint(seed):
    rng, session = network_where(seed, lambda s: is_priced(s) and s.is_plain, budget=0, links=0.3)
    network, variable = session.problem, rng.choice(session.problem.arcs).id
    for part in ("value", "lower", "upper", "cost"):
        curve = cost_curve(network, "value" if part == "value" else f"{variable}.{part}")
        extra = [] if curve.held is None else [("value", curve.held, math.inf)]
        for setting in range(-4 * (part == "cost"), 12, 1 + seed % 2):
            ranges = dict(zip(("lower", "upper"), session.stated(variable), strict=True))
            if part == "value":
                program = Program(replace(network, value=(setting, setting)))
            elif part != "cost":
                limits = {variable: tuple((ranges | {part: setting}).values())}
                program = Program(restated(network, limits), extra=extra)
            elif network.backs:
                continue
            else:
                program = Program(restated(network, {}, {variable: setting}), extra=extra)
            truth = program.end("cost", "lower") if program.cost_id else 0
            said = on_curve(curve.points, curve.slope_before, curve.slope_after, setting)
            assert said == (None if truth == -math.inf else truth), (part, setting)
        for a, b, c in combinations(curve.points, 3):
            assert (b[1] - a[1]) * (c[0] - b[0]) != (c[1] - b[1]) * (b[0] - a[0]) or part == "lower"


@pytest.mark.parametrize("seed", SEEDS)
def test_the_flow_against_a_links_minimum_starts_with_a_jump(seed):
    def is_wanted(session):
        return session.problem.backs and is_finite(session)

    rng, session = network_where(seed, is_wanted, budget=0, links=0.6, through=0)
    network, link = session.problem, rng.choice(sorted(session.problem.backs))
    curves = sensitivity(network, f"{link}.lower")
    for setting in range(6):
        program = Program(restated(network, {link: (setting, session.stated(link)[1])}))
        assert program.feasible == (setting <= curves.feasible[1])
        for side, points, slope in zip(
            ("upper", "lower"), (curves.maximum, curves.minimum), curves.slope_after, strict=True
        ):
            if program.feasible and points[0][1] != math.inf:
                assert on_curve(points, None, slope, setting) == program.end("value", side)


def test_an_edit_of_a_unit_cost_replays():
    network = load(CASES / "two-plants.json")
    replay = Replay(record_edit(network, lambda s: s.set_bound("North->Ash.cost", 9)))
    costs = []
    for step in range(replay.steps + 1):
        replay.seek(step)
        costs.append(replay.bounds("cost")[0])
        assert replay.narration().text and replay.explain("cost.lower").text
    assert (costs[0], costs[-1]) == (250, 420)


def test_a_cost_curve_that_runs_out_of_time_says_so_and_its_points_are_true(monkeypatch):
    network = priced_main(80)
    whole = cost_curve(network, "value")
    monkeypatch.setattr("solver.tasks.cost_curve.SECONDS", 0)
    rough = cost_curve(network, "value")
    assert (whole.is_rough, rough.is_rough) == (False, True)
    assert 2 < len(rough.points) <= 12 < len(whole.points) == 41
    for value, cost in rough.points:
        assert Session(replace(network, value=(value, value))).plan().cost == cost
