"""The critical perimeter and the stress on it, by hand."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.aci318_11.connections import SHEARHEAD_ARMS, phi_mp
from slabengine.codes.aci318_19.punching_stress import gamma_v_polygon, jc

B1, B2, D = 0.8, 0.6, 0.2
JC = D * B1**3 / 6 + B1 * D**3 / 6 + D * B2 * B1**2 / 2  # R8.4.4.2.3, an interior column
ACI = get_code("aci318-19").connections


def rectangle(position="interior", open_along=(False, False)):
    """B1 by B2, away from the origin."""
    corners = np.array([(0, 0), (B1, 0), (B1, B2), (0, B2)]) + 3.0
    segments, lengths = np.stack([corners, np.roll(corners, -1, 0)], 1), np.array([B1, B2] * 2)
    return SimpleNamespace(
        held=False,
        segments=segments, points=segments.reshape(-1, 2), lengths=lengths, depths=np.full(4, D),
        areas=lengths * D, area=lengths.sum() * D, d=D, centroid=corners.mean(axis=0),
        axes=np.eye(2), sides=np.array([B1, B2]), position=position, open_along=open_along,
    )  # fmt: skip


@pytest.mark.parametrize("code_id", [code for code in CODE_IDS if code != "ec2"])
def test_perimeters_lie_at_half_the_depth(code_id):
    rules = get_code(code_id).connections
    assert (rules.perimeter_distance(D), rules.outer_distance(D)) == approx((0.1, 0.1))
    assert (rules.square_corners, rules.transfer_reach) == (True, 1.5)


def test_stress_from_shear_and_moment():
    assert jc(rectangle())[0] == approx([JC, 0])
    stresses = ACI.shear_stresses(rectangle(), np.array([280.0]), np.array([[30.0, 0.0]]))
    direct, bending = 280 / (2.8 * D), 30 * (B1 / 2) / JC
    assert (stresses.min(), stresses.max()) == approx((direct - bending, direct + bending))


def test_a_blade_at_an_edge_and_an_outer_section_follow_aci_421():
    assert gamma_v_polygon(1.2, 1.0, toward_edge=True) == approx(0.4)  # √(1.2 − 0.2) = 1
    edge = rectangle("edge", (True, False))
    blade, stocky = (ACI.moment_shares(edge, np.array([c, 0.2]), "support") for c in (0.81, 0.79))
    assert (blade.adjustable, stocky.adjustable) == (False, True)
    assert blade.gammas[0] == approx(1 - 1 / (1 + 2 / 3 * (B1 / B2 - 0.2) ** 0.5))
    corner = ACI.moment_shares(rectangle("corner"), np.ones(2), "outer")
    assert corner.gammas == approx([1 - 1 / (1 + 2 / 3 * (B2 / B1 - 0.2) ** 0.5), 0.4])


def test_the_arms_of_a_shearhead():
    """NSR-98 C.11.12.4.2 to C.11.12.5.2, which ACI 318-11 11.11.4 matches."""
    assert phi_mp(800, 4, 0.12, 0.25, 0.6) == approx(100 * (0.12 + 0.15))
    assert SHEARHEAD_ARMS[2:] == (0.15, 70, 0.3, 0.75, 0.5)
