"""Proxies that stand under a floor: portals and arches that prop it, and solids that may."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import closed, grown, polygons, share_in, unite
from ifcslab.reading.geometry.runs import enclosing_run
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate, SupportOnOtherFloor
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.rules import Rule, first_rule
from ifcslab.reading.structure.tolerances import exceeds
from slabengine.text import Text


def feet_of(element: Element) -> list[Polygon]:
    return polygons(closed(element.solid.section(element.low + tol.BEDDING), tol.CLOSE))


def is_frame(element: Element) -> bool:
    """Whether it is a storey tall, and spans in one piece between two or more feet."""
    tall = exceeds(element.high - element.low, tol.LOWEST_UPRIGHT)
    return tall and len(polygons(element.plan)) == 1 and len(feet_of(element)) > 1


@dataclass
class ProxyUnderFloor:
    """A proxy that ends at a floor, with the columns and floors around it."""

    element: Element
    floor: FloorCandidate
    columns: Nearby[ColumnSegment]
    floors: Nearby[FloorCandidate]

    @cached_property
    def seats(self) -> list[Polygon]:
        """Where the floor's beams bear on it, or else its slab; not where a column does already."""
        floor, solid = self.floor, self.element.solid
        zones = []
        for patch in floor.patches_near(solid.plan, 0):
            level = solid.between(patch.bottom.raised(-tol.BESIDE), patch.top)
            # It may be notched around a beam.
            zones.append(closed(level, tol.SHORTEST_CONTACT).intersection(patch.plan))
        parts = polygons(closed(unite([p for zone in zones for p in polygons(zone)]), tol.CLOSE))
        beams = unite([beam.plan for beam in floor.beams if beam.plan.intersects(solid.plan)])
        under_beams = [seat for part in parts for seat in polygons(part.intersection(beams))]
        return list(filter(self._is_free, under_beams or parts))

    def _is_free(self, seat: Polygon) -> bool:
        level = self.floor.low - tol.CLEAR_OF_FLOOR
        return seat.area > tol.POINT_CONTACT and not self.columns.at(seat, level, level, reach=0)

    @cached_property
    def base(self) -> FloorCandidate | None:
        """The floor that it stands on."""
        low = self.element.low
        near = self.floors.at(self._footprint, low - tol.FINISH_DEPTH, low + tol.BEDDING, reach=0)
        return next((floor for floor in near if floor is not self.floor), None)

    @cached_property
    def _footprint(self) -> BaseGeometry:
        return unite(feet_of(self.element))

    @property
    def props(self) -> bool:
        """Whether it is a frame, and the floor bears on it between its feet."""
        between = grown(self._footprint.convex_hull, tol.SHORTEST_CONTACT)
        return is_frame(self.element) and share_in(unite(self.seats), between) > tol.MOST

    @property
    def is_structural(self) -> bool:
        element = self.element
        strong = element.family in (*CONCRETES, MaterialFamily.STEEL)
        return strong if element.load_bearing is None else element.load_bearing

    @property
    def is_under_column(self) -> bool:
        level = self.floor.high + tol.CLEAR_OF_FLOOR
        return bool(self.columns.at(unite(self.seats), level, level, reach=0))

    @property
    def may_hold(self) -> bool:
        """Whether something says that it bears, and it stands up as a frame, column or wall."""
        upright = share_in(unite(self.seats), self._footprint) > tol.HALF
        return (upright or self.props) and (self.is_structural or self.is_under_column)


_FRAME = Text("It is a frame under a floor, and props it where they touch.")
_RULES: tuple[Rule[ProxyUnderFloor], ...] = (
    Rule("settings", "column", _FRAME, lambda p: p.element.given.role == "column"),
    Rule("frame-marked-bearing", "column", _FRAME, lambda p: p.props and p.element.load_bearing),
    Rule(
        "frame-under-floor",
        "column",
        _FRAME,
        lambda p: p.props and p.is_structural,
        doubt="bearing-frames",
    ),
)


def find_frames(
    floors: Sequence[FloorCandidate], proxies: Sequence[Element], columns: Nearby[ColumnSegment]
) -> None:
    """Prop the floors on the frames under them, and put in doubt other proxies that may bear."""
    tall = Nearby([each for each in proxies if _may_stand(each)])
    index = Nearby(floors)
    for floor in floors:
        with floor.guarded():
            for element in tall.at(floor.plan, floor.low - tol.JOINT, floor.high, reach=0):
                proxy = ProxyUnderFloor(element, floor, columns, index)
                if _ends_under(element, floor) and proxy.seats:
                    _judge(proxy)


def _may_stand(proxy: Element) -> bool:
    is_open = proxy.given.role in (None, "column") and not proxy.reason
    return is_open and exceeds(proxy.high - proxy.low, tol.LOWEST_UPRIGHT)


def _ends_under(proxy: Element, floor: FloorCandidate) -> bool:
    """A duct or a chimney passes through the floor, and does not hold it."""
    return not exceeds(proxy.high - floor.solid.levels_near(proxy.plan)[1], tol.SAME_LEVEL)


def _judge(proxy: ProxyUnderFloor) -> None:
    element, floor = proxy.element, proxy.floor
    rule = first_rule(_RULES, proxy)
    if rule is None:
        element.doubted |= {"idle-proxies"} if proxy.may_hold else set()
        return
    rule.give(element)
    feet = tuple(map(enclosing_run, feet_of(element)))
    floor.on_other_floors += [
        SupportOnOtherFloor(element, enclosing_run(seat), proxy.base, feet) for seat in proxy.seats
    ]
    floor.assumptions.append(
        Text(
            "A frame ({name}) props the floor where they touch. It is taken as rigid, and is "
            "not checked.",
            name=element.name or element.id,
        )
    )
