"""The two ways in which a call ends early. A conflict is neither: it is a normal state."""

from collections.abc import Callable


class InputError(ValueError):
    """A file, name or number that cannot be used. The message says where and why."""


class Interrupted(Exception):
    """Raised by a `Poll` to end long work, on a time limit or a cancel."""


Poll = Callable[[], None]
"""Called often during long work; it raises `Interrupted` to stop that work."""


def never() -> None:
    """The `Poll` of work that runs to its end."""
