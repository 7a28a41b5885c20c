"""Explanations of a roster in a planner's words."""

from solver.engine.facts import Fact, Reason
from solver.explain.explanation import Wording
from solver.explain.words import Words


class RosterWords(Words):
    def name(self, variable: int) -> str:
        return self.encoding.variables[variable]

    def says(self, variable: int, amount: str) -> str:
        return f"{self.name(variable)} is {amount}"

    def rule(self, premise: str) -> str:
        return premise

    def bound(self, bound: int, limit: int, fact: Fact | None) -> Wording:
        return Wording(self.clause(bound, limit), "", self.premise_lines([fact] if fact else []))

    def conflict(self, reason: Reason) -> Wording:
        return Wording("No roster fits.", "", self.premise_lines(reason.used))
