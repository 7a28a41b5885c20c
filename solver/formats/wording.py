"""Pieces of the readers' and writers' messages."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from solver.errors import InputError


def listed(names: Collection[str], most: int = 8) -> str:
    """`'a', 'b' and 'c'`, cut short after `most` names."""
    return joined([repr(name[:60]) for name in islice(names, most)], len(names) - most)


def joined(parts: list[str], more: int = 0) -> str:
    *first, last = [*parts, f"{more:,} more"] if more > 0 else parts
    return f"{', '.join(first)} and {last}" if first else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of an InputError, keeping its class and what it carries."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise
