"""The figures of verification/rigid-joints.md."""

from typing import Any

import numpy as np
from drawing import save
from refinement import Solved, compare, converge, finish_both, four_panels, spaced
from scipy.integrate import quad
from scipy.optimize import brentq

import slot_law  # importing refinement puts the reference programs on the path

HOLE, APERTURE, RATE = 0.028, 0.2e-3, 2 / 6e4


def front(time: Any) -> Any:
    return np.sqrt(HOLE**2 + RATE * time / (np.pi * APERTURE))


def resistance(viscosity: Any, inner: Any, outer: Any) -> Any:
    return 6 * viscosity * np.log(outer / inner) / (np.pi * APERTURE**3)


def set_rate() -> None:
    figure, (history, profile, space, time) = four_panels()
    case = "rigid-rate"
    file = Solved(case).file
    t, times = file["history/time"][:], np.linspace(0, 600, 600)
    marks = spaced(t)
    compare(history, (times, RATE * resistance(0.025, HOLE, front(times)) / 1e6),
            (t[marks], file["history/pressure"][:][marks] / 1e6 - 0.2))
    history.set(xlabel="Time, s", ylabel="Driving pressure, MPa")
    r = np.geomspace(HOLE, front(600), 200)
    compare(profile, (r, RATE * resistance(0.025, r, front(600)) / 1e6),
            (file["profiles/radius"][-1], file["profiles/pressure"][-1] / 1e6 - 0.2))
    profile.set(xlabel="Radius, m", ylabel="$p - p_w$ at 600 s, MPa")
    converge(space, time, case, "pressure", 0.2e6 + RATE * resistance(0.025, HOLE, front(600)))
    finish_both(space, time, "pressure", (None, None))
    save(figure, "verify-rigid-rate")


def set_pressure() -> None:
    def radius(drive: float, fluidity: float) -> float:
        return brentq(lambda r: r**2 * np.log(r / HOLE) - (r**2 - HOLE**2) / 2
                      - APERTURE**2 * drive * fluidity / 6, HOLE, 100)

    figure, (fronts, rates, space, time) = four_panels()
    for case, label, drive, viscosity in (
            ("rigid-pressure", "Constant", 0.8e6, lambda t: 0.025),
            ("rigid-thickening", "Thickening", 1e6,
             lambda t: 0.014 * np.exp(t / 600))):
        history = Solved(case).history
        t = history["time"][:]
        times, marks = np.geomspace(t[0], t[-1], 200), spaced(t, 12)
        radii = np.array([radius(drive, quad(lambda s: 1 / viscosity(s), 0, end)[0])
                          for end in times])
        compare(fronts, (times / 60, radii), (t[marks] / 60, history["radius"][:][marks]), label)
        compare(rates, (times / 60, 6e4 * drive / resistance(viscosity(times), HOLE, radii)),
                (t[marks] / 60, 6e4 * history["rate"][:][marks]))
        converge(space, time, case, "radius", radii[-1])
    fronts.set(xlabel="Time, min", ylabel="Front radius, m")
    rates.set(xlabel="Time, min", ylabel="Rate, L/min")
    finish_both(space, time, "radius", (None, 3))
    save(figure, "verify-rigid-pressure")


def age_clock() -> None:
    def age(r: Any) -> Any:
        return np.pi * APERTURE * (r**2 - HOLE**2) / RATE

    def drive(end: float) -> float:
        return 6 * RATE / (np.pi * APERTURE**3) * quad(
            lambda r: 0.014 * np.exp(age(r) / 180) / r, HOLE, front(end))[0]

    figure, (history, profile, space, time) = four_panels()
    case = "rigid-age"
    file = Solved(case).file
    t, times = file["history/time"][:], np.geomspace(0.01, 600, 200)
    marks = spaced(t)
    compare(history, (times, [drive(end) / 1e6 for end in times]),
            (t[marks], file["history/pressure"][:][marks] / 1e6))
    history.set(xlabel="Time, s", ylabel="Driving pressure, MPa")
    r = np.linspace(HOLE, front(600), 100)
    compare(profile, (r, age(r)), (file["profiles/radius"][-1], file["profiles/age"][-1]))
    profile.set(xlabel="Radius, m", ylabel="Age at 600 s, s")
    converge(space, time, case, "pressure", drive(600))
    finish_both(space, time, "pressure", (2, None))
    save(figure, "verify-rigid-age")


def curve(grout: slot_law.Grout, hole: float, reach: float) -> tuple[Any, Any, Any]:
    """Penetrations up to `reach` in a joint of 0.1 mm under 1 MPa, with their times and rates."""
    def rate(r: float) -> float:
        return slot_law.rate_at(1e6, lambda trial: grout.pressure_drop(1e-4, trial, hole, r))

    # Simpson's rule from the first point on is ample for a line in a plot.
    radii = hole + reach * np.linspace(0.15, 1, 61)**2
    rates = np.array([rate(r) for r in radii])
    delay = 2 * np.pi * radii * 1e-4 / rates * 2 * np.sqrt(reach * (radii - hole))
    pieces = 0.85 / 180 * (delay[:-2:2] + 4 * delay[1::2] + delay[2::2])
    times = slot_law.filling_time(1e-4, rate, hole, radii[0]) + np.r_[0, np.cumsum(pieces)]
    return radii[::2] - hole, times, rates[::2]


def bingham() -> None:
    figure, (fronts, rates, space, time) = four_panels()
    case = "bingham"
    for ratio in 20, 100, 1000:
        hole = f"borehole.radius={10 / ratio} m"
        history = Solved(case, hole).history
        reach, times, rate = curve(slot_law.Grout(0.025, 5), 10 / ratio, 8)
        computed = history["radius"][:] - 10 / ratio
        marks = spaced(computed)[1:]
        compare(fronts, (times / 6000, reach / 10),
                (history["time"][:][marks] / 6000, computed[marks] / 10),
                rf"$I_\mathrm{{max}}/r_w$ = {ratio}")
        compare(rates, (reach / 10, 6e4 * rate),
                (computed[marks] / 10, 6e4 * history["rate"][:][marks]))
        converge(space, time, case, "time", slot_law.bingham_time(ratio, 0.8), hole)
    fronts.set(xlabel="$t/t_0$", ylabel=r"$I/I_\mathrm{max}$", xscale="log")
    rates.set(xlabel=r"$I/I_\mathrm{max}$", ylabel="Rate, L/min", yscale="log")
    finish_both(space, time, "time")
    save(figure, "verify-bingham")


def herschel_bulkley() -> None:
    figure, (fronts, rates, space, time) = four_panels()
    case = "herschel-bulkley"
    history = Solved(case).history
    reach, times, rate = curve(slot_law.Grout(0.1, 3, 0.7), HOLE, 5 - HOLE)
    radii = history["radius"][:]
    marks = spaced(radii)[1:]
    compare(fronts, (times, HOLE + reach), (history["time"][:][marks], radii[marks]))
    fronts.set(xlabel="Time, s", ylabel="Front radius, m")
    compare(rates, (HOLE + reach, 6e4 * rate), (radii[marks], 6e4 * history["rate"][:][marks]))
    rates.set(xlabel="Front radius, m", ylabel="Rate, L/min")
    converge(space, time, case, "time", slot_law.herschel_bulkley()[0])
    finish_both(space, time, "time")
    save(figure, "verify-herschel-bulkley")


for draw in set_rate, set_pressure, age_clock, bingham, herschel_bulkley:
    draw()
