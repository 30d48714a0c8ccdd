"""Times the reading and the replay of long, noisy, synthetic records.

usage: python3 benchmarks/record_scaling.py
"""

import pathlib
import random
import subprocess
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]


def seconds(folder: str, command: str, points: int) -> float:
    started = time.perf_counter()
    subprocess.run(
        [str(ROOT / "build/groutflow"), command, str(ROOT / "cases/examples/stage.yaml"),
         f"--set=record={{file: r.csv, drive: pressure, points: {points}}}"],
        cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    draw = random.Random(1)
    for rows in (10**4, 10**5, 10**6):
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
