"""Several joints, mixes and a record's window, as users meet them. All data here are synthetic."""

import csv
import json
import math
import pathlib
import random

import h5py
import numpy
import pytest
from driver import CASES, FIELD_DATA, groutflow, summary

THREE = CASES / "verification" / "three-joints.yaml"
MIXES = CASES / "verification" / "two-mixes.yaml"
DAM = CASES / "examples" / "dam-stage.yaml"
TUNNEL = CASES / "examples" / "tunnel-stage.yaml"


def sets(*assignments):
    return [word for one in assignments for word in ("--set", one)]


def answer(*words):
    return json.loads(groutflow(*words, "--json").stdout)


def test_the_json_gives_each_joint_and_the_sums():
    run = summary(DAM)
    joints = run["joints"]
    assert [(one["name"], one["count"]) for one in joints] == [
        ("bedding", 1), ("cross", 2), ("fine", 4)]
    for figure in ("volume", "rate"):
        assert run[figure] == pytest.approx(sum(one["count"] * one[figure] for one in joints))
    for figure in ("radius", "aperture"):
        assert run[figure] == max(one[figure] for one in joints)
    assert run["pumped_volume"] == pytest.approx(run["volume"] + 0.035)
    assert [(mix["name"], round(mix["volume"], 9)) for mix in run["mixes"]] == [
        ("B", 0.2), ("C", 0.4)]


def test_a_water_test_gives_the_same_joints_to_a_case_and_to_a_site():
    run = summary(TUNNEL)
    # Transmissivities go with 1 / rank^2, and sum to 3 Lu over 20 m.
    total = sum(rank ** -2 for rank in range(1, 9))
    cubes = [12e-3 * 3 * 20 / 6e4 / 1e6 * rank ** -2 / total for rank in range(1, 9)]
    apertures = [one["initial_aperture"] for one in run["joints"]]
    assert apertures == pytest.approx([cube ** (1 / 3) for cube in cubes])
    assert [one["volume"] > 0 for one in run["joints"]] == [True] * 4 + [False] * 4
    assert run["grouted_transmissivity"] == pytest.approx(sum(cubes[:4]) / sum(cubes))
    assert run["lugeon_left"] == pytest.approx(3 * sum(cubes[4:]) / sum(cubes))
    assert run["least_radius"] == pytest.approx(3)

    design = answer("design", CASES / "sites" / "tunnel.yaml")
    joints = design["water_test"]["joints"]
    assert joints["apertures"] == pytest.approx(apertures)
    assert joints["lugeon_left"] == pytest.approx(run["lugeon_left"])
    drive = design["stages"][0]["allowed_pressure"] - 51 * 9810
    assert [joints["widest_spread"], joints["narrowest_spread"]] == pytest.approx(
        [drive * apertures[i] / 6 for i in (0, 3)], rel=1e-3)


def test_the_result_holds_each_joint_and_its_mixes_and_makes_a_report():
    run = summary(DAM, *sets("fracture.joints.fine.name=<b>fine</b>"))
    with h5py.File("dam-stage.h5") as file:
        held = (file["joints/profiles/area"][:, -1] * file["joints/profiles/aperture"][:, -1])
        assert held.sum(axis=1) == pytest.approx([one["volume"] for one in run["joints"]])
        assert file["joints/history/radius"][-1, 2] == run["joints"][2]["radius"]
        mixes = list(file["profiles/mix"][-1])
        assert mixes == sorted(mixes, reverse=True) and set(mixes) == {1, 2, 3}
        heights = sorted({round(float(z), 3) for z in file["disc/0000/points"][:, 2]})
        assert heights == [-1.667, 0, 1.667]
    groutflow("report", "dam-stage.h5", "-o", "page.html")
    page = pathlib.Path("page.html").read_text()
    assert "Spread in each joint" in page and "mix C" in page and "<b>fine" not in page


def test_a_study_reaches_a_joint_and_a_mix():
    pathlib.Path("study.yaml").write_text(f"""base: {DAM}
vary:
  fracture.joints.fine.aperture: [0.1 mm, 0.15 mm]
  grout.mixes[1].yield_stress: [15 Pa, 30 Pa]
""")
    groutflow("sweep", "study.yaml", "-o", "out")
    with open("out/summary.csv", newline="") as file:
        least = [float(row["least_radius"]) for row in csv.DictReader(file)]
    assert least[1] < least[0] < least[2] and least[3] < least[2]


@pytest.mark.parametrize("case, change, key, words", [
    (THREE, "grout.minimum_aperture=1 mm", "grout.minimum_aperture", "no joint takes grout"),
    (THREE, "fracture.joints.1.aperture=0 mm", "fracture.joints.1.aperture", "in joint J2"),
    (THREE, "fracture.joints.1.soil=clay", "fracture.joints[1].soil", "applies only"),
    (THREE, "fracture.soil=clay", "fracture.soil", "applies only"),
    (THREE, "fracture.joints.1.name=J1", "fracture.joints[1]", "is taken"),
    (THREE, "fracture.joints=[]", "fracture.joints", "1 to 200"),
    (THREE, f"fracture.joints=[{'{aperture: 1 mm}, ' * 201}]", "fracture.joints", "1 to 200"),
    (THREE, "fracture.lugeon=3", "fracture.lugeon", "share"),
    (THREE, "ground.influence_radius=2 cm", "ground.influence_radius", "within the borehole"),
    (TUNNEL, "fracture.lugeon=null", "fracture.lugeon", "missing"),
    (DAM, "grout.mixes.C.after=100 L", "grout.mixes[1].after", "out of order"),
    (DAM, "grout.mixes.C.after=3 m", "grout.mixes[1].after", "neither a volume nor a time"),
    (DAM, "grout.mixes.C.after=null", "grout.mixes.1.after", "missing"),
    (THREE, "plane={cell: 1 m}", "fracture.joints", "planar case"),
    (MIXES, "plane={cell: 1 m}", "grout.mixes", "planar case"),
    (CASES / "examples" / "silica-sol.yaml", "plane={cell: 1 m}", "influence_radius", "planar"),
], ids=lambda value: str(value)[-24:])
def test_bad_input_is_refused_with_its_key(case, change, key, words):
    message = groutflow("run", case, *sets(change), status=2).stderr
    assert key in message and words in message


@pytest.mark.parametrize("case, change, words", [
    (THREE, "ground.influence_radius=2 m", "passes ground.influence_radius"),
    (THREE, "fracture.aperture=1 mm", "every joint gives its own"),
    (THREE, "fracture.joints.2.normal_stress=1 MPa", "(In joint J3.)"),
    (DAM, "grout.mixes.C.after=2 min", "None of mix B was pumped"),
    (DAM, "stop.volume=300 L", "before mix C"),
])
def test_doubtful_input_is_warned_of(case, change, words):
    assert words in " ".join(summary(case, *sets(change))["warnings"])


def test_a_plane_waits_for_its_dead_volume_too():
    run = summary(CASES / "verification" / "rigid-rate.yaml", *sets(
        "injection.rate=6 L/min", "stop={time: 120 s}", "borehole.dead_volume=2 L",
        "fracture.aperture=0.2 mm", "plane={size: 10 m, cell: 0.25 m}"))
    assert run["volume"] == pytest.approx(0.01)


def cubic_law_log(mix_of):
    """6 L/min into the joint of two-mixes.yaml, if its mixes had no yield stress. The hole fills
    for a minute, the thicker mix enters after five, and the valve is shut after nine."""
    def radius(seconds):
        return math.sqrt(0.028 ** 2 + 1e-4 * max(seconds, 0) / (math.pi * 250e-6))

    lines = ["Time [s];Pressure [Pa];Flow [L/min];Grout mix"]
    for time in range(0, 601, 2):
        drop = (0.04 * math.log(radius(time - 300) / 0.028) +
                0.015 * math.log(radius(time - 60) / radius(time - 300)))
        pressure = 6e-4 * drop / (math.pi * 250e-6 ** 3) if time <= 540 else 0
        lines.append(f"{time};{pressure:.0f};{6 if time <= 540 else 0};{mix_of(time)}")
    pathlib.Path("log.csv").write_text("\n".join(lines))


NEWTONIAN = sets("grout={viscosity: 15 mPa s, mixes: [{name: Thick, viscosity: 40 mPa s}]}")


def test_a_record_gives_its_own_window_and_drives_the_mixes():
    cubic_law_log(lambda time: "thin" if time < 300 else ("THICK" if time == 300 else ""))
    words = ["compare", MIXES, "log.csv", "--drive", "rate", *NEWTONIAN]
    whole = answer(*words)
    assert sum("record.window: auto" in warning for warning in whole["warnings"]) == 2
    asked_for = answer(*words, *sets("record.window=all"))
    assert not any("window" in one for one in asked_for["warnings"])

    cut = answer(*words, *sets("record.window=auto"))
    assert cut["record"]["window"] == {"start": 60, "end": 540}
    assert cut["rms"]["pressure"] < 10 < 1e4 < whole["rms"]["pressure"]
    assert "before 1 min, where the hose and the hole are being filled" in cut["warnings"][0]
    assert "after 9 min, where the valve is shut" in cut["warnings"][1]

    # Messages keep the record's own times.
    text = groutflow("run", MIXES, "--record", "log.csv", "--drive", "rate", *NEWTONIAN,
                     *sets("record.window=auto")).stdout
    assert "Stopped at 9 min" in text and "at 5 min" in text


def test_a_dead_volume_explains_the_start_of_a_record():
    cubic_law_log(lambda time: "thin" if time < 240 else "thick")
    result = answer("compare", MIXES, "log.csv", "--drive", "rate", *NEWTONIAN,
                    *sets("borehole.dead_volume=6 L", "record.end=540 s"))
    assert result["rms"]["pressure"] < 10 and result["rms"]["rate"] < 1e-12


@pytest.mark.parametrize("changes", [
    ["record.drive=pressure"], ["record.window=auto"], ["record.start=30 s"],
    ["record.window=auto", "record.columns.mix=none", "grout.mixes.0.after=24 L"],
    ["record.window=auto", "record.columns.mix=none", "grout.mixes.0.after=4 min"],
    ["record.window=auto", "record.drive=none",
     "injection={stages: [{duration: 2 min, rate: 6 L/min}, {duration: 7 min, rate: 6 L/min}]}"],
], ids=" ".join)
def test_the_window_and_the_drive_do_not_move_the_filling_or_the_mix(changes):
    cubic_law_log(lambda time: "thin" if time < 240 else "thick")
    result = answer("compare", MIXES, "log.csv", *NEWTONIAN, *sets(
        "record={drive: rate, file: log.csv, end: 540 s}", "borehole.dead_volume=6 L", *changes))
    assert result["volume"] == pytest.approx(0.048, rel=2e-3)
    with h5py.File("two-mixes-compare.h5") as file:
        assert file["mixes/arrivals"][-1, 2] == pytest.approx(0.024, rel=2e-3)


def test_a_mix_that_is_in_the_hose_as_the_window_starts_arrives_later():
    cubic_law_log(lambda time: "thin" if time < 240 else "thick")
    run = summary(MIXES, "--record", "log.csv", "--drive", "rate", *NEWTONIAN,
                  *sets("borehole.dead_volume=6 L", "record.start=260 s"))
    assert run["mixes"][-1]["time"] + run["time_origin"] == pytest.approx(300)


def test_a_far_thicker_mix_is_not_taken_for_the_end_of_the_filling():
    grout = "grout={viscosity: 2 mPa s, mixes: [{after: 2 min, viscosity: 0.2 Pa s}]}"
    run = summary(MIXES, *sets("injection={rate: 10 L/min}", "stop={time: 10 min}", grout),
                  "-o", "own.h5")
    assert run["mixes"]
    with h5py.File("own.h5") as file:
        rows = numpy.arange(4, 601, 4)
        pressures = numpy.interp(rows, file["history/time"], file["history/pressure"])
    pathlib.Path("log.csv").write_text("time [s],pressure [Pa],rate [L/min]\n" + "".join(
        f"{time},{pressure},10\n" for time, pressure in zip(rows, pressures)))
    result = answer("compare", MIXES, "log.csv", "--drive", "rate",
                    *sets("record.window=auto", "grout.mixes=null"))
    assert result["record"]["window"]["start"] == 0


def test_the_order_of_the_joints_changes_no_figure():
    joints = ["{aperture: 0.2 mm}", "{aperture: 0.1 mm, model: elastic, youngs_modulus: 20 GPa, "
              "poissons_ratio: 0.25, normal_stress: 1 MPa}"]
    first, second = (
        summary(THREE, *sets(f"fracture.joints=[{', '.join(order)}]", "output.probes=[1 m]"))
        for order in (joints, joints[::-1]))
    assert first.keys() == second.keys()
    assert first["probes"][0] == pytest.approx(second["probes"][0], rel=1e-6)
    for figure in ("radius", "pressure", "jacked_radius", "extra_take", "least_radius"):
        assert first[figure] == pytest.approx(second[figure], rel=1e-5)


def test_a_case_with_a_mix_after_a_preset_reads_back():
    words = sets('grout={preset: "cs-1:1", mixes: [{after: 10 L, viscosity: 30 mPa s}]}',
                 "injection.rate=10 L/min")
    pathlib.Path("again.yaml").write_text(groutflow("check", MIXES, *words).stdout)
    assert summary("again.yaml")["time"] == summary(MIXES, *words)["time"]


def test_a_mix_that_the_case_lacks_is_named_with_its_line():
    cubic_law_log(lambda time: "thin" if time < 300 else "other")
    words = ["compare", MIXES, "log.csv", "--drive", "rate"]
    message = groutflow(*words, *NEWTONIAN, status=2).stderr
    assert "log.csv:152" in message and 'no mix "other"' in message
    warnings = answer(*words, *sets("grout.mixes=null"))["warnings"]
    assert any("the case has one grout" in one for one in warnings)


def test_a_fit_finds_two_apertures_or_says_that_it_cannot():
    times = ", ".join(f"{t} s" for t in range(20, 1200, 20))
    truth = sets("fracture.joints=[{aperture: 300 um}, {aperture: 150 um, count: 6}]",
                 "stop.time=20 min", f"output.times=[{times}]")
    groutflow("run", THREE, *truth, "-o", "truth.h5")
    noise = random.Random(1)
    with h5py.File("truth.h5") as file, open("log.csv", "w") as log:
        log.write("time [s],pressure [Pa],rate [m3/s]\n")
        history = file["history"]
        for time, pressure, rate in zip(history["time"], history["pressure"], history["rate"]):
            if time % 20 == 0:
                noisy = [value * noise.gauss(1, 0.005) for value in (pressure, rate)]
                log.write(f"{time},{noisy[0]},{noisy[1]}\n")
    fit = answer("fit", THREE, "log.csv", *truth[:2],
                 "--vary", "fracture.joints.0.aperture=200um..600um",
                 "--vary", "fracture.joints.1.aperture=30um..200um")
    # Rigid joints show the sum of their apertures' cubes, and next to nothing of each.
    for interval, aperture in zip(fit["parameters"].values(), (300e-6, 150e-6)):
        assert interval["low"] < aperture < interval["high"] and not interval["determined"]
    assert fit["ridges"][0]["keys"] == list(fit["parameters"])


@pytest.mark.skipif(not FIELD_DATA.exists(), reason="needs GROUTFLOW_FIELD_DATA")
def test_center_hill_gets_the_window_that_the_eye_gives():
    result = answer("compare", CASES / "field" / "center-hill.yaml",
                    FIELD_DATA / "center-hill-grouting.diggs.xml", "--drive", "rate")
    window = result["record"]["window"]
    assert [window["start"] / 60, window["end"] / 60] == pytest.approx([2, 12.9], abs=0.1)
