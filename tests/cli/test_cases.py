"""Every shipped case, and the verification."""

import json

import pytest
from driver import CASES, NANJING, groutflow, summary

# test_range.py has the regression cases.
SHIPPED = sorted(path for path in CASES.rglob("*.yaml")
                 if "\nfracture:" in path.read_text() and "regression" not in path.parts)


@pytest.mark.parametrize("case", SHIPPED, ids=lambda path: str(path.relative_to(CASES)))
def test_shipped_case_runs(case):
    result = summary(case)
    assert result["volume"] > 0
    assert result["mass_error"] < 1e-9
    if "verification" not in case.parts:
        assert result["warnings"] == []


def test_nanjing_brackets_the_measured_time_and_overstates_the_width():
    slow = summary(NANJING)
    fast = summary(NANJING, "--set", "injection.rate=70 L/min")
    assert fast["time"] < 25.8 * 60 < slow["time"]
    assert min(run["probes"][0]["aperture"] for run in (slow, fast)) > 0.0917
    assert slow["zhang"]["time"] == pytest.approx(29.89 * 60, rel=5e-4)


def test_verify_passes_with_second_order():
    report = json.loads(groutflow("verify", "--json").stdout)
    assert report["passed"]
    clay = next(case for case in report["cases"] if case["name"] == "clay bed")
    assert clay["space_order"] == pytest.approx(2, abs=0.1)
    assert clay["time_order"] > 2


def test_verify_exits_1_when_a_case_fails():
    assert "FAIL" in groutflow("verify", "--", "-snes_max_it", "0", status=1).stdout
