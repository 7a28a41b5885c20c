"""Timings side by side, as a Markdown table."""

import gc
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import TypeVar

T = TypeVar("T")

HEADER = (
    "| Work | Input | XFlow ms, median / p95 | Beside | Its ms | Ratio, median | Ratio, p95 |\n"
    "|---|---|---|---|---|---|---|"
)


@dataclass(frozen=True)
class Row:
    work: str
    input: str
    ours: Sequence[float]
    """Seconds, as are `theirs`."""
    peer: str
    theirs: Sequence[float]

    def __str__(self) -> str:
        middle, slow, theirs = median(self.ours), p95(self.ours), median(self.theirs)
        times = f"{_figure(1000 * middle)} / {_figure(1000 * slow)}"
        ratios = (_ratio(middle, theirs), _ratio(slow, p95(self.theirs)))
        cells = (self.work, self.input, times, self.peer, _figure(1000 * theirs), *ratios)
        return f"| {' | '.join(cells)} |"


def p95(samples: Sequence[float]) -> float:
    return sorted(samples)[math.ceil(0.95 * len(samples)) - 1]


def _ratio(ours: float, theirs: float) -> str:
    return (
        f"{_figure(theirs / ours)}× faster" if ours <= theirs else f"{ours / theirs:.2f}× the time"
    )


def _figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.1f}" if number >= 1 else f"{number:.2f}"


def timed(work: Callable[[], T], samples: list[float], *, collect: bool = True) -> T:
    """Run `work` and append its time. With `collect`, it does not pay for earlier garbage."""
    if collect:
        gc.collect()
    began = time.perf_counter()
    result = work()
    samples.append(time.perf_counter() - began)
    return result


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"the answers differ on {what}: XFlow {ours}, the peer {theirs}")
