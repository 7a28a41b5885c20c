"""The checks and the guesses around an edit of a network's structure. All are safe in a worker."""

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import compress
from statistics import median_low

from solver.errors import InputError
from solver.formats import TerminalsNeeded
from solver.formats.terminals import Draft, with_terminals
from solver.model.numbers import Limit
from solver.network import edits
from solver.network.model import Network, Node
from solver.text import counted
from xflowgui.document.quantities import NAMES

_FIRST_UPPER, _MOST_SAMPLED = 10, 5000


def node_id(network: Network, name: str) -> str:
    """Of the node that has this name or id, or else of a new one."""
    name = name.strip()
    names = network.node_names
    return next(compress(names, map(name.__eq__, names.values())), name)


def check_new_name(network: Network, name: str) -> None:
    if not name:
        raise InputError("A node needs a name.")
    if name in network.node_names or name in network.node_names.values():
        raise InputError(f"Another node is called “{name}”.")


def with_node(network: Network, node: Node) -> Network:
    check_new_name(network, node.id)
    return edits.add_node(network, node)


def require_all(network: Network, nodes: Collection[str], parts: Collection[str] = ()) -> None:
    """An edit may have waited behind one that renamed or deleted what it names."""
    gone = {node for node in nodes if node not in network.node_names}
    if parts:
        gone |= set(parts).difference(network.sites, (arc.id for arc in network.arcs))
    if gone:
        raise InputError(f"An earlier edit has renamed or deleted “{min(gone)}”. Try again.")


def losses(old: Network, new: Network, named: Collection[str]) -> str:
    sites = [f"the {NAMES[old.sites[name].kind]}" for name in named if name in old.sites]
    others = (
        counted(lost, noun)
        for noun in ("node", "arc", "decision", "rule")
        if (lost := len(getattr(old, f"{noun}s")) - len(getattr(new, f"{noun}s")))
    )
    return ", ".join([*sites, *others])


def without_idle_terminal(network: Network) -> Network:
    """Supplies take the place of a source that nothing touches, and demands that of a sink."""
    kinds = {site.kind for site in network.sites.values()}
    busy = {end for arc in network.arcs for end in (arc.tail, arc.head)}
    busy |= {site.node for site in network.sites.values()}
    ends = (network.source, "supply"), (network.sink, "demand")
    idle = [end for end, kind in ends if end is not None and end not in busy and kind in kinds]
    return edits.remove(network, idle) if idle else network


def usual_upper(network: Network) -> Limit:
    sample = network.arcs[:: 1 + len(network.arcs) // _MOST_SAMPLED]
    uppers = [arc.upper for arc in sample if 0 < arc.upper < math.inf]
    return median_low(uppers) if uppers else _FIRST_UPPER


def with_likely_terminals(network: Network, notes: list[str]) -> Network:
    """A source or sink that no arc touches gives way to the likeliest node."""
    ends = {end for arc in network.arcs for end in (arc.tail, arc.head)}
    old = network.source, network.sink
    if len(ends) < 2 or ends.issuperset(old):
        return network
    try:
        likely = with_terminals(Draft(list(network.arcs)), *(n if n in ends else None for n in old))
        notes += likely.notes
    except TerminalsNeeded as error:
        likely = error.network
        notes.append("The source and the sink are a guess. Right-click a node to choose it.")
    nodes = tuple(node for node in network.nodes if node.id in ends or node.id not in old)
    return replace(network, source=likely.source, sink=likely.sink, nodes=nodes)
