"""What people call the columns of an arc list, and the attributes of a graph's links."""

import re
from collections.abc import Iterable
from typing import Literal

Role = Literal["from", "to", "lower", "upper", "id", "name"]

_NAMES: dict[Role, str] = {
    "from": "from tail source src origin start fromnode sourcenode startnode fromid sourceid node1",
    "to": "to head target dst dest destination end sink tonode targetnode endnode toid targetid"
    " node2",
    "lower": "lower min minimum lowerbound lb low minflow minimumflow mincapacity lowerlimit"
    " atleast",
    "upper": "upper max maximum upperbound ub capacity cap maxflow maximumflow maxcapacity"
    " upperlimit atmost",
    "id": "id arcid edgeid linkid",
    "name": "name arc edge link",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_DECORATION = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]")


def simplified(name: str) -> str:
    """`"Max. flow (m³/h)"` gives `"maxflow"`."""
    return _DECORATION.sub("", name).casefold()


def role_of(name: str) -> Role | None:
    return _ROLES.get(simplified(name))


def with_role(names: Iterable[str], role: Role) -> list[str]:
    """The names that have `role`, the most usual first."""
    usual = _NAMES[role].split()
    found = [name for name in names if role_of(name) == role]
    return sorted(found, key=lambda name: usual.index(simplified(name)))
