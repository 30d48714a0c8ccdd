"""Times `groutflow check` on long, synthetic records in workbooks, and measures its memory.

usage: python3 benchmarks/workbook_scaling.py [ROWS]    1000000 unless given
"""

import json
import os
import pathlib
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from places import PROGRAM
from workbooks import DATE, Cell, Formula, Styled, write_workbook


def rows_of_a_record(count: int) -> Iterator[list[Cell]]:
    draw = random.Random(1)
    yield ["Time", "Hole", "Pressure [bar]", "Flow [L/min]", "Volume [L]", "Remark"]
    volume = 0.0
    for row in range(count):
        rate = draw.gauss(5, 0.2)
        yield [Styled(45720 + row / 86400, DATE), "P1", draw.gauss(10, 0.2), rate,
               Formula(f"E{row + 1}+D{row + 1}/60", volume), f"note {row}" if row % 9 else None]
        volume += rate / 60


def main() -> None:
    most = int(sys.argv[1]) if len(sys.argv) > 1 else 10**6
    for count in (most // 10, most):
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "record.xlsx")
            write_workbook(path, {"Log": rows_of_a_record(count)})
            started = time.perf_counter()
            child = subprocess.Popen([PROGRAM, "check", path, "--json"], stdout=subprocess.PIPE)
            assert child.stdout is not None
            read = json.loads(child.stdout.read())
            memory = os.wait4(child.pid, 0)[2].ru_maxrss / 1e3
            print(f"{read['rows']} rows, {path.stat().st_size / 1e6:.1f} MB: "
                  f"{time.perf_counter() - started:.2f} s, {memory:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
