"""The figures of verification/stages.md."""

import numpy as np
from drawing import ORANGE, PURPLE, save
from refinement import Solved, compare, converge, finish_both, four_panels, spaced

import stage_quadrature  # importing refinement puts the reference programs on the path


def three_joints() -> None:
    figure, (fronts, pump, space, time) = four_panels()
    case, longer = "three-joints", "stop.time=1800 s"
    times = np.union1d(np.geomspace(0.1, 1800, 40), np.arange(120, 720, 20))
    exact, file = stage_quadrature.three_joints(times), Solved(case, longer).file
    t = file["history/time"][:]
    marks = np.union1d(spaced(t), spaced(t[t < 400], 6))
    for joint, label in enumerate(("300 µm", "150 µm", "80 µm")):
        compare(fronts, (times, [one["radii"][joint] for one in exact]),
                (t[spaced(t)], file["joints/history/radius"][:][spaced(t), joint]), label)
    fronts.set(xlabel="Time, s", ylabel="Front radius, m")
    pump.set_prop_cycle(color=["black"])
    compare(pump, (times, [one["pressure"] / 1e6 for one in exact]),
            (t[marks], file["history/pressure"][:][marks] / 1e6))
    pump.set(xlabel="Time, s", ylabel="Pressure in the hole, MPa")
    for axes in space, time:
        axes.set_prop_cycle(color=[ORANGE, PURPLE])
    converge(space, time, case, "radius", exact[times.searchsorted(120)]["radii"][0],
             label="At 120 s")
    converge(space, time, case, "radius", exact[-1]["radii"][0], longer, label="At 1800 s")
    finish_both(space, time, "radius")
    save(figure, "verify-three-joints")


def mixes() -> None:
    figure, (takes, rates, space, time) = four_panels()
    case = "two-mixes"
    volumes = np.array([0.2, 6, 16, 30, 31, 34, 40, 49, 60]) / 1e3
    for label, change in ("One mix", np.inf), ("Two mixes", 0.03):
        overrides = ["grout.mixes=null"] if change == np.inf else []
        history = Solved(case, *overrides).history
        times = [stage_quadrature.mixes_time(volume, change) for volume in volumes]
        volume = history["volume"][:]
        marks = spaced(volume, 20)[1:]
        compare(takes, (times, 1e3 * volumes), (history["time"][:][marks], 1e3 * volume[marks]),
                label)
        dense = np.union1d(np.linspace(0.002, 0.06, 60), 0.03 + np.geomspace(1e-6, 2e-3, 20))
        compare(rates, (1e3 * dense, [6e4 * stage_quadrature.mixes_rate(front, change) for front
                                      in stage_quadrature.radius_holding(dense, 250e-6)]),
                (1e3 * volume[marks], 6e4 * history["rate"][:][marks]))
        converge(space, time, case, "time", times[-1], *overrides)
    takes.set(xlabel="Time, s", ylabel="Take, L")
    rates.set(xlabel="Take, L", ylabel="Rate, L/min")
    finish_both(space, time, "time")
    save(figure, "verify-mixes")


def displaced_water() -> None:
    figure, (fronts, profile, space, time) = four_panels()
    case, radii = "displaced-water", np.linspace(0.03, 3, 60)
    for label, water in ("With water", 1.3e-3), ("Without", 0):
        overrides = [] if water else ["ground=null"]
        file = Solved(case, *overrides).file
        times = [stage_quadrature.displacement_time(r, water) for r in radii]
        computed = file["history/radius"][:]
        marks = spaced(computed)
        compare(fronts, (times, radii), (file["history/time"][:][marks], computed[marks]), label)
        r = np.geomspace(0.028, 3, 100)
        ahead = 5e-3 * np.log(3 / r) + water * np.log(100 / 3)
        compare(profile, (r, ahead / ahead[0]),
                (file["profiles/radius"][-1], file["profiles/pressure"][-1] / 1e6))
        converge(space, time, case, "time", times[-1], *overrides)
    fronts.set(xlabel="Time, s", ylabel="Front radius, m")
    profile.set(xlabel="Radius, m", ylabel="Final pressure, MPa")
    finish_both(space, time, "time", (None, 3))
    save(figure, "verify-displaced-water")


for draw in three_joints, mixes, displaced_water:
    draw()
