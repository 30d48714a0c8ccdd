"""Rigs' and loggers' tables, as `check` and `compare` read them. All of them are synthetic."""

import random

import pytest
from driver import CASES, NANJING, ROOT, answer, groutflow, saved, warned

STAGE = CASES / "examples" / "stage.yaml"
SEEDS = ROOT / "tests" / "fuzz" / "seeds"
LITRE = 1e-3
HEADER = "Time [min],Pressure [bar],Flow [L/min]"


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns))]) + "\n"


def read(text, *words):
    return answer("check", saved(text), *words)


def refusal(text, *words):
    return groutflow("check", saved(text), *words, status=2).stderr


def test_check_shows_the_columns_the_take_the_peak_and_the_gaps():
    times = [0, 1, 2, 3, 43, 44, 45]
    text = table(HEADER + ",Temp [degC]", times, [1, 2, 9, 4, 4, 4, 4], [2] * 7, [8] * 7)
    found = read(text)
    assert found["kind"] == "record" and found["rows"] == 7
    assert (found["volume"], found["peak_pressure"]) == pytest.approx((90 * LITRE, 9e5))
    assert found["gaps"] == [[180, 2580]]
    assert {"read_as": "rate", "heading": "Flow [L/min]", "unit": "L/min"} in found["columns"]
    printed = groutflow("check", "file.csv").stdout
    assert all(words in printed for words in ("90 L", "9 bar", "Temp [degC]", "43 min"))


def test_check_takes_a_case_of_any_name_and_from_a_pipe():
    expected = groutflow("check", NANJING).stdout
    assert groutflow("check", saved(NANJING.read_text(), "case.txt")).stdout == expected
    assert "fracture" in groutflow("check", "/dev/stdin", input=NANJING.read_text()).stdout
    titled = "Borehole: P1\nFracture: J2\n" + table(HEADER, [0, 1], [1, 1], [3, 3])
    assert answer("check", "/dev/stdin", input=titled)["volume"] == pytest.approx(3 * LITRE)


@pytest.mark.parametrize("heading, names", [("Hole", ("A7", "B2")), ("Stage no", ("3", "4")),
                                            ("Pump line", ("L1", "L2")), ("孔号", ("甲", "乙"))])
@pytest.mark.parametrize("interleaved", [False, True])
def test_the_stages_of_a_table_are_never_joined(heading, names, interleaved):
    rows = [(minute, names[0], 4) for minute in range(4)]
    rows += [(minute + (0 if interleaved else 4), names[1], 7) for minute in range(5)]
    text = table(f"Time [min],{heading},Flow [L/min]", *zip(*sorted(rows)))
    stages = {one["name"]: one["volume"] for one in read(text)["stages"]}
    assert stages == pytest.approx({names[0]: 12 * LITRE, names[1]: 28 * LITRE})
    error = groutflow("compare", STAGE, "file.csv", status=2).stderr
    assert all(word in error for word in (*names, "several records", "--stage"))
    chosen = answer("compare", STAGE, "file.csv", "--stage", names[1].lower())
    assert chosen["record"]["volume"] == pytest.approx(28 * LITRE)
    assert "there is no stage" in refusal(text, "--stage", "Z9")


def test_a_pump_line_may_have_columns_of_its_own():
    text = table("Time [min],Line 1 flow [L/min],Line 2 flow [L/min]", [0, 2], [3, 3], [5, 5])
    assert "ambiguous" in refusal(text)
    assert read(text, "--stage", "2")["volume"] == pytest.approx(10 * LITRE)


@pytest.mark.parametrize("supply, back", [("Supply flow", "Return flow"), ("Flow in", "Flow out"),
                                          ("Vorlauf", "Rücklauf"), ("进浆流量", "回浆流量")])
def test_a_return_flow_is_taken_off_the_supply(supply, back):
    found = read(table(f"Time [min],{supply} [L/min],{back} [L/min]", [0, 5], [40, 40], [33, 33]))
    assert found["volume"] == pytest.approx(35 * LITRE) and "taken off" in warned(found)


def test_a_flow_beside_a_return_may_be_net_already():
    text = table("Time [min],Flow [L/min],Return [L/min]", [0, 5], [40, 40], [33, 33])
    assert "ambiguous" in refusal(text)
    assert read(text, "--column", "return_rate=none")["volume"] == pytest.approx(200 * LITRE)
    assert read(text.replace("Flow", "Net flow"))["volume"] == pytest.approx(200 * LITRE)


def test_totals_for_each_interval_are_added_up():
    volumes = [0, 6, 7, 5, 6.5]
    logger = ('"TOA5","x","CR300"\n"TIMESTAMP","RECORD","Grout_Tot"\n"TS","RN","L"\n"","","Tot"\n'
              + "".join(f'"2024-05-06 08:0{i}:00",{i},{one}\n' for i, one in enumerate(volumes)))
    named = table("Time [min],Volume per interval [L]", range(5), volumes)
    by_rate = table("Time [min],Volume [L],Flow [L/min]", range(5), volumes, [6] * 5)
    for text in (logger, named, by_rate):
        assert read(text)["volume"] == pytest.approx(24.5 * LITRE)
    bare = table("Time [min],Volume [L]", range(6), [7, 3, 6, 2, 7, 4])
    assert "record.volume" in refusal(bare)
    assert read(bare, "--set", "record.volume=interval")["volume"] == pytest.approx(22 * LITRE)


@pytest.mark.parametrize("heading", ["Pressure [bara]", "Absolute pressure [bar]",
                                     "P abs [bar]", "Pressure [bar(a)]"])
def test_an_absolute_pressure_loses_the_atmosphere(heading):
    text = table(f"Time [s],{heading}", [0, 1], [1.01325, 6.01325])
    assert read(text)["peak_pressure"] == pytest.approx(5e5)
    high_up = read(text, "--set", "record.atmosphere=80 kPa")
    assert high_up["peak_pressure"] == pytest.approx(521325)


def test_a_barometer_is_taken_off_or_asked_about():
    header = "Time [s],Pressure [kPa],Barometer [hPa]"
    assert read(table(header, [0, 1], [95, 395], [950, 950]))["peak_pressure"] == pytest.approx(3e5)
    assert read(table(header, [0, 1], [0, 395], [950, 950]))["peak_pressure"] == 395e3
    assert "pressure_reference" in refusal(table(header, [0, 1], [200, 395], [950, 950]))


@pytest.mark.parametrize("column, cell, words", [
    (2, 7999, "code"), (2, 6999, "code"), (1, -7999, "code"), (1, 32767, "code"),
    (2, 9999.9, "code"), (1, -4, "vacuum"), (2, 830, "jumps"), (1, 512, "jumps"),
    (2, "hose burst", "no number"), (1, "OVER", "no number"), (1, "INF", "no number"),
    (2, "NAN", "no value")])
def test_a_value_that_cannot_be_is_left_out_with_its_line(column, cell, words):
    columns = [range(9), [5] * 9, [8] * 9]
    columns[column][4] = cell
    found = read(table(HEADER, *columns))
    assert (found["volume"], found["peak_pressure"]) == pytest.approx((64 * LITRE, 5e5))
    assert "file.csv:6:" in warned(found) and words in warned(found)


def test_a_bound_does_not_refuse_a_log():
    found = read(table(HEADER, range(4), [5] * 4, [2, 2, "<0.1", "< 0.1"]))
    assert found["volume"] == pytest.approx(3 * LITRE) and "<0.1" in warned(found)


@pytest.mark.parametrize("volumes, take, words", [
    ([0, 10, 20, 30, 27, 40], 40, "run back"), ([0, 10, 20, 30, 0, 10, 20], 50, "from zero"),
    ([0, 10, 20, 0, 40, 50], 50, "drops")])
def test_a_meter_that_runs_back_is_told_of(volumes, take, words):
    found = read(table("Time [min],Volume [L]", range(len(volumes)), volumes))
    assert found["volume"] == pytest.approx(take * LITRE) and words in warned(found)


@pytest.mark.parametrize("unit, factor", [
    ("ftH2O", 2989.067), ("ft of water", 2989.067), ("inH2O", 249.0889), ("mWS", 9806.65),
    ("mCE", 9806.65), ("mvp", 9806.65), ("kg/cm2", 98066.5), ("kgf/cm²", 98066.5), ("ksc", 98066.5),
    ("psig", 6894.757), ("lb/in2", 6894.757), ("barg", 1e5), ("mbar", 100), ("N/mm2", 1e6),
    ("kN/m2", 1e3), ("Mpa", 1e6), ("兆帕", 1e6), ("кгс/см2", 98066.5), ("atm", 101325)])
def test_units_of_pressure(unit, factor):
    found = read(table(f"Time [s],Pressure [{unit}]", [0, 1], [0, 7]))
    assert found["peak_pressure"] == pytest.approx(7 * factor, rel=1e-6)


@pytest.mark.parametrize("unit, litres_a_minute", [
    ("bpm", 158.98729), ("bbl/min", 158.98729), ("GPM", 3.7854118), ("igpm", 4.54609),
    ("cfm", 28.316847), ("cu ft/hr", 0.47194744), ("m³/h", 1000 / 60), ("cbm/h", 1000 / 60),
    ("lps", 60), ("lit/min", 1), ("l/mn", 1), ("cc/min", 1e-3), ("升/分", 1), ("ℓ/min", 1),
    ("л/мин", 1), ("L min-1", 1)])
def test_units_of_flow(unit, litres_a_minute):
    found = read(table(f'"Time, min","Rate, {unit}"', [0, 1], [3, 3]))
    assert found["volume"] == pytest.approx(3 * litres_a_minute * LITRE, rel=1e-6)


@pytest.mark.parametrize("first, last", [
    ("13.59.30", "14.01.00"), ("13h59m30s", "14h01m00s"), ("13時59分30秒", "14時01分00秒"),
    ("2024年5月6日 13:59:30", "2024年5月6日 14:01:00"), ("20240506T135930", "20240506T140100"),
    ("05:16:2024:13:59:30", "05:16:2024:14:01:00"),
    ("2024-05-06 오전 11:59:30", "2024-05-06 오후 12:01:00"),
    ("06.05.2024 13.59.30", "06.05.2024 14.01.00"),
    ("5/16/2024 11:59:30 a.m.", "5/16/2024 12:01:00 p.m."),
    ("2024-03-31 01:59:30 CET", "2024-03-31 03:01:00 CEST"),
    ("31 Okt 2024 23:59:30", "1 Nov 2024 00:01:00"),
    ("Mon May 6 13:59:30 2024", "Mon May 6 14:01:00 2024")])
def test_clocks(first, last):
    assert read(table("Time,Flow [L/min]", [first, last], [4, 4]))["duration"] == 90


def test_milliseconds_in_a_column_of_their_own_count():
    text = table("Time,Millitm,P [bar]", ["09:00:00", "09:00:00", "09:00:01"], [100, 600, 850],
                 [1, 2, 3])
    assert read(text)["duration"] == pytest.approx(1.75)


def test_a_table_under_a_title_needs_no_header_if_its_columns_are_named():
    words = [f"--{flag}={what}={value}" for what, column, unit in [("time", 1, "min"),
                                                                   ("rate", 3, "L/min")]
             for flag, value in (("column", column), ("unit", unit))]
    for title in ("7\n", "Hole 7\n", ""):
        found = read(title + "0 2 6\n1 3 6\n2 4 6\n", *words)
        assert (found["rows"], found["volume"]) == pytest.approx((3, 12 * LITRE))


def test_a_second_table_and_shifted_headings_are_noticed():
    first = table(HEADER, [0, 1], [1, 2], [3, 3])
    assert "another table" in refusal(first + "Time,P,Q\nmin,psi,gpm\n2,30,1\n")
    assert "another table" in refusal(first + table(HEADER.replace("bar", "psi"), [2], [9], [3]))
    assert read(first + table(HEADER, [2], [4], [3]))["rows"] == 3
    shifted = "Time [s]\t\tPressure [bar]\n0\t5\t20\n1\t6\t20\n"
    assert "column 2 holds numbers but has no heading" in warned(read(shifted))


def test_a_voltage_is_no_volume():
    text = table("Time,Batt_V,LogV,Temp", ["09:00:00", "09:01:00"], [12, 12], [5, 5], [9, 9])
    assert "no column holds a pressure, a rate or a volume" in refusal(text)


def test_a_second_column_that_could_be_meant_is_named():
    text = table("Time [s],Pressure [bar],Downhole [bar]", [0, 1], [1, 2], [3, 4])
    assert "Downhole" in warned(read(text))


def test_signs_of_jacking_need_a_pressure_that_could_jack():
    saved(table(HEADER, range(14), [6] * 14, range(3, 17)))
    marks = [answer("compare", STAGE, "file.csv", "--set", "record=null", "--set",
                    f"ground={{water_pressure: {water}}}")["jacking"]
             for water in ("1 bar", "6 bar")]
    assert marks[0] and not marks[1]


def diggs_series(times, name, unit, values):
    return (f"<Diggs><GroutStage><InjectionTimeSeries><timeDomain>{times}</timeDomain>"
            '<injectionDataResults><properties><GroutInjectionProperty index="1">'
            f"<propertyClass>{name}</propertyClass><uom>{unit}</uom></GroutInjectionProperty>"
            f'</properties><dataValues cs="," ts=" ">{values}</dataValues></injectionDataResults>'
            "</InjectionTimeSeries></GroutStage></Diggs>")


def test_diggs_has_volumes_by_interval_and_lists_of_intervals():
    times = '<TimeIntervalList unit="minute"><timeIntervalList>0 2 4 6</timeIntervalList>' \
            "</TimeIntervalList>"
    found = read(diggs_series(times, "grout_volume", "L", "0 8 8 9"))
    assert (found["duration"], found["volume"]) == pytest.approx((360, 25 * LITRE))


@pytest.mark.parametrize("seed", range(8))
def test_clean_noise_is_neither_changed_nor_warned_of(seed):
    draw = random.Random(seed)
    count = draw.randrange(5, 300)
    rates = [round(abs(draw.gauss(10, 3)), 2) for _ in range(count)]
    pressures = [round(row * 0.1 + draw.random(), 2) for row in range(count)]
    found = read(table(HEADER, range(count), pressures, rates), "--set", "record.window=all")
    assert found["volume"] == pytest.approx((sum(rates) - (rates[0] + rates[-1]) / 2) * LITRE)
    assert found["peak_pressure"] == pytest.approx(max(pressures) * 1e5)
    assert not found["warnings"]


@pytest.mark.parametrize("name, kind", [("clock.csv", "record"), ("stage.xml", "record"),
                                        ("lugeon.xml", "water-tests"), ("third.ags", "water-tests"),
                                        ("flow-curves.csv", "flow-curves"), ("grid.asc", "map"),
                                        ("frame.csv", "map"), ("points.csv", "map"),
                                        ("field-sheet.csv", "water-tests")])
def test_check_tells_the_kind_from_the_contents(name, kind):
    assert answer("check", saved((SEEDS / name).read_bytes(), "data"))["kind"] == kind
