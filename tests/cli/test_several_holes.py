"""The guards of a site with several holes, as users meet them. All data is synthetic."""

import csv
import pathlib
import shutil

import pytest
from driver import ROOT, groutflow, summary

# Two spreads meet across the middle of the plane, where the ranks part it. A third stays apart.
SITE = """\
borehole: {radius: 40 mm}
ground: {normal_stress: 60 kPa, depth: 3 m, density: 2000 kg/m3}
fracture: {model: bed, soil: constant, bed_coefficient: 10 MPa/m}
grout: {viscosity: 0.5 Pa s, yield_stress: 30 Pa}
injection: {rate: 10 L/min}
stop: {time: 4 min}
plane:
  size: [16 m, 8 m]
  cell: 0.25 m
  holes:
    - {name: far, position: [-5.5 m, 0 m], injection: {rate: 4 L/min}}
    - {name: A, position: [-0.5 m, 0.5 m]}
    - {name: B, position: [1.5 m, 0.5 m]}
"""


def test_ranks_agree_on_the_ground_and_on_each_hole() -> None:
    pathlib.Path("site.yaml").write_text(SITE)
    one, two = summary("site.yaml"), summary("site.yaml", ranks=2)
    for name in ("peak_heave", "peak_uplift", "uplift_force", "jacked_radius", "greatest_spread"):
        assert two[name] == pytest.approx(one[name], rel=5e-4)
    for run in (one, two):
        assert [run["peak_heave_x"], run["peak_heave_y"]] == pytest.approx([0.5, 0.5], abs=0.06)
        assert sum(hole["radius"]**2 for hole in run["holes"]) == pytest.approx(run["radius"]**2)
        assert run["gin"] == max(hole["pressure"] * hole["volume"] for hole in run["holes"])
    assert [hole["radius"] for hole in two["holes"]] == pytest.approx(
        [hole["radius"] for hole in one["holes"]], rel=1e-4)


def test_a_stored_study_with_probes_gains_the_place_of_the_heave() -> None:
    shutil.copytree(ROOT / "tests" / "cli" / "stored-plane-study", "kept")
    groutflow("sweep", "kept/study.yaml", "-o", "kept/out")
    with open("kept/out/summary.csv", encoding="utf-8-sig") as file:
        new, stored = sorted(csv.DictReader(file), key=lambda row: not row["peak_heave_x"])
    assert stored["peak_heave_x"] == "" and "probe_2_pressure" not in stored
    assert all(100e3 < float(row["probe_1_pressure"]) < 150e3 for row in (stored, new))
    assert [float(new["peak_heave_x"]), float(new["peak_heave_y"])] == pytest.approx(
        [1, -0.5], abs=0.05)
