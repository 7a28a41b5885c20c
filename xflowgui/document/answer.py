"""The answer to a question, and what it lights up. No Qt, and no window needed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count

from solver.errors import InputError
from solver.explanation import CONFLICT, Explanation, Wording
from solver.model.names import VALUE, bound_id, is_bound, is_upper, split_bound
from solver.model.numbers import Number
from solver.pacing import once, paced
from solver.state import MinCut, Premise, State

_MOST_LIT_BY_A_RULE = 60
"""Bounds, two for each arc."""


@dataclass(frozen=True)
class Answer:
    explanation: Explanation | None = None
    remark: str = ""
    """Stands in for the explanation, or leads up to it."""
    premise: str | None = None
    """The subject of the reverse question, on which `dependents` rest."""
    dependents: list[str] = field(default_factory=list)
    goal: tuple[str, Number] | None = None
    """For a "why not", the bound that would have to hold."""
    derivable: bool = False
    """Whether the inquiry's `derivation` belongs to the explanation."""
    changes: Mapping[str, Number] | None = None
    """For an answer about the plan, by how much each flow would change. It proves no bound."""

    @property
    def size(self) -> int:
        """How many things it names."""
        premises = self.explanation.premises if self.explanation else ()
        return len(premises) + len(self.dependents) + len(self.changes or ())

    @property
    def is_conflict(self) -> bool:
        why = self.explanation
        return why is not None and why.claim == CONFLICT and self.changes is None


@dataclass(frozen=True)
class Highlight:
    """What an answer lights up. The sets hold bound ids, except `premises` and the node sets."""

    premises: frozenset[str] = frozenset()
    lit: frozenset[str] = frozenset()
    """What `premises` state."""
    marked: frozenset[str] = frozenset()
    """What follows from them: the claim, or the bounds that rest on a premise."""
    cut: frozenset[str] = frozenset()
    region: frozenset[str] = frozenset()
    """The minimum cut's source side."""
    proof: frozenset[str] = frozenset()
    """The nodes whose sum is the explanation, where they are not `region`."""
    conflict: bool = False
    changes: Mapping[str, Number] = field(default_factory=dict)
    """By variable: the rerouting that the answer tells."""
    since_baseline: bool = False
    """Whether `changes` have been made, rather than would be."""
    in_question: Callable[[], Mapping[str, int]] = field(default=dict, compare=False)
    """The answer's arcs and quantities, or else the cut's, each with its place in their order."""


def unproven(bound: str, wording: Wording) -> Explanation:
    """Words for the Why panel where there is nothing to prove. They name no premises."""
    return Explanation(bound, None, [], False, lambda: None, lambda: wording)


def decisions_by_bound(state: State) -> dict[str, list[Premise]]:
    """The decisions in force, the tightest on each bound first."""
    found: defaultdict[str, list[Premise]] = defaultdict(list)
    for decision in map(state.premise, state.premise_ids("decision")):
        for bound in () if decision.retracted else decision.bounds:
            found[bound].append(decision)
    for bound, decisions in found.items():
        decisions.sort(key=lambda d: d.value or 0, reverse=not is_upper(bound))
    return dict(found)


def says_nothing(premise: Premise) -> bool:
    """A lower bound of 0 or an unlimited upper bound, which cannot be retracted."""
    nothing = (math.inf,) if premise.kind == "bound" and is_upper(premise.id) else (0, -math.inf)
    return premise.kind == "bound" and premise.value in nothing


def stated_by(state: State, premises: Iterable[str]) -> frozenset[str]:
    """The bounds that these premises speak of."""
    bounds: set[str] = set()
    for premise in paced(premises):
        if is_bound(premise):
            bounds.add(premise)
            continue
        with suppress(InputError):  # an answer that lags behind may name a removed decision
            bounds.update(state.premise(premise).bounds)
    return frozenset(bounds)


def highlight(
    state: State, answer: Answer, nearest_sink: bool = False, *, shows_cut: bool = True
) -> Highlight:
    why = answer.explanation
    premises = frozenset(why.premises if why else filter(None, [answer.premise]))
    cut = None if state.conflict else state.min_cut(nearest_sink)
    if cut is not None and _is_beside_the_point(state, cut):
        cut = None
    claims = [why.claim] if why and answer.changes is None else []
    region = cut.source_side if cut else frozenset()
    # Prices are no set of nodes, and it would slow a drag to make them only to find that out.
    by_prices = why and state.cost_id and why.claim == bound_id(state.cost_id, "lower")
    proof = frozenset(why.cut or ()) if why and not by_prices else frozenset()
    lit = stated_by(state, (p for p in premises if not (why and _is_wide_rule(state, p))))
    # A minimal explanation may name another node set for the very arcs of the cut.
    same = why is not None and why.claim == bound_id(VALUE, "upper") and cut and lit <= cut.bounds
    lights = Highlight(
        premises=premises,
        lit=lit,
        marked=frozenset([*answer.dependents, *claims]) - {CONFLICT},
        cut=cut.bounds if cut and shows_cut else frozenset(),
        region=region if shows_cut else frozenset(),
        proof=frozenset() if same else proof,
        conflict=answer.is_conflict,
        changes=answer.changes or {},
    )
    return replace(lights, in_question=once(partial(_in_question, answer, lights, state.cost_id)))


def _is_wide_rule(state: State, premise: str) -> bool:
    """In a reason, it would light most of the network and hide the bounds beside it."""
    if not is_bound(premise):
        with suppress(InputError):
            rule = state.premise(premise)
            return not rule.owner and len(rule.bounds) > _MOST_LIT_BY_A_RULE
    return False


def _in_question(answer: Answer, lights: Highlight, cost_id: str | None) -> dict[str, int]:
    premises = answer.explanation.premises if answer.explanation else lights.premises
    stating = [*filter(lights.lit.__contains__, paced(premises))]
    stating += sorted(lights.lit.difference(stating))
    subject = [answer.goal[0]] if answer.goal else sorted(lights.marked)
    first, second = (stating, subject) if answer.premise else (subject, stating)

    def places(bounds: Iterable[str], *more: str) -> dict[str, int]:
        variables = dict.fromkeys(chain((b.rpartition(".")[0] for b in paced(bounds)), more))
        for total in (VALUE, cost_id or VALUE):
            variables.pop(total, None)
        return dict(zip(variables, count()))

    return places([*first, *second], *lights.changes) or places(sorted(lights.cut))


def _is_beside_the_point(state: State, cut: MinCut) -> bool:
    """Whether a cut shows no bottleneck, but only that all is delivered, or all has to be sent."""
    kinds = (state.about(split_bound(bound)[0]).kind for bound in cut.bounds if is_upper(bound))
    if (first := next(kinds, None)) not in ("supply", "demand"):
        return False
    is_fixed = len(set(state.bounds(VALUE))) == 1
    return (first == "demand" or is_fixed) and all(kind == first for kind in kinds)
