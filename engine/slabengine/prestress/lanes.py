"""Where designed tendons may run: bands on the lines of columns, and lanes across the floor."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.tendons.faults import concrete_plan, tendon_fault
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.sections import panel_kind
from slabengine.layout.parts import Frame, Span
from slabengine.model import DIRECTIONS, Beam, Column, Direction, Material, TendonDesign
from slabengine.model.geometry import across, to_plan
from slabengine.prestress.drape import STUB, Lane, draped
from slabengine.units import MM

BAND_WIDTH = 1.2
SHORTEST = 2.5  # a shorter tendon loses too much to seating
SAME_SUPPORT = 1.5  # supports that lie closer along a lane are one
SAME_BORDER = 0.5  # and so are the borders of frames


class LanePlanner:
    """The lanes of a floor."""

    def __init__(self, subject: AnalysedFloor, design: TendonDesign) -> None:
        self.subject, self.design, self.floor = subject, design, subject.floor
        self.frames, self.panels = subject.layout.frames, subject.layout.panels
        self.concrete = _by_level(subject)
        flat = sum(p.outline.area for p in self.panels if panel_kind(p) == "flat")
        self.banded: Direction | None = None
        if 2 * flat > sum(panel.outline.area for panel in self.panels):
            self.banded = design.banded or max(DIRECTIONS, key=self._usual_span)

    def _usual_span(self, direction: Direction) -> float:
        spans = [s.length for f in self.frames if f.direction == direction for s in f.bays]
        return round(float(np.mean(spans or [0.0])), 2)

    def lanes(self) -> list[Lane]:
        """Those that can be built."""
        found = [lane for frame in self.frames for lane in self._on_frame(frame)]
        for direction in DIRECTIONS:
            found += self._across_floor(direction)
        code = self.subject.code
        return [
            lane
            for lane in found
            if not tendon_fault(self.floor, draped(self.subject, lane).tendon, code)
        ]

    def _on_frame(self, frame: Frame) -> Iterator[Lane]:
        """A beam's tendon, or those on a line of columns."""
        spans = frame.bays or frame.spans
        offset, carries = np.median([(span.offset, span.width) for span in spans], axis=0).tolist()
        reach = frame.spans[0].stations[0] - STUB, frame.spans[-1].stations[1] + STUB
        lane = Lane(frame.direction, offset, 0.0, reach, (), carries)
        if beam := _beam_under(spans):
            if self.design.beams:
                offset = to_plan(frame.direction, *beam.start)[1]
                yield from self._pieces(replace(lane, offset=offset, two_way=False))
        elif self.banded and any(isinstance(each.member, Column) for each in frame.supports):
            yield from self._on_columns(lane, spans)

    def _on_columns(self, lane: Lane, spans: Sequence[Span]) -> Iterator[Lane]:
        """The strands that must pass through the columns, and a band if it goes this way."""
        lane = replace(lane, outer=lane.direction == self.banded)
        if count := self.subject.code.prestress.integrity_strands:
            yield from self._pieces(replace(lane, least=count, fixed=True))
        if lane.outer:
            low = max(lane.offset - BAND_WIDTH / 2, *(span.offsets[0] for span in spans))
            high = min(lane.offset + BAND_WIDTH / 2, *(span.offsets[1] for span in spans))
            band = replace(lane, offset=(low + high) / 2, width=max(high - low, 0.0))
            yield from self._pieces(band)

    def _across_floor(self, direction: Direction) -> Iterator[Lane]:
        """Lanes side by side, wherever the slab spans this way and has no band."""
        two_way = shapely.union_all([p.outline for p in self.panels if p.action == "two_way"])
        wanted = self._unbanded(direction)
        for lane in self._side_by_side(direction):
            for piece in self._pieces(lane):
                if (_outline(piece) & wanted).area > SHORTEST * lane.width:
                    yield replace(piece, two_way=bool(two_way.intersects(_outline(piece))))

    def _unbanded(self, direction: Direction) -> BaseGeometry:
        spanning = [p for p in self.panels if p.action == "two_way" or p.direction == direction]
        slab = shapely.union_all([panel.outline for panel in spanning]) & self.floor.outline
        if direction != self.banded:
            return slab
        strips = (each for each in self.subject.layout.strips if each.direction == direction)
        return slab - shapely.union_all([each.outline for each in strips if each.kind != "field"])

    def _side_by_side(self, direction: Direction) -> Iterator[Lane]:
        thickness = min(region.thickness for region in self.floor.regions)
        widest = self.subject.code.prestress.tendon_spacing(thickness)
        for low, high in pairwise(self._borders(direction)):
            count = math.ceil((high - low) / widest - 1e-6)
            width, group = (high - low) / count, f"{direction}{low}"
            for offset in (low + width * (np.arange(count) + 0.5)).tolist():
                yield Lane(direction, offset, width, (-math.inf, math.inf), (), width, group=group)

    def _borders(self, direction: Direction) -> list[float]:
        """The offsets of the floor's edges, of its frames and of its openings."""
        axis = DIRECTIONS.index(across(direction))
        low, high = self.floor.outline.bounds[axis::2]
        spans = (span for f in self.frames if f.direction == direction for span in f.spans)
        marks = [offset for span in spans for offset in span.offsets]
        marks += [o for each in self.floor.openings for o in each.outline.bounds[axis::2]]
        borders = [low]
        for mark in sorted(marks):
            if borders[-1] + SAME_BORDER < mark < high - SAME_BORDER:
                borders.append(mark)
        return [*borders, high]

    def _pieces(self, lane: Lane) -> Iterator[Lane]:
        """The stretches in which the whole width of a lane lies in concrete of one level."""
        axis = DIRECTIONS.index(lane.direction)
        for concrete in self.concrete:
            first, last = concrete.bounds[axis::2]
            ends = max(first, lane.ends[0]), min(last, lane.ends[1])
            if ends[1] - ends[0] < SHORTEST:
                continue
            outside = shapely.get_parts(_outline(replace(lane, ends=ends)) - concrete)
            gaps = sorted(part.bounds[axis::2] for part in outside if part.area > MM**2)
            start = ends[0]
            for low, high in [*gaps, (ends[1], ends[1])]:
                if low - start >= SHORTEST:
                    piece = replace(lane, ends=(start, low))
                    yield replace(piece, supports=self._supports(piece))
                start = max(start, high)

    def _supports(self, lane: Lane) -> tuple[float, ...]:
        """The lines of columns, the walls and the beams that a lane crosses."""
        stations = (*self._frame_supports(lane), *self._crossed_members(lane))
        return _merged(
            [each for each in stations if lane.ends[0] - STUB < each < lane.ends[1] + STUB]
        )

    def _frame_supports(self, lane: Lane) -> Iterator[float]:
        """The stations of the supports of the spans in whose width a lane lies."""
        spans = (s for f in self.frames if f.direction == lane.direction for s in f.spans)
        for span in spans:
            if span.offsets[0] - MM <= lane.offset <= span.offsets[1] + MM:
                yield from (support.station for support in (span.start, span.end) if support)

    def _crossed_members(self, lane: Lane) -> Iterator[float]:
        """The stations of the walls and beams that lie more across a lane than along it."""
        axis, outline = DIRECTIONS.index(lane.direction), _outline(lane).buffer(SAME_BORDER / 10)
        for member in (*self.floor.walls, *self.floor.beams):
            crosses = abs(member.end[axis] - member.start[axis]) < member.length * math.sqrt(0.5)
            if crosses and member.outline.intersects(outline) and lane.width:
                yield (member.outline & outline).centroid.coords[0][axis]


def _beam_under(spans: Sequence[Span]) -> Beam | None:
    """The first of the concrete beams, where every span has one."""
    concrete = all(span.beam and span.beam.material == Material.CONCRETE for span in spans)
    return spans[0].beam if concrete else None


def _merged(stations: Sequence[float]) -> tuple[float, ...]:
    groups: list[list[float]] = []
    for station in sorted(stations):
        if not groups or station - groups[-1][0] > SAME_SUPPORT:
            groups.append([])
        groups[-1].append(station)
    return tuple((group[0] + group[-1]) / 2 for group in groups)


def _outline(lane: Lane) -> shapely.Polygon:
    half = max(lane.width / 2 - MM, MM)
    low = to_plan(lane.direction, lane.ends[0], lane.offset - half)
    return shapely.box(*low, *to_plan(lane.direction, lane.ends[1], lane.offset + half))


def _by_level(subject: AnalysedFloor) -> list[BaseGeometry]:
    """The plan of the concrete at each level: no tendon crosses a step."""
    floor, levels = subject.floor, defaultdict(list)
    for region in floor.regions:
        levels[round(region.top, 2), region.slope].append(region.outline)
    whole = concrete_plan(floor)
    if len(levels) == 1:
        return [whole]
    return [whole & shapely.union_all(outlines) for outlines in levels.values()]
