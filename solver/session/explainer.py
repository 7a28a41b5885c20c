"""The explanations of a propagated model that take no search. One serves until the next edit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from solver.bounds import is_upper, lower, negation, opposite, upper, variable_of
from solver.constraints import two_way
from solver.encoding.words import premise_ids
from solver.engine.facts import CROSSED, Fact, Reason, Rule
from solver.explain import from_facts
from solver.explain.cuts import Supposed, minimal_reasons, plain_conflict, worst_conflict
from solver.explain.from_facts import explain_bound, explain_conflict
from solver.explain.prices import Costs
from solver.explanation import CycleProof, Explanation, Step
from solver.flow.extreme import Extreme
from solver.flow.ranges import stretch
from solver.model.numbers import EXACT, Number
from solver.pacing import cached_property
from solver.session.model import Model
from solver.unlimited import INF


class Explainer:
    def __init__(self, model: Model) -> None:
        self.model, self.engine, self.encoding = model, model.engine, model.encoding

    @property
    def _costs(self) -> Costs | None:
        costs = self.model.costs
        return Costs(self.model.plain[0], self.encoding, costs.cost) if costs else None

    def _is_least_cost(self, bound: int) -> bool:
        return self.model.costs is not None and bound == lower(self.model.costs.cost)

    # What the solver used, which may be more than it needed

    @cached_property
    def conflict_reason(self) -> Reason:
        """One sum over premises where there is one, since that is what people can read."""
        if self.model.contradiction:  # first, since no change of a bound mends it
            return self.model.contradiction.reason
        reason = next(filter(None, map(plain_conflict, self.model.plain)), None)
        reason = reason or (self._costs and self._costs.over_budget()) or self.engine.conflict
        assert reason
        return reason

    @cached_property
    def conflict(self) -> Explanation:
        return explain_conflict(self.encoding, self.conflict_reason)

    @cached_property
    def worst_conflict(self) -> Explanation | None:
        """Of the sums that one network gives, the one that fails by the most."""
        reason = next(filter(None, map(worst_conflict, self.model.plain)), None)
        return explain_conflict(self.encoding, reason) if reason else None

    def bound(self, bound: int) -> Explanation:
        why = explain_bound(self.encoding, bound, self.engine.limit[bound], self._fact(bound))
        if not (self._is_least_cost(bound) and self.engine.limit[bound] is INF):
            return why
        assert self.model.costs
        cheapest = self.model.costs.priced.cheapest()
        assert cheapest
        edges, encoding = cheapest.earning_cycle(), self.encoding
        proof = CycleProof([encoding.variables[variable_of(edge)] for edge in edges])
        if not self.model.is_plain:  # the cycle may break a rule
            return why
        return replace(
            why, _proof=lambda: proof, _wording=lambda: encoding.words.earning_cycle(edges)
        )

    def derive_conflict(self) -> Step:
        return from_facts.derive_conflict(self.encoding, self.conflict_reason)

    def derive_bound(self, bound: int) -> Step:
        fact = self._fact(bound) if self.encoding.is_value(bound) else self.engine.top[bound]
        return from_facts.derive_bound(self.encoding, bound, fact)

    def _fact(self, bound: int) -> Fact | None:
        """The fact behind a bound; for an exact one, a new fact from the present cut."""
        model, fact = self.model, self.engine.top[bound]
        if fact is None or fact.reason is None or not model.is_plain:
            return fact
        constraint, cut = model.flow_constraints[0], None
        if self.encoding.is_value(bound):
            extreme = constraint.flows.extreme(most=is_upper(bound))
            if isinstance(extreme, Extreme) and extreme.bounded and extreme.sent == fact.limit:
                cut = constraint.flows.value_cut(most=is_upper(bound))
        elif bound in model.exactness.known and bound not in constraint.net.shut_by:
            flow = constraint.flows.support()[0]
            if flow.signed(bound) <= fact.limit:  # a budget may be what limits it
                cut = stretch(flow, bound, fact.limit + 1, self.engine.poll)
            cut = cut if flow.signed(bound) == fact.limit else None
        return Fact(bound, fact.limit, constraint.reason("cut", cut), None, 0) if cut else fact

    def sum_of_rules(self, bound: int | None = None, limit: int = 0) -> Explanation | None:
        """One sum with rules in it, for the conflict or for a limit on a bound. It is slow."""
        sums = self.model.rule_sum(premises_only=True)
        supposed = None if bound is None else Fact(*negation(bound, limit), None, None, 0)
        reason = sums.failing(supposed) if sums else None
        if reason is None or bound is None:
            return explain_conflict(self.encoding, reason) if reason else None
        if supposed not in reason.used:
            return None
        return explain_bound(self.encoding, bound, limit, self._conclusion(bound, reason))

    # What one net gives alone, with nothing to spare

    def _is_proven(self, reason: Reason, supposed: Supposed | None = None) -> bool:
        """Whether a reason that is minimal within its net is minimal outright.

        A roster's background goes further than its nets. So does a link between split nodes: a
        flow may meet a throughput's minimum, or earn, by going there and back.
        """
        if not self.encoding.flows_decide:
            return False
        looped, model = self.encoding.nets[0].looped, self.model
        if not looped:
            return True
        facts = (f for p in premise_ids(reason.used) for f in model.ledger.facts(p))
        bounds = {f.bound for f in facts if f.limit < 0} | {supposed and supposed.bound}
        return bounds.isdisjoint(map(lower, looped)) and not (
            reason.prices and model.round_trips_earn
        )

    def conflict_reasons(self) -> Iterator[Explanation]:
        if self.model.contradiction:
            yield self.conflict
        for reason in self._conflicts(None):
            yield explain_conflict(self.encoding, reason, self._is_proven(reason))

    def bound_reasons(self, bound: int) -> Iterator[Explanation]:
        limit, top = self.engine.limit[bound], self.engine.top[bound]
        if top is None or (variable_of(bound) == self.encoding.cost and top.reason is None):
            why = self.bound(bound)
            yield replace(why, minimal=why.minimal or self.model.is_plain)
            return
        supposed = Supposed(*negation(bound, limit))
        for reason in self._conflicts(supposed):
            fact = self._conclusion(bound, reason)
            yield explain_bound(
                self.encoding, bound, limit, fact, self._is_proven(reason, supposed)
            )

    def why_not(self, variable: int, number: Number) -> Explanation | None:
        """The conflict that this value would cause; None if none is known."""
        encoding, engine = self.encoding, self.engine
        units = Decimal(number).scaleb(encoding.scale_of(variable).places, EXACT)
        at_least = Supposed(lower(variable), -math.ceil(units))
        for supposed in (at_least, Supposed(upper(variable), math.floor(units))):
            fact, against = Fact(*supposed, None, None, 0), opposite(supposed.bound)
            for reason in self._conflicts(supposed):
                used = (fact, *(f for f in reason.used if f.bound != fact.bound))
                whole = Reason(reason.rule, used, reason.row, reason.cut, reason.prices)
                return explain_conflict(encoding, whole, self._is_proven(reason, supposed))
            if supposed.limit < -engine.limit[against]:
                used = tuple(filter(None, (fact, engine.top[against])))
                return explain_conflict(encoding, Reason(CROSSED, used))
        return None

    def _conflicts(self, supposed: Supposed | None) -> Iterator[Reason]:
        for plain in self.model.plain:
            if supposed is None or supposed.bound in plain.net.bounds:
                yield from minimal_reasons(plain, supposed)
        if (costs := self._costs) is None:
            return
        if supposed and supposed.bound == upper(costs.cost):
            yield from costs.minimal_reasons(supposed.limit)
        elif costs.budget and (supposed is None or supposed.bound in costs.plain.net.bounds):
            yield from costs.minimal_reasons(costs.budget.limit, supposed)

    def _conclusion(self, bound: int, reason: Reason) -> Fact:
        """What a conflict with the bound's negation proves about the bound."""
        weights = reason.row.terms() if reason.row else {}
        if opposite(bound) not in weights:
            if len(reason.used) == 1 and reason.used[0].bound == bound:
                return reason.used[0]
            # It fails as soon as the other direction of a link is shut, whatever the amount.
            return Fact(bound, 0, Reason(Rule(two_way.KIND), reason.used), None, 0)
        limits, base = {fact.bound: fact.limit for fact in reason.used}, self.engine.base
        own = weights.pop(opposite(bound))
        total = sum(weight * limits.get(b, base[b]) for b, weight in weights.items())
        limit = (total - (reason.row.least if reason.row else 0)) // own
        is_direction = any(bound in net.shut_by for net in self.encoding.nets)
        return Fact(bound, max(limit, 0) if is_direction else limit, reason, None, 0)
