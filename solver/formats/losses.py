"""What a network loses in a format other than the project's own."""

import math
import re
from enum import Flag, auto

from solver.errors import InputError
from solver.formats.terminals import ends_of, named
from solver.model.common import ANY
from solver.network.flat import all_arcs, all_nodes
from solver.network.model import Network
from solver.text import joined

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Feature(Flag):
    ARC_IDS = auto()
    TITLE = auto()
    LABELS = auto()
    POSITIONS = auto()
    LONE_NODES = auto()
    VALUE = auto()
    COSTS = auto()
    BUDGET = auto()


def lost(network: Network, format_name: str, holds: Feature) -> list[str]:
    """Warnings for what `network` has and the format lacks. None of them holds rules."""
    nodes, linked = all_nodes(network), ends_of(all_arcs(network))
    costs = [arc.cost for arc in network.arcs] + [s.quantity.cost for s in network.sites.values()]
    present = [
        (Feature.VALUE, network.value != ANY, "the bounds on the flow value"),
        (Feature.COSTS, any(costs), "the costs"),
        (Feature.BUDGET, network.budget != math.inf, "the budget"),
        (None, bool(network.rules), "the rules"),
        (None, bool(network.decisions), "the decisions"),
        (None, bool(network.decimals), "the number of decimal places"),
        (None, any(network.units), "the units"),
        (Feature.ARC_IDS, Feature.ARC_IDS not in holds and _has_ids(network), "the arcs' ids"),
        (Feature.LONE_NODES, len(linked) < len(nodes), "nodes without arcs"),
        (Feature.LABELS, any(node.name != node.id for node in nodes), "the nodes' labels"),
        (Feature.POSITIONS, any(node.x is not None for node in nodes), "the nodes' positions"),
        (Feature.TITLE, bool(network.title), "the title"),
    ]
    parts = [text for feature, has, text in present if has and not (feature and feature in holds)]
    warnings = [f"{format_name} cannot hold {joined(parts, word='or')}."] if parts else []
    if network.retracted:
        warnings.append(f"{format_name} cannot mark a premise as retracted, so those are left out.")
    return warnings


def _has_ids(network: Network) -> bool:
    """Other than those that a reader would give."""
    defaults = named([arc._replace(id="") for arc in network.arcs])
    return any(arc.id != default.id for arc, default in zip(network.arcs, defaults, strict=True))


def xml_text(text: str) -> str:
    if _NOT_XML.search(text):
        raise InputError(f"{text[:60]!r} has a control character, which this format cannot hold")
    return text
