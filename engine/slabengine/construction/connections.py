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
from slabengine.model import Floor, Seismic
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
    demand = _demand(part, result, structure, lateral)
    clause = rules.cite("connections") if rules.connection_factor else ""
    checks = _strengths(part, demand, rules.connection_factor if lateral else None, clause)
    joint = _joint(part, demand, structure, seismic, lateral)
    checks += _limits(joint, structure)
    if rules.connection_factor:
        checks += _unstated(part, joint, clause, declared)
    if not checks:
        raise CannotAnalyse(NO_FORCES)
    return MemberFindings(for_member(part.id, checks), tuple(_assumptions(lateral, structure)))


def _demand(
    part: PrecastConnection, result: FloorResult | None, structure: LoadedBuilding, lateral: bool
) -> ConnectionDemand:
    for loaded in structure.members:
        if (loaded.member.id, loaded.member.top) == (part.id, part.top):
            return _of_upright(part, loaded)
    return _of_beam(part, result, structure, lateral)


def _strengths(
    part: PrecastConnection, demand: ConnectionDemand, factor: float | None, clause: str
) -> list[Check]:
    """A check for each force that it takes, raised by any ``factor``."""
    return [
        _strength(part, key, force, factor or 1.0, clause)
        for key, force in demand.forces.items()
        if force > SLIGHT
    ]


def _joint(
    part: PrecastConnection,
    demand: ConnectionDemand,
    structure: LoadedBuilding,
    seismic: Seismic | None,
    lateral: bool,
) -> PrecastJoint:
    """The connection as the code's limits see it."""
    return PrecastJoint(
        lateral,
        seismic.behaviour_factor if seismic else None,
        part.emulative and part.distance > 0,
        demand.seismic_share if structure.earthquake else None,
        part.fc,
        demand.strongest,
        part.fy or structure.building.steel.fy,
    )


def _limits(joint: PrecastJoint, structure: LoadedBuilding) -> list[Check]:
    limits = structure.code.precast.connection_limits(joint)
    return [limit_check(limit, "precast_connection", "", elements=()) for limit in limits]


def _of_beam(
    part: PrecastConnection, result: FloorResult | None, structure: LoadedBuilding, lateral: bool
) -> ConnectionDemand:
    """A connection that resists no lateral load is a hinge, unless it has a stated moment."""
    if not (result and result.plate and result.layout):
        raise CannotAnalyse(NO_FORCES)
    subject = AnalysedFloor(result.floor, structure.code, result.layout, result.plate, result.plate)
    if not (ends := list(_end_forces(part, subject))):
        raise CannotAnalyse(NO_FORCES)
    shear, hogging, sagging, share = np.max(ends, axis=0).tolist()
    forces = {"shear": shear}
    if lateral or part.moment is not None or part.distance > 0:
        forces |= {"moment": hogging, "sagging": sagging}
    return ConnectionDemand(forces, share, _strongest_joined(part, result.floor, structure))


def _end_forces(part: PrecastConnection, subject: AnalysedFloor) -> Iterator[tuple[float, ...]]:
    """At the connection by each held end of a beam's spans: the shear, the hogging, the sagging,
    and the earthquake's moment over the whole at the support's face."""
    for span in (with_sway(subject, x) for x in subject.plate.beams if x.beam.id == part.id):
        sway = sway_along(span, subject.floor.seismic.beams)[0]
        forces = span.shear, span.hogging, span.sagging, sway
        whole = np.fmax(span.hogging, span.sagging)
        ends = ((0, part.distance), (-1, span.stations[-1] - part.distance))
        for (face, station), held in zip(ends, span.supported, strict=True):
            if held:
                *own, swayed = (float(np.interp(station, span.stations, each)) for each in forces)
                yield *own, swayed / max(whole[face], SLIGHT)


def _strongest_joined(part: PrecastConnection, floor: Floor, structure: LoadedBuilding) -> float:
    """The highest f'c of a beam, and of the columns and walls that it meets."""
    beams = [beam.outline for beam in floor.beams if beam.id == part.id]
    met = (x.member for x in structure.members if x.member.floor == part.floor)
    joined = [member.concrete.fc for member in met if member.section.intersects(beams).any()]
    return max([part.concrete.fc, *joined])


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
