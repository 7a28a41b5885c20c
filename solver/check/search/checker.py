"""Takes the lines of a trace in turn, and stops at the first that does not follow."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from solver.check.search.facts import CHOICE, HORIZON, ONLY_NEW, TARGET, Fact, Facts, Sum
from solver.check.search.nogoods import Nogoods
from solver.check.search.outcome import ENDLESS, UNDECIDED, Outcome
from solver.check.search.reasons import PRICED, Inference, Judge, Reason
from solver.check.search.sums import whole
from solver.check.search.system import NO_BOUND, System, opposite
from solver.check.verdict import Rejected, Status, Verdict, overall
from solver.network.model import Network
from solver.roster.model import Roster
from solver.text import counted

_NO_REPEATS = "search:new"
_RETREATS = ("backtrack", "repair", "backjump", "restart", "widen", "target", "survey")
_MAY_USE_COSTS = (*PRICED, "combination")
_MALFORMED = (TypeError, ValueError, LookupError, AttributeError)


@dataclass(frozen=True)
class Report:
    verdicts: Sequence[Verdict]
    line: int | None = None
    """The one that was rejected, or else the first that could not be judged."""

    @property
    def status(self) -> Status:
        return overall(self.verdicts)


def check_events(
    problem: Network | Roster,
    events: Iterable[tuple[int, Any]],
    edited: Network | Roster | None = None,
) -> Report:
    """`events` are the lines after the header, parsed, each with its number in the file."""
    checker: _Checker | None = None
    line = 1
    for line, event in events:
        try:
            if checker is not None:
                checker.take(line, event)
            elif event[:2] == ["end", "unknown"]:  # time ran out before the search began
                return Report([UNDECIDED])
            else:
                checker = _Checker(problem, edited, *event)
        except (Rejected, *_MALFORMED) as error:
            cause = str(error) if isinstance(error, Rejected) else "it is no event that fits here"
            return Report([Verdict(f"line {line}", "rejected", cause)], line)
    unjudged = checker.unjudged if checker else []
    steps = Verdict("steps", "verified", f"all {counted(line, 'line')} follow from the problem")
    if unjudged:
        count = counted(len(unjudged), "deduction")
        steps = Verdict(
            "steps", "unchecked", f"the prices are missing for {count}, from line {unjudged[0]}"
        )
    cut_off = [Verdict("outcome", "unchecked", "the trace is cut off before its last line")]
    verdicts = checker.verdicts if checker and checker.verdicts else cut_off
    return Report([steps, *verdicts], unjudged[0] if unjudged else None)


class _Checker:
    """A handler may raise any of `_MALFORMED` for an event of the wrong shape."""

    def __init__(
        self,
        problem: Network | Roster,
        edited: Network | Roster | None,
        tag: str,
        ids: list[str],
        places: int,
        nodes: dict[str, list[str]] | None = None,
    ) -> None:
        if tag != "variables":
            raise Rejected("the variables must come first")
        self._first = self._system = system = System(problem, ids, nodes or {})
        self._after = edited and System(edited, ids, nodes or {}, system.price_places)
        if any(each.scale.places != places for each in (system, self._after or system)):
            raise Rejected(f"the problem does not count in {places} decimal places")
        if self._after and not system.has_background_of(self._after):
            raise Rejected("the edit changes more than premises and unit costs")
        self._facts = Facts(system)
        self._nogoods = Nogoods(self._facts)
        self._judge = Judge(system, self._facts, self._nogoods)
        self._outcome = Outcome(system, self._facts)
        self._inferences: list[Inference | Sequence[Any]] = []
        self._stated: list[Sequence[Any]] = []  # an edit must verify its inferences again
        self._reason: Reason | None = None
        self._reasons = self._line = 0
        self._started: int | None = None  # the number of the first fact after the start
        self._priced: list[Fact] = []  # before the start of an edit
        self._is_at_dead_end = False
        self.unjudged: list[int] = []
        self.verdicts: list[Verdict] = []
        self._handlers: dict[str, Callable[..., None]] = {
            "start": self._start,
            "premise": self._premise,
            "decide": lambda *fact: self._suppose(CHOICE, *fact),
            "assume": lambda *fact: self._suppose(HORIZON, *fact),
            "target": lambda *fact: self._suppose(TARGET, *fact),
            "inference": self._inference,
            "reason": self._new_reason,
            "deduce": self._deduce,
            "refute": self._deduce,
            "clash": self._clash,
            "lemma": self._lemma,
            "conflict": self._conflict,
            "retract": self._retract,
            "solution": self._solution,
            "goal": self._goal,
            "end": self._end,
        }

    def take(self, line: int, event: Any) -> None:
        if self.verdicts:
            raise Rejected("the trace goes on past its end")
        self._line = line
        self._handlers[event[0]](*event[1:])

    def _start(self) -> None:
        if self._started is not None:
            raise Rejected("the trace starts twice")
        self._started = self._facts.count
        if self._after:
            self._system, self._reason, self._inferences = self._after, None, [*self._stated]
            self._nogoods.dead_end = None
            for fact in self._facts.standing.values():
                if fact.sum and not self._outlasts_edit(fact.sum):
                    fact.sum = None
            self._judge = Judge(self._after, self._facts, self._nogoods)

    def _outlasts_edit(self, total: Sum) -> bool:
        first, after = self._first, self._system
        if first.unit_costs != after.unit_costs and first.cost in total.terms:
            return False
        return all(first.rules[name] == after.rules.get(name) for name in total.rules)

    def _require_search(self) -> None:
        if self._after or self._started is None:
            raise Rejected("only a search that has started can do this")

    def _require_limit(self, bound: int, limit: int) -> None:
        if not (type(bound) is type(limit) is int and 0 <= bound < len(self._system.base)):
            raise Rejected("that is no limit on a bound of the problem")

    # Premises and suppositions

    def _premise(self, number: int, bound: int | None, limit: int, name: str) -> None:
        if bound is not None:
            self._require_limit(bound, limit)
        place = NO_BOUND if bound is None else bound
        fact = Fact(self._facts.next_number(number), place, limit, 0, name=name)
        if (name, bound) == (_NO_REPEATS, None):
            self._require_search()
            fact.supposes, self._outcome.only_new = ONLY_NEW, fact
        elif name not in self._system.premises:
            raise Rejected(f"the problem has no premise {name} in force")
        elif (place, limit) not in self._system.premises[name]:
            said = "a rule" if bound is None else f"that {self._system.says(bound, limit)}"
            raise Rejected(f"{name} does not state {said}")
        self._facts.add(fact)

    def _suppose(self, what: int, number: int, bound: int, limit: int) -> None:
        self._require_search()
        self._require_limit(bound, limit)
        self._facts.add(Fact(self._facts.next_number(number), bound, limit, what))

    # Reasons, and what follows from them

    def _inference(self, number: int, *parts: Any) -> None:
        if number != len(self._inferences):
            raise Rejected(f"the next inference is {len(self._inferences)}, not {number}")
        self._inferences.append(self._judge.inference(*parts))
        if self._after:
            self._stated.append(parts)

    def _new_reason(self, number: int, place: int, used: list[int]) -> None:
        if number != self._reasons:
            raise Rejected(f"the next reason is {self._reasons}, not {number}")
        if not 0 <= place < len(self._inferences):
            raise Rejected(f"there is no inference {place}")
        inference = self._inferences[place]
        if not isinstance(inference, Inference):
            inference = self._inferences[place] = self._judge.inference(*inference)
        self._reason = self._judge.reason(inference, self._facts.named(used))
        self._reasons += 1

    def _current(self, number: int) -> Reason:
        if self._reason is None or number != self._reasons - 1:
            raise Rejected("its reason is not the one just before it")
        return self._reason

    def _derived(self, number: int, bound: int, limit: int, because: int) -> Fact:
        self._require_limit(bound, limit)
        reason, denied = self._current(because), opposite(bound)
        if not self._judge.fails(reason, (denied, -limit - 1)):
            if not self._lacks_prices(reason, bound, limit):
                raise Rejected(f"its reason does not give that {self._system.says(bound, limit)}")
            self.unjudged.append(self._line)
        number = self._facts.next_number(number)
        fact = Fact(number, bound, limit, reason.supposes(but=denied), reason.used)
        fact.sum = reason.sum
        if self._after and self._started is None and reason.inference.kind in _MAY_USE_COSTS:
            self._priced.append(fact)
        return fact

    def _lacks_prices(self, reason: Reason, bound: int, limit: int) -> bool:
        """Exact ranges shut a link's direction that the budget cannot pay for, and keep no sum."""
        is_shut = limit == 0 and bound & 1 and bound >> 1 in self._system.other_way
        return bool(self._after and is_shut and reason.inference[::2] == ("prices", None))

    def _deduce(self, number: int, bound: int, limit: int, because: int) -> None:
        fact = self._derived(number, bound, limit, because)
        self._require_no_clash(fact)
        self._facts.add(fact)

    def _require_no_clash(self, fact: Fact) -> None:
        clashes = self._facts.clashes
        if clashes and any(used.number in clashes for used in fact.uses()):
            raise Rejected("only a conflict may use a clash")

    def _clash(self, number: int, bound: int, limit: int, because: int) -> None:
        self._facts.clashes[number] = self._derived(number, bound, limit, because)

    def _lemma(self, number: int, because: int) -> None:
        """What it rules out is verified where it is used, since only that shows its limits."""
        self._require_search()
        reason = self._current(because)
        if reason.supposes() & CHOICE:
            raise Rejected("a lemma cannot rest on a choice")
        lemma = Fact(self._facts.next_number(number), NO_BOUND, 0, reason.supposes(), reason.used)
        self._require_no_clash(lemma)
        if not self._nogoods.learn(lemma):
            raise Rejected("there is no conflict to learn it from")
        self._facts.lemmas[number] = lemma

    # Dead ends

    def _conflict(self, because: int) -> None:
        reason = self._current(because)
        if not self._judge.fails(reason):
            raise Rejected("its reason does not show a conflict")
        self._facts.clashes.clear()
        self._reach_dead_end(reason.used)
        self._reason = None

    def _reach_dead_end(self, facts: Sequence[Fact] | None) -> None:
        if facts is not None:
            self._nogoods.dead_end, self._is_at_dead_end = facts, True
            self._outcome.dead_end(facts)

    def _notice_repeat(self) -> None:
        """A search that lists solutions turns back from one, also where it is not written again."""
        if not self._is_at_dead_end:
            self._reach_dead_end(self._outcome.nothing_new())

    def _retract(self, how: str, numbers: list[int]) -> None:
        if self._started is None or how not in (("edit",) if self._after else _RETREATS):
            raise Rejected(f"this trace cannot retract by {how!r} here")
        self._notice_repeat()
        gone = self._facts.drop(whole(numbers))
        if not self._after and any(fact.name and not fact.supposes for fact in gone):
            raise Rejected("a search cannot retract a premise")
        if how in ("backtrack", "repair"):
            self._nogoods.retreated()
        self._reason, self._is_at_dead_end = None, False

    # Outcomes

    def _solution(self, values: list[int]) -> None:
        self._require_search()
        self._outcome.solution(whole(values))

    def _goal(self, bound: int, reached: int, proven: int | str | None) -> None:
        self._require_limit(bound, reached)
        if proven not in (None, ENDLESS):
            whole([proven])
        self._outcome.goal(bound, reached, proven)

    def _end(self, status: str, note: str, _totals: object) -> None:
        if not self._after:
            self._notice_repeat()
            self.verdicts = self._outcome.verdicts(status, is_complete=not note)
            return
        if status != "edited" or self._started is None:
            raise Rejected("the trace of an edit must start, and end as edited")
        self._require_edited(self._after, self._started)
        self.verdicts = [Verdict("edited", "verified", "what stands follows from the new problem")]

    def _require_edited(self, after: System, started: int) -> None:
        first, standing = self._first, set()
        for fact in self._facts.standing.values():
            if fact.used is None:
                is_old = fact.number < started
                is_changed = is_old and first.rules.get(fact.name) != after.rules.get(fact.name)
                if is_changed or (fact.bound, fact.limit) not in after.premises.get(fact.name, ()):
                    raise Rejected(f"{fact.name} still stands as it was before the edit")
                standing.add((fact.name, fact.bound, fact.limit))
        for name, limits in after.premises.items():
            if any((name, *limit) not in standing for limit in limits):
                raise Rejected(f"{name} of the edited problem does not stand")
        for fact in self._priced if first.unit_costs != after.unit_costs else ():
            if fact.number in self._facts.standing:
                raise Rejected(f"fact {fact.number} stays, but rests on the old unit costs")
