"""Random networks with sites, links and costs, and an integer program written apart as oracle."""

import math
import random
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from scipy.optimize import Bounds, LinearConstraint, milp

from solver.check.explanations import check
from solver.formats import exact_json
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network, Node, Quantity
from solver.session import Session

BIG = 4000
"""Stands for unlimited in the program. An optimum near it is taken as no optimum."""


def random_quantity(rng, costs, lower=0.15):
    least = rng.randint(1, 4) if rng.random() < lower else 0
    most = math.inf if rng.random() < 0.25 else least + rng.randint(0, 9)
    return Quantity(least, most, random_cost(rng) if costs and rng.random() < 0.8 else 0)


def random_cost(rng):
    return rng.choice([*range(7), *range(1, 5), -1, -2, Decimal("1.5")])


def costed_network(rng, costs=True, links=0.2, through=0.2, budget=0.3, rules=0):
    names = [f"n{index}" for index in range(rng.randint(3, 6))]
    has_terminals = rng.random() < 0.3
    nodes = []
    for place, name in enumerate(names):
        node, is_early = Node(name), place < len(names) / 2
        if rng.random() < (0.15 if has_terminals else 0.75):
            kind = "supply" if is_early != (rng.random() < 0.1) else "demand"
            quantity = random_quantity(rng, costs and rng.random() < 0.4, 0.7 - 0.6 * is_early)
            node = node.with_quantity(kind, quantity)
        if rng.random() < through:
            node = node.with_quantity("through", random_quantity(rng, costs, 0.1))
        nodes.append(node)
    arcs = []
    for index in range(rng.randint(len(names), 2 * len(names) + 1)):
        ends = sorted(rng.sample(names, 2), reverse=rng.random() < 0.15)
        lower, upper, cost = random_quantity(rng, costs, 0.08)
        arcs.append(arc := Arc(f"a{index}", *ends, lower, upper, cost=cost))
        if rng.random() < links:
            back = random_quantity(rng, costs, 0.08)
            arcs.append(arc.back(back._replace(cost=max(back.cost, -cost))))
    network = Network(
        source=names[0] if has_terminals else None,
        sink=names[-1] if has_terminals else None,
        nodes=tuple(nodes),
        arcs=tuple(arcs),
        value=(rng.randint(0, 4) * has_terminals, math.inf),
        budget=rng.randint(0, 60) if costs and rng.random() < budget else math.inf,
    )
    return replace(network, rules=tuple(random_rule(rng, arcs, n) for n in range(rules)))


def random_rule(rng, arcs, number):
    weights = [1, 1, 2, 3, -1, -2, Decimal("0.5")]
    terms = {arc.id: rng.choice(weights) for arc in rng.sample(arcs, 2)}
    return LinearRule(f"r{number}", terms, **{rng.choice(["lower", "upper"]): rng.randint(0, 6)})


class Program:
    """The network under some of its premises, or all that are in force. Flows are whole."""

    def __init__(self, network, only=None, extra=()):
        self.network, self.cost_id = network, network.cost_id
        self.stated = dict(network.ranges())
        self.costs = {arc.id: arc.cost for arc in network.arcs}
        self.costs |= {name: site.quantity.cost for name, site in network.sites.items()}
        self.names = [*self.stated, *(f"way {link}" for link in network.backs)]
        self.rows = [*self._balances(), *self._links()]
        self.limits = [(premise, row) for premise, row in self._premises()]
        holds = (lambda p: p not in network.retracted) if only is None else set(only).__contains__
        self.rows += [row for premise, row in self.limits if holds(premise)]
        self.rows += [(self.terms(name), low, high) for name, low, high in extra]

    def terms(self, variable):
        return self.costs if variable == self.cost_id else {variable: 1}

    def _balances(self):
        network = self.network
        own = {site[:2]: name for name, site in network.sites.items()}
        supplies = [name for (_, kind), name in own.items() if kind == "supply"]
        demands = [name for (_, kind), name in own.items() if kind == "demand"]
        from_source = [("value", 1), *((name, -1) for name in supplies)]
        to_sink = [("value", 1), *((name, -1) for name in demands)]
        for node in network.nodes:
            enters = [(arc.id, 1) for arc in network.arcs if arc.head == node.id]
            enters += [(own[node.id, "supply"], 1)] if node.supply else []
            enters += from_source if node.id == network.source else []
            leaves = [(arc.id, 1) for arc in network.arcs if arc.tail == node.id]
            leaves += [(own[node.id, "demand"], 1)] if node.demand else []
            leaves += to_sink if node.id == network.sink else []
            yield _equal(enters, leaves)
            if node.through:
                yield _equal(enters, [(own[node.id, "through"], 1)])
        for end, terms in ((network.source, from_source), (network.sink, to_sink)):
            if end is None:
                yield _equal(terms, [])

    def _links(self):
        for link, back in self.network.backs.items():
            yield {link: 1, f"way {link}": -BIG}, -math.inf, 0
            yield {back.id: 1, f"way {link}": BIG}, -math.inf, BIG

    def _premises(self):
        for name, (lower, upper) in self.stated.items():
            yield f"{name}.lower", ({name: 1}, lower, math.inf)
            yield f"{name}.upper", ({name: 1}, -math.inf, upper)
        yield f"{self.cost_id}.upper", (self.costs, -math.inf, self.network.budget)
        for each in self.network.decisions:
            yield each.id, (self.terms(each.variable), *_sides(each))
        for rule in self.network.rules:
            yield f"rule:{rule.id}", (rule.terms, *_sides(rule))

    def _solve(self, objective):
        def dense(terms):
            return [float(terms.get(name, 0)) for name in self.names]

        rows = [row for row in self.rows if row[1:] != (-math.inf, math.inf)]
        sides = ([float(row[side]) for row in rows] for side in (1, 2))
        program = {
            "c": dense(objective),
            "constraints": LinearConstraint([dense(row[0]) for row in rows], *sides),
            "bounds": Bounds(0, [1 if name.startswith("way ") else BIG for name in self.names]),
            "options": {"mip_rel_gap": 0, "presolve": False},
        }
        found = milp(**program)  # the relaxation is far quicker, and usually settles it
        if found.status == 0 and not self._is_whole(dict(zip(self.names, found.x, strict=True))):
            found = milp(**program, integrality=[name != "move cost.upper" for name in self.names])
        assert found.status in (0, 2)
        return None if found.status else dict(zip(self.names, map(_rounded, found.x), strict=True))

    def _is_whole(self, values):
        flows = (x for name, x in values.items() if not name.startswith("way "))
        return all(abs(x - round(x)) < 1e-7 for x in flows) and all(
            min(values[link], values[back.id]) < 1e-7 for link, back in self.network.backs.items()
        )

    @property
    def feasible(self):
        return self._solve({}) is not None

    def cheapest(self):
        return self._solve(self.costs)

    def end(self, variable, side):
        """The least or greatest value; infinite if it has none, and None if nothing fits."""
        terms, sign = self.terms(variable), 1 if side == "lower" else -1
        if (values := self._solve({name: sign * c for name, c in terms.items()})) is None:
            return None
        total = sum(Fraction(c) * values[name] for name, c in terms.items())
        return -sign * math.inf if abs(total) > BIG / 10 else total

    def least_change(self, keep, then_cost=None):
        """The least total by which the other premises must move; or, given that, the least cost."""
        self.rows = [*self._balances(), *self._links()]
        moves = {}
        for premise, (terms, low, high) in self.limits:
            if premise not in keep and (low > 0 or high < math.inf):
                moves[f"move {premise}"] = 1
                terms = {**terms, f"move {premise}": 1 if high == math.inf else -1}
            self.rows.append((terms, low, high))
        self.names += moves
        if then_cost is not None:
            self.rows.append((moves, 0, then_cost))
            return self.end(self.cost_id, "lower")
        return round(sum(self._solve(moves)[name] for name in moves), 4)

    def allows(self, solution):
        values = {name: Fraction(number) for name, number in solution.items()}
        values |= {f"way {link}": int(values[link] > 0) for link in self.network.backs}
        rows = [*self.rows, *(({name: 1}, 0, math.inf) for name in self.stated)]
        if self.cost_id:
            rows.append((self.costs, solution[self.cost_id], solution[self.cost_id]))
        totals = (sum(Fraction(c) * values[name] for name, c in row[0].items()) for row in rows)
        return all(_exact(r[1]) <= n <= _exact(r[2]) for r, n in zip(rows, totals, strict=True))


def _rounded(number):
    return Fraction(round(number * 100), 100)


def _exact(number):
    return number if isinstance(number, float) else Fraction(number)


def _equal(left, right):
    terms = {}
    for name, weight in [*left, *((name, -weight) for name, weight in right)]:
        terms[name] = terms.get(name, 0) + weight
    return terms, 0, 0


def _sides(item):
    return (
        -math.inf if item.lower is None else item.lower,
        math.inf if item.upper is None else item.upper,
    )


def forces(network, premises, claim, value):
    """Whether these premises alone give the conflict, or the bound."""
    program = Program(network, only=premises)
    if claim == "conflict":
        return not program.feasible
    variable, side = claim.rsplit(".", 1)
    end = program.end(variable, side)
    return end is None or (end >= _exact(value) if side == "lower" else end <= _exact(value))


def network_where(seed, wanted, **shape):
    rng = random.Random(seed)
    while not wanted(session := Session(costed_network(rng, **shape))):
        pass
    return rng, session


def assert_explains(network, why):
    assert forces(network, why.premises, why.claim, why.value), why.text
    for premise in why.premises if why.minimal else ():
        rest = set(why.premises) - {premise}
        assert not forces(network, rest, why.claim, why.value), (premise, why.text)
    printed = exact_json.loads(exact_json.dumps({"explanations": [why.to_data()]}))
    (verdict,) = check(network, printed)
    assert verdict.status == "verified" if why.proof else verdict.status != "rejected", verdict
    wording = why.wording
    if wording.total:
        assert sum(line.amount or 0 for line in wording.lines) == wording.total.amount, why.text
    if wording.lines:
        assert {p for line in wording.lines for p in line.premises} == set(why.premises), why.text
    details = [detail.text for line in wording.lines for detail in line.details]
    assert not re.search("Supply|Demand|exit", " ".join([why.text, *details]))
    assert set(why.cut or ()) <= {"Supply", "Demand", *(node.id for node in network.nodes)}
