"""Gathers what has changed in a session since the views last looked."""

from solver.bounds import variable_of
from solver.model.names import split_bound
from solver.pacing import paced
from solver.session.ledger import Ledger
from solver.state import Changes


class Tracker:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._engine = ledger, ledger.engine
        self._changes = Changes(everything=True)
        self._seen = self._engine.limit[:]
        self._seen_conflict = self._engine.conflict is not None
        self._engine.changed.clear()

    def note(self, premise: str) -> None:
        ledger, encoding = self._ledger, self._ledger.encoding
        if (kind := ledger.kind(premise)) == "rule":
            variables = [encoding.variables[v] for v in encoding.rule_variables(premise)]
        elif kind == "decision":
            variables = [ledger.decisions[premise].variable]
        else:
            variables = [split_bound(premise)[0]]
        self._changes.premises.add(premise)
        self._changes.variables.update(variables)

    def note_cost(self, variable: str) -> None:
        self._changes.variables.add(variable)
        self._changes.costs.add(variable)

    def take_edits(self) -> Changes:
        changes, self._changes = self._changes, Changes()
        return changes

    def take(self) -> Changes:
        engine, encoding, seen = self._engine, self._ledger.encoding, self._seen
        changes, in_conflict = self.take_edits(), engine.conflict is not None
        changes.everything |= in_conflict != self._seen_conflict
        self._seen_conflict = in_conflict
        if in_conflict:  # the engine stopped half-way, and views show stated bounds
            return changes
        for bound in paced(engine.changed):
            if encoding.is_shown(bound):
                changes.variables.add(encoding.variables[variable_of(bound)])
                if (limit := engine.limit[bound]) != seen[bound]:
                    moved = changes.tightened if limit < seen[bound] else changes.widened
                    moved.add(encoding.bound_id(bound))
                    seen[bound] = limit
        engine.changed.clear()
        return changes
