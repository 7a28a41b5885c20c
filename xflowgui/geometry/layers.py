"""Left-to-right layout: rank the nodes, order each rank to avoid crossings, then straighten."""

from collections import deque
from itertools import pairwise

import numpy as np

from solver.errors import Poll
from solver.pacing import drain

Link = tuple[int, int]
Neighbours = list[list[int]]

_SWEEPS = 8
_PASSING_ROOM = 0.55
"""The height, in rows, kept free where a long arc passes through a rank."""


def neighbours(count: int, links: list[Link]) -> tuple[Neighbours, Neighbours]:
    """Each node's predecessors and successors."""
    before: Neighbours = [[] for _ in range(count)]
    after: Neighbours = [[] for _ in range(count)]
    for tail, head in links:
        after[tail].append(head)
        before[head].append(tail)
    return before, after


def distance_ranks(count: int, links: list[Link], source: int | None) -> list[int]:
    """Steps from the source; what it cannot reach counts from roots of its own."""
    before, after = neighbours(count, links)
    rank = [-1] * count
    roots = sorted(range(count), key=lambda node: (node != source, bool(before[node])))
    for root in roots:
        if rank[root] >= 0:
            continue
        rank[root] = 0
        queue = deque([root])
        while queue:
            node = queue.popleft()
            for head in after[node]:
                if rank[head] < 0:
                    rank[head] = rank[node] + 1
                    queue.append(head)
    return rank


def flow_order(count: int, links: list[Link], source: int | None, sink: int | None) -> list[int]:
    """A topological order that breaks each cycle at its node nearest the source."""
    distance = distance_ranks(count, links, source)
    before, after = neighbours(count, links)
    waiting = {node: len(before[node]) for node in range(count)}
    order = []
    while waiting:
        node = min(waiting, key=lambda n: (n != source, n == sink, waiting[n] > 0, distance[n]))
        order.append(node)
        del waiting[node]
        for head in after[node]:
            if head in waiting:
                waiting[head] -= 1
    return order


def longest_path_ranks(order: list[int], links: list[Link]) -> list[int]:
    """Ranks in which every link, turned to follow `order`, goes right."""
    place = {node: i for i, node in enumerate(order)}
    forward = [(a, b) if place[a] < place[b] else (b, a) for a, b in links]
    before, after = neighbours(len(order), forward)
    rank = [0] * len(order)
    for node in order:
        rank[node] = max((rank[tail] + 1 for tail in before[node]), default=0)
    for node in reversed(order):
        if len(after[node]) > len(before[node]):
            rank[node] = min(rank[head] for head in after[node]) - 1
    return rank


def rows(
    rank: list[int], links: list[Link], poll: Poll, *, thorough: bool, sweeps: int = _SWEEPS
) -> list[float]:
    """Each node's height, in rows. `thorough` also makes way for long arcs, in so many sweeps."""
    count = len(rank)
    forward = [(a, b) if rank[a] < rank[b] else (b, a) for a, b in links if rank[a] != rank[b]]
    if thorough:
        rank, forward = _split_long_links(rank, list(dict.fromkeys(forward)))
    before, after = neighbours(len(rank), forward)
    layers: Neighbours = [[] for _ in range(max(rank) + 1)]
    for node, layer in enumerate(rank):
        layers[layer].append(node)
    height = [0.0] * len(rank)
    for members in layers:
        _stack(members, height)
    for sweep in range(sweeps + 1 if thorough else 3):
        poll()
        for members in layers[:: -1 if sweep % 2 else 1]:
            pull = after if sweep % 2 else before
            members.sort(key=lambda node: _mean(node, pull[node], height))
            _stack(members, height)
    if not thorough:
        drain(forward, before, after, layers)
    else:
        _swap_neighbours(layers * (sweeps // 2), before, after, height)
        for members in layers * sweeps:
            wanted = [_mean(node, before[node] + after[node], height) for node in members]
            _settle(members, wanted, count, height)
    return height[:count]


def even_rows(rank: list[int], links: list[Link], poll: Poll) -> list[float]:
    """Heights from -1/2 to 1/2, over which each rank is spread evenly.

    Each node in turn is sifted to the place in its rank where its links cross the fewest others.
    """
    height, ranks = np.array(rows(rank, links, poll, thorough=False)), np.array(rank)
    joined = np.zeros((len(rank),) * 2)
    joined[tuple(np.array(links, np.intp).reshape(-1, 2).T)] = 1
    joined += joined.T
    layers = [
        sorted(np.flatnonzero(ranks == r), key=height.__getitem__) for r in range(max(rank) + 1)
    ]
    for place in [*range(len(layers)), *reversed(range(len(layers)))] * 3:
        poll()
        members = layers[place]
        # How often the links of one node cross those of another, if the first is above.
        above = np.zeros_like(joined)
        for side in (layers[p] for p in (place - 1, place + 1) if 0 <= p < len(layers)):
            ends = joined[:, side]
            above += (ends[:, ::-1].cumsum(axis=1)[:, ::-1] - ends) @ ends.T
        for node in list(members):
            members.remove(node)
            sinking = np.cumsum([0, *(above[members, node] - above[node, members])])
            members.insert(int(sinking.argmin()), node)
    tallest = max(map(len, layers))
    for members in layers:
        reach = (1 - 1 / len(members)) / max(1e-9, 1 - 1 / tallest) / 2
        height[members] = np.linspace(-reach, reach, len(members))
    return list(map(float, height))


def _split_long_links(rank: list[int], links: list[Link]) -> tuple[list[int], list[Link]]:
    rank, short = list(rank), list[Link]()
    for tail, head in links:
        between = range(rank[tail] + 1, rank[head])
        short += pairwise([tail, *range(len(rank), len(rank) + len(between)), head])
        rank += between
    return rank, short


def _stack(members: list[int], height: list[float]) -> None:
    for row, node in enumerate(members):
        height[node] = row - (len(members) - 1) / 2


def _mean(node: int, others: list[int], height: list[float]) -> float:
    return sum(map(height.__getitem__, others)) / len(others) if others else height[node]


def _swap_neighbours(
    layers: Neighbours, before: Neighbours, after: Neighbours, height: list[float]
) -> None:
    def crossings(top: int, bottom: int) -> int:
        sides = (before, after)
        return sum(height[a] > height[b] for s in sides for a in s[top] for b in s[bottom])

    for members in layers:
        for i, j in pairwise(range(len(members))):
            top, bottom = members[i], members[j]
            if crossings(bottom, top) < crossings(top, bottom):
                members[i], members[j] = bottom, top
                height[top], height[bottom] = height[bottom], height[top]


def _settle(members: list[int], wanted: list[float], real: int, height: list[float]) -> None:
    """The heights nearest to `wanted` that keep order and spacing (pool adjacent violators)."""
    offsets = [0.0]
    for pair in pairwise(members):
        offsets.append(offsets[-1] + sum(1 if node < real else _PASSING_ROOM for node in pair) / 2)
    pools: list[tuple[float, int]] = []
    for goal, offset in zip(wanted, offsets, strict=False):
        total, size = goal - offset, 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            last_total, last_size = pools.pop()
            total, size = total + last_total, size + last_size
        pools.append((total, size))
    bases = [total / size for total, size in pools for _ in range(size)]
    for node, base, offset in zip(members, bases, offsets, strict=False):
        height[node] = base + offset
