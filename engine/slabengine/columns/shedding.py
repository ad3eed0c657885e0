"""A column that hinges under gravity, and whether its floors have the reserve for what it sheds.

A moment that is lost at the end of a span comes back in it as sagging, along a straight line.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.check import Check, Status
from slabengine.checks.serviceability.excuses import MOST_EXCUSED
from slabengine.codes.rules.members import Section, ShearState
from slabengine.columns.beams import STIRRUP, USUAL_BAR
from slabengine.columns.design import DUCTILE_LOAD, SLIGHT, DesignedColumn, design_of
from slabengine.columns.framing import SENSES, FramedBeam, column_in, head_of, turned_to
from slabengine.columns.shear import shear_until_hinged
from slabengine.columns.span_bars import INTO_SPAN, span_bars
from slabengine.columns.ties import shear_ratios
from slabengine.columns.verdicts import on
from slabengine.errors import CannotAnalyse
from slabengine.layout.parts import DesignSection, Span
from slabengine.members import LoadedMember
from slabengine.members.moments import turned
from slabengine.members.sizing import judged
from slabengine.model import XY
from slabengine.text import Text
from slabengine.units import Dim, Quantity

AT_END = 0.5  # a column this near to the far end of a span holds it
SQUARE = 0.95  # the cosine within which a column's axis lies along a strip
SAGGING = 0.2, 0.8  # the part of a slab's span that is looked at
# Freeing the end of an evenly loaded span adds at most a sixth to the shear at its other end.
SPARE_IN_SHEAR = 6 / 7
ALIKE = 0.95  # where the far end sheds this share as well, its shear does not grow
FIRST_CRACK = 2 / 3  # of Mcr, with the restraint of shrinkage
ACROSS = (np.arange(5) + 0.5) / 5  # of a cut, where its steel is read
TITLE = Text("Moment that the column leaves to the floor")


class SpanReserve(NamedTuple):
    """At one section of a span."""

    moment: float
    added: float
    capacity: float

    @property
    def ratio(self) -> float:
        return (self.moment + self.added) / max(self.capacity, 1e-9)


def hinge_checks(designed: DesignedColumn) -> Iterator[Check]:
    """It passes if it can hinge, the code lets it shed so much, and its floors take the rest."""
    column, loaded = designed.column, designed.column.loaded
    if column.retained == 1:
        return
    gravity = ~loaded.forces.seismic
    ends = np.vstack([column.forces.head[gravity], column.forces.foot[gravity]])
    elastic = float(np.hypot(*ends.T).max()) / column.retained
    remedy = Text(
        "The column hinges before it takes its elastic moment. Add bars to the spans "
        "beside it for the {moment} that it sheds, or make it larger.",
        moment=Quantity(elastic * (1 - column.retained), Dim.MOMENT),
    )
    values, formula = {"Mu": Quantity(elastic, Dim.MOMENT)}, "Mu ≤ k·Mu"
    demand, capacity = elastic, elastic * column.retained
    allowed = 1 - column.retained <= column.rules.most_shed + 1e-9
    if brittle := _brittleness(designed):
        remedy = Text("{first} {second}", first=brittle, second=remedy)
    elif allowed and (worst := _worst_span(loaded)):
        named = zip(("Mu", "ΔM", "φMn"), worst, strict=True)
        values = {name: Quantity(value, Dim.MOMENT) for name, value in named}
        demand, capacity, formula = worst.moment + worst.added, worst.capacity, "Mu + ΔM ≤ φMn"
    yield judged(
        "redistribution",
        TITLE,
        demand,
        capacity,
        Dim.MOMENT,
        remedy,
        Status.CONDITIONAL,
        clause=column.rules.cite("strength"),
        formula=formula,
        values=values | {"k": Quantity(column.retained)},
        note=Text("The floor's deflections are those with the column's elastic moment."),
        **on(loaded),
    )


def _brittleness(designed: DesignedColumn) -> Text | None:
    """Why it would break before it hinges, if it would."""
    column = designed.column
    axial = column.forces.axial[~column.loaded.forces.seismic].max()
    if axial > DUCTILE_LOAD * column.gross_strength:
        return Text("Under this load its concrete may crush before its bars yield: confine it.")
    elastic = replace(column, retained=1.0)
    demand = shear_until_hinged(elastic, designed.layout)
    if max(shear_ratios(elastic, designed.ties, demand, ends).max() for ends in (False, True)) <= 1:
        return None
    return Text(
        "Until its bars yield it takes a shear of {shear}, which its ties must carry.",
        shear=Quantity(float(demand.shear.max()), Dim.FORCE),
    )


def _worst_span(loaded: LoadedMember) -> SpanReserve | None:
    """Of the floors at both its ends; None if the reserve of a span is not known."""
    found = []
    for holder in (each for each in (loaded, column_in(loaded.below)) if each and each.floor):
        shed = _shed(holder, SENSES)
        for sense in np.flatnonzero(shed > SLIGHT * shed.max()):
            sections = _in_span(holder, SENSES[sense], float(shed[sense]))
            if not sections or not _spare_in_deflection(holder, sections):
                return None
            found += sections
    return max(found, key=lambda each: each.ratio, default=None)


def _shed(holder: LoadedMember, ways: Floats) -> Floats:
    """By the columns under and over a joint, to the span that lies each way from it."""
    shed = np.zeros(len(ways))
    for loaded in filter(None, (holder, column_in(holder.above))):
        try:
            column = design_of(loaded).column
        except CannotAnalyse:
            continue
        moments = column.forces.head if loaded is holder else -column.forces.foot
        towards = turned_to(holder, loaded, moments[~loaded.forces.seismic]) @ ways.T
        shed += towards.max(axis=0).clip(min=0.0) * (1 / column.retained - 1)
    return shed


def _shed_at(holder: LoadedMember, place: XY, way: Floats) -> float:
    """By a column at the far end of a span that runs this way from the holder."""
    for other in filter(column_in, holder.structure.members):
        near = other.member.section.distance(shapely.Point(place)) < AT_END
        if near and other.floor is holder.floor and other is not holder:
            return float(_shed(other, turned_to(other, holder, -way[None]))[0])
    return 0.0


def _in_span(holder: LoadedMember, way: Floats, shed: float) -> list[SpanReserve]:
    """Empty if there is no such span, it has no bars, or it has no reserve in shear."""
    for beam in head_of(holder).beams:
        if beam.along @ way > SQUARE and all(beam.actions.supported):
            return _in_beam(holder, beam, shed)
    return _in_frame(holder, way, shed)


def _in_frame(holder: LoadedMember, way: Floats, shed: float) -> list[SpanReserve]:
    along = turned(head_of(holder).axes.angle) @ way
    axis = int(np.abs(along).argmax())
    order = 1 if along[axis] > 0 else -1
    if abs(along[axis]) < SQUARE or (span := _span_from(holder, "xy"[axis], order)) is None:
        return []
    x, y = (span.stations[::order][1], span.offset)[:: 1 - 2 * axis]
    other = _shed_at(holder, (x, y), way)
    spare = other >= ALIKE * shed or _spare_in_shear(holder, span)
    return _in_slab(holder, span, (shed, other)[::order]) if spare else []


def _span_from(holder: LoadedMember, direction: str, order: int) -> Span | None:
    """The span of slab that starts at a column; with an `order` of −1, that ends at it."""
    layout = holder.floor.layout if holder.floor else None
    for frame in layout.frames if layout else ():
        for span in frame.bays:
            near = (span.start, span.end)[::order][0]
            if frame.direction == direction and near and near.id == holder.member.id:
                return span
    return None


def _in_beam(holder: LoadedMember, beam: FramedBeam, shed: float) -> list[SpanReserve]:
    span, members, own = beam.actions, holder.code.members, beam.actions.beam
    if (bars := span_bars(holder, span, beam.end)) is None:
        return []
    depth = own.depth - holder.cover - STIRRUP - max(bars.diameters(beam.clear / 2) or [USUAL_BAR])
    web = Section(own.width, depth, own.depth, own.concrete, holder.steel, kind="beam")
    zone = bars.stirrups(beam.clear - own.depth, beam.clear - INTO_SPAN)
    state = ShearState(bars.areas(np.array([beam.clear - INTO_SPAN]))[0, 0], stirrups=True)
    far = _shed_at(holder, (span.end, span.start)[beam.end], beam.along)
    excess = (
        span.shear[beam.end - 1] + (shed - far) / beam.clear - members.concrete_shear(web, state)
    )
    if not zone or members.stirrups_for(web, excess) > zone.legs * zone.size.area / zone.spacing:
        return []
    places = beam.clear - span.stations if beam.end else span.stations
    added = np.interp(places, (0.0, beam.clear), (shed, far))
    capacities = members.moment_capacity(web, bars.areas(places)[:, 1])
    rows = np.column_stack([span.sagging, added, capacities])[span.sagging > 0]
    return [SpanReserve(*row) for row in rows.tolist()]


def _spare_in_shear(holder: LoadedMember, span: Span) -> bool:
    """Whether the slab's checks of shear in a span, but those at the holder, leave enough."""
    assert holder.floor
    outline = shapely.union_all([strip.outline for strip in span.strips]).buffer(AT_END)
    return all(
        (check.ratio or 0.0) <= SPARE_IN_SHEAR
        for check in holder.floor.checks
        if check.kind in ("punching", "one_way_shear") and holder.member.id not in check.elements
        if check.at and shapely.intersects_xy(outline, *check.at)
    )


def _spare_in_deflection(holder: LoadedMember, sections: list[SpanReserve]) -> bool:
    """Whether the spans at the holder may sag more. The least thickness excuses only so much."""
    assert holder.floor
    middle = max(sections, key=lambda each: each.moment)
    beside = [
        check
        for check in holder.floor.checks
        if check.kind == "deflection" and check.shape
        if shapely.dwithin(check.shape, holder.member.section, AT_END)
    ]
    sags = sags_after(beside, middle.added / max(middle.moment, 1e-9))
    return all(
        sag <= (check.capacity or 0.0) * (MOST_EXCUSED if check.details.get("by_thickness") else 1)
        for check, sag in zip(beside, sags, strict=True)
    )


def sags_after(checks: list[Check], share: float) -> list[float]:
    """Bounds on the deflections round a column, once their sagging moments gain this share.

    A panel on beams goes down with those of both ways, and an overhang with the span beside it.
    """
    most = max((_sag_growth(check, share) for check in checks), default=1.0)
    growths = (
        most if check.details.get("action") == "cantilever" else _sag_growth(check, share)
        for check in checks
    )
    gains = [(check.demand or 0.0) * (by - 1) for check, by in zip(checks, growths, strict=True)]
    beams = [gain for check, gain in zip(checks, gains, strict=True) if "beam" in check.details]
    return [
        (check.demand or 0.0) + (2 * max(beams) if beams and "panel" in check.details else gain)
        for check, gain in zip(checks, gains, strict=True)
    ]


def _sag_growth(check: Check, share: float) -> float:
    """A span with fixed ends gains twice the share that its moment does. Once it cracks, its
    stiffness falls with at most the cube of that moment, as by Branson's formula."""
    cracked = 1 + share
    if "Ma" in check.values:
        moment, cracking = (check.values[name].value for name in ("Ma", "Mcr"))
        cracked *= moment / max(moment, FIRST_CRACK * cracking, 1e-9)
    return (1 + 2 * share) * max(cracked, 1.0) ** 3


def _in_slab(holder: LoadedMember, span: Span, ends: tuple[float, ...]) -> list[SpanReserve]:
    """Across the whole width of a frame, at each of its stations."""
    result = holder.floor
    if not (result and result.actions and result.slab_bars):
        return []
    totals: dict[float, Floats] = {}
    for strip in (each for each in result.actions.strips if each.strip in span.strips):
        for cut in strip.cuts:
            share = (cut.cut.station - span.stations[0]) / span.length
            if SAGGING[0] <= share <= SAGGING[1]:
                own = np.array([cut.sagging, _capacity(holder, result.slab_bars, cut.cut)])
                totals[share] = totals.get(share, 0.0) + own
    return [
        SpanReserve(float(moment), float(np.interp(share, (0, 1), ends)), float(capacity))
        for share, (moment, capacity) in totals.items()
    ]


def _capacity(holder: LoadedMember, bars: Reinforcement, cut: DesignSection) -> float:
    """φMn of its bottom bars."""
    total, order = 0.0, 1 if cut.direction == "x" else -1
    for part in cut.parts:
        width, region = part.high - part.low, part.region
        points = [(cut.station, part.low + share * width)[::order] for share in ACROSS]
        steel = bars.steel_at(points, (1.0, 0.0)[::order], "bottom")
        if (area := steel.area.mean() * width) > 0:
            depth = float(np.average(steel.depth, weights=steel.area))
            section = Section(width, depth, region.thickness, region.concrete, holder.steel)
            total += float(holder.code.members.moment_capacity(section, area))
    return total
