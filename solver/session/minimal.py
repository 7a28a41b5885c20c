"""Minimal explanations for a session, and the conflict that a supposed value would cause."""

import math
from collections.abc import Iterator
from decimal import Decimal

from solver.engine.facts import CROSSED, Fact, Reason
from solver.explain.cuts import Supposed, minimal_reasons
from solver.explain.from_facts import explain_bound, explain_conflict
from solver.explanation import Explanation
from solver.model.numbers import EXACT, Number
from solver.session.reader import Reader


def reasons(session: Reader, claim: str) -> Iterator[Explanation]:
    """Distinct explanations that one net gives alone; none if it takes more than a net."""
    encoding, engine = session.encoding, session.engine
    proven = encoding.flows_decide  # a roster's background reaches beyond its nets
    if engine.conflict:
        for reason in _conflicts(session, None):
            yield explain_conflict(encoding, reason, proven)
        return
    bound = encoding.bound(claim)
    limit = engine.limit[bound]
    if engine.top[bound] is None:
        yield explain_bound(encoding, bound, limit, None)
        return
    for reason in _conflicts(session, Supposed(bound ^ 1, -limit - 1)):
        yield explain_bound(encoding, bound, limit, _conclusion(session, bound, reason), proven)


def why_not(session: Reader, variable: str, number: Number) -> Explanation | None:
    encoding, engine = session.encoding, session.engine
    if engine.conflict:
        return session.conflict
    lower = 2 * encoding.variable(variable)
    units = Decimal(number).scaleb(encoding.scale.places, EXACT)
    sides = Supposed(lower, -math.ceil(units)), Supposed(lower + 1, math.floor(units))
    for supposed in sides:
        fact = Fact(*supposed, None, None, 0)
        for reason in _conflicts(session, supposed):
            whole = Reason(reason.rule, (fact, *reason.used), reason.row, reason.cut)
            return explain_conflict(encoding, whole, encoding.flows_decide)
        if supposed.limit < -engine.limit[supposed.bound ^ 1]:
            used = filter(None, (fact, engine.top[supposed.bound ^ 1]))
            return explain_conflict(encoding, Reason(CROSSED, tuple(used)))
    return None


def _conflicts(session: Reader, supposed: Supposed | None) -> Iterator[Reason]:
    for plain in session.plain:
        if supposed is None or supposed.bound in plain.net.bounds:
            yield from minimal_reasons(plain, supposed)


def _conclusion(session: Reader, bound: int, reason: Reason) -> Fact:
    """What a conflict with the bound's negation proves about the bound."""
    if reason.row is None:
        return reason.used[0]
    limits, base = {fact.bound: fact.limit for fact in reason.used}, session.engine.base
    total = sum(limits.get(b, base[b]) for b in reason.row.bounds if b != bound ^ 1)
    return Fact(bound, total, reason, None, 0)
