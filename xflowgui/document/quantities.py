"""A range and a unit cost as a person types them: "up to 400 at 2.5". No Qt."""

import math
import re

from solver.errors import InputError
from solver.model.common import Range, checked_bound, checked_cost, checked_number
from solver.model.numbers import Number, plain
from solver.model.variables import SiteKind
from solver.network.model import Quantity
from solver.state import State

NAMES: dict[SiteKind, str] = {"supply": "supply", "demand": "demand", "through": "throughput"}
_COST = re.compile(r"(?:\bat\b(?!\s+(?:least|most))|@)", re.IGNORECASE)
_MOST = re.compile(r"(?:up\s+to|at\s+most|<=?|≤)(.+)")
_LEAST = re.compile(r"(?:at\s+least|>=?|≥)(.+)")
_EXACTLY = re.compile(r"(?:exactly|=)(.+)")
_RANGE = re.compile(r"(.+?)(?:\bto\b|–|\.\.|(?<=\d)\s*-(?=\s*\d))(.+)")


def split_cost(text: str) -> tuple[str, Number | None]:
    """What comes before "at 2.5", and that cost if there is one."""
    amount, *cost = _COST.split(text, maxsplit=1)
    return amount.strip(), checked_cost(cost[0].strip(), "The unit cost") if cost else None


def parse_quantity(text: str, kind: SiteKind, what: str = "") -> Quantity | None:
    """None for an empty text. A bare number is exact, except that a throughput's is its most."""
    if not text.strip():
        return None
    amount, cost = split_cost(text.lower())
    what, lower, upper = what or f"The {NAMES[kind]}", "0", "inf"
    if match := _MOST.fullmatch(amount):
        upper = match[1]
    elif match := _LEAST.fullmatch(amount):
        lower = match[1]
    elif match := _EXACTLY.fullmatch(amount):
        lower = upper = match[1]
    elif match := _RANGE.fullmatch(amount):
        lower, upper = match[1], match[2]
    elif amount not in ("", "any"):
        lower, upper = "0" if kind == "through" else amount, amount
    return Quantity(*_checked(lower, upper, what), cost or 0)


def _checked(lower: str, upper: str, what: str) -> Range:
    least = checked_number(lower.strip(), what)
    most = checked_bound(upper.strip(), what, unlimited=True)
    if least > most:
        raise InputError(f"The least, {plain(least)}, is above the most, {plain(most)}.")
    return least, most


def parse_range(text: str) -> Range | None:
    """Of a text such as "2 to 4" or "2-4"; None for any other."""
    match = None if _MOST.fullmatch(text.lower()) else _RANGE.fullmatch(text.lower())
    return _checked(match[1], match[2], "The bound") if match else None


def quantity_text(quantity: Quantity, kind: SiteKind) -> str:
    """What `parse_quantity` reads back."""
    lower, upper, cost = quantity
    if upper == math.inf:
        amount = f"at least {plain(lower)}" if lower else "any"
    elif lower == upper:
        amount = "exactly " * (kind == "through") + plain(lower)
    else:
        amount = f"{plain(lower)} to {plain(upper)}" if lower else f"up to {plain(upper)}"
    return f"{amount} at {plain(cost)}" if cost else amount


def stated_quantity(state: State, variable: str) -> Quantity:
    """As it is in force now."""
    return Quantity(*state.stated(variable), state.unit_cost(variable))
