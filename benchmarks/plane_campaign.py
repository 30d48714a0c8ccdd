"""Runs the studies in cases/studies/plane-range, and checks each case's volumes and stored fields.

The round cases are also held against the radial solver. Run it again to resume.
"""

import argparse
import json
import pathlib
import re
import statistics
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import h5py
import numpy as np
from places import PROGRAM, ROOT

SOURCE = ROOT / "cases/studies/plane-range"
STUDIES = ["round", "joints", "splits", "elastic-round", "elastic-joints", "elastic-splits",
           "leaking-round"]
CELLS_IN_RADIUS = 20
RATE_PUMP_CEILING = 15e6  # Pa: the studies give this ceiling to the pumps that hold a rate
LONGEST_RUN = 300  # s

Figures = dict[str, Any]


def copy_studies(folder: pathlib.Path, seed: int) -> dict[str, int]:
    """Gives each study a seed of its own, and returns how many cases each has."""
    (folder / "base.yaml").write_text((SOURCE / "base.yaml").read_text())
    counts = {}
    for index, study in enumerate(STUDIES):
        text = (SOURCE / f"{study}.yaml").read_text()
        counts[study] = int(re.findall(r"count: (\d+)", text)[0])
        own = 3 * seed + index % 3  # the elastic studies draw other keys
        (folder / f"{study}.yaml").write_text(text.replace("seed: 1}", f"seed: {own}}}"))
    return counts


def solve(study: pathlib.Path, case: int, result: pathlib.Path, *overrides: str) -> Figures:
    command = [PROGRAM, "run", str(study), "--case", str(case), "--json", "--fresh",
               "-o", str(result), *(word for one in overrides for word in ("--set", one))]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=LONGEST_RUN)
    except subprocess.TimeoutExpired:
        return {"failure": f"not done in {LONGEST_RUN} s"}
    return {"failure": done.stderr.strip()} if done.returncode else json.loads(done.stdout)


def rate_stages(case_text: str) -> list[tuple[float, float, float]]:
    """The duration, first rate and last rate of each stage, in SI."""
    pump = re.findall(r"^injection:\n((?: .*\n)+)", case_text, re.M)[0]
    stages = []
    for text in pump.split("duration:")[1:] or ["inf s" + pump]:
        rates = [float(rate) / 6e4 for rate in re.findall(r"(\S+) L/min", text)] or [0]
        stages.append((float(text.split()[0]), rates[0], rates[-1]))
    return stages


def pumped_by(stages: list[tuple[float, float, float]], time: float) -> float:
    volume = 0.0
    for duration, first, last in stages:
        part = min(max(time, 0), duration)
        volume += part * (first + (last - first) * part / duration / 2)
        time -= duration
    return volume


def check_file(path: pathlib.Path) -> Figures:
    """The worst relative errors of the volume in the frames, and of the take under a set rate."""
    with h5py.File(path) as file:
        times = file["history/time"][:]
        area = float(np.diff(file["plane/x"][:2])[0]) ** 2
        errors = {"fields": 0.0}
        for frame, time in enumerate(file["plane/time"]):
            fields = file[f"plane/{frame:04}"]
            held = area * np.sum(fields["fill"][:].astype(float) * fields["aperture"][:])
            take = float(np.interp(time, times, file["history/volume"][:]))
            if "leaked_volume" in file["history"]:
                held += np.interp(time, times, file["history/leaked_volume"][:])
            errors["fields"] = max(errors["fields"], abs(held / take - 1) if take > 0 else 0)
        text = file["case"][()].decode()
        for hole, (start, end) in enumerate(file["holes/times"]):
            take = file["holes/volume"][-1, hole]
            on_rate = file["holes/pressure"][:, hole].max() < 0.99 * RATE_PUMP_CEILING
            if "pressure: 15 MPa" in text and on_rate and take > 0:
                error = abs(take / pumped_by(rate_stages(text), end - start) - 1)
                errors["rate"] = max(errors.get("rate", 0), error)
        return errors


def run_case(folder: pathlib.Path, study: str, case: int) -> Figures:
    kept = folder / f"{study}-{case}.json"
    if kept.exists():
        return dict(json.loads(kept.read_text()))
    result = kept.with_suffix(".h5")
    figures = solve(folder / f"{study}.yaml", case, result)
    if study.endswith("round") and figures.get("volume", 0) > 0:
        radial = figures
        cell = radial["radius"] / CELLS_IN_RADIUS
        place = f"[{case % 5 / 10 * cell} m, {case % 3 / 6 * cell} m]"
        # A joint may stand open far ahead of its grout. A plane that holds all of that is slow.
        reach = min(max(radial["radius"], radial["peak_jacked_radius"]), 3 * radial["radius"])
        figures = solve(folder / f"{study}.yaml", case, result,
                        f"plane={{size: {2.6 * reach} m, cell: {cell} m, "
                        f"holes: [{{position: {place}}}]}}")
        if radial["peak_jacked_radius"] <= reach:
            figures["radial"] = {name: radial[name] for name in ("radius", "volume")}
    if figures.get("volume", 0) > 0:
        figures["errors"] = check_file(result)
    kept.write_text(json.dumps(figures))
    return figures


def report_worst(what: str, errors: dict[str, float], limit: float) -> None:
    if not errors:
        return
    beyond = sorted((case for case in errors if errors[case] > limit), key=lambda c: -errors[c])
    print(f"{what}: {len(errors)} cases, median {statistics.median(errors.values()):.2g}, "
          f"worst {max(errors.values()):.2g}; {len(beyond)} beyond {limit:g}",
          *(f"({case}: {errors[case]:.2g})" for case in beyond[:12]))


def report(cases: dict[str, Figures]) -> None:
    print(f"{len(cases)} cases:", dict(Counter(c.get("stop_reason", "failed")
                                               for c in cases.values())))
    for name, case in cases.items():
        if "failure" in case:
            print(f"  {name}: {case['failure']}")
    solved = {name: case for name, case in cases.items() if "errors" in case}
    report_worst("seconds", {name: case["solve_seconds"] for name, case in solved.items()}, 30)
    for error, limit in (("fields", 1e-4), ("rate", 1e-9)):
        report_worst(f"take against the {error}", {
            name: case["errors"][error] for name, case in solved.items()
            if error in case["errors"]}, limit)
    # A run that never left its radial start says nothing about the grid.
    for kind, on_grid in (("on the grid", True), ("radial to the end", False)):
        chosen = {name: case for name, case in solved.items()
                  if "radial" in case and (case["newton_iterations"] > 0) == on_grid}
        for figure, limit in (("radius", 0.01), ("volume", 0.04)):
            report_worst(f"round, {kind}, {figure}", {
                name: abs(case[figure] / case["radial"][figure] - 1)
                for name, case in chosen.items()}, limit)
    report_worst("mass error", {name: case["mass_error"] for name, case in solved.items()}, 1e-6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="run only every Nth case")
    parser.add_argument("--jobs", type=int, default=1, help="processes that run at once")
    parser.add_argument("--studies", nargs="+", choices=STUDIES, default=STUDIES)
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    counts = copy_studies(options.folder, options.seed)
    chosen = [(study, case) for study in options.studies
              for case in range(0, counts[study], options.every)]
    with ThreadPoolExecutor(options.jobs) as pool:
        figures = pool.map(lambda one: run_case(options.folder, *one), chosen)
        report({f"{study} {case}": one for (study, case), one in zip(chosen, figures)})


main()
