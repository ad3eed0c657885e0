"""Brings the weight of all that is not floor down onto floors and bearing walls and columns."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.plan import UNRESOLVED, filled, polygons
from ifcslab.reading.geometry.runs import StraightRun, runs_of
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.corbels import corbel_wall
from ifcslab.reading.structure.finishes import loaded_area
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.loose_bearings import loose_shares
from ifcslab.reading.structure.resting import column_shares, wall_shares
from ifcslab.reading.structure.surroundings import Carrier, LoadShare, NearbyStructure, top_down
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import AreaLoad, LineLoad, Load, PointLoad
from slabengine.text import Text
from slabengine.units import Dim, Quantity


@dataclass(frozen=True)
class CarriedLoad:
    """A force on its way down, with any reason why it may be larger than is known."""

    dead: float = 0.0
    live: float = 0.0
    doubt: Text | None = None

    def __add__(self, other: "CarriedLoad") -> "CarriedLoad":
        return CarriedLoad(
            self.dead + other.dead, self.live + other.live, self.doubt or other.doubt
        )

    def part(self, share: float) -> "CarriedLoad":
        return CarriedLoad(share * self.dead, share * self.live, self.doubt)


class LoadPaths:
    """Passes loads down. ``bearing`` walls and columns keep theirs for the takedown."""

    def __init__(
        self, floors: Sequence[FloorCandidate], carriers: Sequence[Carrier], bearing: set[Carrier]
    ) -> None:
        self.carriers = carriers
        self.bearing = bearing
        self._around = NearbyStructure(floors, carriers, bearing)
        self._carried: dict[Carrier, CarriedLoad] = defaultdict(CarriedLoad)
        self._shares: dict[Carrier, list[LoadShare]] = {}
        self._lowest = math.inf  # what is higher has been brought down

    def bring_down(self) -> None:
        """Put on the floors the loads of all that holds no floor."""
        floors = self._around.floors.items
        lowest = min((floor.low - tol.LOWEST_STOREY for floor in floors), default=math.inf)
        self._lowest = lowest
        self._bring_all(x for x in self.carriers if x.high > lowest)

    def bring_down_the_rest(self) -> None:
        """The same for all that lies under the lowest floor, and so loads none."""
        self._bring_all(x for x in self.carriers if x.high <= self._lowest)

    def _bring_all(self, carriers: Iterable[Carrier]) -> None:
        for each in sorted((x for x in carriers if x not in self.bearing), key=top_down):
            if not isinstance(each, LooseElement) or each.dead:
                self._bring(each)

    def note_columns_on_nothing(self) -> None:
        """Tell each floor of its columns that start at another floor's level, on nothing."""
        floors = self._around.floors
        for floor in floors.items:
            for column in (support.column.line()[0] for support in floor.columns):
                if self.shares_of(column)[0].on is None:
                    levels = column.low - tol.FINISH_DEPTH, column.low
                    beside = floors.at(column.plan, *levels, reach=tol.WHOLE_SITE)
                    _note_foot(floor, column, [other for other in beside if other is not floor])

    def note_corbels(self) -> None:
        """Tell each floor of the columns on corbels of walls that are not checked."""
        for column in self._around.columns.items:
            if column in self.bearing and isinstance(self.shares_of(column)[0].on, WallSegment):
                levels = column.low - tol.FINISH_DEPTH, column.low
                for floor in self._around.floors.at(column.plan, *levels):
                    _note_corbel(floor, column)

    def note_partitions(self) -> None:
        """Mark the floors whose slab carries walls that its sagging would crack."""
        for wall in filter(_is_fragile, self._around.walls.items):
            shares = self.shares_of(wall) if wall in self.bearing else self._shares.get(wall, [])
            for _, on, _ in shares:
                if isinstance(on, FloorCandidate):
                    on.carries_partitions = True

    def shares_of(self, each: Carrier) -> list[LoadShare]:
        if each not in self._shares:
            self._shares[each] = _shares_of(each, self._around)
        return self._shares[each]

    def load_of(self, each: Carrier) -> CarriedLoad:
        """Its own load, and what has come down on it."""
        return own_load(each) + self._carried[each]

    def loads_no_upright(self, each: Carrier) -> bool:
        """Whether it lies under the lowest floor, so that the takedown does not have its load."""
        return each.high <= self._lowest

    def carries_more(self, each: Carrier) -> bool:
        """Whether anything has come down on it."""
        return self._carried[each].dead > 0

    def _bring(self, each: Carrier) -> None:
        try:
            self._hand_on(each, self.load_of(each))
        except UNRESOLVED:
            name = each.element.name or each.element.id
            doubt = Text("The load of {name} on this floor could not be worked out.", name=name)
            levels = each.low - tol.HIGHEST_STOREY, each.high
            for floor in self._around.floors.at(each.plan, *levels, reach=tol.AT_EDGE):
                floor.doubts.append(doubt)

    def _hand_on(self, source: Carrier, load: CarriedLoad, depth: int = 0) -> None:
        shares = self.shares_of(source)
        load += CarriedLoad(doubt=_cantilever_doubt(source, shares))
        for share, on, place in shares:
            if isinstance(on, FloorCandidate):
                carries_more = depth > 0 or self._carried[source].dead > 0
                _load_floor(on, source, place, load.part(share), carries_more)
            elif on in self._shares and depth < tol.LONGEST_PATH:  # its own load has gone ahead
                self._hand_on(on, load.part(share), depth + 1)
            elif on is not None:
                self._carried[on] += load.part(share)


def _shares_of(each: Carrier, around: NearbyStructure) -> list[LoadShare]:
    if isinstance(each, WallSegment):
        return wall_shares(each, around)
    if isinstance(each, ColumnSegment):
        return column_shares(each, around)
    return loose_shares(each, around) if each.dead else [LoadShare(1.0, None, each.plan)]


def own_load(each: Carrier) -> CarriedLoad:
    element = each.element
    if isinstance(each, LooseElement):
        return CarriedLoad(each.dead, each.live, each.doubt)
    if isinstance(each, WallSegment):
        return CarriedLoad(each.solid.volume * element.unit_weight)
    length = min(each.high, element.high) - max(each.low, element.low)
    return CarriedLoad(element.weight * length / (element.high - element.low))


def _is_fragile(wall: WallSegment) -> bool:
    """Whether sagging would crack it. Parapets and reinforced concrete walls are not fragile."""
    return not wall.is_concrete and at_least(wall.high - wall.low, tol.LOWEST_UPRIGHT)


def _note_foot(
    floor: FloorCandidate, column: ColumnSegment, beside: Sequence[FloorCandidate]
) -> None:
    if any(filled(other.plan).contains(column.plan.centroid) for other in beside):
        floor.doubts.append(
            Text(
                "A column of this floor ({name}) stands over an opening, with nothing under it.",
                name=column.element.name or column.element.id,
            )
        )
    elif beside:
        floor.assumptions.append(
            Text(
                "Columns that start beside a lower floor, with nothing under them, are taken to "
                "stand on the ground."
            )
        )


def _note_corbel(floor: FloorCandidate, column: ColumnSegment) -> None:
    wall = corbel_wall(column.outline(column.low), floor)
    if wall and not wall.is_concrete:
        floor.doubts.append(
            Text(
                "Columns stand on corbels of a wall. Their loads go to the wall, which is not "
                "checked for their moment."
            )
        )


def _is_heavy_slab(source: Carrier) -> bool:
    if not isinstance(source, LooseElement) or source.is_stair or source.element.kind != "slab":
        return False
    return source.dead >= tol.LIGHTEST_BALCONY and not exceeds(source.solid.slope, tol.RAMP_SLOPE)


def _cantilever_doubt(source: Carrier, shares: list[LoadShare]) -> Text | None:
    """The doubt for a floor whose edge alone holds a slab, since that slab also bends it."""
    if not _is_heavy_slab(source) or not any(isinstance(x.on, FloorCandidate) for x in shares):
        return None
    places = [share.place for share in shares if not isinstance(share.place, StraightRun)]
    held = shapely.geometrycollections(places).convex_hull
    if held.dwithin(source.plan.centroid, tol.SHORTEST_CONTACT):
        return None
    return Text(
        "A slab that is not checked ({name}) cantilevers from this floor. Its weight is carried, "
        "but not its moment.",
        name=source.element.name or source.element.id,
    )


def _load_floor(
    floor: FloorCandidate,
    source: Carrier,
    place: StraightRun | BaseGeometry,
    load: CarriedLoad,
    carries_more: bool,
) -> None:
    """A column that carries more than itself is planted, and may punch through."""
    name = source.element.id
    if isinstance(source, ColumnSegment) and not isinstance(place, StraightRun):
        footprint = polygons(place)[0] if carries_more else None
        centre = place.centroid
        floor.loads.append(PointLoad((centre.x, centre.y), load.dead, load.live, footprint, name))
    else:
        floor.loads += _spread_over(place, load, name)
    floor.assumptions.append(_assumption(source))
    floor.doubts += [load.doubt] if load.doubt else []


def _spread_over(place: StraightRun | BaseGeometry, load: CarriedLoad, name: str) -> list[Load]:
    """A force as a point, lines or an area, by the shape of its place."""
    if isinstance(place, StraightRun):
        runs = [place]
    elif place.length < tol.LARGEST_POINT:
        return [PointLoad((place.centroid.x, place.centroid.y), load.dead, load.live, None, name)]
    elif place.area > tol.WIDEST_LINE / 2 * place.length:
        return [AreaLoad(load.dead / place.area, load.live / place.area, loaded_area(place), name)]
    else:
        runs = runs_of(place)
    each = load.part(1 / sum(run.length for run in runs))
    return [LineLoad(run.start, run.end, each.dead, each.live, name) for run in runs]


def _assumption(source: Carrier) -> Text:
    if not isinstance(source, LooseElement):
        return Text(
            "Walls and columns that hold no floor load the slab under them, at usual densities "
            "for their materials."
        )
    return Text(
        "Stairs, roofs and other elements that rest on the floor load it with their weight, and "
        "a live load of {roof} on roofs and {stair} on stairs and slabs.",
        roof=Quantity(tol.ROOF_LIVE, Dim.PRESSURE),
        stair=Quantity(tol.STAIR_LIVE, Dim.PRESSURE),
    )
