"""Keys that are accepted, but have no effect in their case or site."""

import csv
import pathlib
import re

import pytest
from driver import CASES, groutflow, summary
from test_design import SITE, design

BASE = {"borehole": "{radius: 30 mm}", "fracture": "{model: rigid, aperture: 0.2 mm}",
        "grout": "{viscosity: 20 mPa s, density: 1500 kg/m3}", "injection": "{rate: 1 L/min}",
        "stop": "{time: 10 s}"}
PLANE = "size: 4 m, cell: 0.2 m"
ROCK = "depth: 20 m, density: 2650 kg/m3"
BED = "{model: bed, soil: constant, bed_coefficient: 5 GPa/m}"
HOLE = "position: [0 m, 0 m]"
PAUSE = "{rate: 1 L/min, stages: [{duration: 5 s}, {duration: 5 s, rate: 0, pressure: 2 bar}]}"


def write_case(**sections):
    """Returns the line of each section."""
    whole = {**BASE, **sections}
    pathlib.Path("case.yaml").write_text("".join(f"{key}: {whole[key]}\n" for key in whole))
    return {key: number for number, key in enumerate(whole, 1)}


def unused(text):
    return re.findall(r"(\S+): (\S+): this has no effect: \w", text)


@pytest.mark.parametrize("keys, sections", [
    ("record.gauge_height record.gaps", dict(record="{gauge_height: 5 m, gaps: pause}")),
    ("record.points", dict(record="{file: r.csv, points: 100, gauge_height: 5 m}")),
    ("stop.heave stop.opening",
     dict(ground=f"{{{ROCK}}}", stop="{time: 10 s, heave: 1 mm, opening: 1 mm}")),
    ("ground.water_density", dict(ground="{water_density: 1025 kg/m3}")),
    ("ground.water_density", dict(ground="{water_density: 0}", plane=f"{{{PLANE}}}")),
    ("ground.dip", dict(ground=f"{{{ROCK}, dip: 30 deg}}", fracture=BED)),
    ("ground.stress_ratio", dict(ground=f"{{{ROCK}, stress_ratio: 2}}", fracture=BED)),
    ("grout.hose_time", dict(grout="{viscosity: 20 mPa s, clock: age, hose_time: 1 min}")),
    ("injection.stages[1].pressure", dict(injection=PAUSE)),
    ("numerics.adapt", dict(numerics="{adapt: true, tolerance: 1e-3}", plane=f"{{{PLANE}}}")),
    ("numerics.cells", dict(numerics="{cells: 100}", plane=f"{{{PLANE}}}")),
    ("injection plane.holes[0].injection.stages[1].pressure",
     dict(plane=f"{{{PLANE}, holes: [{{{HOLE}, injection: {PAUSE}}}]}}")),
    ("stop.volume plane.order",
     dict(stop="{time: 10 s, volume: 1 L}",
          plane=f"{{{PLANE}, order: in_turn, holes: [{{{HOLE}, stop: {{volume: 2 L}}}}]}}")),
    ("plane.roughness.seed",
     dict(plane=f"{{{PLANE}, roughness: {{sigma: 0, correlation_length: 1 m, seed: 2}}}}")),
    ("plane.map.dataset", dict(fracture="{model: rigid}",
                               plane="{map: {file: m.txt, unit: 1 mm, cell: 1 m, dataset: b}}")),
    ("limits.k1 limits.half_length limits.toughness",
     dict(ground=f"{{{ROCK}}}",
          limits="{heed: normal_stress, k1: 0.1, half_length: 1 m, toughness: 1 MPa m^0.5}")),
    ("limits.criteria", dict(ground=f"{{{ROCK}}}", limits="{criteria: [uplift, joint_growth]}")),
    ("limits.heed", dict(ground=f"{{{ROCK}}}", limits="{heed: [uplift, joint_growth]}")),
    ("limits", dict(ground="{normal_stress: 1 bar}", fracture=BED, limits="{safety_factor: 2}")),
    # The same keys where they act, and defaults that the user did not give.
    ("", dict(record="{drive: none, gauge_height: 5 m}", numerics="{adapt: true, cells: 20}")),
    ("", dict(ground=f"{{{ROCK}, water_density: 0}}", fracture=BED,
              stop="{time: 10 s, heave: 1 mm}", plane=f"{{{PLANE}, dip: 30 deg}}")),
    ("", dict(ground=f"{{{ROCK}, dip: 30 deg}}", stop="{time: 10 s, jacking: true}"))])
def test_check_names_the_file_line_and_key(keys, sections):
    pathlib.Path("m.txt").write_text("1 1 1 1 1 1 1 1\n" * 8)
    lines = write_case(**sections)
    assert unused(groutflow("check", "case.yaml").stderr) == [
        (f"case.yaml:{lines[key.split('.')[0]]}", key) for key in keys.split()]


def test_a_run_warns_and_gives_the_same_answer():
    write_case()
    plain = summary("case.yaml")
    result = summary("case.yaml", "--set", "ground.water_density=0")
    assert unused(result["warnings"][0]) == [("ground.water_density=0", "ground.water_density")]
    assert result["radius"] == plain["radius"] and plain["warnings"] == []


def test_a_study_warns_once_and_in_each_row():
    write_case()
    pathlib.Path("study.yaml").write_text("base: case.yaml\nvary:\n  stop.opening: [1 mm, 2 mm]\n")
    expected = [("study.yaml:3", "stop.opening")]
    assert unused(groutflow("sweep", "study.yaml", "--dry-run").stderr) == expected
    assert unused(groutflow("sweep", "study.yaml", "-o", "out").stderr) == expected
    with open("out/summary.csv", encoding="utf-8-sig") as file:
        assert [unused(row["warnings"]) for row in csv.DictReader(file)] == [expected] * 2


@pytest.mark.parametrize("key, changes", [
    ("water_test.gauge_height", ["water_test.gauge_height=1 m"]),
    ("joint.aperture", ["joint.aperture=1 mm"]),
    ("joint.layer_angle", ["joint.layer_angle=30 deg"]),
    ("stages[0].angle", ["joint=null", "stages=[{depth: 5 m, angle: 30 deg}]"]),
    ("stages[0].spread", ["uplift=null", "stages=[{depth: 5 m, spread: 3 m}]"]),
    ("inclination", ["water_test=null", "inclination=90 deg"]),
    ("safety_factor", ["uplift=null", "joint=null", "safety_factor=2"])])
def test_a_site_warns_too(key, changes):
    assert [name for _, name in unused(" ".join(design(SITE, *changes)["warnings"]))] == [key]


def test_no_shipped_site_or_study_warns():
    commands = [["design", site] for site in (CASES / "sites").glob("*.yaml")]
    commands += [["sweep", study, "--dry-run"] for study in (CASES / "studies").glob("*.yaml")]
    assert [words for words in commands if unused(groutflow(*words).stderr)] == []
