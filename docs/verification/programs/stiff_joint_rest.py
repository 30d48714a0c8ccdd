"""The penetration of a Bingham grout at rest in a Barton-Bandis joint. All units are SI.

At rest the wall stress is the yield stress everywhere, so 2 tau0 dr = -b dp. The values are those
of stiff-joint.yaml, which has no groundwater pressure.
"""

import math

from scipy.integrate import quad

APERTURE, STIFFNESS, NORMAL_STRESS, YIELD_STRESS, PRESSURE = 1e-4, 5e9, 2e6, 5, 1.5e6


def aperture(pressure: float, maximum_closure: float) -> float:
    def closure(stress: float) -> float:
        return stress / (STIFFNESS + stress / maximum_closure)
    return APERTURE + closure(NORMAL_STRESS) - closure(NORMAL_STRESS - pressure)


def distance_to_front(pressure: float, maximum_closure: float) -> float:
    """From the place with this pressure. For the hole's pressure it is the penetration."""
    return quad(aperture, 0, pressure, args=(maximum_closure,))[0] / (2 * YIELD_STRESS)


if __name__ == "__main__":
    print(f"Hyperbolic: {distance_to_front(PRESSURE, 0.3e-3):.4f} m")
    print(f"Linear: {distance_to_front(PRESSURE, math.inf):.4f} m")
