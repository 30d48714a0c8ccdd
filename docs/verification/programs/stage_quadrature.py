"""Reference values for several joints, two mixes and displaced water. All units are SI.

The joints are rigid, so each pressure drop is a quadrature of the slot law (slot_law.py).
"""

from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import root
from slot_law import Grout, filling_time, rate_at

HOLE = 0.028


def radius_holding(volume: Any, aperture: Any) -> Any:
    return np.sqrt(HOLE**2 + volume / (np.pi * aperture))


def three_joints(times: Any) -> list[dict[str, Any]]:
    """The radii, pressure and take of three-joints.yaml at each time, from dV/dt = Q."""
    apertures, grout = np.array([300e-6, 150e-6, 80e-6]), Grout(0.025, 6)
    rate_limit, pressure_limit = 10e-3 / 60, 2e6
    # Close to the wall the flow is linear and viscous, and each joint's share goes as b^2.
    guess = np.log(rate_limit * apertures**2 / (apertures**2).sum())

    def pump(volumes: Any) -> tuple[Any, float]:
        """The joints' rates and their common pressure, under whichever limit binds."""
        def drops(log_rates: Any) -> Any:
            return np.array([grout.pressure_drop(b, rate, HOLE, radius_holding(volume, b))
                             for b, rate, volume in zip(apertures, np.exp(log_rates), volumes)])

        def at_set_rate(log_rates: Any) -> Any:
            return np.append(np.diff(np.log(drops(log_rates))),
                             np.log(np.exp(log_rates).sum() / rate_limit))

        log_rates = root(at_set_rate, guess, tol=1e-10).x
        if drops(log_rates)[0] > pressure_limit:
            log_rates = root(lambda x: np.log(drops(x) / pressure_limit), log_rates, tol=1e-10).x
        return np.exp(log_rates), drops(log_rates)[0]

    def growth(log_time: float, log_volumes: Any) -> Any:
        return np.exp(log_time - log_volumes) * pump(np.exp(log_volumes))[0]

    start = 1e-6
    path = solve_ivp(growth, np.log([start, times[-1]]), guess + np.log(start), "LSODA",
                     t_eval=np.log(times), rtol=1e-12, atol=1e-9)
    return [{"radii": radius_holding(volumes, apertures), "pressure": pump(volumes)[1],
             "volume": volumes.sum()} for volumes in np.exp(path.y.T)]


def mixes_rate(front: float, change: float) -> float:
    """The rate in two-mixes.yaml, where the thick mix follows the volume `change`."""
    aperture, thin, thick = 250e-6, Grout(0.015, 2), Grout(0.04, 12)
    boundary = np.sqrt(max(front**2 - change / (np.pi * aperture), HOLE**2))
    return rate_at(1.5e6, lambda trial: thick.pressure_drop(aperture, trial, HOLE, boundary)
                   + thin.pressure_drop(aperture, trial, boundary, front))


def mixes_time(take: float = 0.06, change: float = 0.03) -> float:
    """The time to a take, integrated separately before and after the change of mix."""
    at_change, last = radius_holding(np.array([min(change, take), take]), 250e-6)
    return sum(filling_time(250e-6, lambda front: mixes_rate(front, change), inner, outer)
               for inner, outer in ((HOLE, at_change), (at_change, last)) if outer > inner)


def displacement_time(front: float = 3, water_viscosity: float = 1.3e-3) -> float:
    """The time to a radius in displaced-water.yaml, where grout and water resist in series."""
    aperture, viscosity, influence_radius = 50e-6, 5e-3, 100

    def rate(r: float) -> float:
        resistance = viscosity * np.log(r / HOLE) + water_viscosity * np.log(influence_radius / r)
        return np.pi * aperture**3 * 1e6 / (6 * resistance)

    return filling_time(aperture, rate, HOLE, front)


if __name__ == "__main__":
    for time, state in zip((120, 1800), three_joints([120, 1800])):
        print(f"Three joints at {time} s:", *(f"{r:#.6g} m," for r in state["radii"]),
              f"{state['pressure'] / 1e6:.5f} MPa, {state['volume'] * 1e3:.3f} L")
    print(f"One mix: {mixes_time(change=np.inf):.2f} s; two mixes: {mixes_time():.2f} s")
    print(f"Displaced water: {displacement_time():.2f} s; "
          f"none: {displacement_time(water_viscosity=0):.2f} s")
