import json
import os
import subprocess
import sys
from decimal import Decimal
from unittest.mock import Mock

import pytest

from tests.support.paths import CASES, ROOT

FIGURE = CASES / "figure-1.json"


def in_a_process(*words, **environment):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in hidden} | environment
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, check=False)


def test_explain_gives_both_bounds_of_the_value(xflow):
    status, result, _ = xflow("explain", FIGURE, "--json")
    upper, lower = result["explanations"]
    assert (status, result["status"], result["bounds"]["value"]) == (0, "consistent", [1, 10])
    assert set(upper) == {"claim", "value", "premises", "cut", "minimal", "text"}
    assert (upper["claim"], upper["premises"], upper["cut"]) == (
        "value.upper",
        ["x12.upper", "x16.upper"],
        ["1"],
    )
    assert (lower["value"], lower["premises"]) == (1, ["x64.lower"])


def test_options_and_bounds_come_in_any_order(xflow):
    path = CASES / "hall-set.json"
    _, result, _ = xflow("explain", "--json", path, "--exact", "z=1.upper", "--set", "x=1.upper=5")
    assert result["explanations"][0]["value"] == 0


def test_numbers_stay_exact_and_unlimited_is_null(xflow):
    def value(name):
        return xflow("explain", CASES / name, "--json")[1]["bounds"]["value"]

    assert value("decimals.json") == [0, Decimal("0.3")]
    assert value("huge.json") == [0, 2**70 + 3_000_000_000]
    assert value("unlimited.json") == [2, None]


def test_set_and_retract(xflow):
    edits = ("--set", "x12.upper=2.5", "--set", "x65.upper=inf", "--retract", "x64.lower")
    assert xflow("explain", FIGURE, *edits, "--json")[1]["bounds"]["value"] == [0, Decimal("7.5")]


def test_a_conflict_exits_with_3_and_notes_go_to_standard_error(xflow, tmp_path):
    path = tmp_path / "unused.min"
    path.write_text((CASES / "short-demand.min").read_text().replace("p min 4", "p min 9"))
    status, out, err = xflow("explain", path, "--minimal")
    assert status == 3
    assert "2 short" in out
    assert "Minimal premises: " in out
    assert "5 declared nodes" in err


def test_solve(xflow):
    status, result, _ = xflow("solve", CASES / "shared-pipe.json", "--all", "--json")
    assert (status, result["status"], len(result["solutions"])) == (0, "solved", 6)
    status, result, _ = xflow("solve", CASES / "odd-split.json", "--minimal", "--json")
    (why,) = result["explanations"]
    assert (status, set(why["premises"])) == (3, {"in.lower", "in.upper", "rule:even split"})
    assert why["minimal"]


def test_a_time_limit_exits_with_4(xflow):
    status, result, err = xflow("solve", CASES / "roster-24x52.json", "--time-limit=0", "--json")
    assert (status, result["status"]) == (4, "unknown")
    assert "time limit" in err


def test_the_explanations_share_one_time_limit(xflow, monkeypatch):
    now, given = [0.0], []

    def slow(problem, why, time_limit):
        given.append(time_limit)
        now[0] += time_limit / 2
        return why

    monkeypatch.setattr("solver.time_limits.time", Mock(perf_counter=lambda: now[0]))
    monkeypatch.setattr("xflowgui.cli.explain.smallest", slow)
    assert xflow("explain", FIGURE, "value", "--smallest", "--time-limit", "8")[0] == 0
    assert given == [4, 6]


def test_a_roster_prints_as_a_table(xflow):
    status, out, _ = xflow("solve", CASES / "table-1-15.json")
    assert (status, out.splitlines()[1].split()) == (0, ["week", *"ABCDEF"])


def test_repair(xflow):
    path = CASES / "crossed.json"
    status, result, _ = xflow("repair", path, "--keep", "sa.lower", "--json")
    assert (status, result["repairs"][0]["changes"]) == (0, {"sa.upper": 6})
    assert xflow("repair", path, "--keep", "sa.lower", "--keep", "sa.upper")[0] == 3
    assert xflow("repair", FIGURE)[:2] == (0, "Nothing needs to change.\n")
    assert (
        xflow("repair", FIGURE, "--goal", "value.lower=11", "--json")[1]["repairs"][0]["total"] == 1
    )


def test_check_accepts_a_result_and_rejects_it_for_another_problem(xflow, tmp_path):
    saved = tmp_path / "result.json"
    saved.write_text(json.dumps(xflow("explain", FIGURE, "--json")[1]), encoding="utf-16")
    assert xflow("check", FIGURE, saved)[0] == 0
    status, out, _ = xflow("check", FIGURE, saved, "--set", "x12.upper=6")
    assert (status, "value.upper: rejected: the cut adds up to 11, not 10" in out) == (3, True)


def test_an_id_that_reads_as_a_bound_is_one(xflow, tmp_path):
    path = tmp_path / "odd.csv"
    path.write_text("id,from,to,upper\nx,s,t,3\nx.upper,s,t,4\n")
    found = xflow("explain", path, "x.upper", "x.upper.upper", "--json")[1]["explanations"]
    assert [why["value"] for why in found] == [3, 4]


def test_convert(xflow, tmp_path):
    assert xflow("convert", FIGURE, tmp_path / "out.graphml", "--set", "x12.upper=1")[0] == 0
    assert xflow("explain", tmp_path / "out.graphml", "--json")[1]["bounds"]["value"] == [1, 6]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("explain", "absent.json"), "absent.json"),
        (("explain", FIGURE, "x99.upper"), "no arc or variable 'x99'"),
        (("explain", CASES / "crossed.json", "x99.upper"), "no arc or variable 'x99'"),
        (("explain", FIGURE, "--set", "x12.upper"), "is not BOUND=NUMBER"),
        (("explain", FIGURE, "--set", "x12.upper=many"), "'many' is not a number"),
        (("explain", FIGURE, "--retract", "decision:1"), "no premise 'decision:1'"),
        (("solve", FIGURE, "--time-limit", "nan"), "not a number of seconds"),
        (("check", FIGURE, FIGURE), "figure-1.json"),
        (("explain", FIGURE, "conflict"), "there is no conflict"),
        (("solve", FIGURE, "--trace", FIGURE), "would overwrite the problem"),
        (
            ("explain", CASES / "table-1-15.json", "--set", "load:mon:1.upper=1.5"),
            "load:mon:1.upper",
        ),
        (("explian", FIGURE), "did you mean `xflow explain`?"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(xflow, words, cause):
    status, out, err = xflow(*words)
    assert (status, out) == (2, "")
    assert cause in err


def test_with_no_display_it_says_so_and_prints_the_explanation():
    done = in_a_process("-m", "xflowgui", FIGURE)
    assert done.returncode == 0
    assert "no display" in done.stderr
    assert "At most 10 can flow from 1 to 5" in done.stdout


def test_names_survive_a_terminal_that_is_not_utf_8():
    done = in_a_process(
        "-m", "xflowgui", "explain", CASES / "pipes.csv", "--json", PYTHONIOENCODING="ascii"
    )
    assert json.loads(done.stdout)["bounds"]["Süd->Town"] == [1, 4]


@pytest.mark.parametrize("command", ["explain", "solve", "repair"])
def test_commands_import_nothing_heavy(command):
    script = (
        "import sys; from xflowgui.cli import main; main(sys.argv[1:]);"
        "print({'PySide6', 'matplotlib', 'scipy', 'numpy', 'networkx'} & set(sys.modules))"
    )
    assert in_a_process("-c", script, command, FIGURE).stdout.endswith("set()\n")


def test_the_options_for_reading(xflow, tmp_path):
    def most(*words):
        return xflow("explain", *words, "--json")[1]["bounds"]["value"][1]

    many = CASES / "tables" / "many-sources.csv"
    ends = "--source PopA --source PopB --sink ExitX --sink ExitY"
    assert most(many, *ends.split()) == 13
    assert most(many, "--source", "ExitY", "--sink", "PopB", "--two-way") == 5
    (sites := tmp_path / "sites.csv").write_text("Ort,Vorrat,Bedarf\nPopA,7,\nExitY,,4\n")
    named = many, "--nodes", sites, "--column", "supply=Vorrat", "--column", "demand=Bedarf"
    assert most(*named) == 4
    assert xflow("explain", *named, "--supply", "exactly")[0] == 3
    assert xflow("explain", *named, "--column", "demand=Vorrat")[0] == 2


def test_explain_says_where_only_a_search_can_tell_and_a_goal_may_be_exact(xflow):
    assert xflow("explain", FIGURE, "--json")[1]["complete"]
    split = CASES / "odd-split.json", "--retract", "in.lower", "--json"
    assert not xflow("explain", *split)[1]["complete"]
    assert xflow("repair", *split, "--goal", "in.lower=1")[1]["status"] == "consistent"
    assert xflow("repair", *split, "--goal", "in=1")[1]["status"] == "conflict"


def test_a_conflict_that_takes_a_search_has_a_smallest_reason_and_a_hint(xflow):
    split = CASES / "odd-split.json"
    (why,) = xflow("solve", split, "--smallest", "--json")[1]["explanations"]
    assert (why["smallest"], len(why["premises"])) == (True, 3)
    status, explained, _ = xflow("explain", split, "value.upper", "--smallest", "--json")
    assert (status, explained["status"], explained["complete"]) == (3, "conflict", True)
    assert explained["explanations"][0]["premises"] == why["premises"]
    kept = "--keep", "in.lower", "--keep", "in.upper"
    assert "`--rules`" in xflow("repair", split, *kept)[1]
    assert "`--rules`" not in xflow("repair", split, *kept, "--keep", "rule:even split")[1]
