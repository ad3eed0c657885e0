"""The beams of a ductile frame at the faces of its columns: their steel and hinge moments."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.members import Section
from slabengine.columns.ductility import frame_of
from slabengine.columns.framing import FramedBeam, head_of, kept
from slabengine.columns.isolated import added_to_beam
from slabengine.columns.span_bars import INTO_SPAN, BarsFromFace, span_bars
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.model import FACES
from slabengine.units import MM

TOP = np.array([1.0, 0.0])
STIRRUP, USUAL_BAR = 10 * MM, 16 * MM
SAME_END = 0.6  # between the end of a span in the floor and in the lateral model
MOST_RATIO = 0.04  # stands for the steel of a section that no steel makes strong enough
# A slab with no beams hands over no more than 2 % of top and 1 % of bottom steel in c2 + 3h give,
# with that band taking 60 % of the moment.
SLAB_STEEL, SLAB_FLEXURE, SLAB_LEVER = 0.03, 0.6, 0.9


# Where hinges are moved: on the moment at the face, and the most intermediate over main steel.
FACE_STRENGTH, INTERMEDIATE_SHARE = 1.3, 0.35
INTERMEDIATE_BARS, THINNEST_BAR = 4, 9.4 * MM
STEEPEST = 2.0  # the most by which the moment is taken to grow from such a hinge to the face


class MovedHinge(NamedTuple):
    """A hinge one effective depth from the face. Pairs are of hogging and sagging."""

    at_face: Floats  # the design moments
    at_hinge: Floats
    provided: Floats  # the steel at the hinge
    required: Floats
    intermediate: float  # the least area of the bars between the top and the bottom
    shear_span: float


class BeamEnd(NamedTuple):
    """A beam at a face. Pairs are of the top and the bottom."""

    section: Section
    provided: Floats
    required: Floats  # for gravity with the earthquake, and by the rules of ductile frames
    slab: Floats  # in its flanges, at each face of the slab
    bars: tuple[float, float]  # the thinnest and the thickest
    span: BarsFromFace | None
    sway_shear: float | None  # None with no lateral analysis
    reverses: bool  # the earthquake may make it sag
    hinge: MovedHinge | None = None

    @property
    def designed(self) -> bool:
        return self.span is None or self.span.cage.source == "designed"

    @property
    def steel(self) -> Floats:
        return np.maximum(self.provided, self.required)

    @property
    def pulled(self) -> Floats:
        """With half of any intermediate bars at each face."""
        if self.hinge is None:
            return self.steel
        modelled = float(self.span.side_bars().sum()) if self.span else 0.0
        return self.steel + max(self.hinge.intermediate, modelled) / 2

    @property
    def to_hinge(self) -> float:
        return float(self.section.depth) if self.hinge else 0.0

    @property
    def hinge_steel(self) -> Floats:
        return np.maximum(self.hinge.provided, self.hinge.required) if self.hinge else self.steel


def nominal_moments(
    loaded: LoadedMember, section: Section, areas: Floats, steel: float = 1.0
) -> Floats:
    """Hogging and sagging, with `steel` times the yield stress."""
    members = loaded.code.members
    force = areas * steel * members.design_fy(loaded.steel)
    widths = np.array([section.width, section.width + section.overhangs])
    block = force / members.block_stress(section.concrete) / widths
    return np.asarray(force * (section.depth - np.minimum(block, section.depth) / 2))


def steel_for(loaded: LoadedMember, section: Section, moments: Floats) -> Floats:
    """The areas that give these nominal strengths in its web."""
    members = loaded.code.members
    per_depth = members.block_stress(section.concrete) * section.width
    block = section.depth - np.sqrt(np.maximum(section.depth**2 - 2 * moments / per_depth, 0.0))
    return np.asarray(block * per_depth / members.design_fy(loaded.steel))


def hinge_moments(
    loaded: LoadedMember, end: BeamEnd, steel: float = 1.0, slab: bool = True
) -> Floats:
    """Nominal hogging and sagging strengths at the face, with `steel` times the yield stress."""
    return nominal_moments(loaded, end.section, end.pulled + TOP * end.slab[0] * slab, steel)


@kept
def ends_at(loaded: LoadedMember) -> tuple[tuple[FramedBeam, BeamEnd], ...]:
    """The beams at a column's head that are held at both ends, and so can hinge."""
    spans = (each for each in head_of(loaded).beams if all(each.actions.supported))
    return tuple((each, beam_end(loaded, each.actions, each.end)) for each in spans)


def by_sense(loaded: LoadedMember, values: list[Floats]) -> Floats:
    """Sums (axis, sense of sway) of a (hogging, sagging) pair for each beam at a column's head."""
    total = np.zeros((2, 2))
    for (beam, _), pair in zip(ends_at(loaded), values, strict=True):
        total += np.outer(np.abs(beam.along), pair[:: beam.sense])
    return total


def floor_strength(loaded: LoadedMember, steel: float = 1.0) -> Floats:
    """ΣMnb of the beams at a column's head, along each of its axes, in the stronger sense."""
    moments = [hinge_moments(loaded, end, steel) for _, end in ends_at(loaded)]
    return np.asarray(by_sense(loaded, moments).max(axis=1))


def most_from_floor(loaded: LoadedMember, steel: float) -> Floats:
    """The most that the floor at a column's head can put on its joint, along each axis."""
    head = head_of(loaded)
    if not loaded.floor:
        return np.zeros(2)
    band, depth = np.array(head.shape.sides[::-1]) + 3 * head.slab, head.slab - 30 * MM
    slab = SLAB_STEEL * band * SLAB_LEVER * depth**2 * steel * loaded.steel.fy / SLAB_FLEXURE
    framed = [any(beam.axis == axis for beam, _ in ends_at(loaded)) for axis in (0, 1)]
    return np.where(framed, floor_strength(loaded, steel), slab)


def gravity_shear(loaded: LoadedMember, span: BeamActions, end: int) -> float:
    """At a face of a span that is hinged at both, under the loads that go with the earthquake.

    It is read from the free moment, as that of the even load which gives as much at some station.
    """
    share = span.stations / math.dist(span.start, span.end)
    near = (abs(share - end) > 0.08) & (abs(share - end) < 0.6)
    if span.dead_moment is None or span.live_moment is None or not near.any():
        return float(span.shear[-end])
    free = _free_moments(loaded, span)[:, near]
    return max(float((free / (span.stations[near] * (1 - share[near]))).max()), 0.0)


def gravity_shears(loaded: LoadedMember, span: BeamActions, end: int, places: Floats) -> Floats:
    """Likewise, at these distances from that face: the slope of the free moment."""
    stations = math.dist(span.start, span.end) - places if end else places
    if span.dead_moment is None or span.live_moment is None or len(span.stations) < 3:
        return np.interp(stations, span.stations, span.shear)
    steps = np.diff(span.stations)
    slopes = np.abs(np.diff(_free_moments(loaded, span))).max(axis=0) / np.maximum(steps, MM)
    return np.interp(stations, span.stations[:-1] + steps / 2, slopes)


def _free_moments(loaded: LoadedMember, span: BeamActions) -> Floats:
    """By combination with the earthquake, and station."""
    lumped = (each.lumped() for each in loaded.code.loading.seismic)
    factors = np.array([(each.dead, each.live) for each in lumped])
    moments, ends = factors @ np.array([span.dead_moment, span.live_moment]), [0, -1]
    return np.array([m - np.interp(span.stations, span.stations[ends], m[ends]) for m in moments])


def beam_end(loaded: LoadedMember, span: BeamActions, end: int) -> BeamEnd:
    """Worked out once, for the joints at both ends of the span."""
    known, key = _known_ends(loaded.structure), (loaded.member.floor, id(span), end)
    if key not in known:
        known[key] = _beam_end(loaded, span, end)
    return known[key]


@kept
def _known_ends(structure: LoadedBuilding) -> dict[tuple[str, int, int], BeamEnd]:
    return {}


def _beam_end(loaded: LoadedMember, span: BeamActions, end: int) -> BeamEnd:
    assert loaded.floor
    floor, beam, frame = loaded.floor.floor, span.beam, frame_of(loaded)
    assert frame
    own = span_bars(loaded, span, end)
    provided = own.areas(np.array([INTO_SPAN]))[0] if own else np.zeros(2)
    diameters = own.diameters(INTO_SPAN) if own else []
    bars = min(diameters, default=USUAL_BAR), max(diameters, default=USUAL_BAR)
    depth = max(beam.depth - floor.beam_cover - STIRRUP - bars[1] / 2, beam.depth / 2)
    web = Section(beam.width, depth, beam.depth, beam.concrete, floor.steel, kind="beam")
    section = replace(web, face="top", overhangs=max(span.flange_width - beam.width, 0.0))
    sway, slab, hinge = _sway(loaded, span, end), _slab_steel(loaded, span, end), None
    moments = _moments(loaded, span, end, sway, np.zeros(1))[0].clip(min=0.0)
    required = _required(loaded, web, moments)
    if frame.beams.moved_hinges:
        hinge = _moved_hinge(loaded, web, own, partial(_moments, loaded, span, end, sway), span)
        required = np.maximum(required, _beside_hinge(loaded, section, hinge))
        slab = slab * (min(hinge.at_hinge[0] / moments[0], 1.0) if moments[0] > 0 else 1.0)
    required[1] = max(required[1], frame.beams.bottom_share * max(required[0], provided[0]))
    shear, reverses = (sway[0], bool(moments[1] > 0)) if sway else (None, True)
    return BeamEnd(section, provided, required, slab, bars, own, shear, reverses, hinge)


def _moved_hinge(
    loaded: LoadedMember,
    web: Section,
    bars: BarsFromFace | None,
    moments: Callable[[Floats], Floats],
    span: BeamActions,
) -> MovedHinge:
    assert loaded.floor
    at_face, at_hinge = moments(np.array([0.0, web.depth])).clip(min=0.0)
    places = np.linspace(0, math.dist(span.start, span.end), 41)
    hogging = np.minimum.accumulate(moments(places)[:, 0])
    sizes = loaded.code.bars.sizes(loaded.floor.floor.bar)
    thinnest = next(each for each in sizes if each.diameter >= THINNEST_BAR)
    return MovedHinge(
        at_face,
        at_hinge,
        bars.areas(np.array([web.depth]))[0] if bars else np.zeros(2),
        np.maximum(steel_for(loaded, web, at_hinge), _required(loaded, web, np.zeros(2))),
        INTERMEDIATE_BARS * thinnest.area,
        float(np.interp(0.0, -hogging, places)),
    )


def _beside_hinge(loaded: LoadedMember, section: Section, hinge: MovedHinge) -> Floats:
    """The steel at the face. A hinge that is stronger than its moment raises the face's too."""
    strength = nominal_moments(loaded, section, np.maximum(hinge.provided, hinge.required))
    at_face, at_hinge = hinge.at_face[0], hinge.at_hinge[0]
    growth = at_face / at_hinge if at_face < STEEPEST * at_hinge else STEEPEST, 1.0
    areas = steel_for(loaded, section, FACE_STRENGTH * np.maximum(hinge.at_face, strength * growth))
    return np.maximum(areas, TOP * hinge.intermediate / INTERMEDIATE_SHARE)


def _sway(loaded: LoadedMember, span: BeamActions, end: int) -> tuple[float, float] | None:
    """The earthquake's largest shear and moment at one end of a span."""
    earthquake = loaded.structure.earthquake
    rows = _rows(earthquake).get((span.beam.id, loaded.member.floor), ()) if earthquake else ()
    at = (span.start, span.end)[end]
    for row in rows:
        assert earthquake
        own = earthquake.model.beams[row]
        gaps = np.hypot(*np.subtract([own.start, own.end], at).T)
        same_way = np.subtract(own.end, own.start) @ np.subtract(span.end, span.start) > 0
        near = end if same_way else 1 - end
        if gaps[near] < SAME_END:
            shear, moment, _ = np.abs(earthquake.response.beams[:, row, near]).max(axis=0)
            more = added_to_beam(loaded.structure, span, end)
            return float(shear) + more[0], float(moment) + more[1]
    return None


@kept
def _rows(earthquake: EarthquakeActions) -> dict[tuple[str, str], list[int]]:
    rows = defaultdict(list)
    for row, span in enumerate(earthquake.model.beams):
        rows[span.id, span.floor].append(row)
    return rows


def _moments(
    loaded: LoadedMember,
    span: BeamActions,
    end: int,
    sway: tuple[float, float] | None,
    places: Floats,
) -> Floats:
    """The most hogging and sagging with the earthquake, signed, at distances from a face."""
    if sway is None or span.dead_moment is None or span.live_moment is None:
        return np.zeros((len(places), 2))
    stations = span.stations[-1] - places if end else span.stations[0] + places
    dead, live = (
        np.interp(stations, span.stations, m) for m in (span.dead_moment, span.live_moment)
    )
    moments = [
        each.earthquake * (sway[1] - sway[0] * places)[:, None]
        + np.outer(each.of(dead, live), (-1.0, 1.0))
        for each in loaded.code.loading.seismic
    ]
    return np.asarray(np.max(moments, axis=0))


def _required(loaded: LoadedMember, web: Section, moments: Floats) -> Floats:
    members = loaded.code.members
    areas = np.array([float(members.required_steel(web, moment)) for moment in moments])
    least = float(members.minimum_steel(web, np.inf))
    return np.asarray(np.clip(areas, least, MOST_RATIO * web.width * web.depth))


def _slab_steel(loaded: LoadedMember, span: BeamActions, end: int) -> Floats:
    """Along a beam, in the width of slab that works with it at a joint."""
    result, frame = loaded.floor, frame_of(loaded)
    if not (result and result.bars and frame):
        return np.zeros(2)
    way = np.subtract(span.end, span.start)
    clear = float(np.linalg.norm(way))
    along, face = way / clear, np.array((span.start, span.end)[end])
    inside = face + along * (1 - 2 * end) * INTO_SPAN
    points = inside + np.outer((1, -1), (along[1], -along[0])) * (span.beam.width / 2 + 0.3)
    points = points[shapely.intersects_xy(result.floor.outline, points)]
    if not len(points):
        return np.zeros(2)
    slab, sides = result.floor.region_at(tuple(points[0])).thickness, len(points)
    overhang = loaded.code.members.flange_overhang(clear, span.beam.width, slab, sides)
    if frame.joints.flanges:
        overhang = frame.joints.flanges[sides - 1] * slab
    per_width = [result.bars.steel_at(points, along, each).area.sum() for each in FACES]
    return np.asarray(overhang * np.array(per_width))
