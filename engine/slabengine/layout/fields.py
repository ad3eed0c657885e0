"""Field strips: bands over the slab that no frame covers, so that none goes undesigned."""

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.layout.cuts import Cutter
from slabengine.layout.parts import Frame, Interval, Span, Strip
from slabengine.layout.plan import Plan, polygons, without_slivers
from slabengine.layout.scan import Scanner

WIDTH = 1.5
# A cut meets a skew support at one point, so a wide one would average its moment away.
SKEW_WIDTH = 1.0
MIN_WIDTH = 1.0
MAX_LENGTH = 12.0
SLIVER = 0.25
STUB = 0.55  # slab this near both a frame's last support and the edge carries next to nothing


def field_strips(plan: Plan, cutter: Cutter, frames: list[Frame]) -> list[Strip]:
    """The field strips of one direction."""
    skew = _beside_skew_supports(plan)
    covered = shapely.union_all([*_covered(plan, frames), Polygon()], grid_size=1e-4)
    if not skew.is_empty:
        covered -= skew
    beams = [beam.outline for beam in plan.beams]
    rest = plan.in_zone(plan.slab) - shapely.union_all([covered, cutter.supports, *beams])
    pieces = without_slivers(rest, SLIVER)
    rectangles = []
    for piece in (*pieces, *_loaded_slivers(plan, rest, pieces)):
        room = Scanner([piece])
        bands = _bands(plan, piece, SKEW_WIDTH if piece.intersects(skew) else WIDTH)
        rectangles += [(*rectangle, room) for rectangle in _rectangles(piece, bands)]
    strips: list[Strip] = []
    for stations, offsets, room in sorted(rectangles, key=lambda r: (round(r[1][0], 2), r[0])):
        (cuts,) = cutter.cut(stations, stations, (False, False), [offsets], room)
        if cuts:
            name = f"{plan.prefix}F{plan.direction.upper()}{len(strips) + 1}"
            strips.append(Strip(name, plan.direction, "field", stations, offsets, cuts))
    return strips


def _beside_skew_supports(plan: Plan) -> BaseGeometry:
    return shapely.union_all(
        [
            each.outline.buffer(SKEW_WIDTH, cap_style="flat", join_style="mitre")
            for each in plan.walls + plan.beams
            if not (each.along or each.square) and each.member.length > SKEW_WIDTH
        ]
    )


def _covered(plan: Plan, frames: list[Frame]) -> Iterator[Polygon]:
    """The strips of the frames, with the unloaded stubs of slab beyond their last supports."""
    rim = plan.slab.boundary.buffer(STUB, join_style="mitre")
    for frame in frames:
        for span in frame.spans:
            yield from _strip_boxes(span)
        for span, end in ((frame.spans[0], 0), (frame.spans[-1], 1)):
            at = span.stations[end]
            stub = rim & shapely.box(at - STUB, span.offsets[0], at + STUB, span.offsets[1])
            support = span.end if end else span.start
            face = support.faces[end] if support else at
            tip = shapely.box(
                face, span.offsets[0], face + (STUB if end else -STUB), span.offsets[1]
            )
            if not plan.is_loaded(tip & plan.slab):
                yield from polygons(stub)


def _strip_boxes(span: Span) -> Iterator[Polygon]:
    """Strips side by side make one box, so a border that two share is left out."""
    low, high = span.stations
    borders = [offset for strip in span.strips for offset in strip.offsets]
    outer = [offset for offset in borders if borders.count(offset) == 1]
    for below, above in zip(outer[::2], outer[1::2], strict=True):
        yield shapely.box(low, below, high, above)


def _loaded_slivers(plan: Plan, rest: BaseGeometry, pieces: list[Polygon]) -> list[Polygon]:
    """The narrow ledges and bridges that a wall or column stands on."""
    if not plan.is_loaded(rest):
        return []
    slivers = without_slivers(rest - shapely.MultiPolygon(pieces).buffer(0.001), SLIVER / 2)
    return [sliver for sliver in slivers if plan.is_loaded(sliver)]


def _bands(plan: Plan, piece: Polygon, width: float) -> list[Interval]:
    """The offsets of strips. Under heavy point loads, whose peaks depend on a strip's width and
    place, all have the full width, and one is centred on each load."""
    _, low, _, high = piece.bounds
    bands, loads = _divide((low, high), width), plan.heavy_points(piece)
    if not loads or len(bands) == 1:
        return bands
    centres = [sum(band) / 2 for band in bands] + [load.y for load in loads]
    starts = {round(min(max(at - width / 2, low), high - width), 4) for at in centres}
    return [(start, start + width) for start in sorted(starts)]


def _rectangles(piece: BaseGeometry, bands: list[Interval]) -> Iterator[tuple[Interval, Interval]]:
    """(stations, offsets) of the rectangles that cover a piece of slab."""
    left, _, right, _ = piece.bounds
    for band in bands:
        for part in polygons(piece & shapely.box(left, band[0], right, band[1])):
            x0, y0, x1, y1 = part.bounds
            if min(x1 - x0, y1 - y0) < SLIVER / 2:
                continue
            spare = max(MIN_WIDTH - (y1 - y0), 0.0) / 2
            for stations in _divide((x0, x1), MAX_LENGTH):
                yield stations, (y0 - spare, y1 + spare)


def _divide(interval: Interval, most: float) -> list[Interval]:
    low, high = interval
    count = max(1, math.ceil((high - low) / most - 0.013))  # round sizes are off the threshold
    return list(pairwise(low + (high - low) * i / count for i in range(count + 1)))
