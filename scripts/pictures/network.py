"""The pictures of docs/network-tutorial.md, taken while following it."""

from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from scripts.pictures.stage import Stage, wait
from tests.support.gui import LEFT
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.features.files.import_dialog import ImportDialog
from xflowgui.features.what_if.panel import WhatIfPanel


def make(stage: Stage) -> None:
    stage.open(Path("sites-and-lanes.xlsx").resolve())
    dialog = stage.window.findChild(ImportDialog)
    dialog.resize(1120, 700)  # the offscreen platform's screen is small
    wait(300)
    dialog.preview.frame(dialog.preview.scene().extent)
    stage.shoot("network-open", dialog)
    QTest.mouseClick(dialog.open_button, LEFT)
    stage.window.activateWindow()
    stage.shoot("network-short")

    stage.drag_bound("through:North DC.upper", 4)
    _point_away(stage)
    stage.shoot("network-plan")

    unused = stage.at("Derby Plant->London.upper", role="flow")
    stage.move(unused)
    QTest.mouseClick(stage.view.viewport(), LEFT, pos=unused)
    stage.shoot("network-unused")

    _point_away(stage)
    stage.click_button("What if")
    stage.settle()
    panel = stage.shell.service(WhatIfPanel)
    QTest.mouseClick(panel.weakest.viewport(), LEFT, pos=QPoint(40, 10))
    stage.shoot("network-failure")

    _point_away(stage)
    panel.turn_to(panel.changes)
    QTest.mouseClick(panel.changes.original, LEFT)
    _point_away(stage)
    stage.shoot("network-changes")

    stage.trigger("print")
    stage.settle()
    preview = stage.window.findChild(PrintPreview)
    preview.resize(820, 860)
    stage.shoot("network-report", preview.pages)
    preview.reject()


def _point_away(stage: Stage) -> None:
    stage.move(QPoint(5, 5))
    stage.scene.point_at(None)
    stage.view.setFocus()
    stage.key(Qt.Key.Key_Escape)
    stage.settle()
