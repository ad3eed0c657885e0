"""The bearing columns and walls as the engine's uprights, with their seats."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.axes import FloorAxes, snapped, snapped_shape
from ifcslab.reading.geometry.plan import polygons
from ifcslab.reading.geometry.runs import StraightRun, enclosing_run
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import CarriedLoad, LoadPaths
from ifcslab.reading.structure.surroundings import Carrier
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Seat, Upright
from slabengine.text import Text

FloorPlaces = Mapping[FloorCandidate, tuple[str, FloorAxes]]  # the name and axes of each floor


def uprights_of(
    paths: LoadPaths, floors: FloorPlaces, unread: Mapping[float, Text]
) -> list[Upright]:
    """The bearing columns and walls, with what rests on them and any ``unread`` slab over them."""
    segments: dict[str, list[Carrier]] = defaultdict(list)
    for each in paths.carriers:
        if each in paths.bearing:
            segments[each.element.id].append(each)
    in_floors = _weight_in_floors(floors)
    uprights = []
    for name, group in segments.items():
        load = sum(map(paths.load_of, group), CarriedLoad())
        seats = [seat for foot in feet_of(group) for seat in _seats(paths, *foot, floors)]
        weight = max(0.0, load.dead - in_floors[name])
        foot = min(each.base for each in group if isinstance(each, ColumnSegment | WallSegment))
        clear = min(each.low for each in group) + tol.CLEAR_OF_FLOOR
        doubt = next((why for level, why in unread.items() if level > clear), load.doubt)
        uprights.append(Upright(name, weight, tuple(seats), doubt, load.live, foot))
    return uprights + _on_other_floors(floors)


def feet_of(segments: list[Carrier]) -> list[tuple[Carrier, float]]:
    """The lowest segments of an element, each with its share of the load."""
    lowest = min(each.low for each in segments)
    feet = [each for each in segments if each.low < lowest + tol.CLEAR_OF_FLOOR]
    sizes = [each.run.length if isinstance(each, WallSegment) else 1.0 for each in feet]
    return [(each, size / sum(sizes)) for each, size in zip(feet, sizes, strict=True)]


def _seats(
    paths: LoadPaths, source: Carrier, whole: float, floors: FloorPlaces, depth: int = 0
) -> Iterator[Seat]:
    """The floors, bearing members or ground that a share of a member's load comes to rest on."""
    for share, on, place in paths.shares_of(source):
        if isinstance(on, FloorCandidate):
            if not isinstance(place, StraightRun) and not isinstance(source, ColumnSegment):
                place = enclosing_run(place)
            seat = _seat(whole * share, place, *floors[on])
            yield replace(seat, width=_bearing_width(source, place))
        elif on is None or depth > tol.LONGEST_PATH:
            yield Seat(whole * share)
        elif on in paths.bearing:
            yield Seat(whole * share, member=on.element.id)
        else:
            yield from _seats(paths, on, whole * share, floors, depth + 1)


def _bearing_width(source: Carrier, place: StraightRun | BaseGeometry) -> float:
    """The width on which a wall stands. That of anything else is not known."""
    if isinstance(source, WallSegment) and isinstance(place, StraightRun):
        return min(source.run.width, place.width)
    return 0.0


def _seat(share: float, place: StraightRun | BaseGeometry, floor: str, axes: FloorAxes) -> Seat:
    if isinstance(place, StraightRun):
        run = axes.run(place)
        return Seat(share, floor=floor, line=(snapped(run.start), snapped(run.end)))
    return Seat(share, floor=floor, footprint=snapped_shape(axes.shape(polygons(place)[0])))


def _on_other_floors(floors: FloorPlaces) -> list[Upright]:
    """An upright for each element by which a floor rests on another, or on the ground.

    Only a frame weighs: the others are parts of their own floors.
    """
    supports = defaultdict(list)
    for floor in floors:
        for support in floor.on_other_floors:
            supports[support.element.id].append(support)
    uprights = []
    for name, group in supports.items():
        first = group[0]
        places = [(x, first.on) for x in first.feet] or [(x.run, x.on) for x in group]
        share = 1 / len(places)
        seats = [_seat(share, run, *floors[on]) if on else Seat(share) for run, on in places]
        uprights.append(Upright(name, first.element.weight if first.feet else 0.0, tuple(seats)))
    return uprights


def _weight_in_floors(floors: Iterable[FloorCandidate]) -> dict[str, float]:
    """How much of each column's and wall's weight the floors count as their own."""
    weights: dict[str, float] = defaultdict(float)
    for floor in floors:
        for column in floor.columns:
            element = column.column.element
            depth = max(0.0, min(element.high, column.top) - max(element.low, column.soffit))
            weights[element.id] += column.outline.area * depth * element.unit_weight
            weights[element.id] -= column.head_weight
        for wall, run, top in floor.walls:
            soffit, _ = floor.solid.levels_near(run.plan)
            depth = max(0.0, min(wall.high, top) - soffit)
            weights[wall.element.id] += run.plan.area * depth * wall.element.unit_weight
    return weights
