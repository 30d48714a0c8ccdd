"""The benchmarks that the docs name still run, at their smallest. Nothing here is timed."""

import re
import subprocess
import sys

import pytest
from driver import ROOT, environment


def output_of(script, words):
    return subprocess.check_output(
        [sys.executable, "-B", ROOT / "benchmarks" / f"{script}.py", *words],
        env=environment(ranks=2), stdin=subprocess.DEVNULL, text=True)


@pytest.mark.parametrize("script, words, last_line", [
    ("error_cost", ["1"], "elastic: by SNES"),
    ("fit_coverage", ["1"], "of 1 records the intervals hold"),
    ("joint_scaling", ["1"], "200 joints"),
    ("plane_campaign", ["out", "--every", "300", "--studies", "round", "joints", "elastic-splits"],
     "mass error: 3 cases"),
    ("plane_errors", ["--joints", "1", "--rows", "1"], "sigma 0.25"),
    ("plane_scaling", ["128"], "growth in iterations"),
    ("plane_scaling", ["64", "--elastic"], "growth in iterations"),
    ("plane_sharing", ["--cells", "48", "--pairs", "1"], "five holes"),
    ("python_loop", ["--runs", "2", "--memory-runs", "50"], "    50 "),
    ("range_campaign", ["out", "--count", "3"], "all: radius compared"),
    ("range_campaign", ["out", "--count", "2", "--stages"], "all: radius compared"),
    ("rheology_coverage", ["1"], "flow_index"),
    ("soil_cost", ["1"], "us each"),
    ("record_scaling", ["10000"], "10000 rows"),
    ("sweep_scaling", ["20"], "200 cases on 2 ranks"),
    ("workbook_scaling", ["1000"], "1000 rows"),
    ("wu_fracture", ["5", "--plot", "wu.png"], "RMS error"),
])
def test_a_benchmark_runs_to_its_end(script, words, last_line):
    assert last_line in output_of(script, words).splitlines()[-1]


def test_the_counts_of_the_ranks_shares_lie_on_either_side_of_a_third():
    text = output_of("plane_sharing", ["--cells", "48", "--ranks", "3"])
    work, messages = re.findall(r"([\d.]+) to ([\d.]+) %", text)
    for least, most in (work, messages):
        assert 0 < float(least) <= 33.4 and 33.3 <= float(most) < 100


def test_the_soil_campaign_draws_a_case_of_each_study():
    text = output_of("range_campaign", ["out", "--count", "1", "--soil", "--no-fine",
                                        "--seconds", "1"])
    assert text.startswith("7 cases:") and "greatest mass error" in text
