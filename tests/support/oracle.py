"""What premises really force, according to networkx. Shares no code with the solver."""

import math
from fractions import Fraction

import networkx as nx


def premises_of(network):
    """Each premise in force, as a list of (variable, side, number)."""
    stated = {arc.id: (arc.lower, arc.upper) for arc in network.arcs} | {"value": network.value}
    found = {
        f"{name}.{side}": [(name, side, number)]
        for name, numbers in stated.items()
        for side, number, silent in zip(("lower", "upper"), numbers, (0, math.inf), strict=True)
        if number != silent
    }
    for decision in network.decisions:
        sides = (("lower", decision.lower), ("upper", decision.upper))
        found[decision.id] = [(decision.variable, s, n) for s, n in sides if n is not None]
    return {name: says for name, says in found.items() if name not in network.retracted}


def has_flow(network, premises=None, extra=()):
    """Whether a flow fits those premises (by default, all in force) and the `extra` bounds."""
    known = premises_of(network)
    says = [each for name in (known if premises is None else premises) for each in known[name]]
    ends = {arc.id: (arc.tail, arc.head) for arc in network.arcs}
    ends["value"] = network.sink, network.source
    lower, upper = dict.fromkeys(ends, 0), {}
    for name, side, number in (*says, *extra):
        number = number if isinstance(number, int) else Fraction(number)
        if side == "lower":
            lower[name] = max(lower[name], number)
        else:
            upper[name] = min(upper.get(name, number), number)
    if any(lower[name] > number for name, number in upper.items()):
        return False

    graph, need = nx.DiGraph(), dict.fromkeys((node.id for node in network.nodes), 0)
    for name, (tail, head) in ends.items():
        room = {"capacity": upper[name] - lower[name]} if name in upper else {}
        if tail != head:
            graph.add_edge(tail, ("arc", name), **room)
            graph.add_edge(("arc", name), head)
        need[tail] += lower[name]
        need[head] -= lower[name]
    for node, amount in need.items():
        graph.add_edge(("from",), node, capacity=max(0, -amount))
        graph.add_edge(node, ("to",), capacity=max(0, amount))
    wanted = sum(amount for amount in need.values() if amount > 0)
    method = nx.algorithms.flow.edmonds_karp
    return (
        not wanted or nx.maximum_flow_value(graph, ("from",), ("to",), flow_func=method) == wanted
    )


def forces(network, premises, claim, value, step=1):
    if claim == "conflict":
        return not has_flow(network, premises)
    if value == math.inf:
        return True
    variable, side = claim.rsplit(".", 1)
    beyond = (
        (variable, "lower", value + step) if side == "upper" else (variable, "upper", value - step)
    )
    return not has_flow(network, premises, [beyond])


def assert_explains(network, why, step=1):
    assert forces(network, why.premises, why.claim, why.value, step), why
    if why.minimal:
        for dropped in why.premises:
            rest = [premise for premise in why.premises if premise != dropped]
            assert not forces(network, rest, why.claim, why.value, step), (why, dropped)


def is_reached(network, bound, value):
    """Whether some flow attains the bound, or a vast amount if it is unlimited."""
    variable, side = bound.rsplit(".", 1)
    other = "lower" if side == "upper" else "upper"
    return has_flow(network, extra=[(variable, other, 10**30 if value == math.inf else value)])
