from dataclasses import replace

import pytest

from solver import formats
from solver.roster.edits import blank_roster
from solver.tasks.experiment import Experiment
from solver.tasks.solve import STRATEGIES, solve
from tests.support.searching import HEATING, NIGHTS, pipes, solving_of
from tests.support.searching import solve as solve_in
from xflowgui.document.commands import Decide
from xflowgui.features.compare.curves import chart_title
from xflowgui.features.compare.horizons import HorizonsDialog
from xflowgui.features.compare.panel import ComparePanel
from xflowgui.features.solve.options import Options


def test_each_strategy_gets_its_bars_until_the_next_edit(gui):
    gui.open(HEATING).trigger("compare")
    gui.settle()
    panel = gui.window.findChild(ComparePanel)
    runs = [solve(formats.load(HEATING), search=name).stats for name in STRATEGIES]
    decisions, conflicts, _ = (
        [bar.get_width() for bar in a.patches] for a in panel.plot.figure.axes
    )
    assert decisions == [run.decisions for run in runs]
    assert conflicts == [run.conflicts for run in runs]
    gui.document.do(Decide("North->Pool", 2))
    assert panel.plot.figure is None
    gui.settle()
    assert not panel.plot.figure.axes[0].patches


def test_cancel_stops_the_whole_comparison(gui):
    solving_of(gui.open(pipes(8, 40))).options = Options(all_solutions=True)
    gui.trigger("compare")
    gui.document.jobs.cancel()
    gui.settle()
    panel = gui.window.findChild(ComparePanel)
    assert "Cancelled" in panel.caption.text()
    assert not panel.results


@pytest.mark.parametrize("source", [HEATING, NIGHTS], ids=["network", "edited roster"])
def test_solve_and_compare_count_a_run_alike(gui, monkeypatch, source):
    monkeypatch.setattr("xflowgui.features.compare.panel.STRATEGIES", ["learn"])
    result = solve_in(gui.open(source))
    if source == NIGHTS:  # the next search starts from the old solution
        taken = next(v for v, n in result.solutions[0].items() if n and v.startswith("cell:"))
        gui.document.do(Decide(f"{taken}.upper", 0))
        result = solve_in(gui)
    gui.trigger("compare")
    gui.settle()
    compared = gui.window.findChild(ComparePanel).results["learn"].stats
    assert replace(compared, seconds=0) == replace(result.stats, seconds=0)


def horizons(gui, source):
    gui.open(source).trigger("compare-horizons")
    return gui.window.findChild(HorizonsDialog)


@pytest.mark.parametrize("stop", ["button", "status bar", "close", "open"])
def test_an_experiment_can_be_stopped(gui, stop):
    dialog = horizons(gui, "table-1-15.json")
    gui.qtbot.waitUntil(lambda: bool(dialog.points), timeout=20_000)
    assert dialog.progress.isVisible() and not dialog.save.isEnabled()
    ways = {"button": dialog.go.click, "status bar": gui.document.jobs.cancel}
    (ways | {"close": dialog.reject, "open": lambda: gui.open("pipes.csv")})[stop]()
    assert not gui.document.jobs.has("experiment")
    assert dialog.status.text().startswith("Cancelled")
    assert 0 < dialog.points[-1].periods < 16


def test_an_edit_takes_the_old_chart_away(gui):
    dialog = horizons(gui, replace(blank_roster(), periods=1))
    gui.settle()
    assert dialog.plot.figure.axes[0].lines
    gui.document.do(Decide("cell:A:1:off.upper", 0))
    assert "changed" in dialog.status.text()
    assert dialog.plot.figure is None and not dialog.save.isEnabled()


def test_a_run_that_was_not_recorded_can_be_replayed(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.compare.panel.STRATEGIES", ["backtrack"])
    solving_of(gui.open(HEATING)).options = Options(record=False)
    gui.trigger("compare")
    gui.settle()
    gui.window.findChild(ComparePanel).replay("backtrack")
    gui.settle()
    assert gui.state.trace.search == "backtrack"


def test_a_charts_title_says_what_was_retracted():
    roster = replace(formats.load(NIGHTS), title="Nights", retracted=frozenset({"rule:rest:A"}))
    assert chart_title(Experiment(roster, 2, 1, 1)).startswith("Nights without 1 premise · 1 to 2")


def test_beside_a_network_it_charts_the_papers_own_roster(gui):
    before = gui.open("figure-1.json").document.problem
    gui.trigger("compare-horizons")
    dialog = gui.window.findChild(HorizonsDialog)
    assert (dialog.experiment.roster.periods, gui.document.problem) == (15, before)
    dialog.close()
