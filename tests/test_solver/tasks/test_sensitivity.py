import math
import random
from itertools import pairwise

import pytest

from solver import load
from solver.session import Session
from solver.tasks.sensitivity import sensitivity
from tests.support.paths import CASES
from tests.support.random_networks import all_bounds, random_edit, random_network


def read_off(points, slope, x):
    for (x0, y0), (x1, y1) in pairwise(points):
        if x <= x1:
            return y0 if y0 == y1 else y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return points[-1][1] + slope * (x - points[-1][0])


@pytest.mark.parametrize("seed", range(120))
def test_the_curves_match_a_solve_at_every_setting(seed):
    rng = random.Random(seed)
    session = Session(random_network(rng, nodes=4))
    for _ in range(seed % 4):
        random_edit(rng, session)
    bound = rng.choice(all_bounds(session))
    curves = sensitivity(session.problem, bound)
    for setting in (*range(30), 1000):
        session.set_bound(bound, setting)
        fits = curves.feasible is not None and curves.feasible[0] <= setting <= curves.feasible[1]
        assert fits == (session.conflict is None)
        if fits:
            assert session.bounds("value") == (
                read_off(curves.minimum, curves.slope_after[1], setting),
                read_off(curves.maximum, curves.slope_after[0], setting),
            )


def test_raising_a_bound_helps_until_the_next_cut():
    curves = sensitivity(load(CASES / "figure-1.json"), "x16.upper")
    assert (curves.current, curves.feasible) == (5, (1, math.inf))
    assert curves.maximum == [(1, 6), (7, 12)]
