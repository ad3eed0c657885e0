"""The beams of a ductile frame at the faces of its columns: their steel and hinge moments."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.bars.cages import BeamCage, StirrupZone
from slabengine.codes.rules.members import Section
from slabengine.columns.ductility import frame_of
from slabengine.columns.framing import FramedBeam, head_of, kept
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.model import FACES, Face
from slabengine.units import MM

TOP = np.array([1.0, 0.0])
INTO_SPAN = 50 * MM  # from a face, where bars are counted
STIRRUP, USUAL_BAR = 10 * MM, 16 * MM
SAME_END = 0.6  # between the end of a span in the floor and in the lateral model
MOST_RATIO = 0.04  # stands for the steel of a section that no steel makes strong enough
# A slab with no beams hands over no more than 2 % of top and 1 % of bottom steel in c2 + 3h give,
# with that band taking 60 % of the moment.
SLAB_STEEL, SLAB_FLEXURE, SLAB_LEVER = 0.03, 0.6, 0.9


class BeamEnd(NamedTuple):
    """A beam at a face. Pairs are of the top and the bottom."""

    section: Section
    provided: Floats
    required: Floats  # for gravity with the earthquake, and by the rules of ductile frames
    slab: Floats  # in its flanges, at each face of the slab
    bars: tuple[float, float]  # the thinnest and the thickest
    hoops: StirrupZone | None  # the widest within two depths
    designed: bool
    sway_shear: float | None  # None with no lateral analysis

    @property
    def steel(self) -> Floats:
        return np.maximum(self.provided, self.required)

    def moments(self, fy: float, block: float, slab: bool = True) -> Floats:
        """Hogging and sagging, with its bars at this stress."""
        section = self.section
        force = (self.steel + TOP * self.slab[0] * slab) * fy
        widths = np.array([section.width, section.width + section.overhangs])
        return np.asarray(
            force * (section.depth - np.minimum(force / block / widths, section.depth) / 2)
        )


def hinge_moments(
    loaded: LoadedMember, end: BeamEnd, steel: float = 1.0, slab: bool = True
) -> Floats:
    """Nominal hogging and sagging strengths, with `steel` times the yield stress."""
    members = loaded.code.members
    fy, block = members.design_fy(loaded.steel), members.block_stress(end.section.concrete)
    return end.moments(steel * fy, block, slab)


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
    shears = []
    for combination in loaded.code.loading.seismic:
        moment = combination.lumped().dead * span.dead_moment
        moment = moment + combination.lumped().live * span.live_moment
        free = moment - np.interp(share, share[[0, -1]], moment[[0, -1]])
        shears.append((free[near] / (span.stations[near] * (1 - share[near]))).max())
    return max(float(max(shears)), 0.0)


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
    cage, station = _cage(loaded, span, end)
    provided, diameters = _bars(cage, station) if cage else (np.zeros(2), [])
    bars = min(diameters, default=USUAL_BAR), max(diameters, default=USUAL_BAR)
    depth = max(beam.depth - floor.beam_cover - STIRRUP - bars[1] / 2, beam.depth / 2)
    overhangs = max(span.flange_width - beam.width, 0.0)
    web = Section(beam.width, depth, beam.depth, beam.concrete, floor.steel, kind="beam")
    sway = _sway(loaded, span, end)
    required = _required(loaded, web, _moments(loaded, span, end, sway[1] if sway else None))
    required[1] = max(required[1], frame.beams.bottom_share * max(required[0], provided[0]))
    return BeamEnd(
        Section(
            beam.width, depth, beam.depth, beam.concrete, floor.steel, "top", "beam", overhangs
        ),
        provided,
        required,
        _slab_steel(loaded, span, end),
        bars,
        _hoops(cage, station, end) if cage else None,
        cage is None or cage.source == "designed",
        sway[0] if sway else None,
    )


def _cage(loaded: LoadedMember, span: BeamActions, end: int) -> tuple[BeamCage | None, float]:
    """The cage of a span, and the station in it just inside one face."""
    bars = loaded.floor.bars if loaded.floor else None
    ends = [(*span.start, 0.0), (*span.end, 0.0)]
    for cage in bars.cages if bars else ():
        if span.beam.id in cage.beams:
            (start, aside, _), (stop, _, _) = cage.axes.from_floor(ends)
            if abs(aside) < cage.width and any(abs(start - a) < INTO_SPAN for a, _ in cage.spans):
                return cage, float((start + INTO_SPAN, stop - INTO_SPAN)[end])
    return None, 0.0


def _bars(cage: BeamCage, station: float) -> tuple[Floats, list[float]]:
    areas: dict[Face | None, float] = defaultdict(float)
    diameters = []
    for group in (group for group in cage.groups if group.role == "beam"):
        along = cage.elevation(group)[..., 0]
        if count := int(((along.min(axis=1) < station) & (along.max(axis=1) > station)).sum()):
            areas[group.face] += count * group.size.area
            diameters.append(group.size.diameter)
    return np.array([areas["top"], areas["bottom"]]), diameters


def _hoops(cage: BeamCage, station: float, end: int) -> StirrupZone | None:
    reach = 2 * cage.depth - 2 * INTO_SPAN
    low, high = (station - reach, station) if end else (station, station + reach)
    zones = (zone for zone in cage.zones if zone.start < high and zone.end > low)
    return max(zones, key=lambda zone: zone.spacing, default=None)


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
            return float(shear), float(moment)
    return None


@kept
def _rows(earthquake: EarthquakeActions) -> dict[tuple[str, str], list[int]]:
    rows = defaultdict(list)
    for row, span in enumerate(earthquake.model.beams):
        rows[span.id, span.floor].append(row)
    return rows


def _moments(loaded: LoadedMember, span: BeamActions, end: int, sway: float | None) -> Floats:
    """Hogging and sagging at a face under the combinations with the earthquake."""
    if sway is None or span.dead_moment is None or span.live_moment is None:
        return np.zeros(2)
    dead, live = float(span.dead_moment[-end]), float(span.live_moment[-end])
    moments = [
        each.earthquake * sway + each.of(dead, live) * np.array([-1.0, 1.0])
        for each in loaded.code.loading.seismic
    ]
    return np.asarray(np.maximum(np.max(moments, axis=0), 0.0))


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
