"""Work that is cut into pieces, so that a window can come between."""

import ctypes
import random
import sys
import threading
import time
from operator import itemgetter

import pytest

from solver import InputError, load, pacing
from solver.formats import exact_json, native
from solver.formats.limits import check_nesting
from tests.support.paths import CASES

PR_GET_TIMERSLACK = 30


def test_a_worker_waits_for_a_late_beat(monkeypatch):
    monkeypatch.setattr(pacing, "LONGEST_WAIT", 60)
    seen = []
    worker = threading.Thread(target=lambda: seen.extend(pacing.paced(range(2500))))
    pacing.beat(-1)
    try:
        assert list(pacing.paced(range(3))) == [0, 1, 2], "the window's own thread never waits"
        worker.start()
        time.sleep(0.05)
        assert seen == []
        with pacing.waiting():
            worker.join()
    finally:
        pacing.beat()
    assert seen == list(range(2500))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has timer slack")
def test_only_the_thread_that_steps_back_has_late_timers():
    def slack():
        return ctypes.pythonapi.prctl(PR_GET_TIMERSLACK, 0, 0, 0, 0)

    before, seen = slack(), []
    worker = threading.Thread(target=lambda: (pacing.step_back(), seen.append(slack())))
    worker.start()
    worker.join()
    assert slack() == before and seen[0] > 10 * before


@pytest.mark.parametrize("reverse", [False, True])
def test_sorting_in_runs_is_stable(reverse, monkeypatch):
    monkeypatch.setattr(pacing, "_RUN", 7)
    rng, key = random.Random(0), itemgetter(0)
    items = [(rng.randrange(9), place) for place in range(100)]
    assert pacing.paced_sort(items, key, reverse) == sorted(items, key=key, reverse=reverse)


def test_a_sort_gives_way_between_its_keys(monkeypatch):
    events = []
    monkeypatch.setattr(pacing, "give_way", lambda: events.append("way"))
    pacing.paced_sort("abc", lambda letter: events.append(letter) or letter)
    assert events[-5:] == ["a", "way", "b", "way", "c"]


def test_the_terms_of_a_rule_never_go_to_the_encoder_whole(monkeypatch):
    data = native.to_data(load(CASES / "shared-pipe.json"))
    whole, encoded = exact_json._line(data), []
    monkeypatch.setattr(
        exact_json, "_standard", lambda x, usual=exact_json._standard: encoded.append(x) or usual(x)
    )
    assert exact_json.dumps(data) == whole
    assert data["rules"] and not any("'terms':" in repr(each) for each in encoded)


def test_a_value_that_a_worker_is_making_holds_up_no_other_object():
    begun, may_end = threading.Event(), threading.Event()

    class Thing:
        @pacing.cached_property
        def value(self):
            if threading.current_thread() is worker:
                begun.set()
                waited.append(may_end.wait(5))
            return object()

    waited, mine, worker = [], Thing(), threading.Thread(target=lambda: Thing().value)
    worker.start()
    begun.wait(5)
    assert mine.value is mine.value
    may_end.set()
    worker.join()
    assert waited == [True]


@pytest.mark.parametrize("shift", range(8))
def test_nesting_is_counted_the_same_wherever_the_text_is_cut(shift):
    start = '["' + "x" * (200_000 - shift) + r"\\\" "
    check_nesting(start + "[" * 200 + '"]')
    with pytest.raises(InputError, match="nesting"):
        check_nesting(start + '",' + "[" * 200)
