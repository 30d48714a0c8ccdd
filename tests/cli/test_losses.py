"""Leak-off, filtration and the free surface, as users meet them."""

import csv
import pathlib

import h5py
import pytest
from driver import CASES, NANJING, groutflow, summary

DRAINING = CASES / "examples" / "compensation-draining.yaml"
RIGID = CASES / "verification" / "leak-off-rigid.yaml"
SHALLOW = CASES / "verification" / "shallow-crack.yaml"
PLANE = CASES / "verification" / "plane-dip.yaml"
CAKE = "grout.filtration={water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: 1e-10 m/s}"


def test_the_ground_settles_on_to_its_cake_as_was_forecast():
    run = summary(DRAINING, "-o", "drained.h5")
    assert run["stored_share"] == pytest.approx(0.5 / 1.0375, rel=5e-3)
    assert run["leaked_volume"] == pytest.approx(run["volume"] * (1 - run["stored_share"]))
    assert run["heave"] < 0.8 * run["peak_heave"]
    assert run["drained_heave"] == pytest.approx(run["heave"], rel=1e-3)
    with h5py.File("drained.h5") as file:
        shut_in = list(file["history/time"]).index(1200)
        assert file["history/drained_heave"][shut_in] == pytest.approx(run["heave"], rel=0.03)
        cake, area = file["profiles/cake"][-1], file["profiles/area"][-1]
        assert 2 * 1.075 * (cake * area).sum() == pytest.approx(run["leaked_volume"], rel=5e-3)
    assert 'Name="cake"' in pathlib.Path("drained.xdmf").read_text()
    groutflow("report", "drained.h5", "-o", "drained.html")
    assert "Heave after draining" in pathlib.Path("drained.html").read_text()


def test_a_case_without_losses_has_leaked_nothing():
    run = summary(NANJING)
    assert run["leaked_volume"] == 0 and "stored_share" not in run


@pytest.mark.parametrize("value", ["0.02 mm/s^0.5", "2e-5 m s^-0.5", "5.08265e-4 ft/min^0.5",
                                   "2e-5 m/\u221as", "2e-5 m/sqrt(s)"])
def test_the_coefficient_is_read_in_any_unit(value):
    run = summary(RIGID, "--set", f"fracture.leak_off={value}")
    assert run["radius"] == pytest.approx(4.02879, rel=2e-4)


def test_snes_gives_the_same_answer_on_two_ranks():
    for case in (RIGID, CASES / "verification" / "filtration.yaml"):
        direct = summary(case)
        spread = summary(case, "--set", "numerics.newton=snes", ranks=2)
        for figure in ("radius", "leaked_volume"):
            assert spread[figure] == pytest.approx(direct[figure], rel=1e-5)


def test_a_study_lists_the_loss():
    pathlib.Path("study.yaml").write_text(
        f"base: {RIGID}\nvary:\n  fracture.leak_off: [0, 2e-5 m/s^0.5]\n")
    groutflow("sweep", "study.yaml", "-o", "study")
    with open("study/summary.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    # The joint holds its aperture times Carter's area.
    assert float(rows[1]["leaked_volume"]) == pytest.approx(0.1 - 5e-4 * 50.9891, rel=1e-3)


def test_a_shallow_crack_whose_stop_is_never_met_ends():
    done = groutflow("run", SHALLOW, "--set", "stop={pressure: 1 GPa}", status=2)
    assert "with no stop met" in done.stderr


def test_losses_keep_the_limits_on_uplift():
    def warnings(*more):
        changes = ["ground={depth: 5 m, density: 2000 kg/m3}", "fracture.leak_off=null",
                   "injection={pressure: 2 MPa}", "grout.yield_stress=20 Pa", *more]
        done = groutflow("check", RIGID, *[word for one in changes for word in ("--set", one)])
        return [line for line in (done.stdout + done.stderr).splitlines() if "uplift limit" in line]

    assert warnings() and warnings(CAKE) == warnings()


@pytest.mark.parametrize("conductivity", ["1e-6 m/s", "1e-5 m/s"])
def test_a_very_permeable_cake_fills_a_split_and_ends_the_run(conductivity):
    run = summary(NANJING, "--set", CAKE, "--set", "stop={time: 1 h}",
                  "--set", f"grout.filtration.cake_conductivity={conductivity}")
    assert run["stop_reason"] == "clogged" and run["mass_error"] < 1e-9
    assert 1 / 2.075 < run["stored_share"] < 1.1 / 2.075


@pytest.mark.parametrize("case, changes, words", [
    (SHALLOW, ["ground.free_surface=false"], "ground.free_surface: true"),
    (SHALLOW, [], "passes twice the depth"),
    (RIGID, ["grout.viscosity={law: exponential, initial: 5 mPa s, time_scale: 10 min}"],
     "after it has set"),
    (RIGID, ["borehole.radius=54 mm", "ground={normal_stress: 1 MPa}", "injection.rate=0.17 L/min",
             "fracture={model: bed, soil: constant, bed_coefficient: 25 MPa/m}", CAKE,
             "grout.filtration.water_cement_ratio=2.7", "grout.filtration.cake_porosity=0.4",
             "grout.filtration.cake_conductivity=2e-9 m/s"], "bulb"),
    (DRAINING, ["grout.filtration.cake_conductivity=1e-10 m/s", "numerics.adapt=false",
                "injection.stages=[{duration: 10 min, rate: 20 L/min}, {duration: 1 day, rate: 0}, "
                "{duration: 10 min, rate: 20 L/min}]"], "screen-out"),
])
def test_the_limits_of_the_model_are_warned_of(case, changes, words):
    run = summary(case, *[word for one in changes for word in ("--set", one)])
    assert any(words in warning for warning in run["warnings"])


@pytest.mark.parametrize("case, changes, words", [
    (RIGID, ["fracture.leak_off=2e-5 m/s"], "is not a leak-off coefficient"),
    (RIGID, [CAKE], "conflicts with fracture.leak_off"),
    (RIGID, ["stop=null", "injection.pressure=1 MPa", "grout.yield_stress=5 Pa"], "needs a stop"),
    (NANJING, [CAKE, "grout.filtration.cake_porosity=0.8"], "less water than the fresh grout"),
    (NANJING, [CAKE, "stop.penetration=0.9"], "does not apply"),
    (NANJING, ["ground.free_surface=true"], "only elastic walls"),
    (SHALLOW, ["ground.depth=null", "ground.density=null"], "needs the depth"),
    (SHALLOW, ["ground.normal_stress=null", "ground.dip=30 deg"], "only for a level fracture"),
    (PLANE, [CAKE], "cannot have pressure filtration"),
    (PLANE, ["ground.free_surface=true"], "cannot have a free surface"),
])
def test_bad_input_is_refused_with_its_cause(case, changes, words):
    done = groutflow("check", case, *[word for one in changes for word in ("--set", one)], status=2)
    assert words in done.stderr
