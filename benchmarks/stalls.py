"""The longest that each action holds the window's thread, by a heartbeat timer."""

import gc
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from benchmarks.growth import capped_transport, main_with_taps
from benchmarks.inputs import distribution, layered
from benchmarks.report import require_same
from benchmarks.stall_actions import Step, actions
from solver import Solver, collector, formats
from solver.model.linear import LinearRule
from solver.network.model import Network
from xflowgui.app import application, make_shell
from xflowgui.platform_check import has_display
from xflowgui.shell.shell import Shell

_QUIET_SECONDS = 0.3
"""An action is over once nothing has run for so long."""


def _with_a_rule(arcs: int) -> Network:
    network = layered(arcs)
    shared = (arc.id for arc in network.arcs[arcs // 20 :][:3])
    return replace(network, rules=(LinearRule("shared", dict.fromkeys(shared, 1), None, 12),))


INPUTS: dict[str, Callable[[int], Network]] = {
    "Layered": layered,
    "With costs": distribution,
    "With a rule": _with_a_rule,
    "One rule over all": capped_transport,
    "Main with taps": main_with_taps,
}


def lines(arcs: int = 100_000) -> Iterator[str]:
    if not has_display():
        raise SystemExit("the stalls benchmark needs a display; try xvfb-run")
    table: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory() as folder:  # so that the user's own settings stay as is
        os.environ["XDG_DATA_HOME"] = os.environ["XDG_STATE_HOME"] = folder
        QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, folder)
        application()
        for name, make in INPUTS.items():
            formats.save(make(arcs), path := Path(folder, "network.json"))
            with patch.object(QFileDialog, "getSaveFileName", lambda _, __, name, *___: (name, "")):
                for title, stall in _stalls(path):
                    row = table.setdefault(title, {})
                    row[name] = max(stall, row.get(name, 0))
    yield f"| Longest stall at {arcs:,} arcs, ms | {' | '.join(INPUTS)} |"
    yield "|---" * (1 + len(INPUTS)) + "|"
    for title, row in table.items():
        yield f"| {title} | {' | '.join(f'{1000 * row[name]:,.0f}' for name in INPUTS)} |"


def _stalls(path: Path) -> Iterator[tuple[str, float]]:
    shell = make_shell()
    shell.window.show()
    collector.thaw()  # the last input's garbage is no cost of this one
    gc.collect()
    _measure(shell, Step())
    for title, step in actions(shell, path):
        yield title, _measure(shell, step)
    saved = formats.load(path)
    require_same("what was saved", saved, shell.document.snapshot())
    if shell.document.session.is_plain:
        shown, fresh = shell.inquiry.answer.explanation, Solver(saved)
        require_same("the answer", shown.value, fresh.explain(shell.inquiry.subject).value)
    yield "New, in its place", _measure(shell, Step(shell.commands["new"].trigger))
    shell.window.close()


def _measure(shell: Shell, step: Step) -> float:
    """The longest time between two beats, until the step is over."""
    loop, heart = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    began = last = busy = time.perf_counter()
    document, longest = shell.document, 0.0

    def beat() -> None:
        nonlocal last, busy, longest
        now = time.perf_counter()
        longest, last = max(longest, now - last), now
        if document.jobs.running or document.has_edits_under_way or not document.resting:
            busy = now
        if now - busy > _QUIET_SECONDS or now - began > step.seconds:
            loop.quit()

    heart.timeout.connect(beat)
    heart.start()
    QTimer.singleShot(0, step.run)
    loop.exec()
    heart.stop()
    QApplication.processEvents()
    return longest
