"""Reference values for a Newtonian grout that splits a bed, by Chebyshev collocation. Units are SI.

The unknown is u = b^3, which is smooth at the tip, on x = ln(r/r_w) / L with L = ln(R/r_w):

    du/dt = D (u laplacian(u) + (du/dr)^2 / 3),    dR/dt = -D (du/dr) / 3,    D = 1 / (12 mu c)
"""

import dataclasses
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.integrate import solve_ivp
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import brentq


@dataclasses.dataclass
class Split:
    soil: str
    bed_coefficient: float
    hole: float
    viscosity: float  # at 1 s
    exponent: float = 0  # of time, in the viscosity
    rate: float | None = None
    net_pressure: float = np.inf  # held if there is no rate, and otherwise the stop
    end: float = 1e5

    def compliance(self, front: float) -> float:
        size_effect = {"clay": 0.3 / (2 * front), "sand": ((2 * front + 0.3) / (4 * front))**2,
                       "constant": 1}
        return 2 / (self.bed_coefficient * size_effect[self.soil])

    def diffusivity(self, time: float, front: float) -> float:
        return 1 / (12 * self.viscosity * time**self.exponent * self.compliance(front))


def solve(split: Split, degree: int = 20) -> dict[str, Any]:
    """The final time, radius, net pressure and aperture b(r), and the history of the radius."""
    x = (1 - np.cos(np.pi * np.arange(degree + 1) / degree)) / 2
    slopes = chebyshev.chebval(2 * x - 1, chebyshev.chebder(np.eye(degree + 1))).T
    derivative = 2 * slopes @ np.linalg.inv(chebyshev.chebvander(2 * x - 1, degree))

    def unpack(log_time: float, state: Any) -> tuple[Any, float, float]:
        """u, L and R. The state holds ln u at the inner points, and ln L."""
        u, span = np.r_[0, np.exp(state[:-1]), 0], np.exp(state[-1])
        front = split.hole * np.exp(span)
        if split.rate is None:
            u[0] = (split.compliance(front) * split.net_pressure)**3
        else:  # Q = -(2 pi / 3) D b (du/dx) / L at the wall
            need = 1.5 * split.rate * span / (np.pi * split.diffusivity(np.exp(log_time), front))
            rest, own = derivative[0] @ u, derivative[0, 0]
            widest = np.cbrt(abs(rest / own)) + 2 * abs(need / own)**0.25
            u[0] = brentq(lambda b: b * (own * b**3 + rest) + need, 0, widest, xtol=1e-30)**3
        return u, span, front

    def growth(log_time: float, state: Any) -> Any:
        u, span, front = unpack(log_time, state)
        time, slope = np.exp(log_time), derivative @ u
        factor = split.diffusivity(time, front) / (span * split.hole * np.exp(span * x))**2
        stretching = -factor[-1] * slope[-1] / 3
        change = factor * (u * (derivative @ slope) + slope**2 / 3) + stretching * x * slope
        return time * np.append(change[1:-1] / u[1:-1], stretching)

    def stop(log_time: float, state: Any) -> float:
        u, _, front = unpack(log_time, state)
        return np.cbrt(u[0]) / split.compliance(front) / split.net_pressure - 1 if split.rate else 1

    # Start with u linear in x and about the right width, so early that the guess is forgotten.
    start = 1e-8
    spreading = split.diffusivity(start, split.hole) * start
    if split.rate is None:
        aperture = split.compliance(split.hole) * split.net_pressure
        width = np.sqrt(spreading * aperture**3)
    else:
        section = split.rate * start / (1.5 * np.pi * split.hole)
        width = (spreading * section**3)**0.2
        aperture = section / width
    first = np.log(np.append(aperture**3 * (1 - x[1:-1]), np.log1p(width / split.hole)))
    stop.terminal, stop.direction = True, 1  # type: ignore[attr-defined]
    path = solve_ivp(growth, np.log([start, split.end]), first, "LSODA", events=stop,
                     rtol=1e-12, atol=1e-9)
    u, span, front = unpack(path.t[-1], path.y[:, -1])
    cubed = BarycentricInterpolator(x, u)
    return {"time": np.exp(path.t[-1]), "radius": front,
            "history": (np.exp(path.t), split.hole * np.exp(np.exp(path.y[-1]))),
            "net pressure": np.cbrt(u[0]) / split.compliance(front),
            "aperture": lambda r: np.cbrt(cubed(np.log(r / split.hole) / span))}


SPLITS = {
    "clay bed": Split("clay", 5e6, 0.05, 0.003182, 2.23, rate=20 / 6e4, end=200),
    "sand bed": Split("sand", 5e6, 0.05, 0.003182, 2.23, rate=20 / 6e4, end=200),
    "constant bed, set pressure": Split("constant", 50e6, 0.05, 0.05, net_pressure=1e5, end=60),
    "Nanjing, 40 L/min": Split("sand", 16.67e6, 0.0375, 0.01864, 2.066, 40 / 6e4, 408e3),
    "Nanjing, 70 L/min": Split("sand", 16.67e6, 0.0375, 0.01864, 2.066, 70 / 6e4, 408e3)}

if __name__ == "__main__":
    print(f"{'':27}{'t, s':>9}{'R, m':>9}{'net, kPa':>9}{'b, mm':>9}{'at 0.5 m':>9}")
    for name, case in SPLITS.items():
        end = solve(case)
        values = (end["time"], end["radius"], end["net pressure"] / 1e3,
                  1e3 * end["aperture"](case.hole), 1e3 * end["aperture"](0.5))
        print(f"{name:27}" + "".join(f"{value:#9.5g}" for value in values))
