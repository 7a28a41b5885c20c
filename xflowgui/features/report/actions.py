"""Export and copy the plan; write and print the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtGui import QGuiApplication

from solver.errors import Poll
from solver.formats import plan_table
from solver.formats.tables import delimited
from solver.problems import Network
from solver.state import Plan
from solver.tasks.report.content import content
from xflowgui.document.display import Mode
from xflowgui.document.jobs import Job, writing
from xflowgui.document.kinds import NETWORK
from xflowgui.features.export.actions import ExportMenu
from xflowgui.features.export.print_preview import PrintPreview
from xflowgui.features.files.files import Files
from xflowgui.features.report import making
from xflowgui.features.report.pages import printout
from xflowgui.features.report.pictures import Illustration
from xflowgui.features.what_if.scenarios import as_shown, baseline_of
from xflowgui.kit.dialogs import ask_path
from xflowgui.kit.printing import Printout
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

_NO_PLAN = "There is no plan to give. With rules, Solve (F5) finds one."
_TO_RANK = 30
"""Seconds. On a huge network the rankings would take hours; the report says where they ended."""
_EARLIER = "The report is of the problem as it was when you asked, without the changes since."
_PARTIAL = "No plan meets everything, so this is the closest one."


def install(shell: Shell) -> None:
    document = shell.document

    def has_own_network() -> bool:
        return shell.has_network() and document.mode is not Mode.REPLAY

    shell.commands.add(
        "File",
        [
            Action(
                "report",
                "Write a report…",
                partial(write_report, shell),
                ("Ctrl+Shift+P",),
                "The verdict, the plan and its reasons, as PDF, a web page or a workbook",
                enabled=lambda: document.mode is not Mode.REPLAY,
                after="notes",
            ),
            Action(
                "export-plan",
                "Export the p&lan…",
                partial(export_plan, shell),
                tip="Each lane's flow and cost, and each site's amounts",
                enabled=has_own_network,
                after="export-image",
            ),
            Action(
                "copy-plan",
                "Cop&y the plan",
                partial(copy_plan, shell),
                ("Ctrl+Shift+C",),
                "As a table, to paste into a spreadsheet",
                enabled=has_own_network,
                after="copy-explanation",
            ),
        ],
    )
    shell.override(NETWORK, "print", partial(print_report, shell))
    entries = shell.service(ExportMenu).entries
    entries[NETWORK] = ["print", "export-plan", *entries[NETWORK], "copy-plan"]
    for kind, names in entries.items():
        entries[kind] = ["report", *names]


def _plan(shell: Shell) -> Plan | None:
    if not shell.has_caught_up():
        return None
    if (plan := shell.document.state.plan()) is None:
        shell.document.noted.emit(_NO_PLAN)
    return plan


def copy_plan(shell: Shell) -> None:
    if not (plan := _plan(shell)):
        return
    problem = shell.document.session.problem_later()

    def work(_: Poll) -> str:
        return delimited.write(plan_table.rows(cast(Network, problem()), plan.flows()), "\t")

    def done(text: str) -> None:
        QGuiApplication.clipboard().setText(text.removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}"))
        shell.say(f"Copied the plan. {_PARTIAL * (plan.goal == 'partial')}")

    shell.document.offload("copy the plan", "Copying the plan", work, done)


def export_plan(shell: Shell) -> None:
    document, files = shell.document, shell.service(Files)
    if not (plan := _plan(shell)):
        return
    problem = document.session.problem_later()
    path = ask_path(
        shell.window, "Export the plan", _named(files, "plan", ".xlsx"), plan_table.FORMATS
    )
    if path is None:
        return

    def done(warnings: list[str]) -> None:
        shell.say(f"Exported {path}")
        if remarks := [_PARTIAL] * (plan.goal == "partial") + warnings:
            document.noted.emit("\n".join([f"Exported {path.name}.", *remarks]))

    document.jobs.start(
        writing(path),
        f"Exporting {path.name}",
        lambda _: plan_table.write(cast(Network, problem()), plan.flows(), path),
        done,
        lambda error: files.complain(f"Cannot export {path.name}", str(error)),
    )


def _named(files: Files, what: str, suffix: str) -> Path:
    path = files.suggestion(".txt")
    return path.with_name(f"{path.stem}-{what}{suffix}")


def write_report(shell: Shell) -> None:
    files = shell.service(Files)
    path = ask_path(shell.window, "Write a report", _named(files, "report", ".pdf"), making.FORMATS)
    if path is None:
        return

    def write(drawn: Illustration) -> None:
        shell.document.jobs.start(
            key,
            f"Writing {path.name}",
            lambda _: making.write(drawn.report(), drawn.content.standing, path),
            lambda _: shell.say(f"Wrote {path}"),
            lambda error: files.complain(f"Cannot write {path.name}", str(error)),
            can_cancel=False,
        )

    _with_report(shell, key := writing(path), write)


def print_report(shell: Shell) -> None:
    jobs, suggestion = shell.document.jobs, _named(shell.service(Files), "report", ".pdf")

    def lay_out(drawn: Illustration) -> None:
        jobs.start("print", "Drawing the report", lambda _: printout(drawn.report()), show)

    def show(pages: Printout) -> None:
        dialog = PrintPreview(shell.window, jobs, pages, suggestion)
        dialog.printed.connect(shell.say)
        dialog.open()

    _with_report(shell, "print", lay_out)


def _with_report(shell: Shell, key: str, use: Callable[[Illustration], None]) -> None:
    """Of the problem as it is now, whatever is edited while the report is worked out."""
    if not shell.has_caught_up():
        return
    document = shell.document
    problem, baseline = as_shown(document), baseline_of(document)
    notes, revision = shell.service(Files).notes, document.revision
    origin = making.origin(document.problem, notes, document.path, document.modified)

    def work(job: Job) -> Illustration:
        found = content(
            problem(), origin, baseline, time_to_rank=_TO_RANK, poll=job.poll, progress=job.report
        )
        return Illustration(found)

    def paint(drawn: Illustration) -> None:
        document.jobs.in_steps(key, "Drawing the report", drawn.painting(), lambda _: end(drawn))

    def end(drawn: Illustration) -> None:
        if document.revision != revision:
            document.noted.emit(_EARLIER)
        use(drawn)

    document.jobs.start(key, "Working out the report", work, paint)
