"""Makes long work on other threads wait while a window's thread is busy.

Python shares its lock evenly, so beside three workers a window would draw at a quarter of its
speed. A window calls `beat` on a timer. When a beat is late, it is busy, and workers give way.
On Linux, `step_back` also covers all the loops that never ask.
"""

import ctypes
import functools
import heapq
import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain, islice
from typing import Any, TypeVar

T = TypeVar("T")

LONGEST_WAIT = 0.25
"""Seconds, for one late beat. The window's thread may itself be waiting for a worker."""
SWITCH_INTERVAL = 0.00005 if sys.platform == "linux" else 0.0002
"""Each call from Qt into Python waits this long for a busy worker. Python's default is 5 ms."""
_BATCH, _RUN = 250, 5000
_PR_SET_TIMERSLACK, _SLACK_NANOSECONDS = 29, 2_000_000

_due = math.inf
_beaten = threading.Condition()


def beat(within: float = math.inf) -> None:
    """The window is free now, and will say so again within that many seconds."""
    _expect(time.monotonic() + within)


@contextmanager
def waiting() -> Iterator[None]:
    """Around the window's wait for a worker."""
    due = _due
    _expect(math.inf)
    try:
        yield
    finally:
        _expect(due)


def step_back() -> None:
    """Make this thread slow to take the lock from another, which stays quick to take it back.

    A thread asks for the lock when a timed wait ends, and Linux lets each thread's waits run late.
    """
    if sys.platform == "linux":
        ctypes.pythonapi.prctl(_PR_SET_TIMERSLACK, ctypes.c_ulong(_SLACK_NANOSECONDS), 0, 0, 0)


def give_way() -> None:
    if time.monotonic() > _due and threading.current_thread() is not threading.main_thread():
        with _beaten:
            if 0 < (late := time.monotonic() - _due) < LONGEST_WAIT:
                _beaten.wait(LONGEST_WAIT - late)


def paced(items: Iterable[T]) -> Iterable[T]:
    """For a loop over all arcs that has no poll. It may read ahead."""
    return items if _due == math.inf else chain.from_iterable(_batches(iter(items)))


def paced_sort(items: Iterable[T], key: Callable[[T], Any], reverse: bool = False) -> list[T]:
    """As `sorted`, which would keep the lock from its first comparison to its last."""

    def paced_key(item: T) -> Any:
        give_way()  # a key can cost far more than a comparison
        return key(item)

    runs = [sorted(run, key=paced_key, reverse=reverse) for run in _batches(iter(items), _RUN)]
    return runs[0] if len(runs) == 1 else [*paced(heapq.merge(*runs, key=key, reverse=reverse))]


def drain(*lists: list[Any]) -> None:
    """Empty them bit by bit. Freeing a long list at once would keep the lock throughout."""
    for items in lists:
        while items:
            del items[-_BATCH:]
            give_way()


@contextmanager
def throughout() -> Iterator[None]:
    """Around a library's long work, which has no poll. It gives way at every call, at a price."""
    usual = sys.gettrace()
    sys.settrace(usual or (lambda *_: give_way()))  # a debugger keeps its place
    try:
        yield
    finally:
        sys.settrace(usual)


class cached_property(functools.cached_property[T]):
    """Python 3.11 has one lock for all objects, so the window would wait for a worker's value."""

    def __init__(self, make: Callable[[Any], T]) -> None:
        super().__init__(make)
        self.lock = nullcontext()


def once(make: Callable[[], T]) -> Callable[[], T]:
    """Work left for whichever thread asks first. All get the same object, and none waits."""
    made: list[T] = []

    def get() -> T:
        if not made:
            made.append(make())
        return made[0]

    return get


def _batches(items: Iterator[T], size: int = _BATCH) -> Iterator[list[T]]:
    while batch := list(islice(items, size)):
        give_way()
        yield batch


def _expect(due: float) -> None:
    global _due
    with _beaten:
        _due = due
        _beaten.notify_all()
