"""The figures of docs/verification/free-surface.md."""

import numpy as np
from drawing import BLUE, COLOURS, panels, save
from refinement import CELLS, POINTS, Solved, errors, finish, refine, slope

import half_space  # importing refinement puts the reference programs on the path

NORMAL_STRESS = 100e3
NAMES = "volume", r"$\sqrt{K_I^2 + K_{II}^2}$", "heave"


def computed_factors(one: Solved) -> np.ndarray:
    """At each step. With no viscosity, a growing crack passes through every H/a in turn."""
    a, net = one.history["radius"], one.history["pressure"] - NORMAL_STRESS
    return np.array([one.history["volume"] * 3 * half_space.MODULUS / (16 * net * a**3),
                     one.history["stress_intensity"] / (2 * net * np.sqrt(a / np.pi)),
                     one.history["heave"] * np.pi * half_space.MODULUS / (8 * net * a)])


def exact_factors(depth: float) -> np.ndarray:
    exact = half_space.factors(depth)
    return np.array([exact.volume, np.hypot(exact.k_one, exact.k_two), exact.heave[0]])


def uniform_pressure() -> None:
    figure, (factors, convergence) = panels()
    runs = refine("shallow-crack", "stop={radius: 50 m}", tolerance=1e-4)
    depths = np.geomspace(0.1, 2.5, 25)
    lines = np.transpose([exact_factors(depth) for depth in depths])
    one = runs[CELLS.index(32)]
    reached = half_space.DEPTH / one.history["radius"]
    shown = np.unique([np.abs(reached - depth).argmin() for depth in depths[::2]])
    misfits = np.abs([computed_factors(each)[:, -1] / exact_factors(0.1) - 1 for each in runs]).T
    for colour, name, line, points, misfit in zip(COLOURS, NAMES, lines, computed_factors(one),
                                                  misfits):
        factors.plot(depths, line, color=colour, label=name)
        factors.plot(reached[shown], points[shown], color=colour, **POINTS)
        convergence.plot(CELLS, misfit, "o-", color=colour)
    finish(factors, (0.1, 0.25, 0.5, 1, 2), "Depth over radius, $H/a$", "Ratio to the full space",
           title="Effect of the surface")
    slope(convergence, CELLS, 6e-2, 2)
    finish(convergence, title="At $H/a$ = 0.1")
    save(figure, "verify-half-space")


def shallow_crack() -> None:
    figure, (surface, convergence) = panels()
    distances = np.linspace(0, 20, 100)
    radius, net_pressure, heave = half_space.shallow_crack(distances)
    computed = Solved("shallow-crack").surface
    surface.plot(distances, 1e3 * heave, label="reference")
    surface.plot(computed["distance"][::2], 1e3 * computed["height"][::2], color=BLUE,
                 label="groutflow", **POINTS)
    surface.set(xlabel="Distance from the hole (m)", ylabel="Heave (mm)", xlim=(0, 20),
                xticks=range(0, 21, 5), title="The surface at 1 m³")
    surface.legend()
    runs = refine("shallow-crack")
    convergence.plot(CELLS, errors(runs, "heave", heave[0]), "o-", label="heave")
    convergence.plot(CELLS, errors(runs, "radius", radius), "o-", label="radius")
    slope(convergence, CELLS, 6e-2, 2)
    finish(convergence, title="Convergence")
    save(figure, "verify-shallow-crack")


def great_depth() -> None:
    figure, axes = panels(1, height=2.8)
    depths = (20, 50, 200, 2000)
    case = "shallow-crack", "grout.viscosity=1 Pa s", "numerics.cells=32"
    full = Solved(*case, "ground.free_surface=false").summary
    runs = [Solved(*case, f"ground.depth={depth} m") for depth in depths]
    net = np.array([one.summary["pressure"] for one in runs]) - NORMAL_STRESS
    axes.plot(depths, np.abs(net / (full["pressure"] - NORMAL_STRESS) - 1), "o-",
              label="net pressure")
    for field in "radius", "aperture":
        axes.plot(depths, errors(runs, field, full[field]), "o-", label=field)
    slope(axes, depths, 0.5, 3)
    finish(axes, depths, "Depth (m)", "Relative difference\nfrom the full space")
    save(figure, "verify-half-space-depth")


if __name__ == "__main__":
    uniform_pressure()
    shallow_crack()
    great_depth()
