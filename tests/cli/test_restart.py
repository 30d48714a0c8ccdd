"""Planar runs that are stopped, and go on from their checkpoints."""

import json
import os
import pathlib
import random
import shutil
import signal
import zlib
from xml.etree import ElementTree

import h5py
import pytest
from driver import CASES, SLOW_SOLVES, groutflow, start, summary, wait_until
from test_paraview import READERS, frames

ROUGH = CASES / "examples" / "rough-joint.yaml"
SMALL = ["--set", "plane.cell=0.2 m"]
FINE = [ROUGH, "--set", "plane.cell=0.05 m"]
SLOWLY = ["--", *SLOW_SOLVES.format(10).split()]  # it then lasts long enough to be stopped
HAS_PARAVIEW = shutil.which("pvpython") is not None
# Many frames on a small grid: it lasts long enough to be stopped, and its files are small.
BRIEF = [ROUGH, *SMALL, "--set", "output.snapshots=60"]
STATE = pathlib.Path("out.checkpoint/state.h5")
FRAME = pathlib.Path("out.checkpoint/frame-0001.h5")
HEADER = 512  # bytes of state.h5 that hold its checksum


def indexed_times(xdmf):
    return [float(time.attrib["Value"]) for time in ElementTree.parse(xdmf).iter("Time")]


@pytest.mark.parametrize("end, first, second",
                         [(signal.SIGKILL, None, 2), (signal.SIGTERM, 2, None)])
def test_a_broken_run_goes_on_to_the_same_end(end, first, second):
    whole = summary(*FINE, "-o", "whole.h5")
    running = start("run", *FINE, "-o", "out.h5", *SLOWLY, ranks=first)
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
    running = start("run", *FINE, "-o", "out.h5", *SLOWLY)
    wait_until(lambda: os.path.exists("out.checkpoint/frame-0002.h5"))
    running.send_signal(signal.SIGINT)
    assert "goes on from here" in running.communicate()[1]
    assert len(indexed_times("out.partial.xdmf")) >= 3
    if HAS_PARAVIEW:
        assert len(frames(READERS[0], "out.partial.xdmf")) >= 3
    groutflow("report", "out.partial.h5")
    assert "Going on" not in groutflow("run", ROUGH, *SMALL, "-o", "out.h5", "--fresh").stderr


@pytest.fixture(scope="module")
def stopped_run(tmp_path_factory):
    """The checkpoint of a run on two ranks that was stopped."""
    folder = tmp_path_factory.mktemp("stopped")
    running = start("run", *BRIEF, "-o", folder / "out.h5", *SLOWLY, ranks=2)
    wait_until((folder / "out.checkpoint/frame-0003.h5").exists)
    running.send_signal(signal.SIGUSR1)  # mpiexec passes this on at once, and SIGTERM a second late
    running.communicate()
    return folder / "out.checkpoint"


@pytest.fixture
def checkpoint(stopped_run):
    shutil.copytree(stopped_run, "out.checkpoint")


def zero(path, offset, length):
    data = bytearray(path.read_bytes())
    assert any(data[offset:offset + length])
    data[offset:offset + length] = bytes(len(data[offset:offset + length]))
    path.write_bytes(data)


def flip(path, offset, bit=0):
    data = bytearray(path.read_bytes())
    data[offset] ^= 1 << bit
    path.write_bytes(data)


def assert_refused(path, problem="is damaged", ranks=None):
    before = {file: file.read_bytes() for file in STATE.parent.iterdir()}
    said = groutflow("run", *BRIEF, "-o", "out.h5", status=2, ranks=ranks).stderr
    assert said.count(f"{path} {problem}") == 1 and "--fresh" in said
    assert {file: file.read_bytes() for file in STATE.parent.iterdir()} == before
    assert os.listdir() == ["out.checkpoint"]


def header_for(body):
    return f"groutflow CRC-32 {zlib.crc32(body):08x}\n".encode().ljust(HEADER, b"\0")


def test_the_checksums_are_the_crc_32_of_the_files(checkpoint):
    data = STATE.read_bytes()
    assert data[:HEADER] == header_for(data[HEADER:])
    with h5py.File(STATE) as state:
        assert state.attrs["format_version"] == 5
        assert len(state["frame_checksums"]) == state.attrs["frames"] >= 3
        for index, checksum in enumerate(state["frame_checksums"]):
            assert checksum == zlib.crc32(FRAME.with_name(f"frame-{index:04}.h5").read_bytes())


@pytest.mark.parametrize("name, ranks", [("cells/pressure", 3), ("numbers", None)])
def test_a_dataset_of_zeros_is_named_and_not_resumed(checkpoint, name, ranks):
    with h5py.File(STATE) as state:
        offset, length = state[name].id.get_offset(), state[name].nbytes
    zero(STATE, offset, length)
    assert_refused(STATE, ranks=ranks)


@pytest.mark.parametrize("path", [STATE, FRAME], ids=["state", "frame"])
def test_a_flipped_bit_or_a_cut_anywhere_is_named(checkpoint, path):
    whole = path.read_bytes()
    chance = random.Random(1)
    # The first bytes hold the checksum or HDF5's own structures, and then come the attributes.
    for offset in (0, chance.randrange(HEADER, 2000), chance.randrange(len(whole))):
        flip(path, offset, chance.randrange(8))
        assert_refused(path)
        path.write_bytes(whole)
    for length in (0, len(whole) - 1):
        path.write_bytes(whole[:length])
        assert_refused(path)


def test_a_frame_that_is_lost_or_is_another_is_named(checkpoint):
    shutil.copy(FRAME.with_name("frame-0000.h5"), FRAME)
    assert_refused(FRAME)
    FRAME.unlink()
    assert_refused(FRAME, "is missing")
    assert "Going on" not in groutflow("run", ROUGH, *SMALL, "-o", "out.h5", "--fresh").stderr
    assert sorted(os.listdir()) == ["out.h5", "out.xdmf"]


def test_a_checkpoint_stripped_of_its_checksum_is_not_taken_for_an_old_one(checkpoint):
    STATE.write_bytes(STATE.read_bytes()[HEADER:])
    assert_refused(STATE)


def test_a_checkpoint_of_a_later_format_is_refused(checkpoint):
    with h5py.File(STATE, "r+") as state:
        state.attrs["format_version"] = 1000
    body = STATE.read_bytes()[HEADER:]
    STATE.write_bytes(header_for(body) + body)
    assert "a later release" in groutflow("run", *BRIEF, "-o", "out.h5", status=2).stderr


def test_a_frame_damaged_during_the_run_is_named_and_left_out():
    running = start("run", *BRIEF, "-o", "out.h5", "--json")
    wait_until(FRAME.exists)
    running.send_signal(signal.SIGSTOP)
    try:
        zero(FRAME, 0, 4096)
    finally:
        running.send_signal(signal.SIGCONT)
    result = json.loads(running.communicate()[0])
    assert [text for text in result["warnings"] if f"{FRAME} is damaged" in text]
    times = [result["time"] * number / 60 for number in range(1, 61) if number != 2]
    assert indexed_times("out.xdmf") == pytest.approx(times)
    with h5py.File("out.h5") as file:
        assert list(file["plane/time"]) == pytest.approx(times)
