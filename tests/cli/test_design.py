"""Site files, water tests, and the limits of a case."""

import csv
import json
import math
import pathlib

import pytest
from driver import CASES, FIELD_DATA, NANJING, ROOT, groutflow, summary
from test_reports import MARKUP, Page

SEEDS = ROOT / "tests" / "fuzz" / "seeds"
DESIGNED = CASES / "examples" / "designed.yaml"
SITE = """
uplift: {depth: 20 m, density: 2650 kg/m3, spread: 10 m, cone_angle: 45 deg, k1: 0.13,
         aperture: 0.2 mm}
joint: {depth: 15 m, density: 2740 kg/m3, stress_ratio: 1, angle: 60 deg, half_length: 0.8 m,
        toughness: 1.61 MPa m^0.5}
water_test: {lugeon: 8, length: 5 m, jrc: 12}
"""
needs_field_data = pytest.mark.skipif(not FIELD_DATA.exists(), reason="no public field data")


def design(site, *changes, name="site.yaml"):
    if isinstance(site, str):
        pathlib.Path(name).write_text(site)
        site = name
    return json.loads(groutflow("design", site, "--json", *(f"--set={c}" for c in changes)).stdout)


def test_each_section_answers_under_its_name():
    answer = design(SITE)
    weight = 2650 * 9.81 * 20 * 13 / 3
    assert answer["uplift"]["k2"] == pytest.approx(13 / 3)
    assert answer["uplift"]["max_pressure"] == pytest.approx(3 * weight / 0.13)
    assert answer["uplift"]["max_gin"] == pytest.approx(3 * math.pi * 2e-4 * weight * 100)
    assert answer["joint"]["max_pressure"] == pytest.approx(
        2740 * 9.81 * 15 + 1.61e6 / math.sqrt(0.8 * math.pi))
    assert answer["joint"]["growth_angle"] == 0
    assert answer["water_test"]["transmissivity"] == pytest.approx(40 / 6e4 * 9810 / 1e6)
    assert answer["water_test"]["hydraulic_aperture"] == pytest.approx(200e-6)
    assert answer["water_test"]["physical_aperture"] == pytest.approx((12**2.5 * 200)**0.5 / 1e6)


@pytest.mark.parametrize("pressure, verdict", [(0.3, "closed"), (1, "stable"), (2, "grows")])
def test_a_planned_pressure_gets_a_verdict_and_warnings(pressure, verdict):
    answer = design(SITE, "uplift=null", f"joint.pressure={pressure} MPa")
    assert answer["joint"]["planned"]["verdict"] == verdict
    assert len(answer["warnings"]) == ["closed", "stable", "grows"].index(verdict)


def test_uplift_alone_does_not_allow_more_than_the_weight_above():
    stage, = design(SITE, "joint=null")["stages"]
    assert stage["allowed_pressure"] == pytest.approx(2650 * 9.81 * 20)


def test_each_limit_can_govern_and_the_table_says_which():
    stages = ("stages=[{depth: 2 m, k1: 1, spread: 50 m, name: =A1}, {top: 10 m, base: 20 m}]",
              "safety_factor=1.5")
    assert [one["governs"] for one in design(SITE, *stages)["stages"]] == ["normal_stress"] * 2
    groutflow("design", "site.yaml", "--csv", "out.csv", "--set=heed=[uplift, joint growth]",
              *(f"--set={change}" for change in stages))
    with open("out.csv") as table:
        rows = list(csv.DictReader(table))
    assert [(row["name"], row["governs"]) for row in rows] == [("'=A1", "uplift"),
                                                               ("10 to 20 m", "joint_growth")]
    for row in rows:
        assert float(row["allowed_pressure"]) == pytest.approx(float(row[row["governs"]]) / 1.5)


TEN_LUGEON = {
    "steps.yaml": "water_test: {length: 5 m, depth: 12.5 m, water_table: 40 m, gauge_height: 7.5 m,"
                  " line_loss: {pressure: 1 bar, rate: 9.81 L/min}, steps: [{pressure: 1 bar, rate:"
                  " 9.81 L/min}, {effective_pressure: 1 MPa, rate: 50 L/min}]}",
    "heads.csv": "Borehole;From (m);To (m);Head (m);Flow (l/min)\nB;10;15;20;9,81\n;;;40;19,62\n",
    "volumes.tsv": "Length [ft]\tEffective pressure [MPa]\tVolume [L]\tTime [min]\n"
                   "10\t1\t304.8\t10\n",
    "values.csv": "Hole,Top [m],Base [m],Lugeon\nB,10,15,10\nTotal,10,15,10\n",
    "zones.csv": "Drillhole,Stage [m],Step,Net pressure [bar],Water loss [L/min]\n"
                 "B,10-15,0,0,0\n,,1,2,14\n,,1,2,10\n,,2,4,20\n",
    "third.ags": SEEDS / "third.ags", "fourth.ags": SEEDS / "fourth.ags",
    "lugeon.xml": SEEDS / "lugeon.xml"}


@pytest.mark.parametrize("name", TEN_LUGEON)
def test_a_test_of_ten_lugeon_reads_so_in_every_form(name):
    test, *others = design(TEN_LUGEON[name], name=name)["water_test"]["tests"]
    assert len(others) == (2 if name == "fourth.ags" else 0)
    assert test["lugeon"] == pytest.approx(10) and not test["doubtful"]
    assert [step["lugeon"] for step in test["steps"]] == pytest.approx([10] * len(test["steps"]))


@pytest.mark.parametrize("table, words", [
    ("Top elevation [m],Length [m],Lugeon\n245,5,8", "this is an elevation"),
    ("Top [m],Base [m],Lugeon\n245,240,8", "its base is above its top"),
    ("Top [m],Base [m],Length [m],Lugeon\n30,35,31,8", "its length is not that"),
    ("Length [m],Pressure [bar],Water head [m],Flow [lpm]\n5,2,10,9", "the water's share"),
    ("Length [m],P [bar],Time [min],Volume [L]\n5,2,10,9\n5,4,20,19", "a running time"),
    ("Length [m],P [bar],Duration [min],Total volume [L]\n5,2,10,9", "a running total")])
def test_a_table_that_could_be_misread_is_refused(table, words):
    pathlib.Path("t.csv").write_text(table + "\n")
    assert words in groutflow("design", "t.csv", status=2).stderr


def test_a_stage_takes_the_test_at_its_depth_unless_its_section_knows_better():
    pathlib.Path("t.csv").write_text("Top [m],Base [m],Lugeon,Ground level [m]\n"
                                     "10,15,1,245\n10,15,8,245\n15,20,0,245\n")
    changes = ["water_test={file: t.csv}", "joint=null", "uplift.cone_angle=0",
               "stages=[{depth: 12 m}, {depth: 18 m}, {depth: 30 m, gin: 1 bar L}]"]
    tested = design(SITE, *changes, "uplift.aperture=null")
    given = design(SITE, *changes)
    ratios = [(a["max_gin"] or 0) / b["max_gin"] for a, b in zip(tested["stages"], given["stages"])]
    assert ratios == pytest.approx([1, (0.1 / 8)**(1 / 3), 0])
    assert "Ground level" in tested["warnings"][0] and "not checked" in tested["warnings"][1]


def test_drag_never_raises_the_limit_of_a_stage():
    changes = ["uplift=null", "joint.stress_ratio=0.4", "joint.depth=60 m"]
    dry = design(SITE, *changes)
    dragged = design(SITE, *changes, "joint.grout_viscosity=300 mPa s")
    assert dragged["stages"][0]["joint_growth"] < dry["joint"]["max_pressure"]
    assert dragged["joint"]["max_pressure"] > dry["joint"]["max_pressure"]


def test_limits_hold_for_the_pressure_that_a_set_rate_reaches():
    flags = ["--set=injection={rate: 1 L/min}", "--set=stop={time: 10 min}",
             "--set=limits.safety_factor=3"]
    assert "normal stress limit" in " ".join(summary(DESIGNED, *flags)["warnings"])


def test_ags_tests_are_skipped_by_name_and_doubted_by_their_own_results():
    third = design(SEEDS / "third.ags")["water_test"]
    assert [one["reason"].split(":")[0] for one in third["skipped"]] == ["no steady flow",
                                                                         "abandoned"]
    assert third["pattern"] == "laminar"
    assert third["permeability"] == pytest.approx(9.81 / 6e4 * math.log(100) / (200 * math.pi))
    fourth = design(SEEDS / "fourth.ags")
    assert [one["doubtful"] for one in fourth["water_test"]["tests"]] == [False, False, True]
    assert len(fourth["water_test"]["skipped"]) == 1 and "rate_unit: L/min" in fourth["warnings"][0]
    mended = design(SEEDS / "fourth.ags", "water_test.hole=D", "water_test.rate_unit=L/min")
    assert mended["water_test"]["lugeon"] == pytest.approx(10) and mended["warnings"] == []


@needs_field_data
def test_every_packer_test_of_the_forth_crossing_is_read_or_skipped():
    water = design(FIELD_DATA / "forth-crossing.ags")["water_test"]
    assert [len(test["steps"]) for test in water["tests"]] == [3, 5, 5, 3, 5, 5]
    assert all(test["doubtful"] for test in water["tests"])
    reasons = [one["reason"].split(":")[0] for one in water["skipped"]]
    assert reasons == ["no steady flow"] * 9 + ["abandoned"] * 2


@needs_field_data
def test_the_diggs_lugeon_example_is_set_beside_its_stated_values():
    answer = design(FIELD_DATA / "lugeon-test.diggs.xml")
    steps = answer["water_test"]["steps"]
    assert [step["stated_lugeon"] for step in steps] == [5.2, 4.4, 4.2, 4.3, 5.1]
    assert steps[0]["lugeon"] == pytest.approx(16 / 4 / (41.5 * 6.894757e-3 + 5.7 * 9.81e-3))
    assert "numbered 1" in answer["warnings"][1] and answer["water_test"]["doubtful"]


def test_a_water_test_leads_to_a_run_that_keeps_within_its_limits():
    site = design(CASES / "sites" / "curtain.yaml")
    test, stage = site["water_test"]["tests"][1], site["stages"][1]
    run = summary(DESIGNED)
    assert run["derived"] == pytest.approx({"fracture.aperture": test["hydraulic_aperture"],
                                            "ground.normal_stress": stage["normal_stress"]}, 5e-3)
    assert run["peak_pressure"] <= stage["allowed_pressure"] and run["gin"] <= stage["allowed_gin"]
    assert run["radius"] < 10 and run["warnings"] == []


@pytest.mark.parametrize("changes, words", [
    (["injection.pressure=0.5 MPa"], "normal stress limit of 0.476 MPa, which includes a safety"),
    (["injection.gin=1e6 bar L"], "GIN of 1000000 bar L exceeds the uplift limit"),
    (["injection.pressure=1 MPa", "limits={criteria: joint_growth, half_length: 3 m,"
      " toughness: 1 MPa m^0.5}"], "joint growth limit"),
    (["limits=null", "injection.pressure=5 MPa", "ground.depth=6 m"], "uplift")])
def test_a_case_warns_of_a_planned_value_that_passes_a_limit(changes, words):
    flags = [f"--set={change}" for change in changes]
    assert words in groutflow("check", DESIGNED, *flags, "--set=stop.radius=9 m").stderr
    assert words in " ".join(summary(DESIGNED, *flags)["warnings"])


def test_a_case_names_the_correlation_for_its_modulus():
    flag = "--set=fracture={model: elastic, lugeon: 8 Lu, rmr: 50, poissons_ratio: 0.25}"
    checked = groutflow("check", DESIGNED, flag).stdout
    assert "10 GPa, by Serafim and Pereira" in checked
    pathlib.Path("checked.yaml").write_text(checked)
    assert summary("checked.yaml")["derived"]["fracture.youngs_modulus"] == pytest.approx(1e10)


def test_treated_ground_takes_its_grout_from_a_run():
    take = summary(NANJING)["volume"]
    answer = design("treated_ground: {result: nanjing-t2.h5, spacing: 4 m, thickness: 2 m,"
                    " soil_modulus: 10 MPa, grout_modulus: 1 GPa, soil_strength: 20 kPa,"
                    " grout_strength: 1 MPa}")
    share = take / 32
    assert answer["treated_ground"] == pytest.approx({
        "take": take, "replacement_ratio": share, "modulus_series": 1e7 / (1 - 0.99 * share),
        "modulus_parallel": 1e7 * (1 + 99 * share), "strength": 2e4 * (1 + 49 * share),
        "settlement_ratio_series": 1 - 0.99 * share,
        "settlement_ratio_parallel": 1 / (1 + 99 * share)})
    assert "not treated" in answer["warnings"][0]


@pytest.mark.parametrize("site, charts", [("azad-dam.yaml", 3), ("curtain.yaml", 5)])
def test_the_shipped_sites_have_reports(site, charts):
    groutflow("design", CASES / "sites" / site, "--report", "site.html", f"--set=title={MARKUP}")
    page = Page("site.html")
    assert page.tags.count("svg") == charts and "script" not in page.tags


@pytest.mark.parametrize("change, message", [
    ("joint.half_length=null", "joint.half_length: this key is missing"),
    ("uplift.joint_class=open", "conflicts with uplift.k1"),
    ("joint.shear_modulus=4 GPa", "only with modulus_across"),
    ("joint.toughness=[[30 deg, 1 MPa m^0.5], [0 deg, 2 MPa m^0.5]]", "rising angle"),
    ("stages=[{depth: 5 m, lugeon: 3}, {lugeon: 3}]", "stages[1].depth"),
    ("water_test={length: 5 m, steps: [{pressure: 0, rate: 1 L/min}]}", "no effective pressure"),
    ("water_test={file: site.yaml}", "holds no"),
    ("safety_factor=0.5", "out of range")])
def test_a_bad_site_is_refused(change, message):
    pathlib.Path("site.yaml").write_text(SITE)
    assert message in groutflow("design", "site.yaml", "--set", change, status=2).stderr


@pytest.mark.parametrize("factor, warned", [(2.6, False), (2.7, True)])
def test_an_allowed_pressure_under_the_groundwaters_is_warned_of(factor, warned):
    site = ("uplift: {depth: 20 m, density: 2650 kg/m3, spread: 10 m}\n"
            "water_test: {lugeon: 8, length: 5 m, water_table: 0 m}\n")
    warnings = " ".join(design(site, f"safety_factor={factor}")["warnings"])
    assert ("no grout would enter" in warnings) == warned


def test_a_rigid_joint_with_no_stress_is_held_to_the_weight_above():
    case = [DESIGNED, "--set", "limits=null", "--set", "ground={depth: 10 m, density: 2000 kg/m3}"]
    assert "limit of 0.1962 MPa" in groutflow("check", *case).stderr
    groutflow("run", *case)
    groutflow("report", "designed.h5")
    assert "240 % of the overburden" in Page("designed.html").text


def test_the_stress_across_a_plane_follows_its_dip():
    text = groutflow("check", DESIGNED, "--set", "ground.dip=null",
                     "--set", "grout.density=1500kg/m3",
                     "--set", "plane={size: 30 m, cell: 1 m, dip: 90 deg}").stdout
    assert f"normal_stress: {0.8 * 2650 * 9.81 * 22.5 / 1e6:.4f} MPa" in text


@pytest.mark.parametrize("change", [
    "injection={stages: [{duration: 5 min, pressure: 8 bar}, {duration: 5 min, rate: 3 L/min}]}",
    "plane={size: 30 m, cell: 1 m, holes: [{position: [0 m, 0 m], injection: {pressure: 8 bar}}]}",
])
def test_check_sees_every_pressure_that_is_planned(change):
    assert "pressure of 0.8 MPa exceeds" in groutflow("check", DESIGNED, "--set", change).stderr


PACKER_SHEET = "From (m),To (m),Gauge (bar),Flow (L/min)\n" + "".join(
    f"18,22,{bar},{flow}\n" for bar, flow in [(1, 8), (2, 12), (3, 48), (2, 12), (1, 8)])
DILATING = """
water_test: {file: tests.csv, gauge_height: 1 m, water_table: 9 m}
uplift: {density: 165 pcf, spread: 5 m}
stages: water_test
"""


@pytest.mark.parametrize("safety_factor, warns", [(1.2, True), (1.3, False)])
def test_an_allowed_pressure_at_which_the_water_test_dilated_is_warned_of(safety_factor, warns):
    pathlib.Path("tests.csv").write_text(PACKER_SHEET)
    answer = design(DILATING, f"safety_factor={safety_factor}")
    # The last step before the jump has 2 bar at the gauge, under which stand 21 m of water.
    assert (answer["stages"][0]["allowed_pressure"] > 2e5 + 9810 * 21) == warns
    assert any("dilation above 0.406 MPa" in one for one in answer["warnings"]) == warns


@pytest.mark.parametrize("changes, density", [([], 1500), (["grout.density=14 ppg"], 1677.57)])
def test_the_gauge_shows_less_by_the_head_from_its_own_height(changes, density):
    pathlib.Path("tests.csv").write_text(PACKER_SHEET)
    answer = design(DILATING, "safety_factor=1.3", *changes)
    assert answer["stages"][0]["allowed_gauge_pressure"] == pytest.approx(
        9.81 * (2643.046 * 20 / 1.3 - density * 21), rel=1e-4)
    assert answer["warnings"] == []


def test_a_stage_with_no_test_at_its_depth_has_the_gauge_of_the_others():
    pathlib.Path("tests.csv").write_text(PACKER_SHEET)
    stage = design(DILATING, "stages=[{top: 30 m, base: 34 m}]")["stages"][0]
    assert stage["allowed_pressure"] - stage["allowed_gauge_pressure"] == pytest.approx(
        9.81 * 1500 * 33)


def test_a_joint_needs_no_toughness_if_its_growth_is_no_criterion():
    site = "joint: {depth: 20 m, density: 2500 kg/m3, stress_ratio: 0.5, angle: 0 deg}\n"
    stage = design(site, "criteria=normal_stress")["stages"][0]
    assert stage["allowed_pressure"] == pytest.approx(0.5 * 2500 * 9.81 * 20)
    assert stage["joint_growth"] is None
    assert "joint.toughness" in groutflow("design", "site.yaml", status=2).stderr
    groutflow("design", "site.yaml", "--set", "criteria=normal_stress", "-o", "site.html")
