"""Layers: the planes in which bars of one face and direction lie, and where they may run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, Table, ranges
from slabengine.bars.concrete.sections import TOUCH, SlabTable, seen, slab_around
from slabengine.codes.rules.bars import Values
from slabengine.layout.parts import Layout
from slabengine.layout.plan import polygons
from slabengine.layout.topping import across_ribs
from slabengine.model import (
    DIRECTIONS,
    FACES,
    Beam,
    Direction,
    Face,
    Floor,
    Material,
    Ribs,
    SlabRegion,
    Wall,
)
from slabengine.units import MM

FAR = 1e5  # more than any station
SAME_LEVEL = 2 * MM
BUTTING = 0.1  # a support with less of its plan under the slab stands beside it
INTO_SUPPORT = 0.5  # the furthest that bars run past their slab
LONGEST_LAP = 2.5  # bars may run this far into other regions, in however many pieces
PAST_ZONE = 0.15  # half the widest spacing, so that a mat is whole up to its wing's border


@dataclass(frozen=True, eq=False)
class Stretches(Table):
    """Parts of lines that lie inside a shape, by line and then by station."""

    line: Array
    start: Array
    end: Array


@dataclass(frozen=True, eq=False)
class BarLayer:
    """Regions whose face lies in one plane. Shapes are in (station, offset)."""

    floor: Floor
    face: Face
    direction: Direction
    regions: tuple[int, ...]  # whose sections it serves
    slab: SlabRegion  # the largest of them, or the slab around it if that is a drop
    home: BaseGeometry  # what its mat covers
    reach: BaseGeometry  # where a bar's axis may lie: also other concrete that is at its level

    @property
    def axis(self) -> int:
        return DIRECTIONS.index(self.direction)

    @property
    def ribs(self) -> Ribs | None:
        """The ribs in which its bars lie."""
        return self.slab.ribs if self.face == "bottom" else None

    @cached_property
    def plane(self) -> tuple[float, float, float, float]:
        """The face's level at the origin, its grade and fall, and its `SlabTable.stretch`."""
        grade, fall = self.slab.slope if self.direction == "x" else self.slab.slope[::-1]
        return face_level(self.slab, self.face, 0.0, 0.0), grade, fall, _stretch(self.slab)

    @cached_property
    def extent(self) -> tuple[float, float, float, float]:
        own = [seen(self.floor.regions[index].outline, self.direction) for index in self.regions]
        return shapely.GeometryCollection([*own, self.home]).bounds

    @property
    def inward(self) -> int:
        """The sign of z from the face into the concrete."""
        return -1 if self.face == "top" else 1

    def level(self, station: Values, offset: Values, inset: Values) -> Values:
        origin, grade, fall, stretch = self.plane
        return origin + grade * station + fall * offset + self.inward * inset * stretch

    def rib_lines(self) -> Array:
        """The offsets of its ribs: where the model has them, or else centred on the slab."""
        ribs = self.slab.ribs
        assert ribs
        _, low, _, high = self.extent
        spacing = ribs.spacing
        origin = ribs.origin[1 - self.axis] if ribs.origin else (low + high) / 2
        first, last = np.ceil((low - origin) / spacing), np.floor((high - origin) / spacing)
        return origin + spacing * np.arange(first, last + 1)

    def mat_lines(self, spacing: float) -> Array:
        """Evenly spaced offsets, centred on the layer."""
        _, low, _, high = self.extent
        count = int(max(high - low - 2 * (self.floor.cover + self.floor.bar), 0) // spacing) + 1
        # Top bars are set a little aside, so that their hooks pass those of the bottom bars.
        aside = self.floor.bar / 2 * self.inward
        return np.round(
            (low + high) / 2 + aside + spacing * (np.arange(count) - (count - 1) / 2), 4
        )


def edges_of(shape: BaseGeometry) -> tuple[Array, Array]:
    """The first and the second point of each side of a shape."""
    rings = shapely.get_rings(shapely.get_parts(shape))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return points[:-1][ring[:-1] == ring[1:]], points[1:][ring[:-1] == ring[1:]]


def scan(edges: tuple[Array, Array], offsets: Array) -> Stretches:
    """Where lines at these sorted offsets run inside a shape."""
    a, b = edges
    edge, line = ranges(
        np.searchsorted(offsets, np.minimum(a[:, 1], b[:, 1])),
        np.searchsorted(offsets, np.maximum(a[:, 1], b[:, 1])),
    )
    a, b = a[edge], b[edge]
    station = a[:, 0] + (b[:, 0] - a[:, 0]) * (offsets[line] - a[:, 1]) / (b[:, 1] - a[:, 1])
    order = np.argsort(line * FAR + station, kind="stable")
    station = np.round(station[order], 4)
    return Stretches(line[order][::2], station[::2], station[1::2])


def outer_direction(layout: Layout) -> Direction:
    """The direction whose bars lie nearest the faces: that in which the slab works hardest."""
    work = dict.fromkeys(DIRECTIONS, 0.0)
    for panel in layout.panels:
        on_lines = all(edge.support in ("wall", "beam") for edge in panel.edges)
        if panel.action != "two_way":
            work[panel.direction] += panel.outline.area
        elif abs(panel.clear[0] - panel.clear[1]) > 0.01:
            longer = int(panel.clear[1] > panel.clear[0])
            work[DIRECTIONS[longer ^ on_lines]] += panel.outline.area
    return "y" if work["y"] > work["x"] * 1.001 else "x"


def face_level(region: SlabRegion, face: Face, x: float, y: float) -> float:
    return region.top_at(x, y) - (region.thickness * _stretch(region) if face == "bottom" else 0.0)


def build_layers(floor: Floor, zone: BaseGeometry | None = None) -> list[BarLayer]:
    """A layer for each plane of each face, in each direction in which it has bars. Mats keep
    to ``zone``, and lap from there into those of the next wing."""
    layers, uprights = [], _uprights_beyond(floor)
    for face in FACES:
        for members, slab in _planes(floor, face):
            home, reach = _extent(floor, face, members, slab, uprights)
            if zone is not None:
                home = shapely.MultiPolygon(polygons(home & zone.buffer(PAST_ZONE, quad_segs=1)))
            for direction in DIRECTIONS:
                if face == "top" or not across_ribs(slab, direction):
                    shapes = seen(home, direction), seen(reach, direction)
                    layers.append(BarLayer(floor, face, direction, tuple(members), slab, *shapes))
    return layers


def _extent(
    floor: Floor,
    face: Face,
    members: Sequence[int],
    slab: SlabRegion,
    uprights: Sequence[BaseGeometry],
) -> tuple[BaseGeometry, BaseGeometry]:
    """In plan: the slab that a layer reinforces, and all the concrete that its bars may enter."""
    home = _union([floor.regions[i].outline for i in members] + _heads(floor, face, slab))
    others = [region for i, region in enumerate(floor.regions) if i not in members]
    beside = _concrete_at_level(floor, others, slab, face, home, uprights)
    margin = floor.cover + floor.bar / 2
    reach = _union([home, *beside]).buffer(-margin, join_style="mitre")
    if face == "bottom" and not slab.ribs and any(region.ribs for region in others):
        # Solid slab that is no more than the beams between ribs needs no mat.
        home = home - shapely.union_all([beam.outline for beam in floor.beams]).buffer(TOUCH)
    return home, reach


def serving(layers: Sequence[BarLayer], slabs: SlabTable) -> dict[Face, Array]:
    """For each row of `SlabTable`, the layer that reinforces each face. A topping has only one."""
    found = {face: np.full(len(slabs), -1) for face in FACES}
    for index, layer in enumerate(layers):
        found[layer.face][np.array(layer.regions) + layer.axis * len(slabs) // 2] = index
    found["bottom"] = np.where(found["bottom"] < 0, found["top"], found["bottom"])
    return found


def _stretch(region: SlabRegion) -> float:
    return float(np.hypot(1, np.hypot(*region.slope)))


def _planes(floor: Floor, face: Face) -> list[tuple[list[int], SlabRegion]]:
    """Regions by the plane of their bars. Bottom bars run straight through a solid slab's drops."""
    planes: list[tuple[list[int], SlabRegion]] = []
    by_area = sorted(enumerate(floor.regions), key=lambda each: -each[1].outline.area)
    for index, region in by_area:
        around = slab_around(floor, region)
        slab = around if face == "bottom" and not around.ribs else region
        for members, other in planes:
            if _coplanar(slab, other, face) and (face == "top" or slab.ribs == other.ribs):
                members.append(index)
                break
        else:
            planes.append(([index], slab))
    return planes


def _gaps(region: SlabRegion, face: Face, other: SlabRegion, other_face: Face) -> list[float]:
    """How far a region's face lies above another's, at the corners of the first one's bounds."""
    x0, y0, x1, y1 = region.outline.bounds
    corners = (
        ((x0, y0), (x1, y0), (x1, y1), (x0, y1)) if region.slope != other.slope else [(x0, y0)]
    )
    return [face_level(region, face, *xy) - face_level(other, other_face, *xy) for xy in corners]


def _coplanar(region: SlabRegion, other: SlabRegion, face: Face) -> bool:
    return max(map(abs, _gaps(region, face, other, face))) <= SAME_LEVEL


def _heads(floor: Floor, face: Face, slab: SlabRegion) -> list[BaseGeometry]:
    """The solid heads through which the bars of these ribs run on."""
    if face == "top" or not slab.ribs:
        return []
    drops = [region for region in floor.regions if region.kind == "drop"]
    return [
        drop.outline
        for drop in drops
        if slab_around(floor, drop).ribs == slab.ribs and _holds(floor, drop, slab, face)
    ]


def _insets(floor: Floor, face: Face) -> tuple[float, float]:
    """The least and greatest heights above a face that its two layers of bars take up, cover
    included."""
    near, far = floor.cover - SAME_LEVEL, 2 * (floor.cover + floor.bar)
    return (-far, -near) if face == "top" else (near, far)


def _holds(floor: Floor, region: SlabRegion, slab: SlabRegion, face: Face) -> bool:
    """Whether the bars at a slab's face would lie inside another region's solid concrete."""
    lowest, highest = _insets(floor, face)
    tops = _gaps(region, "top", slab, face)
    solid = region.ribs.topping + floor.cover if region.ribs else region.thickness
    return min(tops) >= highest and max(tops) - solid <= lowest


def _uprights_beyond(floor: Floor) -> list[BaseGeometry]:
    """Concrete walls and columns that project past the slab's edge at its level, so that bars can
    be anchored in them: those that continue above, and those that the slab butts against."""
    going_on = [
        (w.outline, bool(w.height_above)) for w in floor.walls if w.material == Material.CONCRETE
    ]
    going_on += [
        (c.outline, bool(c.above)) for c in floor.columns if c.material == Material.CONCRETE
    ]
    shapely.prepare(floor.outline)
    return [
        outline
        for outline, above in going_on
        if not floor.outline.covers(outline)
        and (above or (outline & floor.outline).area < BUTTING * outline.area)
    ]


def _concrete_at_level(
    floor: Floor,
    others: Sequence[SlabRegion],
    slab: SlabRegion,
    face: Face,
    home: BaseGeometry,
    uprights: Sequence[BaseGeometry],
) -> list[BaseGeometry]:
    """Neighbouring regions and supports into which a layer's bars can run on."""
    shapely.prepare(home)
    reached = [region for region in others if shapely.dwithin(home, region.outline, LONGEST_LAP)]
    shapes: list[BaseGeometry] = [r.outline for r in reached if _holds(floor, r, slab, face)]
    supports: list[BaseGeometry] = [each for each in uprights if shapely.dwithin(home, each, TOUCH)]
    supports += _walls_at_level(floor, others, slab, face, home)
    supports += _beams_at_level(floor, slab, face, home)
    if supports:
        shapes.append(shapely.union_all(supports) & home.buffer(INTO_SUPPORT, join_style="mitre"))
    return shapes


def _walls_at_level(
    floor: Floor, others: Sequence[SlabRegion], slab: SlabRegion, face: Face, home: BaseGeometry
) -> list[BaseGeometry]:
    near = [region for region in others if shapely.dwithin(home, region.outline, TOUCH)]
    return [w.outline for w in floor.walls if near and _wall_passes(w, near, slab, face, home)]


def _beams_at_level(
    floor: Floor, slab: SlabRegion, face: Face, home: BaseGeometry
) -> list[BaseGeometry]:
    """The concrete beams beside a layer that its bars can enter, as one shape; or nothing."""
    beams = [
        beam.outline
        for beam in floor.beams
        if beam.material == Material.CONCRETE
        and not home.covers(beam.outline)
        and shapely.dwithin(home, beam.outline, TOUCH)
        and _beam_holds(floor, beam, slab, face)
    ]
    if not beams:
        return []
    holes = shapely.union_all([shapely.Polygon(), *(each.outline for each in floor.openings)])
    return [shapely.union_all(beams) - holes]


def _wall_passes(
    wall: Wall, near: Sequence[SlabRegion], slab: SlabRegion, face: Face, home: BaseGeometry
) -> bool:
    """Whether a concrete wall beside a layer passes its level, on the way to a higher slab."""
    if wall.material != Material.CONCRETE or not home.dwithin(wall.outline, TOUCH):
        return False
    x, y = shapely.get_coordinates(shapely.shortest_line(home, wall.outline))[0].tolist()
    level = face_level(slab, face, x, y) + SAME_LEVEL
    return any(
        region.top_at(x, y) > level and (wall.outline & region.outline).area > TOUCH**2
        for region in near
    )


def _beam_holds(floor: Floor, beam: Beam, slab: SlabRegion, face: Face) -> bool:
    middle = ((beam.start[0] + beam.end[0]) / 2, (beam.start[1] + beam.end[1]) / 2)
    beside, (lowest, highest) = floor.region_at(middle), _insets(floor, face)
    tops = [
        beside.top_at(*xy) + beam.top - face_level(slab, face, *xy)
        for xy in shapely.get_coordinates(beam.outline).tolist()
    ]
    return min(tops) >= highest and max(tops) - beam.depth <= lowest


def _union(shapes: Sequence[BaseGeometry]) -> BaseGeometry:
    """One shape, closed over the hairline gaps between pieces."""
    if len(shapes) == 1:
        return shapes[0]
    grown = shapely.buffer(list(shapes), TOUCH, join_style="mitre")
    return shapely.union_all(grown).buffer(-TOUCH, join_style="mitre")
