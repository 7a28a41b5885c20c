"""Holds the window's workers, and sends small networks down the paths of huge ones."""

import threading
from contextlib import contextmanager


def make_huge(monkeypatch):
    monkeypatch.setattr("xflowgui.document.loan.HUGE", 0)
    monkeypatch.setattr("xflowgui.document.commands.HEAVY", 0)
    monkeypatch.setattr("xflowgui.document.inquiry._MOST_LIT_AT_ONCE", 0)
    monkeypatch.setattr("xflowgui.document.exactness._ALWAYS_EXACT", 0)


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
