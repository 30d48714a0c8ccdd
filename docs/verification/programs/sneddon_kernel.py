"""Sneddon's solution for a disc whose edge closes smoothly, with K_I = 0.

Lengths are in units of the disc's radius a. The opening is then

    w(r) = 8 a / (pi E') * integral of G(r, s) (-dp/ds) ds, for s from 0 to 1
    G(r, s) = sqrt(1 - r^2) sqrt(1 - s^2)
              - integral of sqrt((x^2 - s^2) / (x^2 - r^2)) dx, for x from max(r, s) to 1

crack_similarity.py and jacked_joint.py use it.
"""

import numpy as np
from scipy.special import elliprd, elliprf


def kernel(radii: np.ndarray, rest: np.ndarray) -> np.ndarray:
    """G for every pair of radii. `rest` is 1 - radii^2, given apart to keep its digits at the edge.

    The integral is written in Carlson's elliptic integrals, and is 1 - r where r = s.
    """
    r2, s2 = np.meshgrid(radii**2, radii**2, indexing="ij")
    r_rest, s_rest = np.meshgrid(rest, rest, indexing="ij")
    gap = np.abs(r2 * s_rest - s2 * r_rest)  # |r^2 - s^2|, without cancellation
    np.fill_diagonal(gap, 1)
    outer, least = np.maximum(r2, s2), np.minimum(r_rest, s_rest)
    arguments = np.maximum(r_rest, s_rest) * outer, gap, gap * outer
    integral = np.sqrt(least) * ((s_rest - least) * elliprf(*arguments)
                                 + least * gap * outer * elliprd(*arguments) / 3)
    np.fill_diagonal(integral, rest / (1 + radii))
    return np.sqrt(r_rest * s_rest) - integral
