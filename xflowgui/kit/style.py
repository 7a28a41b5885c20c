"""Dresses the application: Fusion, a palette and a restrained style sheet."""

from collections.abc import Iterator
from contextlib import contextmanager
from string import Template

from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from xflowgui.examples import asset
from xflowgui.kit.colors import DARK, LIGHT, Colors, blend, current
from xflowgui.kit.fonts import system_font, text_pixels
from xflowgui.kit.steps import Steps, in_turns, next_turn

_SCHEMES = {"light": LIGHT, "dark": DARK}
_TICK = {"tick": asset("tick.svg").as_posix(), "ticked": LIGHT.accent}
"""Fusion's own box cannot be seen on a dark ground."""
_TEXT_SIZES = {"small": 11, "note": 12, "large": 16}
_Role = QPalette.ColorRole
_IN_PALETTE = {
    "window": (_Role.Window, "window"),
    "panel": (_Role.Base, "base"),
    "ink": (_Role.Text, "text"),
    "muted": (_Role.PlaceholderText, "placeholder-text"),
    "accent": (_Role.Link, "link"),
    "accent_soft": (_Role.Highlight, "highlight"),
    "hover": (_Role.Midlight, "midlight"),
    "line": (_Role.Mid, "mid"),
    "arc": (_Role.Dark, "dark"),
    "decision": (_Role.LinkVisited, "link-visited"),
    "conflict": (_Role.BrightText, "bright-text"),
    "conflict_soft": (_Role.Shadow, "shadow"),
}
"""The sheet takes its colours from the palette, since a new sheet would stall the window."""

# A widget picks its look with the property `role`; see `set_role`.
# The file dialog gets arrows in the text's colour, since its own icons are black.
_SHEET = Template("""
QSplitter::handle { background: $line; }
QMainWindow::separator { background: $line; width: 1px; height: 1px; }
QMenuBar { background: $window; padding: 1px 4px; }
QMenuBar::item { padding: 3px 9px; border-radius: 4px; background: transparent; }
QMenuBar::item:selected, QMenu::item:selected { background: $accent_soft; color: $ink; }
QMenu { background: $panel; border: 1px solid $line; padding: 5px; }
QMenu::item { padding: 5px 22px 5px 10px; border-radius: 4px; }
QMenu::item:disabled { color: $arc; }
QMenu::separator { height: 1px; background: $line; margin: 5px 6px; }
QToolBar { background: $window; border: none; border-bottom: 1px solid $line;
    padding: 2px 8px 5px 8px; spacing: 2px; }
QToolBar::separator { background: $line; width: 1px; margin: 6px; }
QToolButton { border: 1px solid transparent; border-radius: 6px; padding: 4px 5px; }
QToolButton:hover, QPushButton:hover { background: $hover; }
QToolButton:checked { background: $accent_soft; }
QToolButton:focus, QPushButton:focus, QLineEdit:focus { border-color: $accent; }
QToolButton::menu-indicator { image: none; }
QToolButton[role="small"] { padding: 1px; border-radius: 4px; }
QToolButton[role="link"] { color: $accent; padding: 2px 0; }
QToolButton[role="warning"] { background: $conflict_soft; color: $conflict; font-weight: 600;
    border-radius: 12px; padding: 3px 8px; min-height: 18px; }
QPushButton { background: $panel; border: 1px solid $line; border-radius: 6px; padding: 4px 12px; }
QPushButton[role="menu"] { padding-right: 22px; }
QPushButton[role="menu"]::menu-indicator { subcontrol-position: right center; right: 7px; }
QPushButton[role="primary"]:disabled { background: $hover; border-color: $line; color: $arc; }
QPushButton:disabled { color: $arc; }
QPushButton[role="primary"] { background: $accent; border-color: $accent; color: $panel; }
QPushButton[role="primary"]:focus { border-color: $ink; }
QLineEdit { background: $panel; border: 1px solid $line; border-radius: 6px; padding: 4px 6px; }
QCheckBox::indicator, QTableView::indicator, QListView::indicator { width: 12px; height: 12px;
    background: $panel; border: 1px solid $arc; border-radius: 3px; }
QCheckBox::indicator:checked, QTableView::indicator:checked, QListView::indicator:checked {
    background: $ticked; border-color: $ticked; image: url("$tick"); }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QFileDialog #backButton { qproperty-arrowType: LeftArrow; }
QFileDialog #forwardButton { qproperty-arrowType: RightArrow; }
QFileDialog #toParentButton { qproperty-arrowType: UpArrow; }
QStatusBar { background: $window; border-top: 1px solid $line; color: $muted; }
QStatusBar::item { border: none; }
QProgressBar { background: $line; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QToolTip { background: $panel; color: $ink; border: 1px solid $line; padding: 5px; }
QScrollArea, QListView, QGraphicsView, QTextBrowser { border: none; }
QListView { outline: none; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $line; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $arc; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QFrame[role="tabs"] { background: $panel; border-bottom: 1px solid $line; }
QTabBar[role="tabs"]::tab { background: transparent; color: $muted; padding: 7px 9px 6px 9px;
    border-bottom: 2px solid transparent; }
QTabBar[role="tabs"]::tab:hover { color: $ink; }
QTabBar[role="tabs"]::tab:selected { color: $ink; border-bottom-color: $accent; }
QToolButton[role="switch"] { font-size: ${small}px; padding: 1px 1px;
    border-color: $line; border-radius: 4px; background: $panel; }
QToolButton[role="switch"]:hover, QToolButton[role="switch"]:focus { border-color: $accent; }
QToolButton[role="switch"]:checked { background: $decision;
    border-color: $decision; color: $panel; }
QTableView { border: 1px solid $line; gridline-color: $line; }
QTableView QLineEdit { border-radius: 0; padding: 0 2px; }
QHeaderView::section { background: $window; color: $muted;
    border: none; border-bottom: 1px solid $line; padding: 5px 4px; }
*[role="panel"] { background: $panel; }
*[role="strip"] { background: $panel; border-top: 1px solid $line; }
*[role="notice"] { background: $window; border-bottom: 1px solid $line; }
*[role="card"] { background: $panel; border: 1px solid $line; border-radius: 8px; }
*[role="card"]:hover, *[role="popup"] { border: 1px solid $accent; }
*[role="popup"] { background: $panel; border-radius: 8px; }
*[role="total"] { border-top: 1px solid $arc; }
*[role="hovered"] { background: $accent_soft; border-radius: 5px; }
QLabel[role="heading"] { color: $muted; font-size: ${small}px; font-weight: 600; }
QLabel[role="headline"] { font-size: ${large}px; font-weight: 600; }
QLabel[role="alarm"] { font-size: ${large}px; font-weight: 600; color: $conflict; }
QLabel[role="strong"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="note"] { color: $muted; font-size: ${note}px; }
QLabel[role="error"] { color: $conflict; }
QLabel[role="fine"], QLabel[role="unsure"], QLabel[role="conflict"] {
    border-radius: 13px; padding: 5px 14px;
    font-weight: 600; background: $accent_soft; }
QLabel[role="unsure"] { background: $line; }
QLabel[role="conflict"] { background: $conflict; color: $panel; }
""")


def system_colors() -> Colors:
    return DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT


def apply_theme(colors: Colors) -> None:
    """Widgets that paint themselves get a `StyleChange` event, and read `colors.current()`."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if app.styleSheet() and app.font() == system_font():
        app.setPalette(_palette(colors))
        _restyle(app)
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setStyleSheet("")  # to replace a sheet, Qt walks a cache that can hold dead widgets
    app.setFont(system_font())
    app.setPalette(_palette(colors))
    hues = {name: f"palette({role})" for name, (_, role) in _IN_PALETTE.items()}
    sizes = {name: text_pixels(pixels) for name, pixels in _TEXT_SIZES.items()}
    app.setStyleSheet(_SHEET.substitute(hues | sizes | _TICK))


def follow_system() -> None:
    """Take the system's font, and its colour scheme unless the user has chosen the other."""
    colors = _SCHEMES.get(str(QSettings().value("scheme")), system_colors())
    if colors is not current() or system_font() != QGuiApplication.font():
        apply_theme(colors)


@contextmanager
def unstyled() -> Iterator[None]:
    """For building a window. Under a style sheet, each new parent styles a widget again."""
    follow_system()
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    sheet = app.styleSheet()
    app.setStyleSheet("")
    try:
        yield
    finally:
        app.setStyleSheet(sheet)


def switch_scheme() -> None:
    """Switching back to the system's scheme follows the system again."""
    name = "light" if current() is DARK else "dark"
    QSettings().setValue("scheme", "" if _SCHEMES[name] is system_colors() else name)
    follow_system()


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        _polish(widget)


def _polish(widget: QWidget) -> None:
    style = QWidget.style(widget)
    style.unpolish(widget)
    style.polish(widget)
    QWidget.update(widget)


def _restyle(app: QApplication) -> None:
    """The windows hold still until all that shows is done. The hidden widgets follow.

    Drawing a whole window afresh is work enough for one turn.
    """
    widgets = app.allWidgets()
    shown, hidden = ([w for w in widgets if w.isVisible() == shows] for shows in (True, False))
    windows = [widget for widget in shown if widget.isWindow()]

    def hold_still() -> Steps[None]:
        for window in windows:
            window.setUpdatesEnabled(False)
        yield from _restyling(shown)
        next_turn(draw, app)

    def draw() -> None:
        for window in filter(isValid, windows):
            _draw_again(window)
        next_turn(lambda: in_turns(_restyling(hidden), app), app)

    in_turns(hold_still(), app)


def _draw_again(window: QWidget) -> None:
    """As `setUpdatesEnabled`, but from the inside out. Otherwise Qt paints most parts twice."""
    window.setAttribute(Qt.WidgetAttribute.WA_UpdatesDisabled, False)
    for part in window.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if not part.isWindow():
            part.setUpdatesEnabled(True)
    window.setUpdatesEnabled(True)
    window.update()


def _restyling(widgets: list[QWidget]) -> Steps[None]:
    for widget in filter(isValid, widgets):
        _polish(widget)
        QApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))
        yield


def _palette(colors: Colors) -> QPalette:
    palette = QPalette(QColor(colors.panel), QColor(colors.window))
    text = (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText)
    for roles, color in (
        *(((role,), getattr(colors, name)) for name, (role, _) in _IN_PALETTE.items()),
        ((*text, _Role.HighlightedText), colors.ink),
        ((_Role.Button, _Role.ToolTipBase), colors.panel),
        ((_Role.AlternateBase,), colors.window),
        ((_Role.Accent,), colors.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(color))
    for each in text:
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(colors.ink, colors.window, 0.4))
    return palette
