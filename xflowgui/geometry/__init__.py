"""Where nodes, curves, labels and the shaded region go. No Qt, so workers can use it."""
