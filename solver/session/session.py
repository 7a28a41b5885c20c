"""An open problem: its opening and its edits. Every call leaves it propagated."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, cast

from solver import collector
from solver.bounds import both, bound_of, is_upper, upper, variable_of
from solver.errors import InputError, Poll, located, never
from solver.model.common import (
    BaseProblem,
    Decision,
    checked_bound,
    checked_cost,
    checked_signed,
)
from solver.model.linear import LinearRule
from solver.model.names import is_bound, priced_variable, split_bound, unit_cost_id
from solver.model.numbers import Limit, Number, places
from solver.pacing import once
from solver.problems import Problem, encode
from solver.session.explainer import Explainer
from solver.session.grain import Grain
from solver.session.model import Model
from solver.session.planner import Planner
from solver.session.reading import Reading
from solver.session.tracker import Tracker
from solver.state import Changes

EXACT_PASSES = 20
"""With rules, exact ranges and rules feed each other, and could do so a unit at a time."""


class Session(Reading):
    _later: Callable[[], Problem] | None

    def __init__(
        self,
        problem: Problem,
        *,
        exact: bool = False,
        poll: Poll = never,
        model: str = "flow",
        explains: bool = True,
    ) -> None:
        """`poll` watches over the opening only; `polled` gives a session that keeps it."""
        self._exact, self._model, self._explains = exact, model, explains
        self._batches, self._is_deferring = 0, False
        self._last_decision = max((decision.number for decision in problem.decisions), default=0)
        self._open(problem, poll)
        self._grain = Grain(self.encoding)
        self._tracker.take()
        self.engine.poll = never

    @classmethod
    def polled(
        cls,
        problem: Problem,
        poll: Poll,
        *,
        exact: bool = False,
        model: str = "flow",
        explains: bool = True,
    ) -> "Session":
        """A session for one job: `poll` can interrupt all its work."""
        session = cls(problem, exact=exact, poll=poll, model=model, explains=explains)
        session.engine.poll = poll
        return session

    def _open(self, problem: Problem, poll: Poll) -> None:
        with collector.paused():
            encoding = encode(problem, self._model)
            poll()
            self.model = Model(encoding, self._explains, poll)
            self.engine = self.model.engine
            self.ledger = self.model.ledger
            self.planner = Planner(self.model) if encoding.flows_decide else None
            self._settle()
        self._tracker = Tracker(self.ledger)

    @property
    def problem(self) -> Problem:
        return self.problem_later()()

    def problem_later(self) -> Callable[[], Problem]:
        """`problem` as it is now, with its slow part left for any thread and any time.

        It is the same function until the next edit.
        """
        if self._later is None:
            encoding, grain, edited = self.encoding, self._grain, self.ledger.problem_later()
            self._later = once(lambda: grain.kept(encoding, edited()))
            if self.planner is None:
                self._later()
        return self._later

    @property
    def step(self) -> Number:
        return self.encoding.scale.number(1)

    def warm_up(self) -> "Session":
        """Do now the bookkeeping that would otherwise slow the first edit."""
        self.engine.resting_on(())
        self.encoding.warm_up()
        for constraint in self.model.flow_constraints:
            constraint.flows.warm_up()
        return self

    def take_changes(self) -> Changes:
        """What differs since the last call."""
        return self._tracker.take()

    def take_edits(self) -> Changes:
        """As `take_changes`, but only what was stated. The bounds wait for that call."""
        return self._tracker.take_edits()

    # Edits

    def starts_afresh(self, numbers: Mapping[str, Limit]) -> bool:
        """Whether giving these premises or unit costs such numbers may mean opening it again."""
        encoding, freed = self.encoding, 0
        for name, number in numbers.items():
            if name in self.ledger.decisions:
                name = self.ledger.decisions[name].variable
            scale, cost = encoding.scale, encoding.cost
            if priced_variable(name) is not None:
                if number and not encoding.arc_costs:
                    return True
                scale, freed = encoding.price_scale, freed + (not number)
            elif cost is not None and name in (self.cost_id, encoding.bound_id(upper(cost))):
                scale = encoding.scale_of(cost)
            if places(number) > scale.places:
                return True
        return bool(freed) and 0 < sum(map(bool, encoding.arc_costs)) <= freed

    def keep_units(self) -> None:
        """Never count in coarser units than now, as if it had been opened with its numbers."""
        self._grain.keep(self.encoding.scale.places)

    def set_bound(self, premise: str, number: object) -> None:
        """Restate a bound, a decision, a rule's limit or a unit cost, and put it in force."""
        if premise in self.ledger.decisions:
            old = self.ledger.decisions[premise]
            value = self._checked(old.variable, number, premise)
            least, most = (None if side is None else value for side in (old.lower, old.upper))
            self.add_decision(replace(old, lower=least, upper=most))
            return
        if self.encoding.is_rule_limit(premise):
            self._reopen(self.encoding.with_rule_limit(self._edited, premise, number))
            return
        if (priced := priced_variable(premise)) is not None:
            self.set_unit_cost(priced, number)
            return
        owner, side = split_bound(premise)
        if owner not in self.encoding.index and (rule := self.encoding.linear_rule(owner)):
            limit = checked_signed(number, premise, unlimited=side == "upper")
            sides: dict[str, Any] = {side: None if isinstance(limit, float) else limit}
            self.set_rule(replace(rule, **sides))
            return
        bound = self.encoding.bound(premise)
        if owner == self.encoding.cost_id:
            limit = self._budget(bound, checked_signed(number, premise, unlimited=True), premise)
        else:
            limit = checked_bound(number, premise, unlimited=is_upper(bound))
        with self._editing(premise, 0 if owner == self.encoding.cost_id else limit):
            self.ledger.stated[bound] = self.encoding.limit(bound, limit)
            self.ledger.restated.add(variable_of(bound))
            self.ledger.retracted.discard(premise)

    def set_unit_cost(self, variable: str, number: object) -> None:
        index, cost = self.encoding.variable(variable), checked_cost(number, unit_cost_id(variable))
        if self.about(variable).kind in ("value", "cost"):
            raise InputError(f"{variable} is a total, so it has no unit cost")
        if cost == self.encoding.unit_cost(index):
            return
        with self.batch():
            try:
                if not self.encoding.arc_costs or places(cost) > self.encoding.price_scale.places:
                    self._reopen(self.encoding.with_price_places(self._edited, places(cost)))
                self.model.set_unit_cost(index, cost)
                assert self.planner
                self.planner.set_cost(index)
                self._tracker.note_cost(variable)
            finally:
                if not any(self.encoding.arc_costs) and self.encoding.is_outgrown(self._edited):
                    self._reopen(self._edited)

    def _budget(self, bound: int, limit: Limit, premise: str) -> Limit:
        """Make room for a limit on the total cost, which has its own decimal places."""
        if not is_upper(bound):
            raise InputError(f"{premise}: the total cost can be given an upper bound only")
        if places(limit) > self.encoding.scale_of(variable_of(bound)).places:
            needed = places(limit) - self.encoding.scale.places
            with located(premise):
                self._reopen(self.encoding.with_price_places(self._edited, needed))
        return limit

    def apply(self, changes: Mapping[str, Limit]) -> None:
        with self.batch():
            for premise, number in changes.items():
                self.set_bound(premise, number)

    def decide(self, target: str, number: object) -> str:
        """`target` is a bound, or a variable for "exactly"."""
        is_sided = is_bound(target) and not self.encoding.is_bare(target)
        variable, side = split_bound(target) if is_sided else (target, "")
        value = self._checked(variable, number, f"the decision on {target}")
        least, most = (None if side == other else value for other in ("upper", "lower"))
        decision = Decision(f"decision:{self._last_decision + 1}", variable, least, most)
        self.add_decision(decision)
        return decision.id

    def add_decision(self, decision: Decision) -> None:
        """Put a decision in force, in place of any that has its id."""
        variable, numbers = (
            self.encoding.variable(decision.variable),
            [decision.lower, decision.upper],
        )
        if variable == self.encoding.cost:
            self._budget(
                bound_of(variable, decision.lower is None), decision.upper or 0, decision.id
            )
            numbers = [0]
        is_new = decision.id not in self.ledger.decisions
        with self._editing(decision.id, *numbers, is_new=is_new):
            decisions = {**self.ledger.decisions, decision.id: decision}
            self.ledger.decisions = dict(sorted(decisions.items(), key=lambda d: d[1].number))
            self.ledger.retracted.discard(decision.id)
        self._last_decision = max(self._last_decision, decision.number)

    def forget(self, premise: str) -> Decision:
        """Remove a decision altogether."""
        if premise not in self.ledger.decisions:
            raise InputError(f"there is no decision {premise!r}")
        with self._editing(premise, 0, stays=False):
            self.ledger.retracted.discard(premise)
            return self.ledger.decisions.pop(premise)

    def retract(self, premise: str) -> None:
        ledger = self.ledger
        if ledger.kind(premise) != "bound" or ledger.is_stated(self.encoding.bound(premise)):
            with self._editing(premise):
                ledger.retracted.add(premise)

    def restore(self, premise: str) -> None:
        self.ledger.kind(premise)
        if premise in self.ledger.retracted:
            with self._editing(premise):
                self.ledger.retracted.remove(premise)

    def set_rule(self, rule: LinearRule) -> None:
        """Add a network's rule, or replace the one that has its id."""
        premise = rule.premise
        self.encoding.with_rule(premise, rule)  # a roster refuses, before anything has changed
        for name in rule.terms:
            if self.encoding.variable(name) == self.encoding.cost:
                raise InputError(f"rule {rule.id!r} names the total cost; give it a budget instead")
        is_new = self.encoding.linear_rule(premise) is None
        with self._editing(premise, rule.lower, rule.upper, is_new=is_new):
            self.ledger.encoding = self.encoding.with_rule(premise, rule)
            self.ledger.retracted.discard(premise)

    def remove_rule(self, rule_id: str) -> LinearRule:
        premise = LinearRule(rule_id, {}).premise
        if (removed := self.encoding.linear_rule(premise)) is None:
            raise InputError(f"there is no linear rule {rule_id!r}")
        with self._editing(premise, 0, stays=False):
            self.ledger.encoding = self.encoding.with_rule(premise, None)
            self.ledger.retracted.discard(premise)
        return removed

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Propagate once, after all the edits inside. Nothing may be read until then."""
        self._batches += 1
        try:
            yield
        finally:
            self._batches -= 1
            if not self._batches:
                self._settle()

    @contextmanager
    def deferring(self) -> Iterator[None]:
        """The edits inside are not propagated. Until `engine.propagate` has run to its end, only
        premises and names may be read. Further edits may come first."""
        engine = self.engine  # an edit may open another
        self._is_deferring = engine.defers = True
        try:
            yield
        finally:
            self._is_deferring = engine.defers = False

    @contextmanager
    def _editing(
        self, premise: str, *numbers: Limit | None, is_new: bool = False, stays: bool = True
    ) -> Iterator[None]:
        """An edit is a retraction and a post. `numbers` are what the premise will hold."""
        if not is_new:
            self.ledger.kind(premise)
        needed = max(map(places, numbers), default=0)
        with self.batch():
            if needed > self.encoding.scale.places:
                with located(premise):
                    self._rescale(needed)
            if not is_new:
                self._tracker.note(premise)
                self.ledger.take_down(premise)
            yield
            if stays:
                self.ledger.put_up(premise)
                self._tracker.note(premise)
            finest = self._grain.after(premise, needed) if numbers else None
            if finest is not None and finest < self.encoding.scale.places:
                self._rescale(finest)

    def _rescale(self, places: int) -> None:
        self._reopen(self.encoding.with_places(self.ledger.problem(), places))

    @property
    def _edited(self) -> Problem:
        """The problem half-way through an edit, in the present units."""
        problem, places = self.ledger.problem(), self.encoding.scale.places
        return cast(Problem, self.encoding.with_places(problem, places)) if places else problem

    def _reopen(self, problem: BaseProblem) -> None:
        """Start afresh, for other units or the first cost. No other edit has to."""
        self._open(cast(Problem, problem), self.engine.poll)

    def _settle(self) -> None:
        self._later = None
        self._plan = None
        self.explainer = Explainer(self.model)
        self.model.take_stock()
        if self._is_deferring:
            return
        self.engine.propagate()
        for _ in range(EXACT_PASSES if self._exact else 0):
            clock = self.engine.clock
            self.refine_some(float("inf"))
            if self.is_plain or self.engine.conflict or clock == self.engine.clock:
                break
            self.model.exactness.reset()

    # Exact ranges

    @property
    def exact(self) -> bool:
        return self._exact

    @exact.setter
    def exact(self, exact: bool) -> None:
        if exact != self._exact:
            self._exact = exact
            self.forget_exact()

    def refine(self, variable: str) -> None:
        bounds = both(self.encoding.variable(variable))
        if not self.engine.conflict:
            for bound in bounds:
                self.model.exactness.refine(bound)
            self.engine.propagate()

    def refine_some(self, seconds: float) -> bool:
        """Make more bounds exact, for about that long; True when all are."""
        if self.engine.conflict:
            return True
        deadline = time.perf_counter() + seconds
        while (more := self.model.exactness.step()) and time.perf_counter() < deadline:
            pass
        self.engine.propagate()
        return not more

    def forget_exact(self) -> None:
        with self.batch():
            self.model.exactness.forget()
