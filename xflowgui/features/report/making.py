"""Writes a report's file. It needs Qt, but no window."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from solver.formats.atomic import write_bytes, write_text
from solver.formats.report import page, workbook
from solver.formats.report.blocks import Report
from solver.formats.roster_workbook import fill_sheet
from solver.model.notes import Caveat
from solver.problems import Problem
from solver.tasks.compare.standing import Standing
from solver.tasks.report.parts import Origin
from xflowgui.document.kinds import as_network, as_roster
from xflowgui.features.files.notes import by_weight, without_flags
from xflowgui.features.report.pages import printout
from xflowgui.kit.printing import pdf_bytes

FORMATS = {".pdf": "PDF document", ".html": "Web page", ".xlsx": "Excel workbook"}


def origin(problem: Problem, notes: Sequence[str], path: Path | None, edited: bool) -> Origin:
    today = date.today()
    source = f"From {path.name}{', with later changes' * edited}. " if path else ""
    units = network.units.sentence if (network := as_network(problem)) else ""
    return Origin(
        problem.title or (path.stem if path else "Untitled"),
        f"{source}Made with XFlow on {today.day} {today:%B %Y}. {units}".rstrip(),
        list(map(without_flags, by_weight(notes))),
        [without_flags(note) for note in notes if isinstance(note, Caveat)],
    )


def write(report: Report, now: Standing, path: Path) -> None:
    """`report` has its pictures. It is safe in a worker."""
    suffix, roster = path.suffix.lower(), as_roster(now.problem)
    if suffix == ".pdf":
        write_bytes(path, pdf_bytes(printout(report)))
    elif suffix == ".html":
        write_text(path, page.write(report))
    elif roster is not None and now.entries:
        workbook.write(
            report, path, lambda book: fill_sheet(book.create_sheet(index=1), roster, now.entries)
        )
    else:
        workbook.write(report, path)
