"""Explanations of a network as sentences with their arithmetic."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from solver.bounds import both, is_upper, opposite, signed, variable_of
from solver.constraints import rule_sum, two_way
from solver.encoding.words import Words, cut_side, in_order, premise_ids
from solver.engine.facts import NO_BOUND, PROVEN_EXACT, Fact, Reason, Row
from solver.explanation import Deferred, Line, Wording
from solver.model.amount import Amount
from solver.model.numbers import Number, Scale, pretty
from solver.network.table import NetworkTable
from solver.network.wording import sites
from solver.network.wording.costs import CostWords
from solver.network.wording.names import Names
from solver.network.wording.rule_sums import RuleSumWords
from solver.pacing import paced
from solver.text import capitalised, sentence
from solver.unlimited import INF

_TOGETHER = "These together force it, and perhaps a tighter bound too."

_STANDING = {"stated": "That is its stated bound.", "implied": "A link runs one way at a time."}

# Where no side of the cut can be named. By whether the claim is an upper bound.
_ANY_CUT = {
    True: "All of it has to pass these limits.",
    False: "Nothing else can carry what these minimums ask for.",
}

# By (the claim is an upper bound, the arc enters the nodes).
_ARC_BECAUSE = {
    (True, True): "It leads into {}, and no more can enter there than can leave.",
    (True, False): "It leads out of {}, and no more can leave there than can enter.",
    (False, True): "It leads into {}, and must bring what cannot get in another way.",
    (False, False): "It leads out of {}, and must take what cannot get out another way.",
}
LONG_RULE = 8
"""A rule with more terms is told by its first few."""
_LONG = 40
_REMEMBERED = 4096


class _Side(NamedTuple):
    names: str
    outward: bool


class NetworkWords(Words[NetworkTable]):
    def __init__(self, table: NetworkTable) -> None:
        super().__init__(table)
        self.names = Names(table)
        self._arcs, self._rules, self._value = table.lowering.arcs, table.linear, table.value
        self._terms: dict[tuple[Fact, int, int, int], Line] = {}

    # These two point back here, so keeping them would close a circle.

    @property
    def _costs(self) -> CostWords:
        return CostWords(self.names, self.line)

    @property
    def _rule_sums(self) -> RuleSumWords:
        return RuleSumWords(self.table, self.line)

    # Names

    def name(self, variable: int) -> str:
        return self.names.name(variable)

    def name_parts(self, variable: int) -> tuple[str, ...]:
        return self.names.parts(variable)

    def brief(self, bound: int, limit: int) -> str:
        variable, amount = variable_of(bound), self.amount(bound, limit)
        if len(self.name_parts(variable)) == 1 or amount.is_unlimited:
            return self.clause(bound, limit)
        return f"{self.name(variable)} {'≤' if amount.is_upper else '≥'} {pretty(amount.number)}"

    def says(self, variable: int, amount: Amount) -> str:
        return self.names.says(variable, amount)

    def rule(self, premise: str) -> str:
        rule, index = self._rules[premise], self.table.index
        shown = len(rule.terms) if len(rule.terms) <= LONG_RULE else LONG_RULE // 2
        terms = "".join(
            f" {'−' if weight < 0 else '+'} {_times(weight)}{self.name(index[name])}"
            for name, weight in islice(rule.terms.items(), shown)
        )
        terms += f" + {len(rule.terms) - shown:,} more terms" * (shown < len(rule.terms))
        sides = [(rule.lower, "at least"), (rule.upper, "at most")]
        if rule.lower == rule.upper:
            sides = [(rule.lower, "exactly")]
        amount = " and ".join(f"{words} {pretty(n)}" for n, words in sides if n is not None)
        return f"Rule “{rule.id}”: {terms.removeprefix(' +').strip() or 0} is {amount or 'free'}"

    def how(self, reason: Reason) -> str:
        rule = reason.rule
        if rule.kind == "linear":
            return f"rule “{self._rules[rule.subject].id}”"
        if reason.cut:
            return self._around(reason)
        return super().how(reason)

    def _around(self, reason: Reason) -> str:
        lowering, side = self.table.lowering, self._side(reason)
        assert reason.cut
        if reason.rule.kind != "conservation":
            return f"the cut around {side.names}" if side else "a cut across the network"
        (node,) = reason.cut.nodes()
        if node not in lowering.added:
            return f"what enters {self.names.node(lowering.user_node(node))} must leave it"
        is_source = node == lowering.graph.head[-1]
        return f"the total flow is all that is {'supplied' if is_source else 'delivered'}"

    def _side(self, reason: Reason) -> _Side | None:
        """A side of the cut that consists of whole nodes of the user's; None if neither does."""
        assert reason.cut
        lowering = self.table.lowering
        count = len(lowering.nodes)
        nodes, outward = cut_side(reason.cut, count)
        if lowering.added or lowering.entry_of:
            if not lowering.added.isdisjoint(nodes):
                nodes, outward = cut_side(reason.cut, count, not outward)
            if not lowering.added.isdisjoint(nodes) or lowering.cut(nodes).through:
                return None
            nodes = [node for node in nodes if node not in lowering.entry_of]
        return _Side(self.names.nodes([lowering.nodes[node] for node in nodes]), outward)

    @property
    def _grain(self) -> str:
        """With rules this is part of the background, so a proof that may need it says so."""
        step = self._pretty(1)
        return "Flows are whole numbers." if step == "1" else f"Flows move in steps of {step}."

    # Bounds

    def bound(self, bound: int, limit: int, fact: Fact | None) -> Wording:
        headline = self._headline(bound, limit)
        if fact is None:
            return Wording(headline, self._background(bound))
        if fact.reason is None:
            return Wording(
                headline, _STANDING.get(fact.origin, "That was decided."), (self.line(fact),)
            )
        reason, used = fact.reason, fact.uses()
        if reason.rule.kind == rule_sum.KIND:
            return self._rule_sums.bound(headline, limit, fact)
        if reason.prices and variable_of(bound) == self.table.cost:
            return self._costs.least_cost(limit, fact)
        if reason.prices:
            return self._costs.within_budget(headline, limit, fact)
        if reason.row is None and reason.rule.kind in (two_way.KIND, "exact"):
            because = "A link runs one way at a time, and these make it run the other way."
            return Wording(headline, because, self.premise_lines(used))
        if reason.row is None or reason.rule.kind == "combination":
            together = "These together force it." if reason.rule == PROVEN_EXACT else _TOGETHER
            return Wording(headline, f"{together} {self._grain}", self.premise_lines(used))
        sign = signed(bound, 1)
        lines, total = self._sum(reason, used, sign)
        outcome = str(self.amount(bound, fact.limit))
        because = self._because(bound, reason, used)
        weight, places = reason.row.terms()[opposite(bound)], self._weight_places(reason)
        if weight != 10**places:
            rounded = (
                f" and rounded {'down' if is_upper(bound) else 'up'}" if total % weight else ""
            )
            outcome = f"divided by {pretty(Scale(places).number(weight))}{rounded}: {outcome}"
            because += f" {self._grain}" if rounded else ""
        if reason.cut and is_upper(bound) and total < 0:
            outcome = "so it carries nothing: the link runs the other way"
        elif fact.limit < limit:
            outcome += f", so also {self.amount(bound, limit)}"
        elif weight == 10**places:
            outcome = "at most" if is_upper(bound) else "at least"
        result = Line(outcome, self._number(total, places)) if lines else None
        return Wording(headline, because, lines, result)

    def _headline(self, bound: int, limit: int) -> str:
        amount, route = self.amount(bound, limit), self._route
        is_value = variable_of(bound) == self._value
        if variable_of(bound) == self.table.cost:
            return self._cost_headline(bound, limit)
        if limit is INF and is_value and not self._rules:
            what = f"the flow {route}" if route else "what can be delivered"
            return f"There is no limit to {what}."
        if limit is INF:
            return f"No upper limit is known for {self.name(variable_of(bound))}."
        if not is_value:
            return sentence(self.clause(bound, limit))
        verb = f"flow {route}" if route else "be delivered"
        return f"{capitalised(str(amount))} {'can' if is_upper(bound) else 'must'} {verb}."

    @property
    def _route(self) -> str:
        """Empty where flow also starts or ends at sites."""
        network = self.table.problem
        if network.source is None or network.sink is None or network.has_supplies:
            return ""
        return f"from {self.names.node(network.source)} to {self.names.node(network.sink)}"

    def _cost_headline(self, bound: int, limit: int) -> str:
        if limit is INF:
            return "There is no budget." if is_upper(bound) else "No least cost is known."
        if is_upper(bound):
            return f"A plan may cost at most {self.names.money(limit)}."
        return f"No plan costs less than {self.names.money(-limit)}."

    def earning_cycle(self, edges: Sequence[int]) -> Wording:
        return self._costs.earning_cycle(edges)

    def _background(self, bound: int) -> str:
        if variable_of(bound) == self.table.cost:
            return (
                ""
                if is_upper(bound)
                else "Unless a rule forbids it, some cycle earns without limit."
            )
        if not is_upper(bound):
            return "Flow is never negative."
        if variable_of(bound) != self._value:
            return "None is stated, and none has been derived."
        doubt = " The rules may still limit it." if self._rules else ""
        ends = "source and sink" if self._route else "an unlimited supply and an unlimited demand"
        return f"A route of unlimited arcs joins {ends}, so no cut is finite.{doubt}"

    def _because(self, bound: int, reason: Reason, used: Sequence[Fact]) -> str:
        if reason.cut is None:
            return "That is what the rule leaves for it."
        side, upper = self._side(reason), is_upper(bound)
        is_plain_arc = self.table.kind(variable_of(bound)) == "arc"
        if side is None or not (
            is_plain_arc or (self._route and variable_of(bound) == self._value)
        ):
            if not used:
                return "No route leads through it." if is_plain_arc else "There is no route for it."
            return _ANY_CUT[upper]
        around, outward = side
        enters = upper == outward
        if not used:
            return f"No arc leads {'out of' if outward else 'into'} {around}."
        if variable_of(bound) != self._value:
            return _ARC_BECAUSE[upper, enters].format(around) + self._terminal_note(reason)
        way = f"has to get {'out of' if enters else 'into'} {around}"
        has_return = any(is_upper(fact.bound) != upper for fact in used)
        if upper:
            return f"All of it {way}{', along with what has to cross back' * has_return}."
        return f"That much {way}{', beyond what can cross back' * has_return}."

    def _terminal_note(self, reason: Reason) -> str:
        """Where a cut parts source and sink, the flow value is one more arc across it."""
        edges = reason.row.bounds if reason.row else ()
        if set(both(self._value)).isdisjoint(edges):
            return ""
        if not self._route:
            return " That counts the total flow."
        source, sink = map(self.names.node, self.table.problem.terminals)
        return f" The total flow enters at {source} and leaves at {sink}."

    def _weight_places(self, reason: Reason) -> int:
        """A rule's row is scaled up until its coefficients are whole."""
        return self._rules[reason.rule.subject].places if reason.rule.kind == "linear" else 0

    def _number(self, units: int, places: int) -> Number:
        return Scale(self.table.scale.places + places).number(units)

    def _sum(self, reason: Reason, used: Sequence[Fact], sign: int) -> tuple[tuple[Line, ...], int]:
        """A line for each fact with its part of the row's slack, times `sign`; and their total."""
        row, places = reason.row or Row([fact.bound for fact in used]), self._weight_places(reason)
        weights, own = row.terms(), {fact.premise for fact in used if fact.origin != "implied"}
        used = [fact for fact in used if fact.origin != "implied" or fact.premise not in own]
        parts = [
            (sign * (-row.least if f.bound == NO_BOUND else weights[f.bound] * f.limit), f)
            for f in paced(in_order(used))
        ]
        parts.sort(key=lambda part: part[0] < 0)
        lines = tuple(
            self._term(fact, units, weights.get(fact.bound, 10**places), places)
            for units, fact in paced(parts)
        )
        return lines, sum(units for units, _ in parts)

    def line(self, fact: Fact) -> Line:
        """Each term of a long sum can rest on as many premises, so those wait to be asked for."""
        used = fact.reason.used if fact.reason else ()
        stated = (each.origin == "stated" for each in used if each.bound != opposite(fact.bound))
        if len(used) < _LONG or not any(stated):
            return super().line(fact)
        premises = Deferred(lambda: premise_ids([fact]))
        details = Deferred(lambda: self.premise_lines([fact]))
        return Line(f"{self.fact(fact)} (derived)", premises=premises, details=details)

    def _term(self, fact: Fact, units: int, weight: int, places: int) -> Line:
        """A drag changes one term of a long sum, so the others are remembered."""
        key = fact, units, weight, places
        if (line := self._terms.get(key)) is None:
            line = self._new_term(*key)
            if len(self._terms) >= _REMEMBERED:
                self._terms = {}
            if fact.reason is None:  # a deduction would keep a whole earlier state
                self._terms[key] = line
        return line

    def _new_term(self, fact: Fact, units: int, weight: int, places: int) -> Line:
        line = self.line(fact)
        text = line.text
        if weight != 10**places:
            text += f", times {pretty(Scale(places).number(weight))}"
        return Line(text, self._number(units, places), line.premises, line.details)

    # Conflicts

    def conflict(self, reason: Reason) -> Wording:
        if reason.rule.kind == rule_sum.KIND:
            return self._rule_sums.conflict(reason)
        wording = self._conflict(reason)
        if reason.rule.kind != "search" and not any(fact.reason for fact in reason.used):
            return wording
        return (
            replace(wording, because=f"{wording.because} {self._grain}") if self._rules else wording
        )

    def _conflict(self, reason: Reason) -> Wording:
        if reason.prices:
            return self._costs.over_budget(reason)
        if (
            reason.rule.kind == "crossed"
            and len(reason.used) == 2
            and reason.used[0].bound == opposite(reason.used[1].bound)
        ):
            return self._crossed(reason)
        if reason.row is None or reason.rule.kind == "combination":
            because = "These cannot all hold together."
            if (
                reason.rule.kind == "crossed"
                and len({variable_of(f.bound) for f in reason.used}) > 1
            ):
                because = _STANDING["implied"]
            return Wording("There is no solution.", because, self.premise_lines(reason.used))
        lines, short = self._sum(reason, reason.used, -1)
        number = self._number(short, self._weight_places(reason))
        total, amount = Line("short", number), pretty(number)
        if reason.cut is None:
            headline = f"{capitalised(self.how(reason))} cannot hold."
            total = replace(total, text="outside what the rule allows")
            return Wording(headline, f"It is missed by {amount}.", lines, total)
        if told := sites.shortage(self.names, reason.used):
            return Wording(told[0], told[1], lines, replace(total, text=told[2]))
        return Wording(f"No flow fits: {amount} short.", self._jam(reason), lines, total)

    def _crossed(self, reason: Reason) -> Wording:
        lower, upper = in_order(reason.used)
        if variable_of(lower.bound) == self.table.cost:
            return Wording(
                self._cost_headline(lower.bound, lower.limit), "", self.premise_lines(reason.used)
            )
        lines, short = self._sum(reason, reason.used, -1)
        sides = " and ".join(str(self.amount(fact.bound, fact.limit)) for fact in (lower, upper))
        return Wording(
            f"No flow fits: {self._pretty(short)} short.",
            sentence(f"{self.name(variable_of(lower.bound))} cannot be both {sides}"),
            lines,
            Line("short", self.table.scale.number(short)),
        )

    def _jam(self, reason: Reason) -> str:
        value = next((fact for fact in reason.used if variable_of(fact.bound) == self._value), None)
        arcs = [fact for fact in reason.used if fact is not value]
        need = -sum(fact.limit for fact in arcs if not is_upper(fact.bound))
        room = sum(fact.limit for fact in arcs if is_upper(fact.bound))
        must = f"at least {self._pretty(need)} must"
        can = f"at most {self._pretty(room)} can" if room else "nothing can"
        if (side := self._side(reason)) is None or (value and not self._route):
            return sites.totals(self.names, reason.used)
        around, outward = side
        if value is None:
            first, then = ("enter", "leave") if outward else ("leave", "enter")
            note = " The total flow cannot be negative." if self._terminal_note(reason) else ""
            return f"{capitalised(must)} {first} {around}, but {can} {then}.{note}"
        capped = is_upper(value.bound)
        forward, back = (must, can if room else "") if capped else (can, must if need else "")
        way = f"get {'out of' if outward != capped else 'into'} {around}"
        wanted = f"The total flow is to be {self.amount(value.bound, value.limit)}"
        return f"{wanted}, but {forward} {way}{f', and {back} cross back' if back else ''}."

    def _pretty(self, units: int) -> str:
        return pretty(self.table.scale.number(units))


def _times(weight: Number) -> str:
    return "" if weight in (1, -1) else f"{pretty(weight).lstrip('-')} × "
