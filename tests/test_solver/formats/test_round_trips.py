"""A writer keeps the least cost and the range of the flow, or says what it lost."""

import random
import re
import warnings
from dataclasses import replace
from decimal import Decimal
from itertools import product

import networkx as nx
import pytest

from solver import Solver, from_networkx, load, save, to_networkx
from solver.model.linear import LinearRule
from solver.network.flat import flattened
from solver.network.model import Arc, Network, Node, Quantity
from tests.support.costed import costed_network
from tests.support.paths import CASES, ROOT

CHANGES_THE_PROBLEM = re.compile("cannot hold .*(costs|budget|flow value|lower bounds)")
EVERYTHING = ROOT / "tests" / "saved" / "network-v2.json"


def answers(network):
    solver = Solver(network)
    if solver.conflict:
        return None
    return solver.bounds("value"), solver.bounds("cost")[0] if network.cost_id else 0


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "graphml", "min", "max", "dimacs"])
def test_answers_survive_or_the_loss_is_named(suffix, tmp_path):
    path, kept = tmp_path / f"n.{suffix}", 0
    for seed in range(40 if suffix == "xlsx" else 120):
        network = flattened(costed_network(random.Random(seed), costs=seed % 4 > 0))
        said = " ".join(save(network, path))
        if CHANGES_THE_PROBLEM.search(said):
            assert suffix != "graphml"
        elif suffix in ("csv", "xlsx") and "does not name the source" in said:
            ends = re.search(r"choose '(.*?)' and '(.*?)'", said).groups()
            if {network.source, network.sink} <= {end for a in network.arcs for end in a[1:3]}:
                assert answers(load(path, *ends)) == answers(network), seed
        else:
            kept += 1
            assert answers(load(path)) == answers(network), seed
    assert kept


@pytest.mark.filterwarnings("ignore:networkx's algorithms")
def test_answers_survive_networkx():
    for seed in range(120):
        network = costed_network(random.Random(seed))
        assert answers(from_networkx(to_networkx(network))) == answers(network), seed


def test_networkx_finds_the_same_least_cost():
    graph = nx.DiGraph([("a", "b", {"weight": 3}), ("a", "c", {"weight": 1, "capacity": 2})])
    graph.add_edge("c", "b", weight=1)
    nx.set_node_attributes(graph, {"a": -5, "b": 5}, "demand")
    network = from_networkx(graph)
    with warnings.catch_warnings(action="error"):
        assert nx.min_cost_flow_cost(to_networkx(network)) == 13
    assert Solver(network).bounds("cost")[0] == 13


def test_a_weight_alone_is_no_cost():
    assert from_networkx(nx.DiGraph([("a", "b", {"weight": 3})])).cost_id is None


def test_networkx_is_not_left_to_ignore_a_budget_in_silence():
    with pytest.warns(UserWarning, match="ignore the budget"):
        to_networkx(load(CASES / "budget.json"))


def test_the_sample_of_version_2_opens_whole_and_is_saved_as_it_was(tmp_path):
    network = load(EVERYTHING)
    assert not network.notes
    assert save(network, tmp_path / "n.json") == []
    assert (tmp_path / "n.json").read_text() == EVERYTHING.read_text()


@pytest.mark.parametrize(
    ("arcs", "terms"),
    [
        ([Arc("a", "s", "t", 0, 2 * 10**9), Arc("b", "s", "t", 0, 2 * 10**9)], {}),
        ([Arc("a", "s", "t", 0, 1)], {"a": 3 * 10**9}),
        ([Arc("a", "s", "t", 0, 10**5)], {"a": Decimal("30000.5")}),
        ([Arc("a", "s", "t", 0, 10**5, cost=10**5)], {}),
    ],
)
def test_minizinc_warns_of_sums_and_coefficients_beyond_32_bits(arcs, terms, tmp_path):
    network = Network(source="s", sink="t", arcs=tuple(arcs), rules=(LinearRule("r", terms, 0),))
    assert "32-bit" in " ".join(save(network, tmp_path / "m.mzn"))
    small = replace(network, arcs=(Arc("a", "s", "t", 0, 10**9),), rules=())
    assert save(small, tmp_path / "m.mzn") == []


def test_a_minizinc_model_has_the_same_plans(tmp_path):
    """Its constraints are plain arithmetic, so Python can try every flow without MiniZinc."""
    link = Arc("b", "m", "t", 0, 3, cost=Decimal("0.5"))
    network = Network(
        nodes=(
            Node("s", supply=Quantity(0, 3, 1)),
            Node("m", through=Quantity(0, 2)),
            Node("t", demand=Quantity(0, 3)),
        ),
        arcs=(Arc("a", "s", "m", 0, 3), link, link.back(Quantity(0, 3)), Arc("c", "s", "t", 0, 3)),
        rules=(LinearRule("r", {"c": Decimal("0.5"), "a": -1}, None, 1),),
        budget=Decimal("3.5"),
    )
    save(network, tmp_path / "m.mzn")
    text = (tmp_path / "m.mzn").read_text()
    (total,) = re.findall(r"constraint cost = (.*);", text)
    checks = " and ".join(f"({check})" for check in re.findall(r"constraint (.*);  %", text))
    holds = compile(checks.replace(" = ", " == ").replace("\\/", "or"), "model", "eval")
    total, plans = compile(total, "cost", "eval"), set()
    for flows in product(range(4), repeat=7):
        known = {"flow": (None, *flows), "value": flows[4]}
        if eval(holds, known | {"cost": eval(total, known)}):
            plans.add(flows[:4])
    # By hand: a is at most 2, a + c at most 3, c at most 2 + 2a, and 1.5a + c at most 3.5.
    assert plans == {(a, a, 0, c) for a, most in ((0, 2), (1, 2), (2, 0)) for c in range(most + 1)}


def test_an_export_says_that_it_drops_the_units(tmp_path):
    (path := tmp_path / "in.csv").write_text("from,to,Capacity (t)\ns,t,5\n")
    assert "the units" in " ".join(save(load(path), tmp_path / "out.xlsx"))
