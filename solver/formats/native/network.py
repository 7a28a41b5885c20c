"""The keys of a network in the project's JSON."""

import math
from sys import intern
from typing import Any

from solver.errors import InputError
from solver.formats.fields import Fields
from solver.formats.limits import MAX_ARCS, MAX_NODES, check_count
from solver.formats.spelling import lookalike_notes
from solver.formats.terminals import Draft, ends_of, with_backs
from solver.model.common import ANY, BaseProblem
from solver.model.linear import LinearRule
from solver.model.notes import Caveat
from solver.model.numbers import MAX_DIGITS, Limit
from solver.model.units import Units
from solver.network.flat import flattened, lifted
from solver.network.model import Arc, Network, Node
from solver.network.parts import SITE_KINDS, Quantity, back_id
from solver.pacing import paced
from solver.text import listed

KEYS = frozenset(
    {"source", "sink", "arcs", "value", "nodes", "rules", "decimals", "cost", "solution"}
    | {"units", "warnings"}
)
_RANGE_KEYS = frozenset({"lower", "upper"})
_QUANTITY_KEYS = _RANGE_KEYS | {"cost"}
_USUAL_ARC_KEYS = _QUANTITY_KEYS | {"id", "from", "to"}
_ARC_KEYS = _USUAL_ARC_KEYS | {"back"}
_RULE_KEYS = _RANGE_KEYS | {"id", "type", "terms"}
_NODE_KEYS = frozenset({"id", "label", "x", "y", *SITE_KINDS})
_TYPED_ARCS = 5_000
"""A longer file was written by a program, so it is not searched for slips of the hand."""


def given(**members: object) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value is not None}


def version_needed(network: Network) -> int:
    is_new = (
        network.cost_id is not None
        or network.backs
        or network.solution
        or any(network.units)
        or network.warnings
        or any(node.through for node in network.nodes)
        or any(rule.places for rule in network.rules)
    )
    # A supply whose usual id is taken has no place in flat form.
    is_odd = not is_new and network.sites and lifted(flattened(network)).sites != network.sites
    return 2 if is_new or is_odd else 1


def to_data(network: Network, version: int) -> dict[str, Any]:
    if version == 1 or not network.has_supplies:
        network = flattened(network)
    lower, upper = network.value
    return {
        "source": network.source,
        "sink": network.sink,
        "decimals": network.decimals,
        "value": None if network.value == ANY else {"lower": lower, "upper": _or_null(upper)},
        "cost": given(upper=_or_null(network.budget)),
        "nodes": list(map(_node_data, paced(_stated_nodes(network)))),
        "arcs": [
            _arc_data(a, network.backs.get(a.id)) for a in paced(network.arcs) if not a.back_of
        ],
        "rules": [
            given(id=r.id, type="linear", terms=dict(r.terms), lower=r.lower, upper=r.upper)
            for r in network.rules
        ],
        "solution": dict(network.solution),
        "units": {key: word for key, word in network.units._asdict().items() if word},
        "warnings": [
            {"text": str(w), "subject": w.subject} for w in network.notes if isinstance(w, Caveat)
        ],
    }


def _node_data(node: Node) -> dict[str, Any]:
    data = given(id=node.id, label=node.label, x=node.x, y=node.y)
    return data | {kind: _quantity_data(quantity) for kind, quantity in node.quantities()}


def _arc_data(arc: Arc, back: Arc | None) -> dict[str, Any]:
    data: dict[str, Any] = {"id": arc.id, "from": arc.tail, "to": arc.head}
    data["lower"], data["upper"] = arc.lower, _or_null(arc.upper)
    if arc.cost:
        data["cost"] = arc.cost
    if back:
        data["back"] = {} if back.id == back_id(arc.id) else {"id": back.id}
        data["back"] |= _quantity_data(back.quantity)
    return data


def _quantity_data(quantity: Quantity) -> dict[str, Any]:
    lower, upper, cost = quantity
    return given(lower=lower or None, upper=_or_null(upper), cost=cost or None)


def _or_null(upper: object) -> object:
    return None if type(upper) is float else upper


def _stated_nodes(network: Network) -> tuple[Node, ...]:
    """None, if the arcs say all there is to say about them."""
    bare = tuple(map(Node, paced(ends_of(network.arcs))))
    return () if network.nodes == bare else network.nodes


def read(top: Fields, common: BaseProblem) -> Draft:
    check_count(len(top.items("arcs", required=True)), MAX_ARCS, "arcs")
    check_count(len(top.items("nodes")), MAX_NODES, "nodes")
    value, solution = top.child("value"), top.child("solution")
    value.expect(_RANGE_KEYS)
    draft = Draft(
        arcs=_arcs(top),
        budget=_budget(top.child("cost")),
        nodes=[_node(fields) for fields in top.children("nodes")],
        source=top.text("source", "") or None,
        sink=top.text("sink", "") or None,
        value=value.range(),
        rules=tuple(map(_rule, top.children("rules"))),
        decimals=_decimals(top),
        common=common,
        units=_units(top.child("units")),
        solution={name: solution.number(name) for name in solution.names()},
    )
    draft.notes += map(_warning, top.children("warnings"))
    draft.notes += [*top.notes(), *_unlisted(draft)]
    return draft


def _units(fields: Fields) -> Units:
    fields.expect(frozenset(Units._fields))
    return Units(*(" ".join(fields.text(key, "").split()) for key in Units._fields))


def _warning(fields: Fields) -> Caveat:
    fields.expect(frozenset({"text", "subject"}))
    return Caveat(fields.text("text"), fields.text("subject", ""))


def _budget(fields: Fields) -> Limit:
    fields.expect(frozenset({"upper"}))
    return fields.number("upper") if fields.has("upper") else math.inf


def _arcs(top: Fields) -> list[Arc]:
    arcs, backs = [], {}
    for index, item in enumerate(paced(top.items("arcs"))):
        if (arc := _usual_arc(item)) is None:
            fields = Fields(item, f"arcs[{index}]", top.unknown)
            arc = _arc(fields)
            if fields.has("back"):
                (back := fields.child("back")).expect(_QUANTITY_KEYS | {"id"})
                backs[index] = _quantity(back), back.text("id", "")
        arcs.append(arc)
    return with_backs(arcs, backs)


def _quantity(fields: Fields) -> Quantity:
    return Quantity(*fields.range(), fields.number("cost") if fields.has("cost") else 0)


def _usual_arc(item: Any) -> Arc | None:
    """A short cut for large files: plain names and whole numbers need no closer look."""
    if type(item) is not dict or not _USUAL_ARC_KEYS.issuperset(item):
        return None
    name, tail, head = item.get("id", ""), item.get("from"), item.get("to")
    lower, upper, cost = item.get("lower", 0), item.get("upper"), item.get("cost", 0)
    if (
        (type(name) is str and type(tail) is str and type(head) is str)
        and (tail and head and (name + tail + head).isascii())
        and (type(lower) is int and type(upper) is int and 0 <= lower <= upper < 2**64)
        and (type(cost) is int and abs(cost) < 2**64)
    ):
        return Arc(name, intern(tail), intern(head), lower, upper, cost=cost)
    return None


def _arc(fields: Fields) -> Arc:
    fields.expect(_ARC_KEYS)
    name, tail, head = fields.text("id", ""), fields.text("from"), fields.text("to")
    lower, upper, cost = _quantity(fields)
    return Arc(name, tail, head, lower, upper, cost=cost)


def _node(fields: Fields) -> Node:
    fields.expect(_NODE_KEYS)
    label = fields.text("label", "") if fields.has("label") else None
    node = Node(fields.text("id"), label, _coordinate(fields, "x"), _coordinate(fields, "y"))
    for kind in filter(fields.has, SITE_KINDS):
        (quantity := fields.child(kind)).expect(_QUANTITY_KEYS)
        node = node.with_quantity(kind, _quantity(quantity))
    return node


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
    return LinearRule(fields.text("id"), {v: terms.number(v) for v in terms.names()}, lower, upper)


def _decimals(top: Fields) -> int:
    decimals = top.whole("decimals", 0)
    if not 0 <= decimals <= MAX_DIGITS:
        raise InputError(f"decimals must be from 0 to {MAX_DIGITS:,}")
    return decimals


def _unlisted(draft: Draft) -> list[str]:
    """A node missing from a list of nodes may be a misspelling."""
    if not draft.nodes:
        return lookalike_notes(ends_of(draft.arcs)) if len(draft.arcs) <= _TYPED_ARCS else []
    added = [node.id for node in draft.all_nodes()[len(draft.nodes) :]]
    return [f'Arcs name nodes that are not under "nodes": {listed(added)}.'] if added else []
