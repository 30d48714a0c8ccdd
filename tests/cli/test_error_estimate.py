"""The discretisation error that every radial run reports, and run --estimate-error."""

import h5py
import pytest
from driver import CASES, NANJING, groutflow, summary

VERIFICATION = CASES / "verification"


@pytest.mark.parametrize("case, figure, reference, cells", [
    ("bed-clay", "radius", 0.93279, 8),
    ("bed-constant", "radius", 6.3351, 12),
    ("jacking-rest", "radius", 23.935, 16),
    ("crack-viscous", "aperture", 7.61634e-4, 12),
])
def test_the_estimate_covers_the_true_error_closely(case, figure, reference, cells):
    run = summary(VERIFICATION / f"{case}.yaml", "--estimate-error",
                  f"--set=numerics.cells={cells}")
    estimate = run["error_estimate"]["figures"][figure]
    true = abs(run[figure] - reference)
    assert true < estimate["error"] < 2 * true
    assert estimate["relative"] == pytest.approx(estimate["error"] / reference, rel=0.05)


def test_the_run_itself_is_unchanged_and_the_table_is_printed():
    plain = summary(NANJING)
    assert "error_estimate" not in plain
    assert summary(NANJING, "--estimate-error")["radius"] == plain["radius"]
    assert "4 times as fine" in groutflow("run", NANJING, "--estimate-error").stdout
    with h5py.File("nanjing-t2.h5") as file:
        assert file.attrs["status"] == "complete" and file["history/radius"][-1] == plain["radius"]


def test_a_large_error_is_warned_of():
    run = summary(VERIFICATION / "bed-constant.yaml", "--estimate-error", "--set=numerics.cells=4")
    assert any("radius may be out by" in warning for warning in run["warnings"])


def test_a_plane_is_halved():
    case = [VERIFICATION / "rigid-pressure.yaml", "--set=plane={size: [12 m, 12 m], cell: 0.5 m}"]
    run = summary(*case, "--estimate-error")
    finer = summary(*case, "--set", "plane.cell=0.25 m")
    assert run["error_estimate"]["refinement"] == 2
    assert run["error_estimate"]["figures"]["radius"]["finer"] == pytest.approx(finer["radius"])


def test_a_case_that_takes_no_grout_has_no_error():
    run = summary(NANJING, "--estimate-error", "--set", "injection.pressure=10 kPa")
    assert run["volume"] == 0
    assert all(one["error"] == 0 for one in run["error_estimate"]["figures"].values())


@pytest.mark.parametrize("case, reference, cells", [
    ("bed-clay", 0.93279, 4),
    ("bed-clay", 0.93279, 9),
    ("bed-constant", 6.3351, 12),
    ("jacking-rest", 23.935, 16),
])
def test_every_run_states_about_its_true_error(case, reference, cells):
    run = summary(VERIFICATION / f"{case}.yaml", f"--set=numerics.cells={cells}", "-o", "out.h5")
    errors = run["discretisation_errors"]
    true = abs(run["radius"] / reference - 1)
    assert run["radial_cells"] == cells
    assert true / 3 < errors["radius"] < 3 * true
    assert run["discretisation_error"] == max(errors["radius"], errors["volume"])
    with h5py.File("out.h5") as file:
        assert file.attrs["discretisation_error"] == run["discretisation_error"]
        assert file.attrs["fallback_shorter_step"] == run["fallbacks"]["shorter_step"]


def test_a_coarse_mesh_is_warned_of_or_refined():
    case = [VERIFICATION / "bed-constant.yaml", "--set=numerics.cells=4"]
    coarse = summary(*case)
    assert abs(coarse["radius"] / 6.3351 - 1) > 0.01 and coarse["discretisation_error"] > 0.01
    assert any("discretisation error" in warning for warning in coarse["warnings"])
    refined = summary(*case, "--set=numerics.adapt=true")
    assert refined["radius"] == pytest.approx(6.3351, rel=2e-3)
    assert not any("discretisation error" in warning for warning in refined["warnings"])
