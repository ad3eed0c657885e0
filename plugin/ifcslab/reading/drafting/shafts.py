"""Columns whose shafts are not the upright, solid prisms that they are checked as."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import polygons, unite
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.surroundings import Carrier
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import BuildingMember, Material
from slabengine.model.building import ShaftDoubt
from slabengine.text import Text

LEVELS = (0.1, 0.3, 0.5, 0.7)  # shares of a storey's height, clear of the beams at its head
LEAST_SHARE = 0.85  # of the section that is checked
MOST_LEAN = math.tan(math.radians(15))
LEANS = Text("It leans by over 15°, and columns are checked as upright.")

Cuts = dict[float, BaseGeometry]  # sections, by level


def shaft_doubts(
    members: Sequence[BuildingMember], carriers: Sequence[Carrier]
) -> Iterator[ShaftDoubt]:
    walls = Nearby([each for each in carriers if isinstance(each, WallSegment)])
    lines: dict[str, list[ColumnSegment]] = defaultdict(list)
    for each in carriers:
        if isinstance(each, ColumnSegment) and each.element.material == Material.CONCRETE:
            lines[each.element.id] += each.line()
    for member in members:
        cuts = _cuts(member, lines.get(member.id, ()))
        if len(cuts) > 1 and (reason := _narrowing(member, cuts, walls) or _lean(cuts)):
            yield ShaftDoubt(member.id, member.top, reason)


def _cuts(member: BuildingMember, line: Sequence[ColumnSegment]) -> Cuts:
    """At the levels where the model draws a section."""
    cuts = {}
    for level in (member.bottom + share * member.height for share in LEVELS):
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
