"""Builds a trace from its events, and refuses any that does not fit what came before."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import fields
from typing import Any, get_args

from solver.bounds import opposite, variable_of
from solver.engine.facts import NO_BOUND, Label, Prices, Reason, Row, Rule, Source
from solver.errors import InputError
from solver.problems import encode
from solver.search.observer import ONLY_NEW, Retreat
from solver.search.result import Stats
from solver.session.ledger import decision_label
from solver.trace.archive import Inference, Nodes
from solver.trace.history import NONE
from solver.trace.numbering import Numbering
from solver.trace.trace import KINDS, Kind, Landmark, Retraction, Trace

_CODES = {kind: code for code, kind in enumerate(KINDS)}
_DEAD, _ALIVE, _ASIDE = range(3)


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise InputError(otherwise)


def _all_whole(numbers: Any) -> bool:
    return type(numbers) is list and set(map(type, numbers)) <= {int}


class Builder:
    """A handler may also raise TypeError, ValueError or LookupError for a malformed event."""

    def __init__(self, trace: Trace) -> None:
        self.trace, self._archive, self._history = trace, trace.archive, trace.history
        self._base = trace.encoding.base
        self._numbering = Numbering(trace.encoding, (), {})
        self._state = bytearray()  # of each fact
        self._live: dict[int, list[int]] = defaultdict(list)  # the facts on each bound
        self._lemmas: set[int] = set()
        self._started = self._jumped = False
        self._counts: Counter[str] = Counter()
        self._depth = 0
        self._terms: tuple[int, frozenset[int] | None] = NONE, None  # of the last reason
        problems = [trace.problem, *filter(None, [trace.edited])]
        after = self._after = encode(trace.edited, trace.model) if trace.edited else trace.encoding
        _require(after.variables == trace.encoding.variables, "the edit has other variables")
        self._rules = {ONLY_NEW, *trace.encoding.rules, *after.rules}
        self._decisions = {d.id: decision_label(d) for each in problems for d in each.decisions}
        self.handlers: dict[str, Callable[..., None]] = {
            tag: getattr(self, f"_{tag}")
            for tag in (
                *KINDS,
                "variables",
                "inference",
                "reason",
                "lemma",
                "clash",
                "target",
                "goal",
                "end",
            )
        }

    def _step(self, kind: Kind, subject: int, landmark: Landmark | None = None) -> None:
        trace = self.trace
        trace.kinds.append(_CODES[kind])
        trace.subjects.append(subject)
        self._history.end_event()
        if not self._started:
            trace.prelude += 1
            return
        trace.tree.last_step += 1
        if landmark:
            trace.landmarks[landmark].append(trace.steps)
            point = trace.steps, self._depth, self._counts["conflict"]
            for series, value in zip(trace.series, point, strict=True):
                series.append(value)

    # The frame

    def _variables(
        self, ids: list[str], places: int, nodes: dict[str, list[str]] | None = None
    ) -> None:
        encoding = self.trace.encoding
        fits = places == encoding.scale.places and type(ids) is list and not self._state
        _require(fits, "these are not the variables of the trace's problem")
        self._numbering = Numbering(encoding, ids, dict(nodes or {}))

    def _start(self) -> None:
        _require(not self._started, "the trace starts twice")
        self._started = True

    def _end(self, status: str, note: str, stats: dict[str, Any]) -> None:
        _require(status in ("solved", "conflict", "unknown", "edited"), "the outcome is unknown")
        known = {field.name: stats[field.name] for field in fields(Stats) if field.name in stats}
        _require(set(map(type, known.values())) <= {int, float}, "the totals are not numbers")
        _require(type(note) is str, "the note is not text")
        self.trace.status, self.trace.stats = status, Stats(**known)
        self.trace.notes += [note] if note else []
        self.handlers.clear()

    # Reasons

    def _inference(
        self,
        number: int,
        kind: str,
        subject: str,
        network: str | None,
        terms: Any,
        nodes: Any,
        prices: Any = None,
        multiples: Any = (),
    ) -> None:
        _require(number == len(self._archive.inferences), "an inference is missing or repeated")
        _require(type(kind) is type(subject) is str, "the rule has no name")
        row = None if terms is None else self._row(*terms)
        cut = None if nodes is None else self._cut(network, *nodes)
        if prices is not None:
            _require(
                _all_whole(prices) and row and self.trace.encoding.flows_decide, "no such prices"
            )
            of_rules = tuple((rule, int(multiple)) for rule, multiple in multiples)
            _require(self._rules.issuperset(dict(of_rules)), "the sum names an unknown rule")
            prices = Prices(self._numbering.by_node(network or "", prices), b"", of_rules)
        inference = Inference(Rule(kind, subject, network), row, cut, prices)
        encoding = self._after if subject in self._after.rule_set else self.trace.encoding
        encoding.words.how(Reason(inference.rule, (), row, cut))  # its names exist
        self._archive.inferences.append(inference)

    def _row(self, bounds: list[int], least: int, weights: list[int] | None) -> Row:
        _require(_all_whole(bounds) and type(least) is int, "the sum is malformed")
        if weights:
            fits = _all_whole(weights) and len(weights) == len(bounds) and min(weights) > 0
            _require(fits, "the sum's weights are malformed")
        return Row(array("i", map(self._numbering.bound, bounds)), least, weights or None)

    def _cut(self, network: str | None, nodes: list[int], outward: bool) -> Nodes:
        _require(_all_whole(nodes), "no such cut")
        return Nodes(array("i", self._numbering.nodes(network, nodes)), bool(outward))

    def _reason(self, number: int, inference: int, used: list[int]) -> None:
        archive, state = self._archive, self._state
        _require(number == archive.reasons, "a reason is missing or repeated")
        _require(0 <= inference < len(archive.inferences), "there is no such inference")
        if used and (min(used) < 0 or not all(map(state.__getitem__, used))):
            raise InputError("the reason uses a fact that does not hold")
        rule, row, *_ = archive.inferences[inference]
        bounds = set(map(archive.bound.__getitem__, used))
        terms = None if row is None else frozenset((NO_BOUND, *row.bounds))
        if terms and not (bounds <= terms and self._lemmas.isdisjoint(used)):
            raise InputError("the reason uses a fact that is not in its sum")
        if rule.kind == "crossed":
            fits = len({variable_of(bound) for bound in bounds}) == 1 and len(bounds) == len(used)
            _require(fits and NO_BOUND not in bounds, "those are not the two bounds of a variable")
        archive.add_reason(inference, used)
        self._terms = number, terms

    def _check_reason(self, reason: int, bound: int = NO_BOUND) -> None:
        last, terms = self._terms
        if reason != last or reason == NONE:
            raise InputError("its reason is not the one just before it")
        if terms and bound != NO_BOUND and opposite(bound) not in terms:
            raise InputError("its reason says nothing of that bound")

    # Facts

    def _fact(self, number: int, bound: int, limit: int, reason: int, state: int) -> None:
        if number != len(self._state) or type(number) is not int:
            raise InputError("a fact is missing or repeated")
        if type(limit) is not int:
            raise InputError("the limit is not a whole number")
        self._archive.add_fact(bound, limit, reason)
        self._state.append(state)
        if state == _ALIVE and bound != NO_BOUND:
            self._live[bound].append(number)
            self._history.change(bound, self._tighter(self._history.top[bound], number))

    def _tighter(self, old: int, new: int) -> int:
        """As in the engine: on a tie a posted fact wins, and else the older."""
        limits, reasons = self._archive.limit, self._archive.reason
        limit = self._base[self._archive.bound[new]] if old == NONE else limits[old]
        if limits[new] == limit and old != NONE:
            return new if reasons[new] == NONE != reasons[old] else old
        return new if limits[new] < limit else old

    def _derived(self, number: int, bound: int, limit: int, reason: int, state: int) -> None:
        bound = self._numbering.bound(bound)
        self._check_reason(reason, bound)
        self._fact(number, bound, limit, reason, state)

    def _deduce(self, number: int, bound: int, limit: int, reason: int) -> None:
        self._derived(number, bound, limit, reason, _ALIVE)
        self._step("deduce", number)

    def _refute(self, number: int, bound: int, limit: int, reason: int) -> None:
        self._derived(number, bound, limit, reason, _ALIVE)
        if self._jumped:
            self.trace.tree.rename(number)
            self._jumped = False
        self._step("refute", number)

    def _clash(self, number: int, bound: int, limit: int, reason: int) -> None:
        self._derived(number, bound, limit, reason, _ASIDE)

    def _lemma(self, number: int, reason: int) -> None:
        self._check_reason(reason)
        self._fact(number, NO_BOUND, 0, reason, _ASIDE)
        self._lemmas.add(number)

    def _posted(self, number: int, bound: int, limit: int, name: str) -> None:
        self._fact(number, bound, limit, NONE, _ALIVE)
        self._archive.names[number] = name
        self.trace.facts_of.setdefault(name, []).append(number)

    def _premise(self, number: int, bound: int | None, limit: int, name: str) -> None:
        label: str = self._decisions.get(name, name)
        if bound is None:
            known = name in self._rules
        else:
            bound = self._numbering.bound(bound)
            known = name in self._decisions or name == self.trace.encoding.bound_id(bound)
            if self._is_implied(bound, limit, name):
                known, label = True, Label(name, "implied")
        _require(known, "the problem has no such premise")
        self._posted(number, NO_BOUND if bound is None else bound, limit, label)
        self._step("premise", number)
        self._note_premise(name, comes=True)

    def _is_implied(self, bound: int, limit: int, name: str) -> bool:
        """Whether it shuts a link's direction, for the minimum that was posted just before."""
        archive, last = self._archive, len(self._state) - 1
        is_shut = archive.names.get(last) == name and archive.limit[last] < 0 == limit
        return is_shut and self.trace.encoding.shuts.get(archive.bound[last]) == bound

    def _note_premise(self, name: str, comes: bool) -> None:
        if self._started and name != ONLY_NEW:
            _require(self.trace.edited, "a search cannot change a premise")
            self.trace.premise_steps.append((self.trace.steps, name, comes))

    def _decide(self, number: int, bound: int, limit: int) -> None:
        self._choose("decide", "choice", number, bound, limit)

    def _assume(self, number: int, bound: int, limit: int) -> None:
        self._choose("assume", "assumption", number, bound, limit)

    def _target(self, number: int, bound: int, limit: int) -> None:
        self._choose("assume", "target", number, bound, limit)

    def _choose(self, kind: Kind, noun: Source, number: int, bound: int, limit: int) -> None:
        _require(self._started, "the choice is out of place")
        bound = self._numbering.bound(bound)
        count = self._counts[noun] = self._counts[noun] + 1
        self._depth += 1
        self._posted(number, bound, limit, Label(f"{noun}:{count}", noun, count))
        self._step(kind, number, "decision")
        self.trace.choice_steps[number] = self.trace.steps
        self.trace.tree.choose(number, self.trace.steps)

    # Going back

    def _retract(self, how: str, facts: list[int]) -> None:
        trace, names = self.trace, self._archive.names
        _require(how in get_args(Retreat) and facts, "the retraction is malformed")
        self._drop(facts)
        posted = sorted(filter(names.__contains__, facts))
        derived = array("i", [fact for fact in facts if fact not in names])
        choices = set(filter(trace.is_choice, posted))
        _require(posted or how in ("edit", "target", "survey"), "nothing is withdrawn")
        self._depth -= len(choices)
        self._jumped = how == "backjump"
        trace.retractions.append(Retraction(how, tuple(posted), derived))
        self._step("retract", len(trace.retractions) - 1, "retraction")
        if how == "restart":
            trace.landmarks["restart"].append(trace.steps)
        if choices:
            is_afresh = how in ("restart", "widen", "target", "survey")
            trace.tree.withdraw(choices, trace.steps, restart=is_afresh)
        for fact in posted:
            if fact not in choices:
                self._note_premise(names[fact], comes=False)

    def _drop(self, facts: list[int]) -> None:
        state = self._state
        for fact in facts:
            if fact < 0 or state[fact] != _ALIVE:
                raise InputError("it drops a fact that does not hold")
            state[fact] = _DEAD
        for bound in set(map(self._archive.bound.__getitem__, facts)) - {NO_BOUND}:
            live = self._live[bound] = [fact for fact in self._live[bound] if state[fact]]
            top = NONE
            for fact in live:
                top = self._tighter(top, fact)
            self._history.change(bound, top)
        self._terms = NONE, None

    # Outcomes

    def _conflict(self, reason: int) -> None:
        self._check_reason(reason)
        # The search's summary of all its conflicts is not one more.
        self._counts["conflict"] += self._archive.inference(reason).rule.kind != "search"
        self._step("conflict", reason, "conflict")
        if self._started:
            self.trace.tree.close("failed")

    def _goal(self, bound: int, _reached: int, _proven: object) -> None:
        """Only the checker needs it."""
        self._numbering.bound(bound)

    def _solution(self, values: list[int]) -> None:
        _require(_all_whole(values), "it is no solution")
        values = self._numbering.values(values)
        is_small = min(values) >= 0 and max(values) < 256
        self.trace.solutions.append(bytes(values) if is_small else values)
        self._step("solution", len(self.trace.solutions) - 1, "solution")
        self.trace.tree.close("solved")
