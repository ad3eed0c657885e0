"""The rule behind each role, and what the role makes of an element."""

import random
import re

import pytest
from pytest import approx
from shapely import affinity, box

from ifc_samples import Prism, band, rectangle
from ifcslab.reading.doubtful import KINDS
from slabengine.model import LineLoad
from tests.drawn import CONCRETE, OUTLINE, Plate, applied, only_floor, read, upright
from tests.plugin.reading.houses import RING, denied_upstand, house, inner_wall, judged, pierce
from tests.shared import ROOT


@pytest.mark.parametrize(
    ("floors", "outer", "inner", "role", "rule", "doubted"),
    [
        (1, 0.2, 0.3, "wall", "massive-wall", False),
        (1, 0.2, 0.175, "wall", "thick-wall", False),
        (2, 0.2, 0.15, "wall", "stacked-wall", False),
        (1, 0.2, 0.15, "wall", "slender-wall", True),
        (1, 0.2, 0.12, "partition", "slender-partition", True),
        (1, 0.38, 0.15, "partition", "slight-among-thick-walls", False),
        (1, 0.24, 0.1, "partition", "slight-among-thick-walls", False),
    ],
)
def test_an_inner_wall_of_a_house(floors, outer, inner, role, rule, doubted):
    plate = house(floors, outer)
    walls = [inner_wall(plate, level, inner) for level in plate.levels[:-1]]
    reading = read(plate)
    assert judged(reading, walls[-1]) == (role, rule)
    assert bool(reading.doubtful) == doubted


@pytest.mark.parametrize(("material", "walls"), [("Brick", 4), ("Polystyrene", 3)])
def test_a_facade_bears_beside_concrete_walls_unless_it_is_foam(material, walls):
    plate = Plate(slabs=False, columns=())
    plate.slab(plate.first, box(-0.1, -0.1, 7.6, 4.6), 0.2)
    for ends in [((0, 0), (7.5, 0)), ((0, 0), (0, 4.5)), ((7.5, 0), (7.5, 4.5))]:
        plate.wall("W", plate.ground, *ends, 0.2, 2.8, load_bearing=None)
    marked = True if material == "Polystyrene" else None
    plate.wall(
        "F", plate.ground, (0, 4.5), (7.5, 4.5), 0.2, 2.8, material=material, load_bearing=marked
    )
    assert len(only_floor(plate).walls) == walls


@pytest.mark.parametrize(
    ("floors", "role", "doubted"), [(1, "partition", True), (2, "wall", False)]
)
def test_a_stack_of_thick_walls_outweighs_its_mark(floors, role, doubted):
    plate = house(floors, load_bearing=True)
    walls = [inner_wall(plate, level, 0.2, load_bearing=False) for level in plate.levels[:-1]]
    reading = read(plate)
    assert ({judged(reading, x)[0] for x in walls}, bool(reading.doubtful)) == ({role}, doubted)


def test_a_thick_wall_that_stands_on_a_slab_brings_the_floor_above_down_on_it():
    plate = house(2)
    wall = inner_wall(plate, plate.first, 0.3)
    reading = read(plate)
    lower, upper = reading.building.floors
    assert wall.GlobalId in [each.id for each in upper.walls]
    assert max(upright(reading, wall).seats, key=lambda seat: seat.share).floor == lower.name


@pytest.mark.parametrize("seed", range(4))
def test_no_rule_turns_on_rounding(seed):
    """Walls of exactly 175 mm that end exactly 100 mm short, anywhere and at any angle."""
    chance = random.Random(seed)
    angle, shift = chance.uniform(0, 90), [chance.uniform(-500, 500) for _ in "xy"]
    plate = Plate(slabs=False, columns=())

    def add(ifc_class, plan, *rest):
        placed = affinity.translate(affinity.rotate(plan, angle, origin=(0, 0)), *shift)
        return plate.add(ifc_class, placed, *rest)

    add("IfcSlab", OUTLINE, 2.8, 3.0)
    for ends in (*RING, ((6, 0), (6, 10))):
        add("IfcWall", band(*ends, 0.2), 0.0, 2.8, "Brick")
    walls = [add("IfcWall", band((0.2, y), (5.8, y), 0.175), 0.0, 2.7, "Brick") for y in (3.3, 6.7)]
    reading = read(plate)
    assert {judged(reading, wall) for wall in walls} == {("wall", "thick-wall")}


def test_every_element_has_a_rule_and_a_reason():
    plate = denied_upstand()
    plate.opening(plate.slabs[0], box(1, 1, 2, 2))
    plate.add("IfcBuildingElementProxy", box(3, 3, 4, 4), 3.0, 4.0, None)
    plate.add("IfcBeam", band((0, 2), (6, 2), 0.3), 1.5, 2.0)
    plate.add("IfcFooting", rectangle((6, 5), 1.5), -0.5, 0.0)
    plate.add("IfcWall", band((1, 7), (5, 7), 0.1), 3.0, 5.5, "Gypsum board")
    infos = read(plate).elements.values()
    assert all(info.reason for info in infos)
    assert {info.rule for info in infos} == {
        *("suspended-slab", "column-under-floor", "marked-bearing", "wall-as-beam", "opening"),
        *("unweighed-proxy", "loose-beam", "footing", "cannot-bear"),
    }


def test_the_manual_lists_every_rule_and_every_kind_of_doubt():
    sources = (ROOT / "plugin" / "ifcslab" / "reading").rglob("*.py")
    source = "".join(path.read_text("utf-8") for path in sources)
    rules = set(re.findall(r'\bRule\(\s*"([a-z-]+)"', source))
    doubts = set(re.findall(r'doubt ?= ?"([a-z-]+)"|doubted \|= \{"([a-z-]+)"', source))
    listed = set(re.findall(r"`([a-z-]+)`", (ROOT / "docs" / "reading.md").read_text("utf-8")))
    assert {"".join(pair) for pair in doubts} == set(KINDS)
    assert "massive-wall" in rules
    assert (rules | set(KINDS)) - listed == set()


@pytest.mark.parametrize(("height", "fragile"), [(None, False), (1.0, False), (2.6, True)])
def test_a_floor_knows_whether_it_carries_partitions(height, fragile):
    plate = Plate()
    if height:
        plate.add("IfcWall", band((1, 2), (5, 2), 0.1), 3.0, 3.0 + height, "Brick")
    assert only_floor(plate).service.fragile_partitions == fragile


def test_a_flight_that_ends_under_the_soffit_loads_the_edge_that_it_arrives_at():
    plate = Plate()
    plate.slab(plate.ground, OUTLINE, 0.2)
    plate.opening(plate.slabs[0], box(1, 3.5, 5, 4.85))
    plate.beam("Side", plate.first, (0, 5), (6, 5), 0.3, 0.6)
    rise = (2.755 - 0.3) / 15
    steps = [
        Prism(box(1 + i / 4, 3.75, 1.25 + i / 4, 4.75), i * rise, i * rise + 0.3) for i in range(16)
    ]
    plate.element("IfcStairFlight", "Flight", plate.ground, steps)
    floor = only_floor(plate)
    (load,) = floor.loads
    assert isinstance(load, LineLoad)
    assert [floor.placement.to_world(*end)[0] for end in (load.start, load.end)] == approx(
        [5.15, 5.15], abs=0.05
    )
    assert applied(floor) == approx(0.5 * 4 * 0.3 * CONCRETE, rel=0.1)


@pytest.mark.parametrize(
    ("outline", "rule"), [(box(13, 0, 14.5, 0.8), "shelf"), (box(13, 0, 14.5, 2.6), "half-landing")]
)
def test_shelves_and_landings_are_no_floors(outline, rule):
    plate = Plate()
    plate.slab(plate.ground, OUTLINE, 0.2)
    slab = plate.add("IfcSlab", outline, 1.35, 1.5)
    for y in (0.0, outline.bounds[3]):
        plate.add("IfcWall", band((13, y), (14.5, y), 0.2), -1.0, 1.35)
    reading = read(plate)
    assert (len(reading.building.floors), judged(reading, slab)) == (1, ("load", rule))


def test_an_opening_cuts_the_neighbour_of_its_slab():
    plate = Plate(slabs=False)
    left = plate.add("IfcSlab", box(-0.2, -0.2, 6, 10.2), 2.8, 3.0)
    plate.add("IfcSlab", box(6, -0.2, 12.2, 10.2), 2.8, 3.0)
    pierce(plate, left, box(5.5, 2, 6.5, 3), 2.7, 3.1)
    (opening,) = only_floor(plate).openings
    assert opening.outline.area == approx(1.0)


def test_a_stepped_corner_of_open_air_is_no_opening():
    plate = Plate(slabs=False)
    plate.slab(plate.first, OUTLINE - box(8, 7, 13, 11) | box(7.9, 9.8, 8.3, 10.2), 0.2)
    assert only_floor(plate).openings == ()


def test_a_steel_strip_neither_replaces_its_beams_nor_goes_unmentioned():
    plate = Plate()
    for x in (0, 6):
        plate.beam("B", plate.first, (x, 5), (x + 6, 5), 0.2, 0.5)
    strip = plate.add("IfcBeam", band((0, 5), (12, 5), 0.2), 2.5, 2.56, "Steel")
    reading = read(plate)
    (floor,) = reading.building.floors
    assert [(round(beam.length, 3), beam.depth) for beam in floor.beams] == [(6, 0.5)] * 2
    assert judged(reading, strip) == ("load", "steel-strip")
    assert any("Steel strips" in note for note in floor.assumptions)


def test_two_slabs_whose_beams_rest_on_each_other_are_one_floor():
    plate = Plate(slabs=False, columns=[(x, y) for x in (0, 12) for y in (0, 5, 10)])
    plate.slab(plate.first, box(-0.2, -0.2, 5, 10.2), 0.2)
    plate.slab(plate.first, box(7, -0.2, 12.2, 10.2), 0.2)
    for ends in [((5, 0), (5, 10)), ((7, 0), (7, 10)), ((0, 3), (7, 3)), ((5, 7), (12, 7))]:
        plate.beam("B", plate.first, *ends, 0.3, 0.6)
    floor = only_floor(plate)
    assert (len(floor.beams), floor.walls, floor.doubts) == (4, (), ())
