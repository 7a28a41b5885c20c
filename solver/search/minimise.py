"""The one policy for minimal explanations: by cuts where they prove it, and else by search.

The search is QuickXplain's divide and conquer, arranged so that it can stop at any time: leave out
a block of premises; if the rest still proves the claim, keep only what that proof used; if not,
halve the block. A bound is proven as the conflict that its negation causes.
"""

import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from solver.bounds import negation, variable_of
from solver.encoding.words import in_order
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Reason, roots
from solver.errors import Poll, never
from solver.explain.from_facts import explain_bound, explain_conflict
from solver.explanation import CONFLICT, Explanation
from solver.pacing import paced
from solver.problems import Problem, encode
from solver.search.run import SEARCH, Run
from solver.session import Session
from solver.session.ledger import Ledger
from solver.time_limits import TimeUp, within

TIME_LIMIT = 10.0
HUGE = 12_000
"""With more variables, even shrinking a conflict's cut can take seconds."""
MANY_PRICES = 600
"""With more variables, shrinking a sum of prices takes longer than a frame or two."""


class Minimising:
    """A claim's shortest explanation at hand, and the slow work that may still shorten it.

    With `hurry`, nothing that can take long is done before `finish`.
    """

    def __init__(self, session: Session, claim: str, hurry: bool = False) -> None:
        self.others: Iterator[Explanation] = iter(())
        """Further minimal reasons, until the session changes."""
        self._postponed = hurry and session.is_plain and _is_slow(session, claim)
        if self._postponed:
            self.at_hand = session.explain(claim)
        elif (first := next(reasons := session.reasons(claim))).minimal:
            self.at_hand, self.others = first, reasons
        else:
            self.at_hand = min(first, session.explain(claim), key=lambda why: len(why.premises))
        self._problem = None if self.at_hand.minimal else session.problem

    @property
    def done(self) -> bool:
        return self._problem is None

    def finish(self, poll: Poll = never, time_limit: float | None = None) -> Explanation:
        """The rest of the work. It no longer needs the session, so a worker may do it."""
        if self._problem is None:
            return self.at_hand
        why = self.at_hand
        if self._postponed:
            why = Session.polled(self._problem, poll).explain(why.claim, minimal=True)
        return minimised(self._problem, why, poll, time_limit)


def _is_slow(session: Session, claim: str) -> bool:
    size = len(session.variables)
    if size > MANY_PRICES and session.cost_id and session.explain(claim).cut is None:
        return True
    return size > HUGE and claim == CONFLICT


def minimal_in(session: Session, claim: str, time_limit: float | None = None) -> Explanation:
    """At the time limit, the shortest so far. Without one, only a search is limited."""
    engine, began = session.engine, time.perf_counter()
    poll, engine.poll = engine.poll, within(time_limit, engine.poll)
    try:
        minimising = Minimising(session, claim)
    except TimeUp:
        engine.poll = poll
        return session.explain(claim)
    finally:
        engine.poll = poll
    left = None if time_limit is None else max(0.0, time_limit - (time.perf_counter() - began))
    return minimising.finish(poll, left)


def minimised(
    problem: Problem,
    why: Explanation,
    poll: Poll = never,
    time_limit: float | None = None,
    model: str = "flow",
) -> Explanation:
    """`why` with as few premises as a search can show within the time limit."""
    if why.minimal:
        return why
    limited = within(TIME_LIMIT if time_limit is None else time_limit, poll)
    shrinking = _Shrinking(why.premises)
    with suppress(TimeUp):
        if why.proof is None and (
            summed := sum_of_rules(open_with(problem, why.premises, model, limited), why)
        ):
            why, shrinking = summed, _Shrinking(summed.premises)
        shrinking.run(Prover(open_with(problem, why.premises, model, limited), why))
    if len(shrinking.premises) < len(why.premises) or why.proof is None:
        session = open_with(problem, shrinking.premises, model, poll)
        why = derived_again(session, why, shrinking.premises)
    return replace(why, minimal=shrinking.proven)


def sum_of_rules(session: Session, why: Explanation) -> Explanation | None:
    """The same claim as one sum with rules in it, if there is such a sum."""
    if why.claim == CONFLICT:
        return session.explainer.sum_of_rules()
    return (
        None
        if isinstance(why.value, float)
        else session.explainer.sum_of_rules(*claimed(session, why))
    )


class Prover:
    """Tests subsets of an explanation's premises in one session, by retracting and restoring."""

    def __init__(self, session: Session, why: Explanation) -> None:
        self._session, self._in_force = session, list(why.premises)
        self.undecided = False  # the last test found neither a proof nor a solution
        self.solution: list[int] | None = None  # of the last test that found no proof
        if why.claim != CONFLICT:
            session.engine.post(*negation(*claimed(session, why)), None)

    def core(self, premises: list[str]) -> set[str | None] | None:
        """Those of `premises` that a proof uses; None if there is no proof."""
        self._keep_only(premises)
        reason, self.undecided = self._session.engine.conflict, False
        if reason is None:
            run = Run(self._session)
            self.solution = next(run.solutions(), None)
            self.undecided = self.solution is None and not run.exhausted
            reason = run.core
            run.close()
        return {fact.premise for fact in roots(reason.used)} if reason else None

    def _keep_only(self, premises: list[str]) -> None:
        session, wanted = self._session, set(premises)
        with session.batch():
            for premise in self._in_force:
                if premise not in wanted:
                    session.retract(premise)
            for premise in premises:
                session.restore(premise)
        self._in_force = premises


class _Shrinking:
    def __init__(self, premises: Sequence[str]) -> None:
        self.premises = list(premises)  # always enough for a proof
        self.proven = False

    def run(self, prover: Prover) -> None:
        kept: set[str] = set()
        size, certain = len(self.premises) // 2, True
        while untried := [premise for premise in self.premises if premise not in kept]:
            block = set(untried[-max(size, 1) :])
            core = prover.core([premise for premise in self.premises if premise not in block])
            if core is not None:
                self.premises = [premise for premise in self.premises if premise in core]
                size = 2 * len(block)
            else:
                size = len(block) // 2
                if not size:
                    kept |= block
                    certain &= not prover.undecided
        self.proven = certain


def open_with(problem: Problem, premises: Collection[str], model: str, poll: Poll) -> Session:
    """A session in which all other premises are retracted."""
    others = _premises_of(problem, model).difference(premises)
    return Session.polled(replace(problem, retracted=others), poll, model=model)


def _premises_of(problem: Problem, model: str) -> frozenset[str]:
    encoding = encode(problem, model)
    ledger = Ledger(encoding, Engine(encoding.base))
    return frozenset(paced(chain(ledger.ids("bound"), ledger.ids("decision"), ledger.ids("rule"))))


def claimed(session: Session, why: Explanation) -> tuple[int, int]:
    assert why.value is not None
    bound = session.encoding.bound(why.claim)
    return bound, session.encoding.limit(bound, why.value)


def derived_again(session: Session, why: Explanation, premises: list[str]) -> Explanation:
    """Propagation over just these premises gives the arithmetic, where there is any."""
    encoding, engine = session.encoding, session.engine
    facts = in_order(fact for premise in premises for fact in session.ledger.facts(premise))
    summed = sum_of_rules(session, why)
    if why.claim == CONFLICT:
        found = next(session.reasons(CONFLICT)) if engine.conflict else None
        if found and (found.proof or not summed):
            return found
        return summed or explain_conflict(encoding, Reason(SEARCH, facts))
    if summed and summed.proof:
        return summed
    bound, limit = claimed(session, why)
    if not engine.conflict:
        session.refine(encoding.variables[variable_of(bound)])
    if engine.conflict or engine.limit[bound] > limit:
        fact = Fact(bound, limit, Reason(SEARCH, facts), None, 0)
        return explain_bound(encoding, bound, limit, fact)
    if engine.limit[bound] == limit:
        return next(session.reasons(why.claim))
    return explain_bound(encoding, bound, limit, engine.top[bound])
