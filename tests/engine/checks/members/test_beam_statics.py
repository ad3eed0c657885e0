"""Beams in whole floors: forces by statics, torsion that is redistributed, and walls that span."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.plate import analyse
from slabengine.analysis.wall_beams import with_spanning_walls
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Status
from slabengine.checks.members.beams import check_beams
from slabengine.codes import get_code
from slabengine.layout.build import build_layout
from slabengine.model import AreaLoad, Beam, Floor, LineLoad, Material, PointLoad, SlabRegion, Wall
from tests.floors import C28, column, grid_floor
from tests.plates import moved

ACI = get_code("aci318-19")


def solved(floor, mesh_size=None):
    floor = with_spanning_walls(floor)
    layout = build_layout(floor)
    plate = analyse(floor, layout, ACI, mesh_size)
    return plate, check_beams(AnalysedFloor(floor, ACI, layout, plate, plate)).checks


def worst(checks, kind, beam=None):
    own = (each for each in checks if each.kind == kind and beam in (None, each.elements[0]))
    return max(own, key=lambda each: each.ratio)


def beam(name, start, end, width, depth, **fields):
    return Beam(name, start, end, width, depth, concrete=C28, **fields)


def pin(name, x, y):
    return replace(column(name, x, y), material=Material.STEEL)


def girders(*loads, top=0.0):
    """Two 500 × 1200 girders 5 m apart, each simply supported over 8 m, under a 200 slab.

    Each carries (2.75·0.2 + 0.5·1.0)·24 = 25.2 kN/m, and d = 1.14 m.
    """
    slab = SlabRegion("slab", box(-0.25, -0.25, 8.25, 5.25), 0.2, replace(C28, unit_weight=24))
    columns = tuple(pin(f"C{x}{y}", x, y) for x in (0, 8) for y in (0, 5))
    beams = tuple(
        Beam(f"G{y}", (0, y), (8, y), 0.5, 1.2, top, concrete=slab.concrete) for y in (0, 5)
    )
    return Floor("floor", (slab,), columns, beams=beams, loads=loads)


def planted(x, y, dead, size=0.5):
    return PointLoad((x, y), dead, 0.0, box(x - size / 2, y - size / 2, x + size / 2, y + size / 2))


@pytest.mark.parametrize("x", [0.7, 1.42, 1.48, 1.62, 1.66, 3.0])
def test_shear_beside_a_heavy_load_follows_statics_wherever_it_stands(x):
    plate, checks = solved(girders(planted(x, 0, 1500), planted(x, 5, 1500)))
    section = 0.25 if x - 0.25 < 1.39 else 1.39  # at the face, if the load starts within d of it
    expected = 1.4 * (1500 * (8 - x) / 8 + 25.2 * (4 - section))
    check = worst(checks, "beam_shear")
    assert check.demand == approx(expected, rel=0.03)  # the slab has 1.5 % of the inertia
    assert check.details.get("deep", False) == (x - 0.25 - 0.25 < 2 * 1.2)
    span = plate.beams[0]
    beyond = np.interp(x + 0.05, span.stations, span.shear)  # 50 mm past the load's edge
    statics = 1.4 * abs(1500 * x / 8 - 25.2 * (4 - x - 0.3))
    assert beyond == approx(0.985 * statics, abs=0.015 * expected)


def test_a_wall_across_a_beam_is_a_concentrated_load():
    _, checks = solved(girders(LineLoad((1.0, -0.25), (1.0, 0.25), 2000)))
    check = worst(checks, "beam_shear")
    statics = 1.4 * (1000 * 7 / 8 + 25.2 * 3.75)
    assert check.demand == approx(0.985 * statics, rel=0.02)  # the slab has 1.5 % of the inertia
    assert 0.249 < check.at[0] < 1.0  # between the face and the wall, and not at d


def test_an_upstand_takes_its_shear_at_the_face_and_hangs_its_slab():
    down, up = (worst(solved(girders(top=top))[1], "beam_shear") for top in (0.0, 1.0))
    assert down.demand == approx(1.4 * 25.2 * (4 - 1.39), rel=0.05)
    assert up.demand == approx(1.4 * 25.2 * 3.75, rel=0.06)
    assert "hung_kN_per_m" not in down.details
    assert up.details["hung_kN_per_m"] == approx(1.4 * 25.2, rel=0.05)
    hangers = up.details["hung_kN_per_m"] / (0.75 * 420) * 1000
    assert up.details["hangers_mm2_per_m"] == approx(hangers)


def test_shear_and_moment_converge():
    floor = grid_floor((6, 6), (6,), 0.18, edge_beam=(0.3, 0.5), inner_beam=(0.3, 0.5))
    coarse, fine = (solved(floor, size)[1] for size in (0.6, 0.3))
    for one, other in zip(*([c for c in each if c.kind in ("beam_shear", "beam_flexure")]
                            for each in (coarse, fine)), strict=True):  # fmt: skip
        assert one.demand == approx(other.demand, rel=0.03), one.key


def test_a_beam_is_the_same_in_pieces_backwards_turned_or_with_another_inside_it():
    floor = girders(planted(2.0, 0, 500))
    first, other = floor.beams
    pieces = (
        replace(first, start=(3.1, 0), end=(0, 0)),
        replace(first, start=(3.1, 0)),
        replace(first, id="inside", start=(1, 0), end=(6, 0), width=0.2, depth=0.4),
    )
    unloaded = replace(floor, loads=(LineLoad((2, -0.25), (2, 0.25), 1000),))
    turned = moved(unloaded, [[0.8, -0.6], [0.6, 0.8]])
    for drawn, again in ((floor, replace(floor, beams=(*pieces, other))), (unloaded, turned)):
        ours, theirs = solved(drawn)[1], solved(again)[1]
        assert {check.elements[0] for check in theirs} == {"G0", "G5"}
        for kind in ("beam_shear", "beam_flexure"):
            assert worst(theirs, kind).demand == approx(worst(ours, kind).demand, rel=0.02)


def test_a_change_of_section_makes_no_cantilevers():
    floor = girders()
    first, other = floor.beams
    pieces = (replace(first, end=(2, 0), depth=0.6, id="thin"), replace(first, start=(2, 0)))
    thin, thick, _ = sorted(
        solved(replace(floor, beams=(*pieces, other)))[0].beams,
        key=lambda span: (span.start[1], span.beam.depth),
    )
    assert thin.supported == thick.supported == (True, True) and thin.end == thick.end
    assert not thin.sagging[thin.stations > 1.76].any()
    assert thick.sagging.max() > thin.sagging.max() > 0


def test_a_stub_that_carries_a_beam_is_checked():
    """The girder passes 150 mm clear of its column, and reaches it by a stub."""
    floor = girders(planted(4, 0, 800))
    columns = (column("C", 0, -0.65), *floor.columns[1:])
    stub = beam("stub", (0, -0.65), (0, 0), 0.4, 0.8)
    plate, checks = solved(replace(floor, columns=columns, beams=(*floor.beams, stub)))
    reaction = next(each.dead for each in plate.reactions if each.id == "C")
    assert reaction > 400
    assert worst(checks, "beam_shear", "stub").demand == approx(1.4 * reaction, rel=0.02)


@pytest.mark.parametrize("size", [0.7, 0.35])
def test_a_beam_from_a_girder_to_a_wall_is_no_cantilever(size):
    floor = girders(planted(4, 2.5, 30, 0.3))
    wall = Wall("W", (4, 4.0), (4, 5.25), 0.3, concrete=C28)
    band = beam("band", (4, 0), (4, 4.2), 0.4, 0.3)
    plate, _ = solved(replace(floor, walls=(wall,), beams=(*floor.beams, band)), size)
    assert [span.supported for span in plate.beams if span.beam.id == "band"] == [(True, True)]


def test_a_canopy_keeps_its_whole_torque():
    """Two outriggers carry a slab that touches nothing else, from 0.5 to 2.3 m off the beam."""
    slab = SlabRegion("slab", box(1, 0.5, 5, 2.3), 0.2, replace(C28, unit_weight=24))
    outriggers = (beam(f"O{x}", (x, 0), (x, 2.3), 0.25, 0.45, weight=0.0) for x in (1.125, 4.875))
    floor = Floor(
        "floor",
        (slab,),
        (column("A", 0, 0), column("B", 6, 0)),
        beams=(beam("B", (0, 0), (6, 0), 0.3, 0.5), *outriggers),
        loads=(AreaLoad(1.0, 5.0),),
    )
    check = worst(solved(floor)[1], "beam_torsion", "B")
    assert check.details["Tu_kNm"] == approx((1.2 * 5.8 + 1.6 * 5) * 2 * 1.8 * 1.4, rel=0.01)
    assert check.details["equilibrium"] and check.status == Status.FAIL


@pytest.mark.parametrize("x", [0.2, 0.6, 3.0])
def test_the_torque_of_an_eccentric_load_divides_by_the_lever_rule(x):
    """A bare beam, fixed in two columns; the part of a load that is over a column misses it."""
    slab = SlabRegion("slab", box(-0.25, -0.25, 0.25, 0.25), 0.2, C28)
    floor = Floor(
        "floor",
        (slab,),
        (column("A", 0, 0, (0.5, 2.0)), column("B", 8, 0, (0.5, 2.0))),
        beams=(beam("B", (0, 0), (8, 0), 0.6, 0.8),),
        loads=(planted(x, 0.2, 100, 0.2),),
    )
    (span,) = solved(floor)[0].beams
    torque = 1.4 * 100 * 0.2 * min((x + 0.1 - 0.25) / 0.2, 1.0)
    assert span.torsion[0] == approx(torque * (7.75 - x) / 7.5, abs=2.0)


def spandrels(width):
    """Joists of 8 m land on edge beams, the first one close to a column."""
    floor = grid_floor((8,), (8,), 0.15, size=(0.6, 0.6), edge_beam=(width, 0.7))
    joists = (beam(f"J{x}", (x, 0), (x, 8), 0.2, 0.5) for x in (1, 4, 7))
    return replace(floor, beams=(*floor.beams, *joists))


def test_compatibility_torsion_goes_to_the_span_and_fails_nothing(monkeypatch):
    plate, checks = solved(spandrels(0.17))
    monkeypatch.setattr("slabengine.analysis.plate.analysis.redistribute_torsion", lambda m, _: m)
    elastic, uncut = solved(spandrels(0.17))
    shed, whole = (worst(each, "beam_torsion", "BX0") for each in (checks, uncut))
    assert shed.ratio == approx(0.85, abs=0.03)
    assert shed.details["Tu_analysis_kNm"] == approx(shed.details["Tu_kNm"], rel=0.05)
    assert whole.details["Tu_analysis_kNm"] > 1.2 * shed.details["Tu_kNm"]
    after, before = (
        next(span for span in each.beams if span.beam.id == "J1") for each in (plate, elastic)
    )
    assert after.hogging[0] < before.hogging[0] and after.sagging.max() > before.sagging.max()


def test_a_fascia_is_too_thin_for_closed_stirrups():
    floor = grid_floor((6,), (6,), 0.18, size=(0.25, 0.25))
    fascia = beam("F", (0, -0.165), (6, -0.165), 0.08, 0.63)
    checks = solved(replace(floor, beams=(fascia,)))[1]
    torsion, shear = worst(checks, "beam_torsion"), worst(checks, "beam_shear")
    assert torsion.status == Status.PASS and "too thin for closed stirrups" in torsion.note
    assert shear.details["stirrups"].startswith("1 ×") and shear.status == Status.CONDITIONAL
    # With no room for a leg it has half of φVc = 0.75 · 0.17 √f'c · bw · d.
    root = (fascia.concrete.fc / 1000) ** 0.5 * 1000
    assert shear.capacity == approx(0.75 * 0.17 * root * 0.08 * 0.57 / 2, rel=0.03)
    assert shear.ratio > 1 and "too small" in shear.note


def with_wall(start, end):
    """A 250 wall, 3 m high with its slab, that brings 200 kN/m to a slab on two masonry walls."""
    slab = SlabRegion("slab", box(-0.15, 0, 6.15, 2), 0.2, replace(C28, unit_weight=24))
    walls = tuple(Wall(f"W{x}", (x, 0), (x, 2), 0.3, material=Material.MASONRY) for x in (0, 6))
    wall = beam("wall", start, end, 0.25, 3.0, top=2.8, weight=0.0, is_wall=True)
    return Floor("floor", (slab,), walls=walls, beams=(wall,), loads=(LineLoad(start, end, 200),))


def test_a_wall_spans_as_a_deep_beam():
    _, checks = solved(with_wall((0.15, 1), (5.85, 1)))
    load = 1.4 * (200 + 2 * 0.2 * 24)
    tie = worst(checks, "beam_flexure")
    assert tie.demand == approx(load * 5.7 / 2 * (3 - 5.7 / 4), rel=0.03)
    assert tie.values["φz"].value == approx(0.75 * (0.4 * 3 + 0.2 * 5.7))
    shear, bearing = worst(checks, "beam_shear"), worst(checks, "beam_bearing")
    # All of its own load, and of the slab's what does not go straight to the masonry.
    assert 1.4 * 200 * 5.7 / 2 < shear.demand < load * 5.7 / 2 and shear.details["deep"]
    assert 1 < shear.details["hung_kN_per_m"] / (1.4 * 2 * 0.2 * 24) < 2  # the slab's, not its own
    assert bearing.demand == approx(shear.demand)
    assert bearing.capacity == approx(0.65 * 0.85 * 28_000 * 0.25 * (0.3 + 0.2))
    assert all(check.status == Status.PASS and check.kind != "beam_depth" for check in checks)


@pytest.mark.parametrize("start", [(1, 1), (0.15, 1)])
def test_a_wall_with_nothing_to_span_between_is_only_a_load(start):
    assert not with_spanning_walls(with_wall(start, (4, 1))).beams


def test_a_wall_is_carried_over_its_supports_once_and_cut_back_if_it_would_tip():
    once = with_spanning_walls(with_wall((0.15, 1), (5.85, 1)))
    assert [once.beams[0].start[0], once.beams[0].end[0]] == approx([-0.15, 6.15])
    assert with_spanning_walls(once) == once
    (cut,) = with_spanning_walls(with_wall((0, 1), (14, 1))).beams
    assert cut.end[0] == approx(6.15)


def test_a_nib_behind_a_beam_does_not_take_over_a_canopy_s_torque():
    """Each end has 15 kPa · 2 m · 2 m · 1.15 m = 69 kN·m, and a nib of 150 × 200 cracks at 2."""
    outline = box(1, 0, 5, 2.15) | box(-0.3, -0.3, 6.3, 0.15)
    floor = Floor(
        "floor",
        (SlabRegion("slab", outline, 0.2, C28),),
        walls=tuple(Wall(f"W{x}", (x, -3), (x, 0.15), 0.4, concrete=C28) for x in (0, 6)),
        beams=(beam("B", (0, 0), (6, 0), 0.3, 0.5),),
        loads=(AreaLoad(1.0, 5.0),),
    )
    check = worst(solved(floor)[1], "beam_torsion", "B")
    assert check.details["equilibrium"] and check.status == Status.FAIL
