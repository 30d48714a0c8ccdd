"""A few hundred cases of the range campaign, and the hard cases that it has found."""

import csv

import pytest
from driver import CASES, groutflow, summary

REGRESSION = CASES / "regression"
PHYSICAL = {"time", "schedule", "radius", "refusal", "runaway", "clogged"}


def rows(study, every, refinement):
    folder = f"{study}-{refinement}"
    groutflow("sweep", CASES / "studies" / "range" / f"{study}.yaml", "-o", folder,
              "--shard", f"0/{every}", "--set", f"numerics.refinement={refinement}")
    with open(f"{folder}/summary.csv", newline="") as file:
        return {row["case"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("study, count", [("general", 360), ("silicate", 40)])
def test_cases_end_physically_and_agree_with_finer_runs(study, count):
    default = rows(study, 50, 1)
    assert len(default) == count
    assert {row["stop_reason"] for row in default.values()} <= PHYSICAL
    assert max(float(row["mass_error"]) for row in default.values()) < 1e-8
    # Twice as fine shows three quarters of the error that four times as fine would.
    fine = rows(study, 250, 2)
    errors = sorted(abs(float(default[case]["radius"]) / float(row["radius"]) - 1)
                    for case, row in fine.items())
    assert len(errors) == count // 5
    assert errors[-2] < 0.75 * 0.002 and errors[-1] < 0.75 * 0.01


def test_stages_end_physically():
    stages = rows("stages", 50, 1)
    assert len(stages) == 40
    assert {row["stop_reason"] for row in stages.values()} <= PHYSICAL
    assert max(float(row["mass_error"]) for row in stages.values()) < 1e-8


@pytest.mark.parametrize("case", sorted(REGRESSION.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_case_of_a_hard_kind_ends(case):
    run = summary(case)
    assert run["stop_reason"] in PHYSICAL and run["mass_error"] < 1e-8


def test_solid_grout_in_a_shut_joint_keeps_its_volume_and_a_sane_pressure():
    run = summary(REGRESSION / "set-solid-in-shut-joint.yaml",
                  "--set", "numerics.cells=32", "--set", "output.probes=[4.3 m, 4.4 m]")
    assert run["mass_error"] < 1e-10
    assert all(abs(probe["pressure"]) < run["peak_pressure"] for probe in run["probes"])


@pytest.mark.parametrize("name, cells", [
    ("rim-of-jacked-bed", 640),
    ("jacked-disc-in-first-cell", 256),
    ("fresh-behind-set-rigid", 256),
    ("fresh-behind-set-bed", 256),
    ("self-feeding-bed", 256),
])
def test_the_cells_are_doubled_where_they_are_too_few(name, cells):
    case = [REGRESSION / f"{name}.yaml"]
    adapted = summary(*case)
    even = summary(*case, "--set", f"numerics.cells={cells}", "--set", "numerics.tolerance=1e-5")
    plain = summary(*case, "--set", "numerics.adapt=false")
    assert plain["radial_cells"] < adapted["radial_cells"]
    assert adapted["radius"] == pytest.approx(even["radius"], rel=2e-3)
    assert plain["radius"] != pytest.approx(even["radius"], rel=2e-3)


def test_a_joint_poised_at_its_toughness_is_refined_and_warned_of():
    case = [REGRESSION / "poised-at-toughness.yaml"]
    adapted = summary(*case)
    even = summary(*case, "--set", "numerics.cells=160")
    assert adapted["radius"] == pytest.approx(even["radius"], rel=0.01)
    assert any("discretisation error" in warning for warning in adapted["warnings"])


def test_two_meshes_that_agree_give_no_warning():
    run = summary(REGRESSION / "jacked-disc-in-first-cell.yaml")
    assert run["radial_cells"] > 32
    assert not any("mesh" in warning for warning in run["warnings"])


def test_a_pinched_tip_opens_again_on_any_mesh():
    case = [REGRESSION / "pinched-tip-reopens.yaml"]
    runs = [summary(*case, "--set", f"numerics.cells={cells}") for cells in (32, 48, 64)]
    assert [run["radius"] for run in runs[1:]] == pytest.approx([runs[0]["radius"]] * 2, rel=5e-4)


def test_a_kept_matrix_does_not_trap_a_crack_that_comes_to_rest():
    case = [REGRESSION / "crack-comes-to-rest.yaml"]
    fine = summary(*case, "--set", "numerics.refinement=4")
    assert fine["stop_reason"] == "time"
    assert fine["radius"] == pytest.approx(summary(*case)["radius"], rel=2e-3)


def test_a_bed_that_is_barely_jacked_from_the_start_runs_on_a_fine_mesh():
    case = [REGRESSION / "barely-jacked-bed.yaml"]
    fine = summary(*case, "--set", "numerics.refinement=4")
    assert fine["jacking_time"] == 0
    assert fine["radius"] == pytest.approx(summary(*case)["radius"], rel=2e-3)
