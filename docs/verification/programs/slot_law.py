"""Reference values for one rigid joint, by quadrature of the slot law. All units are SI.

The rate is the same at every radius of a rigid joint. The slot law gives the wall stress that this
rate needs, its integral over the radius gives the pressure, and the integral of dV/Q the time.
"""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

NODES, WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclasses.dataclass
class Grout:
    consistency: float  # the viscosity, if the flow index is 1
    yield_stress: float = 0
    flow_index: float = 1

    def wall_stress(self, aperture: float, flux: Any) -> Any:
        """Inverts the slot law by Newton's method on ln(flux) against ln(stress - yield stress)."""
        n = self.flow_index
        excess = self.consistency * (flux * (4 + 2 / n) / aperture**2)**n
        for _ in range(20):
            plug = self.yield_stress / (self.yield_stress + excess)
            shape = n / (2 * n + 1) * (1 + n * plug / (n + 1))
            sheared = excess / (self.yield_stress + excess)
            trial = aperture**2 / 2 * (excess / self.consistency)**(1 / n) * sheared * shape
            update = np.log(flux / trial) / (1 / shape - 2 * sheared)
            excess = excess * np.exp(update)
            if np.abs(update).max() < 1e-8:
                return self.yield_stress + excess
        raise ArithmeticError("the slot law was not inverted")

    def pressure_drop(self, aperture: float, rate: float, inner: float, outer: float) -> float:
        """The integral of 2 tau / b between two radii, by Gauss's rule in ln r."""
        span = np.log(outer / inner)
        r = inner * np.exp(span * (NODES + 1) / 2)
        return span / aperture * WEIGHTS @ (r * self.wall_stress(aperture, rate / (2 * np.pi * r)))


def rate_at(pressure: float, drop: Callable[[float], float]) -> float:
    """The rate whose pressure drop is the given pressure."""
    return np.exp(brentq(lambda x: np.log(drop(np.exp(x)) / pressure), -40, 20, xtol=1e-12))


def filling_time(aperture: float, rate: Callable[[float], float], inner: float,
                 outer: float) -> float:
    """The time in which the front moves between two radii, given the rate for each front."""
    u = (NODES + 1) / 2
    fronts = inner + (outer - inner) * u**3  # crowded at the start, where the rate falls fastest
    delays = [2 * np.pi * front * aperture / rate(front) for front in fronts]
    return (outer - inner) * (1.5 * u**2 * WEIGHTS) @ delays


def spread(grout: Grout, aperture: float, hole: float, pressure: float,
           front: float) -> tuple[float, float]:
    """The time and the rate at which a front is reached under a constant pressure."""
    def rate(radius: float) -> float:
        return rate_at(pressure, lambda trial: grout.pressure_drop(aperture, trial, hole, radius))
    return filling_time(aperture, rate, hole, front), rate(front)


def bingham_time(ratio: float, fraction: float) -> float:
    """The time to a fraction of I_max = 10 m in bingham.yaml, with a hole of radius I_max/ratio."""
    return spread(Grout(0.025, 5), 1e-4, 10 / ratio, 1e6, 10 / ratio + 10 * fraction)[0]


def herschel_bulkley(front: float = 5) -> tuple[float, float]:
    """The time and the rate in herschel-bulkley.yaml."""
    return spread(Grout(0.1, 3, 0.7), 1e-4, 0.028, 1e6, front)


if __name__ == "__main__":
    print("Bingham: t/t0 at I/I_max = 0.1, 0.2, 0.4 and 0.8")
    for ratio in (20, 100, 1000):
        print(f"  I_max/r_w = {ratio}:",
              *(f"{bingham_time(ratio, part) / 6000:#.5g}" for part in (0.1, 0.2, 0.4, 0.8)))
    print("Herschel-Bulkley: 5 m after {:.5g} s, at {:.5g} m3/s".format(*herschel_bulkley()))
