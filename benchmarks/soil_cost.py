"""The time that leak-off, filtration and a free surface add to a solve, and the cost of a step.

An argument gives the number of repeats.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from typing import Any

from places import PROGRAM, ROOT

LEAK_OFF = "fracture.leak_off=1e-5 m/s^0.5"
CAKE = "grout.filtration={water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: 1e-12 m/s}"
SURFACE = "ground={normal_stress: 100 kPa, depth: 5 m, density: 2000 kg/m3, free_surface: %s}"
# A case, what both of its runs are given, and what only the second is.
PAIRS: list[tuple[str, list[str], str]] = [
    ("verification/rigid-rate", [], LEAK_OFF),
    ("verification/herschel-bulkley", [], LEAK_OFF),
    ("verification/bed-clay", [], LEAK_OFF),
    ("verification/crack-viscous", [], LEAK_OFF),
    ("examples/compensation", ["stop={time: 20 min}"], LEAK_OFF),
    ("verification/bed-clay", [], CAKE),
    ("examples/compensation", ["stop={time: 20 min}"], CAKE),
    ("examples/compensation", ["stop={volume: 1 m3}", SURFACE % "false"], SURFACE % "true"),
    ("verification/shallow-crack", [SURFACE % "false"], SURFACE % "true"),
]


def run(case: str, changes: list[str]) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        done = subprocess.run(
            [PROGRAM, "run", str(ROOT / f"cases/{case}.yaml"), "--json", "-o", f"{scratch}/out.h5",
             *[word for one in changes for word in ("--set", one)]],
            capture_output=True, text=True, check=True)
    return dict(json.loads(done.stdout))


def main() -> None:
    repeats = int(sys.argv[1]) if len(sys.argv) > 1 else 5
    for case, shared, added in PAIRS:
        pairs = [(run(case, shared)["solve_seconds"], run(case, [*shared, added])["solve_seconds"])
                 for _ in range(repeats)]
        without, with_it = (statistics.median(times) for times in zip(*pairs))
        print(f"{case}, {added.partition('=')[0]}: {1e3 * without:.1f} ms, then "
              f"{1e3 * with_it:.1f} ms: {with_it / without:.2f} times")
    for tolerance in ("1e-6", "1e-8", "1e-10"):
        many = run("verification/leak-off-rigid",
                   ["numerics.adapt=false", f"numerics.tolerance={tolerance}"])
        print(f"{many['steps']} steps: {1e6 * many['solve_seconds'] / many['steps']:.0f} us each")


main()
