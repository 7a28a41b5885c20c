"""A roster leaves the window: printed, as a PDF, a picture, a workbook or CSV."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from solver.errors import InputError
from solver.formats.atomic import write_bytes
from solver.formats.roster_workbook import write_workbook
from solver.formats.tables.roster_table import write_roster
from solver.roster.solution import values_of
from xflowgui.document.kinds import WARD, as_roster
from xflowgui.features.export.image_file import IMAGE_FORMATS, write_image
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.features.files.files import Files
from xflowgui.features.roster.ward.editions import Issue
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.painting import option_fill
from xflowgui.features.roster.ward.printout import picture, printout, warning
from xflowgui.features.roster.ward.ward import Ward
from xflowgui.kit.colors import LIGHT
from xflowgui.kit.dialogs import ask_path
from xflowgui.kit.printing import pdf_bytes
from xflowgui.shell.shell import Shell

EXPORTS = [
    "print",
    "export-pdf",
    "export-roster",
    "export-image",
    "export-model",
    "copy-explanation",
]
"""The actions under the toolbar's Export button."""

_TABLES = {".xlsx": "Excel workbook", ".csv": "CSV"}
_PDF = {".pdf": IMAGE_FORMATS[".pdf"]}


def print_roster(shell: Shell) -> None:
    month, issue = _to_issue(shell)
    suggestion = shell.service(Files).suggestion(".pdf")
    dialog = PrintPreview(shell.window, shell.document.jobs, printout(month, issue), suggestion)
    dialog.accepted.connect(lambda: shell.service(Ward).hand_out(month, issue))
    dialog.printed.connect(shell.say)
    dialog.open()


def export_pdf(shell: Shell) -> None:
    _export(shell, "Export as PDF", _PDF, _write_picture)


def export_picture(shell: Shell) -> None:
    _export(shell, "Export image", IMAGE_FORMATS, _write_picture)


def export_table(shell: Shell) -> None:
    """A ward that breaks rules may go out as a draft, and its workbook says so."""
    document = shell.document
    is_current = document.solution.values is not None and not document.solution.stale
    if document.filled and (is_current or document.kind is WARD):
        _export(shell, "Export roster", _TABLES | _PDF, _write_table)
    else:
        document.noted.emit("There is no up-to-date solution to export. Solve first (F5).")


def _to_issue(shell: Shell) -> tuple[Month, Issue]:
    roster = as_roster(shell.document.snapshot())
    assert roster is not None
    ward, now = shell.service(Ward), datetime.now()
    return Month(roster), ward.editions.issue(roster, now) if ward.month else Issue(now)


def _export(
    shell: Shell, title: str, kinds: dict[str, str], write: Callable[[Month, Issue, Path], None]
) -> None:
    files = shell.service(Files)
    if (path := ask_path(shell.window, title, files.suggestion(next(iter(kinds))), kinds)) is None:
        return
    month, issue = _to_issue(shell)
    try:
        write(month, issue, path)
    except InputError as error:
        files.complain(f"Cannot export {path.name}", str(error))
    else:
        shell.service(Ward).hand_out(month, issue)
        shell.say(f"Exported the roster to {path}. {warning(month)}")


def _write_picture(month: Month, issue: Issue, path: Path) -> None:
    if path.suffix.lower() == ".pdf":
        write_bytes(path, pdf_bytes(printout(month, issue)))
        return
    scene = picture(month, issue)
    try:
        write_image(scene, path)
    finally:
        scene.deleteLater()


def _write_table(month: Month, issue: Issue, path: Path) -> None:
    roster = month.roster
    if path.suffix.lower() in _PDF:
        _write_picture(month, issue, path)
        return
    if path.suffix.lower() != ".xlsx":
        write_roster(roster, values_of(roster, roster.solution), path)
        return
    fills = {name: option_fill(month, name, LIGHT) for name in month.options}
    colours = {name: fill.name()[1:].upper() for name, fill in fills.items() if fill}
    title = ". ".join(filter(None, (roster.title, warning(month))))
    write_workbook(replace(roster, title=title), roster.solution, path, colours)
