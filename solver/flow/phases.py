"""A start for the least-cost flow of a long network, where cost scaling takes quadratic time.

It is the primal-dual method. A phase prices every node by its distance from the excess, and then
moves all that it can along the edges whose reduced cost is 0. Along a main with many taps one
phase serves them all, where shortest paths would walk the main once for each.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from math import isqrt

from solver.errors import Poll
from solver.flow.residual import Residual
from solver.flow.routing import route_in_bulk


def is_long(flow: Residual, usual: int) -> bool:
    """Whether the excess has to travel far more arcs than it would across a square grid.

    Only the first `usual` edges count as ways.
    """
    head, out, room = flow.graph.head, flow.graph.out, flow.room
    seen, front = bytearray(len(out)), list(flow.imbalance()[0])
    for _ in range(isqrt(len(out)) * 2 + 50):
        ahead = []
        for node in front:
            for edge in out[node]:
                if room[edge] and edge < usual and not seen[other := head[edge]]:
                    seen[other] = 1
                    ahead.append(other)
        if not (front := ahead):
            return False
    return True


def phase(flow: Residual, cost: Sequence[int], price: list[int], poll: Poll) -> None:
    """No edge with room may have a negative reduced cost, and none has afterwards."""
    give, take = flow.imbalance()
    _reprice(flow, cost, price, list(give))
    head, free = flow.graph.head, flow.copy()
    dear = [e for e, c in enumerate(cost) if c + price[head[e ^ 1]] != price[head[e]]]
    for edge in dear:
        free.room[edge] = 0
    trial, left = free.copy(), dict(take)
    route_in_bulk(trial, dict(give), left, poll)
    if len(left) > 1:
        # Whoever a maximum flow serves, the cheapest would have to replace them, one a phase.
        first = _cheapest(take, price, sum(take.values()) - sum(left.values()))
        route_in_bulk(free, give, first, poll)
        route_in_bulk(free, *free.imbalance(), poll)
    else:
        free = trial
    for edge in dear:
        free.room[edge] = flow.room[edge]
    flow.room, flow.excess = free.room, free.excess


def _cheapest(take: dict[int, int], price: Sequence[int], amount: int) -> dict[int, int]:
    """The takers with the lowest prices, as far as that amount goes."""
    first = {}
    for node in sorted(take, key=price.__getitem__):
        if amount > 0:
            first[node] = min(amount, take[node])
            amount -= take[node]
    return first


def spread(flow: Residual, cost: Sequence[int], price: list[int], node: int) -> int:
    """Pass a node's imbalance on over its cheapest edges, and move its price to match.

    Where its edges all differ in cost, a phase would fill only one. Now the next has many ends.
    Gives the number of edges that were filled.
    """
    head, room, left = flow.graph.head, flow.room, flow.excess.get(node, 0)
    takes, left = left < 0, abs(left)
    edges = (edge ^ takes for edge in flow.graph.out[node] if head[edge] != node)
    offers = sorted((cost[e] + price[head[e ^ 1]] - price[head[e]], e) for e in edges if room[e])
    filled = 0
    for _, edge in offers:
        if room[edge] > left:
            break
        left -= room[edge]
        flow.push((edge,), room[edge])
        filled += 1
    if filled:
        price[node] += offers[filled - 1][0] * (1 if takes else -1)
    return filled


def _reprice(flow: Residual, cost: Sequence[int], price: list[int], starts: list[int]) -> None:
    head, out, room = flow.graph.head, flow.graph.out, flow.room
    distance, heap, farthest = dict.fromkeys(starts, 0), [(0, node) for node in sorted(starts)], 0
    while heap:
        length, node = heappop(heap)
        if length == distance[node]:
            farthest = length
            for edge in out[node]:
                if room[edge]:
                    far = length + cost[edge] + price[node] - price[other := head[edge]]
                    if other not in distance or far < distance[other]:
                        distance[other] = far
                        heappush(heap, (far, other))
    for node, length in distance.items():
        price[node] += length - farthest
