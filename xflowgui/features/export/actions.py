"""What leaves the window for someone else: a data file, a picture, or an explanation as text."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from solver import formats
from solver.pacing import paced
from solver.state import State
from solver.text import headed
from xflowgui.document.answer import Answer, highlight
from xflowgui.document.bounds import bound_text
from xflowgui.document.jobs import writing
from xflowgui.document.kinds import NETWORK, kind_of
from xflowgui.document.kinds.kind import Kind
from xflowgui.document.reading_aside import read_or_tell
from xflowgui.features.export.excerpt import Excerpt, excerpt, focus_excerpt
from xflowgui.features.export.image_file import IMAGE_FORMATS, drawing
from xflowgui.features.export.picture import composing
from xflowgui.features.files.files import Files
from xflowgui.kit.dialogs import ask_path
from xflowgui.kit.icons import line_icon
from xflowgui.kit.steps import Steps, at_once
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

T = TypeVar("T")

_ICON = "M12 15V4M8 8l4-4 4 4M4 14v6h16v-6"


class ExportMenu(QMenu):
    """The toolbar's Export button."""

    def __init__(self, shell: Shell) -> None:
        super().__init__("Export", shell.window, icon=line_icon(_ICON), toolTipsVisible=True)
        self._shell = shell
        self.entries: dict[Kind, list[str]] = {}
        """Action ids, for each kind of problem."""
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        shell = self._shell
        self.clear()
        self.addActions([shell.commands[name] for name in self.entries[shell.document.kind]])


def install(shell: Shell) -> None:
    rows = [
        Action(
            "export-image",
            "Export &image…",
            partial(export_image, shell),
            ("Ctrl+Shift+E",),
            "The network with its cut, explanation and legend, as PNG, SVG or PDF",
        ),
        Action(
            "export",
            "E&xport data…",
            partial(export_data, shell),
            ("Ctrl+E",),
            "The problem as CSV, Excel, GraphML, DIMACS or a MiniZinc model",
            enabled=shell.has_network,
        ),
        Action(
            "copy-explanation",
            "&Copy the explanation",
            partial(copy_explanation, shell),
            ("Ctrl+C",),
        ),
    ]
    shell.commands.add("File", rows)
    menu = shell.provide(ExportMenu(shell))
    menu.entries[NETWORK] = [row.id for row in rows]
    shell.commands.add_menu_button(menu, "File")


def export_data(shell: Shell) -> None:
    """The document keeps its own file, and its unsaved changes stay unsaved."""
    if not shell.has_caught_up():
        return
    document = shell.document
    snapshot, kind = document.snapper(), kind_of(document.shape)
    suggestion, kinds = shell.service(Files).suggestion(kind.export_suffix), kind.export_formats
    if (path := ask_path(shell.window, "Export data", suggestion, kinds)) is None:
        return

    def done(warnings: list[str]) -> None:
        shell.say(f"Exported {path}")
        if warnings:
            document.noted.emit("\n".join([f"Exported {path.name}.", *warnings]))

    document.jobs.start(
        writing(path),
        f"Exporting {path.name}",
        lambda job: formats.save(snapshot(), path),
        done,
        lambda error: shell.service(Files).complain(f"Cannot export {path.name}", str(error)),
    )


def export_image(shell: Shell) -> None:
    """What the window explains, always in the light colours, which print well."""
    path = ask_path(
        shell.window, "Export image", shell.service(Files).suggestion(".png"), IMAGE_FORMATS
    )
    if path is not None and shell.has_caught_up():
        shell.inquiry.when_current(partial(_write_picture, shell, path))


def _write_picture(shell: Shell, path: Path) -> None:
    document, inquiry, key = shell.document, shell.inquiry, writing(path)
    answer, graph, state = inquiry.answer, document.graph, document.state
    plan = state.plan()
    # What rests on a premise is not told in a picture, so it is not lit there.
    told = Answer(answer.explanation, changes=answer.changes)
    lights = highlight(state, told, inquiry.nearest_sink) if answer.premise else inquiry.highlight

    def choose(_: State) -> Excerpt | None:
        return focus_excerpt(graph, plan, lights) if graph and graph.large else None

    def build(part: Excerpt | None) -> None:
        if document.jobs.are_heavy:
            document.jobs.in_steps(key, "Drawing the picture", draw(part), end, can_cancel=False)
        else:
            end(at_once(draw(part)))

    def draw(part: Excerpt | None) -> Steps[Callable[[], None]]:
        problem, canvas = document.problem, shell.canvas
        scene = yield from composing(
            problem,
            state,
            answer.explanation,
            lights,
            part or excerpt(problem, state, lights, graph, document.positions, canvas.focused),
            remark=answer.remark if answer.explanation else "",
            shows_plan=canvas.scene.plan is not None,
        )
        yield
        write = yield from drawing(scene, path)
        scene.deleteLater()
        return write

    def end(write: Callable[[], None]) -> None:
        document.offload(
            key,
            f"Exporting {path.name}",
            lambda _: write(),
            lambda _: shell.say(f"Exported {path}"),
            lambda error: shell.service(Files).complain(f"Cannot export {path.name}", str(error)),
        )

    read_or_tell(inquiry, key, f"export {path.name}", choose, build)


def copy_explanation(shell: Shell) -> None:
    def put(text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        shell.say("Copied the explanation.")

    def copy() -> None:
        read = partial(answer_text, answer=shell.inquiry.answer)
        read_or_tell(shell.inquiry, "copy", "copy the explanation", read, put)

    shell.inquiry.when_current(copy)


def answer_text(state: State, answer: Answer) -> str:
    if answer.premise is None:
        lines = [answer.remark, answer.explanation.text if answer.explanation else ""]
    else:
        rests = "These rest on it:" if answer.dependents else "No derived bound rests on it."
        lines = [f"{state.premise(answer.premise).text}. {rests}"]
        lines += [f"  {bound_text(state, bound)}" for bound in paced(answer.dependents)]
    return "\n".join(headed(line) for line in lines if line)
