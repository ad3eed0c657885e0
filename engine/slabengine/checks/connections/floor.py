"""All the connections of a floor."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.connections.bars.checks import check_bands
from slabengine.checks.connections.bars.for_punching import bands_for_punching
from slabengine.checks.connections.bars.requirements import bands_at
from slabengine.checks.connections.drift import DRIFT, missing_drift
from slabengine.checks.connections.face import check_face
from slabengine.checks.connections.friction import check_joints
from slabengine.checks.connections.heads import check_heads
from slabengine.checks.connections.locations.finding import find_locations
from slabengine.checks.connections.locations.groups import close_groups, merge_touching
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.connections.punching import check_support, check_without_section
from slabengine.checks.connections.remedies.raised import beyond_shear_steel, raise_gamma_f
from slabengine.checks.connections.requirements import CONNECTIONS, check_column_joint, check_system
from slabengine.checks.connections.steel import SteelBand
from slabengine.checks.connections.tips import check_reinforced_tips
from slabengine.checks.wings import in_wings
from slabengine.errors import MissingRule
from slabengine.text import Text
from slabengine.units import MM

THICKER_BARS = 8 * MM  # of effective depth, which design may lose by choosing thicker bars


def connection_steel(subject: AnalysedFloor) -> tuple[SteelBand, ...]:
    """The bars that connections need, for detailing to provide.

    Those whose rule the code lacks are left out; `check_connections` reports them.
    """
    bands: list[SteelBand] = []
    with suppress(MissingRule):
        for_moments_only = subject.code.connections.tension_steel_reach(1.0) is None
        locations = merge_touching(find_locations(subject, THICKER_BARS, for_moments_only))
        for location in locations:
            if location.perimeter:
                own = _section_for_design(subject, location)
                bands += (need.band for need in bands_at(subject, location, own, Checklist()))
                bands += bands_for_punching(subject, own, locations) if own else ()
    return tuple(bands)


def _section_for_design(subject: AnalysedFloor, location: PunchingLocation) -> SectionStress | None:
    """A support's own section, with γf raised where shear steel could not be enough."""
    assert location.perimeter is not None
    with suppress(MissingRule):
        own = section_stress(subject, location, location.perimeter)
        higher = raise_gamma_f(subject, own) if beyond_shear_steel(subject, own) else None
        return higher.section if higher else own
    return None


def check_connections(subject: AnalysedFloor) -> Findings:
    """Punching, moment transfer, integrity, joints and the seismic rules."""
    floor, rules = subject.floor, subject.code.connections
    checks, locations = Checklist(), []
    with checks.attempt(CheckTopic("punching", CONNECTIONS, floor.slab_ids)):
        locations = merge_touching(find_locations(subject))
        checks += _check_locations(subject, locations)
        checks += in_wings(subject, _check_wing_bands)
    with checks.attempt(CheckTopic("punching_wall", CONNECTIONS, floor.slab_ids)):
        checks += () if floor.prestress and not floor.tendons else check_reinforced_tips(subject)
    checks += check_joints(subject)
    if rules.seismic_code or floor.seismic.declared:
        checks += check_system(subject, locations)
        any_flat = any(location.flat for location in locations)
        if floor.seismic.drift is None and (rules.seismic_code or any_flat):
            with checks.attempt(CheckTopic("drift", DRIFT, floor.slab_ids)):
                checks.append(missing_drift(subject, locations))
    notes = (*_seismic_assumptions(subject, locations), *_assumptions(subject, locations))
    return Findings(tuple(checks), (*notes, *rules.assumptions(floor)))


def _check_locations(subject: AnalysedFloor, locations: Sequence[PunchingLocation]) -> list[Check]:
    """Each support, then each close group of columns, then the bands of bars."""
    checks, bands = Checklist(), []
    for location in locations:
        if location.perimeter is None:
            with checks.attempt(location.topic("punching", CONNECTIONS)):
                checks.append(check_without_section(subject, location))
            continue
        found, own = check_support(subject, location)
        checks += found
        checks += check_face(own) if own else ()
        checks += check_heads(subject, location, locations)
        checks += check_column_joint(subject, location)
        bands += bands_at(subject, location, own, checks)
    for group in close_groups(locations):
        checks += check_support(subject, group, "punching_group")[0]
    return [*checks, *check_bands(subject, bands)]


def _check_wing_bands(wing: AnalysedFloor) -> list[Check]:
    """Punching is checked in the floor's axes, and a wing's bands of bars in its own."""
    unchecked, bands = Checklist(), []
    for location in merge_touching(find_locations(wing, unframed_only=True)):
        if location.perimeter:
            bands += bands_at(wing, location, check_support(wing, location)[1], unchecked)
    return [*unchecked, *check_bands(wing, bands)]


def _seismic_assumptions(
    subject: AnalysedFloor, locations: Sequence[PunchingLocation]
) -> Iterator[Text]:
    floor, rules = subject.floor, subject.code.connections
    if not floor.seismic.declared and not rules.seismic_code:
        yield Text("No seismic input was given: the checks are for gravity alone.")
    loaded = {forces.support for forces in floor.seismic.forces}
    if floor.seismic.declared and any(
        location.flat and location.id not in loaded for location in locations
    ):
        yield Text("Columns with no seismic moment in the settings transfer gravity moments only.")
    framed = any(location.framing.beams and location.id in loaded for location in locations)
    if framed and not floor.seismic.beams:
        yield Text(
            "A beam takes the seismic moment along it, and is checked for gravity alone. Design "
            "the beams for the earthquake."
        )


def _assumptions(subject: AnalysedFloor, locations: Sequence[PunchingLocation]) -> Iterator[Text]:
    floor, rules = subject.floor, subject.code.connections
    if any(location.framing.walls for location in locations):
        yield Text(
            "Where a wall runs on from a support, the wall takes the moment in its own plane, and "
            "the critical section stops at the wall."
        )
    if floor.prestress is not None and not floor.tendons:
        yield Text(
            "Punching takes the declared precompression, with no vertical component of the "
            "tendons, and assumes the bonded bars that the code asks for over columns."
        )
    choice = floor.connections.shear_steel
    with suppress(MissingRule):
        if choice not in ("auto", "none", *rules.shear_steel):
            yield Text(
                "This code does not cover the chosen shear reinforcement; its own kinds are used."
            )
