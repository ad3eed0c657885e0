"""The map of a floor: for a hole of one size, the verdict at each place for its centre."""

from collections import defaultdict
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from slabengine.checks.check import Status
from slabengine.codes.code import Code
from slabengine.cutting.holes import Hole, pieces
from slabengine.cutting.obstacles import obstacle_areas
from slabengine.cutting.reserves import reserve_areas
from slabengine.cutting.verdicts import REASONS, Verdict
from slabengine.model import XY
from slabengine.pipeline import check_floor
from slabengine.results import FloorResult
from slabengine.text import Text

UNKNOWN_STRENGTH = frozenset({"analysis", "fault", "input", "question"})  # kinds of check
_BY_PLATE: WeakKeyDictionary[FloorResult, FloorResult] = WeakKeyDictionary()


@dataclass(frozen=True)
class Zone:
    """The centres that have one verdict for one reason."""

    reason: str  # a key of REASONS
    outline: MultiPolygon

    @property
    def verdict(self) -> Verdict:
        return REASONS[self.reason][0]

    @property
    def sentence(self) -> Text:
        return REASONS[self.reason][1]


@dataclass(frozen=True)
class OpeningMap:
    """Zones that cover the slab without overlap, worst first. It holds for one hole at a time."""

    hole: Hole
    zones: tuple[Zone, ...]
    notice: Text | None = None  # what limits the whole floor

    def zone_at(self, centre: XY) -> Zone | None:
        return next((z for z in self.zones if shapely.intersects_xy(z.outline, *centre)), None)

    def verdict_at(self, centre: XY) -> Verdict:
        zone = self.zone_at(centre)
        return zone.verdict if zone else Verdict.ENGINEER

    def where(self, *verdicts: Verdict) -> BaseGeometry:
        return shapely.union_all([z.outline for z in self.zones if z.verdict in verdicts])


def unknown_strength(result: FloorResult) -> Text | None:
    """Why nothing can be said of any hole in this floor."""
    if any(region.precast for region in result.floor.regions):
        return Text("The floor is precast: a new opening needs the consent of its units' supplier.")
    if result.floor.prestress and not result.floor.tendons:
        return Text("The slab is post-tensioned, and where its tendons run is not known.")
    return next((c.note for c in result.checks if c.kind in UNKNOWN_STRENGTH), None)


def opening_map(result: FloorResult, code: Code, hole: Hole) -> OpeningMap:
    """Nothing is free on a floor that does not pass: a recheck of it would not pass either."""
    floor = result.floor
    if why := unknown_strength(result):
        return OpeningMap(hole, (Zone("unknown", MultiPolygon(pieces(floor.outline))),), why)
    areas = _areas_by_reason(result, code, hole)
    sound = result.status.severity <= Status.CONDITIONAL.severity
    zones: list[Zone] = []
    left: BaseGeometry = floor.outline
    for reason in filter(areas.__getitem__, REASONS):
        reached = hole.reaching(areas[reason])
        zones.append(Zone(reason, MultiPolygon(pieces(left & reached))))
        left = MultiPolygon(pieces(left - reached))
    zones.append(Zone("clear" if sound else "open_findings", MultiPolygon(pieces(left))))
    notice = Text(
        "This floor does not pass as it stands, so no place on it is free. Away from its "
        "findings, a hole with trim bars makes nothing worse."
    )
    shown = tuple(zone for zone in zones if not zone.outline.is_empty)
    return OpeningMap(hole, shown, None if sound else notice)


def _areas_by_reason(result: FloorResult, code: Code, hole: Hole) -> dict[str, list[BaseGeometry]]:
    """The slab that a hole may not touch freely, by the key of its reason."""
    found = [*obstacle_areas(result.floor, hole), *reserve_areas(result, code, hole)]
    if result.actions is not result.plate:  # the spans that a hole cuts go to the plate model
        if result not in _BY_PLATE:
            _BY_PLATE[result] = check_floor(result.floor, code, "fem")
        found += reserve_areas(_BY_PLATE[result], code, hole)
    areas: dict[str, list[BaseGeometry]] = defaultdict(list)
    for reason, area in found:
        areas[reason] += [area] if area.geom_type == "Polygon" and area.area else pieces(area)
    return areas
