"""Real files, against the figures in their notes and against IfcOpenShell's own geometry."""

from functools import cache

import ifcopenshell
import numpy as np
import pytest
from pytest import approx

from ifcslab.reading.building import read_building
from ifcslab.reading.entities.bodies import Bodies
from ifcslab.reading.entities.tessellation import tessellate
from ifcslab.reading.meshes import element_meshes
from ifcslab.settings import Settings
from tests.shared import real_model

pytestmark = pytest.mark.real_model

# Top of slab, area and distinct columns. Areas are the slabs' own; a floor adds its edge beams.
FLOORS = {
    "hhs_flat": [(3.8, 1549, 45), (7.3, 1551, 43), (10.9, 1584, 41)],
    "cn_frame10": [(4.0 * storey, 370, 20) for storey in range(1, 10)],
    "archicad_flat": [(4.0, 227, 12), (8.0, 223, 12)],
    "allplan_flat": [(3.25, 100, 4)],
    "digitalhub": [(-0.15, 584, None), (3.75, 1126, None), (7.65, 1183, None)],
    "nav_rotated": [
        (2542.89, 82, None),
        (2543.99, 405, None),
        (2543.99, 72, None),
        (2547.49, 110, None),
    ],
    "duplex_frame": [(4.0, 125, None), (8.0, 95, None)],
    "br_rebar": [(2.8, None, None), (5.6, None, None)],
    "etabs_bays": [(4.5, None, 8)],
    "cype_waffle": [(3.3, None, 12)],
}
NO_FLOORS = ["steel_deck", "schep_hollowcore", "none_timber_feet", "none_ifc4x3"]


@cache
def reading_of(name):
    ifc = ifcopenshell.open(real_model(name))
    return ifc, read_building([ifc], Settings())


@pytest.mark.parametrize("name", FLOORS)
def test_the_listed_floors_are_found(name):
    floors = reading_of(name)[1].building.floors
    for level, area, columns in FLOORS[name]:
        (floor,) = (
            each
            for each in floors
            if each.elevation == approx(level, abs=0.005)
            and (area is None or each.outline.area == approx(area, rel=0.03))
        )
        assert columns in (None, len(floor.columns))
        assert (floor.doubts, floor.refusal) == ((), None)
    assert name == "nav_rotated" or len(floors) == len(FLOORS[name])


@pytest.mark.parametrize(
    "name", [*FLOORS, *NO_FLOORS, "bimcollab_str", "pl_bays", "sg_carpark", "kit_smiley"]
)
def test_every_slab_is_accounted_for_once(name):
    ifc, reading = reading_of(name)
    in_floors = {slab for floor in reading.building.floors for slab in floor.slab_ids}
    skipped = [each.global_id for each in reading.skipped]
    assert sorted([*in_floors, *skipped]) == sorted(s.GlobalId for s in ifc.by_type("IfcSlab"))
    assert bool(in_floors) == (name not in NO_FLOORS)
    for upright in reading.building.uprights:
        assert sum(seat.share for seat in upright.seats) == approx(1)


def test_void_formers_give_the_ribs():
    (floor,) = reading_of("cype_waffle")[1].building.floors
    (ribs,) = {region.ribs for region in floor.regions} - {None}
    assert (ribs.topping, ribs.width, ribs.spacing) == approx((0.05, 0.12, 0.72), abs=0.006)
    assert {region.concrete.fc for region in floor.regions} == {25_000}


def test_a_strength_in_the_files_own_unit():
    (floor,) = reading_of("etabs_bays")[1].building.floors
    assert floor.regions[0].concrete.fc == approx(250 * 98.0665)


def test_an_analysis_model_is_read_from_its_members():
    ifc, reading = reading_of("etabs_analysis_tower")
    floors = reading.building.floors
    assert len(floors) == len(ifc.by_type("IfcBuildingStorey")) - 1
    assert all(floor.walls and floor.beams and not floor.refusal for floor in floors)
    column = floors[0].columns[0]
    assert column.below.concrete.fc == 40_000
    assert np.ptp(element_meshes([ifc], [column.id])[column.id].vertices[:, 2]) > 2


@pytest.mark.parametrize("name", ["nav_rotated", "cn_frame10", "archicad_flat", "digitalhub"])
def test_solids_that_are_read_directly_agree_with_tessellation(name):
    ifc = reading_of(name)[0]
    bodies = Bodies(ifc)
    for entity in ifc.by_type("IfcElement")[::5]:
        structural = any(map(entity.is_a, ("IfcSlab", "IfcColumn", "IfcBeam", "IfcWall")))
        if structural and (mesh := tessellate(entity, with_openings=False)):
            solid, points = bodies.solid(entity), mesh.vertices
            volume = abs(np.linalg.det((points - points[0])[mesh.faces]).sum()) / 6
            x0, y0, x1, y1 = solid.plan.bounds
            assert solid.volume == approx(volume, rel=0.03)
            assert (x0, y0, solid.low) == approx(tuple(points.min(axis=0)), abs=0.01)
            assert (x1, y1, solid.high) == approx(tuple(points.max(axis=0)), abs=0.01)
