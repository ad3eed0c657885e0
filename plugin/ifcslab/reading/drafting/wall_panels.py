"""Walls of concrete and masonry as they are drawn, with their openings, for the lateral model."""

from collections.abc import Iterator

import shapely

from ifcslab.reading.geometry.plan import polygons
from ifcslab.reading.geometry.runs import less
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.spandrels import solid_strips
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import XY, Material, WallPanel

_SMALLEST_OPENING = 0.15  # m²: a sleeve changes no stiffness
_BOX_FILL = 0.7  # an opening that fills this share of its box is that box

Box = tuple[float, float, float, float]


def wall_panels_of(paths: LoadPaths) -> tuple[WallPanel, ...]:
    """Only those of concrete that bear have their openings read."""
    walls = [each for each in paths.carriers if isinstance(each, WallSegment)]
    heavy = (Material.CONCRETE, Material.MASONRY)
    return tuple(_panel(w, w in paths.bearing) for w in walls if w.element.material in heavy)


def _panel(wall: WallSegment, bearing: bool) -> WallPanel:
    element = wall.element
    pierced = bearing and element.material == Material.CONCRETE and wall.solid.prisms[1:]
    return WallPanel(
        element.id,
        wall.run.start,
        wall.run.end,
        wall.thickness,
        wall.low,
        wall.high,
        tuple(_openings(wall)) if pierced else (),
        element.material,
        element.concrete,
        bearing,
        tuple(_crest(wall)) if any(prism.top.slope for prism in wall.solid.prisms) else (),
    )


def _crest(wall: WallSegment) -> Iterator[XY]:
    """At both ends of each stretch, how far the wall's top lies under its highest point."""
    for ends, _ in solid_strips(wall.run, wall):
        middle = wall.run.at(sum(ends) / 2)
        tops = [x.top for x in wall.solid.prisms if shapely.intersects_xy(x.plan, *middle)]
        for station in ends if tops else ():
            level = max(top.at(*wall.run.at(station)) for top in tops)
            yield station, round(wall.high - level, 3)


def _openings(wall: WallSegment) -> Iterator[Box]:
    """What the wall lacks of the rectangle around its elevation."""
    gaps = [
        shapely.box(first, low, last, high)
        for (first, last), solid in solid_strips(wall.run, wall)
        for low, high in less([(wall.low, wall.high)], solid)
    ]
    for hole in polygons(shapely.union_all(gaps)):
        if hole.area < _SMALLEST_OPENING:
            continue
        boxy = hole.area > _BOX_FILL * hole.envelope.area
        for part in [hole] if boxy else [gap for gap in gaps if hole.contains(gap.centroid)]:
            first, low, last, high = part.bounds
            yield first, last, low, high
