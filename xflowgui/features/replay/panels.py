"""Puts the replay's panels in the shell's slots, and shows them while a replay lasts."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QFrame, QWidget

from solver.model.names import split_bound
from xflowgui.canvas.scene import NetworkScene
from xflowgui.document.display import Mode
from xflowgui.features.replay.choices import ChoiceList
from xflowgui.features.replay.player import Player
from xflowgui.features.replay.tags import paint_choices
from xflowgui.features.replay.transport import Transport
from xflowgui.features.replay.tree_overview import TreeOverview
from xflowgui.features.replay.tree_shapes import tree_key
from xflowgui.features.replay.tree_view import KEYS, TreeView
from xflowgui.kit.text import tooltip
from xflowgui.kit.widgets import button, column, label, row
from xflowgui.shell.shell import Shell

_HINT = (
    "Space plays, F7 and F8 step. Click {} to see why it held at this step; "
    "Esc follows the search again."
)


class ReplayPanels(QObject):
    def __init__(self, shell: Shell, player: Player) -> None:
        super().__init__(shell)
        self._shell, self.player = shell, player
        self.transport = Transport(player, shell.commands)
        self.choices, self.tree = ChoiceList(shell.document, player), TreeView(player)
        tip = "What the search is trying out at this step, oldest first"
        self._choices = shell.add_section("The search's choices", self.choices, tip)
        self.overview = TreeOverview(self.tree)
        self.enlarger = button("Enlarge", lambda: self._enlarge(not self._is_large), "link")
        self._is_large = False
        self._tree = _titled(self.enlarger, self.overview, self.tree)
        shell.add_side_panel(self._tree, height=460)
        shell.add_strip(self.transport, below=True)
        shell.add_hint(Mode.REPLAY, lambda: _HINT.format(shell.document.kind.words.clickable))
        shell.tools.overlays[Mode.REPLAY] = self._paint
        player.switched.connect(self._on_switched)
        player.moved.connect(self._on_moved)
        self._on_switched()

    def _on_switched(self) -> None:
        recording = self.player.recording
        searching = recording is not None and not recording.trace.edited
        if self._is_large and not searching:
            self._enlarge(False)
        self._choices.setVisible(searching)
        self._tree.setVisible(searching)
        if recording is not None:
            self._shell.hide_panels()  # they are about the editable problem

    def _enlarge(self, large: bool) -> None:
        self._is_large = large
        self.enlarger.setText("Shrink" if large else "Enlarge")
        self._shell.enlarge(self._tree if large else None)

    def _on_moved(self) -> None:
        player, canvas = self.player, self._shell.visible_canvas
        if canvas is None:
            return
        canvas.overlay.update()
        # The camera follows single steps only: during play it would never rest.
        following = player.recording is not None and not player.playing and not player.pinned
        if following and player.narration.bounds and (canvas.focused or not canvas.graph.large):
            canvas.reveal(split_bound(player.narration.bounds[0])[0])

    def _paint(self, painter: QPainter, scene: NetworkScene) -> None:
        player = self.player
        if scene.plan is None:
            paint_choices(painter, scene, player.choices)


def _titled(enlarger: QWidget, overview: TreeOverview, tree: TreeView) -> QFrame:
    frame, head, foot, heading = QFrame(), QWidget(), QWidget(), label("SEARCH TREE", "heading")
    frame.setProperty("role", "panel")
    heading.setToolTip(tooltip(KEYS))
    row(head, heading, enlarger, margins=(16, 3, 14, 1)).setStretchFactor(heading, 1)
    column(foot, tree_key(), margins=(14, 3, 4, 3))
    column(frame, head, overview, tree, foot).setStretchFactor(tree, 1)
    return frame
