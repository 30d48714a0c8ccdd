"""groutflow.run and groutflow.load give what the command gives."""

import os
import pickle
import shutil
import signal
import warnings
from concurrent.futures import ThreadPoolExecutor

import groutflow
import h5py
import numpy
import pytest
from driver import (CASES, NANJING, ROOT, python_output, start_python, summary, wait_until,
                    without_costs)

pytestmark = pytest.mark.filterwarnings("ignore::groutflow.GroutflowWarning")

STORED = ROOT / "tests" / "cli" / "stored-runs"
PLANE = CASES / "examples" / "dipping-joint.yaml"
SLOW = {"numerics": {"cells": 3000, "tolerance": 1e-10}}


def datasets(fields, path=""):
    for name, value in fields.items():
        if isinstance(value, groutflow.Fields):
            yield from datasets(value, f"{path}/{name}")
        else:
            yield f"{path}/{name}", value, fields.units[name]


@pytest.mark.parametrize("case", [
    NANJING, PLANE, *(CASES / "examples" / f"{name}.yaml"
                      for name in ("dam-stage", "compensation", "jacking", "staged"))],
    ids=lambda case: case.stem)
def test_a_run_equals_that_of_the_command_to_the_last_bit(case):
    result = groutflow.run(case)
    assert os.listdir() == [] and result.summary["output"] is None
    assert without_costs(result.summary) == without_costs(summary(case, "-o", "out.h5"))
    with h5py.File("out.h5") as file:
        assert set(result.history) == set(file["history"])
        assert set(file) - set(result.fields) <= {"disc", "surface"}
        for path, value, units in [*datasets(result.history, "/history"), *datasets(result.fields)]:
            assert units == file[path].attrs["units"]
            if units != "text":
                numpy.testing.assert_array_equal(value, file[path][()], path)
    assert without_costs(groutflow.load("out.h5").summary) == without_costs(result.summary)


def test_the_nanjing_test_meets_its_reference_and_its_profile_holds_the_take():
    result = groutflow.run(groutflow.CASES / "field" / "nanjing-t2.yaml")
    assert result.history["radius"][-1] == pytest.approx(2.2918, rel=1e-3)
    stored = (result.profiles["area"][-1] * result.profiles["aperture"][-1]).sum()
    assert stored == pytest.approx(40e-3 / 60 * result.summary["time"], rel=1e-8)
    assert result.history["limit"].dtype == numpy.int32
    with pytest.raises(ValueError, match="read-only"):
        result.history["radius"][:] = 0
    assert "2.29" in str(result) and "2.29" in repr(result)
    with pytest.raises(KeyError, match="'spread' is not among the fields: .*radius"):
        result.history["spread"]


def test_a_plane_keeps_its_snapshots_without_a_file():
    result = groutflow.run(PLANE)
    assert len(result.snapshots) == len(result.plane["time"]) and not result.profiles
    last, cell = result.snapshots[-1], numpy.diff(result.plane["x"])[0]
    assert (last["fill"] * last["aperture"]).sum() * cell**2 == pytest.approx(
        result.summary["volume"], rel=1e-5)


def test_the_error_estimate_and_petscs_options_reach_the_solver():
    result = groutflow.run(NANJING, estimate_error=True)
    assert without_costs(result.summary) == without_costs(summary(NANJING, "--estimate-error"))
    with pytest.warns(groutflow.GroutflowWarning, match="did not use the option -snes_tipe"):
        groutflow.run(NANJING, petsc_options="-snes_tipe newtontr")
    with pytest.raises(groutflow.InputError, match="no_such_method"):
        groutflow.run(NANJING, petsc_options="-snes_type no_such_method")
    assert without_costs(groutflow.run(NANJING).summary) == without_costs(summary(NANJING))


def test_a_result_keeps_its_own_values_when_its_file_is_replaced():
    first = groutflow.run(NANJING, output="out.h5")
    second = groutflow.run(NANJING, {"injection.rate": "70 L/min"}, output="out.h5")
    assert sorted(os.listdir()) == ["out.h5", "out.xdmf"] and second.summary["output"] == "out.h5"
    assert first.history["rate"][-1] == pytest.approx(40e-3 / 60)
    assert second.history["rate"][-1] == pytest.approx(70e-3 / 60)


def test_a_result_can_be_pickled_for_another_process():
    result = groutflow.run(NANJING)
    copy, history = pickle.loads(pickle.dumps((result, result.history)))
    assert copy.summary == result.summary and history.units == result.history.units
    numpy.testing.assert_array_equal(copy.profiles["pressure"], result.profiles["pressure"])


def test_a_warning_is_pythons_and_points_at_the_caller():
    with pytest.warns(groutflow.GroutflowWarning, match="normal stress") as caught:
        result = groutflow.run(CASES / "verification" / "rigid-rate.yaml",
                               {"ground.normal_stress": "0.201 MPa"})
    assert [str(one.message) for one in caught] == result.warnings
    assert caught[0].filename == __file__


def test_distinct_warnings_are_not_remembered_for_ever():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        groutflow.errors.warn(f"number {number // 2}" for number in range(6000))
    assert 3000 <= len(caught) < 3010
    assert len(groutflow.errors._shown) + len(globals().get("__warningregistry__", ())) < 1100


def test_a_failed_solve_raises_with_what_it_had_computed():
    with pytest.raises(groutflow.RunError, match="nanjing-t2.yaml: the solve failed") as caught:
        groutflow.run(NANJING, output="out.h5", petsc_options="-snes_max_it 0")
    assert isinstance(caught.value, RuntimeError) and "out.partial.h5" in str(caught.value)
    assert not os.path.exists("out.h5")


def test_a_case_that_never_stops_is_refused_with_what_it_had_computed():
    with pytest.raises(ValueError, match="never stop") as caught:
        groutflow.run(CASES / "verification" / "rigid-rate.yaml", {"stop": {"pressure": "9 GPa"}})
    assert caught.value.result.history["radius"][-1] > 0  # type: ignore[attr-defined]


def test_ctrl_c_interrupts_a_run_whose_partial_result_loads_with_a_warning():
    process = start_python(f"""
        import groutflow, sys
        try:
            groutflow.run(sys.argv[1], {SLOW}, output="out.h5")
        except KeyboardInterrupt:
            print("interrupted", groutflow.run(sys.argv[1]).summary["stop_reason"])
        """, NANJING)
    wait_until(lambda: os.path.exists("out.partial.h5") and os.path.getsize("out.partial.h5") > 5e4)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[0] == "interrupted pressure\n"
    with pytest.warns(groutflow.GroutflowWarning, match="not finish: its status is interrupted"):
        assert groutflow.load("out.partial.h5").summary["stop_reason"] == "interrupted"
    with pytest.raises(groutflow.InputError, match="computed is in out.partial.h5"):
        groutflow.load("out.h5")


def test_another_thread_runs_during_a_solve_and_can_interrupt_it():
    assert python_output(f"""
        import _thread, groutflow, sys, threading
        groutflow.run(sys.argv[1])
        threading.Timer(0.2, _thread.interrupt_main).start()
        try:
            groutflow.run(sys.argv[1], {SLOW})
        except KeyboardInterrupt:
            print("interrupted")
        """, NANJING) == "interrupted\n"


def test_runs_from_several_threads_do_not_mix():
    def take(rate):
        result = groutflow.run(NANJING, {"injection.rate": f"{rate} L/min", "stop.time": "1 min"})
        return 1e3 * (result.profiles["area"][-1] * result.profiles["aperture"][-1]).sum()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(take, range(10, 50))) == pytest.approx(list(range(10, 50)))


def test_starting_mpi_leaves_the_environment_of_child_processes_as_it_was():
    assert python_output("""
        import groutflow, subprocess, sys
        before = subprocess.check_output("env")
        groutflow.run(sys.argv[1])
        print(sorted(before.split()) == sorted(subprocess.check_output("env").split()))
        print([name for name in ("matplotlib", "pandas", "mpi4py", "h5py") if name in sys.modules])
        """, NANJING) == "True\n[]\n"


@pytest.mark.parametrize("name", ["radial.h5", "planar.h5"])
def test_a_result_of_the_first_release_loads_whole(name):
    result = groutflow.load(STORED / name)
    with h5py.File(STORED / name) as file:
        paths: list[str] = []
        file.visititems(lambda path, item: paths.append(f"/{path}")
                        if isinstance(item, h5py.Dataset) else None)
        assert {path for path, _, _ in datasets(result.fields)} == set(paths)
        assert result.summary["radius"] == file["history/radius"][-1]
    assert "rejected_steps" not in result.summary and result.plot_names


@pytest.mark.parametrize("name", ["dam-stage", "compensation", "jacking", "dipping-joint"])
def test_a_summary_that_is_rebuilt_from_the_history_has_no_wrong_field(name):
    expected = groutflow.run(CASES / "examples" / f"{name}.yaml", output="out.h5").summary
    with h5py.File("out.h5", "a") as file:
        del file["summary"]
    rebuilt = groutflow.load("out.h5").summary
    assert rebuilt == {field: expected[field] for field in rebuilt} and len(rebuilt) > 20


def test_what_is_no_result_is_refused():
    shutil.copy(NANJING, "case.h5")
    h5py.File("other.h5", "w").close()
    for name, problem in [("case.h5", "not an HDF5 file"), ("other.h5", "no groutflow result"),
                          ("missing.h5", "no such file"), (".", "study.h5: there is no such file")]:
        with pytest.raises(groutflow.InputError, match=problem):
            groutflow.load(name)
