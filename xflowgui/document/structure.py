"""Puts a structurally edited network in the document, in the background if it is heavy."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, cast

from solver.errors import Poll, never
from solver.problems import Network, Problem
from xflowgui.document.commands import Contents
from xflowgui.document.document import Document
from xflowgui.document.preparing import prepare_variant


class Edited(NamedTuple):
    network: Network
    """The very network that the edit was given, if nothing changes."""
    said: str = ""
    then: Callable[[], object] = never
    """On the window's thread, once the step is made."""
    lay_out: bool = False


Edit = Callable[[Network], Edited]
"""It may run on a worker, so it reads nothing but the network that it is given."""


def restructure(
    document: Document,
    edit: Edit,
    text: str,
    say: Callable[[str], object],
    *,
    slow: bool = False,
) -> None:
    """One undo step, from what the earlier edits leave."""

    def work(
        snapshot: Callable[[], Problem], poll: Poll
    ) -> tuple[Contents | None, Callable[[], object]]:
        network, said, then, lay_out = edit(before := cast(Network, snapshot()))
        if network is before:
            return None, then
        contents = prepare_variant(network, None if lay_out else {}, poll)
        return contents, lambda: (say(said), then())

    def start() -> None:
        document.rebuild(text, partial(work, document.snapper()), slow=slow)

    document.in_turn(start, needs_session=False)
