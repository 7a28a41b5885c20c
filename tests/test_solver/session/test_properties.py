"""Random edit sequences, checked against networkx, a fresh session and the checker."""

import math
import os
import random
from dataclasses import replace
from decimal import Decimal
from itertools import islice

import pytest
from ortools.graph.python.max_flow import SimpleMaxFlow

from solver.check.explanations import check
from solver.flow import compiled, extreme, layered
from solver.formats import exact_json
from solver.session import Session
from tests.support.oracle import assert_explains, has_flow, is_reached
from tests.support.random_networks import all_bounds, random_edit, random_network

SEEDS = range(int(os.environ.get("XFLOW_SEEDS", "24")))
UNITS = (1, 1, Decimal("0.25"), 10**20)


def walk(seed, steps, exact=False):
    rng, unit = random.Random(seed), UNITS[seed % len(UNITS)]
    session = Session(random_network(rng, unit=unit), exact=exact)
    for _ in range(steps):
        yield rng, session
        random_edit(rng, session, unit)


def snapshot(session):
    cut = session.min_cut()
    bounds = {variable: session.bounds(variable) for variable in session.variables}
    return session.conflict is None, bounds, cut and (cut.capacity, cut.source_side, cut.bounds)


def assert_sound(session, why):
    problem = session.problem
    assert_explains(problem, why, session.step)
    saved = exact_json.loads(exact_json.dumps({"explanations": [why.to_data()]}))
    (verdict,) = check(problem, saved)
    assert verdict.status == "verified" if why.cut else verdict.status != "rejected", verdict
    wording = why.wording
    if wording.total:
        assert sum(line.amount for line in wording.lines) == wording.total.amount
    assert {premise for line in wording.lines for premise in line.premises} == set(why.premises)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_state_equals_a_fresh_sessions(seed, exact):
    for _, session in walk(seed, 40, exact):
        assert snapshot(session) == snapshot(Session(session.problem, exact=exact))


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_large_engine_that_drops_its_links_makes_them_again(seed, monkeypatch):
    monkeypatch.setattr("solver.engine.engine._MOST_FREED_AT_ONCE", 0)
    test_the_state_equals_a_fresh_sessions(seed, exact=seed % 2 == 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_explanation_forces_its_claim(seed):
    for rng, session in walk(seed, 15):
        assert (session.conflict is None) == has_flow(session.problem)
        for bound in ("value.upper", "value.lower", *rng.sample(all_bounds(session), 3)):
            assert_sound(session, session.explain(bound))


@pytest.mark.parametrize("seed", SEEDS)
def test_minimal_explanations_need_every_premise(seed):
    for rng, session in walk(seed, 12, exact=seed % 3 == 0):
        for bound in ("value.upper", rng.choice(all_bounds(session))):
            reasons = list(islice(session.reasons(bound), 3))
            assert len({frozenset(why.premises) for why in reasons}) == len(reasons) > 0
            for why in reasons:
                assert why.minimal
                assert_sound(session, why)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_flow_reaches_each_exact_bound_and_one_cut_explains_it(seed):
    for rng, session in walk(seed, 8, exact=True):
        for bound in [] if session.conflict else rng.sample(all_bounds(session), 4):
            why = session.explain(bound)
            assert session.is_exact(bound)
            assert is_reached(session.problem, bound, why.value)
            assert (why.cut is not None) == (session.origin(bound) == "derived")
            assert_sound(session, why)


@pytest.mark.parametrize("seed", SEEDS)
def test_refining_by_parts_is_exact_where_marked_and_can_be_forgotten(seed):
    for rng, session in walk(seed, 12):
        session.refine(rng.choice(session.variables))
        session.refine_some(0)
        exact = Session(session.problem, exact=True)
        for bound in filter(session.is_exact, all_bounds(session)):
            assert session.explain(bound).value == exact.explain(bound).value
    session.forget_exact()
    assert snapshot(session) == snapshot(Session(session.problem))


@pytest.mark.parametrize("seed", SEEDS)
def test_why_not_answers_exactly_for_impossible_values(seed):
    for rng, session in walk(seed, 10):
        variable, number = rng.choice(session.variables), rng.randint(0, 9) * UNITS[seed % 4]
        if session.conflict or number % session.step:
            continue
        problem, fixed = session.problem, [(variable, s, number) for s in ("lower", "upper")]
        why = session.why_not(variable, number)
        assert (why is None) == has_flow(problem, extra=fixed)
        assert why is None or (why.text and not has_flow(problem, why.premises, fixed))
        assert session.problem == problem


@pytest.mark.parametrize("seed", SEEDS)
def test_changes_name_every_bound_that_moved(seed):
    seen = None
    for _, session in walk(seed, 30):
        changes, now = session.take_changes(), snapshot(session)[1]
        if seen and not changes.everything:
            assert {name for name in now if now[name] != seen[name]} <= changes.variables
            for bound in changes.tightened:
                name, side = bound.rsplit(".", 1)
                old, new = (each[name][side == "upper"] for each in (seen, now))
                assert new < old if side == "upper" else new > old
        seen = now


@pytest.mark.parametrize("seed", SEEDS)
def test_a_retraction_undoes_only_what_rests_on_it(seed):
    for rng, session in walk(seed, 15):
        if session.conflict or not (premises := list(session.premise_ids("bound"))):
            continue
        premise, engine = rng.choice(premises), session.engine
        resting = {*map(session.encoding.bound, session.rests_on(premise))}
        kept = [f for f in engine.top if f and f.bound not in resting and f.premise != premise]
        doomed = [engine.top[bound] for bound in resting]
        session.retract(premise)
        assert all(fact.alive for fact in kept)
        assert not any(fact.alive for fact in doomed)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_kept_cut_of_a_larger_network_follows_edits(seed, monkeypatch):
    if seed % 4:  # as a large graph, whose searches soon give way to compiled code
        monkeypatch.setattr(extreme, "LEAP_FROM", 0)
        monkeypatch.setattr(extreme, "IMPORT", -1)
        monkeypatch.setattr(extreme.Extreme, "_length", seed % 7)
    if seed % 8 == 1:  # or to marking by layers
        monkeypatch.setattr(layered, "COMPILED_FROM", 0)
    if seed % 4 == 2:  # with numbers too large for that
        monkeypatch.setattr(compiled, "BITS", 2)
    if seed % 4 == 3:  # whatever the library gives is checked
        monkeypatch.setattr(SimpleMaxFlow, "flows", lambda _, arcs: arcs % 3)
    rng = random.Random(seed)
    network = random_network(rng, nodes=40, arcs=220)
    session = Session(replace(network, arcs=tuple(a._replace(lower=0) for a in network.arcs)))
    for step in range(60):
        cut = session.min_cut()
        if cut and cut.bounds and cut.capacity != math.inf and step % 2:
            session.set_bound(rng.choice(sorted(cut.bounds)), rng.randint(0, 9))
        else:
            random_edit(rng, session)
        if step % 4 == 0:
            assert snapshot(session) == snapshot(Session(session.problem))


def test_the_oracle_rejects_wrong_explanations():
    network = random_network(random.Random(0), nodes=4, arcs=12)
    why = Session(network).explain("value.upper", minimal=True)
    spare = next(p for p in Session(network).premise_ids("bound") if p not in why.premises)
    assert_explains(network, why)
    for wrong in (
        replace(why, premises=why.premises[1:], minimal=False),
        replace(why, value=why.value - 1, minimal=False),
        replace(why, premises=[*why.premises, spare]),
    ):
        with pytest.raises(AssertionError):
            assert_explains(network, wrong)
