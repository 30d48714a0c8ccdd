"""Results and a checkpoint that release 0.1.0 wrote, which every later release must read."""

import json
import math
import pathlib
import shutil

import h5py
import numpy as np
import pytest
from driver import ROOT, groutflow, summary

STORED = ROOT / "tests" / "cli" / "stored-runs"
TWO_HOLES = STORED / "two-holes.yaml"
RATE, APERTURE, HOLE, DURATION = 1e-5, 2e-4, 0.03, 60  # of each hole in those runs, in SI
FRONT = math.sqrt(RATE * DURATION / (math.pi * APERTURE) + HOLE**2)


def pressure_at_the_end():
    """The cubic law over one hole's disc, in which the grout's age grows outwards."""
    edges = np.geomspace(HOLE, FRONT, 2001)
    radii = np.sqrt(edges[1:] * edges[:-1])
    viscosity = 0.02 * np.exp(math.pi * APERTURE * (radii**2 - HOLE**2) / RATE / 30)
    return 6 * RATE / (math.pi * APERTURE**3) * viscosity.mean() * math.log(FRONT / HOLE)


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_checkpoint_of_format_1_goes_on_to_the_right_end(ranks):
    shutil.copytree(STORED / "two-holes.checkpoint", "out.checkpoint")
    with h5py.File("out.checkpoint/frame-0000.h5") as frame:
        first_frame = frame["age"][:]
    done = groutflow("run", TWO_HOLES, "-o", "out.h5", "--json", ranks=ranks)
    assert "Going on" in done.stderr and "has no checksums" in done.stderr
    result = json.loads(done.stdout)
    assert [hole["volume"] for hole in result["holes"]] == pytest.approx([RATE * DURATION] * 2)
    assert result["radius"] == pytest.approx(math.sqrt(2) * FRONT, rel=0.01)
    assert result["pressure"] == pytest.approx(pressure_at_the_end(), rel=0.02)
    with h5py.File("out.h5") as file:
        assert list(file["plane/time"]) == pytest.approx([30, 60])
        assert np.array_equal(file["plane/0000/age"], first_frame)


@pytest.mark.parametrize("version", [3, 4])
def test_a_checkpoint_of_a_later_format_goes_on_to_the_right_end(version):
    shutil.unpack_archive(STORED / f"two-holes-format-{version}.tar.gz")
    done = groutflow("run", TWO_HOLES, "-o", "out.h5", "--json")
    assert "Going on" in done.stderr
    assert json.loads(done.stdout)["pressure"] == pytest.approx(pressure_at_the_end(), rel=0.02)


def test_a_checkpoint_of_format_1_that_is_cut_short_is_named():
    shutil.copytree(STORED / "two-holes.checkpoint", "out.checkpoint")
    for name in ("frame-0000.h5", "state.h5"):
        path = pathlib.Path("out.checkpoint", name)
        path.write_bytes(path.read_bytes()[:20_000])
        said = groutflow("run", TWO_HOLES, "-o", "out.h5", status=2).stderr
        assert f"{path} is damaged" in said and "--fresh" in said
    assert summary(TWO_HOLES, "-o", "out.h5", "--fresh")["time"] == DURATION


@pytest.mark.parametrize("name, words", [
    ("radial.h5", ["One hole at a set rate", "0.6 L", f"{FRONT:.4} m"]),
    ("planar.h5", ["Two holes at a set rate", "1.2 L", "The front in the plane"])])
def test_a_stored_result_opens_in_a_report(name, words):
    groutflow("report", STORED / name, "-o", "page.html")
    page = pathlib.Path("page.html").read_text()
    assert [one for one in words if one not in page] == []
