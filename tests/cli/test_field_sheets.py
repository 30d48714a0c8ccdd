"""Water tests as field sheets, AGS and DIGGS hold them. All of them are synthetic."""

import math

import pytest
from driver import ROOT, answer, groutflow, saved, warned

SEEDS = ROOT / "tests" / "fuzz" / "seeds"
METRE_OF_WATER = 9.81e-3  # MPa


def water(text, name="tests.csv"):
    found = answer("design", saved(text, name))
    return {**found["water_test"], "warnings": found["warnings"]}


def lugeons(text, name="tests.csv"):
    return [test["lugeon"] for test in water(text, name)["tests"]]


def fourth(group, headings, units, *rows):
    lines = [["GROUP", group], ["HEADING", "LOCA_ID", *(f"{group}_{one}" for one in headings)],
             ["UNIT", "", *units], *(["DATA", "H1", *row] for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines)


# Each takes 12 L/min at 0.3 MPa and 24 L/min at 0.6 MPa into 4 m, which is 10 Lu.
@pytest.mark.parametrize("text", [
    "Top [m],Base [m],Net pressure [bar],Meter start [L],Meter end [L],Time [min]\n"
    "8,12,3,500,560,5\n8,12,6,570,690,5\n8,12,3,700,760,5\n",
    "Top [m],Base [m],Net pressure [bar],Initial reading [m3],Final reading [m3],Start time,"
    "End time\n8,12,3,1.5,1.56,09:00,09:05\n8,12,6,1.6,1.84,09:10,09:20\n",
    "Top [m],Base [m],Step,Net pressure [bar],Time [min],Meter reading [L]\n"
    "8,12,1,3,0,100\n,,1,3,5,160\n,,1,3,10,220\n,,2,6,0,230\n,,2,6,5,350\n",
    "From [m],To [m],Effective P1 [bar],Q1 [L/min],Effective P2 [bar],Q2 [L/min],"
    "Effective P3 [bar],Q3 [L/min]\n8,12,3,12,6,24,3,12\n"])
def test_a_field_sheet_gives_its_lugeon_value(text):
    assert lugeons(text) == pytest.approx([10])
    checked = answer("check", "tests.csv")
    assert checked["kind"] == "water-tests" and checked["tests"][0]["lugeon"] == pytest.approx(10)
    assert {"top", "base", "effective_pressure"} <= {one["read_as"] for one in checked["columns"]}


def test_a_meter_that_runs_back_is_refused_at_its_line():
    text = ("Top [m],Base [m],Net pressure [bar],Meter start [L],Meter end [L],Time [min]\n"
            "8,12,3,500,560,5\n8,12,6,570,490,5\n")
    assert "file.csv:3: Meter end" in groutflow("design", saved(text), status=2).stderr


def test_bounds_are_kept_and_every_stage_has_limits():
    found = water("From [m],To [m],Lu\n5,10,< 0.5\n10,15,>50\n15,20,No take\n20,25,7\n")
    assert [(test["lugeon"], test["bound"]) for test in found["tests"]] == [
        (0.5, "below"), (50, "above"), (0, None), (7, None)]
    site = "water_test: {file: tests.csv}\nuplift: {density: 2600 kg/m3, spread: 5 m}\n" \
           "stages: water_test\n"
    assert len(answer("design", saved(site, "site.yaml"))["stages"]) == 4
    assert ">50" in groutflow("design", "site.yaml").stdout


def test_a_permeability_alone_gives_a_lugeon_value():
    per_lugeon = 1e-3 / 60 * METRE_OF_WATER * math.log(4 / 0.038) / (2 * math.pi)
    text = "Top [m],Base [m],Diameter [mm],Permeability [cm/s]\n8,12,76,2e-4\n"
    assert lugeons(text) == pytest.approx([2e-6 / per_lugeon], rel=1e-3)


def test_a_slipped_decimal_makes_a_test_doubtful():
    steps = [(2, 8), (4, 1.6), (6, 24), (4, 16), (2, 8)]
    found = water("Top [m],Base [m],Net pressure [bar],Flow [L/min]\n"
                  + "".join(f"8,12,{pressure},{flow}\n" for pressure, flow in steps))
    assert found["doubtful"] and "step 2" in warned(found) and "10 Lu" in warned(found)


def test_the_dictionary_of_an_ags_3_file_hides_no_group():
    whole = (SEEDS / "third.ags").read_text()
    dictionary = '"**DICT"\n"*DICT_TYPE","*DICT_GRP"\n"GROUP","IPRM"\n"HEADING","IPRM"\n\n'
    assert lugeons(dictionary + whole, "a.ags") == lugeons(whole, "a.ags")


def test_a_permeability_of_another_kind_of_test_is_no_lugeon_value():
    text = fourth("IPRG", ["TOP", "BASE", "TYPE", "IPRM"], ["m", "m", "", "m/s"],
                  *([5 * i, 5 * i + 4, kind, 1e-6]
                    for i, kind in enumerate(["KRH", "KFH", "Soakaway", "Packer"])))
    found = water(text, "a.ags")
    assert (len(found["tests"]), len(found["skipped"])) == (1, 3)


def test_an_ags_3_group_of_holes_may_stand_in_two_parts():
    text = ('"**HOLE"\n"*HOLE_ID","*HOLE_REM"\n"H1","wet"\n\n"**HOLE"\n"*HOLE_ID","*HOLE_INCL"\n'
            '"H1","30"\n\n"**IPRM"\n"*HOLE_ID","*IPRM_TOP","*IPRM_BASE","*IPRM_ILUG"\n'
            '"H1","8","12","4"\n')
    assert water(text, "a.ags")["depth"] == pytest.approx(5)


def test_a_reference_in_ags_names_a_test():
    text = fourth("IPRG", ["TOP", "BASE", "TESN", "TYPE", "HEAD", "FLOW"],
                  ["m", "m", "", "", "m", "l/s"], [8, 12, 1, "Packer", 40, 0.1],
                  [8, 12, 2, "Packer", 40, 0.3], [8, 12, 3, "Rising head", "", ""])
    found = water(text, "a.ags")
    assert [test["lugeon"] for test in found["tests"]] == pytest.approx(
        [60 * flow / 4 / (40 * METRE_OF_WATER) for flow in (0.1, 0.3)], rel=1e-3)
    assert len(found["skipped"]) == 1


def test_a_file_that_numbers_its_steps_in_the_reference_does_so_in_every_zone():
    text = fourth("IPRG", ["TOP", "BASE", "TESN", "HEAD", "FLOW"], ["m", "m", "", "m", "l/s"],
                  *([top, top + 4, i + 1, head, head / 100]
                    for top, heads in ((8, (10, 20, 10)), (20, (30, 20)))
                    for i, head in enumerate(heads)))
    assert [len(test["steps"]) for test in water(text, "a.ags")["tests"]] == [3, 2]


def test_ags_has_the_units_of_its_dictionary_and_words_in_remarks_skip_nothing():
    remarks = ["Rhyolite", "Sluggish flow", "Pulsed pump", "fhg", ""]
    text = fourth("FGHG", ["TOP", "BASE", "TDIA", "HEAD", "FLOW", "ILUG", "REM"], [""] * 7,
                  *([5 * i, 5 * i + 4, 100, 40, 0.2, "" if remark else "No take", remark]
                    for i, remark in enumerate(remarks)))
    found = water(text, "a.ags")
    assert [test["permeability"] for test in found["tests"]] == pytest.approx(
        [2e-4 * math.log(4 / 0.05) / (2 * math.pi * 4 * 40)] * 5)
    assert [test["doubtful"] for test in found["tests"]] == [False] * 4 + [True]


def test_diggs_may_give_the_unit_of_depth_by_a_link():
    text = ('<Diggs><LinearSpatialReferenceSystem id="along"><lrm href="lrm.xml#md_ft"/>'
            '</LinearSpatialReferenceSystem><Test><outcome><TestResult><location>'
            '<LinearExtent srsName="#along"><posList>100 110</posList></LinearExtent></location>'
            '</TestResult></outcome><procedure><LugeonTest><LugeonStep>'
            '<pressure uom="MPa">1</pressure><avgFlowRate uom="L/min">30.48</avgFlowRate>'
            '</LugeonStep></LugeonTest></procedure></Test></Diggs>')
    found = water(text, "a.xml")
    assert (found["length"], found["depth"], found["lugeon"]) == pytest.approx((3.048, 32.004, 10))
