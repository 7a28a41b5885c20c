"""The replay's controls, its narration and its timeline: a low strip under the page."""

from itertools import product

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QBoxLayout,
    QComboBox,
    QFrame,
    QSlider,
    QToolButton,
    QWidget,
)

from xflowgui.features.replay.player import SPEEDS, Player
from xflowgui.features.replay.timeline import Timeline
from xflowgui.kit.icons import icon
from xflowgui.kit.style import set_role
from xflowgui.kit.text import tooltip, wrapped
from xflowgui.kit.widgets import button, column, label, row
from xflowgui.shell.actions import Actions

_BUTTONS = (
    *("last-decision", "step-back", "play", "step", "next-decision"),
    *("next-conflict", "next-solution"),
)
_LINES = 2
"""For the narration, whatever its length, so that the page above is still during play."""


class Transport(QFrame):
    def __init__(self, player: Player, commands: Actions) -> None:
        super().__init__()
        self._player, self._commands = player, commands

        self.setProperty("role", "strip")
        self.timeline = Timeline(player.seek)
        self.speed = QComboBox()
        self.speed.setToolTip("Steps a second")
        self.speed.setAccessibleName("Speed")
        self.speed.addItems([f"{speed:,}/s" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(player.speed))
        self.speed.currentIndexChanged.connect(self._set_speed)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step")
        self.slider.setMinimumWidth(70)
        self.slider.valueChanged.connect(player.seek)
        self.counter = label(role="note", wrap=False)
        self.narration = label(wrap=False)
        self.narration.setMinimumWidth(1)
        self.narration.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.narration.setContentsMargins(5, 0, 0, 0)
        self._captions: dict[QAbstractButton, str] = {}
        self._row, self._halves = QWidget(), (self._moves(), self._position())
        self._joint = row(self._row, *self._halves, spacing=4)
        self._joint.setStretchFactor(self._halves[1], 1)
        column(self, self._row, self.narration, self.timeline, margins=(9, 5, 9, 5), spacing=4)
        player.switched.connect(self._on_switched)
        player.moved.connect(self._on_moved)
        self.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        self._narrate()

    def _fit(self) -> None:
        """Where room is short, two buttons keep only their first word, or there are two rows."""
        room, way = self.width() - 18, QBoxLayout.Direction
        self._row.setMinimumWidth(max(self._widths(short=True)))
        for stacked, short in product((False, True), repeat=2):
            widths = self._widths(short)
            if (max(widths) if stacked else sum(widths) + self._joint.spacing()) <= room:
                break
        self._joint.setDirection(way.TopToBottom if stacked else way.LeftToRight)

    def _widths(self, short: bool) -> list[int]:
        """Set the captions, and give what each half then needs."""
        for each, caption in self._captions.items():
            each.setText(caption.split()[0] if short else caption)
        return [half.minimumSizeHint().width() for half in self._halves]

    def _moves(self) -> QWidget:
        layout = row(moves := QWidget(), spacing=1)
        for action in _BUTTONS:
            tool = QToolButton()
            tool.setDefaultAction(self._commands[action])
            tool.setAutoRepeat(action != "play")
            layout.addWidget(tool)
        layout.addSpacing(7)
        layout.addWidget(self.speed)
        layout.addStretch()
        return moves

    def _position(self) -> QWidget:
        position, commands = QWidget(), self._commands
        go_on = button("Continue from here", commands["continue"].trigger)
        go_on.setToolTip(commands["continue"].toolTip())
        back = button("Back to editing", commands["back-to-editing"].trigger, "primary")
        back.setToolTip(commands["back-to-editing"].toolTip())
        self._captions = {go_on: go_on.text(), back: back.text()}
        parts = self.slider, self.counter, go_on, back
        row(position, *parts, margins=(4, 0, 0, 0), spacing=8).setStretchFactor(self.slider, 1)
        return position

    def _set_speed(self, index: int) -> None:
        self._player.speed = SPEEDS[index]

    def _on_switched(self) -> None:
        recording = self._player.recording
        self.setVisible(recording is not None)
        if recording is None:
            return
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, recording.steps)
            self.slider.setPageStep(max(1, recording.steps // 20))
        self.counter.ensurePolished()
        widest = f"Step {recording.steps:,} of {recording.steps:,}"
        self.counter.setFixedWidth(self.counter.fontMetrics().horizontalAdvance(widest) + 6)
        self._fit()
        self.timeline.setVisible(not recording.trace.edited)
        if not recording.trace.edited:
            self.timeline.show_trace(recording.trace)

    def _on_moved(self) -> None:
        if (recording := self._player.recording) is None:
            return
        with QSignalBlocker(self.slider):
            self.slider.setValue(self._player.goal)
        self.counter.setText(f"Step {recording.step:,} of {recording.steps:,}")
        self._commands["play"].setIcon(icon("pause" if self._player.playing else "play"))
        self.timeline.show_step(recording.step)
        self._narrate()

    def _narrate(self) -> None:
        kind, text, _ = self._player.narration
        set_role(self.narration, "error" if kind == "conflict" else "")
        metrics, room = self.narration.fontMetrics(), self.width() - 26
        self.narration.setFixedHeight(_LINES * metrics.lineSpacing() + 1)
        self.narration.setText("\n".join(wrapped(text, metrics.horizontalAdvance, room, _LINES)))
        self.narration.setToolTip(tooltip(text))
