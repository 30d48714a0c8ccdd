"""The similarity solution of a penny crack with no toughness, fed at a constant rate from a point.

The viscosity is eta t^power. With rho = r/R and the opening (Q t/R^2) Omega(rho), the cubic law
gives the pressure gradient from Omega, and Sneddon's solution gives Omega from that gradient. The
two are iterated on nodes that are evenly spaced in z = ln(rho/sqrt(1 - rho^2)), which crowds them
at both singular ends. The integral over the crack is the trapezoidal rule in z (Nystrom's method).
"""

import functools
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from sneddon_kernel import kernel

STEP = 0.06
Z = np.arange(-16, 50, STEP)
RHO = 1 / np.sqrt(1 + np.exp(-2 * Z))
REST = 1 / (1 + np.exp(2 * Z))  # 1 - rho^2
SLOPE = RHO * REST  # d(rho)/dz


class Crack(NamedTuple):
    radius: float  # gamma in R = gamma L, where L^9 = E' Q^3 t^4/(12 mu)
    aperture: float  # m in w(0) = m Q t/L^2
    shape: np.ndarray  # w/w(0) at RHO


@functools.cache
def elasticity() -> np.ndarray:
    """The matrix that turns the fall of pressure per unit radius into the opening."""
    return 8 / np.pi * kernel(RHO, REST) * SLOPE * STEP


def volume_beyond(opening: np.ndarray) -> np.ndarray:
    rings = 2 * np.pi * RHO * opening * SLOPE
    return CubicSpline(-Z[::-1], rings[::-1]).antiderivative()(-Z)


def solve(power: float = 0, clock: str = "elapsed") -> Crack:
    growth = (4 - power) / 9  # R grows as t^growth
    opening = REST**(2 / 3)
    for _ in range(1000):
        opening = opening / volume_beyond(opening)[0]
        beyond = volume_beyond(opening)
        flow = beyond / (2 * np.pi * RHO) + growth * RHO * opening
        # Parcels keep their order, so the age of one is t times the share of the volume behind it.
        viscosity = np.abs(1 - beyond)**power if clock == "age" else 1
        elastic = elasticity() @ (viscosity * flow / opening**3)
        gamma = volume_beyond(elastic)[0]**(-1 / 9)
        ratio = gamma**9 * elastic / opening
        if np.abs(ratio - 1).max() < 1e-7:
            return Crack(gamma, opening[0] / gamma**2, opening / opening[0])
        opening = opening * ratio**0.3  # under-relaxation
    raise RuntimeError("the iteration did not converge")


if __name__ == "__main__":
    for power, clock in (0, "elapsed"), (2.23, "elapsed"), (2.23, "age"):
        crack = solve(power, clock)
        print(f"t^{power:<4} {clock:<7}  gamma = {crack.radius:.6f}  m = {crack.aperture:.5f}")
