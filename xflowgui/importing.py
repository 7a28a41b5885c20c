"""Reading a file for the window, which can ask what the file leaves open. Safe in a worker."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from solver import formats
from solver.model import Network, Problem
from solver.model.network_edits import supply_kind

Load = Callable[..., Problem]
"""Reads one file. Its keywords, all optional, are `source`, `sink` and `capacity`."""


class Doubt(NamedTuple):
    """What must be chosen before a network opens."""

    network: Network
    """With a provisional choice."""
    sources: tuple[str, ...] = ()
    """The likely nodes; empty, as is `sinks`, if both are settled."""
    sinks: tuple[str, ...] = ()
    capacities: tuple[str, ...] = ()
    """The numeric columns or attributes, if none is known to be the capacity."""


def read(path: Path, load: Load) -> Problem | Doubt:
    try:
        problem = load()
    except formats.TerminalsNeeded as error:
        return Doubt(error.network, error.sources, error.sinks, _capacities(path, error.network))
    if isinstance(problem, Network) and (capacities := _capacities(path, problem)):
        return Doubt(problem, capacities=capacities)
    return problem


def _capacities(path: Path, network: Network) -> tuple[str, ...]:
    """The file is read again only if no arc of its own got a capacity."""
    own = [arc for arc in network.arcs if not supply_kind(arc)]
    lacking = network.notes and own and all(arc.upper == math.inf for arc in own)
    return formats.capacity_choices(path) if lacking and path.is_file() else ()
