"""Elastic ground that is split in a plane, as users meet it."""

import math
import os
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
    errors = []
    for time, measured in {60: (39.75, -46.3, 30.0), 144: (67.1, -94.7, 34.3),
                           376: (97.2, -132.9, 34.3), 665: (123.1, -163.7, 34.7)}.items():
        run = summary(*COARSE, "--set", f"stop.time={time} s", "--set", "output=null",
                      "-o", "wu.h5")
        assert run["mass_error"] < 1e-9
        errors += [one / other - 1 for one, other in zip(extents("wu.h5"), measured)]
    assert math.hypot(*errors) / math.sqrt(12) < 0.1


def test_the_fields_hold_the_take_and_a_report_shows_them():
    run = summary(*COARSE, "-o", "wu.h5")
    with h5py.File("wu.h5") as result:
        last = result[f"plane/{len(result['plane/time']) - 1:04}"]
        assert last["aperture"][:].min() >= 0
        volume = (last["aperture"][:] * last["fill"][:]).sum() * 5e-3 ** 2
    assert volume == pytest.approx(run["volume"], rel=1e-6)
    groutflow("report", "wu.h5")


@pytest.mark.parametrize("stop", ["stop=null", "stop={time: 1e10 s}"])
def test_a_bingham_grout_rests_where_the_radial_crack_does(stop):
    planar, radial = in_soil(*TO_REST, stop), in_soil(*TO_REST, stop, "plane=null")
    assert planar["stop_reason"] == radial["stop_reason"]
    for name in ("radius", "volume", "pressure"):
        assert planar[name] == pytest.approx(radial[name], rel=0.01)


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


def test_a_broken_run_goes_on_on_other_ranks():
    case = [WU, "--set", "plane.cell=3.125 mm"]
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
    ("fracture.aperture=0.1 mm", "cannot have an open joint"),
    ("plane.holes=[{position: [-50 mm, 0 mm]}, {position: [50 mm, 0 mm]}]", "several holes"),
    ("grout={preset: 'cs-1:1', clock: age}", "age clock"),
    ("fracture={model: bed, soil: clay, bed_coefficient: 1 GPa/m}", "only elastic walls"),
    ("plane.layers=[{y: [-1 m, 1 m], normal_stress: 5 MPa}]", "reaches into this band"),
    ("plane.layers=[{y: [5 mm, 1 m], normal_stress: 9 MPa}]", "too coarse"),
    ("plane.layers=[{y: [25 m, 50 m], normal_stress: 9 MPa}]", "outside the plane"),
    ("plane.layers=[{y: [1 m, 0.1 m], normal_stress: 5 MPa}]", "the lesser first"),
    ("plane.layers=[{y: [0.1 m, 1 m], normal_stress: 5 MPa}, "
     "{x: [0.1 m, 1 m], normal_stress: 5 MPa}]", "overlaps"),
    ("plane.layers=[{y: [0.1 m, 1 m]}]", "normal_stress"),
])
def test_bad_input_is_refused_with_its_cause(change, words):
    assert words in groutflow("check", WU, "--set", change, status=2).stderr
