"""Elastic ground that is split in a plane, as users meet it."""

import math
import os
import signal

import h5py
import pytest
from driver import CASES, groutflow, start, summary, wait_until

WU = CASES / "field" / "wu-2008.yaml"
COARSE = [WU, "--set", "plane.cell=5 mm"]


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
    ("plane.layers=[{y: [1 m, 0.1 m], normal_stress: 5 MPa}]", "the lesser first"),
    ("plane.layers=[{y: [0.1 m, 1 m], normal_stress: 5 MPa}, "
     "{x: [0.1 m, 1 m], normal_stress: 5 MPa}]", "overlaps"),
    ("plane.layers=[{y: [0.1 m, 1 m]}]", "normal_stress"),
])
def test_bad_input_is_refused_with_its_cause(change, words):
    assert words in groutflow("check", WU, "--set", change, status=2).stderr
