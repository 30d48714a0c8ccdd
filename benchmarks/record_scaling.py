"""Times the reading and the replay of long, noisy, synthetic records.

usage: python3 benchmarks/record_scaling.py [ROWS]    1000000 unless given
"""

import pathlib
import random
import subprocess
import sys
import tempfile
import time

from places import PROGRAM, ROOT


def seconds(folder: str, command: str, points: int) -> float:
    started = time.perf_counter()
    subprocess.run(
        [PROGRAM, command, str(ROOT / "cases/examples/stage.yaml"),
         f"--set=record={{file: r.csv, drive: pressure, points: {points}}}"],
        cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    draw = random.Random(1)
    most = int(sys.argv[1]) if len(sys.argv) > 1 else 10**6
    for rows in (most // 100, most // 10, most):
        with tempfile.TemporaryDirectory() as folder:
            lines = [f"{row / 100},{draw.gauss(10, 0.2):.3f},{draw.gauss(5, 0.2):.3f}\n"
                     for row in range(rows)]
            header = "Time [s],Pressure [bar],Flow [L/min]\n"
            pathlib.Path(folder, "r.csv").write_text(header + "".join(lines))
            print(f"{rows} rows: read {seconds(folder, 'check', 5000):.2f} s, "
                  f"run {seconds(folder, 'run', 5000):.2f} s, "
                  f"run by every row {seconds(folder, 'run', rows):.1f} s", flush=True)


if __name__ == "__main__":
    main()
