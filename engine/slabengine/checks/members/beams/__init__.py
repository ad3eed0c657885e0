"""The concrete beams of a floor. Each span is verified if its bars are given, or designed."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.analysis.plate.beams import STUB
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.members.beams.bending import check_bending
from slabengine.checks.members.beams.deep import end_reaction
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.beams.verified import verify_bending, verify_web
from slabengine.checks.members.beams.web import Web, steel_in_shear, web_of
from slabengine.checks.members.beams.web_checks import check_web
from slabengine.checks.members.limits import limit_check, rounded_up
from slabengine.checks.members.span_steel import beam_span_steel
from slabengine.checks.members.thickness import span_ends, thickness_check
from slabengine.codes.rules.members.sizes import OneWaySpan
from slabengine.model import FACES
from slabengine.text import Text
from slabengine.units import Dim

FLUSH = 0.02  # a beam that stands out of its slab by no more is a band within it
DESIGNED = Text(
    "The bars and stirrups of beams that have none stated or modelled are designed, even where the "
    "slab's are verified. Hanger stirrups where beams meet and skin bars are laid only where the "
    "code has a rule for them. Seismic detailing is checked only in ductile frames."
)
VERIFIED = Text(
    "Beams are verified with the bars that are stated or modelled in them. Stated bars are taken "
    "to run the whole span and to be anchored, and stirrups to be closed and anchored. How they "
    "are detailed is checked among the members, and does not change the floor's status. Seismic "
    "detailing is checked only in ductile frames."
)
NO_STIRRUPS = Text("No stirrups are modelled in this floor's beams, so they are designed.")
REDISTRIBUTED = Text(
    "A beam whose torque equilibrium does not need is softened until it keeps no more than its "
    "cracking torque, or than it can carry. The slab and the other beams are checked for the rest."
)
REMNANT = Text(
    "A torque that stays in a softened beam over its limit is put down to the slab beside it, up "
    "to three quarters of the cracking torque. The slab is not analysed again for it."
)
DEEP = Text(
    "The main bars of a deep beam are a tie with the lever arm of CEB. Its struts and nodes are "
    "not checked."
)
WALLS = Text(
    "Concrete walls that stand on the floor span between their supports as beams, with the "
    "slab's cover. What they bear on is checked for bearing alone, as concrete of their strength."
)


def check_beams(subject: AnalysedFloor) -> Findings:
    spans = list(beam_spans(subject))
    checks = tuple(check for span in spans for check in _checks(span))
    return Findings(checks, _assumptions(spans, checks))


def _assumptions(spans: list[BeamSpan], checks: tuple[Check, ...]) -> tuple[Text, ...]:
    notes = {
        DESIGNED: any(span.given is None for span in spans),
        VERIFIED: any(span.given for span in spans),
        NO_STIRRUPS: any(span.given and span.given.stirrups is None for span in spans),
        **_of_torsion(checks),
        DEEP: any(span.deep for span in spans),
        WALLS: any(span.actions.beam.is_wall for span in spans),
    }
    return tuple(note for note, applies in notes.items() if applies)


def _of_torsion(checks: tuple[Check, ...]) -> dict[Text, bool]:
    """Whether each note on torsion applies."""
    torsion = [c.details for c in checks if c.kind == "beam_torsion" and c.details]
    return {
        REDISTRIBUTED: any(not each["equilibrium"] for each in torsion),
        REMNANT: any(each["Tu_analysis_kNm"] > 1.05 * each["Tu_kNm"] for each in torsion),
    }


def _checks(span: BeamSpan) -> list[Check]:
    checks, beam = Checklist(), span.actions.beam

    def topic(kind: str) -> CheckTopic:
        return CheckTopic(kind, Text("Beams"), (beam.id,), span.key)

    with checks.attempt(topic("beam_flexure")):
        steel = {}
        for face in FACES:
            if span.given:
                checks += verify_bending(span, face)
            else:
                check, bars = check_bending(span, face)
                steel[face] = steel_in_shear(span, face, bars)
                checks.append(check)
        with checks.attempt(topic("beam_shear")):
            web = web_of(span) if span.given else Web(span, steel)
            checks += check_web(web)
            checks += verify_web(web)
    with checks.attempt(topic("beam_bearing" if beam.is_wall else "beam_depth")):
        if beam.is_wall:
            checks += _bearing(span)
        elif span.clear >= STUB:
            checks += _size(span)
    return checks


def _bearing(span: BeamSpan) -> Iterator[Check]:
    """At each end of a wall, under the reactions of the spans that meet there."""
    actions = span.actions
    for end, seat in enumerate(span.seats):
        if seat.area > 0 and actions.shear[-end] > 0:
            strength = span.rules.bearing_strength(actions.beam.concrete, seat.area)
            check = Check.compare(
                kind="beam_bearing",
                title=Text("Bearing of a wall that spans"),
                clause=strength.clause,
                demand=end_reaction(span, end) + seat.beyond,
                capacity=strength.value,
                dim=Dim.FORCE,
                formula=strength.formula,
                values=strength.values,
                combination=actions.combination,
                **span.fields("beam_bearing", end * span.clear, (":start", ":end")[end]),
            )
            remedy = Text("Lengthen the support under the wall, or thicken the wall.")
            yield replace(check, remedy=remedy) if check.status == Status.FAIL else check


def _size(span: BeamSpan) -> Iterator[Check]:
    beam, floor = span.actions.beam, span.subject.floor
    fields = span.fields("beam_depth", span.clear / 2)
    ends = span_ends(span.actions.continuous, span.cantilever)
    fragile = floor.service.fragile_partitions
    bars = beam_span_steel(span.subject, span.actions)
    worked = span.rules.one_way_thickness(
        OneWaySpan(span.length, ends, False, beam.concrete, floor.steel, fragile, bars)
    )
    if worked and span.shape.projection > FLUSH:  # else the slab's own minimum applies
        remedy = Text("Make the beam {depth} deep.", depth=rounded_up(worked.value))
        title, details = Text("Minimum depth of the beam"), {"beam": beam.id}
        yield thickness_check(
            worked, beam.depth, remedy, kind="beam_depth", title=title, details=details, **fields
        )
    for limit in span.rules.beam_limits(beam.width, beam.depth):
        if not limit.met:
            yield limit_check(limit, "beam_depth", **fields | {"key": span.key})
