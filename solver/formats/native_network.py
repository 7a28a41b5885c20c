"""The keys of a network in the project's JSON."""

import math
from typing import Any

from solver.errors import InputError
from solver.formats.fields import Fields
from solver.formats.limits import MAX_ARCS, MAX_NODES, check_count
from solver.formats.spelling import lookalike_notes
from solver.formats.terminals import Draft
from solver.formats.wording import listed
from solver.model.common import ANY, BaseProblem
from solver.model.network import Arc, LinearRule, Network, Node
from solver.model.numbers import MAX_DIGITS

KEYS = frozenset({"source", "sink", "arcs", "value", "nodes", "rules", "decimals"})
_RANGE_KEYS = frozenset({"lower", "upper"})
_ARC_KEYS = _RANGE_KEYS | {"id", "from", "to"}
_RULE_KEYS = _RANGE_KEYS | {"id", "type", "terms"}
_NODE_KEYS = frozenset({"id", "label", "x", "y"})


def given(**members: object) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value is not None}


def to_data(network: Network) -> dict[str, Any]:
    lower, upper = network.value
    return {
        "source": network.source,
        "sink": network.sink,
        "decimals": network.decimals,
        "value": None if network.value == ANY else {"lower": lower, "upper": _or_null(upper)},
        "nodes": [given(**node._asdict()) for node in _stated_nodes(network)],
        "arcs": [
            {"id": name, "from": tail, "to": head, "lower": lower, "upper": _or_null(upper)}
            for name, tail, head, lower, upper in network.arcs
        ],
        "rules": [
            given(id=r.id, type="linear", terms=dict(r.terms), lower=r.lower, upper=r.upper)
            for r in network.rules
        ],
    }


def _or_null(upper: object) -> object:
    return None if type(upper) is float else upper


def _stated_nodes(network: Network) -> tuple[Node, ...]:
    """None, if the arcs say all there is to say about them."""
    ends = dict.fromkeys(end for arc in network.arcs for end in (arc.tail, arc.head))
    return () if network.nodes == tuple(map(Node, ends)) else network.nodes


def read(top: Fields, common: BaseProblem) -> Draft:
    check_count(len(top.items("arcs", required=True)), MAX_ARCS, "arcs")
    check_count(len(top.items("nodes")), MAX_NODES, "nodes")
    value = top.child("value")
    value.expect(_RANGE_KEYS)
    draft = Draft(
        arcs=[_arc(fields) for fields in top.children("arcs")],
        nodes=[_node(fields) for fields in top.children("nodes")],
        source=top.text("source", "") or None,
        sink=top.text("sink", "") or None,
        value=value.range(),
        rules=tuple(map(_rule, top.children("rules"))),
        decimals=_decimals(top),
        common=common,
    )
    draft.notes += [*top.notes(), *_unlisted(draft)]
    return draft


def _arc(fields: Fields) -> Arc:
    fields.expect(_ARC_KEYS)
    return Arc(fields.text("id", ""), fields.text("from"), fields.text("to"), *fields.range())


def _node(fields: Fields) -> Node:
    fields.expect(_NODE_KEYS)
    label = fields.text("label", "") if fields.has("label") else None
    return Node(fields.text("id"), label, _coordinate(fields, "x"), _coordinate(fields, "y"))


def _coordinate(fields: Fields, key: str) -> float | None:
    if not fields.has(key):
        return None
    value = float(str(fields.number(key)))
    if not math.isfinite(value):
        fields.refuse(key, "a coordinate")
    return value


def _rule(fields: Fields) -> LinearRule:
    fields.expect(_RULE_KEYS)
    if fields.text("type") != "linear":
        fields.refuse("type", '"linear"')
    if not fields.has("terms"):
        fields.refuse("terms", "an object")
    terms = fields.child("terms")
    lower, upper = (fields.number(s) if fields.has(s) else None for s in ("lower", "upper"))
    return LinearRule(fields.text("id"), {v: terms.whole(v) for v in terms.names()}, lower, upper)


def _decimals(top: Fields) -> int:
    decimals = top.whole("decimals", 0)
    if not 0 <= decimals <= MAX_DIGITS:
        raise InputError(f"decimals must be from 0 to {MAX_DIGITS:,}")
    return decimals


def _unlisted(draft: Draft) -> list[str]:
    """A node missing from a list of nodes may be a misspelling."""
    added = [node.id for node in draft.all_nodes()[len(draft.nodes) :]]
    if not draft.nodes:
        return lookalike_notes(added)
    return [f'Arcs name nodes that are not under "nodes": {listed(added)}.'] if added else []
