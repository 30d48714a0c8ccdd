"""sweep, compare, fit and design from Python, with their data frames and plots."""

import csv
import gc
import gzip
import os
import pathlib
import pickle
import signal
import tempfile

import groutflow
import numpy
import pytest
from driver import CASES, NANJING, ROOT, answer, start_python, wait_until, without_costs

pytestmark = pytest.mark.filterwarnings("ignore::groutflow.GroutflowWarning")

ZHANG = CASES / "studies" / "zhang.yaml"
OBSERVED = CASES / "field" / "nanjing-t2-observed.yaml"
STAGE, RECORD = CASES / "examples" / "stage.yaml", CASES / "examples" / "stage-synthetic.csv"
SITE = CASES / "sites" / "curtain.yaml"
BOUNDS = {"fracture.aperture": ("50 um", "500 um")}
JOINT = {"borehole": {"radius": "1 mm"}, "fracture": {"model": "rigid", "aperture": "1 mm"},
         "grout": {"viscosity": "1 mPa s"}, "injection": {"rate": "1 L/min"},
         "stop": {"time": "1 min"}}
FILLING = {"base": JOINT, "vary": {"injection.rate": ["1 L/min", "-1 L/min", "4 L/min"]}}


def test_a_sweep_equals_that_of_the_command_and_resumes():
    study = groutflow.sweep(ZHANG, output="own")
    assert without_costs(study.summary) == without_costs(answer("sweep", ZHANG, "-o", "theirs"))
    with open("theirs/summary.csv") as file:
        radii = [float(row["radius"]) for row in csv.DictReader(file)]
    assert radii == list(study.results["radius"])
    assert groutflow.sweep(ZHANG, output="own").summary["resumed"] == 24
    stored = groutflow.load("theirs").summary
    assert stored == {name: study.summary[name] for name in stored} and "percentiles" in stored


def test_shards_are_merged():
    groutflow.sweep(ZHANG, output="first", shard=(0, 2))
    study = groutflow.sweep(ZHANG, output="second", shard=(1, 2), merge="first")
    assert study.summary["ok"] == 24


def test_a_study_in_dicts_warns_of_an_invalid_case_and_leaves_no_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.warns(groutflow.GroutflowWarning, match="Only 2 of the 3 cases"):
        study = groutflow.sweep(FILLING)
    assert list(study.fields["status"]) == ["ok", "invalid", "ok"]
    assert study.results["radius"] == pytest.approx(
        numpy.sqrt(numpy.array([1, numpy.nan, 4]) / numpy.pi), rel=1e-5, nan_ok=True)
    copy, told = pickle.loads(pickle.dumps(study)), study.warnings
    del study
    gc.collect()
    assert os.listdir() == [] and copy.warnings == told
    assert "out of range" in " ".join(told)


def test_ctrl_c_interrupts_a_sweep_and_keeps_its_rows():
    process = start_python("""
        import groutflow, sys
        rates = {"from": "10 L/min", "to": "70 L/min", "count": 20000}
        groutflow.sweep({"base": sys.argv[1], "vary": {"injection.rate": rates}}, output="out")
        """, NANJING)
    wait_until(lambda: any(log.stat().st_size for log in pathlib.Path("out/journal").glob("*")))
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[1].endswith("KeyboardInterrupt\n")
    assert 0 < groutflow.load("out").summary["finished"] < 20000


def test_a_comparison_equals_that_of_the_command():
    result = groutflow.compare(NANJING, OBSERVED)
    assert os.listdir() == []
    assert without_costs(result.summary) == without_costs(answer("compare", NANJING, OBSERVED))
    assert isinstance(groutflow.load("nanjing-t2-compare.h5"), groutflow.Comparison)
    replayed = groutflow.compare(STAGE, RECORD, drive="rate", vary=BOUNDS, output="own.h5")
    assert without_costs(replayed.summary) == without_costs(answer(
        "compare", STAGE, RECORD, "--drive", "rate", "--vary", "fracture.aperture=50 um..500 um"))
    assert replayed.record["measured"]["pressure"].shape == replayed.record["time"].shape


def test_a_fit_equals_that_of_the_command():
    result = groutflow.fit(STAGE, RECORD, BOUNDS, starts=1)
    assert os.listdir() == []
    expected = answer("fit", STAGE, RECORD, "--vary", "fracture.aperture=50 um..500 um",
                      "--starts", 1)
    assert without_costs(result.summary) == {**without_costs(expected), "case": None}
    assert groutflow.load("stage-fit.h5").fitted_case == result.fitted_case


def test_a_fit_to_a_dict_of_observations_finds_the_aperture_that_holds_the_take():
    observed = {"observations": [{"radius": "2 m", "error": "1 %"}]}
    pathlib.Path("fitted.yaml").write_text("title: mine")
    for _ in range(2):
        result = groutflow.fit(JOINT, observed, BOUNDS, overrides={"stop.time": "2 min"},
                               output="fitted.h5")
    assert result.parameters["fracture.aperture"]["value"] == pytest.approx(
        2e-3 / (4 * numpy.pi), rel=1e-3)
    for case in result.fitted_case, "fitted.yaml":
        assert groutflow.run(case).summary["radius"] == pytest.approx(2, rel=1e-3)
    assert pathlib.Path("fitted.kept.yaml").read_text() == "title: mine"


def test_a_fitted_case_replays_its_record_from_any_folder(monkeypatch):
    result = groutflow.fit(STAGE, os.path.relpath(RECORD), BOUNDS, drive="rate", starts=1)
    os.mkdir("elsewhere")
    monkeypatch.chdir("elsewhere")
    assert groutflow.run(result.fitted_case).summary["radius"] == pytest.approx(
        result.history["radius"][-1], rel=1e-4)


def test_a_fit_of_the_first_release_loads():
    stored = ROOT / "tests" / "cli" / "stored-fit" / "fit.h5.gz"
    pathlib.Path("fit.h5").write_bytes(gzip.decompress(stored.read_bytes()))
    result = groutflow.load("fit.h5")
    assert isinstance(result, groutflow.Fit) and result.parameters and result.plot_names


@pytest.mark.parametrize("vary, problem", [
    ({"fracture.aperture": "50 um"}, "two bounds"), (["fracture.aperture"], "must be a dict"),
    ({"fracture.apertur": ("1 um", "2 um")}, "unknown key"), (None, "vary")])
def test_bad_bounds_are_refused(vary, problem):
    with pytest.raises(ValueError, match=problem):
        groutflow.fit(STAGE, RECORD, vary)


@pytest.mark.parametrize("function, given, options, problem", [
    ("fit", (STAGE, RECORD, BOUNDS), {"starts": 2.5}, "starts is 2.5"),
    ("fit", (STAGE, RECORD, BOUNDS), {"starts": "4"}, "starts is '4'"),
    ("sweep", (ZHANG,), {"shard": "0/2"}, "Give a pair"),
    ("run", (NANJING, "out.h5"), {}, "output="),
    ("run", (NANJING,), {"output": 1}, "output: this cannot be of type int"),
    ("run", (NANJING,), {"petsc_options": ["-info"]}, "petsc_options: .* list")])
def test_an_argument_of_the_wrong_kind_is_named(function, given, options, problem):
    with pytest.raises(groutflow.InputError, match=problem):
        getattr(groutflow, function)(*given, **options)


def test_a_design_equals_that_of_the_command():
    result = groutflow.design(SITE, {"safety_factor": 2})
    assert result.summary == answer("design", SITE, "--set", "safety_factor=2")
    assert result.stages["allowed_pressure"] == pytest.approx(result.stages["normal_stress"] / 2)
    assert result.water_tests["lugeon"].shape == (2,)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.summary, str(copy), copy.plot_names) == (
        result.summary, str(result), result.plot_names)
    result.write_report("site.html")
    assert "<svg" in pathlib.Path("site.html").read_text()


def test_data_frames_hold_the_arrays_and_their_units():
    pytest.importorskip("pandas")
    result = groutflow.run(NANJING)
    frame = result.to_frame()
    assert frame.columns[0] == "time" and frame.attrs["units"]["rate"] == "m3/s"
    assert list(frame["radius"]) == list(result.history["radius"])
    record = groutflow.compare(STAGE, RECORD).record
    assert list(record.to_frame()["measured.rate"]) == list(record["measured"]["rate"])
    with pytest.raises(ValueError, match="not the columns of one table"):
        result.profiles.to_frame()
    with pytest.raises(ValueError, match="Write the table with to_csv"):
        groutflow.compare(STAGE, frame)
    rows = groutflow.sweep(FILLING).to_frame()
    assert "out of range" in rows["message"][1] and rows["message"][0] == ""
    assert rows["injection.rate"][2] == pytest.approx(4e-3 / 60)
    assert list(groutflow.design(SITE).to_frame()["depth"]) == [12.5, 22.5]


def test_every_kind_of_result_draws_the_plots_of_its_report():
    pytest.importorskip("matplotlib").use("Agg")
    from matplotlib import pyplot
    joints = {"fracture.joints": [{"name": r"$\wrong{$"}, {"name": "_second"}]}
    for result in (groutflow.run(JOINT, joints), groutflow.compare(NANJING, OBSERVED),
                   groutflow.run(CASES / "examples" / "dipping-joint.yaml"),
                   groutflow.sweep(FILLING), groutflow.design(SITE)):
        figure = result.plot()
        assert len([axes for axes in figure.axes if axes.get_title()]) == len(result.plot_names)
        figure.savefig("plots.png", dpi=20)
    result = groutflow.run(NANJING)
    axes = pyplot.subplots()[1]
    result.plot("spread", ax=axes)
    assert axes.lines[0].get_ydata()[-1] == result.summary["radius"]
    with pytest.raises(ValueError, match="spread, pressure"):
        result.plot("radius")


def test_two_results_in_one_axes_share_its_unit_of_time_and_are_both_in_view():
    pytest.importorskip("matplotlib").use("Agg")
    from matplotlib import pyplot
    axes = pyplot.subplots()[1]
    for time in "1 min", "2 h":
        result = groutflow.run(JOINT, {"stop.time": time})
        result.plot("spread", ax=axes, label=time)
    short, long = axes.lines
    assert axes.get_xlabel() == "Time (s)" and short.get_color() != long.get_color()
    assert [short.get_xdata()[-1], long.get_xdata()[-1]] == pytest.approx([60, 7200])
    assert axes.get_xlim()[1] >= 7200 and axes.get_ylim()[1] >= result.summary["radius"]
    assert long.get_label().startswith("2 h")
    with pytest.raises(ValueError, match="axes of its own"):
        result.plot("pressure", ax=axes)
