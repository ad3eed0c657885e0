"""The bars of a pier: those that it may be given, and those that are stated."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.walls import WebLimits
from slabengine.interaction import SectionLaw
from slabengine.members import LoadedMember
from slabengine.members.sizing import SMALLEST, BarCurtains, curtains_of, sizes_between
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenSet
from slabengine.units import MM
from slabengine.walls.piers import LoadedPier
from slabengine.walls.section import PlaneStrength, plane_strength

HORIZONTAL = 10 * MM  # allowed for the bars outside the vertical ones
USUAL = 12 * MM
BETWEEN_CURTAINS = 25 * MM
TWO_CURTAINS = 149.5 * MM  # a thicker wall is designed with two
PITCH = 125 * MM  # of the bars at a pier's ends
MOST_STEEL = 0.04
LUMPS = 16  # that the web's bars are gathered into
STEP = 1.08  # a heavier mat has at least this much more steel


class EndBars(NamedTuple):
    """At each end of a pier, in rows across its thickness."""

    size: BarSize
    rows: int
    curtains: int

    @property
    def area(self) -> float:
        return self.rows * self.curtains * self.size.area


class GivenWallBars(NamedTuple):
    """What is stated or modelled. With vertical bars, none are designed at the ends."""

    vertical: BarCurtains | None = None
    horizontal: BarCurtains | None = None
    cover: float = 0.0
    # Of modelled bars only:
    ends: EndBars | None = None
    placed: tuple[tuple[float, float], ...] = ()  # as in `VerticalBars`
    gaps: tuple[float, ...] = ()  # the widest between vertical bars, and between horizontal ones
    aside: float = 0.0  # as in `VerticalBars`


class VerticalBars(NamedTuple):
    """A pier's web, and any bars at its ends, which take the place of the web's there."""

    web: BarCurtains
    cover: float
    ends: EndBars | None = None
    placed: tuple[tuple[float, float], ...] = ()  # the stations and areas of modelled bars
    aside: float = 0.0  # from the middle of the wall to a lone modelled curtain

    @property
    def inset(self) -> float:
        """From a face to the centres of the web's bars."""
        return self.cover + HORIZONTAL + self.web.size.diameter / 2

    @property
    def end_zone(self) -> float:
        return self.inset + (self.ends.rows - 0.5) * PITCH if self.ends else 0.0

    def end_stations(self, length: float) -> list[float]:
        """From the pier's middle, at one end."""
        rows = self.ends.rows if self.ends else 0
        return [length / 2 - self.inset - row * PITCH for row in range(rows)]

    def web_stations(self, length: float) -> list[float]:
        """Of the web's bars as they are drawn: one at each end, and never too far apart."""
        half = length / 2 - (self.end_zone or self.inset)
        count = math.ceil(2 * max(half, 0) / self.web.spacing - 1e-6) + 1
        return list(np.linspace(-half, half, count).tolist())

    def as_drawn(self, length: float) -> "VerticalBars":
        """A little more steel than their spacing gives, for where that is the worse."""
        if self.placed:
            return self
        bars = [(x, self.web.area * self.web.spacing) for x in self.web_stations(length)]
        return self._replace(placed=(*bars, *self._end_rows(length)))

    def _end_rows(self, length: float) -> list[tuple[float, float]]:
        row = self.ends.area / self.ends.rows if self.ends else 0.0
        return [(side * x, row) for x in self.end_stations(length) for side in (-1, 1)]

    def along(self, length: float) -> tuple[tuple[float, float], ...]:
        """Stations and areas. The web's are spread evenly."""
        if self.placed:
            return self.placed
        web = max(length - 2 * self.end_zone, 0.0)
        count = min(LUMPS, max(math.ceil(web / self.web.spacing), 2))
        stations = ((np.arange(count) + 0.5) / count - 0.5) * web
        bars = [(x, self.web.area * web / count) for x in stations.tolist() if web]
        return *bars, *self._end_rows(length)

    def between(
        self, length: float, first: float, last: float, lumps: int
    ) -> list[tuple[float, float]]:
        """The stations and areas of those in a part of the pier."""
        if self.placed:
            return [(x, area) for x, area in self.placed if first <= x <= last]
        half = length / 2 - self.end_zone
        low, high = max(first, -half), min(last, half)
        stations = low + (np.arange(lumps if low < high else 0) + 0.5) / lumps * (high - low)
        bars = [(x, self.web.area * (high - low) / lumps) for x in stations.tolist()]
        return bars + [(x, area) for x, area in self._end_rows(length) if first <= x <= last]

    def area(self, length: float) -> float:
        return sum(area for _, area in self.along(length))

    def across(self, thickness: float) -> tuple[tuple[float, float], ...]:
        """Offsets and areas per length, of the web's."""
        offset = max(thickness / 2 - self.inset, 0.0)
        offsets = (-offset, offset) if self.web.curtains == 2 else (self.aside,)
        return tuple((round(each, 5), self.web.area / len(offsets)) for each in offsets)

    def depth(self, thickness: float) -> float:
        """Effective, out of plane, in the sense that makes it less."""
        offset = -abs(self.aside) or self.across(thickness)[-1][0]
        return max(thickness / 2 + offset, self.web.size.diameter / 2)


def law_of(pier: LoadedPier) -> SectionLaw:
    return pier.code.columns.law(pier.code.members, pier.concrete, pier.steel)


def in_plane(pier: LoadedPier, bars: VerticalBars) -> PlaneStrength:
    return plane_strength(pier.length, pier.thickness, bars.along(pier.length), law_of(pier))


def sizes_for(loaded: LoadedMember, least: float, most: float) -> tuple[BarSize, ...]:
    like = loaded.floor.floor.bar if loaded.floor else loaded.code.practice.defaults.bar
    return sizes_between(loaded.code, like, least, most)


def fits_two(thickness: float, cover: float) -> bool:
    return thickness >= 2 * (cover + HORIZONTAL + USUAL) + BETWEEN_CURTAINS


def web_choices(pier: LoadedPier, cover: float, limits: WebLimits) -> Iterator[BarCurtains]:
    """The vertical bars that keep the limits, lightest first; in a thin wall, one curtain first."""
    thickness = pier.plane.thickness
    two = fits_two(thickness, cover)
    one = not two or (limits.curtains == 1 and thickness < TWO_CURTAINS)
    sizes = sizes_for(pier.plane.loaded, SMALLEST, min(max(thickness / 10, 16 * MM), 25 * MM))
    for curtains in [1] * one + [2] * two:
        mats, last = curtains_of(sizes, curtains), 0.0
        for mat in mats:
            enough = mat.area >= max(limits.vertical * thickness * (1 - 1e-9), STEP * last)
            close = mat.spacing <= limits.vertical_spacing + 1e-9 and is_small_or_close(mat)
            if (enough and close and mat.area <= MOST_STEEL * thickness) or (
                not last and mat is mats[-1]
            ):
                last = mat.area
                yield mat


def is_small_or_close(mat: BarCurtains) -> bool:
    """Large bars are not used far apart, where a code would ask for more of them."""
    return mat.size.diameter < 16.1 * MM or mat.spacing < 160 * MM


def end_choices(pier: LoadedPier, bars: VerticalBars, zone: float = 0.0) -> list[EndBars]:
    """Those that fill a `zone` and add to the web's steel, lightest first."""
    thickness, curtains = pier.plane.thickness, bars.web.curtains
    room = math.floor((pier.length / 2 - bars.inset) / PITCH + 0.5)
    least = min(max(math.ceil((zone - bars.inset) / PITCH + 1), 2), room)
    longest = pier.code.walls.end_share(pier.aspect) * pier.length
    most = min(max(math.floor(longest / PITCH), least), room)
    counts = (
        sorted({min(round(least * 1.25**step), most) for step in range(20)}) if room > 0 else []
    )
    choices = [
        EndBars(size, rows, curtains)
        for size in sizes_for(pier.plane.loaded, USUAL, min(thickness / 7, 32 * MM))
        for rows in counts
        if bars.web.area <= curtains * size.area / PITCH <= MOST_STEEL * thickness
    ]
    return sorted(choices, key=lambda ends: (round(ends.area, 9), ends.rows))


def given_bars(loaded: LoadedMember, thickness: float) -> GivenWallBars:
    """Bars by their number, as a long column has them, are spread evenly along both faces."""
    given, member = loaded.given, loaded.member
    cover = loaded.code.least_cover(member.concrete, USUAL, False)
    cover = max(cover, loaded.floor.floor.cover if loaded.floor else 0.0)
    if given is None or given.source == "modelled":
        return GivenWallBars(cover=cover)
    counted = [each.diameter for each in given.bars for _ in range(each.count or 0)]
    if counted and fits_two(thickness, loaded.cover):
        cover = loaded.cover
    curtains = 1 + fits_two(thickness, cover)
    if counted:
        vertical: BarCurtains | None = _spread(counted, curtains, member.section.area, thickness)
    else:
        vertical = _at_spacing(next(iter(given.bars), None), curtains)
    return GivenWallBars(vertical, _at_spacing(given.ties, curtains), cover)


def _spread(diameters: list[float], curtains: int, section: float, thickness: float) -> BarCurtains:
    """The smallest of these bars, as close as gives the steel of all over a `section`'s area."""
    size, area = bar_size(min(diameters)), sum(bar_size(each).area for each in diameters)
    return BarCurtains(size, curtains * size.area * section / thickness / area, curtains)


def _at_spacing(bars: GivenSet | None, curtains: int) -> BarCurtains | None:
    """None unless their spacing is stated."""
    if bars is None or not bars.spacing:
        return None
    return BarCurtains(bar_size(bars.diameter), bars.spacing, curtains)
