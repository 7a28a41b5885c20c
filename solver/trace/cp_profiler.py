"""The search tree as the SQLite file that CP-Profiler, in the MiniZinc IDE, saves and opens."""

import os
from collections.abc import Iterator
from contextlib import closing

from solver.errors import InputError, Poll, never
from solver.formats.atomic import StrPath, atomic_write
from solver.trace.trace import Trace
from solver.trace.tree import Tree

# CP-Profiler reads the columns by position.
_SCHEMA = """
CREATE TABLE Nodes (
    NodeID INTEGER PRIMARY KEY, ParentID INTEGER NOT NULL, Alternative INTEGER NOT NULL,
    NKids INTEGER NOT NULL, Status INTEGER NOT NULL, Label TEXT
);
CREATE TABLE Bookmarks (NodeID INTEGER PRIMARY KEY, Bookmark TEXT);
CREATE TABLE Nogoods (NodeID INTEGER PRIMARY KEY, Nogood TEXT);
CREATE TABLE Info (NodeID INTEGER PRIMARY KEY, Info TEXT);
"""
_STATUS = {"solved": 0, "failed": 1, "branch": 2, "skipped": 3}


def export_cp_profiler(trace: Trace, path: StrPath, poll: Poll = never) -> None:
    import sqlite3

    with atomic_write(path) as draft:
        try:
            with closing(sqlite3.connect(draft)) as database, database:
                database.executescript(_SCHEMA)
                rows = _preorder(trace.tree, poll)
                database.executemany("INSERT INTO Nodes VALUES (?, ?, ?, ?, ?, ?)", rows)
        except sqlite3.Error as error:
            raise InputError(f"cannot write {os.fspath(path)}: {error}") from None


def _preorder(tree: Tree, poll: Poll) -> Iterator[tuple[int, int, int, int, int, str]]:
    todo = [(0, -1, -1)]  # a node, its parent's place in the order, and its place as a child
    for place in range(len(tree)):
        poll()
        index, parent, alternative = todo.pop()
        node, children = tree[index], tree.children(index)
        label = node.label.encode(errors="replace").decode()
        yield place, parent, alternative, len(children), _STATUS[node.status], label
        todo += reversed([(child, place, rank) for rank, child in enumerate(children)])
