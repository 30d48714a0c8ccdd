"""The files that a run leaves."""

import os
import pathlib
import resource
import signal
from xml.etree import ElementTree

import h5py
import numpy
import pytest
from driver import CASES, NANJING, SLOW, groutflow, start, summary, wait_until

RESULT = pathlib.Path("out.h5")
PARTIAL = pathlib.Path("out.partial.h5")


def status(path):
    with h5py.File(path) as file:
        return file.attrs["status"]


def names():
    return sorted(os.listdir())


@pytest.fixture
def earlier():
    """An earlier result, which must outlive whatever the test does."""
    groutflow("run", NANJING, "-o", RESULT)
    pair = [RESULT, RESULT.with_suffix(".xdmf")]
    before = [path.read_bytes() for path in pair]
    yield
    assert [path.read_bytes() for path in pair] == before


def test_the_file_describes_itself_and_agrees_with_the_summary():
    result = summary(NANJING)
    assert names() == ["nanjing-t2.h5", "nanjing-t2.xdmf"]
    with h5py.File("nanjing-t2.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file.attrs["program_version"] == result["version"]
        assert file.attrs["status"] == "complete"
        items: list[str] = []
        file.visit(items.append)
        assert all(file[name].attrs["units"] for name in items
                   if isinstance(file[name], h5py.Dataset))
        for name in ("time", "radius", "pressure", "rate", "aperture", "volume"):
            assert file["history"][name][-1] == result[name]
        assert file["probes/aperture"][-1, 0] == result["probes"][0]["aperture"]
        assert file["case"].asstr()[()] == groutflow("check", NANJING).stdout


def test_the_profiles_hold_the_injected_volume_and_obey_the_flow_law():
    # The differences that are taken below need this many points.
    groutflow("run", NANJING, "-o", RESULT, "--set", "numerics.cells=48")
    with h5py.File(RESULT) as file:
        field = {name: values[()] for name, values in file["profiles"].items()}
    volume = (field["area"] * field["aperture"]).sum(axis=1)
    assert volume == pytest.approx(field["time"] * 40 / 6e4, rel=1e-9)
    r, p, b, q, mu = (field[name][-1] for name in
                      ("radius", "pressure", "aperture", "flux", "viscosity"))
    assert field["area"][-1].sum() == pytest.approx(numpy.pi * (r[-1]**2 - r[0]**2))
    assert 2 * numpy.pi * r[0] * q[0] == pytest.approx(40 / 6e4)
    cubic_law = -b**3 * numpy.gradient(p, numpy.log(r)) / (12 * mu * r)
    assert q[2:-12] == pytest.approx(cubic_law[2:-12], rel=0.01)


def test_histories_of_gin_lugeon_and_the_limit():
    groutflow("run", CASES / "examples" / "cement-gin.yaml", "-o", RESULT)
    with h5py.File(RESULT) as file:
        history = {name: values[()] for name, values in file["history"].items()}
    assert history["gin"] == pytest.approx(history["pressure"] * history["volume"])
    assert history["lugeon"] == pytest.approx(
        history["rate"] * 6e4 / 5 / (history["pressure"] / 1e6 - 0.2))
    assert list(dict.fromkeys(history["limit"])) == [0, 1, 2]


def test_no_take_still_gives_a_result():
    result = summary(NANJING, "--set", "injection.pressure=50 kPa", "-o", RESULT)
    assert (result["volume"], result["stop_reason"]) == (0, "refusal")
    assert "too low to split" in result["warnings"][0]
    assert status(RESULT) == "complete"


def test_the_xdmf_names_its_data_by_a_relative_name_as_text():
    os.mkdir("a: folder")
    name = "R&D <\"1\"> é.h5"
    groutflow("run", NANJING, "-o", f"a: folder/{name}")
    tree = ElementTree.parse(pathlib.Path("a: folder", name).with_suffix(".xdmf"))
    with h5py.File(f"a: folder/{name}") as file:
        for item in tree.iter("DataItem"):
            source, path = str(item.text).split(":")
            assert source == name
            assert file[path].shape == tuple(map(int, item.attrib["Dimensions"].split()))


@pytest.mark.parametrize("output, message", [
    ("absent/out.h5", "No such file or directory"),
    ("/proc/out.h5", "cannot write"),
    (".", "a folder or a device"),
    ("a:b.h5", "colon"),
    ("out.xdmf", "cannot name a result"),
    ("case", "would replace the case"),
])
def test_an_unusable_output_is_refused_before_the_solve(output, message):
    pathlib.Path("case").write_text(NANJING.read_text())
    assert message in groutflow("run", "case", "-o", output, status=2).stderr
    assert names() == ["case"]


def test_a_failed_run_keeps_the_earlier_result(earlier):
    groutflow("run", NANJING, "-o", RESULT, "--", "-snes_max_it", "0", status=1)
    assert status(PARTIAL) == "failed"


def test_a_full_disk_is_a_clear_error_and_the_summary_is_still_printed(earlier):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8 << 20, 8 << 20))

    done = groutflow("run", NANJING, "-o", RESULT, "--set", "output.snapshots=400", status=1,
                     preexec_fn=limit_files)
    assert "disk or quota is full" in done.stderr
    assert "Front radius" in done.stdout
    assert names() == ["out.h5", "out.partial.h5", "out.xdmf"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_both_results(earlier, number):
    process = start("run", NANJING, "-o", RESULT, "--json", *SLOW)
    wait_until(PARTIAL.exists)
    process.send_signal(number)
    assert '"stop_reason": "interrupted"' in process.communicate()[0]
    assert process.returncode == 1
    assert status(PARTIAL) == "interrupted"


def test_a_killed_run_leaves_what_it_had(earlier):
    process = start("run", NANJING, "-o", RESULT, *SLOW)
    wait_until(PARTIAL.with_suffix(".xdmf").exists)
    process.kill()
    process.communicate()
    with h5py.File(PARTIAL) as file:
        assert file.attrs["status"] == "incomplete"
        assert "killed" in file.attrs["message"]
        assert file["history/radius"][-1] > 0.0375


def test_a_result_that_is_open_elsewhere_can_be_replaced():
    groutflow("run", NANJING, "-o", RESULT)
    with h5py.File(RESULT) as old:
        new = summary(NANJING, "-o", RESULT, "--set", "stop.time=1 min")
        assert old["history/time"][-1] > new["time"]


def test_results_whose_names_differ_after_a_dot_keep_apart():
    for name in ("hole.1", "hole.2"):
        groutflow("run", NANJING, "-o", name)
    assert names() == ["hole.1", "hole.1.xdmf", "hole.2", "hole.2.xdmf"]


def test_the_heave_profile_holds_the_opened_volume():
    result = summary(CASES / "examples" / "compensation.yaml", "-o", RESULT)
    assert names() == ["out.h5", "out.heave.xdmf", "out.xdmf"]
    with h5py.File(RESULT) as file:
        x, heave = file["heave/distance"][()], file["heave/height"][-1]
    assert heave[0] == pytest.approx(1e-3) == result["heave"]
    rings = numpy.pi * (x * heave)[1:] + numpy.pi * (x * heave)[:-1]
    assert (rings * numpy.diff(x)).sum() == pytest.approx(result["volume"], rel=3e-3)
