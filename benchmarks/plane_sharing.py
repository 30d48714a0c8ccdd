"""How well the ranks share one planar run, with the grout in several places.

It times pairs of runs on one rank and on two. With --ranks it counts each rank's work and messages
instead, which needs Open MPI, but no more cores than the machine has.
"""

import argparse
import csv
import json
import pathlib
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

from places import MPIEXEC, PROGRAM

JOINT = """\
borehole: {radius: 30 mm}
fracture: {model: rigid, aperture: 0.1 mm}
grout: {viscosity: 20 mPa s, yield_stress: 2 Pa}
injection: {pressure: 1 MPa}
"""
ROW = ", ".join(f"{{position: [{x} m, 0 m]}}" for x in (-4, -2, 0, 2, 4))
# The stop, and the holes in a plane of 12 m.
PLACES = {"wide": ("radius: 5 m", ""),
          "middle": ("radius: 2.6 m", ""),
          "corner": ("radius: 2.6 m", ", holes: [{position: [-3.2 m, -3.2 m]}]"),
          "five holes": ("volume: 0.3 L", f", order: in_turn, holes: [{ROW}]")}


class Times(NamedTuple):
    command: float
    solve: float


def run(folder: str, place: str, cells: int, launcher: list[str], *options: str) -> Times:
    stop, holes = PLACES[place]
    pathlib.Path(folder, "case.yaml").write_text(
        f"{JOINT}stop: {{{stop}}}\nplane: {{size: 12 m, cell: {12 / cells} m{holes}}}\n")
    started = time.perf_counter()
    done = subprocess.run([*launcher, PROGRAM, "run", "case.yaml", "--json", *options], cwd=folder,
                          check=True, capture_output=True)
    return Times(time.perf_counter() - started, json.loads(done.stdout)["solve_seconds"])


def spread(ratios: Sequence[float]) -> str:
    return f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def time_pairs(folder: str, cells: int, pairs: int) -> None:
    for place in PLACES:
        times = [(run(folder, place, cells, []), run(folder, place, cells, [MPIEXEC, "-n", "2"]))
                 for _ in range(pairs)]
        print(f"{place}: {statistics.median(one.command for one, _ in times):.1f} s on one rank; "
              f"speed-up on two {spread([one.solve / two.solve for one, two in times])} in the "
              f"solve, {spread([one.command / two.command for one, two in times])} in all",
              flush=True)


def shares(values: Sequence[float]) -> str:
    return f"{100 * min(values) / sum(values):.1f} to {100 * max(values) / sum(values):.1f} %"


def count(folder: str, place: str, cells: int, ranks: int) -> None:
    """Work is the operations of the matrix's products. Messages are all that a rank sends."""
    monitor = ["--oversubscribe", "--mca", "pml", "ob1,monitoring", "--mca",
               "pml_monitoring_enable", "2", "--mca", "pml_monitoring_enable_output", "3", "--mca",
               "pml_monitoring_filename", "sent"]
    run(folder, place, cells, [MPIEXEC, *monitor, "-n", str(ranks)], "--", "-log_view",
        ":log.csv:ascii_csv")
    with pathlib.Path(folder, "log.csv").open() as log:
        work = [float(row["FLOP"]) for row in csv.DictReader(log)
                if (row["Stage Name"], row["Event Name"]) == ("Main Stage", "MatMult")]
    sent = [[line.split("\t") for line in pathlib.Path(folder, f"sent.{rank}.prof").open()
             if line[:2] in ("E\t", "I\t")] for rank in range(ranks)]
    messages = [sum(int(cell[4].split()[0]) for cell in own) for own in sent]
    sizes = [sum(int(cell[3].split()[0]) for cell in own) for own in sent]
    print(f"{place} on {ranks}: work {shares(work)}, messages {shares(messages)}; "
          f"the most are {max(messages)}, and {max(sizes) / 1e6:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=600, help="along a side")
    parser.add_argument("--pairs", type=int, default=5)
    parser.add_argument("--ranks", type=int, nargs="+", default=[])
    parser.add_argument("--place", choices=PLACES, default="corner", help="with --ranks")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for ranks in options.ranks:
            count(folder, options.place, options.cells, ranks)
        if not options.ranks:
            time_pairs(folder, options.cells, options.pairs)


if __name__ == "__main__":
    main()
