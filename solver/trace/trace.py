"""A trace in memory. It does not change once it is read, so cursors and threads can share it.

Step 0 is the state at the start, and step n the state after the nth event since.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Container, Sequence
from functools import partial
from typing import Literal, NamedTuple, get_args

from solver.bounds import negation
from solver.encoding.base import Encoding
from solver.problems import Problem, encode
from solver.search.result import Stats
from solver.trace.archive import Archive
from solver.trace.history import NONE, History
from solver.trace.tree import NodeKind, Tree

Kind = Literal[
    "start", "premise", "assume", "decide", "deduce", "refute", "retract", "conflict", "solution"
]
KINDS: tuple[Kind, ...] = get_args(Kind)
Landmark = Literal["decision", "conflict", "solution", "retraction", "restart"]


class Retraction(NamedTuple):
    how: str
    """One of `observer.Retreat`."""
    premises: Sequence[int]
    """The facts of the premises and choices that go."""
    deductions: Sequence[int]


class Timeline(NamedTuple):
    """Series of equal length. Each value holds from its step to the next."""

    steps: Sequence[int]
    depth: Sequence[int]
    """The choices that stand."""
    conflicts: Sequence[int]
    """So far."""


class Trace:
    def __init__(self, problem: Problem, model: str, edited: Problem | None = None) -> None:
        self.problem, self.model = problem, model
        self.edited = edited  # the problem afterwards, if this is the trace of an edit
        self.search: str | None = None
        self.seed = 0
        self.status: str | None = None  # as in `Result`, or "edited"; None if it is cut off
        self.stats = Stats()
        self.notes: list[str] = []
        self.encoding = encode(problem, model)
        self.archive = Archive()
        self.history = History(len(self.encoding.base))
        self.prelude = 0  # how many events come before the start
        self.kinds = bytearray()
        self.subjects = array("i")  # a fact, a reason, or a place in one of the next two lists
        self.retractions: list[Retraction] = []
        self.solutions: list[Sequence[int]] = []
        self.facts_of: dict[str, list[int]] = {}  # for each premise and choice
        self.choice_steps: dict[int, int] = {}  # by fact
        self._label = partial(_label, self.encoding, self.archive, self.choice_steps)
        self.tree = Tree(self._label)
        self.premise_steps: list[tuple[int, str, bool]] = []  # whether it comes or goes
        self.landmarks = {landmark: array("i") for landmark in get_args(Landmark)}
        self.series = array("i", [0]), array("i", [0]), array("i", [0])

    @property
    def steps(self) -> int:
        """The number of the last step."""
        return len(self.kinds) - self.prelude

    @property
    def timeline(self) -> Timeline:
        return Timeline(*self.series)

    def event(self, step: int) -> tuple[Kind, int]:
        """The kind and subject of a step. An edit may start in a conflict."""
        index = self.prelude + step - 1
        if index < 0 or (not step and KINDS[self.kinds[index]] != "conflict"):
            return "start", NONE
        return KINDS[self.kinds[index]], self.subjects[index]

    def next(self, landmark: Landmark, step: int) -> int | None:
        steps = self.landmarks[landmark]
        place = bisect_right(steps, step)
        return steps[place] if place < len(steps) else None

    def previous(self, landmark: Landmark, step: int) -> int | None:
        steps = self.landmarks[landmark]
        place = bisect_left(steps, step)
        return steps[place - 1] if place else None

    def is_choice(self, fact: int) -> bool:
        """Whether the search posted it, rather than the user."""
        return fact in self.choice_steps

    def brief_label(self, node: int) -> str:
        """A node's label, short enough to stand beside the tree."""
        return self._label(self.tree[node].kind, self.tree.fact(node), brief=True)


def _label(
    encoding: Encoding,
    archive: Archive,
    choices: Container[int],
    kind: NodeKind,
    fact: int,
    brief: bool = False,
) -> str:
    if kind in ("root", "restart"):
        return "start" if kind == "root" else "restart"
    limit = archive.bound[fact], archive.limit[fact]
    if kind == "refutation" and fact in choices:
        limit = negation(*limit)
    words = encoding.words
    return (words.brief if brief else words.clause)(*limit) + " (kept)" * (kind == "kept")
