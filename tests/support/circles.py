"""Finds the parts of a problem that only the cyclic garbage collector would free."""

import gc
from collections import Counter

from solver import collector
from solver.encoding.base import Encoding
from solver.engine.engine import Engine
from solver.engine.facts import Fact
from solver.flow.residual import Residual
from solver.problems import Network, Roster
from solver.trace.trace import Trace

LARGE = (Network, Roster, Encoding, Engine, Fact, Residual, Trace)


def left_in_circles(work, kinds=LARGE):
    """How many of each kind a collection frees after `work`."""

    def census():
        collector.do_chores()
        counts = Counter(map(type, gc.get_objects()))
        return Counter({kind.__name__: n for kind, n in counts.items() if issubclass(kind, kinds)})

    with collector.paused():
        collector.do_chores()
        gc.freeze()  # so that only what `work` makes is looked at
        try:
            work()
            before = census()
            gc.collect()
            return dict(before - census())
        finally:
            gc.unfreeze()
