"""The columns and walls of ``[[supports]]``: under their floors, and on what lies below them."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import LineString, Point, box

from ifcslab.applying.places import REACH
from ifcslab.applying.scope import Scope, no_match
from ifcslab.reading.reading import Reading
from ifcslab.settings.schema import Settings
from ifcslab.settings.schema.supports import StatedSupport
from slabengine.model import Column, ColumnStorey, Floor, Material, Seat, Upright, Wall
from slabengine.text import Text

CLEAR_HEIGHT = 1.0  # metres: a floor less far below is beside the support, not under it


def with_stated_supports(reading: Reading, settings: Settings) -> Reading:
    """Raises ``InputError`` for an entry that is under no slab."""
    floors = {floor.name: floor for floor in reading.building.floors}
    stated: list[tuple[StatedSupport, Column | Wall, Floor]] = []
    for entry, label, chosen in Scope(reading, settings).each(settings.supports, "supports"):
        over = [floor for floor in chosen if _plan(entry, floor).dwithin(floor.outline, REACH)]
        if not over:
            raise no_match(label, Text("it is under no slab. Places are in world coordinates."))
        for floor in over:
            member = _member(entry, f"{label} {floor.name}", floor)
            floors[floor.name] = _held(floors[floor.name], member, label)
            stated.append((entry, member, floor))
    held = tuple(floors.values())
    uprights = [
        Upright(member.id, _weight(entry, member, floor), (_seat(entry, floor, held),))
        for entry, member, floor in stated
    ]
    uprights = [*reading.building.uprights, *uprights]
    return replace(
        reading, building=replace(reading.building, floors=held, uprights=tuple(uprights))
    )


def _plan(entry: StatedSupport, floor: Floor) -> Point | LineString:
    """Its centre or its axis, in a floor's axes."""
    points = [floor.placement.to_local(*p) for p in (entry.at, entry.start, entry.end) if p]
    return Point(points[0]) if entry.at else LineString(points)


def _member(entry: StatedSupport, name: str, floor: Floor) -> Column | Wall:
    """Its concrete is the slab's."""
    plan, material = _plan(entry, floor), Material(entry.made_of)
    concrete = floor.region_at((plan.centroid.x, plan.centroid.y)).concrete
    if isinstance(plan, Point):
        outline = box(*plan.buffer(entry.size / 2).bounds)
        return Column(name, ColumnStorey(entry.height, outline, concrete), material=material)
    (x0, y0), (x1, y1) = plan.coords
    return Wall(
        name, (x0, y0), (x1, y1), entry.size, entry.height, material=material, concrete=concrete
    )


def _held(floor: Floor, member: Column | Wall, label: str) -> Floor:
    note = Text("A support that the model lacks is stated in the settings: {entry}.", entry=label)
    floor = replace(floor, assumptions=(*floor.assumptions, note))
    if isinstance(member, Column):
        return replace(floor, columns=(*floor.columns, member))
    return replace(floor, walls=(*floor.walls, member))


def _weight(entry: StatedSupport, member: Column | Wall, floor: Floor) -> float:
    """As solid concrete, whatever it is made of."""
    return member.outline.area * entry.height * floor.regions[0].concrete.unit_weight


def _seat(entry: StatedSupport, held: Floor, floors: Sequence[Floor]) -> Seat:
    """The next floor below, or that floor's support in the same place; else the ground."""
    lower = [floor for floor in floors if floor.elevation < held.elevation - CLEAR_HEIGHT]
    under = [floor for floor in lower if _plan(entry, floor).dwithin(floor.outline, REACH)]
    if not under:
        return Seat()
    floor = max(under, key=lambda each: each.elevation)
    foot, plan = _member(entry, "", floor), _plan(entry, floor)
    for support in floor.supports:
        if support.outline.buffer(entry.size / 2).covers(plan):
            return Seat(member=support.id)
    if isinstance(foot, Column):
        return Seat(floor=floor.name, footprint=foot.outline)
    return Seat(floor=floor.name, line=(foot.start, foot.end))
