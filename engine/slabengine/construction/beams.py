"""Beams as members: their hangers, flanges, lateral buckling, and the detailing of bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.bars.cages import BeamCage
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.hung import hung_loads
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import sets_of
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.members import MemberLimit
from slabengine.construction.beam_bars import detailing_cases
from slabengine.construction.beam_bars.deep import bearing
from slabengine.construction.beam_bars.view import GivenDetail
from slabengine.construction.flanges import flange_checks
from slabengine.construction.hangers import LaidSpan, check_hangers
from slabengine.construction.limits import worst_limit_checks
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.members.verdicts import checked_part
from slabengine.model import Beam, Floor, Material
from slabengine.model.building import MemberPart
from slabengine.results import FloorResult, MemberResult
from slabengine.text import Text
from slabengine.units import MM, Dim

SAME_FACE = 10 * MM
UNMET = Text("No bars that fit the beam meet this rule. Enlarge the beam, or detail it by hand.")


def check_girders(structure: LoadedBuilding) -> Iterator[MemberResult]:
    """Only the beams to which one of these rules applies are members."""
    for result in structure.floors.values():
        every = result.actions.beams if result.actions else ()
        if spans := [span for span in every if span.beam.material == Material.CONCRETE]:
            beams, alone = _FloorBeams(result, spans, structure.code), structure.earthquake is None
            for beam in beams.listed():
                part = _part(beam, result.floor)
                found = checked_part(part, partial(beams.findings, beam), gravity_only=alone)
                if found.checks:
                    yield found


class _FloorBeams:
    """The spans are surveyed again only if a rule needs more than their forces."""

    def __init__(self, result: FloorResult, spans: Sequence[BeamActions], code: Code) -> None:
        self.result, self.floor, self.code, self.actions = result, result.floor, code, spans
        self.cages = result.bars.cages if result.bars else ()
        self.hung, self.slender = hung_loads(self.floor, code, spans), _slender(spans, code)
        self.flanges = flange_checks(result, spans, code)

    def listed(self) -> list[Beam]:
        """Those that may have a check."""
        cages = (cage for cage in self.cages if cage.source != "designed" or cage.unmet)
        ids = {each for cage in cages for each in cage.beams}
        others = (s.beam for s in self.actions if s.beam.id in ids or self._may_bear(s))
        return list(dict.fromkeys((*self.hung, *self.slender, *self.flanges, *others)))

    def _may_bear(self, span: BeamActions) -> bool:
        """Whether it is short enough to be a deep beam whose bearing has a rule."""
        beam, rules = span.beam, self.code.beams
        return not beam.is_wall and rules.tie_band(float(span.stations[-1]), beam.depth) > 0

    @cached_property
    def _spans(self) -> dict[Beam, list[BeamSpan]]:
        result, spans = self.result, defaultdict(list)
        assert result.layout and result.actions and result.plate
        code = replace(self.code, loading=self.code.loading.for_cases(self.floor.named_cases))
        subject = AnalysedFloor(self.floor, code, result.layout, result.actions, result.plate)
        for span in beam_spans(subject):
            spans[span.actions.beam].append(span)
        return spans

    def findings(self, beam: Beam) -> MemberFindings:
        checks = [self.flanges[beam]] if beam in self.flanges else []
        if slender := self.slender.get(beam):
            checks.append(limit_check(slender, "lateral_buckling", "span", elements=(beam.id,)))
        detailing = self._detailing(beam) if self._is_laid(beam) else []
        notes = self.code.beams.assumptions if detailing else ()
        found = MemberFindings()
        if loads := self.hung.get(beam):
            found = check_hangers(beam, loads, list(self._laid(beam)), self.floor, self.code)
        every = *found.checks, *checks, *detailing
        return MemberFindings(every, (*found.assumptions, *notes), found.design)

    def _is_laid(self, beam: Beam) -> bool:
        return any(beam.id in cage.beams for cage in self.cages)

    def _detailing(self, beam: Beam) -> list[Check]:
        spans = self._spans[beam]
        given = (GivenDetail(span, span.given) for span in spans if span.given)
        cases = [case for detail in given for case in detailing_cases(detail)]
        cases += [case for span in spans for case in bearing(span)]
        unmet = {check.key: check for span in spans for check in self._unmet(span)}
        return [*worst_limit_checks("beam_bars", cases), *unmet.values()]

    def _in_cages(self, span: BeamSpan) -> Iterator[tuple[BeamCage, int]]:
        """Its cage, if it has one, and its place among that cage's spans."""
        for cage in (cage for cage in self.cages if span.actions.beam.id in cage.beams):
            along, aside, _ = cage.axes.from_floor((*span.actions.start, 0.0))
            for index, (start, _) in enumerate(cage.spans):
                if math.hypot(along - start, aside) < SAME_FACE:
                    yield cage, index

    def _unmet(self, span: BeamSpan) -> Iterator[Check]:
        """The rules that its designed bars break."""
        for cage, own in self._in_cages(span):
            for _, title, clause in (each for each in cage.unmet if each[0] == own):
                fields = span.fields("beam_bars", span.clear / 2)
                fields["key"] = f"beam_bars:unmet:{clause.split()[-1]}"
                yield Check(
                    kind="beam_bars",
                    title=title,
                    status=Status.CONDITIONAL,
                    clause=clause,
                    remedy=UNMET,
                    **fields,
                )

    def _laid(self, beam: Beam) -> Iterator[LaidSpan]:
        """Its spans that have stirrups, given or designed."""
        for span in self._spans[beam] if self._is_laid(beam) else ():
            if span.given and span.given.stirrups is not None:
                yield span, span.given.stirrups
            elif not span.given:
                for cage, index in self._in_cages(span):
                    start, end = cage.spans[index]
                    zones = (zone for zone in cage.zones if start <= zone.start <= end)
                    yield span, sets_of(zones, start)


def _part(beam: Beam, floor: Floor) -> MemberPart:
    to_world: Any = floor.placement.to_world  # it works on arrays too
    pieces = [each for each in floor.beams if each.id == beam.id]
    return MemberPart(
        id=beam.id,
        kind="beam",
        outline=shapely.transform(beam.outline, to_world, interleaved=False),
        bottom=floor.elevation + beam.top - beam.depth,
        top=floor.elevation + beam.top,
        floor=floor.name,
        placement=floor.placement,
        concrete=beam.concrete,
        name=str(pieces.index(beam) + 1) if beam in pieces and pieces[1:] else "",
    )


def _slender(spans: Sequence[BeamActions], code: Code) -> dict[Beam, MemberLimit]:
    """The upstands, whose tops no slab holds, that are long for their width."""
    rules, found = code.construction, {}
    for span in sorted(spans, key=lambda span: math.dist(span.start, span.end)):
        beam, length = span.beam, math.dist(span.start, span.end)
        if beam.top > beam.depth / 2 and length > rules.unbraced_widths * beam.width:
            found[beam] = MemberLimit(
                "length", Text("Lateral buckling"), rules.cite("buckling"),
                f"ln ≤ {rules.unbraced_widths:g}·b", length, rules.unbraced_widths * beam.width,
                Dim.LENGTH, False, "not_checked",
                Text("Its top is free for so long that it needs an analysis of lateral buckling."),
            )  # fmt: skip
    return found
