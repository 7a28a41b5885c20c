"""Four search strategies over the one engine, and minimal explanations that take search."""

from solver.search.result import Result, Stats
from solver.search.solving import STRATEGIES, solve

__all__ = ["STRATEGIES", "Result", "Stats", "solve"]
