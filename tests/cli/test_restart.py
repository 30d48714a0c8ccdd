"""Planar runs that are stopped, and go on from their checkpoints."""

import os
import shutil
import signal
from xml.etree import ElementTree

import h5py
import pytest
from driver import CASES, groutflow, start, summary, wait_until
from test_paraview import READERS, frames

ROUGH = CASES / "examples" / "rough-joint.yaml"
SMALL = ["--set", "plane.cell=0.2 m"]
FINE = [ROUGH, "--set", "plane.cell=0.05 m"]  # lasts long enough to be stopped
HAS_PARAVIEW = shutil.which("pvpython") is not None


def indexed_times(xdmf):
    return [float(time.attrib["Value"]) for time in ElementTree.parse(xdmf).iter("Time")]


@pytest.mark.parametrize("end, first, second",
                         [(signal.SIGKILL, None, 2), (signal.SIGTERM, 2, None)])
def test_a_broken_run_goes_on_to_the_same_end(end, first, second):
    whole = summary(*FINE, "-o", "whole.h5")
    running = start("run", *FINE, "-o", "out.h5", ranks=first)
    wait_until(lambda: os.path.exists("out.checkpoint/frame-0003.h5"))
    running.send_signal(end)
    running.communicate()
    assert not os.path.exists("out.h5")

    other = groutflow("run", ROUGH, *SMALL, "-o", "out.h5", status=2)
    assert "another case" in other.stderr and "--fresh" in other.stderr
    assert "Going on" in groutflow("run", *FINE, "-o", "out.h5", ranks=second).stderr
    with h5py.File("out.h5") as resumed, h5py.File("whole.h5") as unbroken:
        for name in ("plane/time", "history/volume", "history/radius"):
            assert resumed[name][:] == pytest.approx(unbroken[name][:], rel=1e-4)
    assert not os.path.exists("out.checkpoint")
    times = pytest.approx([whole["time"] * (i + 1) / 20 for i in range(20)])
    assert indexed_times("out.xdmf") == times
    if HAS_PARAVIEW:
        assert [frame["time"] for frame in frames(READERS[1], "out.xdmf")] == times


def test_an_interrupted_run_can_be_seen_or_discarded():
    running = start("run", *FINE, "-o", "out.h5")
    wait_until(lambda: os.path.exists("out.checkpoint/frame-0002.h5"))
    running.send_signal(signal.SIGINT)
    assert "goes on from here" in running.communicate()[1]
    assert len(indexed_times("out.partial.xdmf")) >= 3
    if HAS_PARAVIEW:
        assert len(frames(READERS[0], "out.partial.xdmf")) >= 3
    groutflow("report", "out.partial.h5")
    assert "Going on" not in groutflow("run", ROUGH, *SMALL, "-o", "out.h5", "--fresh").stderr
