"""A problem as engine variables and constraints, and the way back to the user's words."""

from solver.encoding.base import Encoding
from solver.encoding.network import NetworkEncoding
from solver.errors import InputError
from solver.model import Network, Problem


def encode(problem: Problem, model: str = "flow") -> Encoding:
    if isinstance(problem, Network):
        return NetworkEncoding(problem)
    raise InputError(f"the {model} model cannot take this problem")
