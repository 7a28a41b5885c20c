"""The search tree of a trace, and with it the choices that stand at each step.

A tree has no way to take back an early choice alone. So a repair is the culprit's right branch,
with the choices that were kept made again below it. The choices on the way from the root to a node
are then exactly those that stand there, and the node made last is where the search is.
"""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator
from typing import Literal, NamedTuple

from solver.pacing import cached_property
from solver.trace.history import NONE

NodeKind = Literal["root", "choice", "kept", "refutation", "restart"]
NodeStatus = Literal["branch", "solved", "failed", "skipped"]
KINDS: tuple[NodeKind, ...] = ("root", "choice", "kept", "refutation", "restart")
STATUSES: tuple[NodeStatus, ...] = ("skipped", "branch", "solved", "failed")


class TreeNode(NamedTuple):
    id: int
    parent: int
    """-1 for the root."""
    kind: NodeKind
    status: NodeStatus
    """In the end. A leaf that is neither solved nor failed was left unexplored: skipped."""
    label: str
    step: int
    """The step that made it."""
    last_step: int
    """The last step that the search spent at it, such as its conflict or solution."""


class Tree:
    """Nodes are numbered in the order in which they were made; the root is 0."""

    def __init__(self, label: Callable[[NodeKind, int], str]) -> None:
        self._label = label
        self.last_step = 0
        self._parent, self._step, self._fact = array("i"), array("i"), array("i")
        self._choice = array("i")  # the nearest node with a standing choice, itself included
        self._kind, self._status = bytearray(), bytearray()
        self._add(NONE, "root", NONE, 0)

    # Growing

    def _add(self, parent: int, kind: NodeKind, fact: int, step: int) -> None:
        above = NONE if parent == NONE else self._choice[parent]
        self._choice.append(len(self) if kind in ("choice", "kept") else above)
        self._parent.append(parent)
        self._step.append(step)
        self._fact.append(fact)
        self._kind.append(KINDS.index(kind))
        self._status.append(0)
        if parent != NONE:
            self._status[parent] = STATUSES.index("branch")

    def choose(self, fact: int, step: int) -> None:
        self._add(len(self) - 1, "choice", fact, step)

    def withdraw(self, choices: Collection[int], step: int, restart: bool) -> None:
        kept, left = [], len(choices)
        for node in self._choice_nodes(len(self) - 1):
            if self._fact[node] not in choices:
                kept.append(self._fact[node])
            elif not (left := left - 1):
                kind: NodeKind = "restart" if restart else "refutation"
                self._add(self._parent[node], kind, self._fact[node], step)
                break
        for fact in reversed(kept):
            self._add(len(self) - 1, "kept", fact, step)

    def rename(self, fact: int) -> None:
        """After a backjump the branch stands for what was learnt, not for a choice's opposite."""
        if KINDS[self._kind[-1]] == "refutation":
            self._fact[-1] = fact

    def close(self, status: NodeStatus) -> None:
        self._status[-1] = self._status[-1] or STATUSES.index(status)

    # Reading

    def __len__(self) -> int:
        return len(self._parent)

    def fact(self, node: int) -> int:
        """The choice or refutation that made the node."""
        return self._fact[node]

    def __getitem__(self, node: int) -> TreeNode:
        kind, step = KINDS[self._kind[node]], self._step[node]
        last = self._step[node + 1] - 1 if node + 1 < len(self) else self.last_step
        label = self._label(kind, self._fact[node])
        return TreeNode(
            node, self._parent[node], kind, self.status(node), label, step, max(step, last)
        )

    def status(self, node: int) -> NodeStatus:
        return STATUSES[self._status[node]]

    def parent(self, node: int) -> int:
        return self._parent[node]

    def at(self, step: int) -> int:
        """The node that the search is at; those with higher numbers are yet to come."""
        return bisect_right(self._step, step) - 1

    def children(self, node: int) -> list[int]:
        first, following = self._links
        found, child = [], first[node]
        while child != NONE:
            found.append(child)
            child = following[child]
        return found

    def has_one_child(self, node: int) -> bool:
        """That child is the next node, so a straight run has consecutive numbers."""
        first, following = self._links
        return first[node] != NONE and following[first[node]] == NONE

    def has_solution(self, node: int) -> bool:
        """At it or below it. Any other subtree can be shown collapsed."""
        return node in self._fruitful

    def choices(self, step: int) -> list[int]:
        """The facts of the choices that stand, oldest first."""
        return [self._fact[node] for node in self._choice_nodes(self.at(step))][::-1]

    def has_choices(self, step: int) -> bool:
        return self._choice[self.at(step)] != NONE

    def _choice_nodes(self, node: int) -> Iterator[int]:
        while (node := self._choice[node]) != NONE:
            yield node
            node = self._parent[node]

    @cached_property
    def _links(self) -> "tuple[array[int], array[int]]":
        """Each node's first child and next sibling."""
        first, following = (array("i", [NONE]) * len(self) for _ in range(2))
        for node in range(len(self) - 1, 0, -1):
            following[node], first[self._parent[node]] = first[self._parent[node]], node
        return first, following

    @cached_property
    def _fruitful(self) -> set[int]:
        found: set[int] = set()
        for node in range(len(self) - 1, -1, -1):
            if node in found or self.status(node) == "solved":
                found.update((node, self._parent[node]))
        return found
