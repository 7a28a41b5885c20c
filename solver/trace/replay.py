"""A cursor over a trace. It moves by differences and never runs the search again."""

from dataclasses import replace
from typing import Literal, NamedTuple

from solver.bounds import is_upper, variable_of
from solver.model.common import Decision
from solver.problems import Network, Problem
from solver.session import Session
from solver.session.ledger import Ledger
from solver.state import Changes, MinCut, Premise
from solver.trace.archive import Objects
from solver.trace.moment import Moment
from solver.trace.narration import Narration, narrate
from solver.trace.premises import Premises
from solver.trace.trace import Landmark, Trace

MAX_CUT_ARCS = 5000
"""Above this, a minimum cut for each step would not keep up with the scrubber."""
MOST_TOLD = 5000
"""A seek that moves more bounds than this does not list them."""


class Choice(NamedTuple):
    """A decision of the search."""

    premise: Premise
    step: int
    """The step that made it."""
    state: Literal["standing", "blamed", "leaving", "kept"]
    """Blamed by this step's conflict; withdrawn by this step; or kept though it came later."""


class Replay(Moment):
    def __init__(self, trace: Trace) -> None:
        self.trace, self.step = trace, 0
        self._premises = Premises(trace)
        self._top = trace.history.at_first()
        trace.history.move(self._top, 0, trace.prelude)
        self._objects, self._explained = Objects(trace.archive), None
        self._cutter: _Cutter | None = None

    @property
    def steps(self) -> int:
        """The number of the last step."""
        return self.trace.steps

    # Moving

    def seek(self, step: int) -> Changes:
        """Go to that step, or to the nearer end."""
        trace, origin, step = self.trace, self.step, max(0, min(self.steps, step))
        if step == origin:
            return Changes()
        replaced = trace.history.move(self._top, trace.prelude + origin, trace.prelude + step)
        self.step, self._objects, self._explained = step, Objects(trace.archive), None
        changes = Changes(premises=self._premises.changed(origin, step))
        kinds = {trace.event(origin)[0], trace.event(step)[0]}
        changes.everything = bool(trace.edited) or not kinds.isdisjoint(("conflict", "solution"))
        self._note_choices(changes, origin)
        if len(replaced) > MOST_TOLD:
            changes.everything = True
        else:
            self._note_bounds(changes, replaced)
        return changes

    def _note_choices(self, changes: Changes, origin: int) -> None:
        tree, archive = self.trace.tree, self.trace.archive
        if tree.at(origin) != tree.at(self.step):
            for fact in set(tree.choices(origin)).symmetric_difference(tree.choices(self.step)):
                changes.premises.add(archive.names[fact])
                changes.variables.add(
                    self.trace.encoding.variables[variable_of(archive.bound[fact])]
                )

    def _note_bounds(self, changes: Changes, replaced: dict[int, int]) -> None:
        encoding = self.trace.encoding
        for bound, fact in replaced.items():
            if encoding.is_shown(bound):
                changes.variables.add(encoding.variables[variable_of(bound)])
                if (now := self.limit(bound)) != (before := self._limit_by(bound, fact)):
                    moved = changes.tightened if now < before else changes.widened
                    moved.add(encoding.bound_id(bound))

    def next(self, landmark: Landmark) -> int | None:
        """The step of the next decision, conflict, solution, retraction or restart, to seek."""
        return self.trace.next(landmark, self.step)

    def previous(self, landmark: Landmark) -> int | None:
        return self.trace.previous(landmark, self.step)

    # What is going on

    def narration(self, step: int | None = None) -> Narration:
        """Of this step, or of any other without going there."""
        return narrate(self.trace, self._premises, self.step if step is None else step)

    def choices(self) -> list[Choice]:
        """Those that stand, and those that this very step withdraws, oldest first."""
        trace, retraction = self.trace, self._subject("retract")
        gone = () if retraction is None else trace.retractions[retraction].premises
        leaving = set(filter(trace.is_choice, gone))
        blamed = set(self.conflict.premises) if self.conflict else set()
        first_gone = min(leaving, default=len(trace.archive.limit))

        def choice(fact: int) -> Choice:
            premise, step = self._choice(fact, fact not in leaving), trace.choice_steps[fact]
            if fact in leaving:
                return Choice(premise, step, "leaving")
            if premise.id in blamed:
                return Choice(premise, step, "blamed")
            return Choice(premise, step, "kept" if fact > first_gone else "standing")

        return list(map(choice, sorted({*trace.tree.choices(self.step), *leaving})))

    def continued(self) -> Problem:
        """The problem at this step, with the standing choices as decisions of the user's."""
        problem = self._ledger.problem()
        taken = (decision.number for decision in problem.decisions)
        numbered = enumerate(self.trace.tree.choices(self.step), max(taken, default=0) + 1)
        made = (self._decision(f"decision:{number}", fact) for number, fact in numbered)
        return replace(problem, decisions=(*problem.decisions, *made))

    def _decision(self, name: str, fact: int) -> Decision:
        encoding, bound = self.trace.encoding, self.trace.archive.bound[fact]
        number = encoding.finite(bound, self.trace.archive.limit[fact])
        sides = (None, number) if is_upper(bound) else (number, None)
        return Decision(name, encoding.variables[variable_of(bound)], *sides)

    def min_cut(self, nearest_sink: bool = False) -> MinCut | None:
        """Over the stated bounds, decisions and choices; None for a large network."""
        ledger, problem = self._ledger, self.trace.problem
        if not isinstance(problem, Network) or len(problem.arcs) > MAX_CUT_ARCS:
            return None
        if self._cutter is None or self._cutter.ledger is not ledger:
            self._cutter = _Cutter(ledger)
        names = self.trace.archive.names
        choices = self.trace.tree.choices(self.step)
        self._cutter.follow([self._decision(names[fact], fact) for fact in choices])
        return self._cutter.session.min_cut(nearest_sink)


class _Cutter:
    """A session on the network without its rules, which follows the choices."""

    def __init__(self, ledger: Ledger) -> None:
        problem = ledger.problem()
        assert isinstance(problem, Network)
        self.ledger = ledger
        self.session = Session(replace(problem, rules=(), decimals=ledger.encoding.scale.places))
        self._choices: dict[str, Decision] = {}

    def follow(self, choices: list[Decision]) -> None:
        old, new = self._choices, {choice.id: choice for choice in choices}
        self._choices = new
        if old.keys() != new.keys():
            with self.session.batch():
                for name in sorted(old.keys() - new.keys()):
                    self.session.forget(name)
                for name in sorted(new.keys() - old.keys()):
                    self.session.add_decision(new[name])
