"""A raft or combined footing as a thick plate on springs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.matrix import Factors, assembled
from slabengine.analysis.plate.mesh import Mesh, build_mesh
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import sides_of
from slabengine.footings.stiffeners import Stiffener

FEW_COLUMNS = 6  # up to this many, the mesh is fine at their corners too
SHEAR_SHAPE = 5 / 6
THINNEST = 0.05  # stands for a triangle whose centre lies just outside the outline


@dataclass(frozen=True, eq=False)
class FootingPlate:
    """Uncracked. Concrete walls stiffen it along their length."""

    body: FootingBody

    @cached_property
    def mesh(self) -> Mesh:
        body, plan = self.body, self.body.footing.plan
        foci: list[BaseGeometry] = [load.footprint.centroid for load in body.columns]
        if len(foci) <= FEW_COLUMNS:
            foci += [shapely.oriented_envelope(load.footprint) for load in body.columns]
        points = shapely.get_coordinates(foci)
        walls = [piece for load in body.bearing if load.kind == "wall" for piece in load.pieces]
        lines = [_axis_of(piece) & plan for piece in walls]
        lines = [line for line in lines if line.length > body.mesh_size]
        return build_mesh(plan, lines, points, np.empty((0, 2)), body.mesh_size)

    def shape(self, points: Floats) -> sparse.csr_array:
        """From the unknowns to the settlements at some points."""
        mesh, under = self.mesh, self.mesh.locate(points)
        weights = element.point_loads(mesh.corners[under], points)
        places = np.repeat(np.arange(len(points)), 9), mesh.unknowns[under].ravel()
        return sparse.csr_array((weights.ravel(), places), (len(points), 3 * len(mesh.nodes)))

    @cached_property
    def under_loads(self) -> sparse.csr_array:
        return self.shape(self.body.loaded.points)

    @cached_property
    def over_bed(self) -> sparse.csr_array:
        return self.shape(self.body.bed.points)

    @cached_property
    def wall_curvatures(self) -> list[sparse.csr_array]:
        """Of each stiffener, from the settlements under the loads."""
        body, found = self.body, []
        nodes = sparse.eye_array(len(body.loaded.areas), format="csr")[body.loaded.areas == 0]
        first = 0
        for each in body.stiffeners:
            found.append(each.curvatures @ nodes[first : first + len(each.points)])
            first += len(each.points)
        return found

    @cached_property
    def walls(self) -> sparse.csr_array:
        """From the settlements under the loads to the forces with which walls resist them."""
        body = self.body
        matrix = sparse.csr_array((len(body.loaded.areas),) * 2)
        for each, curvatures in zip(body.stiffeners, self.wall_curvatures, strict=True):
            matrix += curvatures.T @ (curvatures * (self.rigidity_of(each) * each.lengths)[:, None])
        return matrix

    def rigidity_of(self, wall: Stiffener) -> float:
        concrete = self.body.footing.loads[wall.load].concrete
        return self.body.code.loading.modulus(concrete) * wall.inertia

    def factors(self, springs: Floats) -> Factors:
        """Of the plate on a bed of these stiffnesses."""
        bed = self.over_bed.T @ (self.over_bed * springs[:, None])
        return Factors(sparse.csr_array(self._stiffness + bed))

    def moments(self, points: Floats, unknowns: Floats) -> Floats:
        """mx, my and mxy, sagging where positive, as (set, point, component)."""
        return -self._field(self._curvatures, self._rigidity, points, unknowns)

    def shears(self, points: Floats, unknowns: Floats) -> Floats:
        """vx and vy, as (set, point, component)."""
        return self._field(self._strains, self._shear_rigidity, points, unknowns)

    def _field(self, strains: Floats, rigidity: Floats, points: Floats, unknowns: Floats) -> Floats:
        mesh, under = self.mesh, self.mesh.locate(points)
        used, rows = np.unique(under, return_inverse=True)
        at_corners = np.einsum("tcku,stu->stck", strains[used], unknowns[:, mesh.unknowns[used]])
        forces = at_corners @ rigidity[used]
        weights = element.area_coordinates(mesh.corners[under], points)
        return np.asarray(np.einsum("spck,pc->spk", forces[:, rows], weights))

    @cached_property
    def _stiffness(self) -> sparse.csr_array:
        corners, rigidities = self.mesh.corners, (self._rigidity, self._shear_rigidity)
        natural = element.natural_stiffness(corners, self._phi, *rigidities)
        matrices = element.nodal_stiffness(self.mesh.deformations, natural)
        walls = self.under_loads.T @ self.walls @ self.under_loads
        return sparse.csr_array(assembled(self.mesh, matrices) + walls)

    @cached_property
    def _thickness(self) -> Floats:
        return np.maximum(self.body.thickness_at(self.mesh.centres), THINNEST)

    @cached_property
    def _rigidity(self) -> Floats:
        nu = self.body.footing.concrete.poisson
        bending = self.body.modulus * self._thickness**3 / (12 * (1 - nu**2))
        return bending[:, None, None] * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])

    @cached_property
    def _shear_rigidity(self) -> Floats:
        modulus = self.body.modulus / (2 * (1 + self.body.footing.concrete.poisson))
        return (SHEAR_SHAPE * modulus * self._thickness)[:, None, None] * np.eye(2)

    @cached_property
    def _phi(self) -> Floats:
        corners = self.mesh.corners
        squares = ((corners[:, element.NEXT] - corners) ** 2).sum(axis=2)
        ratio = self._rigidity[:, 0, 0] / self._shear_rigidity[:, 0, 0]
        return np.asarray(12 * ratio[:, None] / squares)

    @cached_property
    def _curvatures(self) -> Floats:
        return element.curvatures(self.mesh.corners, self._phi)

    @cached_property
    def _strains(self) -> Floats:
        return element.shear_strains(self.mesh.corners, self._phi)


def _axis_of(wall: shapely.Polygon) -> shapely.LineString:
    axes, sides = sides_of(wall)
    centre, half = np.array(wall.centroid.coords[0]), axes[0] * sides[0] / 2
    return shapely.LineString([centre - half, centre + half])
