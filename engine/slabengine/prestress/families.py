"""The bars of a floor with tendons, and its families of checks."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks import connections
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.members import TITLES
from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.fire import check_fire
from slabengine.checks.members.flexure import check_flexure
from slabengine.checks.members.materials import check_materials
from slabengine.checks.members.openings import check_openings
from slabengine.checks.members.ribs import check_ribs
from slabengine.checks.members.shear import check_shear
from slabengine.checks.members.steel import SlabSteel
from slabengine.checks.members.table import cut_table
from slabengine.checks.members.thickness import head_checks
from slabengine.checks.serviceability.cracked import SlabCuts
from slabengine.checks.serviceability.cracking import crack_checks, stress_checks
from slabengine.detailing.checks import check_detailing
from slabengine.detailing.designed.rounds import design
from slabengine.detailing.required.for_shear import for_shear, shear_needs
from slabengine.detailing.supplied.counting import take_given
from slabengine.errors import MissingRule
from slabengine.model.loads import PRESTRESS
from slabengine.prestress.checks import bending, panels, stresses, tendons
from slabengine.prestress.checks.deflection import DeflectedFloor, at_transfer
from slabengine.prestress.checks.transfer_band import with_tendons_in_band
from slabengine.prestress.notes import assumptions
from slabengine.prestress.stiffness import cracked_model
from slabengine.prestress.study import TendonStudy, study_of
from slabengine.text import Text

TOPICS = TITLES | {
    "prestress_stress": Text("Stresses in the prestressed concrete"),
    "precompression": Text("Least precompression"),
    "tendon_stress": Text("Stress in the tendons after transfer"),
    "tendon_anchorage": Text("Concrete and bars at the tendons' anchors"),
    "tendon_spacing": Text("Spacing of the tendons"),
    "minimum_steel": Text("Least bonded bars"),
    "integrity": Text("Integrity strands through the column"),
    "deflection": Text("Deflection of the slab"),
    "crack_control": Text("Control of cracks"),
}
BESIDE_TENDONS = Text("These are the bars beside the tendons: the moment is their share alone.")


def reinforce(subject: AnalysedFloor) -> Reinforcement:
    """The given bars, or else a design for what the tendons leave."""
    study = study_of(subject)
    if subject.floor.given_bars is not None:
        return take_given(study.left_to_bars, subject.floor.given_bars)
    needs = list(for_shear(study.for_shear, shear_needs(study.for_shear), 0.0))
    with suppress(MissingRule):  # their checks name the rule
        needs += [need for line in study.columns for need in line.requirements()]
    return design(study.left_to_bars, needs)


def _topic(subject: AnalysedFloor, kind: str) -> CheckTopic:
    return CheckTopic(kind, TOPICS[kind], subject.floor.slab_ids)


def _members(subject: AnalysedFloor) -> Findings:
    study, notes = study_of(subject), list(subject.code.members.assumptions)
    checks, plain = _strength(subject, study), replace(study.for_shear, bars=subject.bars)
    strength = [check for check in checks if check.details]
    undecided = any(check.status == Status.NOT_CHECKED for check in checks)
    with checks.attempt(_topic(subject, "drop_panel")):
        checks += head_checks(plain, cut_table(plain).slab.heads)
    with checks.attempt(_topic(subject, "ribs")):
        checks += check_ribs(plain)
    with checks.attempt(_topic(subject, "opening")):
        checks += check_openings(subject if undecided else plain, lambda: strength)
    left = replace(study.left_to_bars, bars=subject.bars)
    families = {"beam_flexure": check_beams, "material": check_materials, "fire": check_fire}
    for kind, check in families.items():
        with checks.attempt(_topic(subject, kind)):
            findings = check(left)
            checks += (_beside_tendons(study, each) for each in findings.checks)
            notes += findings.assumptions
    return Findings(tuple(checks), tuple(notes))


def _strength(subject: AnalysedFloor, study: TendonStudy) -> Checklist:
    checks, reinforced = Checklist(), replace(study.without_tendons, bars=subject.bars)
    with checks.attempt(_topic(subject, "flexure")):
        checks += check_flexure(reinforced, SlabSteel(reinforced))
        for faces in study.faces:
            bars = bending.bonded_bars(subject, faces)
            checks += bending.check_strength(bars)
            checks += bending.check_cracking_moment(bars)
            checks += bending.check_least_steel(bars)
            checks += bending.check_early_tension(bars)
    with checks.attempt(_topic(subject, "one_way_shear")):
        checks += check_shear(replace(study.for_shear, bars=subject.bars))
    return checks


def _beside_tendons(study: TendonStudy, check: Check) -> Check:
    """Says so on the check of a post-tensioned beam's bars."""
    keys = tuple(f"beam_flexure:{m[0].section.member}:" for m in study.members if m[0].section.beam)
    return (
        replace(check, note=check.note or BESIDE_TENDONS) if check.key.startswith(keys) else check
    )


def _prestress(subject: AnalysedFloor) -> Findings:
    study, checks = study_of(subject), Checklist()
    for member in study.members:
        with checks.attempt(_topic(subject, "prestress_stress")):
            checks += stresses.check_stresses(subject, member)
        with checks.attempt(_topic(subject, "precompression")):
            checks += stresses.check_precompression(subject, member)
    for each in study.tendons:
        with checks.attempt(_topic(subject, "tendon_stress")):
            checks += tendons.check_steel(subject, each)
        with checks.attempt(_topic(subject, "tendon_anchorage")):
            checks += tendons.check_anchors(subject, each)
        if subject.code.prestress.anchors_past_walls:
            checks += tendons.check_short_of_walls(subject, each)
    for panel, in_slab in panels.panels_with_tendons(subject, study.tendons):
        with checks.attempt(_topic(subject, "tendon_spacing")):
            checks.append(panels.check_spacing(subject, panel, in_slab))
            checks += panels.check_slenderness(subject, panel, in_slab)
        with checks.attempt(_topic(subject, "minimum_steel")):
            checks += panels.check_beside_walls(subject, panel)
    return Findings(tuple(checks), tuple(assumptions(study)))


def _connections(subject: AnalysedFloor) -> Findings:
    """Strands through a column take the place of its two bottom bars, but not of an area."""
    study, checks, by_strands = study_of(subject), Checklist(), set()
    lines = [replace(line, subject=subject) for line in study.columns]
    bands = {f"moment_transfer:{line.column.id}:top:{line.direction}": line for line in lines}
    for line in lines:
        with checks.attempt(_topic(subject, "minimum_steel")):
            checks += line.check_top_steel()
        with checks.attempt(_topic(subject, "integrity")):
            found = list(line.check_integrity())
            by_strands |= {(line.column.id, line.direction) for _ in found}
            checks += found
    findings = connections.check_connections(replace(study.whole, bars=subject.bars))
    others = (
        with_tendons_in_band(bands[check.key], check) if check.key in bands else check
        for check in findings.checks
        if (check.kind, check.details.get("As_required_mm2")) != ("integrity", 0)
        or (check.elements[0], check.details["direction"]) not in by_strands
    )
    return replace(findings, checks=(*others, *checks))


def _serviceability(subject: AnalysedFloor) -> Findings:
    study, checks, long_term = study_of(subject), Checklist(), None
    with checks.attempt(_topic(subject, "deflection")):
        model = cracked_model(replace(study.subject, bars=subject.bars), study.sections)
        prestress = model.patterns.by_case(model.solution.displacements)[PRESTRESS]
        deflected = DeflectedFloor(subject, model, prestress, at_transfer(subject, study.solution))
        for span in deflected.spans():
            checks += (deflected.sag(span), *deflected.camber(span))
        long_term = deflected.long_term()
    with checks.attempt(_topic(subject, "crack_control")):
        reinforced = replace(study.without_tendons, bars=subject.bars)
        checks += crack_checks(reinforced, SlabCuts(reinforced))
        if clause := subject.code.service.stress_clause:
            checks += stress_checks(reinforced, SlabCuts(reinforced), clause)
    return Findings(tuple(checks), tuple(_service_notes(subject)), long_term)


def _service_notes(subject: AnalysedFloor) -> Iterator[Text]:
    with suppress(MissingRule):  # the deflection checks name it
        yield subject.code.service.ageing_note(subject.floor.service)
    yield from subject.code.service.assumptions


def _detailing(subject: AnalysedFloor) -> Findings:
    """Precompression takes the place of shrinkage steel in its direction."""
    findings = check_detailing(replace(study_of(subject).left_to_bars, bars=subject.bars))
    prestress, pressed = subject.floor.prestress, set()
    assert prestress is not None
    with suppress(MissingRule):
        means = {"x": prestress.precompression_x, "y": prestress.precompression_y}
        least = subject.code.prestress.least_precompression
        pressed = {direction for direction, mean in means.items() if mean >= least}
    needless = {f"{key}:{way}" for key in ("shrinkage", "shrinkage_spacing") for way in pressed}
    return replace(findings, checks=tuple(c for c in findings.checks if c.key not in needless))


# In place of the families of the same names, and one more.
CHECKS: dict[str, Callable[[AnalysedFloor], Findings]] = {
    "members": _members,
    "connections": _connections,
    "serviceability": _serviceability,
    "detailing": _detailing,
    "prestress": _prestress,
}
