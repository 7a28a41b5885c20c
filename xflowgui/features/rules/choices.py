"""The variables that a rule may name, by the names that the window gives them. No Qt."""

from collections import Counter
from itertools import islice

from solver.errors import InputError
from solver.pacing import paced
from solver.state import State
from solver.text import headed
from xflowgui.document.lookup import folded


class Choices:
    def __init__(self, state: State) -> None:
        """Safe in a worker."""
        variables = (each for each in paced(state.variables) if each != state.cost_id)
        names = {variable: headed(state.name(variable)) for variable in variables}
        uses = Counter(paced(names.values()))
        self.names = {
            variable: name if uses[name] == 1 else f"{name} ({variable})"
            for variable, name in paced(names.items())
        }
        """No two are the same, since a name is all that the form keeps of a choice."""
        self._keys = {variable: _key(name) for variable, name in paced(self.names.items())}

    def fitting(self, text: str, most: int) -> list[str]:
        """Variables whose names hold the text, whatever the spaces, letter case and accents.

        As in Find, "a -> b" looks at each end apart.
        """
        tail, arrow, head = _key(text).partition("→")
        found = (
            variable
            for variable, key in self._keys.items()
            if tail in key and (not arrow or _has_ends(key, tail, head))
        )
        return list(islice(found, most))

    def called(self, text: str) -> str:
        """The one variable with that name, or else with that part of a name."""
        typed = _key(text)
        found = [variable for variable, key in self._keys.items() if typed == key]
        found = [variable for variable in found if self.names[variable] == text] or found
        if len(found := found or self.fitting(text, 2)) != 1:
            how_many = "More than one arc" if found else "No arc"
            raise InputError(f"{how_many} is called “{text}”. Choose one from the list.")
        return found[0]


def _key(name: str) -> str:
    return folded(name).replace("->", "→").replace(" ", "")


def _has_ends(key: str, tail: str, head: str) -> bool:
    before, arrow, after = key.rpartition("→")
    return bool(arrow) and tail in before and head in after
