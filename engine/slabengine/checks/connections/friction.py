"""Shear friction at the joints that the engineer declares."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from shapely import LineString

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.connections.geometry.perimeter import centre_of
from slabengine.checks.connections.search import least_that_works
from slabengine.codes.rules.connections.terms import NominalStress
from slabengine.model import DIRECTIONS, SlabRegion
from slabengine.model.seismic import Joint
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

STEP = 10 * MM**2  # of steel, per metre
NEAR = 50 * MM
MOST_STEEL = 0.04  # of the joint's area
NO_STRENGTH = 1e-12  # kN/m


def check_joints(subject: AnalysedFloor) -> list[Check]:
    checks = Checklist()
    for joint in subject.floor.connections.joints:
        topic = CheckTopic("shear_friction", _title(joint), subject.floor.slab_ids, joint.name)
        with checks.attempt(topic):
            checks.append(_check_joint(subject, joint))
    return checks


def _title(joint: Joint) -> Text:
    return Text("Shear friction at joint {name}", name=joint.name)


def _check_joint(subject: AnalysedFloor, joint: Joint) -> Check:
    """With no steel declared, the check states the least that works."""
    floor = subject.floor
    line = LineString([joint.start, joint.end])
    regions = [region for region in floor.regions if region.outline.distance(line) < NEAR]
    fields: dict[str, Any] = {
        "kind": "shear_friction",
        "key": f"shear_friction:{joint.name}",
        "title": _title(joint),
        "elements": tuple(dict.fromkeys(region.id for region in regions)) or floor.slab_ids,
        "clause": subject.code.connections.cite("friction"),
        "at": centre_of(line),
        "shape": line,
    }
    shear = joint.shear if joint.shear is not None else _shear_across(subject, line)
    if not regions or shear is None:
        note = Text("The joint lies off the slab, or where the analysis gives no shear.")
        remedy = Text("Correct the joint's ends, or state its shear in the settings.")
        return Check(status=Status.NOT_CHECKED, note=note, remedy=remedy, **fields)
    return _judge(subject, joint, abs(shear), regions, fields)


def _judge(
    subject: AnalysedFloor,
    joint: Joint,
    shear: float,
    regions: list[SlabRegion],
    fields: dict[str, Any],
) -> Check:
    rules = subject.code.connections
    area = min(r.thickness * (r.ribs.width / r.ribs.spacing if r.ribs else 1) for r in regions)
    concrete = min((region.concrete for region in regions), key=lambda c: c.fc)
    fy, phi = rules.friction_fy(subject.floor.steel), rules.phi()
    pressed = replace(joint, compression=max(joint.compression, 0.0))
    square = max(math.sin(math.radians(joint.angle)), 1e-6)
    for_tension = max(-joint.compression, 0.0) / (phi * fy * square)

    def strength(steel: float) -> NominalStress:
        return rules.friction_strength(pressed, max(steel - for_tension, 0.0) * fy, area, concrete)

    def ratio(steps: int) -> float:
        return shear / max(phi * strength(steps * STEP).stress * area, NO_STRENGTH)

    most = MOST_STEEL * area
    steps = least_that_works(ratio, math.ceil((for_tension - 1e-12) / STEP), int(most / STEP))
    needed = None if steps is None else steps * STEP
    steel = next(amount for amount in (joint.steel, needed, most) if amount is not None)
    nominal = strength(steel)
    values = {
        "Vu": Quantity(shear, Dim.LINE_LOAD),
        "Ac": Quantity(area, Dim.SIZE),
        "Avf": Quantity(max(steel - for_tension, 0.0), Dim.STEEL_PER_WIDTH),
        "fy": Quantity(fy, Dim.STRESS),
        "α": Quantity(joint.angle),
        "N": Quantity(pressed.compression, Dim.LINE_LOAD),
        "φ": Quantity(phi),
    }
    check = Check.compare(
        demand=shear / area,
        capacity=phi * nominal.stress,
        dim=Dim.STRESS,
        formula=f"Vu/Ac ≤ φ·vn; {nominal.formula}",
        values=values | dict(nominal.values),
        details={"Avf_required_mm2_per_m": needed and needed / MM**2, "Vu_kN_per_m": shear},
        **fields,
    )
    return _with_remedy(check, joint, needed, short_in_tension=steel < for_tension)


def _with_remedy(check: Check, joint: Joint, needed: float | None, short_in_tension: bool) -> Check:
    """``needed`` is the least steel that works, if any does."""
    if needed is None:
        remedy = Text("Move the joint to where the shear is less.")
        return replace(check, status=Status.FAIL, remedy=remedy)
    remedy = Text(
        "Anchor {area} of bars across the joint on both sides, besides those for flexure.",
        area=Quantity(needed, Dim.STEEL_PER_WIDTH),
    )
    if joint.steel is None:
        return replace(check, status=Status.CONDITIONAL, remedy=remedy) if needed else check
    if check.status == Status.FAIL or short_in_tension:
        return replace(check, status=Status.FAIL, remedy=remedy)
    return check


def _shear_across(subject: AnalysedFloor, line: LineString) -> float | None:
    """The largest shear per length, from the cuts on both sides of the joint in each strip."""
    run = np.subtract(line.coords[1], line.coords[0])
    shears: dict[str, list[float]] = {direction: [] for direction in DIRECTIONS}
    for actions in subject.plate.strips:
        strip = actions.strip
        inside = line.intersection(strip.outline)
        cuts = [cut for cut in actions.cuts if cut.cut.width > 0]
        if inside.length < NEAR or not cuts:
            continue
        axis = DIRECTIONS.index(strip.direction)
        stations = [cut.cut.station for cut in cuts]
        first, last = np.searchsorted(stations, inside.bounds[axis::2])
        near = cuts[max(first - 1, 0) : last + 1]
        shears[strip.direction] += [cut.shear / cut.cut.width for cut in near]
    if not any(shears.values()):
        return None
    x, y = (max(shears[direction], default=0.0) for direction in DIRECTIONS)
    return float((abs(run[1]) * x + abs(run[0]) * y) / line.length)
