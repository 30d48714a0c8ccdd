"""Draws cases from cases/studies/range, and compares each with a run four times as fine.

For 3,000 cases the default runs take several minutes on one core, and the fine ones hours. Run it
again to resume.
"""

import argparse
import csv
import json
import pathlib
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Optional

from places import PROGRAM, ROOT

SOURCE = ROOT / "cases/studies/range"
# The share of the cases that each study gives.
ONE_FRACTURE = {"general": 0.9, "silicate": 0.1}
STAGES = {"stages": 1.0}
SOIL = {"general+leak-off": 0.33, "general+filtration": 0.33, "surface": 0.16,
        "surface+leak-off": 0.04, "surface+filtration": 0.04, "stages+leak-off": 0.05,
        "stages+filtration": 0.05}
# What a name after "+" adds to a study's varied keys.
LOSSES = {
    "": "",
    "leak-off": "  fracture.leak_off: {from: 1e-7 m/s^0.5, to: 1e-4 m/s^0.5, scale: log}\n",
    "filtration": "  grout.filtration.water_cement_ratio: {from: 0.6, to: 3}\n"
                  "  grout.filtration.cake_porosity: {from: 0.35, to: 0.6}\n"
                  "  grout.filtration.cake_conductivity: "
                  "{from: 1e-14 m/s, to: 1e-7 m/s, scale: log}\n",
}
MODELS = ["rigid", "bed", "elastic"]

Name = tuple[str, str]  # a study, and a case's number in it
Rows = dict[Name, dict[str, str]]
Summaries = dict[Name, dict[str, Any]]


def copy_studies(folder: pathlib.Path, shares: dict[str, float], seed: int, count: int) -> None:
    (folder / "base.yaml").write_text((SOURCE / "base.yaml").read_text())
    for index, (study, share) in enumerate(shares.items()):
        sampling = f"count: {max(round(share * count), 1)}, seed: {len(shares) * seed + index}"
        source, _, loss = study.partition("+")
        text = (SOURCE / f"{source}.yaml").read_text() + LOSSES[loss]
        (folder / f"{study}.yaml").write_text(re.sub(r"count: \d+, seed: \d+", sampling, text))


def sweep(folder: pathlib.Path, studies: list[str], programs: dict[str, str],
          jobs: int) -> dict[str, Rows]:
    """The programs take the shards in turn, so that a change in the machine's speed hits all."""
    shards = 10 * jobs

    def run_shard(shard: int) -> None:
        for study in studies:
            for label, program in programs.items():
                subprocess.run([program, "sweep", folder / f"{study}.yaml", "-o",
                                folder / f"{study}-{label}", "--shard", f"{shard}/{shards}"],
                               capture_output=True)

    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(run_shard, range(shards)))
    rows: dict[str, Rows] = {label: {} for label in programs}
    for label, found in rows.items():
        for study in studies:
            with (folder / f"{study}-{label}" / "summary.csv").open(newline="") as file:
                found.update({(study, row["case"]): row for row in csv.DictReader(file)})
    return rows


def summaries(folder: pathlib.Path, names: list[Name], refinement: int,
              options: argparse.Namespace) -> Summaries:
    """The JSON of each run. It is empty for one that fails, or takes longer than allowed."""
    def summary(name: Name) -> dict[str, Any]:
        kept = folder / f"runs-{refinement}" / f"{name[0]}-{name[1]}.json"
        if not kept.exists():
            kept.parent.mkdir(exist_ok=True)
            with tempfile.TemporaryDirectory() as scratch:
                done = subprocess.run(
                    ["timeout", str(options.seconds), PROGRAM, "run", folder / f"{name[0]}.yaml",
                     "--case", name[1], "--json", "-o", f"{scratch}/out.h5", "--set",
                     f"numerics.refinement={refinement}"], capture_output=True, text=True)
            kept.write_text(done.stdout if done.returncode == 0 else "{}")
        return dict(json.loads(kept.read_text()))

    with ThreadPoolExecutor(options.jobs) as pool:
        return dict(zip(names, pool.map(summary, names)))


def of_model(rows: Rows, model: str) -> Rows:
    return {name: row for name, row in rows.items()
            if re.search(rf"model: {model}\b", row["fracture"])}


def report_times(label: str, rows: Rows, other: Optional[Rows]) -> None:
    times = [1e3 * float(row["solve_seconds"]) for row in rows.values()]
    median = statistics.median(times)
    text = (f"{label}: {len(times)} cases take grout; median {median:.2f} ms, mean "
            f"{statistics.mean(times):.1f} ms, slowest {max(times):.0f} ms")
    if other:
        before = [1e3 * float(other[name]["solve_seconds"] or "nan") for name in rows]
        text += (f"; against the other program, the median is "
                 f"{median / statistics.median(before):.2f} times as long, and the mean "
                 f"{sum(times) / sum(before):.2f} times")
    print(text)


def report_fallbacks(runs: Summaries) -> None:
    cases: Counter[str] = Counter()
    uses: Counter[str] = Counter()
    for run in runs.values():
        for fallback, count in run.get("fallbacks", {}).items():
            cases[fallback] += count > 0
            uses[fallback] += count
    for fallback, count in cases.most_common():
        print(f"fallback {fallback}: in {count} cases, {uses[fallback]} times")


def report_errors(label: str, rows: Rows, fine: Summaries) -> None:
    """A runaway has no final radius or take to compare."""
    errors = {name: [abs(float(row[figure]) / fine[name][figure] - 1)
                     for figure in ("radius", "volume")]
              for name, row in rows.items()
              if fine[name] and "runaway" not in (row["stop_reason"], fine[name]["stop_reason"])}
    if not errors:
        return
    large = [name for name, error in errors.items() if max(error) > 0.01]
    unwarned = [name for name in large if "discretisation error" not in rows[name]["warnings"]]
    close = statistics.mean(error[0] <= 2e-3 for error in errors.values())
    covered = statistics.mean(
        max(error) < max(3 * float(rows[name]["discretisation_error"] or 0), 2e-4)
        for name, error in errors.items())
    print(f"{label}: radius compared in {len(errors)}; {100 * close:.2f} % within 0.2 %, worst "
          f"{100 * max(error[0] for error in errors.values()):.2f} %; {len(large)} radii or takes "
          f"beyond 1 %, unwarned {unwarned}; {100 * covered:.2f} % under three times the stated "
          f"error or under 0.02 %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--jobs", type=int, default=1, help="processes that run at once")
    parser.add_argument("--seconds", type=int, default=600, help="allowed for one fine run")
    parser.add_argument("--against", help="another groutflow program, to time side by side")
    parser.add_argument("--no-fine", action="store_true", help="leave out the fine runs")
    parser.add_argument("--stages", action="store_true", help="several joints, mixes and water")
    parser.add_argument("--soil", action="store_true", help="leak-off, filtration, a free surface")
    options = parser.parse_args()
    folder = options.folder
    folder.mkdir(exist_ok=True)
    shares = STAGES if options.stages else SOIL if options.soil else ONE_FRACTURE
    copy_studies(folder, shares, options.seed, options.count)
    programs = {"default": PROGRAM} | ({"other": options.against} if options.against else {})
    swept = sweep(folder, list(shares), programs, options.jobs)

    rows = swept["default"]
    print(f"{len(rows)} cases:", dict(Counter(row["stop_reason"] for row in rows.values())))
    for name, row in rows.items():
        if row["status"] != "ok":
            print(f"  {name}: {row['message']}")
    wet = {name: row for name, row in rows.items()
           if row["status"] == "ok" and float(row["volume"]) > 0}
    print(f"greatest mass error {max(float(row['mass_error']) for row in wet.values()):.1e}; "
          f"{sum('discretisation error' in row['warnings'] for row in wet.values())} warn of "
          f"their mesh")
    groups = {model: of_model(wet, model) for model in MODELS if not options.stages} | {"all": wet}
    if options.soil:
        groups = {study: {name: row for name, row in wet.items() if name[0] == study}
                  for study in SOIL} | {"all": wet}
    for label, group in groups.items():
        if group:
            report_times(label, group, swept.get("other"))
    fell_back = [name for name, row in wet.items() if float(row["fallback_count"]) > 0]
    report_fallbacks(summaries(folder, fell_back, 1, options))
    if options.no_fine:
        return

    quickest_first = sorted(wet, key=lambda name: float(wet[name]["solve_seconds"]))
    fine = summaries(folder, quickest_first, 4, options)
    print("no fine run:", [name for name, run in fine.items() if not run])
    for label, group in groups.items():
        report_errors(label, group, fine)


main()
