"""What only looks like a support, and loads that could slip past a floor."""

import math

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Prism, rectangle
from slabengine.units import KGF
from tests.drawn import CONCRETE, GRID, Plate, applied, only_floor, read, upright

AROUND = [at for at in GRID if at != (6, 5)]
WALL = box(1, 2, 5, 2.2)


@pytest.mark.parametrize(("role", "columns"), [(None, 8), ("column", 9)])
def test_an_empty_casing_holds_nothing(role, columns):
    plate = Plate(columns=AROUND)
    plate.add("IfcColumn", rectangle((6, 5), 0.4), 0.0, 2.8, "Gypsum board")
    elements = [{"name": "Extra", "role": role}] if role else []
    assert len(only_floor(plate, elements=elements).columns) == columns


def test_columns_that_are_all_painted_as_plaster_hold():
    plate = Plate(columns=())
    for at in GRID:
        plate.add("IfcColumn", rectangle(at, 0.4), 0.0, 2.8, "Plaster")
    assert len(only_floor(plate).columns) == 9


@pytest.mark.parametrize(("top", "columns"), [(2.775, 9), (2.8, 10)])
def test_the_tie_column_of_a_partition_holds_nothing(top, columns):
    plate = Plate()
    plate.add("IfcColumn", rectangle((3, 2.5), 0.15), 0.0, top)
    assert len(only_floor(plate).columns) == columns


@pytest.mark.parametrize("footing", [False, True])
def test_a_column_that_ends_in_the_air_is_in_doubt(footing):
    plate = Plate(columns=AROUND)
    plate.add("IfcColumn", rectangle((6, 5), 0.4), 1.9, 2.8)
    if footing:
        plate.add("IfcFooting", rectangle((6, 5), 1.5), 1.4, 1.9)
    assert bool(only_floor(plate).doubts) != footing


@pytest.mark.parametrize("planted", [("IfcColumn", rectangle((3, 2.05), 0.3)), ("IfcWall", WALL)])
def test_a_partition_does_not_carry_what_is_planted_over_it(planted):
    plate = Plate(floors=2)
    plate.add("IfcWall", box(1, 2.05, 5, 2.15), 0.0, 2.8, "Brick")
    element = plate.add(*planted, 3.0, 5.8)
    reading = read(plate)
    lower = reading.building.floors[0]
    assert lower.walls == ()
    assert [(s.share, s.floor) for s in upright(reading, element).seats] == [(1.0, lower.name)]


def test_a_frame_that_needs_a_thin_partition_is_in_doubt():
    plate = Plate(columns=[at for at in GRID if at[0] < 12])
    plate.add("IfcWall", box(12, 0, 12.1, 10), 0.0, 2.8, "Brick")
    assert "thin partitions" in only_floor(plate).doubts[0]


def test_a_column_planted_on_a_pad_loads_its_floor():
    plate = Plate(floors=2)
    plate.add("IfcFooting", rectangle((3, 2.5), 1.0), 3.0, 3.4)
    column = plate.add("IfcColumn", rectangle((3, 2.5), 0.4), 3.4, 5.8)
    reading = read(plate)
    lower = reading.building.floors[0]
    assert applied(lower) == approx(0.4 * CONCRETE)
    assert [(s.share, s.floor) for s in upright(reading, column).seats] == [(1.0, lower.name)]


def test_a_raised_platform_and_its_wall_load_the_floor():
    plate = Plate()
    plate.add("IfcSlab", box(1, 1, 4, 4), 3.35, 3.5)
    plate.add("IfcWall", box(1, 1, 4, 1.2), 3.5, 5.5)
    assert applied(only_floor(plate)) == approx((9 * 0.15 + 0.6 * 2) * CONCRETE)


def test_a_wall_across_an_opening_loads_its_edges():
    plate = Plate()
    plate.opening(plate.slabs[0], box(1, 1, 5, 4))
    plate.add("IfcWall", WALL, 3.0, 5.5)
    assert applied(only_floor(plate)) == approx(2.0 * CONCRETE)


@pytest.mark.parametrize(
    ("ifc_class", "material", "name", "density"),
    [
        ("IfcWall", None, "Cavity wall 200", 2000),
        ("IfcWall", None, "Exterior wall with insulation", 2000),
        ("IfcWall", None, "Muro con tarrajeo", 2000),
        ("IfcWall", "Cavity wall - brick", "W", 1900),
        ("IfcChimney", "Brick", "Flue", 1900),
    ],
)
def test_the_weight_of_two_cubic_metres(ifc_class, material, name, density):
    plate = Plate()
    plate.add(ifc_class, WALL, 3.0, 5.5, material, name)
    assert applied(only_floor(plate)) == approx(2.0 * density * KGF)


def test_a_proxy_of_no_material_is_named_until_it_is_given_a_weight():
    def floor_with(**settings):
        plate = Plate()
        plate.add("IfcBuildingElementProxy", box(1, 1, 3, 3), 3.0, 4.0, None, "Tank")
        return only_floor(plate, **settings)

    assert any("not weighed" in note for note in floor_with().assumptions)
    assert applied(floor_with(elements=[{"name": "Tank", "unit_weight": "10 kN/m3"}])) == approx(40)


@pytest.mark.parametrize("material", [None, "Gypsum board"])
def test_a_hollow_casing_is_no_second_column(material):
    plate = Plate()
    for at in GRID:
        plate.add("IfcColumn", rectangle(at, 0.6) - rectangle(at, 0.5), 0.0, 2.8, material)
    assert [column.outline.area for column in only_floor(plate).columns] == approx([0.16] * 9)


@pytest.mark.parametrize(("top", "material"), [(3.0, "Precast concrete"), (2.7, "Concrete")])
def test_an_unchecked_balcony_that_touches_a_column_still_puts_its_floor_in_doubt(top, material):
    plate = Plate()
    plate.add("IfcSlab", box(12.2, 1, 13.7, 6), top - 0.15, top, material)
    assert read(plate).building.floors[-1].doubts


def wall_with_opening(plate, sill, top, material):
    """10 m of 200 mm wall on the first floor, open from x = 3 to 11 up to 2 m over the floor."""
    solids = [Prism(box(1, 2, 3, 2.2), 3.0, top), Prism(box(3, 2, 11, 2.2), 5.0, top)]
    solids += [Prism(box(3, 2, 11, 2.2), 3.0, 3.0 + sill)] if sill else []
    return plate.element("IfcWall", "Facade", plate.first, solids, material)


@pytest.mark.parametrize(
    ("sill", "heights"),
    [
        (0.8, {2: 2.5, 8: 0.8 + 0.5}),  # each stretch weighs what is in it
        (0.1, {2: 2.5 + (0.1 + 0.5) * 8 / 2}),  # a threshold carries no lintel
        (0.0, {2: 2.5 + 0.5 * 8 / 2}),
    ],
)
def test_a_partition_with_a_ribbon_window_weighs_on_its_sill(sill, heights):
    plate = Plate()
    wall_with_opening(plate, sill, 5.5, "Brick")
    loads = {round(math.dist(x.start, x.end)): x.dead for x in only_floor(plate).loads}
    assert loads == approx({length: 0.2 * h * 1900 * KGF for length, h in heights.items()})


def test_a_bearing_wall_with_a_ribbon_window_comes_down_on_its_pier():
    plate = Plate(floors=2)
    wall = wall_with_opening(plate, 0.8, 5.8, "Concrete")
    (seat,) = upright(read(plate), wall).seats
    assert (seat.share, math.dist(*seat.line), seat.width) == approx((1, 2, 0.2))


@pytest.mark.parametrize("top", [2.8, 3.5, 4.0, 4.8])
def test_a_wall_that_is_drawn_on_into_the_bearing_wall_over_it_carries_it(top):
    plate = Plate(floors=2)
    lower = plate.add("IfcWall", WALL, 0.0, top, "Brick")
    upper = plate.add("IfcWall", WALL, 3.0, 5.8, "Brick", "Upper")
    reading = read(plate, elements=[{"name": "Upper", "role": "wall"}])
    assert len(reading.building.floors[0].walls) == 1
    assert [(s.share, s.member) for s in upright(reading, upper).seats] == [(1.0, lower.GlobalId)]
