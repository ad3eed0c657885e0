"""All the checks of a precast floor's units, and of the beams under them."""

from collections.abc import Iterator, Sequence

from slabengine.analysis.precast.carriers import APART, Bearers, is_fitting
from slabengine.analysis.precast.statics import CarriedUnits
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.members import TITLES, settle_thickness
from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.materials import check_materials
from slabengine.checks.precast.bearings import (
    BEARING,
    bearing_checks,
    opening_checks,
    unheld_checks,
)
from slabengine.checks.precast.groups import UnitGroup
from slabengine.checks.precast.pretensioned import pretensioned_checks
from slabengine.checks.precast.supplier import heavy_load_checks, supplier_check, table_check
from slabengine.checks.precast.topping import INTERFACE, interface_check, topping_checks
from slabengine.checks.serviceability.beam_cracks import beam_crack_checks
from slabengine.checks.serviceability.beams import TITLE, beam_checks, sagging_beams
from slabengine.checks.serviceability.excuses import ThicknessTableScope
from slabengine.checks.serviceability.stages import deflect
from slabengine.checks.uplift import check_uplift
from slabengine.codes.code import Code
from slabengine.model import Beam, Floor, Material
from slabengine.text import Text

ONE_WAY = Text(
    "Precast units span one way and are simply supported. They load the axes of their beams and "
    "walls, and are tied to them so that these do not twist. Live load is not reduced for area."
)
LEFT_OUT = Text(
    "The precast floor's diaphragm action, its integrity ties, its connections, and the stages of "
    "handling and erection are not checked."
)
ALONE = Text(
    "The beams carry the units alone, with no flange. They are analysed as continuous, and as "
    "cast into their concrete columns."
)
HINGED = Text(
    "Precast beams are checked as simple spans too, for sagging, shear and deflection. Their "
    "columns and walls take the worse of the simple and the continuous reactions. State "
    'made_of = "concrete" for one that is made continuous.'
)
OTHER_MATERIALS = Text(
    "Beams and columns of steel or other materials hold the slab up, and are not checked."
)


def check_units(
    floor: Floor, code: Code, bearers: Bearers, carried: CarriedUnits, groups: Sequence[UnitGroup]
) -> Findings:
    checks = Checklist(unheld_checks(carried.strips, bearers))
    for group in groups:
        checks += _strength(group, floor, code)
        with checks.attempt(CheckTopic("precast_bearing", BEARING, floor.slab_ids)):
            checks += bearing_checks(group, code)
        with checks.attempt(CheckTopic("precast_topping", Text("Topping"), floor.slab_ids)):
            checks += topping_checks(group, code)
        if group.units.acting_topping:
            with checks.attempt(CheckTopic("interface_shear", INTERFACE, floor.slab_ids)):
                checks.append(interface_check(group, floor, code))
    checks += opening_checks(carried, floor, code)
    checks += _fire(floor, code)
    return Findings(tuple(checks), (ONE_WAY, LEFT_OUT, *code.precast.assumptions))


def _strength(group: UnitGroup, floor: Floor, code: Code) -> list[Check]:
    """From the most that is known of the units. A cantilever is always the supplier's."""
    units = group.units
    if units.section and units.strands and not group.cantilever:
        checks = pretensioned_checks(group, floor, code)
    elif units.load_table and not group.cantilever:
        checks = [table_check(group)]
    else:
        checks = [supplier_check(group, code)]
    return [*checks, *heavy_load_checks(group)]


def _fire(floor: Floor, code: Code) -> Iterator[Check]:
    if getattr(code.members, "fire_period", None) is not None:
        yield Check(
            kind="fire",
            key="fire:precast",
            title=TITLES["fire"],
            status=Status.NOT_CHECKED,
            elements=floor.slab_ids,
            note=Text("The fire resistance of a precast floor is not checked."),
        )


def check_frame(subject: AnalysedFloor) -> Findings:
    """The concrete beams, as in any floor; the materials; and uplift under the beams."""
    floor, checks = subject.floor, Checklist()
    materials = {x.material for x in floor.beams} | {x.material for x in floor.columns}
    notes = [ALONE] * bool(floor.beams) + [OTHER_MATERIALS] * bool(materials - {Material.CONCRETE})
    notes += [HINGED] * any(beam.precast for beam in floor.beams)
    families = {"beam_flexure": check_beams, "material": check_materials, "uplift": check_uplift}
    for kind, family in families.items():
        with checks.attempt(CheckTopic(kind, TITLES.get(kind, Text("Uplift")), floor.slab_ids)):
            findings = family(subject)
            checks += findings.checks
            notes += findings.assumptions
    if any(span.beam.material == Material.CONCRETE for span in subject.plate.beams):
        with checks.attempt(CheckTopic("deflection", TITLE, floor.slab_ids)):
            checks += _beam_deflections(subject)
        with checks.attempt(CheckTopic("crack_control", Text("Control of cracks"), floor.slab_ids)):
            checks += beam_crack_checks(subject)
    return Findings(settle_thickness(checks), tuple(notes))


def check_loose_beams(loose: Sequence[Beam]) -> Findings:
    """Of the beams that the floor's supports do not hold."""
    checks = {
        beam.id: Check(
            kind="beam_support",
            key=f"beam_support:{beam.id}",
            title=TITLES["beam_flexure"],
            status=Status.NOT_CHECKED,
            elements=(beam.id,),
            at=(beam.axis.centroid.x, beam.axis.centroid.y),
            shape=beam.axis,
            note=Text("This beam does not rest on two supports, so how it is held is not known."),
        )
        for beam in loose
        if beam.material == Material.CONCRETE and not is_fitting(beam) and beam.length > 2 * APART
    }
    note = Text("Fittings, and beams that no column or wall holds, only load the precast floor.")
    return Findings(tuple(checks.values()), (note,) * bool(loose))


def _beam_deflections(subject: AnalysedFloor) -> Iterator[Check]:
    deflected = deflect(subject)
    beams = sagging_beams(subject, deflected.surface)
    yield from beam_checks(subject, beams, ThicknessTableScope(subject))
    if not deflected.settled:
        yield Check(
            kind="deflection",
            key="deflection:unsettled",
            title=TITLE,
            status=Status.NOT_CHECKED,
            elements=subject.floor.slab_ids,
            note=Text("The cracked plate did not come to rest, so this deflection may be larger."),
        )
