"""A session that is interrupted anywhere, and edited again, answers like a fresh one."""

import os
import random
from contextlib import suppress
from itertools import count, islice

import pytest

from benchmarks.growth import main_with_taps
from benchmarks.inputs import distribution, grid, layered
from solver.errors import InputError, Interrupted, never
from solver.session import Session
from tests.support.costed import costed_network


def work(session, name):
    session.engine.propagate()
    session.plan()
    session.min_cut()
    session.refine(name)
    list(islice(session.reasons("conflict" if session.conflict else "value.upper"), 2))
    session.why_not(name, 3)


def answers(session):
    plan, cost = session.plan(), session.cost_id
    if session.conflict:
        return plan and sum(plan.short.values()) + sum(plan.surplus.values())
    best = {"cost": plan.cost, "flow": (plan.value, plan.cost)}.get(plan.goal)
    return session.bounds("value"), cost and session.bounds(cost)[0], plan.goal, best


@pytest.mark.parametrize("seed", range(int(os.environ.get("XFLOW_SEEDS", "16"))))
def test_deferred_edits_and_interruptions_change_no_answer(seed, monkeypatch):
    rng = random.Random(seed)
    network = costed_network(rng, costs=seed % 3 > 0, through=0)
    if seed % 2:  # as a large network does it
        for name in ("routing.COMPILED_FROM", "cheapest.COMPILED_FROM", "extreme.LEAP_FROM"):
            monkeypatch.setattr(f"solver.flow.{name}", 0)
        monkeypatch.setattr("solver.flow.extreme.EDGES_A_NODE", 10**9)
        monkeypatch.setattr("solver.flow.extreme.IMPORT", -1)
        network = rng.choice((layered, grid, distribution))(300, seed)
    session, names = Session(network).warm_up(), [name for name, _ in network.ranges()]
    for _ in range(25):
        name, side = rng.choice(names), rng.choice(("lower", "upper", "upper", "cost"))
        if rng.random() < 0.2:
            name, side = "value", "lower"
        with session.deferring(), suppress(InputError):
            session.set_bound(f"{name}.{side}", rng.randint(0, 2 if side == "lower" else 9))

        def poll(left=count(rng.choice((0, 1, 2, 3, 5, 9, 30)), -1)):  # noqa: B008
            if next(left) <= 0:
                raise Interrupted

        session.engine.poll = poll
        with suppress(Interrupted):
            work(session, name)
        session.engine.poll = never
        if rng.random() < 0.4 and session.is_plain:
            session.engine.propagate()
            assert answers(session) == answers(Session(session.problem))


def test_a_deferred_edit_leaves_what_rested_on_it_to_the_next_propagation():
    session = Session(main_with_taps(40))
    session.set_bound("t19.lower", 3)
    before = session.bounds("m0")
    with session.deferring():
        session.retract("t19.lower")
    assert session.ledger.facts("t19.lower") == [] and session.bounds("m0") == before == (22, 60)
    session.engine.propagate()
    assert session.bounds("m0") == (19, 60)
