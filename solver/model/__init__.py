"""Problems as plain data."""

from solver.model.network import Network
from solver.model.roster import Roster

Problem = Network | Roster
