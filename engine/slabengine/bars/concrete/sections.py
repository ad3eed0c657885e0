"""Cuts as arrays, with the concrete that each of their parts passes through."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, Table, total
from slabengine.layout.parts import CutPart, DesignSection, Interval
from slabengine.layout.scan import Scanner
from slabengine.layout.topping import BeamWebs, across_ribs
from slabengine.model import DIRECTIONS, Direction, Floor, SlabRegion
from slabengine.units import MM

TOUCH = 5 * MM


def slab_around(floor: Floor, region: SlabRegion) -> SlabRegion:
    """The slab around a drop, whose bottom bars run through it. Any other region is returned as
    is."""
    if region.kind != "drop":
        return region
    near = floor.region_index.query(region.outline, "dwithin", TOUCH)
    slabs = [floor.regions[i] for i in sorted(near) if floor.regions[i].kind == "slab"]
    return min([*slabs, region], key=lambda each: each.thickness)


def regions_at(floor: Floor, x: Array, y: Array) -> Array:
    """The index of the region at each point, or of the nearest, which is far slower to find."""
    region = np.zeros(len(x), dtype=int)
    if len(floor.regions) == 1 or not len(x):
        return region
    points = np.asarray(shapely.points(x, y))
    outline, inside = shapely.STRtree(points).query(floor.region_index.geometries, "contains")
    region[inside] = outline
    unsure = np.bincount(inside, minlength=len(x)) != 1
    region[unsure] = floor.region_index.nearest(points[unsure])
    return region


def support_outlines(floor: Floor) -> list[shapely.Polygon]:
    return [m.outline for members in (floor.columns, floor.walls, floor.beams) for m in members]


def seen(geometry: BaseGeometry, direction: Direction) -> BaseGeometry:
    """A shape in (station, offset)."""
    return geometry if direction == "x" else shapely.transform(geometry, lambda xy: xy[:, ::-1])


def bounds_along(shapes: Sequence[BaseGeometry], axis: int) -> Array:
    """Of each shape as it is `seen`."""
    bounds: Array = shapely.bounds(list(shapes)).reshape(-1, 4)
    return bounds[:, [1, 0, 3, 2]] if axis else bounds


@dataclass(frozen=True, eq=False)
class SlabTable(Table):
    """The floor's regions as arrays: a row each for bars in x, then a row each for bars in y."""

    top: Array  # level at the floor's origin
    grade: Array  # along the bars
    fall: Array  # across them
    stretch: Array  # a vertical distance over the same one square to the slab
    thickness: Array
    slab: Array  # the thickness without a drop
    topping: Array  # where that alone spans this way, else zero
    ribs: Array  # their spacing where they run this way, else zero
    fc: Array
    lightweight: Array

    @classmethod
    def of_floor(cls, floor: Floor) -> "SlabTable":
        around = [slab_around(floor, region).thickness for region in floor.regions]
        return cls.from_rows(
            [
                _slab_row(region, slab, direction)
                for direction in DIRECTIONS
                for region, slab in zip(floor.regions, around, strict=True)
            ]
        )


def _slab_row(region: SlabRegion, slab: float, direction: Direction) -> tuple[float, ...]:
    grade, fall = region.slope if direction == "x" else region.slope[::-1]
    topping = ribs = 0.0
    if region.ribs and across_ribs(region, direction):
        topping = region.ribs.topping
    elif region.ribs:
        ribs = region.ribs.spacing
    plane = (region.top_at(0.0, 0.0), grade, fall, math.hypot(1, grade, fall))
    concrete = (region.concrete.fc, region.concrete.lightweight_factor)
    return (*plane, region.thickness, slab, topping, ribs, *concrete)


class SectionParts:
    """Cuts, with a row for each of their parts."""

    def __init__(self, cuts: Sequence[DesignSection], floor: Floor) -> None:
        self.cuts = cuts
        index = {id(region): i for i, region in enumerate(floor.regions)}
        rows = [
            (i, cut.direction == "y", index[id(part.region)], cut.station, part.low, part.high)
            for i, cut in enumerate(cuts)
            for part in cut.parts
        ]
        self._fill(np.array(rows, dtype=float).reshape(-1, 6).T, len(cuts), floor)

    @classmethod
    def of_parts(cls, parts: Array, count: int, floor: Floor) -> "SectionParts":
        """From plain arrays of section, axis, region, station, low and high offset."""
        sections = cls((), floor)
        sections._fill(parts, count, floor)
        return sections

    def only(self, chosen: Array) -> "SectionParts":
        """The sections of a mask, numbered afresh and without their `cuts`."""
        sections, parts = copy(self), np.flatnonzero(chosen[self.cut])
        for name in ("axis", "region", "station", "low", "high", "slab_row"):
            setattr(sections, name, getattr(self, name)[parts])
        sections.cut = (chosen.cumsum() - 1)[self.cut[parts]]
        sections.cuts, sections.widths = (), self.widths[chosen]
        return sections

    def followed_by(self, cuts: Sequence[DesignSection], floor: Floor) -> "SectionParts":
        more = SectionParts(cuts, floor)
        more.cut += len(self)
        both = [[s.cut, s.axis, s.region, s.station, s.low, s.high] for s in (self, more)]
        sections = self.of_parts(np.hstack(both), len(self) + len(more), floor)
        sections.cuts = [*self.cuts, *cuts]
        return sections

    def _fill(self, parts: Array, count: int, floor: Floor) -> None:
        self.cut, self.axis, self.region = parts[:3].astype(int)
        self.station, self.low, self.high = parts[3:]
        self.slab_row = self.region + self.axis * len(floor.regions)
        self.widths = total(self.cut, self.high - self.low, count)

    def __len__(self) -> int:
        return len(self.widths)

    def flanges(self, slabs: SlabTable) -> Array:
        """Whether each part is bare topping in a section that also has deeper slab. Only the deeper
        slab then resists sagging."""
        topping = slabs.topping[self.slab_row] > 0
        if not topping.any():
            return topping
        return topping & (total(self.cut, ~topping, len(self)) > 0)[self.cut]


class SectionMaker:
    """Makes a cut anywhere in a floor."""

    def __init__(self, floor: Floor) -> None:
        self.regions, self._webs = floor.regions, BeamWebs(floor)
        self._scanners = {
            direction: Scanner([seen(region.outline, direction) for region in floor.regions])
            for direction in DIRECTIONS
        }

    def cut(self, direction: Direction, station: float, offsets: Interval) -> DesignSection:
        """A cut through whatever slab lies between two offsets."""
        first, last = offsets
        found = [
            CutPart(max(low, first), min(high, last), self.regions[index])
            for low, high, index in self._scanners[direction].at(station)
            if high > first and low < last and min(high, last) - max(low, first) > MM
        ]
        parts = self._webs.left_out_of(tuple(found), direction, station)
        return DesignSection(direction, station, parts, "span", for_shear=False)
