"""The notes on reading a file that are more than information. Each is still a `str`."""

from typing import Self


class Guess(str):
    """The file could mean something else, so the user should confirm this reading."""


class Unkept(str):
    """XFlow's own file holds something that saving it again would leave out."""


class Caveat(str):
    """The answer ignores something that changes the problem, so this belongs beside it."""

    subject: str
    """What is ignored, in a word or two."""

    def __new__(cls, text: str, subject: str = "") -> Self:
        caveat = super().__new__(cls, text)
        caveat.subject = subject
        return caveat
