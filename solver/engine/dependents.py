"""The links from a fact to the deductions that use it.

Only a retraction needs them, so they are made then, for the facts that are new since the last
one. A search that merely backtracks never pays for them.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from solver.engine.facts import Fact, Reason

_BATCH = 250


def link(facts: Iterable[Fact]) -> None:
    for fact in facts:
        reason = fact.reason
        if reason is None or not fact.alive:
            continue
        if reason.conclusions is not None:
            reason.conclusions.append(fact)
            continue
        reason.conclusions = [fact]
        for used in reason.used:
            users = used.users
            if users is None:
                used.users = [reason]
            else:
                users.append(reason)
                if len(users) % 32 == 0:
                    _prune(used, users)


def unlink(facts: Iterable[Fact]) -> None:
    """The links close circles, which only a long pass of the garbage collector could free."""
    for fact in facts:
        fact.users = None
        if fact.reason:
            fact.reason.conclusions = None


def dismantle(trail: list[Fact], *stores: list[Any]) -> Iterator[None]:
    """Unlink and empty a trail, a little at each step.

    A fact holds those that it used. With no link left and the newest going first, none takes a
    long chain with it.
    """
    for start in range(0, len(trail), _BATCH):
        unlink(trail[start : start + _BATCH])
        yield
    for store in (*stores, trail):
        while store:
            del store[-_BATCH:]
            yield


def _prune(fact: Fact, users: list[Reason]) -> None:
    """Forget dead users whenever the list doubles, so that a long drag does not grow it."""
    if len(users) & (len(users) - 1) == 0:
        live = {r: None for r in users for f in r.conclusions or () if f.alive}
        fact.users = list(live)


def resting_on(facts: Iterable[Fact]) -> tuple[list[Fact], list[Fact]]:
    """`facts` with every live deduction that rests on one of them. All must be linked.

    Also the deductions that are spared, because their reason names only their opposite bound.
    """
    found = list(facts)
    seen = set(found)
    left: dict[Reason, Sequence[Fact]] = {}  # so that a hub's conclusions are gone through once
    for fact in found:
        opposite = fact.bound ^ 1
        for reason in fact.users or ():
            conclusions, left[reason] = left.get(reason, reason.conclusions), ()
            for conclusion in conclusions or ():
                if conclusion.bound == opposite:
                    left[reason] = (*left[reason], conclusion)
                elif conclusion.alive and conclusion not in seen:
                    seen.add(conclusion)
                    found.append(conclusion)
    return found, [f for f in chain.from_iterable(left.values()) if f.alive and f not in seen]


def part_from_the_dead(spared: Iterable[Fact]) -> None:
    """Give each a reason of its own. Through the shared one, it would keep every earlier state."""
    for fact in spared:
        shared = fact.reason
        assert shared is not None
        shared.conclusions = None
        fact.reason = Reason(shared.rule, tuple(fact.uses()), shared.row, shared.cut, shared.prices)
        link([fact])
