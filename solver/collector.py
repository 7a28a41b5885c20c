"""The one owner of Python's cyclic garbage collector.

Opening a problem makes millions of objects and frees none, so collecting meanwhile is waste. And
while workers run, the collector could free a Qt object on the wrong thread. Either holds it off;
it runs again once the last hold ends, on whichever thread.
"""

import gc
import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Lock
from typing import Any, TypeVar

T = TypeVar("T")

YOUNG_LIMIT = 20_000
"""New objects that may pile up during a long hold."""
CROWD = 100_000
"""With more new objects than this in one hold, a later pass over them all would stall a window."""
MUCH_GROWTH = 10_000_000
"""Garbage among frozen objects stays. So many new blocks, some 700 MB, are worth one long pass."""
MOST_GROWTH = 4 * MUCH_GROWTH
"""With so many, that pass no longer waits for a good moment."""
_PIECE = 300
_ATOMS = str, int, float, bool, type(None)
_OURS = 2
"""References to an object that a function alone holds, while it counts them."""

_lock = Lock()
_holds = 0
_was_enabled = False
_piled_up = _blocks_in_use = 0
_has_frozen = False
_chores: deque[Iterator[None]] = deque()


def hold() -> None:
    global _holds, _was_enabled
    with _lock:
        if not _holds:
            _was_enabled = gc.isenabled()
            gc.disable()
        _holds += 1


def release() -> None:
    global _holds
    with _lock:
        _holds -= 1
        if not _holds and _was_enabled:
            gc.enable()
    if not _holds:
        do_chores()


def unless_exiting(finaliser: Callable[[T], None]) -> Callable[[T], None]:
    """For a `__del__`. As Python exits, the names that it uses may be gone already."""
    is_exiting = sys.is_finalizing
    return lambda thing: None if is_exiting() else finaliser(thing)


def discard(chore: Iterator[None]) -> None:
    """Each step frees a little. During a hold they wait, since all at once would stall a window."""
    _chores.append(chore)
    if not _holds:
        do_chores()


def let_go(*things: object) -> None:
    """Keep them until their turn. What nothing else holds by then is freed a piece at a time."""
    discard(_take_apart(list(things)))


def _take_apart(held: list[object]) -> Iterator[None]:
    """While the parts of a thing are held here, freeing it frees only its shell."""
    while held:
        thing = held.pop()
        parts = _parts(thing) if sys.getrefcount(thing) <= _OURS else []
        del thing
        if len(parts) <= _PIECE:  # a long list's items are small, and too many to look into
            held += [part for part in parts if type(part) not in _ATOMS]
        while len(parts) > _PIECE:
            del parts[-_PIECE:]
            yield
        del parts
        yield


def _parts(thing: object) -> list[Any]:
    """The collector itself does not look at keys that are text."""
    return [*thing, *thing.values()] if type(thing) is dict else gc.get_referents(thing)


def do_chores(seconds: float = math.inf) -> None:
    deadline = time.monotonic() + seconds
    with suppress(IndexError):
        while time.monotonic() < deadline:
            chore = _chores.popleft()
            if next(chore, chore) is not chore:
                _chores.appendleft(chore)


def has_chores() -> bool:
    return bool(_chores)


@contextmanager
def paused() -> Iterator[None]:
    hold()
    try:
        yield
    finally:
        release()


def collect_young(is_heavy: bool = False, is_last: bool = False) -> None:
    """For a long hold: call it now and then, on the thread that may free anything.

    A crowd of new objects is frozen, so that no pass looks at it until `thaw`. Beside a heavy
    problem all are, since a single new list may be as long as that.
    """
    global _piled_up, _has_frozen
    young = gc.get_count()[0]
    if is_heavy or _piled_up + young > CROWD:
        gc.freeze()
        _piled_up, _has_frozen = _piled_up + young, True
    elif young > YOUNG_LIMIT:
        gc.collect(0)
        _piled_up += young
    if is_last:
        _piled_up = 0
        if has_grown(MOST_GROWTH):
            thaw()


def has_grown(blocks: int = MUCH_GROWTH) -> bool:
    return _has_frozen and sys.getallocatedblocks() > _blocks_in_use + blocks


def thaw() -> None:
    """Free the garbage among the frozen. It takes up to a second or two, so choose the moment."""
    global _has_frozen, _blocks_in_use
    if _has_frozen:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        _has_frozen, _blocks_in_use = False, sys.getallocatedblocks()


def collect_finished() -> None:
    """The same, after a piece of work whose objects lived through `collect_young`."""
    gc.collect(1)
