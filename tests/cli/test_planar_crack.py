"""Elastic ground that is split or jacked in a plane, as users meet it."""

import json
import math
import os
import shutil
import signal

import h5py
import pytest
from driver import CASES, groutflow, start, summary, wait_until

WU = CASES / "field" / "wu-2008.yaml"
COARSE = [WU, "--set", "plane.cell=5 mm"]
SOIL = """\
borehole: {radius: 0.04 m}
ground: {normal_stress: 1 MPa}
fracture: {model: elastic, youngs_modulus: 1 GPa, poissons_ratio: 0.25}
grout: {viscosity: 100 mPa s, density: 1500 kg/m3}
injection: {rate: 30 L/min}
stop: {time: 600 s}
plane: {size: 24 m, cell: 0.4 m}
"""
JACKED = [CASES / "examples" / "jacking-between-holes.yaml", "--set", "plane.size=[20 m, 14 m]",
          "--set", "stop.time=10 min", "--set", "fracture.leak_off=1e-6 m/s^0.5"]
CRACKED = [*JACKED, "--set", "fracture.aperture=0 mm", "--set", "injection={rate: 1.5 L/min}"]
TO_REST = ["injection.gin=3000 bar L", "grout.yield_stress=10 Pa"]


def in_soil(*changes):
    with open("soil.yaml", "w") as file:
        file.write(SOIL)
    return summary("soil.yaml", *(word for one in changes for word in ("--set", one)))


def extents(path):
    """The half-width, the least y and the greatest y, in mm."""
    with h5py.File(path) as result:
        return [1e3 * value for value in result["plane/extent"][1:]]


def test_the_measured_fracture_is_met_within_a_tenth():
    done = groutflow("compare", *COARSE, WU.with_name("wu-2008-observed.yaml"), "--json")
    errors = [one["computed"] / one["measured"]["low"] - 1
              for one in json.loads(done.stdout)["observations"]]
    assert len(errors) == 12
    assert math.hypot(*errors) / math.sqrt(12) < 0.1


def test_the_fields_hold_the_take_and_a_report_shows_them():
    run = summary(*COARSE, "-o", "wu.h5")
    with h5py.File("wu.h5") as result:
        last = result[f"plane/{len(result['plane/time']) - 1:04}"]
        assert last["aperture"][:].min() >= 0
        volume = (last["aperture"][:] * last["fill"][:]).sum() * 5e-3 ** 2
    assert volume == pytest.approx(run["volume"], rel=1e-6)
    assert run["mass_error"] < 1e-9
    groutflow("report", "wu.h5", "--plots", "svg")
    for name in ("aperture", "pressure"):
        with open(f"wu-plots/{name}-map.svg") as file:
            picture = file.read()
        assert "data:image/png" in picture
        assert "11.08 min" in picture and picture.count(" min<") + picture.count(" s<") == 4


@pytest.mark.parametrize("stop", ["stop=null", "stop={time: 1e10 s}"])
def test_a_bingham_grout_rests_where_the_radial_crack_does(stop):
    planar, radial = in_soil(*TO_REST, stop), in_soil(*TO_REST, stop, "plane=null")
    assert planar["stop_reason"] == radial["stop_reason"]
    for name in ("radius", "volume", "pressure"):
        assert planar[name] == pytest.approx(radial[name], rel=0.01)


def test_a_grout_that_sets_in_a_crack_does_not_raise_the_pressure_past_the_ceiling():
    run = in_soil("grout.yield_stress={law: exponential, initial: 10 Pa, time_scale: 40 s}",
                  "grout.clock=elapsed", "injection.pressure=3 MPa")
    assert run["newton_iterations"] > 0
    assert run["peak_pressure"] < 1.01 * 3e6


def test_the_contact_in_a_barrier_is_not_taken_for_the_pressure_of_the_grout():
    run = in_soil("plane.layers=[{x: [4 m, 100 m], normal_stress: 100 MPa}]")
    with h5py.File("soil.h5") as result:
        pressures = result[f"plane/{len(result['plane/time']) - 1:04}/pressure"][:]
    assert pressures.max() <= run["pressure"]


def test_a_crack_smaller_than_a_cell_has_the_extent_of_its_radius():
    run = in_soil("injection.pressure=1.1 MPa")
    assert extents("soil.h5")[0] == pytest.approx(1e3 * run["radius"], rel=1e-6)


@pytest.mark.parametrize("changes, words", [
    (["plane.dip=60 deg", "stop.time=100 s"], "may climb"),
    (["fracture.aperture=0.3 mm", "fracture.youngs_modulus=40 GPa", "injection={pressure: 2 MPa}",
      "stop={radius: 8 m}"], "jacked area is only"),
    (["plane.holes=[{position: [-1.5 m, 0 m]}, {position: [1.5 m, 0 m]}]", "stop.time=20 s"],
     "cells apart"),
    ([*TO_REST, "stop={rate: 1 L/min}"], "stop.rate_duration"),
])
def test_a_doubtful_answer_is_warned_of(changes, words):
    assert any(words in warning for warning in in_soil(*changes)["warnings"])


def test_ranks_agree():
    early = [*COARSE, "--set", "stop.time=144 s", "--set", "output=null"]
    one = summary(*early, "-o", "1.h5")
    for ranks in (2, 3):
        many = summary(*early, "-o", "n.h5", ranks=ranks)
        for name in ("radius", "pressure", "aperture"):
            assert many[name] == pytest.approx(one[name], rel=1e-4)
        assert extents("n.h5") == pytest.approx(extents("1.h5"), rel=1e-4)


@pytest.mark.parametrize("case", [JACKED, CRACKED])
def test_ranks_agree_on_two_leaking_holes(case):
    one = summary(*case, "-o", "1.h5")
    for ranks in (2, 3):
        many = summary(*case, "-o", "n.h5", ranks=ranks)
        for name in ("radius", "volume", "pressure", "aperture", "heave", "leaked_volume"):
            assert many[name] == pytest.approx(one[name], rel=1e-4)


def test_an_opening_that_reaches_the_edge_is_warned_of():
    run = summary(*JACKED, "--set", "ground.normal_stress=0.302 MPa", "--set", "stop.time=30 s")
    assert run["extent"]["y_max"] < 4
    assert any("opening ahead of it" in warning for warning in run["warnings"])


@pytest.mark.parametrize("case", [[WU, "--set", "plane.cell=3.125 mm"],
                                  [*JACKED, "--set", "plane.cell=0.3 m"]])
def test_a_broken_run_goes_on_on_other_ranks(case):
    whole = summary(*case, "-o", "whole.h5")
    running = start("run", *case, "-o", "out.h5")
    wait_until(lambda: os.path.exists("out.checkpoint/frame-0004.h5"))
    running.send_signal(signal.SIGTERM)
    running.communicate()
    assert not os.path.exists("out.h5")
    resumed = summary(*case, "-o", "out.h5", ranks=2)
    assert resumed["radius"] == pytest.approx(whole["radius"], rel=1e-4)


def test_a_pump_that_cannot_split_the_ground_takes_nothing():
    run = summary(*COARSE, "--set", "fracture.toughness=1 MPa m^0.5",
                  "--set", "injection.pressure=8 MPa")
    assert run["volume"] == 0


@pytest.mark.parametrize("change, words", [
    ("fracture={model: elastic, aperture: 0.1 mm, youngs_modulus: 3 GPa, poissons_ratio: 0.4, "
     "toughness: 1 MPa m^0.5}", "cannot have a toughness"),
    ("fracture={model: rigid, aperture: 0.1 mm}", "rigid walls do not feel"),
    ("plane.holes=[{position: [0 mm, 0 mm]}, {position: [0 mm, 80 mm]}]", "holds only one of"),
    ("plane.layers=[{y: [0 m, 1 m], normal_stress: 5 MPa}]", "lies across a bound"),
    ("plane.layers=[{y: [5 mm, 1 m], normal_stress: 9 MPa}]", "too coarse"),
    ("plane.layers=[{y: [25 mm, 26 mm], normal_stress: 9 MPa}]", "narrower than a cell"),
    ("plane.layers=[{y: [25 m, 50 m], normal_stress: 9 MPa}]", "outside the plane"),
    ("plane.layers=[{y: [1 m, 0.1 m], normal_stress: 5 MPa}]", "the lesser first"),
    ("plane.layers=[{y: [0.1 m, 1 m], normal_stress: 5 MPa}, "
     "{x: [0.1 m, 1 m], normal_stress: 5 MPa}]", "overlaps"),
    ("plane.layers=[{y: [0.1 m, 1 m]}]", "normal_stress"),
])
def test_bad_input_is_refused_with_its_cause(change, words):
    assert words in groutflow("check", WU, "--set", change, status=2).stderr


# In the first, five radial starts end within a millisecond. In the second, a hole starts at the
# edge of another's grout, where the walls already stand open. In the third, the walls are open far
# ahead of a radial start's front as the pump changes.
@pytest.mark.parametrize("seed, number, time", [(124, 80, 3), (124, 31, 1650), (142, 93, 510)])
def test_a_jacked_joint_keeps_its_volume_through_hard_steps(seed, number, time):
    studies = CASES / "studies" / "plane-range"
    shutil.copy(studies / "base.yaml", ".")
    with open("study.yaml", "w") as file:
        text = (studies / "elastic-joints.yaml").read_text()
        text = text.replace("{from: 30 s, to: 1 h, scale: log}", f"[{time} s]")
        file.write(text.replace("seed: 1}", f"seed: {seed}}}"))
    run = summary("study.yaml", "--case", str(number))
    assert run["time"] == time and run["mass_error"] < 1e-9


@pytest.mark.parametrize("modulus, cell, warns", [("0.2 GPa", 0.14, True), ("2 GPa", 0.2, False)])
def test_a_joint_that_is_jacked_up_to_its_front_is_warned_of(modulus, cell, warns):
    joint = ["fracture.aperture=0.05 mm", f"fracture.youngs_modulus={modulus}", "stop.time=2 min",
             "grout.viscosity=1.5 Pa s", f"ground.normal_stress={0.25 if warns else 0.1} MPa"]
    run = in_soil(*joint, f"plane={{size: 14 m, cell: {cell} m}}")
    assert any("two cells of the grout's front" in one for one in run["warnings"]) == warns
    assert run["radius"] == pytest.approx(in_soil(*joint, "plane=null")["radius"],
                                          abs=(1.5 if warns else 0.3) * cell)
