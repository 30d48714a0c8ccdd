"""Workbooks, wherever a table is read. All of them are synthetic."""

import pathlib
import sys
import zipfile

import pytest
from driver import CASES, ROOT, answer, groutflow, saved, warned

sys.path.append(str(ROOT / "benchmarks"))
from workbooks import CLOCK, DATE, DURATION, Formula, Styled, write_workbook  # noqa: E402

STAGE = CASES / "examples" / "stage.yaml"
HEADER = ["Time [min]", "Pressure [bar]", "Flow [L/min]"]


def log(rate):
    return [HEADER, *([minute, 1.125 + minute, rate] for minute in range(4))]


def book(sheets, **options):
    write_workbook("book.xlsx", sheets, **options)
    return "book.xlsx"


def rewrite(part, change):
    with zipfile.ZipFile("book.xlsx") as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts[part] = change(parts[part])
    with zipfile.ZipFile("book.xlsx", "w") as new:
        for name, content in parts.items():
            new.writestr(name, content)


def refusal(*words):
    return groutflow("check", *words, status=2).stderr


def test_a_sheet_gives_the_same_as_its_text():
    text = saved("".join(",".join(map(str, row)) + "\n" for row in log(6)))
    inset = [["Hole 3 <north>"], [], *([None, None, *row] for row in log(6))]
    for rows in (log(6), inset):
        found = answer("compare", STAGE, book({"Log": rows}))
        assert found["rms"] == answer("compare", STAGE, text)["rms"]
        assert found["record"]["volume"] == pytest.approx(0.018)


@pytest.mark.parametrize("start, style, from_1904", [
    (45000 - 1 / 1440, DATE, False), (43538.5, DATE, True), (0.4, CLOCK, False),
    (0, DURATION, False)])
def test_dates_and_clocks_are_known_by_their_formats(start, style, from_1904):
    rows = [["Time", "Flow [L/min]"], *([Styled(start + i / 1920, style), 4] for i in range(5))]
    found = answer("check", book({"Log": rows}, from_1904=from_1904))
    assert (found["duration"], found["volume"]) == pytest.approx((180, 0.012))


def test_a_formula_gives_its_stored_value_or_is_refused():
    assert answer("check", book({"Log": log(Formula("2*3", 6))}))["volume"] == pytest.approx(0.018)
    error = refusal(book({"Log": log(Formula("2*3", None))}))
    assert "book.xlsx[Log]:2" in error and "no stored value" in error


def test_strings_may_be_inline_and_in_runs():
    book({"Log": log(6)})
    rewrite("xl/worksheets/sheet0.xml", lambda xml: xml.replace(
        b't="s"><v>2</v>', b't="inlineStr"><is><r><t>Flow [L/</t></r><r><t>s]</t></r></is>'))
    assert answer("check", "book.xlsx")["volume"] == pytest.approx(1.08)


def test_the_sheet_is_found_or_asked_for():
    cover = [["Project"], ["Dam", 2024]]
    book({"Cover": cover, "Old": log(1), "P1": log(6)}, hidden=["Old"])
    assert answer("check", "book.xlsx")["volume"] == pytest.approx(0.018)
    book({"Cover": cover, "P1": log(6), "P 2": log(2)})
    assert '"P1" and "P 2" with --sheet' in refusal("book.xlsx")
    for name in ("p 2", "3"):
        found = answer("compare", STAGE, "book.xlsx", "--sheet", name)
        assert found["record"]["volume"] == pytest.approx(0.006)
    assert "there is no sheet" in refusal("book.xlsx", "--sheet", "P9")
    assert "no workbook" in warned(answer("check", saved("t [s],p [bar]\n0,1\n1,2\n"), "--sheet=1"))


def test_water_tests_studies_maps_and_flow_curves_may_be_sheets():
    book({"Tests": [["From [m]", "To [m]", "Lugeon"], [5, 10, ">100"], [10, 15, 3]],
          "Cases": [["injection.rate [L/min]"], [5], [7], [9]],
          "Map": [[None, *[0.25] * 11] for _ in range(9)],
          "Curve": [["Shear rate [1/s]", "Shear stress [Pa]"],
                    *([rate, 4 + rate / 50] for rate in (10, 20, 50, 100))]})
    tests = answer("design", "book.xlsx", "--sheet", "tests")["water_test"]["tests"]
    assert [test["lugeon"] for test in tests] == [100, 3]
    study = saved(f"base: {STAGE}\ntable: book.xlsx\n", "study.yaml")
    assert answer("sweep", study, "--dry-run", "--sheet", "Cases")["cases"] == 3
    found = answer("check", "book.xlsx", "--sheet", "Map")
    assert (found["cells"], found["mean"]) == ([11, 9], 0.25)
    assert answer("rheology", "book.xlsx")["bingham"]["yield_stress"] == pytest.approx(4)


@pytest.mark.parametrize("content, words", [
    (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + bytes(600), "Excel 97-2003 workbook (.xls)"),
    (b"PK\x03\x04" + bytes(26) + b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet", ".ods"),
    (b"PK\x03\x04" + bytes(26) + b"xl/workbook.bin", ".xlsb"), (b"%PDF-1.7\n", "PDF"),
    (b"<html><table><tr><td>1</td></tr></table></html>", "HTML")])
def test_other_formats_are_named(content, words):
    assert words in refusal(saved(content, "log.xlsx"))


def test_a_damaged_workbook_is_refused():
    whole = pathlib.Path(book({"Log": log(6)})).read_bytes()
    assert "damaged" in refusal(saved(whole[:len(whole) // 2], "cut.xlsx"))
    rewrite("xl/worksheets/sheet0.xml", lambda xml: xml[:-60])
    assert "cut short" in refusal("book.xlsx")


def test_a_workbook_that_unpacks_past_the_limit_is_refused_unread():
    whole = bytearray(pathlib.Path(book({"Log": log(6)})).read_bytes())
    size = whole.index(b"PK\x01\x02") + 24
    whole[size:size + 4] = (2**30 + 1).to_bytes(4, "little")
    assert "limit of 1024 MiB" in refusal(saved(bytes(whole), "large.xlsx"))
