"""Finds nodes and arcs by name, whatever the letter case and the accents."""

import heapq
import re
import unicodedata
from functools import cached_property

from solver.model.network import Arc, Network
from solver.model.network_edits import has_default_id, supply_kind


def folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural(text: str) -> list[str | tuple[int, str]]:
    """A sort key that puts "pump 2" before "pump 10"."""
    parts = re.split(r"([0-9]+)", folded(text))
    return [(len(part), part) if place % 2 else part for place, part in enumerate(parts)]


def own_name(arc: Arc) -> str:
    """Empty for an arc that is only known by its ends."""
    return "" if has_default_id(arc) else supply_kind(arc) or arc.id


class Lookup:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.names = {node.id: node.name for node in network.nodes}

    def nodes(self, query: str, most: int) -> list[str]:
        """Ids, the closest match first."""
        wanted = folded(query.strip())
        found = (
            (not name.startswith(wanted), len(name), name, node)
            for node, name in self._node_texts.items()
            if wanted in name or wanted == node
        )
        return [match[-1] for match in heapq.nsmallest(most, found)]

    def arcs(self, query: str) -> list[int]:
        """Places in `network.arcs`. Each word must occur; "a -> b" looks at each end apart."""
        rows = list(range(len(self.network.arcs)))
        tail, arrow, head = folded(query).replace("->", "→").partition("→")
        if arrow:
            tail, head, arcs, texts = (
                tail.strip(),
                head.strip(),
                self.network.arcs,
                self._node_texts,
            )
            return [i for i in rows if tail in texts[arcs[i].tail] and head in texts[arcs[i].head]]
        for word in tail.split():
            lines = self._arc_texts
            rows = [i for i in rows if word in lines[i]]
        return rows

    @cached_property
    def _node_texts(self) -> dict[str, str]:
        return {node: folded(name) for node, name in self.names.items()}

    @cached_property
    def _arc_texts(self) -> list[str]:
        texts = self._node_texts
        return [f"{folded(own_name(a))} {texts[a.tail]} {texts[a.head]}" for a in self.network.arcs]
