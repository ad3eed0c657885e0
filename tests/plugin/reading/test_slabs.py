"""Which slabs are floors, and what shape they have."""

import pytest
from pytest import approx
from shapely import Polygon, box

from ifc_samples import Loft, Prism, band, rectangle
from ifcslab.reading.meshes import element_meshes
from ifcslab.reading.spaces import spaces_on
from slabengine.units import KGF
from tests.drawn import GRID, OUTLINE, Plate, applied, floors_of, only_floor, read, reasons, upright

AREA = 12.4 * 10.4


def test_a_slab_drawn_twice_counts_once():
    plate = Plate()
    plate.slab(plate.first, OUTLINE, 0.2)
    reading = read(plate)
    (floor,) = reading.building.floors
    assert [region.thickness for region in floor.regions] == [0.2]
    assert not floor.loads
    assert ["repeats" in each.reason for each in reading.skipped] == [True]


@pytest.mark.parametrize(("material", "density"), [("Estrich", 2200), (None, 2400)])
def test_a_screed_for_each_room_is_a_load(material, density):
    plate = Plate()
    for room in (box(0, 0, 5, 10), box(6, 0, 12, 10)):
        plate.add("IfcSlab", room, 3.0, 3.07, material, PredefinedType="FLOOR")
    reading = read(plate)
    (floor,) = reading.building.floors
    assert floor.elevation == 3.0
    assert applied(floor) == approx(110 * 0.07 * density * KGF)
    assert len(reading.skipped) == 2


def test_only_the_concrete_of_a_layered_slab_is_structure():
    plate = Plate(slabs=False, short=0.3)
    slab = plate.add("IfcSlab", OUTLINE, 2.7, 3.0, None)
    plate.layers(slab, ("Concrete", 0.22), ("Insulation", 0.03), ("Screed", 0.05))
    floor = only_floor(plate)
    (region,) = floor.regions
    assert (region.thickness, region.top) == (0.22, -0.08)
    assert applied(floor) == approx(AREA * (0.03 * 150 + 0.05 * 2200) * KGF)


def test_a_slab_whose_shape_lies_in_its_parts():
    plate = Plate(slabs=False)
    whole = plate.add("IfcSlab", OUTLINE, 2.8, 3.05, None)
    whole.Representation = None
    parts = [
        plate.add("IfcBuildingElementPart", OUTLINE, 2.8, 3.0, "Concrete C30/37"),
        plate.add("IfcBuildingElementPart", OUTLINE, 3.0, 3.05, "Screed"),
    ]
    plate.document.rooted("IfcRelAggregates", None, RelatingObject=whole, RelatedObjects=parts)
    floor = only_floor(plate)
    assert floor.slab_ids == (whole.GlobalId,)
    assert (floor.regions[0].thickness, floor.regions[0].concrete.fc) == (0.2, 30_000)
    assert applied(floor) == approx(AREA * 0.05 * 2200 * KGF)
    assert whole.GlobalId in element_meshes([plate.finish()], [whole.GlobalId])


@pytest.mark.parametrize("material", ["Paint - White", "Solid fill 25%", "Ceramic tiles", None])
def test_a_slab_with_a_meaningless_material_is_taken_as_concrete_and_says_so(material):
    plate = Plate(slabs=False)
    plate.slab(plate.first, OUTLINE, 0.2, material=material)
    assert any("taken as concrete" in note for note in only_floor(plate).assumptions)


@pytest.mark.parametrize(
    ("name", "material", "word"),
    [
        ("Concrete with metal deck", "Concrete", "composite"),
        ("Floor", "Brettsperrholz", "timber"),
        ("Floor", "Aluminium", "not made of concrete"),
    ],
)
def test_other_floor_systems_are_skipped_unless_the_settings_say_otherwise(name, material, word):
    plate = Plate(slabs=False)
    (slab_id,) = plate.slab(plate.first, OUTLINE, 0.2, name=name, material=material).ids
    assert word in reasons(read(plate))[slab_id]
    assert only_floor(plate, elements=[{"global_id": slab_id, "made_of": "concrete"}]).columns


@pytest.mark.parametrize(
    ("name", "material", "kind"),
    [("Hollow core 200", "Copper", "hollow_core"), ("Floor", "Hormigón prefabricado", "solid")],
)
def test_a_slab_is_precast_unless_the_settings_say_otherwise(name, material, kind):
    plate = Plate(slabs=False)
    (slab_id,) = plate.slab(plate.first, OUTLINE, 0.2, name=name, material=material).ids
    assert only_floor(plate).regions[0].precast.kind == kind
    cast = only_floor(plate, elements=[{"global_id": slab_id, "made_of": "concrete"}])
    assert cast.regions[0].precast is None


def test_two_floors_in_one_slab():
    plate = Plate(floors=2, slabs=False)
    solids = [Prism(OUTLINE, 2.8, 3.0), Prism(OUTLINE, 5.8, 6.0)]
    slab = plate.element("IfcSlab", "Both", plate.first, solids)
    floors = floors_of(plate)
    assert [(f.name, f.elevation, f.slab_ids) for f in floors] == [
        ("Level 1", 3.0, (slab.GlobalId,)),
        ("Level 2", 6.0, (slab.GlobalId,)),
    ]


def split_level(step):
    plate = Plate(slabs=False, short=0.0)
    plate.slab(plate.first, box(-0.2, -0.2, 6, 10.2), 0.2)
    plate.slab(plate.first, box(6, -0.2, 12.2, 10.2), 0.2, offset=-step)
    return plate


def test_slabs_400_mm_apart_are_two_floors_that_share_columns():
    floors = floors_of(split_level(0.4))
    assert [(f.name, len(f.columns)) for f in floors] == [("Level 1 +2.60", 6), ("Level 1", 6)]


def test_a_small_step_or_a_beam_joins_two_levels():
    assert sorted(r.top for r in only_floor(split_level(0.1)).regions) in ([-0.1, 0], [0, 0.1])
    plate = split_level(0.4)
    plate.beam("Step", plate.first, (6, 0), (6, 10), 0.4, 0.7)
    (beam,) = only_floor(plate).beams
    assert (beam.depth, beam.top) == (0.7, 0.0)


@pytest.mark.parametrize(("gap", "count"), [(0.0001, 1), (0.008, 1), (0.05, 2)])
def test_a_hairline_gap_is_closed_and_a_joint_is_not(gap, count):
    plate = Plate(slabs=False)
    plate.slab(plate.first, box(-0.2, -0.2, 6, 10.2), 0.2)
    plate.slab(plate.first, box(6 + gap, -0.2, 12.2, 10.2), 0.2)
    floors = floors_of(plate)
    assert len(floors) == count
    assert all(isinstance(floor.outline, Polygon) for floor in floors)


def test_a_slab_for_each_bay_is_filled_in_over_its_beams():
    plate = Plate(slabs=False, short=0.0)
    for x, y in [(0, 0), (6, 0), (0, 5), (6, 5)]:
        plate.slab(plate.first, box(x + 0.2, y + 0.2, x + 5.8, y + 4.8), 0.2)
    for x, y in GRID:
        if x < 12:
            plate.beam("B", plate.first, (x + 0.2, y), (x + 5.8, y), 0.4, 0.5)
        if y < 10:
            plate.beam("B", plate.first, (x, y + 0.2), (x, y + 4.8), 0.4, 0.5)
    floor = only_floor(plate)
    assert (floor.outline.area, len(floor.slab_ids), floor.openings) == (approx(AREA), 4, ())
    assert {round(beam.length, 3) for beam in floor.beams} == {5.0, 6.0}


def test_holes_notches_and_pockets():
    plate = Plate(slabs=False)
    outline = OUTLINE - box(2, 2, 3, 3) - box(8, 8, 10, 10.2)
    slab = plate.slab(plate.first, outline, 0.2)
    (hole,) = plate.opening(slab, box(8, 2, 9, 4))
    pocket = plate.add("IfcOpeningElement", box(2, 7, 4, 8), 2.95, 3.2, None)
    plate.document.rooted(
        "IfcRelVoidsElement",
        None,
        RelatingBuildingElement=slab.pieces[0][0],
        RelatedOpeningElement=pocket,
    )
    floor = only_floor(plate)
    found = {round(opening.outline.area, 2): opening.id for opening in floor.openings}
    assert found == {1.0: slab.ids[0], 2.0: hole.GlobalId, 4.4: slab.ids[0]}
    thin = min(floor.regions, key=lambda region: region.thickness)
    assert (thin.thickness, thin.top, thin.outline.area) == (0.15, -0.05, approx(2))


def test_an_opening_with_no_placement_takes_that_of_its_slab():
    plate = Plate()
    (hole,) = plate.opening(plate.slabs[0], box(2, 2, 3, 4))
    hole.Representation = plate.document.shape([Prism(box(2, 2, 3, 4), -1, 1)], (0, 0, 0), False)
    hole.ObjectPlacement = None
    (opening,) = only_floor(plate).openings
    assert opening.outline.bounds == approx((2, 2, 3, 4))


def test_an_open_surface_is_closed():
    plate = Plate(slabs=False)
    slab = plate.element("IfcSlab", "Open", plate.first, [Loft(OUTLINE, OUTLINE, 2.8, 3.0)])
    (mesh,) = slab.Representation.Representations[0].Items
    mesh.CoordIndex = mesh.CoordIndex[2:]  # no underside
    (region,) = only_floor(plate).regions
    assert (region.thickness, region.outline.area) == (0.2, approx(AREA))


def test_a_slab_on_grade_and_its_footings_are_no_floors():
    plate = Plate()
    (ground,) = plate.slab(plate.ground, OUTLINE, 0.15).ids
    for at in GRID:
        plate.add("IfcColumn", rectangle(at, 0.5), -1.5, 0.0)
        footing = plate.add("IfcSlab", rectangle(at, 2.0), -2.0, -1.5, PredefinedType="FLOOR")
    reading = read(plate)
    assert [floor.elevation for floor in reading.building.floors] == [3.0]
    assert "ground" in reasons(reading)[ground]
    assert "footing" in reasons(reading)[footing.GlobalId]
    assert {column.below.height for column in reading.building.floors[0].columns} == {3.0}


def test_only_the_part_of_a_ground_floor_over_the_basement_is_a_floor():
    plate = Plate()
    plate.slab(plate.ground, OUTLINE, 0.2)
    basement = box(-0.2, -0.2, 6.1, 10.2)
    plate.add("IfcSlab", basement, -3.3, -3.0)
    for start, end in [((0, 0), (0, 10)), ((6, 0), (6, 10)), ((0, 0), (6, 0)), ((0, 10), (6, 10))]:
        plate.add("IfcWall", band(start, end, 0.2), -3.0, -0.2)
    lower, upper = floors_of(plate)
    assert (lower.outline.area, upper.outline.area) == (
        approx(basement.area, rel=0.01),
        approx(AREA),
    )
    assert any("lie on the ground" in note for note in lower.assumptions)


def test_a_long_cantilever_of_an_upper_floor_is_kept():
    plate = Plate(slabs=False)
    plate.slab(plate.ground, OUTLINE, 0.2)
    plate.slab(plate.first, box(-0.2, -0.2, 17, 10.2), 0.2)
    assert only_floor(plate).outline.bounds[2] == approx(17.2)


def test_a_slab_in_the_air_is_a_floor_that_is_refused():
    floor = only_floor(Plate(columns=[]))
    assert "lacks the columns or walls" in floor.refusal


def test_spaces_and_grids():
    plate = Plate(floors=2)
    plate.space("1.01", plate.first, box(0, 0, 4, 5), 2.8, "Archive")
    plate.grid(plate.ground, {"A": 0, "B": 6}, {"1": 0})
    reading = read(plate)
    first, roof = reading.building.floors
    (space,) = spaces_on(first, [plate.finish()])
    assert (space.long_name, space.outline.bounds) == ("Archive", approx((0.2, 0.2, 4.2, 5.2)))
    assert spaces_on(roof, [plate.finish()]) == []
    assert (first.service.roof, roof.service.roof) == (False, True)
    assert {line.name: line.start[0] for line in reading.grids}["B"] == approx(6)


def test_a_balcony_beyond_a_thermal_break_hangs_from_its_floor():
    plate = Plate()
    (balcony,) = plate.slab(plate.first, box(2, -1.9, 6, -0.32), 0.18).ids
    floor = only_floor(plate)
    assert balcony in floor.slab_ids
    assert floor.outline.area == approx(AREA + 4 * 1.7)
    assert any("balcony" in note for note in floor.assumptions)


def test_a_precast_balcony_loads_its_floor_and_puts_it_in_doubt():
    plate = Plate()
    plate.slab(plate.first, box(2, -1.9, 6, -0.3), 0.2, material="Precast concrete")
    floor = only_floor(plate)
    assert applied(floor) == approx(6.4 * 0.2 * 2400 * KGF)
    assert any("cantilevers" in doubt for doubt in floor.doubts)


@pytest.mark.parametrize(("plank", "precast"), [(0.05, False), (0.2, True)])
def test_thin_planks_are_formwork_and_thick_ones_are_the_floor(plank, precast):
    plate = Plate(slabs=False, short=0.3)
    plate.slab(plate.first, OUTLINE, 0.3 - plank)
    for x in range(4):
        outline = box(-0.2 + 3.1 * x, -0.2, 2.9 + 3.1 * x, 10.2)
        plate.add("IfcSlab", outline, 2.7, 2.7 + plank, "Precast concrete")
    floor = only_floor(plate)
    assert all(bool(region.precast) == precast for region in floor.regions)
    own = sum(region.self_weight * region.outline.area for region in floor.regions)
    assert own + applied(floor) == approx(AREA * 0.3 * 2400 * KGF)


def test_a_raised_slab_on_a_dwarf_wall_stands_on_the_lower_floor():
    plate = split_level(0.6)
    wall = plate.add("IfcWall", band((6.1, 0.3), (6.1, 4.7), 0.2), 2.4, 2.8)
    reading = read(plate)
    lower, upper = reading.building.floors
    assert [each.id for each in upper.walls] == [wall.GlobalId]
    assert lower.name in [seat.floor for seat in upright(reading, wall).seats]
