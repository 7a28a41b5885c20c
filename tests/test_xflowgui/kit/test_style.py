import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QLabel, QWidget

from xflowgui.kit import style
from xflowgui.kit.colors import DARK, LIGHT


@pytest.fixture
def light_again():
    yield
    QSettings().remove("scheme")
    style.follow_system()


def test_a_switch_of_scheme_reaches_what_shows_and_what_is_hidden(light_again, gui):
    gui.open("two-plants.json")
    muted = [each for each in gui.window.findChildren(QLabel) if each.property("role") == "muted"]
    assert {each.isVisible() for each in muted} == {True, False}

    def inks():
        return {each.palette().windowText().color().name().upper() for each in muted}

    assert inks() == {LIGHT.muted}
    gui.trigger("dark")
    gui.qtbot.waitUntil(lambda: inks() == {DARK.muted})
    assert gui.scene.colors is DARK and gui.window.updatesEnabled()
    assert all(each.updatesEnabled() for each in gui.window.findChildren(QWidget))
    assert gui.why.grab().toImage().pixelColor(2, 2).name().upper() == DARK.panel
