"""The figures of docs/verification/leak-off.md."""

import numpy as np
from drawing import BLUE, RED, panels, save
from refinement import CELLS, POINTS, Solved, errors, finish, refine, slope
from scipy.special import erfcx

import leaking_crack  # importing refinement puts the reference programs on the path

WATER_WEIGHT = 1000 * 9.81
CEMENT = "grout.filtration={{water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: {} m/s}}"
# Madyarova's times, radii and stored shares.
MADYAROVA = np.array([[725.383, 84765.4, 9.17576e6], [85.6466, 558.138, 2351.25],
                      [0.880517, 0.513443, 0.119908]])


def beta(water_cement_ratio: float, cake_porosity: float) -> float:
    porosity = 3.15 * water_cement_ratio / (1 + 3.15 * water_cement_ratio)
    return (porosity - cake_porosity) / (1 - porosity)


def stored_share(one: Solved) -> np.ndarray:
    return 1 - one.history["leaked_volume"] / one.history["volume"]


def rigid_joint() -> None:
    rate, aperture, leak_off = 10e-3 / 60, 0.5e-3, 2e-5

    def area(radius: np.ndarray) -> np.ndarray:
        return np.pi * (radius**2 - 0.028**2)

    time = np.linspace(0, 600, 200)
    x = 2 * leak_off * np.sqrt(np.pi * time) / aperture
    exact = rate * aperture * (erfcx(x) + 2 * x / np.sqrt(np.pi) - 1) / (4 * np.pi * leak_off**2)
    figure, (growth, convergence) = panels()
    history = Solved("leak-off-rigid").history
    growth.plot(time, exact, label="Carter")
    growth.plot(history["time"], area(history["radius"]), color=BLUE, label="groutflow", **POINTS)
    growth.plot(time, rate * time / aperture, ":", color="grey", label="no leak-off")
    growth.set(xlabel="Time (s)", ylabel="Grouted area (m²)", ylim=(0, 60), title="Growth")
    growth.legend()
    for tolerance, name in (1e-4, "$10^{-4}$"), (1e-6, "$10^{-6}$"):
        radii = np.array([one.summary["radius"]
                          for one in refine("leak-off-rigid", tolerance=tolerance)])
        convergence.plot(CELLS, np.abs(area(radii) / exact[-1] - 1), "o-",
                         label=f"step tolerance {name}")
    slope(convergence, CELLS, 8e-4, 2)
    finish(convergence, title="Area at 600 s", legend="lower left")
    save(figure, "verify-leak-off-rigid")


def tough_crack() -> None:
    figure, (growth, share, convergence) = panels(3)
    one = Solved("leak-off-crack")
    time = one.history["time"]
    radii, shares = leaking_crack.solve(time)
    growth.loglog(time, radii, label="reference")
    growth.loglog(time[::3], one.history["radius"][::3], color=BLUE, label="groutflow", **POINTS)
    growth.set(xlabel="Time (s)", ylabel="Radius (m)")
    growth.legend(fontsize=9)
    share.semilogx(time, shares)
    share.semilogx(time[::3], stored_share(one)[::3], color=BLUE, **POINTS)
    share.set(xlabel="Time (s)", ylabel="Stored share", ylim=(0, 1))
    convergence.plot(CELLS, errors(refine("leak-off-crack"), "radius", radii[-1]), "o-",
                     label="radius at 6000 s")
    slope(convergence, CELLS, 2e-4, 2)
    finish(convergence, ylim=(1e-7, None), legend="lower left")
    save(figure, "verify-leak-off-tough-crack")


def viscous_crack() -> None:
    figure, (growth, share, convergence) = panels(3)
    one = Solved("leak-off-viscous-crack")
    times, radii, shares = MADYAROVA
    growth.loglog(one.history["time"], one.history["radius"], label="groutflow")
    growth.loglog(times, radii, "s", color=RED, label="Madyarova")
    growth.set(xlabel="Time (s)", ylabel="Radius (m)")
    growth.legend(fontsize=9)
    share.semilogx(one.history["time"], stored_share(one))
    share.semilogx(times, shares, "s", color=RED)
    share.set(xlabel="Time (s)", ylabel="Stored share", ylim=(0, 1))
    *runs, finest = refine("leak-off-viscous-crack", cells=(*CELLS, 128), tolerance=1e-4)
    for reference, colour, name in ((shares[-1], RED, "from the table"),
                                    (finest.summary["stored_share"], BLUE, "from 128 cells")):
        convergence.plot(CELLS, errors(runs, "stored_share", reference), "o-", color=colour,
                         label=name)
    slope(convergence, CELLS, 6e-3, 2)
    finish(convergence, ylabel="Difference in the last stored share",
           legend="lower left", ylim=(1e-5, None))
    save(figure, "verify-leak-off-viscous-crack")


def thin_cake() -> None:
    leak_off = np.sqrt(2e-15 * beta(20, 0.1) * 10e6 / (2 * WATER_WEIGHT))
    carter = "grout.filtration=null", f"fracture.leak_off={leak_off} m/s^0.5"
    figure, (losses, convergence) = panels()
    line, points = Solved("filtration", *carter).history, Solved("filtration").history
    losses.plot(line["time"], 1e3 * line["leaked_volume"], label="Carter's law")
    losses.plot(points["time"], 1e3 * points["leaked_volume"], color=BLUE, label="filtration",
                **POINTS)
    losses.plot(line["time"], 1e3 * line["volume"], ":", color="grey", label="take")
    losses.set(xlabel="Time (s)", ylabel="Volume (L)", title="Loss to the walls")
    losses.legend()
    pairs = list(zip(refine("filtration"), refine("filtration", *carter)))
    for field, name in ("radius", "radius"), ("leaked_volume", "loss"):
        convergence.plot(CELLS, [abs(one.summary[field] / other.summary[field] - 1)
                                 for one, other in pairs], "o-", label=name)
    finish(convergence, ylabel="Relative difference", title="At 600 s", ylim=(1e-4, 3e-2))
    save(figure, "verify-filtration-thin-cake")


def draining() -> None:
    case = ("filtration", CEMENT.format(1e-16), "grout.viscosity=1e-6 Pa s",
            "grout.yield_stress=100 Pa", "stop=null",
            "injection={stages: [{duration: 1 s, rate: 10 L/s}, {duration: 1e11 s, rate: 0}]}")
    exact = 1 / (1 + beta(1, 0.5))
    figure, (shares, convergence) = panels()
    one = Solved(*case)
    paused = one.history["time"] >= 1
    time = one.history["time"][paused]
    shares.semilogx(time, one.history["aperture"][paused] / one.at("aperture", 1),
                    label="aperture at the hole")
    shares.semilogx(time, stored_share(one)[paused], label="volume")
    shares.axhline(exact, color="grey", linestyle=":", label=r"$1/(1+\beta)$")
    shares.set(xlabel="Time (s)", ylabel="Share that is left", ylim=(0, 1.05), title="Draining")
    shares.legend(loc="lower left", fontsize=9)
    runs = refine(*case, tolerance=1e-4)
    convergence.plot(CELLS, [abs(one.summary["aperture"] / one.at("aperture", 1) / exact - 1)
                             for one in runs], "o-", label="aperture at the hole")
    convergence.plot(CELLS, errors(runs, "stored_share", exact), "o-", label="volume")
    slope(convergence, CELLS, 5e-2, 2)
    finish(convergence, title="At the end", ylim=(1e-5, 1e-1))
    save(figure, "verify-filtration-draining")


def clogging() -> None:
    case = ("filtration", CEMENT.format(1e-11), "fracture={model: rigid, aperture: 0.5 mm}",
            "injection={pressure: 1 MPa}", "stop=null")
    growth = 2 * 1e-11 * 1e6 / (WATER_WEIGHT * beta(1, 0.5))  # of the cake's squared thickness
    end = 0.25e-3**2 / growth
    figure, (cake, convergence) = panels()
    history = Solved(*case).history
    time = np.linspace(0, end, 300)
    cake.plot(time, 1e3 * np.sqrt(growth * time), label="exact")
    cake.plot(history["time"], 1e3 * history["cake"], color=BLUE, label="groutflow", **POINTS)
    cake.axhline(0.25, color="grey", linestyle=":", label="half the aperture")
    cake.set(xlabel="Time (s)", ylabel="Cake on one wall (mm)", title="Cake at the hole")
    cake.legend(loc="lower right")
    runs = [refine(*case, cells=[16], tolerance=tolerance)[0]
            for tolerance in (1e-2, 1e-3, 1e-4, 1e-5)]
    convergence.plot([one.summary["steps"] for one in runs], errors(runs, "time", end), "o-",
                     label="time of clogging")
    convergence.axhline(6e-4, color="grey", linestyle=":", label="set by the stop criterion")
    finish(convergence, (10, 20, 50, 100, 200), "Time steps", title="Shorter steps",
           ylim=(1e-4, 1e-2))
    save(figure, "verify-filtration-clogging")


if __name__ == "__main__":
    rigid_joint()
    tough_crack()
    viscous_crack()
    thin_cake()
    draining()
    clogging()
