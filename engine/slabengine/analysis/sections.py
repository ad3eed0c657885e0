"""Gross properties of the sections of beams, columns and ribbed slabs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from slabengine.model import XY, Beam, Direction, Floor, Material, SlabRegion
from slabengine.units import MPA

STEEL_MODULUS = 200_000 * MPA
STEEL_UNIT_WEIGHT = 77.0
_STATIONS = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # where the slab beside a beam is looked for
_BESIDE = 0.02  # a slab this near the side of a beam is cast with it


class Layer(NamedTuple):
    """A rectangle of a section; ``top`` is measured down from any one level."""

    width: float
    depth: float
    top: float


def centroid(layers: Iterable[Layer]) -> float:
    """The depth of the centroid of rectangles that do not overlap."""
    parts = [(width * depth, top + depth / 2) for width, depth, top in layers]
    return sum(area * level for area, level in parts) / sum(area for area, _ in parts)


def inertia(layers: Iterable[Layer]) -> float:
    """The second moment of area of rectangles about their common centroid."""
    parts = tuple(layers)
    axis = centroid(parts)
    return sum(b * h**3 / 12 + b * h * (top + h / 2 - axis) ** 2 for b, h, top in parts)


def rectangle_torsion(a: float, b: float) -> float:
    """ACI 318-11 (13-6): (1 - 0.63·x/y)·x³·y/3, where x is the shorter side."""
    x, y = sorted((a, b))
    return (1 - 0.63 * x / y) * x**3 * y / 3 if x > 0 else 0.0


@dataclass(frozen=True)
class BeamSection:
    """A web with the slab that works with it on each side (ACI 318-19 8.4.1.8)."""

    width: float
    depth: float  # overall
    slab: float  # thickness of the flanges
    overhangs: tuple[float, float] = (0.0, 0.0)  # of the flanges, to the left and right
    top: float = 0.0  # of the web above the top of the slab

    @property
    def flange_width(self) -> float:
        return self.width + sum(self.overhangs)

    @property
    def projection(self) -> float:
        """How far the web stands out above or below the slab, whichever is more."""
        return max(self.top, self.depth - self.top - self.slab, 0.0)

    @property
    def layers(self) -> tuple[Layer, Layer]:
        """Web and flanges, with levels measured down from the top of the web."""
        return Layer(self.width, self.depth, 0.0), Layer(sum(self.overhangs), self.slab, self.top)

    @property
    def inertia(self) -> float:
        """Ib, of the flanged section about its own centroid."""
        return inertia(self.layers)

    @property
    def depth_in_slab(self) -> float:
        """The part of the web's depth that lies within the slab's thickness."""
        return max(min(self.depth, self.top + self.slab) - max(self.top, 0.0), 0.0)

    @property
    def stem_area(self) -> float:
        """The web outside the slab's thickness."""
        return self.width * (self.depth - self.depth_in_slab)

    @property
    def torsional_constant(self) -> float:
        """C, by the better of two divisions into rectangles: web whole, or flange whole."""
        above = min(max(self.top, 0.0), self.depth)
        below = self.depth - self.depth_in_slab - above
        web = rectangle_torsion(self.width, self.depth)
        web += sum(rectangle_torsion(overhang, self.slab) for overhang in self.overhangs)
        flange = rectangle_torsion(self.flange_width, self.depth_in_slab)
        flange += rectangle_torsion(self.width, above) + rectangle_torsion(self.width, below)
        return max(web, flange)


def flanged_section(
    width: float, depth: float, slab: float, room: XY = (math.inf, math.inf), top: float = 0.0
) -> BeamSection:
    """A beam whose flanges reach as far as its projection, 4 slab thicknesses, or the ``room``."""
    reach = min(BeamSection(width, depth, slab, top=top).projection, 4 * slab)
    return BeamSection(width, depth, slab, (min(reach, room[0]), min(reach, room[1])), top)


def beam_section(floor: Floor, beam: Beam) -> BeamSection:
    """A beam with the slab that lies beside most of its length. Steel has no flanges."""
    start, end = np.array(beam.start), np.array(beam.end)
    points = start + _STATIONS[:, None] * (end - start)
    slab = sorted(_flange_thickness(floor.region_at((x, y))) for x, y in points)[len(points) // 2]
    if beam.material != Material.CONCRETE:
        return BeamSection(beam.width, beam.depth, slab, top=beam.top)
    reach = flanged_section(beam.width, beam.depth, slab, top=beam.top).overhangs[0]
    left = np.array([start[1] - end[1], end[0] - start[0]]) / beam.length
    room = [_room(floor, points + side * beam.width / 2, side, reach) for side in (left, -left)]
    return BeamSection(beam.width, beam.depth, slab, (room[0], room[1]), beam.top)


def _flange_thickness(region: SlabRegion) -> float:
    if region.precast:
        return 0.0
    return region.ribs.topping if region.ribs else region.thickness


def _room(floor: Floor, faces: np.ndarray, outward: np.ndarray, reach: float) -> float:
    """The median width of slab within ``reach`` of points on a beam's side."""
    if reach <= _BESIDE:
        return 0.0
    rays = np.asarray(shapely.linestrings(np.stack([faces, faces + outward * reach], axis=1)))
    shapely.prepare(floor.outline)
    lengths = np.full(len(rays), reach)
    cut = ~shapely.covers(floor.outline, rays)
    if 2 * cut.sum() < len(rays):
        return reach
    lengths[cut] = shapely.length(shapely.intersection(rays[cut], floor.outline))
    room = float(np.median(lengths))
    return room if room > _BESIDE else 0.0


def stem_weight(beam: Beam, section: BeamSection) -> float:
    """The weight per length that a beam adds to that of the slab over it."""
    if beam.weight is not None:
        return beam.weight
    if beam.material != Material.CONCRETE:
        return STEEL_UNIT_WEIGHT * _rolled_section(beam)[0]
    return section.stem_area * beam.concrete.unit_weight


def beam_rigidity(beam: Beam, section: BeamSection, concrete_modulus: float) -> float:
    """E·Ib. A beam that is not concrete is steel, and acts alone."""
    if beam.material == Material.CONCRETE:
        return concrete_modulus * section.inertia
    return STEEL_MODULUS * (beam.inertia or _rolled_section(beam)[1])


def _rolled_section(beam: Beam) -> tuple[float, float]:
    """Area and inertia of a light I section that fills the beam's outline."""
    flange, web = beam.depth / 30, beam.depth / 50
    layers = (
        Layer(beam.width, flange, 0.0),
        Layer(web, beam.depth - 2 * flange, flange),
        Layer(beam.width, flange, beam.depth - flange),
    )
    return sum(layer.width * layer.depth for layer in layers), inertia(layers)


def stiffness_ratio(beam_rigidity: float, slab_rigidity: float, slab_width: float) -> float:
    """αf = Ecb·Ib / (Ecs·Is), from the slab's E·I per width."""
    return beam_rigidity / (slab_rigidity * slab_width)


def slab_layers(region: SlabRegion, direction: Direction) -> tuple[Layer, ...]:
    """A unit width of slab, as cut square to a span in this direction."""
    ribs = region.ribs
    if ribs is None:
        return (Layer(1.0, region.thickness, 0.0),)
    topping = Layer(1.0, ribs.topping, 0.0)
    if direction not in ribs.directions:
        return (topping,)
    return topping, Layer(ribs.width / ribs.spacing, region.thickness - ribs.topping, ribs.topping)


def slab_inertia(region: SlabRegion, direction: Direction) -> float:
    """Inertia per width for a span in this direction, with ribs smeared over their spacing."""
    return inertia(slab_layers(region, direction))


def equivalent_thickness(region: SlabRegion, direction: Direction) -> float:
    """The thickness of a solid slab of the same inertia."""
    return float((12 * slab_inertia(region, direction)) ** (1 / 3))


class PlanInertia(NamedTuple):
    """∫x², ∫y² and ∫xy over a plan section, from its centroid. ``x`` resists a span in x."""

    x: float
    y: float
    xy: float

    def along(self, direction: Direction) -> float:
        return self.x if direction == "x" else self.y


def plan_inertia(outline: Polygon) -> PlanInertia:
    """The second moments of a column's section, of any shape."""
    centre = shapely.get_coordinates(outline.centroid)
    total = np.zeros(3)
    for index, ring in enumerate((outline.exterior, *outline.interiors)):
        x, y = (shapely.get_coordinates(ring) - centre).T
        x0, y0, x1, y1 = x[:-1], y[:-1], x[1:], y[1:]
        cross = x0 * y1 - x1 * y0
        terms = np.array([
            (x0**2 + x0 * x1 + x1**2) / 12,
            (y0**2 + y0 * y1 + y1**2) / 12,
            (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 24,
        ])  # fmt: skip
        total += terms @ cross * np.sign(cross.sum()) * (-1 if index else 1)
    return PlanInertia(*map(float, total))
