"""Time limits, as polls."""

import time
from collections.abc import Callable
from threading import Thread
from typing import TypeVar

from solver.errors import Interrupted, Poll

T = TypeVar("T")


class TimeUp(Interrupted):
    """The time limit ended the work, rather than the caller."""


def within(seconds: float | None, poll: Poll) -> Poll:
    """`poll`, which also interrupts once `seconds` have passed from now."""
    if seconds is None:
        return poll
    deadline = time.perf_counter() + seconds

    def check() -> None:
        poll()
        if time.perf_counter() >= deadline:
            raise TimeUp

    return check


def shares(seconds: float | None) -> Callable[[int], float | None]:
    """For so many tasks still to do, the next one's part of what is left of `seconds` from now."""
    if seconds is None:
        return lambda _: None
    deadline = time.perf_counter() + seconds
    return lambda tasks: max(0.0, deadline - time.perf_counter()) / tasks


def watched(solve: Callable[[], T], stop: Callable[[], object], poll: Poll) -> T:
    """A library's long call, on a thread, so that `poll` can end it by way of `stop`."""
    results: list[T] = []
    worker = Thread(target=lambda: results.append(solve()))
    worker.start()
    try:
        while worker.is_alive():
            poll()
            worker.join(0.02)
    finally:
        while worker.is_alive():
            stop()
            worker.join(0.02)
    return results[0]
