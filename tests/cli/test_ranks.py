"""The same answers, and one message, on any number of ranks."""

import os
import pathlib
import signal

import h5py
import pytest
from driver import CASES, NANJING, SLOW, groutflow, start, summary, wait_until

RADIAL = [path for path in CASES.glob("examples/*.yaml") if "\nplane:" not in path.read_text()]
COMPARED = [NANJING, *sorted(RADIAL),
            *sorted(CASES.glob("verification/jacking-*.yaml")),
            CASES / "verification" / "crack-viscous.yaml"]


@pytest.mark.parametrize("case", COMPARED, ids=lambda path: path.stem)
def test_ranks_agree(case):
    one = summary(case, "-o", "1.h5")
    for ranks in (2, 3) if case.stem in ("nanjing-t2", "jacking") else (2,):
        many = summary(case, "-o", "n.h5", ranks=ranks)
        for name in ("time", "radius", "pressure", "rate", "aperture", "volume"):
            assert many[name] == pytest.approx(one[name], rel=1e-6, abs=0)
        with h5py.File("1.h5") as first, h5py.File("n.h5") as second:
            assert second["profiles/aperture"][()] == pytest.approx(
                first["profiles/aperture"][()], rel=1e-6)


@pytest.mark.parametrize("name", ["jacking", "gelling", "compensation"])
def test_snes_on_two_ranks_agrees_with_the_direct_solve(name):
    case = CASES / "examples" / f"{name}.yaml"
    one_mesh = "--set=numerics.adapt=false"
    direct = summary(case, one_mesh)
    spread = summary(case, one_mesh, "--", "-snes_type", "newtonls", ranks=2)
    for key in ("time", "radius", "pressure", "rate", "aperture", "volume"):
        assert spread[key] == pytest.approx(direct[key], rel=1e-6, abs=0)


@pytest.mark.parametrize("words, uses_snes", [
    (["--", "-log_view"], False),
    (["--", "-log_view", "-malloc_debug"], False),
    (["--", "-log_view", "-ksp_type", "gmres"], True),
    (["--", "-log_view", "-pc_type", "lu"], True),
    (["--set", "numerics.newton=snes", "--", "-log_view"], True),
    (["--set", "numerics.newton=builtin", "--", "-log_view", "-snes_monitor"], False),
])
def test_the_profile_is_of_the_solver_that_was_chosen(words, uses_snes):
    profile = groutflow("run", NANJING, *words).stdout
    assert "RadialAssembly" in profile
    assert ("SNESSolve" in profile) == uses_snes


def test_a_planar_run_has_events_in_the_profile():
    profile = groutflow("run", CASES / "verification" / "rigid-pressure.yaml", "--set",
                        "plane={size: 12 m, cell: 0.3 m}", "--", "-log_view").stdout
    assert "PlanarJacobian" in profile and "KSPSolve" in profile


def test_the_grid_is_distributed():
    view = groutflow("run", NANJING, "--set", "numerics.cells=48", "--set", "numerics.newton=snes",
                     "--", "-dm_view", ranks=2).stdout
    assert "X range of indices: 0 25" in view and "X range of indices: 25 50" in view


@pytest.mark.parametrize("words, status", [
    (["absent.yaml"], 2),
    ([NANJING, "--jsno"], 2),
    ([NANJING, "--set", "injection.rate=1"], 2),
    ([NANJING, "-o", "absent/out.h5"], 2),
    ([NANJING, "--", "-snes_max_it", "0"], 1),
])
def test_an_error_ends_every_rank_with_one_message(words, status):
    assert groutflow("run", *words, status=status, ranks=2).stderr.count("error: ") == 1


def test_a_signal_to_one_rank_stops_them_all():
    process = start("run", NANJING, "-o", "out.h5", *SLOW, ranks=2)
    wait_until(pathlib.Path("out.partial.xdmf").exists)
    stats = [path.read_text().split() for path in pathlib.Path("/proc").glob("[0-9]*/stat")
             if path.exists()]
    os.kill(max(int(stat[0]) for stat in stats if stat[3] == str(process.pid)), signal.SIGTERM)
    assert process.communicate()[0].count("interrupted") == 1
