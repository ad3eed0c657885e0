"""Top bars that a code gathers at a column under gravity: at an edge, and inside the floor."""

import numpy as np
import shapely

from slabengine.analysis.actions import Floats, StripActions
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.bars.crossing import (
    OVERHANG,
    BandRequirement,
    BarCrossing,
    column_strip_ends,
)
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.connections.terms import SteelNeed
from slabengine.codes.rules.members.base import steel_area
from slabengine.layout.parts import Interval
from slabengine.model.geometry import to_plan


def edge_band(crossing: BarCrossing, own: SectionStress) -> tuple[Floats, Interval] | None:
    """The hogging moment at an edge column's inner face, by case, and the band that must carry
    all of it; None in a code that shares it with shear."""
    rules, location, axis = crossing.subject.code.connections, crossing.location, crossing.axis
    if not crossing.toward_edge or rules.edge_band_reach(0.0) is None:
        return None
    (face,), centre = crossing.faces, location.at[axis]
    inward, side = np.sign(face - centre), 2 * abs(face - centre)
    behind = (face, face - inward * (side + OVERHANG))
    line = shapely.LineString(
        [to_plan(crossing.direction, s, location.at[1 - axis]) for s in behind]
    )
    reach = rules.edge_band_reach((line & crossing.subject.floor.outline).length) or 0.0
    moments = (own.moments @ own.perimeter.axes)[:, axis]
    at_face = inward * (moments + own.shears * (own.perimeter.centroid[axis] - face))
    return np.asarray(at_face), (crossing.sides[0] - reach, crossing.sides[1] + reach)


def gathered_top_steel(crossing: BarCrossing) -> BandRequirement | None:
    """A share of the steel for the whole frame's hogging moment, close to an interior column."""
    subject, location = crossing.subject, crossing.location
    rules = subject.code.connections
    interior = location.flat and location.perimeter and location.perimeter.position == "interior"
    if rules.gathered_top_steel is None or not interior or subject.floor.prestress:
        return None
    share, reach = rules.gathered_top_steel
    whole, strips = _heavier_side(crossing)
    if whole <= 0:
        return None
    rule = SteelNeed(
        share * whole, rules.cite("gathered"), f"As ≥ {share:g}·At", {"At": steel_area(whole)}
    )
    return crossing.need("gathered", "top", rule, _band(crossing, strips, reach))


def _heavier_side(crossing: BarCrossing) -> tuple[float, list[StripActions]]:
    """The frame's top steel on the side of the column that needs more, and its strips there."""
    subject = crossing.subject
    by_strip = {each.strip: each for each in subject.actions.strips}
    most, heavier = 0.0, []
    for span, end in column_strip_ends(subject, crossing.location, crossing.direction):
        strips = [by_strip[s] for s in span.strips if s in by_strip and by_strip[s].cuts]
        area = sum(_top_steel(subject, each, end.cut.station) for each in strips)
        if area > most:
            most, heavier = area, strips
    return most, heavier


def _top_steel(subject: AnalysedFloor, strip: StripActions, station: float) -> float:
    """What a strip's section nearest to a station needs, up to the most that stays ductile."""
    rules = subject.code.members
    row = min(strip.cuts, key=lambda each: abs(each.cut.station - station))
    section = cut_table(subject).slab.of(strip.strip, row.cut, "top")
    return float(min(rules.required_steel(section, row.hogging), rules.ductile_steel(section)))


def _band(crossing: BarCrossing, strips: list[StripActions], reach: float) -> Interval:
    """A share ``reach`` of the panel on each side, and at least the column. The frame's strips
    end at the middle of those panels."""
    edges = [edge for each in strips for edge in each.strip.offsets]
    line = crossing.location.at[1 - crossing.axis]
    low, high = (line + 2 * reach * (edge - line) for edge in (min(edges), max(edges)))
    return min(low, crossing.sides[0]), max(high, crossing.sides[1])
