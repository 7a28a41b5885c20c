"""JSON in which decimals and large integers stay exact, and `math.inf` is written as null."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal, InvalidOperation
from functools import partial
from itertools import chain, islice
from typing import Any

from solver.errors import InputError
from solver.formats.limits import check_nesting
from solver.model.common import require_unique
from solver.model.numbers import MAX_DIGITS, plain
from solver.pacing import give_way

_WIDTH = 80
_PART, _RUN = 1000, 20
_LONG = 1_000_000
_standard = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def loads(text: str) -> Any:
    """Numbers come back as int or Decimal, never as float. Bad text raises InputError."""
    check_nesting(text)
    try:
        return (_DECODER if len(text) < _LONG else _POLITE_DECODER).decode(text)
    except json.JSONDecodeError as error:
        raise InputError(_syntax_message(error)) from None
    except InputError:
        raise
    except (ValueError, InvalidOperation):
        raise InputError(f"a number may have at most {MAX_DIGITS:,} digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        require_unique((key for key, _ in pairs), "key")
    return members


_decoder = partial(
    json.JSONDecoder, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object
)
_DECODER, _POLITE_DECODER = _decoder(), _decoder(parse_int=lambda digits: int(digits))
"""The second lets other threads run within one long object, since it calls Python."""


def _syntax_message(error: json.JSONDecodeError) -> str:
    if error.msg.startswith("Illegal trailing comma"):  # Python 3.13 points at the comma itself
        bracket = len(error.doc) - len(error.doc[error.pos + 1 :].lstrip())
        error = json.JSONDecodeError(error.msg, error.doc, bracket)
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    if not rest or cause.startswith("unterminated"):
        return f"line {error.lineno}: the JSON stops in the middle; the file is truncated"
    if rest.startswith(("//", "/*", "#")):
        cause = "it cannot have comments"
    elif before.endswith(",") and rest.startswith(("]", "}")):
        cause = f"remove the comma before {rest[0]}"
    elif rest[0] in "'“”‘’":
        cause = 'text needs straight double quotes (")'
    return f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}"


def dumps(data: object, indent: int | None = None) -> str:
    """One line, or with `indent` a layout for people: one record of a list on each line."""
    return "".join(pieces(data, indent))


def pieces(data: object, indent: int | None = None) -> Iterator[str]:
    """Of that text. Each copy of a huge text, and each long call, would stop every other thread."""
    small = _in_parts(data) if indent is None else _block(data, " " * indent, "")
    while some := list(islice(small, _PART)):
        give_way()
        yield "".join(some)


def _in_parts(data: object) -> Iterator[str]:
    """As `_line`."""
    if isinstance(data, dict):
        members = (chain([_key(key)], _in_parts(item)) for key, item in data.items())
        yield from _between("{", members, ", ", "}")
    elif isinstance(data, list) and len(data) > _PART:
        runs = (data[start : start + _RUN] for start in range(0, len(data), _RUN))
        yield from _between("[", ([_line(run)[1:-1]] for run in runs), ", ", "]")
    elif isinstance(data, list) and any(map(_is_nested, data)):
        yield from _between("[", map(_item, data), ", ", "]")
    else:
        yield _line(data)


def _item(data: object) -> Iterable[str]:
    return _in_parts(data) if _is_nested(data) else [_line(data)]


def _between(start: str, items: Iterable[Iterable[str]], joint: str, end: str) -> Iterator[str]:
    yield start
    for place, item in enumerate(items):
        if place:
            yield joint
        yield from item
    yield end


def _key(key: object) -> str:
    return f"{_standard(str(key))}: "


def _line(data: object) -> str:
    if isinstance(data, Decimal):
        return plain(data)
    if isinstance(data, float) and not math.isfinite(data):
        return "null"
    try:
        return _standard(data)
    except (TypeError, ValueError):
        # Somewhere inside is a number that the fast, standard encoder cannot write.
        if isinstance(data, Mapping):
            members = (f"{_standard(str(key))}: {_line(item)}" for key, item in data.items())
            return "{" + ", ".join(members) + "}"
        if isinstance(data, list | tuple):
            return "[" + ", ".join(map(_line, data)) + "]"
        raise


def _block(data: object, step: str, margin: str) -> Iterator[str]:
    inner = margin + step
    lines: Iterable[Iterable[str]]
    if isinstance(data, Mapping) and data:
        ends, lines = "{}", (chain([_key(k)], _member(v, step, inner)) for k, v in data.items())
    elif isinstance(data, list | tuple) and data:
        ends, lines = "[]", (_record(item, step, inner) for item in data)
    else:
        return iter([_line(data)])
    return _between(f"{ends[0]}\n{inner}", lines, f",\n{inner}", f"\n{margin}{ends[1]}")


def _member(data: object, step: str, margin: str) -> Iterable[str]:
    enough = islice(_in_parts(data), _WIDTH + 1)  # no piece is empty
    if not _is_records(data) and len(line := "".join(enough)) <= _WIDTH:
        return [line]
    return _block(data, step, margin)


def _record(data: object, step: str, margin: str) -> Iterable[str]:
    if isinstance(data, dict) and any(map(_is_records, data.values())):
        return _block(data, step, margin)
    return _item(data)


def _is_nested(data: object) -> bool:
    return isinstance(data, dict) and dict in map(type, data.values())


def _is_records(data: object) -> bool:
    return type(data) is list and bool(data) and isinstance(data[0], dict)
