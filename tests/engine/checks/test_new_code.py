"""A code written outside the engine runs as it is, and a rule left out is never filled in."""

import math
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from slabengine.checks.connections import check_connections
from slabengine.codes import get_code
from slabengine.model import Seismic
from slabengine.pipeline import check_floor
from slabengine.units import MPA
from tests.connections import connection, floor_around, only, rectangle, subject_with
from tests.floors import grid_floor
from tests.toy_code.code import CODE as TOY

FLOOR = grid_floor((5,), (5,), thickness=0.24, overhang=1.2)
V_RD_C = 0.18 * math.sqrt(30) / 1.5 * MPA
U1 = 4 * 0.4 + 2 * math.pi * 0.4  # around a column of 0.4 m, at 2d = 0.4 m


def without(code, subject, rule):
    """The code as if its author had not written this rule."""
    own = type(getattr(code, subject))
    asked = next(vars(c)[rule] for c in own.__mro__[::-1] if rule in vars(c))
    assert asked.required
    return replace(code, **{subject: type("Forgetful", (own,), {rule: asked})()})


def at_column(shear, moment=0.0, code=TOY, **fields):
    floor = floor_around(rectangle(0.4), **fields)
    subject = subject_with(floor, connection(floor.columns[0], shear, moment))
    return check_connections(replace(subject, code=code)).checks


@cache
def whole_floor():
    return check_floor(FLOOR, TOY, "fem", mesh_size=0.8)


def test_the_perimeter_is_round_and_at_2d():
    check = only(at_column(400), "punching")
    assert check.details["b0_m"] == approx(U1, rel=2e-3)
    assert (check.demand, check.capacity) == approx((400 / (U1 * 0.2), V_RD_C), rel=2e-3)
    assert (check.status, check.clause) == ("pass", "Toy 6.1")
    assert check.formula.startswith("vEd = Vu/Ac + k·M/(W1·d)")
    assert "Jx" not in check.values


def test_the_stress_is_the_codes_own():
    c, d = 0.4, 0.2
    w1 = c**2 / 2 + c * c + 4 * c * d + 16 * d**2 + 2 * math.pi * d * c  # of a rounded rectangle
    expected = 400 / (U1 * d) + 0.6 * 50 / (w1 * d)
    # The toy takes each face at its middle, so the two that cross the axis lose c²/2.
    coarse = 400 / (U1 * d) + 0.6 * 50 / ((w1 - c**2 / 2) * d)
    demand = only(at_column(400, 50), "punching").demand
    assert demand == approx(coarse, rel=3e-3)
    assert demand == approx(expected, rel=0.02)


def test_shear_steel_is_designed_to_the_codes_rule():
    checks = at_column(650)
    assert only(checks, "punching").status == "conditional"
    steel, outer = only(checks, "punching_reinforcement"), only(checks, "punching_outer")
    assert steel.values["vc"].value == approx(0.75 * V_RD_C)
    assert outer.details["b0_m"] >= 650 / (V_RD_C * 0.2)


def test_a_floor_is_checked_with_the_codes_factors_and_span_rule():
    checks = whole_floor().checks
    assert {check.status for check in checks} <= {"pass", "conditional"}
    flexure = next(check for check in checks if check.kind == "flexure")
    assert flexure.values["fcd"].value == approx(28 * MPA / 1.5)
    assert flexure.values["fy"].value == approx(FLOOR.steel.fy / 1.15)
    assert "1.35D + 1.5L" in flexure.combination
    thickness = next(check for check in checks if check.clause == "Toy 7.4")
    assert thickness.demand == approx(
        5 / 28 + thickness.capacity - FLOOR.mean_depth(0.24), abs=0.01
    )


def test_a_code_is_shown_the_steel_and_the_shear_at_a_column():
    sections, joints = [], []

    class Watching(type(TOY.connections)):
        def vc_two_way(self, section):
            sections.append(section)
            return super().vc_two_way(section)

        def column_requirements(self, joint, members):
            joints.append(joint)
            return ()

    result = check_floor(FLOOR, replace(TOY, connections=Watching()), "fem", mesh_size=0.8)
    assert sections[0].tension_steel is None  # asked while the bars are designed
    assert all(0.0018 * 0.24 * 0.99 <= area < 0.02 * 0.24 for area in sections[-1].tension_steel)
    load = 1.35 * result.plate.dead_load + 1.5 * result.plate.live_load
    assert [joint.shear for joint in joints] == approx([load / 4] * 4, rel=0.01)


@pytest.mark.parametrize(
    ("subject", "rule", "lost"),
    [
        ("connections", "vc_two_way", {"punching", "moment_transfer"}),
        ("connections", "integrity_steel", {"integrity"}),
        ("members", "two_way_thickness", {"thickness", "deflection"}),
        ("members", "shear_stress", {"one_way_shear"}),
        ("service", "creep_factor", {"deflection"}),
    ],
)
def test_a_rule_left_out_costs_only_the_checks_that_need_it(subject, rule, lost):
    checks = check_floor(FLOOR, without(TOY, subject, rule), "fem", mesh_size=0.8).checks
    unchecked = [check for check in checks if check.status == "not_checked"]
    assert unchecked
    assert all(f"{subject}.{rule}" in check.key and check.kind in lost for check in unchecked)
    kept = {(check.key, check.status) for check in whole_floor().checks if check.kind not in lost}
    assert kept <= {(check.key, check.status) for check in checks}


def test_a_code_without_a_drift_rule_does_not_get_that_of_aci():
    quake = Seismic(drift_below=0.02)
    checks = at_column(400, seismic=quake)
    assert only(checks, "drift").status == "not_checked"
    assert "connections.drift_rule" in only(checks, "drift").key
    assert only(checks, "drift").note == (
        "This needs a rule on the connections of slabs and columns that the program does not have "
        "for this code."
    )
    assert only(checks, "punching").status == "pass"


def test_a_failing_section_keeps_its_verdict_without_a_rule_for_shear_steel():
    checks = at_column(650, code=without(TOY, "connections", "steel_rule"))
    assert only(checks, "punching").status == "fail"
    assert only(checks, "punching_reinforcement").status == "not_checked"


def test_a_clause_left_out_is_a_missing_rule():
    aci = get_code("aci318-19")
    uncited = type("Uncited", (type(aci.connections),), {"clauses": {"punching": "X 1"}})
    checks = at_column(400, code=replace(aci, connections=uncited()))
    assert only(checks, "punching").clause == "X 1"
    assert "connections.clauses[integrity]" in only(checks, "integrity").key
