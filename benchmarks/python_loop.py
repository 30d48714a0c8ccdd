"""Measures what Python adds to the time of a run, and whether memory grows in a long loop.

    python3 benchmarks/python_loop.py [--runs 1000] [--memory-runs 100000]
"""

import argparse
import os
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

from places import PROGRAM, ROOT

sys.path.insert(0, os.path.join(os.path.dirname(PROGRAM), "python"))

import groutflow  # noqa: E402


def rigid_joint(share: float) -> Any:
    """The README's case, with an aperture of 0.1 to 0.3 mm."""
    return groutflow.run({
        "borehole": {"radius": "28 mm"},
        "fracture": {"model": "rigid", "aperture": f"{0.1 + 0.2 * share} mm"},
        "grout": {"viscosity": "25 mPa s", "yield_stress": "6 Pa"},
        "injection": {"rate": "10 L/min", "pressure": "20 bar", "gin": "1500 bar L"},
        "stop": {"rate": "0.5 L/min"}})


def newtonian(share: float) -> Any:
    """About the shortest solve that there is. Each run has a warning of its own, of jacking."""
    return groutflow.run({
        "borehole": {"radius": "28 mm"}, "ground": {"normal_stress": f"{1 + share} bar"},
        "fracture": {"model": "rigid", "aperture": "0.2 mm"}, "grout": {"viscosity": "25 mPa s"},
        "injection": {"rate": "10 L/min"}, "stop": {"time": "10 min"}})


def nanjing(share: float) -> Any:
    return groutflow.run(ROOT / "cases/field/nanjing-t2.yaml",
                         {"injection.rate": f"{40 + 30 * share} L/min"})


def jacking(share: float) -> Any:
    """Besides its own solve, it makes two more for `extra_take` and `never_refuses`."""
    return groutflow.run(ROOT / "cases/examples/jacking.yaml",
                         {"borehole.radius": f"{28 + share} mm"})


def time_loop(case: Callable[[float], Any], runs: int) -> None:
    solving = 0.0
    started = time.perf_counter()
    for number in range(runs):
        result = case(number / runs)
        assert result.history["radius"][-1] == result.summary["radius"]
        solving += result.summary["solve_seconds"]
    whole = time.perf_counter() - started
    print(f"{case.__name__:<12}{runs:>6}{1e3 * solving / runs:>11.2f}"
          f"{1e3 * (whole - solving) / runs:>10.2f}{whole / solving:>7.2f}", flush=True)


def resident_megabytes() -> float:
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def watch_memory(runs: int) -> None:
    """Mixes the quick cases with a wrong one, and reads the profiles of some."""
    print("\n  Runs  Resident, MB")
    for number in range(1, runs + 1):
        result = (nanjing if number % 50 == 0 else rigid_joint if number % 10 == 0
                  else newtonian)(number / runs)
        assert result.history["radius"][-1] > 0
        if number % 25 == 0:
            assert result.profiles["pressure"].size
            try:
                groutflow.run({"borehole": {"radius": number}})
            except groutflow.InputError:
                pass
        if number % max(runs // 10, 1) == 0:
            print(f"{number:>6}{resident_megabytes():>14.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--memory-runs", type=int, default=100_000)
    arguments = parser.parse_args()
    warnings.showwarning = lambda *_: None  # they are still issued and remembered
    print("Case          Runs  Solve, ms  Rest, ms  Ratio")
    for case in (nanjing, rigid_joint, newtonian):  # the first also starts MPI and PETSc
        time_loop(case, arguments.runs)
    time_loop(jacking, max(arguments.runs // 50, 1))
    watch_memory(arguments.memory_runs)


if __name__ == "__main__":
    main()
