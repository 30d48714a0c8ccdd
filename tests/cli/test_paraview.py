"""ParaView opens the results."""

import json
import os
import pathlib
import subprocess

import pytest
from driver import CASES, NANJING, ROOT, groutflow, summary

READERS = ["XDMFReader", "Xdmf3ReaderS"]
# Without -noreset the server restarts as its last client leaves, and can drop the next one.
XVFB = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]


def pvpython(*words, screen=False):
    # Debian's pvpython takes its modules from the first Python on the path.
    environment = {**os.environ, "PATH": "/usr/bin:/bin"}
    done = subprocess.run((XVFB if screen else []) + ["pvpython", *map(str, words)],
                          env=environment, text=True, capture_output=True, timeout=300)
    assert done.returncode == 0 and "ERR" not in done.stderr, done.stderr
    return done.stdout


def frames(reader, path):
    text = pvpython(pathlib.Path(__file__).with_name("paraview_reader.py"), reader,
                    os.path.abspath(path))
    return json.loads(text.splitlines()[-1])


@pytest.mark.parametrize("reader", READERS)
def test_a_moved_pair_shows_a_growing_disc(reader):
    os.mkdir("first")
    result = summary(NANJING, "-o", "first/R&D é.h5")
    os.rename("first", "moved here")
    found = frames(reader, "moved here/R&D é.xdmf")
    radii = [frame["bounds"][1] for frame in found]
    assert len(found) == 20 and radii == sorted(set(radii))
    last = found[-1]
    assert last["time"] == pytest.approx(result["time"])
    assert radii[-1] == pytest.approx(result["radius"])
    assert last["pressure"] == pytest.approx([92e3, 5e5])
    assert last["aperture"] == pytest.approx([0, result["aperture"]])


@pytest.mark.parametrize("reader", READERS)
def test_a_run_with_no_take_opens(reader):
    groutflow("run", NANJING, "--set", "injection.pressure=50 kPa", "-o", "dry.h5")
    assert frames(reader, "dry.xdmf")[0]["bounds"][1] == pytest.approx(0.0375)


def test_the_picture_script_draws_the_disc():
    groutflow("run", NANJING)
    pvpython(ROOT / "docs" / "examples" / "picture.py", "nanjing-t2.xdmf", "disc.png", screen=True)
    assert os.path.getsize("disc.png") > 20_000


@pytest.mark.parametrize("reader", READERS)
def test_the_joints_are_stacked_along_the_hole(reader):
    result = summary(CASES / "examples" / "dam-stage.yaml")
    bounds = frames(reader, "dam-stage.xdmf")[-1]["bounds"]
    assert [bounds[1], *bounds[4:]] == pytest.approx([result["radius"], -5 / 3, 5 / 3])


def test_the_stage_script_draws_the_joints():
    groutflow("run", CASES / "examples" / "dam-stage.yaml")
    pvpython(ROOT / "docs" / "examples" / "stage_picture.py", "dam-stage.xdmf", "stage.png",
             screen=True)
    assert os.path.getsize("stage.png") > 8_000


@pytest.mark.parametrize("reader", READERS)
def test_the_surface_rises(reader):
    groutflow("run", CASES / "examples" / "compensation.yaml", "-o", "out.h5")
    last = frames(reader, "out.heave.xdmf")[-1]
    assert last["heave"][1] == pytest.approx(1e-3)
    assert last["bounds"][5] == pytest.approx(10)
