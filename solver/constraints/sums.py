"""Sums of variables. Bounds consistent."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import add

from solver.engine.constraint import Constraint, picker
from solver.engine.engine import Engine
from solver.engine.facts import Failure, Reason, Row, Rule
from solver.unlimited import INF


def consequences(limit: Sequence[int], row: Row) -> list[tuple[int, int]] | None:
    """The bounds that `row` tightens, with their new limits; None if it cannot hold."""
    if row.weights is None and (total := sum(map(limit.__getitem__, row.bounds))) is not INF:
        slack = total - row.least
        if slack < 0:
            return None
        return [(b ^ 1, new) for b in row.bounds if (new := slack - limit[b]) < limit[b ^ 1]]
    weights = row.weights or [1] * len(row.bounds)
    terms = partial(zip, row.bounds, weights)  # a list of pairs is slow to free
    unlimited = [(b, w) for b, w in terms() if limit[b] is INF]
    if len(unlimited) > 1:
        return []
    slack = sum(w * limit[b] for b, w in terms() if limit[b] is not INF) - row.least
    if unlimited:
        return [(b ^ 1, new) for b, w in unlimited if (new := slack // w) < limit[b ^ 1]]
    if slack < 0:
        return None
    return [(b ^ 1, new) for b, w in terms() if (new := slack // w - limit[b]) < limit[b ^ 1]]


def enforce(engine: Engine, row: Row, because: Callable[[Row], Reason]) -> bool:
    """Deduce all that `row` implies, under one shared reason; True if that was anything."""
    found = consequences(engine.limit, row)
    if found is None:
        raise Failure(because(row))
    if found:
        reason = because(row)
        for bound, limit in found:
            engine.deduce(bound, limit, reason)
    return bool(found)


class Sum(Constraint):
    """The signed variables of `bounds` add up to 0, each variable once."""

    idempotent = True

    def __init__(self, bounds: Sequence[int], rule: Rule) -> None:
        super().__init__()
        self.bounds, self.rule = bounds, rule
        self.opposites = [bound ^ 1 for bound in bounds]
        self._pick, self._pick_opposites = picker(bounds), picker(self.opposites)

    def variables(self) -> Iterable[int]:
        return [bound >> 1 for bound in self.bounds]

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        highs, lows = self._pick(engine.limit), self._pick_opposites(engine.limit)
        # A side can tighten nothing while its slack covers the widest variable.
        widest = max(map(add, highs, lows), default=0)
        if widest is INF or sum(highs) < widest:
            self._enforce(engine, Row(self.bounds))
        if widest is INF or sum(lows) < widest:
            self._enforce(engine, Row(self.opposites))

    def _enforce(self, engine: Engine, row: Row) -> None:
        enforce(engine, row, lambda row: self.because(engine, row))

    def because(self, engine: Engine, row: Row) -> Reason:
        return engine.because(self.rule, row.bounds, None, row)
