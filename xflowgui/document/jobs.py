"""Long work on threads. Workers get and give plain data; a timer hands their answers over."""

import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from solver import collector, pacing
from solver.errors import InputError, Interrupted, Poll, never
from solver.flow import aside
from xflowgui.kit.steps import TURN_SECONDS, Steps, take_a_turn

T = TypeVar("T")

_WRITE = "write "
_CHORE_SECONDS = 0.005
_BEAT_MS, _LATE_SECONDS = 6, 0.012


class Job:
    """What a worker sees: it calls `poll` often, and may `report` how far it is."""

    def __init__(self, title: str, work: Callable[["Job"], Any], can_cancel: bool = True) -> None:
        self.title, self.can_cancel = title, can_cancel
        self.detail = ""
        self.fraction: float | None = None
        self.started = time.monotonic()
        self.seconds = 0.0
        """Of a processor, once it has ended."""
        self.cancelled = False
        self.result: Any = None
        self.error: Exception | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), name="job", daemon=True)

    def poll(self) -> None:
        pacing.give_way()
        if self.cancelled:
            raise Interrupted

    def join(self, seconds: float | None = None) -> None:
        """Wait for it on the window's thread."""
        with pacing.waiting():
            self.thread.join(seconds)

    def report(self, detail: str, fraction: float | None = None) -> None:
        self.poll()
        self.detail, self.fraction = detail, fraction

    def take_result(self) -> Any:
        """Whoever keeps the job must not keep that too, and free it all at once later."""
        result, self.result = self.result, None
        return result

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            pacing.step_back()
            pacing.give_way()
            self.result = work(self)
        except Interrupted:  # its traceback would keep all that the work built, in a circle
            self.error = Interrupted()
        except Exception as error:  # raised again on the window's thread
            self.error = error
        self.seconds = time.thread_time()


def writing(path: Path) -> str:
    """The key of work that ends in this file. The window waits for it before it closes."""
    return f"{_WRITE}{path}"


class _Wanted(NamedTuple):
    job: Job
    deliver: Callable[[], None]
    cancelled: Callable[[], None] | None


class Jobs(QObject):
    """At most one job counts for each key: starting another drops the older one's answer."""

    progressed = Signal()
    ticked = Signal()
    """A worker may have ended. Unlike `progressed`, it never comes from within `start`."""
    refused = Signal(str)
    """An `InputError` from a job that has no `failed` of its own."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._wanted: dict[str, _Wanted] = {}
        self._alive: list[Job] = []
        self._needed: dict[str, float] = {}  # the seconds of each key's last job
        self.are_heavy = False
        """Whether the open problem is so large that a worker's steps outlast a frame."""
        self._usual_interval = sys.getswitchinterval()
        aside.is_wanted = True
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._tick)
        self._heart = QTimer(self, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(lambda: pacing.beat(_LATE_SECONDS))

    @property
    def running(self) -> list[Job]:
        return [each.job for each in self._wanted.values()]

    @property
    def are_writing(self) -> bool:
        return any(key.startswith(_WRITE) for key in self._wanted)

    def has(self, key: str) -> bool:
        return key in self._wanted

    def start(
        self,
        key: str,
        title: str,
        work: Callable[[Job], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], None] | None = None,
        cancelled: Callable[[], None] | None = None,
        *,
        can_cancel: bool = True,
    ) -> Job:
        """`work` runs on a thread, the others on the window's. `cancelled` is the user's Cancel."""
        self.drop(key)
        job = Job(title, work, can_cancel)
        self._wanted[key] = _Wanted(job, lambda: self._deliver(key, job, done, failed), cancelled)
        self._alive.append(job)
        self._prepare_for_workers()
        self.clear_the_way()
        job.thread.start()
        self.progressed.emit()
        return job

    def run(
        self,
        key: str,
        work: Callable[[Poll], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], None] | None = None,
    ) -> None:
        """As `start`, but at once and on this thread. Without `failed`, an error is raised."""
        self.drop(key)
        try:
            result = work(never)
        except InputError as error:
            if failed is None:
                raise
            failed(error)
        else:
            done(result)

    def in_steps(
        self,
        key: str,
        title: str,
        steps: Steps[T],
        done: Callable[[T], object] = lambda _: None,
        failed: Callable[[InputError], None] | None = None,
        *,
        can_cancel: bool = True,
    ) -> None:
        """As `start`, on the window's thread: a few steps now, and a few at each tick."""

        def goes_on() -> bool:
            try:
                take_a_turn(steps)
            except StopIteration as end:
                done(end.value)
            except InputError as error:
                self._fail(error, failed)
            else:
                return True
            return False

        self.drop(key)
        self._repeat(key, title, goes_on, can_cancel, time.monotonic())

    def _repeat(
        self, key: str, title: str, goes_on: Callable[[], bool], can_cancel: bool, began: float
    ) -> None:
        def again(_: None) -> None:
            self._repeat(key, title, goes_on, can_cancel, began)

        if goes_on():
            self.start(key, title, lambda _: None, again, can_cancel=can_cancel).started = began

    def let_go(self, *things: object) -> None:
        """Free the parts of a heavy problem a little at each tick."""
        if self.are_heavy and any(thing is not None for thing in things):
            self._prepare_for_workers()
            collector.let_go(*things)

    def clear_the_way(self) -> None:
        """Have heavy work wait until the window has drawn what it is at now."""
        if self.are_heavy and self._heart.isActive():
            pacing.beat(0)

    def wait_briefly(self, key: str, seconds: float) -> None:
        """As `wait`, unless that would have been in vain for the last such job."""
        if self._needed.get(key, 0) < seconds:
            self.wait(key, seconds)

    def wait(self, key: str, seconds: float | None = None) -> None:
        """Deliver a job's answer now, if it comes within that time."""
        if key in self._wanted:
            job = self._wanted[key].job
            job.join(seconds)
            if not job.thread.is_alive():
                self._wanted.pop(key).deliver()

    def drop(self, key: str) -> None:
        """Stop a job whose answer is no longer wanted."""
        if key in self._wanted:
            self._wanted.pop(key).job.cancelled = True

    def cancel(self) -> None:
        """Stop every job that can be, at the user's wish."""
        for key, (job, _, cancelled) in list(self._wanted.items()):
            if job.can_cancel:
                self.drop(key)
                if cancelled is not None:
                    cancelled()
        self.progressed.emit()

    def close(self) -> None:
        for key in list(self._wanted):
            self.drop(key)
        for job in self._alive:
            job.join()
        collector.do_chores()
        self._tick()
        self.are_heavy = False  # no tick will follow, to free what the closing views let go of

    def _prepare_for_workers(self) -> None:
        # The collector could free a Qt object on a worker's thread, so `_tick` runs it instead.
        if not self._timer.isActive():
            collector.hold()
            sys.setswitchinterval(pacing.SWITCH_INTERVAL)
            self._timer.start()
            self._heart.start()
            pacing.beat(_LATE_SECONDS)

    def _tick(self) -> None:
        if self._timer.isActive():
            self._timer.start()  # afresh, or it would stand still behind an answer's dialog
        ended = [job for job in self._alive if not job.thread.is_alive()]
        self._alive = [job for job in self._alive if job not in ended]
        self.let_go(*(job.take_result() for job in ended if job.cancelled))
        collector.collect_young(self.are_heavy)
        deadline = time.monotonic() + TURN_SECONDS
        for key, (job, _, _) in list(self._wanted.items()):
            if not job.thread.is_alive() and job in self.running:
                self._wanted.pop(key).deliver()
                if self.are_heavy and time.monotonic() > deadline:
                    QTimer.singleShot(_BEAT_MS, self, self._tell)  # this turn is full
                    return
        collector.do_chores(_CHORE_SECONDS)
        if not (self._alive or self._wanted or collector.has_chores()) and self._timer.isActive():
            self._timer.stop()
            self._heart.stop()
            pacing.beat()
            collector.collect_young(self.are_heavy, is_last=True)
            sys.setswitchinterval(self._usual_interval)
            collector.release()
        self._tell()

    def _tell(self) -> None:
        self.ticked.emit()
        self.progressed.emit()

    def _deliver(
        self,
        key: str,
        job: Job,
        done: Callable[[Any], object],
        failed: Callable[[InputError], None] | None,
    ) -> None:
        self._needed[key] = job.seconds
        self.clear_the_way()
        if job.error is None:
            done(result := job.take_result())
            self.let_go(result)
        elif isinstance(job.error, InputError):
            self._fail(job.error, failed)
        else:
            raise job.error

    def _fail(self, error: InputError, failed: Callable[[InputError], None] | None) -> None:
        if failed is None:
            self.refused.emit(str(error))
        else:
            failed(error)
