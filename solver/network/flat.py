"""A network in flat form, where a supply is an arc from the source and a demand one to the sink.

Files of version 1, most other formats and the Python interface have this form. `lifted` and
`flattened` undo each other, and are the only code that reads a meaning out of an arc's id.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, TypeVar

from solver.network.model import (
    ADDED_SINK,
    ADDED_SOURCE,
    Arc,
    Listing,
    Network,
    Node,
    Site,
    fresh_id,
)
from solver.pacing import paced

_Item = TypeVar("_Item")


def flattened(network: Network) -> Network:
    source, sink = network.terminals
    if not network.has_supplies and (source, sink) == (network.source, network.sink):
        return network
    nodes = (n._replace(supply=None, demand=None) if n.is_site else n for n in all_nodes(network))
    return replace(
        network,
        source=source,
        sink=sink,
        arcs=tuple(all_arcs(network)),
        nodes=tuple(nodes),
        listing=Listing(),
    )


def all_arcs(network: Network) -> list[Arc]:
    """The arcs, and one for each supply and demand."""
    source, sink = network.terminals

    def arc(name: str, site: Site) -> Arc:
        ends = (source, site.node) if site.kind == "supply" else (site.node, sink)
        return Arc(name, *ends, site.quantity.lower, site.quantity.upper, cost=site.quantity.cost)

    added = {
        name: arc(name, site) for name, site in network.sites.items() if site.kind != "through"
    }
    return _merged(network.arcs, added, network.listing.sites)


def all_nodes(network: Network) -> list[Node]:
    """The nodes, and the terminals that have to be added."""
    own, listed = (network.source, network.sink), network.listing.nodes
    placed = {node.id: node for _, node in listed}
    added = {end: placed.get(end, Node(end)) for end in network.terminals if end not in own}
    return _merged(network.nodes, added, [(place, node.id) for place, node in listed])


def _merged(
    own: Iterable[_Item], added: dict[str, _Item], places: Iterable[tuple[int, str]]
) -> list[_Item]:
    items = list(own)
    for place, name in places:
        if name in added:
            items.insert(place, added.pop(name))
    return [*items, *added.values()]


def lifted(network: Network) -> Network:
    """With its supplies and demands on the nodes, and without terminals that only served them."""
    source, sink = network.source, network.sink
    numbered = enumerate(paced(network.arcs))
    outer = [(i, a) for i, a in numbered if a.tail == source or a.head == sink]
    found = ((a.id, i, site) for i, a in paced(outer) if (site := _site(a, source, sink)))
    linked = {name for link, back in network.backs.items() for name in (link, back.id)}
    stated = {site[:2] for site in network.sites.values()}
    sites = {
        name: (place, site)
        for name, place, site in found
        if site[:2] not in stated and name not in linked
    }
    is_used = any(a.tail == source for _, a in outer) and any(a.head == sink for _, a in outer)
    if not sites and (is_used or (source, sink) == (None, None)):
        return network
    arcs = tuple(arc for arc in paced(network.arcs) if arc.id not in sites)
    nodes = {node.id: node for node in paced(network.nodes)}
    for _, site in paced(sites.values()):
        nodes[site.node] = nodes[site.node].with_quantity(site.kind, site.quantity)
    ends = {end for arc in paced(arcs) for end in (arc.tail, arc.head)}
    added = {
        end
        for end, stem in ((source, ADDED_SOURCE), (sink, ADDED_SINK))
        if end not in ends and end is not None and _was_added(nodes[end], stem, nodes, bool(sites))
    }
    if not sites and not added:
        return network
    return network.regrouped(
        source=None if source in added else source,
        sink=None if sink in added else sink,
        arcs=arcs,
        nodes=tuple(node for node in nodes.values() if node.id not in added),
        listing=Listing(
            tuple((place, name) for name, (place, _) in sites.items()),
            tuple((place, node) for place, node in enumerate(network.nodes) if node.id in added),
        ),
    )


def _site(arc: Arc, source: str | None, sink: str | None) -> Site | None:
    """The supply or demand that an arc stands for, if any."""
    kind: Literal["supply", "demand"]
    if arc.tail == source != arc.head and arc.id == f"supply:{arc.head}":
        node, kind = arc.head, "supply"
    elif arc.head == sink != arc.tail and arc.id == f"demand:{arc.tail}":
        node, kind = arc.tail, "demand"
    else:
        return None
    return Site(node, kind, arc.quantity)


def _was_added(node: Node, stem: str, nodes: dict[str, Node], has_sites: bool) -> bool:
    """A node that the user has named, or has drawn into a network without sites, is theirs."""
    is_plain = node.label is None and not node.is_site and (has_sites or node.x is None)
    return is_plain and node.id == fresh_id(stem, nodes.keys() - {node.id})
