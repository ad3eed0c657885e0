"""Precast floors: the load's way to the supports."""

import math
import random
from dataclasses import replace

import pytest
from pytest import approx
from shapely import affinity, box

from slabengine.analysis.precast.carriers import Bearers
from slabengine.analysis.precast.strips import strips_of
from slabengine.building import check_building
from slabengine.checks.precast.bearings import unheld_checks
from slabengine.model import (
    LIVE,
    AreaLoad,
    Beam,
    Building,
    Column,
    ColumnStorey,
    Concrete,
    Floor,
    LineLoad,
    PointLoad,
    SlabRegion,
)
from slabengine.pipeline import check_floor
from slabengine.units import MPA
from tests.engine.precast.floors import (
    PLAIN,
    PLANKS,
    STURDY,
    USE,
    WU,
    of_kind,
    on_beams,
    on_walls,
    reactions,
    wall,
)


def test_walls_take_half_each_and_the_supplier_is_told_the_forces():
    result = check_floor(on_walls())
    assert reactions(result) == {
        name: approx((3.1 * 6 * 4, 3.1 * 6 * 2), rel=1e-3) for name in "AB"
    }
    (mark,) = result.units
    assert (mark.span, mark.dead, mark.live) == approx((5.9, 1.0, 2.0))
    assert (mark.moment, mark.shear) == approx((1.2 * WU * 5.9**2 / 8, 1.2 * WU * 2.9), rel=1e-3)
    assert (result.status, result.bars.groups) == ("conditional", ())


def test_a_short_loaded_strip_does_not_set_the_pressures_of_the_long_span():
    """A strip of 0.3 m spans 1.4 m under 4 and 6 kPa: its 4.7 kN·m and 13 kN are less than the
    long units' 1.2·8·5.9²/8 = 41.8 kN·m and 27.8 kN, which 1 and 2 kPa give."""
    sliver = box(-0.1, 6, 1.6, 6.3)
    floor = on_walls(outline=box(-0.1, 0, 6.1, 6) | sliver, loads=(USE, AreaLoad(3.0, 4.0, sliver)))
    walls = wall("A", 0.0, 6.3), wall("B", 6.0), replace(wall("C", 1.5, 6.3), start=(1.5, 6.0))
    result = check_floor(replace(floor, walls=walls))
    (mark,), (check,) = result.units, of_kind(result, "precast_unit")
    assert mark.outline.covers(sliver.centroid)
    assert (mark.span, mark.dead, mark.live) == approx((5.9, 1.0, 2.0))
    quoted = [check.values[name].value for name in ("wD", "wL", "Mu", "Vu")]
    assert quoted == approx([1.0, 2.0, 1.2 * WU * 5.9**2 / 8, 1.2 * WU * 2.9], rel=1e-3)


def test_a_beam_carries_the_units_alone():
    result = check_floor(on_beams((0.6, 0)))
    load = WU * 3.15 + 1.2 * 0.18 * Concrete().unit_weight
    for span in result.actions.beams:
        assert span.sagging.max() == approx(load * 36 / 8, rel=0.01)
        assert span.flange_width == approx(0.3)
    assert {c.values["b"].value for c in of_kind(result, "beam_flexure") if "b" in c.values} == {
        0.3
    }
    assert len(result.bars.cages) == 2
    assert check_floor(on_beams((0.25, 0))).status == "fail"


def test_a_direction_that_changes_the_verdict_is_asked_for():
    floor = on_beams((0.6, 0.3), ly=6.5)
    result = check_floor(floor)
    assert result.status == "not_checked"
    assert "Which way" in of_kind(result, "input")[0].note
    for angle, status in ((0.0, "conditional"), (math.pi / 2, "fail")):
        stated = on_beams((0.6, 0.3), replace(PLANKS, angle=angle), 6.5)
        assert check_floor(stated).status == status


def test_a_partition_along_the_span_is_shared_by_one_plank():
    result = check_floor(on_walls(loads=(USE, LineLoad((0.1, 3.0), (5.9, 3.0), 6.0))))
    assert result.units[0].dead == approx(1.0 + 6.0 / 1.2, rel=0.01)


def test_units_that_an_opening_cuts_hang_from_their_neighbours():
    outline = box(-0.1, 0, 6.1, 6) - box(2, 2.4, 4, 3.6)
    result = check_floor(on_walls(outline=outline))
    header = WU * 1.2 * 1.9 * (0.05 + 0.95) / 1.95
    assert [c.demand for c in of_kind(result, "precast_opening")] == approx([header] * 2)
    extra = header / 2 * 1.95  # of two equal loads, at midspan
    assert result.units[0].moment == approx(1.2 * WU * 5.9**2 / 8 + extra, rel=1e-3)
    assert result.actions.live_load == approx(2 * outline.area)


@pytest.mark.parametrize(
    "floor",
    [
        on_walls(outline=box(-0.1, 0, 6.1, 6) - box(2, 1, 4, 5)),
        on_walls(replace(PLANKS, angle=math.pi / 2)),
        on_walls(span=12.0),
        on_walls(outline=box(-0.1, 0, 10, 6)),
    ],
    ids=["wide opening", "wrong way", "too long", "long overhang"],
)
def test_what_cannot_span_either_way_fails_and_is_carried(floor):
    result = check_floor(floor)
    assert {check.status for check in of_kind(result, "precast_span")} == {"fail"}
    assert sum(live for _, live in reactions(result).values()) == approx(2 * floor.outline.area)


def test_a_guessed_direction_fails_nothing_that_could_span_the_other_way():
    plain = on_walls()
    bearers = Bearers(plain)
    strips = list(strips_of(box(0.1, 0, 5.9, 6), 0, plain.regions[0], math.pi / 2, bearers))
    assert [check.status for check in unheld_checks(strips, bearers)] == ["not_checked"]


def two_spans(precast):
    """Two lines of 300 x 600 beams, each of two spans of 6 m, on concrete columns of 400 mm."""
    columns = tuple(
        Column(f"C{x}{y}", ColumnStorey(3.0, box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)))
        for x in (0, 6)
        for y in (0, 6, 12)
    )
    beams = tuple(
        Beam(f"B{x}{y}", (x, y - 0.2 * (y == 0)), (x, y + 6 + 0.2 * (y > 0)), 0.3, 0.6, -0.2)
        for x in (0, 6)
        for y in (0, 6)
    )
    beams = tuple(replace(beam, precast=precast) for beam in beams)
    region = SlabRegion("S", box(-0.15, 0, 6.15, 12), 0.2, precast=replace(PLANKS, angle=0.0))
    return Floor("F", (region,), columns, beams=beams, loads=(USE,), service=STURDY)


def test_a_precast_beam_is_a_simple_span_too():
    cast, precast = check_floor(two_spans(False)), check_floor(two_spans(True))
    own = 0.18 * Concrete().unit_weight
    load, dead = WU * 3.15 + 1.2 * own, 4 * 3.15 + own
    for span, held in zip(precast.actions.beams, cast.actions.beams, strict=True):
        assert span.sagging.max() == approx(load * 36 / 8, rel=0.02)  # 136 kN·m
        assert held.sagging.max() < 0.6 * span.sagging.max()
        assert span.shear[[0, -1]].min() == approx(load * 2.8, rel=0.03)
        assert span.hogging == approx(held.hogging)
    # Between the faces, 5.6 m apart: the even load, and the moment w·0.2·5.8/2 at each.
    rigidity = 4700 * (PLAIN.fc / MPA) ** 0.5 * MPA * 0.3 * 0.6**3 / 12
    sag = dead * (5 * 5.6**4 / 384 + 0.58 * 5.6**2 / 8) / rigidity
    assert of_kind(precast, "deflection")[0].values["δD"].value == approx(sag, rel=0.03)


def live_by_id(reactions):
    return {each.id: each.live for each in reactions}


def test_precast_beams_give_their_supports_the_reactions_of_simple_spans():
    """Each of two equal spans gives half its load to each end, which continuity does not."""
    cast, outcome = check_floor(two_spans(False)), check_building(Building((two_spans(True),)))
    half = USE.live * 3.15 * 3
    simple, held = (live_by_id(x.actions.reactions) for x in (outcome.floors[0], cast))
    assert (simple["C00"], simple["C06"]) == approx((half, 2 * half), rel=0.01)
    assert held["C00"] < 0.95 * half
    assert sum(each.live for each in outcome.ground) == approx(8 * half)
    columns = {x.member.id: x for x in outcome.members if x.member.kind == "column"}
    assert (columns["C00"].load[1], columns["C06"].load[1]) == approx((simple["C00"], held["C06"]))
    assert {each.status for each in columns.values()} == {"pass"}


def test_a_beam_that_ends_on_half_of_its_column_bends_it():
    """It bears from the face to the axis of a column of 400 mm, so at 100 mm from that axis."""
    floor = two_spans(True)
    beams = tuple(replace(x, start=(x.start[0], max(x.start[1], 0))) for x in floor.beams)
    end = check_floor(replace(floor, beams=beams)).actions.reactions[0]
    assert dict(end.moments)[LIVE][1] == approx(0.1 * end.live, rel=0.12)  # some load is over it


def test_a_precast_beam_on_another_passes_its_simple_reaction_on():
    """Two spans on three cross beams, whose columns stand 1 m outside them."""
    floor = two_spans(True)
    columns = tuple(
        Column(f"C{x}{y}", ColumnStorey(3.0, box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)))
        for x, y in ((x, y) for x in (-1, 7) for y in (0, 6, 12))
    )
    across = (Beam(f"G{y}", (-1.2, y), (7.2, y), 0.4, 0.9, -0.2, precast=True) for y in (0, 6, 12))
    result = check_floor(replace(floor, columns=columns, beams=(*floor.beams, *across)))
    live, half = live_by_id(result.actions.reactions), USE.live * 3.15 * 3
    assert (live["C-10"], live["C-16"]) == approx((half, 2 * half), rel=0.015)


def test_a_cantilever_loads_its_support_by_statics():
    result = check_floor(on_walls(outline=box(-0.1, 0, 7.5, 6)))
    assert reactions(result)["B"][1] == approx(2 * 6 * 7.6 * 3.7 / 6, rel=5e-3)
    assert [mark.cantilever for mark in result.units].count(True) == 1


@pytest.mark.parametrize("seed", range(4))
def test_a_turned_floor_with_any_loads_keeps_its_statics(seed):
    dice = random.Random(seed)
    angle, spot = dice.uniform(0, math.pi), (dice.uniform(1, 5), dice.uniform(0.5, 5.5))

    def turned(point):
        x, y = point
        return x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)

    plain = on_walls()
    outline = affinity.rotate(plain.outline, angle, (0, 0), use_radians=True)
    floor = replace(
        plain,
        regions=(replace(plain.regions[0], outline=outline),),
        walls=tuple(replace(x, start=turned(x.start), end=turned(x.end)) for x in plain.walls),
        loads=(USE, PointLoad(turned(spot), 0.0, 10.0)),
    )
    share = (spot[0] - 0.05) / 5.9
    found = reactions(check_floor(floor))
    assert (found["A"][1], found["B"][1]) == approx(
        (47.2 - 10 * share, 37.2 + 10 * share), rel=2e-3
    )
