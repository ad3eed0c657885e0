"""The clauses that a code works out by itself: what it is shown, and its answers as checks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.connections.bars.crossing import BarCrossing, column_strip_hogging
from slabengine.checks.connections.flush_beams import bare_edge_columns, on_flush_beams
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.members.sections import panel_kind
from slabengine.codes.rules.connections.requirements import (
    ColumnJoint,
    Requirement,
    SlabAtColumn,
    System,
)
from slabengine.codes.rules.members import Section
from slabengine.model import DIRECTIONS, Direction
from slabengine.text import Text

CONNECTIONS = Text("Connections to the supports")


def check_column_joint(subject: AnalysedFloor, location: PunchingLocation) -> list[Check]:
    """The code's own clauses at the head of a column."""
    if location.connection.kind != "column":
        return []
    joint = ColumnJoint(
        column=location.concrete_column,
        footprint=location.connection.footprint,
        slab_outline=location.around.plan.solid,
        position=location.perimeter.position if location.perimeter else None,
        flat=location.flat,
        thickness=location.thickness,
        depth=location.depth,
        shear=float(location.loads.shears.max()),
        beams=tuple(beam for beam, _ in location.framing.beams),
        moment=float(max(np.hypot(f.moment_x, f.moment_y) for f in location.connection.forces)),
        fy=subject.floor.steel.fy,
        slab_along=partial(_slab_along, subject, location),
    )
    checks, place = Checklist(), location.topic("moment_transfer", CONNECTIONS)
    with checks.attempt(place):
        found = subject.code.connections.column_requirements(joint, subject.code.members)
        checks += (_as_check(requirement, place) for requirement in found)
    return checks


def _slab_along(
    subject: AnalysedFloor, location: PunchingLocation, direction: Direction
) -> SlabAtColumn | None:
    axis = DIRECTIONS.index(direction)
    if location.framing.runs_along(np.eye(2)[axis]):
        return None
    crossing = BarCrossing(subject, location, direction)
    if not crossing.faces:
        return None
    slab, face = location.slab, crossing.sides[1] - crossing.sides[0]
    section = Section(
        face, location.depth, slab.thickness, slab.concrete, subject.floor.steel, "top"
    )
    _, strip_width = column_strip_hogging(subject, location, direction)
    forces = max(location.connection.forces, key=lambda f: abs((f.moment_x, f.moment_y)[axis]))
    seismic = float(np.abs(location.loads.seismic_moments[:, axis]).max())
    moment = abs((forces.moment_x, forces.moment_y)[axis]) + seismic
    width = strip_width or crossing.wide[1] - crossing.wide[0]
    return SlabAtColumn(section, width, moment, forces.combination)


def check_system(subject: AnalysedFloor, locations: Sequence[PunchingLocation]) -> list[Check]:
    """The code's limits on the lateral system, and its own seismic clauses for the floor."""
    floor, code = subject.floor, subject.code
    x, y = (
        max((len(f.bays) for f in subject.layout.frames if f.direction == direction), default=0)
        for direction in DIRECTIONS
    )
    flat = any(location.flat for location in locations)
    system = System(
        flat,
        floor.prestress is not None,
        (x, y),
        _beamless(subject),
        flush_beams=on_flush_beams(floor),
        bare_edge_columns=bare_edge_columns(floor),
        mostly_flat=flat and _mostly_flat(subject),
    )
    checks, place = Checklist(), CheckTopic("lateral_system", CONNECTIONS, floor.slab_ids)
    with checks.attempt(place):
        limits = code.connections.system_limits(floor.seismic, system)
        checks += (_as_check(limit, place) for limit in limits)
        found = code.connections.seismic_requirements(floor, code.members, code.loading)
        checks += (_as_check(requirement, place) for requirement in found)
    return checks


def _beamless(subject: AnalysedFloor) -> bool:
    """Whether most of the floor is panels that no beam carries."""
    panels = subject.layout.panels
    bare = [panel for panel in panels if all(edge.support != "beam" for edge in panel.edges)]
    return 2 * sum(p.outline.area for p in bare) > sum(p.outline.area for p in panels)


def _mostly_flat(subject: AnalysedFloor) -> bool:
    panels = subject.layout.panels
    flat = [panel for panel in panels if panel_kind(panel) == "flat"]
    return 2 * sum(p.outline.area for p in flat) > sum(p.outline.area for p in panels)


def _as_check(requirement: Requirement, place: CheckTopic) -> Check:
    names = ("kind", "title", "clause", "dim", "formula", "values", "details", "combination")
    fields: dict[str, Any] = {name: getattr(requirement, name) for name in names}
    key = ":".join(filter(None, (requirement.kind, place.key, requirement.name)))
    check = _decided(
        requirement,
        key=requirement.key or key,
        elements=requirement.elements or place.elements,
        at=requirement.at or place.at,
        shape=requirement.shape,
        **fields,
    )
    if requirement.conditional:
        check = replace(check, status=Status.CONDITIONAL)
    return check if check.status == Status.PASS else replace(check, remedy=requirement.remedy)


def _decided(requirement: Requirement, **fields: Any) -> Check:
    demand, capacity, note = requirement.demand, requirement.capacity, requirement.note
    if demand is not None and capacity is not None:
        return Check.compare(demand=demand, capacity=capacity, note=note, **fields)
    if requirement.met is not None:
        return Check(status=Status.PASS if requirement.met else Status.FAIL, note=note, **fields)
    note = note or Text("This rule needs more of the lateral analysis.")
    return Check(status=Status.NOT_CHECKED, note=note, **fields)
