"""From a least cost that is over budget to a minimal set of limits that keeps it so.

Everything but the candidates is loosened to the background, which leaves the flow cheapest, since
only they bind. Lifting a candidate is then worth its true gain, which is one shortest path:

- if that is nothing, the prices move so that it no longer binds, and it is *dropped*;
- if that path alone brings the cost within the budget, it is *needed*.

Only the rest cost a mending. For the least cost itself, where the budget is one unit less, there
is no rest.
"""

from collections.abc import Mapping, Sequence

from solver.errors import Poll
from solver.flow.cheapest import Cheapest
from solver.flow.shrink import Held, Key, Limits


def shrink_prices(
    cheapest: Cheapest,
    background: Sequence[int],
    candidates: Mapping[Key, Limits],
    budget: int,
    poll: Poll,
) -> list[Key]:
    """The needed candidates. `cheapest` ends as the least-cost flow under just those."""
    held, needed, roots = Held(background, candidates), [], dict[int, int]()
    cheapest.set_limits(enumerate(held.limits()))
    cheapest.mend(poll)
    for key in candidates:
        poll()
        if _is_needed(cheapest, held.without(key), budget, roots, poll):
            needed.append(key)
        else:
            held.drop(key)
    return needed


def _is_needed(
    cheapest: Cheapest, lifted: Limits, budget: int, roots: dict[int, int], poll: Poll
) -> bool:
    """Lift the limits, and put them back if the cost is then within the budget."""
    before = [(edge, cheapest.limit(edge)) for edge, _ in lifted]
    for (edge, old), (_, new) in zip(before, lifted, strict=True):
        is_enough = new > old and -cheapest.reduced(edge) >= cheapest.total - budget > 0
        if is_enough and cheapest.closes_a_tree(edge, roots):
            return True
        each, units = cheapest.gain(edge)
        if each and min(units, new - old) * each >= cheapest.total - budget:
            return True
    roots.clear()
    cheapest.set_limits(lifted)
    cheapest.mend(poll)
    if cheapest.bounded and cheapest.total > budget:
        return False
    cheapest.set_limits(before)
    cheapest.mend(poll)
    return True
