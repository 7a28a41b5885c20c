"""Changes to a network's structure. Each gives a new network, or raises `InputError`.

Decisions, retractions and rules follow a variable to its new id, and go when it is removed.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase

from solver.errors import InputError
from solver.model.names import COST, SIDES, VALUE, ArcNamer, bound_id, is_bound, split_bound
from solver.model.variables import SiteKind
from solver.network.model import Arc, Network, Node, Quantity, fresh_id, sites_of
from solver.network.parts import back_id
from solver.pacing import paced


def has_default_id(arc: Arc) -> bool:
    stem = f"{arc.tail}->{arc.head}"
    return arc.id == stem or arc.id.startswith(f"{stem}#")


def free_name(network: Network) -> str:
    """The first of A, B, ..., Z, AA, AB, ... that no node has."""
    taken = {node.id for node in network.nodes} | {node.label for node in network.nodes}
    names = ("".join(word) for size in count(1) for word in product(ascii_uppercase, repeat=size))
    return next(name for name in names if name not in taken)


def node_ids(network: Network) -> dict[str, str]:
    """Each node's id, by its name and by that id."""
    return {n.id: n.id for n in network.nodes} | {n.name: n.id for n in reversed(network.nodes)}


def add_node(network: Network, node: Node) -> Network:
    return replace(network, nodes=(*network.nodes, node))


def add_arc(network: Network, arc: Arc) -> Network:
    """It comes last. An empty id stands for the default one, and an unknown end for a new node."""
    return _rebuilt(network, {}, [arc])


def rename_node(network: Network, node: str, name: str) -> Network:
    """A node with a label keeps its id. Any other gets a new one, as do arcs named after it."""
    old, name = _node(network, node), name.strip()
    if not name:
        raise InputError("A node needs a name.")
    if name == old.name:
        return network
    if any(other.name == name for other in network.nodes):
        raise InputError(f"Another node is called “{name}”.")
    labelled = old.label or name in node_ids(network)
    new = old._replace(label=name) if labelled else old._replace(id=name)
    nodes = tuple(new if each is old else each for each in network.nodes)
    if labelled:
        return replace(network, nodes=nodes)

    def end(each: str) -> str:
        return name if each == node else each

    touching = (arc for arc in network.arcs if node in (arc.tail, arc.head))
    changed = {arc.id: _with_ends(arc, end(arc.tail), end(arc.head)) for arc in touching}
    source, sink = (each and end(each) for each in (network.source, network.sink))
    return _rebuilt(network, changed, [], nodes, (source, sink), {node: name})


def rename_arc(network: Network, arc: str, name: str) -> Network:
    """An empty name gives it back its default one."""
    old, name = arc_of(network, arc), name.strip()
    if name == VALUE:
        raise InputError(f"“{VALUE}” is the name of the total flow.")
    if name != arc and any(other.id == name for other in network.arcs):
        raise InputError(f"Another arc is called “{name}”.")
    return _rebuilt(network, {arc: old._replace(id=name)})


def reconnect(network: Network, arc: str, tail: str, head: str) -> Network:
    """An unknown end becomes a new node."""
    if not tail or not head:
        raise InputError("An arc needs a node at each end.")
    if (old := arc_of(network, arc)).back_of is not None:
        return reconnect(network, old.back_of, head, tail)
    return _rebuilt(network, {arc: _with_ends(old, tail, head)})


def set_two_way(network: Network, arc: str, back: Quantity | None) -> Network:
    """Make an arc a two-way link, whose other direction is `back`; None makes it one-way."""
    link = arc_of(network, arc_of(network, arc).back_of or arc)
    if old := network.backs.get(link.id):
        return _rebuilt(network, {old.id: back and link.back(back, old.id)})
    if back is None:
        return network
    name = fresh_id(back_id(link.id), {each.id for each in network.arcs}, "#")
    after = network.arcs.index(link) + 1
    arcs = (*network.arcs[:after], link.back(back, name), *network.arcs[after:])
    return replace(network, arcs=arcs)


def remove(network: Network, nodes: Iterable[str] = (), arcs: Iterable[str] = ()) -> Network:
    """The nodes take their arcs with them, and `arcs` may name a node's quantity.

    A link takes its other direction along; that alone leaves the link one-way. In a
    rule, what is removed counts as carrying nothing.
    """
    lost, named = set(nodes), set(arcs)
    kinds = {site.kind for site in network.sites.values() if site.node not in lost}
    for role, node, kind in (
        ("source", network.source, "supply"),
        ("sink", network.sink, "demand"),
    ):
        if node in lost and kind not in kinds:
            raise InputError(f"A network needs a {role}. Make another node the {role} first.")
    gone = {a.id: None for a in network.arcs if a.id in named or a.tail in lost or a.head in lost}
    kept = {node.id: node for node in network.nodes if node.id not in lost}
    for site in (network.sites[name] for name in named & network.sites.keys()):
        if site.node in kept:
            kept[site.node] = kept[site.node].with_quantity(site.kind, None)
    source, sink = (None if end in lost else end for end in (network.source, network.sink))
    return _rebuilt(network, gone, [], tuple(kept.values()), (source, sink))


def set_quantity(network: Network, node: str, kind: SiteKind, quantity: Quantity | None) -> Network:
    """Give a node a supply, a demand or a throughput, in force; None removes it."""
    old = _node(network, node)
    nodes = tuple(n.with_quantity(kind, quantity) if n is old else n for n in network.nodes)
    names = (name for name, site in network.sites.items() if (site.node, site.kind) == (node, kind))
    restated = {bound_id(name, side) for name in names for side in SIDES}
    return _rebuilt(replace(network, retracted=network.retracted - restated), {}, [], nodes)


def make_terminal(network: Network, node: str, role: str) -> Network:
    """`role` is "source" or "sink"; taking the other one swaps them."""
    source, sink = network.source, network.sink
    if role == "source":
        source, sink = node, source if node == sink else sink
    else:
        source, sink = sink if node == source else source, node
    for end, what, kind in ((source, "source", "supply"), (sink, "sink", "demand")):
        if end is not None and getattr(site := _node(network, end), kind):
            raise InputError(f"“{site.name}” cannot be the {what} while that {kind} is set.")
    return _rebuilt(network, {}, terminals=(source, sink))


def merge(network: Network, rows: Sequence[Arc]) -> Network:
    """Take in pasted rows, whose ends are names. A row restates its arc, or else adds one.

    Its arc is the one with its id; without an id, the next one between the same two nodes.
    A row without a cost leaves its arc's as it is.
    """
    ids, names = node_ids(network), {node.id: node.name for node in network.nodes}
    by_id, claimed = {arc.id: arc for arc in network.arcs}, {row.id for row in rows}
    between: defaultdict[tuple[str, str], deque[Arc]] = defaultdict(deque)
    for arc in network.arcs:
        if arc.id not in claimed:
            between[arc.tail, arc.head].append(arc)
    changed, added, restated = {}, [], set()
    for row in rows:
        ends = ids.get(row.tail, row.tail), ids.get(row.head, row.head)
        old = by_id.get(row.id) if row.id or not between[ends] else between[ends].popleft()
        if old is None:
            added.append(row._replace(tail=ends[0], head=ends[1]))
            continue
        same = (names[old.tail], names[old.head]) == (row.tail, row.head)  # names may repeat
        new = old if same else _with_ends(old, *ends)
        changed[old.id] = new._replace(lower=row.lower, upper=row.upper, cost=row.cost or old.cost)
        restated |= {f"{old.id}.{s}" for s in SIDES if getattr(old, s) != getattr(row, s)}
    return _rebuilt(replace(network, retracted=network.retracted - restated), changed, added)


def _node(network: Network, node: str) -> Node:
    for each in network.nodes:
        if each.id == node:
            return each
    raise InputError(f"There is no node “{node}”.")


def arc_of(network: Network, arc: str) -> Arc:
    for each in network.arcs:
        if each.id == arc:
            return each
    raise InputError(f"There is no arc “{arc}”.")


def _with_ends(arc: Arc, tail: str, head: str) -> Arc:
    """An id that speaks of the old ends is given up."""
    if (tail, head) == (arc.tail, arc.head):
        return arc
    return arc._replace(id="" if has_default_id(arc) else arc.id, tail=tail, head=head)


def _rebuilt(
    network: Network,
    changed: Mapping[str, Arc | None],
    added: Sequence[Arc] = (),
    nodes: tuple[Node, ...] | None = None,
    terminals: tuple[str | None, str | None] | None = None,
    renamed: Mapping[str, str] = {},
) -> Network:
    """`changed` says what takes an arc's place, by its old id. Empty ids become default ones.

    `renamed` has the new id of each node that gets one.
    """
    kept = {old.id: arc for old in paced(network.arcs) if (arc := changed.get(old.id, old))}
    namer = ArcNamer({arc.id for arc in (*kept.values(), *added)})

    def named(arc: Arc) -> Arc:
        return arc if arc.id else arc._replace(id=namer.name(arc.tail, arc.head))

    links = {old: named(arc) for old, arc in paced(kept.items()) if arc.back_of is None}

    def following(back: Arc) -> Arc:
        """The other direction of a link goes where the link does."""
        link = links[was := back.back_of or ""]
        moved = _with_ends(back, link.head, link.tail)._replace(back_of=link.id)
        if back.id == back_id(was) and link.id != was:
            moved = moved._replace(id=namer.reserve(back_id(link.id)))
        return named(moved)

    kept = {
        old: links.get(old) or following(arc)
        for old, arc in paced(kept.items())
        if arc.back_of is None or arc.back_of in links
    }
    arcs, nodes = (*kept.values(), *map(named, added)), network.nodes if nodes is None else nodes
    now = {old: arc.id for old, arc in paced(kept.items())} | {VALUE: VALUE}
    if network.cost_id:
        now[network.cost_id] = fresh_id(COST, {arc.id for arc in arcs}, "#")
    sites = {(site.node, site.kind): name for name, site in sites_of(nodes, arcs).items()}
    for old, site in network.sites.items():
        if new := sites.get((renamed.get(site.node, site.node), site.kind)):
            now[old] = new
    decisions = [
        replace(d, variable=now[d.variable]) for d in network.decisions if d.variable in now
    ]
    rules = [
        replace(rule, terms=terms)
        for rule in network.rules
        if (terms := {now[v]: c for v, c in rule.terms.items() if v in now}) or not rule.terms
    ]
    lasting = {d.id for d in decisions} | {rule.premise for rule in rules}
    bounds = map(split_bound, filter(is_bound, network.retracted - lasting))
    followed = {bound_id(now[old], side) for old, side in bounds if old in now}
    source, sink = terminals or (network.source, network.sink)
    return replace(
        network,
        source=source,
        sink=sink,
        nodes=nodes,
        arcs=arcs,
        rules=tuple(rules),
        decisions=tuple(decisions),
        retracted=network.retracted & lasting | followed,
    )
