"""The shipped batch scripts under a real Slurm, which is started here as one node on the loopback
address. It needs root, Debian's slurm-wlm, and GROUTFLOW_SLURM=1, and takes some minutes."""

import contextlib
import os
import pathlib
import secrets
import subprocess
import tempfile

import h5py
import pytest
from driver import (CASES, NANJING, PROGRAM, ROOT, SLOW_SOLVES, environment, saved, summary,
                    wait_until)

pytestmark = pytest.mark.skipif("GROUTFLOW_SLURM" not in os.environ, reason="Slurm is optional")

SCRIPTS = ROOT / "docs" / "examples"
STUDY = CASES / "studies" / "zhang.yaml"
CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={0}/munge.socket
StateSaveLocation={0}
SlurmdSpoolDir={0}/spool
SlurmctldPidFile={0}/slurmctld.pid
SlurmdPidFile={0}/slurmd.pid
SlurmctldLogFile={0}/slurmctld.log
SlurmdLogFile={0}/slurmd.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=all Nodes=localhost Default=YES
"""


@contextlib.contextmanager
def daemon(variables, *words):
    """Slurm listens on the address of the host's name, which it alone sees as localhost."""
    process = subprocess.Popen(
        ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh", *words],
        env=variables, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    try:
        yield
    finally:
        process.terminate()
        process.wait(30)


@pytest.fixture(scope="module")
def slurm():
    """Runs one of Slurm's commands, and returns what it printed."""
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as daemons:
        folder = pathlib.Path(name)
        folder.chmod(0o755)
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder))
        (folder / "key").write_bytes(secrets.token_bytes(64))
        (folder / "key").chmod(0o600)
        (folder / "module").write_text("#!/bin/sh\n")  # this machine has no environment modules
        (folder / "module").chmod(0o755)
        variables = {**environment(ranks=2), "SLURM_CONF": f"{folder}/slurm.conf",
                     "PATH": f"{folder}:{os.path.dirname(PROGRAM)}:{os.environ['PATH']}"}

        def command(*words):
            return subprocess.run(list(map(str, words)), env=variables, text=True, timeout=400,
                                  stdout=subprocess.PIPE, stdin=subprocess.DEVNULL).stdout

        daemons.enter_context(daemon(
            variables, "munged", "--foreground", "--origin=127.0.0.1", f"--key-file={folder}/key",
            f"--socket={folder}/munge.socket", f"--pid-file={folder}/munge.pid",
            f"--seed-file={folder}/seed"))
        wait_until((folder / "munge.socket").exists)
        daemons.enter_context(daemon(variables, "slurmctld", "-D"))
        daemons.enter_context(daemon(variables, "slurmd", "-D"))
        wait_until(lambda: "idle" in command("sinfo"))
        yield command
        command("scancel", "--partition=all")


def logs():
    return "".join(path.read_text() for path in sorted(pathlib.Path().glob("slurm-*.out")))


@pytest.mark.parametrize("script, size", [("study-mpi.sbatch", "--ntasks=2"),
                                          ("study-array.sbatch", "--array=0-2")])
def test_a_study_runs_by_either_script(slurm, script, size):
    slurm("sbatch", "--wait", size, SCRIPTS / script, STUDY, "out")
    assert "24 of 24 cases done" in logs()


def test_tasks_that_mpi_does_not_join_are_refused_but_a_task_farm_works(slurm):
    slurm("sbatch", "--wait", "--ntasks=2", "--wrap",
          f"srun --mpi=none groutflow sweep {STUDY} -o out; "
          f"srun --mpi=pmi2 groutflow check {CASES}/examples/stage-synthetic.csv")
    assert "--mpi=pmix" in logs() and not os.path.exists("out")
    assert logs().count("is a record") == 2
    farm = f"sh -c 'groutflow run {NANJING} -o $SLURM_PROCID.h5'"
    slurm("sbatch", "--wait", "--ntasks=2", "--wrap",
          f"srun -n 1 groutflow run {NANJING} -o one.h5; GROUTFLOW_INDEPENDENT_TASKS=1 srun {farm}")
    assert all(os.path.exists(name) for name in ("one.h5", "0.h5", "1.h5"))


def test_a_planar_job_that_meets_its_time_limit_goes_on_when_it_is_sent_again(slurm):
    case = saved("borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.1 mm}\n"
                 "grout: {viscosity: 20 mPa s, yield_stress: 2 Pa}\ninjection: {pressure: 1 MPa}\n"
                 "stop: {radius: 6 m}\nplane: {size: 12.8 m, cell: 0.04 m}\n", "case.yaml")
    job = ["--wait", "--ntasks=2", SCRIPTS / "plane.sbatch", case, "out.h5"]
    # Slurm looks at its limits twice a minute, and the first job must outlast that.
    slow = f"--export=ALL,PETSC_OPTIONS={SLOW_SOLVES.format(300)}"
    slurm("sbatch", "--time=1", "--signal=USR1@55", slow, *job)
    assert "goes on from here" in logs() and not os.path.exists("out.h5")
    slurm("sbatch", *job)
    assert "Going on" in logs()
    radial = summary(case, "--set", "plane=null")
    with h5py.File("out.h5") as result:
        assert result["history/time"][-1] == pytest.approx(radial["time"], rel=0.01)
