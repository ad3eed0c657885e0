"""The steel that is left where bars stop, which is seldom at a design section.

Bars must run past the point where they are no longer needed, so the others must carry the moment at
that point.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, starts
from slabengine.bars.concrete.layers import FAR
from slabengine.bars.concrete.sections import SectionParts, support_outlines
from slabengine.bars.provided.at_sections import BarIndex
from slabengine.bars.provided.stops import CutOffPoints
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_table
from slabengine.detailing.required.strips import section_maker, strip_parts
from slabengine.layout.parts import DesignSection
from slabengine.model import Face, Floor
from slabengine.units import MM

SAME_STOP = 50 * MM
AT_CHANGE = 0.1  # bars that stop this near to a change of section do so because of it


class SteelAfterCutOff(NamedTuple):
    """For each place where bars of one face stop."""

    row: Array  # the last of the strip's cuts that they cross
    cuts: list[DesignSection]  # across that strip, at their ends
    past: Array  # how far they must run once they are not needed
    needed: Array
    area: Array  # developed


class CutOffs:
    """A floor's strips, along which the steel that they need is interpolated."""

    def __init__(self, subject: AnalysedFloor) -> None:
        table, self.sections = cut_table(subject), strip_parts(subject)
        self.strips, self.strip = table.strips, table.strip_index
        first = starts(self.sections.cut)
        self.stations, self.in_x = self.sections.station[first], self.sections.axis[first] == 0
        self.keys = self.strip * FAR + self.stations
        self.bands, self.anchors = section_maker(subject), _anchors(subject.floor)
        # The stations of the cuts before and after each one; its own at the end of a strip.
        self.beside = np.array([self.stations, self.stations])
        inner = np.flatnonzero(self.strip[1:] == self.strip[:-1])
        self.beside[0, inner + 1] = self.stations[inner]
        self.beside[1, inner] = self.stations[inner + 1]

    def after_cut_offs(
        self, crossings: BarIndex, required: dict[Face, Array], depth: dict[Face, Array]
    ) -> dict[Face, SteelAfterCutOff]:
        """The steel left at each cut-off point, and that needed there. ``required`` is the steel
        for strength at the design sections, and ``depth`` the bars' effective depth there."""
        found = {}
        for face, every in crossings.stops(self.sections, self.beside).items():
            stops = self._distinct(every)
            past = crossings.rules.cut_off(stops.diameter, depth[face][stops.cut])
            at = self.strip[stops.cut] * FAR + stops.station
            needs = (self._need(required[face], at - stops.sense * by) for by in (0, past))
            needed = np.maximum(*needs)
            stops, past, needed = stops[needed > 0], past[needed > 0], needed[needed > 0]
            cuts = [
                self._across(row, station)
                for row, station in zip(stops.cut.tolist(), stops.station.tolist(), strict=True)
            ]
            steel = crossings.amounts(SectionParts(cuts, crossings.floor), face)
            found[face] = SteelAfterCutOff(stops.cut, cuts, past, needed, steel.area)
        return found

    def _across(self, row: int, station: float) -> DesignSection:
        """The strip at a station, with any slab beside it that the row's own cut takes in."""
        strip, parts = self.strips[row], self.sections.cuts[row].parts
        offsets = min(strip.offsets[0], parts[0].low), max(strip.offsets[1], parts[-1].high)
        return self.bands.cut(strip.direction, station, offsets)

    def _distinct(self, stops: CutOffPoints) -> CutOffPoints:
        """The cut-off points between two design sections of a strip, one for each station. Those
        over supports and at changes of section are left out."""
        stops = stops[stops.sense * (stops.station - self.stations[stops.cut]) >= 0]
        seen = np.array([stops.station, stops.offset])
        x, y = np.where(self.in_x[stops.cut], seen, seen[::-1])
        stops = stops[~shapely.intersects_xy(self.anchors, x, y)]
        places = 2 * stops.cut + (stops.sense > 0) + 1j * (stops.station / SAME_STOP).round()
        return stops[np.unique(places, return_index=True)[1]]

    def _need(self, required: Array, at: Array) -> Array:
        """The required steel at stations between design sections, interpolated. Where the section
        changes, or one of the two needs no steel, it is the lesser of theirs."""
        cuts = self.sections.cuts
        if not cuts:  # the wings have every strip
            return np.zeros(len(at))
        last = np.clip(np.searchsorted(self.keys, at), 1, len(self.keys) - 1)
        least = np.minimum(required[last - 1], required[last])
        rows = np.flatnonzero(least > 0)
        alike = np.zeros(len(at), dtype=bool)
        alike[rows] = [cuts[row - 1].parts == cuts[row].parts for row in last[rows].tolist()]
        need = np.where(alike, np.interp(at, self.keys, required), least)
        return np.asarray(need * (self.strip[last - 1] == self.strip[last]))


def _anchors(floor: Floor) -> BaseGeometry:
    """Supports, steps and changes of thickness, which have checks of their own."""
    alike = defaultdict(list)
    for region in floor.regions:
        alike[region.top, region.slope, region.thickness].append(region.outline)
    changes = [
        shapely.union_all(shapely.buffer(outlines, MM)).boundary.buffer(AT_CHANGE)
        for outlines in alike.values()
        if len(alike) > 1
    ]
    anchors = shapely.union_all([*support_outlines(floor), *changes])
    shapely.prepare(anchors)
    return anchors
