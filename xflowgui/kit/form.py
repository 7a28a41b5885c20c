"""The frame that the search's dialogs share."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLayout, QWidget

from solver.errors import InputError, never
from xflowgui.kit.dialogs import ok_and_cancel
from xflowgui.kit.fonts import scaled
from xflowgui.kit.widgets import column, label, row, set_text


class Form(QDialog):
    """Its main button calls `submit`, which keeps the dialog open by raising `InputError`."""

    def __init__(
        self, parent: QWidget, title: str, verb: str, submit: Callable[[], None], width: int = 470
    ) -> None:
        super().__init__(parent)
        self._submit = submit
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        body, buttons = QWidget(), QWidget()
        body.setFixedWidth(scaled(width))
        self.fields = QFormLayout(body)
        self.fields.setContentsMargins(0, 0, 0, 0)
        self.fields.setSpacing(9)
        self.error = label(role="error")
        box, self.ok = ok_and_cancel(verb, self.accept, self.reject)
        self.buttons = row(buttons, box, spacing=8)
        layout = column(self, body, self.error, buttons, margins=(18, 16, 18, 14), spacing=12)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.ok.setDefault(True)
        self.error.hide()

    def accept(self) -> None:
        try:
            self._submit()
        except InputError as error:
            set_text(self.error, str(error))
        else:
            super().accept()

    def done(self, result: int) -> None:
        self._submit = never  # it may point back here, and keep all that the dialog lists
        super().done(result)
