"""Steel required locally, at supports, corners and openings; and the extent of extra bars."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, Table, starts
from slabengine.bars.concrete.sections import SectionMaker, SectionParts, seen
from slabengine.bars.groups import Role
from slabengine.bars.placing.lines import ROLES
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections import connection_steel
from slabengine.checks.members.table import cut_table
from slabengine.detailing.required.corners import corners
from slabengine.detailing.required.strips import section_maker, strip_parts
from slabengine.layout.parts import DesignSection, Interval, Strip
from slabengine.layout.plan import holes
from slabengine.model import DIRECTIONS, FACES, Face

TRIM_BAND = 0.4  # beside an opening, in which the bars that it cuts are made up
SMALLEST_TRIMMED = 0.2
BAND_REACH = 4  # slab thicknesses for which a column's top bars are needed beyond its faces


class LocalRequirement(NamedTuple):
    """Steel required in a band at a support, a corner or an opening."""

    cut: DesignSection
    face: Face
    role: Role
    stations: Interval  # over which the bars are needed
    centre: float  # the offset on which they are centred
    developed: float = 0.0
    placed: float = 0.0
    least_bars: int = 0
    replaces: float = 0.0  # the width of mat that an opening interrupts
    thickest: float = math.inf  # diameter


@dataclass(frozen=True, eq=False)
class BarExtents(Table):
    """Where the bars for each section go."""

    before: Array  # the stations between which they are needed
    after: Array
    centre: Array
    role: Array
    top_set: Array  # sections of one set share their extra bars
    bottom_set: Array


def corners_and_openings(
    subject: AnalysedFloor, sections: SectionParts, bottom: Array
) -> list[LocalRequirement]:
    """``bottom`` is the steel that strength requires at the strips' sections."""
    bands = section_maker(subject)
    found = (*_at_corners(subject, bands, sections, bottom), *_at_openings(subject, bands))
    return [local for local in found if local.cut.parts]


def places(subject: AnalysedFloor, others: list[LocalRequirement]) -> BarExtents:
    """For the strips' cuts, then the others."""
    rows = [
        (*local.stations, local.centre, ROLES.index(local.role), i, i)
        for i, local in enumerate(others, 2 * len(subject.actions.strips))
    ]
    return BarExtents.joined([_in_strips(subject), BarExtents.from_rows(rows)])


def _in_strips(subject: AnalysedFloor) -> BarExtents:
    """A cut's bars are needed up to the cuts beside it."""
    lines = {s: span.offset for f in subject.layout.frames for span in f.spans for s in span.strips}
    strips, parts = [each.strip for each in subject.actions.strips], strip_parts(subject)
    own, at = cut_table(subject).strip_index, parts.station[starts(parts.cut)]
    first = starts(own)
    half = np.array([sum(strip.stations) / 2 for strip in strips])
    return BarExtents.of(
        before=np.where(first, at, np.roll(at, 1)),
        after=np.where(np.roll(first, -1), at, np.roll(at, -1)),
        centre=np.array([_centre(strip, lines.get(strip)) for strip in strips])[own],
        role=ROLES.index("extra"),
        top_set=2 * own + (at > half[own]),
        bottom_set=2 * own,
    )


def _centre(strip: Strip, line: float | None) -> float:
    """On the support line, or as far from it as a middle strip goes."""
    if line is None:
        return sum(strip.offsets) / 2
    return line if strip.kind == "column" else max(strip.offsets, key=lambda at: abs(at - line))


def at_supports(subject: AnalysedFloor) -> Iterator[LocalRequirement]:
    """The bands for moment transfer, punching and integrity."""
    bands = section_maker(subject)
    for band in connection_steel(subject):
        role: Role = "integrity" if band.purpose == "integrity" else "transfer"
        for station in band.stations:
            cut = bands.cut(band.direction, station, band.offsets)
            if cut.parts:
                reach = BAND_REACH * max(part.region.thickness for part in cut.parts)
                stations = band.stations[0] - reach, band.stations[-1] + reach
                centre, count = sum(band.offsets) / 2, band.least_bars
                yield LocalRequirement(
                    cut,
                    band.face,
                    role,
                    stations,
                    centre,
                    band.area,
                    least_bars=count,
                    thickest=band.thickest,
                )


def _at_corners(
    subject: AnalysedFloor, bands: SectionMaker, sections: SectionParts, bottom: Array
) -> Iterator[LocalRequirement]:
    for corner in corners(subject, sections, bottom):
        for direction, along in zip(DIRECTIONS, corner.sides, strict=True):
            cut = corner.cut(bands, direction)
            centre = sum(corner.sides[direction == "x"]) / 2
            stations, area = (min(along), max(along)), corner.steel * cut.width
            for face in FACES:
                yield LocalRequirement(cut, face, "corner", stations, centre, placed=area)


def _at_openings(subject: AnalysedFloor, bands: SectionMaker) -> Iterator[LocalRequirement]:
    """Half the bars that an opening cuts go on each side of it, at each face."""
    for opening in (o for o in holes(subject.floor) if subject.layout.designs(o.outline)):
        for direction in DIRECTIONS:
            start, low, end, high = seen(opening.outline, direction).bounds
            if max(end - start, high - low) < SMALLEST_TRIMMED:
                continue
            for edge, band in ((low, (low - TRIM_BAND, low)), (high, (high, high + TRIM_BAND))):
                cut = bands.cut(direction, (start + end) / 2, band)
                for face in FACES:
                    yield LocalRequirement(
                        cut, face, "trim", (start, end), edge, replaces=(high - low) / 2
                    )
