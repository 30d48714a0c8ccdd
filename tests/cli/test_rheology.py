"""`groutflow rheology`, on synthetic flow curves with known laws."""

import math
import pathlib

import pytest
from driver import FIELD_DATA, answer, groutflow, saved, summary, warned

RATES = [1, 2, 5, 10, 20, 40, 70, 100, 150, 200]
HEADER = "Shear rate [1/s],Shear stress [Pa]"
CASE = ("borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.2 mm}\n"
        "injection: {pressure: 5 bar}\nstop: {time: 10 min}\n")


def bingham(rate):
    return 6 + 0.025 * rate


def thinning(rate):
    return 3 + 0.4 * rate**0.6


def rows(law, rates=RATES, before=""):
    return "".join(f"{before}{rate},{law(rate):.10g}\n" for rate in rates)


def fitted(text, *words):
    return answer("rheology", saved(text), *words)


def refusal(text, *words):
    return groutflow("rheology", saved(text), *words, status=2).stderr


def check_bingham(found):
    law = found["bingham"]
    assert (law["viscosity"], law["yield_stress"]) == pytest.approx((0.025, 6), rel=1e-6)


def radius_with(section):
    return summary(saved(CASE + section, "case.yaml"))["radius"]


@pytest.mark.parametrize("law, name, grout", [
    (bingham, "bingham", "{viscosity: 25 mPa s, yield_stress: 6 Pa}"),
    (thinning, "herschel_bulkley",
     "{consistency: 0.4 Pa s^0.6, flow_index: 0.6, yield_stress: 3 Pa}")])
def test_the_printed_section_can_be_pasted(law, name, grout):
    found = fitted(f"{HEADER}\n{rows(law)}")
    assert found["law"] == name and not found["warnings"]
    printed = groutflow("rheology", "file.csv").stdout
    section = printed[printed.index("# By the"):]
    assert section.endswith(found["grout"])
    assert radius_with(section) == pytest.approx(radius_with(f"grout: {grout}"), rel=1e-9)


@pytest.mark.parametrize("header, row", [
    ("Point No.;Scherrate;Schubspannung;Viskosität\n;[1/s];[Pa];[mPa·s]",
     lambda rate: f"{RATES.index(rate) + 1};{rate};{bingham(rate):.4f};9".replace(".", ",")),
    ("τ (dyn/cm²)\tγ̇ (s⁻¹)", lambda rate: f"{10 * bingham(rate)}\t{rate}"),
    ("Shear rate (s^-1),Viscosity (cP)", lambda rate: f"{rate},{1e3 * bingham(rate) / rate}"),
    ("shear_rate_1/s,stress_mPa", lambda rate: f"{rate},{1e3 * bingham(rate)}"),
    ("Rate (1/s),Normal stress (Pa),Stress (lbf/100ft2),Stress std (Pa)",
     lambda rate: f"{rate},1,{bingham(rate) / 0.4788025898},2"),
    ("剪切速率(1/s),剪切应力(Pa)", lambda rate: f"{rate},{bingham(rate)}")])
def test_a_curve_reads_the_same_however_it_was_saved(header, row):
    check_bingham(fitted("\n".join(["Mix 4, 20 C", header, *map(row, RATES)]) + "\n"))


def test_low_rates_at_which_the_stress_rises_again_are_left_out():
    text = f"{HEADER}\n{rows(lambda rate: 6 / rate**0.3, [0.01, 0.1, 0.3])}{rows(bingham)}"
    found = fitted(text)
    check_bingham(found)
    assert found["left_out"] == 3 and "Under 1 1/s" in warned(found)
    assert "--rates includes it" in warned(fitted(text, "--rates", "0.1.."))
    narrowed = fitted(text, "--rates", "5..100")
    assert (narrowed["rates"], narrowed["warnings"]) == ([5, 100], [])


def test_the_fall_of_a_loop_is_fitted():
    text = f"{HEADER}\n{rows(lambda rate: 9 + rate / 100)}{rows(bingham, RATES[-2::-1])}"
    found = fitted(text)
    check_bingham(found)
    assert "rises and falls" in warned(found)
    assert fitted(text, "--ramp", "up")["bingham"]["yield_stress"] == pytest.approx(9)


def test_a_rate_that_is_held_counts_once_it_is_steady():
    readings = [(rate, bingham(rate) + max(3 - i, 0)) for rate in RATES for i in range(6)]
    check_bingham(fitted(f"Time [s],{HEADER}\n" + "".join(
        f"{time},{rate},{stress}\n" for time, (rate, stress) in enumerate(readings))))


def test_a_ramp_after_held_rates_is_kept():
    rates = [rate for rate in (500, 400, 300, 250) for _ in range(30)] + RATES[::-1]
    found = fitted(f"Time [s],{HEADER},Complex shear stress [Pa]\n" + "".join(
        f"{time},{rate},{bingham(rate)},\n" for time, rate in enumerate(rates)))
    assert found["points"] == 4 + len(RATES)


def aged(age):
    return lambda rate: {5: 4, 20: 5, 40: 9, 60: 10}[age] + 0.02 * math.exp(age / 30) * rate


@pytest.mark.parametrize("text", [
    f"Age [min],{HEADER}\n" + "".join(rows(aged(age), before=f"{age},") for age in (20, 5, 40, 60)),
    f"Time [s],{HEADER}\n" + "".join(rows(aged(age), before=f"{60 * age},")
                                     for age in (5, 20, 40, 60)),
    "Shear rate [1/s]" + "".join(f",Stress at {age} min [Pa]" for age in (5, 20, 40, 60)) + "\n"
    + "".join(f"{rate}" + "".join(f",{aged(age)(rate)}" for age in (5, 20, 40, 60)) + "\n"
              for rate in RATES)], ids=["age", "time", "columns"])
def test_curves_at_several_ages_give_time_laws(text):
    found = fitted(text)
    assert [one["age"] for one in found["curves"]] == [300, 1200, 2400, 3600]
    assert found["grout"] == (
        "grout:\n  viscosity: {law: exponential, initial: 20 mPa s, time_scale: 30 min}\n"
        "  yield_stress: {law: table, points: [[5 min, 4 Pa], [20 min, 5 Pa], [40 min, 9 Pa], "
        "[60 min, 10 Pa]]}\n  valid_until: 60 min\n")
    assert radius_with(found["herschel_bulkley"]["grout"]) == pytest.approx(
        radius_with(found["grout"]), rel=1e-3)


def test_samples_are_never_pooled():
    text = f"Sample,{HEADER}\n{rows(thinning, before='A,')}{rows(bingham, before='B,')}"
    assert "A and B with --sample" in refusal(text)
    check_bingham(fitted(text, "--sample", "b"))
    assert "2 sweeps" in warned(fitted(f"{HEADER}\n{rows(thinning)}{rows(bingham)}"))


def test_a_spike_and_a_remark_are_told_of():
    assert "At 20 1/s" in warned(fitted(f"{HEADER}\n" + rows(
        lambda rate: bingham(rate) * (3 if rate == 20 else 1))))
    found = fitted(f"{HEADER}\n0,0\n{rows(bingham)}300,overload\n")
    check_bingham(found)
    assert "file.csv:13" in warned(found) and "file.csv:2" in warned(found)


@pytest.mark.parametrize("text, words, message", [
    (f"{HEADER}\n{rows(bingham, RATES[:3])}", [], "A fit needs 4"),
    (f"{HEADER}\n{rows(lambda rate: 9 - rate / 100)}", [], "does not rise"),
    (f"Speed [rpm],Dial reading\n{rows(bingham)}", [], "depend on the instrument"),
    (f"Shear rate,Viscosity\n{rows(bingham)}", [], "has no unit"),
    ("Shear rate,Stress A,Stress B\n1,2,3\n2,3,4\n", [], "--column stress=NAME"),
    (f"{HEADER}\n{rows(bingham)}", ["--rates", "9..3"], "no range"),
    (f"{HEADER}\n{rows(bingham)}", ["--column", "age=Old"], "there is no column")])
def test_what_cannot_be_fitted_is_refused(text, words, message):
    assert message in refusal(text, *words)


def test_the_report_has_plots_and_the_name_stays_text():
    groutflow("rheology", saved(f"{HEADER}\n{rows(thinning)}", "<b>.csv"), "-o", "out.html",
              "--plots", "svg")
    page = pathlib.Path("out.html").read_text()
    assert page.count("<svg") == 2 and "&lt;b&gt;.csv" in page and "flow_index: 0.6" in page
    assert pathlib.Path("out-plots/flow-curve.svg").exists()


def test_a_public_paste_gives_its_published_yield_stress():
    path = FIELD_DATA / "paste-flow-curve.xlsx"
    if not path.exists():
        pytest.skip("the public field data is absent")
    law = answer("rheology", path)["herschel_bulkley"]
    assert (law["yield_stress"], law["consistency"], law["flow_index"]) == pytest.approx(
        (16.19, 0.302, 1.407), rel=2e-3)
