"""Here every recording counts as huge, so workers move it and answer from it."""

import random

import pytest

from solver.trace import Replay
from tests.support.searching import replay
from xflowgui.document.selection import Why


@pytest.fixture
def player(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.replay.recording.HUGE", 0)
    return replay(gui, search="mac-dbt")


def test_it_ends_at_the_last_step_asked_for_with_that_steps_answer(gui, player):
    rng, twin = random.Random(0), Replay(player.recording.trace)
    for _ in range(12):
        gui.document.selection.why(bound := f"{rng.choice(twin.variables)}.upper")
        before = player.recording.step
        for _ in range(3):
            player.seek(step := rng.randrange(twin.steps))
        assert player.recording.step == before
        gui.settle()
        twin.seek(step)
        assert (player.recording.step, player.narration) == (step, twin.narration())
        assert list(map(gui.state.bounds, twin.variables)) == list(map(twin.bounds, twin.variables))
        assert twin.conflict or gui.shell.inquiry.question == Why(bound)
        assert gui.shell.inquiry.answer.explanation.text == twin.explain(bound).text


def test_quick_presses_add_up_and_a_late_step_never_reaches_the_editor(gui, player):
    for _ in range(5):
        gui.trigger("step")
    gui.settle()
    assert player.recording.step == 5
    own = gui.document.session.bounds("value")
    gui.trigger("step")
    gui.trigger("back-to-editing")
    gui.settle()
    assert gui.document.selection.question is None
    assert gui.shell.inquiry.answer.explanation.value <= own[1]


def test_a_fork_stays_where_it_was(player):
    recording = player.recording
    fork, bounds = recording.fork(), list(map(recording.bounds, recording.variables))
    recording.seek(recording.steps)
    assert list(map(recording.bounds, fork.variables)) != bounds
    assert (fork.step, list(map(fork.bounds, fork.variables))) == (0, bounds)
