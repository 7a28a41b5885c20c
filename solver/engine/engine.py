"""The store of bounds: posting, deducing, propagating and withdrawing."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import Protocol

from solver import collector
from solver.engine import dependents
from solver.engine.facts import CROSSED, NO_BOUND, Fact, Failure, Reason, Region, Row, Rule
from solver.errors import Poll, never
from solver.pacing import give_way, paced

EVERYTHING = -1
"""Stands among the changed bounds when a constraint must look at all of its variables."""
_MOST_FREED_AT_ONCE = 10_000


class Propagator(Protocol):
    """What the engine needs of a constraint. `Constraint` explains each member."""

    priority: int
    idempotent: bool
    remembers: bool
    pending: list[int]

    def variables(self) -> Iterable[int]: ...

    def propagate(self, engine: "Engine", changed: list[int]) -> None: ...


class Listener(Protocol):
    """Hears of every fact that comes or goes, in order."""

    def added(self, fact: Fact) -> None: ...

    def dropped(self, fact: Fact) -> None: ...


class Engine:
    def __init__(self, base: Sequence[int], *, explains: bool = True, poll: Poll = never) -> None:
        self.base = base  # the background's limits, which need no fact
        self.limit = list(base)
        self.top: list[Fact | None] = [None] * len(base)  # the fact behind each limit
        self.posted: list[tuple[Fact, ...]] = [()] * len(base)  # also those that are hidden
        self.derived: list[Fact | None] = [None] * len(base)  # top of a stack, via `Fact.below`
        self.trail: list[Fact] = []  # in order of time; may hold dead facts
        self.changed: set[int] = set()  # bounds touched since a reader cleared it
        self.conflict: Reason | None = None
        self.explains = explains  # if not, reasons are empty and only `undo_to` can go back
        self.poll = poll
        self.listener: Listener | None = None
        self.clock = 0
        self.rounds = 0  # calls of `propagate`
        self._watchers: list[list[Propagator]] = [[] for _ in range(len(base) // 2)]
        self._queues: tuple[deque[Propagator], ...] = (deque(), deque(), deque())
        self._maybe_crossed: set[int] = set()
        self._linked = 0  # how much of the trail `dependents.link` has seen
        self._dead = 0
        self.defers = False  # if so, `withdraw` leaves the deductions to the next `propagate`
        self._owed: dict[Fact, None] = {}

    @collector.unless_exiting
    def __del__(self) -> None:
        stores = self._watchers, self.top, self.derived, self.posted
        if len(self.trail) > _MOST_FREED_AT_ONCE:
            collector.discard(dependents.dismantle(self.trail, *stores))
        elif self._linked:
            dependents.unlink(self.trail)

    # Constraints

    def add(self, constraint: Propagator) -> None:
        watchers = self._watchers
        for variable in constraint.variables():
            watchers[variable].append(constraint)
        self.wake(constraint)

    def remove(self, constraint: Propagator) -> None:
        """Stop waking `constraint`. What it has deduced stays until that is withdrawn."""
        for variable in constraint.variables():
            self._watchers[variable].remove(constraint)
        if constraint.pending:
            self._queues[constraint.priority].remove(constraint)
            constraint.pending = []

    def wake(self, constraint: Propagator) -> None:
        if not constraint.pending:
            self._queues[constraint.priority].append(constraint)
        constraint.pending.append(EVERYTHING)

    def _notify(self, bound: int) -> None:
        self.changed.add(bound)
        for constraint in self._watchers[bound >> 1]:
            if not constraint.pending:
                self._queues[constraint.priority].append(constraint)
            constraint.pending.append(bound)

    # Adding facts

    def post(self, bound: int, limit: int, premise: str | None) -> Fact:
        """State a limit, even one that is weaker than the present or that crosses its opposite."""
        self.clock += 1
        fact = Fact(bound, limit, None, premise, self.clock)
        self.trail.append(fact)
        if bound != NO_BOUND:
            self.posted[bound] += (fact,)
            if limit < self.limit[bound]:
                self.top[bound], self.limit[bound] = fact, limit
            else:
                self._refresh(bound)
            self._notify(bound)
            if limit < -self.limit[bound ^ 1]:
                self._maybe_crossed.add(bound)
        if self.listener:
            self.listener.added(fact)
        return fact

    def because(
        self,
        rule: Rule,
        bounds: Iterable[int],
        premise: Fact | None = None,
        row: Row | None = None,
        cut: Region | None = None,
    ) -> Reason:
        """A reason that uses `bounds` as they stand, and the premise of a user's rule."""
        if not self.explains:
            return Reason(rule, (), row)
        used = tuple(filter(None, map(self.top.__getitem__, bounds)))
        return Reason(rule, (premise, *used) if premise else used, row, cut)

    def deduce(self, bound: int, limit: int, reason: Reason) -> None:
        """Tighten `bound` to `limit`, if that is tighter."""
        if limit >= self.limit[bound]:
            return
        self.clock += 1
        fact = Fact(bound, limit, reason, None, self.clock)
        if limit < -self.limit[bound ^ 1]:
            raise Failure(Reason(CROSSED, tuple(filter(None, (fact, self.top[bound ^ 1])))))
        fact.below = self.derived[bound]
        self.derived[bound] = self.top[bound] = fact
        self.limit[bound] = limit
        self.trail.append(fact)
        self._notify(bound)
        if self.listener:
            self.listener.added(fact)

    # Propagation

    def propagate(self) -> Reason | None:
        """Run to the fixpoint, or to a conflict, which is returned.

        After a conflict or an interruption the queue keeps its work for the next call.
        """
        self.rounds += 1
        if owed := self._owed:
            self._owed = {}
            self._withdraw(owed)
        self.conflict = self._crossed()
        if self.conflict is None:
            try:
                self._drain()
            except Failure as failure:
                self.conflict = failure.reason
        return self.conflict

    def _crossed(self) -> Reason | None:
        if not self._maybe_crossed:
            return None
        limit = self.limit
        self._maybe_crossed = {b for b in self._maybe_crossed if limit[b] < -limit[b ^ 1]}
        if not self._maybe_crossed:
            return None
        bound = min(self._maybe_crossed)
        return self.because(CROSSED, (bound & ~1, bound | 1))

    def _drain(self) -> None:
        first, normal, last = self._queues
        runs = 0
        while queue := first or normal or last:
            runs += 1
            if not runs & 255:
                self.poll()
            # It stays at the head while it runs, so that an exception leaves it queued.
            constraint = queue[0]
            changed = constraint.pending
            known = len(changed)
            constraint.propagate(self, changed[:])
            queue.popleft()
            if constraint.idempotent or len(changed) == known:
                changed.clear()
            else:
                del changed[:known]
                queue.append(constraint)

    # Taking facts back

    def posted_top(self, bound: int) -> Fact | None:
        """The tightest premise or decision on `bound`, if it is tighter than the background."""
        best, limit = None, self.base[bound]
        for fact in self.posted[bound]:
            if fact.limit < limit:
                best, limit = fact, fact.limit
        return best

    def outside(self, bound: int, network: str) -> Fact | None:
        """The tightest fact on `bound` that does not follow from that network's other bounds."""
        fact = self.derived[bound]
        while fact and (not fact.alive or (fact.reason and fact.reason.rule.network == network)):
            fact = fact.below
        posted = self.posted_top(bound) if self.posted[bound] else None
        return fact if fact and (posted is None or fact.limit < posted.limit) else posted

    def resting_on(self, facts: Iterable[Fact]) -> list[Fact]:
        """`facts` and the deductions that rest on them."""
        self._link()
        return dependents.resting_on(facts)[0]

    def _link(self) -> None:
        dependents.link(paced(self.trail[self._linked :]))
        self._linked = len(self.trail)

    def withdraw(self, facts: Iterable[Fact]) -> None:
        """Drop `facts` and exactly the deductions that rest on them, wherever they stand."""
        if not self.defers:
            self._withdraw(facts)
            return
        for fact in facts:
            self._owed[fact] = None
            if fact.reason is None and (bound := fact.bound) != NO_BOUND:
                self.posted[bound] = tuple(f for f in self.posted[bound] if f is not fact)

    def _withdraw(self, facts: Iterable[Fact]) -> None:
        self._link()
        dropped, spared = dependents.resting_on(fact for fact in facts if fact.alive)
        dependents.part_from_the_dead(paced(spared))
        for fact in paced(dropped):
            self._drop(fact)
            if fact.bound != NO_BOUND:
                self._notify(fact.bound)
        self._dead += len(dropped)
        if 2 * self._dead > len(self.trail):
            self._forget_the_dead()

    def _forget_the_dead(self) -> None:
        old = self.trail[:]  # a caller may be going through the list itself
        self.trail = [fact for fact in paced(old) if fact.alive]
        for fact in paced(self.trail):
            while fact.below and not fact.below.alive:
                fact.below = fact.below.below
        self._linked, self._dead = len(self.trail), 0
        if len(old) > _MOST_FREED_AT_ONCE:  # or the links would keep them, to go all at once
            self._linked = 0
            for _ in dependents.dismantle(old):
                give_way()

    def undo_to(self, time: int) -> None:
        """Drop every fact later than `time`, when the engine stood at a fixpoint."""
        trail = self.trail
        while trail and trail[-1].time > time:
            fact = trail.pop()
            if not fact.alive:
                continue
            self._drop(fact)
            self.changed.add(fact.bound)
            for constraint in self._watchers[fact.bound >> 1]:
                if constraint.remembers:
                    if not constraint.pending:
                        self._queues[constraint.priority].append(constraint)
                    constraint.pending.append(fact.bound)
        self._linked = min(self._linked, len(trail))

    def _drop(self, fact: Fact) -> None:
        fact.alive = False
        fact.users = None
        if fact.reason and (fellows := fact.reason.conclusions):
            while fellows and not fellows[-1].alive:  # or dead facts would stay in a circle
                fellows.pop()
        bound = fact.bound
        if bound != NO_BOUND:
            if fact.reason is None:
                self.posted[bound] = tuple(f for f in self.posted[bound] if f is not fact)
            self._refresh(bound)
        if self.listener:
            self.listener.dropped(fact)

    def _refresh(self, bound: int) -> None:
        """Uncover the tightest live fact. A posted one wins a tie: it explains itself."""
        derived = self.derived[bound]
        while derived and not derived.alive:
            derived = derived.below
        self.derived[bound] = derived
        top = self.posted_top(bound) if self.posted[bound] else None
        if derived and (top is None or derived.limit < top.limit):
            top = derived
        self.top[bound] = top
        self.limit[bound] = top.limit if top else self.base[bound]
