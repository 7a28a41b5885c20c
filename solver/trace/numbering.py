"""From the numbers that a trace gives its variables and nodes to those that they have today."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

from solver.bounds import both, upper
from solver.encoding.base import Encoding
from solver.errors import InputError
from solver.pacing import paced, paced_sort


class Numbering:
    """Today's encoding may list the variables in another order, and may have more of them."""

    def __init__(
        self, encoding: Encoding, variables: Sequence[str], nodes: Mapping[str, Sequence[str]]
    ) -> None:
        """`nodes` are by net. A net that is left out numbers its nodes as it does today."""
        self._encoding = encoding
        self._variables = numbers = [encoding.index.get(name, -1) for name in paced(variables)]
        if -1 in numbers or len(set(numbers)) != len(numbers):
            raise InputError("these are not the variables of the trace's problem")
        self._bounds = [bound for variable in paced(numbers) for bound in both(variable)]
        self._is_same = numbers == list(range(len(encoding.variables)))
        self._nodes: dict[str | None, Sequence[int]] = {}
        for net in encoding.nets:
            today = {name: number for number, name in enumerate(net.nodes)}
            self._nodes[net.name] = [today[name] for name in nodes.get(net.name, net.nodes)]

    def bound(self, recorded: int) -> int:
        if not 0 <= recorded < len(self._bounds):
            raise InputError("there is no such bound")
        return self._bounds[recorded]

    def nodes(self, net: str | None, recorded: Sequence[int]) -> list[int]:
        numbers = self._nodes.get(net)
        if numbers is None or not all(0 <= node < len(numbers) for node in recorded):
            raise InputError("no such cut")
        return sorted(numbers[node] for node in recorded)

    def by_node(self, net: str | None, recorded: Sequence[int]) -> list[int]:
        """A number for each node, in today's order."""
        numbers = self._nodes.get(net, ())
        pairs = paced_sort(zip(numbers, recorded, strict=True), itemgetter(0))
        return [value for _, value in pairs]

    def values(self, recorded: list[int]) -> list[int]:
        """A solution. A variable that the trace lacks is 0, or what the background fixes."""
        if len(recorded) != len(self._variables):
            raise InputError("it is no solution")
        if self._is_same:
            return recorded
        base = self._encoding.base
        values = [
            base[upper(v)] if not sum(base[b] for b in both(v)) else 0
            for v in range(len(self._encoding.variables))
        ]
        for variable, value in zip(self._variables, recorded, strict=True):
            values[variable] = value
        return values
