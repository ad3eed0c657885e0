"""Flexure of a stated section of beam, the joint under its topping, and the ends of its bars."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.codes.rules.stated_beams import CastJoint
from slabengine.construction.limits import worst_limit_checks
from slabengine.construction.stated_beams.section import STRENGTHEN, BeamUnderForces, area_of
from slabengine.construction.stirrups import lap_limits, open_under_torsion
from slabengine.detailing.checks.ends import HOOK_PLAIN_BARS, PLAIN_ENDS
from slabengine.members.sizing import bond_of
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import Dim, Quantity

COLUMN_LOAD = 0.1  # the Pu/(f'c·Ag) over which a section is no beam
JOINT = Text("Horizontal shear of the composite beam")
EQUIVALENT = Text(
    "As stands for the bars and tendons, less what torsion takes, and for any axial force. The "
    "moment is taken about that steel."
)
AS_COLUMN = Text("Under so much compression it bends as a column: state it in [[sections]] too.")


def flexure(beam: BeamUnderForces) -> Iterator[Check]:
    """With the steel that torsion leaves. An axial force is moved to the level of that steel."""
    part, rules, section = beam.part, beam.rules, beam.section
    pulled = rules.phi_flexure * rules.design_fy(beam.steel)
    area = beam.tension - beam.chord_steel + part.axial / pulled
    moment = abs(part.moment) + part.axial * (section.depth - part.depth / 2)
    counted = min(max(area, 0.0), float(rules.maximum_steel(section)))
    check = beam.compare(
        "beam_flexure",
        title=Text("Beam flexure"),
        clause=rules.cite("beam_flexure"),
        demand=max(moment, 0.0),
        capacity=float(rules.moment_capacity(section, counted)) if counted else 0.0,
        dim=Dim.MOMENT,
        formula=rules.flexure_formula,
        values=rules.flexure_values(section) | {"As": steel_area(counted)},
        note=None if area == area_of(part.bars) else EQUIVALENT,
    )
    if part.axial > COLUMN_LOAD * part.concrete.fc * beam.gross and check.status == Status.PASS:
        check = replace(check, status=Status.NOT_CHECKED, note=AS_COLUMN)
    yield check
    yield from (beam.limit("beam_flexure", each) for each in _steel_limits(beam, moment, pulled))


def _steel_limits(beam: BeamUnderForces, moment: float, pulled: float) -> Iterator[MemberLimit]:
    part, rules, section = beam.part, beam.rules, beam.section
    clause, dim = rules.cite("beam_flexure"), Dim.STEEL_AREA
    most = rules.maximum_steel(section) + rules.compression_share * area_of(part.opposite)
    title = Text("Most steel of the beam")
    yield MemberLimit("most", title, clause, "As ≤ As,max", beam.tension, float(most), dim, False)
    if part.moment:
        least = float(rules.minimum_steel(section, rules.required_steel(section, abs(part.moment))))
        title = Text("Least steel of the beam")
        yield MemberLimit("least", title, clause, "As,min ≤ As", least, beam.tension, dim)
    if part.axial < 0 and moment < 0:  # both faces are in tension
        far = -moment / (2 * section.depth - part.depth) / pulled
        faces = (
            ("near", -part.axial / pulled - far, beam.tension),
            ("far", far, area_of(part.opposite)),
        )
        for name, needed, area in faces:
            title, needed = Text("Bars for the beam's tension"), needed + beam.chord_steel
            yield MemberLimit(name, title, clause, "As,req ≤ As", needed, area, dim)


def after_cracking(beam: BeamUnderForces) -> Iterator[Check]:
    """A prestressed section is stronger than the moment that cracks it, bonded or not."""
    part, code = beam.part, beam.code
    if not ((tendons := part.tendons) and part.moment):
        return
    index = tendons.share(area_of(part.bars) * beam.steel.fy)
    factor = code.prestress.cracking_factor(True, False, index)
    stress = code.service.rupture_modulus(part.concrete) + tendons.force / beam.gross
    cracking = stress * beam.modulus + tendons.force * (tendons.depth - part.depth / 2)
    area = min(beam.tension, float(beam.rules.maximum_steel(beam.section)))
    limit = MemberLimit(
        "cracking", Text("Least steel of the beam"), code.prestress.cite("cracking_moment"),
        f"{factor:.3g}·Mcr ≤ φMn", factor * max(cracking, 0.0),
        float(beam.rules.moment_capacity(beam.section, area)), Dim.MOMENT, remedy=STRENGTHEN,
    )  # fmt: skip
    yield beam.limit("beam_flexure", limit)


def joint(beam: BeamUnderForces) -> Iterator[Check]:
    part, rules = beam.part, beam.code.beams
    if (topping := part.topping) is None:
        return
    ties, depth = topping.connectors, beam.section.depth
    spacing = (ties and ties.spacing) or math.inf
    steel = (ties.legs or 2) * bar_size(ties.diameter).area if ties else 0.0
    ratio = steel / (spacing * topping.contact)
    cast = CastJoint(part.concrete, beam.steel.fy, topping.rough, ratio, spacing, topping.thickness)
    found = rules.joint_stress(beam.rules, cast)
    values = {
        "Vu": Quantity(abs(part.shear), Dim.FORCE),
        "bv": size(topping.contact),
        "d": size(depth),
    }
    check = beam.compare(
        "interface_shear",
        title=JOINT,
        clause=found.clause,
        demand=abs(part.shear) / (topping.contact * depth),
        capacity=found.value,
        dim=Dim.STRESS,
        formula=f"Vu/(bv·d) ≤ {found.formula}",
        values={**values, **found.values},
    )
    remedy = Text("Roughen the joint, and tie it with more connectors, closer together.")
    yield replace(check, remedy=remedy) if check.status == Status.FAIL else check
    if ties:
        bond = bond_of(bar_size(ties.diameter), part.concrete, beam.steel, part.cover, spacing)
        share = 1.0 if found.clause != rules.cite("interface") else rules.connector_share
        limit = MemberLimit(
            "connectors", Text("Anchorage of the connectors"), rules.cite("connectors"),
            f"{share:g}·ldh ≤ t − cc", share * float(beam.code.bars.hook_length(bond)),
            max(topping.thickness - part.cover, 0.0), otherwise="conditional",
            remedy=Text("Close the connectors round bars that run along the topping."),
        )  # fmt: skip
        yield beam.limit("interface_shear", limit)


def anchorage(beam: BeamUnderForces) -> Iterator[Check]:
    """The stated lengths, with the credit that the code gives for the ties along them."""
    ends, rules = beam.part.ends, beam.code.bars
    title = Text("Anchorage of the bars")
    if ends.tension:
        bond = _bond(beam, beam.part.bars, top=beam.part.moment < 0)
        length = rules.hook_length(bond) if ends.hooked else rules.tension_length(bond)
        topic, formula = ("hook", "ldh ≤ la") if ends.hooked else ("development", "ld ≤ la")
        limit = MemberLimit(
            "tension", title, rules.cite(topic), formula, float(length), ends.tension
        )
        yield beam.limit("anchorage", limit)
    if ends.tension and not ends.hooked and rules.surface == "plain" and rules.hooks_plain_bars:
        limit = MemberLimit(
            "plain_ends", PLAIN_ENDS, rules.cite("plain"), "n ≤ 0", len(beam.part.bars), 0,
            Dim.NONE, remedy=HOOK_PLAIN_BARS,
        )  # fmt: skip
        yield beam.limit("anchorage", limit)
    if ends.compression:
        bond = _bond(beam, beam.part.opposite, top=beam.part.moment >= 0)
        length = float(rules.compression_length(bond))
        clause = rules.cite("development")
        limit = MemberLimit("compression", title, clause, "ldc ≤ la", length, ends.compression)
        yield beam.limit("anchorage", limit)


def _bond(beam: BeamUnderForces, diameters: tuple[float, ...], top: bool) -> Bond:
    """Of the thickest bar in the outer layer."""
    part, places = beam.part, beam.layers(diameters)
    layer = [place for place in places if place.inset == places[0].inset]
    pitch = 2 * abs(layer[0].aside) / (len(layer) - 1) if layer[1:] else math.inf
    bond = bond_of(layer[0].size, part.concrete, beam.steel, beam.inside, pitch)
    bond = bond._replace(below=part.depth - layer[0].inset if top else 0.0)
    if (ties := part.ends.ties) is None or not ties.spacing:
        return bond
    across = 2 * bar_size(ties.diameter).area / (ties.spacing * len(layer))
    return bond._replace(transverse=across, tie_spacing=ties.spacing, tie_diameter=ties.diameter)


def stirrup_ends(beam: BeamUnderForces) -> Iterator[Check]:
    """Hooked, lapped or of mesh."""
    part, rules, section = beam.part, beam.code.beams, beam.section
    diameter, legs = part.stirrups.diameter, part.stirrups.legs or 2
    if part.mesh_wires:
        limits = rules.mesh_limits(section, legs, part.mesh_wires)
    elif part.stirrup_lap:
        lap = lap_limits(beam.code, section, part.cover, diameter, part.stirrup_lap)
        own = rules.stirrup_limits(section, part.cover, diameter)
        limits = chain(lap, (each for each in own if each.name == "stirrup_size"))
    else:
        limits = rules.stirrup_limits(section, part.cover, diameter)
    yield from worst_limit_checks(
        "anchorage", ((each, {"elements": (part.id,)}) for each in limits)
    )
    if (part.stirrup_lap or part.mesh_wires or legs < 2) and beam.twisted:
        limit = open_under_torsion(beam.code, beam.torque, beam.threshold)
        yield beam.limit("beam_torsion", limit)
