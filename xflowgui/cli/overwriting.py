"""No command writes over a file that it reads, which would lose whatever it did not read."""

import os
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path

from solver.errors import InputError
from solver.formats import is_own_file
from solver.model.notes import Unkept

_READ = {
    "file": "the problem",
    "baseline": "the baseline",
    "nodes": "the table of sites",
    "grid": "the grid",
    "requests": "the requests",
}


def refuse_overwriting(command: str, args: Namespace) -> None:
    """But XFlow's own JSON holds everything, so `convert` and `solve` may save it in place."""
    output, trace = vars(args).get("output"), vars(args).get("trace")
    read = {what: path for key, what in _READ.items() if (path := vars(args).get(key))}
    if trace:
        _refuse(f"--trace {trace}", trace, read)
        read["the trace"] = trace
    if output:
        if command in ("convert", "solve") and os.path.isfile(output) and is_own_file(output):
            del read[_READ["file"]]
        _refuse(str(output), output, read)


def refuse_losing(args: Namespace, notes: Sequence[str]) -> None:
    """Once the problem is read, since only then are its unknown keys known."""
    output = vars(args).get("output")
    if output and _is_same(output, args.file) and any(isinstance(n, Unkept) for n in notes):
        raise InputError(f"{output} would lose its unknown keys; name another file")


def _refuse(name: str, path: Path, others: Mapping[str, Path]) -> None:
    for what, other in others.items():
        if _is_same(path, other):
            raise InputError(f"{name} would overwrite {what}; name another file")


def _is_same(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:  # one of them does not exist yet
        return os.path.realpath(first) == os.path.realpath(second)
