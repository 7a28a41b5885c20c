"""A problem that is open: its premises, what follows from them, and why."""

from solver.session.session import Session

__all__ = ["Session"]
