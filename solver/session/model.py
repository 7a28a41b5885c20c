"""A problem built in an engine: its premises posted, and its constraints added."""

import math
from collections.abc import Sequence

from solver import collector
from solver.bounds import lower, upper
from solver.constraints.conservation import conservation
from solver.constraints.cost import CostConstraint
from solver.constraints.flow import FlowConstraint, FlowWatcher
from solver.constraints.rule_sum import Contradiction, RuleSum, sides_of
from solver.encoding.base import Encoding
from solver.encoding.words import cut_side
from solver.engine.constraint import Constraint
from solver.engine.engine import Engine
from solver.errors import Poll
from solver.flow.extreme import Extreme
from solver.flow.links import cancel_round_trips
from solver.flow.residual import Residual
from solver.model.numbers import Number
from solver.pacing import paced
from solver.session.exactness import Exactness
from solver.session.ledger import Ledger
from solver.state import MinCut
from solver.unlimited import INF

_MOST_FREED_AT_ONCE = 20_000
"""Bounds."""


class Model:
    def __init__(self, encoding: Encoding, explains: bool, poll: Poll) -> None:
        engine = self.engine = Engine(encoding.base, explains=explains, poll=poll)
        self.ledger = Ledger(encoding, engine)
        self.ledger.post_all()
        self.flow_constraints = [FlowConstraint(net, engine) for net in encoding.nets]
        local = [each for net in encoding.nets for each in conservation(net)]
        for constraint in (*self.flow_constraints, *local, *encoding.background()):
            engine.add(constraint)
        self.costs: CostConstraint | None = None
        if encoding.arc_costs and encoding.cost is not None:
            self.costs = CostConstraint(self.flow_constraints[0], encoding.arc_costs, encoding.cost)
            engine.add(self.costs)
        self.exactness = Exactness(engine, self.flow_constraints, self.costs)
        self.contradiction: Contradiction | None = None
        self.is_plain = False
        """A network whose flows are its solutions, so that no question about it needs a search."""
        self._watchers: list[FlowWatcher] = []
        self._rules: list[Constraint] = []

    @collector.unless_exiting
    def __del__(self) -> None:
        if "engine" in vars(self) and len(self.engine.base) > _MOST_FREED_AT_ONCE:
            collector.let_go(*vars(self).values())

    @property
    def encoding(self) -> Encoding:
        return self.ledger.encoding

    @property
    def rule_constraints(self) -> list[Constraint]:
        return self.ledger.rule_constraints

    def take_stock(self) -> None:
        """After an edit, and before it is propagated."""
        encoding, ruled = self.encoding, self.ledger.has_rules
        self.is_plain = encoding.flows_decide and not ruled and not self._round_trips_matter()
        self.exactness.reset()
        if self.contradiction:
            self.engine.remove(self.contradiction)
        if encoding.flows_decide and (rules := self.rule_constraints) != self._rules:
            self._take_rules(rules)
        if self.contradiction:
            self.engine.add(self.contradiction)

    def _take_rules(self, rules: list[Constraint]) -> None:
        """It takes time in proportion to their terms, so other edits skip it."""
        self._rules = rules
        self.contradiction = Contradiction.among(sides_of(rules), self.flow_constraints[0])
        if self.costs:
            named = {v for each in rules for v in each.variables()}
            named |= {self.encoding.value or 0} if rules else set()
            if named != self.costs.ruled:
                self.costs.ruled = named
                self.engine.wake(self.costs)

    def _round_trips_matter(self) -> bool:
        """Whether going there and back on a link could meet a throughput's minimum, or earn."""
        net = self.encoding.nets[0]
        if not net.looped:
            return False
        return self.round_trips_earn or any(self.engine.posted_top(lower(v)) for v in net.looped)

    @property
    def round_trips_earn(self) -> bool:
        costs, net = self.encoding.arc_costs, self.encoding.nets[0]
        if not costs or all(costs[arc] >= 0 for arc in net.looped):
            return False
        return any(sum(costs[arc] for arc in link.round_trip) < 0 for link in net.links)

    @property
    def plain(self) -> Sequence[FlowWatcher]:
        """Each net over premises alone, without what rules deduce."""
        if self.is_plain:
            return self.flow_constraints
        if not self._watchers:
            self._watchers = [FlowWatcher(net, self.engine) for net in self.encoding.nets]
            for watcher in self._watchers:
                self.engine.add(watcher)
        return self._watchers

    def rule_sum(self, premises_only: bool = False) -> RuleSum | None:
        """For a network with rules in force: over what the flows heed, or over its premises."""
        encoding = self.encoding
        if not (encoding.flows_decide and self.ledger.has_rules):
            return None
        watcher = self.plain[0] if premises_only else self.flow_constraints[0]
        return RuleSum(watcher, sides_of(self.rule_constraints), encoding.arc_costs, encoding.cost)

    def guide(self) -> Residual:
        constraint, costs = self.flow_constraints[0], self.encoding.arc_costs
        if self.costs:
            priced, budget = self.costs.priced, self.budget
            cheapest = priced.cheapest() if budget is INF else priced.within(budget)
            if cheapest and (cheapest.bounded or budget is not INF):
                cheapest.cancel_round_trips(constraint.net.links, costs)
                return cheapest.flow
        flow = constraint.flows.support()[0]
        cancel_round_trips(flow, constraint.net.links)
        return flow

    @property
    def budget(self) -> int:
        return self.engine.limit[upper(self.costs.cost)] if self.costs else INF

    def set_unit_cost(self, variable: int, cost: Number) -> None:
        assert self.costs
        encoding = self.ledger.encoding = self.encoding.with_unit_cost(variable, cost)
        for watcher in (*self.flow_constraints, *self._watchers):
            if watcher.kept_prices:
                watcher.kept_prices.set_cost(variable, encoding.arc_costs[variable])
        self.costs.recost(self.engine, encoding.arc_costs)

    def min_cut(self, nearest_sink: bool) -> MinCut | None:
        if not self.encoding.flows_decide:
            return None
        encoding, flows = self.encoding, self.plain[0].flows
        most = None if flows.crossed - {flows.value} else flows.extreme(True)
        if not isinstance(most, Extreme):
            return None
        if not most.bounded:
            return MinCut(math.inf)
        cut, net = most.far_cut() if nearest_sink else most.cut(), encoding.nets[0]

        def source_side() -> frozenset[str]:
            nodes = cut_side(cut, len(net.nodes), outward=True)[0]
            return frozenset(encoding.cut_proof(net, nodes).nodes)

        return MinCut(
            encoding.scale.number(most.sent),
            source_side,
            lambda: frozenset(map(encoding.bound_id, paced(cut.edges))),
        )
