"""A grade beam under its own loads: it spans between its supports, or else bears on the ground."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from slabengine.checks.check import Check, Status
from slabengine.checks.members.thickness import span_ends, thickness_check
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.members.sizes import OneWaySpan
from slabengine.footings.beam_bars import STRONGER, cage_for
from slabengine.footings.beam_forces import GradeForces, HeldMoment, LoadedGradeBeam
from slabengine.footings.body import FootingBody
from slabengine.footings.forces import LoadSources
from slabengine.footings.ground import TITLE, against_soil
from slabengine.members import MemberFindings, MemberResult, not_checked
from slabengine.members.plain_bars import hook_checks
from slabengine.members.sizing import for_member
from slabengine.members.verdicts import checked_part, unverified_bars
from slabengine.model.footings import GradeBeam
from slabengine.model.member_design import GivenCage
from slabengine.text import Text
from slabengine.units import Dim, Quantity

NO_SPAN = Text("It is a grade beam that rests on footings or walls along its whole length.")
ASSUMED = Text(
    "Grade beams are simple spans with equal bars at both faces, or else beams on springs. Their "
    "torsion, their axial force as ties, their deflection and any uplift behind an overhang are "
    "not calculated."
)


def check_grade_beam(
    beam: GradeBeam, sources: LoadSources, footings: Sequence[MemberResult]
) -> MemberResult:
    """With the moments that it takes off these footings."""
    structure = sources.structure
    body = FootingBody(beam, structure.code, structure.building.steel)
    loaded = LoadedGradeBeam(beam, body, sources, list(_held(beam, footings)))
    if not loaded.spans:
        return MemberResult(beam, (not_checked(beam, NO_SPAN, name="role"),), listed_only=True)
    dead, live = (float(loaded.totals(Combination(*x)).sum()) for x in ((1.0, 0.0), (0.0, 1.0)))
    return checked_part(beam, partial(_findings, loaded), (dead, live))


def _held(beam: GradeBeam, footings: Sequence[MemberResult]) -> Iterator[HeldMoment]:
    for each in footings:
        forces = [check.demand or 0.0 for check in each.checks if check.elements[1:] == (beam.id,)
                  if check.kind == "grade_beam"]  # fmt: skip
        if forces:
            yield HeldMoment(beam.placement.to_local(*each.member.placement.origin)[0], *forces)


def _findings(loaded: LoadedGradeBeam) -> MemberFindings:
    beam = loaded.beam
    found = _held_up(loaded)
    if loaded.held and _failed(found) and not _failed(_held_up(replace(loaded, held=()))):
        # The soil under a footing may take a part of the moment, as its own checks say.
        found = replace(found, checks=tuple(map(_as_condition, found.checks)))
    doubts = dict.fromkeys(doubt for load in beam.loads for doubt in loaded.sources.doubts(load))
    checks = [not_checked(beam, x, "input", str(number)) for number, x in enumerate(doubts, 1)]
    checks += [*found.checks, *loaded.body.material_checks()]
    checks += hook_checks(beam.id, loaded.body.code.bars)
    stated = _stated(loaded)
    if beam.has_bars and not (stated and stated.bars and stated.ties):
        checks.append(_unverified(beam))
    return MemberFindings(for_member(beam.id, checks), (ASSUMED,), found.design)


def _held_up(loaded: LoadedGradeBeam) -> MemberFindings:
    """By its supports if it can be, and else by the ground."""
    beam, body = loaded.beam, loaded.body
    checks, reason = [], Text("The model shows too little that holds it up.")
    if loaded.can_span and not (beam.on_ground and beam.loads):
        cover = beam.foundations.cover or loaded.sources.structure.building.cover
        found = _reinforced(loaded, loaded.spanning(), cover)
        found = replace(found, checks=(*found.checks, *_depths(loaded)))
        if not (failed := _failed(found)):
            return found
        reason = Text(
            "It cannot span between its supports ({check}: {ratio:.2f}).",
            check=failed.title,
            ratio=failed.ratio,
        )
    if not beam.on_ground:
        checks.append(_on_soil(reason))
    found = _reinforced(loaded, loaded.on_ground(), _ground_cover(body))
    checks += [_soil_pressure(loaded), *found.checks]
    sure = beam.on_ground or loaded.can_span
    return replace(found, checks=tuple(checks if sure else map(_unless_on_piles, checks)))


def _ground_cover(body: FootingBody) -> float:
    """A beam too small for the cover against the ground is cast in forms, on blinding."""
    least = min(body.sides[1], body.footing.top - body.footing.bottom)
    return body.footing.foundations.cover or min(body.cover, round(float(least) / 5, 2))


def _stated(loaded: LoadedGradeBeam) -> GivenCage | None:
    given = loaded.sources.structure.given(loaded.beam)
    return given if given and given.source == "stated" else None


def _reinforced(
    loaded: LoadedGradeBeam, forces: Sequence[GradeForces], cover: float
) -> MemberFindings:
    given = _stated(loaded)
    cage = cage_for(loaded.body, cover, forces, given)
    checks = tuple(check for each in forces for check in cage.checks(each))
    return MemberFindings(checks, design=cage.design(forces, bool(given)))


def _depths(loaded: LoadedGradeBeam) -> Iterator[Check]:
    """The code's least, of a beam under walls."""
    body, spans = loaded.body, loaded.spans
    for span in spans if any(load.kind == "wall" for load in loaded.beam.loads) else ():
        ends = span_ends((span is not spans[0], span is not spans[-1]), not all(span.bearings))
        one = OneWaySpan(span.length, ends, False, loaded.beam.concrete, body.steel, fragile=False)
        if worked := body.code.members.one_way_thickness(one):
            title = Text("Minimum depth of the beam")
            yield thickness_check(
                worked, span.depth, STRONGER, key="thickness", title=title, elements=()
            )


def _soil_pressure(loaded: LoadedGradeBeam) -> Check:
    pressure, width = loaded.pressure()
    code = loaded.body.code
    fields = {
        "kind": "soil_pressure",
        "key": "soil_pressure",
        "title": TITLE,
        "elements": (),
        "clause": code.footings.cite("soil"),
        "combination": code.loading.service.name,
        "dim": Dim.PRESSURE,
        "formula": "q = w/b",
        "values": {"w": Quantity(pressure * width, Dim.LINE_LOAD), "b": size(width)},
    }
    return against_soil(pressure, 1.0, loaded.beam.foundations.allowable_pressure, fields)


def _on_soil(reason: Text) -> Check:
    return Check(
        kind="support",
        key="support",
        title=Text("Supports"),
        status=Status.CONDITIONAL,
        elements=(),
        note=reason,
        remedy=Text("Cast it on firm soil along its whole length, as it is checked."),
    )


def _unverified(beam: GradeBeam) -> Check:
    return replace(
        unverified_bars(beam),
        elements=(),
        note=Text("The bars that are modelled in a grade beam are not verified."),
        remedy=Text("Build it with the designed bars, or state its bars and ties."),
    )


def _failed(found: MemberFindings) -> Check | None:
    """The worst of its checks that fail."""
    failed = (check for check in found.checks if check.status == Status.FAIL)
    return max(failed, key=lambda check: check.badness, default=None)


def _unless_on_piles(check: Check) -> Check:
    if check.status != Status.FAIL:
        return check
    note = Text("It would fail on the soil alone, but its piles or footings may not be modelled.")
    return replace(check, status=Status.NOT_CHECKED, note=note, remedy=None)


def _as_condition(check: Check) -> Check:
    return replace(check, status=Status.CONDITIONAL) if check.status == Status.FAIL else check
