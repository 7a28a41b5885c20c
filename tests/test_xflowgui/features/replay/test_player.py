import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from solver.trace import Replay
from tests.support.gui import LEFT
from tests.support.paths import CASES
from tests.support.searching import panels_of, replay
from xflowgui.document.bounds import bound_value
from xflowgui.kit.text import compact


def test_the_canvas_shows_each_step_whichever_way_it_is_reached(gui):
    player = replay(gui, search="mac-dbt")
    twin, transport = Replay(player.recording.trace), panels_of(gui).transport
    for step in (*range(0, twin.steps, 3), *range(twin.steps, 0, -7)):
        transport.slider.setValue(step)
        twin.seek(step)
        assert player.narration == twin.narration()
        for bound in (f"{v}.{side}" for v in twin.variables for side in ("lower", "upper")):
            half, variable = gui.half(bound), bound.rpartition(".")[0]
            if player.narration.kind == "solution":
                assert gui.scene.labels[variable].look.flow.stated.text == str(twin.flow(variable))
            elif twin.conflict is None:
                assert (half.held or half.stated).text == compact(bound_value(twin, bound))
                assert half.hovered == (bound in player.narration.bounds)


@pytest.mark.parametrize(
    ("landmark", "kind"),
    [("decision", "decide"), ("conflict", "conflict"), ("solution", "solution")],
)
def test_jumps_land_on_their_kind_of_step(gui, landmark, kind):
    player = replay(gui)
    gui.trigger(f"next-{landmark}")
    step = player.recording.step
    assert player.narration.kind == kind
    player.step(1)
    if player.recording.step > step:
        gui.trigger(f"last-{landmark}")
    assert player.recording.step == step


def test_play_skips_frames_and_stops_at_the_end(gui):
    player, steps = replay(gui), []
    player.moved.connect(lambda: steps.append(player.recording.step))
    panels_of(gui).transport.speed.setCurrentText("1,000/s")
    gui.key(Qt.Key.Key_Space)
    assert player.playing
    gui.qtbot.waitUntil(lambda: not player.playing)
    assert steps[-1] == player.recording.steps > 3 * len(steps)
    gui.trigger("play")
    gui.trigger("back-to-editing")
    assert not player.playing
    assert panels_of(gui).transport.isHidden()


def test_a_question_stays_from_step_to_step_until_escape(gui):
    player = replay(gui, search="mac-dbt")
    gui.click("value.upper")
    answers = set()
    for _ in range(4):
        gui.trigger("next-decision")
        why = gui.shell.inquiry.answer.explanation
        assert (why.claim, why.value) == ("value.upper", gui.state.bounds("value")[1])
        answers.add(why.value)
    assert len(answers) > 1
    gui.key(Qt.Key.Key_Escape)
    assert gui.why.headline.text().startswith("Choice 4")
    assert player.pinned is None


@pytest.mark.parametrize(("search", "keeps"), [("mac-dbt", True), ("backtrack", False)])
def test_only_a_repair_keeps_later_choices(gui, search, keeps):
    player, fates = replay(gui, search=search), []
    while player.landmark("retraction", 1):
        player.jump("retraction", 1)
        fates.append([choice.state for choice in panels_of(gui).choices.rows.choices])
    assert any("leaving" in states for states in fates)
    assert any(states[-1:] == ["kept"] for states in fates) == keeps
    assert gui.lists.decisions.list.premises.total == 0


def test_the_timeline_seeks(gui):
    player, timeline = replay(gui), panels_of(gui).transport.timeline
    timeline.grab()
    QTest.mouseClick(timeline, LEFT, pos=QPoint(round(timeline.x_of(40)), 30))
    timeline.grab()
    assert player.recording.step == 40


@pytest.mark.parametrize("model", ["flow", "occurrence"])
def test_a_roster_is_replayed_and_continued(gui, model):
    player = replay(gui, CASES / "table-1-15.json", model=model, time_limit=1)
    for step in range(0, player.recording.steps, player.recording.steps // 5):
        player.seek(step)
        gui.window.grab()
    standing = [choice for choice in player.choices if choice.state != "leaving"]
    gui.trigger("continue")
    assert gui.document.editable
    assert len(gui.document.snapshot().decisions) == len(standing) > 0


def test_a_bound_that_is_yet_to_be_deduced_is_not_called_unlimited(gui):
    replay(gui)
    assert gui.why.headline.text() == "The total flow has no upper limit, so far."
    assert "by this step" in gui.why.because.text()


def test_a_dead_end_is_not_told_as_the_rosters_own_failure(gui, monkeypatch):
    monkeypatch.setattr("solver.tasks.repair.SEARCH_SECONDS", 0.4)
    player = replay(gui, CASES / "saturday-every-5.json", search="mac-dbt")
    gui.trigger("next-conflict")
    assert gui.why.headline.text() == "No roster fits the search's choices."
    player.seek(player.recording.steps)
    assert gui.why.headline.text() == "No roster fits."


def test_only_the_users_own_question_can_be_closed(gui):
    player, why = replay(gui, search="mac-dbt"), gui.why
    gui.trigger("next-decision")
    gui.trigger("step")
    assert why.back.isHidden()
    (bound,) = player.narration.bounds
    gui.click(bound, held=True)
    assert (player.pinned, why.back.isHidden()) == (bound, False)
    why.back.click()
    assert (player.pinned, why.back.isHidden()) == (None, True)


def test_a_bound_at_a_dead_end_has_its_derivation(gui):
    replay(gui, search="mac-dbt")
    gui.trigger("next-conflict")
    gui.click("Pool->Return.upper", held=True)
    (row,) = (widget.row for widget in gui.why.derivation.widgets)
    assert [step.bound for step in row.children()] == ["Pool->Return.upper"]


def test_stepping_brings_the_step_into_sight(gui):
    player = replay(gui, search="mac-dbt")
    gui.view.look_at(QPointF(*gui.scene.positions["Plant"]), 3)
    for _ in range(3):
        gui.trigger("next-decision")
        assert gui.view.rect().contains(gui.at(player.narration.bounds[0]))
