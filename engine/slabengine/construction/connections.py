"""The connections of precast beams, columns and walls, and the Q that they permit."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.sway import sway_along, with_sway
from slabengine.checks.members.limits import limit_check
from slabengine.codes.rules.precast import PrecastJoint
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, LoadedMember, MemberFindings
from slabengine.members.sizing import for_member
from slabengine.members.verdicts import checked_part
from slabengine.model.connections import PrecastConnection
from slabengine.results import FloorResult, MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

# By the key that states its strength: the title, symbol and dimension of each force.
FORCES = {
    "shear": (Text("Shear in the connection"), "V", Dim.FORCE),
    "moment": (Text("Moment in the connection"), "M", Dim.MOMENT),
    "sagging": (Text("Sagging in the connection"), "M", Dim.MOMENT),
    "compression": (Text("Compression in the connection"), "P", Dim.FORCE),
    "tension": (Text("Tension in the connection"), "T", Dim.FORCE),
}
SLIGHT = 0.5  # kN or kN·m
NO_FORCES = Text("No forces were found at this connection.")
NO_Q = Text("State the Q of the lateral analysis in the seismic settings.")


class ConnectionDemand(NamedTuple):
    """The largest factored forces, by the keys of `FORCES`."""

    forces: dict[str, float]
    seismic_share: float  # the earthquake's moment there, over the whole at the critical section
    strongest: float  # f'c of what it joins


def check_connections(structure: LoadedBuilding) -> Iterator[MemberResult]:
    for part in structure.building.parts:
        if isinstance(part, PrecastConnection):
            alone = structure.earthquake is None
            yield checked_part(part, partial(_findings, part, structure), gravity_only=alone)


def _findings(part: PrecastConnection, structure: LoadedBuilding) -> MemberFindings:
    result, rules = structure.floors.get(part.floor), structure.code.precast
    seismic = result.floor.seismic if result else None
    declared = bool(structure.earthquake or (seismic and seismic.declared))
    lateral = declared if part.lateral is None else part.lateral
    upright = (x for x in structure.members if (x.member.id, x.member.top) == (part.id, part.top))
    loaded = next(upright, None)
    demand = _of_upright(part, loaded) if loaded else _of_beam(part, result, structure, lateral)
    factor = (rules.connection_factor or 1.0) if lateral else 1.0
    clause = rules.cite("connections") if rules.connection_factor else ""
    checks = [
        _strength(part, key, force, factor, clause)
        for key, force in demand.forces.items()
        if force > SLIGHT
    ]
    known = demand.seismic_share if structure.earthquake else None
    joint = PrecastJoint(
        lateral,
        seismic.behaviour_factor if seismic else None,
        part.emulative and part.distance > 0,
        known,
        part.fc,
        demand.strongest,
        part.fy or structure.building.steel.fy,
    )
    for limit in rules.connection_limits(joint):
        checks.append(limit_check(limit, "precast_connection", "", elements=()))
    checks += _unstated(part, joint, clause, declared) if rules.connection_factor else []
    if not checks:
        raise CannotAnalyse(NO_FORCES)
    return MemberFindings(for_member(part.id, checks), tuple(_assumptions(lateral, structure)))


def _of_beam(
    part: PrecastConnection, result: FloorResult | None, structure: LoadedBuilding, lateral: bool
) -> ConnectionDemand:
    """A connection that resists no lateral load is a hinge, unless it has a stated moment."""
    if not (result and result.plate and result.layout):
        raise CannotAnalyse(NO_FORCES)
    floor, plate = result.floor, result.plate
    subject = AnalysedFloor(floor, structure.code, result.layout, plate, plate)
    rows = []
    for span in (with_sway(subject, each) for each in plate.beams if each.beam.id == part.id):
        sway, whole = sway_along(span, floor.seismic.beams)[0], np.fmax(span.hogging, span.sagging)
        ends = ((0, part.distance), (-1, span.stations[-1] - part.distance))
        for (face, station), held in zip(ends, span.supported, strict=True):
            forces = (span.shear, span.hogging, span.sagging, sway)
            *own, swayed = (float(np.interp(station, span.stations, each)) for each in forces)
            rows += [(*own, swayed / max(whole[face], SLIGHT))] if held else []
    if not rows:
        raise CannotAnalyse(NO_FORCES)
    shear, hogging, sagging, share = np.max(rows, axis=0).tolist()
    rigid = lateral or part.moment is not None or part.distance > 0
    forces_of = {"shear": shear} | ({"moment": hogging, "sagging": sagging} if rigid else {})
    beams = [beam.outline for beam in floor.beams if beam.id == part.id]
    met = (x for x in structure.members if x.member.floor == part.floor)
    joined = [x.member.concrete.fc for x in met if x.member.section.intersects(beams).any()]
    return ConnectionDemand(forces_of, share, max([part.concrete.fc, *joined]))


def _of_upright(part: PrecastConnection, loaded: LoadedMember) -> ConnectionDemand:
    """The moments are the resultants about both axes, on a straight line from foot to head."""
    sets, up = loaded.forces, min(part.distance / loaded.member.height, 1.0)
    moments = np.hypot(*((1 - up) * sets.foot + up * sets.head).T)
    swayed = np.hypot(*((1 - up) * sets.sway_foot + up * sets.sway_head).T)
    forces = {
        "shear": np.hypot(*sets.shear.T).max(),
        "moment": moments.max(),
        "compression": sets.axial.max(),
        "tension": -sets.axial.min(),
    }
    share = swayed.max() / max(np.hypot(*sets.foot.T).max(), SLIGHT)
    joined = [each.member.concrete.fc for each in (loaded, loaded.below) if each]
    return ConnectionDemand({key: float(x) for key, x in forces.items()}, float(share), max(joined))


def _strength(part: PrecastConnection, key: str, force: float, factor: float, clause: str) -> Check:
    (title, symbol, dim), stated = FORCES[key], getattr(part, key)
    needed = Quantity(factor * force, dim)
    check = Check(
        kind="precast_connection",
        key=f"precast_connection:{key}",
        title=title,
        status=Status.CONDITIONAL,
        elements=(),
        clause=clause,
        demand=needed.value,
        dim=dim,
        formula=f"k·{symbol}u ≤ {symbol}R",
        values={"k": Quantity(factor), f"{symbol}u": Quantity(force, dim)},
        remedy=Text(
            "The connection must resist {force}. State {key} under [[precast_connections]].",
            force=needed,
            key=key,
        ),
    )
    if stated is None:
        return check
    check = replace(
        check, capacity=stated, values={**check.values, f"{symbol}R": Quantity(stated, dim)}
    )
    if needed.value <= stated:
        return replace(check, status=Status.PASS, remedy=None)
    remedy = Text("Use a connection that resists {force}.", force=needed)
    return replace(check, status=Status.FAIL, remedy=remedy)


def _unstated(
    part: PrecastConnection, joint: PrecastJoint, clause: str, declared: bool
) -> Iterator[Check]:
    kind = "precast_connection"
    condition = partial(Check, kind=kind, status=Status.CONDITIONAL, elements=(), clause=clause)
    if declared and joint.behaviour_factor is None:
        title = Text("Seismic behaviour factor of a precast structure")
        yield condition(key="precast_connection:behaviour", title=title, remedy=NO_Q)
    if joint.lateral and part.fc is None:
        remedy = Text(
            "Its concrete or grout must reach {fc}. State fc under [[precast_connections]].",
            fc=Quantity(joint.strongest, Dim.STRESS),
        )
        title = Text("Concrete of the connection")
        yield condition(key="precast_connection:concrete", title=title, remedy=remedy)


def _assumptions(lateral: bool, structure: LoadedBuilding) -> Iterator[Text]:
    yield Text(
        "The strengths of precast connections are as stated. Each force is checked alone, at its "
        "largest; the axial force and torque of beams, and erection, are not."
    )
    if lateral and not structure.earthquake:
        yield Text("With no [lateral], precast connections have the forces of gravity alone.")
