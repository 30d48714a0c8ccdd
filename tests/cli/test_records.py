"""compare, fit, and runs that replay a record."""

import csv
import gzip
import math
import pathlib
import random
import sys

import h5py
import pytest
from driver import CASES, FIELD_DATA, NANJING, ROOT, answer, groutflow, summary

sys.path.append(str(ROOT / "benchmarks"))
import fit_coverage  # noqa: E402

STAGE = CASES / "examples" / "stage.yaml"
RECORD = CASES / "examples" / "stage-synthetic.csv"
APERTURE = ["--vary", "fracture.aperture=50um..2mm"]
BOTH = [*APERTURE, "--vary", "grout.yield_stress=0.5Pa..40Pa", "--drive", "rate", "--starts", "3"]
GALLON = 3.785411784e-3


def test_nanjing_holds_the_time_and_shows_the_overstated_width():
    observed = NANJING.with_name("nanjing-t2-observed.yaml")
    time, width = answer("compare", NANJING, observed)["observations"]
    assert time["within"] and width["verdict"] == "overstated"
    assert time["predicted"] == pytest.approx({"low": 1463.5, "high": 1908.5}, rel=1e-3)
    assert width["predicted"] == pytest.approx({"low": 0.12789, "high": 0.13260}, rel=1e-3)
    text = groutflow("compare", NANJING, observed, "--set", "numerics.cells=48").stdout
    assert "overstated by 39.5 %" in text


def test_a_fit_finds_the_truth_and_its_case_gives_the_same_spread_from_anywhere():
    pathlib.Path("out").mkdir()
    fit = answer("fit", STAGE, RECORD, *BOTH, "-o", "out/fitted.yaml")
    for key, truth in [("fracture.aperture", 2e-4), ("grout.yield_stress", 6)]:
        assert fit["parameters"][key]["low"] < truth < fit["parameters"][key]["high"]
    assert fit["spread"]["low"] < math.sqrt(0.05 / (math.pi * 2e-4)) < fit["spread"]["high"]
    assert fit["warnings"] == [] and fit["indistinguishable"] == []
    assert summary(fit["case"])["radius"] == pytest.approx(fit["spread"]["value"], rel=1e-9)
    assert answer("compare", fit["case"])["rms"] == pytest.approx(fit["rms"], rel=1e-6)


def test_a_fit_does_not_depend_on_the_ranks():
    alone = answer("fit", STAGE, RECORD, *BOTH)
    shared = answer("fit", STAGE, RECORD, *BOTH, ranks=2)
    for field in ("parameters", "predictions", "runs"):
        assert shared[field] == alone[field]


@pytest.mark.parametrize("drive", ["none", "pressure"])
def test_a_ridge_is_told_with_its_whole_extent(drive):
    truth = fit_coverage.write_inputs(pathlib.Path(), seed=2, correlation=0)
    bounds = [f"--vary={key}={text}" for key, text in fit_coverage.BOUNDS.items()]
    fit = answer("fit", "case.yaml", "record.csv", *bounds, "--drive", drive, "--starts", "1")
    for name, value in truth.items():
        found = {**fit["parameters"], **fit["predictions"]}[name]
        assert found["low"] < value < found["high"]
    assert not any(key["determined"] for key in fit["parameters"].values())
    assert "leave a ridge" in fit["warnings"][0]
    (ridge,) = fit["ridges"]
    assert ridge["keys"] == list(fit_coverage.BOUNDS)
    # But for the hole's radius, a record stays the same while the viscosity goes with the cube of
    # the aperture, and the spread with one over its root.
    for end in ridge["ends"]:
        scale = (end["parameters"]["grout.viscosity"] / truth["grout.viscosity"]) ** (1 / 3)
        assert end["spread"] == pytest.approx(truth["radius"] / math.sqrt(scale), rel=0.04)
        assert fit["spread"]["low"] <= end["spread"] <= fit["spread"]["high"]
    assert ridge["ends"][0]["spread"] > 1.5 * ridge["ends"][1]["spread"]
    assert fit["spread"]["low_limited_by"] == ["grout.viscosity"]
    groutflow("report", fit["output"], "-o", "report.html")
    assert "Likelihood profile of spread" in pathlib.Path("report.html").read_text()


def test_a_fit_stored_by_the_first_release_still_opens():
    stored = ROOT / "tests" / "cli" / "stored-fit" / "fit.h5.gz"  # of a synthetic record
    pathlib.Path("fit.h5").write_bytes(gzip.decompress(stored.read_bytes()))
    groutflow("report", "fit.h5", "-o", "report.html")
    page = pathlib.Path("report.html").read_text()
    for words in ("is 0.2009 mm (95 %: 0.1999 to 0.202 mm)", "measured over computed",
                  "Observations"):
        assert words in page


def test_a_core_tells_apart_what_the_record_cannot():
    pair = [*APERTURE, "--vary", "grout.viscosity=5cP..100cP", "--vary",
            "grout.yield_stress=0.5Pa..40Pa", "--starts", "2"]
    assert answer("fit", STAGE, RECORD, *pair)["indistinguishable"]
    pathlib.Path("core.yaml").write_text("- {aperture: 0.2 mm, at: 2 m, error: 1 %}")
    fit = answer("fit", STAGE, RECORD, "core.yaml", *pair)
    assert fit["indistinguishable"] == []
    assert fit["parameters"]["grout.viscosity"]["value"] == pytest.approx(0.025, rel=0.1)


def test_residuals_go_to_a_table_and_to_the_result():
    result = answer("compare", STAGE, RECORD, "--residuals", "rows.csv", *APERTURE)
    with open("rows.csv") as table:
        rows = list(csv.DictReader(table))
    residuals = [float(row["pressure residual [Pa]"]) for row in rows[1:]]
    assert sum(residuals) / 60 == pytest.approx(result["bias"]["pressure"])
    assert result["within"]["pressure"] == 1
    with h5py.File(result["output"]) as stored:
        assert stored.attrs["format_version"] == 1
        assert len(stored["record/measured/pressure"]) == len(stored["record/time"]) == 61


def test_a_long_noisy_record_drives_a_run_and_keeps_its_volume():
    draw = random.Random(1)
    rates = [draw.uniform(0, 10) * (row // 5000 != 3) for row in range(50_000)]
    pathlib.Path("long.tsv").write_text(
        "Sek\tMenge\n" + "".join(f"{row / 10}\t{rate}\n" for row, rate in enumerate(rates)))
    result = summary(STAGE, "--record", "long.tsv", "--drive", "rate", "--column", "time=Sek",
                     "--column", "rate=2", "--unit", "time=s", "--unit", "rate=L/min")
    litres = (sum(rates) - (rates[0] + rates[-1]) / 2) / 600
    assert result["volume"] == pytest.approx(litres / 1000, rel=1e-9)
    assert result["steps"] < 10_000 and "averaged into 5000 points" in result["warnings"][0]


def test_a_study_replays_the_record_of_its_base_and_knows_when_it_changes():
    pathlib.Path("r.csv").write_text("t [s],q [L/s]\n0,1\n10,3\n")
    pathlib.Path("base.yaml").write_text(
        STAGE.read_text().replace("drive: none", "drive: rate") + "  file: r.csv\n")
    pathlib.Path("s.yaml").write_text("base: base.yaml\nvary: {fracture.aperture: [1 mm, 2 mm]}")
    volumes = answer("sweep", "s.yaml", "-o", "out")["percentiles"]["volume"]
    assert list(volumes.values()) == pytest.approx([0.02] * 3)
    pathlib.Path("r.csv").write_text("t [s],q [L/s]\n0,1\n10,4\n")
    groutflow("sweep", "s.yaml", "-o", "out", status=2)


@pytest.mark.parametrize("words, message", [
    (["fit", STAGE, RECORD], "--vary fracture.aperture=50um..500um"),
    (["fit", STAGE, RECORD, "--vary", "fracture.aperature=1mm..2mm"], 'mean "aperture"'),
    (["fit", STAGE, RECORD, "--vary", "fracture.aperture=1Pa..2Pa"], "is not a length"),
    (["fit", STAGE, RECORD, "--vary", "numerics.cells=10..20"], "no property"),
    (["fit", STAGE, RECORD, *APERTURE, "-o", STAGE], "would replace the case"),
    (["compare", STAGE, RECORD, "--residuals", RECORD], "would replace the case or record"),
    (["compare", STAGE], "no record was given"),
    (["compare", STAGE, STAGE], "this is a case, not a record"),
    (["compare", STAGE, RECORD, "--column", "pressure=P9"], '"Gauge pressure"'),
    (["compare", STAGE, RECORD, "--unit", "bar"], "--unit pressure=bar"),
    (["run", STAGE, "--record", RECORD], "--drive"),
    (["run", STAGE, "--drive", "rate"], "no record to replay"),
])
def test_bad_input_is_refused_with_a_remedy(words, message):
    assert message in groutflow(*words, status=2).stderr


def test_a_fit_whose_runs_all_fail_says_why():
    assert "did not finish" in groutflow(
        "fit", STAGE, RECORD, *APERTURE, "--", "-snes_max_it", "0", status=1).stderr


@pytest.mark.skipif(not FIELD_DATA.exists(), reason="the public field data are not here")
def test_center_hill_reads_whole_and_its_misfit_is_told():
    record = FIELD_DATA / "center-hill-grouting.diggs.xml"
    words = ["--set", "record=null", "--drive", "rate"]
    assert summary(STAGE, *words, "--record", record)["volume"] / GALLON == pytest.approx(
        97.69, abs=0.01)
    fit = answer("fit", STAGE, record, *words, *APERTURE)
    assert fit["record"]["rows"] == 427
    assert "does not explain the recorded pressure" in fit["warnings"][0]


def test_a_gauge_with_no_height_is_warned_of():
    def warnings(*changes):
        return " ".join(answer("compare", STAGE, RECORD, "--set", *changes)["warnings"])

    assert "give record.gauge_height" in warnings("record=null")
    assert "gauge_height" not in warnings("record={gauge_height: 0 m}")
    assert "the head of 25 m of grout, less" in groutflow("compare", STAGE, RECORD).stdout


def test_a_run_of_the_fitted_case_keeps_the_result_of_the_fit():
    groutflow("fit", STAGE, RECORD, *BOTH)
    fitted = pathlib.Path("stage-fit.h5").read_bytes()
    assert "stage-fit.kept.h5" in groutflow("run", "stage-fit.yaml").stderr
    groutflow("run", "stage-fit.yaml")
    assert pathlib.Path("stage-fit.kept.h5").read_bytes() == fitted


def test_a_step_in_pressure_on_a_coarse_counter_is_no_sign_of_jacking():
    rows = ["Time [s],Pressure [bar],Volume [L]"]
    for time in range(0, 601, 10):
        # In a rigid joint the take goes nearly as a power of the pressure's integral.
        integral = 7 * time + 9 * max(time - 240, 0)
        rows.append(f"{time},{7 if time <= 240 else 16},{0.006 * integral**0.8:.1f}")
    pathlib.Path("r.csv").write_text("\n".join(rows))
    assert answer("compare", STAGE, "r.csv", "--set", "record=null")["jacking"] == []
