"""How much input is accepted. Each limit is checked before the memory is spent."""

import re
from itertools import accumulate

from solver.errors import InputError

MAX_BYTES = 256 * 2**20
"""For a file, and for a compressed file or workbook once unpacked."""
MAX_ARCS = 1_000_000
MAX_NODES = 2_000_000
MAX_COLUMNS = 1_000
MAX_NESTING = 100

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_PIECE = re.compile(r".{1,200000}\\*.?", re.DOTALL)
"""None ends in the middle of an escape. One call for a huge text would stop every other thread."""


def check_count(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"there are more than {limit:,} {things}, the most that XFlow reads")


def check_bytes(count: int) -> None:
    check_count(-(-count // 2**20), MAX_BYTES // 2**20, "MiB of data")


def check_nesting(text: str) -> None:
    """For JSON and GML, whose parsers recurse at each bracket outside a string."""
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    marks = b"".join(_marks(piece[0]) for piece in _PIECE.finditer(text))
    brackets = re.sub(rb'"[^"]*"?', b"", marks)
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)
    check_count(max(depths, default=0), MAX_NESTING, "levels of nesting")


def _marks(text: str) -> bytes:
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    return data.translate(None, _ALL_BUT_STRUCTURE).replace(b'""', b"")
