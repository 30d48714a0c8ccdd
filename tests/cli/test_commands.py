"""The command line."""

import pathlib
import re

import pytest
from driver import CASES, NANJING, groutflow, start, summary


def test_help_and_version():
    text = groutflow("--help").stdout
    assert all(word in text for word in ("run", "check", "verify"))
    assert "--set" in groutflow("run", "--help").stdout
    assert re.match(r"groutflow \d+\.\d+\.\d+", groutflow("--version").stdout)


@pytest.mark.parametrize("words, message", [
    ([], "no command"),
    (["rnu"], 'Did you mean "run"'),
    (["run"], "required"),
    (["run", NANJING, "--jsno"], "--jsno"),
    (["run", NANJING, "--estimate_error"], 'Did you mean "--estimate-error"'),
    (["run", CASES / "sites" / "curtain.yaml"], "Use groutflow design"),
    (["report", NANJING], "Name the .h5 file"),
    (["check", NANJING, "--set", "borehole.diameter=76 mm"], "Give radius in its place"),
    (["check", NANJING, "--set", "grout.cohesion=6 Pa"], "Give yield_stress in its place"),
    (["check", NANJING, "--set", "grout={viscosity: 35 s}"], "funnel"),
    (["check", NANJING, "--set", "ground.density=27 kN/m3"], "unit weight"),
    (["check", NANJING, "--set", "ground.water_pressure=5 m"], "write mH2O"),
    (["check", NANJING, "--set", "stop.rate=0.2 L/min/m"], "length of the stage"),
    (["check", CASES / "examples" / "rough-joint.yaml", "--set", "numerics.refinement=2"],
     "finer plane.cell"),
    (["run", "absent.yaml"], "absent.yaml: cannot read"),
    (["check", "."], "cannot read"),
    (["check", "/dev/zero"], "larger than the limit"),
    (["run", NANJING, "--set", "injection.rate=40"], "no unit"),
    (["run", NANJING, "--", "-ksp_type", "nonsense"], "nonsense"),
])
def test_bad_input_exits_2_and_leaves_nothing(words, message):
    done = groutflow(*words, status=2)
    assert message in done.stderr
    assert done.stdout == ""
    assert list(pathlib.Path().iterdir()) == []


def test_json_has_the_published_fields():
    result = summary(NANJING)
    assert {"time", "radius", "pressure", "rate", "aperture", "volume", "jacked_radius",
            "stop_reason", "mass_error", "steps", "solve_seconds", "warnings"} <= set(result)
    assert result["stop_reason"] == "pressure"
    assert result["pressure"] == pytest.approx(5e5, rel=1e-9)
    assert result["volume"] == pytest.approx(result["time"] * 40 / 6e4, rel=1e-12)
    assert set(result["probes"][0]) == {"radius", "pressure", "aperture"}


def test_plain_summary_sets_the_closed_form_beside_the_result():
    done = groutflow("run", NANJING)
    assert re.search(r"Time +31\.81 min +29\.89 min", done.stdout)
    assert done.stderr == ""


def test_warnings_go_to_standard_error():
    done = groutflow("run", NANJING, "--json", "--set", "grout.valid_until=2 min")
    assert done.stderr.startswith("warning: The run outlives")
    assert "The run outlives" in done.stdout


def test_check_prints_a_case_that_runs_the_same():
    text = groutflow("check", NANJING, "--set", "injection.rate=55 L/min").stdout
    assert "clock: elapsed" in text
    pathlib.Path("resolved.yaml").write_text(text)
    assert summary("resolved.yaml")["time"] == summary(
        NANJING, "--set", "injection.rate=55 L/min")["time"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_case_saved_another_way_gives_the_same_result(encoding):
    text = NANJING.read_text().replace("37.5 mm", "37500,0 µm").replace("stop:", "Stop:")
    pathlib.Path("saved.yaml").write_bytes(text.replace("\n", " \r\n").encode(encoding))
    assert summary("saved.yaml")["radius"] == pytest.approx(summary(NANJING)["radius"], rel=1e-9)


def test_petsc_options_work():
    assert "SNES Function norm" in groutflow("run", NANJING, "--", "-snes_monitor").stdout
    other = summary(NANJING, "--", "-ksp_type", "gmres", "-pc_type", "ilu", "-snes_rtol", "0.9")
    assert other["radius"] == pytest.approx(summary(NANJING)["radius"], rel=1e-6)
    assert "-snes_monitr" in groutflow("run", NANJING, "--", "-snes_monitr").stderr


def test_an_unconverged_step_is_never_accepted():
    for options in (["-snes_max_it", "0"], ["-snes_type", "ksponly"]):
        assert "failed at t =" in groutflow("run", NANJING, "--", *options, status=1).stderr


def test_a_case_that_never_stops_says_so():
    done = groutflow("run", NANJING, "--set", "grout={viscosity: 25 mPa s}", status=2)
    assert "stop: this case never stops" in done.stderr


def test_programs_that_start_together_do_not_disturb_each_other():
    for _ in range(5):
        group = [start("run", NANJING, "-o", f"{index}.h5") for index in range(8)]
        assert [process.communicate()[1] for process in group] == [""] * 8


def test_check_foresees_that_no_grout_will_enter():
    done = groutflow("check", NANJING, "--set", "injection.pressure=90 kPa")
    assert "No grout will enter" in done.stderr
    assert groutflow("check", NANJING, "--set", "injection.pressure=95 kPa").stderr == ""


def test_a_gin_may_be_written_with_no_spaces():
    assert summary(NANJING, "--set", "stop.gin=500barL")["gin"] == pytest.approx(500 * 1e5 * 1e-3)
