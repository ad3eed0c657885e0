"""Precast floors: the load's way to the supports, and the checks of the units.

The PCI figures are recalled from its manuals, which were not at hand. They are regression values
that agree with a hand calculation, and not published ones.
"""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import affinity, box

from slabengine.analysis.precast.carriers import Bearers
from slabengine.analysis.precast.strips import strips_of
from slabengine.building import check_building
from slabengine.checks.precast.bearings import unheld_checks
from slabengine.checks.precast.section import PretensionedUnit
from slabengine.checks.precast.supplier import allowed_load
from slabengine.codes import CODE_IDS, get_code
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
    Material,
    PointLoad,
    Serviceability,
    SlabRegion,
    Steel,
    Strand,
    Wall,
)
from slabengine.model.precast import Precast, Pretensioning, UnitSection
from slabengine.pipeline import check_floor
from slabengine.units import FOOT, INCH, KGF_CM2, KIP, MPA, PSF, PSI

PLANKS = Precast("hollow_core", 0.2, 3.0)
PLAIN = Concrete()
STURDY = Serviceability(fragile_partitions=False)
USE = AreaLoad(1.0, 2.0)
WU = 1.2 * 4.0 + 1.6 * 2.0
KSI = 1000 * PSI
PCI_CONCRETE = Concrete(5 * KSI)
PCI = Precast(
    "hollow_core",
    8 * INCH,
    53.5 * PSF,
    36 * INCH,
    section=UnitSection(154 * INCH**2, 1224.5 * INCH**4, 3.89 * INCH, 10.5 * INCH, 1.25 * INCH),
    strands=Pretensioning(
        4, INCH, Strand(0.153 * INCH**2, 0.5 * INCH, 270 * KSI, 243 * KSI), losses=0.15
    ),
)


def wall(name, x, length=6.0, width=0.2):
    return Wall(name, (x, 0.0), (x, length), width, material=Material.MASONRY)


def on_walls(units=PLANKS, span=6.0, outline=None, loads=(USE,), concrete=PLAIN, width=0.2):
    """Walls with their axes `span` apart, and 6 m of floor out to their outer faces."""
    outline = outline or box(-width / 2, 0, span + width / 2, 6)
    region = SlabRegion("S", outline, units.depth + units.topping, concrete, precast=units)
    walls = wall("A", 0.0, width=width), wall("B", span, width=width)
    return Floor("F", (region,), walls=walls, loads=loads)


def on_beams(sizes, units=PLANKS, ly=6.0):
    """One bay on four pinned columns. `sizes` are the depths of the beams along y, and along x."""
    corners = [(x, y) for x in (0.0, 6.0) for y in (0.0, ly)]
    columns = tuple(
        Column(
            f"C{n}",
            ColumnStorey(3.0, box(x - 0.1, y - 0.1, x + 0.1, y + 0.1)),
            material=Material.STEEL,
        )
        for n, (x, y) in enumerate(corners)
    )
    beams = [Beam(f"Y{x:g}", (x, 0), (x, ly), 0.3, sizes[0], -0.2) for x in (0.0, 6.0)]
    beams += [Beam(f"X{y:g}", (0, y), (6, y), 0.3, sizes[1], -0.2) for y in (0.0, ly) if sizes[1]]
    region = SlabRegion("S", box(-0.15, 0, 6.15, ly), 0.2, precast=units)
    return Floor("F", (region,), columns, beams=tuple(beams), loads=(USE,), service=STURDY)


def of_kind(result, kind):
    return [check for check in result.checks if check.kind == kind]


def reactions(result):
    return {each.id: (each.dead, each.live) for each in result.actions.reactions}


def test_the_pci_plank_has_its_strength():
    unit = PretensionedUnit(PCI, PCI_CONCRETE, Steel(), get_code("aci318-11"))
    strength = unit.strength(np.array([5.0]))
    assert strength.fps.value / KSI == approx(257.6, rel=2e-3)
    assert strength.moment[0] / (KIP * INCH) == approx(920, rel=3e-3)


def test_the_pci_plank_with_a_topping_has_its_section():
    topped = replace(PCI, topping=2 * INCH, topping_concrete=Concrete(3 * KSI))
    section = PretensionedUnit(topped, PCI_CONCRETE, Steel(), get_code("aci318-19")).composite
    assert section.centroid / INCH == approx(5.24, rel=3e-3)
    assert section.inertia / INCH**4 == approx(2307, rel=3e-3)


def test_a_10dt24_has_the_stresses_of_its_section():
    """P/A + P·e/S, with A 449 in², yb 17.77 in and I 22,469 in⁴, for 200 kip at 4 in."""
    shape = UnitSection(449 * INCH**2, 22_469 * INCH**4, 17.77 * INCH, 7.5 * INCH, 2 * INCH)
    tee = Precast(
        "double_tee", 24 * INCH, 0, 10 * FOOT, section=shape, strands=Pretensioning(8, 4 * INCH)
    )
    unit = PretensionedUnit(tee, PCI_CONCRETE, Steel(), get_code("aci318-19"))
    assert unit.prestress(200 * KIP, 0.0) / KSI == approx(200 / 449 + 200 * 13.77 * 17.77 / 22_469)


def test_strands_have_no_force_at_the_end_and_fse_at_the_transfer_length():
    unit = PretensionedUnit(PCI, PCI_CONCRETE, Steel(), get_code("aci318-19"))
    strength = unit.strength(np.array([0.0, 25 * INCH]))
    assert strength.force / KIP == approx([0.0, 0.612 * 0.7 * 270 * 0.85])
    assert strength.phi == approx([0.75, 0.75])


@pytest.mark.parametrize(("live", "status"), [(50, "pass"), (70, "fail")])
def test_the_pci_plank_on_a_span_of_30_ft(live, status):
    """Mu = (1.2·D + 1.6·L)·3·30²/8 is 681 kip·in, and 957 under the heavier loads."""
    loads = (AreaLoad((20 if status == "pass" else 50) * PSF, live * PSF),)
    floor = on_walls(PCI, 30 * FOOT + 0.1, loads=loads, concrete=PCI_CONCRETE)
    result = check_floor(floor)
    (flexure,) = (check for check in result.checks if check.key == "precast_flexure:U1")
    wu = 1.2 * (53.5 + loads[0].dead / PSF) + 1.6 * live
    assert flexure.demand / (KIP * INCH) == approx(wu * 3 * 900 / 8 * 12 / 1000, rel=1e-3)
    assert flexure.status == status
    # P·e·l²/(8·E·I), with P 98.3 kip and e 2.89 in
    camber = 98.3 * 2.89 * 360**2 / (8 * 4700 * (5 * KSI / MPA) ** 0.5 * MPA / KSI * 1224.5)
    if status == "pass":
        found = of_kind(result, "precast_deflection")[0].details["camber_mm"]
        assert found == approx(camber * 25.4, rel=5e-3)


def test_web_shear_at_the_end_of_a_short_plank():
    """At h/2 + 25 mm the strands have 126.6/635 of 437.3 kN: fpc 0.877 MPa."""
    floor = on_walls(PCI, 3.0, loads=(AreaLoad(0, 30),), concrete=PCI_CONCRETE)
    (shear,) = of_kind(check_floor(floor), "precast_shear")
    v_cw = (0.29 * 34.47**0.5 + 0.3 * 0.877) * 266.7 * 177.8 / 1000
    assert shear.capacity == approx(0.75 * v_cw, rel=2e-3)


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


def test_a_slab_cast_on_planks_has_the_shear_between_them_checked():
    """One way between walls 4 m apart: w·(1.9 − d) at d from a face, over d."""
    planks = Precast("lattice", 0.05, 1.2, topping=0.15)
    plain = on_walls(span=4.0)
    floor = replace(plain, regions=(replace(plain.regions[0], precast=None, planks=planks),))
    (check,) = of_kind(check_floor(floor, method="fem", mesh_size=0.6), "interface_shear")
    d, load = 0.2 - floor.cover - floor.bar, 1.2 * (1 + 0.2 * PLAIN.unit_weight) + 3.2
    assert check.demand == approx(load * (1.9 - d) / d, rel=0.08)
    assert (check.status, check.capacity) == ("conditional", approx(0.75 * 0.55 * MPA))


def test_a_cantilever_loads_its_support_by_statics():
    result = check_floor(on_walls(outline=box(-0.1, 0, 7.5, 6)))
    assert reactions(result)["B"][1] == approx(2 * 6 * 7.6 * 3.7 / 6, rel=5e-3)
    assert [mark.cantilever for mark in result.units].count(True) == 1


@pytest.mark.parametrize(
    ("seat", "single", "status"),
    [
        (0.06, True, "pass"),
        (0.04, True, "fail"),
        (0.04, False, "conditional"),
        (0, True, "conditional"),
    ],
)
def test_bearing_length(seat, single, status):
    units = replace(PLANKS, plan=box(0.1 - seat, 0, 5.9 + seat, 6), single=single)
    checks = of_kind(check_floor(on_walls(units)), "precast_bearing")
    assert [(check.demand, check.status) for check in checks] == [(approx(0.05), status)] * 2


@pytest.mark.parametrize(
    ("code", "rough", "ties", "stress"),
    [
        ("aci318-19", True, 0.0, 0.75 * 0.55 * MPA),
        ("aci318-19", True, 0.002, 0.75 * (1.8 + 0.6 * 0.002 * 420) * MPA),
        ("aci318-19", False, 0.0, 0.0),
        ("ntc-bc", True, 0.0, 0.8 * 3 * KGF_CM2),
        ("ntc-bc", False, 0.001, 0.8 * 6 * KGF_CM2),
        ("ntc-bc", True, 0.001, 0.8 * 25 * KGF_CM2),
    ],
)
def test_strength_under_a_topping(code, rough, ties, stress):
    assert get_code(code).precast.interface_stress(PLANKS, rough, ties, Steel()).value == approx(
        stress
    )


@pytest.mark.parametrize(
    ("surface", "status"),
    [({}, "conditional"), ({"rough": True}, "pass"), ({"rough": False, "ties": 0.0}, "fail")],
)
def test_a_surface_that_is_not_stated_is_a_condition(surface, status):
    result = check_floor(on_walls(replace(PLANKS, topping=0.05, **surface)))
    (check,) = of_kind(result, "interface_shear")
    assert check.demand == approx((WU + 1.2 * 0.05 * 23.536) * 2.9 / 0.2, rel=1e-3)
    assert check.status == status


@pytest.mark.parametrize(
    ("topping", "span", "status"),
    [(0.04, 5.0, "pass"), (0.05, 7.0, "fail"), (0, 5.0, "conditional")],
)
def test_the_topping_of_the_ntc(topping, span, status):
    result = check_floor(on_walls(replace(PLANKS, topping=topping), span), "ntc-bc")
    assert of_kind(result, "precast_topping")[0].status == status


def test_a_load_table():
    table = ((5.0, 9.0), (7.0, 2.0))
    assert allowed_load(table, 6.0) == approx((9 * 25 + 2 * 49) / 2 / 36)
    for span, status in ((6.0, "pass"), (7.0, "fail"), (7.5, "fail")):
        assert check_floor(on_walls(replace(PLANKS, load_table=table), span)).status == status


@pytest.mark.parametrize("code", CODE_IDS)
def test_every_code_answers_or_says_that_it_cannot(code):
    units = replace(PCI, topping=0.06, rough=True)
    result = check_floor(on_walls(units, concrete=PCI_CONCRETE), code)
    assert not of_kind(result, "fault") and not of_kind(result, "analysis")
    assert of_kind(result, "precast_bearing")[0].status == "pass"
    assert of_kind(result, "precast_flexure")[0].status in ("pass", "not_checked")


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
