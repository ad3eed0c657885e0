"""The checks of a ductile frame's beams at a joint: size, steel, hoops and capacity shear."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.codes.rules.members import ShearState
from slabengine.codes.rules.members.base import MemberLimit, size, steel_area
from slabengine.columns.beam_spans import (
    hinge_limits,
    hoop_limits,
    lap_limits,
    shortfall,
    span_limits,
    stirrup_limits,
)
from slabengine.columns.beams import STIRRUP, BeamEnd, beam_end, gravity_shear, nominal_moments
from slabengine.columns.framing import FramedBeam, head_of
from slabengine.columns.materials import material_limits
from slabengine.columns.span_bars import INTO_SPAN
from slabengine.columns.verdicts import decisive, limited, on
from slabengine.members import LoadedMember
from slabengine.members.sizing import judged
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TOLERANCE = 5 * MM
MOST_STEEL = 0.035  # of b·d, where a code sets no limit for a ductile frame


def beam_checks(
    loaded: LoadedMember, frame: DuctileFrame, beam: FramedBeam, end: BeamEnd, number: int
) -> Iterator[Check]:
    """What a ductile frame adds to the designed bars of a floor is a condition."""
    elements = (beam.actions.beam.id, loaded.member.id)
    far, resize = beam_end(loaded, beam.actions, 1 - beam.end), Text("Change the size of the beam.")
    materials = material_limits(loaded.code.columns, frame, end.section.concrete, loaded.steel)
    joint = head_of(loaded).shape.sides[beam.axis]
    families = (
        ("frame_beam_size", _sizes(loaded, frame, beam, end), resize),
        ("ductile_materials", (each for each in materials if not each.met), resize),
        ("frame_beam_steel", _steel(frame, end), Text("Make the beam deeper.")),
        ("frame_beam_span", decisive(span_limits(loaded, frame, end, far)), resize),
        ("frame_beam_laps", decisive(lap_limits(frame, end, joint)), resize),
        ("moved_hinge", decisive(hinge_limits(frame, end)), resize),
    )
    for kind, limits, remedy in families:
        for limit in limits:
            named = limit._replace(name=f"{limit.name}:{number}")
            yield limited(loaded, kind, named, remedy, elements=elements)
    yield from _shear(loaded, frame, beam, (end, far), number)


def _sizes(
    loaded: LoadedMember, frame: DuctileFrame, beam: FramedBeam, end: BeamEnd
) -> Iterator[MemberLimit]:
    rules, clause, section = frame.beams, frame.clauses["beam_size"], end.section
    sides = head_of(loaded).shape.sides
    depth, across = round(sides[beam.axis], 3), round(sides[1 - beam.axis], 3)
    width = round(section.width, 3)
    least = (min if rules.either_width else max)(
        rules.least_width, rules.width_share * section.height
    )
    most = math.inf
    if rules.overhang:
        most = across + 2 * min(np.multiply(rules.overhang, (across, depth, section.height)))
    shortest = rules.least_span * (section.height if rules.span_by_height else section.depth)
    span = Text("Clear span of the beam")
    farthest = rules.most_offset * across + TOLERANCE
    limits = (
        ("width", Text("Width of the beam"), "bmin ≤ bw", round(least, 3), width),
        ("wide", Text("Width of the beam against its column"), "bw ≤ bmax", width, float(most)),
        ("span", span, "lmin ≤ ln", shortest, beam.clear),
        ("long", span, "ln ≤ lmax", beam.clear, rules.most_span * width),
        ("offset", Text("Offset of the beam from its column"), "e ≤ emax", beam.offset, farthest),
    )
    for name, title, formula, demand, capacity in limits:
        if demand > 0 and math.isfinite(capacity):
            yield MemberLimit(name, title, clause, formula, demand, capacity)


def _steel(frame: DuctileFrame, end: BeamEnd) -> Iterator[MemberLimit]:
    clause, section = frame.clauses["beam_steel"], end.section
    most = min(frame.beams.most_steel, MOST_STEEL) * section.width * section.depth
    area = float(end.steel.max())
    yield MemberLimit("most", Text("Most steel"), clause, "As ≤ Amax", area, most, Dim.STEEL_AREA)
    top, bottom = (steel_area(each) for each in end.steel)
    remedy = Text(
        "Give the beam {top} of top bars and {bottom} of bottom bars at this face.",
        top=top,
        bottom=bottom,
    )
    face = int(np.argmax(end.required / np.maximum(end.provided, 1e-9)))
    yield MemberLimit(
        "face",
        Text("Bars of the beam at the joint"),
        clause,
        "Areq ≤ As",
        float(end.required[face]),
        float(end.provided[face]),
        Dim.STEEL_AREA,
        otherwise=shortfall(end),
        remedy=remedy,
    )


def _shear(
    loaded: LoadedMember,
    frame: DuctileFrame,
    beam: FramedBeam,
    ends: tuple[BeamEnd, BeamEnd],
    number: int,
) -> Iterator[Check]:
    members, rules, end, section = loaded.code.members, frame.shear, ends[0], ends[0].section
    hogging, sagging = (
        rules.moment * float(nominal_moments(loaded, e.section, e.hinge_steel, rules.steel)[face])
        for face, e in enumerate(ends)
    )
    clear = max(beam.clear - sum(each.to_hinge for each in ends), beam.clear / 4)
    gravity, sway = gravity_shear(loaded, beam.actions, beam.end), (hogging + sagging) / clear
    if rules.beam_earthquake and end.sway_shear is not None:
        sway = min(sway, rules.beam_earthquake * end.sway_shear)
    shear, state = gravity + sway, ShearState(end.steel[0], stirrups=True)
    dropped = rules.drops_concrete and sway >= shear / 2
    concrete = 0.0 if dropped else float(members.concrete_shear(section, state))
    most = members.largest_shear(section, concrete)
    if dropped:
        most = min(most, members.web_force(section, rules.without_concrete))
    values = {
        "Vmax": Quantity(most, Dim.FORCE),
        "VE": Quantity(sway, Dim.FORCE),
        "Vg": Quantity(gravity, Dim.FORCE),
        "M1": Quantity(hogging, Dim.MOMENT),
        "M2": Quantity(sagging, Dim.MOMENT),
        "ln": Quantity(clear, Dim.LENGTH),
        "Vu": Quantity(shear, Dim.FORCE),
        "φVc": Quantity(concrete, Dim.FORCE),
        "bw": size(section.width),
        "d": size(section.depth),
    }
    shared: dict[str, Any] = {
        **on(loaded),
        "values": values,
        "elements": (beam.actions.beam.id, loaded.member.id),
    }
    yield judged(
        f"frame_beam_shear:{number}", Text("Capacity shear in the beam"), shear, most,
        Dim.FORCE, Text("Change the size of the beam."), clause=frame.clauses["beam_shear"],
        formula="Vu ≤ Vmax; Vu = Vg + min[(M1 + M2)/ln, VE]", **shared,
    )  # fmt: skip
    yield _hoops(loaded, frame, end, shear - concrete, number, shared)
    remedy = Text("Use closer or thicker ties, or more cross-ties.")
    for limit in (
        *hoop_limits(loaded, frame, end),
        *stirrup_limits(loaded, frame, beam, end, sway),
    ):
        if not limit.met:
            named = limit._replace(name=f"{limit.name}:{number}")
            yield limited(loaded, "frame_beam_hoops", named, remedy, elements=shared["elements"])


def _hoops(
    loaded: LoadedMember,
    frame: DuctileFrame,
    end: BeamEnd,
    excess: float,
    number: int,
    shared: dict[str, Any],
) -> Check:
    """Over its hinge, for the shear that the concrete does not take."""
    members, section = loaded.code.members, end.section
    confined = end.to_hinge + 2 * section.height
    hoops = end.span and end.span.stirrups(INTO_SPAN, confined - INTO_SPAN)
    hoop = hoops.size.diameter if hoops else STIRRUP
    area = hoops.legs * hoops.size.area if hoops else math.pi * STIRRUP**2 / 2
    needed = max(members.stirrups_for(section, excess), members.minimum_stirrups(section))
    widest = min(frame.beams.hoops.spacing(section.depth, end.bars[0], hoop), area / needed)
    remedy = Text(
        "Give the beam closed hoops of {area} at {spacing} over {length} from this face.",
        area=steel_area(area),
        spacing=size(math.floor(widest / TOLERANCE + 1e-6) * TOLERANCE),
        length=Quantity(confined, Dim.LENGTH),
    )
    spacing = hoops.spacing if hoops else confined
    values = shared["values"] | {
        "Av": steel_area(area),
        "s": size(spacing),
        "smax": size(widest),
        "db": size(end.bars[0]),
    }
    return judged(
        f"frame_beam_hoops:{number}", Text("Hoops of the beam at the joint"), spacing,
        widest, Dim.SIZE, remedy, Status.CONDITIONAL if end.designed else Status.FAIL,
        clause=frame.clauses["beam_hoops"], formula="s ≤ smax", **shared | {"values": values},
    )  # fmt: skip
