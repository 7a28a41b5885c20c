import gzip
import json
import random
from decimal import Decimal

import pytest

from solver import InputError, load
from solver.errors import Interrupted
from solver.formats import is_trace
from solver.model.linear import LinearRule
from solver.network.model import Arc, Network
from solver.tasks.solve import solve
from solver.trace import Replay, check_trace, read_trace, reading
from tests.support.paths import CASES, ROOT
from tests.support.replaying import Replayed

SAVED = ROOT / "tests" / "saved" / "trace-v1.jsonl"
ROUNDS = 600


def story(trace):
    replay = Replay(trace)
    return [replay.narration(step).text for step in range(trace.steps + 1)]


def with_header(text, change):
    header, _, events = text.partition("\n")
    return f"{json.dumps(change(json.loads(header)))}\n{events}"


@pytest.fixture
def opened(tmp_path):
    def read(data):
        (tmp_path / "t.jsonl").write_bytes(data)
        return read_trace(tmp_path / "t.jsonl")

    return read


def test_the_saved_version_1_still_opens():
    trace = read_trace(SAVED)
    replay = Replay(trace)
    replay.seek(trace.steps)
    assert (trace.search, trace.status, trace.notes) == ("learn", "conflict", [])
    assert set(replay.conflict.premises) == {"in.lower", "in.upper", "rule:even split"}
    assert is_trace(SAVED) and load(SAVED) == trace.problem == load(CASES / "odd-split.json")


def test_a_file_cut_off_anywhere_opens_up_to_its_last_whole_event(opened):
    data, whole = SAVED.read_bytes(), story(read_trace(SAVED))
    header, lengths = data.index(b"\n"), []
    for size in range(header, len(data) - 1, 5):
        trace = opened(data[:size])
        lengths.append(trace.steps)
        assert story(trace) == whole[: trace.steps + 1]
        assert trace.status is None and "cut off" in trace.notes[0]
    assert lengths == sorted(lengths) and set(lengths) == set(range(len(whole)))
    with pytest.raises(InputError, match="truncated"):
        opened(data[: header - 10])


@pytest.mark.parametrize(
    "saved_as",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \n\n").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.rstrip().encode(),
        lambda text: gzip.compress(text.encode()),
        lambda text: ("\n  " + text).encode("utf-16-be"),
        lambda text: with_header(text, lambda keys: dict(reversed(keys.items()))).encode(),
    ],
)
def test_a_file_that_was_saved_again_reads_the_same(saved_as, opened, tmp_path):
    trace = opened(saved_as(SAVED.read_text("utf-8")))
    assert (story(trace), trace.notes) == (story(read_trace(SAVED)), [])
    assert is_trace(path := tmp_path / "t.jsonl") and load(path) == trace.problem
    assert check_trace(path).status == "verified"


def test_an_indented_trace_is_named_and_a_nested_kind_makes_no_trace(tmp_path):
    events = map(json.loads, SAVED.read_text("utf-8").splitlines())
    (path := tmp_path / "t.json").write_text("\n".join(json.dumps(e, indent=2) for e in events))
    for read in (load, read_trace):
        with pytest.raises(InputError, match="spread over several lines"):
            read(path)
    path.write_text("# a run\n" + SAVED.read_text("utf-8"))
    with pytest.raises(InputError, match="'# a run' comes before its header"):
        load(path)
    path.write_text(json.dumps({"nodes": [{"id": "a", "kind": "trace"}], "links": []}))
    assert not is_trace(path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: b"", "empty"),
        (lambda data: (CASES / "figure-1.json").read_bytes(), "not a trace"),
        (lambda data: data.replace(b'"version": 1', b'"version": 99', 1), "later XFlow"),
        (lambda data: data.replace(b'["start"]', b"start"), r"line \d+: .*not JSON"),
        (lambda data: data.replace(b'["start"]', b'["go"]'), r"line \d+: .*not an event"),
        (lambda data: data + data, "past its end"),
    ],
)
def test_a_damaged_file_says_why(change, message, opened):
    with pytest.raises(InputError, match=message):
        opened(change(SAVED.read_bytes()))


def mangled(lines, rng):
    lines, index = list(lines), rng.randrange(1, len(lines))
    if rng.random() < 0.25:
        lines[index : index + 1] = rng.choice([[], [lines[index]] * 2, [rng.choice(lines)]])
        return lines
    event = part = json.loads(lines[index])
    while (
        isinstance(inner := part[place := rng.randrange(len(part))], list)
        and inner
        and rng.random() < 0.8
    ):
        part = inner
    part[place] = rng.choice([-2, -1, 0, 1, 2, 3, 5, 10**30, 1.0, None, True, "x", "", [], [0], {}])
    lines[index] = json.dumps(event)
    return lines


def test_a_mangled_file_is_refused_or_replays_without_an_error(opened, tmp_path):
    solve(load(CASES / "shared-pipe.json"), all_solutions=True, trace=tmp_path / "pipe.jsonl")
    samples = [path.read_text("utf-8").splitlines() for path in (SAVED, tmp_path / "pipe.jsonl")]
    rng, refused = random.Random(0), 0
    for _ in range(ROUNDS):
        try:
            replay = Replay(opened("\n".join(mangled(rng.choice(samples), rng)).encode()))
        except InputError:
            refused += 1
            continue
        for step in range(replay.steps + 1):
            replay.seek(step)
            for bound in replay.narration().bounds[:1]:
                assert replay.explain(bound).text and replay.derivation(bound).text
    assert ROUNDS / 2 < refused < ROUNDS


def test_reading_reports_progress_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(reading, "POLL_EVERY", 10)
    shares = []
    read_trace(SAVED, progress=shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1

    def cancel():
        raise Interrupted

    with pytest.raises(Interrupted):
        read_trace(SAVED, poll=cancel)


def test_a_run_that_ends_before_it_starts_leaves_a_trace(tmp_path):
    solve(load(CASES / "odd-split.json"), time_limit=0, trace=tmp_path / "t.jsonl")
    trace = read_trace(tmp_path / "t.jsonl")
    assert (trace.steps, trace.status, trace.notes) == (0, "unknown", ["The time limit ran out."])


def test_a_trace_that_cannot_be_written_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        solve(load(CASES / "odd-split.json"), trace=tmp_path / "no" / "t.jsonl")


def test_names_and_numbers_come_back_exactly(tmp_path):
    name, huge = 'Zürich "北"\u2028\\ <b>', 10**400 + 1
    arcs = (Arc(name, "s", name, huge, huge), Arc("out", name, "t", Decimal("0.25")))
    rule = LinearRule(name, {name: 1, "out": -1}, 0, 0)
    network = Network(source="s", sink="t", arcs=arcs, rules=(rule,), title=name)
    solve(network, trace=tmp_path / "t.jsonl")
    replay = Replay(read_trace(tmp_path / "t.jsonl"))
    replay.seek(replay.steps)
    assert (replay.trace.problem, replay.flow(name)) == (network, huge)


def test_a_trace_does_not_depend_on_the_order_of_todays_variables(tmp_path):
    """The header's arcs are listed backwards, while the events keep their own numbers."""
    path = tmp_path / "search.jsonl"
    solve(load(CASES / "shared-pipe.json"), all_solutions=True, trace=path)
    header, *events = path.read_text().splitlines()
    data = json.loads(header)
    problem = load(path)
    data["problem"]["arcs"].reverse()
    data["problem"]["nodes"] = [{"id": node.id} for node in problem.nodes]
    (tmp_path / "other.jsonl").write_text("\n".join([json.dumps(data), *events]) + "\n")
    one, other = Replayed(path), Replayed(tmp_path / "other.jsonl")
    assert one.steps == other.steps > 20
    assert all(one.at(step) == other.at(step) for step in range(one.steps + 1))


@pytest.mark.parametrize("stranger", [False, True])
def test_a_list_of_variables_with_a_double_or_a_stranger_is_refused(opened, stranger):
    header, first, rest = SAVED.read_text("utf-8").split("\n", 2)
    event = json.loads(first)
    event[1][1] = "stranger" if stranger else event[1][0]
    with pytest.raises(InputError, match="not the variables"):
        opened("\n".join([header, json.dumps(event), rest]).encode())
