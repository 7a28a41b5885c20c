"""The user's premises at each step. Only the trace of an edit ever changes them."""

from bisect import bisect_right

from solver.bounds import variable_of
from solver.encoding.base import Encoding
from solver.engine.engine import Engine
from solver.pacing import cached_property
from solver.problems import encode
from solver.session.ledger import Ledger
from solver.trace.trace import Trace


class Premises:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._steps = [step for step, _, _ in trace.premise_steps]
        self._made: dict[int, Ledger] = {}

    def changed(self, step: int, other: int) -> set[str]:
        """The premises that came or went between two steps."""
        low, high = sorted(bisect_right(self._steps, each) for each in (step, other))
        return {premise for _, premise, _ in self._trace.premise_steps[low:high]}

    def at(self, step: int) -> Ledger:
        """To read only: it has posted nothing."""
        done = bisect_right(self._steps, step)
        if self._trace.edited and step == self._trace.steps > 0:
            return self._after
        if done not in self._made:
            self._made = dict(list(self._made.items())[-2:])  # each is as large as the problem
            self._made[done] = self._part_way(done)
        return self._made[done]

    @cached_property
    def _after(self) -> Ledger:
        assert self._trace.edited
        return _ledger(encode(self._trace.edited, self._trace.model))

    def _part_way(self, done: int) -> Ledger:
        """A premise that has gone and is yet to come back shows as retracted."""
        ledger, steps = _ledger(self._trace.encoding), self._trace.premise_steps
        to_come = {premise for _, premise, comes in steps[done:] if comes}
        for premise, stands in {premise: comes for _, premise, comes in steps[:done]}.items():
            if stands or premise not in to_come:
                self._adopt(ledger, premise)
            else:
                ledger.retracted.add(premise)
        return ledger

    def _adopt(self, ledger: Ledger, premise: str) -> None:
        """Make one premise what it is after the edit."""
        after, encoding = self._after, ledger.encoding
        ledger.retracted = ledger.retracted - {premise} | after.retracted & {premise}
        if premise in after.decisions:
            ledger.decisions[premise] = after.decisions[premise]
        elif premise in ledger.decisions:
            del ledger.decisions[premise]
        elif premise not in encoding.rules and premise not in after.encoding.rules:
            bound = encoding.bound(premise)
            ledger.stated[bound] = after.stated[bound]
            ledger.restated.add(variable_of(bound))
        elif encoding.linear_rule(premise) != (rule := after.encoding.linear_rule(premise)):
            ledger.encoding = encoding.with_rule(premise, rule)


def _ledger(encoding: Encoding) -> Ledger:
    return Ledger(encoding, Engine(encoding.base))
