"""Doubtful readings: when one is raised, and what each answer changes."""

import pytest
from shapely import box

from ifc_samples import band
from tests.drawn import OUTLINE, Plate, read
from tests.plugin.reading.houses import denied_upstand, house, inner_wall, judged, pierce


def entries(answer):
    return [{"global_id": list(each.global_ids), **each.values} for each in answer.overrides]


def unmarked_inner_walls():
    plate = house()
    for y in (3, 7):
        plate.wall(
            "In", plate.ground, (0.2, y), (5.8, y), 0.15, 2.8, material="Brick", load_bearing=None
        )
    return plate


def denied_column():
    plate = Plate()
    plate.properties(plate.columns[6, 5][0], "Pset_ColumnCommon", {"LoadBearing": False})
    return plate


def thick_wall_among_columns():
    plate = Plate()
    inner_wall(plate, plate.ground, 0.3)
    return plate


def hung_balcony():
    plate = Plate()
    plate.slab(plate.first, box(2, -1.9, 6, -0.32), 0.18)
    return plate


def wall_in_the_air():
    plate = Plate()
    plate.slab(plate.ground, OUTLINE, 0.2)
    plate.add("IfcWall", band((1, 2), (5, 2), 0.2), 1.0, 2.8)
    return plate


@pytest.mark.parametrize(
    ("drawn", "kind", "count"),
    [
        (unmarked_inner_walls, "thin-bearing-walls", 2),
        (denied_column, "column-marked-not-bearing", 1),
        (thick_wall_among_columns, "thick-partitions", 1),
        (hung_balcony, "hung-balcony", 1),
        (wall_in_the_air, "walls-in-air", 1),
        (denied_upstand, "upstands", 1),
    ],
)
def test_each_answer_settles_a_doubt_and_only_the_other_changes_the_floor(drawn, kind, count):
    plate = drawn()
    reading = read(plate)
    (doubt,), (floor,) = reading.doubtful, reading.building.floors
    assert (doubt.id.rpartition("-")[0], len(doubt.elements)) == (kind, count)
    assert (doubt.floors, [each.taken for each in doubt.answers]) == ((floor.name,), [True, False])

    def layout(floor):
        return floor.columns, floor.walls, floor.beams, floor.regions

    for answer in doubt.answers:
        answered = read(plate, elements=entries(answer))
        assert answered.doubtful == ()
        assert (layout(answered.building.floors[0]) == layout(floor)) == answer.taken


def test_columns_that_are_all_marked_as_not_bearing_are_not_in_doubt():
    plate = Plate()
    for (column,) in plate.columns.values():
        plate.properties(column, "Pset_ColumnCommon", {"LoadBearing": False})
    assert read(plate).doubtful == ()


@pytest.mark.parametrize(
    ("role", "doubted"), [(None, [True, True, False]), ("ignore", [False] * 3)]
)
def test_a_wall_that_cannot_be_read_is_a_doubt_on_the_floors_at_its_ends(role, doubted):
    plate = Plate(3)
    plate.add("IfcWall", band((1, 2), (5, 2), 0.2), 3.0, 5.8).Representation = None
    reading = read(plate, elements=[{"name": "Extra", "role": role}] if role else [])
    assert [bool(floor.doubts) for floor in reading.building.floors] == doubted


def test_a_wall_drawn_in_parts_or_wholly_cut_away_is_no_doubt():
    plate = Plate()
    whole, part, glazed = (plate.add("IfcWall", box(1, y, 5, y + 0.1), 3, 5.8) for y in (1, 2, 3))
    whole.Representation = None
    plate.document.rooted("IfcRelAggregates", None, RelatingObject=whole, RelatedObjects=[part])
    pierce(plate, glazed, box(0, 2.5, 6, 3.5), 2.0, 6.0)
    reading = read(plate)
    assert [judged(reading, wall)[1] for wall in (whole, glazed)] == ["shape-in-parts", "cut-away"]
    assert reading.building.floors[0].doubts == ()
