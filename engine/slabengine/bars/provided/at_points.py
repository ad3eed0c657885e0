"""The steel per width at any point of a slab, and in any direction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import SectionParts, regions_at, seen
from slabengine.bars.placing.lines import Lines
from slabengine.bars.provided.at_sections import BarIndex
from slabengine.model import DIRECTIONS, Face
from slabengine.model.geometry import across
from slabengine.units import MM

BAND = 0.6  # the width of slab over which bars are counted at a point
PARALLEL = 1e-9  # the sine of the angle within which bars run along a section


class SteelAt(NamedTuple):
    """The bars at one face, as arrays over the points. With no bars, areas are zero."""

    area: Array  # developed, per width
    depth: Array  # from the compression face to its centroid
    placed: Array  # per width, developed or not
    along: Array  # (point, xy): the unit vector in which the steel acts
    inset: Array  # from this face to that centroid; with no bars, to where they would lie


def layers_at(
    crossings: BarIndex, points: Array, face: Face, band: Array, normals: Array | None = None
) -> list[SteelAt]:
    """The bars in x and those in y. Those that run along a point's section, whose normal is
    given, are left out."""
    floor, count = crossings.floor, len(points)
    region, parts = regions_at(floor, *points.T), []
    for axis, direction in enumerate(DIRECTIONS):
        asked = np.arange(count)
        if normals is not None:
            asked = asked[np.abs(normals[:, axis]) > PARALLEL]
        station, offset, half = points[asked, axis], points[asked, 1 - axis], band[asked] / 2
        stations, line = np.unique(station, return_inverse=True)
        slab = Lines(seen(floor.outline, across(direction)), stations)
        row, stretch = slab.overlaps(line, offset - half, offset + half)
        low = np.maximum(slab.concrete.start[stretch], (offset - half)[row])
        high = np.minimum(slab.concrete.end[stretch], (offset + half)[row])
        point = asked[row]
        parts.append(
            [point + axis * count, 0 * point + axis, region[point], station[row], low, high]
        )
    sections = SectionParts.of_parts(np.hstack(parts), 2 * count, floor)
    steel, width = crossings.amounts(sections, face), np.maximum(sections.widths, MM)
    columns = steel.area / width, steel.depth, steel.placed / width, steel.inset
    area, depth, placed, inset = (column.reshape(2, count) for column in columns)
    return [
        SteelAt(area[i], depth[i], placed[i], np.tile(along, (count, 1)), inset[i])
        for i, along in enumerate(np.eye(2))
    ]


def resolved(layers: Sequence[SteelAt], along: Array) -> SteelAt:
    """The steel across sections with these normals. A bar at θ to the normal counts by cos²θ."""
    along = np.broadcast_to(along, layers[0].along.shape)
    areas, depths, placed, directions, insets = map(np.array, zip(*layers, strict=True))
    shares = (directions * along).sum(axis=2) ** 2
    area = (shares * areas).sum(axis=0)
    depth = (shares * areas * depths).sum(axis=0) / np.where(area > 0, area, 1.0)
    inset = np.average(insets, axis=0, weights=shares * areas + 1e-30)
    return SteelAt(area, depth, (shares * placed).sum(axis=0), along, inset)
