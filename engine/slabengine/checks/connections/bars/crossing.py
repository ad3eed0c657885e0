"""Where bars cross a support: its faces, the band over it, its core and its column strip."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import CutActions
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.locations.finding import LEAST_DEPTH
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.steel import Purpose, SteelBand
from slabengine.codes.rules.connections.terms import SteelNeed
from slabengine.codes.rules.members.base import Section
from slabengine.layout.parts import Interval, Span
from slabengine.model import DIRECTIONS, Direction, Face
from slabengine.model.geometry import to_plan
from slabengine.units import MM, Quantity

CORE_COVER = 40 * MM  # from a column's face to its core
OVERHANG = 0.9  # slab that ends nearer to a face than this is an edge, where bars are anchored
JUST_PAST = 0.1
AXES = np.eye(2)


@dataclass(frozen=True)
class BandRequirement:
    """A band of bars, with how its area came about."""

    location: PunchingLocation
    band: SteelBand
    section: Section
    formula: str
    values: dict[str, Quantity]
    moment: float | None = None  # for a band that is sized by strength
    most: float = np.inf  # area
    combination: str = ""
    may_shed: float = 0.0  # the share of the moment that the span may take instead

    @cached_property
    def line(self) -> BaseGeometry:
        """Across the band, at its first station."""
        band = self.band
        return shapely.linestrings(
            [to_plan(band.direction, band.stations[0], end) for end in band.offsets]
        )


class BarCrossing:
    """Where the bars of one direction cross a support."""

    def __init__(
        self, subject: AnalysedFloor, location: PunchingLocation, direction: Direction
    ) -> None:
        self.subject, self.location, self.direction = subject, location, direction
        self.axis = axis = DIRECTIONS.index(direction)
        bounds = location.shape.bounds
        if location.shape.round:  # as the square of its area
            centre = np.tile(location.shape.centre, 2)
            bounds = tuple((centre + (bounds - centre) * np.sqrt(np.pi) / 2).tolist())
        self.sides: Interval = (bounds[1 - axis], bounds[3 - axis])
        self._reach = subject.code.connections.transfer_reach  # in slab thicknesses
        reach = self._reach * location.thickness
        self.wide: Interval = self._within_drop((self.sides[0] - reach, self.sides[1] + reach))
        low, high = bounds[axis], bounds[2 + axis]
        x0, y0 = to_plan(direction, low - OVERHANG, self.wide[0])
        x1, y1 = to_plan(direction, high + OVERHANG, self.wide[1])
        self._in_the_clear = location.around.plan.is_slab(x0, y0, x1, y1)
        onward = [self._runs_on(low, -1), self._runs_on(high, 1)]
        self.faces = tuple(face for face, on in zip((low, high), onward, strict=True) if on)
        self.toward_edge = len(self.faces) == 1
        narrows = subject.code.connections.narrows_at_edges and subject.floor.seismic.declared
        if narrows and self.toward_edge:
            nearest, farthest = self.sides[0] - (high - low), self.sides[1] + (high - low)
            self.wide = max(self.wide[0], nearest), min(self.wide[1], farthest)
        self.framed = location.framing.runs_along(AXES[axis])

    def _runs_on(self, face: float, sense: int) -> bool:
        """Whether slab lies beyond a face, and not only across a notch."""
        near, far = (self.slab(face + sense * past, self.wide)[1] for past in (JUST_PAST, OVERHANG))
        return near > 0 and far > (self.wide[1] - self.wide[0]) / 4

    def _open_faces(self, core: Interval) -> tuple[float, ...]:
        """Those with slab beyond the core. At a notch or an opening, its bars end at the other."""
        middle = self.location.at[self.axis]

        def is_open(face: float) -> bool:
            beyond = (face + math.copysign(past, face - middle) for past in (JUST_PAST, OVERHANG))
            return all(self.slab(station, core)[1] > 0 for station in beyond)

        return tuple(filter(is_open, self.faces))

    def slab(self, station: float, offsets: Interval) -> tuple[Interval, float]:
        """The extent of the slab on a line across the bars, and its width net of holes."""
        if self._in_the_clear:
            return offsets, offsets[1] - offsets[0]
        return self.location.around.plan.slab_across(self.direction, station, offsets)

    def need(
        self,
        purpose: Purpose,
        face: Face,
        rule: SteelNeed,
        where: Literal["wide", "core"] | Interval,
        least_bars: int = 0,
    ) -> BandRequirement | None:
        """A band over bslab, through the core or between offsets; None where it has no slab."""
        offsets, faces = self.wide if isinstance(where, str) else where, self.faces
        if where == "core":
            offsets = (self.sides[0] + CORE_COVER, self.sides[1] - CORE_COVER)
            faces = self._open_faces(offsets) or faces
        offsets, width = min((self.slab(face, offsets) for face in faces), key=lambda s: s[1])
        if width < CORE_COVER:
            return None
        location, floor = self.location, self.subject.floor
        thickness = location.hogging_thickness if face == "top" else self._thinnest()
        inner_layer = max(floor.mean_depth(thickness) - floor.bar / 2, thickness / 2, LEAST_DEPTH)
        section = Section(width, inner_layer, thickness, location.slab.concrete, floor.steel, face)
        band = SteelBand(
            location.id,
            purpose,
            face,
            self.direction,
            faces,
            offsets,
            rule.area,
            rule.clause,
            least_bars,
        )
        return BandRequirement(location, band, section, rule.formula, dict(rule.values))

    def drop_edges(self) -> list[float]:
        """Where the bars leave a drop for the slab beyond it."""
        slab, offset = self.location.slab, sum(self.sides) / 2
        if slab.kind != "drop":
            return []
        ends = slab.outline.bounds[self.axis :: 2]
        line = shapely.LineString([to_plan(self.direction, end, offset) for end in ends])
        low, high = line.intersection(slab.outline).bounds[self.axis :: 2]
        beyond = {low: low - OVERHANG, high: high + OVERHANG}
        return [end for end, past in beyond.items() if self.slab(past, self.sides)[1] > 0]

    def _thinnest(self) -> float:
        """The thickness for bottom bars, which cross a drop at the level of the slab around it."""
        slab = self.location.slab
        near = (
            self.location.around.plan.regions_near(slab.outline) if slab.kind == "drop" else [slab]
        )
        return min(region.thickness for region in near)

    def _within_drop(self, offsets: Interval) -> Interval:
        """Beyond a drop or cap, the band's reach is in thicknesses of the slab around it."""
        slab = self.location.slab
        if slab.kind != "drop":
            return offsets
        reach, bounds = self._reach * self._thinnest(), slab.outline.bounds
        low, high = bounds[1 - self.axis] - reach, bounds[3 - self.axis] + reach
        return max(offsets[0], low), min(offsets[1], high)


def column_side(location: PunchingLocation, direction: Direction) -> float:
    """The column's own size along the bars, without its capital."""
    x0, y0, x1, y1 = (location.concrete_column or location.shape).outline.bounds
    return x1 - x0 if direction == "x" else y1 - y0


def column_strip_ends(
    subject: AnalysedFloor, location: PunchingLocation, direction: Direction
) -> list[tuple[Span, CutActions]]:
    """The spans that meet a support, each with its column strip's section at the face."""
    spans = {
        strip: span
        for span in location.around.plan.spans.get(location.id, ())
        for strip in span.strips
        if strip.kind == "column" and strip.direction == direction
    }
    return [
        (span, actions.cuts[0 if span.start and span.start.id == location.id else -1])
        for actions in subject.actions.strips
        if (span := spans.get(actions.strip)) and actions.cuts
    ]


def column_strip_hogging(
    subject: AnalysedFloor, location: PunchingLocation, direction: Direction
) -> tuple[float, float]:
    """The larger moment at a support's faces over its column strip, and that strip's width."""
    ends = column_strip_ends(subject, location, direction)
    return max(((end.hogging, end.cut.width) for _, end in ends), default=(0.0, 0.0))
