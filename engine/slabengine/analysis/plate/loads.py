"""A floor's loads on the triangles, by load case, with the variable cases split into groups."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.linework import Ints, as_lines, as_points
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.sections import stem_weight
from slabengine.model import DEAD, AreaLoad, Floor, LineLoad, LoadCase, Material, PointLoad

LUMP = 1.0  # the most of a line load at one point, which a section takes whole or not at all
# Area coordinates of the points at which a triangle is tried against a loaded area.
_SAMPLES = np.array([[2, 2, 2], [4, 1, 1], [1, 4, 1], [1, 1, 4]]) / 6


class Primary(NamedTuple):
    """What tendons put on each triangle, in one permanent case."""

    column: int
    nodal: Floats  # (triangle, unknown), in balance
    moments: Floats  # (triangle, component): the mean per width


@dataclass(frozen=True, eq=False)
class Loads:
    """A pressure on each triangle and forces at points, with one column for each case."""

    pressures: Floats
    points: Floats
    triangles: Ints  # under the points, in rising order
    forces: Floats
    primary: tuple[Primary, ...] = ()

    def by_triangle(self, mesh: Mesh) -> Floats:
        """The whole load on each triangle."""
        total = self.pressures * mesh.areas[:, None]
        np.add.at(total, self.triangles, self.forces)
        return total

    def nodal(self, mesh: Mesh) -> Floats:
        """Nodal forces, as (triangle, unknown, case)."""
        nodal = element.pressure_loads(mesh.corners)[:, :, None] * self.pressures[:, None]
        unit = element.point_loads(mesh.corners[self.triangles], self.points)
        np.add.at(nodal, self.triangles, unit[:, :, None] * self.forces[:, None])
        for tendons in self.primary:
            nodal[:, :, tendons.column] += tendons.nodal
        return nodal

    def split(self, group: Ints, permanent: int = 1) -> "Loads":
        """The first ``permanent`` cases whole, then each other case by group of triangles."""
        member = np.eye(group.max() + 1)[group]

        def by_group(values: Floats, member: Floats) -> Floats:
            variable = [column[:, None] * member for column in values[:, permanent:].T]
            return np.column_stack([values[:, :permanent], *variable])

        forces = by_group(self.forces, member[self.triangles])
        return replace(self, pressures=by_group(self.pressures, member), forces=forces)


def floor_loads(floor: Floor, body: Body, size: float) -> Loads:
    """By ``floor.load_cases``. Each load keeps its exact total, however the mesh falls."""
    mesh, cases = body.mesh, floor.load_cases
    pressures = np.zeros((len(mesh.triangles), len(cases)))
    spots = [np.zeros((0, 2 + len(cases)))]  # rows of x, y and the force of each case

    def cover(shape: BaseGeometry, triangles: Ints, shares: Floats, total: Floats) -> None:
        if (area := shares @ mesh.areas[triangles]) > 0:
            pressures[triangles] += np.outer(shares / area, total)
        elif total.any():
            spots.append(np.array([[*shapely.get_coordinates(shape.centroid)[0], *total]]))

    for shape, own, weight in _self_weights(floor, body):
        cover(shape, own, np.ones(len(own)), _by_column({DEAD: weight}, cases))
    for load in floor.loads:
        values = _by_column(load.cases, cases)
        if isinstance(load, AreaLoad):
            shape = floor.outline if load.outline is None else load.outline & floor.outline
            if shape.area > 0:
                cover(shape, *_covered(body, load, shape), values * shape.area)
        elif isinstance(load, PointLoad) and load.footprint:
            cover(load.footprint, *_shares(mesh, load.footprint), values)
        else:
            points, share = _points(load, size)
            spots.append(np.column_stack([points, np.tile(values * share, (len(points), 1))]))
    rows = np.concatenate(spots)
    points, triangles = _on_plate(mesh, rows[:, :2])
    order = np.argsort(triangles, kind="stable")
    return Loads(pressures, points[order], triangles[order], rows[order, 2:])


def _self_weights(floor: Floor, body: Body) -> Iterator[tuple[BaseGeometry, Ints, float]]:
    """The outline, triangles and weight of each region of slab, then of each beam. The weight of
    precast units comes with their reactions."""
    for index, region in enumerate(floor.regions):
        if not region.precast:
            own = np.flatnonzero(body.region == index)
            yield region.outline, own, region.self_weight * region.outline.area
    which, inside = body.mesh.within([beam.outline for beam in floor.beams])
    for index, beam in enumerate(floor.beams):
        own = inside[which == index]
        own = own[body.joint[own] < 0] if (body.joint[own] < 0).any() else own
        yield beam.outline, own, _beam_weight(floor, body, index, own)


def _by_column(values: dict[LoadCase, float], cases: tuple[LoadCase, ...]) -> Floats:
    return np.array([values.get(case, 0.0) for case in cases], dtype=float)


def _beam_weight(floor: Floor, body: Body, index: int, own: Ints) -> float:
    """The stem under the slab and the whole section beside it, less what a larger beam holds."""
    beam, section = floor.beams[index], body.sections[index]
    if not len(own):
        return stem_weight(beam, section) * beam.length
    if beam.material != Material.CONCRETE or beam.weight is not None:
        return stem_weight(beam, section) * body.mesh.areas[own].sum() / beam.width
    own = own[body.beam[own] == index]
    regions = body.region[own]
    depths = np.full(len(own), beam.depth)
    for region in np.unique(regions[regions >= 0]):
        slab = floor.regions[region]
        shared = max(min(beam.depth - beam.top, slab.thickness) - max(-beam.top, 0.0), 0.0)
        solid = min(slab.self_weight / slab.concrete.unit_weight / slab.thickness, 1.0)
        depths[regions == region] -= shared * solid
    return float(depths @ body.mesh.areas[own]) * beam.concrete.unit_weight


def _covered(body: Body, load: AreaLoad, shape: BaseGeometry) -> tuple[Ints, Floats]:
    if load.outline is None:
        slab = np.flatnonzero(body.region >= 0)
        return slab, np.ones(len(slab))
    return _shares(body.mesh, shape)


def _shares(mesh: Mesh, shape: BaseGeometry) -> tuple[Ints, Floats]:
    """The triangles near a shape, and about how much of each it covers."""
    near = mesh.index.query(shape)
    samples = _SAMPLES @ mesh.corners[near]
    shapely.prepare(shape)
    return near, shapely.contains_xy(shape, samples[..., 0], samples[..., 1]).mean(axis=1)


def _points(load: LineLoad | PointLoad, size: float) -> tuple[Floats, float]:
    """Points that stand for a load, and the multiple of it that each takes."""
    if isinstance(load, PointLoad):
        return np.array([load.at], dtype=float), 1.0
    start, step = np.array(load.start), np.subtract(load.end, load.start)
    length = float(np.hypot(*step))
    per_length = max(6 / size, (abs(load.dead) + abs(load.live)) / LUMP)
    count = int(min(10_000, per_length * length)) + 1
    return start + np.outer((np.arange(count) + 0.5) / count, step), length / count


def _on_plate(mesh: Mesh, points: Floats) -> tuple[Floats, Ints]:
    """Points with their triangles; one beside the plate moves to the nearest edge."""
    triangles = mesh.locate(points)
    off = element.area_coordinates(mesh.corners[triangles], points).min(axis=1) < -1e-6
    if off.any():
        sides = np.flatnonzero(mesh.twins < 0)
        ends = np.stack([mesh.corners, mesh.corners[:, element.NEXT]], axis=2).reshape(-1, 2, 2)
        edges, strays = as_lines(ends[sides]), as_points(points[off])
        nearest = shapely.STRtree(edges).nearest(strays)
        points = points.copy()
        points[off] = shapely.get_coordinates(shapely.shortest_line(strays, edges[nearest]))[1::2]
        triangles[off] = sides[nearest] // 3
    return points, triangles
