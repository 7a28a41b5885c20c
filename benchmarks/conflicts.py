"""From a file to a minimal conflict, beside CPMpy's `mus`."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import cpmpy
from cpmpy.tools.explain import mus

from benchmarks.inputs import layered, overloaded
from benchmarks.report import Row, require_same, timed
from solver import Solver, load, save


def rows() -> Iterator[Row]:
    ours: list[float] = []
    theirs: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(3):
            network, path = layered(1000, seed), Path(folder, "conflict.json")
            save(overloaded(network, Solver(network).bounds("value")[1]), path)
            for _ in range(7):
                premises = timed(partial(_our_conflict, path), ours)
            _require_both_conflicts(path, premises, timed(partial(_their_conflict, path), theirs))
    yield Row("File to minimal conflict", "layered 1,000", ours, "CPMpy", theirs)


def _our_conflict(path: Path) -> list[str]:
    return Solver(load(path)).explain("value.upper", minimal=True).premises


def _model(path: Path) -> tuple[dict[str, object], list[object]]:
    """The premises by id, and conservation."""
    data = json.loads(path.read_bytes())
    arcs = [
        *data["arcs"],
        {"id": "value", "from": data["sink"], "to": data["source"], **data["value"]},
    ]
    plenty = sum(arc.get("upper") or 0 for arc in arcs)
    soft, balance = {}, defaultdict(list)
    for arc in arcs:
        name, flow = arc.get("id", f"{arc['from']}->{arc['to']}"), cpmpy.intvar(0, plenty)
        balance[arc["from"]].append(-flow)
        balance[arc["to"]].append(flow)
        if arc.get("lower"):
            soft[f"{name}.lower"] = flow >= arc["lower"]
        if arc.get("upper") is not None:
            soft[f"{name}.upper"] = flow <= arc["upper"]
    return soft, [cpmpy.sum(terms) == 0 for terms in balance.values()]


def _their_conflict(path: Path) -> list[str]:
    soft, hard = _model(path)
    found = set(map(id, mus(list(soft.values()), hard)))
    return [name for name, constraint in soft.items() if id(constraint) in found]


def _require_both_conflicts(path: Path, ours: list[str], theirs: list[str]) -> None:
    """Minimal conflicts need not be equal, so each tool confirms the other's."""
    soft, hard = _model(path)
    require_same("our conflict", False, cpmpy.Model(hard, [soft[name] for name in ours]).solve())
    solver = Solver(load(path))
    for name in soft.keys() - set(theirs):
        solver.retract(name)
    require_same("their conflict", set(solver.explain("value.upper", True).premises), set(theirs))
