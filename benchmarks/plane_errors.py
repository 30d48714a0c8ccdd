"""Measures the planar solver's error against the size of its cells, for docs/verification/plane.md.

Even joints are held against the radial solver. Rough ones are held against Richardson
extrapolation, at second order, from their two finest grids.
"""

import argparse
import json
import math
import pathlib
import subprocess
import tempfile
from typing import Any

import h5py
import numpy as np
from places import PROGRAM, ROOT

EVEN: list[tuple[str, list[str]]] = [
    ("verification/rigid-pressure", []), ("verification/bingham", ["stop={time: 30 min}"]),
    ("verification/rigid-thickening", []), ("verification/bed-constant", []),
    ("field/nanjing-t2", [])]
ELASTIC: list[tuple[str, list[str]]] = [
    ("verification/crack-viscous", []), ("verification/leak-off-crack", []),
    ("verification/jacking-cycle", ["stop.time=2 min", "output=null"]),
    ("verification/jacking-rest", []),
    ("verification/jacking-rest", ["fracture.youngs_modulus=40 GPa"])]
CELLS_IN_RADIUS = [12.5, 25, 50]
CORRELATION_LENGTH = 0.5  # m, that of plane-rough.yaml
CELLS_IN_LENGTH = [2.5, 5, 10, 20]


def solve(case: str, overrides: list[str], result: pathlib.Path) -> dict[str, Any]:
    words = [word for one in overrides for word in ("--set", one)]
    command = [PROGRAM, "run", str(ROOT / f"cases/{case}.yaml"), "--json", "-o", str(result)]
    return dict(json.loads(subprocess.check_output([*command, *words], stderr=subprocess.DEVNULL)))


def even_joint(case: str, overrides: list[str], result: pathlib.Path) -> str:
    radial = solve(case, overrides, result)
    errors = []
    for cells in CELLS_IN_RADIUS:
        plane = f"plane={{size: {2.4 * radial['radius']} m, cell: {radial['radius'] / cells} m}}"
        planar = solve(case, [*overrides, plane], result)
        worst = max(abs(planar[name] / radial[name] - 1)
                    for name in ("radius", "volume", "pressure"))
        with h5py.File(result) as file:
            distances = np.hypot(*file["plane/front"][:].T)
        errors.append(f"{100 * worst:.2f}; {100 * max(abs(distances / planar['radius'] - 1)):.2f}")
    return " | ".join([case, *errors])


def rough_joints(sigma: float, seeds: range, result: pathlib.Path) -> str:
    errors = []
    for seed in seeds:
        keys = ["grout.yield_stress=5 Pa", "stop.time=150 s", "plane.size=6.4 m",
                f"plane.roughness.sigma={sigma}", f"plane.roughness.seed={seed}"]
        takes = np.array([
            solve("verification/plane-rough", [*keys, f"plane.cell={CORRELATION_LENGTH / cells} m"],
                  result)["volume"] for cells in CELLS_IN_LENGTH])
        errors.append(100 * abs(takes[:-1] / (takes[-1] + (takes[-1] - takes[-2]) / 3) - 1))
    columns = [f"{math.sqrt(np.mean(one ** 2)):.2f}; {max(one):.2f}" for one in np.array(errors).T]
    return " | ".join([f"sigma {sigma}", *columns])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--joints", type=int, default=8, help="rough joints of each sigma")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--rows", type=int, default=len(EVEN), help="of each table, at most")
    parser.add_argument("--elastic", action="store_true", help="even elastic ground alone")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.joints)
    with tempfile.TemporaryDirectory() as folder:
        result = pathlib.Path(folder) / "out.h5"
        print(f"Even joints at {CELLS_IN_RADIUS} cells in the radius: error; out of round (%)")
        for case, overrides in (ELASTIC if options.elastic else EVEN)[:options.rows]:
            print(even_joint(case, overrides, result), flush=True)
        if options.elastic:
            return
        print(f"Rough joints at {CELLS_IN_LENGTH[:-1]} cells in the correlation length: "
              "RMS error of the take; greatest (%)")
        for sigma in [0.25, 0.5, 0.8][:options.rows]:
            print(rough_joints(sigma, seeds, result), flush=True)


main()
