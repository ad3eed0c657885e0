"""A section of beam under stated forces: hollow, prestressed, composite, or with bent-up bars."""

import shapely

from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.codes.code import Code
from slabengine.construction.stated_beams import bars, web
from slabengine.construction.stated_beams.section import BeamUnderForces
from slabengine.errors import CannotAnalyse
from slabengine.members import MemberFindings
from slabengine.model import Steel
from slabengine.model.bars import bar_size
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.model.stated_beams import StatedBeam
from slabengine.text import Text

SCOPE = Text(
    "A stated section of beam is checked for the strength that its stated forces need. Its "
    "deflection, its stresses in service and its stages before it is complete are not checked."
)
REDISTRIBUTED = Text(
    "Its torque is reduced to that which cracks it. The stated shear and moment, and the members "
    "around it, must take up the rest."
)
BENT = Text(
    "Bent-up bars are taken to cross the section's cracks, and to run on as main bars or for a "
    "development length past mid-depth."
)
FAMILIES = (
    ("beam_flexure", Text("Beam flexure"), bars.flexure),
    ("beam_flexure", Text("Least steel of the beam"), bars.after_cracking),
    ("beam_shear", Text("Beam shear"), web.shear),
    ("beam_torsion", Text("Beam torsion"), web.torsion),
    ("interface_shear", bars.JOINT, bars.joint),
    ("anchorage", Text("Anchorage of the bars"), bars.anchorage),
    ("anchorage", Text("Stirrups of the beam"), bars.stirrup_ends),
)


def check_stated_beam(part: StatedBeam, code: Code, steel: Steel) -> MemberFindings:
    beam, checks = BeamUnderForces(part, code, steel), Checklist()
    if 2 * max(place.inset for place in beam.places or [beam.corner]) > min(
        part.depth, 2 * part.width
    ):
        raise CannotAnalyse(Text("The cover and the bars leave no depth in it."))
    if part.wall and part.wall < beam.inside + max((*part.bars, *part.opposite, 0.0)):
        raise CannotAnalyse(Text("Its walls are too thin for its cover, stirrups and bars."))
    for kind, title, family in FAMILIES:
        with checks.attempt(CheckTopic(kind, title, (part.id,))):
            checks += family(beam)
    reduced = any(check.details.get("redistributed") for check in checks)
    notes = (SCOPE, *[REDISTRIBUTED] * reduced, *[BENT] * bool(part.bent))
    return MemberFindings(tuple(checks), notes, _design(beam))


def _design(beam: BeamUnderForces) -> MemberDesign:
    part = beam.part
    outline = shapely.box(-part.width / 2, -part.depth / 2, part.width / 2, part.depth / 2)
    ring = shapely.get_coordinates(outline.buffer(-part.cover - part.stirrups.diameter / 2))
    hoop, size = tuple((x, y) for x, y in ring.tolist()), bar_size(part.stirrups.diameter)
    ties = MemberBars("tie", size, spacing=part.stirrups.spacing, paths=(hoop,))
    concrete = outline - outline.buffer(-part.wall) if part.wall else outline
    sets = (*beam.bar_sets(), ties)
    return MemberDesign(
        concrete, sets, source="stated", size=(part.width, part.depth), cover=part.cover
    )
