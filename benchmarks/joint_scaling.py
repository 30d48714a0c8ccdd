"""Time and memory against the number of rigid joints on one pump.

usage: python3 benchmarks/joint_scaling.py [REPEATS]    after ./bootstrap build
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time

from places import PROGRAM, ROOT

REPEATS = int(sys.argv[1]) if len(sys.argv) > 1 else 15
COUNTS = (1, 10, 100, 200)


def measure(count: int, folder: str) -> tuple[float, float, float]:
    """Milliseconds of the solve and of the whole command, and peak megabytes."""
    # Apertures from 300 down to 80 um. The pump grows with them, so that it holds its rate and then
    # its pressure for about as long in every run.
    apertures = [300 * (80 / 300) ** (i / max(count - 1, 1)) for i in range(count)]
    joints = ", ".join(f"{{aperture: {aperture:.3f} um}}" for aperture in apertures)
    rate = 9 * sum((aperture / 300) ** 3 for aperture in apertures)
    started = time.perf_counter()
    process = subprocess.Popen(
        [PROGRAM, "run", str(ROOT / "cases/verification/three-joints.yaml"), "--json", "-o",
         f"{folder}/out.h5", "--set", f"fracture.joints=[{joints}]", "--set", "stop.time=30 min",
         "--set", f"injection.rate={rate:.4f} L/min"],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"the run of {count} joints failed")
    return (1e3 * json.loads(output)["solve_seconds"], 1e3 * (time.perf_counter() - started),
            usage.ru_maxrss * 1024 / 1e6)


with tempfile.TemporaryDirectory() as scratch:
    rounds = [[measure(count, scratch) for count in COUNTS] for _ in range(REPEATS)]
before = 0.0
for joint_count, runs in zip(COUNTS, zip(*rounds)):
    solve, whole, memory = (float(statistics.median(column)) for column in zip(*runs))
    ratio = f", {solve / before:.1f} times the row above" if before else ""
    print(f"{joint_count} joints: solve {solve:.1f} ms{ratio}; whole command {whole:.0f} ms, "
          f"{memory:.0f} MB")
    before = solve
