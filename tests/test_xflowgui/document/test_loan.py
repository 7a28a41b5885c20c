"""A huge network's session works on other threads. Here every network counts as huge."""

import threading
from functools import partial

import pytest
from PySide6.QtWidgets import QMessageBox

from solver import load
from solver.explanation import Explanation
from solver.formats import save
from solver.session import Session
from tests.support.paths import CASES
from xflowgui.document import answer
from xflowgui.document.commands import Restate
from xflowgui.document.lent import settled
from xflowgui.document.selection import WhyFlow, WhyNot
from xflowgui.features.bounds.premise_model import PremiseModel


@pytest.fixture(autouse=True)
def gate(monkeypatch):
    """While it is clear, propagation does not start."""
    gate = threading.Event()
    gate.set()

    def held(session):
        while not gate.wait(0.005):
            session.engine.poll()
        return settled(session)

    monkeypatch.setattr("xflowgui.document.loan.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.loan.settled", held)
    return gate


def test_edits_do_not_wait_and_nothing_derived_shows_until_it_is_true(gui, gate):
    gui.open("figure-1.json")
    gate.clear()
    assert gui.document.do(Restate({"value.lower": 99}))
    gui.document.undo()
    assert gui.document.do(Restate({"x12.upper": 3}))
    assert gui.window.banner.text() == "Working out the plan…"
    assert gui.words("x12").startswith("…")
    assert gui.half("x12.upper").stated.text == "3"
    assert not gui.why.body.isEnabled()
    gui.document.jobs.cancel()
    gate.set()
    gui.settle()
    most = Session(gui.document.snapshot()).bounds("value")[1]
    assert gui.shell.inquiry.answer.explanation.value == gui.scene.plan.value == most
    assert gui.shell.inquiry.answer.explanation.minimal
    assert gui.why.body.isEnabled()


def test_no_action_does_the_solvers_work_on_the_windows_thread(gui, monkeypatch):
    gui.open("two-plants.json")
    threads = {}
    for name in ("plan", "min_cut", "explain", "reasons", "why_not", "refine"):
        method = getattr(Session, name)

        def noted(*arguments, name=name, method=method, **options):
            threads.setdefault(name, set()).add(threading.current_thread().name)
            return method(*arguments, **options)

        monkeypatch.setattr(Session, name, noted)
    arc, selection = gui.document.problem.arcs[0].id, gui.document.selection
    for action in (
        lambda: gui.document.do(Restate({f"{arc}.upper": 1})),
        gui.document.undo,
        lambda: selection.ask(WhyFlow(arc)),
        lambda: selection.ask(WhyNot(arc, 10**6)),
        lambda: selection.why("value.upper"),
        lambda: gui.trigger("next-reason"),
        lambda: gui.document.do(Restate({"value.lower": 10**6})),
    ):
        action()
        gui.settle()
    assert {"plan", "reasons", "why_not"} <= threads.keys()
    assert set().union(*threads.values()) == {"job"}
    assert gui.scene.plan.goal == "partial"
    assert gui.repairs.cards


def test_no_explanation_is_put_into_words_on_the_windows_thread(gui, monkeypatch):
    threads, wording = [], Explanation.wording.func

    def noted(why):
        threads.append(threading.current_thread().name)
        return wording(why)

    gui.open("figure-1.json")
    monkeypatch.setattr(Explanation.wording, "func", noted)
    for action in (
        partial(gui.trigger, "shortest-reason"),
        partial(gui.open, CASES / "rules-clash.json"),
        partial(gui.trigger, "solve"),
    ):
        threads.clear()
        action()
        gui.settle()
        assert set(threads) == {"job"}, action.args


def test_a_long_cut_is_not_gone_through_on_the_windows_thread(gui, monkeypatch):
    threads, in_question = set(), answer._in_question

    def noted(*arguments):
        threads.add(threading.current_thread().name)
        return in_question(*arguments)

    gui.open("figure-1.json").trigger("focus")
    monkeypatch.setattr("xflowgui.document.inquiry._MOST_LIT_AT_ONCE", 1)
    monkeypatch.setattr(answer, "_in_question", noted)
    for action in (partial(gui.trigger, "solve"), gui.document.show_own):
        threads.clear()
        action()
        gui.settle()
        assert threads == {"job"} and gui.shell.inquiry.highlight.cut


def test_a_copied_explanation_is_that_of_the_last_edit(gui, gate):
    gui.open("figure-1.json")
    gate.clear()
    gui.document.do(Restate({"value.upper": 7}))
    gate.set()
    gui.document.loan.finish()
    assert gui.shell.inquiry.answer.explanation.value == 7


def test_an_edit_during_a_save_in_the_background_is_still_unsaved(gui, tmp_path, monkeypatch):
    monkeypatch.setattr("xflowgui.features.files.writing._MOST_SAVED_AT_ONCE", 0)
    document, path = gui.document, tmp_path / "mine.json"
    save(load(CASES / "figure-1.json"), path)
    gui.open(path)
    document.do(Restate({"x12.upper": 3}))
    gui.trigger("save")
    document.do(Restate({"x12.upper": 4}))
    gui.settle()
    assert Session(load(path)).stated("x12")[1] == 3
    assert document.modified

    gui.trigger("save")
    document.jobs.cancel()
    gui.settle()
    assert Session(load(path)).stated("x12")[1] == 4
    assert not document.modified

    document.undo()
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Save)
    assert gui.files.may_discard()
    assert Session(load(path)).stated("x12")[1] == 3


def test_a_long_list_of_bounds_is_whole_after_a_few_turns(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.features.bounds.premise_model._LISTED", 3)
    wanted = len(list(gui.open("figure-1.json").state.premise_ids("bound")))
    models = gui.window.findChildren(PremiseModel)
    gui.qtbot.waitUntil(lambda: wanted in [model.rowCount() for model in models])


def test_edits_keep_their_order_while_a_worker_will_not_stop(gui):
    document = gui.open("figure-1.json").document
    begun, may_end = threading.Event(), threading.Event()

    def deaf(_):
        begun.set()
        may_end.wait(30)

    document.loan.run("deaf", "", deaf, print)
    begun.wait(30)
    document.do(Restate({"x12.upper": 3}))
    document.do(Restate({"x16.upper": 2}))
    document.undo()
    for number in (1, 2, 3):
        document.attempt(Restate({"x23.upper": number}))
    document.commit()
    revision = document.revision
    assert not document.modified
    may_end.set()
    gui.qtbot.waitUntil(lambda: document.modified)
    gui.settle()
    assert [gui.state.stated(arc)[1] for arc in ("x12", "x16", "x23")] == [3, 5, 3]
    assert (document.history.count(), document.revision - revision) == (2, 4)
    most = Session(document.snapshot()).bounds("value")[1]
    assert gui.shell.inquiry.answer.explanation.value == most


def test_an_undo_of_nothing_does_not_lose_the_answer_that_it_interrupts(gui, monkeypatch):
    monkeypatch.setattr("xflowgui.document.inquiry._BRIEF_SECONDS", 0)
    gui.open("figure-1.json")
    gui.document.selection.why("x45.upper")
    gui.document.undo()
    gui.settle()
    assert not gui.shell.inquiry.stale
    assert gui.shell.inquiry.answer.explanation.claim == "x45.upper"
