"""Bounds with their reasons, the propagation queue and retraction.

Variable `v` has the bounds `2 * v` (lower) and `2 * v + 1` (upper), so `b ^ 1` is the opposite of
`b`. Every bound is kept as a *limit* on a signed variable: an upper bound limits `x`, a lower bound
limits `-x`. A smaller limit is therefore always tighter, and a variable is empty when its two
limits add up to less than zero.
"""
