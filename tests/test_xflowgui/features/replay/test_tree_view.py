import random
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from solver.trace import Tree
from tests.support.gui import LEFT
from tests.support.roster_gui import WARD
from tests.support.searching import HEATING, panels_of, replay
from xflowgui.features.replay.tree_layout import lay_out, way_to
from xflowgui.features.replay.tree_overview import Outline


def test_cp_profilers_keys_move_the_cursor(gui):
    player, view = replay(gui, search="mac-dbt"), panels_of(gui).tree
    tree = player.recording.trace.tree
    view.setFocus()
    first, second = tree.children(0)
    assert view.spots[first].folded
    for key, node in ((Qt.Key.Key_Down, first), (Qt.Key.Key_Right, second), (Qt.Key.Key_R, 0)):
        gui.key(key)
        assert (view.node, player.recording.step) == (node, tree[node].step)
    gui.key(Qt.Key.Key_U)
    assert len(view.spots) == len(tree)
    gui.key(Qt.Key.Key_F)
    assert view.spots[first].folded
    gui.key(Qt.Key.Key_L)
    assert not view.labelled
    solved = next(node for node in view.spots if tree.status(node) == "solved")
    QTest.mouseClick(view, LEFT, pos=view.at(solved).toPoint())
    assert player.narration.kind == "solution"


def test_a_huge_tree_is_laid_out_only_near_the_cursor():
    tree = Tree(lambda kind, fact: "")
    for fact in range(70_000):
        tree.choose(fact, fact)
        tree.close("solved")
        tree.withdraw([fact], fact, restart=False)
    for node in (0, 70_001, len(tree) - 1):
        spots = lay_out(tree, way_to(tree, node), hide_failed=False)
        assert node in spots
        assert len({(spot.x, spot.level) for spot in spots.values()}) == len(spots) < 500


@pytest.mark.parametrize("source", [HEATING, WARD], ids=["network", "roster"])
def test_a_brief_label_says_what_the_full_one_says(gui, source):
    trace = replay(gui, source, search="mac-dbt").recording.trace
    short = {
        " carries at most": " ≤",
        " carries at least": " ≥",
        " must take": ":",
        " cannot take": ": no",
    }
    labels = [trace.tree[node].label for node in range(len(trace.tree))]
    expected = labels
    for words, sign in short.items():
        expected = [label.replace(words, sign) for label in expected]
    assert list(map(trace.brief_label, range(len(labels)))) == expected != labels


def random_tree(rng, steps):
    tree = Tree(lambda kind, fact: "")
    for step in range(steps):
        if (standing := tree.choices(step)) and rng.random() < 0.15:
            tree.close(rng.choice(("failed", "solved")))
            tree.withdraw(standing[rng.randrange(len(standing)) :], step, restart=False)
        else:
            tree.choose(step, step)
    return tree


@pytest.mark.parametrize("seed", range(4))
def test_a_fold_hides_only_straight_runs_and_loses_no_node(seed):
    tree = random_tree(random.Random(seed), 80)
    for cursor in range(len(tree)):
        way = way_to(tree, cursor, fold=True)
        spots = lay_out(tree, way, hide_failed=True)
        runs = {node: range(node + 1 - spot.run, node + 1) for node, spot in spots.items()}
        ancestors = [cursor]
        while ancestors[-1]:
            ancestors.append(tree.parent(ancestors[-1]))
        assert [each for node in way for each in runs[node]] == ancestors[::-1]
        for node, run in runs.items():
            assert len(run) == 1 or all(tree.children(each) == [each + 1] for each in run)
            assert len(run) == 1 or tree.children(run[0] - 1) == [run[0]]
            assert not node or spots[tree.parent(run[0])].level == spots[node].level - 1


def test_a_search_without_a_conflict_fits_in_sight(gui):
    player, view = replay(gui, "table-1-15.json"), panels_of(gui).tree
    player.seek(player.recording.steps)
    assert sum(spot.run for spot in view.spots.values()) == len(view.tree) == 148
    assert len(view.spots) <= 6
    assert all(view.rect().contains(view.at(node).toPoint()) for node in view.spots)


def test_the_overview_has_a_line_for_each_leaf_or_else_keeps_the_solutions():
    tree = random_tree(random.Random(1), 200)
    outline, leaves = Outline(tree), [n for n in range(len(tree)) if not tree.children(n)]
    assert [column.leaf for column in outline.columns] == leaves
    for node in range(len(tree)):
        assert outline.node_at(outline.column_of(node), outline.depths[node]) == node
    large = Tree(lambda kind, fact: "")
    for fact in range(5000):
        large.choose(fact, fact)
        large.close("solved" if fact == 1234 else "failed")
        large.withdraw([fact], fact, restart=False)
    shown = [large.status(column.leaf) for column in Outline(large).columns]
    assert len(shown) <= 300 and shown.count("solved") == 1


def test_the_tree_zooms_and_enlarges_and_the_controls_stay_whole(gui):
    player, panels = replay(gui), panels_of(gui)
    view, transport = panels.tree, panels.transport
    (child, *_), usual = view.tree.children(0), view.size()
    drop, keys = (view.at(child) - view.at(0)).y(), Qt.KeyboardModifier.ControlModifier
    turn = QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase
    view.wheelEvent(QWheelEvent(QPointF(), QPointF(), *turn, False))
    assert (view.at(child) - view.at(0)).y() > 1.3 * drop

    panels.enlarger.click()
    gui.settle()
    assert view.width() > 1.4 * usual.width() and view.height() > 1.4 * usual.height()
    panels.enlarger.click()
    gui.settle()
    assert view.size() == usual
    gui.window.columns.moveSplitter(0, 2)
    player.jump("conflict", 1)
    gui.settle()
    assert transport.width() < 500 and transport.slider.width() >= 70
    parts = [*transport.findChildren(QAbstractButton), transport.counter, transport.slider]
    rects = [QRect(part.mapTo(transport, QPoint()), part.size()) for part in parts]
    assert all(map(transport.rect().contains, rects))
    assert not any(one.intersects(other) for one, other in combinations(rects, 2))
