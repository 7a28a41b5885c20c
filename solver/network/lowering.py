"""From the user's network to the solver's graph, and back.

Each variable of flow becomes one arc of a circulation: a supply leaves the source, a demand enters
the sink, and the flow value returns from the sink to the source. That arc comes last, as `Flows`
needs it to. A node with a throughput is split into an entry, which keeps the node's id, and an
exit, with one arc between them. A two-way link is two opposite arcs.
"""

from collections.abc import Collection, Mapping

from solver.explanation import CutProof
from solver.flow.graph import Graph
from solver.flow.links import Link
from solver.model.names import VALUE
from solver.model.variables import Kind
from solver.network.flat import all_arcs, all_nodes
from solver.network.model import Arc, Network, fresh_id
from solver.pacing import paced


class Lowering:
    def __init__(self, network: Network) -> None:
        self._network, self._sites = network, network.sites
        source, sink = network.terminals
        self.nodes = [node.id for node in all_nodes(network)]
        """The id of each node of the graph."""
        entry = {node: index for index, node in enumerate(self.nodes)}
        self.added = {entry[end] for end in (source, sink)} - {
            entry.get(end or "") for end in (network.source, network.sink)
        }
        """The terminals that the user's network does not have."""
        self.entry_of: dict[int, int] = {}
        """For each exit of a split node."""
        self.arcs = all_arcs(network)
        """With the ends that they have in the user's network."""
        ends = self._ends(entry, self._split(entry), entry[source])
        self.arcs.append(Arc(VALUE, sink, source, *network.value))
        self.graph = Graph.of(len(self.nodes), ends)
        self.links = self._links()

    def _split(self, entry: dict[str, int]) -> dict[str, int]:
        """Add the exits and the throughputs. Gives the node that arcs leave, for each id."""
        exits, taken = dict(entry), set(entry)
        for name, (node, kind, quantity) in self._sites.items():
            if kind == "through":
                exits[node] = len(self.nodes)
                self.entry_of[exits[node]] = entry[node]
                self.nodes.append(fresh_id(f"{node}:exit", taken, "#"))
                taken.add(self.nodes[-1])
                self.arcs.append(Arc(name, node, node, *quantity[:2], cost=quantity.cost))
        return exits

    def _ends(
        self, entry: dict[str, int], exits: dict[str, int], source: int
    ) -> list[tuple[int, int]]:
        sink = exits[self._network.terminals[1]]
        ends = [(exits[arc.tail], entry[arc.head]) for arc in paced(self.arcs)]
        for index, arc in enumerate(self.arcs if self.entry_of else ()):
            if site := self._sites.get(arc.id):  # these do not pass through a split terminal
                inner = entry[site.node], exits[site.node]
                by_kind = {"supply": (source, inner[0]), "demand": (inner[1], sink)}
                ends[index] = by_kind.get(site.kind, inner)
        return [*ends, (sink, source)]

    def _links(self) -> list[Link]:
        if not self._network.backs:
            return []
        index = {arc.id: place for place, arc in enumerate(self.arcs)}
        through = {s.node: index[name] for name, s in self._sites.items() if s.kind == "through"}
        return [
            Link(index[link], index[back.id], tuple(through[n] for n in back[1:3] if n in through))
            for link, back in self._network.backs.items()
        ]

    # The way back

    def meaning(self, arc: int) -> tuple[Kind, str]:
        """The kind of variable that an arc of the graph carries, and its owner."""
        name = self.arcs[arc].id
        if site := self._sites.get(name):
            return site.kind, site.node
        return ("value", "") if arc == len(self.arcs) - 1 else ("arc", name)

    def user_node(self, node: int) -> str:
        """The id of the user's node that a node of the graph is, or is half of."""
        return self.nodes[self.entry_of.get(node, node)]

    @property
    def names(self) -> Mapping[str, str]:
        """Of the user's nodes, by id."""
        return self._network.node_names

    def cut(self, nodes: Collection[int]) -> CutProof:
        """A set of the graph's nodes. A split node counts as inside if its entry is."""
        if not self.entry_of:
            return CutProof([self.nodes[node] for node in paced(nodes)])
        inside = set(nodes)
        halves = self.entry_of.items()
        through = [self.nodes[a] for b, a in halves if (a in inside) != (b in inside)]
        return CutProof([self.nodes[node] for node in nodes if node not in self.entry_of], through)
