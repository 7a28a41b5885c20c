"""Many facts about a roster as a few statements, each of which opens into the single facts."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar
from weakref import proxy

from solver.bounds import is_upper, variable_of
from solver.encoding.words import Words
from solver.engine.facts import NO_BOUND, Fact
from solver.explanation import Line
from solver.model.names import bound_id
from solver.roster.layout import Place
from solver.roster.model import Binding, cell_id
from solver.roster.table import RosterTable
from solver.roster.wording.clauses import Box, Clauses, statement

MOST_BOXES = 3
"""More statements of one sort than this fold into one."""

CHOSEN, LOCKED = "chosen", "locked"
_MADE_BY = {"decision": "requested", "choice": CHOSEN, "assumption": "supposed"}
_SOURCES = {"derived": "earlier step", CHOSEN: "choice", LOCKED: "lock"}

_Item = TypeVar("_Item")


class Term(NamedTuple):
    """A limit on a bound: by a fact, or else by the background."""

    bound: int
    limit: int
    fact: Fact | None = None


class Part(NamedTuple):
    """A statement. Its line's amount is what it adds to a sum of limits: room, less need."""

    line: Line
    says: str
    """The statement as a step of an argument."""
    brief: str
    """The same, where the sentence before has named its option."""
    options: frozenset[int]
    in_all: str = ""
    """What to add to either in a sum, where it speaks of several limits."""

    @property
    def limit(self) -> int:
        return int(self.line.amount or 0)


class _Placed(NamedTuple):
    place: Place
    term: Term


class Parts:
    def __init__(self, words: Words[RosterTable], clauses: Clauses) -> None:
        self.words: Words[RosterTable] = proxy(words)  # they keep this
        self.clauses, self.table = clauses, words.table
        self._locks = {bound_id(cell_id(*entry), "lower") for entry in self.table.problem.locks}

    def of_facts(self, facts: Sequence[Fact]) -> list[Part]:
        terms = [Term(fact.bound, fact.limit, fact) for fact in facts if fact.bound != NO_BOUND]
        return self.of_terms(terms) + self.of_rules([f for f in facts if f.bound == NO_BOUND])

    def of_rules(self, facts: Iterable[Fact]) -> list[Part]:
        in_order = sorted(facts, key=lambda fact: self._binding(fact).teams)
        return list(map(self._rule, _grouped(in_order, lambda f: statement(self._binding(f)))))

    def _binding(self, fact: Fact) -> Binding:
        return self.table.bindings[fact.premise or ""]

    def _rule(self, facts: list[Fact]) -> Part:
        bindings = list(map(self._binding, facts))
        says = self.clauses.bindings(bindings)
        line = _joined(f"rule “{bindings[0].rule.id}”: {says}", list(map(self.words.line, facts)))
        return Part(line, says, says, frozenset())

    def of_terms(self, terms: Iterable[Term]) -> list[Part]:
        placed = [_Placed(self.table.layout.place(variable_of(term.bound)), term) for term in terms]
        placed.sort(key=lambda each: (each.term.fact is None, each.place, each.term.limit))
        # Two facts on one bound must not be added up, so the second goes to another statement.
        seen: Counter[int] = Counter()

        def sort(each: _Placed) -> Hashable:
            (place, term), upper = each, is_upper(each.term.bound)
            seen[term.bound] += 1
            cell_limit = term.limit if place.kind == "cell" else None
            origin = self.origin(term.fact)
            return place.kind, place.group, upper, cell_limit, origin, seen[term.bound]

        return [part for alike in _grouped(placed, sort) for part in self._alike(alike)]

    def origin(self, fact: Fact | None) -> str:
        if fact is None:
            return "background"
        if fact.origin == "stated" and fact.premise in self._locks:
            return LOCKED
        return _MADE_BY.get(fact.origin, fact.origin)

    def _alike(self, terms: list[_Placed]) -> list[Part]:
        boxes = list(map(self._box, _boxes(terms)))
        return boxes if len(boxes) <= MOST_BOXES else [self._folded(terms, boxes)]

    def _box(self, terms: list[_Placed]) -> Part:
        box, first = _hull(terms), terms[0].term
        amount, total = self.words.amount(first.bound, first.limit), first.limit * len(terms)
        text = self.clauses.state(box, amount)
        singles = [self.words.line(t.fact) for _, t in terms if t.fact and not t.fact.reason]
        line = replace(_joined(text + self._mark(first), singles), amount=total)
        in_all = f", {abs(total):,} in all" if len(terms) > 1 and total else ""
        brief = self.clauses.state(box, amount._replace(bare=True), brief=True) + self._mark(first)
        says = text + self._mark(first) if box.kind == "quota" else brief
        # "Ann may take 1" would leave the reader asking "one what?"; "5 each, 30 in all" does not.
        return Part(line, says, brief if in_all else says, frozenset(box.options), in_all)

    def _folded(self, terms: list[_Placed], boxes: list[Part]) -> Part:
        hull, first, total = _hull(terms), terms[0].term, sum(box.limit for box in boxes)
        source = _SOURCES.get(self.origin(first.fact), "request")
        text = self.clauses.summary(hull, len(terms), abs(total), is_upper(first.bound), source)
        text += self._mark(first)
        line = replace(_joined(text, [without_amounts(box.line) for box in boxes]), amount=total)
        return Part(line, text, text, frozenset(hull.options))

    def _mark(self, term: Term) -> str:
        origin = self.origin(term.fact)
        return "" if origin in ("background", "derived", "stated") else f" ({origin})"


def without_amounts(line: Line) -> Line:
    return replace(line, amount=None)


def _joined(text: str, lines: Sequence[Line]) -> Line:
    """A line that opens into `lines`; one line stands for itself."""
    if len(lines) == 1:
        return lines[0]
    premises = tuple(dict.fromkeys(premise for line in lines for premise in line.premises))
    return Line(text, premises=premises, details=tuple(lines))


def _grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> list[list[_Item]]:
    groups: dict[Hashable, list[_Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _boxes(terms: list[_Placed]) -> list[list[_Placed]]:
    """Split into full boxes of one limit: join periods, then teams, then options."""
    boxes = _grouped(terms, lambda each: (each.place.option, each.place.team, each.term.limit))
    for same in ("options", "teams"):
        keyed = [(_hull(box), box) for box in boxes]
        keys = [(getattr(hull, same), hull.periods, box[0].term.limit) for hull, box in keyed]
        joined = _grouped(range(len(boxes)), keys.__getitem__)
        boxes = [[each for index in indices for each in boxes[index]] for indices in joined]
    return boxes


def _hull(terms: list[_Placed]) -> Box:
    kinds, groups, *parts = zip(*(each.place for each in terms), strict=True)
    options, teams, periods = (tuple(sorted(set(part))) for part in parts)
    return Box(kinds[0], groups[0], options, teams, periods)
