"""The slab and beams at a column's head, and the columns that meet there."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.columns.shape import ColumnShape, shape_of
from slabengine.members import LoadedMember
from slabengine.members.moments import turned
from slabengine.model import Column, Material, Placement
from slabengine.results import FloorResult
from slabengine.units import MM

Owner = TypeVar("Owner")
Value = TypeVar("Value")

CRACKED_COLUMN, CRACKED_BEAM, CRACKED_SLAB = 0.7, 0.35, 0.33  # shares of the gross inertia
FLANGED = 1.5  # the inertia of a beam with its slab, over that of its web
AT_FACE = 0.25  # a span that ends this near a column frames into it
PROBE = 0.6  # past a column's corner, where slab is looked for
SHORTEST_SPAN = 2.0
CONE = 0.5  # the cosine within which a support lies in a direction
COVERS = 0.75  # of a face's width and of the deepest beam, from which a beam confines it
SENSES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)], dtype=float)
QUADRANTS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)], dtype=float)


def kept(function: Callable[[Owner], Value]) -> Callable[[Owner], Value]:
    """Keeps the result on the one argument, as `cached_property` does."""
    name = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def remembered(owner: Owner) -> Value:
        known = vars(owner)
        if name not in known:
            known[name] = function(owner)
        value: Value = known[name]
        return value

    return remembered


class FramedBeam(NamedTuple):
    """One end of a concrete span at a column."""

    actions: BeamActions
    end: int  # 0 or 1
    along: Floats  # away from the column, in its axes
    offset: float  # of its axis from the column's

    @property
    def axis(self) -> int:
        return int(abs(self.along[1]) > abs(self.along[0]))

    @property
    def sense(self) -> int:
        return 1 if self.along[self.axis] > 0 else -1

    @property
    def clear(self) -> float:
        return math.dist(self.actions.start, self.actions.end)


@dataclass(frozen=True, eq=False)
class HeadFraming:
    """Pairs are along the column's own x and y."""

    shape: ColumnShape
    axes: Placement  # in the member's
    beams: tuple[FramedBeam, ...]
    slab: float  # its thickness
    depths: Floats  # under the top of the floor
    restraint: Floats  # ΣEI/l of the floor
    spans: Floats  # to the next support towards +x, −x, +y and −y; infinite with none
    surrounded: bool  # by slab

    @cached_property
    def confined_faces(self) -> tuple[int, int]:
        """How many faces its beams confine, along each axis."""
        deepest = max((each.actions.beam.depth for each in self.beams), default=0.0)
        confined = {
            (each.axis, each.sense)
            for each in self.beams
            if each.actions.beam.width >= COVERS * self.shape.sides[1 - each.axis] - MM
            if each.actions.beam.depth >= COVERS * deepest - MM
        }
        along_y = sum(axis for axis, _ in confined)
        return len(confined) - along_y, along_y


@kept
def head_of(loaded: LoadedMember) -> HeadFraming:
    shape, axes = shape_of(loaded.member)
    if not loaded.floor:
        return HeadFraming(
            shape, axes, (), 0.0, np.zeros(2), np.zeros(2), np.full(4, np.inf), False
        )
    floor, modulus = loaded.floor.floor, loaded.code.loading.modulus
    beams, spans = _beams(loaded.floor, loaded, axes), _spans(loaded, axes)
    slab = floor.region_at(axes.origin).thickness
    capitals = [
        p.capital.depth for p in loaded.member.pieces if isinstance(p, Column) and p.capital
    ]
    depths, restraint = np.full(2, slab + max(capitals, default=0.0)), np.zeros(2)
    for each in beams:
        beam = each.actions.beam
        depths[each.axis] = max(depths[each.axis], beam.depth - beam.top)
        if all(each.actions.supported):
            rigidity = CRACKED_BEAM * FLANGED * modulus(beam.concrete) * beam.width * beam.depth**3
            restraint += rigidity / 12 / max(each.clear, SHORTEST_SPAN) * each.along**2
    by_slab, surrounded = _slab_restraint(loaded, shape, axes, spans)
    restraint = np.maximum(restraint, by_slab)
    return HeadFraming(shape, axes, beams, slab, depths, restraint, spans, surrounded)


def column_in(loaded: LoadedMember | None) -> LoadedMember | None:
    """The member, if it is a concrete column."""
    member = loaded and loaded.member
    return loaded if member and (member.kind, member.material) == ("column", "concrete") else None


def of_concrete(loaded: LoadedMember | None) -> LoadedMember | None:
    """The column or wall, if it is of concrete."""
    return loaded if loaded and loaded.member.material == Material.CONCRETE else None


@kept
def world_angle(loaded: LoadedMember) -> float:
    return loaded.member.placement.angle + head_of(loaded).axes.angle


def in_axes_of(loaded: LoadedMember, other: LoadedMember, pair: Floats) -> Floats:
    """Values along the axes of another column, put along the nearer axes of this one."""
    return pair[::-1] if abs(math.sin(world_angle(loaded) - world_angle(other))) > 0.71 else pair


def turned_to(loaded: LoadedMember, other: LoadedMember, pairs: Floats) -> Floats:
    """Vectors in the axes of another column, turned into those of this one."""
    return pairs @ turned(world_angle(loaded) - world_angle(other))


@kept
def flexural_stiffness(loaded: LoadedMember) -> Floats:
    """Ec·Ig/h."""
    modulus = loaded.code.loading.modulus(loaded.member.concrete)
    return modulus * head_of(loaded).shape.inertias / loaded.member.height


@kept
def joint_stiffness(loaded: LoadedMember) -> Floats:
    """Ec·Ig/h of a column and the one on it."""
    own, above = flexural_stiffness(loaded), column_in(loaded.above)
    return own + in_axes_of(loaded, above, flexural_stiffness(above)) if above else own


@kept
def _span_ends(result: FloorResult) -> tuple[list[tuple[BeamActions, int]], Any]:
    spans = result.plate.beams if result.plate else ()
    ends = [
        (span, end)
        for span in spans
        for end in (0, 1)
        if span.beam.material == Material.CONCRETE and span.supported[end]
        if not span.beam.is_wall and span.start != span.end
    ]
    places = np.array([(span.start, span.end)[end] for span, end in ends]).reshape(-1, 2)
    return ends, shapely.points(places)


def _beams(result: FloorResult, loaded: LoadedMember, axes: Placement) -> tuple[FramedBeam, ...]:
    ends, points = _span_ends(result)
    if not ends:
        return ()
    found = []
    for index in np.flatnonzero(shapely.distance(loaded.member.section, points) < AT_FACE):
        span, end = ends[index]
        near, far = (np.array(axes.to_local(*(span.start, span.end)[i])) for i in (end, 1 - end))
        along = (far - near) / np.linalg.norm(far - near)
        if np.linalg.norm(far) > np.linalg.norm(near) + AT_FACE:
            found.append(FramedBeam(span, end, along, abs(near @ (along[1], -along[0]))))
    return tuple(found)


@kept
def _supports(result: FloorResult) -> tuple[Any, Any, Floats]:
    """Their ids, outlines and centres."""
    supports = result.floor.supports
    outlines = np.array([each.outline for each in supports])
    centres = shapely.get_coordinates(shapely.centroid(outlines))
    return np.array([each.id for each in supports]), outlines, centres


def _spans(loaded: LoadedMember, axes: Placement) -> Floats:
    assert loaded.floor
    ids, outlines, centres = _supports(loaded.floor)
    others = ids != loaded.member.id
    if not others.any():
        return np.full(4, np.inf)
    lines = shapely.shortest_line(shapely.points(axes.origin), outlines[others])
    places = np.concatenate([shapely.get_coordinates(lines)[1::2], centres[others]])
    ways = (places - axes.origin) @ turned(axes.angle)
    distance = np.hypot(*ways.T)
    ahead = CONE * distance < SENSES @ ways.T
    return np.asarray(np.maximum(np.where(ahead, distance, np.inf).min(axis=1), SHORTEST_SPAN))


def _slab_restraint(
    loaded: LoadedMember, shape: ColumnShape, axes: Placement, spans: Floats
) -> tuple[Floats, bool]:
    """A beam of width 2·c1 + l1/3, half of it in each quadrant that has slab."""
    assert loaded.floor
    floor, sides = loaded.floor.floor, np.array(shape.sides)
    probes = QUADRANTS * (sides / 2 + PROBE) @ turned(axes.angle).T + axes.origin
    inside = shapely.intersects_xy(floor.outline, probes)
    rigidities = np.zeros(len(QUADRANTS))
    for quadrant in np.flatnonzero(inside).tolist():
        region = floor.region_at(tuple(probes[quadrant].tolist()))
        solid = region.ribs.width / region.ribs.spacing if region.ribs else 1.0
        modulus = loaded.code.loading.modulus(region.concrete)
        rigidities[quadrant] = CRACKED_SLAB * modulus * solid * region.thickness**3 / 12
    span = spans[(0, 2) + (QUADRANTS < 0)]
    return rigidities @ ((sides / span + 1 / 6) * np.isfinite(span)), bool(inside.all())
