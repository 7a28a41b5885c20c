"""Runs a library's long calls in a child process, for a program that has a window to keep alive.

OR-Tools and openpyxl hold Python's interpreter lock, so on a thread they would stop every other
thread, and no poll could end them. The child is this module, and it ends when its parent does.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from solver.errors import Poll
from solver.pacing import give_way

T = TypeVar("T")

FROM_ARCS = 20_000
"""With fewer, a maximum flow is over before anyone would notice it."""
HARDER = 6
"""A least-cost flow, a model for CP-SAT or a workbook counts as so many times its arcs."""

is_wanted = False
"""The window sets it. Even then, calls from the main thread stay there."""

_ON_WINDOWS = "CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS"
_idle: SimpleQueue["subprocess.Popen[bytes]"] = SimpleQueue()


def call(
    function: Callable[..., T],
    arguments: tuple[Any, ...],
    arcs: int,
    poll: Poll,
    *,
    takes_poll: bool = False,
) -> T:
    """`function(*arguments)`. If the child fails in any way, the call is made here after all.

    A function that `takes_poll` gets it as one more argument, where it runs here.
    """
    if is_wanted and arcs >= FROM_ARCS and threading.current_thread() != threading.main_thread():
        with suppress(OSError):
            if answers := _in_child(_Request((function, arguments)), poll):
                return answers[0]  # type: ignore[no-any-return]
    return function(*arguments, *[poll] * takes_poll)


class _Request(list[bytes]):
    """A pickle in pieces. Made whole, it would hold the lock too."""

    def __init__(self, data: object) -> None:
        pickle.dump(data, self)

    def write(self, piece: bytes) -> None:
        give_way()
        self.append(bytes(piece))


def _in_child(request: _Request, poll: Poll) -> list[Any]:
    child, answers = _child(), list[Any]()

    def exchange() -> None:
        assert child.stdin and child.stdout
        with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            child.stdin.writelines(request)
            child.stdin.flush()
            answers.append(pickle.load(child.stdout))

    (thread := threading.Thread(target=exchange, daemon=True)).start()
    try:
        while thread.is_alive():
            poll()
            thread.join(0.01)
    finally:
        if answers:
            _idle.put(child)
        else:
            child.kill()
            thread.join()
            with suppress(OSError), child:  # leaving closes the pipes
                pass
    return answers


def _child() -> "subprocess.Popen[bytes]":
    with suppress(Empty):
        return _idle.get_nowait()
    return subprocess.Popen(
        # -P and the parent's path, so that no file in the current folder is ever imported.
        [sys.executable, "-P", "-m", __name__],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=sum(getattr(subprocess, flag, 0) for flag in _ON_WINDOWS),
    )


def _serve() -> None:
    if sys.platform != "win32":
        os.nice(5)  # with few cores, the window goes first
    with suppress(EOFError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            pickle.dump(function(*arguments), sys.stdout.buffer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
