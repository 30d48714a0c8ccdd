"""The same answers, and one message, on any number of ranks."""

import os
import pathlib
import signal

import h5py
import pytest
from driver import CASES, NANJING, SLOW, groutflow, start, summary, wait_until

RADIAL = [path for path in CASES.glob("examples/*.yaml") if "\nplane:" not in path.read_text()]
COMPARED = [NANJING, *sorted(RADIAL),
            *sorted(CASES.glob("*/jacking-*.yaml")), CASES / "verification" / "crack-viscous.yaml"]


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
    direct = summary(case)
    spread = summary(case, "--", "-snes_type", "newtonls", ranks=2)
    for key in ("time", "radius", "pressure", "rate", "aperture", "volume"):
        assert spread[key] == pytest.approx(direct[key], rel=1e-6, abs=0)


def test_the_grid_is_distributed():
    view = groutflow("run", NANJING, "--set", "numerics.cells=48", "--", "-dm_view", ranks=2).stdout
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
