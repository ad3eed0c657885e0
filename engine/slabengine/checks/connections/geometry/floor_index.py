"""The floor in plan, indexed for the search around each support."""

from functools import cached_property
from itertools import compress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats
from slabengine.checks.connections.geometry.perimeter import Void, centre_of, segments_of
from slabengine.layout.parts import Interval, Layout, Span
from slabengine.model import Beam, Direction, Floor, SlabRegion, Wall
from slabengine.model.geometry import to_plan
from slabengine.units import MM

TOUCH = 2 * MM
SLIVER = 15 * MM  # a hole narrower than this is a gap in the drawing


class _Shapes:
    """Shapes of which few lie near any one support. Their bounds rule most of them out sooner than
    a tree does."""

    def __init__(self, shapes: list[Polygon]) -> None:
        self._shapes, self._bounds = shapes, shapely.bounds(shapes).tolist() if shapes else []

    def near(self, shape: BaseGeometry, distance: float) -> list[int]:
        if not self._shapes:
            return []
        left, low, right, high = shape.bounds
        left, low, right, high = left - distance, low - distance, right + distance, high + distance
        close = [
            index
            for index, (x0, y0, x1, y1) in enumerate(self._bounds)
            if x0 <= right and x1 >= left and y0 <= high and y1 >= low
        ]
        if not close:
            return []
        return list(
            compress(close, shapely.dwithin(shape, [self._shapes[i] for i in close], distance))
        )


class FloorIndex:
    """Edges, voids, beams and walls, by place."""

    def __init__(self, floor: Floor, layout: Layout) -> None:
        self.floor = floor
        parts = shapely.get_parts(floor.outline)
        self.solid = shapely.union_all([Polygon(part.exterior) for part in parts])
        shapely.prepare([self.solid, floor.outline])
        self.voids = _voids(floor, parts, self.solid)
        self._voids = _Shapes([void.outline for void in self.voids])
        self._beams = _Shapes([beam.outline for beam in floor.beams])
        self._walls = _Shapes([wall.outline for wall in floor.walls])
        self.spans: dict[str, list[Span]] = {}
        self._layout = layout
        # The design and the checks ask the same of each support.
        self._covered: dict[tuple[float, ...], bool] = {}
        self._measured: dict[tuple[Direction, float, Interval], tuple[Interval, float]] = {}
        for frame in layout.frames:
            for span in frame.spans:
                for end in (span.start, span.end):
                    if end is not None:
                        self.spans.setdefault(end.id, []).append(span)

    def voids_near(self, shape: BaseGeometry, distance: float = 0.0) -> list[Void]:
        return [self.voids[i] for i in self._voids.near(shape, distance)]

    def beams_near(self, shape: BaseGeometry, distance: float) -> list[Beam]:
        return [self.floor.beams[i] for i in self._beams.near(shape, distance)]

    def walls_near(self, shape: BaseGeometry, distance: float) -> list[Wall]:
        return [self.floor.walls[i] for i in self._walls.near(shape, distance)]

    def regions_near(self, shape: BaseGeometry, distance: float = TOUCH) -> list[SlabRegion]:
        regions = self.floor.regions
        if len(regions) == 1:
            return list(regions)
        near = _near(self.floor.region_index, shape, distance)
        return [regions[i] for i in near] or [self.floor.region_at(centre_of(shape))]

    def is_slab(self, x0: float, y0: float, x1: float, y1: float) -> bool:
        """Whether a rectangle lies wholly in the slab."""
        bounds = x0, y0, x1, y1
        if bounds not in self._covered:
            self._covered[bounds] = bool(self.floor.outline.covers(shapely.box(*bounds)))
        return self._covered[bounds]

    def slab_across(
        self, direction: Direction, station: float, offsets: Interval
    ) -> tuple[Interval, float]:
        """The extent of the slab on a line across a direction, and its width net of holes."""
        key, outline = (direction, station, offsets), self.floor.outline
        if key not in self._measured:
            line = shapely.linestrings([to_plan(direction, station, end) for end in offsets])
            if shapely.covers(outline, line):
                self._measured[key] = (min(offsets), max(offsets)), abs(offsets[1] - offsets[0])
            else:
                inside = line.intersection(outline)
                width = inside.length
                low, high = inside.bounds[direction == "x" :: 2] if width else offsets
                self._measured[key] = (low, high), width
        return self._measured[key]

    def span_lengths(self, support: str, footprint: Polygon) -> tuple[float, float]:
        """The longest spans beside a support, in x and y; those of its panels off the frames."""
        longest = {"x": 0.0, "y": 0.0}
        for span in self.spans.get(support, ()):
            if span.strips:
                direction = span.strips[0].direction
                longest[direction] = max(longest[direction], span.length)
        if min(longest.values()) > 0 and footprint.length < 2 * min(longest.values()):
            return longest["x"], longest["y"]
        near = _near(self._panels, footprint, 0.2)
        spans = [self._layout.panels[i].spans for i in near]
        x0, y0, x1, y1 = self.solid.bounds
        x, y = np.max(spans, axis=0) if spans else (x1 - x0, y1 - y0)
        return longest["x"] or float(x), longest["y"] or float(y)

    @cached_property
    def _panels(self) -> shapely.STRtree:
        return shapely.STRtree([panel.outline for panel in self._layout.panels])


def free_edges(slab: BaseGeometry) -> Floats:
    """The sides of a slab as (n, 2 ends, xy), with the slab on their left."""
    return segments_of(shapely.orient_polygons(slab).boundary)


def _near(tree: shapely.STRtree, shape: BaseGeometry, distance: float) -> list[int]:
    if not len(tree):
        return []
    return sorted(tree.query(shape, "dwithin", distance).tolist())


def _voids(floor: Floor, parts: np.ndarray, solid: BaseGeometry) -> list[Void]:
    openings = shapely.STRtree([opening.outline for opening in floor.openings])
    voids = []
    for ring in (ring for part in parts for ring in part.interiors):
        hole = Polygon(ring)
        if 2 * hole.area / hole.length > SLIVER / 2:
            named = _near(openings, hole.representative_point(), TOUCH)
            voids.append(Void(floor.openings[named[0]].id if named else None, hole, notch=False))
    for opening in floor.openings:
        if not solid.intersects(opening.outline.representative_point()):
            voids.append(Void(opening.id, opening.outline, notch=True))
    return voids
