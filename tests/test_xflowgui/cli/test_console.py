"""Streams that fail, terminals, and outputs that are inputs."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from solver import load
from tests.support.paths import CASES, ROOT
from xflowgui.cli import console, main
from xflowgui.cli.output import tell
from xflowgui.cli.parser import COMMANDS

FIGURE = CASES / "figure-1.json"
TRACE = ROOT / "tests" / "saved" / "traces" / "odd-split-mac-dbt-v1.jsonl"
posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX's devices")


def started(*words, **streams):
    # Tests that run in the background ignore Ctrl+C, and a child would inherit that.
    program = (
        "import runpy, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        " runpy.run_module('xflowgui', run_name='__main__')"
    )
    command = [sys.executable, "-c", program, *map(str, words)]
    return subprocess.Popen(command, cwd=ROOT, **{"stderr": subprocess.PIPE} | streams)


@posix
def test_a_closed_pipe_keeps_the_exit_status():
    reading, writing = os.pipe()
    os.close(reading)
    process = started("explain", CASES / "short-demand.min", stdout=writing)
    os.close(writing)
    assert (process.communicate()[1], process.returncode) == (b"", 3)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
def test_a_full_disk_is_named_and_the_plan_is_still_saved(tmp_path):
    with open("/dev/full", "w") as full:
        process = started("solve", FIGURE, "-o", tmp_path / "plan.json", stdout=full)
    message = b"xflow: cannot write the output: No space left on device\n"
    assert (process.communicate()[1], process.returncode) == (message, 2)
    assert load(tmp_path / "plan.json").solution


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "Süd"), ("ascii", r"S\xfcd")])
def test_a_console_without_arrows_gets_plain_ones(encoding, name, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw := io.BytesIO(), encoding))
    assert main(["explain", str(CASES / "pipes.csv")]) == 0
    text = raw.getvalue().decode(encoding)
    assert " -> " in text and name in text and "\\u" not in text


class Terminal(io.StringIO):
    def isatty(self):
        return True


def on_screen(text):
    lines = []
    for line in text.replace("\r\n", "\n").split("\n"):
        lines.append("")
        for part in line.split("\r"):
            lines[-1] = (part + lines[-1][len(part) :]).rstrip()
    return lines


@pytest.mark.parametrize("command", COMMANDS)
def test_a_long_command_shows_progress_and_leaves_none_behind(command, monkeypatch):
    def wait_for(text):
        deadline = time.monotonic() + 20
        while text not in terminal.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.001)

    def slow(*_):
        wait_for(" s: ")
        tell("a note")
        with console.progress.step("half-way"):
            wait_for("half-way")
        print("the result")
        return 3

    terminal = Terminal()
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(console, "QUIET_SECONDS", 0)
    monkeypatch.setattr(console, "_TICK_SECONDS", 0.001)
    monkeypatch.setattr("xflowgui.cli._run", slow)
    assert main([command]) == 3
    assert on_screen(terminal.getvalue()) == ["xflow: a note", "the result", ""]


@posix
def test_ctrl_c_on_a_terminal_leaves_one_clean_line(tmp_path):
    os.mkfifo(endless := tmp_path / "endless.csv")
    screen, terminal = os.openpty()
    process = started("repair", endless, stderr=terminal)
    try:
        seen = b""
        while b"reading endless.csv" not in seen:
            seen += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"\n" not in seen:
            seen += os.read(screen, 4096)
        assert process.wait() == 4
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert on_screen(seen.decode()) == ["xflow: interrupted", ""]


@pytest.mark.parametrize(
    "words",
    [
        "convert in.csv in.csv",
        "convert in.csv ./sub/../in.csv",
        "solve in.csv -o in.csv",
        "solve own.json --trace own.json",
        "solve own.json --trace new.json -o new.json",
        "convert own.json in.csv --nodes in.csv",
        "solve own.json --grid in.csv -o in.csv",
        "render in.svg -o in.svg",
        "convert foreign.json foreign.json",
    ],
)
def test_no_command_writes_over_what_it_reads(words, xflow, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("sub")
    for name, source in {"in.csv": "pipes.csv", "in.svg": "pipes.csv", "own.json": FIGURE}.items():
        shutil.copy(CASES / source, name)
    (tmp_path / "foreign.json").write_text('{"nodes": [], "links": []}')
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    status, _, message = xflow(*words.split())
    assert status == 2 and "would overwrite" in message
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


def test_xflows_own_file_may_be_saved_in_place(xflow, tmp_path):
    own = shutil.copy(FIGURE, tmp_path)
    assert xflow("convert", own, own, "--set", "x12.upper=3")[0] == 0
    assert xflow("solve", own, "-o", own)[0] == 0
    assert load(own).solution["value"] == 8


def test_but_not_if_that_would_drop_its_unknown_keys(xflow, tmp_path):
    own, text = tmp_path / "own.json", FIGURE.read_text().replace("{", '{"comment": "mine",', 1)
    own.write_text(text)
    for words in (("convert", own, own), ("solve", own, "-o", own)):
        status, _, errors = xflow(*words)
        assert (status, own.read_text()) == (2, text) and "unknown keys" in errors
    assert xflow("convert", own, tmp_path / "other.json")[0] == 0


def test_check_verifies_a_trace_and_refuses_a_forged_line(xflow, tmp_path):
    status, text, _ = xflow("check", TRACE)
    assert status == 0 and "no solution: verified" in text

    lines, forged = TRACE.read_text().splitlines(), tmp_path / "forged.jsonl"
    at = lines.index('["refute",9,5,6,4]')
    for line in (json.dumps(["refute", 9, 5, 5, 4]), "not JSON"):
        forged.write_text("\n".join([*lines[:at], line, *lines[at + 1 :]]))
        status, found, _ = xflow("check", forged, "--json")
        assert (status, found["status"], found["line"]) == (3, "rejected", at + 1)

    forged.write_text("\n".join(lines[:at]))
    status, found, _ = xflow("check", forged, "--json")
    assert (status, found["status"]) == (4, "unchecked")
    assert xflow("check", TRACE, "--set", "in.upper=8")[0] == 2
