"""One solution of a network, as a state that the views can show."""

from collections.abc import Iterator, Sequence
from decimal import localcontext
from typing import Literal

from solver.explanation import CONFLICT, Explanation, Line, Step, Wording
from solver.model.common import Range
from solver.model.linear import LinearRule
from solver.model.names import VALUE, bound_id, split_bound
from solver.model.numbers import EXACT, Number, exact, pretty
from solver.model.variables import Variable
from solver.pacing import paced
from solver.problems import Network
from solver.search.result import Objective, Result
from solver.session import Session
from solver.state import Goal, MinCut, Plan, Premise
from xflowgui.document.answer import unproven
from xflowgui.document.lent import in_words
from xflowgui.document.solution import Values
from xflowgui.kit.text import readable


def standing(best: Objective) -> str:
    """How good the solution is known to be."""
    if best.optimal:
        return "No plan is cheaper." if best.of == "cost" else "No greater flow fits."
    if best.bound is None:
        return "No limit is known to how much better a plan can be."
    limit = "costs less" if best.of == "cost" else "carries more"
    return f"The best so far is {pretty(best.value)}; no plan {limit} than {pretty(best.bound)}."


class Solved:
    """A `State` whose bounds are the values of one solution. Nothing in it is derived."""

    conflict = None

    def __init__(self, own: Session, network: Network, values: Values, result: Result) -> None:
        self._own, self._network, self.values, self._result = own, network, values, result
        table, objective = own.encoding, result.objective
        assert table.value is not None
        goal: Goal = "any" if objective is None else "cost" if objective.of == "cost" else "flow"
        flows = table.variables[: table.value + 1]
        self._plan = table.plan(goal, [table.scale.units(values[name]) for name in paced(flows)])
        if result.no_better is not None:
            in_words(result.no_better)

    def caption(self) -> str:
        price = "" if self._plan.cost is None else f", for {readable(self._plan.cost)}"
        return f"Solved: a flow of {readable(self._plan.value)}{price}"

    @property
    def variables(self) -> Sequence[str]:
        return self._own.variables

    def bounds(self, variable: str) -> Range:
        return self.values[variable], self.values[variable]

    def stated(self, variable: str) -> Range:
        return self._own.stated(variable)

    def origin(self, bound: str) -> Literal["background"]:
        return "background"

    def is_exact(self, bound: str) -> bool:
        return False

    def flow(self, variable: str) -> Number:
        return self.values[variable]

    @property
    def cost_id(self) -> str | None:
        return self._own.cost_id

    def unit_cost(self, variable: str) -> Number:
        return self._own.unit_cost(variable)

    def plan(self) -> Plan:
        return self._plan

    def min_cut(self, nearest_sink: bool = False) -> MinCut | None:
        """Only if this solution fills it."""
        cut = self._own.min_cut(nearest_sink)
        return cut if cut and cut.capacity == self._plan.value else None

    def explain(self, bound: str, minimal: bool = False) -> Explanation:
        """What the amount is, and how it stands with each rule that it is part of."""
        variable = VALUE if bound == CONFLICT else split_bound(bound)[0]
        best, no_better = self._result.objective, self._result.no_better
        optimised = best and (VALUE if best.of == "value" else self.cost_id)
        if variable == optimised and no_better is not None:
            return no_better
        amount, network = pretty(self.values[variable]), self._network
        rules = [rule for rule in network.rules if rule.premise not in network.retracted]
        if variable in (VALUE, self.cost_id):
            total = "total flow of" if variable == VALUE else "plan that costs"
            headline = f"A {total} {amount} meets every bound{' and rule' * bool(rules)}."
            because = standing(best) if best else "This is one solution, not always the best."
        else:
            verb = "carries" if self.about(variable).kind == "arc" else "is"
            headline = f"{self.name(variable)} {verb} {amount} in this solution."
            lower, upper = self._own.bounds(variable)
            because = f"In any solution it is within {pretty(lower)} to {pretty(upper)}."
            rules = [rule for rule in rules if variable in rule.terms]
        return unproven(
            bound_id(variable, "upper"), Wording(headline, because, tuple(map(self._line, rules)))
        )

    def derivation(self, bound: str) -> Step:
        return Step(
            self.explain(bound).wording.headline, "found by search", None, None, False, list
        )

    def rests_on(self, premise: str) -> list[str]:
        return []

    def premise(self, premise: str) -> Premise:
        return self._own.premise(premise)

    def premise_ids(self, kind: Literal["bound", "decision", "rule"]) -> Iterator[str]:
        return self._own.premise_ids(kind)

    def about(self, variable: str) -> Variable:
        return self._own.about(variable)

    def name(self, variable: str) -> str:
        return self._own.name(variable)

    def name_parts(self, variable: str) -> tuple[str, ...]:
        return self._own.name_parts(variable)

    def _line(self, rule: LinearRule) -> Line:
        with localcontext(EXACT):
            total = exact(sum(weight * self.values[name] for name, weight in rule.terms.items()))
        sides = (("at least", rule.lower), ("at most", rule.upper))
        limits = [f"{words} {pretty(side)}" for words, side in sides if side is not None]
        asked = "exactly as asked" if rule.lower == rule.upper else " and ".join(limits)
        text = f"“{rule.id}” comes to {pretty(total)} ({asked})"
        return Line(text, premises=(rule.premise,))
