"""Small buildings whose floors are solved once, for the tests of columns and joints."""

from dataclasses import replace
from functools import cache

from shapely import box

from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.columns.checks import check_column
from slabengine.columns.joints import check_joints
from slabengine.member_checks import check_member
from slabengine.members import LoadedBuilding
from slabengine.model import Building, BuildingMember, Column, ColumnStorey, Upright
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.model.seismic import Seismic
from tests.floors import C28, grid_floor

SQUARE = box(0, 0, 0.4, 0.4)


def stacked(floor, storeys=1, height=3.0):
    """Equal floors, with no column above the last."""
    floors = [replace(floor, name=str(i), elevation=i * height) for i in range(1, storeys + 1)]
    floors[-1] = replace(floors[-1], columns=tuple(replace(c, above=None) for c in floor.columns))
    return Building(tuple(floors))


def solved(building, code="aci318-19"):
    outcome = check_building(building, code=code, method="fem", mesh_size=1.0, members=False)
    return building, outcome


@cache
def bay(storeys=1, span=5.0, side=0.4, height=3.0, thickness=0.2, live=2.5):
    floor = grid_floor((span,), (span,), thickness, (side, side), live=live, height=height)
    return solved(stacked(floor, storeys, height))


@cache
def frame(side=0.5):
    """Two bays by one, and two storeys, with beams of 300 by 500 on every line."""
    beam = (0.3, 0.5)
    floor = grid_floor((5, 5), (5,), 0.15, (side, side), edge_beam=beam, inner_beam=beam)
    return solved(stacked(floor, 2))


def structure(solution, code="aci318-19", earthquake=None, load=0.0, cage=None, **seismic):
    """With a dead `load` on each column, the same `cage` in all, and these seismic settings."""
    building, outcome = solution
    ids = dict.fromkeys(member.id for member in building.members)
    building = replace(
        building,
        uprights=tuple(Upright(name, load) for name in ids) if load else building.uprights,
        cages=tuple(replace(cage, id=name) for name in ids) if cage else (),
    )
    floors = {
        each.floor.name: replace(each, floor=replace(each.floor, seismic=Seismic(**seismic)))
        for each in outcome.floors
    }
    return LoadedBuilding(building, get_code(code), floors, earthquake)


def stated(count, bar, tie=None, spacing=None, legs=None):
    """Sizes in millimetres."""
    ties = GivenSet(tie / 1e3, spacing=spacing / 1e3, legs=legs) if tie else None
    return GivenCage("", (GivenSet(bar / 1e3, count),), ties)


def storey(loaded, name="C0-0", floor="1"):
    return next(m for m in loaded.members if (m.member.id, m.member.floor) == (name, floor))


def checks(loaded, name="C0-0", floor="1"):
    """A column's, by key."""
    return {check.key: check for check in check_column(storey(loaded, name, floor)).checks}


def unmet(found):
    return {key: str(check.status) for key, check in found.items() if check.status != "pass"}


def joints(loaded, name=None):
    """The checks of each joint by key, by column and floor. With a name, of its lowest alone."""
    members = [storey(loaded, name)] if name else loaded.members
    return {
        (each.member.id, each.member.floor): {check.key: check for check in each.checks}
        for each in check_joints(loaded, map(check_member, members))
    }


def post(outline=SQUARE, dead=500.0, height=2.0, code="aci318-19", cage=None):
    """A column that holds no floor, with a concentric load."""
    piece = Column("P", ColumnStorey(height, outline, C28))
    member = BuildingMember("P", "", height, (piece,), carries=Upright("P", dead))
    cages = (replace(cage, id="P"),) if cage else ()
    building = Building((), under_no_floor=(member,), cages=cages)
    return LoadedBuilding(building, get_code(code), {}).members[0]


def by_key(loaded):
    return {check.key: check for check in check_column(loaded).checks}
