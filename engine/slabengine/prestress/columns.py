"""What tendons bring to the columns of a flat slab, and the bars that they ask for there."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from slabengine.analysis.actions import Connection
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.bars.concrete.sections import SectionMaker
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.connections.bars.crossing import CORE_COVER
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Worked, size, steel_area
from slabengine.detailing.required.local import LocalRequirement
from slabengine.layout.parts import DesignSection, FrameSupport, Interval, Span
from slabengine.model import DIRECTIONS, Column, Direction, Face, Prestress
from slabengine.model.geometry import to_plan
from slabengine.prestress.crossing import tendons_across
from slabengine.prestress.sections import Trace
from slabengine.prestress.stages import StressedSection, by_member
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

AT_FACE = 0.3  # a span's first section with tendons lies no farther from its column
LEAST_STRAND = 12.5 * MM  # that counts for integrity
SHORT_OF_END = 50 * MM  # bars are counted this far before the point that they must reach


class ColumnSide(NamedTuple):
    """A span at the face of a column."""

    stressed: StressedSection
    span: Span
    sense: int  # from the column into the span


@dataclass(frozen=True, eq=False)
class ColumnLine:
    """A column, seen along one direction in which the slab beside it has tendons."""

    subject: AnalysedFloor
    tendons: Sequence[StressedTendon]
    maker: SectionMaker
    column: Column
    direction: Direction
    sides: tuple[ColumnSide, ...]

    @cached_property
    def thickness(self) -> float:
        return self.subject.floor.region_at(self.column.centre).thickness

    @property
    def precompression(self) -> float:
        return min(side.stressed.precompression for side in self.sides)

    def offsets(self, beyond: float, of_capital: bool = True) -> Interval:
        """Of the lines this far beyond the support's sides."""
        shape = self.column.bearing if of_capital else self.column.outline
        low, high = shape.bounds[1 - DIRECTIONS.index(self.direction) :: 2]
        return low - beyond, high + beyond

    def trace(self, station: float, offsets: Interval) -> Trace:
        middle = to_plan(self.direction, station, sum(offsets) / 2)
        return Trace(middle, to_plan(self.direction, 1.0, 0.0), offsets[1] - offsets[0])

    @property
    def vp(self) -> float:
        """The lift of the tendons that cross its critical section, where their curve is known.

        It is negative where they dip towards the column, and so press on the slab around it.
        """
        depth = self.subject.floor.mean_depth(self.thickness)
        beyond = self.subject.code.connections.perimeter_distance(depth)
        traces = [
            [self.trace(side.stressed.section.station + side.sense * beyond, self.offsets(beyond))]
            for side in self.sides
        ]
        senses = [-side.sense for side in self.sides]
        groups = tendons_across(traces, self.tendons, as_laid=True)
        lifts = ((float(each.rise @ senses), each.tendon.tendon.inflection) for each in groups)
        return sum(lift for lift, curved in lifts if curved or lift < 0)

    @cached_property
    def top_steel(self) -> Worked:
        spans = [span for frame in self.subject.layout.frames for span in frame.spans]
        widest = max(s.width for s in spans if self.column in [e.member for e in _ends(s)])
        length = sum(s.span.length / (1 if s.span.cantilever else 2) for s in self.sides)
        slab = min(side.stressed.section.shapes["bottom"].depth for side in self.sides)
        thickness = float(slab) + self.thickness - self.subject.floor.mean_depth(self.thickness)
        return self.subject.code.prestress.column_steel(thickness, widest, length)

    def band(self, side: ColumnSide, far: bool = False) -> DesignSection:
        """The slab that those top bars lie in: at the face, or where they may stop."""
        rules = self.subject.code.prestress
        reach = max(rules.bar_reach * side.span.clear - SHORT_OF_END, 0.0) * far
        station = side.stressed.section.station + side.sense * reach
        return self.maker.cut(
            self.direction, station, self.offsets(rules.column_band * self.thickness)
        )

    @cached_property
    def strands(self) -> int:
        """Those that count for integrity, at the face where they are fewest."""
        depth = self.subject.floor.mean_depth(self.thickness)
        reach = self.subject.code.prestress.integrity_reach(depth, CORE_COVER)
        offsets = self.offsets(reach, of_capital=reach > 0)
        middle = self.column.centre[DIRECTIONS.index(self.direction)]
        stations = [middle, *(side.stressed.section.station for side in self.sides)]
        traces = [[self.trace(station, offsets)] for station in stations]
        thick = [t for t in self.tendons if t.tendon.stressing.strand.diameter >= LEAST_STRAND]
        counts = [group.strands for group in tendons_across(traces, thick, as_laid=True)]
        return math.floor(min(map(sum, zip(*counts, strict=True)), default=0.0) + 1e-6)

    @cached_property
    def bottom_steel(self) -> Worked | None:
        """The bars that stand in for those strands, where there are too few."""
        floor, rules = self.subject.floor, self.subject.code.prestress
        if self.strands >= rules.integrity_strands:
            return None
        shape, (low, high) = self.sides[0].stressed.section.shapes["bottom"], self.offsets(0, False)
        section = Section(high - low, shape.depth, shape.height, shape.concrete, floor.steel)
        return rules.integrity_bars(section)

    def core(self, side: ColumnSide) -> DesignSection:
        offsets = self.offsets(-CORE_COVER, of_capital=False)
        return self.maker.cut(self.direction, side.stressed.section.station, offsets)

    def requirements(self) -> Iterator[LocalRequirement]:
        """For the design of the bars."""
        rules, floor = self.subject.code.prestress, self.subject.floor
        bar, centre = self.subject.code.bars.nearest_size(floor.bar), sum(self.offsets(0)) / 2
        ends = [self.band(side, far).station for side in self.sides for far in (False, True)]
        stations = min(ends) - SHORT_OF_END, max(ends) + SHORT_OF_END
        for side in self.sides:
            band, core = self.band(side), self.core(side)
            count = max(rules.column_bars + 1, band.width / rules.column_bar_spacing)
            area = max(self.top_steel.value, count * bar.area)
            if band.parts:
                yield LocalRequirement(band, "top", "transfer", stations, centre, placed=area)
            if self.bottom_steel and core.parts:
                area = self.bottom_steel.value
                yield LocalRequirement(core, "bottom", "integrity", stations, centre, area)

    def check_top_steel(self) -> Iterator[Check]:
        """The area of the bars, and their number and spacing where those fall short."""
        bars, rules, need = self.subject.bars, self.subject.code.prestress, self.top_steel
        bands = [self.band(side, far) for side in self.sides for far in (False, True)]
        if bars is None or not (bands := [band for band in bands if band.parts]):
            return
        steel = min(bars.across_all(bands, "top"), key=lambda each: each.placed)
        remedy = Text(
            "Lay {area} of top bars in {direction} over the column, within {width}: at least "
            "{count}, no more than {spacing} apart, and a sixth of the clear span past each face.",
            area=steel_area(need.value),
            direction=self.direction,
            width=size(max(band.width for band in bands)),
            count=rules.column_bars,
            spacing=size(rules.column_bar_spacing),
        )
        title = Text("Least bonded bars over the column")
        fields = self._fields("minimum_steel", "top", title)
        fields["clause"] = need.clause
        fields["details"] |= {"As_required_mm2": need.value / MM**2, "bars": steel.label}
        yield self._judged(
            remedy, demand=need.value, capacity=steel.placed, dim=Dim.STEEL_AREA,
            formula=need.formula, values=need.values, **fields,
        )  # fmt: skip
        limits = (
            ("count", "nmin ≤ n", rules.column_bars, steel.count, Dim.NONE),
            ("spacing", "s ≤ smax", steel.spacing - MM, rules.column_bar_spacing, Dim.SIZE),
        )
        for name, formula, demand, capacity, dim in limits:
            if steel.placed >= need.value and demand > capacity:
                own = fields | {"key": f"{fields['key']}:{name}", "formula": formula, "dim": dim}
                yield self._judged(remedy, demand=demand, capacity=capacity, **own)

    def check_integrity(self) -> Iterator[Check]:
        rules, bars, need = self.subject.code.prestress, self.subject.bars, self.bottom_steel
        if not rules.integrity_strands or not self.column.tied:
            return
        fields = self._fields("integrity", "bottom", Text("Integrity strands through the column"))
        fields["details"]["strands"] = self.strands
        remedy = Text(
            "Run {count} strands in {direction} through the column.",
            count=rules.integrity_strands,
            direction=self.direction,
        )
        if need is None or bars is None:
            check = Check.compare(
                clause=rules.cite("integrity"), demand=rules.integrity_strands,
                capacity=self.strands, formula="nmin ≤ n", values={"n": Quantity(self.strands)},
                **fields,
            )  # fmt: skip
            yield check if check.status == Status.PASS else replace(check, remedy=remedy)
            return
        found = bars.across_all([self.core(side) for side in self.sides], "bottom")
        yield self._judged(
            remedy, clause=need.clause, demand=need.value, dim=Dim.STEEL_AREA,
            capacity=min(each.area for each in found), formula=need.formula, values=need.values,
            note=Text("Too few strands pass through the column, so bottom bars take their place."),
            **fields,
        )  # fmt: skip

    def _fields(self, kind: str, face: Face, title: Text) -> dict[str, Any]:
        return {
            "kind": kind,
            "key": f"{kind}:tendons:{self.column.id}:{self.direction}",
            "title": title,
            "elements": (self.column.id, self.subject.floor.region_at(self.column.centre).id),
            "at": self.column.centre,
            "shape": self.column.outline,
            "details": {"direction": self.direction, "face": face},
        }

    def _judged(self, remedy: Text, **fields: Any) -> Check:
        """More can be added to designed bars that fall short."""
        check = Check.compare(**fields)
        if check.status != Status.FAIL:
            return check
        designed = self.subject.bars is not None and self.subject.bars.designed
        return replace(check, status=Status.CONDITIONAL if designed else Status.FAIL, remedy=remedy)


def column_lines(
    subject: AnalysedFloor, sections: Sequence[StressedSection], tendons: Sequence[StressedTendon]
) -> list[ColumnLine]:
    """Each column and direction with no beam, where tendons reach the column's face."""
    sides: dict[tuple[Column, Direction], list[ColumnSide]] = defaultdict(list)
    for member in by_member(sections):
        span = member[0].section.span
        if span is None or span.beam:
            continue
        for end, support, sense in ((0, span.start, 1), (-1, span.end, -1)):
            section = member[end].section
            reaches = abs(section.station - span.faces[end]) < AT_FACE
            if support and isinstance(support.member, Column) and reaches:
                sides[support.member, section.direction].append(
                    ColumnSide(member[end], span, sense)
                )
    maker = SectionMaker(subject.floor)
    return [ColumnLine(subject, tendons, maker, *key, tuple(own)) for key, own in sides.items()]


def with_tendons(
    subject: AnalysedFloor, connection: Connection, lines: Sequence[ColumnLine]
) -> Connection:
    """A connection with its own precompression, which is none away from such columns, and Vp."""
    assert subject.floor.prestress is not None
    own = [line for line in lines if line.column == connection.member]
    x, y = (next((o.precompression for o in own if o.direction == d), 0.0) for d in DIRECTIONS)
    vp = sum(line.vp for line in own)
    vp = vp if subject.code.prestress.counts_vp else min(vp, 0.0)
    prestress = Prestress(x, y, subject.floor.prestress.unbonded)
    return replace(connection, prestress=prestress, tendon_shear=vp)


def _ends(span: Span) -> list[FrameSupport]:
    return [end for end in (span.start, span.end) if end]
