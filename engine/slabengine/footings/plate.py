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
from slabengine.model import Material

FEW_COLUMNS = 6  # up to this many, the mesh is fine at their corners too
SHEAR_SHAPE = 5 / 6
WALL_HEIGHT = 3.0  # over which a concrete wall shortens, under a head that stays straight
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
    def walls(self) -> sparse.csr_array:
        """From the settlements under the loads to the forces with which walls stay straight."""
        blocks = []
        for load, cells in zip(self.body.footing.loads, self.body.footprints, strict=True):
            if load.kind != "wall" or load.material != Material.CONCRETE or not load.carries:
                blocks.append(sparse.csr_array((len(cells.areas),) * 2))
                continue
            plane = np.column_stack([np.ones(len(cells.areas)), cells.points - cells.centre])
            warp = np.eye(len(plane)) - plane @ (cells.linear(cells.points) * cells.areas)
            stiffness = self.body.code.loading.modulus(load.concrete) / WALL_HEIGHT
            blocks.append(sparse.csr_array(stiffness * cells.areas[:, None] * warp))
        return sparse.csr_array(sparse.block_diag(blocks))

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
        at_corners = np.einsum("tcku,stu->stck", strains, unknowns[:, mesh.unknowns])
        forces = at_corners @ rigidity
        weights = element.area_coordinates(mesh.corners[under], points)
        return np.asarray(np.einsum("spck,pc->spk", forces[:, under], weights))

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
