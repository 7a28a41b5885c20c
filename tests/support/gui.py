"""Drives the real window with real events. Fixtures are in tests/test_xflowgui/conftest.py."""

from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.paths import CASES
from xflowgui.canvas.cells import cells, figure_text
from xflowgui.canvas.label import Part
from xflowgui.document.preparing import prepare
from xflowgui.features.bounds.sections import PremiseSections
from xflowgui.features.draw.sketch import Handle
from xflowgui.features.explain.why import WhyPanel
from xflowgui.features.files.files import Files
from xflowgui.features.repair.section import RepairsSection

LEFT = Qt.MouseButton.LeftButton
STRIDE = 9
"""Pixels of drag for each step of a small number."""


class Driver:
    def __init__(self, shell, qtbot):
        self.shell, self.qtbot = shell, qtbot
        self.window, self.document = shell.window, shell.document
        self.files, self.why = shell.service(Files), shell.service(WhyPanel)
        self.repairs = self.why.findChild(RepairsSection)
        self.lists = shell.findChild(PremiseSections)

    @property
    def view(self):
        """With the scene that is due, which a huge network builds a turn later."""
        canvas = self.shell.visible_canvas
        _ = canvas.scene
        return canvas.view

    @property
    def scene(self):
        return self.view.network

    @property
    def state(self):
        return self.document.state

    def open(self, source):
        """A problem, a path, or the name of a file in tests/cases."""
        self.document.history.setClean()
        if isinstance(source, str | Path):
            self.files.open(CASES / source)
        else:
            self.document.open(prepare(source))
        self.settle()
        return self

    def settle(self):
        """Wait until the edits have rested and every job has answered."""
        document = self.document
        self.qtbot.waitUntil(
            lambda: (
                document.resting and not (document.jobs.running or document.has_edits_under_way)
            ),
            timeout=30_000,
        )
        QApplication.processEvents()

    def finish_edits(self):
        self.document.commit()
        self.qtbot.waitUntil(lambda: not self.document.has_edits_under_way, timeout=30_000)

    def at(self, bound, held=False, role="bound"):
        """Where a number is. The pointer opens a label on its way to one that is hidden."""
        self.scene.point_at(bound.rpartition(".")[0])
        return self.view.mapFromScene(self.scene.part_rect(Part(bound, held, role)).center())

    def show_limits(self):
        self.shell.canvas.show_plan(False)
        return self

    def words(self, variable):
        """A label as it reads, and then what stands beneath it."""
        row = cells(self.scene.labels[variable].look)
        beneath = [figure_text(cell.half.held) for cell in row if cell.half.held]
        return " ".join([figure_text(cell.half.stated, cell.prefix) for cell in row] + beneath)

    def at_node(self, node):
        """On its name."""
        x, y = self.scene.positions[node]
        return self.view.mapFromScene(QPointF(x, y - self.scene.graph.sites_height(node) / 2))

    def click(self, bound, held=False):
        QTest.mouseClick(self.view.viewport(), LEFT, pos=self.at(bound, held))

    def press(self, point):
        QTest.mousePress(self.view.viewport(), LEFT, pos=point)

    def move(self, point):
        QTest.mouseMove(self.view.viewport(), point)
        QApplication.processEvents()

    def release(self, point):
        QTest.mouseRelease(self.view.viewport(), LEFT, pos=point)

    def drag(self, start, end):
        self.press(start)
        self.move((start + end) / 2)
        self.move(end)
        self.release(end)

    def drag_bound(self, bound, steps, held=False):
        start = self.at(bound, held)
        self.drag(start, start - QPoint(0, STRIDE * steps))

    def double_click(self, point):
        QTest.mouseClick(self.view.viewport(), LEFT, pos=point)
        QTest.mouseDClick(self.view.viewport(), LEFT, pos=point)
        self.release(point)

    def connect(self, tail, to):
        """Drag a node's handle to another node, or to a point."""
        self.move(self.at_node(tail))
        handle = self.view.mapFromScene(Handle.of(self.view, tail).centre)
        self.move(handle)
        self.drag(handle, self.at_node(to) if isinstance(to, str) else to)

    def right_click(self, point, entry):
        """Choose from the canvas's menu."""
        viewport = self.view.viewport()
        event = QContextMenuEvent(
            QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point)
        )
        QApplication.sendEvent(viewport, event)
        self._pick(QApplication.activePopupWidget(), entry)

    def menu(self, title, *entries):
        """Click through the menu bar."""
        self._pick(self.window.menuBar(), title)
        for entry in entries:
            self._pick(QApplication.activePopupWidget(), entry)

    def click_button(self, caption):
        """In the toolbar."""
        QTest.mouseClick(
            next(b for b in self.shell.commands.toolbar.buttons if b.text() == caption), LEFT
        )

    def _pick(self, menu, start):
        action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(start))
        assert action.isEnabled(), start
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        QApplication.processEvents()
        if action.menu():
            self.qtbot.waitUntil(action.menu().isVisible)
        elif QApplication.activeModalWidget() is None:
            self.window.activateWindow()  # as a window manager would, once the menu has closed
            self.qtbot.waitUntil(lambda: QApplication.focusWidget() is not None)

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def enter(self, text):
        """Type into the field that has the focus."""
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.key(Qt.Key.Key_Return)

    def trigger(self, action):
        assert self.shell.commands[action].isEnabled(), action
        self.shell.commands[action].trigger()

    def half(self, bound):
        """What the canvas shows of a bound."""
        variable, _, side = bound.rpartition(".")
        return getattr(self.scene.labels[variable].look, side)

    def lit(self):
        """The bounds that the canvas paints as premises."""
        bounds = (f"{v}.{side}" for v in self.scene.labels for side in ("lower", "upper"))
        return {
            bound
            for bound in bounds
            for figure in self.half(bound)[:2]
            if figure and figure.tone in ("lit", "conflict")
        }


def texts(rows):
    """The visible sentences of a `RowList`."""
    return [widget.row.text for widget in rows.widgets]


def on_chart(plot, x, y, pane=0):
    """Where a point of a chart's data is."""
    across, up = plot.figure.axes[pane].transData.transform((x, y)) / plot.devicePixelRatioF()
    return QPoint(round(across), plot.height() - round(up))
