"""Explanations in the words of each kind of problem."""
