"""From a path to bytes, and from bytes to text, however the file was saved."""

import codecs
import gzip
import io
import locale
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from solver.errors import InputError
from solver.formats.atomic import StrPath
from solver.formats.limits import MAX_BYTES, check_bytes
from solver.model.notes import Guess

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""")
_LATIN_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250")
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
_ACCENTED_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*[^\x00-\x7f][A-Za-z\x80-\uffff]*")
_SIGNS = re.compile("[\xa0€°–—‘’“”„…×§]|(?<!\\w)£(?![^\\W\\d])|(?<=m)[²³]")
_SAMPLE_BYTES = 65_536
_HEAD = 4096
_GZIP = b"\x1f\x8b"


def read_bytes(path: StrPath) -> bytes:
    """The file's content, unpacked if it is gzip."""
    try:
        with open(path, "rb") as file:
            if file.seekable():
                check_bytes(file.seek(0, io.SEEK_END))
                file.seek(0)
            data = file.read(MAX_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    check_bytes(len(data))
    return _unpacked(data) if data.startswith(_GZIP) else data


def first_line(path: StrPath, is_wanted: Callable[[str], bool]) -> str:
    """The first line that is not blank, however the file is packed and encoded.

    It is empty if the file cannot be read, or if its first few thousand characters are not wanted.
    A byte that is not UTF-8 is kept as a surrogate.
    """
    with suppress(OSError, EOFError, ValueError, zlib.error), open(path, "rb") as raw:
        file: Any = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(_GZIP) else raw
        head = file.read(_HEAD)
        file.seek(0)
        encoding = _marked_encoding(head) or _wide_encoding(head) or "utf-8"
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        with io.TextIOWrapper(file, encoding, errors) as text:
            line, end, _ = text.read(_HEAD).lstrip("\ufeff").lstrip().partition("\n")
            if is_wanted(line):
                return line if end else line + text.readline(MAX_BYTES)
    return ""


def is_bytewise(head: bytes) -> bool:
    """Whether a file that starts so is neither packed nor in UTF-16 or UTF-32."""
    encoding = _marked_encoding(head) or _wide_encoding(head)
    return not head.startswith(_GZIP) and encoding in (None, "utf-8")


def _unpacked(data: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(data)) as file:
            size = 0
            while block := file.read(2**20):
                size += len(block)
                check_bytes(size)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or truncated") from None


def decode(data: bytes) -> tuple[str, list[str]]:
    """Text with `\\n` for line ends, and a note if the encoding had to be guessed."""
    encoding = _marked_encoding(data) or _wide_encoding(data)
    if encoding is None and b"\0" in data.rstrip(b"\0"):
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(f"line {line} has a zero byte: the file is damaged, or is not text")
    notes: list[str] = []
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None and (declared := _DECLARATION.match(data)):
            text = _as_declared(data, declared[1].decode())
        elif encoding is not None or _is_mostly_utf8(data):
            raise InputError(_damage(error)) from None
        else:
            text, notes = _guess(data)
    text = with_plain_line_ends(text.lstrip("\ufeff").rstrip("\0\x1a"))
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without its mark: the digits and separators put a zero in every other byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 4 > 8 * low.count(0):
            return name
    return None


def _as_declared(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"the text is not in the encoding that it declares, {encoding}") from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Then it is damaged UTF-8, and a code page would garble what is sound."""
    valid = len(data.decode(errors="ignore").encode())
    return valid - len(data.decode("ascii", "ignore")) >= 2 * (len(data) - valid)


def _damage(error: UnicodeDecodeError) -> str:
    line = error.object[: error.start].count(b"\n") + 1
    if error.end == len(error.object):
        return f"line {line}: the file is truncated in the middle of a character"
    return f"line {line}: the text is not all {error.encoding.upper()}; save it again as UTF-8"


def _guess(data: bytes) -> tuple[str, list[str]]:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    # A few names often fit several code pages. The file most likely has this computer's.
    own = codecs.lookup(locale.getencoding()).name
    latin = sorted(_LATIN_PAGES, key=own.__ne__)
    page = next((p for p in latin if _is_plausible(sample.decode(p, "replace"))), None)
    page = page or _detected(sample[: sample.rfind(b"\n") + 1] or sample, own) or _LATIN_PAGES[0]
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        raise InputError("the text's encoding cannot be told; save the file as UTF-8") from None
    word = _ACCENTED_WORD.findall(sample.decode(page, "replace"))[0]
    return text, [
        Guess(
            f"The file is not UTF-8 and was read as {page}, which gives {word[:40]!r}."
            " If that is wrong, save it as UTF-8."
        )
    ]


def _is_plausible(text: str) -> bool:
    """Detectors need long prose; with a few names, the shape of each word says more."""
    return all(
        word.isalpha()
        and (word[1:].islower() or word.isupper() or len(word) == 1 or word[1:2].islower())
        and not re.search(r"[^\x00-\x7f]{4}|[^\x00-\u017f]|[a-z][À-ÞŒŠŸŽ]", word)
        for word in _ACCENTED_WORD.findall(_SIGNS.sub(" ", text))
    )


def _detected(sample: bytes, own: str) -> str | None:
    from charset_normalizer import from_bytes

    fitting = [match.encoding for match in from_bytes(sample, cp_isolation=_OTHER_PAGES)]
    return own if own in fitting else next(iter(fitting), None)
