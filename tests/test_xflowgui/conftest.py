import gc
import threading

import pytest


def pytest_collection_modifyitems(items):
    # The offscreen platform says this whenever a window is shown; any other warning still fails.
    for item in items:
        item.add_marker(pytest.mark.qt_log_ignore("This plugin does not support", extend=True))


@pytest.fixture
def gui(qtbot, monkeypatch):
    """A shown, active window with nothing open. Qt is imported here, not for command-line tests."""
    from PySide6.QtCore import QCoreApplication, QEvent

    from tests.support.gui import Driver
    from tests.support.workers import watch_loans
    from xflowgui.app import make_shell

    monkeypatch.setattr("xflowgui.document.reading._REST_MS", 15)
    races = watch_loans(monkeypatch)
    shell = make_shell()
    window = shell.window
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield Driver(shell, qtbot)
    shell.document.history.setClean()
    assert window.close()
    window.deleteLater()
    # Now: a window that outlives the building of the next makes a later change of theme crash.
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [thread for thread in threading.enumerate() if thread.name == "job"]
    assert not races and gc.isenabled()
