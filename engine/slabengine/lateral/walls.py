"""The concrete walls of a building, each from one floor's level to another's."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import shapely

from slabengine.lateral.levels import AT_LEVEL, BESIDE, PlacedFloor, centre_of
from slabengine.model import Building, Material, Upright, WallPanel

DEEPEST_BEAM = 1.2  # a wall that holds a floor may end this far under its top
NEARBY = 5.0  # a wall in a shaft is cut at the levels of a floor this near in plan
LOWEST = 0.2
SLOT = 0.35  # a lower opening is where a slab is cast into the wall
STACKED = 0.25  # the share of the smaller plan that walls on each other have in common


@dataclass(eq=False)
class PlacedWall:
    """A wall, the levels between which it is modelled, and those of the floors that it meets."""

    panel: WallPanel
    bottom: float
    top: float
    holds: dict[PlacedFloor, float] = field(default_factory=dict)
    stands_on: dict[PlacedFloor, float] = field(default_factory=dict)
    on_ground: bool = False

    @property
    def length(self) -> float:
        return math.dist(self.panel.start, self.panel.end)

    @property
    def floors(self) -> dict[PlacedFloor, float]:
        return self.stands_on | self.holds

    @property
    def openings(self) -> Iterator[tuple[float, float, float, float]]:
        """Without the pockets of slabs and beams, and the mitres at its corners."""
        panel = self.panel
        for first, last, low, high in panel.openings:
            at_end = last < panel.width + BESIDE or first > self.length - panel.width - BESIDE
            at_top = high > panel.top - BESIDE
            pocket = at_top and any(0 < z - low < DEEPEST_BEAM for z in self.holds.values())
            if high - low > SLOT and not at_end and not pocket:
                low = self.bottom if low < panel.bottom + BESIDE else low
                yield first, last, low, self.top if at_top else high


def wall_panels(building: Building) -> list[WallPanel]:
    """Those that the building lists, and one for each support of any other wall."""
    listed = {panel.id for panel in building.wall_panels}
    concretes = {wall.id: wall.concrete for floor in building.floors for wall in floor.walls}
    panels = [replace(p, concrete=concretes.get(p.id, p.concrete)) for p in building.wall_panels]
    for floor in building.floors:
        panels += _as_supports_show(PlacedFloor(floor), listed)
    return [panel for panel in panels if panel.outline.area > 0]


def _as_supports_show(placed: PlacedFloor, listed: set[str]) -> Iterator[WallPanel]:
    for wall in placed.floor.walls:
        if wall.id not in listed and wall.material != Material.OTHER:
            start, end = (placed.floor.placement.to_world(*xy) for xy in (wall.start, wall.end))
            top = placed.level_at(centre_of(shapely.LineString([start, end])))
            size = wall.width, top - wall.height, top
            yield WallPanel(wall.id, start, end, *size, (), wall.material, wall.concrete)


def is_structural(panel: WallPanel) -> bool:
    return panel.bearing and panel.material == Material.CONCRETE


def placed_walls(
    panels: Sequence[WallPanel], floors: Sequence[PlacedFloor], uprights: Mapping[str, Upright]
) -> list[PlacedWall]:
    """The concrete walls that bear, with the gaps that slabs leave between them closed."""
    walls = [_placed(p, floors, uprights.get(p.id)) for p in panels if is_structural(p)]
    outlines = [wall.panel.outline for wall in walls]
    pairs = shapely.STRtree(outlines).query(outlines, "intersects").T.tolist() if walls else []
    for first, second in pairs:
        _close_gap(walls[first], walls[second])
    return [wall for wall in walls if wall.top - wall.bottom > LOWEST]


def _placed(panel: WallPanel, floors: Sequence[PlacedFloor], upright: Upright | None) -> PlacedWall:
    wall, centre, levels = PlacedWall(panel, panel.bottom, panel.top), centre_of(panel.outline), []
    for floor in floors:
        near = floor.is_between(panel.bottom - AT_LEVEL, panel.top + DEEPEST_BEAM)
        if near and floor.plan.dwithin(panel.outline, NEARBY):
            levels.append(level := floor.level_at(centre))
            _meet(wall, floor, level, upright)
    if wall.holds and max(wall.holds.values()) > panel.top - AT_LEVEL:
        wall.top = max(wall.holds.values())
    else:
        wall.top = _nearest(panel.top, levels)
    wall.bottom = _nearest(panel.bottom, list(wall.stands_on.values()) or levels)
    wall.stands_on = {floor: z for floor, z in wall.stands_on.items() if z == wall.bottom}
    wall.on_ground = _is_on_ground(wall, floors, upright)
    return wall


def _is_on_ground(wall: PlacedWall, floors: Sequence[PlacedFloor], upright: Upright | None) -> bool:
    """It cannot be where a floor lies under it."""
    if upright and all(seat.floor or seat.member for seat in upright.seats):
        return False
    centre = wall.panel.outline.centroid
    return not any(f.reach[0] < wall.bottom + BESIDE and f.plan.intersects(centre) for f in floors)


def _meet(wall: PlacedWall, floor: PlacedFloor, level: float, upright: Upright | None) -> None:
    panel = wall.panel
    if panel.id in floor.support_ids and panel.bottom + LOWEST < level < panel.top + DEEPEST_BEAM:
        wall.holds[floor] = level
    elif abs(level - panel.bottom) < AT_LEVEL and floor.plan.dwithin(panel.outline, BESIDE):
        over = floor.plan.intersects(panel.outline.centroid)
        if over or (upright and floor.seats(upright)):
            wall.stands_on[floor] = level


def _nearest(level: float, levels: Sequence[float]) -> float:
    near = [each for each in levels if abs(each - level) < AT_LEVEL]
    return min(near, key=lambda each: abs(each - level), default=level)


def _close_gap(lower: PlacedWall, upper: PlacedWall) -> None:
    gap = upper.bottom - lower.top
    if not 1e-9 < abs(gap) < DEEPEST_BEAM or gap < -AT_LEVEL or upper.top < lower.top + AT_LEVEL:
        return
    first, second = lower.panel.outline, upper.panel.outline
    if first.intersection(second).area < STACKED * min(first.area, second.area):
        return
    if lower.top not in lower.holds.values():
        lower.top = upper.bottom
    elif gap > 0 or not upper.stands_on:
        upper.bottom = lower.top
