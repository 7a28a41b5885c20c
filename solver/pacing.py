"""Makes long work on other threads wait while a window's thread is busy.

Python shares its lock evenly, so beside three workers a window would draw at a quarter of its
speed. A window calls `beat` on a timer. When a beat is late, it is busy, and workers give way.
"""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

T = TypeVar("T")

LONGEST_WAIT = 0.25
"""Seconds, for one late beat. The window's thread may itself be waiting for a worker."""
_BATCH = 1000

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


def give_way() -> None:
    if time.monotonic() > _due and threading.current_thread() is not threading.main_thread():
        with _beaten:
            if 0 < (late := time.monotonic() - _due) < LONGEST_WAIT:
                _beaten.wait(LONGEST_WAIT - late)


def paced(items: Iterable[T]) -> Iterable[T]:
    """For a loop over all arcs that has no poll. It may read ahead."""
    return items if _due == math.inf else chain.from_iterable(_batches(iter(items)))


@contextmanager
def throughout() -> Iterator[None]:
    """Around a library's long work, which has no poll. It gives way at every call, at a price."""
    usual = sys.gettrace()
    sys.settrace(usual or (lambda *_: give_way()))  # a debugger keeps its place
    try:
        yield
    finally:
        sys.settrace(usual)


def once(make: Callable[[], T]) -> Callable[[], T]:
    """Work left for whichever thread asks first. All get the same object, and none waits."""
    made: list[T] = []

    def get() -> T:
        if not made:
            made.append(make())
        return made[0]

    return get


def _batches(items: Iterator[T]) -> Iterator[list[T]]:
    while batch := list(islice(items, _BATCH)):
        give_way()
        yield batch


def _expect(due: float) -> None:
    global _due
    with _beaten:
        _due = due
        _beaten.notify_all()
