"""Tasks that a launcher starts, runs that meet at one output, and runs that cannot fit."""

import os
import pathlib
import re
import resource
import signal

import pytest
from driver import CASES, NANJING, SLOW, SLOWDOWN, groutflow, saved, start, summary, wait_until

WIDE = ("borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.1 mm}\n"
        "grout: {viscosity: 20 mPa s}\ninjection: {rate: 1 L/min}\nstop: {radius: 40 m}\n"
        "plane: {size: 100 m, cell: 10 mm}\n")


@pytest.mark.parametrize("variables", [{"PMI_RANK": "0", "PMI_SIZE": "4"}, {"PMI_RANK": "3"},
                                       {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}])
def test_tasks_that_mpi_has_not_joined_are_refused(monkeypatch, variables):
    for name, value in {**variables, "OMPI_MCA_ess_singleton_isolated": "1",
                        "OMPI_MCA_btl": "self"}.items():
        monkeypatch.setenv(name, value)
    said = groutflow("run", NANJING, status=2).stderr
    assert "4 tasks" in said and "--mpi=pmix" in said and not os.listdir()
    groutflow("run", NANJING, "--jsno", status=2)
    monkeypatch.setenv("GROUTFLOW_INDEPENDENT_TASKS", "1")
    assert summary(NANJING)["stop_reason"] == "pressure"


def test_a_batch_script_may_run_one_task_of_a_larger_job(monkeypatch):
    monkeypatch.setenv("SLURM_NTASKS", "64")
    monkeypatch.setenv("SLURM_PROCID", "0")
    assert summary(NANJING)["stop_reason"] == "pressure"


def test_every_task_of_a_farm_does_its_own_work(monkeypatch):
    groutflow("run", NANJING, "-o", "out.h5")
    monkeypatch.setenv("PMI_RANK", "5")
    assert "fracture" in groutflow("check", NANJING).stdout
    assert "Allowed" in groutflow("design", CASES / "sites" / "curtain.yaml").stdout
    groutflow("report", "out.h5")
    assert os.path.exists("out.html")
    assert "absent.yaml" in groutflow("check", "absent.yaml", status=2).stderr
    assert "--jsno" in groutflow("design", "--jsno", status=2).stderr


def test_two_runs_never_share_an_output():
    first = start("run", NANJING, "-o", "out.h5", *SLOW)
    try:
        wait_until(pathlib.Path("out.partial.h5").exists)
        observed = NANJING.with_name("nanjing-t2-observed.yaml")
        for words in (["run", NANJING, "-o", "out.h5"], ["run", NANJING, "-o", "./out.hdf5"],
                      ["compare", NANJING, observed, "-o", "out.h5"]):
            assert "another run is writing" in groutflow(*words, status=2).stderr
    finally:
        first.send_signal(signal.SIGKILL)
        first.communicate()
    groutflow("run", NANJING, "-o", "out.h5")
    assert not list(pathlib.Path().glob(".*.lock"))


@pytest.mark.skipif(SLOWDOWN > 1, reason="the sanitizers reserve terabytes of addresses")
def test_a_run_that_cannot_fit_is_refused_with_a_cell_that_can():
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (300 << 20, 300 << 20))

    said = groutflow("run", saved(WIDE, "wide.yaml"), status=2, preexec_fn=limit).stderr
    cell = re.search(r"wide.yaml:6: plane.cell: this run needs.*Give a cell of (\S+) m or more, "
                     r"or \d+ ranks", said, re.DOTALL)
    assert cell and 0.1 < float(cell[1]) < 0.4 and os.listdir() == ["wide.yaml"]
    # Dry cells take no memory, so a little grout fits in a plane of four million.
    small = summary("wide.yaml", "--set", "plane.size=20 m", "--set", "stop.radius=0.2 m",
                    "--set", "output.snapshots=0", preexec_fn=limit)
    assert small["radius"] == pytest.approx(0.2, rel=1e-3)
