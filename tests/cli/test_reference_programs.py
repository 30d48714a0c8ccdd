"""The manual's programs for rigid joints, beds and stages reproduce the references of `verify`."""

import math
import sys

import pytest
from driver import ROOT

sys.path.append(str(ROOT / "docs" / "verification" / "programs"))

import bed_collocation  # noqa: E402
import bed_similarity  # noqa: E402
import slot_law  # noqa: E402
import stage_quadrature  # noqa: E402
import stiff_joint_rest  # noqa: E402

References = dict[str, dict[str, float]]


def five_digits(reference: object) -> object:
    """Rounding to five digits changes a number by up to 5e-5 of itself."""
    return pytest.approx(reference, rel=5e-5, abs=0)


@pytest.mark.parametrize("ratio", [20, 100, 1000])
@pytest.mark.parametrize("fraction", [0.1, 0.2, 0.4, 0.8])
def test_bingham_times(verify_references: References, ratio: int, fraction: float) -> None:
    assert {"time": slot_law.bingham_time(ratio, fraction)} == five_digits(
        verify_references[f"Bingham, I_max/r_w {ratio}, to {fraction}"])


def test_herschel_bulkley(verify_references: References) -> None:
    time, rate = slot_law.herschel_bulkley()
    assert {"time": time, "rate": rate} == five_digits(verify_references["Herschel-Bulkley"])


@pytest.mark.parametrize("name", bed_collocation.SPLITS)
def test_split_beds(verify_references: References, name: str) -> None:
    split = bed_collocation.SPLITS[name]
    end = bed_collocation.solve(split)
    values = {**end, "aperture": end["aperture"](split.hole),
              "aperture at the probe": end["aperture"](0.5)}
    expected = verify_references[name]
    assert {quantity: values[quantity] for quantity in expected} == five_digits(expected)


@pytest.mark.parametrize("exponent, clock", bed_similarity.SHAPES)
def test_similarity_solutions(verify_references: References, exponent: float, clock: str) -> None:
    factor = bed_similarity.shape_factor(exponent, clock)
    assert {"radius": bed_similarity.radius_and_amplitude(exponent, factor)[0]} == five_digits(
        verify_references[f"similarity, t^{exponent}, {clock}"])


@pytest.mark.parametrize("name, closure", [("stiff joint at rest", 0.3e-3),
                                           ("stiff joint at rest, linear", math.inf)])
def test_stiff_joint(verify_references: References, name: str, closure: float) -> None:
    penetration = stiff_joint_rest.distance_to_front(stiff_joint_rest.PRESSURE, closure)
    assert {"penetration": penetration} == five_digits(verify_references[name])


def test_three_joints(verify_references: References) -> None:
    names = "three joints, set rate", "three joints, then set pressure"
    for name, state in zip(names, stage_quadrature.three_joints([120, 1800])):
        radii = {f"radius in joint {i}": r for i, r in enumerate(state.pop("radii"), 1)}
        assert {**state, **radii} == five_digits(verify_references[name])


def test_mixes_and_displaced_water(verify_references: References) -> None:
    times = {"one mix": stage_quadrature.mixes_time(change=math.inf),
             "two mixes": stage_quadrature.mixes_time(),
             "displaced water": stage_quadrature.displacement_time(),
             "no displaced water": stage_quadrature.displacement_time(water_viscosity=0)}
    assert times == five_digits({name: verify_references[name]["time"] for name in times})
