"""The focus view: a page of the arcs that matter now, each with a neighbour at either end."""

from collections.abc import Iterable

from solver.model.names import split_bound
from solver.state import State
from xflowgui.document.answer import Answer, Highlight
from xflowgui.geometry.graph import Graph

PAGE = 8
_MOST_NEIGHBOURS_COMPARED = 200


def focal_arcs(graph: Graph, answer: Answer, highlight: Highlight) -> list[str]:
    """The explanation's arcs in the order in which it lists them, or else the cut's."""
    premises = answer.explanation.premises if answer.explanation else highlight.premises
    stating = [*(p for p in premises if p in highlight.lit), *sorted(highlight.lit)]
    subject = [answer.goal[0]] if answer.goal else sorted(highlight.marked)
    parts = (stating, subject) if answer.premise else (subject, stating)
    return _arcs(graph, (*parts[0], *parts[1])) or _arcs(graph, sorted(highlight.cut))


def neighbourhood(graph: Graph, state: State, focal: list[str]) -> Graph:
    """`focal`, with the busiest arc into each one's tail and out of its head."""
    arcs = {name: graph.by_id[name] for name in focal}
    if not arcs:
        arcs = {arc.id: arc for arc in graph.touching[graph.source][:PAGE]}
    tails = dict.fromkeys(arc.tail for arc in arcs.values())
    heads = dict.fromkeys(arc.head for arc in arcs.values())
    each = 3 if len(arcs) < 3 else 1
    for nodes, entering in ((tails, True), (heads, False)):
        for node in nodes:
            around = graph.touching[node][:_MOST_NEIGHBOURS_COMPARED]
            # Arcs that lead outward keep the picture a simple left-to-right one.
            others = [
                arc
                for arc in around
                if (far := arc.tail if entering else arc.head) not in tails and far not in heads
            ]
            others.sort(key=lambda arc: arc.id not in graph.fixed and -(state.flow(arc.id) or 0))
            arcs |= {arc.id: arc for arc in others[:each]}
    return graph.part(arcs.values())


def _arcs(graph: Graph, bounds: Iterable[str]) -> list[str]:
    variables = dict.fromkeys(split_bound(bound)[0] for bound in bounds)
    return [variable for variable in variables if variable in graph.by_id]
