"""The last step of every reader: settle the source and the sink, and make the network."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import attrgetter

from solver.errors import InputError
from solver.formats.limits import MAX_ARCS, check_count
from solver.formats.spelling import lookalike_notes
from solver.model.common import ANY, BaseProblem, Range
from solver.model.linear import LinearRule
from solver.model.names import ArcNamer
from solver.model.notes import Caveat, Guess
from solver.model.numbers import Limit, Number
from solver.model.units import Units
from solver.network.balances import with_balances
from solver.network.flat import lifted
from solver.network.model import Arc, Network, Node
from solver.network.parts import Quantity, back_id
from solver.pacing import paced
from solver.text import listed


class TerminalsNeeded(InputError):
    """Neither the file nor the graph says which nodes are the source and the sink.

    `sources` and `sinks` are the ids of the likely nodes: one, where that end is settled.
    `network` is the whole network with a provisional choice, for a preview.
    """

    def __init__(
        self, message: str, sources: Sequence[str], sinks: Sequence[str], network: Network
    ) -> None:
        super().__init__(message)
        self.sources = tuple(sources)
        self.sinks = tuple(sinks)
        self.network = network

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.sources, self.sinks, self.network)


Ends = str | Sequence[str] | None
"""The source or the sink: a node, several, or no choice."""


@dataclass
class Draft:
    """A network as a file states it, perhaps without a source or a sink."""

    arcs: list[Arc] = field(default_factory=list)
    """An empty id stands for the default one."""
    nodes: list[Node] = field(default_factory=list)
    source: str | None = None
    sink: str | None = None
    supplies: dict[str, Number] | None = None
    """Demands are negative. Unless this is None, no source or sink is needed."""
    value: Range = ANY
    rules: tuple[LinearRule, ...] = ()
    decimals: int = 0
    budget: Limit = math.inf
    common: BaseProblem = field(default_factory=BaseProblem)
    solution: dict[str, Number] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    units: Units = field(default_factory=Units)
    aliases: dict[str, str] = field(default_factory=dict)
    """Other names by which the user may know nodes, with their ids."""
    has_direction: bool = False
    """Whether its two-way links are written in the direction that the flow mostly takes."""
    has_both_ends: bool = False
    """Whether demands without any supply call for a source, and supplies alone for a sink."""

    def all_nodes(self) -> list[Node]:
        ends = ends_of(self.arcs)
        for node in self.nodes:
            ends.pop(node.id, None)
        return [*self.nodes, *map(Node, ends)]


def ends_of(arcs: Iterable[Arc]) -> dict[str, None]:
    """The nodes that `arcs` touch, in the order of their first mention."""
    return dict.fromkeys(chain.from_iterable(map(attrgetter("tail", "head"), paced(arcs))))


def named(arcs: list[Arc]) -> list[Arc]:
    """Give each arc whose id is empty its default one."""
    namer = ArcNamer({arc.id for arc in arcs})
    return [arc if arc.id else arc._replace(id=namer.name(arc.tail, arc.head)) for arc in arcs]


def with_backs(arcs: list[Arc], backs: Mapping[int, tuple[Quantity, str]]) -> list[Arc]:
    """Make the arcs at these places two-way links. An empty id stands for the usual one."""
    if not backs:
        return arcs
    given = {name for _, name in backs.values()}
    namer, result = ArcNamer({arc.id for arc in arcs} | given), []
    for index, arc in enumerate(arcs):
        result.append(arc if arc.id else arc._replace(id=namer.name(arc.tail, arc.head)))
        if index in backs:
            link, (quantity, name) = result[-1], backs[index]
            result.append(link.back(quantity, name or namer.reserve(back_id(link.id))))
    return result


def with_terminals(draft: Draft, source: Ends = None, sink: Ends = None) -> Network:
    """The caller's choice (ids or labels) comes first, then the file's, then the graph's.

    Several sources are unlimited supplies, and several sinks unlimited demands.
    """
    check_count(len(draft.arcs), MAX_ARCS, "arcs")
    sources = _chosen(draft, source, "source", draft.source)
    sinks = _chosen(draft, sink, "sink", draft.sink)
    if (sources[1:] or sinks[1:]) and (both := [node for node in sources if node in sinks]):
        raise InputError(f"{both[0]!r} cannot be both a source and a sink")
    if draft.supplies is None:
        sources, sinks = _completed(draft, sources, sinks)
    network = _network(draft, *(ends[0] if len(ends) == 1 else None for ends in (sources, sinks)))
    network = lifted(network) if draft.supplies is None else with_balances(network, draft.supplies)
    for role, kind, given, ends in (
        ("source", "supply", source, sources),
        ("sink", "demand", sink, sinks),
    ):
        network = _with_ends(network, role, kind, ends) if given else network
    return network


def _chosen(draft: Draft, given: Ends, role: str, stated: str | None) -> list[str]:
    names = given if isinstance(given, list | tuple) else [] if given is None else [given]
    found = list(dict.fromkeys(_find(draft, str(name), role) for name in names))
    return found or ([] if stated is None else [stated])


def _with_ends(network: Network, role: str, kind: str, ends: list[str]) -> Network:
    nodes = {node.id: node for node in network.nodes}
    if limited := [nodes[end].name for end in ends if end in nodes and getattr(nodes[end], kind)]:
        note = f"As a {role}, each of these keeps the {kind} that it has: {listed(limited)}."
        network = replace(network, notes=(*network.notes, note))
    if len(ends) < 2:
        return network
    for end in ends:
        nodes[end] = nodes[end]._replace(**{kind: getattr(nodes[end], kind) or Quantity()})
    return replace(network, nodes=tuple(nodes.values()))


def _find(draft: Draft, name: str, role: str) -> str:
    nodes = draft.all_nodes()
    matches = (
        [node.id for node in nodes if node.id == name]
        or [node.id for node in nodes if node.label == name]
        or [node.id for node in nodes if node.id == draft.aliases.get(name)]
        or [node.id for node in nodes if node.name.casefold() == name.strip().casefold()]
        or [node.id for node in nodes if node.id.replace(" ", "") == name.replace(" ", "")]
    )
    if len(matches) > 1:
        raise InputError(f"the {role} {name!r} fits several nodes; give an id: {listed(matches)}")
    if not matches:
        choice = f", whose nodes are {listed([node.name for node in nodes])}" if nodes else ""
        raise InputError(f"the {role} {name!r} is not a node of the network{choice}")
    return matches[0]


def _completed(draft: Draft, sources: list[str], sinks: list[str]) -> tuple[list[str], list[str]]:
    """With the ends that neither the caller nor a supply or demand provides."""
    supplied = any(node.supply for node in draft.nodes)
    wanted = any(node.demand for node in draft.nodes)
    if not draft.has_both_ends:
        supplied = wanted = supplied or wanted
    ends = {"source": sources, "sink": sinks}
    missing = [role for role, has in (("source", supplied), ("sink", wanted)) if not has]
    missing = [role for role in missing if not ends[role]]
    if not missing:
        return sources, sinks
    names = {node.id: node.name for node in draft.all_nodes()}
    if len(names) < 2:
        raise InputError("a network needs at least two nodes, a source and a sink")
    likely = _likely(draft.arcs, names, ends, missing)
    as_written = draft.has_direction and not all(likely[role] for role in missing)
    if as_written:
        likely = _likely([arc for arc in draft.arcs if not arc.back_of], names, ends, missing)
    if unsettled := [role for role in missing if len(likely[role]) != 1]:
        raise _question(draft, names, likely, unsettled)
    for role in missing:
        verb = "enters" if role == "source" else "leaves"
        note = f"The {role} is {names[likely[role][0]]!r}: no arc {verb} it"
        draft.notes.append(Guess(f"{note}, as the rows are written.") if as_written else f"{note}.")
    return likely["source"], likely["sink"]


def _likely(
    arcs: list[Arc], nodes: Iterable[str], ends: dict[str, list[str]], missing: list[str]
) -> dict[str, list[str]]:
    tails = {arc.tail for arc in arcs if arc.tail != arc.head}
    heads = {arc.head for arc in arcs if arc.tail != arc.head}
    free = {"source": tails - heads - {*ends["sink"]}, "sink": heads - tails - {*ends["source"]}}
    return ends | {role: [node for node in nodes if node in free[role]] for role in missing}


def _question(
    draft: Draft, names: dict[str, str], likely: dict[str, list[str]], unsettled: list[str]
) -> TerminalsNeeded:
    sources, sinks = likely["source"], likely["sink"]
    ends = {
        "source": sources or [node for node in names if [node] != sinks],
        "sink": sinks or [node for node in names if [node] != sources],
    }
    source = ends["source"][0] if sources or not sinks else _other(ends["source"], sinks[-1])
    start, end = (
        node if likely[role] or role in unsettled else None
        for role, node in (("source", source), ("sink", _other(ends["sink"][::-1], source)))
    )
    choices = "; ".join(
        f"--{role} NODE, such as {listed([names[node] for node in ends[role]])}"
        for role in unsettled
    )
    message = (
        f"the {' and the '.join(unsettled)} cannot be told from the arcs. Give {choices}."
        " Repeat an option for several"
    )
    causes = [*lookalike_notes(names), *(n for n in draft.notes if isinstance(n, Caveat))]
    message = " ".join([f"{message}.", *causes]) if causes else message
    return TerminalsNeeded(message, ends["source"], ends["sink"], _network(draft, start, end))


def _other(nodes: list[str], taken: str) -> str:
    return next((node for node in nodes if node != taken), taken)


def _network(draft: Draft, source: str | None, sink: str | None) -> Network:
    return Network(
        source=source,
        sink=sink,
        arcs=tuple(named(draft.arcs)),
        nodes=tuple(draft.nodes),
        value=draft.value,
        rules=draft.rules,
        decimals=draft.decimals,
        budget=draft.budget,
        title=draft.common.title,
        decisions=draft.common.decisions,
        retracted=draft.common.retracted,
        scenarios=draft.common.scenarios,
        solution=draft.solution,
        notes=tuple(draft.notes),
        units=draft.units,
    )
