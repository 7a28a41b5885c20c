"""Problems as plain data."""

from solver.model.network import Network
from solver.model.roster import Roster

__all__ = ["Network", "Problem", "Roster"]

Problem = Network | Roster
