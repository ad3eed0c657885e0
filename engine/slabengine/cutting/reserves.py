"""Where a floor's results leave no room for a hole, or room only with trim bars.

These are estimates on the safe side. The tests hold them against full rechecks.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import StripActions
from slabengine.checks.check import Check, Status
from slabengine.checks.members.openings import SHARES
from slabengine.checks.serviceability.deflection import GROSS_SAG
from slabengine.codes.code import Code
from slabengine.cutting.holes import Hole
from slabengine.cutting.obstacles import Area, grown
from slabengine.layout.parts import DesignSection, Interval, Layout, Strip
from slabengine.model import DIRECTIONS, FACES, Direction, Floor
from slabengine.model.geometry import across, to_plan
from slabengine.results import FloorResult
from slabengine.units import MM

USABLE = 0.97  # of a capacity: the rest is a margin for the change of mesh
SHADOW_GAIN = 3.0  # rise of the punching stress, per share of the perimeter that is lost
CLOSE_SHADOW = 4.0  # slab thicknesses from a support, within which no hole is free
NARROWING = 1.5  # a ratio grows with this power of the width before over the width after
DISTURBED = 0.5  # rise of the forces at one hole's size from a hole; it falls with the square
SOFTENING = 5.0  # rise of a deflection, by about the square of the share of its span that is cut
LIGHT_STEEL = 0.6  # shear strength where the bars are fewest, over that at the support
UNNOTICED = 0.02  # by which a check that already has a condition may grow
BESIDE_FINDING = 1.5  # metres
FARTHEST = 8.0  # beyond which a hole disturbs nothing
SPARE_BARS = 0.85  # the share of given bars that may be in use once a hole has cut some

PUNCHING = frozenset(
    {"punching", "punching_wall", "punching_drop", "punching_group", "punching_outer"}
)
# Kinds of check that depend on sizes or on the choice of bars, and not on the forces.
UNMOVED = frozenset(
    {"beam_depth", "cover", "detailing", "drop_panel", "fire", "material", "opening",
     "punching_outer", "punching_reinforcement", "ribs", "tendon_anchorage", "tendon_spacing",
     "tendon_stress", "thickness"}
)  # fmt: skip
OF_BARS = frozenset({"anchorage", "crack_control", "integrity", "minimum_steel", "detailing"})


def reserve_areas(result: FloorResult, code: Code, hole: Hole) -> Iterator[Area]:
    """The areas in which this hole would use up the spare capacity of some check."""
    assert result.actions is not None
    strips = {each.strip.id: each for each in result.actions.strips}
    of_spans = defaultdict(list)  # stresses with tendons are taken across a whole frame
    for name, each in strips.items():
        of_spans[f"{each.strip.frame}:{each.strip.span}"].append(name)
    for check in result.checks:
        if (place := place_of(check)) is None:
            continue
        if check.kind in PUNCHING:
            yield from _near_perimeter(result, code, check, place, hole)
        named = [check.details.get("strip"), *check.details.get("strips", ())]
        if check.kind == "prestress_stress" and (member := check.details.get("member")):
            named = of_spans.get(member, [member])
        own = [strips[name] for name in named if name in strips]
        yield from _around_check(result, check, place, own, hole)
    yield from _oversize(result, hole)
    yield from _cut_bars(result, hole)


def _around_check(
    result: FloorResult, check: Check, place: BaseGeometry, strips: list[StripActions], hole: Hole
) -> Iterator[Area]:
    verified = result.bars is not None and result.bars.verified
    if check.status.severity > Status.CONDITIONAL.severity:
        yield "finding", grown(place, BESIDE_FINDING + hole.longest)
        yield from (("finding", each.strip.outline) for each in strips)
    elif check.kind == "deflection":
        yield from _softened(check, place, hole)
    elif check.kind not in UNMOVED and (verified or check.kind not in OF_BARS):
        yield from _disturbed(check, place, hole)
        if strips:
            yield from _narrowed(check, strips, hole)
        if check.kind == "one_way_shear" and check.demand is not None:
            yield from _along_supports(result.floor, check, hole)


def place_of(check: Check) -> BaseGeometry | None:
    if check.shape is not None and not check.shape.is_empty:
        return check.shape
    return shapely.Point(check.at) if check.at else None


def _spare_capacity(check: Check) -> float:
    """By what share of itself a check's demand may grow."""
    if check.status == Status.CONDITIONAL:
        return max(USABLE / (check.ratio or 1.0) - 1, UNNOTICED)
    if check.demand and "capacity_max_kN" in check.details:  # a new design brings what shear needs
        return float(USABLE * check.details["capacity_max_kN"] / check.demand - 1)
    return USABLE / check.ratio - 1 if check.ratio else math.inf


def _narrowed(check: Check, strips: list[StripActions], hole: Hole) -> Iterator[Area]:
    """Where the section that a hole leaves of some strips is too narrow."""
    width = check.details.get("width_m") or sum(_width(each.strip.offsets) for each in strips)
    left = max(1 - hole.across(strips[0].strip.direction) / width, 0.0)
    bearable = (
        1 + _spare_capacity(check)
    ) * left**NARROWING  # as a share of the force at the check
    for each in strips if bearable < 1 else ():
        if check.kind != "one_way_shear":
            yield "reserve", each.strip.outline
            continue
        most = max((cut.shear for cut in each.cuts if cut.cut.for_shear), default=0.0)
        short = {cut.cut for cut in each.cuts if cut.shear >= LIGHT_STEEL * bearable * most}
        yield from (("reserve", area) for area in _stretches(each.strip, short))


def _along_supports(floor: Floor, check: Check, hole: Hole) -> Iterator[Area]:
    """The check stands for every section beside its walls and beams, which a hole may narrow."""
    left = max(1 - hole.longest / check.details["width_m"], 0.0)
    if (1 + _spare_capacity(check)) * left**NARROWING < 1:
        reach = check.details["d_m"] + hole.longest
        for member in (*floor.walls, *floor.beams):
            if member.id in check.details["supports"][:1]:
                yield "reserve", grown(member.outline, reach)


def _softened(check: Check, place: BaseGeometry, hole: Hole) -> Iterator[Area]:
    """Where a hole would raise a deflection past its limit. For a slab that meets the minimum
    thickness or needs movement joints, that limit is `GROSS_SAG`."""
    span, room = check.details["span_m"], _spare_capacity(check)
    if check.details.get("by_thickness") or check.status == Status.CONDITIONAL:
        sag = check.details["total_mm"] * MM / (GROSS_SAG * span)
        room = USABLE / sag - 1 if 0 < sag <= 1 else math.inf
    share = hole.longest / span
    if SOFTENING * share * (share + 0.1) > room:
        yield "reserve", grown(place, 2 * hole.longest)


def _disturbed(check: Check, place: BaseGeometry, hole: Hole) -> Iterator[Area]:
    """Forces flow round a hole, and so rise near it."""
    if (room := _spare_capacity(check)) < DISTURBED:
        reach = hole.longest * (math.sqrt(DISTURBED / max(room, UNNOTICED / 4)) - 1)
        yield "reserve", grown(place, min(reach, FARTHEST))


def _near_perimeter(
    result: FloorResult, code: Code, check: Check, perimeter: BaseGeometry, hole: Hole
) -> Iterator[Area]:
    """Where a hole shortens a punching perimeter, and where by more than a third of its spare
    capacity (`SHADOW_GAIN`)."""
    assert result.layout is not None and check.at is not None
    floor, rules = result.floor, code.connections
    inside = perimeter.convex_hull
    depth = max(floor.region_at(check.at).thickness, check.details.get("d_m", 0.0) + floor.cover)
    support = next((c.bearing for c in floor.columns if c.id == check.elements[0]), inside)
    counted = [grown(support, 1.05 * rules.opening_reach * depth), grown(inside, depth)]
    if rules.column_strip_openings:
        counted += _column_strips(result.layout, check.elements[0])
    yield "shadow", grown(support, CLOSE_SHADOW * depth)
    # A wedge as wide as the hole's diagonal, where the perimeter lies farthest from the centre.
    centre = shapely.Point(check.at)
    radius = math.sqrt(2) * float(shapely.hausdorff_distance(centre, inside.boundary))
    # Under drift, the limit on a connection's shear is far lower than its strength.
    drifts = floor.seismic.declared or rules.seismic_code
    room = 0.0 if drifts or check.status != Status.PASS else _spare_capacity(check)
    spare = perimeter.length * (1 - 1 / (1 + room))
    reach = radius * hole.diagonal * SHADOW_GAIN / spare if spare > 0 else math.inf
    too_near = centre.buffer(min(reach, 10 * FARTHEST), quad_segs=6)
    yield from (("punching", area & too_near) for area in counted)
    yield "punching", grown(inside, depth)


def _column_strips(layout: Layout, support: str) -> list[BaseGeometry]:
    return [
        strip.outline
        for frame in layout.frames
        for span in frame.spans
        if any(end and end.id == support for end in (span.start, span.end))
        for strip in span.strips
        if strip.kind == "column"
    ]


def _oversize(result: FloorResult, hole: Hole) -> Iterator[Area]:
    """Where the hole, with the openings beside it, exceeds the code's sizes for flat slabs."""
    assert result.layout is not None
    flat = [s for f in result.layout.frames for p in f.spans if not p.beam for s in p.strips]
    columns, middles = _strip_areas(flat, "column"), _strip_areas(flat, "middle")
    holes = shapely.STRtree([opening.outline for opening in result.floor.openings])
    for strip in flat:
        other, width = across(strip.direction), _width(strip.offsets)
        # The limit goes by the number of column strips that cross there.
        if strip.kind == "column":
            limits = [(SHARES[2] * width, columns[other]), (SHARES[1] * width, middles[other])]
        else:
            limits = [(SHARES[1] * (width * _halves(strip, flat)), columns[other])]
        level = list(_level_with(strip, holes))
        for limit, crossing in limits:
            spare = limit - hole.across(strip.direction)
            yield from (("size", area & crossing) for area in _too_full(strip, level, spare))
    yield "bars", columns["x"] & columns["y"]


def _strip_areas(strips: list[Strip], kind: str) -> dict[Direction, BaseGeometry]:
    return {
        d: shapely.union_all([s.outline for s in strips if (s.kind, s.direction) == (kind, d)])
        for d in DIRECTIONS
    }


def _too_full(
    strip: Strip, stretches: list[tuple[BaseGeometry, float]], spare: float
) -> list[BaseGeometry]:
    """The stretches of a strip whose openings take more than the spare width."""
    return [strip.outline] if spare < 0 else [area for area, taken in stretches if taken > spare]


def _halves(strip: Strip, strips: list[Strip]) -> float:
    """The width of a whole middle strip, over that of this half."""
    station = sum(strip.stations) / 2
    for other in strips:
        alike = other is not strip and (other.kind, other.direction) == (
            strip.kind,
            strip.direction,
        )
        if alike and other.stations[0] < station < other.stations[1]:
            low, high = min(*strip.offsets, *other.offsets), max(*strip.offsets, *other.offsets)
            if abs(high - low - _width(strip.offsets) - _width(other.offsets)) < 0.01:
                return (high - low) / _width(strip.offsets)
    return 1.0


def _level_with(strip: Strip, holes: shapely.STRtree) -> Iterator[tuple[BaseGeometry, float]]:
    """The stretches of a strip beside its openings, and the width that those take in all."""
    beside = _width(strip.offsets) * (strip.kind == "middle")
    band = _box(strip, strip.stations, (strip.offsets[0] - beside, strip.offsets[1] + beside))
    parts = [holes.geometries[index] & band for index in sorted(holes.query(band, "intersects"))]
    taken = sum(Hole.around(part).across(strip.direction) for part in parts)
    for x0, y0, x1, y1 in (part.bounds for part in parts):
        stations = to_plan(strip.direction, x0, y0)[0], to_plan(strip.direction, x1, y1)[0]
        yield _box(strip, stations, strip.offsets), taken


def _cut_bars(result: FloorResult, hole: Hole) -> Iterator[Area]:
    """The stretches of strips where what a hole leaves of the bars is less than strength needs."""
    assert result.layout is not None
    if (bars := result.bars) is None:
        yield "bars", result.floor.outline
        return
    use = np.max(
        [bars.required[f] / np.maximum(bars.provided[f].area, 1e-12) for f in FACES], axis=0
    )
    in_use: dict[DesignSection, float] = defaultdict(
        float, zip(bars.cuts, use.tolist(), strict=True)
    )
    yield from (("bars", wing.zone) for wing in result.layout.wings)  # its strips are not mapped
    reason, most = ("given_bars", SPARE_BARS) if bars.verified else ("bars", 1.0)
    for strip in result.layout.strips:
        lost = hole.across(strip.direction)
        short = {cut for cut in strip.cuts if in_use[cut] > most * (1 - lost / cut.width)}
        yield from ((reason, area) for area in _stretches(strip, short))


def _stretches(strip: Strip, chosen: set[DesignSection]) -> Iterator[BaseGeometry]:
    """The parts of a strip that are nearest to some of its cuts."""
    stations = [cut.station for cut in strip.cuts]
    ends = [strip.stations[0], *(sum(pair) / 2 for pair in pairwise(stations)), strip.stations[1]]
    for is_chosen, run in groupby(range(len(stations)), key=lambda row: strip.cuts[row] in chosen):
        if is_chosen:
            rows = list(run)
            yield _box(strip, (ends[rows[0]], ends[rows[-1] + 1]), strip.offsets)


def _width(interval: Interval) -> float:
    return interval[1] - interval[0]


def _box(strip: Strip, stations: Interval, offsets: Interval) -> BaseGeometry:
    low, high = (
        to_plan(strip.direction, *corner) for corner in zip(stations, offsets, strict=True)
    )
    return shapely.box(*low, *high)
