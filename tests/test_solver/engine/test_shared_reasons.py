import random

import pytest

from benchmarks.growth import shared_with_minimums
from solver.encoding.words import Words
from solver.engine.facts import Fact, Reason, Rule, roots
from solver.explanation import Deferred
from solver.model.common import Decision
from solver.model.names import SUPPOSED
from solver.session import Session
from solver.tasks.supposing import _as_supposed


@pytest.mark.parametrize("seed", range(20))
def test_roots_are_those_of_a_walk_that_reads_every_reason_afresh(seed):
    rng = random.Random(seed)
    facts = [Fact(rng.randrange(12), 0, None, f"p{n}", n) for n in range(200)]
    for _ in range(4):
        shared = Reason(Rule("sum"), rng.sample(facts, rng.choice([3, 40, 150])))
        facts += [Fact(rng.randrange(12), 0, shared, None, len(facts)) for _ in range(3)]
    walk = rng.sample(facts[200:], 3)
    found = list(roots(walk))
    for fact in walk:
        walk += [used for used in fact.uses() if used not in walk]
    assert found == [fact for fact in walk if fact.reason is None]


def test_a_reason_that_many_facts_share_is_not_read_for_each():
    class Counted(list):
        reads = 0

        def __iter__(self):
            self.reads += 1
            return super().__iter__()

    used = Counted(Fact(2 * n, 0, None, f"p{n}", n) for n in range(500))
    shared = Reason(Rule("sum"), used)
    found = set(roots(Fact(2 * n + 1, 0, shared, None, 500 + n) for n in range(500)))
    assert used.reads == 2 and found == set(used)


def test_a_long_sum_words_its_terms_premises_only_when_asked(monkeypatch):
    worded, fact = [], Words.fact
    monkeypatch.setattr(Words, "fact", lambda *both: worded.append(1) or fact(*both))
    session = Session(shared_with_minimums(60))
    lines = session.explain("value.upper").wording.lines
    assert len(lines) == len(worded) == 60
    session.set_bound("a1.lower", 2)
    session.remove_rule("all")
    assert list(lines[0].premises) == [*(f"a{n}.lower" for n in range(1, 60)), "rule:all"]
    assert [each.premises for each in lines[0].details] == [(p,) for p in lines[0].premises]
    assert lines[0].details[0].text.endswith("at least 1") and "180" in lines[0].details[-1].text


def test_a_supposed_amount_is_no_premise_of_a_deferred_line():
    session = Session(shared_with_minimums(60))
    session.add_decision(Decision(SUPPOSED, "a5", 3, None))
    why = session.explain("value.upper")
    before, after = why.wording.lines[0], _as_supposed(why).wording.lines[0]
    assert isinstance(after.premises, Deferred) and isinstance(after.details, Deferred)
    assert set(before.premises) - set(after.premises) == {SUPPOSED}
    assert not any(SUPPOSED in each.premises for each in after.details)
