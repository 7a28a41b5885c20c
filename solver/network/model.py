"""A flow network as plain, immutable data."""

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from itertools import count
from operator import attrgetter, is_
from typing import NamedTuple

from solver.errors import InputError
from solver.model.common import (
    ANY,
    BaseProblem,
    Range,
    checked_cost,
    checked_range,
    checked_signed,
    require_unique,
)
from solver.model.linear import LinearRule
from solver.model.names import COST, VALUE, unit_cost_id
from solver.model.numbers import TOO_LARGE, Limit, Number, negated
from solver.model.units import Units
from solver.model.variables import SiteKind
from solver.network.parts import Arc, Node, Quantity
from solver.pacing import cached_property, paced

__all__ = ["Arc", "Listing", "Network", "Node", "Quantity", "Site", "fresh_id", "sites_of"]

ADDED_SOURCE = "Supply"
ADDED_SINK = "Demand"
ONLY_A_BUDGET = "the total cost can be given an upper bound only"


class Site(NamedTuple):
    """One quantity of one node."""

    node: str
    kind: SiteKind
    quantity: Quantity


class Listing(NamedTuple):
    """Where a file had its supplies and demands among the arcs, and its added nodes."""

    sites: tuple[tuple[int, str], ...] = ()
    nodes: tuple[tuple[int, Node], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Network(BaseProblem):
    """Checked when made. `nodes` is completed with the ends of the arcs.

    Supplies come out of the source, and demands go into the sink. Where there is none, the solver
    adds one of its own. A source that has a supply is only a site, as is a sink with a demand.
    """

    source: str | None = None
    sink: str | None = None
    arcs: tuple[Arc, ...] = ()
    nodes: tuple[Node, ...] = ()
    value: Range = ANY
    rules: tuple[LinearRule, ...] = ()
    decimals: int = 0
    """Flows have at least this many decimal places, even if every number given is whole."""
    budget: Limit = math.inf
    """The most that the whole flow may cost."""
    cost_decimals: int | None = field(default=None, compare=False, repr=False)
    """Makes room for a cost with this many decimal places. It changes no answer."""
    solution: Mapping[str, Number] = field(default_factory=dict, compare=False, repr=False)
    """A saved plan, by variable. It binds nothing, and may no longer fit."""
    units: Units = field(default=Units(), compare=False, repr=False)
    listing: Listing = field(default=Listing(), compare=False, repr=False)
    """Kept so that variables are listed, and the file is saved, in the order that it had."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "arcs", tuple(map(_checked_arc, paced(self.arcs))))
        object.__setattr__(self, "nodes", self._all_nodes())
        object.__setattr__(self, "value", checked_range(*self.value, VALUE))
        object.__setattr__(
            self, "budget", checked_signed(self.budget, "the budget", unlimited=True)
        )
        self._settle_terminals()
        self._check_links()
        self._check_variables()

    def regrouped(self, **changes: object) -> "Network":
        """As `replace`, without the slow checks: for this network's own parts in another form."""
        twin = object.__new__(Network)
        twin.__dict__.update({f.name: getattr(self, f.name) for f in fields(self)}, **changes)
        twin._settle_terminals()
        return twin

    @cached_property
    def sites(self) -> Mapping[str, Site]:
        """By the id of its variable."""
        return sites_of(self.nodes, self.arcs)

    @cached_property
    def node_names(self) -> Mapping[str, str]:
        return {node.id: node.name for node in paced(self.nodes)}

    @cached_property
    def terminals(self) -> tuple[str, str]:
        """The ids of the source and the sink, whether they are the user's nodes or added."""
        if self.source is not None and self.sink is not None:
            return self.source, self.sink
        known = {node.id for node in self.nodes}
        return (
            fresh_id(ADDED_SOURCE, known) if self.source is None else self.source,
            fresh_id(ADDED_SINK, known) if self.sink is None else self.sink,
        )

    @cached_property
    def backs(self) -> Mapping[str, Arc]:
        """The other direction of each two-way link, by the link's id."""
        return {arc.back_of: arc for arc in self.arcs if arc.back_of is not None}

    @cached_property
    def cost_id(self) -> str | None:
        """The variable of the total cost; None if the network has no costs."""
        name = fresh_id(COST, {a.id for a in paced(self.arcs) if a.id.startswith(COST)}, "#")
        has_costs = (
            self.budget != math.inf
            or self.cost_decimals is not None
            or any(map(attrgetter("cost"), paced(self.arcs)))
            or any(site.quantity.cost for site in self.sites.values())
            or any(decision.variable == name for decision in self.decisions)
        )
        return name if has_costs else None

    @property
    def has_supplies(self) -> bool:
        """Whether any node has a supply or a demand."""
        return any(site.kind != "through" for site in self.sites.values())

    def ranges(self) -> Iterator[tuple[str, Range]]:
        """Each variable of flow, with its stated bounds."""
        yield from ((arc.id, (arc.lower, arc.upper)) for arc in self.arcs)
        yield from ((name, site.quantity[:2]) for name, site in self.sites.items())
        yield VALUE, self.value

    def _all_nodes(self) -> tuple[Node, ...]:
        require_unique((node.id for node in paced(self.nodes)), "node id")
        known = {node.id for node in paced(self.nodes)}
        ends = dict.fromkeys(end for arc in paced(self.arcs) for end in (arc.tail, arc.head))
        return (
            *map(_checked_node, paced(self.nodes)),
            *(Node(end) for end in paced(ends) if end not in known),
        )

    def _settle_terminals(self) -> None:
        known = {node.id: node for node in paced(self.nodes)}
        if self.source is not None and self.source == self.sink and self.source in known:
            raise InputError(f"the source and the sink are the same node, {self.source!r}")
        for role, kind in (("source", "supply"), ("sink", "demand")):
            if (node := getattr(self, role)) is None:
                continue
            if node not in known:
                raise InputError(f"the {role} {node!r} is not a node of the network")
            if getattr(known[node], kind):
                object.__setattr__(self, role, None)

    def _check_links(self) -> None:
        backs = [arc for arc in paced(self.arcs) if arc.back_of is not None]
        arcs = {arc.id: arc for arc in self.arcs} if backs else {}
        require_unique((back.back_of or "" for back in backs), "other direction of the link")
        for back in backs:
            link = arcs.get(back.back_of or "")
            if not link or link.back_of or (link.head, link.tail) != (back.tail, back.head):
                raise InputError(f"{back.id!r} is not the other direction of {back.back_of!r}")
            if link.tail == link.head:
                raise InputError(f"{link.id!r} starts where it ends, so it cannot be two-way")
            check_link_costs(link.id, link.cost, back.cost)

    def _check_variables(self) -> None:
        variables = {arc.id for arc in paced(self.arcs)}
        if len(variables) < len(self.arcs):
            require_unique((arc.id for arc in self.arcs), "arc id")
        if VALUE in variables:
            raise InputError(f"an arc cannot have the id {VALUE!r}: it names the flow value")
        variables.add(VALUE)
        require_unique((rule.id for rule in self.rules), "rule id")
        require_unique((decision.id for decision in self.decisions), "decision id")
        uses = [(f"rule {rule.id!r}", name) for rule in self.rules for name in rule.terms]
        for decision in self.decisions:
            if decision.variable in variables or decision.variable != self.cost_id:
                uses.append((decision.id, decision.variable))
            elif decision.lower is not None:
                raise InputError(f"{decision.id}: {ONLY_A_BUDGET}")
        for user, name in uses:
            if name not in variables and name not in self.sites:
                raise InputError(f"{user} names {name!r}, which is not an arc")


def sites_of(nodes: Iterable[Node], arcs: Iterable[Arc]) -> dict[str, Site]:
    """An arc that has a site's usual id keeps it, and the site's gets a number."""
    sites = [Site(node.id, *each) for node in nodes if node.is_site for each in node.quantities()]
    taken = {arc.id for arc in paced(arcs) if ":" in arc.id} if sites else set()
    named = {}
    for site in sites:
        name = fresh_id(f"{site.kind}:{site.node}", taken, "#")
        taken.add(name)
        named[name] = site
    return named


def fresh_id(stem: str, taken: Container[str], joint: str = " ") -> str:
    if stem not in taken:
        return stem
    return next(name for n in count(2) if (name := f"{stem}{joint}{n}") not in taken)


def check_link_costs(link: str, there: Number, back: Number) -> None:
    if there < negated(back):
        raise InputError(
            f"the two directions of {link!r} cost less than 0 together, which a two-way link"
            " cannot; make it two arcs"
        )


def _checked_arc(arc: Arc) -> Arc:
    lower, upper = arc.lower, arc.upper
    if type(arc.cost) is not int:
        arc = arc._replace(cost=checked_cost(arc.cost, unit_cost_id(arc.id)))
    if type(lower) is int and type(upper) is int and 0 <= lower <= upper < TOO_LARGE:
        return arc
    exact = checked_range(lower, upper, arc.id)
    if exact[0] is lower and (exact[1] is upper or exact[1] == upper == ANY[1]):
        return arc
    return arc._replace(lower=exact[0], upper=exact[1])


def _checked_node(node: Node) -> Node:
    for kind, quantity in node.quantities() if node.is_site else ():
        lower, upper = checked_range(quantity.lower, quantity.upper, f"{kind}:{node.id}")
        exact = Quantity(lower, upper, checked_cost(quantity.cost, f"{kind}:{node.id}.cost"))
        if not all(map(is_, exact, quantity)):
            node = node.with_quantity(kind, exact)
    return node
