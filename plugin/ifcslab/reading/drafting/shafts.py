"""Columns and walls that are not the upright, solid prisms that they are checked as."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import grown, polygons, unite, without_slivers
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
MOST_LEAN = math.tan(math.radians(15))
LEANS = Text("It leans by over 15°, and columns are checked as upright.")

Cuts = dict[float, BaseGeometry]  # sections, by level


def shaft_doubts(
    members: Sequence[BuildingMember], carriers: Sequence[Carrier]
) -> Iterator[ShaftDoubt]:
    walls = Nearby([each for each in carriers if isinstance(each, WallSegment)])
    segments: dict[str, list[Carrier]] = defaultdict(list)
    for each in carriers:
        segments[each.element.id].append(each)
    for member in (each for each in members if each.material == Material.CONCRETE):
        reasons = (_reason(member, each, walls) for each in segments[member.id])
        if reason := next(filter(None, reasons), None):
            yield ShaftDoubt(member.id, member.top, reason)


def _reason(member: BuildingMember, segment: Carrier, walls: Nearby[WallSegment]) -> Text | None:
    levels = [member.bottom + share * member.height for share in LEVELS]
    if isinstance(segment, WallSegment):
        return _thinning(segment, levels)
    cuts = _cuts(segment.line(), levels) if isinstance(segment, ColumnSegment) else {}
    return (_narrowing(member, cuts, walls) or _lean(cuts)) if len(cuts) > 1 else None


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
    return Text(
        "It steps, tapers or leans: much of it is thinner than the {size} that it is checked with.",
        size=Quantity(wall.thickness, Dim.SIZE),
    )


def _cuts(line: Sequence[ColumnSegment], levels: Sequence[float]) -> Cuts:
    """At the levels where the model draws a section."""
    cuts = {}
    for level in levels:
        solid = next((x.element.solid for x in line if x.low < level < x.high), None)
        if solid and not (cut := solid.section(level)).is_empty:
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


def _lean(cuts: Cuts) -> Text | None:
    low, high = min(cuts), max(cuts)
    aside = cuts[low].centroid.distance(cuts[high].centroid)
    return LEANS if aside > MOST_LEAN * (high - low) else None
