"""The default search beside CP-SAT with one worker, model building included on both sides.

Run it from the repository's root: python -m benchmarks.rosters
"""

import gc
import sys
import time
from statistics import geometric_mean, median

from solver import load
from solver.explain.roster_check import violations
from solver.model import Roster
from solver.search import solve
from tests.support.cpsat import Model
from tests.support.paths import CASES, PUBLIC

NAMES = (
    "table-1-15",
    "table-1-16",
    "saturday-every-5",
    "saturday-every-6",
    "roster-12x30",
    "roster-24x52",
)
PEER_SECONDS = 10
"""CP-SAT is stopped after this long and charged only the time it used, which flatters it."""


def measure(repeats: int) -> list[tuple[str, list[float], list[float]]]:
    """For each roster, our processor seconds and CP-SAT's. Each repeat has its own seed."""
    paths = [*(CASES / f"{name}.json" for name in NAMES), *PUBLIC.glob("workforce.json")]
    rows = []
    for path in paths:
        roster = load(path)
        assert isinstance(roster, Roster)
        ours, theirs = zip(
            *(_race(path.stem, roster, seed) for seed in range(repeats)), strict=True
        )
        rows.append((path.stem, list(ours), list(theirs)))
    return rows


def _race(name: str, roster: Roster, seed: int) -> tuple[float, float]:
    gc.collect()
    began = time.process_time()
    result = solve(roster, seed=seed)
    between = time.process_time()
    expected = Model(roster).verdict(PEER_SECONDS)
    ended = time.process_time()
    if expected == "unknown":
        print(f"{name}: CP-SAT was stopped undecided, so its time is a floor", file=sys.stderr)
    # Where CP-SAT gives up, only a solution will do, since the checker can confirm that.
    if result.status != ("solved" if expected == "unknown" else expected):
        raise RuntimeError(f"{name}: our verdict is {result.status}, but CP-SAT's is {expected}")
    if result.solutions and (broken := violations(roster, result.solutions[0])):
        raise RuntimeError(f"{name}: our solution breaks {broken[0]}")
    return between - began, ended - between


def main() -> None:
    ratios = []
    print(f"{'roster':18} {'XFlow s':>8} {'CP-SAT s':>8} {'ratio':>6}")
    for name, ours, theirs in measure(repeats=3):
        ratios.append(median(ours) / median(theirs))
        print(f"{name:18} {median(ours):8.3f} {median(theirs):8.3f} {ratios[-1]:6.2f}")
    print(f"geometric mean of the ratios: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
