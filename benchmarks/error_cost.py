"""Error against time for each aperture model, with the start-up apart from the solve.

usage: python3 benchmarks/error_cost.py [REPEATS]    after ./bootstrap test
"""

import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Any

from places import PROGRAM, ROOT

REPEATS = int(sys.argv[1]) if len(sys.argv) > 1 else 15
EMPTY = str(pathlib.Path(PROGRAM).parent / "benchmarks/empty_petsc")
# A case of `groutflow verify`, and the figure that is held against its reference.
MODELS = {"rigid": ("Herschel-Bulkley", "time"), "bed": ("clay bed", "radius"),
          "elastic": ("crack, no toughness", "radius")}
QUICK_START = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1",
               "OMPI_MCA_btl": "self"}


def measure(command: list[str], environment: dict[str, str]) -> tuple[float, float, bytes]:
    """Milliseconds, peak megabytes and the output."""
    started = time.perf_counter()
    process = subprocess.Popen(command, env={**os.environ, **environment}, stdout=subprocess.PIPE,
                               stderr=subprocess.DEVNULL)
    assert process.stdout
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return 1e3 * (time.perf_counter() - started), usage.ru_maxrss * 1024 / 1e6, output


def timed(case: pathlib.Path, folder: str, *overrides: str) -> dict[str, Any]:
    """The summary, with the medians of the solve, the whole command and an empty PETSc program."""
    program = [PROGRAM, "run", str(case), "--json", "-o", f"{folder}/out.h5",
               *(f"--set={one}" for one in overrides)]
    runs = []
    for _ in range(REPEATS):
        empty = measure([EMPTY], QUICK_START)[0]
        whole, memory, output = measure(program, {})
        summary = json.loads(output)
        runs.append((1e3 * summary["solve_seconds"], whole, empty, memory))
    medians = map(statistics.median, zip(*runs))
    return {**summary, **dict(zip(("solve", "whole", "empty", "memory"), medians))}


def report(model: str, verified: dict[str, Any], figure: str, folder: str) -> None:
    case = ROOT / "cases" / verified["file"]
    reference = next(one["reference"] for one in verified["checks"] if one["quantity"] == figure)
    default = timed(case, folder)
    cells = default["radial_cells"]
    for fineness in (0.5, 1, 2, 4):
        run = default if fineness == 1 else timed(
            case, folder, f"numerics.cells={round(cells * fineness)}",
            f"numerics.tolerance={1e-4 / fineness**3:e}")
        print(f"{model}, {run['radial_cells']} cells, {run['steps']} steps: {figure} out by "
              f"{100 * abs(run[figure] / reference - 1):.4f} %; solve {run['solve']:.2f} ms, "
              f"start-up and files {run['whole'] - run['solve']:.0f} ms, empty program "
              f"{run['empty']:.0f} ms, {run['memory']:.0f} MB")
    by_snes = timed(case, folder, "numerics.newton=snes")
    print(f"{model}: by SNES the solve takes "
          f"{by_snes['solve'] / default['solve']:.1f} times as long")
    if model != "elastic":
        runs = [default, *(timed(case, folder, f"numerics.cells={cells * n}") for n in (10, 100))]
        one, ten, hundred = (run["solve"] / run["steps"] for run in runs)
        print(f"{model}: ten times the cells make a step {ten / one:.1f} times as dear, and ten "
              f"times more {hundred / ten:.1f} times")


with tempfile.TemporaryDirectory() as scratch:
    cases = json.loads(measure([PROGRAM, "verify", "--json"], {})[2])["cases"]
    for kind, (name, quantity) in MODELS.items():
        report(kind, next(one for one in cases if one["name"] == name), quantity, scratch)
