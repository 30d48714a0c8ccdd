"""The figures of docs/verification/jacking.md."""

import numpy as np
from drawing import BLUE, COLOURS, RED, panels, save
from refinement import CELLS, POINTS, Solved, errors, finish, refine, slope

import jacked_joint  # importing refinement puts the reference programs on the path


def at_rest() -> None:
    figure, (aperture, pressure) = panels()
    convergence, columns = panels()
    cells = (8, 11, 16, 23, 32, 45, 64)
    for colour, gigapascals in zip(COLOURS, (1e6, 60, 40)):
        name = "stiff" if gigapascals == 1e6 else f"{gigapascals} GPa"
        modulus = f"fracture.youngs_modulus={gigapascals} GPa"
        exact = jacked_joint.solve(gigapascals * 1e9)
        runs = refine("jacking-rest", modulus, cells=cells, tolerance=1e-4)
        profile = runs[-1].profile
        for axes, line, field, unit in ((aperture, exact.apertures, "aperture", 1e-3),
                                        (pressure, exact.pressures, "pressure", 1e6)):
            axes.plot(exact.radii, line / unit, color=colour, label=name)
            axes.plot(profile["radius"][::2], profile[field][::2] / unit, color=colour, **POINTS)
        columns[0].plot(cells, errors(runs, "jacked_radius", exact.jacked_radius), "o-", label=name)
        if gigapascals != 1e6:
            columns[1].plot(cells, errors(runs, "volume", exact.volume), "o-", color=colour,
                            label=name)
    aperture.set(xlabel="Radius (m)", ylabel="Aperture (mm)", ylim=(0, None))
    aperture.legend()
    pressure.axhline(1.5, color="grey", linestyle=":")
    pressure.text(30, 1.53, "normal stress", color="grey", ha="right")
    pressure.set(xlabel="Radius (m)", ylabel="Pressure (MPa)")
    save(figure, "verify-jacking-rest")
    for axes, title in zip(columns, ("Jacked radius", "Take")):
        slope(axes, cells, 0.5, 2)
        finish(axes, title=title)
    save(convergence, "verify-jacking-rest-convergence")


def runaway() -> None:
    figure, (states, growth) = panels()
    radii = np.geomspace(1, 1000, 19)
    for colour, gigapascals in zip(COLOURS[1:], (60, 40, 20)):
        pressures = [jacked_joint.state(gigapascals * 1e9, a).pressure / 1e6 for a in radii]
        states.semilogx(radii, pressures, color=colour, label=f"{gigapascals} GPa")
    soft = "jacking-rest", "fracture.youngs_modulus=20 GPa"
    for megapascals in 1.7, 1.8, 1.9:
        one = Solved(*soft, f"injection.pressure={megapascals} MPa", "numerics.cells=64")
        states.plot(one.summary["jacked_radius"], megapascals, color=COLOURS[3], **POINTS)
    states.axhline(2, color="grey", linestyle=":")
    states.set(xlabel="Jacked radius (m)", ylabel="Pressure in the hole (MPa)",
               title="States of rest")
    states.legend()

    growth.loglog(one.history["time"], one.history["radius"], color="black", label="1.9 MPa")
    cells = (16, 32)
    for count, style, one in zip(cells, (":", "-"),
                                 refine(*soft, cells=cells, tolerance=1e-4)):
        growth.loglog(one.history["time"], one.history["radius"], style, color=COLOURS[3],
                      label=f"2 MPa, {count} cells")
    growth.set(xlabel="Time (s)", ylabel="Radius of the grout (m)", title="Runs at 20 GPa",
               xlim=(1, 1e8), ylim=(0.3, None))
    growth.legend(loc="upper left", fontsize=9)
    save(figure, "verify-jacking-runaway")


def closed_joint() -> None:
    figure, axes = panels(1, height=2.8)
    case = "jacking-rest", "injection.pressure=1.4 MPa", "stop.time=1 h", "numerics.cells=32"
    rigid = Solved(*case, "fracture={model: rigid, aperture: 0.1 mm}").history
    elastic = Solved(*case).history
    axes.plot(rigid["time"] / 60, rigid["radius"], label="rigid walls")
    axes.plot(elastic["time"] / 60, elastic["radius"], color=BLUE, label="elastic walls", **POINTS)
    axes.set(xlabel="Time (min)", ylabel="Radius (m)")
    axes.legend()
    save(figure, "verify-jacking-closed")


def sneddon() -> None:
    """A crack with no viscosity has a uniform pressure, and so shows the elastic operator alone."""
    def scaled_opening(one: Solved) -> np.ndarray:
        centre = 8 * (one.summary["pressure"] - 1e6) * one.summary["radius"] * (1 - 0.25**2) / (
            np.pi * 20e9)
        return one.profile["aperture"][1:-1] / centre

    def error(one: Solved) -> float:
        beyond = np.cumsum(one.profile["area"][:0:-1])[::-1] / (np.pi * one.summary["radius"]**2)
        means = 2 / 3 * np.diff(beyond**1.5) / np.diff(beyond)
        return np.abs(scaled_opening(one) - means).max()

    figure, (shape, convergence) = panels()
    runs = refine("crack-viscous", "fracture.toughness=1.5 MPa m^0.5", "grout.viscosity=1e-9 Pa s")
    angle = np.linspace(0, np.pi / 2, 100)
    shape.plot(np.sin(angle), np.cos(angle), label="Sneddon")
    one = runs[CELLS.index(32)]
    shape.plot(one.profile["radius"][1:-1] / one.summary["radius"], scaled_opening(one),
               color=BLUE, label="groutflow, 32 cells", **POINTS)
    shape.set(xlabel="$r/a$", ylabel="Opening over the exact $w(0)$", title="Opening")
    shape.legend()
    convergence.plot(CELLS, [error(one) for one in runs], "o-", label="worst cell")
    slope(convergence, CELLS, 2e-3, 2)
    finish(convergence, ylabel="Error over $w(0)$", title="Convergence")
    save(figure, "verify-jacking-sneddon")


def cycle() -> None:
    figure, (radii, convergence) = panels()
    history = Solved("jacking-cycle").history
    radii.plot(history["time"] / 60, history["radius"], label="grout front")
    radii.plot(history["time"] / 60, history["jacked_radius"], color=RED, label="jacked radius")
    radii.axvspan(2, 32, color="grey", alpha=0.1, linewidth=0, label="pump stopped")
    radii.set(xlabel="Time (min)", ylabel="Radius (m)", title="The cycle")
    radii.legend(loc="center", fontsize=9)
    *runs, finest = refine("jacking-cycle", cells=(*CELLS, 128), tolerance=1e-4)
    for field, name in ("radius", "grout front"), ("jacked_radius", "jacked radius"):
        convergence.plot(CELLS, errors(runs, field, finest.summary[field]), "o-", label=name)
    slope(convergence, CELLS, 5e-2, 2)
    finish(convergence, ylabel="Relative difference from 128 cells", title="At the end")
    save(figure, "verify-jacking-cycle")


if __name__ == "__main__":
    at_rest()
    runaway()
    closed_joint()
    sneddon()
    cycle()
