"""Answers the window's dialogs."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton


def press(dialog, caption):
    buttons = dialog.findChildren(QPushButton)
    button = next(each for each in buttons if each.text().replace("&", "") == caption)
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def press_in_next_dialog(caption):
    """For a dialog that blocks whoever opens it."""
    QTimer.singleShot(0, lambda: press(QApplication.activeModalWidget(), caption))


def shown_box(window):
    return next((box for box in window.findChildren(QMessageBox) if box.isVisible()), None)


def save_to(monkeypatch, path, kind=""):
    """The save dialog gives `path`, or the suggestion for None. The list gets each suggestion."""
    suggested = []

    def answer(parent, title, suggestion, kinds, *_):
        suggested.append(suggestion)
        return str(path or suggestion), next(k for k in ["", *kinds.split(";;")] if kind in k)

    monkeypatch.setattr(QFileDialog, "getSaveFileName", answer)
    return suggested
