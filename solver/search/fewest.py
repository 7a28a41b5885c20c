"""Two questions to CP-SAT about the fewest premises. Each gives fewer than some number, or None.

A window asks a large one in a child process. So it is put in flat lists, and CP-SAT is loaded late.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from solver.bounds import opposite
from solver.engine.facts import Fact
from solver.errors import Poll, never
from solver.flow import aside
from solver.flow.graph import Graph
from solver.pacing import paced
from solver.time_limits import TimeUp, watched
from solver.unlimited import INF

Found = tuple[list[str] | None, bool]
"""The premises, or None if no fewer were found; and whether it is proven that none are fewer."""

LARGEST = 2**55


class Aim(NamedTuple):
    below: int
    deadline: float
    """By `time.perf_counter`, which is the same in every process."""
    size: int
    """Of the problem, in variables."""


class _Cuts(NamedTuple):
    """Each edge's head and background limit, and the limits that premises put on some edges."""

    nodes: int
    heads: Sequence[int]
    background: list[int | None]
    edges: list[int]
    limits: list[int]
    premises: list[str]


def fewest_hitting(sets: Sequence[Sequence[str]], aim: Aim, poll: Poll) -> Found:
    return _ask(_hitting, sets, aim, poll)


def fewest_on_a_cut(
    graph: Graph, background: Sequence[int], posted: Sequence[Sequence[Fact]], aim: Aim, poll: Poll
) -> Found | None:
    """Premises under which some cut adds up to less than 0. None if the numbers are too large."""
    cuts = _Cuts(len(graph.out), graph.head, [], [], [], [])
    for edge, (base, facts) in enumerate(paced(zip(background, posted, strict=True))):
        cuts.background.append(None if base is INF else base)
        for fact in facts:
            if fact.limit < base:
                cuts.edges.append(edge)
                cuts.limits.append(fact.limit)
                cuts.premises.append(str(fact.premise))
    if sum(map(abs, cuts.limits)) + sum(map(abs, filter(None, cuts.background))) > LARGEST:
        return None
    return _ask(_on_a_cut, cuts, aim, poll)


def _ask(question: Callable[..., Found], data: object, aim: Aim, poll: Poll) -> Found:
    def patiently() -> None:
        with suppress(TimeUp):  # the question keeps its own time, and what it found still counts
            poll()

    return aside.call(question, (data, aim), aside.HARDER * aim.size, patiently, takes_poll=True)


def _hitting(sets: Sequence[Sequence[str]], aim: Aim, poll: Poll = never) -> Found:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    taken = defaultdict[str, Any](lambda: model.new_bool_var(""))
    for each in sets:
        model.add_bool_or([taken[premise] for premise in each])
    return _fewest(model, taken, aim, poll)


def _on_a_cut(cuts: _Cuts, aim: Aim, poll: Poll = never) -> Found:
    from ortools.sat.python import cp_model

    model, stated = cp_model.CpModel(), defaultdict(list)
    for edge, limit, premise in zip(cuts.edges, cuts.limits, cuts.premises, strict=True):
        stated[edge].append((limit, premise))
    inside = [model.new_bool_var("") for _ in range(cuts.nodes)]
    taken = defaultdict[str, Any](lambda: model.new_bool_var(""))
    terms, weights = [], []
    for edge, base in enumerate(cuts.background):
        poll()
        if time.perf_counter() > aim.deadline:
            return None, False
        tail, head = inside[cuts.heads[opposite(edge)]], inside[cuts.heads[edge]]
        if tail is head or (base == 0 and edge not in stated):
            continue
        # An edge that leaves the cut counts one of its limits. No other counts a negative one.
        counted = []
        for limit, premise in [*stated.get(edge, ()), *([] if base is None else [(base, "")])]:
            counted.append(counts := model.new_bool_var(""))
            terms.append(counts)
            weights.append(limit)
            if premise:
                model.add_implication(counts, taken[premise])
            if limit < 0:
                model.add_bool_and([tail, ~head]).only_enforce_if(counts)
        model.add_at_most_one(counted)
        model.add(sum(counted) >= tail - head)
    model.add(cp_model.LinearExpr.weighted_sum(terms, weights) <= -1)
    return _fewest(model, taken, aim, poll)


def _fewest(model: Any, taken: Mapping[str, Any], aim: Aim, poll: Poll) -> Found:
    from ortools.sat.python import cp_model

    count = cp_model.LinearExpr.sum(list(taken.values()))
    model.add(count <= aim.below - 1)
    model.minimize(count)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, aim.deadline - time.perf_counter())
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level, solver.parameters.catch_sigint_signal = 2, False
    status = watched(lambda: solver.solve(model), solver.stop_search, poll)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    chosen = [premise for premise, flag in taken.items() if solver.value(flag)]
    return chosen, status == cp_model.OPTIMAL
