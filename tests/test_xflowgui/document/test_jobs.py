import gc
import threading
import weakref

import pytest

from solver.errors import InputError
from xflowgui.document.jobs import Jobs


@pytest.fixture
def jobs(qapp):
    yield (result := Jobs())
    result.close()


def endless(job):
    while True:
        job.poll()


def test_a_stale_answer_is_dropped(jobs, qtbot):
    answers = []
    jobs.start("key", "", lambda job: "old", answers.append).thread.join()
    jobs.start("key", "", lambda job: "new", lambda x: answers.append((x, threading.get_ident())))
    qtbot.waitUntil(lambda: not jobs.running)
    assert answers == [("new", threading.get_ident())]


def test_cancel_and_close_end_the_workers(jobs):
    events = []
    first = jobs.start("a", "", endless, events.append, cancelled=lambda: events.append("cancel"))
    jobs.cancel()
    second = jobs.start("b", "", endless, events.append)
    jobs.close()
    assert events == ["cancel"]
    assert not first.thread.is_alive()
    assert not second.thread.is_alive()
    assert gc.isenabled()


def test_bad_input_becomes_a_message(jobs, qtbot):
    def refuse(job):
        raise InputError("no")

    with qtbot.waitSignal(jobs.refused) as caught:
        jobs.start("key", "", refuse, print)
    assert caught.args == ["no"]


def test_a_dropped_job_lets_go_of_what_it_built(qtbot):
    jobs, built, begun = Jobs(), [], threading.Event()

    def work(job):
        large = {"a large problem"}
        built.append(weakref.ref(large))
        begun.set()
        while True:
            job.poll()

    job = jobs.start("key", "", work, print)
    begun.wait(30)
    jobs.drop("key")
    job.join()
    assert built[0]() is None
    jobs.close()


def test_an_answer_that_an_earlier_one_outdates_is_dropped(jobs, qtbot):
    answers = []

    def ask_again(_):
        jobs.start("b", "", lambda job: "new", answers.append)

    jobs.start("a", "", lambda job: None, ask_again).join()
    jobs.start("b", "", lambda job: "old", answers.append).join()
    qtbot.waitUntil(lambda: not jobs.running)
    assert answers == ["new"]


@pytest.mark.parametrize("can_cancel", [True, False])
def test_steps_let_the_window_come_between(jobs, qtbot, monkeypatch, can_cancel):
    monkeypatch.setattr("xflowgui.kit.steps.TURN_SECONDS", 0)
    seen = []

    def steps():
        for number in range(3):
            seen.append((number, threading.get_ident()))
            yield
        return "all"

    jobs.in_steps("key", "", steps(), seen.append, can_cancel=can_cancel)
    assert len(seen) == 1
    jobs.cancel()
    qtbot.waitUntil(lambda: not jobs.running)
    here = [(number, threading.get_ident()) for number in range(3)]
    assert seen == (here[:1] if can_cancel else [*here, "all"])


def test_answers_come_while_another_waits_in_a_dialog(jobs, qtbot):
    seen = []

    def ask(_):
        jobs.start("inner", "", lambda job: "inner", seen.append)
        qtbot.waitUntil(lambda: bool(seen), timeout=2000)
        seen.append("outer")

    jobs.start("outer", "", lambda job: None, ask)
    qtbot.waitUntil(lambda: len(seen) == 2)
    assert seen == ["inner", "outer"]


@pytest.mark.parametrize("is_wanted", [True, False])
def test_a_job_that_is_kept_does_not_keep_its_answer(jobs, qtbot, is_wanted):
    class Answer:
        pass

    alive, jobs.are_heavy = weakref.WeakSet(), True
    job = jobs.start("key", "", lambda _: alive.add(made := Answer()) or made, lambda _: None)
    job.join()
    assert len(alive) == 1
    if not is_wanted:
        jobs.drop("key")
    qtbot.waitUntil(lambda: not alive, timeout=2000)
