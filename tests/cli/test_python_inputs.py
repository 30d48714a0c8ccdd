"""Dicts are read as files are, with the same messages."""

import math
import os
import pathlib
import random
import shutil

import driver
import groutflow
import numpy
import pytest
from driver import CASES, NANJING

pytestmark = pytest.mark.filterwarnings("ignore::groutflow.GroutflowWarning")


def rigid_joint(**sections):
    return {"borehole": {"radius": "28 mm"}, "fracture": {"model": "rigid", "aperture": "0.2 mm"},
            "grout": {"viscosity": "25 mPa s"}, "injection": {"rate": "1 L/min"},
            "stop": {"time": "10 min"}, **sections}


def test_random_dicts_obey_the_cubic_law():
    generator = random.Random(22)
    for _ in range(20):
        aperture, rate = numpy.float64(generator.uniform(1e-4, 1e-3)), generator.uniform(1e-6, 1e-4)
        case = rigid_joint(fracture={"Model": "rigid", "aperture": f"{aperture} m"})
        result = groutflow.run(case, {"injection.rate": f"{rate} m3/s"})
        radius = math.sqrt(0.028**2 + rate * 600 / (math.pi * aperture))
        assert result.summary["radius"] == pytest.approx(radius, rel=1e-6)
        assert result.summary["pressure"] == pytest.approx(
            6 * 0.025 * rate * math.log(radius / 0.028) / (math.pi * aperture**3), rel=1e-5)


def test_numpys_values_tuples_and_none_are_understood():
    result = groutflow.run(rigid_joint(
        output={"probes": numpy.array(["0.5 m", "1 m"]), "times": ("1 min",),
                "snapshots": numpy.int64(3)},
        numerics={"adapt": numpy.bool_(False), "tolerance": numpy.float32(0.001), "cells": None},
        ground=None), {"stop.volume": "5 L", "stop.time": None})
    assert list(result.probes["radius"]) == [0.5, 1] and 60 in result.profiles["time"]
    assert result.summary["stop_reason"] == "volume"


@pytest.mark.parametrize("title", ['a: "b", {c} # d', "null",
                                   "1,5 \\n 注浆 $x^$ \U0001F4A7", "*a &b"])
def test_text_stays_text(title):
    assert groutflow.run(rigid_joint(title=title)).summary["title"] == title
    assert groutflow.run(rigid_joint(), {"title": title}).summary["title"] == title
    joints = {"fracture.joints": [{"name": title}, {"name": "other"}]}
    assert groutflow.run(rigid_joint(), joints).summary["joints"][0]["name"] == title


def test_the_error_of_a_file_is_that_of_the_command():
    name = driver.saved(NANJING.read_text().replace("rate:", "rat:"), "wrong.yaml")
    with pytest.raises(ValueError) as caught:
        groutflow.run(name)
    assert f"error: {caught.value}\n" == driver.groutflow("run", name, status=2).stderr


@pytest.mark.parametrize("case, overrides, parts", [
    (rigid_joint(grout={"viscosity": 25}), None,
     ["<case>:10: grout.viscosity:", "has no unit", "viscosity: 25", "mPa s"]),
    (rigid_joint(grout={"viscosty": "1 Pa s"}), None,
     ["grout.viscosty: unknown key", '"viscosity"']),
    (rigid_joint(numerics={"tolerance": math.nan}), None, ["numerics.tolerance", "nan"]),
    (rigid_joint(grout={"viscosity": {1j}}), None, ["grout.viscosity", "type set"]),
    (rigid_joint(), {"injection.rate": "5 bar"}, ["injection.rate", "not a flow rate"]),
    (rigid_joint(), ["injection.rate=1 L/min"], ["overrides must be a dict"]),
    ({}, None, ["borehole.radius", "missing"]),
    (None, None, ["case: this cannot be of type NoneType", "a path, a dict"]),
    ("borehole:\n  radius: 1\n", None, ["<case>:2: borehole.radius", "has no unit"]),
    ("a\0b.yaml", None, ["cannot name a file"]),
    ("missing.yaml", None, ["missing.yaml: cannot read the file"]),
    (os.fsdecode(b"\xff.yaml"), None, [".yaml: cannot read the file"]),
])
def test_bad_input_is_a_value_error_that_names_the_key_and_the_remedy(case, overrides, parts):
    with pytest.raises(groutflow.InputError) as caught:
        groutflow.run(case, overrides)
    assert isinstance(caught.value, ValueError)
    assert [part for part in parts if part not in str(caught.value)] == []


def test_a_dict_that_holds_itself_or_is_huge_is_refused():
    endless = rigid_joint()
    endless["ground"] = endless
    with pytest.raises(ValueError, match="nested too deeply"):
        groutflow.run(endless)
    huge: list = [1]
    for _ in range(12):
        huge = [huge] * 10
    with pytest.raises(ValueError, match="too large"):
        groutflow.run(rigid_joint(output={"times": huge}))


def test_a_path_in_a_dict_counts_from_the_working_folder():
    shutil.copy(CASES / "examples" / "stage-synthetic.csv", "rig.csv")
    record = {"file": pathlib.Path("rig.csv"), "drive": "rate"}
    case = rigid_joint(record=record, injection=None, stop=None)
    assert groutflow.run(case).summary["volume"] > 0
    with pytest.raises(ValueError, match="would replace"):
        groutflow.run(case, output="rig.csv")


def test_a_result_replaces_no_file_of_another_kind():
    with pytest.raises(ValueError, match="would replace notes.txt, which is not an HDF5 file"):
        groutflow.run(NANJING, output=driver.saved("mine", "notes.txt"))
    assert pathlib.Path("notes.txt").read_text() == "mine"
    pathlib.Path("result.dat").touch()
    for _ in range(2):
        assert groutflow.run(NANJING, output="result.dat").summary["output"] == "result.dat"
