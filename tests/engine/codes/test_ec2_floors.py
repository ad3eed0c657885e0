"""Eurocode 2 at single columns, by hand, and on whole floors."""

from functools import cache
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx
from shapely import affinity, box

from slabengine.codes import get_code
from slabengine.model import Concrete, Steel
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.model.seismic import ConnectionOptions
from slabengine.pipeline import check_floor
from slabengine.units import MPA
from tests.connections import circle, floor_around, of_kind, rectangle
from tests.floors import grid_floor
from tests.plates import one_way_slab
from tests.verification.eurocode import from_forces

D, C, RHO = 0.2, 0.4, (0.01, 0.01)
V_RD_C = 0.24 * 30 ** (1 / 3) * MPA
EDGE, CORNER = box(-C / 2, -3, 3, 3), box(-C / 2, -C / 2, 3, 3)
EUROPEAN = {
    "concrete": Concrete(30 * MPA, 25.0), "steel": Steel(500 * MPA), "cover": 0.03, "live": 3.0,
}  # fmt: skip


def at(*forces, column=None, parameters=None, **fields):
    floor = floor_around(column or rectangle(C), steel=Steel(500 * MPA), **fields)
    return from_forces(floor, forces, RHO, **parameters or {})


def beta(checks):
    return checks["punching"].values["β"].value


def test_beta_at_an_interior_column():
    u1, w1 = 4 * C + 4 * pi * D, 1.5 * C**2 + 4 * C * D + 16 * D**2 + 2 * pi * D * C
    checks = at(500, 60)
    assert beta(checks) == approx(1 + 0.6 * 60 / 500 * u1 / w1, rel=0.002)
    assert checks["punching"].capacity == approx(V_RD_C)
    assert checks["punching_face"].demand == approx(beta(checks) * 500 / (4 * C * D))


def test_beta_at_a_round_column_is_the_same_in_any_direction():
    by_hand = 1 + 0.6 * pi * 0.1 / (C + 4 * D)
    for moments in ((50, 0), (30, -40)):
        assert beta(at(500, *moments, column=circle(C))) == approx(by_hand, rel=0.003)


def test_an_inward_moment_at_an_edge_or_corner_shortens_the_perimeter():
    edge, corner = at(250, 80, slab=EDGE), at(120, 40, 40, slab=CORNER)
    assert edge["punching"].details["b0_m"] == approx(3 * C + 2 * pi * D, rel=0.002)
    assert beta(edge) == approx((3 * C + 2 * pi * D) / (2 * C + 2 * pi * D), rel=0.002)
    assert beta(corner) == approx((2 * C + pi * D) / (C + pi * D), rel=0.002)
    assert edge["punching_face"].details["u0_m"] == approx(C + 3 * D)
    assert corner["punching_face"].details["u0_m"] == approx(3 * D)


def test_an_outward_moment_is_worse_and_beta_does_not_jump():
    outward, before, after, inward = (beta(at(150, m, slab=EDGE)) for m in (-10, -0.01, 0.01, 20))
    assert outward > before > inward
    assert after == approx(before, abs=0.002)


def test_turning_the_column_and_its_edge_changes_nothing():
    turned = {"column": rectangle(0.3, 0.5), "slab": box(-0.15, -3, 3, 3)}
    first = at(200, 60, 15, **turned)["punching"]
    turned = {key: affinity.rotate(shape, 90, (0, 0)) for key, shape in turned.items()}
    assert at(200, -15, 60, **turned)["punching"].demand == approx(first.demand)


def test_openings_count_within_six_depths_and_long_ones_are_widened():
    def lost(near, length):
        hole = box(C / 2 + near, -0.1, C / 2 + near + length, 0.1)
        return at(300, holes=[hole])["punching"].details["lost_to_openings_m"]

    assert lost(6.1 * D, 0.2) == 0
    assert lost(1.0, 0.2) == approx(0.2 * 0.6 / 1.2)
    assert lost(1.0, 0.8) == approx(sqrt(0.8 * 0.2) * 0.6 / 1.2)


def test_studs_meet_the_layout_rules_up_to_kmax():
    plain = V_RD_C * (4 * C + 4 * pi * D) * D
    checks = at(1.45 * plain)
    steel = checks["punching_reinforcement"].reinforcement
    assert checks["punching"].status == "conditional"
    assert 0.3 * D <= steel.first <= 0.5 * D and steel.spacing <= 0.75 * D
    area = len(steel.rails) * pi * steel.diameter**2 / 4
    assert 0.75 * plain + 1.5 * D / steel.spacing * area * 300 * MPA >= 1.45 * plain
    assert steel.outer_perimeter.length >= 1.45 * plain / (V_RD_C * D)
    for line in range(steel.lines):
        points = np.array([rail.points[line] for rail in steel.rails])
        points = points[np.argsort(np.arctan2(points[:, 1], points[:, 0]))]
        widest = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).max()
        assert widest <= (1.5 if steel.first + line * steel.spacing <= 2 * D else 2) * D
    assert at(1.55 * plain)["punching"].status == "fail"
    assert at(1.55 * plain, parameters={"k_max": 2})["punching"].status == "conditional"
    assert at(0.9 * plain, d=0.16)["punching"].status == "fail"  # too thin for shear steel


def test_links_in_a_cross_count_only_near_their_arms():
    links = ConnectionOptions(shear_steel="stirrups")
    plain = V_RD_C * (4 * C + 4 * pi * D) * D
    assert at(1.1 * plain, connections=links)["punching"].status == "conditional"
    assert at(1.45 * plain, connections=links)["punching"].status == "fail"


def test_a_small_column_crushes_the_slab_at_its_face():
    checks = at(600, column=rectangle(0.15))
    assert checks["punching_face"].ratio == approx(600 / (0.6 * D) / (0.4 * 0.528 * 20 * MPA))
    assert checks["punching_face"].status == "fail"


@cache
def flat_slab():
    floor = grid_floor((6.5, 6.5), (6.5, 6.5), 0.25, (0.45, 0.45), **EUROPEAN)
    return check_floor(floor, get_code("ec2", fire_resistance=90), "fem", 0.6)


def test_an_ordinary_flat_slab_needs_only_studs():
    checks = flat_slab().checks
    assert {check.kind for check in checks if check.status != "pass"} == {
        "punching", "punching_reinforcement",
    }  # fmt: skip
    assert flat_slab().status == "conditional"
    assert {"fire", "crack_control", "deflection", "punching_face"} <= {c.kind for c in checks}
    assert not [check.key for check in checks if "ACI" in check.clause]
    assert any("second-hand" in note for note in flat_slab().assumptions)


def test_design_adds_top_steel_for_punching():
    (middle,) = (c for c in of_kind(flat_slab().checks, "punching") if "C1-1" in c.elements)
    assert middle.values["ρl"].value >= 0.01


def test_span_over_depth_sees_the_steel_of_the_span():
    check = of_kind(flat_slab().checks, "thickness")[0]
    # About 0.07·15·6.3² kN·m/m on d = 208 mm needs 0.23 % of steel; the column strip has more.
    assert 0.002 < check.values["ρ"].value < 0.004
    assert check.values["K"].value == 1.2


def test_beams_have_their_cracks_checked_and_a_thin_slab_fails_in_fire():
    floor = grid_floor((6,), (5,), 0.11, (0.3, 0.3), edge_beam=(0.25, 0.5), **EUROPEAN)
    checks = check_floor(floor, get_code("ec2", fire_resistance=120), "fem", 0.6).checks
    failed = {check.key for check in of_kind(checks, "fire") if check.status == "fail"}
    assert "fire:slab:h" in failed
    assert any(check.elements == ("BX0",) for check in of_kind(checks, "crack_control"))
    assert all(c.values["cot θ"].value == 2.5 for c in of_kind(checks, "beam_shear"))


def test_a_one_way_slab_needs_a_fifth_of_its_main_steel_across_it():
    mats = (StatedMat("bottom", "x", 0.02, 0.1), StatedMat("bottom", "y", 0.008, 0.17))
    concrete, steel = EUROPEAN["concrete"], EUROPEAN["steel"]
    floor = one_way_slab(
        5, 0.2, 2, 15, 4, concrete, steel=steel, cover=0.03, given_bars=GivenBars(mats, outer="x")
    )
    (check,) = (c for c in check_floor(floor, "ec2", "fem", 0.6).checks if c.key == "shrinkage:y")
    # 31.95·25/8 = 100 kN·m/m on d = 158 mm needs 1637 mm²/m; Ø8 at 170 mm are 296.
    assert check.ratio == approx(0.2 * 1637 / 296, rel=0.06)


@pytest.mark.parametrize(("live", "status"), [(3.0, "conditional"), (5.0, "fail")])
def test_an_edge_column_may_shed_up_to_thirty_percent_of_its_moment(live, status):
    floor = grid_floor((6.5, 6.5), (6.5, 6.5), 0.2, (0.4, 0.4), **EUROPEAN | {"live": live})
    checks = check_floor(floor, "ec2", "fem", 0.7).checks
    (check,) = (c for c in checks if c.key == "moment_transfer:C0-1:top:x")
    assert check.details["width_m"] == approx(0.8)  # be = c2 + c1
    assert check.status == status
    assert 1 < check.ratio < 1 / 0.7 if status == "conditional" else check.ratio > 1 / 0.7
