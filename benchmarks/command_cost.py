"""Times `groutflow run` against an empty PETSc program, turn and turn about.

usage: python3 benchmarks/command_cost.py [CASE.yaml]...    after ./bootstrap test
"""

import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
REPEATS = 31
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


def report(case: str, folder: str) -> None:
    program = [str(ROOT / "build/groutflow"), "run", case, "--json", "-o", f"{folder}/out.h5"]
    empty, whole, solve, memory = [], [], [], []
    for _ in range(REPEATS):
        empty.append(measure([str(ROOT / "build/benchmarks/empty_petsc")], QUICK_START)[0])
        milliseconds, megabytes, output = measure(program, {})
        whole.append(milliseconds)
        memory.append(megabytes)
        solve.append(1e3 * json.loads(output)["solve_seconds"])
    median = statistics.median
    print(f"{pathlib.Path(case).name}: solve {median(solve):.1f} ms, command {median(whole):.0f} "
          f"ms, empty program {median(empty):.0f} ms, ratio {median(whole) / median(empty):.2f}, "
          f"memory {max(memory):.0f} MB")


with tempfile.TemporaryDirectory() as scratch:
    for name in sys.argv[1:] or [str(ROOT / "cases/field/nanjing-t2.yaml")]:
        report(name, scratch)
