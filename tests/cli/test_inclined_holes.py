"""Design by the true vertical depth. Every file here is synthetic."""

import csv
import math
import pathlib
import random

import pytest
from driver import FIELD_DATA, groutflow
from test_design import design, needs_field_data
from test_reports import Page

UPLIFT = "uplift: {density: 2650 kg/m3, spread: 10 m}\n"
WEIGHT = 2650 * 9.81  # Pa for each metre


def sin(degrees):
    return math.sin(math.radians(degrees))


def ags4(*sections, holes=("B",)):
    """A test from 38 to 42 m in each hole. A section is its hole, top, base and inclination."""
    def rows(tag, *lines):
        return "".join(",".join(f'"{cell}"' for cell in (tag, *line)) + "\n" for line in lines)

    return (rows("GROUP", ["HORN"])
            + rows("HEADING", ["LOCA_ID", "HORN_TOP", "HORN_BASE", "HORN_INCL"])
            + rows("UNIT", ["", "m", "m", "deg"]) + rows("DATA", *sections)
            + rows("GROUP", ["FGHG"])
            + rows("HEADING", ["LOCA_ID", "FGHG_TOP", "FGHG_BASE", "FGHG_HEAD", "FGHG_FLOW"])
            + rows("UNIT", ["", "m", "m", "m", "l/min"])
            + rows("DATA", *([hole, 38, 42, 50, 19.62] for hole in holes)))


def ags3(inclination):
    return (f'"**HOLE"\n"*HOLE_ID","*HOLE_INCL"\n"<UNITS>","deg"\n"A","10"\n"B","{inclination}"\n\n'
            '"**IPRM"\n"*HOLE_ID","*IPRM_TOP","*IPRM_BASE","*IPRM_HEAD","*IPRM_FLOW"\n'
            '"<UNITS>","m","m","m","l/min"\n"B","38","42","50","19.62"\n')


def diggs(plunge=None, line=None, total=None, procedure="", link="#B"):
    hole = "".join(text for given, text in [
        (line, f'<centerLine><LinearExtent srsDimension="3"><posList>{line}</posList>'
               '</LinearExtent></centerLine>'),
        (plunge, f'<plunge uom="dega">{plunge}</plunge>'),
        (total, f'<totalMeasuredDepth uom="m">{total}</totalMeasuredDepth>')] if given is not None)
    return (f'<Diggs><Borehole id="B">{hole}</Borehole>'
            '<LinearSpatialReferenceSystem id="along"><units>m</units>'
            f'</LinearSpatialReferenceSystem><Test id="t"><samplingFeatureRef href="{link}"/>'
            '<LinearExtent><posList srsName="#along">38 42</posList></LinearExtent><LugeonTest>'
            + (procedure or '<depthToGroundWater uom="m">0</depthToGroundWater>')
            + '<LugeonStep><pressure uom="kPa">490.5</pressure>'
            '<avgFlowRate uom="L/min">19.62</avgFlowRate></LugeonStep></LugeonTest></Test></Diggs>')


def table(heading, cell):
    return f"Hole;Top [m];Base [m];{heading};Lugeon\nB;38;42;{cell};10\n"


def write_site(text, rest="stages: water_test"):
    pathlib.Path("tests.txt").write_text(text)
    pathlib.Path("site.yaml").write_text("water_test: {file: tests.txt}\n" + UPLIFT + rest)
    return pathlib.Path("site.yaml")


def depths(answer):
    return [stage["depth"] for stage in answer["stages"]]


def refusal(site, *changes):
    return groutflow("design", site, *(f"--set={one}" for one in changes), status=2).stderr


# Each has its test 40 m along a hole that is 30 degrees below the horizontal.
AT_30_DEGREES = {
    "HORN": ags4(["B", 0, 60, 30]), "HORN with no base": ags4(["b", 0, "", "30,0"]),
    "HOLE_INCL": ags3(30), "plunge": diggs(-30),
    "centre line": diggs(line="0 0 100 30 42.426407 70", total=60),
    "centre line in feet": diggs(line="500 0 0 670.4775 0 -98.4252", total=60),
    "nominal centre line": diggs(-30, "5 5 100 5 5 40", 60),
    "centre line of the wrong length": diggs(-30, "0 0 100 500 0 70", 60),
    "from vertical": table("Hole inclination from vertical [deg]", 60),
    "in the unit": table("Angle (deg to vertical)", "60°"),
    "from horizontal": table("Dip from horizontal (°)", -30),
    "radians": table("Plunge [rad]", "0,5235987756"),
    "vertical depth": table("True vertical depth [m]", 20),
}


@pytest.mark.parametrize("form", AT_30_DEGREES)
def test_the_limits_go_by_the_vertical_depth_in_every_form(form):
    answer = design(write_site(AT_30_DEGREES[form]))
    stage, = answer["stages"]
    for one in (stage, answer["water_test"]):
        assert [one["depth"], one["depth_along_hole"], one["inclination"]] == pytest.approx(
            [20, 40, math.pi / 6], rel=1e-5)
    assert stage["allowed_pressure"] == pytest.approx(WEIGHT * 20, rel=1e-5)
    assert stage["uplift"] == pytest.approx(3 * WEIGHT * 20 * 13 / 3, rel=1e-5)
    assert answer["water_test"]["length"] == 4
    assert answer["water_test"]["lugeon"] == pytest.approx(10) and answer["warnings"] == []


def test_both_depths_are_shown():
    site = write_site(ags4(["B", 0, 60, 45]))
    said = groutflow("design", site, "--csv", "out.csv", "--report", "out.html").stdout
    for text in (said, Page("out.html").text):
        assert all(words in text for words in (
            "Along hole", "40 m", "Vertical depth", "28.28 m", "0.7353 MPa", "ground.depth"))
    with open("out.csv") as file:
        row, = csv.DictReader(file)
    assert [float(row["depth"]), float(row["depth_along_hole"])] == pytest.approx([28.28427, 40])
    assert "Along hole" not in groutflow("design", write_site(ags4(["B", 0, 60, 90]))).stdout


def test_shuffled_sections_of_several_holes_add_up():
    chance = random.Random(1)
    sections, expected = [], []
    for hole in range(30):
        ends = [0, *sorted(chance.sample(range(1, 60), chance.randrange(6))), 60]
        own = [[hole, top, base, chance.randint(5, 90)] for top, base in zip(ends, ends[1:])]
        expected.append(sum(sin(angle) for metre in range(40)
                            for _, top, base, angle in own if top <= metre < base))
        sections += own
    chance.shuffle(sections)
    answer = design(write_site(ags4(*sections, holes=range(30))))
    assert depths(answer) == pytest.approx(expected) and answer["warnings"] == []


@pytest.mark.parametrize("text, depth, words", [
    (ags4(["B", 0, 10, 90], ["B", 20, 60, 30]), 25, "From 10 m along it"),
    (ags4(["B", 0, 20, 90], ["B", 10, 60, 30]), 25, "gap or overlap"),
    (ags4(["B", 0, 10, 30]), 20, "From 10 m along it"),
    (ags4(["B", 10, 60, 30]), 20, "From 0 m along it"),
    (table("Inclination [deg]", 30), 20, "is ambiguous"),
    (table("Plunge", 30) + "B;5;10;90;10\n", 25, "inclination varies"),
    (diggs(30, "0 0 100 0 0 70"), 20, "read as down"),
    (diggs(-60, "0 0 100 0 0 90 43.30127 0 65", 60), 25, "not the stated -60 deg"),
    (diggs(link="holes.xml#C"), 40, "another file")], ids=lambda value: str(value)[:20])
def test_what_is_assumed_of_a_hole_is_said(text, depth, words):
    answer = design(write_site(text))
    warning, = answer["warnings"]
    assert depths(answer)[0] == pytest.approx(depth) and words in warning


def test_a_hole_with_no_inclination_beside_inclined_ones_is_named():
    answer = design(write_site(ags4(["A", 0, 60, 30], holes="AB")))
    assert depths(answer) == pytest.approx([20, 40])
    assert "taken as vertical: B" in answer["warnings"][0]


@pytest.mark.parametrize("text", [
    ags3(0), ags3(-90), ags3(120), ags3("steep"), ags4(["B", 30, 10, 45]),
    ags4(["B", 0, 60, 45, "astray"]), table("Inclination", 0), table("TVD [m]", 50)], ids=range(8))
def test_a_doubtful_direction_gives_a_lugeon_value_but_no_limits(text):
    site = write_site(text)
    assert "water_test.inclination" in refusal(site)
    assert "inclination" in refusal(site, "stages=[{depth: 40 m}]")
    alone = design(site, "stages=null", "uplift=null")
    assert alone["water_test"]["lugeon"] == pytest.approx(10)
    assert alone["water_test"]["depth"] is None and "not known" in alone["warnings"][0]
    assert depths(design(site, "water_test.inclination=30 deg")) == pytest.approx([20])


@pytest.mark.parametrize("text", [diggs(30), diggs(line="60.1 10.2 100 60.1004 10.2 70")])
def test_a_diggs_hole_that_rises_or_is_in_degrees_is_not_guessed_at(text):
    assert "water_test.inclination" in refusal(write_site(text))


def test_the_water_head_is_vertical_and_the_line_loss_is_not_changed():
    def effective(text, *changes):
        return design(write_site(text), *changes)["water_test"]["steps"][0]["effective_pressure"]

    level = '<depthToGroundWater uom="m">30</depthToGroundWater>'
    text = diggs(-30, procedure=level)
    assert effective(text) == pytest.approx(490.5e3 + 9810 * 15)
    assert "measured along the hole" in design(write_site(text))["warnings"][0]
    assert effective(text, "water_test.water_table=10 m") == pytest.approx(490.5e3 + 9810 * 10)
    dry = ["water_test.water_table=30 m", "water_test.line_loss={pressure: 1 bar, rate: 19.62 lpm}"]
    assert effective(text, *dry) == pytest.approx(390.5e3 + 9810 * 20)
    downhole = "<pressureMeasurementConfiguration>downhole</pressureMeasurementConfiguration>"
    assert effective(diggs(-30, procedure=level + downhole)) == pytest.approx(490.5e3 - 9810 * 5)


def test_a_listed_stage_takes_its_own_key_then_the_sites_then_the_tests_hole():
    stages = "stages: [{top: 38 m, base: 42 m}, {depth: 40 m, inclination: 90 deg}]"
    site = write_site(ags4(["B", 0, 60, 30]), stages)
    answer = design(site)
    assert depths(answer) == pytest.approx([20, 40]) and "inclined hole" in answer["warnings"][0]
    # Only the first lies in the test's zone, which gives it an aperture and so a GIN.
    assert [stage["max_gin"] is not None for stage in answer["stages"]] == [True, False]
    assert depths(design(site, "inclination=60 deg")) == pytest.approx([40 * sin(60), 40])
    assert "not below the collar" in refusal(site, "inclination=-10 deg")

    site = write_site(ags4(["A", 0, 60, 60], ["B", 0, 60, 30], holes="AB"), stages)
    assert "water_test.hole" in refusal(site)
    assert depths(design(site, "water_test.hole=A")) == pytest.approx([40 * sin(60), 40])


def test_a_joint_keeps_its_angle_to_the_vertical():
    joint = ("joint: {density: 2650 kg/m3, stress_ratio: 0.5, angle: 0 deg, half_length: 1 m,"
             " toughness: 1 MPa m^0.5}\ninclination: 30 deg\n")
    answer = design(joint + "stages: [{depth: 40 m}]")
    stage, = answer["stages"]
    assert stage["normal_stress"] == pytest.approx(0.5 * WEIGHT * 20)
    assert stage["joint_growth"] == pytest.approx(0.5 * WEIGHT * 20 + 1e6 / math.sqrt(math.pi))
    assert "core's axis" in answer["warnings"][0]
    unstaged = design(joint, "joint.depth=40 m")
    assert depths(unstaged) == [40] and "joint.depth is a vertical" in unstaged["warnings"][0]


@needs_field_data
def test_the_public_hole_at_center_hill_goes_by_its_plunge():
    # Its centre line has the drop of its plunge, but is twice as long as the hole.
    dam = (FIELD_DATA / "center-hill-grouting.diggs.xml").read_text()
    test = diggs(link="#UP1510")
    end = dam.rindex("</")
    pathlib.Path("dam.xml").write_text(
        dam[:end] + test[test.index("<LinearSpatial"):test.rindex("</")] + dam[end:])
    found = [one for one in design(pathlib.Path("dam.xml"))["water_test"]["tests"]
             if one["depth_along_hole"] == 40]
    assert found[0]["depth"] == pytest.approx(40 * sin(60))
