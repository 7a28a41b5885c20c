"""Open, Examples, Save and Quit."""

from functools import partial

from PySide6.QtWidgets import QToolButton

from xflowgui.actions import Action
from xflowgui.examples import examples
from xflowgui.text import menu_text
from xflowgui.theme.icons import icon
from xflowgui.window import Window


def install(window: Window) -> None:
    files, commands = window.files, window.commands
    tip = "Open a network or a roster"
    commands.add(
        "File", [Action("open", "&Open…", files.choose, ("Ctrl+O",), tip, icon("open"), "Open")]
    )
    _add_examples(window)
    commands.add(
        "File",
        [
            Action("save", "&Save", files.save, ("Ctrl+S",), "Save", icon("save"), "Save"),
            Action("save-as", "Save &as…", files.save_as, ("Ctrl+Shift+S",)),
        ],
    )
    commands.add("File", [Action("quit", "&Quit", window.close, ("Ctrl+Q",))])


def _add_examples(window: Window) -> None:
    file_menu = window.commands.menu("File")
    menu = file_menu.addMenu(icon("examples"), "&Examples")
    menu.menuAction().setIconVisibleInMenu(False)
    for example in examples():
        menu.addAction(menu_text(example.title), partial(window.files.open, example.path))
    window.commands.add_button(menu.menuAction(), file_menu.title())
    button = window.commands.toolbar.widgetForAction(menu.menuAction())
    assert isinstance(button, QToolButton)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
