"""The figures of verification/beds.md."""

import numpy as np
from drawing import COLOURS, panels, save
from refinement import (CELLS_FROM_FOUR, Solved, at_rest, compare, converge, finish_both,
                        finish_fitted, four_panels)

import bed_collocation  # importing refinement puts the reference programs on the path
import bed_similarity
import stiff_joint_rest

TOWARDS_TIP = np.sin(np.linspace(0, np.pi / 2, 200, endpoint=False))**2


def splits(image: str, cases: list[tuple[str, str, str, list[str]]]) -> None:
    """Each case has a label, its benchmark's name, its file and its overrides."""
    figure, (profile, fronts, space, time) = four_panels()
    for label, name, case, overrides in cases:
        split = bed_collocation.SPLITS[name]
        exact, file = bed_collocation.solve(split), Solved(case, *overrides).file
        r = split.hole + (exact["radius"] - split.hole) * TOWARDS_TIP
        compare(profile, (r, 1e3 * exact["aperture"](r)),
                (file["profiles/radius"][-1], 1e3 * file["profiles/aperture"][-1]), label)
        times, radii = exact["history"]
        compare(fronts, (times, radii), (file["profiles/time"][:], file["profiles/radius"][:, -1]))
        converge(space, time, case, "radius", exact["radius"], *overrides)
    profile.set(xlabel="Radius, m", ylabel="Final aperture, mm")
    fronts.set(xlabel="Time, s", ylabel="Front radius, m")
    finish_both(space, time, "radius", (2, 3))
    save(figure, image)


def similarity() -> None:
    figure, (elapsed, age, space, time) = four_panels()
    case = "clay-similarity"
    for exponent, clock, axes, colour in ((0, "elapsed", elapsed, 0), (2.23, "elapsed", elapsed, 1),
                                          (2.23, "age", age, 2)):
        overrides = f"grout.viscosity.exponent={exponent}", f"grout.clock={clock}"
        factor = bed_similarity.shape_factor(exponent, clock)
        radius, amplitude = bed_similarity.radius_and_amplitude(exponent, factor)
        xi = TOWARDS_TIP[2:]
        shape = np.cbrt(bed_similarity.profile(exponent, clock, factor)(-np.log(xi))[0])
        profiles = Solved(case, *overrides).file["profiles"]
        axes.set_prop_cycle(color=[COLOURS[colour]])
        compare(axes, (xi, shape), (profiles["radius"][-1, 1:] / radius,
                                    profiles["aperture"][-1, 1:] / amplitude),
                rf"$\lambda$ = {exponent}, {clock} clock")
        axes.set(xlabel="$r/R$", ylabel="$b/A$")
        converge(space, time, case, "radius", radius, *overrides)
    finish_both(space, time, "radius")
    save(figure, "verify-bed-similarity")


def bed_at_rest() -> None:
    figure, (profile, space) = panels()
    profiles = Solved("bed-rest").file["profiles"]
    r = 0.05 + 5 * TOWARDS_TIP
    compare(profile, (r, 1e3 * np.sqrt(4 * 20 * 4e-8 * (5.05 - r))),
            (profiles["radius"][-1], 1e3 * profiles["aperture"][-1]))
    profile.set(xlabel="Radius, m", ylabel="Aperture at rest, mm")
    at_rest(space, "bed-rest", 5.05)
    finish_fitted(space, "Cells", "Relative error in radius", None, CELLS_FROM_FOUR)
    save(figure, "verify-bed-rest")


def stiff_joint() -> None:
    figure, (profile, space) = panels()
    case, pressures = "stiff-joint", np.linspace(1.5e6, 0, 60)
    for label, closure in ("Hyperbolic", 0.3e-3), ("Linear", np.inf):
        overrides = ["fracture.maximum_closure=null"] if closure == np.inf else []
        profiles = Solved(case, *overrides).file["profiles"]
        ahead = np.array([stiff_joint_rest.distance_to_front(p, closure) for p in pressures])
        compare(profile, (0.028 + ahead[0] - ahead,
                          [1e3 * stiff_joint_rest.aperture(p, closure) for p in pressures]),
                (profiles["radius"][-1], 1e3 * profiles["aperture"][-1]), label)
        colour = profile.lines[-1].get_color()
        at_rest(space, case, 0.028 + ahead[0], *overrides, color=colour,
                label=f"{label}, at refusal")
        at_rest(space, case, 0.028 + ahead[0], *overrides, "stop.time=1e12 s", color=colour,
                linestyle=":", fillstyle="none", label=f"{label}, after $10^{{12}}$ s")
    profile.set(xlabel="Radius, m", ylabel="Aperture at rest, mm")
    finish_fitted(space, "Cells", "Relative error in radius", None, CELLS_FROM_FOUR)
    save(figure, "verify-stiff-joint")


splits("verify-bed-rate", [("Clay", "clay bed", "bed-clay", []),
                           ("Sand", "sand bed", "bed-clay", ["fracture.soil=sand"])])
splits("verify-bed-constant", [("", "constant bed, set pressure", "bed-constant", [])])
splits("verify-bed-nanjing", [(rate, f"Nanjing, {rate}", "../field/nanjing-t2",
                               [f"injection.rate={rate}"]) for rate in ("40 L/min", "70 L/min")])
similarity()
bed_at_rest()
stiff_joint()
