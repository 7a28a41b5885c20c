"""Outages and gains in the user's names."""

from collections.abc import Mapping, Sequence

from solver.bounds import is_upper, variable_of
from solver.model import names
from solver.model.numbers import Limit, Number, pretty
from solver.network.table import NetworkTable
from solver.network.wording.names import Names
from solver.pacing import paced_sort
from solver.tasks.impact.results import Impact, Marginal, Measure
from solver.text import ARROW, counted, listing

BOTH_WAYS = " ↔ "
PARTS = "lane, supply or throughput"
"""What the ranking of outages closes."""
WHOLE_SITES = "To rank a whole site, give it a throughput in the site table, however large."
_FEW = 3
_MISSES = {"demand": "short", "supply": "left over"}


class Words:
    def __init__(self, table: NetworkTable) -> None:
        self._table, self._names = table, Names(table)

    def closed(self, arc: int, is_link: bool) -> str:
        _, kind, owner, *_ = self._table.about(arc)
        if kind == "through":
            return self._names.nodes([owner])
        return (BOTH_WAYS if is_link else ARROW).join(self._names.parts(arc))

    def shortfall(self, missed: Mapping[int, int]) -> str:
        """Such as "200 short at Glasgow". Several amounts follow their sum, which is what ranks."""
        by_kind: dict[str, list[int]] = {}
        for arc in paced_sort(missed, lambda arc: (-missed[arc], arc)):
            kind = self._table.kind(arc)
            by_kind.setdefault(kind if kind in _MISSES else "other", []).append(arc)
        parts = []
        if by_kind.keys() == _MISSES.keys():  # both amounts count, so neither may be cut off
            short, over = (sum(missed[arc] for arc in by_kind[kind]) for kind in _MISSES)
            return f"{self._names.flow(short)} short and {self._names.flow(over)} left over"
        for group, arcs in sorted(by_kind.items()):
            amount = self._names.flow(sum(missed[arc] for arc in arcs))
            if group in _MISSES:
                sites = [self._names.nodes([self._table.about(arc).owner]) for arc in arcs[:_FEW]]
                parts.append(f"{amount} {_MISSES[group]} at {listing(sites, _FEW, len(arcs))}")
            else:
                whose = listing([*map(self._names.name, arcs[:_FEW])], _FEW, len(arcs))
                parts.append(f"{amount} below the minimum of {whose}")
        said = "; ".join(parts)
        return f"{self._names.flow(sum(missed.values()))} short ({said})" if parts[1:] else said

    def limited(self, variable: int) -> str:
        return "the budget" if variable == self._table.cost else self._names.name(variable)

    def loosen(self, bound: int, old: int, new: int | None = None) -> str:
        table, arc = self._table, variable_of(bound)
        name = self.limited(arc)
        if (table.kind(arc), is_upper(bound)) not in (
            ("cost", True),
            ("supply", True),
            ("through", True),
            ("demand", False),
        ):
            name = f"the {'maximum' if is_upper(bound) else 'minimum'} of {name}"
        to = "" if new is None else f" to {pretty(table.number(bound, new))}"
        verb = "Raise" if is_upper(bound) else "Lower"
        return f"{verb} {name} from {pretty(table.number(bound, old))}{to}"


def harm_text(measure: Measure, harm: Limit, after: Limit | None) -> str:
    if isinstance(harm, float):
        what = "flow" if measure == "value" else "cost"
        return f"the {what} is then {pretty(after or 0)}, where now it has no limit"
    amount = pretty(harm).lstrip("-")
    if measure == "value":
        return f"{amount} {'less' if harm > 0 else 'more'} can flow"
    return f"costs {amount} {'more' if harm > 0 else 'less'}"


def gain_text(of: Measure, gain: Number) -> str:
    amount = pretty(gain)
    return {"cost": f"saves {amount}", "value": f"adds {amount} to the flow"}.get(
        of, f"cuts what is missing by {amount}"
    )


def lasting(marginal: Marginal, lead: str = "") -> str:
    if marginal.units is None:
        return "without end"
    units = f"{pretty(marginal.units)} unit{'s' * (marginal.units != 1)}"
    return lead + (f"at least {units}" if marginal.at_least else units)


def no_outages(impact: Impact) -> str:
    """What to say in place of an empty ranking, as `no_marginals` does."""
    if not impact.complete:
        return "None has been found."
    if impact.short:
        return f"Closing any one {PARTS} leaves just as much missing."
    return f"No single failure of a {PARTS} does any harm: another way is just as good."


def no_marginals(impact: Impact) -> str:
    if together := impact.together:
        if (count := len(together.changes)) == 1:
            return f"One more unit helps nowhere, but this larger change {together.effect}."
        fewest = "no fewer help" if together.smallest else "perhaps fewer would help"
        return f"No single limit helps. Easing these {count} together {together.effect}; {fewest}."
    if not impact.complete:
        return "None has been found."
    if isinstance(impact.value if impact.of == "value" else impact.cost, float):
        return "The plan has no limit to improve on."
    return "No limit holds the plan back: one more unit on any of them, or on all, gains nothing."


def grouped(marginals: Sequence[Marginal]) -> list[tuple[str, list[Marginal]]]:
    """More room first, since to ask for less is seldom a planner's choice. No group is empty."""
    groups: dict[str, list[Marginal]] = {"More room": [], "Asking for less": []}
    for each in marginals:
        groups["More room" if names.is_upper(each.bound) else "Asking for less"].append(each)
    return [group for group in groups.items() if group[1]]


def caveat(impact: Impact) -> str:
    """What the rankings leave out; empty if nothing."""
    if impact.short is None:
        return "The best plan was not proven in time, so nothing can be ranked against it."
    if impact.undecided:
        cases = counted(len(impact.undecided), "case")
        return f"The rankings leave out {cases} that the search did not settle in time."
    return "" if impact.complete else "The work was stopped, so the rankings are incomplete."
