"""Facts about bounds, and the reasons that link them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, Protocol, Self

from solver.model.names import GOAL, SUPPOSED
from solver.pacing import paced

NO_BOUND = -2
"""The bound of a rule's premise. Neither it nor its opposite is a real bound."""
_LONG = 32


Source = Literal["decision", "choice", "assumption", "target", "implied"]
"""An implied fact shuts a link's direction, for a premise that makes it run the other way."""
Origin = Literal["stated", "derived", "supposed"] | Source


class Label(str):
    """The id of a premise with what it is to a fact, unless that is a stated bound or a rule."""

    source: Source
    number: int

    def __new__(cls, text: str, source: Source, number: int = 0) -> Self:
        label = super().__new__(cls, text)
        label.source, label.number = source, number
        return label

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)  # to a caller who copies or pickles it, it is just an id

    @property
    def words(self) -> str:
        return {GOAL: "the goal", SUPPOSED: "supposed"}.get(self) or f"{self.source} {self.number}"


class Rule(NamedTuple):
    """The kind of reasoning behind a deduction."""

    kind: str
    subject: str = ""
    """The node or the user's rule that it was applied to."""
    network: str | None = None
    """Set where the deduction follows from that network's other bounds alone."""


CROSSED = Rule("crossed")
PROVEN_EXACT = Rule("search", "exact")
"""A search has proven the bound, and found a solution that reaches it."""


class Row(NamedTuple):
    """The inequality `sum(weight * signed variable of bound) >= least`."""

    bounds: Sequence[int]
    least: int = 0
    weights: Sequence[int] | None = None
    """All positive; None if all are 1."""
    one_way: bool = False
    """It leaves out one direction of a link, so it holds only while the other one runs."""

    def terms(self) -> dict[int, int]:
        return dict(zip(self.bounds, self.weights or [1] * len(self.bounds), strict=True))


class Region(Protocol):
    """The node set of a cut."""

    @property
    def outward(self) -> bool:
        """Whether the sum limits what can leave the nodes, rather than what can enter."""

    def nodes(self) -> list[int]: ...


class Prices(NamedTuple):
    """The node prices behind a sum of costs."""

    of_nodes: Sequence[int]
    open_edges: bytes = b""
    """Whether each edge had room in the flow that they came with, where that is known."""
    of_rules: tuple[tuple[str, int], ...] = ()
    """The multiple of each rule that the sum adds: positive for its lower limit, else its upper."""


class Reason:
    """One inference: `rule`, applied to the facts `used` as they stood then.

    Several deductions may share it. Each uses all of `used` but its own opposite bound, which
    keeps the cost at a node with many arcs linear.
    """

    __slots__ = ("conclusions", "cut", "prices", "row", "rule", "used")

    def __init__(
        self,
        rule: Rule,
        used: Sequence["Fact"] = (),
        row: Row | None = None,
        cut: Region | None = None,
        prices: Prices | None = None,
    ) -> None:
        self.rule = rule
        self.used = used
        self.row = row
        self.cut = cut
        self.prices = prices
        self.conclusions: list[Fact] | None = None  # None until the engine links it


class Fact:
    """`limit` holds on `bound`: a premise says so, or a reason does.

    A search's own decision has neither.
    """

    __slots__ = ("alive", "below", "bound", "limit", "premise", "reason", "time", "users")

    def __init__(
        self, bound: int, limit: int, reason: Reason | None, premise: str | None, time: int
    ) -> None:
        self.bound = bound
        self.limit = limit
        self.reason = reason
        self.premise = premise
        self.time = time  # later than that of every fact it uses
        self.alive = True
        self.below: Fact | None = None  # the weaker deduction that this one covered
        self.users: list[Reason] | None = None

    @property
    def origin(self) -> Origin:
        if self.reason:
            return "derived"
        if isinstance(self.premise, Label):
            return self.premise.source
        return "stated" if self.premise else "supposed"

    def uses(self) -> list["Fact"]:
        if self.reason is None:
            return []
        opposite = self.bound ^ 1
        return [fact for fact in self.reason.used if fact.bound != opposite]


class Failure(Exception):
    """Raised by a constraint: the facts that `reason` used cannot all hold."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason


def roots(facts: Iterable[Fact], is_given: Callable[[Fact], bool] | None = None) -> Iterator[Fact]:
    """The premises and decisions that `facts` rest on, each once. A given fact counts as one."""
    todo = list(dict.fromkeys(facts))
    seen = set(todo)
    unread: dict[Reason, Sequence[Fact]] = {}
    for fact in todo:
        if (reason := fact.reason) is None or (is_given and is_given(fact)):
            yield fact
            continue
        used, opposite = unread.get(reason, reason.used), fact.bound ^ 1
        if len(used) > _LONG:  # as many facts can share it, so it is read only once
            unread[reason] = [each for each in paced(used) if each.bound == opposite]
        fresh = [each for each in used if each.bound != opposite and each not in seen]
        seen.update(fresh)
        todo += fresh
