"""Columns and walls that are not the upright, solid prisms that they are checked as."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.lifts import Lift, lifts_under, size_of, stubs_of
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import grown, polygons, unite, without_slivers
from ifcslab.reading.geometry.prisms import Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.surroundings import Carrier
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import BuildingMember, Material
from slabengine.model.building import ShaftDoubt
from slabengine.text import Text
from slabengine.units import Dim, Quantity

LEVELS = (0.1, 0.3, 0.5, 0.7)  # shares of a storey's height, clear of the beams at its head
LEAST_SHARE = 0.85  # of the section that is checked
LEAST_PIERCED_SHARE = 2 / 3  # the same, at a hole or a pocket
MOST_NECK_CUTS = 6  # of the narrowest levels: an intricate column is slow to cut
MOST_LEAN = math.tan(math.radians(15))
LEANS = Text("It leans by over 15°, and columns are checked as upright.")
NOT_CONCRETE = Text("Its lower part is not of concrete, and it is checked as concrete throughout.")
JOINED_KINDS = ("slab", "beam", "wall", "roof", "stair", "footing")  # may be cut out of a column

Cuts = dict[float, BaseGeometry]  # sections, by level


def shaft_doubts(
    members: Sequence[BuildingMember], carriers: Sequence[Carrier], elements: Sequence[Element]
) -> Iterator[ShaftDoubt]:
    walls = Nearby([each for each in carriers if isinstance(each, WallSegment)])
    bodies = Nearby([x for x in elements if x.body and x.kind in JOINED_KINDS])
    segments: dict[str, list[Lift]] = defaultdict(list)
    for each in carriers:
        if isinstance(each, Lift):
            segments[each.element.id].append(each)
    for member in (each for each in members if each.material == Material.CONCRETE):
        reasons = (
            _reason(member, each, walls, bodies) or _other_lift(member, each)
            for each in segments[member.id]
        )
        if reason := next(filter(None, reasons), None):
            yield ShaftDoubt(member.id, member.top, reason)


def _reason(
    member: BuildingMember, segment: Lift, walls: Nearby[WallSegment], bodies: Nearby[Element]
) -> Text | None:
    levels = [member.bottom + share * member.height for share in LEVELS]
    if isinstance(segment, WallSegment):
        return _thinning(segment, levels)
    line = [x for x in segment.line() if x.low < member.top and x.high > member.bottom]
    cuts = _cuts(line, levels)
    reason = (_narrowing(member, cuts, walls) or _lean(cuts)) if len(cuts) > 1 else None
    return reason or _neck(member, line, bodies)


def _other_lift(member: BuildingMember, head: Lift) -> Text | None:
    """Whether it stands, within its storey, on what is not concrete, or on a thinner wall."""
    lifts = lifts_under(head, member.outline, member.bottom) if head.low < member.top else []
    for lift in lifts:
        element = lift.element
        if element.material != Material.CONCRETE and element.family != MaterialFamily.UNKNOWN:
            return NOT_CONCRETE
        if isinstance(head, WallSegment) and size_of(lift) < LEAST_SHARE * head.thickness:
            return _thinner_than(head)
    return None


def _thinning(wall: WallSegment, levels: Sequence[float]) -> Text | None:
    """Whether at two levels it is thinner all along. Openings may leave a film, or nothing."""
    inset = LEAST_SHARE * wall.thickness / 2
    upright = (x for x in wall.solid.prisms if not (x.top.slope or x.bottom.slope))
    through = (x.plan for x in upright if x.low < levels[0] and x.high > levels[-1])
    if any(not grown(plan, -inset).is_empty for plan in through):
        return None
    cuts = (without_slivers(wall.solid.section(level), tol.FILM) for level in levels)
    if sum(not cut.is_empty and grown(cut, -inset).is_empty for cut in cuts) < 2:
        return None
    return _thinner_than(wall)


def _thinner_than(wall: WallSegment) -> Text:
    return Text(
        "It steps, tapers or leans: much of it is thinner than the {size} that it is checked with.",
        size=Quantity(wall.thickness, Dim.SIZE),
    )


def _cuts(line: Sequence[ColumnSegment], levels: Sequence[float]) -> Cuts:
    """At the levels where the model draws a section."""
    cuts = {}
    for level in levels:
        solids = (solid for x in line if x.low < level < x.high for solid in _solids(x))
        if cut := next(filter(None, (solid.section(level) for solid in solids)), None):
            cuts[level] = cut
    return cuts


def _narrowing(member: BuildingMember, cuts: Cuts, walls: Nearby[WallSegment]) -> Text | None:
    """The least section is left out, since a landing or a beam may be cut out of it there."""
    level, cut = sorted(cuts.items(), key=lambda each: each[1].area)[1]
    least = LEAST_SHARE * member.section.area
    if cut.area < least:  # some tools cut a column by the walls that join it
        joined = walls.at(member.outline, level, level, reach=0)
        cut = unite([cut, *(part for x in joined for part in polygons(x.plan & member.outline))])
    if cut.area >= least:
        return None
    return Text(
        "It is hollow, or narrower lower down: it has {share:.0f} % of the solid section at its "
        "head, which is the one that is checked.",
        share=100 * cut.area / member.section.area,
    )


def _neck(
    member: BuildingMember, line: Sequence[ColumnSegment], bodies: Nearby[Element]
) -> Text | None:
    """A narrow stretch under a whole section, where nothing else lies in what it lacks."""
    areas = _rough_areas(line, member.bottom + tol.BEDDING, member.top)
    least = LEAST_SHARE * member.section.area
    head = max((z for z, area in areas.items() if area >= least), default=-math.inf)
    narrow = [z for z, area in areas.items() if z < head and 0 < area < least]
    for level, cut in _cuts(line, sorted(narrow, key=areas.__getitem__)[:MOST_NECK_CUTS]).items():
        lacking = grown(member.outline - cut, -tol.JUST_INSIDE)
        joined = bodies.at(lacking, level - tol.FILM, level + tol.FILM, reach=0)
        if _is_neck(cut, member.section) and not joined:
            return Text(
                "It has a neck {height} over its foot, with {share:.0f} % of the section that is "
                "checked.",
                height=Quantity(level - member.bottom, Dim.LENGTH),
                share=100 * cut.area / member.section.area,
            )
    return None


def _is_neck(cut: BaseGeometry, whole: BaseGeometry) -> bool:
    """A lifting hole or a pocket for bolts leaves its outer size, and most of its area."""
    narrower = cut.convex_hull.area < LEAST_SHARE * whole.convex_hull.area
    return narrower or cut.area < LEAST_PIERCED_SHARE * whole.area


def _rough_areas(line: Sequence[ColumnSegment], low: float, high: float) -> dict[float, float]:
    """Just under and over each change of section, with every prism taken as level."""
    prisms = [prism for x in line for solid in _solids(x) for prism in solid.prisms]
    spans = [(p.bottom.at(*p.centre), p.top.at(*p.centre), p.plan.area) for p in prisms]
    breaks = {round(z, 2) for prism in prisms for z in (prism.low, prism.high)}
    levels = sorted(z + side * tol.FILM for z in breaks for side in (-1, 1))
    return {z: sum(area for a, b, area in spans if a < z < b) for z in levels if low < z < high}


def _solids(column: ColumnSegment) -> list[Solid]:
    return [each.solid for each in (column.element, *stubs_of(column))]


def _lean(cuts: Cuts) -> Text | None:
    low, high = min(cuts), max(cuts)
    aside = cuts[low].centroid.distance(cuts[high].centroid)
    return LEANS if aside > MOST_LEAN * (high - low) else None
