"""Two-way links. Each is two opposite arcs, of which at most one may carry anything.

The flow algorithms do not know that, and may go there and back. Taking the lesser amount off both
arcs, and off the throughput of any split node on the way, breaks no upper bound and no balance.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.bounds import lower, upper
from solver.flow.residual import Residual


class Link(NamedTuple):
    forward: int
    back: int
    through: tuple[int, ...] = ()
    """The arcs of its ends' throughputs."""

    @property
    def round_trip(self) -> tuple[int, ...]:
        return self.forward, self.back, *self.through

    def goes_both_ways(self, flow: Residual) -> bool:
        return flow.signed(upper(self.forward)) > 0 and flow.signed(upper(self.back)) > 0


def cancel_round_trips(
    flow: Residual, links: Iterable[Link], costs: Sequence[int] = ()
) -> list[int]:
    """As far as lower bounds allow. With `costs`, only where that leaves the total as it is.

    It gives the edges that flow was moved along.
    """
    room, moved = flow.room, []
    for link in links:
        if room[lower(link.forward)] and room[lower(link.back)]:
            arcs = link.round_trip
            if not costs or not sum(costs[arc] for arc in arcs):
                amount = min(room[lower(arc)] for arc in arcs)
                for arc in arcs:
                    flow.push((lower(arc),), amount)
                    moved.append(lower(arc))
    return moved


def net_flows(flow: Residual, links: Iterable[Link]) -> list[int]:
    """The flow on each arc, without round trips. No lower bound may rest on one."""
    return without_round_trips(flow.flows(), links)


def without_round_trips(flows: list[int], links: Iterable[Link]) -> list[int]:
    """The same list, changed."""
    for link in links:
        if amount := min(flows[link.forward], flows[link.back]):
            for arc in link.round_trip:
                flows[arc] -= amount
    return flows
