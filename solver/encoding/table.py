"""The table of a problem's variables, between ids and numbers, and bounds and limits."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Container, Mapping, Sequence
from difflib import get_close_matches
from operator import mul
from typing import cast

from solver.bounds import bound_of, is_upper, lower, signed, upper, variable_of
from solver.constraints.net import Net
from solver.engine.facts import Reason
from solver.errors import InputError
from solver.explanation import CutProof, PriceProof
from solver.model.common import Range
from solver.model.names import SIDES, is_bound, split_bound
from solver.model.numbers import Limit, Number, Scale
from solver.model.variables import Variable
from solver.pacing import cached_property
from solver.state import Goal, Plan
from solver.unlimited import INF


class VariableTable(ABC):
    """Immutable, and holds no engine, so a trace's replay can use one too."""

    variables: Sequence[str]
    """The id of each engine variable."""
    base: Sequence[int]
    """The background's limit on each bound."""
    scale: Scale
    """Of flows and counts. `scale_of` has each variable's own."""
    nets: Sequence[Net]
    """A session gives each of them the flow constraint and conservation."""
    hidden: Container[int] = ()
    """Variables that only the encoding needs."""
    value: int | None = None
    """The variable of a network's flow value."""
    cost: int | None = None
    """The variable of the total cost, in a problem that has costs."""
    arc_costs: Sequence[int] = ()
    """The unit cost of each arc of a network with costs, in `price_scale`."""
    price_scale = Scale()

    @abstractmethod
    def about(self, variable: int) -> Variable: ...

    def scale_of(self, variable: int) -> Scale:
        return self.scale

    @cached_property
    def shown(self) -> Sequence[str]:
        """The variables that users know of."""
        return [name for index, name in enumerate(self.variables) if index not in self.hidden]

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {name: variable for variable, name in enumerate(self.variables)}

    def variable(self, name: str) -> int:
        if name in self.index and self.index[name] not in self.hidden:
            return self.index[name]
        near = get_close_matches(str(name), self.shown[:2000], n=1)
        hint = f"; did you mean {near[0]!r}?" if near else ""
        raise InputError(f"there is no arc or variable {name!r}{hint}")

    def bound(self, name: str) -> int:
        variable, side = split_bound(name)
        return bound_of(self.variable(variable), side == "upper")

    def is_bare(self, name: str) -> bool:
        """Whether `name` is a variable, and cannot also be read as a bound of another."""
        return name in self.index and not (is_bound(name) and split_bound(name)[0] in self.index)

    def is_value(self, bound: int) -> bool:
        """Whether it is a bound of a network's flow value."""
        return variable_of(bound) == self.value

    def is_shown(self, bound: int) -> bool:
        return variable_of(bound) not in self.hidden

    def bound_id(self, bound: int) -> str:
        return f"{self.variables[bound >> 1]}.{SIDES[bound & 1]}"

    def limit(self, bound: int, number: Limit) -> int:
        if isinstance(number, float):
            return INF
        return signed(bound, self.scale_of(variable_of(bound)).units(number))

    def number(self, bound: int, limit: int) -> Limit:
        if limit is INF:
            return math.inf if is_upper(bound) else -math.inf
        return self.finite(bound, limit)

    def finite(self, bound: int, limit: int) -> Number:
        return self.scale_of(variable_of(bound)).number(signed(bound, limit))

    def to_range(self, variable: int, limits: Sequence[int] | Mapping[int, int]) -> Range:
        """The variable's range, under `limits` by bound. Only a cost can have no least."""
        low, high = lower(variable), upper(variable)
        return cast(Number, self.number(low, limits[low])), self.number(high, limits[high])

    @property
    def cost_id(self) -> str | None:
        return None if self.cost is None else self.variables[self.cost]

    def total_cost(self, flows: Sequence[int]) -> int:
        return sum(map(mul, self.arc_costs, flows))

    def plan(self, goal: Goal, flows: Sequence[int]) -> Plan:
        """`flows` has the flow on each arc of a network's graph."""
        assert self.value is not None
        cost = (
            None if self.cost is None else self.scale_of(self.cost).number(self.total_cost(flows))
        )
        value = self.scale.number(flows[self.value])
        return Plan(
            goal, value, cost, flows[: self.value + 1], self.variables, self.index, self.scale
        )

    def unit_cost(self, variable: int) -> Number:
        has_one = variable < len(self.arc_costs)
        return self.price_scale.number(self.arc_costs[variable]) if has_one else 0

    @cached_property
    def shuts(self) -> Mapping[int, int]:
        """See `Net.shuts`."""
        return {bound: other for net in self.nets for bound, other in net.shuts.items()}

    def cut_proof(self, net: Net, nodes: Collection[int]) -> CutProof:
        return CutProof([net.nodes[node] for node in nodes])

    def price_proof(self, reason: Reason) -> PriceProof | None:
        return None

    def net(self, name: str | None) -> Net:
        return next(net for net in self.nets if net.name == name)
