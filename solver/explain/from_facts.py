"""Explanations and derivation trees, read off facts. Serves live sessions and replays alike."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from solver.bounds import is_upper, opposite, variable_of
from solver.constraints import rule_sum
from solver.encoding.base import Encoding
from solver.encoding.words import cut_side, in_order, premise_ids
from solver.engine.facts import NO_BOUND, Fact, Reason
from solver.explanation import CONFLICT, Explanation, Proof, Step


def explain_bound(
    encoding: Encoding, bound: int, limit: int, fact: Fact | None, minimal: bool = False
) -> Explanation:
    """Why `limit` holds on `bound`: by `fact`, which may prove more, or by the background."""
    reason = fact.reason if fact else None
    used = fact.uses() if fact and reason else [fact] if fact else []
    # The flow value's cut is always given by its source side.
    outward = is_upper(bound) if encoding.is_value(bound) else None
    return Explanation(
        claim=encoding.bound_id(bound),
        value=encoding.number(bound, limit),
        premises=premise_ids(used),
        minimal=minimal or not used,
        _proof=lambda: _proof(encoding, reason, used, outward),
        _wording=lambda: encoding.words.bound(bound, limit, fact),
        _proves=encoding.finite(bound, fact.limit) if fact and fact.limit < limit else None,
    )


def explain_conflict(encoding: Encoding, reason: Reason, minimal: bool = False) -> Explanation:
    short = _shortfall(encoding, reason)
    about_cost = any(variable_of(fact.bound) == encoding.cost for fact in reason.used)
    scale = encoding.scale_of(encoding.cost or 0) if about_cost else encoding.scale
    return Explanation(
        claim=CONFLICT,
        value=None if short is None else scale.number(short),
        premises=premise_ids(reason.used),
        minimal=minimal,
        _proof=lambda: _proof(encoding, reason, reason.used, None),
        _wording=lambda: encoding.words.conflict(reason),
    )


def _shortfall(encoding: Encoding, reason: Reason) -> int | None:
    limits = {fact.bound: fact.limit for fact in reason.used}
    if reason.rule.kind == "crossed" and limits:
        if len(set(map(variable_of, limits))) > 1:  # both directions of a link, which is no sum
            return None
        bound = next(iter(limits))
        return -limits[bound] - limits.get(opposite(bound), encoding.base[opposite(bound)])
    if reason.rule.kind == rule_sum.KIND:  # its rules may count in any units
        return None
    if reason.row and (reason.cut or reason.prices):
        return -sum(w * limits.get(b, encoding.base[b]) for b, w in reason.row.terms().items())
    return None


def _proof(
    encoding: Encoding, reason: Reason | None, used: Sequence[Fact], outward: bool | None
) -> Proof | None:
    """The sum, if it is over premises alone. With `outward`, a cut is given by that side."""
    if reason is None or any(fact.reason for fact in used):
        return None
    if reason.prices:
        return encoding.price_proof(reason)
    if reason.cut is None:
        return None
    net = encoding.net(reason.rule.network)
    return encoding.cut_proof(net, cut_side(reason.cut, len(net.nodes), outward)[0])


def derive_bound(encoding: Encoding, bound: int, fact: Fact | None) -> Step:
    if fact:
        return _step(encoding, fact)
    text = encoding.words.clause(bound, encoding.base[bound])
    return Step(text, "always true", encoding.bound_id(bound), None, False, list)


def derive_conflict(encoding: Encoding, reason: Reason) -> Step:
    children = partial(_Steps, encoding, reason.used)
    return Step("Conflict", encoding.words.how(reason), None, None, bool(reason.used), children)


class _Steps(Sequence[Step]):
    """Each is put in words when it is read, since a cut can have many thousands."""

    def __init__(self, encoding: Encoding, facts: Sequence[Fact]) -> None:
        self._encoding, self._facts = encoding, in_order(facts)

    def __len__(self) -> int:
        return len(self._facts)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [_step(self._encoding, fact) for fact in self._facts[place]]
        return _step(self._encoding, self._facts[place])


def _step(encoding: Encoding, fact: Fact) -> Step:
    used = fact.uses()
    bound = None if fact.bound == NO_BOUND else encoding.bound_id(fact.bound)
    if fact.reason:
        how = encoding.words.how(fact.reason)
    else:
        how = {"stated": "stated", "implied": "a link runs one way at a time"}.get(
            fact.origin, "decided"
        )
    children = partial(_Steps, encoding, used)
    return Step(encoding.words.fact(fact), how, bound, fact.premise, bool(used), children)
