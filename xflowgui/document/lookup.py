"""Finds nodes and arcs by name, whatever the letter case and the accents."""

import heapq
import re
import unicodedata
from collections.abc import Iterable

from solver.network.edits import has_default_id
from solver.network.model import Arc, Network
from solver.network.parts import back_id
from solver.pacing import cached_property

_PLAIN = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe"})
"""Letters that Unicode does not take apart."""


def folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural(text: str) -> list[str | tuple[int, str]]:
    """A sort key that puts "pump 2" before "pump 10"."""
    parts = re.split(r"([0-9]+)", folded(text))
    return [(len(part), part) if place % 2 else part for place, part in enumerate(parts)]


def own_name(arc: Arc) -> str:
    """Empty for an arc that is only known by its ends."""
    is_usual_back = arc.back_of is not None and arc.id == back_id(arc.back_of)
    return "" if is_usual_back or has_default_id(arc) else arc.id


class Lookup:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.names = network.node_names

    def nodes(self, query: str, most: int) -> list[str]:
        """Ids, the closest match first."""
        wanted = folded(query.strip())
        found = (
            (not name.startswith(wanted), len(name), name, node)
            for node, name in self._node_texts.items()
            if wanted in name or wanted == node
        )
        return [match[-1] for match in heapq.nsmallest(most, found)]

    def arcs(self, query: str, among: Iterable[Arc]) -> list[Arc]:
        """Each word must occur in an arc's name or ends; "a -> b" looks at each end apart."""
        found, texts = list(among), self._node_texts
        tail, arrow, head = map(str.strip, folded(query).replace("->", "→").partition("→"))
        if arrow:
            return [arc for arc in found if tail in texts[arc.tail] and head in texts[arc.head]]
        for word in tail.split():
            nodes, own = {node for node, text in texts.items() if word in text}, self._arc_texts
            found = [a for a in found if a.tail in nodes or a.head in nodes or word in own[a.id]]
        return found

    @cached_property
    def _node_texts(self) -> dict[str, str]:
        return {node: folded(name) for node, name in self.names.items()}

    @cached_property
    def _arc_texts(self) -> dict[str, str]:
        return {arc.id: folded(own_name(arc)) for arc in self.network.arcs}
