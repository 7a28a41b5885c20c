"""The explanation with the fewest premises, under a time limit.

In a network that its cuts decide, that is one question to CP-SAT. Elsewhere it is a hitting set:
every explanation has a premise that any given solution breaks, so CP-SAT picks the fewest premises
that hit all the solutions met so far, and our own search says whether they suffice. If not, its
solution is one more to hit. Either way our solver confirms the premises; that no fewer will do
rests on CP-SAT.
"""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from solver.bounds import negation, signed, variable_of
from solver.engine.facts import NO_BOUND, Fact
from solver.errors import Poll, never
from solver.explain.cuts import Supposed, Supposing
from solver.explanation import CONFLICT, Explanation
from solver.problems import Problem
from solver.search.fewest import Aim, fewest_hitting, fewest_on_a_cut
from solver.search.minimise import TIME_LIMIT, Prover, claimed, derived_again, minimised, open_with
from solver.session import Session
from solver.time_limits import TimeUp, within
from solver.unlimited import INF


def smallest(
    problem: Problem,
    why: Explanation,
    poll: Poll = never,
    time_limit: float | None = None,
    model: str = "flow",
) -> Explanation:
    """Another explanation of the same claim, which has `smallest` set. It is safe in a worker."""
    seconds = TIME_LIMIT if time_limit is None else time_limit
    deadline, limited = time.perf_counter() + seconds, within(seconds, poll)
    why = minimised(problem, why, poll, seconds / 2, model)
    if not why.premises or (why.minimal and len(why.premises) == 1):
        return replace(why, smallest=why.minimal)
    search = _Search(why, deadline, limited)
    with suppress(TimeUp):
        search.run(Session.polled(problem, limited, model=model))
    if len(search.best) < len(why.premises):
        session = open_with(problem, search.best, model, poll)
        found = derived_again(session, why, search.best)
        why = replace(found, minimal=found.minimal or search.proven)
    return replace(why, minimal=why.minimal or search.proven, smallest=search.proven)


class _Search:
    def __init__(self, why: Explanation, deadline: float, poll: Poll) -> None:
        self.why, self.deadline, self.poll = why, deadline, poll
        self.best, self.proven = list(why.premises), False

    def run(self, session: Session) -> None:
        table = session.encoding
        is_by_cuts = session.is_plain and session.model.budget is INF and not table.nets[0].looped
        is_about_cost = (
            self.why.claim != CONFLICT and variable_of(claimed(session, self.why)[0]) == table.cost
        )
        if not (is_by_cuts and not is_about_cost and self._by_cuts(session)):
            self._by_hitting_sets(session)

    def _by_cuts(self, session: Session) -> bool:
        """False if the question does not fit CP-SAT."""
        supposed = (
            None if self.why.claim == CONFLICT else Supposed(*negation(*claimed(session, self.why)))
        )
        view = Supposing(session.model.plain[0], supposed, frozenset())
        if view.flows.crossed:  # two bounds that cross are a reason, but no cut
            return False
        posted = session.engine.posted[: len(view.background)]
        found = fewest_on_a_cut(
            view.flows.graph, view.background, posted, self._aim(session), self.poll
        )
        if found is None:
            return False
        premises, self.proven = found
        if premises is not None:
            everything = replace(self.why, premises=_all_premises(session))
            is_confirmed = Prover(session, everything).core(premises) is not None
            self.best, self.proven = (premises, self.proven) if is_confirmed else (self.best, False)
        return True

    def _by_hitting_sets(self, session: Session) -> None:
        premises = _all_premises(session)
        facts = {premise: session.ledger.facts(premise) for premise in premises}
        prover, sets = Prover(session, replace(self.why, premises=premises)), list[list[str]]()
        while True:
            chosen, self.proven = fewest_hitting(sets, self._aim(session), self.poll)
            if chosen is None:
                return
            is_least, self.proven = self.proven, False
            if (core := prover.core(chosen)) is not None:
                self.best, self.proven = [p for p in chosen if p in core], is_least
                if is_least:
                    return
            elif prover.undecided:
                return
            while core is None and not prover.undecided:  # further sets, apart from this one
                sets.append(broken := self._correction(prover, premises, facts, chosen))
                core = prover.core(chosen := [*chosen, *broken])

    def _correction(
        self, prover: Prover, premises: Sequence[str], facts: dict[str, list[Fact]], held: list[str]
    ) -> list[str]:
        """Premises of which every explanation has one: what a solution breaks that breaks few."""
        kept, refused = dict.fromkeys(held), list[str]()
        kept |= dict.fromkeys(p for p in premises if _holds(facts[p], prover.solution))
        for premise in (premise for premise in premises if premise not in kept):
            if prover.core([*kept, premise]) is None and not prover.undecided:
                kept[premise] = None
                kept |= dict.fromkeys(p for p in premises if _holds(facts[p], prover.solution))
            else:
                refused.append(premise)
        return [premise for premise in refused if premise not in kept]

    def _aim(self, session: Session) -> Aim:
        return Aim(len(self.best), self.deadline, len(session.variables))


def _all_premises(session: Session) -> list[str]:
    found = [
        *session.premise_ids("bound"),
        *session.premise_ids("decision"),
        *session.premise_ids("rule"),
    ]
    return [premise for premise in found if premise not in session.ledger.retracted]


def _holds(facts: Iterable[Fact], values: Sequence[int] | None) -> bool:
    """False for a rule, which only a search can tell."""
    return values is not None and all(
        fact.bound != NO_BOUND and signed(fact.bound, values[variable_of(fact.bound)]) <= fact.limit
        for fact in facts
    )
