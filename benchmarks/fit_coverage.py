"""Fits synthetic records, and counts how often the 95 % intervals hold the truth.

usage: python3 benchmarks/fit_coverage.py [TRIALS]    200 of each kind unless given

The records come from the slot law by quadrature, not from the solver.
"""

import concurrent.futures
import functools
import json
import math
import os
import pathlib
import random
import subprocess
import sys
import tempfile

from places import PROGRAM

WALL, APERTURE, VISCOSITY, RATE, PRESSURE = 0.03, 2e-4, 0.025, 5e-3 / 60, 1e6
CASE = """borehole: {{radius: 30 mm}}
fracture: {{model: rigid, aperture: 0.35 mm}}
grout: {{viscosity: 25 mPa s}}
injection: {{{}}}
"""
BOUNDS = {"fracture.aperture": "50um..900um", "grout.yield_stress": "0.5Pa..40Pa"}

Row = tuple[float, float, float]  # time, pressure, rate


def wall_stress(flux: float, yield_stress: float) -> float:
    """The largest root of Buckingham's cubic."""
    third = (6 * VISCOSITY * flux / APERTURE**2 + 1.5 * yield_stress) / 3
    angle = math.acos(max(1 - yield_stress**3 / (4 * third**3), -1))
    return third * (1 + 2 * math.cos(angle / 3))


def radius_at(time: float) -> float:
    return math.sqrt(WALL**2 + RATE * time / (math.pi * APERTURE))


@functools.cache
def at_set_rate(yield_stress: float) -> tuple[list[Row], float]:
    def pressure(front: float) -> float:
        step = math.log(front / WALL) / 2000
        radii = (WALL * math.exp((i + 0.5) * step) for i in range(2000))
        return sum(2 * r * step * wall_stress(RATE / (2 * math.pi * r), yield_stress) / APERTURE
                   for r in radii)
    return [(t, pressure(radius_at(t)), RATE) for t in range(10, 601, 10)], radius_at(600)


@functools.cache
def at_set_pressure() -> tuple[list[Row], float]:
    """A Newtonian grout."""
    def front(time: float) -> float:
        low, high = WALL, 100.0
        while high - low > 1e-12:
            r = (low + high) / 2
            filled = r * r * math.log(r / WALL) - (r * r - WALL**2) / 2
            early = filled < APERTURE**2 * PRESSURE * time / (6 * VISCOSITY)
            low, high = (r, high) if early else (low, r)
        return low
    flow = math.pi * APERTURE**3 * PRESSURE / (6 * VISCOSITY)
    return [(t, PRESSURE, flow / math.log(front(t) / WALL)) for t in range(10, 601, 10)], front(600)


def trial(kind: tuple[str, float, float, bool], seed: int) -> dict[str, bool]:
    pump, yield_stress, lingering, replay = kind
    rows, spread = at_set_rate(yield_stress) if pump == "rate" else at_set_pressure()
    draw = random.Random(seed)
    errors = [draw.gauss(0, 0.02), draw.gauss(0, 0.02)]
    lines = ["time [s],pressure [Pa],rate [m3/s]"]
    for time, pressure, rate in rows:
        errors = [lingering * e + draw.gauss(0, 0.02 * math.sqrt(1 - lingering**2)) for e in errors]
        lines.append(f"{time},{pressure * (1 + errors[0])},{rate * (1 + errors[1])}")
    truth = {"fracture.aperture": APERTURE}
    if yield_stress > 0:
        truth["grout.yield_stress"] = yield_stress
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "r.csv").write_text("\n".join(lines) + "\n")
        pathlib.Path(folder, "c.yaml").write_text(
            CASE.format("rate: 5 L/min" if pump == "rate" else "pressure: 1 MPa"))
        words = [f"--vary={key}={BOUNDS[key]}" for key in truth]
        words += ["--drive", pump if replay else "none", "--starts", "1", "--json"]
        fit = json.loads(subprocess.check_output(
            [PROGRAM, "fit", "c.yaml", "r.csv", *words],
            cwd=folder, stderr=subprocess.DEVNULL))
    found = {**fit["parameters"], "spread": fit["spread"]}
    return {key: found[key]["low"] <= value <= found[key]["high"]
            for key, value in {**truth, "spread": spread}.items()}


def main() -> None:
    trials = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    kinds = {"set pressure": ("pressure", 0.0, 0.0, False),
             "replayed pressure": ("pressure", 0.0, 0.0, True),
             "set rate, Bingham": ("rate", 6.0, 0.0, False),
             "replayed rate, Bingham": ("rate", 6.0, 0.0, True),
             "set rate, Bingham, lingering noise": ("rate", 6.0, 0.6, False)}
    for name, kind in kinds.items():
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(functools.partial(trial, kind), range(trials)))
        shares = [f"{key} {100 * sum(one[key] for one in results) / trials:.1f} %"
                  for key in results[0]]
        print(f"{name}: {', '.join(shares)}", flush=True)


if __name__ == "__main__":
    main()
