"""The floor as one plate: slab, beams as stiff strips of their real width, and rigid joints."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis import sections
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_strips import (
    CRACKED_TORSION,
    PARALLEL,
    SHEAR_AREA,
    add_beams,
)
from slabengine.analysis.plate.beam_strips import direction_of as direction_of
from slabengine.analysis.plate.element import NEXT, triangle_last
from slabengine.analysis.plate.linework import SNAP, Ints
from slabengine.analysis.plate.mesh import Lining, Mesh, build_mesh
from slabengine.analysis.plate.shear_foci import least_depth, shear_foci
from slabengine.analysis.sections import BeamSection
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.model import DIRECTIONS, AreaLoad, Floor, PointLoad, SlabRegion, Wall

RIGID = 300.0  # a joint's rigidity over that of the stiffest thing that meets it
RIGID_SHEAR = 100.0  # per m²: a joint's rigidity in shear over that in bending
SOFT_JOINT = 0.33  # share of its stiffness that the slab keeps beside a softened joint
SOFT_REACH = 1.5  # how far from the column, in slab thicknesses
HEAVY_PATCH = 10.0  # dead and live pressure
GAP = 0.1  # narrower gaps between slab, beams and supports are closed


@dataclass(frozen=True, eq=False)
class Body:
    """A mesh, and what each triangle is part of; -1 stands for nothing."""

    mesh: Mesh
    rigidity: Floats  # (triangle, 3, 3): in bending
    shear: Floats  # (triangle, 2, 2): the rigidity in transverse shear
    region: Ints
    beam: Ints
    joint: Ints  # the column whose head it lies in
    framed: np.ndarray  # (triangle, xy): whether its moment in that direction is a beam's
    sections: tuple[BeamSection, ...]  # by beam

    @property
    def zone(self) -> Ints:
        """The same number for triangles between which moments vary smoothly."""
        _, zone = np.unique(self.rigidity.reshape(-1, 9) @ np.arange(1, 10), return_inverse=True)
        return zone

    @cached_property
    def phi(self) -> Floats:
        """12·D/(Ds·L²) along each side, as (triangle, side); both its triangles count."""
        return side_ratios(self.mesh, self.rigidity, self.shear)


def side_ratios(mesh: Mesh, rigidity: Floats, shear: Floats) -> Floats:
    """The φ of the element's sides, from its rigidities in bending and in shear."""
    x, y = sides = mesh.outlines[:, NEXT] - mesh.outlines
    modes = np.stack([x * x, y * y, 2 * x * y])
    bending = _along(modes, rigidity).ravel()
    across = _along(sides, shear).ravel()
    twins = np.where(mesh.twins < 0, np.arange(len(across)), mesh.twins)
    ratio = (bending + bending[twins]) / (across + across[twins])
    return np.asarray(12 * ratio.reshape(-1, 3) / (x * x + y * y).T ** 2)


def _along(modes: Floats, rigidity: Floats) -> Floats:
    """The rigidity in a mode, given as (component, side, triangle), as (triangle, side)."""
    forces = np.einsum("ijt,jst->ist", triangle_last(rigidity), modes)
    return np.asarray((forces * modes).sum(axis=0).T)


def mesh_floor(floor: Floor, size: float, wall_ends: Floats) -> Mesh:
    """A mesh of slab, beams and joints that follows their outlines and the walls' axes."""
    heads = [plain_outline(column.bearing) for column in floor.columns]
    planted = [plain_outline(load.footprint) for load in planted_loads(floor) if load.footprint]
    webs = [beam.outline for beam in floor.beams]
    domain = _domain(floor, [*heads, *webs])
    lines = _mesh_lines(floor, heads, webs + planted)
    points = [load.at for load in floor.loads if isinstance(load, PointLoad)]
    foci = [shapely.get_coordinates(heads + planted), wall_ends, np.reshape(points, (-1, 2))]
    foci += [_reentrant_corners(domain), shear_foci(floor, wall_ends)]
    seeds = shapely.get_coordinates(shapely.centroid(heads))
    # A section for shear that halves a row of triangles has the least to estimate at its ends.
    lining = Lining(shapely.union_all(webs), 2 * least_depth(floor)) if webs else None
    return build_mesh(domain, lines, np.concatenate(foci), seeds, size, lining)


def _mesh_lines(floor: Floor, heads: list[Polygon], shapes: list[Polygon]) -> list[BaseGeometry]:
    """The lines that the mesh follows, these shapes' outlines too. None enters a column's head."""
    lines = [*_region_borders(floor), *(shape.boundary for shape in shapes)]
    lines += [zone.boundary for zone in _soft_zones(floor)]
    lines += [wall.axis for wall in floor.walls]
    lines += _patch_borders(floor)
    joints = shapely.union_all([Polygon(), *heads])
    lines = list(shapely.difference(lines, joints)) if heads and lines else lines
    return lines + [head.boundary for head in heads]


def _reentrant_corners(domain: BaseGeometry) -> Floats:
    """The corners of openings and notches, where moments peak."""
    corners = [np.zeros((0, 2))]
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(domain))):
        points = shapely.get_coordinates(ring)
        steps = np.diff(points @ [1, 1j])
        before = np.roll(steps, 1)
        sharp = (np.angle(steps / before) < -math.pi / 4) & (
            np.minimum(abs(steps), abs(before)) > 2 * GAP
        )
        corners.append(points[:-1][sharp])
    return np.concatenate(corners)


def planted_loads(floor: Floor) -> list[PointLoad]:
    return [load for load in floor.loads if isinstance(load, PointLoad) and load.footprint]


def plain_outline(outline: Polygon) -> Polygon:
    """A round outline as the regular polygon of its area with twelve sides; others as they are."""
    if len(outline.exterior.coords) < 13 or outline.length**2 > 4.1 * math.pi * outline.area:
        return Polygon(outline.exterior.simplify(SNAP / 4).coords)
    return outline.centroid.buffer(math.sqrt(outline.area / 3), quad_segs=3)


def _domain(floor: Floor, members: list[Polygon]) -> BaseGeometry:
    """Slab, beams and joints, with as much of a wall's top as it takes to reach its axis."""
    domain = shapely.union_all([floor.outline, *members], grid_size=1e-4)
    shapely.prepare(domain)
    seats = [_seat(wall, domain) for wall in floor.walls if not domain.covers(wall.axis)]
    domain = shapely.union_all([domain, *seats], grid_size=1e-4)
    closed = domain.buffer(GAP / 2, join_style="mitre").buffer(-GAP / 2, join_style="mitre")
    return shapely.union(closed, domain, grid_size=1e-4).buffer(0).simplify(SNAP / 4)


def _seat(wall: Wall, domain: BaseGeometry) -> BaseGeometry:
    """The top of a wall along the stretches where the floor touches it."""
    reach = wall.axis.buffer(wall.width / 2 + GAP / 2, cap_style="flat")
    stretches = []
    for part in shapely.get_parts(reach & domain):
        if part.area > 0:
            at = shapely.line_locate_point(wall.axis, shapely.points(shapely.get_coordinates(part)))
            ends = shapely.line_interpolate_point(wall.axis, [at.min(), at.max()])
            stretch = shapely.LineString(ends)
            if (stretch - domain.buffer(SNAP / 4)).length > GAP:
                stretches.append(stretch.buffer(wall.width / 2, cap_style="flat"))
    return shapely.union_all([Polygon(), *stretches])


def _soft_zones(floor: Floor) -> list[Polygon]:
    """Where the slab is softened: around each column whose zone the slab's edge cuts."""
    if not floor.soft_joints:
        return []
    slab = shapely.union_all([Polygon(part.exterior) for part in shapely.get_parts(floor.outline)])
    zones = [
        plain_outline(column.bearing).buffer(
            SOFT_REACH * floor.region_at(column.centre).thickness, join_style="mitre"
        )
        for column in floor.columns
        if column.tied
    ]
    return [zone for zone in zones if not slab.covers(zone)]


def _patch_borders(floor: Floor) -> list[BaseGeometry]:
    """Where a heavy pressure begins, which would else be smeared over whole triangles."""
    return [
        line
        for load in floor.loads
        if isinstance(load, AreaLoad) and load.outline and load.dead + load.live > HEAVY_PATCH
        for line in shapely.get_parts(load.outline.boundary & floor.outline)
        if line.length > GAP
    ]


def _region_borders(floor: Floor) -> list[BaseGeometry]:
    """Where the slab's section changes. A joint between equal pieces is no border."""
    alike: dict[object, list[Polygon]] = {}
    for region in floor.regions:
        alike.setdefault((region.thickness, region.ribs, region.concrete), []).append(
            region.outline
        )
    if len(alike) == 1:
        return []
    merged = [shapely.union_all(outlines, grid_size=1e-3) for outlines in alike.values()]
    return [shape.simplify(SNAP / 4).boundary for shape in merged if not shape.is_empty]


def build_body(floor: Floor, mesh: Mesh, loading: LoadingProvisions) -> Body:
    """Give each triangle its rigidity."""
    region = _owners(mesh, [each.outline for each in floor.regions])
    nearest = region.copy()
    nearest[region < 0] = floor.region_index.nearest(shapely.points(mesh.centres[region < 0]))
    moduli = [(each, loading.modulus(each.concrete)) for each in floor.regions]
    slabs = np.array([slab_rigidity(each, modulus) for each, modulus in moduli])
    rigidity = slabs[nearest]
    shear = np.array([slab_shear_rigidity(each, modulus) for each, modulus in moduli])[nearest]
    rigidity[_owners(mesh, _soft_zones(floor)) >= 0] *= SOFT_JOINT
    shapes = tuple(sections.beam_section(floor, each) for each in floor.beams)
    beam, axis = add_beams(floor, mesh, shapes, loading, rigidity, shear)
    joint = _add_joints(floor, mesh, rigidity)
    shear[joint >= 0] = RIGID_SHEAR * rigidity[joint >= 0, :1, :1] * np.eye(2)
    beam[joint >= 0] = -1
    return Body(
        mesh, rigidity, shear, region, beam, joint, framed_triangles(mesh, axis, joint), shapes
    )


def _add_joints(floor: Floor, mesh: Mesh, rigidity: Floats) -> Ints:
    """Make the triangles over columns as good as rigid, and give each one's column."""
    joint = _owners(mesh, [plain_outline(column.bearing) for column in floor.columns])
    heads, bending = joint >= 0, rigidity[:, 0, 0] + rigidity[:, 1, 1]
    stiffest = np.full(len(floor.columns), np.percentile(bending, 99))
    np.maximum.at(stiffest, joint[heads], bending[heads])
    # A long joint is held at its middle alone, and needs more to stay flat.
    stiffest *= np.clip([column.bearing.length / 3 for column in floor.columns], 1, 8) ** 3
    rigidity[heads] = RIGID * stiffest[joint[heads], None, None] * np.diag([1, 1, 0.5])
    return joint


def framed_triangles(mesh: Mesh, axis: Floats, joint: Ints) -> np.ndarray:
    """The beams that run in x and in y, with the joints and other beams where they land."""
    framed = np.zeros(axis.shape, dtype=bool)
    for index in (0, 1):
        on_beam = np.zeros(len(mesh.nodes), dtype=bool)
        on_beam[mesh.triangles[np.abs(axis[:, index]) > PARALLEL]] = True
        touching = on_beam[mesh.triangles].any(axis=1)
        framed[:, index] = np.where(
            joint >= 0, np.isin(joint, joint[touching]), touching & axis.any(axis=1)
        )
    return framed


def _owners(mesh: Mesh, outlines: list[Polygon]) -> Ints:
    owner = np.full(len(mesh.triangles), -1)
    shape, triangle = mesh.within(outlines)
    owner[triangle] = shape
    return owner


def slab_rigidity(region: SlabRegion, modulus: float) -> Floats:
    """An isotropic slab, or the topping of a ribbed one with its ribs smeared over it."""
    poisson, ribs = region.concrete.poisson, region.ribs
    solid = (ribs.topping if ribs else region.thickness) ** 3 / 12
    matrix = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    matrix *= solid / (1 - poisson**2)
    if ribs:
        matrix += np.diag([*(sections.slab_inertia(region, d) - solid for d in DIRECTIONS), 0])
        torsion = CRACKED_TORSION * sections.rectangle_torsion(ribs.width, region.thickness)
        matrix[2, 2] += len(ribs.directions) * torsion / (8 * (1 + poisson) * ribs.spacing)
    return modulus * matrix


def slab_shear_rigidity(region: SlabRegion, modulus: float) -> Floats:
    """G·Av per width in x and in y: the concrete that a section across each cuts."""
    modulus /= 2 * (1 + region.concrete.poisson)
    layers = [sections.slab_layers(region, direction) for direction in DIRECTIONS]
    areas = [sum(layer.width * layer.depth for layer in own) for own in layers]
    return SHEAR_AREA * modulus * np.diag(areas)
