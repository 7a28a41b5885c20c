"""The cursor of a replay: it moves, plays, and keeps the document's question on the step."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from solver.model.names import VALUE, bound_id
from solver.state import Changes
from solver.trace import Choice, Narration
from solver.trace.trace import Landmark
from xflowgui.document.document import Document
from xflowgui.document.kinds import kind_of
from xflowgui.document.lent import in_words
from xflowgui.document.selection import Given, Question, Why
from xflowgui.features.replay.recording import Recording
from xflowgui.features.replay.step_words import describe_step

T = TypeVar("T")

SPEEDS = (1, 3, 10, 30, 100, 1000, 10_000)
"""Steps a second."""
_FRAME_MS = 33
_MOVING, _LOOKING_BACK = "seek", "just before"


class Player(QObject):
    switched = Signal()
    """A replay began or ended."""
    moved = Signal()
    """The step, or whether it is playing."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.recording: Recording | None = None
        self.narration = Narration("start", "")
        self.choices: list[Choice] = []
        self.speed = SPEEDS[1]
        self.goal = 0
        """The step that was last asked for. A huge recording gets there a little later."""
        self.pinned: str | None = None
        """A bound that the user asked about. It stays the question from step to step."""
        self._asking = False
        self._due = self._clock = 0.0
        self._frames = QTimer(self, interval=_FRAME_MS)
        self._frames.timeout.connect(self._advance)
        document.about_to_reset.connect(self._on_reset)
        document.selection.asked.connect(self._on_asked)
        document.closed.connect(self._frames.stop)

    @property
    def playing(self) -> bool:
        return self._frames.isActive()

    def start(self, recording: Recording) -> None:
        self._document.show(recording.display())
        self.recording, self.pinned, self.goal = recording, None, recording.step
        self._read(recording, recording.narration())
        self.switched.emit()
        self.moved.emit()

    def seek(self, step: int) -> None:
        """Pause, and go to a step."""
        self._frames.stop()
        self._go(step)

    def step(self, count: int) -> None:
        self.seek(self.goal + count)

    def landmark(self, kind: Landmark, direction: int) -> int | None:
        if self.recording is None:
            return None
        trace = self.recording.trace
        return (trace.next if direction > 0 else trace.previous)(kind, self.goal)

    def jump(self, kind: Landmark, direction: int) -> None:
        if (step := self.landmark(kind, direction)) is not None:
            self.seek(step)

    def pause(self) -> None:
        self._frames.stop()
        self.moved.emit()

    def toggle(self) -> None:
        if self.playing or self.recording is None:
            self.pause()
            return
        if self.goal == self.recording.steps:
            self._go(0)
        self._due, self._clock = 1.0, time.monotonic()
        self._frames.start()
        self.moved.emit()

    def _advance(self) -> None:
        """As many steps as are due, in one jump: a slow frame never slows the replay."""
        recording, now = self.recording, time.monotonic()
        assert recording is not None
        steps, self._due = divmod(self._due + (now - self._clock) * self.speed, 1)
        self._clock = now
        if self.goal + steps >= recording.steps:
            self._frames.stop()
        if steps:
            self._go(self.goal + int(steps))

    def _go(self, step: int) -> None:
        if (recording := self.recording) is None:
            return
        self.goal = goal = max(0, min(recording.steps, step))
        self._document.jobs.drop(_LOOKING_BACK)
        if self._document.jobs.has(_MOVING):
            return
        mover = recording.fork() if recording.is_huge else recording

        def work() -> tuple[Changes, Narration]:
            changes = mover.seek(goal)
            mover.warm_up()
            return changes, mover.narration()

        def arrive(found: tuple[Changes, Narration]) -> None:
            self._document.jobs.drop(_LOOKING_BACK)
            recording.follow(mover)
            with self._asking_itself():
                self._document.publish(found[0])
            self._read(recording, found[1])
            self.moved.emit()
            if self.goal != goal:
                self._go(self.goal)

        self._work_out(recording, _MOVING, work, arrive)

    def _work_out(
        self, recording: Recording, key: str, work: Callable[[], T], done: Callable[[T], None]
    ) -> None:
        if recording.is_huge:
            self._document.jobs.start(key, "Replaying", lambda _: work(), done, can_cancel=False)
        else:
            done(work())

    def _read(self, recording: Recording, narration: Narration) -> None:
        self.narration, self.choices = narration, recording.choices()
        self._ask(recording)
        marked = () if self.narration.kind == "conflict" else self.narration.bounds
        self._document.selection.point(marked)

    def _ask(self, recording: Recording) -> None:
        following = self.pinned is None or recording.conflict is not None
        with self._asking_itself():
            self._document.selection.ask(self._question(recording), following)

    def _ask_itself(self, question: Question) -> None:
        with self._asking_itself():
            self._document.selection.ask(question)

    @contextmanager
    def _asking_itself(self) -> Iterator[None]:
        """Mark the questions asked in this block as the player's, not the user's."""
        self._asking = True
        try:
            yield
        finally:
            self._asking = False

    def _question(self, recording: Recording) -> Question | None:
        narration = self.narration
        if recording.conflict is not None:
            return None
        if self.pinned is not None:
            return Why(self.pinned)
        if narration.kind in ("deduce", "refute") and narration.bounds:
            return Why(narration.bounds[0])
        if narration.kind == "solution" and kind_of(recording.problem).has_flow:
            return Given(describe_step(bound_id(VALUE, "upper"), narration, self.choices))
        if narration.bounds:
            return Given(describe_step(narration.bounds[0], narration, self.choices))
        return None

    def _on_asked(self) -> None:
        recording, selection = self.recording, self._document.selection
        if recording is None or self._asking:
            return
        self._document.jobs.drop(_LOOKING_BACK)
        question = selection.question
        self.pinned = question.bound if isinstance(question, Why) else None
        if question is None:
            self._ask(recording)
        elif self.pinned and recording.at_dead_end:
            work = partial(_just_before, recording.fork(), self.pinned)
            self._work_out(recording, _LOOKING_BACK, work, self._ask_itself)
        self.moved.emit()

    def _on_reset(self) -> None:
        if self.recording is not None and self._document.state is not self.recording:
            self._frames.stop()
            for key in (_MOVING, _LOOKING_BACK):
                self._document.jobs.drop(key)
            self.recording, self.choices = None, []
            self._document.selection.question = None
            self.switched.emit()


def _just_before(before: Recording, bound: str) -> Given:
    """Explain a bound one step before a dead end, where the answer is not the conflict."""
    before.seek(before.step - 1)
    why = in_words(before.explain(bound))
    derived = before.origin(bound) == "derived"
    return Given(why, partial(before.derivation, bound) if derived else None)
