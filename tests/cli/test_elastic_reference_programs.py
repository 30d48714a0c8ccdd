"""The manual's programs reproduce what `verify` expects of cracks, jacking and the half-space.

Each value must agree to one unit in the last digit that workflows/verify gives for it.
"""

import pathlib
import sys

import numpy as np
import pytest

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "docs/verification/programs"))

import crack_similarity  # noqa: E402
import half_space  # noqa: E402
import jacked_joint  # noqa: E402
import leaking_crack  # noqa: E402

References = dict[str, dict[str, float]]


def to_digits(reference: float, digits: int) -> object:
    return pytest.approx(reference, abs=10**(np.floor(np.log10(reference)) + 1 - digits))


@pytest.mark.parametrize("name, viscosity, power, clock", [
    ("crack, no toughness", 0.05, 0, "elapsed"),
    ("crack, no toughness, t^2.23, elapsed", 0.003182, 2.23, "elapsed"),
    ("crack, no toughness, t^2.23, age", 0.003182, 2.23, "age")])
def test_similarity_solution_of_the_crack(verify_references: References, name: str,
                                          viscosity: float, power: float, clock: str) -> None:
    modulus, rate, time = 20e9 / (1 - 0.25**2), 20e-3 / 60, 600
    length = (modulus * rate**3 * time**(4 - power) / (12 * viscosity))**(1 / 9)
    crack, stored = crack_similarity.solve(power, clock), verify_references[name]
    assert crack.radius == pytest.approx(stored["radius"] / length, abs=1e-5)
    assert crack.aperture == pytest.approx(stored["aperture"] * length**2 / (rate * time), abs=1e-4)


@pytest.mark.parametrize("gigapascals", ["1e6", "60", "40"])
def test_jacked_joint_at_rest(verify_references: References, gigapascals: str) -> None:
    rest = jacked_joint.solve(float(gigapascals) * 1e9)
    stored = verify_references[f"jacking at rest, {gigapascals} GPa"]
    assert rest.radius == to_digits(stored["radius"], 4 if gigapascals == "40" else 5)
    assert rest.jacked_radius == pytest.approx(stored["jacked radius"], abs=0.01)
    assert rest.apertures[0] == to_digits(stored["aperture"], 4)
    assert rest.volume == to_digits(stored["volume"], 4)


def test_soft_rock_has_no_state_of_rest_at_the_pumps_pressure() -> None:
    pressures = [jacked_joint.state(20e9, a).pressure for a in np.geomspace(1, 1e5, 11)]
    assert np.all(np.diff(pressures) > 0)
    assert pressures[-1] - pressures[-2] < 1e-4 * pressures[-1]
    assert pressures[-1] < jacked_joint.PRESSURE


def test_leaking_crack(verify_references: References) -> None:
    stored = verify_references["leak-off, crack with no viscosity"]
    times = np.array([60.0, 600, 6000])
    for time, radius, share in zip(times, *leaking_crack.solve(times)):
        assert radius == to_digits(stored[f"radius at {time:g} s"], 6)
        assert share == to_digits(stored[f"stored share at {time:g} s"], 6)


@pytest.mark.parametrize("depth", [2, 1, 0.5, 0.25, 0.1])
def test_half_space_under_a_uniform_pressure(verify_references: References, depth: float) -> None:
    exact = half_space.factors(depth)
    for name, value in (("volume", exact.volume), ("K_I", exact.k_one), ("K_II", exact.k_two),
                        ("heave", exact.heave[0])):
        stored = verify_references["half-space, even pressure"][f"{name} at H/a = {depth}"]
        assert value == (to_digits(stored, 5) if depth == 0.1 else pytest.approx(stored, abs=1e-5))


def test_shallow_crack(verify_references: References) -> None:
    stored = verify_references["shallow crack, no viscosity"]
    radius, net_pressure, heave = half_space.shallow_crack()
    assert radius == to_digits(stored["radius"], 6)
    assert net_pressure == to_digits(stored["net pressure"], 5)
    assert heave[0] == to_digits(stored["heave"], 5)
