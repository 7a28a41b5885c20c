"""The undo stack, of commands that have already been applied."""

from collections.abc import Callable
from itertools import islice, takewhile

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtGui import QUndoCommand, QUndoStack

from xflowgui.document.commands import (
    Command,
    Contents,
    Drag,
    Fill,
    MoveNodes,
    Replace,
    SetScenarios,
)

Change = Callable[[Contents], None]
Run = Callable[[Command, Change], None]


class History(QUndoStack):
    def __init__(self, parent: QObject, run: Run) -> None:
        super().__init__(parent)
        self._run = run
        self.indexChanged.connect(self._shelve_far_steps)

    def replacement(self, index: int) -> Replace | None:
        step = self.command(index)
        last = step.command.last if isinstance(step, _Step) else None
        return last if isinstance(last, Replace) else None

    def commands(self, start: int = 0) -> list[Command]:
        steps = map(self.command, range(start, self.count()))
        return [step.command for step in steps if isinstance(step, _Step)]

    def _shelve_far_steps(self, here: int) -> None:
        """Each session of 100,000 arcs takes some 150 MB, so one stays on each side."""
        for side in (reversed(range(here)), range(here, self.count())):
            for step in islice(filter(None, map(self.replacement, side)), 1, 2):
                step.shelve()

    def add(self, command: Drag) -> None:
        """Scenarios are no part of the problem, so keeping one leaves its edits to be redone."""
        ahead = self._undone_edits() if isinstance(command.last, SetScenarios) else []
        self.push(_Step(command, self._run))
        if ahead:
            here = self.index()
            with QSignalBlocker(self):
                for each in ahead:
                    self.push(_Step(each, self._run, is_taken=False))
                self.setIndex(here)
            self.indexChanged.emit(here)

    def _undone_edits(self) -> list[Drag]:
        steps = map(self.command, range(self.index(), self.count()))
        commands = (step.command for step in steps if isinstance(step, _Step))
        return list(takewhile(lambda each: not isinstance(each.last, SetScenarios), commands))

    @property
    def last_edit(self) -> Drag | None:
        """The latest command in force that changed what the problem states."""
        for index in reversed(range(self.index())):
            step = self.command(index)
            if isinstance(step, _Step) and not isinstance(
                step.command.last, MoveNodes | Fill | SetScenarios
            ):
                return step.command
        return None


class _Step(QUndoCommand):
    def __init__(self, command: Drag, run: Run, is_taken: bool = True) -> None:
        """One that is not taken is pushed only to wait for Redo."""
        super().__init__(command.text)
        self.command, self._run, self._undone = command, run, False
        self._is_taken = is_taken

    def redo(self) -> None:
        if self._undone:  # Qt also calls this on a push
            self._run(self.command.last, self.command.apply)

    def undo(self) -> None:
        was_taken, self._undone, self._is_taken = self._is_taken, True, True
        if was_taken:
            self._run(self.command.last, self.command.revert)
