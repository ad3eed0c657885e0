"""Beams as straight segments with a section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import overlap, share_in, unite
from ifcslab.reading.geometry.prisms import Shaped, Solid
from ifcslab.reading.geometry.runs import Interval, StraightRun, less, runs_of, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.rules import REPEAT
from ifcslab.reading.structure.tolerances import at_least, exceeds
from slabengine.model import Material

_INTO_FLANGE = 0.03  # from a face of a beam's section, where its width is measured
_NARROWEST_WEB = 0.07
Slice = tuple[float, float, float, float]  # of a cross-section: left, right, bottom, top


@dataclass(eq=False)
class BeamSegment(Shaped):
    """One straight length of a beam, or of a wall over a wide opening."""

    element: Element
    run: StraightRun
    solid: Solid

    @property
    def plan(self) -> Polygon:
        return self.run.plan

    @cached_property
    def section(self) -> list[Slice]:
        """The median of three cross-sections, so that a notch or a hole does not set the size."""
        if len(self.solid.prisms) == 1:
            return [(-self.run.width / 2, self.run.width / 2, *self.levels(self.run.length / 2))]
        cuts = [self.cut(self.run.length * share) for share in tol.SECTION_STATIONS]
        return sorted(filter(None, cuts), key=area_of)[-2:][0] if any(cuts) else []

    def levels(self, station: float) -> tuple[float, float]:
        """Its bottom and top at a distance along it."""
        prism, *others = self.solid.prisms
        if not others:
            return prism.bottom.at(*self.run.at(station)), prism.top.at(*self.run.at(station))
        return self.solid.levels_near(shapely.Point(self.run.at(station)), self.run.width / 2)

    def cut(self, station: float) -> list[Slice]:
        """The cross-section at a distance along it."""
        run = self.run
        reach = run.width / 2 + tol.MILLIMETRE
        line = shapely.linestrings([run.at(station, -reach), run.at(station, reach)])
        slices = []
        for prism in self.solid.prisms:
            for part in shapely.get_parts(line.intersection(prism.plan)):
                if part.length:
                    left, right = sorted(run.locate(part.coords[end])[1] for end in (0, -1))
                    middle = run.at(station, (left + right) / 2)
                    slices.append((left, right, prism.bottom.at(*middle), prism.top.at(*middle)))
        return slices


def area_of(section: Sequence[Slice]) -> float:
    return sum((right - left) * (top - bottom) for left, right, bottom, top in section)


def inertia_of(section: Sequence[Slice]) -> float:
    """The second moment of area about the horizontal axis through the centroid."""
    parts = [((r - l) * (t - b), (t + b) / 2, t - b) for l, r, b, t in section]  # noqa: E741
    centroid = sum(area * level for area, level, _ in parts) / area_of(section)
    return sum(area * (depth**2 / 12 + (level - centroid) ** 2) for area, level, depth in parts)


def web_of(segment: BeamSegment, soffit: float, top: float) -> StraightRun:
    """The run of a concrete beam's web: the narrowest part of it outside the slab."""
    run, section = segment.run, segment.section
    if len(section) == 1 and len(segment.solid.prisms) == 1:
        return run
    spans = [_sides(section)]
    if segment.element.material == Material.CONCRETE:
        spans += _sides_outside_slab(section, soffit, top)
    wide_enough = (span for span in spans if span[1] - span[0] > _NARROWEST_WEB)
    left, right = min(wide_enough, key=lambda span: span[1] - span[0], default=spans[0])
    middle = (left + right) / 2
    return StraightRun(run.at(0, middle), run.at(run.length, middle), right - left)


def _sides(rectangles: Sequence[Slice]) -> tuple[float, float]:
    return min(part[0] for part in rectangles), max(part[1] for part in rectangles)


def _sides_outside_slab(
    section: Sequence[Slice], soffit: float, top: float
) -> Iterator[tuple[float, float]]:
    """The left and right of a section, near the bottom and the top of each of its rectangles."""
    for _, _, low, high in section:
        for level in (low + _INTO_FLANGE, high - _INTO_FLANGE):
            cut = [part for part in section if part[2] < level < part[3]]
            if cut and not soffit - tol.JUST_INSIDE < level < top + tol.JUST_INSIDE:
                yield _sides(cut)


def beam_segments(beams: Sequence[Element]) -> list[BeamSegment]:
    """The segments of the concrete and steel beams. A beam drawn twice is taken once."""
    index = Nearby([segment for beam in beams for segment in _split(beam)])
    return _without_repeats([segment for segment in index.items if not _is_strip(segment, index)])


def _without_repeats(segments: list[BeamSegment]) -> list[BeamSegment]:
    segments.sort(key=lambda each: (each.element.evidence, round(each.run.length, 2)), reverse=True)
    own = [[(0.0, segment.run.length)] for segment in segments]
    for first, second in Nearby(segments).pairs(0.0, -tol.SAME_LEVEL):
        better, other = segments[first], segments[second]
        if _repeats(other, better):
            own[second] = less(own[second], other.run.beside(better.plan, 0))
    parts = [part for pair in zip(segments, own, strict=True) for part in _remainder(*pair)]
    kept = {part.element.id for part in parts}
    for segment in segments:
        if segment.element.id not in kept:
            REPEAT.give(segment.element)
    return parts


def _is_strip(segment: BeamSegment, beams: Nearby[BeamSegment]) -> bool:
    """Whether it is a shallow steel plate in or under concrete beams, and so not itself a beam."""
    if segment.element.family != MaterialFamily.STEEL:
        return False
    depth = segment.high - segment.low
    hosts = [
        beam.plan
        for beam in beams.at(segment.plan, segment.low, segment.high + tol.NEAR_LEVEL, reach=0)
        if beam.element.family in CONCRETES and beam.run.is_parallel(segment.run)
        if exceeds(beam.high - beam.low, tol.BEAM_ASPECT * depth)
    ]
    return share_in(segment.plan, unite(hosts)) > tol.HALF


def _repeats(segment: BeamSegment, better: BeamSegment) -> bool:
    """Whether a segment is a copy of a higher-ranked one: in line, and mostly at its depth."""
    shared = min(segment.high, better.high) - max(segment.low, better.low)
    in_line = exceeds(shared, (segment.high - segment.low) / 2) and better.run.is_parallel(
        segment.run
    )
    return in_line and exceeds(overlap(segment.plan, better.plan), tol.UNDER_HALF)


def _remainder(segment: BeamSegment, stretches: list[Interval]) -> list[BeamSegment]:
    """The parts of a segment that no higher-ranked segment overlaps."""
    run = segment.run
    if total(stretches) > run.length - tol.MILLIMETRE:
        return [segment]
    parts = [run.part(a, b) for a, b in stretches if exceeds(b - a, 2 * run.width)]
    return [BeamSegment(segment.element, part, segment.solid) for part in parts]


def _split(beam: Element) -> Iterator[BeamSegment]:
    for run in runs_of(beam.plan):
        segment = BeamSegment(beam, run, beam.solid)
        if not segment.section:
            continue
        known = (
            beam.family in (*CONCRETES, MaterialFamily.STEEL, MaterialFamily.TIMBER)
            or beam.given.made_of
        )
        if not known and _is_thin_walled(segment):
            beam.family, known = MaterialFamily.STEEL, True
        if (known and beam.family != MaterialFamily.TIMBER) or _may_be_concrete(segment):
            yield segment


def _is_thin_walled(segment: BeamSegment) -> bool:
    section = segment.section
    depth = max(top for *_, top in section) - min(bottom for *_, bottom, _ in section)
    return area_of(section) < tol.OPEN_SECTION * segment.run.width * depth


def _may_be_concrete(segment: BeamSegment) -> bool:
    unknown = segment.element.family == MaterialFamily.UNKNOWN
    return unknown and at_least(segment.run.width, tol.NARROWEST_CONCRETE_BEAM)
