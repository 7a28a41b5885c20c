"""Has a worker read all of a huge state, for a table, a search by name or an export."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from threading import Lock
from typing import TypeVar

from solver.state import State
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.jobs import Job

T = TypeVar("T")

_turns: defaultdict[str, Lock] = defaultdict(Lock)


def read_aside(
    inquiry: Inquiry,
    key: str,
    title: str,
    read: Callable[[State], T],
    done: Callable[[T], object],
    outdated: Callable[[], object],
) -> None:
    """`done(read(state))`, at once unless the state is huge. If that changes first, `outdated`.

    `read` may ask for names, limits and the plan, but for no explanation.
    """
    document = inquiry.document
    if not inquiry.is_aside:
        document.jobs.run(key, lambda _: read(document.state), done)
        return
    display, showing = document.display, document.showing
    state = display.fork() if display and display.fork else document.state

    turn = _turns[key]

    def work(job: Job) -> Callable[[], object]:
        with turn:  # while the user types, most are dropped as they wait here
            job.poll()
            try:
                return partial(done, read(state))
            except Exception as error:  # an edit may have come in the middle
                return partial(_raise, error)

    def deliver(end: Callable[[], object]) -> None:
        (end if document.showing == showing else outdated)()

    document.jobs.start(key, title, work, deliver, can_cancel=False)


def read_or_tell(
    inquiry: Inquiry, key: str, deed: str, read: Callable[[State], T], done: Callable[[T], object]
) -> None:
    """As `read_aside`, for what the user has asked to `deed`, such as "copy the rows"."""
    note = f"Could not {deed}: the network changed meanwhile. Try again."
    tell = partial(inquiry.document.noted.emit, note)
    read_aside(inquiry, key, "Reading the network", read, done, tell)


def _raise(error: Exception) -> None:
    raise error
