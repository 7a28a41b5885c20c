"""The part of a network that gets drawn, and the sizes of its shapes."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.numbers import Limit, Number
from solver.network.model import Arc, Network, Site
from solver.pacing import cached_property, paced
from solver.text import LISTED
from xflowgui.kit.text import compact

Point = tuple[float, float]
Positions = dict[str, Point]
Array = NDArray[np.float64]
Measure = Callable[[str], float]
"""The width of a line of text."""

LARGE = 200
"""With more arcs or nodes than this, only what is near the eye is drawn in detail."""
CROWD = 40
"""With more lines than this, a picture fills a frame, and leaves out labels that have no room."""
_CROWD_OF_SITES = 14
LABEL_HEIGHT = 34.0
SITE_ROW = 35.0
"""From one of a node's quantities to the next, which leaves room for a number beneath each."""
_LAST_SITE_ROW = 21.0


def rough_width(text: str) -> float:
    """A `Measure` for where there are no fonts."""
    return 7.4 * len(text)


class Numbered(NamedTuple):
    """A graph for array arithmetic."""

    nodes: dict[str, int]
    lines: dict[str, int]
    """By the variable of either direction."""
    ends: NDArray[np.intp]
    ways: list[str]
    """The keys of `lines`, in the network's order."""
    line_of_way: NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Graph:
    names: Mapping[str, str]
    """Node id to name."""
    arcs: Sequence[Arc]
    """One for each line, so without the other direction of a two-way link."""
    source: str
    sink: str
    """Like the source, it may lie outside a part of a network, and is empty if there is none."""
    fixed: frozenset[str] = frozenset()
    """Arcs that are no variables. They are drawn, with no label, and cannot be picked."""
    backs: Mapping[str, Arc] = field(default_factory=dict)
    sites: Mapping[str, Site] = field(default_factory=dict)
    size: int = 0
    """The number of nodes of the whole network."""
    left_out: Mapping[str, int] = field(default_factory=dict)
    """How many of a node's arcs this part lacks, where the picture is to say so."""
    is_page: bool = False
    """A page of the focus view. One may come at any edit, so it is laid out the quick way."""
    ways: Sequence[Arc] = ()
    """Of a whole network, its arcs in both directions."""

    @classmethod
    def of(cls, network: Network, fixed: frozenset[str] = frozenset()) -> "Graph":
        names, backs = network.node_names, network.backs
        arcs = [arc for arc in network.arcs if arc.back_of is None] if backs else network.arcs
        ends = network.source or "", network.sink or ""
        return cls(names, arcs, *ends, fixed, backs, network.sites, len(names), ways=network.arcs)

    def warm_up(self) -> "Graph":
        """Make now the indexes that would otherwise slow the first picture."""
        _ = self.by_id, self.touching, self.sites_at, self.large and self.numbered
        return self

    def part(self, arcs: Iterable[Arc], nodes: Iterable[str] = ()) -> "Graph":
        kept = list(arcs)
        ends = [*(end for arc in kept for end in (arc.tail, arc.head)), *nodes]
        names = {end: self.names[end] for end in ends}
        backs = {arc.id: self.backs[arc.id] for arc in kept if arc.id in self.backs}
        sites = {site: self.sites[site] for node in names for site in self.sites_at.get(node, ())}
        return replace(self, names=names, arcs=kept, backs=backs, sites=sites, ways=())

    @property
    def large(self) -> bool:
        return max(len(self.arcs), len(self.names)) > LARGE

    @property
    def crowded(self) -> bool:
        """Drawn whole, but too full for every number. A focus page makes its own room."""
        has_many_sites = (
            len(self.names) == self.size
            and not self.is_page
            and len(self.sites_at) > _CROWD_OF_SITES
        )
        return not self.large and (len(self.arcs) > CROWD or has_many_sites)

    @cached_property
    def by_id(self) -> dict[str, Arc]:
        """Both directions of a link give its one line."""
        lines = {arc.id: arc for arc in self.arcs}
        return lines | {back.id: lines[link] for link, back in self.backs.items() if link in lines}

    @cached_property
    def numbered(self) -> "Numbered":
        nodes = {node: i for i, node in enumerate(self.names)}
        lines = {
            way: i for i, arc in enumerate(paced(self.arcs)) for way in self.directions(arc.id)
        }
        ends = [nodes[end] for arc in paced(self.arcs) for end in (arc.tail, arc.head)]
        ways = [arc.id for arc in paced(self.ways)] or list(lines)
        line_of_way = np.fromiter(map(lines.__getitem__, paced(ways)), np.intp)
        return Numbered(nodes, lines, np.array(ends, np.intp).reshape(-1, 2), ways, line_of_way)

    @cached_property
    def sites_at(self) -> dict[str, list[str]]:
        """The variables of each node that has any."""
        found: dict[str, list[str]] = {}
        for variable, site in self.sites.items():
            if site.node in self.names:
                found.setdefault(site.node, []).append(variable)
        return found

    def directions(self, line: str) -> tuple[str, ...]:
        """The variables of one line."""
        return (line, self.backs[line].id) if line in self.backs else (line,)

    def has(self, variable: str | None) -> bool:
        """Whether it is one of these arcs, or a quantity of one of these nodes."""
        site = self.sites.get(variable or "")
        return variable in self.by_id if site is None else site.node in self.names

    def ends(self, variable: str) -> tuple[str, str]:
        """A node's quantity starts and ends at that node."""
        if (site := self.sites.get(variable)) is not None:
            return site.node, site.node
        line = self.by_id[variable]
        return (line.tail, line.head) if line.id == variable else (line.head, line.tail)

    def shaded(self, side: frozenset[str], nodes: Collection[str]) -> frozenset[str]:
        """Those of `nodes` on the smaller side of a cut, or on `side` if a sentence lists that.

        `side` may hold the ids of terminals that the solver added.
        """
        inside = side.intersection(nodes)
        count = len(inside) if len(nodes) == self.size else len(side)
        return inside if self.shades_inside(count) else frozenset(nodes) - inside

    def shades_inside(self, count: int) -> bool:
        """Of a cut with so many nodes inside."""
        return bool(self.source and self.sink and count <= LISTED) or 2 * count <= self.size

    def nodes_with(self, kind: str) -> list[str]:
        return [s.node for s in self.sites.values() if s.kind == kind and s.node in self.names]

    @cached_property
    def touching(self) -> defaultdict[str, list[Arc]]:
        arcs: defaultdict[str, list[Arc]] = defaultdict(list)
        for arc in paced(self.arcs):
            arcs[arc.tail].append(arc)
            if arc.head != arc.tail:
                arcs[arc.head].append(arc)
        return arcs

    def role(self, node: str) -> str:
        return "source" if node == self.source else "sink" if node == self.sink else ""

    def caption(self, node: str) -> str:
        """The node's role, unless its name already says so, and the arcs that are left out."""
        role = "" if self.names[node].lower() == self.role(node) else self.role(node)
        more = f"+{count:,} more" if (count := self.left_out.get(node)) else ""
        return ", ".join(filter(None, (role, more)))

    def name_lines(self, node: str) -> list[str]:
        """A site is wide anyway, so its name stays on one line for longer."""
        return name_lines(self.names[node], 18 if node in self.sites_at else 9)

    def node_size(self, node: str, measure: Measure = rough_width) -> Point:
        """With its quantities, which stand under its name."""
        lines, caption = self.name_lines(node), self.caption(node)
        width = max(measure(caption) * 0.75, *map(measure, lines)) + 18
        height = 15.0 * len(lines) + (23 if caption else 12)
        if not (sites := self.sites_at.get(node)):
            return max(34.0, width), max(34.0, height)
        for _, kind, (lower, upper, cost) in map(self.sites.__getitem__, sites):
            text = label_text(lower if upper == math.inf else upper, upper, cost)
            width = max(width, 0.85 * measure(f"{kind} {text}") + 18)
        return width, height + self.sites_height(node)

    def sites_height(self, node: str) -> float:
        count = len(self.sites_at.get(node, ()))
        return count and _LAST_SITE_ROW + SITE_ROW * (count - 1)

    def links(self) -> list[tuple[int, int]]:
        """Each ordered pair of distinct nodes that an arc joins, by place in `names`."""
        index = {node: i for i, node in enumerate(self.names)}
        pairs = (
            (index[arc.tail], index[arc.head]) for arc in paced(self.arcs) if arc.tail != arc.head
        )
        return list(dict.fromkeys(pairs))


def label_text(flow: Limit, upper: Limit, cost: Number) -> str:
    """About what a label of the plan says, to leave room for."""
    return f"{compact(flow)} / {compact(upper)}" + f" at {compact(cost)}" * bool(cost)


def name_lines(name: str, least_width: int = 9) -> list[str]:
    """A long name goes on two or three lines, which keeps columns close together."""
    if len(name) <= least_width and name.isprintable():
        return [name.strip()]
    longest = max(map(len, name.split()), default=0)
    width = min(18, max(least_width, longest, len(name) // 2))
    return textwrap.wrap(name, width, max_lines=3, placeholder="…") or [""]
