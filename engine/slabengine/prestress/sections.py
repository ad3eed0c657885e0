"""The sections on which prestress is judged: across a whole frame, a field strip or a beam."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.sections import Layer, beam_section, centroid, inertia, slab_layers
from slabengine.analysis.tendons.path import prestressed_section
from slabengine.bars.concrete.sections import SectionMaker
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.table import CutTable, cut_place, cut_table
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.flexure import TWO_WAY
from slabengine.layout.cuts import NUDGE
from slabengine.layout.parts import CutPart, DesignSection, Span, Zone
from slabengine.model import FACES, XY, Concrete, Direction, Face
from slabengine.model.geometry import to_plan
from slabengine.units import MM

SLICES = (np.arange(40) + 0.5) / 40  # of each layer, over which its tension is summed
END_ZONE = 0.25


class Trace(NamedTuple):
    """A straight piece of a section in plan."""

    middle: XY
    normal: XY
    width: float


@dataclass(frozen=True, eq=False)
class WholeSection:
    """Its layers hang from one top, and tendons' depths are measured from there."""

    member: str  # shared by the sections of one span
    station: float
    zone: Zone
    clear: float  # of its span
    layers: tuple[Layer, ...]
    shapes: dict[Face, Section]  # for strength
    traces: tuple[Trace, ...]  # the tendons that cross these are its own
    window: tuple[Trace, ...]  # those that cross these compress it
    window_area: float
    place: dict[str, Any]  # the elements, point and shape of its checks
    rows: tuple[int, ...] = ()  # of a slab: its cuts in the table
    span: Span | None = None  # of a frame
    beam: tuple[int, int] | None = None  # which of the analysis's beams, and of its stations
    thinnest: float | None = None  # the least depth along its span, where that varies

    @cached_property
    def area(self) -> float:
        return sum(layer.width * layer.depth for layer in self.layers)

    @cached_property
    def centroid(self) -> float:
        return centroid(self.layers)

    @cached_property
    def inertia(self) -> float:
        return inertia(self.layers)

    @cached_property
    def height(self) -> float:
        return max(layer.top + layer.depth for layer in self.layers)

    @property
    def concrete(self) -> Concrete:
        return self.shapes["bottom"].concrete

    @property
    def flat(self) -> bool:
        return self.shapes["bottom"].kind == "flat"

    @property
    def two_way(self) -> bool:
        return self.shapes["bottom"].kind in TWO_WAY

    @property
    def direction(self) -> Direction:
        x, y = self.window[0].normal
        return "x" if abs(x) >= abs(y) else "y"

    def modulus(self, face: Face) -> float:
        """The sagging moment per unit of tension at a face; negative at the top."""
        return self.inertia / ((self.height if face == "bottom" else 0.0) - self.centroid)

    def tension_force(self, precompression: float, moment: float) -> float:
        """Of the uncracked concrete."""
        depths, areas = self._slices
        stresses = moment * (depths - self.centroid) / self.inertia - precompression
        return float(stresses.clip(0) @ areas)

    def tension_area(self, face: Face) -> float:
        """Act: between a face and the centroid."""
        above = sum(b * min(max(self.centroid - top, 0.0), h) for b, h, top in self.layers)
        return above if face == "top" else self.area - above

    @cached_property
    def _slices(self) -> tuple[Floats, Floats]:
        widths, depths, tops = np.array(self.layers).T
        levels = tops[:, None] + depths[:, None] * SLICES
        return levels.ravel(), np.repeat(widths * depths / len(SLICES), len(SLICES))


def whole_sections(subject: AnalysedFloor) -> list[WholeSection]:
    """Those of the slab and then of the concrete beams, each member's by station."""
    numbers: dict[int, list[int]] = defaultdict(list)
    for number, each in enumerate(subject.actions.beams):
        numbers[id(each.beam)].append(number)
    found = list(_SlabSurvey(subject).sections())
    for span in beam_spans(subject):
        found += _beam_sections(span, numbers[id(span.actions.beam)].pop(0))
    return found


def traces_of(direction: Direction, station: float, parts: Sequence[CutPart]) -> tuple[Trace, ...]:
    normal = to_plan(direction, 1.0, 0.0)
    return tuple(
        Trace(to_plan(direction, station, (p.low + p.high) / 2), normal, p.high - p.low)
        for p in parts
    )


class _SlabSurvey:
    def __init__(self, subject: AnalysedFloor) -> None:
        self.floor, self.maker = subject.floor, SectionMaker(subject.floor)
        self.table: CutTable = cut_table(subject)
        frames, self.panels = subject.layout.frames, subject.layout.panels
        self.spans = {strip: s for frame in frames for s in frame.spans for strip in s.strips}
        self.index = shapely.STRtree([panel.outline for panel in self.panels])

    def sections(self) -> Iterator[WholeSection]:
        rows: dict[str, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
        for row, (strip, cut) in enumerate(zip(self.table.strips, self.table.cuts, strict=True)):
            member = f"{strip.frame}:{strip.span}" if strip in self.spans else strip.id
            rows[member][round(cut.station, 5)].append(row)
        for member, stations in rows.items():
            own = [self._section(member, stations[at]) for at in sorted(stations)]
            thinnest = min(float(shape.height) for each in own for shape in each.shapes.values())
            yield from (replace(each, thinnest=thinnest) for each in own)

    def _section(self, member: str, rows: list[int]) -> WholeSection:
        strips, cuts = [self.table.strips[r] for r in rows], [self.table.cuts[r] for r in rows]
        strip = next((each for each in strips if each.kind == "column"), strips[0])
        first, span = cuts[strips.index(strip)], self.spans.get(strip)
        parts = _joined(sorted((p for cut in cuts for p in cut.parts), key=lambda p: p.low))
        cut = DesignSection(first.direction, first.station, parts, first.zone, first.for_shear)
        clear = span.clear if span else self._panel_span(cut)
        window, stem = self._window(cut, span, clear)
        return WholeSection(
            member,
            cut.station,
            cut.zone,
            clear,
            _layers(parts, cut.direction),
            {face: self.table.slab.of(strip, cut, face) for face in FACES},
            traces_of(cut.direction, cut.station, self._off_the_webs(cut)),
            traces_of(cut.direction, cut.station, window),
            stem + sum(layer.width * layer.depth for layer in _layers(window, cut.direction)),
            cut_place([cut]) | {"at": first.centre},
            tuple(rows),
            span,
        )

    def _panel_span(self, cut: DesignSection) -> float:
        if not self.panels:
            return float(np.sqrt(self.floor.outline.area))
        return self.panels[self.index.nearest(shapely.Point(cut.centre))].clear_span(cut.direction)

    def _window(
        self, cut: DesignSection, span: Span | None, clear: float
    ) -> tuple[tuple[CutPart, ...], float]:
        """The slab that shares its precompression, and the stem of a beam under it.

        That is the frame, or around a field strip a width as large as its span.
        """
        if span:
            beam = span.beam
            return cut.parts, beam_section(self.floor, beam).stem_area if beam else 0.0
        low, high = cut.parts[0].low, cut.parts[-1].high
        spare = max(clear - (high - low), 0.0) / 2
        wide = self.maker.cut(cut.direction, cut.station, (low - spare, high + spare))
        return wide.parts or cut.parts, 0.0

    def _off_the_webs(self, cut: DesignSection) -> Sequence[CutPart]:
        if not self.floor.beams:
            return cut.parts
        cuts = (self.maker.cut(cut.direction, cut.station, (p.low, p.high)) for p in cut.parts)
        return [part for each in cuts for part in each.parts]


def _joined(parts: Sequence[CutPart]) -> tuple[CutPart, ...]:
    joined = [parts[0]]
    for part in parts[1:]:
        last = joined[-1]
        if part.region is last.region and abs(part.low - last.high) < MM:
            joined[-1] = CutPart(last.low, part.high, last.region)
        else:
            joined.append(part)
    return tuple(joined)


def _layers(parts: Sequence[CutPart], direction: Direction) -> tuple[Layer, ...]:
    return tuple(
        layer._replace(width=layer.width * (part.high - part.low))
        for part in parts
        for layer in slab_layers(part.region, direction)
    )


def _beam_sections(span: BeamSpan, number: int) -> Iterator[WholeSection]:
    actions, beam = span.actions, span.actions.beam
    shape = prestressed_section(span.subject.floor, beam)
    x, y = ((np.array(actions.end) - actions.start) / span.clear).tolist()
    forward = np.subtract(beam.end, beam.start) @ (x, y) > 0
    shift = (shape.overhangs[0] - shape.overhangs[1]) / 2 * (1 if forward else -1)
    shapes = {face: span.section(face) for face in FACES}
    for index, station in enumerate(actions.stations.clip(NUDGE, span.clear - NUDGE).tolist()):
        if not actions.shear[index] and not actions.sagging[index] + actions.hogging[index]:
            continue  # the span has another section there
        fields = span.fields("", station)
        at, share = fields["at"], station / span.clear
        yield WholeSection(
            span.key,
            station,
            "start" if share < END_ZONE else "end" if share > 1 - END_ZONE else "span",
            span.clear,
            shape.layers,
            shapes,
            (Trace(at, (x, y), beam.width),),
            (Trace((at[0] - shift * y, at[1] + shift * x), (x, y), shape.flange_width),),
            sum(layer.width * layer.depth for layer in shape.layers),
            {name: fields[name] for name in ("elements", "at", "shape")},
            beam=(number, index),
        )
