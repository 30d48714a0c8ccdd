"""Where the benchmarks find the cases and the program. GROUTFLOW may name another build of it."""

import os
import pathlib

ROOT = pathlib.Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("GROUTFLOW", str(ROOT / "build/groutflow"))
MPIEXEC = os.environ.get("MPIEXEC", "mpiexec")
