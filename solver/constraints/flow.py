"""The paper's flow constraint: a feasible flow exists, and the value's range is exact (4.2, 4.3).

It reads only bounds that come from outside the network: premises, decisions and what other
constraints deduce. The network's own deductions are implied by those, so leaving them out loses
nothing, and every cut is a sum over bounds that a person stated.
"""

from collections.abc import Iterable, Sequence

from solver.constraints.net import Net
from solver.engine.constraint import EVERYTHING, FIRST, LAST, Constraint
from solver.engine.engine import Engine
from solver.engine.facts import Fact, Failure, Reason, Row, Rule
from solver.engine.weak import WeakEngine
from solver.flow.extreme import Extreme
from solver.flow.flows import Flows
from solver.flow.graph import Cut
from solver.flow.priced import Priced
from solver.pacing import cached_property, paced


class FlowWatcher(Constraint):
    """Keeps a network's flows in step with its premises and decisions, and deduces nothing."""

    idempotent = remembers = True

    def __init__(self, net: Net, engine: Engine) -> None:
        super().__init__()
        self.net, self._engine = net, WeakEngine(engine)
        self.kept_prices: Priced | None = None

    @property
    def engine(self) -> Engine:
        engine = self._engine.get()
        assert engine is not None
        return engine

    def variables(self) -> Iterable[int]:
        return range(self.net.bounds.start // 2, self.net.bounds.stop // 2)

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        self._read(changed)

    @property
    def flows(self) -> Flows:
        """Up to date even if a conflict stopped propagation before this constraint's turn."""
        if self.pending:
            self._read(self.pending)
            self.pending[:] = [EVERYTHING]
        return self._flows

    @cached_property
    def facts(self) -> list[Fact | None]:
        """For each edge, the fact behind its limit in `flows`."""
        top, derived = self.engine.top, self.engine.derived
        return [self._fact(b) if derived[b] else top[b] for b in paced(self.net.bounds)]

    @cached_property
    def _flows(self) -> Flows:
        base = self.engine.base[self.net.bounds.start : self.net.bounds.stop]
        limits = [f.limit if f else limit for f, limit in zip(self.facts, base, strict=True)]
        flows = Flows(self.net.graph, limits)
        flows.poll = self._engine.poll
        return flows

    def reason(
        self, kind: str, cut: Cut, used: Iterable[Fact] | None = None, shut: int | None = None
    ) -> Reason:
        """The reason that `cut` gives, over the present facts unless `used` names others.

        `shut` is an edge that the claim itself closes, so that it is no term of the sum.
        """
        rule = Rule(kind, network=self.net.name)
        if not self.engine.explains:
            return Reason(rule)
        edges = cut.edges if shut is None else [edge for edge in cut.edges if edge != shut]
        if used is None:
            used = filter(None, map(self.facts.__getitem__, edges))
        row = Row(self.net.to_bounds(edges), one_way=len(edges) < len(cut.edges))
        return Reason(rule, tuple(used), row, cut)

    def priced(self, costs: Sequence[int]) -> Priced:
        """The least-cost flows under the same limits. `costs` count only the first time."""
        flows = self.flows
        if self.kept_prices is None:
            self.kept_prices = Priced(flows, costs)
        return self.kept_prices

    def _read(self, changed: list[int]) -> None:
        flows, facts, offset = self._flows, self.facts, self.net.offset
        if shuts := self.net.shuts:
            changed = [*changed, *(shuts[bound] for bound in changed if bound in shuts)]
        for bound in changed:
            if bound != EVERYTHING:
                fact = facts[bound - offset] = self._fact(bound)
                flows.set_limit(bound - offset, fact.limit if fact else self.engine.base[bound])

    def _fact(self, bound: int) -> Fact | None:
        return self.engine.posted_top(bound)


class FlowConstraint(FlowWatcher):
    def __init__(self, net: Net, engine: Engine) -> None:
        super().__init__(net, engine)
        # On an infeasible network conservation creeps one unit a round, so feasibility goes
        # first. A fixed value caps the creeping, and then one mend for many changes is cheaper.
        self.priority = LAST if net.fixed_value else FIRST

    def propagate(self, engine: Engine, changed: list[int]) -> None:
        self._read(changed)
        flows = self._flows
        if self.net.fixed_value:
            if stuck := flows.support()[1]:
                raise Failure(self.reason("cut", flows.graph.cut(*stuck)))
            return
        if cut := flows.violated_cut():
            raise Failure(self.reason("cut", cut))
        for most in (True, False):
            extreme, bound = flows.extreme(most), self.net.offset + flows.value + most
            assert isinstance(extreme, Extreme)
            if extreme.bounded and extreme.sent < engine.limit[bound]:
                engine.deduce(bound, extreme.sent, self.reason("cut", flows.value_cut(most)))

    def _fact(self, bound: int) -> Fact | None:
        engine, net = self.engine, self.net
        fact = engine.outside(bound, net.name)
        is_open = net.links and (fact is None or fact.limit > 0) and bound in net.shut_by
        if is_open and engine.limit[bound] == 0 and engine.outside(net.shut_by[bound], net.name):
            return engine.top[bound]
        return fact
