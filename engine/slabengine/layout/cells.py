"""The cells that barriers leave of the slab, each measured as a rectangle."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress, islice
from statistics import median
from typing import Literal, cast

import numpy as np
import shapely
from scipy.spatial.distance import cdist
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.layout.barriers import Barrier, find_barriers
from slabengine.layout.parts import Frame
from slabengine.layout.plan import polygons, without_slivers
from slabengine.model import Floor

MIN_WIDTH = 0.35
MIN_AREA = 0.5
RECTANGULAR = 0.9  # share of its rectangle that a cell must fill
LARGE_OPENING = 0.45  # share of a cell above which its openings are taken as free edges
ONE_WAY = 2.0  # long over short span
TOUCH = 0.03
IN_LINE = 0.002  # a vertex this near the line between its neighbours is no corner
AS_WIDE = 0.04  # a circle with this much less radius than the largest in a cell is as good
SAMPLED = 11  # one of so many points of a cell is measured first
SLIPPED = 1.15  # a span this much over the widest gap between supports is not real

Action = Literal["two_way", "one_way", "cantilever"]


@dataclass(frozen=True, eq=False)
class CellSide:
    point: np.ndarray  # where the cell ends
    outward: np.ndarray
    barrier: Barrier | None

    @property
    def held(self) -> bool:
        return self.barrier is not None and self.barrier.support != "free"

    @property
    def on_line(self) -> bool:
        return self.barrier is not None and self.barrier.member is not None

    @property
    def width(self) -> float:
        return self.barrier.width if self.barrier else 0.0

    def outward_line(self, length: float) -> list[np.ndarray]:
        """From its barrier's centre line."""
        start = self.point + self.outward * self.width / 2
        return [start, start + self.outward * length]


@dataclass(frozen=True, eq=False)
class PanelCell:
    shape: Polygon
    sides: list[CellSide]  # low x, high x, low y, high y
    clear: tuple[float, float]
    rectangular: bool
    action: Action
    axis: int
    winding: bool

    def spanning(self, length: float) -> "PanelCell":
        """With this clear span along its axis."""
        x, y = self.clear
        return replace(self, clear=(x, length) if self.axis else (length, y))

    def two_way(self, longest: float) -> "PanelCell":
        """As a two-way panel, with neither clear span over ``longest``."""
        x, y = (min(length, longest) for length in self.clear)
        return replace(self, clear=(x, y), action="two_way", axis=int(y > x))


def find_cells(floor: Floor, frames: Sequence[Frame], unbroken: BaseGeometry) -> list[PanelCell]:
    """Those that hold some slab."""
    survey = _CellMeasurer(find_barriers(floor, frames, unbroken))
    cells = [
        cell for shape in _shapes(floor, unbroken - survey.taken) for cell in survey.measure(shape)
    ]
    shapes = np.array([cell.shape for cell in cells], dtype=object)
    cores = shapely.buffer(shapes, -MIN_WIDTH / 3, quad_segs=16)
    return list(compress(cells, shapely.intersects(floor.outline, cores)))


def _shapes(floor: Floor, free: BaseGeometry) -> Iterator[Polygon]:
    """The cells. Small openings stay inside them; a cell that is mostly void is cut down."""
    for shape in without_slivers(free, MIN_WIDTH):
        slab = shape & floor.outline
        mostly_void = slab.area < (1 - LARGE_OPENING) * shape.area
        for piece in without_slivers(slab, MIN_WIDTH) if mostly_void else [shape]:
            if piece.area >= MIN_AREA:
                yield _corners_only(piece)


def _corners_only(shape: Polygon) -> Polygon:
    """Without the vertices that joints between pieces of wall or slab leave along its sides."""
    return cast(Polygon, shape.simplify(IN_LINE))


def _widest_point(shape: Polygon) -> tuple[np.ndarray, float]:
    """The centre and radius of its largest circle. Between parallel sides that circle can slide,
    and the middle of its travel is taken."""
    circle = shapely.maximum_inscribed_circle(shape, AS_WIDE / 2)
    cores = polygons(shape.buffer(AS_WIDE - circle.length, quad_segs=4))
    if not cores:
        return shapely.get_coordinates(circle)[0], circle.length
    core = max(cores, key=lambda each: each.area)
    return shapely.get_coordinates(shapely.shortest_line(core, core.centroid))[0], circle.length


class _CellMeasurer:
    """Measures cells by looking outward from their widest point."""

    def __init__(self, barriers: list[Barrier]) -> None:
        self._barriers = barriers
        self._index = shapely.STRtree([each.shape for each in barriers])
        self.taken = shapely.union_all(
            [Polygon(), *(each.shape for each in barriers)], grid_size=1e-4
        )
        self._holding = shapely.STRtree([each.shape for each in barriers if each.support != "free"])

    def measure(self, shape: Polygon) -> Iterator[PanelCell]:
        """One cell, or for a winding shape several that cover it, the widest part first."""
        pieces = [shape]
        while pieces:
            piece = pieces.pop()
            axes = _axes(piece)
            local = shapely.get_coordinates(piece) @ axes.T
            size = np.ptp(local, axis=0)
            if piece is shape and piece.area >= RECTANGULAR * size.prod():
                centre = (local.min(axis=0) + size / 2) @ axes
                sides = self._sides(shape, centre, axes, 0.3 * size, (-1, -0.5, 0, 0.5, 1))
                seen = [math.dist(sides[i].point, sides[i + 1].point) for i in (0, 2)]
                if math.prod(seen) >= RECTANGULAR * piece.area:  # or a wall stands inside it
                    yield self._cell(shape, sides, rectangular=bool(axes[0, 0] > 0.999))
                    continue
            centre, radius = _widest_point(piece)
            sides = self._sides(shape, centre, axes, np.full(2, 0.6 * radius), (-1, 0, 1))
            x0, x1, y0, y1 = (side.point @ axes[i // 2] for i, side in enumerate(sides))
            window = Polygon(np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]) @ axes)
            window = window.buffer(MIN_WIDTH, join_style="mitre")
            own = min(polygons(piece & window), key=Point(centre).distance)
            yield self._cell(own, sides, rectangular=False)
            rest = map(_corners_only, without_slivers(piece - own, 2 * MIN_WIDTH))
            pieces += [part for part in rest if 4 * MIN_AREA < part.area < piece.area - MIN_AREA]

    def _sides(
        self,
        shape: Polygon,
        centre: np.ndarray,
        axes: np.ndarray,
        spread: np.ndarray,
        shares: Sequence[float],
    ) -> list[CellSide]:
        """On each side, what most of several parallel rays meet, and how far they go."""
        ring = shapely.get_rings(shape)
        points, ring_of = shapely.get_coordinates(ring, return_index=True)
        local = (points - centre) @ axes.T
        is_edge = ring_of[:-1] == ring_of[1:]
        start, end = local[:-1][is_edge], local[1:][is_edge]
        asides = np.outer(spread[::-1], shares)
        runs = np.concatenate([_ray_lengths(start, end, axis, asides[axis]) for axis in (0, 1)])
        outward = axes.repeat(2, axis=0) * [[-1], [1], [-1], [1]]
        across = (asides[..., None] * axes[::-1, None]).repeat(2, axis=0)
        met = self._barriers_at(
            (centre + runs[..., None] * outward[:, None] + across).reshape(-1, 2)
        )
        sides = []
        for lengths, way in zip(runs.tolist(), outward, strict=True):
            own = list(islice(met, len(shares)))
            kinds = [each.support if each else None for each in own]
            usual = max(kinds, key=kinds.count)
            sides.append(CellSide(centre + median(lengths) * way, way, own[kinds.index(usual)]))
        return sides

    def _barriers_at(self, points: np.ndarray) -> Iterator[Barrier | None]:
        """The first that each point touches."""
        pairs = self._index.query(shapely.points(points), "dwithin", TOUCH).T.tolist()
        first = {point: self._barriers[barrier] for point, barrier in sorted(pairs, reverse=True)}
        return map(first.get, range(len(points)))

    def _cell(self, shape: Polygon, sides: list[CellSide], rectangular: bool) -> PanelCell:
        x, y = (math.dist(sides[i].point, sides[i + 1].point) for i in (0, 2))
        action, axis = _action(sides, [x, y])
        cell = PanelCell(shape, sides, (x, y), rectangular, action, axis, False)
        cell = self._as_cantilever(cell) if action == "cantilever" else self._among_piers(cell)
        if cell.action == "two_way" and not cell.rectangular:
            return cell.spanning(max(cell.clear[cell.axis], self._longest_band(shape)))
        return cell

    def _among_piers(self, cell: PanelCell) -> PanelCell:
        """A line of measurement may pass between piers or along a corridor, and overstate the
        span. The span is then the widest gap between supports."""
        if cell.rectangular and not cell.shape.interiors:
            return cell
        widest = 2 * self._farthest(cell.shape)
        span = min(cell.clear) if cell.action == "two_way" else cell.clear[cell.axis]
        if span > SLIPPED * widest:
            return replace(cell.two_way(widest), rectangular=False, winding=True)
        return cell

    def _as_cantilever(self, cell: PanelCell) -> PanelCell:
        """A cantilever is no longer than the farthest that its slab lies from a support."""
        if not len(self._holding.geometries):
            return cell
        reach = self._reach(cell.shape)
        farthest = float(np.linalg.norm(reach, axis=1).max())
        if not cell.rectangular and self._is_surrounded(cell.shape):
            # It has supports on opposite sides, but askew, so neither axis meets both.
            return cell.two_way(2 * farthest)
        if any(side.held for side in cell.sides):
            return cell.spanning(min(cell.clear[cell.axis], farthest))
        # A corner, off both its support lines.
        return replace(cell, axis=int(reach.max(axis=0).argmax())).spanning(float(reach.max()))

    def _longest_band(self, shape: Polygon) -> float:
        """The longest span between columns along a shape's sides, such as a triangle's base."""
        near = (self._barriers[i] for i in self._index.query(shape, "dwithin", TOUCH))
        rim = shape.exterior
        return max(
            (b.span for b in near if b.span and (rim & b.shape.buffer(TOUCH)).length > b.span / 2),
            default=0.0,
        )

    def _farthest(self, shape: Polygon) -> float:
        """The greatest distance from a point of a shape to its nearest support."""
        x0, y0, x1, y1 = shape.bounds
        step = max(math.sqrt(shape.area) / 25, 0.1)
        x, y = np.meshgrid(_centred(x0, x1, step), _centred(y0, y1, step))
        inside = shapely.contains_xy(shape, x, y)
        rim = shapely.get_coordinates(shape.exterior.segmentize(2 * step))
        points = np.vstack([np.column_stack([x[inside], y[inside]]), rim])
        # No point is farther from a support than another is, plus the way between them.
        some = points[::SAMPLED]
        distances = self._to_supports(some)
        most = (distances + cdist(points, some)).min(axis=1)
        return float(self._to_supports(points[most >= distances.max()]).max()) + step / 4

    def _to_supports(self, points: np.ndarray) -> np.ndarray:
        places = shapely.points(points)
        return self._holding.query_nearest(places, return_distance=True, all_matches=False)[1]

    def _is_surrounded(self, shape: Polygon) -> bool:
        """Whether nearly all of a shape lies between the supports that touch it."""
        rim = shape.buffer(MIN_WIDTH, join_style="mitre")
        touching = self._holding.geometries.take(self._holding.query(rim, "intersects"))
        between = shapely.union_all(shapely.intersection(touching, rim)).convex_hull
        return bool((between & shape).area > 0.75 * shape.area)

    def _reach(self, shape: Polygon) -> np.ndarray:
        """How far, in x and y, points around a shape lie from their nearest supports."""
        points = shapely.points(shapely.get_coordinates(shape.exterior.segmentize(1.0)))
        nearest = self._holding.geometries.take(self._holding.nearest(points))
        ends = shapely.get_coordinates(shapely.shortest_line(points, nearest))
        return np.abs(ends[1::2] - ends[::2])


def _centred(low: float, high: float, step: float) -> np.ndarray:
    """Even steps out from the middle of an interval, which its mirror image shares."""
    count = (high - low) / 2 // step
    return (low + high) / 2 + step * np.arange(-count, count + 1)


def _ray_lengths(start: np.ndarray, end: np.ndarray, axis: int, aside: np.ndarray) -> np.ndarray:
    """Distances from the origin's line to the first of some edges, for rays against an axis and
    along it, as (sense, ray)."""
    a, b = start[:, 1 - axis], end[:, 1 - axis]
    crosses = (a <= aside[:, None]) != (b <= aside[:, None])
    share = (aside[:, None] - a) / np.where(a == b, 1.0, b - a)
    ahead = start[:, axis] + share * (end[:, axis] - start[:, axis])
    runs = np.array([-ahead, ahead])
    first = np.where(crosses & (runs > 0), runs, np.inf).min(axis=2)
    return np.where(np.isfinite(first), first, 0.0)


def _axes(shape: Polygon) -> np.ndarray:
    """Unit vectors along a shape's main sides, as rows, the one nearer to x first."""
    steps = np.diff(shapely.get_coordinates(shape.exterior), axis=0)
    sides = steps[:, 0] + 1j * steps[:, 1]
    angle = np.angle(np.sum(np.abs(sides) ** 2 * np.exp(4j * np.angle(sides)))) / 4
    angle = 0.0 if abs(angle) < 0.03 else angle
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def _action(sides: list[CellSide], clear: list[float]) -> tuple[Action, int]:
    """How a cell carries its load, and along which axis."""
    ends = (sides[:2], sides[2:])
    held = [sum(side.held for side in pair) for pair in ends]
    short = int(clear[1] < clear[0] - TOUCH)
    if held == [2, 2]:
        on_lines = all(side.on_line for side in ends[short])
        if on_lines and clear[1 - short] > ONE_WAY * clear[short]:
            return "one_way", short
        return "two_way", int(clear[1] > clear[0] + TOUCH)
    if 2 in held:
        axis = held.index(2)
        if held[1 - axis] and clear[axis] > ONE_WAY * clear[1 - axis]:
            return "cantilever", 1 - axis
        return "one_way", axis
    return "cantilever", short if held[0] == held[1] else held.index(1)
