"""Whole questions, put to a problem and safe in a worker: solve, repair, sensitivity."""
