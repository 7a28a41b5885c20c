"""Checked access to a JSON object. Each message names the key, as in `arcs[3].upper`."""

import math
from collections.abc import Iterator
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, NoReturn

from solver.errors import InputError
from solver.formats.columns import role_of
from solver.formats.spelling import is_text
from solver.model.common import Range, checked_bound, checked_number
from solver.model.notes import Unkept
from solver.model.numbers import Limit, Number, exact, plain
from solver.text import counted

_KINDS = {list: "a list", dict: "an object", bool: "true or false", type(None): "null"}

Unknown = dict[str, list[str]]
"""For each key that was not understood, described for a note: the places that have it."""


class Fields:
    """One object of a file. A key whose value is null counts as missing."""

    __slots__ = ("data", "place", "unknown")

    def __init__(self, data: object, place: str, unknown: Unknown) -> None:
        if not isinstance(data, dict):
            raise InputError(f"{place or 'the file'} must be an object, not {_describe(data)}")
        self.data: dict[str, Any] = data
        self.place = place
        self.unknown = unknown

    def at(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def has(self, key: str) -> bool:
        return self.data.get(key) is not None

    def expect(self, keys: frozenset[str]) -> None:
        """Record every other key, so that a typo does not pass for a default."""
        if keys.issuperset(self.data):
            return
        for key in (key for key in self.data if key not in keys):
            self.unknown.setdefault(key, []).append(self.place)
            if len(self.unknown[key]) == 1:
                self.unknown[key][0] = (self.place or "the top level") + _hint(key, keys)

    def refuse(self, key: str, wanted: str) -> NoReturn:
        if key not in self.data:
            near = [k for k in self.data if get_close_matches(k.strip().lower(), [key], 1, 0.75)]
            hint = f" (is {near[0]!r} meant to be it?)" if near else ""
            raise InputError(f"{self.at(key)} is missing{hint}")
        raise InputError(f"{self.at(key)} must be {wanted}, not {_describe(self.data[key])}")

    def text(self, key: str, default: str | None = None) -> str:
        """A name. A number stands for its digits; only an optional text may be empty."""
        value = self.data.get(key)
        if value is None and default is not None:
            return default
        if type(value) is str and (value or default is not None):
            if is_text(value):
                return value
        elif type(value) in (int, Decimal):
            return plain(self.number(key))
        return self.refuse(key, "a name")

    def number(self, key: str) -> Number:
        """Finite, of either sign."""
        value = self._limit(key)
        if isinstance(value, float):
            self.refuse(key, "a finite number")
        return value

    def whole(self, key: str, default: int | None = None) -> int:
        if default is not None and not self.has(key):
            return default
        value = self.number(key)
        if not isinstance(value, int):
            self.refuse(key, "a whole number")
        return value

    def _limit(self, key: str) -> Limit:
        value = self.data.get(key)
        if type(value) in _KINDS:
            self.refuse(key, "a number")
        try:
            return exact(value)
        except InputError as error:
            raise InputError(f"{self.at(key)}: {error}") from None

    def range(self) -> Range:
        """The keys `lower` and `upper`, as bounds."""
        lower = self._limit("lower") if self.has("lower") else 0
        upper = self._limit("upper") if self.has("upper") else math.inf
        return (
            checked_number(lower, self.at("lower")),
            checked_bound(upper, self.at("upper"), unlimited=True),
        )

    def pair(self, key: str) -> Range:
        """Bounds written `[lower, upper]`."""
        value = self.data[key] if self.has(key) else [0, None]
        if not isinstance(value, list | tuple) or len(value) != 2:
            self.refuse(key, "a pair, [lower, upper]")
        return Fields({"lower": value[0], "upper": value[1]}, self.at(key), self.unknown).range()

    def child(self, key: str) -> "Fields":
        return Fields(self.data[key] if self.has(key) else {}, self.at(key), self.unknown)

    def items(self, key: str, *, required: bool = False) -> list[Any]:
        value = self.data.get(key)
        if value is None and not required:
            return []
        if not isinstance(value, list):
            self.refuse(key, "a list")
        return value

    def children(self, key: str, *, required: bool = False) -> Iterator["Fields"]:
        place = self.at(key)
        for index, item in enumerate(self.items(key, required=required)):
            yield Fields(item, f"{place}[{index}]", self.unknown)

    def texts(self, key: str, *, required: bool = False) -> tuple[str, ...]:
        items = {f"{key}[{i}]": item for i, item in enumerate(self.items(key, required=required))}
        return tuple(map(Fields(items, self.place, self.unknown).text, items))

    def names(self) -> tuple[str, ...]:
        return Fields({"keys": list(self.data)}, self.place, self.unknown).texts("keys")

    def notes(self) -> tuple[str, ...]:
        """What `expect` recorded, here and in every child."""
        return tuple(
            Unkept(
                f"The unknown key {key[:60]!r} was ignored in {places[0]}"
                + (f" and {counted(len(places) - 1, 'other place')}." if places[1:] else ".")
            )
            for key, places in self.unknown.items()
        )


def _hint(key: str, keys: frozenset[str]) -> str:
    close = get_close_matches(role_of(key) or key.strip().lower(), sorted(keys), 1, 0.7)
    return f" (did you mean {close[0]!r}?)" if close else ""


def _describe(value: object) -> str:
    return _KINDS.get(type(value)) or (repr(value) if type(value) is str else str(value))[:40]
