"""Pieces of the readers' and writers' messages."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from solver.errors import InputError

_LONG_WORD = re.compile(r"\S{200,}")


def listed(names: Collection[str], most: int = 8, word: str = "and") -> str:
    """`'a', 'b' and 'c'`, cut short after `most` names."""
    return joined([repr(name[:60]) for name in islice(names, most)], len(names) - most, word)


def joined(parts: list[str], more: int = 0, word: str = "and") -> str:
    *first, last = [*parts, f"{more:,} more"] if more > 0 else parts or ["none"]
    return f"{', '.join(first)} {word} {last}" if first else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of an InputError, keeping its class and what it carries."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {_LONG_WORD.sub(_shortened, str(error))}",)
        raise


def _shortened(word: re.Match[str]) -> str:
    return f"{word[0][:60]}…{word[0][-20:]}"


@contextmanager
def foreign_errors(what: str) -> Iterator[None]:
    """Around another library's parser, which may raise anything on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:200] or type(error).__name__
        raise InputError(f"{what}: {cause}") from None
