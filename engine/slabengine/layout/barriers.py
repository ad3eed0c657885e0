"""The lines that bound panels: walls, beams, and the bands from column to column."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.layout.parts import Frame, Span
from slabengine.layout.plan import ALIGNED, polygons
from slabengine.model import Beam, Column, Floor, Wall
from slabengine.model.geometry import XY, Direction, to_plan

DOORWAY = 1.3  # the slab bridges a gap of this size in a wall as if the wall went on
JOINT = 0.3  # the gap that may part a beam from what it rests on
MAX_LINK = 15.0
HAIR = 0.02
BESIDE_BARRIER = 0.15  # of a band's length: one whose middle is this near a barrier is not needed
PAST_SUPPORT = 0.4  # of a band's length: one whose middle is this near a support passes it


@dataclass(frozen=True, eq=False)
class Barrier:
    """A boundary of panels. A ``free`` one is no support: it only separates two cantilevers."""

    shape: BaseGeometry
    support: Literal["wall", "beam", "columns", "free"]
    width: float
    member: Wall | Beam | None = None
    span: float = 0.0  # clear, of a band between columns


def find_barriers(floor: Floor, frames: Sequence[Frame], slab: BaseGeometry) -> list[Barrier]:
    """All barriers of a floor: walls first, then beams, then the rest."""
    centres = np.array([column.centre for column in floor.columns])
    barriers = _walls_and_beams(floor)
    spans = [(span, f.direction) for f in frames for span in f.spans if not _has_beam(span, floor)]
    barriers += [_band(span, d) for span, d in spans if _bounds_a_panel(span, d, centres)]
    barriers += list(_other_bands(floor, barriers, slab))
    barriers += list(_dividers([pair for pair in spans if pair[0].cantilever], barriers, slab))
    return barriers + [Barrier(c.bearing, "columns", _size(c)) for c in floor.columns]


def _walls_and_beams(floor: Floor) -> list[Barrier]:
    members: list[Wall | Beam | Column] = [*floor.walls, *floor.beams, *floor.columns]
    index = shapely.STRtree([member.outline for member in members])
    walls = [Barrier(_extended(w, DOORWAY, index), "wall", w.width, w) for w in floor.walls]
    beams = [Barrier(_extended(b, JOINT, index), "beam", b.width, b) for b in floor.beams]
    return walls + beams


def _has_beam(span: Span, floor: Floor) -> bool:
    """Whether a beam lies on the span's line, or joins its two columns off their centres."""
    ends = [end.member if end else None for end in (span.start, span.end)]
    heads = [end.bearing for end in ends if isinstance(end, Column)]
    if span.beam or len(heads) < 2 or not floor.beams:
        return bool(span.beam)
    axes = np.array([beam.axis for beam in floor.beams], dtype=object)
    return bool(shapely.dwithin(axes[:, None], heads, HAIR).all(axis=1).any())


def _size(column: Column) -> float:
    return float(column.bearing.area**0.5)


def _extended(member: Wall | Beam, gap: float, others: shapely.STRtree) -> BaseGeometry:
    """A member's outline, extended to another support that lies just beyond either end."""
    if member.length == 0:
        return Polygon()
    ends = np.array([member.start, member.end], dtype=float)
    outward = (ends - ends[::-1]) / member.length
    reached = ends.copy()
    for i in (0, 1):
        ahead = LineString([ends[i] + 0.01 * outward[i], ends[i] + gap * outward[i]])
        hits = others.geometries.take(
            others.query(ahead.buffer(member.width / 2, cap_style="flat"), "intersects")
        )
        if len(hits):
            distance = shapely.distance(hits, shapely.Point(ends[i])).min()
            reached[i] += outward[i] * (distance + min(member.width / 2, 0.05))
    return LineString(reached).buffer(member.width / 2, cap_style="flat")


def _ends(span: Span, direction: Direction) -> np.ndarray:
    supports = zip(span.stations, (span.start, span.end), strict=True)
    return np.array([to_plan(direction, at, s.offset if s else span.offset) for at, s in supports])


def _bounds_a_panel(span: Span, direction: Direction, centres: np.ndarray) -> bool:
    """A line that ends on a beam, with no column there, is no stiffer than the slab beside it."""
    firm = all(end and not isinstance(end.member, Beam) for end in (span.start, span.end))
    return firm and not _is_diagonal(_ends(span, direction), centres)


def _is_diagonal(ends: np.ndarray, centres: np.ndarray) -> bool:
    """Whether a line crosses a panel: a column stands abreast of it on either side."""
    run = ends[1] - ends[0]
    along, aside = ((centres - (ends[0] + ends[1]) / 2) @ [[run[0], run[1]], [run[1], -run[0]]]).T
    square = run @ run
    abreast = (np.abs(along) < 0.35 * square) & (np.hypot(along, aside) < 0.75 * square)
    sides = aside[abreast].tolist()
    return min(sides, default=0.0) < 0 < max(sides, default=0.0)


def _band(span: Span, direction: Direction) -> Barrier:
    """The band of a span with no beam: as wide as its columns, so that what is left is clear."""
    widths = [
        support.member.bearing.area / (support.faces[1] - support.faces[0])
        for support in (span.start, span.end)
        if support and isinstance(support.member, Column)
    ]
    return _between_columns(_ends(span, direction), min(widths, default=HAIR))


def _between_columns(ends: np.ndarray, width: float) -> Barrier:
    line = LineString(ends)
    shape = line.buffer(width / 2, cap_style="flat")
    return Barrier(shape, "columns", width, span=line.length - width)


def _other_bands(floor: Floor, barriers: list[Barrier], slab: BaseGeometry) -> Iterator[Barrier]:
    """Bands that no frame gives: in a wing at an angle, or from a wall's end in a flat slab."""
    if len(floor.columns) < 2:
        return
    widths = _point_supports(floor)
    points = np.array(list(widths))
    shapes = [each.shape for each in barriers]
    links = _clear_of(shapely.STRtree(shapes), _links(floor, points))
    links = [e for e in links if not (_passes_a_support(e, points) or _is_diagonal(e, points))]
    near_slab = slab.buffer(2 * JOINT, join_style="mitre")
    for ends in _not_across_closed_bays(links, shapes, floor):
        if near_slab.covers(LineString(ends)):
            yield _between_columns(ends, min(widths[x, y] for x, y in ends.tolist()))


def _not_across_closed_bays(
    links: list[np.ndarray], barriers: list[BaseGeometry], floor: Floor
) -> list[np.ndarray]:
    """Without those that run askew through a bay which the barriers' shapes close already."""
    if not any(map(_is_askew, links)):
        return links
    closed = _closed_bays(barriers + [column.bearing for column in floor.columns])
    return [e for e in links if not (_is_askew(e) and closed.covers(_middle_thirds(e)))]


def _point_supports(floor: Floor) -> dict[XY, float]:
    """The width of each column, and of each wall's end that stands clear of the others."""
    widths = {column.centre: _size(column) for column in floor.columns}
    for wall in floor.walls:
        for end in (wall.start, wall.end):
            if all(math.dist(end, other) > DOORWAY for other in widths):
                widths[end] = wall.width
    return widths


def _links(floor: Floor, points: np.ndarray) -> np.ndarray:
    """Lines between neighbouring supports, as (link, end, xy). Two walls' ends are linked only in
    a flat slab."""
    centres = {column.centre for column in floor.columns}
    flat_slab = 2 * len(centres) >= len(points)
    mesh = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
    links = [
        ends
        for ends in shapely.get_coordinates(mesh).reshape(-1, 2, 2).tolist()
        if (flat_slab or not centres.isdisjoint(map(tuple, ends))) and math.dist(*ends) <= MAX_LINK
    ]
    return np.reshape(links, (-1, 2, 2))


def _middle_thirds(links: np.ndarray) -> Any:
    """A line for one link, or an array of them for several."""
    return shapely.linestrings(0.67 * links + 0.33 * links[..., ::-1, :])


def _clear_of(barriers: shapely.STRtree, links: np.ndarray) -> list[np.ndarray]:
    """The links that do not run beside a barrier."""
    lengths = np.linalg.norm(links[:, 1] - links[:, 0], axis=1)
    beside = barriers.query(_middle_thirds(links), "dwithin", BESIDE_BARRIER * lengths)[0]
    return list(np.delete(links, beside, axis=0))


def _is_askew(ends: np.ndarray) -> bool:
    return bool(np.abs(ends[1] - ends[0]).min() > ALIGNED * math.dist(*ends))


def _passes_a_support(ends: np.ndarray, points: np.ndarray) -> bool:
    nearest = np.linalg.norm(points - (ends[0] + ends[1]) / 2, axis=1).min()
    return bool(nearest < PAST_SUPPORT * math.dist(*ends))


def _closed_bays(supports: list[BaseGeometry]) -> BaseGeometry:
    """The areas that have supports all round them, and none standing inside."""
    nets = polygons(shapely.union_all(supports, grid_size=1e-4).buffer(HAIR, join_style="mitre"))
    bays = [Polygon(ring) for net in nets for ring in net.interiors]
    return shapely.MultiPolygon([bay for bay in bays if not shapely.contains(bay, nets).any()])


def _dividers(
    cantilevers: list[tuple[Span, Direction]], barriers: list[Barrier], slab: BaseGeometry
) -> Iterator[Barrier]:
    """The lines of the cantilevers that run clear from their column to the slab's edge."""
    held = shapely.STRtree([each.shape for each in barriers if each.member is None])
    for span, direction in cantilevers:
        root, tip = _ends(span, direction)[:: 1 if span.start else -1]
        crosses = len(held.query(LineString([(root + tip) / 2, tip]), "intersects"))
        if not crosses and slab.boundary.dwithin(shapely.Point(tip), JOINT):
            yield Barrier(
                LineString([root, tip]).buffer(HAIR / 2, cap_style="square"), "free", HAIR
            )
