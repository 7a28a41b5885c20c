"""Writing a file so that a failure leaves the old one whole, and nothing beside it.

The draft is made in the target's folder, so it gets the permissions of any new file there. Where
the system allows, it has no name until it is complete, so a kill leaves no trace of it.
"""

import errno
import io
import os
import shutil
import stat
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from solver.errors import InputError

StrPath = str | os.PathLike[str]

ABANDONED_SECONDS = 3600
"""No save takes this long, so an older draft was left by a kill."""
_DRAFT = ".xflow-{}.draft"
_OPEN_FILES = "/proc/self/fd"


def write_text(path: StrPath, text: str | Iterable[str]) -> None:
    """Write UTF-8 atomically, with the line ends as given. A huge text may come in pieces."""
    content = io.BytesIO()
    for piece in [text] if isinstance(text, str) else text:
        content.write(piece.encode(errors="replace"))
    write_bytes(path, content.getvalue())


def write_bytes(path: StrPath, content: bytes) -> None:
    with _writing(path) as target:
        _replace(target, io.BytesIO(content))


@contextmanager
def atomic_write(path: StrPath) -> Iterator[Path]:
    """Yield a path to write to, which replaces `path` if the block ends without an error.

    It has the same name as `path` and does not exist yet. An OSError becomes an InputError.
    """
    with _writing(path) as target, tempfile.TemporaryDirectory(prefix="xflow-") as folder:
        yield (scratch := Path(folder, Path(path).name))
        with scratch.open("rb") as content:
            _replace(target, content)


@contextmanager
def _writing(path: StrPath) -> Iterator[Path]:
    try:
        target = Path(os.path.realpath(path))  # a link stays a link
        _check_replaceable(target)
        yield target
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


def _replace(target: Path, content: BinaryIO) -> None:
    _remove_abandoned(target.parent)
    draft = target.with_name(_DRAFT.format(os.urandom(8).hex()))
    try:
        has_group = _write_draft(draft, target, content)
        if has_group:
            draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
    if not has_group:
        _copy_over(draft, target)
    _sync_folder(target.parent)


def _write_draft(draft: Path, target: Path, content: BinaryIO) -> bool:
    """False if the draft cannot be given the target's group."""
    unnamed = _unnamed_file(target.parent)
    with unnamed or draft.open("xb") as file:
        has_group = not target.exists() or _share_like(target, file.fileno())
        shutil.copyfileobj(content, file)
        file.flush()
        os.fsync(file.fileno())
        if unnamed:
            with _opened_folder(_OPEN_FILES) as files:
                os.link(str(file.fileno()), draft, src_dir_fd=files)
    return has_group


def _unnamed_file(folder: Path) -> BinaryIO | None:
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OPEN_FILES):
        with suppress(OSError):  # not every file system can
            return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _share_like(target: Path, draft: int) -> bool:
    """Give the draft the target's owner, group and permissions; False if not the group."""
    if os.name != "posix":
        return True
    old = target.stat()
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
        with suppress(OSError):  # only root may give a file away
            os.fchown(draft, owner, group)
    has_group = os.fstat(draft).st_gid == old.st_gid
    with suppress(OSError):  # some shares have no permissions to set
        os.fchmod(draft, stat.S_IMODE(old.st_mode) if has_group else 0o600)
    if has_group and hasattr(os, "listxattr"):  # Linux keeps access lists in these
        with suppress(OSError):
            for name in os.listxattr(target):
                with suppress(OSError):
                    os.setxattr(draft, name, os.getxattr(target, name))
    return has_group


def _copy_over(draft: Path, target: Path) -> None:
    """A rename would shut the file's group out. The draft stays until the copy is whole."""
    try:
        with draft.open("rb") as content, target.open("rb+") as file:
            shutil.copyfileobj(content, file)
            file.truncate()
            os.fsync(file.fileno())
    except OSError as error:
        kept = draft.replace(target.with_name(f"{target.name}{draft.stem}"))
        raise OSError(error.errno, f"{error.strerror}; the new content is in {kept}") from None
    draft.unlink()


def _sync_folder(folder: Path) -> None:
    """So that the new name survives a power cut. Windows cannot open a folder."""
    with suppress(OSError), _opened_folder(folder) as descriptor:
        os.fsync(descriptor)


@contextmanager
def _opened_folder(folder: StrPath) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 16)):
            if time.time() - draft.stat().st_mtime > ABANDONED_SECONDS:
                draft.unlink()
