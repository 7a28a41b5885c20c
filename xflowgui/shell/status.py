"""The window's two message lines: a notice above the page, and progress in the status bar."""

import time

from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from xflowgui.document.jobs import Jobs
from xflowgui.kit.widgets import button, icon_button, label, row

_QUIET_SECONDS = 0.3
"""A job that ends sooner than this never shows."""


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.text = label()
        close = icon_button("close", "Dismiss", self.hide)
        row(self, self.text, close, margins=(14, 6, 8, 6)).setStretchFactor(self.text, 1)
        self.hide()

    def tell(self, message: str) -> None:
        self.text.setText(message)
        self.show()


class Progress(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self.text, self._bar = label(role="muted", wrap=False), QProgressBar(textVisible=False)
        self._bar.setFixedWidth(120)
        self.cancel = button("Cancel", jobs.cancel, "link")
        row(self, self.text, self._bar, self.cancel, margins=(0, 0, 8, 0), spacing=10)
        jobs.progressed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        shown = [j for j in self._jobs.running if time.monotonic() - j.started > _QUIET_SECONDS]
        self.setVisible(bool(shown))
        self.cancel.setVisible(any(job.can_cancel for job in shown))
        for job in shown[:1]:
            self.text.setText(f"{job.title}: {job.detail}" if job.detail else f"{job.title}…")
            self._bar.setMaximum(0 if job.fraction is None else 1000)
            self._bar.setValue(round(1000 * (job.fraction or 0)))
