"""Frames: support lines with their widths, divided into column and middle strips."""

from itertools import pairwise
from typing import Literal

import numpy as np

from slabengine.layout.cuts import Cutter
from slabengine.layout.parts import Frame, Interval, Span, Strip
from slabengine.layout.plan import Plan, overlap
from slabengine.layout.reaches import SpanLine, beam_along, support_lines
from slabengine.layout.scan import Scanner

MIN_STRIP = 0.3  # a narrower middle strip joins the column strip
MIN_REACH = 5.0  # a frame may always be this wide on each side
BESIDE = 1.0  # a support line may lie this far outside the slab that it carries
TO_EDGE = 0.6  # of the longest span: how far a frame may extend to a free edge
STRIPS: dict[str, Literal["column", "middle"]] = {"a": "middle", "c": "column", "b": "middle"}


def build_frames(plan: Plan, cutter: Cutter) -> list[Frame]:
    """The frames of one direction, by offset."""
    lines = support_lines(plan)
    sides = _FrameWidths(plan, [reach for line in lines for reach in line])
    frames = []
    for number, line in enumerate(lines, start=1):
        name = f"{plan.prefix}{plan.direction.upper()}{number}"
        spans = tuple(_span(name, index, line, sides, cutter) for index in range(len(line)))
        supports = {id(support): support for reach in line for support in reach.supports}
        frames.append(Frame(name, plan.direction, tuple(supports.values()), spans))
    return frames


class _FrameWidths:
    """What lies beside a span: the next support line, or the slab's edge."""

    def __init__(self, plan: Plan, reaches: list[SpanLine]) -> None:
        self._slab = Scanner([plan.unbroken])
        rows = [(*reach.stations, reach.offset) for reach in reaches]
        rows += [(*wall.stations, wall.offset) for wall in plan.walls if wall.along]
        self._lines = np.array(rows).reshape(-1, 3)

    def edges(self, reach: SpanLine) -> Interval:
        """Distances to the slab's edges, where they are farthest."""
        below = above = 0.0
        for share in (0.25, 0.5, 0.75):
            for low, high, _ in self._slab.at(reach.stations[0] + share * reach.length):
                if low - BESIDE <= reach.offset <= high + BESIDE:
                    below, above = max(below, reach.offset - low), max(above, high - reach.offset)
        return below, above

    def neighbours(self, reach: SpanLine, edges: Interval) -> tuple[float | None, float | None]:
        """Distances to the next support lines: the nearest that together run beside half the
        span."""
        low, high, offset = self._lines.T
        common = np.minimum(high, reach.stations[1]) - np.maximum(low, reach.stations[0])
        flanking = np.array([offset - reach.offset, common]).T[common > 0].tolist()

        def nearest(side: int, edge: float) -> float | None:
            beside = 0.0
            for distance, length in sorted([(side * aside, run) for aside, run in flanking]):
                beside += length * (MIN_STRIP < distance < edge + BESIDE)
                if beside >= 0.45 * reach.length:
                    return float(distance)
            return None

        return nearest(-1, edges[0]), nearest(1, edges[1])


def _span(
    frame: str, index: int, line: list[SpanLine], sides: _FrameWidths, cutter: Cutter
) -> Span:
    plan, reach = cutter.plan, line[index]
    edges = sides.edges(reach)
    neighbours = sides.neighbours(reach, edges)
    marks = _strip_borders(plan, line, index, edges, neighbours)
    strips = _strips(frame, index, reach, marks, cutter)
    beam = beam_along(plan, reach)
    offsets = (marks[0], marks[-1])
    return Span(
        reach.start, reach.end, reach.stations, reach.offset, offsets, neighbours, beam, strips
    )


def _strip_borders(
    plan: Plan,
    line: list[SpanLine],
    index: int,
    edges: Interval,
    neighbours: tuple[float | None, float | None],
) -> list[float]:
    """Four offsets: the frame's two sides, and between them those of its column strip."""
    reach = line[index]
    length = _strip_span(line, index, plan.usual_span)
    limit = max(*(each.length for each in line), MIN_REACH)
    lows, highs = zip(*map(plan.breadth, reach.supports), strict=True)
    to_support_side = (reach.offset - min(lows), max(highs) - reach.offset)
    whole, column = [], []
    for side in (0, 1):
        gap = neighbours[side]
        width, most = (edges[side], TO_EDGE * limit) if gap is None else (gap / 2, limit)
        width = width if width <= most else min(length / 2, most)  # field strips take the rest
        least = min(to_support_side[side], edges[side])
        # ACI 318-19 8.4.1.5: a quarter of the lesser span, on each side.
        quarter = max(min(length, gap or neighbours[1 - side] or length) / 4, least)
        whole.append(max(width, least))
        column.append(quarter if width - quarter >= MIN_STRIP else whole[-1])
    return [reach.offset + d for d in (-whole[0], -column[0], column[1], whole[1])]


def _strips(
    frame: str, index: int, reach: SpanLine, borders: list[float], cutter: Cutter
) -> tuple[Strip, ...]:
    """The strips of a span that have a width and some slab, with their design sections."""
    bands = {
        name: (low, high)
        for name, (low, high) in zip(STRIPS, pairwise(borders), strict=True)
        if high > low
    }
    if not bands:
        return ()
    faces = (
        reach.start.faces[1] if reach.start else reach.stations[0],
        reach.end.faces[0] if reach.end else reach.stations[1],
    )
    held = (reach.start is not None, reach.end is not None)
    cuts = cutter.cut(reach.stations, faces, held, list(bands.values()))
    name, direction = f"{frame}.{index + 1}", cutter.plan.direction
    return tuple(
        Strip(name + tag, direction, STRIPS[tag], reach.stations, band, own, frame, index)
        for (tag, band), own in zip(bands.items(), cuts, strict=True)
        if own
    )


def _strip_span(line: list[SpanLine], index: int, usual: float) -> float:
    """The span that sets a column strip's width. Cantilevers and stubs go by their neighbours."""
    reach = line[index]
    bays = [
        each.length
        for each in line
        if len(each.supports) == 2 and overlap(each.stations, reach.stations) > -MIN_STRIP
    ]
    if len(reach.supports) == 2:
        return max(reach.length, max(bays) / 2, usual / 3)
    return max(bays) if bays and max(bays) > usual / 3 else usual
