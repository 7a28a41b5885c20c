"""Explanations: their wording, minimal sets, repairs and the independent checker."""
