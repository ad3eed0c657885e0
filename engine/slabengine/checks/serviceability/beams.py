"""Deflection of concrete beams, with the steel that their strength needs."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from shapely import LineString, Point, Polygon

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.plate.beams import STUB
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.bending import choose_bars, largest_moment
from slabengine.checks.members.beams.given import GivenSpan
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stops import moments_at
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.beams.verified import OTHER
from slabengine.checks.members.span_steel import beam_span_steel
from slabengine.checks.members.thickness import span_ends, thickness_check
from slabengine.checks.serviceability.cracked import SpanSections, beam_critical
from slabengine.checks.serviceability.deflection import Sagging, Stiffness, deflection_check
from slabengine.checks.serviceability.excuses import ThicknessTableScope, excused
from slabengine.checks.serviceability.sag import Surface
from slabengine.codes.rules.members.sizes import OneWaySpan
from slabengine.layout.plan import polygons
from slabengine.model import XY, Face, Material
from slabengine.text import Text

TITLE = Text("Deflection of the beam")
INSIDE_FLOOR = 1.0  # a beam's end this far from the slab's edge is no free tip

Line = tuple[XY, XY]  # from a beam's supported end


class SaggingBeam(NamedTuple):
    """One span of a beam, and how it deflects."""

    actions: BeamActions
    member: Sagging

    @property
    def line(self) -> LineString:
        return LineString([self.actions.start, self.actions.end])


def sagging_beams(subject: AnalysedFloor, surface: Surface) -> list[SaggingBeam]:
    """Every span of a concrete beam, as the plate model found it."""
    spans = [span for span in subject.plate.beams if _can_sag(span)]
    lines = [(s.start, s.end) if s.supported[0] else (s.end, s.start) for s in spans]
    cantilevers = [not all(span.supported) for span in spans]
    members = []
    sags = surface.along(lines, cantilevers)
    compression = _compression_ratios(subject)
    for span, line, sag, free in zip(spans, lines, sags, cantilevers, strict=True):
        stiffness = Stiffness.of(subject, [(1.0, _sections(subject, span))])
        length = math.dist(span.start, span.end)
        ratio = compression.get((span.beam.id, span.start), 0.0)
        member = Sagging(sag, length, stiffness, span.beam.concrete, free, ratio)
        if free and not _hangs(span):
            member = _propped(surface, line, member)
        elif span.beam.precast and not free:
            member = _hinged(subject, span, member)
        members.append(SaggingBeam(span, member))
    return members


def _compression_ratios(subject: AnalysedFloor) -> dict[tuple[str, XY], float]:
    """ρ′ of each span, by its beam and its start."""
    spans = (s for s in beam_spans(replace(subject, actions=subject.plate)) if _can_sag(s.actions))
    return {(span.actions.beam.id, span.actions.start): _compression_ratio(span) for span in spans}


def _compression_ratio(span: BeamSpan) -> float:
    """Of the given bars, the least at midspan and at the continuous ends. Of designed ones, only
    those that its strength needs."""
    actions, given = span.actions, span.given
    face: Face = "top" if _hangs(actions) else "bottom"
    section, moment = span.section(face), float(moments_at(span, face).max())
    if given:
        peaks = [(given.peak(face), OTHER[face])]
        peaks += [(-end, "bottom") for end in (0, 1) if actions.continuous[end] and face != "top"]
        area = min(_developed(given, row, side) for row, side in peaks)
    else:
        needed = math.isfinite(moment) and moment > largest_moment(span, section)
        bars = choose_bars(span, face, moment) if needed else None
        area = bars.compression if bars else 0.0
    return float(area / ((section.width + section.overhangs) * section.depth))


def _developed(given: GivenSpan, row: int, face: Face) -> float:
    shares = np.nan_to_num(given.shares[row])
    return float((shares * given.runs.area)[given.in_layers(face, shares > 0)].sum())


def _can_sag(span: BeamActions) -> bool:
    """Whether its deflection is checked: not that of a stub, nor of a wall that acts as a beam."""
    beam = span.beam
    return beam.material == Material.CONCRETE and not beam.is_wall and span.stations[-1] >= STUB


def _hangs(span: BeamActions) -> bool:
    """Whether a span bends as a cantilever: held at one end, and hogging more than it sags."""
    return not all(span.supported) and bool(span.hogging.max() >= span.sagging.max())


def _propped(surface: Surface, line: Line, member: Sagging) -> Sagging:
    """A beam with one end held only by the slab, which sags nevertheless. It is measured as a span
    and as half of a span twice as long, and the worse counts."""
    member = replace(member, cantilever=False)
    own = replace(member, sag=surface.along([line], [False])[0])
    half = replace(member, span=2 * member.span)
    return max(own, half, key=lambda each: each.sag.long_term / each.span)


def _hinged(subject: AnalysedFloor, span: BeamActions, member: Sagging) -> Sagging:
    """A precast span, which the plate holds at its ends. Its simple moments are integrated with the
    Ie of the middle, and the worse of the two counts."""
    assert member.stiffness is not None
    section, at = member.stiffness.softest.middle, span.stations
    shape = span.sagging / max(float(span.sagging.max()), 1e-9)
    work = shape * np.minimum(at, at[-1] - at) / 2
    rigidity = subject.code.loading.modulus(span.beam.concrete) * section.gross
    per_moment = float(np.diff(at) @ (work[1:] + work[:-1])) / 2 / rigidity
    elastic = member.sag._replace(
        elastic_dead=per_moment * section.dead, elastic_live=per_moment * section.live
    )
    share = subject.floor.service.sustained_live_share
    dead, sustained, total = member.stiffness.deflections(elastic, share)
    simple = elastic._replace(dead=dead, sustained=sustained, total=total)
    return replace(member, sag=max(simple, member.sag, key=lambda sag: sag.long_term))


def beam_checks(
    subject: AnalysedFloor, members: list[SaggingBeam], tables: ThicknessTableScope
) -> Iterator[Check]:
    """One for each member, in their order."""
    count: Counter[str] = Counter()
    for span, member in members:
        beam, line = span.beam, LineString([span.start, span.end])
        count[beam.id] += 1
        check = deflection_check(
            subject,
            _in_grillage(subject, span, member, members) if member.cantilever else member,
            beam.depth,
            key=f"deflection:{beam.id}:{count[beam.id]}",
            title=TITLE,
            elements=(beam.id,),
            shape=line,
            details={"beam": beam.id},
        )
        minimum = _minimum(subject, span, member) if check.status == Status.FAIL else None
        beyond = tables.beyond(line.buffer(beam.width / 2, cap_style="flat")) if minimum else None
        yield excused(subject, check, minimum, beyond, one_way=True)


def _in_grillage(
    subject: AnalysedFloor, span: BeamActions, member: Sagging, others: list[SaggingBeam]
) -> Sagging:
    """A beam that ends well inside the floor is not a cantilever: its tip sinks with the beam that
    it meets. It is measured against that beam's span, or twice its own if that is more."""
    tip = Point(span.end if span.supported[0] else span.start)
    shells = [Polygon(part.exterior) for part in polygons(subject.floor.outline)]
    if not any(shell.contains(tip.buffer(INSIDE_FLOOR)) for shell in shells):
        return member
    propped = (each for each in others if each.line.dwithin(tip, each.actions.beam.width))
    length = max(2 * member.span, *(each.member.span for each in propped))
    return replace(member, span=length, cantilever=False)


def _minimum(subject: AnalysedFloor, span: BeamActions, member: Sagging) -> Check | None:
    floor, beam = subject.floor, span.beam
    worked = subject.code.members.one_way_thickness(
        OneWaySpan(
            member.span if member.cantilever else member.span + beam.depth,
            span_ends(span.continuous, member.cantilever),
            False,
            beam.concrete,
            floor.steel,
            floor.service.fragile_partitions,
            beam_span_steel(subject, span),
        )
    )
    return worked and thickness_check(worked, beam.depth, TITLE, key="", title=TITLE, elements=())


def _sections(subject: AnalysedFloor, span: BeamActions) -> SpanSections:
    if _hangs(span):
        return SpanSections(beam_critical(subject, span, int(span.hogging.argmax()), "top"))
    ends = [end for end, held in zip((0, -1), span.continuous, strict=True) if held]
    return SpanSections(
        beam_critical(subject, span, int(span.sagging.argmax()), "bottom"),
        tuple(beam_critical(subject, span, end, "top") for end in ends),
    )
