"""A problem as engine variables and constraints, and the way back to the user's words."""

from solver.encoding.assignment import AssignmentEncoding
from solver.encoding.base import Encoding
from solver.encoding.network import NetworkEncoding
from solver.encoding.roster import OccurrenceEncoding, RosterEncoding
from solver.errors import InputError
from solver.model import Problem, Roster
from solver.model.assignment import is_assignment

MODELS = {"flow": RosterEncoding, "occurrence": OccurrenceEncoding}


def encode(problem: Problem, model: str = "flow") -> Encoding:
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}: choose {' or '.join(MODELS)}")
    if isinstance(problem, Roster):
        return MODELS[model](problem)
    if model != "flow":
        raise InputError(f"the {model} model is for rosters, and this is a network")
    return AssignmentEncoding(problem) if is_assignment(problem) else NetworkEncoding(problem)
