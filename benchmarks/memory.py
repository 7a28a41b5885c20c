"""Peak memory of a fresh process that opens a file, explains it and edits it."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.inputs import layered
from solver import save

_PEAK = """
import sys
from solver import Solver, load
import solver.flow.compiled

def peak():  # unlike getrusage, this does not inherit the parent's figure
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))

idle = peak()
s = Solver(load(sys.argv[1]))
for premise in s.explain("value.upper", minimal=True).premises[:20]:
    s.retract(premise)
    s.restore(premise)
print(idle, peak())
"""


def lines() -> Iterator[str]:
    if sys.platform != "linux":
        yield "Peak memory is measured on Linux only."
        return
    yield "| Arcs | Peak MB | Above the imports, MB | Times the row before |\n|---|---|---|---|"
    before = None
    for arcs in (1000, 10_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            save(layered(arcs), path := Path(folder, "network.json"))
            output = subprocess.check_output([sys.executable, "-c", _PEAK, path], text=True)
        idle, peak = (int(kilobytes) / 1024 for kilobytes in output.split())
        growth = f"{(peak - idle) / before:.1f}" if before else ""
        yield f"| {arcs:,} | {peak:.0f} | {peak - idle:.1f} | {growth} |"
        before = peak - idle
