"""Chooses where the nodes go: the file's own coordinates, or else a layout that suits the graph."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.errors import Poll, never
from solver.pacing import paced
from solver.problems import Network, Problem
from solver.session import Session
from xflowgui.geometry import lattice, layers
from xflowgui.geometry.graph import (
    LABEL_HEIGHT,
    Array,
    Graph,
    Point,
    Positions,
    label_text,
)
from xflowgui.geometry.routing import Box, collisions, route
from xflowgui.geometry.untangle import untangle

_ASPECT = 1.45
"""Width over height of the usual canvas."""
_ROW = 64.0
_MOST_UNTANGLED = 60
_GAPS = 76.0, 52.0
"""Between the nodes of a crowd: room for an arrow with a short label."""
_FOR_COLUMNS = 1.3
"""Columns read best, so they may take so much more width than a lattice."""
_MOST_UNFOLDED = 90
_BETWEEN_COLUMNS = 24.0
_FRAME, _LEAST_FRAME = 1.6, 950.0
"""A crowd's width over its height, which suits the canvas and a slide, and its least width."""
_LEAN = 14.0
"""How hard all the supplies together pull to the left, and the demands to the right."""


def place(problem: Problem, poll: Poll = never) -> Positions:
    """A position for every node; none for a roster."""
    if not isinstance(problem, Network):
        return {}
    graph, given = Graph.of(problem), given_positions(problem)
    if len(set(given.values())) < max(2, len(graph.names) / 2):
        return laid_out(problem, poll, graph)
    return completed(graph, _readable(graph, given))


def laid_out(network: Network, poll: Poll = never, graph: Graph | None = None) -> Positions:
    """A fresh layout. In a crowd, the arcs that the plan uses are kept short and clear."""
    graph, idle = graph or Graph.of(network), set()
    if graph.crowded and (plan := Session(replace(network, rules=())).plan()) is not None:
        idle = {arc.id for arc in graph.arcs if not any(map(plan.flow, graph.directions(arc.id)))}
    return arrange(graph, poll, idle)


def node_ids(problem: Problem) -> AbstractSet[str]:
    """The nodes that `place` gives a position."""
    return problem.node_names.keys() if isinstance(problem, Network) else set()


def with_positions(problem: Problem, positions: Positions) -> Problem:
    """The problem with these coordinates on its nodes, and with none on any other node."""
    if not isinstance(problem, Network):
        return problem
    nodes = []
    for node in paced(problem.nodes):
        x, y = positions.get(node.id, (None, None))
        nodes.append(node._replace(x=x, y=y))
    return problem.regrouped(nodes=tuple(nodes))


def given_positions(network: Network) -> Positions:
    return {n.id: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}


def arrange(graph: Graph, poll: Poll = never, idle: Collection[str] = ()) -> Positions:
    """A fresh layout, from left to right."""
    if not graph.names:
        return {}
    count, links, whole = len(graph.names), graph.links(), _with_terminals(graph)
    if graph.large:
        return _named(graph, _in_broad_columns(*whole, poll)[:count])
    rank = layers.longest_path_ranks(layers.flow_order(*whole), whole.links)[:count]
    rank = np.unique(rank, return_inverse=True)[1].tolist()
    if graph.crowded:
        return _named(graph, _framed(graph, whole, rank, idle, poll))
    if graph.is_page:
        rows = layers.rows(rank, links, poll, thorough=True, sweeps=2)
        has_pairs = len(set(map(frozenset, links))) < len(graph.arcs)  # with labels side by side
        return _named(graph, _in_columns(graph, rank, rows) * (1.3 if has_pairs else 1))
    spans = [abs(rank[head] - rank[tail]) for tail, head in links]
    if links and sum(spans) > 1.9 * len(spans) and count <= _MOST_UNTANGLED:
        places = _untangled(*whole, poll)[:count]
    else:
        places = _in_columns(graph, rank, layers.rows(rank, links, poll, thorough=True))
    return _named(graph, _spread(graph, places, poll))


class _Ranked(NamedTuple):
    """A graph by numbers, as layouts take it."""

    size: int
    links: list[layers.Link]
    source: int | None
    sink: int | None


def _with_terminals(graph: Graph) -> _Ranked:
    """Supplies and demands hang from a source and a sink, which come last where they are unseen."""
    index = {node: i for i, node in enumerate(graph.names)}
    size, links = len(index), graph.links()
    source, sink = index.get(graph.source), index.get(graph.sink)
    if supplies := graph.nodes_with("supply"):
        source, size = (size, size + 1) if source is None else (source, size)
        links += [(source, index[node]) for node in supplies]
    if demands := graph.nodes_with("demand"):
        sink, size = (size, size + 1) if sink is None else (sink, size)
        links += [(index[node], sink) for node in demands]
    if graph.backs:
        links = _outward(_Ranked(size, links, source, sink), graph, index)
    return _Ranked(size, list(dict.fromkeys(links)), source, sink)


def _outward(whole: _Ranked, graph: Graph, index: dict[str, int]) -> list[layers.Link]:
    """A two-way link counts as leading away from the source."""
    two_way = {(index[a.tail], index[a.head]) for a in graph.arcs if a.id in graph.backs}
    turned = [(head, tail) for tail, head in two_way]
    far = layers.distance_ranks(whole.size, [*whole.links, *sorted(turned)], whole.source)
    return [(b, a) if (a, b) in two_way and far[b] < far[a] else (a, b) for a, b in whole.links]


def completed(graph: Graph, known: Mapping[str, Point]) -> Positions:
    """`known`, with each other node on a free spot near its neighbours."""
    positions = {node: known[node] for node in graph.names if node in known}
    if len(positions) == len(graph.names):
        return positions
    taken = {(round(x / 110), round(y / 110)) for x, y in positions.values()}
    for node in graph.names:
        if node not in positions:
            ends = [end for arc in graph.touching[node] for end in (arc.tail, arc.head)]
            near = [positions[end] for end in ends if end in positions] or [(0.0, 0.0)]
            column, row = (round(float(v) / 110) for v in np.mean(near, axis=0))
            while any((column + i, row + j) in taken for i in (-1, 0, 1) for j in (-1, 0, 1)):
                row += 1
            taken.add((column, row))
            positions[node] = (column * 110.0, row * 110.0)
    return positions


def _named(graph: Graph, places: Array) -> Positions:
    return {node: (x, y) for node, (x, y) in zip(graph.names, places.round().tolist(), strict=True)}


def _label_sizes(graph: Graph) -> dict[str, Point]:
    limits = [arc.upper for arc in graph.arcs]
    limits += [n for site in graph.sites.values() for n in site.quantity[:2]]
    most = max((limit for limit in limits if limit != math.inf), default=0)
    texts = (label_text(min(arc.upper, most), arc.upper, arc.cost) for arc in graph.arcs)
    widths = (max(48, 8.6 * len(text.replace(" ", "")) + 10) for text in texts)
    return {arc.id: (width, LABEL_HEIGHT) for arc, width in zip(graph.arcs, widths, strict=True)}


def _in_columns(graph: Graph, rank: list[int], rows: list[float]) -> Array:
    widths = np.zeros(max(rank) + 1)
    np.maximum.at(widths, rank, [graph.node_size(node)[0] for node in graph.names])
    gap = max((width for width, _ in _label_sizes(graph).values()), default=50) + 36
    gap += 34 * bool(graph.sites_at)  # between such tall nodes, a label could hide a whole arrow
    centres = np.cumsum(widths + gap) - widths / 2
    width, height = max(1.0, centres[-1] - centres[0]), max(1.0, max(rows) - min(rows))
    # Whichever direction has room to spare on the canvas gets stretched.
    tallest = max(graph.node_size(node)[1] for node in graph.names) if graph.sites_at else 0
    row = max(_ROW, tallest + 30, min(150, width / _ASPECT / height))
    stretch = min(2, max(1, height * row * _ASPECT / width))
    return np.column_stack([centres[rank] * stretch, np.array(rows) * row])


def _framed(
    graph: Graph, whole: _Ranked, rank: list[int], idle: Collection[str], poll: Poll
) -> Array:
    """A crowd fills the frame: in columns if it is about as large so, or else on a lattice."""
    links, sizes = graph.links(), np.array([graph.node_size(node) for node in graph.names])
    width, height = np.quantile(sizes, 0.8, axis=0)
    cell = (
        max(width + _GAPS[0], sizes[:, 0].max() + 16),
        max(height + _GAPS[1], sizes[:, 1].max() + 16),
    )
    if len(graph.sites_at) > _MOST_UNFOLDED:  # from afar they are bare names, wide and low
        cell = 1.4 * cell[0], cell[1]
    least = lattice.frame(len(rank), cell, _FRAME)[0] * cell[0]
    steps = layers.distance_ranks(whole.size, whole.links, whole.source)[: len(rank)]
    for ranks in (np.unique(steps, return_inverse=True)[1].tolist(), rank):
        columns, tallest = max(ranks) + 1, max(Counter(ranks).values())
        down = tallest * (sizes[:, 1].max() + 24)
        needed = max(columns * cell[0], down * _FRAME)
        strays = sum(ranks[head] - ranks[tail] != 1 for tail, head in links)
        if columns > 1 and needed <= _FOR_COLUMNS * least and strays <= len(links) / 6:
            rows = np.array(layers.even_rows(ranks, links, poll)) * down * (1 - 1 / tallest)
            places = np.column_stack([np.array(ranks) * (cell[0] + _BETWEEN_COLUMNS), rows])
            return _stretched(places, sizes)
    # Where arcs are many, or the plan serves nearly every site, idle ones say little.
    served = {end for arc in graph.arcs if arc.id not in idle for end in (arc.tail, arc.head)}
    is_transport = bool(graph.sites_at) and len(served) > 0.8 * len(rank)
    faint = 0.03 if is_transport or len(links) >= 2 * len(rank) else 1.0
    index, weights = {node: i for i, node in enumerate(graph.names)}, dict[layers.Link, float]()
    for arc in sorted(graph.arcs, key=lambda arc: arc.id not in idle):
        if arc.tail != arc.head:
            weights[index[arc.tail], index[arc.head]] = faint if arc.id in idle else 1.0
    lean = np.zeros(len(rank))
    for side, kind, end in ((-1, "supply", graph.source), (1, "demand", graph.sink)):
        nodes = [index[node] for node in (*graph.nodes_with(kind), end) if node in index]
        lean[nodes] += side * _LEAN / max(1, len(nodes))
    return _stretched(lattice.on_lattice(weights, lean, cell, _FRAME, poll), sizes)


def _stretched(places: Array, sizes: Array) -> Array:
    """Whichever direction has room to spare in the frame takes it."""
    spans, node = np.maximum(1, np.ptp(places, axis=0)), sizes.mean(axis=0)
    width = max(*(spans + node) * (1, _FRAME), _LEAST_FRAME)
    return np.asarray(places * np.minimum(4, (np.array([width, width / _FRAME]) - node) / spans))


def _in_broad_columns(
    count: int, links: list[layers.Link], source: int | None, sink: int | None, poll: Poll
) -> Array:
    rank = layers.distance_ranks(count, links, source)
    _pull_up_unreached(rank, links, source)
    if sink is not None:
        rank[sink] = -1
        rank[sink] = max(rank) + 1
    rows = np.array(layers.rows(rank, links, poll, thorough=False))
    sizes = Counter(rank)
    tallest = max(sizes.values())
    stretch = np.array([math.sqrt(tallest / sizes[layer]) for layer in rank])
    column = max(380.0, tallest * 1.5 * _ROW * _ASPECT / max(1, *rank))
    return np.column_stack([np.array(rank) * column, rows * stretch * 1.5 * _ROW])


def _pull_up_unreached(rank: list[int], links: list[layers.Link], source: int | None) -> None:
    """A node that nothing enters belongs just before what it feeds, not beside the source."""
    entered = {head for _, head in links}
    for tail, head in links:
        if tail != source and tail not in entered:
            rank[tail] = max(rank[tail], rank[head] - 1)


def _untangled(
    count: int, links: list[layers.Link], source: int | None, sink: int | None, poll: Poll
) -> Array:
    rank = layers.distance_ranks(count, links, source)
    start = np.column_stack([rank, layers.rows(rank, links, poll, thorough=False)])
    start = (start - start.min(axis=0)) / np.maximum(1, np.ptp(start, axis=0))
    pinned = {node: x for node, x in ((source, 0.0), (sink, 1.0)) if node is not None}
    height = 72 * math.sqrt(len(links))
    return untangle(start, links, pinned, poll) * (height * _ASPECT * 1.25, height)


def _spread(graph: Graph, places: Array, poll: Poll = never) -> Array:
    """Widen the drawing until no label or node covers another."""
    sizes = _label_sizes(graph)
    for _ in range(8):
        poll()
        boxes = {
            node: Box(x, y, *graph.node_size(node))
            for node, (x, y) in _named(graph, places).items()
        }
        if not collisions(boxes, route(boxes, graph.arcs, sizes), sizes):
            break
        places = places * 1.1
    return places


def _readable(graph: Graph, given: Positions) -> Positions:
    """Coordinates in the canvas's own units stay, as saved. Others are scaled, and unstacked."""
    known = graph.part((a for a in graph.arcs if a.tail in given and a.head in given), given)
    places = np.array([given[node] for node in known.names])
    sample = places[:: len(places) // 60 + 1]
    apart = [np.hypot(*(places - point).T) for point in sample]
    spacing = float(np.median([distances[distances > 0].min() for distances in apart]))
    is_saved = len(given) == len(graph.names) and not (places % 1).any() and 20 <= spacing <= 5000
    if is_saved or (40 <= spacing <= 600 and len(set(given.values())) == len(given)):
        return given
    places = (places - places.min(axis=0)) * (110 / spacing)
    if graph.crowded:
        at = dict(zip(known.names, places, strict=True))
        for node in graph.names.keys() - at.keys():  # beside its neighbours
            ends = {end for arc in graph.touching[node] for end in (arc.tail, arc.head)}
            near = [at[end] for end in sorted(ends & given.keys())]
            at[node] = np.mean(near or places, axis=0) + 40
        return _named(graph, _pushed_apart(_evened_out(np.array([at[n] for n in graph.names]))))
    return _named(
        known, places if known.large else _spread(known, _pushed_apart(_outliers_pulled_in(places)))
    )


def _evened_out(places: Array) -> Array:
    """A map with a dense middle, stretched there to fill the canvas. What is north stays north."""
    ranks = np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in places.T])
    even, true = (
        each / np.maximum(1e-9, each.max(axis=0)) for each in (ranks, places - places.min(axis=0))
    )
    height = 115 * math.sqrt(len(places))
    return np.asarray((0.8 * even + 0.2 * true) * (height * _ASPECT * 1.1, height))


def _outliers_pulled_in(places: Array) -> Array:
    """Move far outliers closer, so that they do not shrink the rest of the picture."""
    offsets = places - np.median(places, axis=0)
    distance = np.hypot(*offsets.T) + 1e-9
    reach = 1.3 * np.quantile(distance, 0.8) + 110
    return np.asarray(offsets * np.minimum(1, reach / distance)[:, None])


def _pushed_apart(places: Array) -> Array:
    points = places[:, 0] + 1j * places[:, 1] + np.exp(1j * np.arange(len(places)))
    for _ in range(40):
        offset = points[:, None] - points
        points += (offset / (abs(offset) + 1e-9) * np.maximum(0, 110 - abs(offset))).sum(1) / 3
    return np.column_stack([points.real, points.imag])
