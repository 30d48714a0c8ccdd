"""Times the planar solver, and measures its memory and linear iterations.

usage: python3 benchmarks/plane_scaling.py [WIDEST] [--elastic]
"""

import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import Any

from places import MPIEXEC, PROGRAM

JOINT = """\
borehole: {radius: 30 mm}
fracture: {model: rigid, aperture: 0.1 mm}
grout: {viscosity: 20 mPa s, yield_stress: 2 Pa}
"""
TO_REST = JOINT + "injection: {pressure: 0.24 MPa}\n"  # at a radius of 6 m
SPREADING = JOINT + "injection: {pressure: 1 MPa}\nstop: {radius: 4 m}\n"
CRACK = """\
borehole: {radius: 30 mm}
ground: {normal_stress: 1 MPa}
fracture: {model: elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25}
grout: {viscosity: 50 mPa s}
injection: {rate: 20 L/min}
stop: {radius: 4 m}
"""


def run(case: str, cells: int, ranks: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        plane = f"plane: {{size: 12.8 m, cell: {12.8 / cells} m}}\n"
        pathlib.Path(folder, "case.yaml").write_text(case + plane)
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
        started = time.perf_counter()
        child = subprocess.Popen([*launcher, PROGRAM, "run", "case.yaml", "--json"],
                                 cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert child.stdout is not None
        result: dict[str, Any] = json.loads(child.stdout.read())
        largest = 1024 * os.wait4(child.pid, 0)[2].ru_maxrss
    seconds = time.perf_counter() - started
    print(f"{cells} cells a side on {ranks}: {seconds:.1f} s, {result['steps']} steps, "
          f"{result['linear_iterations']:.2f} iterations a solve, {largest / 1e6:.0f} MB a rank, "
          f"radius {result['radius']:.4f} m at {result['time']:.5g} s", flush=True)
    return {"seconds": seconds, "bytes": ranks * largest, **result}


def time_crack(widest: int) -> None:
    small = run(CRACK, max(widest // 8, 32), 1)
    one, two = run(CRACK, widest, 1), run(CRACK, widest, 2)
    print(f"memory beyond the small run's: {(one['bytes'] - small['bytes']) / widest**2:.0f} B a "
          f"cell; speed-up on two ranks: {one['seconds'] / two['seconds']:.2f}")
    print(f"growth in iterations: {one['linear_iterations'] / small['linear_iterations']:.2f}")


def main() -> None:
    sizes = [int(word) for word in sys.argv[1:] if word != "--elastic"]
    if "--elastic" in sys.argv:
        return time_crack(sizes[0] if sizes else 512)
    widest = sizes[0] if sizes else 1024
    run(TO_REST, widest // 8, 1)
    small = run(SPREADING, max(widest // 8, 32), 1)
    pairs = [[run(SPREADING, widest // 2, ranks) for ranks in (1, 2)] for _ in range(3)]
    one, two = (min(pair[i]["seconds"] for pair in pairs) for i in (0, 1))
    print(f"memory: {pairs[0][0]['bytes'] / (widest // 2)**2:.0f} B a cell")
    print(f"speed-up on two ranks, by the best of each: {one / two:.2f}")
    large = run(SPREADING, widest, 2)
    print(f"memory: {large['bytes'] / widest**2:.0f} B a cell")
    print(f"growth in iterations: {large['linear_iterations'] / small['linear_iterations']:.2f}")


if __name__ == "__main__":
    main()
