"""Reading and writing problem files."""

from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.formats import dimacs, exact_json, native
from solver.formats.atomic import StrPath, write_text
from solver.formats.graphs import from_networkx, to_networkx
from solver.formats.terminals import TerminalsNeeded, with_terminals
from solver.formats.wording import located
from solver.model import Problem

__all__ = ["TerminalsNeeded", "from_networkx", "load", "save", "to_networkx"]


def load(
    path: StrPath,
    source: str | None = None,
    sink: str | None = None,
    *,
    capacity: str | None = None,
) -> Problem:
    with located(str(path)):
        try:
            text = Path(path).read_text("utf-8-sig")
        except OSError as error:
            raise InputError(str(error.strerror)) from None
        if dimacs.recognises(text):
            return with_terminals(dimacs.read(text), source, sink)
        return native.from_data(exact_json.loads(text), source, sink)


def save(problem: Any, path: StrPath) -> list[str]:
    text, warnings = native.write(getattr(problem, "problem", problem))
    write_text(path, text)
    return warnings
