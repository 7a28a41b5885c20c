"""The problem that a command line names."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from solver.errors import InputError, located
from solver.formats import load
from solver.formats.options import UNUSED
from solver.problems import Problem
from solver.session import Session
from xflowgui.cli import rosters
from xflowgui.cli.console import progress
from xflowgui.cli.output import warn
from xflowgui.cli.overwriting import refuse_losing


def reading_options(args: Namespace) -> dict[str, Any]:
    """Those that were given, as keywords of `load`."""
    columns: dict[str, Any] = {}
    for role, name in args.column:
        if role == UNUSED:
            columns.setdefault(role, []).append(name)
        elif columns.setdefault(role, name) != name:
            raise InputError(f"--column gives the role {role} to {columns[role]!r} and {name!r}")
    keys = ("source", "sink", "capacity", "nodes", "two_way", "supply")
    options = {key: getattr(args, key) for key in keys} | {"columns": columns}
    return {key: value for key, value in options.items() if value}


def read_problem(args: Namespace) -> Problem:
    with progress.step(f"reading {args.file.name}"):
        return read_with(args, **reading_options(args))


def read_with(args: Namespace, **options: Any) -> Problem:
    """The file, with `--set` and then `--retract` applied."""
    problem = load(args.file, **options)
    problem = rosters.with_options(problem, args)
    if not args.set and not args.retract:
        return problem
    session = Session(problem)
    with located(str(args.file)), session.batch():
        session.apply(dict(args.set))
        for premise in args.retract:
            session.retract(premise)
    return session.problem


def open_problem(args: Namespace) -> Problem:
    problem = read_problem(args)
    warn(problem.notes)
    refuse_losing(args, problem.notes)
    return problem


def open_other(args: Namespace, path: Path) -> Problem:
    """A file to compare with. It is read in the same way, but the edits are not for it."""
    unedited: dict[str, object]
    unedited = {"set": [], "retract": [], "hard": [], "grid": None, "requests": None}
    problem = read_problem(Namespace(**vars(args) | unedited | {"file": path}))
    if path != args.file:
        warn(f"{path.name}: {note}" for note in problem.notes)
    return problem
