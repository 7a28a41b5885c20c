"""New, Open, Examples, and Save."""

from functools import partial

from solver.network.model import Network, Node
from xflowgui.examples import examples
from xflowgui.features.files.files import Files
from xflowgui.features.files.notes import WarningMark
from xflowgui.features.files.recent import forget_all, recent_files
from xflowgui.kit.icons import icon
from xflowgui.kit.text import menu_text
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

BLANK = Network(
    source="Source", sink="Sink", nodes=(Node("Source", None, 0, 0), Node("Sink", None, 600, 0))
)


def install(shell: Shell) -> None:
    files, commands = shell.provide(Files(shell.window, shell.document)), shell.commands
    files.said.connect(shell.say)
    shell.dropped.connect(files.open_together)
    shell.add_to_verdict(mark := WarningMark(files.show_notes))
    files.notes_changed.connect(lambda: mark.show_notes(files.notes))
    shell.close_guards.append(files.may_close)
    tip = "Open a network or a roster, or drop its file on the window"
    commands.add(
        "File",
        [
            Action("new", "&New network", partial(files.start, BLANK), ("Ctrl+N",)),
            Action("open", "&Open…", files.choose, ("Ctrl+O",), tip, icon("open"), "Open"),
        ],
    )
    _add_recent(shell)
    _add_examples(shell)
    notes = "What was assumed or left out when this file was read"
    commands.add(
        "File",
        [
            Action("save", "&Save", files.save, ("Ctrl+S",), "Save", icon("save"), "Save"),
            Action("save-as", "Save &as…", files.save_as, ("Ctrl+Shift+S",)),
            Action(
                "notes",
                "Notes on readin&g",
                files.show_notes,
                tip=notes,
                enabled=lambda: bool(files.notes),
            ),
        ],
    )


def _add_recent(shell: Shell) -> None:
    menu = shell.commands.menu("File").addMenu("Open &recent")

    def fill() -> None:
        menu.clear()
        paths = [path for path in recent_files() if path.is_file()]
        for path in paths:
            text = menu_text(" ".join(f"{path.name} — {path.parent}".split()))
            menu.addAction(text, partial(shell.service(Files).open, path))
        menu.addSeparator()
        menu.addAction("&Clear the list" if paths else "None yet", forget_all)
        menu.actions()[-1].setEnabled(bool(paths))

    menu.aboutToShow.connect(fill)


def _add_examples(shell: Shell) -> None:
    menu = shell.commands.menu("File").addMenu(icon("examples"), "&Examples")
    for example in examples():
        menu.addAction(menu_text(example.title), partial(shell.service(Files).open, example.path))
    shell.commands.add_menu_button(menu, "File")
