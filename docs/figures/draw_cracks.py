"""The figures of docs/verification/cracks.md."""

import numpy as np
from drawing import BLUE, COLOURS, RED, panels, save
from refinement import CELLS, POINTS, Solved, errors, finish, refine, slope

import crack_similarity  # importing refinement puts the reference programs on the path

MODULUS, RATE, END = 20e9 / (1 - 0.25**2), 20e-3 / 60, 600.0
# The overrides, the viscosity at 1 s, its power of time, and its clock.
GROUTS = {"constant viscosity": ((), 0.05, 0.0, "elapsed"),
          "elapsed clock": (("grout={preset: cs-1:1}",), 0.003182, 2.23, "elapsed"),
          "age clock": (("grout={preset: cs-1:1, clock: age}",), 0.003182, 2.23, "age")}


def length(time: np.ndarray, viscosity: float, power: float = 0) -> np.ndarray:
    return (MODULUS * RATE**3 * time**(4 - power) / (12 * viscosity))**(1 / 9)


def tough_radius(time: np.ndarray, toughness: float) -> np.ndarray:
    return (9 * (MODULUS * RATE * time / toughness)**2 / (64 * np.pi))**0.2


def squared_aperture_errors(runs: list[Solved], reference: float) -> list[float]:
    return [abs(one.profile["area"] @ one.profile["aperture"]**2 / reference - 1) for one in runs]


def viscous() -> None:
    figure, (shape, growth) = panels()
    convergence, (squares, apertures, radii) = panels(3)
    for colour, (name, (overrides, viscosity, power, clock)) in zip(COLOURS, GROUTS.items()):
        exact = crack_similarity.solve(power, clock)
        scale = float(length(np.array(END), viscosity, power))
        width = RATE * END / scale**2
        one = Solved("crack-viscous", *overrides)
        shape.plot(exact.radius * crack_similarity.RHO, exact.aperture * exact.shape, color=colour)
        shape.plot(one.profile["radius"] / scale, one.profile["aperture"] / width, color=colour,
                   **POINTS)
        time = one.history["time"]
        growth.loglog(time, exact.radius * length(time, viscosity, power), color=colour, label=name)
        growth.loglog(time[::3], one.history["radius"][::3], color=colour, **POINTS)

        runs = refine("crack-viscous", *overrides)
        squared = (exact.aperture * width * exact.radius * scale)**2 * (
            crack_similarity.volume_beyond(exact.shape**2)[0])
        squares.plot(CELLS, squared_aperture_errors(runs, squared), "o-", label=name)
        apertures.plot(CELLS, errors(runs, "aperture", exact.aperture * width), "o-")
        radii.plot(CELLS, errors(runs, "radius", exact.radius * scale), "o-")
    shape.set(xlabel="$r/L$", ylabel="Scaled aperture $b L^2/(Q t)$", title="Shape at 600 s")
    growth.set(xlabel="Time (s)", ylabel="Radius (m)", title="Growth")
    growth.legend()
    save(figure, "verify-crack-viscous")
    for axes, title in ((squares, r"$\int b^2\,dA$"), (apertures, "Aperture at the hole"),
                        (radii, "Radius")):
        slope(axes, CELLS, 2e-2, 2)
        finish(axes, title=title, ylim=(5e-7, 4e-2),
               legend="lower left" if axes is squares else "upper right")
    save(convergence, "verify-crack-viscous-convergence")


def tough() -> None:
    case = "crack-viscous", "fracture.toughness=1.5 MPa m^0.5", "grout.viscosity=1e-9 Pa s"
    figure, (growth, convergence) = panels()
    history = Solved(*case).history
    time = np.linspace(0, END, 400)
    growth.plot(time, tough_radius(time, 1.5e6), label="exact")
    growth.plot(history["time"], history["radius"], color=BLUE, label="groutflow", **POINTS)
    growth.set(xlabel="Time (s)", ylabel="Radius (m)", title="Growth")
    growth.legend()

    area = np.pi * float(tough_radius(np.array(END), 1.5e6))**2
    centre = 1.5 * RATE * END / area
    runs = refine(*case)
    convergence.plot(CELLS, squared_aperture_errors(runs, centre**2 * area / 2), "o-",
                     label=r"$\int b^2\,dA$")
    convergence.plot(CELLS, errors(runs, "aperture", centre), "s-", label="aperture at the hole")
    slope(convergence, CELLS, 3e-2, 2)
    finish(convergence, title="Convergence", ylim=(None, 0.5))
    save(figure, "verify-crack-tough")


def transition() -> None:
    figure, (axes, convergence) = panels()
    history = Solved("crack-transition").history
    time, radius = history["time"], history["radius"]
    axes.semilogx(time, radius / (crack_similarity.solve().radius * length(time, 0.05)), "o-",
                  markersize=3, label="no toughness")
    axes.semilogx(time, radius / tough_radius(time, 0.75e6), "s-", markersize=3, color=RED,
                  label="no viscosity")
    axes.set(xlabel="Time (s)", ylabel="Radius over that of the limit", title="The two limits")
    axes.legend(loc="lower center")

    *runs, finest = refine("crack-transition", "stop.time=1e6 s", cells=(*CELLS, 128),
                           tolerance=1e-4)
    convergence.plot(CELLS, errors(runs, "radius", finest.summary["radius"]), "o-", label="radius")
    slope(convergence, CELLS, 2e-2, 2)
    finish(convergence, ylabel="Relative difference from 128 cells", title="At $10^6$ s")
    save(figure, "verify-crack-transition")


if __name__ == "__main__":
    viscous()
    tough()
    transition()
