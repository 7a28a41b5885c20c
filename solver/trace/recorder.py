"""Writes events as they happen, one JSON array a line. docs/search.md describes each."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import TextIO

from solver.engine.engine import Engine
from solver.engine.facts import NO_BOUND, Fact, Reason
from solver.errors import InputError
from solver.formats import exact_json, native
from solver.formats.atomic import StrPath
from solver.pacing import paced
from solver.problems import Problem
from solver.search.observer import HORIZON, TARGET, Observer, Retreat
from solver.search.result import Result
from solver.session import Session

VERSION = 2
"""Version 2 adds prices, multiples of rules, targets, goals, and the ids of the nodes."""
MAX_REMEMBERED = 2_000_000
"""Numbers held, in all, to recognise an inference that is already in the file."""

_ASSUMED = {HORIZON: "assume", TARGET: "target"}
_compact = json.JSONEncoder(separators=(",", ":")).encode


class Recorder(Observer):
    def __init__(self, write: Callable[[str], object], problem: Problem, **header: object) -> None:
        self._write = write
        self._ids: dict[Fact, int] = {}  # of the live facts and the lemmas
        self._inferences: dict[tuple[object, ...], int] = {}
        self._remembered = self._fact_count = self._reason_count = self._inference_count = 0
        self._last_reason: Reason | None = None  # deductions that share one come in a row
        self._how: Retreat = "edit"
        self._dropped: list[int] = []  # not yet written, since they make one event together
        first = {"format": "xflow", "version": VERSION, "kind": "trace", **header}
        data = native.to_data(problem, scenarios=False)
        write("".join([*exact_json.pieces({**first, "problem": data}), "\n"]))
        native.discard(data)

    def opened(self, session: Session) -> None:
        """The replay starts from the premises, so that it shows the first propagation too."""
        self._follow(session, sum(fact.reason is None for fact in session.engine.trail))
        self.settled(session)

    def joined(self, session: Session) -> None:
        """The replay starts from where the session stands. It must have had no edit."""
        self._follow(session, None)
        self.settled(session)
        self._event("start")

    def rebuilt(self, old: Engine, new: Engine) -> None:
        """An edit has started afresh with the same variables: all facts go, and the new come."""
        for fact in old.trail:
            if fact.alive:
                self.dropped(fact)
        for fact in new.trail:
            if fact.alive:
                self.added(fact)

    def _follow(self, session: Session, start: int | None) -> None:
        engine = session.engine
        table = session.encoding
        nodes = {net.name: net.nodes for net in table.nets}
        self._event("variables", table.variables, table.scale.places, nodes)
        for fact in paced(engine.trail[:start]):
            self.added(fact)
        if start is not None:
            self._event("start")
            for fact in paced(engine.trail[start:]):
                self.added(fact)
        engine.listener = self

    def settled(self, session: Session) -> None:
        """Record the session's conflict, if it has one, as the session itself would tell it."""
        if session.engine.conflict:
            self.failed(session.explainer.conflict_reason)

    # The engine

    def added(self, fact: Fact) -> None:
        jumped = self._flush() == "backjump"
        if fact.reason:
            tag = "refute" if jumped or fact.reason.rule.kind == "refutation" else "deduce"
            reason = self._reason(fact.reason)
            self._write(f'["{tag}",{self._number(fact)},{fact.bound},{fact.limit},{reason}]\n')
        elif fact.premise is None or fact.premise in _ASSUMED:
            tag = _ASSUMED[fact.premise] if fact.premise else "decide"
            self._event(tag, self._number(fact), fact.bound, fact.limit)
        else:
            bound = None if fact.bound == NO_BOUND else fact.bound
            self._event("premise", self._number(fact), bound, fact.limit, fact.premise)

    def dropped(self, fact: Fact) -> None:
        self._dropped.append(self._ids.pop(fact))

    # The search

    def retreating(self, how: Retreat) -> None:
        self._flush()
        self._how = how

    def failed(self, conflict: Reason) -> None:
        self._flush()
        self._event("conflict", self._reason(conflict))

    def stands(self, goal: int, reached: int, proven: int | str | None) -> None:
        self._event("goal", goal, reached, proven)

    def solved(self, values: Sequence[int]) -> None:
        self._event("solution", values)

    def ended(self, result: Result) -> None:
        self._event("end", result.status, result.note, asdict(result.stats))

    def edited(self) -> None:
        self._event("end", "edited", "", {})

    # Lines

    def _event(self, *parts: object) -> None:
        self._flush()
        self._write(_compact(parts) + "\n")

    def _flush(self) -> Retreat | None:
        if not self._dropped:
            return None
        self._write(_compact(("retract", self._how, self._dropped)) + "\n")
        self._dropped, self._last_reason = [], None
        return self._how

    def _number(self, fact: Fact) -> int:
        number = self._ids[fact] = self._fact_count
        self._fact_count += 1
        return number

    def _reason(self, reason: Reason) -> int:
        if reason is not self._last_reason:
            ids = self._ids
            used = [ids[fact] if fact in ids else self._aside(fact) for fact in reason.used]
            inference, numbers = self._inference(reason), ",".join(map(str, used))
            self._write(f'["reason",{self._reason_count},{inference},[{numbers}]]\n')
            self._last_reason = reason
            self._reason_count += 1
        return self._reason_count - 1

    def _aside(self, fact: Fact) -> int:
        """A fact that the engine never holds: a nogood's lemma, or the one that emptied a range."""
        assert fact.reason
        reason, number = self._reason(fact.reason), self._number(fact)
        if fact.bound == NO_BOUND:
            self._event("lemma", number, reason)
        else:
            self._event("clash", self._ids.pop(fact), fact.bound, fact.limit, reason)
        return number

    def _inference(self, reason: Reason) -> int:
        row, cut = reason.row, reason.cut
        terms = (tuple(row.bounds), row.least, tuple(row.weights or ()) or None) if row else None
        nodes = (tuple(cut.nodes()), cut.outward) if cut else None
        prices = (tuple(reason.prices.of_nodes), reason.prices.of_rules) if reason.prices else ()
        key = (*reason.rule, terms, nodes, *prices)
        if (known := self._inferences.get(key)) is not None:
            return known
        self._remembered += 20 + (len(terms[0]) if terms else 0) + (len(nodes[0]) if nodes else 0)
        self._remembered += sum(map(len, prices))
        if self._remembered > MAX_REMEMBERED:
            self._inferences, self._remembered = {}, 0
        number = self._inferences[key] = self._inference_count
        self._inference_count += 1
        self._event("inference", number, *key)
        return number


def open_to_write(path: StrPath) -> TextIO:
    return open(path, "w", encoding="utf-8", errors="replace", newline="\n")


@contextmanager
def recording(path: StrPath, problem: Problem, **header: object) -> Iterator[Recorder]:
    """Straight to `path`, so that a run that is killed leaves what it had done."""
    try:
        with open_to_write(path) as file:
            recorder = Recorder(file.write, problem, **header)
            file.flush()
            yield recorder
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None
