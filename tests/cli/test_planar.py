"""Planar runs as their users meet them: ranks, files, maps and studies."""

import csv
import os
import pathlib
import shutil

import h5py
import numpy as np
import pytest
from driver import CASES, FIELD_DATA, ROOT, groutflow, summary
from test_paraview import READERS, frames, pvpython

ROUGH = CASES / "examples" / "rough-joint.yaml"
ROW = CASES / "examples" / "row-of-holes.yaml"
SMALL = ["--set", "plane.cell=0.2 m"]
MEASURED = FIELD_DATA / "aperture-map-voxels.txt"
needs_paraview = pytest.mark.skipif(not shutil.which("pvpython"), reason="no ParaView")
BUSY = """\
borehole: {radius: 30 mm}
ground: {normal_stress: 0.3 MPa}
fracture: {model: bed, soil: constant, bed_coefficient: 5 GPa/m, aperture: 0.2 mm}
grout:
  viscosity: {law: exponential, initial: 20 mPa s, time_scale: 5 min}
  yield_stress: 5 Pa
  density: 1600 kg/m3
  clock: age
injection: {pressure: 0.5 MPa, rate: 2 L/min}
stop: {time: 4 min}
plane:
  size: [10 m, 7 m]
  cell: 0.2 m
  dip: 40 deg
  roughness: {sigma: 0.3, correlation_length: 1 m}
  holes:
    - {position: [-1.5 m, 0 m], stop: {volume: 1.5 L}}
    - {position: [0.9 m, 0.33 m], delay: 30 s}
"""


def figures(result):
    return [result["radius"], result["volume"], result["time"], result["pressure"],
            *(hole["volume"] for hole in result["holes"])]


def last_field(path, name):
    with h5py.File(path) as file:
        return file[f"plane/{len(file['plane/time']) - 1:04}/{name}"][:]


def map_case(text, **keys):
    pathlib.Path("map.txt").write_bytes(text)
    return map_keys("map.txt", **keys)


def map_keys(file, unit="0.1 mm", cell="0.1 m", hole="30 mm", pressure="40 kPa"):
    pathlib.Path("map.yaml").write_text(
        f"borehole: {{radius: {hole}}}\nfracture: {{model: rigid}}\n"
        f"grout: {{viscosity: 20 mPa s, yield_stress: 4 Pa}}\ninjection: {{pressure: {pressure}}}\n"
        f"plane: {{map: {{file: {file}, unit: {unit}, cell: {cell}}}}}\n")
    return "map.yaml"


@pytest.mark.parametrize("case", [ROUGH, ROW, "busy.yaml"], ids=["rough", "row", "busy"])
def test_ranks_agree(case):
    pathlib.Path("busy.yaml").write_text(BUSY)
    words = [case, *SMALL]
    one = summary(*words, "-o", "1.h5")
    for ranks in (2, 3):
        several = summary(*words, "-o", "n.h5", ranks=ranks)
        assert figures(several) == pytest.approx(figures(one), rel=1e-4)
        assert several["mass_error"] < 1e-8
        assert last_field("n.h5", "aperture") == pytest.approx(last_field("1.h5", "aperture"), 1e-3)


def test_the_fields_hold_the_take():
    result = summary(ROUGH, *SMALL, "-o", "out.h5")
    fill, aperture = (last_field("out.h5", name) for name in ("fill", "aperture"))
    assert np.sum(fill * aperture) * 0.2**2 == pytest.approx(result["volume"], rel=1e-6)
    assert np.all(fill[aperture < 80e-6] == 0) and np.any(aperture < 80e-6)
    assert sorted(os.listdir()) == ["out.h5", "out.xdmf"]


@needs_paraview
@pytest.mark.parametrize("reader", READERS)
def test_paraview_has_the_plane_the_right_way_round(reader):
    summary(ROW, "--set", "plane.cell=0.25 m", "--set", "stop.time=5 min", "-o", "R&D é.h5")
    last = frames(reader, "R&D é.xdmf")[-1]
    assert last["bounds"][:4] == pytest.approx([-11, 11, -5, 5])
    assert last["fill"] == [0, 1] and last["pressure"][0] == pytest.approx(3e5)


@needs_paraview
def test_the_picture_and_the_report_show_a_row():
    summary(ROW, "--set", "plane.cell=0.25 m", "--set", "stop.rate=0.1 L/min", "-o", "row.h5")
    pvpython(ROOT / "docs/examples/plane_picture.py", "row.xdmf", "row.png", screen=True)
    assert os.path.getsize("row.png") > 20_000
    groutflow("report", "row.h5", "-o", "row.html")
    page = pathlib.Path("row.html").read_text()
    assert all(words in page for words in ("curtain is not closed", "The front in the plane", "S2"))


def test_the_edge_and_a_coarse_grid_are_warned_of():
    result = summary(ROUGH, "--set", "plane={size: 3.2 m, cell: 0.2 m}")
    assert 0 < result["edge_time"] < result["time"]
    assert [text.split()[:4] for text in result["warnings"]] == [
        ["The", "grout", "reached", "the"], ["The", "spread", "from", "a"]]


def test_a_map_reads_alike_however_it_was_saved():
    # Wide along x, and narrow below the hole.
    grid = np.where(np.arange(24)[:, None] < 12, 0.75, 1.5) * np.ones((24, 30))
    grid[15, 17] = 0

    def text(between, point=".", end="\n"):
        return "".join(between.join(map("{:g}".format, row)).replace(".", point) + end
                       for row in grid)

    clean = summary(map_case(text(" ").encode()))
    assert clean["cells"] == [30, 24] and clean["extent"]["y_max"] > -1.5 * clean["extent"]["y_min"]
    for saved in (text(",").encode(), text(";", ",", ";\r\n").encode("utf-8-sig"),
                  text("\t", ",", "\r\n").encode("utf-16"), text(", ", end="\r").encode(),
                  ("Aperture, scan 3\n\n" + text("   ").replace(" 0 ", " NaN ")).encode()):
        assert figures(summary(map_case(saved))) == figures(clean)
    with h5py.File("map.h5", "w") as file:
        file["b"] = grid.astype(np.float32)
    shared = summary(map_keys("map.h5"), ranks=2)
    assert figures(shared)[:2] == pytest.approx(figures(clean)[:2], 1e-4)


@pytest.mark.parametrize("text, words", [
    (b"1 2 3\n1 2\n", "row 2"), (b"1 2\n1 x\n", 'map.txt:2: "x"'), (b"1 -2\n", "aperture of -2"),
    (b"ca 1 2 3 4 5 6 7 8\n", 'map.txt:1: "ca"'), (b"#REF!,2,3,4,5,6,7,8\n1\n", "row 2"),
    (b"0 0\n", "no aperture"), (b"1 2\n3 4\n", "2 by 2 cells"), (b"\x89HDF junk", "map.txt")])
def test_a_bad_map_is_refused(text, words):
    assert words in groutflow("run", map_case(text), status=2).stderr


@pytest.mark.skipif(not MEASURED.exists(), reason="no field data")
def test_the_measured_map_runs_to_rest():
    result = summary(map_keys(MEASURED, "26 um", "0.26 mm", "0.5 mm", "400 Pa"), "-o", "out.h5")
    assert result["stop_reason"] == "refusal" and result["mass_error"] < 1e-8
    contacts = np.loadtxt(MEASURED) == 0
    assert contacts.any() and np.all(last_field("out.h5", "fill")[contacts] == 0)


def test_a_study_has_the_planar_columns_and_fields():
    pathlib.Path("study.yaml").write_text(
        f"base: {ROUGH}\nfields: true\n"
        "vary: {plane.cell: [0.25 m], output.probes: [[1 m]], plane.roughness.seed: [1, 2]}\n")
    groutflow("sweep", "study.yaml", "-o", "out")
    rows = list(csv.DictReader(open("out/summary.csv", encoding="utf-8-sig")))
    alone = summary(ROUGH, "--set", "plane.cell=0.25 m", "--set", "plane.roughness.seed=2",
                    "--set", "output.probes=[1 m]")
    found = [float(rows[1][name]) for name in ("area", "x_max", "probe_1_pressure")]
    assert found == pytest.approx(
        [alone["area"], alone["extent"]["x_max"], alone["probes"][0]["pressure"]])
    assert rows[0]["area"] != rows[1]["area"]
    assert last_field("out/fields/0000/case-1.h5", "fill").max() == 1


def test_the_front_goes_on_past_the_shut_parts_of_a_joint():
    summary(ROUGH, "--set", "plane.cell=0.1 m")
    with h5py.File("rough-joint.h5") as file:
        front, x, y = (file[f"plane/{name}"][:] for name in ("front", "x", "y"))
        fill = file[f"plane/{len(file['plane/time']) - 1:04}/fill"][:]
    beside_grout = sum(np.roll(fill == 1, way, axis) for way in (-1, 1) for axis in (0, 1)) > 0
    rows, columns = np.nonzero(beside_grout & (fill == 0))
    assert len(rows) > 50
    for centre in zip(x[columns], y[rows]):
        assert np.hypot(*(front - centre).T).min() == pytest.approx((x[1] - x[0]) / 2)
