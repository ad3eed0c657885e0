"""Connections on analysed floors, with designed and with stated bars."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from slabengine import detailing
from slabengine.analysis.plate import analyse
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Status
from slabengine.checks.connections import check_connections
from slabengine.checks.connections.locations.finding import find_locations
from slabengine.codes import CODE_IDS, get_code
from slabengine.layout.build import build_layout
from slabengine.model import PointLoad, Seismic, Wall
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.model.seismic import ConnectionOptions, Joint, LateralSystem, SeismicForces
from slabengine.pipeline import check_floor
from tests.connections import of_kind, only
from tests.floors import grid_floor


def checked(floor, code="aci318-19", mesh_size=None, bars=True):
    code, layout = get_code(code), build_layout(floor)
    plate = analyse(floor, layout, code, mesh_size)
    subject = AnalysedFloor(floor, code, layout, plate, plate)
    if bars:
        subject = replace(subject, bars=detailing.reinforce(subject))
    return check_connections(subject).checks


@pytest.mark.parametrize("code", [code for code in CODE_IDS if code != "ec2"])  # it has no drift
def test_designed_bars_meet_every_need(code):
    forces = tuple(SeismicForces(name, 60, 40, 10) for name in ("C1-1", "C0-1"))
    seismic = Seismic(0.008, 0.008, forces, LateralSystem.DUAL, "D", 9, 3, 0.9, 2)
    checks = checked(grid_floor((6, 6), (6, 5), 0.26, (0.55, 0.55), 0.3, seismic=seismic), code)
    positions = sorted(check.details["position"] for check in of_kind(checks, "punching"))
    assert positions == ["corner"] * 4 + ["edge"] * 4 + ["interior"]
    assert len(of_kind(checks, "drift")) == 9 and len(of_kind(checks, "integrity")) == 18
    assert len({check.key for check in checks}) == len(checks)
    # No bars mend a drift over 0.005, or the lack of edge beams: E.060 21.8.2(c) and (d).
    barred = ["drift_limit:storey", "lateral_system:edge_beams"] if code == "e060" else []
    assert [c.key for c in checks if c.status not in (Status.PASS, Status.CONDITIONAL)] == barred
    assert all(check.clause and (check.formula or check.ratio is None) for check in checks)


def test_stated_bars_give_their_depth_and_their_area():
    def with_mats(diameter, spacing):
        mats = tuple(StatedMat(f, d, diameter, spacing) for f in ("top", "bottom") for d in "xy")
        return checked(grid_floor((6, 6), (6, 6), overhang=0.3, given_bars=GivenBars(mats)))

    heavy, light = with_mats(0.020, 0.1), with_mats(0.008, 0.45)  # one bar in a 420 mm core
    assert of_kind(heavy, "punching")[4].details["d_m"] == approx(0.22 - 0.02 - 0.020)
    for kind in ("moment_transfer", "minimum_steel", "integrity"):
        assert {check.status for check in of_kind(heavy, kind)} == {Status.PASS}
        assert Status.FAIL in {check.status for check in of_kind(light, kind)}


def test_halving_the_mesh_leaves_the_ratios():
    floor = grid_floor((6, 5), (5, 6))
    coarse, fine = (
        [check.ratio for check in of_kind(checked(floor, mesh_size=size, bars=False), "punching")]
        for size in (0.5, 0.25)
    )
    assert coarse == approx(fine, rel=0.03)


@pytest.mark.parametrize(("edge", "inner"), [(0.7, 0.7), (0.7, 0), (0.35, 0.35), (0, 0)])
def test_beams_and_perimeter_together_carry_each_columns_reaction(edge, inner):
    """All but the load on the slab inside the perimeter, which is under 1 m²."""
    edge_beam, inner_beam = ((0.3, depth) if depth else None for depth in (edge, inner))
    floor = grid_floor((6, 5), (5, 5), 0.2, (0.4, 0.4), edge_beam=edge_beam, inner_beam=inner_beam)
    code, layout = get_code("aci318-19"), build_layout(floor)
    plate = analyse(floor, layout, code)
    for location in find_locations(AnalysedFloor(floor, code, layout, plate, plate)):
        by_beams = sum(
            span.shear[index]
            for span in plate.beams
            for index, end in ((0, span.start), (-1, span.end))
            if math.dist(end, location.at) < 0.5
        )
        by_slab = location.loads.across(location.perimeter)[0].max()
        forces = max(location.connection.forces, key=lambda forces: forces.shear)
        assert by_beams + by_slab >= forces.shear - forces.pressure


def test_a_point_load_with_no_size_punches_on_an_assumed_bearing():
    """1.6·220 kN on 4·(150 + d)·d, against 0.75·0.33·√28 MPa."""
    floor = grid_floor((6,), (6,), 0.22)
    result = check_floor(replace(floor, loads=(PointLoad((3, 3), live=220),)), method="fem")
    (check,) = [c for c in of_kind(result.checks, "punching") if c.details["support"] == "planted"]
    d = check.details["d_m"]
    assert d == approx(0.188, abs=0.006)
    assert check.ratio == approx(352 / (4 * (0.15 + d) * d) / (247.5 * math.sqrt(28)))
    assert any("square of 150 mm" in note for note in result.assumptions)


def test_a_joint_takes_its_shear_from_the_analysis():
    joint = Joint("J", (7.5, 0), (7.5, 12))
    floor = grid_floor((6, 6, 6), (6, 6), connections=ConnectionOptions(joints=(joint,)))
    shear = only(checked(floor, "nsr98", bars=False), "shear_friction").details["Vu_kN_per_m"]
    mean = (1.4 * (0.22 * 23.54 + 1.5) + 1.7 * 2.5) * 1.5  # by statics, 1.5 m from midspan
    assert mean < shear < 3 * mean  # the column strips take most of it


def test_a_column_in_a_wall_does_not_punch_if_the_wall_carries_the_slab_beside_it():
    """A 3.5 m span between two rows of columns, with walls that run between them."""
    floor = grid_floor((3.5,), (6,), 0.15, (0.4, 0.3), dead=1, live=5)
    walls = tuple(Wall(f"W{x}", (x, 0), (x, 6), 0.2) for x in (0, 3.5))
    result = check_floor(replace(floor, walls=walls), method="fem")
    assert [c.status for c in result.checks if c.kind == "punching"] == [Status.PASS] * 4
