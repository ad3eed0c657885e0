"""Frames drawn as proxies, fascias drawn as beams, and columns on corbels."""

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Prism, rectangle
from ifcslab.run import run_check
from tests.drawn import CONCRETE, GRID, Plate, applied, only_floor, read, upright

AROUND = [at for at in GRID if at != (6, 5)]


def portal(plate, material="Concrete", level=0.0, top=2.8):
    """Legs 4 m apart, a rafter, and on its middle a 400 mm post that ends at ``top``."""
    solids = [
        *(Prism(rectangle((x, 5), 0.4), level, level + 2.0) for x in (4, 8)),
        Prism(box(3.8, 4.8, 8.2, 5.2), level + 2.0, level + 2.5),
        Prism(rectangle((6, 5), 0.4), level + 2.5, level + top),
    ]
    return plate.element("IfcBuildingElementProxy", "Portal", plate.ground, solids, material)


def doubts(reading):
    return [each.id.rpartition("-")[0] for each in reading.doubtful]


def with_other_answer(plate, reading):
    (doubtful,) = reading.doubtful
    (override,) = next(each for each in doubtful.answers if not each.taken).overrides
    return read(plate, elements=[{"global_id": list(doubtful.elements), **override.values}])


def test_a_concrete_portal_props_the_floor_where_it_touches():
    plate = Plate(columns=AROUND)
    frame = portal(plate)
    reading = read(plate)
    (floor,) = reading.building.floors
    (prop,) = floor.walls
    assert prop.id == frame.GlobalId and prop.outline.area == approx(0.16, rel=0.01)
    assert floor.placement.to_world(*prop.outline.centroid.coords[0]) == approx((6, 5))
    assert doubts(reading) == ["bearing-frames"]
    other = with_other_answer(plate, reading)
    assert not other.building.floors[0].walls and not other.doubtful


@pytest.mark.parametrize(("material", "bears"), [(None, True), ("Concrete", False)])
def test_the_mark_of_a_portal_leaves_no_doubt(material, bears):
    plate = Plate(columns=AROUND)
    mark = {"LoadBearing": bears}
    plate.properties(portal(plate, material), "Pset_BuildingElementProxyCommon", mark)
    reading = read(plate)
    assert len(reading.building.floors[0].walls) == bears and not reading.doubtful


def test_a_portal_that_is_notched_around_a_beam_props_it():
    plate = Plate(columns=AROUND)
    plate.beam("Beam", plate.first, (6, 0), (6, 10), 0.2, 0.6)
    solids = [
        *(Prism(rectangle((x, 5), 0.4), 0.0, 2.0) for x in (4, 8)),
        Prism(box(3.8, 4.8, 8.2, 5.2), 2.0, 2.2),
        *(Prism(box(x, 4.8, x + 1, 5.2), 2.2, 2.7) for x in (4.9, 6.1)),
    ]
    plate.element("IfcBuildingElementProxy", "Portal", plate.ground, solids)
    (prop,) = only_floor(plate).walls
    assert prop.outline.area == approx(0.2 * 0.4, rel=0.02)


@pytest.mark.parametrize("top", [2.6, 3.5])
def test_a_portal_that_stops_short_or_passes_through_holds_nothing(top):
    plate = Plate(columns=AROUND)
    portal(plate, top=top)
    assert not only_floor(plate).walls


def test_a_portal_on_a_floor_loads_it_at_its_feet():
    plate = Plate(floors=2, columns=AROUND)
    frame = portal(plate, level=3.0)
    reading = read(plate)
    lower, carried = reading.building.floors[0], upright(reading, frame)
    assert [(seat.floor, seat.share) for seat in carried.seats] == [(lower.name, 0.5)] * 2
    middles = [(seat.line[0][0] + seat.line[1][0]) / 2 for seat in carried.seats]
    assert abs(middles[0] - middles[1]) == approx(4)


@pytest.mark.parametrize("planted", [False, True])
def test_a_proxy_of_no_material_is_in_doubt_only_under_a_column(planted):
    plate = Plate(floors=2, columns=AROUND)
    portal(plate, material=None)
    if planted:
        plate.add("IfcColumn", rectangle((6, 5), 0.4), 3.0, 5.8)
    reading = read(plate)
    assert not reading.building.floors[0].walls
    assert doubts(reading) == ["idle-proxies"] * planted
    if planted:
        other = with_other_answer(plate, reading)
        assert len(other.building.floors[0].walls) == 1 and not other.doubtful


def test_a_verdict_that_turns_on_a_portal_is_a_question():
    """Without it, a 200 mm slab spans 9 m."""
    plate = Plate(slabs=False, columns=[(1.5, 4), (1.5, 6), (10.5, 4), (10.5, 6)])
    plate.slab(plate.first, box(1.3, 3.8, 10.7, 6.2), 0.2)
    frame, ifc = portal(plate), plate.finish()
    settings = {"method": "fem", "analysis": {"mesh_size": "1 m"}}
    (question,) = run_check(ifc, settings).results.questions
    assert list(question.elements) == [frame.GlobalId]
    assert [answer.status == "fail" for answer in question.answers] == [False, True]


@pytest.mark.parametrize(("width", "hangs"), [(0.08, True), (0.15, False)])
def test_a_thin_fascia_is_a_load(width, hangs):
    plate = Plate(slabs=False)
    plate.slab(plate.first, box(-0.6, -0.6, 12.2, 10.2), 0.2)
    plate.add("IfcBeam", box(0, -0.6 - width, 12, -0.6), 2.5, 3.3)
    reading = read(plate)
    (floor,) = reading.building.floors
    assert len(floor.beams) == (not hangs) and doubts(reading) == ["fascias"] * hangs
    assert applied(floor) == approx(hangs * 12 * width * 0.8 * CONCRETE, rel=0.01)
    if hangs:
        (floor,) = with_other_answer(plate, reading).building.floors
        assert len(floor.beams) == 1 and not floor.loads


def test_a_fascia_that_alone_holds_the_end_of_a_beam_is_a_beam():
    plate = Plate(slabs=False)
    plate.slab(plate.first, box(-0.6, -0.6, 12.2, 10.2), 0.2)
    plate.add("IfcBeam", box(0, -0.68, 12, -0.6), 2.5, 3.3)
    plate.beam("Joist", plate.first, (3, -0.6), (3, 5), 0.2, 0.5)
    assert len(only_floor(plate).beams) == 2


def test_a_thin_beam_on_columns_is_no_fascia():
    plate = Plate()
    plate.add("IfcBeam", box(0, -0.2, 12, -0.12), 2.5, 3.3)
    assert len(only_floor(plate).beams) == 1


@pytest.mark.parametrize(
    ("tip", "at", "on_wall"), [(0.8, 0.4, True), (1.0, 0.85, False), (5.0, 0.4, False)]
)
def test_a_column_on_a_corbel_loads_the_wall(tip, at, on_wall):
    """The corbel is 500 mm deep. Further out it is a cantilever, and a long one is a beam."""
    plate = Plate(floors=2)
    wall = plate.wall("Wall", plate.ground, (1, 0), (5, 0), 0.3, 2.8)
    plate.beam("Corbel", plate.first, (3, 0), (3, tip), 0.2, 0.5)
    column = plate.add("IfcColumn", rectangle((3, at), 0.2), 3.0, 5.8)
    reading = read(plate)
    (seat,) = upright(reading, column).seats
    assert (seat.member == wall.GlobalId) == on_wall
    assert not any("corbels" in doubt for doubt in reading.building.floors[0].doubts)


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "IfcWall", "IfcColumn", "IfcBeam"])
def test_what_the_settings_call_a_load_only_weighs(ifc_class):
    plate = Plate()
    plate.add(ifc_class, box(1, 2, 4, 2.4), 3.0, 3.5)
    floor = only_floor(plate, elements=[{"name": "Extra", "role": "load"}])
    assert not floor.beams and applied(floor) == approx(3 * 0.4 * 0.5 * CONCRETE, rel=0.01)
