"""A lecturer draws a network, shows its flow and cut, and repeats the paper's experiment."""

import csv
from statistics import median

from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from tests.support.dialogs import press, save_to
from tests.support.gui import LEFT, on_chart
from tests.support.searching import panels_of, shown
from xflowgui.examples import DEFAULT_EXAMPLE
from xflowgui.features.compare.curves import line_name
from xflowgui.features.compare.horizons import HorizonsDialog
from xflowgui.features.compare.panel import ComparePanel
from xflowgui.features.replay.tree_layout import way_to
from xflowgui.features.roster.page import RosterPage


def test_she_draws_a_network_and_shows_its_flow_and_cut(gui):
    gui.open(DEFAULT_EXAMPLE).menu("File", "New network")
    for node, y in (("A", -100), ("B", 100)):
        gui.double_click(gui.view.mapFromScene(QPointF(300, y)))
        gui.connect("Source", node)
        gui.connect(node, "Sink")
    gui.drag_bound("A->Sink.upper", -6)
    gui.drag_bound("Source->B.upper", -3)
    gui.settle()
    flows = {arc: gui.scene.plan.flow(arc) for arc in ("Source->A", "A->Sink", "Source->B")}
    assert flows == {"Source->A": 4, "A->Sink": 4, "Source->B": 7}
    assert gui.scene.region.nodes == {"Source", "A"}
    assert gui.lit() == {"A->Sink.upper", "Source->B.upper"}
    assert gui.why.headline.text() == "At most 11 can flow from Source to Sink."


def test_she_reproduces_figure_2b(gui, monkeypatch, tmp_path):
    gui.open(DEFAULT_EXAMPLE).menu("File", "Examples", "The paper's Table 1, 15")
    gui.settle()
    gui.menu("Search", "Compare over horizons")
    dialog = shown(gui, HorizonsDialog)
    press(dialog, "Cancel")
    dialog.seeds.setValue(1)
    dialog.time_limit.setValue(0.25)
    dialog.measure.setCurrentText("Choices")
    press(dialog, "Run")
    gui.settle()

    last = {str(p.configuration): p.trials[0] for p in dialog.points if p.periods == 16}
    assert last.pop("occurrence, backtrack").status == "unknown"
    assert [(trial.status, trial.stats.decisions) for trial in last.values()] == [
        ("conflict", 0)
    ] * 3
    lines = {line.get_label(): line.get_ydata() for line in dialog.plot.figure.axes[0].lines}
    for point in dialog.points:
        drawn = lines[line_name(point.configuration)][point.periods - 1]
        assert drawn == median(trial.stats.decisions for trial in point.trials)
    save_to(monkeypatch, tmp_path / "figure.svg", kind="svg")
    press(dialog, "Save the chart…")
    gui.settle()
    drawing = (tmp_path / "figure.svg").read_text()
    assert "flow, learn (not in the paper)" in drawing and "Table 1 · 1 to 16 weeks" in drawing
    outcome, evidence = (each.text() for each in dialog.claims.rows[1])
    assert outcome == "In part" and "16 weeks" in evidence
    crosses = [
        y
        for line in dialog.plot.figure.axes[0].lines
        if line.get_marker() == "x"
        for y in line.get_ydata()
    ]
    undecided = [p.trials[0].stats.decisions for p in dialog.points if p.undecided]
    assert sorted(crosses) == sorted(undecided)

    save_to(monkeypatch, tmp_path / "runs.csv")
    press(dialog, "Save the numbers…")
    gui.settle()
    rows = csv.DictReader((tmp_path / "runs.csv").read_text().splitlines())
    assert [(r["model"], r["strategy"], int(r["horizon"]), int(r["choices"])) for r in rows] == [
        (*p.configuration, p.periods, p.trials[0].stats.decisions) for p in dialog.points
    ]
    at = dialog.plot.mapTo(dialog, on_chart(dialog.plot, 16, 1))
    QTest.mouseMove(dialog.windowHandle(), at)
    assert "Choices at 16 weeks" in QToolTip.text() and "flow, mac-dbt: 0" in QToolTip.text()

    dialog.seeds.setValue(2)
    assert "other settings" in dialog.status.text() and dialog.plot.faded
    dialog.seeds.setValue(1)
    assert "other settings" not in dialog.status.text() and not dialog.plot.faded


def test_she_shows_that_the_strategies_differ_and_walks_the_tree(gui):
    gui.open(DEFAULT_EXAMPLE).menu("File", "Examples", "Nights in pairs")
    gui.settle()
    gui.click_button("Solve")
    gui.settle()
    gui.menu("Search", "Compare strategies")
    gui.settle()
    compare = gui.window.findChild(ComparePanel)
    choices, conflicts, _ = compare.plot.figure.axes
    assert choices.get_title("left") == "Choices"
    assert len({bar.get_width() for bar in conflicts.patches}) == 4

    gui.menu("Search", "Replay the last solve")
    gui.settle()
    panels = panels_of(gui)
    overview, tree = panels.overview, panels.tree.tree
    made = [node for node in range(len(tree)) if tree[node].kind == "choice"]
    assert len(made) == choices.patches[0].get_width()
    solution = overview.at(overview.outline, len(tree) - 1)
    QTest.mouseClick(overview, LEFT, pos=solution.toPoint())
    assert panels.player.narration.kind == "solution"
    assert any(spot.run > 1 for spot in panels.tree.spots.values())

    gui.trigger("back-to-editing")
    compare.parentWidget().show()
    gui.settle()
    QTest.mouseClick(compare.plot, LEFT, pos=on_chart(compare.plot, 20, 1, pane=1))
    gui.settle()
    trace = panels.player.recording.trace
    assert trace.search == "mac-dbt"
    assert len(trace.landmarks["conflict"]) == conflicts.patches[1].get_width()
    view, page, sizes = panels.tree, gui.window.findChild(RosterPage), set()
    for step in (11, *trace.landmarks["conflict"][::60]):
        panels.player.seek(step)
        sizes.add(page.grid.frame(page.board.sheet).content.toTuple())
        way = map(view.at, way_to(view.tree, view.node, fold=True))
        assert all(10 < at.x() < view.width() / 2 - 10 for at in way if at.y() > 0)
    assert len(sizes) == 1
    assert "choice or request" in [entry.text for entry, _ in page.legend.slots]
    gui.trigger("back-to-editing")
    assert compare.isVisible()
