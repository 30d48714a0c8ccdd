"""Times a study on one and two ranks, and a ten times larger one on two.

usage: python3 benchmarks/sweep_scaling.py [CASES]    10000 unless given
"""

import json
import pathlib
import subprocess
import sys
import tempfile
import time

from places import MPIEXEC, PROGRAM, ROOT

STUDY = f"""
base: {json.dumps(str(ROOT / "cases/verification/rigid-rate.yaml"))}
vary:
  fracture.aperture: {{from: 0.1 mm, to: 1 mm, scale: log}}
  injection.rate: {{from: 0.5 L/min, to: 5 L/min}}
sampling: {{method: latin, count: COUNT}}
"""


def peak_megabytes(launcher: int) -> list[int]:
    """Of each rank that is running."""
    peaks = []
    for status in pathlib.Path("/proc").glob("[0-9]*/status"):
        try:
            fields = dict(line.split(":", 1) for line in status.read_text().splitlines())
        except OSError:
            continue
        if int(fields["PPid"]) == launcher and "VmHWM" in fields:
            peaks.append(round(int(fields["VmHWM"].split()[0]) * 1024 / 1e6))
    return peaks


def measure(cases: int, ranks: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        study = pathlib.Path(folder, "study.yaml")
        study.write_text(STUDY.replace("COUNT", str(cases)))
        started = time.perf_counter()
        process = subprocess.Popen(
            [MPIEXEC, "-n", str(ranks), PROGRAM,
             "sweep", str(study), "-o", f"{folder}/out", "--json"], stdout=subprocess.PIPE)
        memory: list[int] = []
        while process.poll() is None:
            memory = max(memory, peak_megabytes(process.pid), key=sum)
            time.sleep(0.25)
        seconds = time.perf_counter() - started
        report = json.loads(process.communicate()[0])
    answer = 1e6 * report["handing_out_seconds"] / max(report["handed_out"], 1)
    print(f"{report['ok']} cases on {ranks} ranks: {seconds:.1f} s, "
          f"{1e3 * seconds * ranks / cases:.2f} ms a case on each rank, {memory} MB, "
          f"{answer:.1f} us to hand out a case", flush=True)
    return seconds


count = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
print(f"two ranks are {measure(count, 1) / measure(count, 2):.2f} times as fast as one", flush=True)
measure(10 * count, 2)
