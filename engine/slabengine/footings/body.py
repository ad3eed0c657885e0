"""A footing's concrete, weight and bed, as its analysis and checks take them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check
from slabengine.checks.members.exposure import strength_limits
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.bars import Bond
from slabengine.footings.cells import PlanCells, cells_of, joined, sides_of
from slabengine.footings.stiffeners import Stiffener, stiffeners_of
from slabengine.model import Material, Steel
from slabengine.model.footings import SUBGRADE_MODULUS, Footing, FootingLoad
from slabengine.units import MM

RIGID_CELLS = 32  # each way
LOAD_CELL = 0.25
RIGID_OVERHANG = 8.0  # thicknesses: a footing under one column or wall is rigid up to this
RIGID_LENGTH = math.pi / 2  # λ·L of one under several walls
PARTITION = 80.0  # kPa under a wall that carries only itself, for one storey
HOOK_COVER = 65 * MM
MESH_SIZES = (0.4, 1.5)
ELEMENTS_ACROSS = 16  # of a square raft


@dataclass(frozen=True, eq=False)
class FootingBody:
    """A footing under a code."""

    footing: Footing
    code: Code
    steel: Steel

    @property
    def cover(self) -> float:
        return self.footing.foundations.cover or self.code.footings.cover

    @property
    def subgrade_modulus(self) -> float:
        return self.footing.foundations.subgrade_modulus or SUBGRADE_MODULUS

    @property
    def modulus(self) -> float:
        return self.code.loading.modulus(self.footing.concrete)

    def bond(self, diameter: float, spacing: float = math.inf) -> Bond:
        """Of a bar in it. With cover to its side and past its tail, any hook holds as a loop."""
        concrete, centre = self.footing.concrete, self.cover + diameter / 2
        bond = Bond(diameter, self.steel.fy, concrete.fc, centre, spacing)
        return bond._replace(
            lightweight=concrete.lightweight_factor, looped=self.cover >= HOOK_COVER
        )

    def material_checks(self) -> list[Check]:
        """The limits on reinforced concrete that it breaks."""
        concrete, code = self.footing.concrete, self.code
        limits = *code.members.concrete_limits(concrete), *strength_limits(concrete, code.practice)
        broken = (limit for limit in limits if not limit.met)
        return [limit_check(x, "material", "concrete", elements=(self.footing.id,)) for x in broken]

    @cached_property
    def bounds(self) -> Floats:
        """Its lowest and highest x and y, by rows."""
        return np.array(self.footing.plan.bounds, dtype=float).reshape(2, 2)

    @property
    def sides(self) -> Floats:
        return np.asarray(self.bounds[1] - self.bounds[0])

    @cached_property
    def corners(self) -> Floats:
        return shapely.get_coordinates(self.footing.plan)

    @cached_property
    def bearing(self) -> tuple[FootingLoad, ...]:
        """The columns and walls, less light partitions; or else all that stands on it."""
        uprights = tuple(load for load in self.footing.loads if load.kind != "other")
        heavy = tuple(
            load
            for load in uprights
            if load.carries or load.dead + load.live > PARTITION * load.footprint.area
        )
        return heavy or uprights or self.footing.loads

    @cached_property
    def columns(self) -> tuple[FootingLoad, ...]:
        return tuple(load for load in self.bearing if load.kind == "column")

    def thickness_at(self, points: Floats) -> Floats:
        """Zero outside it."""
        footing, x, y = self.footing, points[..., 0], points[..., 1]
        if not footing.layers:
            return np.where(
                shapely.intersects_xy(footing.plan, x, y), footing.top - footing.bottom, 0.0
            )
        top, soffit = np.zeros(x.shape), np.full(x.shape, np.inf)
        for layer in footing.layers:
            inside = shapely.intersects_xy(layer.plan, x, y)
            top = np.maximum(top, inside * (layer.height + points @ layer.slope))
            soffit = np.where(inside, np.minimum(soffit, layer.soffit), soffit)
        return np.maximum(top - soffit, 0.0)

    def soffit_at(self, points: Floats) -> Floats:
        """Over the footing's bottom; zero outside it."""
        soffit = np.full(points.shape[:-1], np.inf)
        for layer in self.footing.layers:
            inside = shapely.intersects_xy(layer.plan, points[..., 0], points[..., 1])
            soffit = np.where(inside, np.minimum(soffit, layer.soffit), soffit)
        return np.where(np.isfinite(soffit), soffit, 0.0)

    @cached_property
    def edge_thickness(self) -> float:
        """The least."""
        rim = shapely.get_coordinates(self.footing.plan.buffer(-MM, join_style="mitre"))
        found = self.thickness_at(rim)
        return float(found[found > 0].min())

    @cached_property
    def thickness(self) -> float:
        """The mean."""
        return float(self.thickness_at(cells_of(self.footing.plan, math.inf, 12).points).mean())

    @cached_property
    def stiffness_length(self) -> float:
        """1/λ of a beam on springs."""
        return float((self.modulus * self.thickness**3 / (3 * self.subgrade_modulus)) ** 0.25)

    @cached_property
    def is_rigid(self) -> bool:
        """Whether it is taken to stay plane. Otherwise it is a plate on springs."""
        first, *others = self.columns or self.bearing
        if not others:
            overhang = shapely.distance(first.footprint, shapely.points(self.corners)).max()
            return bool(overhang <= RIGID_OVERHANG * self.thickness)
        return not self.columns and bool(self.sides.max() <= RIGID_LENGTH * self.stiffness_length)

    @cached_property
    def mesh_size(self) -> float:
        size = min(math.sqrt(self.footing.plan.area) / ELEMENTS_ACROSS, self.stiffness_length / 2)
        return float(np.clip(size, *MESH_SIZES))

    @cached_property
    def cells(self) -> PlanCells:
        if self.is_rigid:
            return cells_of(self.footing.plan, math.inf, RIGID_CELLS)
        return cells_of(self.footing.plan, self.mesh_size / 2, 12)

    @property
    def soil_depth(self) -> float:
        stated = self.footing.foundations.soil_depth
        return self.footing.buried if stated is None else stated

    def weight_at(self, points: Floats) -> Floats:
        """Per area: itself, and the soil and surcharge on it."""
        footing, thickness = self.footing, self.thickness_at(points)
        soil = footing.top - footing.bottom + self.soil_depth - thickness if self.soil_depth else 0
        stated = footing.foundations
        own = thickness * footing.concrete.unit_weight
        return np.asarray(own + soil * stated.soil_weight + stated.surcharge)

    @cached_property
    def weights(self) -> Floats:
        """Of each cell."""
        return self.weight_at(self.cells.points) * self.cells.areas

    @cached_property
    def bed(self) -> PlanCells:
        """What it rests on: the soil under each cell, or its piles."""
        if not (piles := self.footing.piles):
            return self.cells
        diameters = np.array([pile.diameter for pile in piles])
        centres = np.array([pile.centre for pile in piles])
        return PlanCells(centres, np.pi * diameters**2 / 4, np.column_stack([diameters] * 2))

    @cached_property
    def springs(self) -> Floats:
        """Of the bed. A pile's is E·A/L."""
        if not (piles := self.footing.piles):
            return self.subgrade_modulus * self.cells.areas
        return self.modulus * self.bed.areas / np.mean([pile.length for pile in piles])

    @cached_property
    def centre(self) -> Floats:
        """Of the bed: a load there settles it evenly."""
        return self.bed.centre

    @cached_property
    def footprints(self) -> list[PlanCells]:
        """Of each load. The nodes of a wall's stiffeners come last, as cells of no area."""
        parts = [[cells_of(_pressed(load), LOAD_CELL, 4, 60)] for load in self.footing.loads]
        for each in self.stiffeners:
            extents = np.full(each.points.shape, each.width)
            parts[each.load].append(PlanCells(each.points, np.zeros(len(extents)), extents))
        return list(map(joined, parts))

    @cached_property
    def stiffeners(self) -> list[Stiffener]:
        return [] if self.is_rigid else stiffeners_of(self.footing.loads, self.mesh_size)

    @cached_property
    def loaded(self) -> PlanCells:
        """All the footprints, one after another."""
        return joined(self.footprints)

    @cached_property
    def spans(self) -> list[slice]:
        """Where each footprint lies in `loaded`."""
        ends = np.cumsum([len(each.areas) for each in self.footprints]).tolist()
        return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]


def _pressed(load: FootingLoad) -> BaseGeometry:
    """Masonry gives way as the footing bends, and so bears on its middle half."""
    if load.material != Material.MASONRY:
        return load.footprint
    middles = [
        piece.buffer(-sides_of(piece)[1][1] / 4, join_style="mitre") for piece in load.pieces
    ]
    middle = shapely.union_all(middles)
    return load.footprint if middle.is_empty else middle
