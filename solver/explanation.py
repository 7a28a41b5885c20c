"""What an explanation is made of, in the user's own ids and numbers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from solver.model.numbers import Limit, Number, pretty
from solver.pacing import cached_property

T = TypeVar("T")

CONFLICT = "conflict"


@dataclass(frozen=True)
class Line:
    """One row of an explanation: a premise, or a group that opens into `details`."""

    text: str
    amount: Number | None = None
    """What the row adds to the sum, with its sign; None where the explanation is no sum."""
    premises: Sequence[str] = ()
    details: Sequence["Line"] = ()


class Deferred(Sequence[T]):
    """At least one item, made when first read. Testing it for truth does not make them."""

    def __init__(self, make: Callable[[], Sequence[T]]) -> None:
        self._make = make

    @cached_property
    def _items(self) -> Sequence[T]:
        return self._make()

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]


@dataclass(frozen=True)
class Wording:
    headline: str
    """The claim as a sentence."""
    because: str = ""
    """A sentence or two on why the lines prove it."""
    lines: tuple[Line, ...] = ()
    total: Line | None = None
    """The sum of the lines' amounts, and what it means."""
    introduces_lines: bool = False
    """Whether `because` is incomplete without the lines."""

    @property
    def in_short(self) -> str:
        """`because` without a last sentence that introduces the lines. It may be empty."""
        if not self.introduces_lines:
            return self.because
        return "".join(self.because.rpartition(". ")[:2]).rstrip()

    def __str__(self) -> str:
        rows = [(_signed(line, first=not i), line.text) for i, line in enumerate(self.lines)]
        if self.total is not None and self.total.amount is not None:
            rows.append((f"= {pretty(self.total.amount)}", self.total.text))
        width = max((len(amount) for amount, _ in rows), default=0)
        table = [f"  {amount[:1]}{amount[1:].rjust(width - 1)}  {text}" for amount, text in rows]
        return "\n".join([f"{self.headline} {self.because}".strip(), *map(str.rstrip, table)])


def _signed(line: Line, first: bool) -> str:
    if line.amount is None:
        return ""
    sign = "-" if line.amount < 0 else " " if first else "+"
    return f"{sign} {pretty(line.amount).lstrip('-')}"


@dataclass(frozen=True)
class Step:
    """A node of the solver's own derivation. Its children are made when asked for."""

    text: str
    """What holds."""
    how: str
    """The rule that gave it."""
    bound: str | None
    premise: str | None
    """Set on a leaf that is a premise."""
    has_children: bool
    children: Callable[[], Sequence["Step"]]


@dataclass(frozen=True)
class CutProof:
    """What enters these nodes must leave them."""

    nodes: list[str]
    through: Sequence[str] = ()
    """The nodes whose throughput the cut passes through. Arcs leave those on its other side."""


@dataclass(frozen=True)
class PriceProof:
    """No flow costs less than the sum of reduced cost times bound. A missing price is 0."""

    prices: Mapping[str, Number]
    exits: Mapping[str, Number]
    """For each node with a throughput, the price of what has passed through it."""
    multiples: Mapping[str, Number] | None = None
    """Where rules take part: how often the sum counts each rule's limit, and the cost."""


@dataclass(frozen=True)
class CycleProof:
    """These variables have no upper bound, and form a cycle that costs less than 0."""

    variables: Sequence[str]


@dataclass(frozen=True)
class ShortageProof:
    """Some shifts of a roster need more than its teams can give them."""

    weights: Mapping[str, int]
    """How often the sum counts each premise that needs teams."""
    most: Mapping[str, int]
    """What each team can give, counted so. One that is left out can give nothing."""


Proof = CutProof | PriceProof | CycleProof | ShortageProof
"""One sum over the premises, which can be checked without the solver."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """Premises that, with the background, force a bound or a conflict.

    It stays as it is when the solver moves on. The proof and the words are made on first use,
    since a drag on a large network needs neither.
    """

    claim: str
    """A bound, or `"conflict"`."""
    value: Limit | None
    """The bound's number. For a conflict, by how much it fails, where one sum says so."""
    premises: list[str]
    minimal: bool
    """True only when it is proven that no premise can be left out."""
    _proof: Callable[[], Proof | None]
    _wording: Callable[[], Wording]
    _proves: Number | None = None
    """What the sum gives, where that is tighter than `value`."""
    smallest: bool | None = None
    """Where the fewest premises were asked for: whether it is proven that no fewer will do."""

    @cached_property
    def proof(self) -> Proof | None:
        return self._proof()

    @property
    def cut(self) -> list[str] | None:
        """The node set whose sum is the proof, or None where the reason is no single cut."""
        return self.proof.nodes if isinstance(self.proof, CutProof) else None

    @property
    def prices(self) -> Mapping[str, Number] | None:
        """A price for each node, where the proof is a sum of costs."""
        return self.proof.prices if isinstance(self.proof, PriceProof) else None

    @cached_property
    def wording(self) -> Wording:
        return self._wording()

    @property
    def text(self) -> str:
        return str(self.wording)

    def to_data(self) -> dict[str, object]:
        """As the command line prints it with `--json`."""
        keys = ("claim", "value", "premises", "cut", "minimal", "text")
        data = {key: getattr(self, key) for key in keys}
        if isinstance(self.value, float):
            data["value"] = None
        if self.smallest is not None:
            data["smallest"] = self.smallest
        match self.proof:
            case CutProof(through=through) if through:
                data["through"] = list(through)
            case PriceProof(prices, exits, multiples):
                data |= {"prices": prices} | ({"exit_prices": exits} if exits else {})
                data |= {} if multiples is None else {"multiples": multiples}
            case CycleProof(variables):
                data["cycle"] = list(variables)
            case ShortageProof(weights, most):
                data["shortage"] = {"weights": dict(weights), "most": dict(most)}
        return data if self._proves is None else {**data, "proves": self._proves}

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Explanation({self.claim!r}, {self.value!r}, premises={self.premises!r})"
