"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import InputError

StrPath = str | os.PathLike[str]


@contextmanager
def atomic_write(path: StrPath) -> Iterator[Path]:
    """Yield a path to write to, which replaces `path` if the block ends without an error.

    It has the same name as `path` and does not exist yet. An OSError becomes an InputError.
    """
    try:
        target = Path(os.path.realpath(path))  # a link stays a link
        _check_replaceable(target)
        with tempfile.TemporaryDirectory(prefix=".xflow-", dir=target.parent) as folder:
            draft = Path(folder, Path(path).name)
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def _check_replaceable(target: Path) -> None:
    """A rename would succeed on a device or a read-only file, where a plain write would not."""
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist")
    if target.exists() and not target.is_file():
        raise OSError(errno.EINVAL, "it is a folder or a device, not a file")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "the file is read-only")


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 atomically, with the line ends as given."""
    with atomic_write(path) as draft:
        draft.write_bytes(text.encode(errors="replace"))
