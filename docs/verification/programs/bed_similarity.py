"""The similarity solution for a point source in clay, with a viscosity that goes as t^exponent.

The aperture is b = A f(r/R). W(xi) is the integral of f xi from xi to the front, and the shape
factor is S = W(0). The equations are integrated inwards from the tip, and S is found by shooting.
"""

from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq


def profile(exponent: float, clock: str, factor: float) -> Any:
    """f^3 and W as functions of ln(R/r), for a trial shape factor."""
    growth = (4 - exponent) / 9  # R goes as t^growth

    def slopes(depth: float, state: Any) -> list[float]:
        f, ahead, xi = np.cbrt(state[0]), state[1], np.exp(-depth)
        viscosity = max(1 - ahead / factor, 0)**exponent if clock == "age" else 1
        return [0.75 * viscosity * (ahead / f + growth * xi**2) / factor, f * xi**2]

    tip = 1e-9  # next to the tip, f^3 is linear in the distance
    cubed = 0.75 * growth * tip / factor
    return solve_ivp(slopes, [tip, 16], [cubed, 0.75 * np.cbrt(cubed) * tip], "DOP853",
                     dense_output=True, rtol=1e-10, atol=1e-14).sol


def shape_factor(exponent: float, clock: str) -> float:
    return brentq(lambda trial: profile(exponent, clock, trial)(16)[1] - trial, 0.2, 0.4,
                  xtol=1e-10)


def radius_and_amplitude(exponent: float, factor: float) -> tuple[float, float]:
    """R and A in clay-similarity.yaml, in m, from A^4 = 24 mu Q c / pi and Q t = 2 pi A R^2 S."""
    rate, time = 20 / 6e4, 200
    compliance_by_radius = 4 / (0.3 * 5e6)
    at_one_metre = (24 * 0.003182 * time**exponent * rate * compliance_by_radius / np.pi)**0.25
    radius = (rate * time / (2 * np.pi * at_one_metre * factor))**(4 / 9)
    return radius, at_one_metre * radius**0.25


SHAPES = [(0, "elapsed"), (2.066, "elapsed"), (2.23, "elapsed"), (2.694, "elapsed"),
          (2.066, "age"), (2.23, "age"), (2.694, "age")]

if __name__ == "__main__":
    for exponent, clock in SHAPES:
        factor = shape_factor(exponent, clock)
        print(f"t^{exponent}, {clock}: S = {factor:.5f}, "
              f"R = {radius_and_amplitude(exponent, factor)[0]:#.5g} m")
