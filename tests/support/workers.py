"""Holds the window's workers, and sends small networks down the paths of huge ones."""

import threading
from contextlib import contextmanager
from weakref import WeakKeyDictionary, WeakSet

from solver.engine.engine import Engine
from xflowgui.document.jobs import Job
from xflowgui.document.loan import Loan


def watch_loans(monkeypatch):
    """The calls with which the window's thread changes an engine that it has not got back.

    Only a `join` gives it back, so a race shows here however the threads happened to run.
    """
    borrowers, joined, races = WeakKeyDictionary(), WeakSet(), []
    lend, join = Loan.run, Job.join

    def lent(loan, *arguments):
        lend(loan, *arguments)
        borrowers[loan.state.own.engine] = loan._last

    def waited(job, seconds=None):
        join(job, seconds)
        if not job.thread.is_alive():
            joined.add(job)

    def watched(method):
        def change(engine, *arguments):
            is_lent = engine in borrowers and borrowers[engine] not in joined
            if is_lent and threading.current_thread() is threading.main_thread():
                races.append(method.__name__)
            return method(engine, *arguments)

        return change

    monkeypatch.setattr(Loan, "run", lent)
    monkeypatch.setattr(Job, "join", waited)
    for name in ("propagate", "withdraw", "resting_on"):
        monkeypatch.setattr(Engine, name, watched(getattr(Engine, name)))
    return races


def make_huge(monkeypatch):
    monkeypatch.setattr("xflowgui.document.loan.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    monkeypatch.setattr("xflowgui.document.inquiry._MOST_LIT_AT_ONCE", 0)


def held(monkeypatch, owner, name, seconds=5):
    """That method waits until the event is set."""
    gate, usual = threading.Event(), getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: (gate.wait(seconds), usual(*a, **k))[1])
    return gate


@contextmanager
def deaf_worker(document):
    """It has the session, and does not poll. Afterwards it has ended, unknown to the window."""
    begun, may_end = threading.Event(), threading.Event()
    document.loan.run("deaf", "", lambda _: (begun.set(), may_end.wait(30)), lambda _: None)
    job = document.jobs.running[-1]
    begun.wait(30)
    try:
        yield
    finally:
        may_end.set()
        job.join()
