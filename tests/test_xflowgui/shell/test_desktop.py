"""What a desktop expects of a window. The walks cover whatever menus and pages there are."""

from collections import defaultdict

import pytest
from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtGui import QAccessible, QAction, QFont, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QDialogButtonBox,
    QDockWidget,
    QFileDialog,
    QLabel,
    QMenu,
    QTabBar,
)

from tests.support.dialogs import shown_box
from tests.support.searching import HEATING, NIGHTS, panels_of, replay
from tests.support.ward_gui import small_ward
from xflowgui import version
from xflowgui.app import application
from xflowgui.document.commands import Decide
from xflowgui.kit import style
from xflowgui.kit.colors import DARK, LIGHT, current

PAGES = {
    "network": lambda gui: gui.open("two-plants.json"),
    "roster": lambda gui: gui.open(NIGHTS),
    "ward": lambda gui: gui.open(small_ward()),
    "replay": lambda gui: replay(gui, HEATING),
}


def clashes(texts):
    by_key = defaultdict(list)
    for text in texts:
        by_key[QKeySequence.mnemonic(text).toString()].append(text)
    return [same for key, same in by_key.items() if key and len(same) > 1]


def menu_clashes(menu):
    if isinstance(menu, QMenu):
        menu.aboutToShow.emit()
    actions = [action for action in menu.actions() if action.isVisible()]
    inner = (clash for action in actions if action.menu() for clash in menu_clashes(action.menu()))
    return [*clashes(action.text() for action in actions), *inner]


def captions(window):
    """Whatever answers to Alt and a letter."""
    labels = [each for each in window.findChildren(QLabel) if each.buddy()]
    widgets = (*labels, *window.findChildren(QAbstractButton))
    return [each.text() for each in widgets if each.isVisible() and each.window() is window]


def unseen_stops(window):
    seen, unseen = [], []
    while window.focusNextChild() and (widget := window.focusWidget()) not in seen:
        seen.append(widget)
        if widget.visibleRegion().isEmpty() and widget.childrenRegion().isEmpty():
            unseen.append(f"{type(widget).__name__} in {type(widget.parent()).__name__}")
    assert seen
    return unseen


def views(gui):
    """The page as it opens, with each panel, and on each tab."""
    yield
    for dock in gui.window.findChildren(QDockWidget) if gui.document.editable else ():
        dock.show()
        dock.raise_()
        yield
    for bar in gui.window.findChildren(QTabBar):
        for index in range(bar.count()) if bar.isVisible() else ():
            bar.setCurrentIndex(index)
            yield


@pytest.mark.parametrize("page", PAGES)
def test_no_key_does_two_things_and_tab_stays_in_sight(gui, page):
    PAGES[page](gui)
    window = gui.window
    assert menu_clashes(window.menuBar()) == []
    titles = [action.text() for action in window.menuBar().actions()]
    for _ in views(gui):
        QApplication.processEvents()
        assert clashes(titles + captions(window)) == []
        assert unseen_stops(window) == []
        enabled = [action for action in window.findChildren(QAction) if action.isEnabled()]
        keys = [key.toString() for action in enabled for key in action.shortcuts()]
        keys += [QKeySequence.mnemonic(title).toString() for title in titles]
        assert [key for key in keys if keys.count(key) > 1] == []


@pytest.mark.parametrize("page", ["network", "roster", "ward"])
def test_each_dialog_has_standard_buttons_and_keys_of_its_own(gui, monkeypatch, page):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    PAGES[page](gui)
    count = 0
    for name, (row, action) in gui.shell.commands.table.items():
        if action.isEnabled() and row.text.endswith("…"):
            action.trigger()
        for dialog in [each for each in gui.window.findChildren(QDialog) if each.isVisible()]:
            count += 1
            QApplication.processEvents()
            assert dialog.findChild(QDialogButtonBox), name
            assert (clashes(captions(dialog)), unseen_stops(dialog)) == ([], []), name
            dialog.reject()
    assert count >= 2


def test_the_walks_notice_a_clash_and_a_stop_out_of_sight(gui):
    window = gui.open("pipes.csv").window
    gui.shell.commands.menu("File").addAction("&Sneeze")
    assert ["&Save", "&Sneeze"] in menu_clashes(window.menuBar())
    (lost := QTabBar(window)).move(-500, 0)
    lost.show()
    assert unseen_stops(window) == ["QTabBar in Window"]


def test_standard_keys_and_menu_roles(gui):
    commands = gui.shell.commands
    for name in ("Undo", "Redo", "Open", "Save", "Find"):
        standard = QKeySequence.keyBindings(getattr(QKeySequence.StandardKey, name))
        assert all(key in commands[name.lower()].shortcuts() for key in standard)
    roles = {name: action.menuRole().name for name, (_, action) in commands.table.items()}
    special = {name: role for name, role in roles.items() if role != "NoRole"}
    assert special == {"quit": "QuitRole", "about": "AboutRole"}


def test_undo_and_redo_name_their_step(gui):
    undo, redo = gui.shell.commands["undo"], gui.shell.commands["redo"]
    gui.open("pipes.csv").drag_bound("Well->Tank.upper", -1)
    gui.document.do(Decide("value.upper", 5, "limit R&D"))
    assert (undo.text(), redo.text()) == ("&Undo limit R&&D", "&Redo")
    gui.click_button("Undo")
    assert (undo.text(), redo.text()) == ("&Undo change Well → Tank", "&Redo limit R&&D")
    assert "Undo change Well → Tank" in undo.toolTip()


def test_about_gives_the_version_and_the_paper(gui):
    gui.open("pipes.csv").menu("Help", "About")
    text = shown_box(gui.window).text()
    assert all(part in text for part in (version(), "Étienne Gaudin", "Toronto, 2004"))
    shown_box(gui.window).close()


def test_a_screen_reader_hears_the_selected_bound_and_each_new_answer(gui, monkeypatch):
    heard = []
    monkeypatch.setattr(QAccessible, "updateAccessibility", lambda e: heard.append(e.message()))
    gui.open("pipes.csv").click("Well->Tank.upper")
    reader = QAccessible.queryAccessibleInterface(gui.view)
    for _ in range(2):
        gui.settle()
        answer = gui.shell.inquiry.answer.explanation.wording.headline
        gui.qtbot.waitUntil(lambda answer=answer: bool(heard) and answer in heard[-1])
        stated = gui.state.premise("Well->Tank.upper").value
        assert f"Well → Tank. Stated: at most {stated}." in heard[-1]
        assert reader.text(QAccessible.Text.Description) == heard.pop()
        gui.drag_bound("Well->Tank.upper", -5)


@pytest.fixture
def system(monkeypatch):
    """A desktop whose settings can change."""
    settings = {"colors": LIGHT, "font": QFont(style.system_font())}
    with monkeypatch.context() as patch:
        patch.setattr(style, "system_colors", lambda: settings["colors"])
        patch.setattr(style, "system_font", lambda: settings["font"])
        yield settings
    QSettings().remove("scheme")
    style.follow_system()


def test_the_systems_font_and_scheme_are_followed_as_they_change(system, gui):
    before = gui.open("pipes.csv").why.headline.fontInfo().pixelSize()
    system["font"].setPointSizeF(1.5 * system["font"].pointSizeF())
    QApplication.sendEvent(gui.window, QEvent(QEvent.Type.ThemeChange))
    gui.qtbot.waitUntil(lambda: gui.window.hint.font().pointSizeF() == system["font"].pointSizeF())
    assert gui.why.headline.fontInfo().pixelSize() == pytest.approx(1.5 * before, abs=1.5)

    def turn(colors):
        system["colors"] = colors
        QApplication.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Unknown)
        gui.qtbot.wait(10)
        return current()

    assert turn(DARK) is DARK
    gui.trigger("dark")
    assert turn(DARK) is LIGHT, "the user's choice holds"
    gui.trigger("dark")
    assert turn(LIGHT) is LIGHT, "back at the system's scheme, it is followed again"


@pytest.fixture
def large_font(system):
    system["font"].setPointSize(14)
    style.follow_system()


def test_every_page_fits_a_small_screen_with_a_large_font(large_font, gui):
    for page, show in PAGES.items():
        show(gui)
        assert gui.window.size().toTuple() == (1366, 768), page
    buttons = panels_of(gui).transport.findChildren(QAbstractButton)
    assert all(each.width() >= each.sizeHint().width() for each in buttons)


def test_the_file_dialog_has_arrows_in_the_texts_colour_and_not_its_black_icons(qtbot):
    application()
    qtbot.addWidget(dialog := QFileDialog())
    dialog.setOption(QFileDialog.Option.DontUseNativeDialog)
    dialog.ensurePolished()
    for name in ("backButton", "forwardButton", "toParentButton"):
        assert dialog.findChild(QAbstractButton, name).arrowType() != Qt.ArrowType.NoArrow
