"""The answer of a planar run does not depend on its dry cells, its ranks or its preconditioner."""

import os
import shutil
import signal

import h5py
import numpy as np
import pytest
from driver import CASES, SLOW_SOLVES, groutflow, saved, start, summary, wait_until
from test_paraview import READERS, frames

JOINT = ("borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.1 mm}\n"
         "grout: {viscosity: 20 mPa s, yield_stress: 2 Pa, clock: age}\n"
         "injection: {pressure: 0.5 MPa}\nstop: {volume: 0.9 L}\n"
         "plane: {size: 10 m, cell: 0.1 m}\n")
ROW = "[{position: [-4 m, -4 m]}, {position: [-1.5 m, -4 m]}, {position: [3 m, 3 m]}]"
GAMG = ["--", "-pc_type", "gamg"]


def fields(name):
    with h5py.File(name) as result:
        last = result[f"plane/{len(result['plane/time']) - 1:04}"]
        return {field: last[field][:] for field in ("fill", "pressure", "aperture", "age")}


@pytest.mark.parametrize("changes, ranks", [
    ([f"plane.holes={ROW}", "plane.order=in_turn", "stop.volume=0.5 L"], 2),
    (["plane.holes=[{position: [4.6 m, 4.6 m]}]", "stop.volume=0.06 L",
      "plane.roughness={sigma: 0.3, correlation_length: 1 m}"], 3),
    # So few cells are wet that some ranks get no block at all.
    (["plane={size: 0.8 m, cell: 0.1 m}", "grout.clock=null",
      "plane.roughness={sigma: 0.3, correlation_length: 1 m}", "stop={volume: 0.002 L}",
      "output.snapshots=1"], 16)])
def test_the_ranks_follow_the_grout_to_the_same_answer(changes, ranks):
    words = [saved(JOINT, "case.yaml"), *(f"--set={one}" for one in changes)]
    alone, shared = summary(*words, "-o", "a.h5"), summary(*words, "-o", "b.h5", ranks=ranks)
    for figure in ("time", "radius", "rate"):
        assert shared[figure] == pytest.approx(alone[figure], rel=1e-4)
    assert shared["linear_iterations"] < alone["linear_iterations"] + 1.5
    for name, values in fields("a.h5").items():
        assert np.abs(fields("b.h5")[name] - values).max() <= 1e-3 * values.max(), name


def test_cells_that_the_grid_never_reaches_have_their_own_values():
    apertures = 0.1 + 0.01 * np.random.default_rng(1).random((90, 120))
    np.save("map.npy", apertures)
    summary(saved(JOINT, "case.yaml"), "-o", "a.h5", "--set=stop.volume=0.05 L",
            "--set=fracture.aperture=null", "--set=ground.water_pressure=1 bar",
            "--set=plane={map: {file: map.npy, unit: 1 mm, cell: 0.1 m}, "
            "water_gradient: [0 Pa/m, 50 Pa/m]}", "--set=output.snapshots=1", ranks=2)
    found = fields("a.h5")
    assert found["aperture"] == pytest.approx(1e-3 * apertures, rel=1e-6)
    water = np.broadcast_to(1e5 + 5 * (np.arange(90)[:, None] - 44.5), apertures.shape)
    dry = found["fill"] == 0
    assert dry.mean() > 0.95 and found["pressure"][dry] == pytest.approx(water[dry], rel=1e-6)


@pytest.mark.parametrize("first, second", [(None, 2), (2, None)])
def test_the_dry_cells_of_an_even_joint_take_no_room_and_read_as_any_other(first, second):
    words = [saved(JOINT, "case.yaml"), "--set=ground.water_pressure=1 bar",
             "--set=plane.cell=4 cm", "--set=output.snapshots=4", "--set=stop.radius=1.7 m"]
    narrow = summary(*words, "--set=plane.size=4 m", "-o", "narrow.h5")
    words += ["--set=plane.size=[60 m, 40 m]", "--set=plane.holes=[{position: [10 m, -4 m]}]",
              "-o", "out.h5"]
    running = start("run", *words, "--", *SLOW_SOLVES.format(30).split(), ranks=first)
    wait_until(lambda: os.path.exists("out.checkpoint/frame-0000.h5"))
    running.send_signal(signal.SIGUSR1)
    assert "goes on from here" in running.communicate()[1]
    assert os.path.getsize("out.checkpoint/frame-0000.h5") < 1e6
    for reader in READERS if shutil.which("pvpython") else []:
        seen = frames(reader, "out.partial.xdmf")[-1]
        assert seen["fill"] == [0, 1] and seen["pressure"][0] == 1e5
        assert seen["bounds"][:4] == pytest.approx([-30, 30, -20, 20])

    assert summary(*words, ranks=second)["time"] == pytest.approx(narrow["time"], rel=1e-4)
    assert os.path.getsize("out.h5") < 6e6  # the size of one whole field
    wide = fields("out.h5")
    for name, values in fields("narrow.h5").items():
        expected = np.full((1000, 1500), values[0, 0])
        expected[350:450, 950:1050] = values
        assert np.abs(wide[name] - expected).max() <= 1e-3 * values.max(), name


def test_the_ranks_share_grout_in_a_corner_evenly():
    groutflow("run", saved(JOINT, "case.yaml"), "--set=plane.holes=[{position: [-3 m, -3 m]}]",
              "--", "-log_view", ":log.txt", ranks=2)
    with open("log.txt") as log:
        products = next(line.split() for line in log if line.startswith("MatMult "))
    assert float(products[6]) < 1.25  # the most operations of a rank, over the fewest


def test_multigrid_needs_few_iterations_with_its_coarse_levels_shared():
    words = [saved(JOINT, "case.yaml"), "--set=plane.cell=25 mm", "--set=grout.clock=null"]
    alone, shared = summary(*words), summary(*words, ranks=3)
    assert shared["time"] == pytest.approx(alone["time"], rel=1e-5)
    assert shared["linear_iterations"] < 1.2 * alone["linear_iterations"] < 4


@pytest.mark.parametrize("ranks", [None, 2])
def test_gamg_gives_the_same_answer(ranks):
    case = CASES / "verification" / "plane-dip.yaml"
    found = summary(case, *GAMG, ranks=ranks)
    assert found["volume"] == pytest.approx(summary(case)["volume"], rel=1e-4)


@pytest.mark.parametrize("ranks, options", [(None, GAMG), (2, []), (2, GAMG)])
@pytest.mark.parametrize("viscosity", ["1e-4 Pa s", "1e-9 Pa s"])
def test_a_tough_crack_needs_no_more_steps_by_multigrid(ranks, options, viscosity):
    words = [CASES / "verification" / "crack-viscous.yaml", f"--set=grout.viscosity={viscosity}",
             "--set=fracture.toughness=1.5 MPa m^0.5", "--set=plane={size: 32 m, cell: 0.7 m}"]
    result = summary(*words, *options, ranks=ranks)
    modulus = 20e9 / (1 - 0.25**2)
    radius = (3 * modulus * result["volume"] / (8 * np.sqrt(np.pi) * 1.5e6)) ** 0.4
    assert result["radius"] == pytest.approx(radius, rel=0.01)
    assert result["rejected_steps"] <= 2 and result["mass_error"] < 1e-9
