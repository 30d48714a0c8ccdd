"""A level penny crack under a uniform pressure, at a depth H below a free surface.

The Hankel transforms of the opening and of the slip are expanded in j_n(k)/k, where j_n is a
spherical Bessel function: odd n for the opening, and even n for the slip. Each such term vanishes
outside the crack and has a square-root edge. Galerkin's method gives the coefficients. In a full
space its matrix is diagonal, and what the surface adds decays as exp(-2 k H).
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, roots_legendre, spherical_jn

# The values of cases/verification/shallow-crack.yaml, in SI units.
MODULUS = 100e6 / (1 - 0.3**2)
DEPTH, TOUGHNESS, VOLUME = 5.0, 0.05e6, 1.0

TERMS = 16
NODES, WEIGHTS = roots_legendre(800)


class Factors(NamedTuple):
    """Ratios to the same crack in a full space."""

    volume: float
    k_one: float
    k_two: float  # over the full space's K_I
    heave: np.ndarray  # over the full space's central opening


def factors(depth: float, distances: np.ndarray = np.zeros(1)) -> Factors:
    """The depth, and the distances at which the heave is wanted, are in radii of the crack."""
    x = 15 * (NODES + 1)  # k H, from 0 to 30
    k, dk = x / depth, 15 * WEIGHTS / depth
    odd = 2 * np.arange(TERMS) + 1
    w, u = spherical_jn(odd[:, None], k), spherical_jn(odd[:, None] + 1, k)

    decay = np.exp(-2 * x) * dk
    coupling = (w * decay * 2 * x**2) @ u.T
    surface = np.block([[(w * decay * (1 + 2 * x + 2 * x**2)) @ w.T, coupling],
                        [coupling.T, (u * decay * (1 - 2 * x + 2 * x**2)) @ u.T]])
    full_space = np.diag(np.pi / (4 * np.concatenate([odd, odd + 1]) + 2))
    # A uniform pressure does work on the first term alone, which is Sneddon's ellipse.
    opening, slip = np.split(np.linalg.solve(full_space - surface, full_space[0]), 2)

    at_edge = (-1)**np.arange(TERMS)
    lift = np.exp(-x) * ((1 + x) * (opening @ w) + x * (slip @ u))
    return Factors(opening[0], opening @ at_edge, abs(slip @ at_edge),
                   j0(np.outer(distances, k)) @ (lift * dk))


def shallow_crack(distances: np.ndarray = np.zeros(1)) -> tuple[float, float, np.ndarray]:
    """The radius, net pressure and heave of a crack that holds VOLUME and is about to grow."""
    def pressure(a: float) -> float:
        return 3 * MODULUS * VOLUME / (16 * a**3 * factors(DEPTH / a).volume)

    def intensity(a: float) -> float:
        ratios = factors(DEPTH / a)
        return 2 * pressure(a) * np.sqrt(a / np.pi) * np.hypot(ratios.k_one, ratios.k_two)

    a = brentq(lambda a: intensity(a) - TOUGHNESS, DEPTH / 2, 10 * DEPTH)
    opening = 8 * pressure(a) * a / (np.pi * MODULUS)
    return a, pressure(a), opening * factors(DEPTH / a, distances / a).heave


if __name__ == "__main__":
    for depth in 2, 1, 0.5, 0.25, 0.1:
        one = factors(depth)
        print(f"H/a = {depth:<4}: volume {one.volume:.5f}, K_I {one.k_one:.5f}, "
              f"K_II {one.k_two:.5f}, heave {one.heave[0]:.5f}")
    radius, net_pressure, heave = shallow_crack()
    print(f"R = {radius:.5f} m, net pressure {net_pressure:.2f} Pa, heave {1e3 * heave[0]:.5f} mm")
