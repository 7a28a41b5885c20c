"""Explanations from facts, minimal cuts, and the checkers that share no code with the solver."""
