"""Beams that rest on the side of a girder, and the stirrups that hang them from it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import StirrupRule
from slabengine.checks.members.beams.web import Web
from slabengine.codes.code import Code
from slabengine.codes.rules.beams import StirrupNeed
from slabengine.codes.rules.members import Worked
from slabengine.model import XY, Beam, Floor
from slabengine.text import Text

TOUCH = 0.05
SAME_PLACE = 0.3  # along a girder, of the beams on its two sides
HANGERS = Text("Hanger stirrups")


class HungEnd(NamedTuple):
    """The end of a span that rests on the side of a girder."""

    span: BeamActions
    at: XY
    shear: float


class HungLoad(NamedTuple):
    """The beams that meet a girder at one place."""

    ends: tuple[HungEnd, ...]
    force: Worked  # on its hangers
    length: float  # over which they lie

    def station_on(self, span: BeamSpan) -> float | None:
        """None if it lies beyond this span of the girder."""
        point = shapely.Point(self.ends[0].at)
        beside = span.axis.distance(point) < span.shape.width / 2 + 2 * TOUCH
        return float(span.axis.project(point)) if beside else None


def hung_loads(
    floor: Floor, code: Code, spans: Sequence[BeamActions]
) -> dict[Beam, list[HungLoad]]:
    """By girder; none under a code that asks for no hangers."""
    if "hangers" not in code.construction.clauses:
        return {}
    hung = _hung_ends(floor, spans)
    return {girder: list(_meetings(girder, ends, code)) for girder, ends in hung.items()}


def _hung_ends(floor: Floor, spans: Sequence[BeamActions]) -> dict[Beam, list[HungEnd]]:
    girders = list(dict.fromkeys(span.beam for span in spans))
    plans = shapely.STRtree([beam.outline for beam in girders])
    supports = shapely.STRtree([support.outline for support in floor.supports])
    hung = defaultdict(list)
    for span in spans:
        for end, at in enumerate((span.start, span.end)):
            point = shapely.Point(at)
            if not span.supported[end] or len(supports.query(point, "dwithin", TOUCH)):
                continue
            near = (girders[index] for index in sorted(plans.query(point, "dwithin", TOUCH)))
            if girder := next((beam for beam in near if _crosses(span.beam, beam)), None):
                hung[girder].append(HungEnd(span, at, float(span.shear[-end])))
    return hung


def _crosses(one: Beam, other: Beam) -> bool:
    first, second = (complex(*b.end) - complex(*b.start) for b in (one, other))
    return abs((first / second).imag) > abs((first / second).real) / 4


def _meetings(girder: Beam, ends: Sequence[HungEnd], code: Code) -> Iterator[HungLoad]:
    axis = shapely.LineString([girder.start, girder.end])
    stations = [axis.project(shapely.Point(end.at)) for end in ends]
    groups = dict.fromkeys(
        tuple(i for i, other in enumerate(stations) if abs(other - own) < SAME_PLACE)
        for own in stations
    )
    for meeting in (tuple(ends[i] for i in group) for group in groups):
        carried = [end.span.beam for end in meeting]
        depth = min(max(beam.depth for beam in carried), girder.depth)
        shear = math.fsum(end.shear for end in meeting)
        force = code.construction.hanger_force(shear, depth, girder.depth)
        assert force
        yield HungLoad(meeting, force, max(beam.width for beam in carried) + girder.depth)


def hanger_stretch(web: Web, load: HungLoad, station: float) -> StirrupNeed:
    """Where the hangers lie, with the stirrups that the girder needs there for itself."""
    span = web.span
    start, end = max(station - load.length / 2, 0.0), min(station + load.length / 2, span.clear)
    own = web.between(start, end).for_shear + 2 * web.for_torsion * span.closed
    return StirrupNeed(own, start, end, load.force.formula)


def hanger_rules(web: Web, loads: Sequence[HungLoad]) -> Iterator[StirrupRule]:
    rules = web.span.rules
    for load in loads:
        if (station := load.station_on(web.span)) is not None:
            own = hanger_stretch(web, load, station)
            area = load.force.value / (rules.phi_shear * rules.stirrup_fy(web.section.steel))
            need = own._replace(area=own.area + area / (own.end - own.start))
            yield StirrupRule("hangers", HANGERS, load.force.clause, station, (need,))
