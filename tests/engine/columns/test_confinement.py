"""The bars and hoops of ductile columns, and the stirrups of their beams, by hand."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import Point

from slabengine.bars.cages import StirrupZone
from slabengine.columns.column import StudiedColumn
from slabengine.columns.design import design_of
from slabengine.columns.spacings import end_zone, heavily_loaded
from slabengine.model import BuildingMember, Concrete, Material, Upright, Wall
from slabengine.model.bars import bar_size
from tests.engine.columns.frames import bay, checks, frame, joints, stated, storey, structure, unmet
from tests.engine.columns.test_beam_spans import RUNNING, along_x, modelled
from tests.floors import column


def with_storeys(solution, **changes):
    """Each column changed, with the forces as they were."""

    def changed(result):
        columns = tuple(
            replace(c, below=replace(c.below, **{k: of(c) for k, of in changes.items()}))
            for c in result.floor.columns
        )
        return replace(result, floor=replace(result.floor, columns=columns))

    return solution[0], replace(solution[1], floors=tuple(map(changed, solution[1].floors)))


def with_member(solution, piece, top, floor=""):
    member = BuildingMember("more", floor, top, (piece,), carries=Upright("more", 0.0))
    return replace(solution[0], under_no_floor=(member,)), solution[1]


@pytest.mark.parametrize("code", ["aci318-19", "nsr10"])
def test_circular_hoops_of_a_special_frame_hold_six_bars(code):
    """NSR-10 C.21.6.3.2, as amended."""
    solution = with_storeys(bay(), outline=lambda c: Point(c.centre).buffer(0.2))
    found = checks(structure(solution, code, cage=stated(4, 25), ductility="special"))
    assert (found["column_steel:count"].demand, found["column_steel:count"].status) == (6, "fail")


def test_designed_bars_are_near_enough_for_the_legs_of_their_ties():
    """Corner bars of 400 x 400 are over 250 mm apart, which NTC 7.3.4 does not allow."""
    designed = design_of(storey(structure(bay(), "ntc-bc", ductility="special")))
    assert len(designed.layout.points) >= 8 and designed.ties.set.leg_spacing <= 0.25


def dmo(spacing, ends):
    cage = replace(stated(8, 20, 9.5, spacing, legs=3), end_spacing=ends / 1e3)
    found = checks(structure(bay(), "nsr10", cage=cage, ductility="intermediate"))
    return {key for key in unmet(found) if "ties" in key}


def test_nsr10_takes_standard_hoops_in_a_dmo_column():
    """(C.21-2) asks 0.2·0.5625·320·28/420 = 2.4 mm²/mm, or three legs of 71 mm² at 89 mm.
    C.21.3.5.9 takes them at 100 mm, as they are within 200 mm of each other."""
    assert dmo(150, 100) == set()
    assert dmo(150, 110) == {"column_ties:confinement"}


def test_nsr10_lets_the_hoops_of_a_dmo_column_open_to_twice_those_at_its_ends():
    """C.21.3.5.11."""
    assert dmo(150, 70) == {"column_ties:by_ends"}


def test_aci_confines_concrete_over_70_mpa_as_if_heavily_loaded():
    strong = with_storeys(bay(), concrete=lambda _: Concrete(75e3))
    found = (storey(structure(each, ductility="special")) for each in (bay(), strong))
    assert [heavily_loaded(StudiedColumn(each)) for each in found] == [False, True]


def test_a_column_under_a_ductile_one_is_ductile_although_it_holds_no_floor():
    solution = with_member(bay(), column("more", 0, 0, (0.4, 0.4)), 0.0)
    cage = stated(8, 20, 10, 300)
    found = checks(structure(solution, cage=cage, ductility="special"), "more", "")
    assert found["column_ties:hinge"].capacity == approx(0.1, abs=1e-4)  # a quarter of its side
    assert found["column_ties:hinge"].status == "fail"


@pytest.mark.parametrize(("load", "zone"), [(0, 0.5), (600, 1.4)])
def test_every_storey_under_a_wall_that_stops_is_confined_if_it_is_loaded(load, zone):
    """NSR-10 C.21.6.4.6(a), from 0.1·28·400² = 448 kN. Otherwise a sixth of 2.8 m will do."""
    loaded = structure(bay(2), "nsr10", load=load, ductility="special")
    wall = BuildingMember("W", "3", 9.0, (Wall("W", (0, 0), (5, 0), 0.2),))
    upper = storey(loaded, floor="2")
    upper.__dict__["above"] = replace(upper, member=wall)
    assert end_zone(StudiedColumn(storey(loaded))) == approx(zone)


def beam_hoops(code, ductility, hoop, middle, bars=RUNNING):
    """The first span has hoops at 100 mm over 1 m from each face."""
    building, outcome = modelled(bars)
    ranges = ((0.55, 1.55, 0.1), (1.6, 3.9, middle), (3.95, 10.0, 0.1))
    zones = tuple(StirrupZone(a, b, bar_size(hoop / 1e3), 2, s, 10) for a, b, s in ranges)

    def with_zones(result):
        cages = tuple(
            replace(c, zones=zones) if len(c.spans) == 2 else c for c in result.bars.cages
        )
        return replace(result, bars=replace(result.bars, cages=cages))

    solution = building, replace(outcome, floors=tuple(map(with_zones, outcome.floors)))
    found = along_x(structure(solution, code, ductility=ductility))[0]
    return {key: check for key, check in found.items() if key.startswith("frame_beam_hoops:")}


@pytest.fixture(autouse=True)
def every_check(monkeypatch):
    monkeypatch.setattr("slabengine.columns.joints.governing", list)


def test_the_stirrups_of_a_ductile_beam_are_half_a_depth_apart():
    """d = 440 mm."""
    assert beam_hoops("aci318-19", "special", 10, 0.22) == {}
    check = beam_hoops("aci318-19", "special", 10, 0.25)["frame_beam_hoops:span"]
    assert (check.capacity, check.status) == (approx(0.225), "fail")


def test_the_shear_of_its_hinges_holds_past_its_hoops():
    """Four bars of 28 mm at 525 MPa pull 1293 kN: with d = 436, 447 kN·m at the top and over 500
    at the bottom. 950/4.5 = 211 kN and some 20 of gravity, less φVc = 88, need over 1040 mm²/m."""
    heavy = [(face, 28, 0.05, 10.45) for face in ("top", "bottom")] * 2
    check = beam_hoops("aci318-19", "special", 10, 0.2, heavy)["frame_beam_hoops:span"]
    assert 0.125 < check.capacity < 157 / 1040 + 0.005 and check.status == "fail"


@pytest.mark.parametrize(("code", "thin"), [("nsr10", True), ("e060", True), ("aci318-19", False)])
def test_the_hoops_of_a_ductile_beam_have_a_least_size(code, thin):
    """NSR-10 C.21.3.4.6, and E.060 21.4.4.4 round bars of 20 mm, ask for 3/8 in."""
    assert ("frame_beam_hoops:size" in beam_hoops(code, "intermediate", 8, 0.15)) == thin


def test_a_steel_column_on_a_joint_does_not_continue_its_column():
    """ACI 318-19 Table 18.8.4.3: γ is 0.67 at a corner under no column, and 1.0 under one."""
    loaded = structure(frame(), ductility="special")
    upper = storey(loaded, floor="2")
    steel = tuple(replace(piece, material=Material.STEEL) for piece in upper.member.pieces)
    storey(loaded).__dict__["above"] = replace(upper, member=replace(upper.member, pieces=steel))
    values = joints(loaded, "C0-0")["C0-0", "1"]["joint_shear:x"].values
    assert (values["γ"].value, values["Vcol"].value) == (0.67, 0.0)
