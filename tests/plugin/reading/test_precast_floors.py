"""Precast floors, from the ways in which they are drawn to their results."""

import pytest
from pytest import approx
from shapely import box

import ifcslab
from ifc_samples import Builder, Drawing, Prism, Storey
from ifc_samples.precast import hollow_core
from ifcslab.errors import InputError
from ifcslab.language import Language
from ifcslab.run import run_check
from ifcslab.writing.report.page import report_html
from slabengine.units import KGF
from tests.drawn import OUTLINE, Plate, applied, only_floor
from tests.shared import ROOT, real_model

WEIGHT = 2400 * KGF
PLAN = box(-0.1, 0, 6.1, 4.8)
LOADS = {"loads": {"superimposed_dead": "1 kPa", "live": "2 kPa"}}


def walled(depth):
    builder = Builder("precast")
    ground, first = builder.storeys(1, 3.0)
    for x in (0.0, 6.0):
        builder.wall(f"Wall {x}", ground, (x, 0), (x, 4.8), 0.2, 3.0 - depth, material="Brick")
    return builder, first


def checked(builder, **precast):
    elements = {"elements": [{"name": "Unit*", "precast": precast}]} if precast else {}
    (floor,) = ifcslab.check(builder.finish(), LOADS | elements).floors
    assert sum(each.dead_kN for each in floor.supports) == approx(floor.dead_load_kN, rel=1e-5)
    return floor


def band(low, high, bottom, top):
    return Prism(box(-0.1, low, 6.1, high), bottom, top)


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "IfcBeam"])
def test_planks_with_cores_weigh_what_is_drawn(ifc_class):
    builder, first = walled(0.2)
    for y in (0.0, 1.2, 2.4, 3.6):
        skins = [band(y, y + 1.2, z, z + 0.03) for z in (2.8, 2.97)]
        webs = [band(y + at, y + at + 0.1, 2.83, 2.97) for at in (0.0, 0.55, 1.1)]
        builder.element(ifc_class, f"Unit {y}", first, skins + webs, "Precast concrete")
    (mark,) = checked(builder).precast
    assert (mark.kind, len(mark.elements), mark.span_m) == ("hollow_core", 4, approx(5.9))
    assert mark.weight_kPa == approx((0.06 + 0.14 * 0.3 / 1.2) * WEIGHT, rel=1e-3)


def test_double_tees_drawn_as_beams():
    builder, first = walled(0.4)
    for y in (0.0, 2.4):
        stems = [band(y + at, y + at + 0.12, 2.6, 2.95) for at in (0.54, 1.74)]
        builder.element("IfcBeam", f"Unit {y}", first, [band(y, y + 2.4, 2.95, 3.0), *stems])
    floor = checked(builder)
    (mark,) = floor.precast
    assert (mark.kind, mark.width_m, mark.depth_m) == ("double_tee", 2.4, 0.4)
    assert mark.weight_kPa == approx((0.05 + 0.35 * 0.1) * WEIGHT, rel=1e-3)
    assert {c.demand for c in floor.checks if c.kind == "precast_bearing"} == {75.0}


@pytest.mark.parametrize(
    ("name", "material", "kind", "topping", "solid"),
    [
        ("Losa alveolar", "Concreto", "hollow_core", 0.0, 0.65 * 0.25),
        ("Vigueta y bovedilla", "Concreto", "joist_block", 0.05, 0.05 + 0.5 * 0.2),
        ("Prelosa", "Hormigón prefabricado", "lattice", 0.2, 0.25),
    ],
)
def test_a_floor_drawn_as_one_slab(name, material, kind, topping, solid):
    builder, first = walled(0.25)
    builder.slab(first, PLAN, 0.25, name=name, material=material)
    floor = checked(builder)
    (mark,) = floor.precast
    assert (mark.kind, mark.topping_m, mark.direction_deg) == (kind, approx(topping), 0)
    assert floor.dead_load_kN == approx((solid * WEIGHT + 1) * PLAN.area, rel=1e-3)
    assert (floor.status, floor.reinforcement) == ("conditional", None)


def test_units_beside_a_cast_slab_on_one_wall_are_a_floor_of_their_own():
    builder, first = walled(0.2)
    ground = next(s for s in builder.document.ifc.by_type("IfcBuildingStorey") if not s.Elevation)
    below = Storey("Ground", 0.0, ground)
    builder.wall("Wall 10", below, (10, 0), (10, 4.8), 0.2, 2.8, material="Brick")
    builder.slab(first, box(-0.1, 0, 6, 4.8), 0.2, name="Hollow core")
    builder.slab(first, box(6, 0, 10.1, 4.8), 0.2, name="Cast")
    results = ifcslab.check(builder.finish(), LOADS | {"method": "fem"})
    assert sorted(floor.method for floor in results.floors) == ["fem", "one_way"]
    on_floors = sum(floor.live_load_kN for floor in results.floors)
    assert sum(each.live_kN for each in results.ground) == approx(on_floors)


def test_units_that_are_drawn_just_short_of_their_walls_bear_on_them():
    builder, first = walled(0.2)
    builder.slab(first, box(0.17, 0, 5.83, 4.8), 0.2, name="Hollow core")
    floor = checked(builder)
    assert [each.live_kN for each in floor.supports] == approx([2 * 5.66 * 4.8 / 2] * 2, rel=1e-3)
    assert floor.status == "conditional"


@pytest.mark.parametrize(("material", "precast"), [("Precast concrete", True), ("Concrete", False)])
def test_beams_under_units_are_precast_by_their_material(material, precast):
    builder, first = walled(0.2)
    builder.slab(first, PLAN, 0.2, name="Hollow core")
    builder.beam("Beam", first, (0, 2.4), (6, 2.4), 0.3, 0.5, offset=-0.2, material=material)
    assert [beam.precast for beam in only_floor(builder).beams] == [precast]


def test_planks_under_a_thick_cast_layer_are_a_solid_slab_with_an_interface():
    plate = Plate(slabs=False)
    slab = plate.add("IfcSlab", OUTLINE, 2.8, 3.0, None, "Floor")
    plate.layers(slab, ("Concrete", 0.14), ("Precast concrete", 0.06))
    (region,) = only_floor(plate).regions
    assert region.precast is None
    assert (region.planks.depth, region.planks.topping) == approx((0.06, 0.14))


def test_the_settings_make_a_plain_slab_precast():
    builder, first = walled(0.2)
    builder.slab(first, PLAN, 0.2, name="Unit")
    table = [["5 m", "8 kPa"], ["7 m", "4 kPa"]]
    floor = checked(builder, kind="hollow-core", weight="2.5 kPa", load_table=table)
    assert (floor.status, floor.dead_load_kN) == ("pass", approx(3.5 * PLAN.area))


SECTION = {"area": "1380 cm2", "inertia": "66000 cm4", "centroid": "99 mm", "web": "330 mm"}


@pytest.mark.parametrize(
    ("precast", "words"),
    [
        ({"strands": {"count": 4, "height": "35 mm"}}, "need the section"),
        ({"section": SECTION}, "needs the width"),
        ({"width": "1.2 m", "section": SECTION | {"inertia": "660000 cm4"}}, "so much inertia"),
        (
            {"width": "1.2 m", "section": SECTION, "strands": {"count": 4, "height": "165 mm"}},
            "centroid",
        ),
        ({"kind": "joist_block", "topping": "200 mm"}, "no depth"),
    ],
)
def test_units_that_cannot_be_built_are_refused(precast, words):
    builder, first = walled(0.2)
    builder.slab(first, PLAN, 0.2, name="Unit")
    with pytest.raises(InputError, match=words):
        checked(builder, **precast)


@pytest.mark.parametrize(
    ("name", "material"), [("Concrete with metal deck", "Concrete"), ("Floor", "Timber")]
)
def test_a_skipped_deck_loads_the_concrete_under_it(name, material):
    plate = Plate()
    for x in (2.0, 4.0):
        plate.wall(f"Wall {x}", plate.first, (x, 2), (x, 5), 0.2, 2.5, material="Brick")
    bare = applied(only_floor(plate))
    plate.slab(plate.first, box(1.9, 2, 4.1, 5), 0.1, name=name, material=material, offset=2.6)
    added = applied(only_floor(plate)) - bare
    density = 2400 if material == "Concrete" else 400
    assert 6.6 * 0.1 * density * KGF <= added + 1e-6 <= 6.6 * 0.1 * WEIGHT + 1e-3


def test_the_report_does_not_call_a_topping_unchecked():
    builder, first = walled(0.25)
    builder.slab(first, PLAN, 0.2, name="Hollow core", offset=-0.05)
    builder.slab(first, PLAN, 0.05, name="Topping")
    run = run_check(builder.finish(), LOADS)
    assert len(run.results.skipped) == 1
    assert "Slabs that were not checked" not in report_html(run, Language())


def test_the_sample_gives_one_result_however_it_is_drawn():
    settings = ROOT / "ifc_samples" / "hollow_core.toml"
    drawings = Drawing(), Drawing(schema="IFC2X3", unit="ft", angle=31, origin=(500, -80, 12))
    plain, turned = (ifcslab.check(hollow_core(each).finish(), settings) for each in drawings)
    for first, second in zip(plain.floors, turned.floors, strict=True):
        assert first.status == second.status == "conditional"
        assert first.dead_load_kN == approx(second.dead_load_kN, rel=2e-3)
        moments = ([max(mark.Mu_kNm for mark in x.precast)] for x in (first, second))
        assert next(moments) == approx(next(moments), rel=2e-3)
    assert plain.floors[0].precast[0].topping_m == 0.05


@pytest.mark.slow
def test_a_real_hollow_core_building_reaches_the_ground():
    results = ifcslab.check(real_model("bimcollab_str"))
    assert [floor.method for floor in results.floors] == ["one_way"] * 3
    # No beam or wall lies under the hall of the two large floors.
    assert [floor.status for floor in results.floors] == ["fail", "conditional", "fail"]
    for floor in results.floors:
        assert sum(each.dead_kN for each in floor.supports) == approx(floor.dead_load_kN)
    on_floors = sum(floor.live_load_kN for floor in results.floors)
    assert sum(each.live_kN for each in results.ground) >= 0.95 * on_floors
