"""Grade beams, from a model to their verdicts, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import pytest
import shapely
from pytest import approx

from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.codes import CODE_IDS, get_code
from slabengine.footings import check_footings
from slabengine.members import LoadedBuilding
from slabengine.model import Building, Material
from slabengine.model.footings import FootingLoad, GradeBeam, Strap
from slabengine.model.member_design import GivenCage, GivenSet
from tests.engine.footings.cases import CONCRETE, box, column, footing
from tests.plugin.reading.test_footings_from_ifc import CORNERS, check, footings, table

SETTINGS = {
    "method": "fem",
    "analysis": {"mesh_size": "1 m"},
    "materials": {"unit_weight": "24 kN/m3"},
    "foundations": {"pinned": True, "allowable_pressure": "200 kPa"},
}


def beam(*loads, depth=0.5, supports=((-3, -2.5), (2.5, 3)), **more):
    """It is 6 m long and 300 mm wide, and weighs 3.6 kN/m."""
    return GradeBeam(
        id="B", outline=box(6, 0.3), bottom=-depth, top=0.0, concrete=CONCRETE, loads=loads,
        supports=supports, **more,
    )  # fmt: skip


def wall(line, length=6.0, x=0.0):
    plan = box(length, 0.2, x)
    return FootingLoad("W", (plan,), "wall", dead=line * length, material=Material.MASONRY)


def result(*parts, code="aci318-19", cages=()):
    building = Building((), parts=parts, cages=cages)
    return list(check_footings(LoadedBuilding(building, get_code(code), {})))[-1]


def forces(found):
    return tuple(check(found, f"grade_beam:{key}").demand for key in ("flexure", "shear"))


def test_it_spans_under_its_wall_and_its_weight():
    """wu = 1.4·23.6 on 5 m of a span of 5.5 m. With d = 442 mm, As = 793 mm²: four of 16 mm."""
    found, wu = result(beam(wall(20))), 1.4 * 23.6
    assert forces(found) == approx((wu * 5 * (2 * 5.5 - 5) / 8, wu * 2.5), rel=1e-3)
    assert found.status == "pass" and found.load == approx((120, 0))
    bottom, top, ties = found.design.bars
    assert (bottom.count, bottom.size.name, top.count, ties.spacing) == (4, "Ø16", 4, 0.2)


def test_a_wide_beam_that_needs_stirrups_needs_more_than_two_legs():
    """Vu = 1.4·(80 + 12)·2.5 = 322 kN. ACI 318-19 Table 9.7.6.2.2 holds legs to d, about 440 mm,
    and two lie 900 mm apart."""
    found = result(replace(beam(wall(80)), outline=box(6, 1.0)))
    legs = check(found, "detailing:legs")
    assert (legs.demand, legs.capacity) == approx((0.9, 0.44), abs=0.015)
    assert found.status == "conditional"


@pytest.mark.parametrize("side", [-1, 1])
def test_an_overhang_is_a_cantilever(side):
    supports = sorted(tuple(sorted((side * a, side * b))) for a, b in ((-3, -2.5), (0.5, 1)))
    found = result(beam(column(50, x=side * 2.8, side=0.2), supports=tuple(supports)))
    moment = 1.4 * (50 * (1.8 + 0.25) + 3.6 * 2 * (1 + 0.25))
    assert forces(found) == approx((moment, 1.4 * (50 + 7.2)), rel=2e-3)


def test_a_short_span_behind_an_overhang_takes_the_shear_of_its_moment():
    """50 kN is 1.45 m past the support of a span of 0.8 m."""
    supports = (-3, -2.5), (0.5, 0.8), (1.3, 1.6)
    found = result(beam(column(50, x=2.9, side=0.1), supports=supports))
    moment = 1.4 * (50 * 1.45 + 3.6 * 1.4 * (0.7 + 0.15))
    assert forces(found) == approx((moment, moment / 0.8 + 1.15 * 1.4 * 3.6 * 0.25), rel=5e-3)


def test_stated_bars_must_fit_in_the_one_layer_that_is_checked():
    """Seven of 16 mm need 7·16 + 6·25 + 2·(40 + 10) = 362 mm or more, and it has 300."""
    cage = GivenCage("B", (GivenSet(0.016, 7),), GivenSet(0.01, spacing=0.15))
    found = result(beam(wall(20)), cages=(cage,))
    assert found.status == "conditional"
    assert check(found, "detailing:bars").demand == approx(0.362, abs=0.011)


def test_one_that_cannot_span_bears_on_the_ground():
    found = result(beam(wall(150)))
    assert (found.status, check(found, "support").status) == ("conditional", "conditional")
    assert check(found, "soil_pressure").demand == approx(153.6 / 0.3, rel=1e-3)
    assert forces(found) == approx((0, 0), abs=0.1)
    weak = replace(found.member.foundations, allowable_pressure=300)
    assert result(beam(wall(150), foundations=weak)).status == "fail"


def test_a_column_on_a_beam_on_the_ground_has_the_moment_of_hetenyi():
    """For a free beam: M = P/(4·λ)·(cosh λl − cos λl)/(sinh λl + sin λl), less P·c/8."""
    found = result(beam(column(100, side=0.2), supports=(), on_ground=True))
    lam = (30_000 * 0.3 / (4 * 25e6 * 0.3 * 0.5**3 / 12)) ** 0.25
    a = 6 * lam
    moment = 100 / (4 * lam) * (math.cosh(a) - math.cos(a)) / (math.sinh(a) + math.sin(a))
    assert forces(found)[0] == approx(1.4 * (moment - 100 * 0.2 / 8), rel=0.01)
    peak = 100 * lam / 2 * (math.cosh(a) + math.cos(a) + 2) / (math.sinh(a) + math.sin(a))
    assert check(found, "soil_pressure").demand == approx((peak + 3.6) / 0.3, rel=0.01)


def test_its_bars_take_the_moment_of_the_footing_that_it_holds_level():
    strap = Strap((1.0, 0.0), 5.0, "B", 0.3, 0.5, CONCRETE)
    pad = footing(box(2), 0.5, column(120, x=-0.8), beams=(strap,))
    pad = replace(pad, placement=replace(pad.placement, origin=(-2.0, 0.0)), outline=box(2, 2, -2))
    found = result(pad, beam(supports=((-3, -1), (2.5, 3))))
    assert forces(found) == approx((1.4 * 96, 1.4 * (96 / 5 + 3.6 * 1.75)), rel=1e-3)


@pytest.mark.parametrize("code", CODE_IDS)
def test_designed_bars_pass_when_stated_and_too_few_do_not(code):
    designed = result(beam(wall(20)), code=code)
    bars, _, ties = designed.design.bars

    def stated(count, spacing):
        sets = GivenSet(bars.size.diameter, count), GivenSet(ties.size.diameter, spacing=spacing)
        return result(beam(wall(20)), code=code, cages=(GivenCage("B", sets[:1], sets[1]),))

    assert designed.status == stated(bars.count, ties.spacing).status == "pass"
    assert stated(1, ties.spacing).status != "pass" != stated(bars.count, 0.6).status


def test_modelled_bars_are_a_condition_and_a_beam_with_no_span_is_listed():
    assert result(beam(has_bars=True)).status == "conditional"
    only_ties = GivenCage("B", ties=GivenSet(0.01, spacing=0.15))
    assert result(beam(has_bars=True), cages=(only_ties,)).status == "conditional"
    assert result(beam(supports=((-3, 3),))).listed_only


def framed(drawing=Drawing(), slab=0.0):
    """A beam lies on two pads, under a wall of 200 mm by 2 m that starts at x = 1 m."""
    builder, ground = table(drawing)
    for x, y in CORNERS:
        builder.footing(f"Pad {x:g} {y:g}", ground, rectangle((x, y), 1.4), 0.4, offset=-0.6)
    builder.element(
        "IfcBeam", "Beam", ground, [Prism(shapely.box(0.3, -0.15, 4.7, 0.15), -0.6, -slab)]
    )
    if slab:
        builder.slab(ground, shapely.box(0.3, -1, 4.7, 6), slab, kind="BASESLAB")
    builder.wall("Wall", ground, (1, 0), (2, 0), 0.2, 2.0)
    return builder.finish()


@cache
def usual():
    return run_check(framed(), SETTINGS)


@pytest.mark.parametrize("slab", [0.0, 0.12])
@pytest.mark.parametrize("drawing", [Drawing(), Drawing(angle=2.2, origin=(900.0, -400.0, 0.0))])
def test_a_wall_loads_its_beam_and_the_pads_by_their_arms_even_through_a_slab(slab, drawing):
    """9.6 kN, 0.8 m into a clear span of 3.6 m."""
    reading = read_models(open_models(framed(drawing, slab)), load_settings(SETTINGS))
    parts = {reading.elements[x.id].name: x for x in reading.building.parts}
    dead = {name: sum(load.dead for load in part.loads) for name, part in parts.items()}
    assert dead["Beam"] == approx(9.6, rel=1e-3)
    assert dead["Pad 0 0"] - dead["Pad 5 0"] == approx(9.6 * (2.8 - 0.8) / 3.6, rel=0.02)
    weight = 4.4 * 0.3 * (0.6 - slab) * 24
    assert dead["Pad 0 0"] + dead["Pad 5 0"] - 2 * dead["Pad 0 5"] == approx(9.6 + weight, rel=1e-3)


@pytest.mark.parametrize("depth", [0.4, 0.7])
def test_a_beam_that_ends_against_the_sides_of_its_pads_loads_them(depth):
    builder, ground = table()
    for x, y in CORNERS:
        builder.footing(f"Pad {x:g} {y:g}", ground, rectangle((x, y), 1.4), 0.4)
    body = Prism(shapely.box(0.7, -0.15, 4.3, 0.15), -depth, 0)
    builder.element("IfcBeam", "Beam", ground, [body])
    builder.wall("Wall", ground, (1, 0), (4, 0), 0.2, 2.0)
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    (pad,) = (x for x in reading.building.parts if reading.elements[x.id].name == "Pad 0 0")
    assert sum(load.dead for load in pad.loads) == approx(12 * (1.2 + 1.08 * depth), rel=1e-3)


def test_a_grade_beam_reaches_the_outputs(tmp_path):
    found = footings(usual())["Beam"]
    assert found.status == "pass"
    assert forces(found)[1] == approx(1.4 * (4.32 * 1.8 + 9.6 * 3 / 4), rel=0.02)
    write_outputs(usual(), tmp_path, ["json", "csv", "html"])
    assert "Bending of a grade beam" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_strap_is_a_lever_only_as_far_as_the_next_footing():
    builder = Builder("Row", Drawing())
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, shapely.box(-1, -1, 11, 4), 0.25)
    for at in ((x, y) for x in (0, 5, 10) for y in (0, 3)):
        builder.column("C", [ground, level], rectangle(at, 0.4), short=0.25)
        builder.footing("Pad", ground, rectangle(at, 1.4), 0.4, offset=-0.4)
    builder.beam("Beam", ground, (-0.2, 0), (10.2, 0), 0.3, 0.4)
    tie = Prism(shapely.box(0.7, 2.85, 4.3, 3.15), -0.8, -0.4)
    builder.element("IfcFooting", "Tie", ground, [tie])
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    parts = {reading.elements[x.id].name: x for x in reading.building.parts}
    straps = (x for part in reading.building.parts for x in part.beams if x.id == parts["Beam"].id)
    assert sorted(each.length for each in straps) == approx([5, 5, 5.2], abs=0.01)
    assert isinstance(parts["Tie"], GradeBeam) and parts["Tie"].on_ground


def test_a_beam_spans_between_piles_and_one_with_a_free_end_leaves_its_wall_to_the_soil():
    builder, ground = table()
    builder.footing("Pad", ground, rectangle((0, 0), 1.0), 0.5)
    for name, y in (("Free", 0.0), ("Piled", 5.0)):
        body = Prism(shapely.box(-0.2, y - 0.2, 4.5, y + 0.2), -0.5, 0)
        builder.element("IfcBeam", name, ground, [body])
    builder.wall("Wall", ground, (1, 0), (4, 0), 0.2, 2.0)
    for x in (0.0, 4.3):
        builder.pile("Pile", ground, rectangle((x, 5), 0.3), 8.0, offset=-0.45)
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    parts = {reading.elements[x.id].name: x for x in reading.building.parts}
    assert [len(parts[name].supports) for name in ("Free", "Piled")] == [1, 2]
    assert sum(load.dead for load in parts["Pad"].loads) == approx(4.7 * 0.2 * 24)
    assert result(beam(column(2000), supports=())).status == "not_checked"
