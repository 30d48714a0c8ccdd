"""Reports of every kind."""

import html.parser
import json
import os
import pathlib
import re
import subprocess
import xml.etree.ElementTree

import h5py
import pytest
from driver import CASES, NANJING, PROGRAM, groutflow

STAGE = CASES / "examples" / "stage.yaml"
RECORD = CASES / "examples" / "stage-synthetic.csv"
MARKUP = "<script>x()</script> \"a\" 'b' `touch ran` &amp; %s"


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(pathlib.Path(path).read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        for name, value in attrs:
            assert not re.search("src|href", name) or value.startswith("#"), "needs another file"

    def handle_data(self, data):
        self.texts.append(data.strip())

    @property
    def text(self):
        return " ".join(self.texts)


def report(result, *words):
    groutflow("report", result, "-o", "report.html", *words)
    return Page("report.html")


def test_a_run_opens_with_its_answer_and_warnings_and_has_every_plot():
    groutflow("run", CASES / "examples" / "jacking.yaml", "--set", "ground.depth=3 m")
    page = report("jacking.h5", "--plots", "svg")
    order = [page.text.index(words) for words in ("The grout reached", "half the depth", "Spread.")]
    assert order == sorted(order)
    plots = list(pathlib.Path("report-plots").iterdir())
    assert {plot.stem for plot in plots} == {"spread", "pressure", "rate", "volume", "gin",
                                             "margins", "pressure-profiles", "aperture-profiles"}
    assert page.tags.count("svg") == len(plots)
    for plot in plots:
        assert xml.etree.ElementTree.parse(plot).getroot().tag.endswith("svg")


def test_markup_in_titles_labels_and_column_names_stays_text():
    heading = '"' + MARKUP.replace('"', '""') + ' [bar]"'
    pathlib.Path("r.csv").write_text(f"Time [s],{heading}\n0,0\n30,20\n60,25\n")
    pathlib.Path("o.yaml").write_text(json.dumps([{"label": "`touch ran` <i>", "radius": "2 m"}]))
    groutflow("compare", STAGE, "r.csv", "o.yaml", "--set", f"title={MARKUP}",
              "--set", "record.line_loss=null")
    page = report("stage-compare.h5", "--plots", "png")
    assert not {"script", "i"} & set(page.tags) and not pathlib.Path("ran").exists()
    assert page.texts.count(MARKUP) == 2 and f'"{MARKUP} [bar]"' in page.texts
    assert page.texts.count("`touch ran` <i>") == 2
    assert pathlib.Path("report-plots/observations.png").read_bytes().startswith(b"\x89PNG")


def test_a_fit_reports_what_the_terminal_said():
    said = groutflow("fit", STAGE, RECORD, "--vary", "fracture.aperture=0.1mm..1mm").stdout
    page = report("stage-fit.h5")
    assert said.splitlines()[2] in page.texts and "measured over computed" in page.text


def test_a_study_shows_scatter_sensitivity_and_its_invalid_cases():
    pathlib.Path("s.yaml").write_text(
        f"base: {STAGE}\nvary:\n  fracture.aperture: [0 mm, 0.2 mm, 0.4 mm, 0.8 mm]\n"
        "  grout.clock: [age, elapsed]")
    groutflow("sweep", "s.yaml", "-o", "out", status=1)
    groutflow("report", "out")
    text = Page("out/report.html").text
    for words in ("depends most on fracture.aperture", "Only 6 of the 8", "needs an aperture",
                  "Front radius by grout.clock"):
        assert words in text


@pytest.mark.parametrize("changes", [
    ["injection={pressure: 1 kPa}", "stop={time: 1 min}", "grout={viscosity: 1 Pa s}"],
    ["injection={pressure: 0.2 MPa}", "stop=null", "fracture.soil=constant",
     "grout={viscosity: 25 mPa s, yield_stress: 600 Pa}"],
    ["output.snapshots=0"]], ids=["no take", "rest", "one profile"])
def test_odd_runs_have_reports(changes):
    groutflow("run", NANJING, *(f"--set={change}" for change in changes))
    assert "svg" in report("nanjing-t2.h5").tags


def test_a_result_from_before_peak_pressures_were_stored_has_a_report():
    groutflow("run", NANJING)
    with h5py.File("nanjing-t2.h5", "r+") as stored:
        del stored.attrs["peak_pressure"]
    assert "a highest pressure of 0.5 MPa" in report("nanjing-t2.h5").text


def test_what_is_no_result_is_refused():
    assert "not an HDF5 file" in groutflow("report", RECORD, status=2).stderr
    assert "no such file" in groutflow("report", "none.h5", status=2).stderr
    groutflow("run", NANJING)
    assert ".html" in groutflow("report", "nanjing-t2.h5", "-o", "nanjing-t2.h5", status=2).stderr
    with h5py.File("nanjing-t2.h5", "r+") as stored:
        stored.attrs["format_version"] = 99
    assert "a later groutflow" in groutflow("report", "nanjing-t2.h5", status=2).stderr


def test_without_gnuplot_the_answer_is_still_written():
    groutflow("run", NANJING, "--set", "numerics.cells=48")
    done = subprocess.run([PROGRAM, "report", "nanjing-t2.h5"], env={**os.environ, "PATH": "/none"},
                          capture_output=True, text=True)
    assert done.returncode == 1 and "gnuplot-nox" in done.stderr
    assert "2.292 m" in Page("nanjing-t2.html").text


def test_a_report_holds_the_estimate_of_the_error():
    groutflow("run", NANJING, "--estimate-error")
    assert "4 times as fine" in report("nanjing-t2.h5").text
