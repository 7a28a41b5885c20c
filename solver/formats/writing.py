"""Saves a problem in the format that the file's extension names."""

import os
from collections.abc import Callable
from pathlib import Path

from solver.errors import InputError
from solver.formats import dimacs_writer, minizinc, native
from solver.formats.atomic import StrPath, write_text
from solver.formats.graphs import graphml
from solver.formats.holder import ProblemHolder, problem_of
from solver.formats.tables import arc_list
from solver.network.model import Network
from solver.problems import Problem
from solver.text import joined

NATIVE_FORMATS = {".xflow": "XFlow", ".json": "XFlow, named as JSON"}
"""Two names for the same content. The first is the default."""
NETWORK_FORMATS = {
    **NATIVE_FORMATS,
    ".csv": "CSV arc list",
    ".tsv": "Tab-separated arc list",
    ".xlsx": "Excel arc list",
    ".graphml": "GraphML",
    ".dimacs": "DIMACS, whichever kind fits",
    ".max": "DIMACS maximum flow",
    ".min": "DIMACS minimum-cost flow",
    ".mzn": "MiniZinc model",
}
ROSTER_FORMATS = {suffix: NETWORK_FORMATS[suffix] for suffix in (*NATIVE_FORMATS, ".mzn")}

_NETWORK_WRITERS: dict[str, Callable[[Network], tuple[str, list[str]]]] = {
    ".graphml": graphml.write,
    ".dimacs": dimacs_writer.write,
    ".max": dimacs_writer.write_max,
    ".min": dimacs_writer.write_min,
}


def save(problem: Problem | ProblemHolder, path: StrPath) -> list[str]:
    """Write a problem, or a solver's current one, and return warnings about what is lost.

    The extension chooses the format: .csv, .tsv, .xlsx, .graphml, .dimacs, .max, .min or .mzn;
    any other gives XFlow's JSON, which loses nothing. A failure raises InputError and leaves an
    existing file as it was.
    """
    problem = problem_of(problem)
    return _save(problem, path) + _left_out(problem, Path(path).suffix.lower())


def _left_out(problem: Problem, suffix: str) -> list[str]:
    if suffix in NATIVE_FORMATS or suffix not in NETWORK_FORMATS:
        is_whole = not isinstance(problem, Network) or native.without_misfit(problem) is problem
        return [] if is_whole else ["The saved plan no longer fits, so it was left out."]
    has_plan = isinstance(problem, Network) and problem.solution
    parts = ["the saved plan"] * bool(has_plan) + ["the scenarios"] * bool(problem.scenarios)
    return [f"Only XFlow's own format holds {joined(parts)}."] if parts else []


def _save(problem: Problem, path: StrPath) -> list[str]:
    suffix = Path(path).suffix.lower()
    text: str | list[str]
    if suffix == ".mzn":
        text, warnings = minizinc.write(problem)
    elif suffix in NATIVE_FORMATS or suffix not in NETWORK_FORMATS:
        text, warnings = native.pieces(problem), _unknown(suffix)
    elif not isinstance(problem, Network):
        raise InputError(
            f"cannot write {os.fspath(path)}: a roster is saved as .xflow, .json or .mzn"
        )
    elif suffix in _NETWORK_WRITERS:
        text, warnings = _NETWORK_WRITERS[suffix](problem)
    else:
        return arc_list.write(problem, path)
    write_text(path, text)
    return warnings


def _unknown(suffix: str) -> list[str]:
    if not suffix or suffix in NATIVE_FORMATS:
        return []
    return [f"XFlow has no writer for {suffix}, so the file holds its own JSON."]
