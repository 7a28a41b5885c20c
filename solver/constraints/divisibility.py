"""What an equation implies about remainders: `2x + 4y + z = 7` needs an odd `z`.

Bounds alone never see that, so a search on huge ranges would try value after value.
"""

from collections.abc import Iterable
from itertools import accumulate
from math import gcd

from solver.engine.constraint import LAST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Failure, Reason, Row, Rule
from solver.unlimited import INF

_RULE = Rule("divisibility")
MAX_ROUNDS = 8
"""Within one propagation, since a rounded bound can start others creeping again."""


class Divisibility(Constraint):
    """`row` holds with equality."""

    priority = LAST

    def __init__(self, row: Row, premise: Fact) -> None:
        super().__init__()
        self.premise, self._total = premise, row.least
        self._weights = {b >> 1: w if b & 1 else -w for b, w in row.terms().items()}
        self._round = self._runs = 0

    def variables(self) -> Iterable[int]:
        return self._weights

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        limit = engine.limit
        fixed = {v: None for v in self._weights if not limit[2 * v] + limit[2 * v + 1]}
        terms = [(v, weight) for v, weight in self._weights.items() if v not in fixed]
        if not terms:
            return
        rest = self._total - sum(self._weights[v] * limit[2 * v + 1] for v in fixed)
        settled = [2 * v + side for v in fixed for side in (0, 1)]
        weights = [weight for _, weight in terms]
        before = [0, *accumulate(weights, gcd)]
        if rest % before[-1]:
            raise Failure(self._because(engine, settled))
        self._runs = self._runs + 1 if self._round == engine.rounds else 0
        self._round, common = engine.rounds, abs(before[-1])
        after = [0, *accumulate(reversed(weights), gcd)][::-1]
        for index, (variable, weight) in enumerate(terms if self._runs < MAX_ROUNDS else ()):
            if (modulus := gcd(before[index], after[index + 1]) // common) > 1:
                remainder = rest // common * pow(weight // common, -1, modulus)
                for bound, signed in ((2 * variable, -remainder), (2 * variable + 1, remainder)):
                    if limit[bound] is not INF and (over := (limit[bound] - signed) % modulus):
                        reason = self._because(engine, [*settled, bound])
                        engine.deduce(bound, limit[bound] - over, reason)

    def _because(self, engine: Engine, bounds: list[int]) -> Reason:
        return engine.because(_RULE, bounds, self.premise)
