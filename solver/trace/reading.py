"""Reads a trace file, a line at a time, for a replay or for the checker."""

import io
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from solver import collector
from solver.check.search.checker import Report, check_events
from solver.errors import InputError, Poll, located, never
from solver.formats import exact_json, is_trace, native, trace_header
from solver.formats.atomic import StrPath
from solver.formats.decoding import decode, is_bytewise, read_bytes
from solver.formats.fields import Fields
from solver.problems import Problem
from solver.trace.builder import Builder
from solver.trace.trace import Trace

POLL_EVERY = 2048
"""Lines."""

_NOT_JSON = object()
_parse = json.JSONDecoder().decode


class Header(NamedTuple):
    problem: Problem
    edited: Problem | None
    fields: Fields
    notes: Sequence[str]


def read_trace(
    path: StrPath, *, poll: Poll = never, progress: Callable[[float], None] | None = None
) -> Trace:
    """`progress` hears what share of the file is read. A damaged file raises InputError."""
    with _opened(path, poll, progress) as (lines, report):
        return read_lines(lines, report)


def check_trace(
    path: StrPath, *, poll: Poll = never, progress: Callable[[float], None] | None = None
) -> Report:
    """Verify every line. Only a file that is no trace at all raises InputError."""
    with _opened(path, poll, progress) as (lines, report):
        header, events = _parsed(lines, report)
        return check_events(header.problem, events, header.edited)


@contextmanager
def _opened(
    path: StrPath, poll: Poll, progress: Callable[[float], None] | None
) -> Iterator[tuple[Iterable[str], Poll]]:
    """The lines, and a poll that also tells the progress."""
    with located(os.fspath(path)):
        if not _can_be_streamed(path):
            text = decode(read_bytes(path))[0]
            trace_header.refuse_misshapen(text)
            yield io.StringIO(text), poll
            return
        try:
            with open(path, "rb") as file:
                size = os.path.getsize(path)

                def report() -> None:
                    poll()
                    if progress:
                        progress(min(1.0, file.tell() / size))

                yield io.TextIOWrapper(file, "utf-8-sig", "surrogateescape"), report
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}") from None


def _can_be_streamed(path: StrPath) -> bool:
    """Not if it is packed, in a wide encoding, a pipe, or no trace at all."""
    if not is_trace(path):
        return False
    with suppress(OSError), open(path, "rb") as file:
        return is_bytewise(file.read(4096))
    return False


def read_lines(lines: Iterable[str], poll: Poll) -> Trace:
    (problem, edited, fields, notes), events = _parsed(lines, poll)
    trace = Trace(problem, fields.text("model", "flow"), edited)
    trace.search = fields.text("search", "") or None
    trace.seed = fields.whole("seed") if fields.has("seed") else 0
    trace.notes += notes
    _build(builder := Builder(trace), events)
    if trace.status is None:
        trace.notes.append(
            f"The trace is cut off. It opens up to its last whole event, step {trace.steps:,}."
        )
    poll()
    collector.let_go(fields, builder)
    return trace


def _parsed(lines: Iterable[str], poll: Poll) -> tuple[Header, Iterator[tuple[int, Any]]]:
    numbered = ((number, line) for number, line in enumerate(lines, 1) if not line.isspace())
    return _header(next(numbered, (1, ""))[1]), _events(numbered, poll)


def _header(line: str) -> Header:
    if not re.match(r"\s*\{\s*\S", line):
        raise InputError("this is not a trace: its first line is not a trace's header")
    is_plain = line.isascii() and line.endswith("}\n") and "\0" not in line  # so spare two copies
    text, notes = (line, []) if is_plain else decode(line.encode(errors="surrogateescape"))
    data = exact_json.loads(text)
    fields = Fields(data, "", {})
    if native.read_kind(fields) != "trace":
        fields.refuse("kind", '"trace"')
    if not fields.has("problem"):
        raise InputError("the trace's first line holds no problem")
    edited = native.from_data(data["edited"]) if fields.has("edited") else None
    return Header(native.from_data(data["problem"]), edited, fields, notes)


def _events(lines: Iterator[tuple[int, str]], poll: Poll) -> Iterator[tuple[int, Any]]:
    """Each with its line. One that is not JSON is `_NOT_JSON`, or left out if it is the last."""
    for count, (number, line) in enumerate(lines):
        if not count % POLL_EVERY:
            poll()
        try:
            event = _parse(line)
        except (ValueError, RecursionError):
            if next(lines, None) is None:
                return
            event = _NOT_JSON
        yield number, event


def _build(builder: Builder, events: Iterable[tuple[int, Any]]) -> None:
    handlers = builder.handlers
    for number, event in events:
        if event is _NOT_JSON:
            raise InputError(f"line {number}: the trace is damaged: this is not JSON")
        try:
            handlers[event[0]](*event[1:])
        except InputError as error:
            raise InputError(f"line {number}: the trace is damaged: {error}") from None
        except (TypeError, ValueError, LookupError, OverflowError, StopIteration):
            cause = "this is not an event that fits here" if handlers else "it goes on past its end"
            raise InputError(f"line {number}: the trace is damaged: {cause}") from None
