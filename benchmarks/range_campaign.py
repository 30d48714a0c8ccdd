"""Runs the studies in cases/studies/range, by default and four times as finely, and judges them.

The default runs take eight minutes on one core, the fine ones three hours. Run it again to resume.
"""

import argparse
import csv
import pathlib
import re
import statistics
import subprocess
from collections import Counter

from places import PROGRAM, ROOT

STUDIES = ["general", "silicate"]
MODELS = ["rigid", "bed", "elastic"]

Rows = dict[str, dict[str, str]]


def sweep(folder: pathlib.Path, refinement: int, every: int, jobs: int) -> None:
    for study in STUDIES:
        command = [PROGRAM, "sweep", str(ROOT / f"cases/studies/range/{study}.yaml"),
                   "-o", str(folder / f"{study}-{refinement}"),
                   "--set", f"numerics.refinement={refinement}"]
        shards = [subprocess.Popen([*command, "--shard", f"{job * every}/{jobs * every}"],
                                   stdout=subprocess.DEVNULL) for job in range(jobs)]
        for shard in shards:
            shard.wait()


def read(folder: pathlib.Path, refinement: int) -> Rows:
    rows = {}
    for study in STUDIES:
        table = folder / f"{study}-{refinement}" / "summary.csv"
        if table.exists():
            with table.open(newline="") as file:
                rows.update({f"{study} {row['case']}": row for row in csv.DictReader(file)})
    return rows


def report_times(model: str, rows: Rows) -> None:
    """A case that takes no grout takes no time either, and is left out."""
    times = {case: 1e3 * float(row["solve_seconds"]) for case, row in rows.items()
             if float(row["volume"]) > 0}
    if not times:
        return
    median = statistics.median(times.values())
    slowest = max(times, key=times.__getitem__)
    print(f"{model}: {len(times)} cases take grout; median {median:.2f} ms; "
          f"{sum(time > 20 * median for time in times.values())} over 20 times that; "
          f"slowest {times[slowest]:.0f} ms ({slowest})")


def report_errors(model: str, rows: Rows, fine: Rows) -> None:
    """A runaway has no final radius, and one that ends on stop.radius is told by its time."""
    errors: dict[str, dict[str, float]] = {"radius": {}, "time": {}}
    for case in rows.keys() & fine.keys():
        reasons = {rows[case]["stop_reason"], fine[case]["stop_reason"]}
        took = fine[case]["status"] == "ok" and float(fine[case]["volume"]) > 0
        if took and "runaway" not in reasons:
            figure = "time" if reasons == {"radius"} else "radius"
            errors[figure][case] = abs(float(rows[case][figure]) / float(fine[case][figure]) - 1)
    for figure, found in errors.items():
        if not found:
            continue
        worst = max(found, key=found.__getitem__)
        print(f"{model}: {figure} compared in {len(found)}; "
              f"{100 * statistics.mean(error <= 2e-3 for error in found.values()):.2f} % within "
              f"0.2 %; {sum(error > 0.01 for error in found.values())} beyond 1 %; "
              f"worst {100 * found[worst]:.2f} % ({worst})")


def report(default: Rows, fine: Rows) -> None:
    for name, rows in (("default", default), ("fine", fine)):
        print(f"{name}: {len(rows)} cases,",
              dict(Counter(row["stop_reason"] or row["status"] for row in rows.values())))
        for case, row in rows.items():
            if row["status"] != "ok":
                print(f"  {case}: {row['message']}")
    solved = {case: row for case, row in default.items() if row["status"] == "ok"}
    print(f"greatest mass error {max(float(row['mass_error']) for row in solved.values()):.1e}")
    for model in MODELS:
        rows = {case: row for case, row in solved.items()
                if re.search(rf"model: {model}\b", row["fracture"])}
        report_times(model, rows)
        report_errors(model, rows, fine)
    report_errors("all", solved, fine)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--every", type=int, default=1, help="run only every Nth case")
    parser.add_argument("--jobs", type=int, default=1, help="processes that run at once")
    parser.add_argument("--only", choices=["default", "fine", "report"])
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    for name, refinement in (("default", 1), ("fine", 4)):
        if options.only in (None, name):
            sweep(options.folder, refinement, options.every, options.jobs)
    report(read(options.folder, 1), read(options.folder, 4))


main()
