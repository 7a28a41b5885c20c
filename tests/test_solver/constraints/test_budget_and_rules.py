"""What a budget deduces for the arcs that rules name, against an integer program."""

import os
from dataclasses import replace

import pytest

from benchmarks.growth import capped_within_budget
from solver.constraints.cost import KIND
from solver.model.linear import LinearRule
from solver.session import Session
from solver.tasks.solve import solve
from solver.trace import check_trace
from tests.support.costed import Program, assert_explains, network_where

SEEDS = range(int(os.environ.get("XFLOW_SEEDS", 5)))


def tightened(network, room):
    """With a loose rule over all arcs, and that much more than the least cost to spend."""
    rule = LinearRule("all", {arc.id: 1 for arc in network.arcs}, None, 20 * len(network.arcs))
    return replace(network, rules=(rule,), budget=Session(network).plan().cost + room)


def by_prices(session):
    facts = (f for f in session.engine.trail if f.alive and f.reason and f.reason.rule.kind == KIND)
    return [fact for fact in facts if fact.bound >> 1 != session.encoding.cost]


@pytest.mark.parametrize("seed", SEEDS)
def test_deductions_that_share_one_sum_hold_and_are_retracted(seed, monkeypatch, tmp_path):
    monkeypatch.setattr("solver.constraints.cost._MOST_APART", 0)

    def has_several(session):
        plan = not session.conflict and session.plan()
        is_priced = plan and plan.goal == "cost" and session.bounds("value")[1] < 100
        return is_priced and len(by_prices(Session(tightened(session.problem, 2)))) > 2

    rng, plain = network_where(seed, has_several, budget=0)
    session = Session(network := tightened(plain.problem, 2))
    program = Program(network)
    for fact in by_prices(session)[:3]:
        name, side = (claim := session.encoding.bound_id(fact.bound)).rsplit(".", 1)
        lower, upper = session.bounds(name)
        assert lower <= program.end(name, side) <= upper
        assert_explains(network, why := session.explain(claim))
    result = solve(network, best="flow", trace=tmp_path / "search.jsonl")
    assert result.objective.value == program.end("value", "upper")
    assert check_trace(tmp_path / "search.jsonl").status == "verified"

    session.retract(rng.choice(why.premises))
    program = Program(session.problem)
    for name in (arc.id for arc in network.arcs):
        lower, upper = session.bounds(name)
        assert lower <= program.end(name, "lower") and program.end(name, "upper") <= upper


def test_their_reasons_grow_with_the_arcs_and_not_with_their_square():
    network = capped_within_budget(600)
    facts = by_prices(Session(network))
    terms = sum(len(reason.row.bounds) for reason in {fact.reason for fact in facts})
    assert len(facts) > 400 and terms < 10 * len(network.arcs)
