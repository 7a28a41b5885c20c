"""The project's own JSON: what networks and rosters have in common."""

import re
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, cast

from solver.check.plan import faults
from solver.errors import InputError, located
from solver.formats import exact_json
from solver.formats.fields import Fields
from solver.formats.native import network as native_network
from solver.formats.native import roster as native_roster
from solver.formats.native.migrations import migrated, version_of
from solver.formats.terminals import Draft, Ends, with_terminals
from solver.model.common import BaseProblem, Decision, Scenario, checked_number, require_unique
from solver.model.names import SIDES
from solver.network.model import Network
from solver.pacing import drain
from solver.problems import Problem
from solver.roster.model import Roster
from solver.text import listed

_KEYS = frozenset({"format", "version", "kind", "title", "decisions", "retracted", "scenarios"})
_DECISION_KEYS = frozenset({"id", "variable", "lower", "upper"})


def write(problem: Problem) -> str:
    return "".join(pieces(problem))


def pieces(problem: Problem) -> list[str]:
    """Of the text that `write` gives."""
    made = [*exact_json.pieces(data := to_data(problem), indent=2), "\n"]
    discard(data)
    return made


def discard(data: dict[str, Any]) -> None:
    """Free what `to_data` gave, a little at a time."""
    for scenario in data.get("scenarios", ()):
        discard(scenario["problem"])
    drain(data.get("arcs", []), data.get("nodes", []))


def to_data(problem: Problem, *, scenarios: bool = True) -> dict[str, Any]:
    """Plain data for `exact_json.dumps`. It has the oldest version that can hold the problem.

    Optional keys that say nothing are left out.
    """
    kept = problem.scenarios if scenarios else ()
    oldest = 2 if kept else 1
    if isinstance(problem, Network):
        problem = without_misfit(problem)
        version = max(oldest, native_network.version_needed(problem))
        kind, body = "network", native_network.to_data(problem, version)
    else:
        version = max(oldest, 1 + problem.is_extended)
        kind, body = "roster", native_roster.to_data(problem)
    data = {
        "format": "xflow",
        "version": version,
        "kind": kind,
        "title": problem.title,
        **body,
        "decisions": [native_network.given(**asdict(d)) for d in problem.decisions],
        "retracted": sorted(problem.retracted),
        "scenarios": list(map(_scenario_data, kept)),
    }
    return {key: value for key, value in data.items() if value or key == "arcs"}


def without_misfit(network: Network) -> Network:
    """A saved plan that edits have broken is a plan of another problem."""
    is_broken = network.solution and any(faults(network, network.solution))
    return replace(network, solution={}) if is_broken else network


def _scenario_data(scenario: Scenario) -> dict[str, Any]:
    return native_network.given(
        name=scenario.name,
        baseline=scenario.is_baseline or None,
        problem=to_data(cast(Problem, scenario.problem), scenarios=False),
    )


def from_data(data: object) -> Problem:
    return finished(read(data))


def finished(content: Draft | Roster, source: Ends = None, sink: Ends = None) -> Problem:
    if isinstance(content, Roster) and (source or sink):
        raise InputError("a roster has no source or sink")
    problem = content if isinstance(content, Roster) else with_terminals(content, source, sink)
    if stray := problem.retracted and problem.retracted - set(_premises(problem)):
        note = f"These are marked as retracted but are no premises: {listed(sorted(stray))}."
        return replace(problem, retracted=problem.retracted - stray, notes=(*problem.notes, note))
    return problem


def _premises(problem: Problem) -> Iterator[str]:
    if isinstance(problem, Network):
        variables = [name for name, _ in problem.ranges()]
        variables += filter(None, [problem.cost_id])
        yield from (rule.premise for rule in problem.rules)
    else:
        variables = [name for name, _ in problem.defaults()]
        yield from problem.bindings
    yield from (f"{variable}.{side}" for variable in variables for side in SIDES)
    yield from (decision.id for decision in problem.decisions)


def read(data: object) -> Draft | Roster:
    top = migrated(data)
    kind = top.text("kind")
    common = BaseProblem(
        title=top.text("title", ""),
        decisions=tuple(map(_decision, top.children("decisions"))),
        retracted=frozenset(top.texts("retracted")),
        scenarios=_scenarios(top, kind),
    )
    if kind == "network":
        top.expect(_KEYS | native_network.KEYS)
        return native_network.read(top, common)
    if kind != "roster":
        top.refuse("kind", '"network" or "roster"')
    top.expect(_KEYS | native_roster.KEYS)
    return native_roster.read(top, common)


def _scenarios(top: Fields, kind: str) -> tuple[Scenario, ...]:
    scenarios = []
    for fields in top.children("scenarios"):
        fields.expect(frozenset({"name", "baseline", "problem"}))
        own, is_baseline = fields.child("problem"), fields.data.get("baseline", False)
        if not isinstance(is_baseline, bool):
            fields.refuse("baseline", "true or false")
        if own.text("kind") != kind:
            own.refuse("kind", f'"{kind}", like the file')
        if own.has("scenarios"):
            raise InputError(f"{own.place} has scenarios, which a scenario cannot have")
        with located(own.place):
            problem = from_data(own.data)
        scenarios.append(Scenario(fields.text("name"), problem, is_baseline))
    require_unique((scenario.name for scenario in scenarios), "scenario name")
    if sum(scenario.is_baseline for scenario in scenarios) > 1:
        raise InputError("only one of the scenarios can be the baseline")
    return tuple(scenarios)


def read_kind(top: Fields) -> str:
    version_of(top)
    return top.text("kind")


def _decision(fields: Fields) -> Decision:
    fields.expect(_DECISION_KEYS)
    if not re.fullmatch(r"decision:[0-9]{1,18}", fields.text("id")):
        fields.refuse("id", 'like "decision:1"')
    lower, upper = (
        checked_number(fields.number(side), fields.at(side)) if fields.has(side) else None
        for side in ("lower", "upper")
    )
    if lower is None and upper is None:
        raise InputError(f"{fields.place} needs a lower or an upper bound")
    if lower is not None and upper is not None and lower != upper:
        raise InputError(f"{fields.place} has two different bounds: make it two decisions")
    return Decision(fields.text("id"), fields.text("variable"), lower, upper)
