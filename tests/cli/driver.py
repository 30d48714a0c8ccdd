"""Starts the program as its users do."""

import json
import os
import pathlib
import subprocess
import sys
import textwrap
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
CASES = ROOT / "cases"
NANJING = CASES / "field" / "nanjing-t2.yaml"
# Public field data, which is not part of the project. Its tests are skipped without it.
FIELD_DATA = pathlib.Path(os.environ.get("GROUTFLOW_FIELD_DATA", ROOT / "no-field-data"))
PROGRAM = os.environ.get("GROUTFLOW", str(ROOT / "build" / "groutflow"))
PYTHON_PACKAGES = os.path.join(os.path.dirname(PROGRAM), "python")
SLOWDOWN = int(os.environ.get("GROUTFLOW_SLOWDOWN", 1))  # of a build with sanitizers

# A run that lasts long enough to be stopped.
SLOW = ["--set", "numerics={cells: 3000, tolerance: 1e-10}"]
# PETSc's options that do as much for a plane: each iteration makes so many cycles of multigrid.
SLOW_SOLVES = "-pc_type gamg -pc_mg_multiplicative_cycles {}"

# Open MPI refuses root, counts the cores and looks for a network unless it is told otherwise.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm_rsh_agent": "false",
}


def command(*words, ranks=None, program=PROGRAM):
    launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(ranks)] if ranks else []
    return launcher + [str(word) for word in (program, *words)]


def environment(ranks=None):
    return {**os.environ, **(MPI_ENVIRONMENT if ranks else {})}


def groutflow(*words, status=0, ranks=None, program=PROGRAM, **options):
    options.setdefault("input", "")
    done = subprocess.run(
        command(*words, ranks=ranks, program=program), env=environment(ranks), text=True,
        capture_output=True, timeout=120 * SLOWDOWN, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def start(*words, ranks=None):
    return subprocess.Popen(
        command(*words, ranks=ranks), env=environment(ranks), text=True,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def summary(case, *words, **options):
    return json.loads(groutflow("run", case, "--json", *words, **options).stdout)


def wait_until(condition):
    for _ in range(3000 * SLOWDOWN):
        if condition():
            return
        time.sleep(0.02)
    raise TimeoutError


def answer(*words, **options):
    return json.loads(groutflow(*words, "--json", **options).stdout)


def saved(text, name="file.csv"):
    pathlib.Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def warned(result):
    return "\n".join(result["warnings"])


def start_python(script, *words, ranks=None, **variables):
    """Starts a script in an interpreter of its own, which can import the built module."""
    return subprocess.Popen(
        command("-B", "-c", textwrap.dedent(script), *words, ranks=ranks, program=sys.executable),
        env={**environment(ranks), "PYTHONPATH": PYTHON_PACKAGES, **variables}, text=True,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def python_output(script, *words, **options):
    """What the script prints. It must end cleanly, with nothing on standard error."""
    process = start_python(script, *words, **options)
    try:
        printed, complaints = process.communicate(timeout=120)
    finally:
        process.kill()
    assert (process.returncode, complaints) == (0, ""), printed
    return printed


def without_costs(fields):
    """A summary, less what differs from one run of a case to the next."""
    return {name: value for name, value in fields.items()
            if name not in ("solve_seconds", "output", "handing_out_seconds")}
