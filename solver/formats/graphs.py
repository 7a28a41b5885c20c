"""To and from networkx."""

from typing import Any

from solver.formats.native_network import named
from solver.formats.terminals import Draft, with_terminals
from solver.model.network import Arc, Network, Node


def from_networkx(graph: Any, source: object = None, sink: object = None) -> Network:
    arcs = [
        Arc("", str(u), str(v), d.get("lower", 0), d.get("capacity", float("inf")))
        for u, v, d in graph.edges(data=True)
    ]
    return with_terminals(Draft(named(arcs), [Node(str(n)) for n in graph]), source, sink)


def to_networkx(network: Network) -> Any:
    import networkx as nx

    graph: Any = nx.MultiDiGraph(source=network.source, sink=network.sink)
    for arc in network.arcs:
        graph.add_edge(arc.tail, arc.head, arc.id, lower=arc.lower, capacity=arc.upper)
    return graph
