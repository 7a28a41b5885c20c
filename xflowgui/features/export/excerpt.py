"""The part of a problem that a picture shows, where the whole would be too much. No Qt."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from solver.model.names import split_bound
from solver.network.model import Arc
from solver.problems import Problem
from solver.roster.group_network import ROW_GAP, GroupNetwork, group_network
from solver.roster.model import Roster
from solver.state import Plan, State
from solver.text import counted
from xflowgui.canvas.focus import counted_parts, focal_arcs, neighbourhood
from xflowgui.canvas.neighbours import ranked
from xflowgui.document.answer import Highlight
from xflowgui.geometry.graph import LARGE, Graph, Positions
from xflowgui.geometry.layout import arrange, given_positions, place

_MOST_IN_FOCUS = 16
_MOST_OF_ROSTER = 96
"""Each brings up to two nodes, and a scene draws only so many in detail."""
_COLUMN_GAP = 260.0


class Excerpt(NamedTuple):
    graph: Graph
    positions: Positions
    note: str = ""
    """Tells the reader what was left out."""
    faint: Sequence[Arc] = ()
    """Arcs that are drawn as bare lines."""


def excerpt(
    problem: Problem,
    state: State,
    lights: Highlight,
    graph: Graph | None = None,
    positions: Positions | None = None,
    focused: bool = False,
) -> Excerpt:
    if isinstance(problem, Roster):
        return roster_excerpt(problem, state, lights)
    if (graph := graph or Graph.of(problem)).large or focused:
        return focus_excerpt(graph, state.plan(), lights)
    return Excerpt(graph, positions or place(problem))


def focus_excerpt(graph: Graph, plan: Plan | None, lights: Highlight) -> Excerpt:
    focal = list(focal_arcs(graph, lights, is_whole=True))
    part = neighbourhood(graph, partial(ranked, graph, plan), focal[:_MOST_IN_FOCUS])
    what = (
        _share(counted_parts(graph, focal), len(focal), _MOST_IN_FOCUS)
        if focal
        else "the first arcs"
    )
    note = f"Shown: {what}, with neighbours. The network has {counted(len(graph.arcs), 'arc')}."
    return Excerpt(part, arrange(part), note)


def roster_excerpt(roster: Roster, state: State, lights: Highlight) -> Excerpt:
    """The arcs in question, in the group that has most of them; or else the first group."""
    asked = {split_bound(bound)[0] for bound in lights.lit | lights.marked}
    groups = [group_network(roster, g.id) for g in roster.groups[: None if asked else 1]]
    group = max(groups, key=lambda each: len(asked & each.option_of.keys()))
    network = group.network
    arcs = [arc for arc in network.arcs if arc.id in asked]
    what = _share(counted(len(arcs), "arc"), len(arcs), _MOST_OF_ROSTER)
    del arcs[_MOST_OF_ROSTER:]
    if not arcs:
        arcs, what = _loads_and_quotas(group, state)
    graph = Graph.of(network).part(arcs)
    labelled, nodes = graph.by_id, graph.names
    faint = [
        a for a in network.arcs if a.tail in nodes and a.head in nodes and a.id not in labelled
    ]
    note = f"Shown, from the network of “{network.title}”: {what}."
    if faint:
        note += " Thin lines are the other arcs between these nodes."
    places = given_positions(network)
    return Excerpt(graph, _compacted({node: places[node] for node in nodes}), note, faint)


def _loads_and_quotas(group: GroupNetwork, state: State) -> tuple[list[Arc], str]:
    """The load and quota arcs of as many options as fit, and words for them."""
    by_option: defaultdict[str, list[Arc]] = defaultdict(list)
    for arc in group.network.arcs:
        if arc.id in group.option_of and state.about(arc.id).kind in ("load", "quota"):
            by_option[group.option_of[arc.id]].append(arc)
    each = len(next(iter(by_option.values())))
    options = list(by_option)[: max(1, LARGE // each - 1)]
    what = f"{'some' if each > _MOST_OF_ROSTER else 'the'} loads and quotas of {', '.join(options)}"
    return [arc for option in options for arc in by_option[option][:_MOST_OF_ROSTER]], what


def _share(things: str, count: int, most: int) -> str:
    return f"{f'{most} of ' if count > most else ''}the {things} in question"


def _compacted(places: Positions) -> Positions:
    """The same columns in the same order, without the gaps that other nodes left."""
    columns: defaultdict[float, list[str]] = defaultdict(list)
    for node in sorted(places, key=places.__getitem__):
        columns[places[node][0]].append(node)
    height = (ROW_GAP + 4) * max(map(len, columns.values()))
    gap = max(_COLUMN_GAP, height / 4)
    return {
        node: (gap * across, height * (down + 0.5) / len(column))
        for across, column in enumerate(columns.values())
        for down, node in enumerate(column)
    }
