"""The residual graph and its algorithms. Nothing here knows of the engine.

Arc `a` has two edges: `2 * a + 1` runs with it and is limited by its upper bound; `2 * a` runs
against it and is limited by minus its lower bound. So `e ^ 1` is the reverse of `e`, and the
capacity of a cut is the plain sum of the limits of the edges that leave it.
"""
