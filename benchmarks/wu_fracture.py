"""The fracture of Wu et al. against its measured extents, on each of the cells given, in mm.

With --plot FILE.png it also draws the outlines on the last of them.
"""

import argparse
import json
import math
import pathlib
import re
import subprocess
import tempfile

import h5py
from places import PROGRAM, ROOT


def measured_extents() -> dict[int, list[float]]:
    """By the time in s: the half-width, the least y and the greatest y, in mm."""
    text = (ROOT / "cases/field/wu-2008-observed.yaml").read_text()
    by_time: dict[int, list[float]] = {}
    for value, time in re.findall(r"(\S+) mm, when: \{time: (\d+) s", text):
        by_time.setdefault(int(time), []).append(float(value))
    return by_time


MEASURED = measured_extents()
Outline = list[tuple[float, float]]


def solve(cell: float, time: int) -> tuple[Outline, float]:
    """The front in mm, in order round the hole, and the time that the solve took."""
    with tempfile.TemporaryDirectory() as scratch:
        done = subprocess.run(
            [PROGRAM, "run", ROOT / "cases/field/wu-2008.yaml", "--json", "-o", f"{scratch}/out.h5",
             "--set", f"plane.cell={cell} mm", "--set", f"stop.time={time} s",
             "--set", "output={snapshots: 0}"], capture_output=True, text=True, check=True)
        with h5py.File(f"{scratch}/out.h5") as result:
            front = [(1e3 * x, 1e3 * y) for x, y in result["plane/front"][:]]
    front.sort(key=lambda point: math.atan2(point[1], point[0]))
    return front, json.loads(done.stdout)["solve_seconds"]


def extents(front: Outline) -> tuple[float, float, float]:
    return max(x for x, _ in front), min(y for _, y in front), max(y for _, y in front)


def plot(outlines: dict[int, Outline], path: pathlib.Path) -> None:
    script = ["set terminal pngcairo size 760,640 font ',11'", "set size ratio -1",
              "set xrange [-140:140]", "set yrange [-180:60]", "set xlabel 'x (mm)'",
              "set ylabel 'y (mm)'", "set key outside top center horizontal"]
    script += [f"set arrow from -140,{y} to 140,{y} nohead dt 3 lc 'gray40'" for y in (-25, 25)]
    script += [f"set label '{stress} MPa' at -136,{y}"
               for stress, y in ((11.2, 50), (7, 0), (5, -170))]
    curves = []
    for colour, (time, front) in enumerate(outlines.items(), 1):
        width, least, greatest = MEASURED[time]
        widest_at = max(front)[1]
        marks = [(-width, widest_at), (width, widest_at), (0, least), (0, greatest)]
        for name, points in ((f"front{time}", front + front[:1]), (f"marks{time}", marks)):
            script += [f"${name} << END", *(f"{x} {y}" for x, y in points), "END"]
        curves += [f"$front{time} with lines lw 2 lc {colour} title '{time} s'",
                   f"$marks{time} with points pt 7 lc {colour} notitle"]
    curves.append("NaN with points pt 7 lc 'black' title 'measured'")
    script.append("plot " + ", ".join(curves))
    drawn = subprocess.run(["gnuplot"], input="\n".join(script).encode(), capture_output=True,
                           check=True)
    path.write_bytes(drawn.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cells", nargs="*", type=float, default=[5, 2.5, 1.25])
    parser.add_argument("--plot", type=pathlib.Path)
    options = parser.parse_args()
    for cell in options.cells:
        runs = {time: solve(cell, time) for time in MEASURED}
        errors = []
        for time, (front, _) in runs.items():
            computed = extents(front)
            errors += [one / measured - 1 for one, measured in zip(computed, MEASURED[time])]
            print(f"{cell} mm, {time} s:", ", ".join(f"{one:.1f}" for one in computed))
        print(f"{cell} mm: RMS error {100 * math.hypot(*errors) / math.sqrt(len(errors)):.1f} %; "
              f"the whole solve takes {runs[665][1]:.2f} s")
    if options.plot:
        plot({time: front for time, (front, _) in runs.items()}, options.plot)


main()
