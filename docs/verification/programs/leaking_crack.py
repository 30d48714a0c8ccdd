"""A penny crack with no viscosity that loses grout by Carter's law, fed at a constant rate.

The pressure is uniform and K_I equals the toughness, so the stored volume follows from the area A.
The volume balance is then an Abel integral equation:

    Q t = stored(A(t)) + 2 C_L * integral of A(s)/sqrt(t - s) ds, for s from 0 to t

It is marched in time with A linear on each step, for which the integral is exact (product
integration). The steps crowd at t = 0. Units are SI.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

# The values of cases/verification/leak-off-crack.yaml.
MODULUS = 20e9 / (1 - 0.25**2)
TOUGHNESS, RATE, LEAK_OFF = 1.5e6, 20e-3 / 60, 1e-5


def stored(area: float | np.ndarray) -> float | np.ndarray:
    return 8 * np.sqrt(np.pi) * TOUGHNESS / (3 * MODULUS) * (area / np.pi)**1.25


def solve(times: np.ndarray, steps: int = 4000) -> tuple[np.ndarray, np.ndarray]:
    """The radius and the stored share of the take, at the given times."""
    t = times.max() * np.linspace(0, 1, steps + 1)**4
    area = np.zeros_like(t)
    for n in range(1, steps + 1):
        # What each step's new area has lost by t[n], per unit area: the mean of 4 C_L sqrt(age).
        old, young = np.sqrt(t[n] - t[:n]), np.sqrt(t[n] - t[1:n + 1])
        loss = 8 / 3 * LEAK_OFF * (old**2 + old * young + young**2) / (old + young)
        left = RATE * t[n] - loss[:-1] @ np.diff(area[:n])
        area[n] = brentq(lambda new: stored(new) + loss[-1] * (new - area[n - 1]) - left,
                         area[n - 1], area[n - 1] + left / loss[-1], xtol=1e-30)
    areas = CubicSpline(t, area)(times)
    return np.sqrt(areas / np.pi), stored(areas) / (RATE * times)


if __name__ == "__main__":
    times = np.array([60.0, 600, 6000])
    for time, radius, share in zip(times, *solve(times)):
        print(f"{time:4.0f} s: R = {radius:.6f} m, stored share = {share:.7f}")
