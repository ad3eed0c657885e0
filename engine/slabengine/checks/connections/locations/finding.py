"""Finding every place where the slab may punch."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Connection
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.geometry.floor_index import TOUCH, FloorIndex
from slabengine.checks.connections.geometry.framing import Framing, framing_at
from slabengine.checks.connections.geometry.loaded_area import LoadedArea, loaded_area
from slabengine.checks.connections.geometry.perimeter import Perimeter, Void
from slabengine.checks.connections.geometry.perimeter_finder import POSITIONS, PerimeterFinder
from slabengine.checks.connections.locations.loads import SupportLoads, gravity_loads, seismic_loads
from slabengine.checks.connections.locations.location import PunchingLocation, support_id
from slabengine.checks.connections.locations.slab_share import slab_forces
from slabengine.checks.connections.locations.steel_frames import framed_steel_columns
from slabengine.checks.connections.locations.tension_steel import TensionLayers, tension_bars
from slabengine.checks.members.sections import SlabSections, slab_sections
from slabengine.model import XY, Column, Material, Prestress, SlabRegion, Wall
from slabengine.model.seismic import Position, SeismicForces
from slabengine.units import MM

LARGE_VOID = 4.0  # in widths of a section at d/2 around the support
LEAST_DEPTH = 10 * MM


class _Support(NamedTuple):
    """What a location has whatever the depth of its bars."""

    key: str
    plate: Connection
    design: Connection  # by the method of design
    plan: FloorIndex
    shape: LoadedArea
    slab: SlabRegion
    spans: XY
    framing: Framing
    flexible: bool = False


def find_locations(
    subject: AnalysedFloor, allowance: float = 0.0, unframed_only: bool = False
) -> list[PunchingLocation]:
    """The floor's locations. Without bars, ``allowance`` is taken off the nominal depth.

    ``unframed_only`` leaves out those at which beams or walls take every moment.
    """
    supports = subject.once(_supports)
    if unframed_only:
        supports = [each for each in supports if each.framing.unframed_part.any() or each.flexible]
    steel = tension_bars(subject, [each.plate for each in supports], allowance)
    return [_location(subject, *each) for each in zip(supports, steel, strict=True)]


def end_location(subject: AnalysedFloor, end: Connection, inset: float) -> PunchingLocation:
    """The location of a wall's end that the analysis has not listed. Its section stops at the beams
    and wall beams that run on from it, as at walls."""
    support = _support(subject, subject.once(_with_beams_as_walls), end.id, end, end)
    return _location(subject, support, TensionLayers(inset))


def _with_beams_as_walls(subject: AnalysedFloor) -> FloorIndex:
    floor = subject.floor
    walls = [Wall(beam.id, beam.start, beam.end, beam.width) for beam in floor.beams]
    return FloorIndex(replace(floor, walls=(*floor.walls, *walls), beams=()), subject.layout)


def _supports(subject: AnalysedFloor) -> list[_Support]:
    plan, framed = FloorIndex(subject.floor, subject.layout), framed_steel_columns(subject.floor)
    by_method = _columns_by_id(subject)
    flexible = _under_flexible_beams(slab_sections(subject))
    supports, seen = [], dict[str, int]()
    for each in subject.plate.connections:
        if not each.forces or (each.kind == "column" and each.id in framed):
            continue
        seen[each.id] = count = seen.get(each.id, 0) + 1
        key = each.id if count == 1 else f"{each.id}:{count}"
        design = by_method.get(each.id, each) if each.kind == "column" else each
        support = _support(subject, plan, key, each, design)
        supports.append(support._replace(flexible=each.id in flexible and support.framing.flexible))
    return supports


def _columns_by_id(subject: AnalysedFloor) -> dict[str, Connection]:
    """The columns' forces by the method of design."""
    return {c.id: c for c in subject.actions.connections if c.kind == "column" and c.forces}


def _under_flexible_beams(slabs: SlabSections) -> set[str]:
    return {column.id for panel in slabs.on_flexible_beams for column in panel.columns}


def _support(
    subject: AnalysedFloor, plan: FloorIndex, key: str, plate: Connection, design: Connection
) -> _Support:
    shape = loaded_area(plate.footprint, isinstance(plate.member, Column) and plate.member.round)
    slab = min(plan.regions_near(shape.outline), key=lambda region: region.thickness)
    spans = plan.span_lengths(plate.id, shape.outline)
    shared = bool(design.slab_forces or plate.slab_forces)
    framing = framing_at(plan, subject.code, shape.outline, spans, shared)
    return _Support(key, plate, design, plan, shape, slab, spans, framing)


def _location(subject: AnalysedFloor, support: _Support, steel: TensionLayers) -> PunchingLocation:
    key, plate, design, plan, shape, slab, spans, framing, flexible = support
    rules, slabs, inset = subject.code.connections, slab_sections(subject), steel.inset
    covering = [b.depth for b in framing.bands if b.outline.buffer(-TOUCH).covers(shape.outline)]
    thickness = max([slab.thickness, *covering])
    counted = slabs.shear_thickness(slab, inset)
    deepest = max([counted, *covering]) if counted < slab.thickness else math.inf
    depth_of = depth_rule(rules.design_depth, inset, deepest)
    around = _finder(subject, plan, plate, shape, framing, depth_of, thickness)
    shape, around, perimeter = _own_perimeter(plate, shape, around, framing, depth_of(thickness))
    return PunchingLocation(
        key=key,
        connection=plate,
        elements=tuple(dict.fromkeys((support_id(plate), slab.id))),
        shape=shape,
        slab=slab,
        thickness=thickness,
        spans=spans,
        framing=framing,
        around=around,
        loads=_loads(subject, plate, design, shape, framing, perimeter),
        perimeter=perimeter,
        prestress=_prestress(subject, shape, thickness)
        and (plate.prestress or subject.floor.prestress),
        hogging_thickness=slabs.hogging_thickness(slab, inset),
        tension_steel=steel.areas,
        flexible=flexible,
    )


def _finder(
    subject: AnalysedFloor,
    plan: FloorIndex,
    plate: Connection,
    shape: LoadedArea,
    framing: Framing,
    depth_of: Callable[[float], float],
    thickness: float,
) -> PerimeterFinder:
    rules = subject.code.connections
    margins = 2 * rules.perimeter_distance(depth_of(thickness))
    reach = rules.opening_distance(thickness, depth_of(thickness))
    # The slab over the walls around such a column brings it load too, so that slab counts.
    embedded = plate.kind == "column" and len(framing.walls) > 1
    x0, y0, x1, y1 = shape.bounds
    return PerimeterFinder(
        rules=rules,
        plan=plan,
        footprint=shape.outline,
        axes=None if shape.round else shape.axes,
        depth_of=depth_of,
        width=max(x1 - x0, y1 - y0) + margins,
        large=LARGE_VOID * (shape.sides.min() + min(margins, depth_of(thickness))),
        voids=_counted_voids(subject, plan, plate, shape, reach),
        bands=framing.bands,
        walls=() if embedded else framing.walls,
        wall_width=framing.wall_width,
    )


def _own_perimeter(
    plate: Connection, shape: LoadedArea, around: PerimeterFinder, framing: Framing, depth: float
) -> tuple[LoadedArea, PerimeterFinder, Perimeter | None]:
    """A support's critical section, with the loaded area and the finder that it comes from."""
    positions = dict(around.plan.floor.connections.positions)
    declared = None if plate.kind == "wall_end" else positions.get(plate.id)
    if plate.kind == "column" and around.walls and _wall_lines_edge(around, shape, depth, framing):
        around = replace(around, walls=())
    around, perimeter = _at_position(around, shape, depth, declared)
    if perimeter and _overhangs_corner(around.plan, shape, perimeter):
        shape = shape.squared(perimeter.axes)
        around, perimeter = _at_position(replace(around, axes=shape.axes), shape, depth, declared)
    return shape, around, perimeter


def _loads(
    subject: AnalysedFloor,
    plate: Connection,
    design: Connection,
    shape: LoadedArea,
    framing: Framing,
    perimeter: Perimeter | None,
) -> SupportLoads:
    """The slab's share of a support's forces, under gravity and with each earthquake."""
    shared = design.slab_forces or plate.slab_forces or ()
    forces = shared if framing.beams else design.forces
    if framing.beams and shared is plate.slab_forces and plate.kind == "column":
        forces = slab_forces(subject, plate, shape, framing)
    loads = gravity_loads(forces, shape.centre, perimeter, relieved=plate.kind != "planted")
    for earthquake in subject.floor.seismic.forces:
        if earthquake.support == support_id(plate):
            on_slab, combinations = _left_to_slab(earthquake, framing), subject.code.loading.seismic
            loads = loads.joined(seismic_loads(plate, loads, on_slab, combinations))
    return loads


def _prestress(subject: AnalysedFloor, shape: LoadedArea, thickness: float) -> Prestress | None:
    """The floor's prestress, where the support is far enough from every edge for it to count."""
    floor = subject.floor
    if floor.prestress is None:
        return None
    least = subject.code.connections.prestress_edge_distance * thickness
    return None if floor.outline.boundary.distance(shape.outline) < least else floor.prestress


def _overhangs_corner(plan: FloorIndex, shape: LoadedArea, perimeter: Perimeter) -> bool:
    """Whether a round support stands out of the slab at a corner.

    Its circular section is then a flat arc, with almost no lever arm for a moment. The square of
    equal area (ACI 318-19 22.6.4.1.2) has one, and gives the same where the support is flush.
    """
    if not shape.round or perimeter.position != "corner":
        return False
    return not plan.solid.covers(shape.outline.buffer(-TOUCH))


def _wall_lines_edge(
    around: PerimeterFinder, shape: LoadedArea, depth: float, framing: Framing
) -> bool:
    """Whether a concrete wall runs on from an edge or corner column, along the slab's edge.

    The column is the stiffer, and takes a moment across the wall. The face over the wall must
    then stay in the section, to carry it.
    """
    walls = around.plan.walls_near(shape.outline, TOUCH)
    if not walls or any(wall.material != Material.CONCRETE for wall in walls):
        return False
    whole = replace(around, walls=()).critical(shape, depth)
    if whole is None or whole.position == "interior":
        return False
    inward = whole.centroid - shape.centre
    along_edge = abs(inward @ framing.wall_directions[0]) < 0.5 * np.hypot(*inward)
    return whole.position == "corner" or bool(along_edge)


def _left_to_slab(earthquake: SeismicForces, framing: Framing) -> SeismicForces:
    """What the beams leave to the slab: each takes the moment along it, as under gravity."""
    if not framing.beams:
        return earthquake
    x, y = np.linalg.norm(framing.unframed_part, axis=1).tolist()
    return replace(
        earthquake,
        moment_x=x * earthquake.moment_x,
        moment_y=y * earthquake.moment_y,
        shear=earthquake.shear * bool(framing.unframed_part.any()),
    )


def _at_position(
    around: PerimeterFinder, shape: LoadedArea, depth: float, declared: Position | None
) -> tuple[PerimeterFinder, Perimeter | None]:
    """A declared position sets αs, and takes sides away; it cannot add slab that is not there."""
    perimeter = around.critical(shape, depth, longer_sections=declared is None)
    if perimeter is None or declared is None:
        return around, perimeter
    if POSITIONS.index(declared) > POSITIONS.index(perimeter.position):
        around = replace(around, beyond=_slab_past_faces(around.plan, shape, declared))
        perimeter = around.critical(shape, depth)
    return around, replace(perimeter, position=declared) if perimeter else None


def depth_rule(
    design_depth: Callable[[float], float], inset: float, deepest: float = math.inf
) -> Callable[[float], float]:
    """Effective depth as a function of thickness, of which no more than ``deepest`` counts."""
    return lambda thickness: max(design_depth(min(thickness, deepest) - inset), LEAST_DEPTH)


def _counted_voids(
    subject: AnalysedFloor,
    plan: FloorIndex,
    connection: Connection,
    shape: LoadedArea,
    reach: float,
) -> tuple[Void, ...]:
    """The openings that the code counts: those near, and those in the column's own strips."""
    rules = subject.code.connections
    voids = plan.voids_near(shape.outline, reach)
    if rules.column_strip_openings and connection.kind == "column" and plan.voids:
        for span in plan.spans.get(connection.id, ()):
            for strip in span.strips:
                if strip.kind == "column":
                    voids += plan.voids_near(strip.outline.buffer(-TOUCH, join_style="mitre"))
    return tuple(dict.fromkeys(voids))


def _slab_past_faces(plan: FloorIndex, shape: LoadedArea, position: Position) -> BaseGeometry:
    """The slab past a column's faces on its sides nearest to the floor's edge."""
    far = plan.solid.length
    sides = []
    for axis, other, side in zip(shape.axes, shape.axes[::-1], shape.sides, strict=True):
        rays = [
            shapely.LineString([shape.centre, shape.centre + far * way]) for way in (axis, -axis)
        ]
        room = shapely.length(shapely.intersection(rays, plan.floor.outline))
        way = axis if room[0] <= room[1] else -axis
        face = shape.centre + way * side / 2
        corners = [
            face + far * (a * way + b * other) for a, b in ((0, 1), (1, 1), (1, -1), (0, -1))
        ]
        sides.append((room.min(), Polygon(corners)))
    sides.sort(key=lambda pair: pair[0])
    return shapely.union_all([polygon for _, polygon in sides[: POSITIONS.index(position)]])
