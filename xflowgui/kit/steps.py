"""Work that only Qt's own thread may do, cut into steps so that the window can come between."""

import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer

T = TypeVar("T")

Steps = Generator[None, None, T]

TURN_SECONDS = 0.015
_PAUSE_MS = 5
_PATIENCE_SECONDS = 0.15


class Later(QTimer):
    """One piece of work, put off until the window has had a turn. A newer one takes its place."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, singleShot=True, interval=_PAUSE_MS)
        self._work: Callable[[], object] | None = None
        self._due = self._last_chance = 0.0
        self.timeout.connect(self._on_time)

    def do(self, work: Callable[[], object]) -> None:
        self._work, self._last_chance = work, time.monotonic() + _PATIENCE_SECONDS
        self._wait()

    def now(self) -> None:
        work = self._work
        self.drop()
        if work is not None:
            work()

    def drop(self) -> None:
        self._work = None
        self.stop()

    def _wait(self) -> None:
        self._due = time.monotonic() + _PAUSE_MS / 1000
        self.start()

    def _on_time(self) -> None:
        """If it comes late, other timers have just had their turn, and input has not."""
        is_late = self._due + _PAUSE_MS / 1000 < time.monotonic() < self._last_chance
        (self._wait if is_late else self.now)()


def at_once(steps: Steps[T]) -> T:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]


def take_a_turn(steps: Steps[T]) -> None:
    """At least one step, and more while there is time. The last raises `StopIteration`."""
    deadline = time.monotonic() + TURN_SECONDS
    next(steps)
    while time.monotonic() < deadline:
        next(steps)


def in_turns(steps: Steps[None], owner: QObject) -> None:
    """For work that nobody waits for. It goes on to its end, unless `owner` is deleted."""
    with suppress(StopIteration):
        take_a_turn(steps)
        next_turn(lambda: in_turns(steps, owner), owner)


def next_turn(work: Callable[[], object], owner: QObject) -> None:
    """Once the window has laid out and drawn what is due."""
    QTimer.singleShot(_PAUSE_MS, owner, work)
