"""A Bingham grout at rest in a dry joint that it has jacked open, in an elastic full space.

At rest, dp/dr = -2 tau0/b. For a given open radius a, that gradient and Sneddon's opening are
iterated until they agree, and K_I = 0 then gives the hole's pressure. A root search finds the
radius a at which this is the pump's pressure. The integrals use the trapezoidal rule on nodes that
crowd at the hole and at the edge (Nystrom's method). Units are SI.
"""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq
from scipy.special import expit
from sneddon_kernel import kernel

# The values of cases/verification/jacking-rest.yaml.
PRESSURE, NORMAL_STRESS, YIELD_STRESS = 2e6, 1.5e6, 5.0
INITIAL_APERTURE, HOLE_RADIUS, POISSONS_RATIO = 1e-4, 0.028, 0.25

STEP = 0.15
Z = np.arange(-18, 18, STEP)


class Rest(NamedTuple):
    pressure: float  # in the hole
    radius: float  # of the grout
    jacked_radius: float
    volume: float
    radii: np.ndarray  # from the hole's wall to the front
    apertures: np.ndarray
    pressures: np.ndarray


def state(youngs_modulus: float, a: float) -> Rest:
    """The state of rest whose open radius is a. The grout's front must lie beyond a."""
    modulus = youngs_modulus / (1 - POISSONS_RATIO**2)
    to_edge = (a - HOLE_RADIUS) * expit(-Z)
    r = a - to_edge
    dr = to_edge * expit(Z) * STEP
    rest = to_edge * (a + r) / a**2  # 1 - (r/a)^2
    elasticity = 8 * a / (np.pi * modulus) * kernel(r / a, rest) * dr

    b = np.full_like(r, INITIAL_APERTURE)
    for _ in range(1000):
        gradient = 2 * YIELD_STRESS / b
        ratio = (INITIAL_APERTURE + elasticity @ gradient) / b
        if np.abs(ratio - 1).max() < 1e-10:
            break
        b = b * np.sqrt(ratio)  # under-relaxation
    else:
        raise RuntimeError("the iteration did not converge")

    pressure = NORMAL_STRESS + (gradient * np.sqrt(rest)) @ dr  # from K_I = 0
    p = pressure - cumulative_trapezoid(gradient * dr, initial=0)
    if p[-1] < 0:
        raise ValueError("the open disc has passed the grout's front")
    front = a + p[-1] * INITIAL_APERTURE / (2 * YIELD_STRESS)
    volume = 2 * np.pi * (r * b) @ dr + np.pi * (front**2 - a**2) * INITIAL_APERTURE
    return Rest(pressure, front, a, volume,
                np.append(r, front), np.append(b, INITIAL_APERTURE), np.append(p, 0))


def solve(youngs_modulus: float) -> Rest:
    """The state of rest at the pump's pressure."""
    def excess(a: float) -> float:
        return state(youngs_modulus, a).pressure - PRESSURE

    a = 1.0
    while excess(2 * a) < 0:
        a *= 2
    return state(youngs_modulus, brentq(excess, a, 2 * a, rtol=1e-8))


if __name__ == "__main__":
    for gigapascals in 1e6, 60, 40:
        one = solve(gigapascals * 1e9)
        print(f"{gigapascals:g} GPa: R = {one.radius:.4f} m, a = {one.jacked_radius:.4f} m, "
              f"b = {1e3 * one.apertures[0]:.5f} mm, V = {1e3 * one.volume:.2f} L")
    for a in 10, 100, 1000, 10000:
        print(f"20 GPa: at rest with a = {a} m under {state(20e9, a).pressure / 1e6:.4f} MPa")
