"""What the views show: the editable problem, or a read-only state in its place."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from solver.problems import Problem
from solver.state import State
from xflowgui.geometry.graph import Graph, Positions


class Mode(Enum):
    EDITING = auto()
    SOLUTION = auto()
    """One solution of a network, as Solve found it."""
    REPLAY = auto()
    """One step of a recorded search or edit."""


@dataclass(frozen=True)
class Display:
    """A read-only state for `Document.show`."""

    mode: Mode
    state: State
    problem: Problem
    caption: Callable[[], str]
    """The banner's text, which may change from step to step."""
    positions: Positions | None = None
    """Given only for a problem other than the document's own, whose layout serves otherwise."""
    title: str = ""
    """Replaces the problem's name in the window's title."""
    graph: Graph | None = None
    """Of `problem`, if one is at hand."""
    fork: Callable[[], State] | None = None
    """Given for a huge state: a copy of it as it is, from which a worker can answer a question."""
