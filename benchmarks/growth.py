"""Awkward shapes at two sizes. Ten times the arcs should cost about ten times the time."""

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module

from benchmarks.report import require_same, timed
from solver import Solver
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network, Node, Quantity
from solver.session import Session
from solver.tasks.compare.comparison import compare
from solver.tasks.compare.standing import standing
from solver.tasks.repair import repairs

SIZES = (2000, 20_000)


def main_with_taps(arcs: int) -> Network:
    """A long pipe, from which every joint must draw from 1 to 3. Its rows come in no order."""
    taps = arcs // 2
    rows = [Arc(f"m{i}", f"m{i}", f"m{i + 1}", 0, 5 * taps) for i in range(taps)]
    rows += [Arc(f"t{i}", f"m{i + 1}", "t", 1, 3) for i in range(taps)]
    random.Random(0).shuffle(rows)
    return Network(source="m0", sink="t", arcs=tuple(rows))


def priced_main(arcs: int) -> Network:
    network = main_with_taps(arcs)
    return replace(network, arcs=tuple(arc._replace(cost=1) for arc in network.arcs))


def main_with_one_price(arcs: int) -> Network:
    """Halfway along. All other arcs are ties."""
    network = main_with_taps(arcs)
    rows = (arc._replace(cost=7 * (arc.id == f"m{arcs // 4}")) for arc in network.arcs)
    return replace(network, arcs=tuple(rows))


def retapped(main: Network) -> Network:
    """Its last tap draws only 1."""
    last = f"t{len(main.arcs) // 2 - 1}"
    rows = (arc._replace(upper=1) if arc.id == last else arc for arc in main.arcs)
    return replace(main, arcs=tuple(rows))


def two_way_ring(arcs: int) -> Network:
    """One plant on a ring of links, whose every other node has a demand."""
    count = arcs // 3
    links = [Arc(f"r{i}", str(i), str((i + 1) % count), 0, 2 * count, cost=1) for i in range(count)]
    rows = (arc for link in links for arc in (link, link.back(link.quantity)))
    nodes = [Node(str(i), demand=Quantity(1, 3)) for i in range(1, count)]
    return Network(arcs=tuple(rows), nodes=(Node("0", supply=Quantity()), *nodes))


def short_ring(arcs: int) -> Network:
    """Its plant has only three quarters of what is needed."""
    ring = two_way_ring(arcs)
    return replace(ring, nodes=(Node("0", supply=Quantity(0, arcs // 4)), *ring.nodes[1:]))


def short_main(arcs: int) -> Network:
    return replace(priced_main(arcs), value=(4 * arcs, math.inf))


def parallel(arcs: int) -> Network:
    rows = (Arc(f"p{i}", "s", "t", 0, 1 + i % 5) for i in range(arcs))
    return Network(source="s", sink="t", arcs=tuple(rows), value=(3 * arcs + 7, math.inf))


def star(arcs: int) -> Network:
    """One hub feeds every leaf, and is 7 short of what they need."""
    rows = [Arc(f"in{i}", "s", "hub", 0, 2) for i in range(arcs // 3)]
    rows += [Arc(f"to{i}", "hub", f"leaf{i}", 0, 9) for i in range(arcs // 3)]
    rows += [Arc(f"out{i}", f"leaf{i}", "t", 2 + (i < 7), 9) for i in range(arcs // 3)]
    return Network(source="s", sink="t", arcs=tuple(rows))


def transport(arcs: int, short: bool = True, costs: bool = False) -> Network:
    """Every plant can serve every market, and there are four markets to three plants."""
    rng, side = random.Random(0), round(math.sqrt(arcs / 12))
    plants = [Node(f"p{i}", supply=Quantity(0, 30 if short else 50)) for i in range(3 * side)]
    markets = [Node(f"m{i}", demand=Quantity(rng.randint(20, 40), 40)) for i in range(4 * side)]
    rows = (
        Arc(f"{p.id}{m.id}", p.id, m.id, 0, rng.randint(5, 30), cost=costs * rng.randint(1, 99))
        for p in plants
        for m in markets
    )
    return Network(arcs=tuple(rows), nodes=(*plants, *markets))


def capped_transport(arcs: int) -> Network:
    """Each lane emits its own amount, and a rule allows a fifth less than the cheapest plan's."""
    network, rng = transport(arcs, short=False, costs=True), random.Random(5)
    emits, plan = {arc.id: rng.randint(1, 9) for arc in network.arcs}, Session(network).plan()
    assert plan
    emitted = sum(weight * plan.flow(arc) for arc, weight in emits.items())
    return replace(network, rules=(LinearRule("emissions", emits, None, emitted * 4 // 5),))


def shared_with_minimums(arcs: int) -> Network:
    """The rule caps each arc, and each of those caps rests on every other arc's minimum."""
    lanes = tuple(Arc(f"a{i}", "s", "t", 1, 10**6) for i in range(arcs))
    rule = LinearRule("all", {arc.id: 1 + i % 3 for i, arc in enumerate(lanes)}, None, 3 * arcs)
    return Network(source="s", sink="t", arcs=lanes, rules=(rule,))


def capped_within_budget(arcs: int) -> Network:
    """Its budget is so near the least cost that it rules out most lanes."""
    network = transport(arcs, short=False, costs=True)
    plan, every = Session(network).plan(), {arc.id: 1 for arc in network.arcs}
    assert plan and plan.cost
    rule = LinearRule("all", every, None, 30 * arcs)
    return replace(network, rules=(rule,), budget=plan.cost + 5)


def paired_lines(arcs: int) -> Network:
    """Parallel lines of three arcs. A rule has each tenth share its room with the next."""
    rng, count = random.Random(0), arcs // 3
    rows = (
        Arc(f"{name}{i}", tail, head, 0, rng.randint(3, 9))
        for i in range(count)
        for name, tail, head in (("a", "s", f"u{i}"), ("b", f"u{i}", f"v{i}"), ("c", f"v{i}", "t"))
    )
    rules = (
        LinearRule(f"r{i}", {f"b{i}": 1, f"b{i + 1}": 1}, None, 7) for i in range(0, count - 1, 10)
    )
    return Network(source="s", sink="t", arcs=tuple(rows), rules=tuple(rules))


def _best(network: Network) -> object:
    found = Solver(network).solve(best="cost" if network.cost_id else "flow", time_limit=60)
    require_same("whether it is proven", found.objective and found.objective.optimal, True)
    return found


def _open(network: Network) -> object:
    return Solver(network).explain("value.upper")


def _open_and_edit(network: Network) -> object:
    solver = Solver(network)
    for arc in network.arcs[:5]:
        solver.set_bound(f"{arc.id}.lower", arc.lower + 1)
        solver.retract(f"{arc.id}.lower")
    return solver.explain("value.lower")


def _minimal(network: Network) -> object:
    claim = "cost.lower" if network.cost_id else "value.upper"
    why = Solver(network).explain(claim, minimal=True)
    require_same("whether it is minimal", why.minimal, True)
    return why


def _closest(network: Network) -> object:
    return Session(network).plan()


def _compare(main: Network) -> object:
    found = compare(main, retapped(main))
    require_same("the loss", found.rise("value"), -2)
    return found


def _repair(network: Network) -> object:
    found = repairs(network)
    require_same("whether it is least", found.repairs[0].proven, True)
    return found


def _why(network: Network) -> object:
    return Session(network).explain("value.upper").text


def _priced_transport(arcs: int) -> Network:
    return transport(arcs, short=False, costs=True)


CASES: list[tuple[str, Callable[[Network], object], str, Callable[[int], Network]]] = [
    ("Open", _open, "main with taps", main_with_taps),
    ("Open", _open, "transport, a budget and one rule over all", capped_within_budget),
    ("Open, then 10 edits", _open_and_edit, "main with taps", main_with_taps),
    ("Open, then 10 edits", _open_and_edit, "main with taps and costs", priced_main),
    ("Open, then 10 edits", _open_and_edit, "ring of two-way links", two_way_ring),
    ("Best plan", _best, "transport, one rule over all", capped_transport),
    ("Best plan", _best, "lines with many rules", paired_lines),
    ("Why no more flows", _why, "parallel minimums, one rule over all", shared_with_minimums),
    ("Repair", _repair, "parallel arcs", parallel),
    ("Repair", _repair, "star", star),
    ("Repair", _repair, "transport", transport),
    ("Closest plan", _closest, "star", star),
    ("Closest plan", _closest, "transport", transport),
    ("Closest plan", _closest, "ring of two-way links", short_ring),
    ("Closest plan", _closest, "main with taps and costs", short_main),
    ("The start of What if", standing, "main with taps", main_with_taps),
    ("The start of What if", standing, "ring of two-way links", two_way_ring),
    ("Compare with an edit", _compare, "main with taps", main_with_taps),
    ("Minimal conflict", _minimal, "parallel arcs", parallel),
    ("Minimal conflict", _minimal, "star", star),
    ("Minimal conflict", _minimal, "transport", transport),
    ("Minimal least cost", _minimal, "transport", _priced_transport),
    ("Minimal least cost", _minimal, "ring of two-way links", two_way_ring),
    ("Minimal least cost", _minimal, "main with taps and costs", priced_main),
    ("Minimal least cost", _minimal, "main with one priced arc", main_with_one_price),
]


def lines() -> Iterator[str]:
    for module in ("compiled", "compiled_cheapest", "wide_search"):
        import_module(f"solver.flow.{module}")
    import_module("ortools.linear_solver.pywraplp")
    yield f"| Work | Shape | {SIZES[0]:,} arcs, ms | {SIZES[1]:,} arcs, ms | Times as long |"
    yield "|---|---|---|---|---|"
    for name, work, shape, make in CASES:
        seconds: list[float] = []
        for network in map(make, SIZES):
            timed(lambda work=work, network=network: work(network), seconds)
        small, large = (1000 * each for each in seconds)
        yield f"| {name} | {shape} | {small:,.0f} | {large:,.0f} | {large / small:.0f} |"
