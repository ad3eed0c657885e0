"""Holes and depths, where slabs overlap or an opening or a layer is loosely described."""

from itertools import product

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Prism
from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.prisms import Plane, Solid
from ifcslab.reading.geometry.prisms import Prism as Facet
from ifcslab.reading.structure.slabs import sort_slabs
from slabengine.units import KGF
from tests.drawn import CONCRETE, OUTLINE, Plate, applied, column_at, floors_of, only_floor, read

AREA = 12.4 * 10.4
SCREED = 2200 * KGF
HOLE = box(6.3, 4.7, 6.8, 5.3)


def bare_slab(bottom=2.8, top=3.0, material="Concrete", floors=1):
    plate = Plate(floors, slabs=False)
    return plate, plate.add("IfcSlab", OUTLINE, bottom, top, material)


def pierce(plate, element, outline, bottom, top):
    hole = plate.add("IfcOpeningElement", outline, bottom, top, None)
    plate.document.rooted(
        "IfcRelVoidsElement", None, RelatingBuildingElement=element, RelatedOpeningElement=hole
    )
    return hole


def thicknesses(floor):
    return sorted({region.thickness for region in floor.regions})


@pytest.mark.parametrize("hole", [HOLE, box(1, 1, 4, 4)])
@pytest.mark.parametrize("in_copy", [False, True])
def test_a_hole_in_either_of_two_copies_stays_open(hole, in_copy):
    plate, slab = bare_slab()
    copy = plate.add("IfcSlab", OUTLINE, 2.8, 3.0, None)
    pierce(plate, copy if in_copy else slab, hole, 2.7, 3.1)
    assert only_floor(plate).outline.area == approx(AREA - hole.area)


def test_a_hole_in_the_second_file_of_one_slab_stays_open():
    (first, _), (second, slab) = bare_slab(), bare_slab()
    pierce(second, slab, HOLE, 2.7, 3.1)
    assert only_floor(first, second).outline.area == approx(AREA - 0.3)


def test_a_drop_panel_does_not_close_a_hole():
    plate, slab = bare_slab()
    plate.add("IfcSlab", box(5, 4, 7, 6), 2.7, 2.8)
    pierce(plate, slab, HOLE, 2.8, 3.0)
    floor = only_floor(plate)
    assert (floor.outline.area, thicknesses(floor)) == (approx(AREA - 0.3), [0.2, 0.3])


def test_a_sunken_slab_does_close_its_hole():
    plate, slab = bare_slab()
    plate.add("IfcSlab", box(0.9, 0.9, 3.1, 3.1), 2.65, 2.8)
    pierce(plate, slab, box(1, 1, 3, 3), 2.5, 3.0)
    assert only_floor(plate).outline.area == approx(AREA)


@pytest.mark.parametrize("whole", ["IfcSlab", "IfcRoof"])
def test_an_opening_of_a_whole_cuts_its_parts(whole):
    plate, slab = bare_slab()
    host = plate.document.rooted(whole, "Whole")
    plate.document.rooted("IfcRelAggregates", None, RelatingObject=host, RelatedObjects=[slab])
    pierce(plate, host, HOLE, 2.7, 3.1)
    assert only_floor(plate).outline.area == approx(AREA - 0.3)


@pytest.mark.parametrize("hosted", [True, False])
@pytest.mark.parametrize(("top", "upper_hole"), [(6.1, 0.3), (5.8, 0.0)])
def test_a_shaft_cuts_every_floor_that_it_passes(hosted, top, upper_hole):
    plate, slab = bare_slab(floors=2)
    plate.add("IfcSlab", OUTLINE, 5.8, 6.0)
    if hosted:
        pierce(plate, slab, HOLE, 0.0, top)
    else:
        plate.add("IfcOpeningElement", HOLE, 0.0, top, None)
    areas = [floor.outline.area for floor in floors_of(plate)]
    assert areas == approx([AREA - 0.3, AREA - upper_hole])


@pytest.mark.parametrize("screed", [0.0, 0.05])
def test_an_opening_that_leaves_only_a_film_or_the_screed_is_a_hole(screed):
    plate, slab = bare_slab(top=3.0 + screed, material=None)
    plate.layers(slab, ("Screed", screed), ("Concrete", 0.2))
    pierce(plate, slab, HOLE, 2.8, 2.99)
    floor = only_floor(plate)
    assert (floor.outline.area, thicknesses(floor)) == (approx(AREA - 0.3), [0.2])


def test_an_opening_that_cannot_be_read_leaves_its_floor_in_doubt():
    plate, slab = bare_slab()
    hole = pierce(plate, slab, HOLE, 2.7, 3.1)
    hole.Representation.Representations[0].RepresentationType = "Curve2D"
    assert "cannot be read" in only_floor(plate).doubts[0]


def test_a_round_hole_in_a_csg_body():
    plate, slab = bare_slab()
    new, length = plate.document.new, plate.document.length
    body = slab.Representation.Representations[0]
    block = new("IfcBlock", plate.document.axes(), length(12.4), length(10.4), length(0.2))
    drill = new("IfcRightCircularCylinder", plate.document.axes((3, 3, -1)), length(2), length(0.5))
    body.Items = [new("IfcCsgSolid", new("IfcBooleanResult", "DIFFERENCE", block, drill))]
    (hole,) = only_floor(plate).openings
    assert hole.outline.area == approx(0.785, rel=0.01)


def test_a_slab_in_two_bodies_named_in_lower_case():
    plate = Plate(slabs=False)
    halves = [Prism(box(a, -0.2, b, 10.2), 2.8, 3.0) for a, b in ((-0.2, 6), (6, 12.2))]
    shape = plate.element("IfcSlab", "S", plate.first, halves).Representation
    context, _, kind, items = shape.Representations[0]
    shape.Representations = [
        plate.document.new("IfcShapeRepresentation", context, "body", kind, [x]) for x in items
    ]
    assert only_floor(plate).outline.area == approx(AREA)


@pytest.mark.parametrize("material", [None, "Concrete"])
def test_one_finish_over_many_bays_adds_weight_and_no_depth(material):
    plate = Plate(slabs=False)
    for west, east in ((-0.2, 4), (4, 8), (8, 12.2)):
        plate.add("IfcSlab", box(west, -0.2, east, 10.2), 2.8, 3.0, material)
    plate.add("IfcSlab", OUTLINE, 3.0, 3.1, material)
    floor = only_floor(plate)
    assert (thicknesses(floor), applied(floor)) == ([0.2], approx(AREA * 0.1 * CONCRETE))


def test_the_architects_slab_takes_in_the_finish_and_gives_way():
    plate, _ = bare_slab()
    plate.add("IfcSlab", OUTLINE, 2.8, 3.05)
    floor = only_floor(plate)
    assert (thicknesses(floor), applied(floor)) == ([0.2], approx(AREA * 0.05 * CONCRETE))


def test_a_finish_that_runs_past_its_slab_adds_no_depth():
    plate, _ = bare_slab()
    plate.add("IfcSlab", box(10.2, 0, 13.2, 10), 3.0, 3.08, None)
    floor = only_floor(plate)
    assert floor.region_at(floor.placement.to_local(11, 3)).thickness == 0.2
    assert applied(floor) == approx(2 * 10 * 0.08 * CONCRETE)


@pytest.mark.parametrize(
    "layers",
    [
        (("Screed", 0.03), ("Concrete", 0.13)),  # less than is drawn
        (("Screed", 70.0), ("Concrete", 130.0)),  # in another unit
        (("Concreto pobre", 0.07), ("Concreto", 0.13)),
        (("Hormigón de relleno", 0.07), ("Hormigón", 0.13)),
        (("Lightweight concrete fill", 0.07), ("C30/37", 0.13)),
    ],
)
def test_only_the_listed_structural_concrete_is_depth(layers):
    plate, slab = bare_slab(material=None)
    plate.layers(slab, *layers)
    floor = only_floor(plate)
    assert (thicknesses(floor), applied(floor)) == ([0.13], approx(AREA * 0.07 * SCREED))


@pytest.mark.parametrize("told_by", ["fractions", "aspects", "quantities", "plates", None])
def test_constituents_are_layers_or_else_a_doubt(told_by):
    plate = Plate(slabs=False)
    new, length = plate.document.new, plate.document.length
    # Aspects tell even a concrete that is the thinner plate.
    joint = 2.89 if told_by == "aspects" else 2.93
    levels = [(joint, 3.0), (2.8, joint)] if told_by in ("aspects", "plates") else [(2.8, 3.0)]
    slab = plate.element("IfcSlab", "S", plate.first, [Prism(OUTLINE, *z) for z in levels], None)
    shares = {"Screed": 0.35, "Concrete": 0.65}
    parts = [
        new("IfcMaterialConstituent", name, None, new("IfcMaterial", name), share)
        for name, share in (shares if told_by == "fractions" else dict.fromkeys(shares)).items()
    ]
    material = new("IfcMaterialConstituentSet", None, None, parts)
    plate.document.rooted(
        "IfcRelAssociatesMaterial", None, RelatedObjects=[slab], RelatingMaterial=material
    )
    context, name, kind, items = slab.Representation.Representations[0]
    for label, item in zip(shares, items, strict=True) if told_by == "aspects" else ():
        body = new("IfcShapeRepresentation", context, name, kind, [item])
        new("IfcShapeAspect", [body], label, None, True, slab.Representation)
    if told_by == "quantities":
        groups = [
            new("IfcPhysicalComplexQuantity", label, None, [width], "Layer")
            for label, share in shares.items()
            for width in [new("IfcQuantityLength", "Width", None, None, length(0.2 * share))]
        ]
        listed = plate.document.rooted("IfcElementQuantity", "Qto", Quantities=groups)
        plate.document.rooted(
            "IfcRelDefinesByProperties",
            None,
            RelatedObjects=[slab],
            RelatingPropertyDefinition=listed,
        )
    floor = only_floor(plate)
    assert thicknesses(floor) == [approx(joint - 2.8 if told_by else 0.2)]
    assert bool(floor.doubts) == (told_by is None)


@pytest.mark.parametrize(("run", "depth"), [(10.0, 0.15), (2.0, 0.2)])
def test_a_long_fall_has_its_least_depth_and_a_short_taper_its_mean(run, depth):
    body = Solid((Facet(box(0, 0, run, 5), Plane(2.8), Plane(2.95, 0.1 / run)),))
    (piece,) = sort_slabs([Element("s", "IfcSlab", "", "", "slab", body=body)]).structure
    assert (piece.thickness, piece.layers_weight) == approx((depth, (0.2 - depth) * CONCRETE))


def test_a_whole_floor_typed_as_a_landing_is_a_floor():
    plate, slab = bare_slab()
    slab.PredefinedType = "LANDING"
    assert only_floor(plate).outline.area == approx(AREA)


@pytest.mark.parametrize(
    ("name", "precast"), [("Hollow core 200", True), ("Losa aligerada", False)]
)
def test_the_name_of_a_slabs_type_tells_its_system(name, precast):
    plate, slab = bare_slab()
    kind = plate.document.rooted("IfcSlabType", name, PredefinedType="FLOOR")
    plate.document.rooted("IfcRelDefinesByType", None, RelatedObjects=[slab], RelatingType=kind)
    (floor,) = read(plate).building.floors
    assert bool(floor.regions[0].precast) == precast
    assert any("ribbed" in doubt for doubt in floor.doubts) != precast


@pytest.mark.parametrize(
    ("name", "material", "ribbed"),
    [
        ("Suelo:Aligerado 20cm:1234", "Concreto", True),
        ("Placa alivianada", "Concreto", True),
        ("Losa de concreto aligerada", "Concreto", True),
        ("Bubbledeck 280", "Concrete", True),
        ("Losa", "Hormigón aligerado", False),
        ("Concrete slab", "Plaster", False),
    ],
)
def test_names_that_say_a_solid_slab_is_ribbed(name, material, ribbed):
    plate = Plate(slabs=False)
    plate.add("IfcSlab", OUTLINE, 2.8, 3.0, material, name)
    assert bool(only_floor(plate).doubts) == ribbed


def test_nameless_proxies_that_fill_a_slab_are_its_formers():
    plate = Plate(slabs=False)
    plate.add("IfcSlab", box(-0.2, -0.2, 6.2, 5.2), 2.8, 3.0)
    for x, y in product((1.0, 1.9, 2.8, 3.7), repeat=2):
        plate.add("IfcBuildingElementProxy", box(x, y, x + 0.75, y + 0.75), 2.8, 2.95, None)
    (ribs,) = {region.ribs for region in only_floor(plate).regions} - {None}
    assert (ribs.topping, ribs.width, ribs.spacing) == approx((0.05, 0.15, 0.9))


@pytest.mark.parametrize(
    ("outline", "material", "name", "depths"),
    [
        (box(0, 0, 6, 5), None, "Extra", [0.2]),
        (box(1, 1, 3, 3), None, "Cielo raso", [0.2]),
        (box(5, 4, 7, 6), None, "Extra", [0.2, 0.3]),
        (box(0, 0, 6, 5), "Concrete", "Extra", [0.2, 0.3]),
    ],
)
def test_a_ceiling_drawn_as_a_slab_adds_no_depth(outline, material, name, depths):
    plate, _ = bare_slab()
    plate.add("IfcSlab", outline, 2.7, 2.8, material, name)
    floor = only_floor(plate)
    assert thicknesses(floor) == depths
    assert applied(floor) == approx(0 if depths[1:] else outline.area * 0.1 * CONCRETE)


def test_parts_tell_the_concrete_of_a_slab_that_has_a_body_too():
    plate, slab = bare_slab()
    parts = [
        plate.add("IfcBuildingElementPart", OUTLINE, 2.8, 2.93),
        plate.add("IfcBuildingElementPart", OUTLINE, 2.93, 3.0, "Screed"),
    ]
    plate.document.rooted("IfcRelAggregates", None, RelatingObject=slab, RelatedObjects=parts)
    floor = only_floor(plate)
    assert (thicknesses(floor), applied(floor)) == ([0.13], approx(AREA * 0.07 * SCREED))


@pytest.mark.parametrize(
    ("finish", "rule"), [("Parquet", "no-concrete-layer"), ("Plywood sheathing", "timber-floor")]
)
def test_wood_flooring_does_not_make_a_floor_timber(finish, rule):
    plate, slab = bare_slab(top=3.02, material=None)
    plate.layers(slab, (finish, 0.02), ("Default", 0.2))
    assert read(plate).elements[slab.GlobalId].rule == rule


def test_an_outline_that_crosses_itself_keeps_both_halves():
    plate = Plate(slabs=False)
    slab = plate.add("IfcSlab", OUTLINE, 2.8, 3.0)
    new, length = plate.document.new, plate.document.length
    corners = [(0, 0), (12, 10), (12, 0), (0, 10), (0, 0)]
    points = [new("IfcCartesianPoint", [float(length(x)) for x in corner]) for corner in corners]
    (solid,) = slab.Representation.Representations[0].Items
    solid.SweptArea = new("IfcArbitraryClosedProfileDef", "AREA", None, new("IfcPolyline", points))
    bounds = read(plate).elements[slab.GlobalId].bounds
    assert bounds[3] - bounds[0] == approx(12)


@pytest.mark.parametrize("hollow", [False, True])
def test_a_veneered_column_has_the_size_of_its_core(hollow):
    plate = Plate()
    core, outer = box(2.85, 1.85, 3.15, 2.15), box(2.75, 1.75, 3.25, 2.25)
    solids = [Prism(x, 0.0, 2.8) for x in (core, outer.difference(core) if hollow else outer)]
    column = plate.element("IfcColumn", "C", plate.ground, solids, None)
    plate.layers(column, ("Concrete", 0.3), ("Plaster", 0.1))
    assert column_at(only_floor(plate), 3, 2).outline.area == approx(0.09)


@pytest.mark.parametrize("ifc_class", ["IfcPlate", "IfcRailing"])
@pytest.mark.parametrize(("material", "weight"), [("Concrete", 0.8 * CONCRETE), ("Glass", 0)])
def test_a_concrete_panel_or_parapet_is_weighed_whatever_its_class(ifc_class, material, weight):
    plate = Plate()
    plate.add(ifc_class, box(1, 2, 5, 2.2), 3.0, 4.0, material)
    assert applied(only_floor(plate)) == approx(weight)


@pytest.mark.parametrize(("foot", "walls"), [(1.0, 0), (0.0, 1)])
def test_a_low_wall_that_ends_in_the_air_among_columns_hangs(foot, walls):
    plate = Plate()
    plate.add("IfcWall", box(1, 2, 5, 2.2), foot, 2.8)
    floor = only_floor(plate)
    assert (len(floor.walls), applied(floor) > 0) == (walls, not walls)


@pytest.mark.parametrize("under", [box(5, 4, 7, 6), box(5.4, -0.2, 6.6, 10.2)])
def test_a_thin_slab_keeps_its_depth_over_a_drop_or_band(under):
    plate, _ = bare_slab(bottom=2.92)
    plate.add("IfcSlab", under, 2.7, 2.92)
    floor = only_floor(plate)
    assert (thicknesses(floor), applied(floor)) == ([0.08, 0.3], 0)


@pytest.mark.parametrize(
    "finish",
    ["Contrapiso alivianado", "Hormigón celular aligerado", "Ribbed vinyl", "Oak planks"],
)
def test_a_finish_adds_no_depth_and_tells_no_system(finish):
    plate, slab = bare_slab(top=3.05, material=None)
    plate.layers(slab, (finish, 0.05), ("Concreto", 0.2))
    floor = only_floor(plate)
    assert (thicknesses(floor), floor.doubts) == ([0.2], ())


@pytest.mark.parametrize("name", ["Lean-to roof", "Losa 2% de pendiente", "Losa + contrapiso"])
def test_a_slab_named_with_its_fall_or_screed_is_no_screed(name):
    plate = Plate(slabs=False)
    plate.add("IfcSlab", OUTLINE, 2.8, 2.9, None, name)
    assert thicknesses(only_floor(plate)) == [0.1]


def test_an_opening_with_no_area_raises_no_doubt():
    plate, slab = bare_slab()
    pierce(plate, slab, box(1, 1, 3, 1 + 1e-9), 2.7, 3.1)
    assert only_floor(plate).doubts == ()


def test_a_beam_forked_round_walls_is_no_repeat_of_itself_but_its_copy_is():
    forks = box(0, -0.2, 5.2, 0.2) - box(0, -0.1, 1, 0.1) - box(4.2, -0.1, 5.2, 0.1)
    plan = forks - box(0, 0.1, 0.4, 0.2) - box(4.8, 0.1, 5.2, 0.2)
    plate = Plate(1)
    beams = [plate.add("IfcBeam", plan, -0.6, 0.0, "Concrete") for _ in range(2)]
    elements = read(plate).elements
    rules = [elements[beam.GlobalId].rule for beam in beams]
    assert rules.count("repeat") == 1
