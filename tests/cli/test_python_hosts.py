"""The module shares its process with mpi4py, petsc4py, forks and a locale of the script's."""

import json
import os
import subprocess
import sys

import pytest
from driver import CASES, NANJING, PYTHON_PACKAGES, python_output, summary, without_costs

PLANE = CASES / "examples" / "dipping-joint.yaml"
START = """
import json, os, sys, warnings, groutflow
warnings.simplefilter("ignore", groutflow.GroutflowWarning)
def solve():
    assert abs(groutflow.run(sys.argv[1]).summary["radius"] / 2.2918 - 1) < 1e-3
"""
STEPS = {
    "solve": "solve()",
    "mpi4py": "from mpi4py import MPI; assert MPI.COMM_WORLD.allreduce(1) == int(sys.argv[2])",
    "petsc4py": "from petsc4py import PETSc; vector = PETSc.Vec().createMPI((1, None)); "
                "vector.set(1); assert vector.sum() == int(sys.argv[2])",
    "first rank": "MPI.COMM_WORLD.rank == 0 and solve()",
}


@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize("order", [
    ("solve", "mpi4py", "petsc4py", "solve"), ("mpi4py", "solve", "petsc4py", "solve"),
    ("petsc4py", "solve", "mpi4py", "petsc4py"), ("mpi4py", "first rank", "mpi4py")], ids=" ".join)
def test_the_libraries_start_in_any_order_and_end_cleanly(order, ranks):
    script = START + "\n".join(STEPS[step] for step in order) + "\nos.write(1, b'done ')"
    assert python_output(script, NANJING, ranks or 1, ranks=ranks) == "done " * (ranks or 1)


def test_the_options_of_the_script_and_of_groutflow_stay_apart():
    printed = python_output(START + """
from petsc4py import PETSc
options = PETSc.Options()
options.insertString("-ksp_type no_such_method -snes_type no_such_method")
before = options.getAll()
solve()
result = groutflow.run(sys.argv[2])
groutflow.run(sys.argv[2], petsc_options="-pc_type gamg")
assert options.getAll() == before
try:
    PETSc.KSP().create().setFromOptions()
except PETSc.Error as error:
    assert "no_such_method" in str(error)
    print(json.dumps(result.summary))
""", NANJING, PLANE)
    assert without_costs(json.loads(printed)) == without_costs(summary(PLANE))


def test_ranks_share_a_run_a_study_and_a_fit_and_all_get_the_result():
    printed = python_output(START + """
from mpi4py import MPI
from petsc4py import PETSc
world, cases = MPI.COMM_WORLD, groutflow.CASES
plane = groutflow.run(sys.argv[2], comm=PETSc.COMM_WORLD)
study = groutflow.sweep(cases / "studies/zhang.yaml", comm=world)
fit = groutflow.fit(sys.argv[1], {"observations": [{"time": "25.8 min"}]},
                    {"injection.rate": ("40 L/min", "70 L/min")}, comm=world)
refused = []
for case, overrides in (sys.argv[1], {"title": str(world.rank)}), ("missing.yaml", None):
    try:
        groutflow.run(case, overrides, comm=world)
    except ValueError as error:
        refused.append(str(error)[:30])
try:
    groutflow.run(sys.argv[1], {"title": {1j}} if world.rank else None, comm=world)
except ValueError:
    refused.append("on one rank")
answers = world.gather([plane.summary, float(plane.snapshots[-1]["fill"].sum()),
                        study.summary["ok"], fit.history["time"][-1], refused])
if answers:
    assert answers[0] == answers[1]
    print(json.dumps(answers[0]))
""", NANJING, PLANE, ranks=2)
    assert os.listdir() == []
    plane, _, cases, fitted_time, refused = json.loads(printed)
    assert without_costs(plane) == without_costs(summary(PLANE, ranks=2))
    assert cases == 24 and fitted_time == pytest.approx(25.8 * 60, rel=1e-3)
    assert refused == ["the ranks of comm were given d", "missing.yaml: cannot read the ",
                       "on one rank"]


def test_a_run_after_mpi_has_ended_is_an_exception_and_no_crash():
    assert "finalised" in python_output(START + """
from mpi4py import MPI
solve()
MPI.Finalize()
try:
    solve()
except groutflow.RunError as error:
    print(error)
""", NANJING)


def test_forked_workers_solve_and_send_back_results_and_errors():
    assert python_output(START + """
import multiprocessing
solve()
with multiprocessing.get_context("fork").Pool(2) as pool:
    results = pool.map(groutflow.run, sys.argv[1:] * 3)
    print([round(float(one.history["radius"][-1]), 2) for one in results])
    try:
        pool.apply(groutflow.run, ["missing.yaml"])
    except groutflow.InputError:
        solve()
        print("refused")
""", NANJING) == "[2.29, 2.29, 2.29]\nrefused\n"


def test_a_locale_with_a_decimal_comma_changes_no_unit():
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"], check=True)
    assert float(python_output(START + """
import locale
locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
print(groutflow.run(sys.argv[1], {"stop": {"radius": "0.25 fathom"}}).summary["radius"])
assert locale.localeconv()["decimal_point"] == ","
""", NANJING, LOCPATH=os.getcwd())) == pytest.approx(0.25 * 6 * 0.3048, rel=1e-5)


def test_the_stubs_match_the_compiled_module_and_let_mypy_find_a_mistake():
    import groutflow
    stub: dict = {}
    exec((groutflow.CASES.parent / "_core.pyi").read_text(), stub)
    public = {name for name in dir(groutflow._core) if not name.startswith("_")}
    assert public == {*stub, *stub["__annotations__"]} - {
        "Any", "overload", *(name for name in stub if name.startswith("_"))}
    for name in ("Report", "File", "Run"):
        declared, real = ({one for one in dir(owner) if not one.startswith("_")}
                          for owner in (stub[name], getattr(groutflow._core, name)))
        assert declared == real
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", "--ignore-missing-imports", "--cache-dir=/dev/null", "-c",
         "import groutflow\ngroutflow.run('case.yaml').summary['radius']\n"
         "groutflow.run('case.yaml').sumary"],
        env={**os.environ, "PYTHONPATH": PYTHON_PACKAGES}, capture_output=True, text=True).stdout
    assert '"Result" has no attribute "sumary"' in checked and "1 error" in checked
