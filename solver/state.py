"""What a view may ask of a live session or of one moment in a trace."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from operator import ne
from typing import Literal, Protocol

from solver.explanation import Explanation, Step
from solver.model.common import Range
from solver.model.numbers import Limit, Number, Scale
from solver.model.variables import Variable
from solver.pacing import cached_property, paced


@dataclass(frozen=True, slots=True)
class Premise:
    id: str
    kind: Literal["bound", "decision", "rule"]
    text: str
    """In the user's names, such as "Well → Tank carries at most 12"."""
    bounds: tuple[str, ...]
    """The bounds that it states; for a rule that is not huge, both of each of its variables."""
    value: Limit | None
    """None for a rule."""
    retracted: bool
    name: str = ""
    """A rule's own name, or such as "decision 2"; empty for a bound."""
    owner: str = ""
    """The team that a roster's rule binds."""
    by_search: bool = False
    """Whether a decision is a search's choice, and not the user's."""


@dataclass(frozen=True, eq=False)
class MinCut:
    """The narrowest cut between source and sink, over stated bounds and decisions."""

    capacity: Limit
    """`math.inf` if there is no finite cut; the rest is then empty."""
    _source_side: Callable[[], frozenset[str]] = field(default=frozenset, repr=False)
    _bounds: Callable[[], frozenset[str]] = field(default=frozenset, repr=False)

    @cached_property
    def source_side(self) -> frozenset[str]:
        return self._source_side()

    @cached_property
    def bounds(self) -> frozenset[str]:
        """The upper bound of each arc that leaves the source side, the lower of each entering."""
        return self._bounds()


Goal = Literal["cost", "flow", "any", "partial"]
"""What a plan is best at: the least cost; the greatest flow, and then the least cost; nothing in
particular; or missing the least, where no plan fits."""


@dataclass(frozen=True, eq=False)
class Plan:
    """One flow through a network. It stays as it is when the solver moves on."""

    goal: Goal
    value: Number
    cost: Number | None
    """None for a network without costs."""
    _units: Sequence[int] = field(repr=False)
    _ids: Sequence[str] = field(repr=False)
    _index: Mapping[str, int] = field(repr=False)
    _scale: Scale = field(repr=False)
    short: Mapping[str, Number] = field(default_factory=dict)
    """By how much each demand, and the value, misses its minimum."""
    surplus: Mapping[str, Number] = field(default_factory=dict)
    """By how much each supply does: what cannot be got rid of."""

    def flow(self, variable: str) -> Number:
        """Of any variable, the value and the cost included."""
        index = self._index[variable]
        return (
            self._scale.number(self._units[index]) if index < len(self._units) else self.cost or 0
        )

    def flows(self) -> dict[str, Number]:
        return {variable: self.flow(variable) for variable in paced(self._ids)}

    def in_use(self, variables: list[str]) -> bytes:
        """For each, whether it is not 0. It is quickest for the arcs in the network's order."""
        if self._ids[: len(variables)] == variables:
            return bytes(map(bool, self._units[: len(variables)]))
        return bytes(self.flow(variable) != 0 for variable in variables)

    def moved(self, before: "Plan | None") -> Sequence[str]:
        """The variables of flow that differ in an earlier plan; all, if it has other variables."""
        if before is None or before._ids is not self._ids:
            return self._ids[: len(self._units)]
        return list(compress(self._ids, map(ne, self._units, before._units)))


@dataclass
class Changes:
    """What differs since a view last looked."""

    tightened: set[str] = field(default_factory=set)
    """Bound ids, as is `widened`."""
    widened: set[str] = field(default_factory=set)
    variables: set[str] = field(default_factory=set)
    """Every variable whose bounds, premises or unit cost changed."""
    premises: set[str] = field(default_factory=set)
    """Premises that were added, restated, retracted, restored or removed."""
    costs: set[str] = field(default_factory=set)
    """Variables whose unit cost changed."""
    everything: bool = False
    """Any variable may differ, as on entering or leaving a conflict."""


class State(Protocol):
    @property
    def variables(self) -> Sequence[str]: ...

    @property
    def conflict(self) -> Explanation | None: ...

    def about(self, variable: str) -> Variable:
        """Its kind, its owner and its scale."""

    def bounds(self, variable: str) -> Range:
        """What holds now; in a conflict, the stated bounds."""

    def stated(self, variable: str) -> Range:
        """The stated bounds that are in force, without decisions or deductions."""

    def origin(self, bound: str) -> Literal["background", "stated", "decision", "derived"]:
        """Where the number that `bounds` gives comes from."""

    def is_exact(self, bound: str) -> bool:
        """Whether some solution is known to reach the bound."""

    def flow(self, variable: str) -> Number | None:
        """The variable in one solution, if one is known."""

    @property
    def cost_id(self) -> str | None:
        """The variable of the total cost, in a problem that has costs."""

    def unit_cost(self, variable: str) -> Number: ...

    def plan(self) -> Plan | None:
        """A network's best plan, or in a conflict its best partial one, if it needs no search."""

    def min_cut(self, nearest_sink: bool = False) -> MinCut | None:
        """None where no flow of any value fits the arcs' bounds, and for a roster."""

    def explain(self, bound: str, minimal: bool = False) -> Explanation:
        """Why the bound holds; in a conflict, the conflict."""

    def derivation(self, bound: str) -> Step:
        """How the solver found the bound; in a conflict, the conflict."""

    def rests_on(self, premise: str) -> list[str]:
        """The bounds whose present derivation uses the premise."""

    def premise(self, premise: str) -> Premise: ...

    def premise_ids(self, kind: Literal["bound", "decision", "rule"]) -> Iterator[str]:
        """Retracted premises included."""

    def name(self, variable: str) -> str:
        """The variable in the user's words, such as "Well → Tank"."""

    def name_parts(self, variable: str) -> tuple[str, ...]:
        """`name` before and after an arc's arrow; the whole of any other name."""
